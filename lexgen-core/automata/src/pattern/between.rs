//! Patterns whose anchors cannot simply be moved to their ends, such as `[a-z]+\b *:` or `//.*?(\n|\z)`.
//!
//! An anchor sees only the *side* before it and the side after it: a line feed, a word's character, the edge of the input.
//! Inside a match, both sides are part of the match. So once the two sides around the match are given, such a pattern is an
//! ordinary regular language. This file lists the sides that a pattern tells apart, and `automata::anchored` builds the
//! language for each pair.

use super::anchors::{outermost, word_characters};
use super::{Anchor, Kind, Pattern, Set};
use crate::ids::Interner;

/// What stands on one side of a place, as far as anchors can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The start or the end of the input.
    Edge,
    Lf,
    /// After a place, this is a CR without an LF after it.
    Cr,
    CrLf,
    AsciiWord,
    OtherWord,
    Other,
}

impl Side {
    pub const ALL: [Self; 7] =
        [Self::Edge, Self::Lf, Self::Cr, Self::CrLf, Self::AsciiWord, Self::OtherWord, Self::Other];
}

/// The texts that `body` matches, if the one side stands before them and one of the others after. None is empty.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Between {
    pub body: Pattern,
    pub before: Side,
    pub after: Vec<Side>,
    pub reading: Reading,
}

/// What the sides and the anchors of one pattern mean.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reading {
    pub text: bool,
    /// Whether `$` holds before a CRLF.
    crlf: bool,
    /// By side: the characters that it starts with.
    pub symbols: [Set; 7],
}

impl Reading {
    fn new(text: bool, crlf: bool, has_unicode_words: bool) -> Self {
        let (none, lf, cr) = (Set::new(Vec::new()), Set::one(10), Set::one(13));
        let (ascii, words) = (word_characters(true), word_characters(!has_unicode_words));
        let other = if text { Set::all_chars() } else { Set::all_bytes() }.minus(&words).minus(&lf).minus(&cr);
        Self { text, crlf, symbols: [none, lf, cr.clone(), cr, ascii.clone(), words.minus(&ascii), other] }
    }

    pub fn holds(&self, anchor: Anchor, before: Side, after: Side) -> bool {
        let is_cr = |side: Side| matches!(side, Side::Cr | Side::CrLf);
        let is_inside_crlf = is_cr(before) && after == Side::Lf;
        match anchor {
            Anchor::InputStart => before == Side::Edge,
            Anchor::InputEnd => after == Side::Edge,
            Anchor::LineStart => matches!(before, Side::Edge | Side::Lf),
            Anchor::LineEnd => matches!(after, Side::Edge | Side::Lf) || (self.crlf && after == Side::CrLf),
            Anchor::AnyLineStart => (matches!(before, Side::Edge | Side::Lf) || is_cr(before)) && !is_inside_crlf,
            Anchor::AnyLineEnd => (matches!(after, Side::Edge | Side::Lf) || is_cr(after)) && !is_inside_crlf,
            Anchor::Word(boundary) => {
                let is_word = |side: Side| side == Side::AsciiWord || (side == Side::OtherWord && !boundary.is_ascii);
                boundary.holds[usize::from(is_word(before))][usize::from(is_word(after))]
            }
            Anchor::Tag(_) => true,
        }
    }

    /// One of these characters, or bytes.
    pub fn one_of(&self, set: Set) -> Pattern {
        if self.text { Pattern::chars(set) } else { Pattern::bytes(set) }
    }

    /// The texts that end in one of these sides.
    pub fn texts_before(&self, sides: &[Side]) -> Pattern {
        let texts = |&side: &Side| match side {
            Side::Edge => Pattern::empty(),
            _ => {
                Pattern::concat(vec![Pattern::any(self.text).star(), self.one_of(self.symbols[side as usize].clone())])
            }
        };
        Pattern::alt(sides.iter().map(texts).collect())
    }

    /// The rests of the input that start with one of these sides.
    pub fn rests(&self, sides: &[Side]) -> Pattern {
        let starting = |head: Pattern| Pattern::concat(vec![head, Pattern::any(self.text).star()]);
        let rests = |&side: &Side| match side {
            Side::Edge => Pattern::empty(),
            Side::CrLf => starting(Pattern::literal(b"\r\n")),
            Side::Cr => starting(Pattern::literal(b"\r")).minus(starting(Pattern::literal(b"\r\n"))),
            _ => starting(self.one_of(self.symbols[side as usize].clone())),
        };
        Pattern::alt(sides.iter().map(rests).collect())
    }
}

/// Why the anchors of a pattern cannot be honoured.
#[derive(Clone, Copy)]
pub enum Obstacle {
    InSetOperation,
    UnicodeWordsInBytes,
}

/// A pattern, and the sides that it tells apart. The sides of one group give the same texts.
pub struct Sides {
    pattern: Pattern,
    pub reading: Reading,
    pub before: Vec<Vec<Side>>,
    pub after: Vec<Vec<Side>>,
}

impl Sides {
    pub fn of(pattern: &Pattern, text: bool, crlf: bool) -> Result<Self, Obstacle> {
        let body = anchored_operand(pattern);
        let (mut anchors, mut is_hidden): (Vec<Anchor>, bool) = (Vec::new(), false);
        body.walk(&mut |part| match part.kind {
            Kind::Anchor(anchor) => anchors.push(anchor),
            Kind::And(..) | Kind::Minus(..) => is_hidden |= part.anchored,
            _ => {}
        });
        let has_unicode_words = anchors.iter().any(|anchor| matches!(anchor, Anchor::Word(word) if !word.is_ascii));
        if is_hidden {
            return Err(Obstacle::InSetOperation);
        }
        if has_unicode_words && !text {
            return Err(Obstacle::UnicodeWordsInBytes);
        }
        let reading = Reading::new(text, crlf, has_unicode_words);
        // If a match ends in the CR that a `$` stands before, the LF is outside it.
        let may_end_in_cr = outermost(body, true).is_none_or(|last| last.contains(13));
        let minds_lf = crlf && may_end_in_cr && anchors.contains(&Anchor::LineEnd);
        let [before, after] = [false, true].map(|at_end| {
            let outer = outermost_anchors(body, at_end);
            groups(|side| {
                let holds = |anchor: Anchor, inner: Side| {
                    if at_end { reading.holds(anchor, inner, side) } else { reading.holds(anchor, side, inner) }
                };
                let answers = outer.iter().flat_map(|&anchor| Side::ALL.map(|inner| holds(anchor, inner)));
                answers.chain([at_end && minds_lf && side == Side::Lf]).collect()
            })
        });
        Ok(Self { pattern: pattern.clone(), reading, before, after })
    }

    /// The texts that the pattern matches between these sides.
    pub fn texts(&self, before: &[Side], after: &[Side]) -> Pattern {
        replace_anchored_operand(&self.pattern, &|body| {
            let (body, reading) = (body.clone(), self.reading.clone());
            Pattern::new(Kind::Between(Box::new(Between { body, before: before[0], after: after.to_vec(), reading })))
        })
    }
}

/// The pattern less any outer `-` and `&` whose other operand has no anchors.
pub fn anchored_operand(pattern: &Pattern) -> &Pattern {
    match &pattern.kind {
        Kind::Minus(a, b) | Kind::And(a, b) | Kind::And(b, a) if !b.anchored => anchored_operand(a),
        _ => pattern,
    }
}

fn replace_anchored_operand(pattern: &Pattern, replace: &dyn Fn(&Pattern) -> Pattern) -> Pattern {
    match &pattern.kind {
        Kind::Minus(a, b) if !b.anchored => replace_anchored_operand(a, replace).minus(b.clone()),
        Kind::And(a, b) | Kind::And(b, a) if !b.anchored => replace_anchored_operand(a, replace).and(b.clone()),
        _ => replace(pattern),
    }
}

/// The anchors that may stand at the start of a match, or at its end.
fn outermost_anchors(pattern: &Pattern, at_end: bool) -> Vec<Anchor> {
    match pattern.kind {
        Kind::Anchor(anchor) => vec![anchor],
        _ if !pattern.anchored => Vec::new(),
        _ => pattern.outermost_parts(at_end).into_iter().flat_map(|part| outermost_anchors(part, at_end)).collect(),
    }
}

/// All sides, in groups that give the same answers.
fn groups(answers: impl Fn(Side) -> Vec<bool>) -> Vec<Vec<Side>> {
    let (mut known, mut groups): (Interner<Vec<bool>>, Vec<Vec<Side>>) = (Interner::default(), Vec::new());
    for side in Side::ALL {
        let index = known.intern(&answers(side));
        groups.resize(known.items.len(), Vec::new());
        groups[index].push(side);
    }
    groups
}
