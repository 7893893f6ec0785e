//! Which rules matched how far, and why the winner won.

use super::{find_mode, line_of, require_text};
use crate::automata::dfa::DEAD;
use crate::diagnostic::quoted;
use crate::files::{Error, Spec};
use crate::ids::{ModeId, RuleId, StateId};
use crate::machine::{Machine, Reason};
use crate::spec::Switch;
use std::collections::BTreeMap;
use std::fmt::Write;

/// The explanation follows each rule as far as it goes, which can take quadratic time.
const MOST_BYTES: usize = 4096;

/// One character, or one byte in bytes mode.
pub(super) fn symbol_at(text: bool, input: &[u8], at: usize) -> &[u8] {
    &input[at..at + if text && input[at] >= 0x80 { input[at].leading_ones() as usize } else { 1 }]
}

/// How far one rule got.
#[derive(Default)]
struct Progress {
    /// The end of its longest match, and the arm that made it.
    matched: Option<(usize, u32)>,
    /// The end of the longest text that its pattern matched but its lookahead refused.
    refused: Option<usize>,
    /// How far it was still in the running.
    alive: usize,
}

/// The scan for one token.
pub(super) struct Attempt {
    rules: BTreeMap<RuleId, Progress>,
    /// The end of the token, the arm that wins, and all that match that far.
    pub(super) best: Option<(usize, u32, Vec<u32>)>,
    /// The state at the start, and after each symbol until the dead one.
    pub(super) path: Vec<(usize, StateId)>,
}

pub(super) fn start_index(mode: ModeId, input: &[u8], at: usize) -> usize {
    mode.index() * 3 + input[..at].last().map_or(2, |&byte| usize::from(byte == b'\n'))
}

impl Attempt {
    pub(super) fn new(machine: &Machine, text: bool, mode: ModeId, input: &[u8], start: usize) -> Self {
        let (subsets, dfa) = (&machine.subsets, &machine.subsets.dfa);
        let mut attempt = Self { rules: BTreeMap::new(), best: None, path: Vec::new() };
        let (mut at, mut state) = (start, dfa.starts[start_index(mode, input, start)]);
        attempt.path.push((at, state));
        while at < input.len() && state != DEAD {
            let symbol = symbol_at(text, input, at);
            (at, state) = (at + symbol.len(), dfa.run(state, symbol));
            attempt.path.push((at, state));
            for member in subsets.sets[state.index()].iter() {
                let arm = machine.arm_starts.partition_point(|first| first <= member) - 1;
                attempt.rules.entry(machine.arms[arm].rule).or_default().alive = at;
            }
            let mut tied: Vec<u32> = Vec::new();
            for &arm in subsets.tags(state) {
                let progress = attempt.rules.entry(machine.arms[arm as usize].rule).or_default();
                if machine.looks[arm as usize]
                    .is_none_or(|look| dfa.label(dfa.run(dfa.starts[look], &input[at..])) != 0)
                {
                    progress.matched = Some((at, arm));
                    tied.push(arm);
                } else {
                    progress.refused = Some(at);
                }
            }
            attempt.best = machine.ties.winner(&tied).map(|winner| (at, winner, tied)).or(attempt.best);
        }
        attempt
    }
}

/// Calls `each` with the mode, the span and the attempt of every token, skip and error.
pub(super) fn attempts(
    spec: &Spec,
    input: &[u8],
    mode: Option<&str>,
    mut each: impl FnMut(ModeId, std::ops::Range<usize>, &Attempt, &str),
) -> Result<(), Error> {
    require_text(spec, input)?;
    if input.len() > MOST_BYTES {
        let help = "give just the part in question, with its mode; `lexgen run` scans whole files".to_owned();
        return Err(super::refusal("usage", format!("the text is longer than {MOST_BYTES} bytes"), Some(help)));
    }
    let (grammar, machine) = (&spec.compiled.grammar, &spec.compiled.machine);
    let (mut current, mut stack, mut at): (ModeId, Vec<ModeId>, usize) = (find_mode(spec, mode)?, Vec::new(), 0);
    while at < input.len() {
        let (mode, attempt) = (current, Attempt::new(machine, grammar.options.text, current, input, at));
        let rule = attempt.best.as_ref().map(|best| grammar.rule(machine.arms[best.1 as usize].rule));
        let mut outcome = rule.map_or("error".to_owned(), |rule| grammar.variant_name(rule.variant));
        match rule.and_then(|rule| rule.switch) {
            Some(Switch::Pop) if stack.is_empty() => {
                outcome = format!("error, as {outcome} pops with no mode to return to")
            }
            Some(Switch::Push(_)) if stack.len() >= grammar.options.limits.mode_depth => {
                outcome = format!("error, as {outcome} pushes too deep")
            }
            Some(Switch::Pop) => current = stack.pop().unwrap_or(current),
            Some(Switch::Push(next)) => stack.push(std::mem::replace(&mut current, next)),
            Some(Switch::Goto(next)) => current = next,
            None => {}
        }
        if current != mode {
            outcome += &format!(", then mode {}", grammar.mode_name(current));
        }
        if rule.is_some_and(|rule| rule.callback.is_some()) {
            outcome += " (its callback was not run)";
        }
        let end = attempt.best.as_ref().map_or(attempt.path[1].0, |best| best.0);
        each(mode, at..end, &attempt, &outcome);
        at = end;
    }
    Ok(())
}

/// For each token of `input`: the rules that matched, how far, and why the winner won.
/// Scanning starts in `mode`, or in `Main`.
///
/// # Errors
/// If there is no such mode, or `input` is longer than 4096 bytes or is not the text it has to be.
pub fn explain(spec: &Spec, input: &[u8], mode: Option<&str>) -> Result<String, Error> {
    let (grammar, machine) = (&spec.compiled.grammar, &spec.compiled.machine);
    let name = |arm: u32| grammar.variant_name(grammar.rule(machine.arms[arm as usize].rule).variant);
    let mut out = String::new();
    attempts(spec, input, mode, |mode, span, attempt, outcome| {
        let text = |end: usize| quoted(&input[span.start..end]);
        let place = if grammar.has_modes() { format!(" in mode {}", grammar.mode_name(mode)) } else { String::new() };
        _ = writeln!(out, "{span:?} {}{place}: {outcome}", text(span.end));
        let mut rows: Vec<((usize, bool), String, String)> = Vec::new();
        for (&rule, progress) in &attempt.rules {
            let mut facts: Vec<String> = Vec::new();
            let mut wins = false;
            if let (Some((end, arm)), Some((best, winner, tied))) = (progress.matched, &attempt.best) {
                wins = machine.arms[*winner as usize].rule == rule;
                let verdict = match machine.ties.reason(tied, *winner, arm) {
                    _ if wins && tied.len() > 1 => "wins the tie".to_owned(),
                    _ if wins => "wins as the longest match".to_owned(),
                    _ if end < *best => "loses to a longer match".to_owned(),
                    Reason::Priority => format!("loses the tie: {} has a higher priority", name(*winner)),
                    Reason::Subset(other) => format!(
                        "loses the tie: {} is more specific, as it matches only some of these texts",
                        name(other)
                    ),
                    Reason::Condition(other) => {
                        format!("loses the tie: {} is more specific, as it has a condition", name(other))
                    }
                    Reason::Keyword(other) => {
                        format!("loses the tie: {} is more specific, as it is a literal", name(other))
                    }
                    Reason::Order => format!("loses the tie: {} comes first", name(*winner)),
                };
                facts.push(format!("matches {} and {verdict}", text(end)));
            }
            let matched = progress.matched.map_or(span.start, |(end, _)| end);
            if let Some(end) = progress.refused.filter(|&end| end > matched) {
                facts.push(format!("would match {}, but not before what follows", text(end)));
            } else if progress.alive > matched {
                let next =
                    (progress.alive < input.len()).then(|| symbol_at(grammar.options.text, input, progress.alive));
                facts.push(format!(
                    "reads {}, then {}",
                    text(progress.alive),
                    next.map_or("the input ends".to_owned(), |next| format!("cannot take {}", quoted(next)))
                ));
            }
            let label = format!("{} (line {})", grammar.variant_name(grammar.rule(rule).variant), line_of(spec, rule));
            rows.push(((matched, wins), label, facts.join("; ")));
        }
        rows.sort_by_key(|row| std::cmp::Reverse(row.0));
        let width = rows.iter().map(|row| row.1.chars().count()).max().unwrap_or(0);
        rows.iter().for_each(|(_, label, facts)| _ = writeln!(out, "    {label:width$}  {facts}"));
        if rows.is_empty() {
            out += "    no rule starts with this\n";
        }
    })?;
    Ok(out)
}
