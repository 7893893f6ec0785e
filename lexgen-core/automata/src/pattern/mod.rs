//! Pattern trees: what a rule matches, with names resolved.
//!
//! A named pattern is one shared node however often it is used. Every node knows its expanded size
//! and its depth, so a limit is checked before anything walks the tree.

pub mod anchors;
pub mod between;
mod set;

pub use set::{Set, UNPRINTABLE};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Anchor {
    LineStart,
    InputStart,
    LineEnd,
    InputEnd,
    /// `^` and `$` under the flag `R`, where a lone CR ends a line too.
    AnyLineStart,
    AnyLineEnd,
    Word(Boundary),
    /// Holds anywhere, and notes the offset in this slot: twice a group's number for its start, one more for its end.
    Tag(u32),
}

/// A condition on whether the characters around a place belong to words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Boundary {
    pub is_ascii: bool,
    /// Whether it holds, by whether the character before is a word's, and then the one after.
    pub holds: [[bool; 2]; 2],
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// One character of the set.
    Chars(Set),
    /// One byte of a set that is not all ASCII.
    Bytes(Set),
    /// With no parts, the empty text.
    Concat(Vec<Pattern>),
    /// With no parts, nothing.
    Alt(Vec<Pattern>),
    Repeat {
        body: Pattern,
        min: u32,
        max: Option<u32>,
        lazy: bool,
    },
    And(Pattern, Pattern),
    Minus(Pattern, Pattern),
    Anchor(Anchor),
    /// A pattern whose anchors are all decided by what is known to stand around it.
    Between(Box<between::Between>),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub kind: Kind,
    /// Nodes in the tree, with shared ones counted at each use. Saturates.
    pub size: usize,
    pub depth: usize,
    pub nullable: bool,
    /// Whether a lazy quantifier occurs outside the operands of `&` and `-`.
    pub lazy: bool,
    pub anchored: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pattern(Rc<Node>);

impl std::ops::Deref for Pattern {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Kind {
    pub fn parts(&self) -> Vec<&Pattern> {
        match self {
            Kind::Chars(_) | Kind::Bytes(_) | Kind::Anchor(_) => Vec::new(),
            Kind::Concat(parts) | Kind::Alt(parts) => parts.iter().collect(),
            Kind::Repeat { body, .. } => vec![body],
            Kind::Between(between) => vec![&between.body],
            Kind::And(a, b) | Kind::Minus(a, b) => vec![a, b],
        }
    }
}

impl Pattern {
    fn new(kind: Kind) -> Self {
        let parts = kind.parts();
        let nullable = match &kind {
            Kind::Chars(_) | Kind::Bytes(_) | Kind::Between(_) => false,
            Kind::Concat(_) | Kind::And(..) | Kind::Anchor(_) => parts.iter().all(|part| part.nullable),
            Kind::Alt(_) => parts.iter().any(|part| part.nullable),
            Kind::Repeat { body, min, .. } => *min == 0 || body.nullable,
            Kind::Minus(a, b) => a.nullable && !b.nullable,
        };
        let lazy = match kind {
            Kind::And(..) | Kind::Minus(..) | Kind::Between(_) => false,
            Kind::Repeat { lazy: true, .. } => true,
            _ => parts.iter().any(|part| part.lazy),
        };
        let anchored = match kind {
            Kind::Anchor(_) => true,
            Kind::Between(_) => false,
            _ => parts.iter().any(|part| part.anchored),
        };
        let size = parts.iter().fold(1, |sum: usize, part| sum.saturating_add(part.size));
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Self(Rc::new(Node { kind, size, depth, nullable, lazy, anchored }))
    }

    /// Identifies this node, for caches that must not walk it.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn empty() -> Self {
        Self::new(Kind::Concat(Vec::new()))
    }

    pub fn nothing() -> Self {
        Self::new(Kind::Alt(Vec::new()))
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, Kind::Concat(parts) if parts.is_empty())
    }

    pub fn is_nothing(&self) -> bool {
        matches!(&self.kind, Kind::Alt(parts) if parts.is_empty())
    }

    pub fn chars(set: Set) -> Self {
        if set.is_empty() { Self::nothing() } else { Self::new(Kind::Chars(set)) }
    }

    pub fn bytes(set: Set) -> Self {
        if set.is_ascii() { Self::chars(set) } else { Self::new(Kind::Bytes(set)) }
    }

    /// One character, or in bytes mode one byte.
    pub fn any(text: bool) -> Self {
        if text { Self::chars(Set::all_chars()) } else { Self::bytes(Set::all_bytes()) }
    }

    pub fn literal(bytes: &[u8]) -> Self {
        let mut parts: Vec<Pattern> = Vec::new();
        for chunk in bytes.utf8_chunks() {
            parts.extend(chunk.valid().chars().map(|c| Self::chars(Set::one(c.into()))));
            parts.extend(chunk.invalid().iter().map(|&byte| Self::bytes(Set::one(byte.into()))));
        }
        Self::concat(parts)
    }

    pub fn anchor(anchor: Anchor) -> Self {
        Self::new(Kind::Anchor(anchor))
    }

    pub fn concat(mut parts: Vec<Pattern>) -> Self {
        parts.retain(|part| !part.is_empty());
        if parts.iter().any(Self::is_nothing) {
            return Self::nothing();
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::new(Kind::Concat(parts)) }
    }

    pub fn alt(mut parts: Vec<Pattern>) -> Self {
        parts.retain(|part| !part.is_nothing());
        if parts.len() == 1 { parts.remove(0) } else { Self::new(Kind::Alt(parts)) }
    }

    pub fn repeat(self, min: u32, max: Option<u32>, lazy: bool) -> Self {
        if max == Some(0) || self.is_empty() || (self.is_nothing() && min == 0) {
            return Self::empty();
        }
        if self.is_nothing() || (min, max) == (1, Some(1)) {
            return self;
        }
        Self::new(Kind::Repeat { body: self, min, max, lazy })
    }

    /// The same texts, of which the regex crate's order of preference picks one.
    pub fn lazily(self) -> Self {
        if self.lazy { self } else { Self::new(Kind::Repeat { body: self, min: 1, max: Some(1), lazy: true }) }
    }

    /// The most bytes that a match can have, if there is a bound.
    pub fn longest(&self) -> Option<usize> {
        match &self.kind {
            Kind::Chars(set) => {
                Some(set.ranges().last().and_then(|range| char::from_u32(range.1)).map_or(4, char::len_utf8))
            }
            Kind::Bytes(_) => Some(1),
            Kind::Anchor(_) => Some(0),
            Kind::Concat(parts) => parts.iter().try_fold(0, |sum: usize, part| sum.checked_add(part.longest()?)),
            Kind::Alt(parts) => parts.iter().try_fold(0, |most: usize, part| Some(most.max(part.longest()?))),
            Kind::Repeat { body, max, .. } => body.longest()?.checked_mul((*max)? as usize),
            Kind::And(a, b) => [a, b].into_iter().filter_map(Pattern::longest).min(),
            Kind::Minus(a, _) => a.longest(),
            Kind::Between(between) => between.body.longest(),
        }
    }

    /// The parts that may hold the first character of a match, or its last one.
    pub fn outermost_parts(&self, at_end: bool) -> Vec<&Pattern> {
        let mut parts = self.kind.parts();
        match &self.kind {
            Kind::And(..) | Kind::Minus(..) => parts.truncate(1),
            Kind::Concat(_) => {
                if at_end {
                    parts.reverse();
                }
                parts.truncate(parts.iter().position(|part| !part.nullable).map_or(parts.len(), |last| last + 1));
            }
            _ => {}
        }
        parts
    }

    pub fn star(self) -> Self {
        self.repeat(0, None, false)
    }

    pub fn and(self, other: Pattern) -> Self {
        Self::new(Kind::And(self, other))
    }

    pub fn minus(self, other: Pattern) -> Self {
        Self::new(Kind::Minus(self, other))
    }

    pub fn complement(self, text: bool) -> Self {
        Self::any(text).star().minus(self)
    }

    /// The same pattern without laziness, which makes no difference to whether a text matches.
    pub fn greedy(&self) -> Self {
        match &self.kind {
            Kind::Concat(parts) if self.lazy => Self::concat(parts.iter().map(Self::greedy).collect()),
            Kind::Alt(parts) if self.lazy => Self::alt(parts.iter().map(Self::greedy).collect()),
            Kind::Repeat { body, min, max, .. } if self.lazy => body.greedy().repeat(*min, *max, false),
            _ => self.clone(),
        }
    }

    /// Calls `visit` on every node of the expanded tree.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Pattern)) {
        visit(self);
        for part in self.kind.parts() {
            part.walk(visit);
        }
    }
}
