//! Which rules matched how far, and why the winner won.

use super::flags::with_fixed_flags;
use super::interpreter::{Interpreter, Program, Step};
use super::{find_mode, line_of, require_text};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::StateId;
use lexgen_generator::interface::grammar::RuleId;
use lexgen_generator::interface::machine::{Reason, Situation};
use lexgen_generator::interface::text::refusal;
use lexgen_generator::interface::{Compiled, Inspect};
use lexgen_generator::{Error, Spec, quoted};
use lexgen_runtime::context::state::Modes as _;
use lexgen_runtime::lexer::host::Fault;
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
    /// The end of the longest text that its pattern matched but a condition refused, and why.
    refused: Option<(usize, &'static str)>,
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

impl Attempt {
    /// Runs all rules of the mode, whatever their conditions. `kept` is the text that the mode was opened with.
    fn new(Compiled { grammar, machine, .. }: &Compiled, step: &Step, kept: &[u8], input: &[u8]) -> Self {
        let (subsets, dfa, text) = (&machine.subsets, &machine.subsets.dfa, grammar.options.text);
        let (start, situation) = (step.span.start, machine.situations.get(step.start));
        let mut attempt = Self { rules: BTreeMap::new(), best: None, path: Vec::new() };
        if step.span.is_empty() {
            return attempt;
        }
        let (mut at, mut state) = (start, machine.unconditional[step.mode.index()]);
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
                let is_admitted = |is_same: bool| {
                    machine.situations.admits(grammar, &machine.arms[arm as usize], Situation { is_same, ..situation })
                };
                if !is_admitted(true) {
                    progress.refused =
                        progress.refused.filter(|known| known.0 == at).or(Some((at, "after what stands before it")));
                } else if !is_admitted(input[start..at] == *kept) {
                    progress.refused = Some((at, "in a mode that was opened with another text"));
                } else if machine.looks[arm as usize]
                    .is_some_and(|look| dfa.label(dfa.run(dfa.starts[look], &input[at..])) == 0)
                {
                    progress.refused = Some((at, "before what follows"));
                } else {
                    progress.matched = Some((at, arm));
                    tied.push(arm);
                }
            }
            attempt.best = machine.ties.winner(&tied).map(|winner| (at, winner, tied)).or(attempt.best);
        }
        attempt
    }
}

/// Calls `each` with the step, the attempt and the outcome in words of every token, skip and error.
pub(super) fn attempts(
    spec: &Spec,
    input: &[u8],
    mode: Option<&str>,
    mut each: impl FnMut(&Step, &Attempt, &str),
) -> Result<(), Error> {
    require_text(spec, input)?;
    if input.len() > MOST_BYTES {
        let help = "give just the part in question, with its mode; `lexgen run` scans whole files".to_owned();
        return Err(refusal("usage", format!("the text is longer than {MOST_BYTES} bytes"), Some(help)));
    }
    let (grammar, machine) = (&spec.compiled().grammar, &spec.compiled().machine);
    let mut interpreter = Interpreter::new(Program::new(spec)?, input);
    if mode.is_some() {
        interpreter.push(find_mode(spec, mode)?);
    }
    let mut is_in_given_mode = mode.is_some();
    loop {
        let kept = interpreter.modes().kept().text().to_vec();
        let depth = interpreter.modes().depth();
        let Some(step) = interpreter.next() else { return Ok(()) };
        let attempt = Attempt::new(spec.compiled(), &step, &kept, input);
        let rule = attempt.best.as_ref().map(|best| grammar.rule(machine.arms[best.1 as usize].rule));
        let name = rule.map_or(String::new(), |rule| grammar.rule_name(rule));
        let has_moved = interpreter.mode() != step.mode || interpreter.modes().depth() != depth;
        let mut outcome = match step.item {
            Some(Ok(variant)) if step.span.is_empty() && step.span.start < input.len() => {
                format!("{}, by the layout", grammar.variant_name(Some(variant)))
            }
            Some(Ok(variant)) => grammar.variant_name(Some(variant)),
            Some(Err(Fault::NoModeToPop)) => format!("error, as {name} pops with no mode to return to"),
            Some(Err(Fault::TooDeep)) => format!("error, as {name} pushes too deep"),
            Some(Err(Fault::Unclosed)) if step.span.is_empty() => {
                "error, as a mode or a bracket is never closed".to_owned()
            }
            Some(Err(Fault::Unclosed)) => format!("error, as {name} is never closed"),
            Some(Err(Fault::Rejected)) if rule.is_some_and(|rule| rule.value.is_some()) => {
                format!("error, as the value of {name} cannot be made")
            }
            Some(Err(Fault::Rejected)) => format!("error, as a field of {name} cannot be made from its group"),
            Some(Err(Fault::BadDedent)) => "error, as no enclosing block is indented like this".to_owned(),
            Some(Err(Fault::BadIndent)) => "error, as the level of this line depends on the width of a tab".to_owned(),
            Some(Err(Fault::NoMatch | Fault::Rule(_))) => "error".to_owned(),
            None if step.span.is_empty() && has_moved => "no rule matches, so `otherwise` acts".to_owned(),
            None if step.span.is_empty() => continue,
            None if rule.is_some_and(|rule| rule.variant.is_some()) => format!("{name}, which the layout drops"),
            None => name,
        };
        outcome.extend(step.value.as_ref().map(|value| format!(" = {value}")));
        outcome.extend(step.report.as_ref().map(|report| format!(" ({}: {})", report.name, report.message)));
        if attempt.best.as_ref().is_some_and(|best| best.0 < step.span.end) && matches!(step.item, None | Some(Ok(_))) {
            outcome += ", carried on to its delimiter";
        }
        if interpreter.modes().depth() == 0 && std::mem::take(&mut is_in_given_mode) {
            outcome += ", then back to the mode before, which is taken to be Main";
        } else if interpreter.mode() != step.mode {
            outcome += &format!(", then mode {}", grammar.mode_name(interpreter.mode()));
        }
        if rule.is_some_and(|rule| rule.callback.is_some()) {
            outcome += " (its callback was not run)";
        } else if rule.is_some_and(|rule| rule.value.is_some()) && step.not_run.is_some() {
            outcome += " (its value takes Rust, and was not made)";
        }
        each(&step, &attempt, &outcome);
    }
}

/// For each token of `input`: the rules that matched, how far, and why the winner won.
/// Scanning starts in `mode`, or in `Main`.
///
/// # Errors
/// If there is no such mode, or `input` is longer than 4096 bytes or is not the text it has to be.
pub fn explain(spec: &Spec, input: &[u8], mode: Option<&str>) -> Result<String, Error> {
    with_fixed_flags(spec, |spec| explanation(spec, input, mode))
}

fn explanation(spec: &Spec, input: &[u8], mode: Option<&str>) -> Result<String, Error> {
    let (grammar, machine) = (&spec.compiled().grammar, &spec.compiled().machine);
    let name = |arm: u32| grammar.rule_name(grammar.rule(machine.arms[arm as usize].rule));
    let mut out = String::new();
    attempts(spec, input, mode, |Step { mode, span, .. }, attempt, outcome| {
        let text = |end: usize| quoted(&input[span.start..end]);
        let place = if grammar.has_modes() { format!(" in mode {}", grammar.mode_name(*mode)) } else { String::new() };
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
                    Reason::Order
                        if machine.arms[arm as usize].is_inherited && !machine.arms[*winner as usize].is_inherited =>
                    {
                        format!("loses the tie: it is inherited, and {} is the mode's own", name(*winner))
                    }
                    Reason::Order => format!("loses the tie: {} comes first", name(*winner)),
                };
                facts.push(format!("matches {} and {verdict}", text(end)));
            }
            let matched = progress.matched.map_or(span.start, |(end, _)| end);
            if let Some((end, why)) = progress.refused.filter(|refused| refused.0 > matched) {
                facts.push(format!("would match {}, but not {why}", text(end)));
            } else if progress.alive > matched {
                let next =
                    (progress.alive < input.len()).then(|| symbol_at(grammar.options.text, input, progress.alive));
                facts.push(format!(
                    "reads {}, then {}",
                    text(progress.alive),
                    next.map_or("the input ends".to_owned(), |next| format!("cannot take {}", quoted(next)))
                ));
            }
            let label = format!("{} (line {})", grammar.rule_name(grammar.rule(rule)), line_of(spec, rule));
            rows.push(((matched, wins), label, facts.join("; ")));
        }
        rows.sort_by_key(|row| std::cmp::Reverse(row.0));
        let width = rows.iter().map(|row| row.1.chars().count()).max().unwrap_or(0);
        rows.iter().for_each(|(_, label, facts)| _ = writeln!(out, "    {label:width$}  {facts}"));
        if rows.is_empty() && !span.is_empty() {
            out += "    no rule starts with this\n";
        }
    })?;
    Ok(out)
}
