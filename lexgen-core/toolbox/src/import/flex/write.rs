//! Writes the spec: in the order of the original, with its comments, and with priorities only where a tie needs them.

use super::action::{self, Effect, Switch, Yield};
use super::c::{Definitions, comments};
use super::give_back::GivenBack;
use super::sections::{Rule, Scanner};
use super::shared::Shared;
use super::trailing::Piece;
use super::{identifier, literal, only_text, warning};
use crate::import::names::text_name;
use crate::import::text::{carry_over, comment, tally, to_do};
use lexgen_generator::interface::Inspect;
use lexgen_generator::{Diagnostic, Spec};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

/// A statement of the spec.
#[derive(Default)]
struct WrittenRule {
    comments: String,
    /// Up to where its priority goes. It is empty if only the comments are written.
    text: String,
    modes: Vec<usize>,
    /// For a rule: of those that match alike, flex takes the one with the highest. The pieces of one rule have the same.
    rank: Option<usize>,
    /// Whether it is an `eof`.
    is_end: bool,
}

pub(super) struct Draft<'a> {
    source: &'a str,
    scanner: &'a Scanner<'a>,
    head: String,
    lines: Vec<WrittenRule>,
    /// By mode: the token of its `<<EOF>>`, if it has such a rule.
    ends: Vec<Option<Option<String>>>,
    /// How many of the original's rules are exact, and how many are not.
    pub(super) counts: [usize; 2],
}

impl<'a> Draft<'a> {
    pub(super) fn new(source: &'a str, scanner: &'a Scanner) -> Self {
        let mut head = String::from(
            "// Translated from flex. Where flex would echo a byte that no rule matches, this gives an error.\n",
        );
        scanner.comments.iter().for_each(|text| carry_over(&mut head, text));
        head += "option utf8 = false;\n";
        Self { source, scanner, head, lines: Vec::new(), ends: vec![None; scanner.conditions.len()], counts: [0; 2] }
    }

    /// Marks the code that is no single rule's. Each piece of it counts as one rule that needs a person.
    pub(super) fn mark_common_code(
        &mut self,
        definitions: &Definitions,
        shared: &[Shared],
        warnings: &mut Vec<Diagnostic>,
    ) {
        for &span in &self.scanner.prologue {
            let code = &self.source[span.start..span.end];
            if definitions
                .read(code)
                .is_none_or(|tokens| tokens.iter().any(|word| word == "return" || definitions.steers(word)))
            {
                const PROBLEM: &str = "this code runs before each token, and steers the scanner";
                to_do(&mut self.head, PROBLEM, code);
                warnings.push(*warning(span, PROBLEM).help("call `set_mode` where the lexer is made or used"));
                self.counts[1] += 1;
            }
        }
        for Shared { span, code, count } in shared {
            let problem = format!("{count} actions share this code, which is not run");
            to_do(&mut self.head, &problem, code);
            warnings.push(*warning(*span, problem).help("it is marked `TODO` once, at the head of the spec"));
            self.counts[1] += 1;
        }
    }

    /// `effects` and `pieces` are by rule. `warnings` has those about the patterns, and gets those about the actions.
    pub(super) fn add_rules(&mut self, effects: &[Effect], pieces: Vec<Vec<Piece>>, warnings: &mut Vec<Diagnostic>) {
        let mut by_start: BTreeMap<usize, BTreeSet<String>> = BTreeMap::new();
        for warning in warnings.iter() {
            by_start.entry(warning.start()).or_default().insert(warning.message.clone());
        }
        let (mut line, mut counted): (usize, usize) = (1, 0);
        for ((rule, effect), pieces) in self.scanner.rules.iter().zip(effects).zip(pieces) {
            line += self.source[counted..rule.span.start].matches('\n').count();
            counted = rule.span.start;
            let code = &self.source[rule.action.start..rule.action.end];
            let (token, problem) = token(rule, effect, line);
            let mut notes = String::new();
            rule.comments.iter().for_each(|text| carry_over(&mut notes, text));
            match problem {
                Some(problem) => {
                    to_do(&mut notes, problem, code);
                    warnings.push(*warning(rule.action, problem).help("it is marked `TODO` in the spec"));
                }
                None => comments(code).for_each(|text| carry_over(&mut notes, text)),
            }
            let of_pattern = by_start.remove(&rule.span.start).unwrap_or_default();
            of_pattern.iter().for_each(|message| comment(&mut notes, &format!("TODO: {message}")));
            self.counts[usize::from(!of_pattern.is_empty() || problem.is_some())] += 1;
            self.add_rule(rule, effect, token, pieces, notes);
        }
        let with_rules = self.lines.iter().filter(|line| line.rank.is_some()).flat_map(|line| &line.modes);
        let with_rules: BTreeSet<usize> = with_rules.copied().collect();
        for mode in (0..self.ends.len()).filter(|mode| !with_rules.contains(mode)) {
            let (comments, text) =
                ("// A mode needs a rule.\n".to_owned(), "skip any - any, allow(matches_nothing)".to_owned());
            self.lines.push(WrittenRule { comments, text, modes: vec![mode], rank: Some(0), is_end: false });
        }
    }

    fn add_rule(
        &mut self,
        rule: &Rule,
        effect: &Effect,
        token: Option<String>,
        pieces: Vec<Piece>,
        mut comments: String,
    ) {
        let mut modes = rule.conditions.clone();
        if rule.pattern.is_none() {
            modes.retain(|&mode| self.ends[mode].is_none());
            modes.iter().for_each(|&mode| self.ends[mode] = Some(token.clone()));
            let text = token.map_or(String::new(), |token| format!("eof {token}"));
            self.lines.push(WrittenRule { comments, text, modes, rank: None, is_end: true });
        } else if rule.given_back == GivenBack::AsOtherwise {
            let text = format!("otherwise {}", self.switch(effect.switches[0]));
            self.lines.push(WrittenRule { comments, text, modes, ..WrittenRule::default() });
        } else if pieces.is_empty() {
            let pattern = &self.source[rule.span.start..rule.span.end];
            comment(
                &mut comments,
                &format!("`{pattern}` is left out: a rule with trailing context always wins over it."),
            );
            self.lines.push(WrittenRule { comments, modes, ..WrittenRule::default() });
        } else {
            let start = token.map_or("skip".to_owned(), |token| format!("{token} ="));
            for Piece { pattern, priority, modes } in pieces {
                let text = format!("{start} {pattern}{}", self.options(rule, effect));
                let comments = std::mem::take(&mut comments);
                self.lines.push(WrittenRule { comments, text, modes, rank: Some(priority), is_end: false });
            }
        }
    }

    /// Whether some rule of the original has become several.
    pub(super) fn has_split_rule(&self) -> bool {
        self.ranks().windows(2).any(|pair| pair[0] == pair[1] && pair[0] != 0)
    }

    /// Leaves out the pieces that can never win, of the rules that can. A rule that never wins at all stays, since that is a
    /// slip in the original, which `check` then reports. `ranked` is this draft with its priorities.
    pub(super) fn drop_losers(&mut self, ranked: &Spec) {
        let losers = ranked.findings().iter().filter(|finding| finding.code == "never_wins");
        let losers: BTreeSet<usize> = losers.map(Diagnostic::start).collect();
        let rules = &ranked.compiled().grammar.rules;
        let can_win: Vec<bool> = rules.iter().map(|rule| !losers.contains(&rule.span.start)).collect();
        let winners = self.ranks().into_iter().zip(&can_win).filter_map(|(rank, &can_win)| can_win.then_some(rank));
        let winners: BTreeSet<usize> = winners.collect();
        for (line, can_win) in self.lines.iter_mut().filter(|line| line.rank.is_some()).zip(can_win) {
            if !can_win && line.rank.is_some_and(|rank| winners.contains(&rank)) {
                line.text.clear();
            }
        }
    }

    /// The named patterns that the rules still use. The pieces of a rule that was split are spelt without names.
    fn definitions(&self) -> String {
        let words = |text: &'_ str| -> Vec<String> {
            text.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned).collect()
        };
        let mut used: BTreeSet<String> = self.lines.iter().flat_map(|line| words(&line.text)).collect();
        for (name, regex) in self.scanner.used_definitions.iter().rev() {
            if used.contains(name) {
                used.extend(words(regex));
            }
        }
        let mut out = String::new();
        for (name, regex) in self.scanner.used_definitions.iter().filter(|(name, _)| used.contains(name)) {
            let comments = self.scanner.definition_comments.iter().filter(|known| identifier(known.0) == *name);
            comments.for_each(|known| carry_over(&mut out, known.1));
            _ = writeln!(out, "let {name} = {};", literal(regex));
        }
        if out.is_empty() { out } else { format!("\n{out}") }
    }

    fn mode(&self, index: usize) -> String {
        if index == 0 { "Main".to_owned() } else { identifier(&self.scanner.conditions[index].0) }
    }

    fn switch(&self, switch: Switch) -> String {
        match switch {
            Switch::Begin(target) => format!("goto({})", self.mode(target)),
            Switch::Push(target) => format!("push({})", self.mode(target)),
            Switch::Pop => "pop".to_owned(),
        }
    }

    fn options(&self, rule: &Rule, effect: &Effect) -> String {
        let parsed = rule.pattern.as_ref();
        let tail =
            parsed.and_then(|pattern| pattern.tail.as_ref()).map(|tail| format!("followed_by({})", literal(tail)));
        let has_letters = parsed.is_some_and(|it| {
            it.tail.is_some() || only_text(&it.head).is_none_or(|text| text.iter().any(u8::is_ascii_alphabetic))
        });
        let fold = (self.scanner.caseless && has_letters).then(|| "ignore(ascii_case)".to_owned());
        let switches = effect.switches.iter().map(|&switch| self.switch(switch));
        tail.into_iter().chain(fold).chain(switches).map(|option| format!(", {option}")).collect()
    }

    /// `priorities` is by rule, or empty.
    pub(super) fn text(&self, priorities: &[i32]) -> String {
        let (mut out, mut priorities) = (self.head.clone() + &self.definitions(), priorities.iter().copied());
        let end_of = |mode: usize| self.ends[mode].as_ref().and_then(Option::as_ref);
        let is_shared = (0..self.ends.len()).all(|mode| end_of(mode) == end_of(0));
        let lines: Vec<(&WrittenRule, Option<i32>)> = self
            .lines
            .iter()
            .map(|line| (line, line.rank.and_then(|_| priorities.next()).filter(|&priority| priority != 0)))
            .filter(|(line, _)| !line.text.is_empty() || !line.comments.is_empty())
            .collect();
        for block in lines.chunk_by(|(a, _), (b, _)| a.modes == b.modes && a.is_end == b.is_end) {
            let WrittenRule { modes, is_end, .. } = block[0].0;
            let has_only_rules = block.iter().all(|(line, _)| line.rank.is_some() || line.text.is_empty());
            let is_bare = modes.is_empty() || if *is_end { is_shared } else { *modes == [0] && has_only_rules };
            let mut body = String::new();
            for (line, priority) in block {
                body += &line.comments;
                if !(line.text.is_empty() || *is_end && is_bare) {
                    _ = writeln!(
                        body,
                        "{}{};",
                        line.text,
                        priority.map_or(String::new(), |priority| format!(", priority = {priority}"))
                    );
                }
            }
            if !is_bare {
                let modes: Vec<String> = modes.iter().map(|&mode| self.mode(mode)).collect();
                body = format!(
                    "mode {} {{\n{}}}\n",
                    modes.join(", "),
                    body.lines().map(|line| format!("    {line}\n")).collect::<String>()
                );
            }
            out.extend((!body.is_empty()).then(|| format!("\n{body}")));
        }
        out.extend(end_of(0).filter(|_| is_shared).map(|token| format!("\neof {token};\n")));
        out + &tally(self.counts)
    }

    /// The rank of each rule of the spec.
    pub(super) fn ranks(&self) -> Vec<usize> {
        self.lines.iter().filter_map(|line| line.rank).collect()
    }
}

/// The variant of a rule, and why its action needs a person. A variant that is not known has a name that nobody takes for a
/// real token's.
fn token(rule: &Rule, effect: &Effect, line: usize) -> (Option<String>, Option<&'static str>) {
    let text = rule.pattern.as_ref().and_then(|pattern| only_text(&pattern.head));
    let (is_end, problem) = (rule.pattern.is_none(), effect.problem());
    let problem = match &effect.token {
        _ if effect.kept.is_some() && rule.given_back == GivenBack::Untranslated => Some(action::YYLESS),
        Yield::Unknown => problem,
        Yield::Nothing if problem.is_some() => problem,
        Yield::Nothing | Yield::Itself if is_end => {
            Some("the scan goes on after this action, which it cannot at the end of the input")
        }
        Yield::Nothing => return (None, None),
        Yield::End if is_end => return (None, problem),
        Yield::End => Some("this action ends the scan, as no rule can"),
        Yield::Token(name) => return (Some(name.clone()), problem),
        Yield::Itself => return (Some(text.map_or("Char".to_owned(), |text| text_name(&text[..1]))), problem),
    };
    (Some(format!("Untranslated{}", text.as_deref().map_or(format!("Line{line}"), text_name))), problem)
}
