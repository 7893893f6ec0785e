//! The runtime's descriptions as plain trees, which `emit` prints as Rust and the page of `report` gets as JSON.
//!
//! A type is taken apart without `..`, so a new field does not compile until it is listed here. Both readers then have it.

use crate::counted::Counted;
use crate::ids::ActionId;
use lexgen_runtime::context::groups::Groups;
use lexgen_runtime::context::rules::{
    BlockRules, Closer, Comparison, Effect, Keep, LayoutRules, LineBreak, LineRule, ModeRules, Piece, Role, Rules,
    Switch,
};
use lexgen_runtime::values::escapes::{Escapes, Meaning};
use lexgen_runtime::values::part::{Margin, Part};
use std::rc::Rc;

/// A value of one of the runtime's types.
pub enum Term {
    /// A `bool`.
    Flag(bool),
    /// An integer.
    Number(u128),
    /// A number that is an action, for which generated code may have a name.
    Action(ActionId),
    /// A `&str`.
    Text(String),
    /// A `&[u8]` that is a text.
    Bytes(Vec<u8>),
    /// An `Option`.
    Optional(Option<Box<Term>>),
    /// A tuple.
    Tuple(Vec<Term>),
    /// An array.
    List(Vec<Term>),
    /// A reference. Its address tells a reader which references are to the same thing.
    Reference(usize, Box<Term>),
    /// The names of an enum and of a variant, and the variant's fields.
    Variant(&'static str, &'static str, Vec<Term>),
    /// The name of a struct, and its fields with their names.
    Record(&'static str, Vec<(&'static str, Term)>),
}

/// A part of a description.
pub trait Described {
    /// The value as a tree.
    fn term(&self) -> Term;
}

/// The address that a [`Term::Reference`] has for `target`. An empty target has 0, since its own may be that of anything.
pub(crate) fn address<T: ?Sized>(target: &T) -> usize {
    if size_of_val(target) == 0 { 0 } else { std::ptr::from_ref(target).cast::<u8>() as usize }
}

macro_rules! numbers {
    ($($kind:ty)*) => {$(
        impl Described for $kind {
            fn term(&self) -> Term {
                Term::Number(*self as u128)
            }
        }
    )*};
}

numbers!(u8 u16 u32 u128 usize);

impl Described for bool {
    fn term(&self) -> Term {
        Term::Flag(*self)
    }
}

impl Described for Rc<str> {
    fn term(&self) -> Term {
        Term::Text(self.to_string())
    }
}

impl<T: Described> Described for Option<T> {
    fn term(&self) -> Term {
        Term::Optional(self.as_ref().map(|value| Box::new(value.term())))
    }
}

impl<A: Described, B: Described> Described for (A, B) {
    fn term(&self) -> Term {
        Term::Tuple(vec![self.0.term(), self.1.term()])
    }
}

impl<T: Described> Described for [T] {
    fn term(&self) -> Term {
        Term::List(self.iter().map(T::term).collect())
    }
}

impl<T: Described + ?Sized> Described for &T {
    fn term(&self) -> Term {
        Term::Reference(address::<T>(self), Box::new(T::term(self)))
    }
}

impl<T: Described + ?Sized> Described for Rc<T> {
    fn term(&self) -> Term {
        <&T>::term(&&**self)
    }
}

/// The term of a field whose numbers are actions.
fn actions(field: &impl Described) -> Term {
    fn marked(term: Term) -> Term {
        match term {
            Term::Number(action) => Term::Action(ActionId(action as u32)),
            Term::Optional(value) => Term::Optional(value.map(|value| Box::new(marked(*value)))),
            Term::Reference(address, target) => Term::Reference(address, Box::new(marked(*target))),
            Term::List(items) => Term::List(items.into_iter().map(marked).collect()),
            other => other,
        }
    }
    marked(field.term())
}

/// The term of a field whose bytes are a text.
fn bytes(field: &[u8]) -> Term {
    Term::Bytes(field.to_vec())
}

/// The term of a field, by the function after its `as` if it has one.
macro_rules! field {
    ($field:ident) => {
        Described::term($field)
    };
    ($field:ident as $how:ident) => {
        $how($field)
    };
}

macro_rules! records {
    ($($name:ident $(<$argument:tt>)? { $($field:ident $(as $how:ident)?),* })*) => {$(
        impl Described for $name $(<$argument>)? {
            fn term(&self) -> Term {
                let Self { $($field),* } = self;
                Term::Record(stringify!($name), vec![$((stringify!($field), field!($field $(as $how)?))),*])
            }
        }
    )*};
}

macro_rules! variants {
    ($($name:ident $(<$argument:tt>)? { $($variant:ident $(($($field:ident $(as $how:ident)?),*))?),* })*) => {$(
        impl Described for $name $(<$argument>)? {
            fn term(&self) -> Term {
                let (variant, fields) = match self {
                    $(Self::$variant $(($($field),*))? => (stringify!($variant), vec![$($(field!($field $(as $how)?)),*)?]),)*
                };
                Term::Variant(stringify!($name), variant, fields)
            }
        }
    )*};
}

records! {
    Rules<'_> { error as actions, modes, entries, eofs as actions, categories, recovers, layout }
    ModeRules { otherwise, ends_otherwise, must_be_left, has_same_as, compares_groups }
    LayoutRules<'_> { roles, newline as actions, indent as actions, dedent as actions, tab, has_consistent_tabs, reports_brackets, blocks }
    BlockRules<'_> { next as actions, after as actions, is_at_start, end_before as actions }
    Effect<Counted> { category, switches, kept, line_break, line_rule, opens_bracket, ends_brackets, most_depth, closer, groups }
    Closer<Counted> { delimiters, stops_before }
    Comparison<Counted> { action as actions, groups, group, is_by_length }
    Groups<Counted> { names, is_text, intervals, width, moves, steps, winners }
    Margin { run, fixed }
    Escapes<Counted> { firsts as bytes, escapes }
}

variants! {
    Switch { Push(mode), Goto(mode), Pop, PopOrStay, PopTo(mode), Queue(mode) }
    Role { Close, Token, Open, Trivia, Newline, Deferred }
    Keep { Nothing, Group(group), Inherited }
    LineBreak { Never, AtTheEnd, Anywhere }
    LineRule { None, OutsideBrackets, All }
    Piece<Counted> { Text(text as bytes), Group(group), Closing(group) }
    Part<Counted> { Whole, Between(before, after), Group(groups, group), Inside }
    Meaning<Counted> { Text(text as bytes), Part, Char(radix), Utf16, Byte(radix), Mapped }
}
