//! Finds a group without an automaton, where what stands around it is simple.
//!
//! In `[rb]?"(?<body>...)"`, the group starts after a run of `r` and `b` and one more byte, and ends one byte before the match does.
//! That is right for every match, because the run cannot take the quote. The patterns here have tags around one group.

use crate::machine::groups::{has_tags, is_group};
use lexgen_automata::pattern::anchors::outermost;
use lexgen_automata::pattern::{Kind, Pattern, Set};
use lexgen_runtime::values::part::Margin;

/// A margin with a run has at most this many parts between the run and the group. Each count costs one more try.
const MOST_FIXED_PARTS: usize = 4;

/// One way through the alternatives of a pattern.
struct Way {
    /// The parts before the group and those after it, each list from the outside in.
    sides: [Vec<Pattern>; 2],
    body: Pattern,
}

/// What stands between the tags, if this pattern is the group.
pub(super) fn body_of_group(pattern: &Pattern) -> Option<Pattern> {
    let Kind::Concat(parts) = &pattern.kind else { return None };
    is_group(pattern, 0).then(|| Pattern::concat(parts[1..parts.len() - 1].to_vec()))
}

/// The margins before and after the group, which takes part in every match.
pub(super) fn of(pattern: &Pattern) -> Option<[Margin; 2]> {
    let ways = ways(pattern)?;
    let margin =
        |side: usize| [usize::MAX].into_iter().chain(0..=MOST_FIXED_PARTS).find_map(|count| margin(&ways, side, count));
    Some([margin(0)?, margin(1)?])
}

/// `None` if a match may pass the group several times.
fn ways(pattern: &Pattern) -> Option<Vec<Way>> {
    if let Some(body) = body_of_group(pattern) {
        return (!has_tags(&body)).then(|| vec![Way { sides: [Vec::new(), Vec::new()], body }]);
    }
    match &pattern.kind {
        Kind::Alt(parts) => {
            parts.iter().map(ways).collect::<Option<Vec<_>>>().map(|all| all.into_iter().flatten().collect())
        }
        Kind::Repeat { body, min: 1, max: Some(1), .. } => ways(body),
        Kind::Concat(parts) => {
            let at = parts.iter().position(has_tags).filter(|&at| !parts[at + 1..].iter().any(has_tags))?;
            let (before, mut after) = (flattened(&parts[..at]), flattened(&parts[at + 1..]));
            after.reverse();
            let extended = |Way { sides: [near_before, near_after], body }: Way| Way {
                sides: [[&before[..], &near_before].concat(), [&after[..], &near_after].concat()],
                body,
            };
            Some(ways(&parts[at])?.into_iter().map(extended).collect())
        }
        _ => None,
    }
}

fn flattened(parts: &[Pattern]) -> Vec<Pattern> {
    let own = |part: &Pattern| if let Kind::Concat(inner) = &part.kind { flattened(inner) } else { vec![part.clone()] };
    parts.iter().flat_map(own).collect()
}

/// The margin on one side, if the `count` parts next to the group have a fixed length and those further out are a run.
fn margin(ways: &[Way], side: usize, count: usize) -> Option<Margin> {
    let (mut run, mut fixed, mut after_the_run) = (Set::default(), None::<usize>, Vec::<Pattern>::new());
    for Way { sides, body } in ways {
        let (outer, inner) = sides[side].split_at(sides[side].len().saturating_sub(count));
        let length = inner.iter().map(fixed_length).sum::<Option<usize>>()?;
        if *fixed.get_or_insert(length) != length {
            return None;
        }
        for part in outer {
            run = run.union(&symbols(part));
        }
        let mut rest: Vec<Pattern> = inner.iter().chain([body]).chain(sides[1 - side].iter().rev()).cloned().collect();
        if side == 1 {
            rest.reverse();
        }
        after_the_run.push(Pattern::concat(rest));
    }
    let ends_in_time =
        || outermost(&Pattern::alt(after_the_run), side == 1).is_some_and(|next| run.minus(&next) == run);
    let is_run = run.is_empty() || (run.is_ascii() && ends_in_time());
    is_run.then(|| Margin { run: run.symbols().fold(0, |bits, byte| bits | 1 << byte), fixed: fixed.unwrap_or(0) })
}

/// All characters and bytes that a match may hold.
fn symbols(pattern: &Pattern) -> Set {
    let mut all = Set::default();
    pattern.walk(&mut |part| {
        if let Kind::Chars(set) | Kind::Bytes(set) = &part.kind {
            all = all.union(set);
        }
    });
    all
}

/// The number of bytes of every match, if all have the same.
fn fixed_length(pattern: &Pattern) -> Option<usize> {
    match &pattern.kind {
        Kind::Chars(set) => {
            pattern.longest().filter(|&longest| char::from_u32(set.ranges()[0].0).map(char::len_utf8) == Some(longest))
        }
        Kind::Bytes(_) | Kind::Anchor(_) => pattern.longest(),
        Kind::Concat(parts) => parts.iter().map(fixed_length).sum(),
        Kind::Alt(parts) => {
            pattern.longest().filter(|&longest| parts.iter().all(|part| fixed_length(part) == Some(longest)))
        }
        Kind::Repeat { body, min, max, .. } => {
            fixed_length(body).filter(|_| *max == Some(*min))?.checked_mul(*min as usize)
        }
        Kind::And(first, _) | Kind::Minus(first, _) => fixed_length(first),
        Kind::Between(between) => fixed_length(&between.body),
    }
}
