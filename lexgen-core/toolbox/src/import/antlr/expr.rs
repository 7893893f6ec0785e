//! The body of a lexer rule.

use super::chars::{self, Class};
use super::flags::Question;
use super::predicates::Ahead;
use lexgen_automata::pattern::Set;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Count {
    Optional,
    Star,
    Plus,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Expr {
    Text {
        text: String,
        is_caseless: bool,
    },
    Class(Rc<Class>),
    Eof,
    /// Only between reading and `predicates::resolve`.
    Ahead(Rc<Ahead>),
    /// A predicate that only asks fields. After `flags::resolve`, its flags are declared.
    When(Rc<Question>),
    /// This text any number of times, as the group that a counted closer repeats.
    Marks(String),
    Rule(String),
    Seq(Vec<Expr>),
    /// In order of preference.
    Alt(Vec<Expr>),
    Repeat {
        body: Box<Expr>,
        count: Count,
        is_lazy: bool,
    },
}

impl Expr {
    pub(super) const EMPTY: Self = Self::Seq(Vec::new());
    pub(super) const NOTHING: Self = Self::Alt(Vec::new());

    /// Exactly this text, in this case.
    pub(super) fn literal(text: String) -> Self {
        Self::Text { text, is_caseless: false }
    }

    pub(super) fn set(set: Set) -> Self {
        match set.single().and_then(char::from_u32) {
            Some(only) => Self::literal(only.to_string()),
            None => Self::Class(Rc::new(Class { set, spelling: None })),
        }
    }

    pub(super) fn seq(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat: Vec<Self> = Vec::new();
        for part in parts {
            match part {
                Self::Seq(inner) => flat.extend(inner),
                _ if part == Self::NOTHING => return Self::NOTHING,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Seq(flat) }
    }

    pub(super) fn alt(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat: Vec<Self> = Vec::new();
        for part in parts {
            match part {
                Self::Alt(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Alt(flat) }
    }

    pub(super) fn repeat(self, count: Count, is_lazy: bool) -> Self {
        if self == Self::EMPTY || self == Self::NOTHING {
            return if count == Count::Plus { self } else { Self::EMPTY };
        }
        Self::Repeat { body: Box::new(self), count, is_lazy }
    }

    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Seq(parts) | Self::Alt(parts) => parts,
            Self::Repeat { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// The same with these in place of its own parts.
    pub(super) fn with_parts(&self, parts: Vec<Self>) -> Self {
        match self {
            Self::Seq(_) => Self::seq(parts),
            Self::Alt(_) => Self::alt(parts),
            Self::Repeat { count, is_lazy, .. } => Self::seq(parts).repeat(*count, *is_lazy),
            _ => self.clone(),
        }
    }

    pub(super) fn alternatives(&self) -> &[Self] {
        if let Self::Alt(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub(super) fn sequence(&self) -> &[Self] {
        if let Self::Seq(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// What a greedy loop repeats, or else the whole. Inside another loop, that matches the same texts.
    pub(super) fn one_round(&self) -> &Self {
        if let Self::Repeat { body, is_lazy: false, .. } = self { body.one_round() } else { self }
    }

    /// Whether `test` holds for this or for anything in it.
    pub(super) fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }

    pub(super) fn has_lazy(&self) -> bool {
        self.has(&|part| matches!(part, Self::Repeat { is_lazy: true, .. }))
    }

    pub(super) fn size(&self) -> usize {
        let own = if let Self::Text { text, .. } = self { text.len() } else { 1 };
        own + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// The names of the rules that it uses itself.
    pub(super) fn uses(&self) -> Vec<&str> {
        if let Self::Rule(name) = self { vec![name] } else { self.parts().iter().flat_map(Self::uses).collect() }
    }

    /// Whether it matches the empty text before the end of the input. It must use no rule.
    pub(super) fn is_nullable(&self) -> bool {
        self.matches_no_text(false)
    }

    /// Whether it can match without taking a character. It must use no rule.
    pub(super) fn matches_no_text(&self, is_at_end: bool) -> bool {
        match self {
            Self::Seq(parts) => parts.iter().all(|part| part.matches_no_text(is_at_end)),
            Self::Alt(parts) => parts.iter().any(|part| part.matches_no_text(is_at_end)),
            Self::Repeat { body, count, .. } => *count != Count::Plus || body.matches_no_text(is_at_end),
            Self::Eof => is_at_end,
            Self::Ahead(_) | Self::When(_) | Self::Marks(_) => true,
            _ => false,
        }
    }

    /// Its characters, if it always matches just one. It must use no rule.
    pub(super) fn as_set(&self) -> Option<Set> {
        match self {
            Self::Class(class) => Some(class.set.clone()),
            Self::Text { text, is_caseless } if text.chars().count() == 1 => {
                text.chars().next().map(|only| chars::range(only.into(), only.into(), *is_caseless))
            }
            Self::Alt(parts) => parts.iter().try_fold(Set::default(), |all, part| Some(all.union(&part.as_set()?))),
            _ => None,
        }
    }

    /// The one text that it matches, if it is spelt as one. It must use no rule.
    pub(super) fn as_text(&self) -> Option<String> {
        match self {
            Self::Text { text, is_caseless } if !is_caseless || !text.contains(chars::has_case) => Some(text.clone()),
            Self::Class(class) => class.set.single().and_then(char::from_u32).map(String::from),
            Self::Seq(parts) => parts.iter().map(Self::as_text).collect(),
            _ => None,
        }
    }

    /// The same with every loop greedy.
    pub(super) fn greedy(&self) -> Self {
        match self {
            Self::Repeat { body, count, .. } => body.greedy().repeat(*count, false),
            _ => self.with_parts(self.parts().iter().map(Self::greedy).collect()),
        }
    }
}
