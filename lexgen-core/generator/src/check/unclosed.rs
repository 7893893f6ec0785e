//! Finds strings and comments whose unclosed form is read as other tokens.
//!
//! If `/` and `*` are tokens, `/* a` without its end is no error: the scan backs up to `/`, and the comment's text is read
//! as code. `recover` cannot help, since some rule does match. An `error` rule can.

use crate::diagnostic::{Diagnostic, Severity, quoted};
use crate::ids::{RuleId, StateId};
use crate::machine::{Machine, Verdict};
use crate::plan::recovery::{closer, ways_out};
use crate::spec::Grammar;
use lexgen_automata::dfa::DEAD;

/// A state that loops on this many ASCII bytes is inside a string or a comment.
const FEWEST_BYTES: usize = 64;

/// A text that leads to a state.
#[derive(Clone)]
struct Visit {
    state: StateId,
    text: Vec<u8>,
    /// The rule of the longest token that the text starts with, and its length.
    shorter: Option<(RuleId, usize)>,
}

/// One finding for each such rule.
pub fn findings(grammar: &Grammar, machine: &Machine, severity: Severity) -> Vec<Diagnostic> {
    let (dfa, ways_out) = (&machine.minimal, ways_out(grammar, machine));
    let (mut found, mut reported): (Vec<Diagnostic>, Vec<RuleId>) = (Vec::new(), Vec::new());
    let is_new =
        |&start: &usize| machine.situations.is_possible(start) && !dfa.starts[..start].contains(&dfa.starts[start]);
    let starts: Vec<usize> = (0..machine.token_starts()).filter(is_new).collect();
    let settings = machine.telling_flags(grammar.first_flags());
    for (flags, start) in settings.into_iter().flat_map(|flags| starts.iter().map(move |&start| (flags, start))) {
        let winner = |text: &[u8]| {
            let subsets = &machine.subsets.dfa;
            let verdict =
                machine.arm_verdicts.under(machine.arm_verdict(subsets.run(subsets.starts[start], text)), flags);
            let Verdict::Win(arm) = machine.arm_verdicts.get(verdict) else { return None };
            Some(machine.arms[arm as usize].rule)
        };
        for Visit { state, text, shorter } in visits(machine, dfa.starts[start], winner) {
            let is_inside = machine.verdicts.get(machine.verdicts.under(dfa.label(state), flags)) == Verdict::Nothing
                && (0..0x80).filter(|&byte| dfa.step(state, byte) == state).count() >= FEWEST_BYTES;
            let Some((other, length)) = shorter.filter(|(other, _)| is_inside && grammar.rule(*other).error.is_none())
            else {
                continue;
            };
            // After the `b` of `b"`, the quote is an error of its own.
            let rest = &text[length..];
            let is_error = |text: &[u8]| winner(text).is_none_or(|rule| grammar.rule(rule).error.is_some());
            let rest_is_an_error = (1..=rest.len()).all(|end| is_error(&rest[..end]));
            // If any text may follow the shorter token, as for a `/` that may start a regex, no rule can tell them apart.
            let before_last = dfa.run(dfa.starts[start], &text[..text.len() - 1]);
            let has_no_opener = (0..0x80).filter(|&byte| dfa.step(before_last, byte) == state).count() >= FEWEST_BYTES;
            if rest_is_an_error || (has_no_opener && rest.len() == 1) {
                continue;
            }
            let closer = closer(&ways_out, state);
            let Some(id) = winner(&[&text, closer.as_bytes()].concat()) else { continue };
            let rule = grammar.rule(id);
            if id == other || reported.contains(&id) || rule.allowed.iter().any(|code| code == "unclosed") {
                continue;
            }
            reported.push(id);
            let (name, opener) = (grammar.rule_name(rule), quoted(&text));
            let message = format!(
                "if {opener} is never closed, it is no error: {} is read as `{}`, and the rest as other tokens{}",
                quoted(&text[..length]),
                grammar.rule_name(grammar.rule(other)),
                grammar.needing(flags)
            );
            let body = if dfa.step(state, b'\n') == DEAD { r#"r"[^\n]*""# } else { "any*" };
            let pattern = format!("{opener} ({body} - (any* {} any*))", quoted(closer.as_bytes()));
            let (error, stands_for) = if rule.variant.is_some() {
                (name.as_str(), format!(", as({name})"))
            } else {
                ("Comment", String::new())
            };
            let stands_for = stands_for + &rule.when.as_ref().map_or(String::new(), |when| format!(", when = {when}"));
            let help = if closer.ends_with('\n') {
                format!(r#"the last line may have no end, so leave that out of the rule, as in `{opener} r"[^\r\n]*"`"#)
            } else if grammar.header.is_file {
                format!("add the rule `error Unclosed{error} = {pattern}{stands_for};`")
            } else {
                format!("add `#[lexer(error(Unclosed{error} = {pattern}{stands_for}))]`")
            };
            found.push(*Diagnostic::new(severity, "unclosed", message).label(rule.span, "").help(help));
        }
    }
    found
}

/// A shortest ASCII text for each state that one leads to from `start`.
fn visits(machine: &Machine, start: StateId, winner: impl Fn(&[u8]) -> Option<RuleId>) -> Vec<Visit> {
    /// No opener is longer.
    const LONGEST: usize = 8;
    let dfa = &machine.minimal;
    let mut is_seen: Vec<bool> = vec![false; dfa.len()];
    is_seen[DEAD.index()] = true;
    let (mut visits, mut done) = (vec![Visit { state: start, text: Vec::new(), shorter: None }], 0);
    while let Some(visit) = visits.get(done).filter(|visit| visit.text.len() < LONGEST).cloned() {
        done += 1;
        for byte in (b'!'..0x80).chain(0..b'!') {
            let state = dfa.step(visit.state, byte);
            if !std::mem::replace(&mut is_seen[state.index()], true) {
                let text = [&visit.text[..], &[byte]].concat();
                let shorter = winner(&text).map(|rule| (rule, text.len())).or(visit.shorter);
                visits.push(Visit { state, text, shorter });
            }
        }
    }
    visits
}
