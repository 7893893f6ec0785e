//! Tells how each mode is scanned, and why.

use super::causes::{Cause, Causes, Example, examples, label};
use super::interpreter::{Interpreter, Program};
use super::paths::{Path, Paths};
use lexgen_automata::ids::Map;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{Grammar, MAIN, ModeId, Strategy};
use lexgen_generator::interface::plan::{ModePlan, NoLanes, NoWindow, Plan};
use lexgen_generator::{Error, Spec};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

/// How many names a list of the tokens that leave the fast path shows.
const MOST_NAMES: usize = 5;
/// A cause is named if it delays one in so many tokens of the sample.
const RAREST: usize = 200;

/// For each mode: its strategy, the reason for that, and the rules that leave its fastest path. With a `sample`, also the
/// share of that text's tokens that each path finds.
///
/// # Errors
/// If the spec scans text and `sample` is not UTF-8, or if its tables would be too large.
pub fn plan(spec: &Spec, sample: Option<&[u8]>) -> Result<String, Error> {
    let (grammar, plan) = (&spec.compiled().grammar, spec.plan()?);
    let paths: Vec<Paths> =
        (0..plan.modes.len()).map(|mode| Paths::new(spec.compiled(), &plan, ModeId::new(mode))).collect();
    let counts = sample.map(|sample| count(spec, &paths, sample)).transpose()?;
    let mut out = String::new();
    for (index, mode) in plan.modes.iter().enumerate() {
        let (strategy, reason) = strategy(grammar, mode, &paths[index]);
        _ = writeln!(out, "mode {}: {strategy}\n  {reason}", grammar.mode_name(ModeId::new(index)));
        out += &slower_rules(spec, ModeId::new(index), &paths[index]);
        out.extend(counts.as_ref().map(|counts| shares(spec, &counts[index])));
    }
    Ok(out + &buffer(grammar, &plan))
}

fn strategy(grammar: &Grammar, mode: &ModePlan, paths: &Paths) -> (&'static str, String) {
    let Some(fast) = &mode.fast else { return ("tables", "The spec asks for the `table` back end.".to_owned()) };
    if paths.compares_tags {
        return ("tables", "It has rules with `same_as` or `at_least`, which only the tables can scan.".to_owned());
    }
    let is_forced = grammar.options.strategy == Strategy::Window;
    let why = match &fast.window {
        Ok(_) if is_forced => return ("window", "The spec asks for it.".to_owned()),
        Ok(window) if window.may_be_data => {
            let reason = "It has few keywords, so the scanner tries both. If your texts are alike, `strategy` picks one and saves code.";
            return ("window or direct code, by the text", reason.to_owned());
        }
        Ok(_) => {
            return ("window", "It has names, which a window tells from other tokens without a branch.".to_owned());
        }
        Err(NoWindow::NotWanted) => "The spec asks for it.",
        Err(NoWindow::NoNames) => "It has no tokens like names, and a window saves little on others.",
        Err(NoWindow::ServesTooLittle) => "Few first bytes tell what their token is, so a window would mostly miss.",
        Err(NoWindow::Brief) => "It has few kinds of token and can be left, so it is over before a window pays.",
        Err(NoWindow::TooLarge) => "It has too many tokens for a window's lookup.",
    };
    (
        "direct code",
        format!("{why}{}", if is_forced { " So it cannot have the window that the spec asks for." } else { "" }),
    )
}

/// The rules of a mode whose tokens are never found on its fastest path, by the path that finds them and the cause.
fn slower_rules(spec: &Spec, mode: ModeId, paths: &Paths) -> String {
    let machine = &spec.compiled().machine;
    let mut causes = Causes::new(machine, paths);
    let mut groups: BTreeMap<(Path, Cause), Vec<String>> = BTreeMap::new();
    for (rule, Example { start, text }) in examples(machine, mode) {
        let path = paths.of_rule(rule, machine.actions.of_rule[rule.index()]);
        if path > paths.fastest() {
            let cause = causes.of(path, &text, start, 0..text.len());
            groups.entry((path, cause)).or_default().push(label(spec, rule));
        }
    }
    let mut out = String::new();
    for ((path, cause), rules) in groups {
        _ = writeln!(out, "  left to {}: {}\n    {}", path.name(), rules.join(", "), cause.describe(spec, path));
    }
    out
}

/// How the matches of a sample were found in one mode.
#[derive(Clone, Default)]
struct Counts {
    /// How many of each name took each path.
    names: Map<(Path, String), usize>,
    /// How many of each name took a slower path because of another rule.
    delayed: BTreeMap<(Path, Cause, String), usize>,
}

/// The counts for each mode. Blanks are passed over before any path is taken, and do not count.
fn count(spec: &Spec, paths: &[Paths], sample: &[u8]) -> Result<Vec<Counts>, Error> {
    super::require_text(spec, sample)?;
    let mut counts: Vec<Counts> = vec![Counts::default(); paths.len()];
    let mut causes: Vec<Causes> = paths.iter().map(|paths| Causes::new(&spec.compiled().machine, paths)).collect();
    for step in Interpreter::new(Program::new(spec)?, sample).filter(|step| !step.span.is_empty()) {
        let mode = step.mode.index();
        let Some(path) = paths[mode].of_match(sample, step.start, step.span.clone()) else { continue };
        let name = match step.item {
            Some(Err(_)) => "error".to_owned(),
            item => spec.compiled().grammar.variant_name(item.and_then(Result::ok)),
        };
        if path > paths[mode].fastest() {
            let cause = causes[mode].of(path, sample, step.start, step.span);
            if matches!(cause, Cause::Resembles(_) | Cause::ReadsOn(_)) {
                *counts[mode].delayed.entry((path, cause, name.clone())).or_default() += 1;
            }
        }
        *counts[mode].names.entry((path, name)).or_default() += 1;
    }
    Ok(counts)
}

fn shares(spec: &Spec, counts: &Counts) -> String {
    let total: usize = counts.names.values().sum();
    let mut out = format!("  the sample has {total} tokens and skips here, besides blanks\n");
    let percent = |count: usize| format!("{:.1}%", 100.0 * count as f64 / total as f64);
    for path in Path::ALL {
        let on_path = counts.names.iter().filter(|((own, _), _)| *own == path);
        let mut names: Vec<(usize, &str)> = on_path.map(|((_, name), &count)| (count, name.as_str())).collect();
        names.sort_by_key(|&(count, name)| (Reverse(count), name));
        let sum: usize = names.iter().map(|(count, _)| count).sum();
        if sum > 0 {
            let most: Vec<String> =
                names.iter().take(MOST_NAMES).map(|&(count, name)| format!("{name} {}", percent(count))).collect();
            _ = writeln!(out, "    {:>6} {:<12} {}", percent(sum), path.name(), most.join(", "));
        }
    }
    let mut delayed: Vec<(&(Path, Cause, String), &usize)> = counts.delayed.iter().collect();
    delayed.sort_by_key(|&(_, count)| Reverse(count));
    for ((path, cause, name), &count) in
        delayed.into_iter().filter(|(_, count)| **count * RAREST >= total).take(MOST_NAMES)
    {
        _ = writeln!(out, "  {name} takes {} in {} of the sample", path.name(), percent(count));
        _ = writeln!(out, "    {}", cause.describe(spec, *path));
    }
    out
}

fn buffer(grammar: &Grammar, plan: &Plan) -> String {
    let why = match &plan.lanes {
        Ok(lanes) => {
            let (mode, size) = (grammar.mode_name(MAIN), lanes.rows.len());
            return format!(
                "buffer: lanes or the scanner, by the text\n  The lanes follow the mode {mode}, with a table of {size} kB.\n"
            );
        }
        Err(NoLanes::NotAskedFor) => return String::new(),
        Err(NoLanes::Tables) => "The `table` back end carries no table for lanes.",
        Err(NoLanes::Layout) => {
            "Lanes follow a layout only if it has a `newline` token, and no rule has a condition on the last token."
        }
        Err(NoLanes::SameAs) => "Lanes cannot follow `same_as` in the first mode.",
        Err(NoLanes::TooManyActions) => "Lanes cannot tell so many kinds of token apart.",
    };
    format!("buffer: the scanner\n  {why}\n")
}
