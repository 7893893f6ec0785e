//! Writes the spec: in the order of the original, and with its names and comments.

use super::expand::Rules;
use super::expr::Expr;
use super::flags::Flag;
use super::grammar::{DEFAULT_MODE, Grammar, Problem, Rule, Switch, Yield};
use super::print::{self, MARKS, Place};
use super::translate::{Closer, InnerMode, Translation, WrittenRule};
use crate::import::names::identifier;
use crate::import::text::{carry_over, comment, tally, to_do};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

/// The column after which a list goes on in the next line.
const WIDTH: usize = 110;
const NO_RULE: &str = "// A mode needs a rule.\nskip any - any, allow(matches_nothing);\n";

pub(super) struct Draft<'a> {
    grammar: &'a Grammar,
    translations: &'a BTreeMap<&'a str, Translation>,
    /// The rules that need a `let`.
    named: BTreeSet<&'a str>,
    /// The modes in the order of the original, each with its rules.
    modes: Vec<(&'a str, Vec<&'a Rule>)>,
}

fn mode_name(mode: &str) -> String {
    if mode == DEFAULT_MODE { "Main".to_owned() } else { identifier(mode) }
}

fn switch(switch: &Switch) -> String {
    match switch {
        Switch::Goto(mode) => format!("goto({})", mode_name(mode)),
        Switch::Push(mode) => format!("push({})", mode_name(mode)),
        Switch::Pop => "pop".to_owned(),
    }
}

/// The parts with `between` after each but the last, in as many lines as they need.
fn wrapped(parts: impl Iterator<Item = String>, between: &str) -> String {
    let (mut out, mut column) = (String::new(), 0);
    for part in parts {
        if !out.is_empty() {
            let is_full = column + part.len() > WIDTH;
            out += between;
            out += if is_full { "\n    " } else { " " };
            column = if is_full { 4 } else { column + between.len() + 1 };
        }
        column += part.len();
        out += &part;
    }
    out
}

fn pattern(expr: &Expr, ignores_case: bool) -> String {
    match expr.alternatives() {
        [] => print::pattern(expr, Place::Sequence, ignores_case),
        parts => wrapped(parts.iter().map(|part| print::pattern(part, Place::Sequence, ignores_case)), " |"),
    }
}

fn mark(out: &mut String, problems: &[Problem]) {
    problems.iter().for_each(|problem| to_do(out, &problem.message, &problem.code));
}

fn declare(out: &mut String, flags: &[Flag]) {
    if !flags.is_empty() {
        *out += "\n// What the predicates ask of the lexer's fields.\n";
    }
    for Flag { name, meaning, is_on } in flags {
        _ = match is_on {
            Some(true) => writeln!(out, "flags {name} = true; // {meaning}"),
            Some(false) => writeln!(out, "flags {name}; // {meaning}"),
            None => writeln!(out, "flags {name}; // {meaning}: the grammar does not tell whether this holds at first"),
        };
    }
}

/// Puts the comment that followed a rule after the last line of `out`.
fn add_remark(out: &mut String, rule: &Rule) {
    let mut remark = String::new();
    rule.remark.iter().for_each(|text| carry_over(&mut remark, text));
    if !remark.is_empty() && out.ends_with(";\n") {
        out.pop();
        out.push(' ');
    }
    *out += &remark;
}

impl<'a> Draft<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        rules: &Rules<'a>,
        translations: &'a BTreeMap<&'a str, Translation>,
    ) -> Self {
        let inner = translations.values().flat_map(|translation| &translation.inner_modes).flat_map(|mode| &mode.lines);
        let lines = translations.values().flat_map(|translation| &translation.lines).chain(inner);
        let mut pending: Vec<&str> = lines.flat_map(|line| line.pattern.uses()).collect();
        let mut named: BTreeSet<&str> = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if named.insert(name) {
                pending.extend(rules.get(name).body.uses());
            }
        }
        let mut by_mode: BTreeMap<&str, Vec<&Rule>> = BTreeMap::from([(DEFAULT_MODE, Vec::new())]);
        grammar.rules.iter().for_each(|rule| by_mode.entry(&rule.mode).or_default().push(rule));
        let modes = [DEFAULT_MODE].into_iter().chain(grammar.rules.iter().map(|rule| rule.mode.as_str()));
        Self { grammar, translations, named, modes: modes.filter_map(|mode| by_mode.remove_entry(mode)).collect() }
    }

    /// How many rules are exact, and how many are not. Code that can change any token counts as one of those.
    pub(super) fn counts(&self) -> [usize; 2] {
        let exact = self.translations.values().filter(|translation| translation.problems.is_empty()).count();
        [exact, self.translations.len() - exact + self.grammar.problems.len()]
    }

    /// The spec, and the rank of each of its rules. `priorities` is by rule, or empty.
    pub(super) fn text(&self, priorities: &[i32]) -> (String, Vec<usize>) {
        let mut out = String::from("// Translated from ANTLR.\n");
        self.grammar.comments.iter().for_each(|text| carry_over(&mut out, text));
        mark(&mut out, &self.grammar.problems);
        declare(&mut out, &self.grammar.flags);
        let lines = || self.translations.values().flat_map(|translation| &translation.lines);
        let hidden = lines().filter(|line| line.is_hidden).filter_map(|line| line.token.as_deref());
        let trivia = wrapped(hidden.collect::<BTreeSet<&str>>().into_iter().map(identifier), ",");
        if !trivia.is_empty() {
            _ = writeln!(out, "\ntrivia {trivia};");
        }
        let switches = lines().flat_map(|line| &line.switches);
        let switches = switches.chain(self.translations.values().flat_map(|translation| &translation.otherwise));
        let entered: BTreeSet<&str> = switches.filter_map(Switch::target).chain([DEFAULT_MODE]).collect();
        // For each rule of the spec, whether it is urgent.
        let mut written: Vec<bool> = Vec::new();
        for &(mode, ref rules) in &self.modes {
            let (mut body, before) = (String::new(), written.len());
            for rule in rules {
                self.rule(&mut body, rule, priorities, &mut written);
            }
            let has_statement = body.lines().any(|line| !line.is_empty() && !line.starts_with("//"));
            let is_mode = entered.contains(mode) || has_statement;
            if is_mode && written.len() == before {
                body += NO_RULE;
                written.push(false);
            }
            if is_mode && mode != DEFAULT_MODE {
                body = block(mode, &body);
            }
            _ = writeln!(out, "\n{}", body.trim());
        }
        let translations = self.grammar.rules.iter().filter_map(|rule| self.translations.get(rule.name.as_str()));
        for mode in translations.flat_map(|translation| &translation.inner_modes) {
            _ = writeln!(out, "\n{}", inner_mode(mode));
            written.extend(mode.lines.iter().map(|_| false));
        }
        let count = written.len();
        let ranks = written.iter().enumerate().map(|(at, &is_urgent)| count - at + usize::from(is_urgent) * count);
        (out + &tally(self.counts()), ranks.collect())
    }

    fn rule(&self, out: &mut String, rule: &Rule, priorities: &[i32], written: &mut Vec<bool>) {
        let (translation, is_named) = (self.translations.get(rule.name.as_str()), self.named.contains(&*rule.name));
        let mut comments = String::new();
        rule.comments.iter().for_each(|text| carry_over(&mut comments, text));
        if let Some(translation) = translation {
            translation.notes.iter().for_each(|note| comment(&mut comments, note));
            mark(&mut comments, &translation.problems);
        }
        if !comments.is_empty() {
            _ = write!(out, "\n{comments}");
        }
        if is_named {
            _ = writeln!(out, "let {} = {};", identifier(&rule.name), pattern(&rule.body, false));
        }
        for line in translation.iter().flat_map(|translation| &translation.lines) {
            let name = Expr::Rule(rule.name.clone());
            *out += &statement(line, if is_named && line.pattern == rule.body { &name } else { &line.pattern });
            if let Some(condition) = &rule.when {
                _ = write!(out, ", when = {condition}");
            }
            if let Some(priority) = priorities.get(written.len()).filter(|&&priority| priority != 0) {
                _ = write!(out, ", priority = {priority}");
            }
            // A skip, and a rule with `type`, would lose its name.
            let is_renamed = rule.yields != Yield::More
                && line.token.as_ref() != Some(&rule.name)
                && !is_named
                && rule.remark.is_none();
            _ = if is_renamed { writeln!(out, "; // {}", rule.name) } else { writeln!(out, ";") };
            written.push(line.is_urgent);
        }
        if let Some(otherwise) = translation.and_then(|translation| translation.otherwise.as_ref()) {
            _ = writeln!(out, "otherwise {};", switch(otherwise));
        }
        if is_named || translation.is_some() {
            add_remark(out, rule);
        }
    }
}

fn block(mode: &str, body: &str) -> String {
    let indented: String = body.trim().lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect();
    format!("mode {} {{\n{indented}}}", mode_name(mode))
}

/// No two rules of such a mode match the same text, so none needs a priority.
fn inner_mode(mode: &InnerMode) -> String {
    let rules: String = mode.lines.iter().map(|line| statement(line, &line.pattern) + ";\n").collect();
    block(&mode.name, &format!("{rules}eof {};", identifier(&mode.unclosed)))
}

/// A rule, up to where its priority goes.
fn statement(line: &WrittenRule, expr: &Expr) -> String {
    let mut out = line.token.as_deref().map_or("skip ".to_owned(), |token| format!("{} = ", identifier(token)));
    if line.is_error {
        out.insert_str(0, "error ");
    }
    // `ignore(ascii_case)` would apply to a lookahead and to marks too, but those compare exactly.
    let ignores_case = print::suits_ignore(expr) && line.forbidden.is_empty() && line.closer.is_none();
    if line.is_nullable {
        _ = write!(out, "{} - \"\"", print::pattern(expr, Place::Sequence, ignores_case));
    } else {
        out += &pattern(expr, ignores_case);
    }
    if ignores_case {
        out += ", ignore(ascii_case)";
    }
    if !line.forbidden.is_empty() {
        let characters: Vec<String> = line.forbidden.iter().map(|c| format!("{:?}", c.to_string())).collect();
        _ = write!(out, ", not_followed_by({})", characters.join(" | "));
    }
    _ = match &line.closer {
        Some(Closer::Nested { open, close }) => write!(out, ", nested({open:?}, {close:?})"),
        Some(Closer::Counted { close, after }) if after.is_empty() => write!(out, ", until({close:?} {MARKS})"),
        Some(Closer::Counted { close, after }) => write!(out, ", until({close:?} {MARKS} {after:?})"),
        None => Ok(()),
    };
    line.switches.iter().for_each(|it| _ = write!(out, ", {}", switch(it)));
    out
}
