//! All that the toolbox may see of the generator.
//!
//! A tool starts from a [`Spec`](crate::Spec), asks it through [`Inspect`] for the [`Compiled`] grammar or for its [`plan::Plan`], and only
//! reads those. The generator's own modules are private, so an item that is not listed here can change freely, and so can a
//! field or a method that is not `pub`. This is no interface for users: it changes with any release.

#[cfg(feature = "files")]
use crate::{Diagnostic, Error};

pub use crate::pipeline::Compiled;

/// What a tool may ask of a spec, besides what a user may.
#[cfg(feature = "files")]
pub trait Inspect: Sized {
    /// The grammar and its automata.
    fn compiled(&self) -> &Compiled;

    /// The decisions about tables and fast paths.
    ///
    /// # Errors
    /// If the tables would be too large.
    fn plan(&self) -> Result<plan::Plan, Error>;

    /// The same spec, but a scan starts with these flags and in this mode.
    #[must_use]
    fn starting_with(self, flags: u64, mode: Option<grammar::ModeId>) -> Self;

    /// The spec for just these flags. Its rules that are off match nothing, and its automata ask for no flag.
    ///
    /// # Errors
    /// If those automata pass a limit.
    fn for_flags(&self, flags: u64) -> Result<Self, Error>;

    /// An error whose diagnostics point into the spec's text.
    fn faulty(&self, errors: Vec<Diagnostic>) -> Error;
}

/// What a spec says.
pub mod grammar {
    pub use crate::classify::{classes_of_rules, classes_of_variants};
    #[cfg(feature = "files")]
    pub use crate::files::read_grammar;
    pub use crate::ids::{ModeId, RuleId, VariantId};
    pub use crate::lower::variations::MOST_FLAGS_IN_PATTERNS;
    pub use crate::lower::with_any_arguments;
    pub use crate::spec::print::raw_literal;
    pub use crate::spec::{
        CLASSES, Class, Closer, ExprKind, Field, Fold, Grammar, MAIN, Named, Piece, Rule, Strategy, Switch, plain,
    };
    pub use crate::spec::{Condition, Flag, MOST_FLAGS, needing, settings};
    pub use crate::spec::{Escape, EscapeBlock, EscapeResult, FLOATS, INTEGERS, Step, Value, head_of};
}

/// The reader of regexes, for tools that read patterns outside a spec.
pub mod regex {
    pub use crate::lower::regex::{Flags, Scope, parse};
}

/// The automata of a grammar, and the searches for example texts in them.
pub mod machine {
    pub use crate::check::constraints::Constraints;
    pub use crate::check::unclosed::findings as unclosed_findings;
    pub use crate::check::witnesses::{Symbols, Texts, TooHard};
    pub use crate::ids::ActionId;
    pub use crate::lower::arms::{Arm, Captures, Lookbehind};
    pub use crate::machine::groups::{Groups, MOST_REGISTERS};
    pub use crate::machine::situations::{PLACES, Situation, TRIVIA};
    pub use crate::machine::{Action, Machine, Reason, Verdict, Verdicts};
}

/// How a generated scanner works.
pub mod plan {
    pub use crate::counted::Counted;
    pub use crate::plan::context::Context;
    pub use crate::plan::direct::{Guard, Next, Node, Stop};
    pub use crate::plan::permits::NoLanes;
    pub use crate::plan::table::Tables;
    pub use crate::plan::terms::{Described, Term};
    pub use crate::plan::window::{Keyword, NoWindow, Window};
    pub use crate::plan::{ByteSet, ModePlan, Plan};
    pub use crate::values::{Decoder, Values};
}

/// Reading a file's text, and reporting on places in it.
pub mod text {
    pub use crate::diagnostic::{Fallible, Span, suggest};
    #[cfg(feature = "files")]
    pub use crate::files::{decode::source as decode_source, decode::utf8 as decode_utf8, refusal};
}
