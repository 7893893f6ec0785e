//! Moves anchors out of a pattern and into conditions on its two ends.
//!
//! `^a|b$` becomes two branches: `a` at the start of a line, and `b` before the end of one. Branches
//! with the same conditions are merged, so there are few. Where that cannot be done, `between` takes over.

use super::{Anchor, Boundary, Kind, Pattern, Set};
use crate::order::Order;

#[derive(Clone, Debug)]
pub struct Branch {
    pub start: Option<Anchor>,
    pub body: Pattern,
    pub end: Option<Anchor>,
    /// The word boundaries at its start and at its end. Those of an empty body count as at the start.
    pub boundaries: [Vec<Boundary>; 2],
}

const MOST_BRANCHES: usize = 64;

/// `None` if an anchor stands where text may come before or after it.
pub fn split(pattern: &Pattern) -> Option<Vec<Branch>> {
    let plain = |body: Pattern| -> Branch { Branch { start: None, body, end: None, boundaries: Default::default() } };
    if !pattern.anchored {
        return Some(vec![plain(pattern.clone())]);
    }
    let branches: Vec<Branch> = match &pattern.kind {
        Kind::Anchor(anchor @ (Anchor::LineStart | Anchor::InputStart)) => {
            vec![Branch { start: Some(*anchor), ..plain(Pattern::empty()) }]
        }
        Kind::Anchor(Anchor::Word(boundary)) => {
            vec![Branch { boundaries: [vec![*boundary], Vec::new()], ..plain(Pattern::empty()) }]
        }
        Kind::Repeat { body, min: 1, max: Some(1), .. } => map(split(body)?, Pattern::lazily),
        Kind::Anchor(Anchor::AnyLineStart | Anchor::AnyLineEnd) => return None,
        Kind::Anchor(anchor) => vec![Branch { end: Some(*anchor), ..plain(Pattern::empty()) }],
        Kind::Alt(parts) => parts.iter().map(split).collect::<Option<Vec<_>>>()?.concat(),
        Kind::Repeat { body, min: 0, max: Some(1), .. } => [split(body)?, vec![plain(Pattern::empty())]].concat(),
        Kind::Concat(parts) => {
            let mut sofar = vec![plain(Pattern::empty())];
            for run in parts.chunk_by(|a, b| !a.anchored && !b.anchored) {
                sofar = merge(sequence(&sofar, &split(&Pattern::concat(run.to_vec()))?)?);
                if sofar.len() > MOST_BRANCHES || sofar.iter().any(|branch| branch.body.depth > pattern.depth + 8) {
                    return None;
                }
            }
            sofar
        }
        Kind::Minus(a, b) if !b.anchored => map(split(a)?, |body| body.minus(b.clone())),
        Kind::And(a, b) | Kind::And(b, a) if !b.anchored => map(split(a)?, |body| body.and(b.clone())),
        _ => return None,
    };
    Some(merge(branches))
}

fn map(branches: Vec<Branch>, change: impl Fn(Pattern) -> Pattern) -> Vec<Branch> {
    branches.into_iter().map(|branch| Branch { body: change(branch.body), ..branch }).collect()
}

fn sequence(firsts: &[Branch], seconds: &[Branch]) -> Option<Vec<Branch>> {
    let mut joined: Vec<Branch> = Vec::new();
    for a in firsts {
        for b in seconds {
            let (a_ends, is_inside) =
                (a.end.is_some() || !a.boundaries[1].is_empty(), !a.body.is_empty() && !b.body.is_empty());
            if (a_ends && !b.body.is_empty())
                || (b.start.is_some() && !a.body.is_empty())
                || (is_inside && !b.boundaries[0].is_empty())
            {
                return None;
            }
            let mut boundaries = a.boundaries.clone();
            boundaries[usize::from(!a.body.is_empty())].extend(&b.boundaries[0]);
            boundaries[1].extend(&b.boundaries[1]);
            for side in &mut boundaries {
                side.order();
                side.dedup();
            }
            let body = Pattern::concat(vec![a.body.clone(), b.body.clone()]);
            joined.push(Branch { start: a.start.max(b.start), body, end: a.end.max(b.end), boundaries });
        }
    }
    Some(joined)
}

fn merge(mut branches: Vec<Branch>) -> Vec<Branch> {
    let conditions = |branch: &Branch| (branch.start, branch.end, branch.boundaries.clone());
    branches.order_by_key(conditions);
    let union = |same: &[Branch]| -> Branch {
        Branch { body: Pattern::alt(same.iter().map(|branch| branch.body.clone()).collect()), ..same[0].clone() }
    };
    branches.chunk_by(|a, b| conditions(a) == conditions(b)).map(union).collect()
}

/// The rests of the input before which `end` holds. `crlf` is whether a line may end with those two.
pub fn rests(end: Option<Anchor>, text: bool, crlf: bool) -> Pattern {
    let anything = Pattern::any(text).star();
    match end {
        None => anything,
        Some(Anchor::LineEnd) => {
            let cr = Pattern::chars(Set::one('\r'.into())).repeat(0, Some(crlf.into()), false);
            Pattern::concat(vec![cr, Pattern::literal(b"\n"), anything]).repeat(0, Some(1), false)
        }
        Some(_) => Pattern::empty(),
    }
}

/// The characters of words, as `\w` has them.
pub fn word_characters(is_ascii: bool) -> Set {
    Set::of_regex(if is_ascii { "[0-9A-Z_a-z]" } else { r"\w" }).unwrap_or_default()
}

/// The characters that a match may start with, or end with. `None` if a byte beyond ASCII may be among them.
pub fn outermost(pattern: &Pattern, at_end: bool) -> Option<Set> {
    match &pattern.kind {
        Kind::Chars(set) => Some(set.clone()),
        Kind::Bytes(_) => None,
        _ => {
            let mut parts = pattern.outermost_parts(at_end).into_iter();
            parts.try_fold(Set::new(Vec::new()), |all, part| Some(all.union(&outermost(part, at_end)?)))
        }
    }
}

/// Splits `body` by whether its outermost character belongs to a word. With each part comes what `boundary` then asks
/// of the character beyond it: that it is one of `word`, that it is not, or nothing.
pub fn at_boundary(
    body: &Pattern,
    boundary: Boundary,
    at_end: bool,
    word: &Set,
    text: bool,
) -> Vec<(Pattern, Option<bool>)> {
    let (letter, anything) = (Pattern::chars(word.clone()), Pattern::any(text).star());
    let in_word = Pattern::concat(if at_end { vec![anything, letter] } else { vec![letter, anything] });
    let parts: Vec<(Pattern, usize)> = match outermost(body, at_end).map(|set| (set.minus(word), set)) {
        Some((others, _)) if others.is_empty() => vec![(body.clone(), 1)],
        Some((others, all)) if others == all => vec![(body.clone(), 0)],
        _ => vec![(body.clone().and(in_word.clone()), 1), (body.clone().minus(in_word), 0)],
    };
    let asks = |(part, inner): (Pattern, usize)| match [0, 1]
        .map(|outer| if at_end { boundary.holds[inner][outer] } else { boundary.holds[outer][inner] })
    {
        [false, false] => None,
        [without, with] => Some((part, (without != with).then_some(with))),
    };
    parts.into_iter().filter_map(asks).collect()
}
