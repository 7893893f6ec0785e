//! The algebraic laws of regular expressions, as constructors that apply them.
//!
//! None of them makes an expression larger. The operands are taken to be simplified already.

use lexgen_automata::limits::Budget;
use lexgen_automata::pattern::{Kind, Pattern, Set};

/// The largest count that POSIX constraints to read.
const MOST_COUNT: u32 = 255;

/// Applies the laws from the leaves up, as long as the budget lasts.
pub(super) fn simplify(pattern: &Pattern, budget: &mut Budget) -> Pattern {
    if budget.spend(pattern.size.saturating_mul(pattern.kind.parts().len().min(64))).is_err() {
        return pattern.clone();
    }
    match &pattern.kind {
        Kind::Concat(parts) => concat(parts.iter().map(|part| simplify(part, budget)).collect()),
        Kind::Alt(parts) => alt(parts.iter().map(|part| simplify(part, budget)).collect()),
        Kind::Repeat { body, min, max, .. } => repeat(simplify(body, budget), *min, *max),
        _ => pattern.clone(),
    }
}

fn factors(pattern: &Pattern) -> &[Pattern] {
    if let Kind::Concat(parts) = &pattern.kind { parts } else { std::slice::from_ref(pattern) }
}

/// A pattern as a repetition: `x` is `x{1,1}`.
fn counted(pattern: &Pattern) -> (&Pattern, u32, Option<u32>) {
    match &pattern.kind {
        Kind::Repeat { body, min, max, .. } => (body, *min, *max),
        _ => (pattern, 1, Some(1)),
    }
}

/// Whether the form of `small` shows that `large` has all its words.
fn within(small: &Pattern, large: &Pattern) -> bool {
    let ((body, min, max), (outer, least, most)) = (counted(small), counted(large));
    match (&small.kind, &large.kind) {
        _ if small.is_empty() => large.nullable,
        _ if body == outer => least <= min && most.is_none_or(|most| max.is_some_and(|max| max <= most)),
        (Kind::Chars(a), Kind::Chars(b)) => a.minus(b).is_empty(),
        (Kind::Alt(parts), _) => parts.iter().all(|part| within(part, large)),
        (Kind::Concat(parts), _) if least <= 1 && most.is_none() && parts.iter().all(|part| within(part, large)) => {
            true
        }
        (Kind::Repeat { .. }, _) if least <= min.min(1) && most.is_none() => within(body, large),
        (_, Kind::Repeat { .. }) => least <= 1 && within(small, outer),
        (_, Kind::Alt(parts)) => {
            parts.contains(small) || parts.iter().any(|part| small.size == 1 && within(small, part))
        }
        _ => false,
    }
}

pub(crate) fn star(body: Pattern) -> Pattern {
    // Under a star, what is optional or repeated need not be: (a*|b)* and (a*b*)* are (a|b)*.
    fn bare(pattern: &Pattern) -> Pattern {
        match &pattern.kind {
            Kind::Repeat { body, min: 0 | 1, .. } => bare(body),
            Kind::Alt(parts) => alt(parts.iter().map(bare).collect()),
            Kind::Concat(parts) if pattern.nullable => alt(parts.iter().map(bare).collect()),
            _ => pattern.clone(),
        }
    }
    bare(&body).star()
}

fn repeat(body: Pattern, min: u32, max: Option<u32>) -> Pattern {
    let min = if body.nullable { 0 } else { min };
    match (counted(&body), min, max) {
        (_, _, Some(0)) => Pattern::empty(),
        (_, 0, None) | ((_, 0 | 1, None), 0, _) => star(body),
        (_, 0, Some(1)) if body.nullable => body,
        ((inner, 1, None), _, _) => inner.clone().repeat(min, None, false),
        _ => body.repeat(min, max, false),
    }
}

pub(crate) fn concat(parts: Vec<Pattern>) -> Pattern {
    let mut out: Vec<Pattern> = Vec::new();
    for part in parts.iter().flat_map(factors) {
        out.push(part.clone());
        while join_last(&mut out) {}
    }
    Pattern::concat(out)
}

/// Joins the last factors if they repeat the same thing, as in `x x*`, `x* x?` and `a b (a b)*`.
fn join_last(out: &mut Vec<Pattern>) -> bool {
    let is_repeat = |pattern: &Pattern| matches!(pattern.kind, Kind::Repeat { .. });
    let is_star = |pattern: &Pattern| matches!(counted(pattern), (_, 0, None));
    let [.., a, b] = &out[..] else { return false };
    let more = |repeated: &Pattern, min: u32, max: Option<u32>| -> Option<Pattern> {
        let (body, least, most) = counted(repeated);
        let max = most.zip(max).map(|(most, max)| most + max);
        (max.unwrap_or(least + min) <= MOST_COUNT).then(|| repeat(body.clone(), least + min, max))
    };
    let spelled = factors(counted(b).0);
    let (taken, joined) = if counted(a).0 == counted(b).0 && (is_repeat(a) || is_repeat(b)) {
        (2, more(a, counted(b).1, counted(b).2))
    } else if let Some((_, large)) =
        [(a, b), (b, a)].into_iter().find(|(small, large)| is_star(large) && small.nullable && within(small, large))
    {
        (2, Some(large.clone()))
    } else if is_repeat(b) && spelled.len() > 1 && out[..out.len() - 1].ends_with(spelled) {
        (spelled.len() + 1, more(b, 1, Some(1)))
    } else {
        let follows = |&count: &usize| {
            is_repeat(&out[out.len() - count - 1])
                && factors(counted(&out[out.len() - count - 1]).0) == &out[out.len() - count..]
        };
        let Some(count) = (2..out.len().min(16)).find(follows) else { return false };
        (count + 1, more(&out[out.len() - count - 1], 1, Some(1)))
    };
    let Some(joined) = joined else { return false };
    out.truncate(out.len() - taken);
    out.push(joined);
    true
}

pub(crate) fn alt(parts: Vec<Pattern>) -> Pattern {
    /// Comparing every branch with every other stops paying here.
    const MOST_COMPARED: usize = 64;
    let (mut branches, mut optional): (Vec<Pattern>, bool) = (Vec::new(), false);
    let mut pending: Vec<Pattern> = parts.into_iter().rev().collect();
    let mut letters: Option<(usize, Set)> = None;
    while let Some(part) = pending.pop() {
        match &part.kind {
            _ if part.is_empty() => optional = true,
            Kind::Alt(inner) => pending.extend(inner.iter().rev().cloned()),
            Kind::Repeat { body, min: 0, max: Some(1), .. } => pending.extend([Pattern::empty(), body.clone()]),
            Kind::Chars(set) => {
                letters = Some(letters.map_or((branches.len(), set.clone()), |(at, all)| (at, all.union(set))))
            }
            _ => branches.push(part),
        }
    }
    if let Some((at, set)) = letters {
        branches.insert(at, Pattern::chars(set));
    }
    let mut kept: Vec<Pattern> = Vec::new();
    for branch in branches {
        let near = kept.len().saturating_sub(MOST_COMPARED);
        match (near..kept.len()).find_map(|at| Some((at, either(&kept[at], &branch)?))) {
            Some((at, joined)) => kept[at] = joined,
            None => kept.push(branch),
        }
    }
    if optional && !kept.iter().any(|branch| branch.nullable) {
        // ε|x+ is x*.
        let Some(at) = kept.iter().position(|branch| matches!(branch.kind, Kind::Repeat { min: 1, .. })) else {
            return Pattern::alt(kept).repeat(0, Some(1), false);
        };
        kept[at] = repeat(counted(&kept[at]).0.clone(), 0, counted(&kept[at]).2);
    }
    Pattern::alt(kept)
}

/// One branch for two, by absorption or by pulling out what they start and end with.
fn either(a: &Pattern, b: &Pattern) -> Option<Pattern> {
    if let Some((_, large)) = [(b, a), (a, b)].into_iter().find(|(small, large)| within(small, large)) {
        return Some(large.clone());
    }
    let (x, y) = (factors(a), factors(b));
    let head = x.iter().zip(y).take_while(|(x, y)| x == y).count();
    let tail = x[head..].iter().rev().zip(y[head..].iter().rev()).take_while(|(x, y)| x == y).count();
    let middle = |parts: &[Pattern]| Pattern::concat(parts[head..parts.len() - tail].to_vec());
    (head + tail > 0 && a.depth.max(b.depth) < 40)
        .then(|| concat([&x[..head], &[alt(vec![middle(x), middle(y)])], &x[x.len() - tail..]].concat()))
}
