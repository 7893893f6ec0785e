//! Writes the spec: in the order of the original, with its comments, and with priorities only where a tie needs them.

use super::action::{self, Effect, Switch, Yield};
use super::c::{Definitions, comments};
use super::give_back::GivenBack;
use super::sections::{Rule, Scanner};
use super::trailing::{Piece, untangle};
use super::{identifier, literal, only_text, warning};
use crate::import::names::text_name;
use crate::import::text::{carry_over, comment, tally, to_do};
use lexgen_automata::limits::Limits;
use lexgen_generator::Diagnostic;
use std::fmt::Write;

/// A statement of the spec.
struct WrittenRule {
    comments: String,
    /// Up to where its priority goes.
    text: String,
    modes: Vec<usize>,
    /// For a rule: of those that match alike, flex takes the one with the highest.
    rank: Option<usize>,
    /// Whether it is an `eof`.
    is_end: bool,
}

pub(super) struct Draft<'a> {
    scanner: &'a Scanner<'a>,
    head: String,
    lines: Vec<WrittenRule>,
    /// The token at the end of the input, in each mode.
    ends: Vec<Option<String>>,
    /// How many of the original's rules are exact, and how many are not.
    pub(super) counts: [usize; 2],
}

impl<'a> Draft<'a> {
    pub(super) fn new(
        source: &str,
        scanner: &'a Scanner,
        limits: Limits,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let definitions = Definitions::new(&scanner.code);
        let mut head = String::from(
            "// Translated from flex. Where flex would echo a byte that no rule matches, this gives an error.\n",
        );
        scanner.comments.iter().for_each(|text| carry_over(&mut head, text));
        head += "option utf8 = false;\n";
        let mut draft =
            Self { scanner, head, lines: Vec::new(), ends: vec![None; scanner.conditions.len()], counts: [0; 2] };
        for &span in &scanner.prologue {
            let code = &source[span.start..span.end];
            if definitions
                .read(code)
                .is_none_or(|tokens| tokens.iter().any(|word| word == "return" || definitions.steers(word)))
            {
                const PROBLEM: &str = "this code runs before each token, and steers the scanner";
                to_do(&mut draft.head, PROBLEM, code);
                warnings.push(*warning(span, PROBLEM).help("call `set_mode` where the lexer is made or used"));
                draft.counts[1] += 1;
            }
        }
        for (index, (name, regex)) in scanner.used_definitions.iter().enumerate() {
            draft.head += if index == 0 { "\n" } else { "" };
            scanner
                .definition_comments
                .iter()
                .filter(|known| identifier(known.0) == *name)
                .for_each(|known| carry_over(&mut draft.head, known.1));
            _ = writeln!(draft.head, "let {name} = {};", literal(regex));
        }
        let pieces = untangle(scanner, limits, warnings).map_err(|error| vec![*error])?;
        let mut has_end: Vec<bool> = vec![false; scanner.conditions.len()];
        let mut line: usize = 1;
        for (index, (rule, pieces)) in scanner.rules.iter().zip(pieces).enumerate() {
            line += source[index.checked_sub(1).map_or(0, |last| scanner.rules[last].span.start)..rule.span.start]
                .matches('\n')
                .count();
            let code = &source[rule.action.start..rule.action.end];
            let mut effect = action::read(code, &scanner.conditions, &definitions);
            if effect.kept.is_some() && rule.given_back == GivenBack::Untranslated {
                (effect.token, effect.problem) = (Yield::Unknown, Some(action::YYLESS));
            }
            let token = token(rule, &mut effect, line);
            let mut notes = String::new();
            rule.comments.iter().for_each(|text| carry_over(&mut notes, text));
            let is_inexact = warnings.iter().any(|warning| warning.start() == rule.span.start);
            match effect.problem {
                Some(problem) => {
                    to_do(&mut notes, problem, code);
                    warnings.push(*warning(rule.action, problem).help("it is marked `TODO` in the spec"));
                }
                None => comments(code).for_each(|text| carry_over(&mut notes, text)),
            }
            warnings
                .iter()
                .filter(|warning| is_inexact && warning.start() == rule.span.start)
                .for_each(|warning| comment(&mut notes, &format!("TODO: {}", warning.message)));
            draft.counts[usize::from(is_inexact || effect.problem.is_some())] += 1;
            if rule.pattern.is_none() {
                let modes: Vec<usize> = rule
                    .conditions
                    .iter()
                    .copied()
                    .filter(|&mode| !std::mem::replace(&mut has_end[mode], true))
                    .collect();
                modes.iter().for_each(|&mode| draft.ends[mode].clone_from(&token));
                draft.lines.push(WrittenRule {
                    comments: notes,
                    text: token.map_or(String::new(), |token| format!("eof {token}")),
                    modes,
                    rank: None,
                    is_end: true,
                });
                continue;
            }
            if rule.given_back == GivenBack::AsOtherwise {
                let text = format!("otherwise {}", draft.switch(effect.switches[0]));
                draft.lines.push(WrittenRule {
                    comments: notes,
                    text,
                    modes: rule.conditions.clone(),
                    rank: None,
                    is_end: false,
                });
                continue;
            }
            for Piece { pattern, priority, modes } in pieces {
                let text = format!(
                    "{} {pattern}{}",
                    token.as_ref().map_or("skip".to_owned(), |token| format!("{token} =")),
                    draft.options(rule, &effect)
                );
                draft.lines.push(WrittenRule {
                    comments: std::mem::take(&mut notes),
                    text,
                    modes,
                    rank: Some(priority),
                    is_end: false,
                });
            }
        }
        for mode in (0..has_end.len())
            .filter(|mode| !draft.lines.iter().any(|line| line.rank.is_some() && line.modes.contains(mode)))
            .collect::<Vec<_>>()
        {
            let (comments, text) =
                ("// A mode needs a rule.\n".to_owned(), "skip any - any, allow(matches_nothing)".to_owned());
            draft.lines.push(WrittenRule { comments, text, modes: vec![mode], rank: Some(0), is_end: false });
        }
        Ok(draft)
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
        let (mut out, mut priorities) = (self.head.clone(), priorities.iter().copied());
        let is_shared = self.ends.iter().all(|end| *end == self.ends[0]);
        let lines: Vec<&WrittenRule> =
            self.lines.iter().filter(|line| !line.text.is_empty() || !line.comments.is_empty()).collect();
        for block in lines.chunk_by(|a, b| a.modes == b.modes && a.is_end == b.is_end) {
            let (is_end, has_only_rules) = (block[0].is_end, block.iter().all(|line| line.rank.is_some()));
            let is_bare =
                block[0].modes.is_empty() || if is_end { is_shared } else { block[0].modes == [0] && has_only_rules };
            let mut body = String::new();
            for line in block {
                let priority = line.rank.and_then(|_| priorities.next()).filter(|&priority| priority != 0);
                body += &line.comments;
                if !(line.text.is_empty() || is_end && is_bare) {
                    _ = writeln!(
                        body,
                        "{}{};",
                        line.text,
                        priority.map_or(String::new(), |priority| format!(", priority = {priority}"))
                    );
                }
            }
            if !is_bare {
                let modes: Vec<String> = block[0].modes.iter().map(|&mode| self.mode(mode)).collect();
                body = format!(
                    "mode {} {{\n{}}}\n",
                    modes.join(", "),
                    body.lines().map(|line| format!("    {line}\n")).collect::<String>()
                );
            }
            out.extend((!body.is_empty()).then(|| format!("\n{body}")));
        }
        out.extend(self.ends[0].iter().filter(|_| is_shared).map(|token| format!("\neof {token};\n")));
        out + &tally(self.counts)
    }

    /// The rank of each rule of the spec.
    pub(super) fn ranks(&self) -> Vec<usize> {
        self.lines.iter().filter_map(|line| line.rank).collect()
    }
}

/// The variant of a rule. One that is not known has a name that nobody takes for a real token's.
fn token(rule: &Rule, effect: &mut Effect, line: usize) -> Option<String> {
    let text = rule.pattern.as_ref().and_then(|pattern| only_text(&pattern.head));
    let (is_end, untranslated) =
        (rule.pattern.is_none(), format!("Untranslated{}", text.as_deref().map_or(format!("Line{line}"), text_name)));
    let problem = match &effect.token {
        Yield::Nothing | Yield::Itself if is_end => {
            "the scan goes on after this action, which it cannot at the end of the input"
        }
        Yield::Nothing => return None,
        Yield::End if is_end => return None,
        Yield::End => "this action ends the scan, as no rule can",
        Yield::Token(name) => return Some(name.clone()),
        Yield::Itself => return Some(text.map_or("Char".to_owned(), |text| text_name(&text[..1]))),
        Yield::Unknown => return Some(untranslated),
    };
    effect.problem = Some(problem);
    Some(untranslated)
}
