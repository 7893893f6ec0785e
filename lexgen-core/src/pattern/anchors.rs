//! Moves anchors out of a pattern and into conditions on its two ends.
//!
//! `^a|b$` becomes two branches: `a` at the start of a line, and `b` before the end of one. Branches
//! with the same conditions are merged, so there are at most nine.

use super::{Anchor, Kind, Pattern, Set};

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub(crate) start: Option<Anchor>,
    pub(crate) body: Pattern,
    pub(crate) end: Option<Anchor>,
}

/// `None` if an anchor stands where text may come before or after it.
pub(crate) fn split(pattern: &Pattern) -> Option<Vec<Branch>> {
    let plain = |body: Pattern| -> Branch { Branch { start: None, body, end: None } };
    if !pattern.anchored {
        return Some(vec![plain(pattern.clone())]);
    }
    let branches: Vec<Branch> = match &pattern.kind {
        Kind::Anchor(anchor @ (Anchor::LineStart | Anchor::InputStart)) => {
            vec![Branch { start: Some(*anchor), ..plain(Pattern::empty()) }]
        }
        Kind::Anchor(anchor) => vec![Branch { end: Some(*anchor), ..plain(Pattern::empty()) }],
        Kind::Alt(parts) => parts.iter().map(split).collect::<Option<Vec<_>>>()?.concat(),
        Kind::Repeat { body, min: 0, max: Some(1), .. } => [split(body)?, vec![plain(Pattern::empty())]].concat(),
        Kind::Concat(parts) => {
            let mut sofar = vec![plain(Pattern::empty())];
            for run in parts.chunk_by(|a, b| !a.anchored && !b.anchored) {
                sofar = merge(sequence(&sofar, &split(&Pattern::concat(run.to_vec()))?)?);
                if sofar.iter().any(|branch| branch.body.depth > pattern.depth + 8) {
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
            if (a.end.is_some() && !b.body.is_empty()) || (b.start.is_some() && !a.body.is_empty()) {
                return None;
            }
            let body = Pattern::concat(vec![a.body.clone(), b.body.clone()]);
            joined.push(Branch { start: a.start.max(b.start), body, end: a.end.max(b.end) });
        }
    }
    Some(joined)
}

fn merge(mut branches: Vec<Branch>) -> Vec<Branch> {
    branches.sort_by_key(|branch| (branch.start, branch.end));
    let union = |same: &[Branch]| -> Branch {
        Branch { body: Pattern::alt(same.iter().map(|branch| branch.body.clone()).collect()), ..same[0] }
    };
    branches.chunk_by(|a, b| (a.start, a.end) == (b.start, b.end)).map(union).collect()
}

/// The rests of the input before which `end` holds.
pub(crate) fn rests(end: Option<Anchor>, text: bool) -> Pattern {
    let anything = Pattern::any(text).star();
    match end {
        None => anything,
        Some(Anchor::LineEnd) => {
            let cr = Pattern::chars(Set::one('\r'.into())).repeat(0, Some(1), false);
            Pattern::concat(vec![cr, Pattern::literal(b"\n"), anything]).repeat(0, Some(1), false)
        }
        Some(_) => Pattern::empty(),
    }
}
