//! The grammar value, and the two front ends that build it from Rust tokens.

mod builder;
mod cursor;
pub(crate) mod derive;
mod expr;
#[cfg(feature = "files")]
pub(crate) mod file;
mod options;
#[cfg(feature = "files")]
mod tokens;

use crate::diagnostic::Span;
use crate::ids::{ModeId, RuleId, VariantId};
use crate::limits::Limits;
use proc_macro2::{Ident, TokenStream};

/// The shape of a generated scanner. Both behave alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Direct code with vector loops: the fastest.
    #[default]
    Match,
    /// Compressed tables and one small loop: for huge grammars and small binaries.
    Table,
}

/// All that a spec says.
#[derive(Clone)]
pub(crate) struct Grammar {
    pub(crate) header: Header,
    pub(crate) variants: Vec<Variant>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) names: Vec<Named>,
    pub(crate) modes: Vec<Mode>,
    /// The variant that is yielded once at the end of the input.
    pub(crate) eof: Option<VariantId>,
    pub(crate) options: Options,
}

/// The token enum, but for its variants.
#[derive(Clone)]
pub(crate) struct Header {
    pub(crate) name: Ident,
    pub(crate) span: Span,
    pub(crate) visibility: TokenStream,
    /// The lifetime of the source, with its `'`, if the enum has it as a parameter.
    pub(crate) lifetime: Option<String>,
    #[cfg(feature = "files")]
    pub(crate) attributes: Vec<syn::Attribute>,
    #[cfg(feature = "files")]
    pub(crate) uses: Vec<syn::ItemUse>,
}

#[derive(Clone)]
pub(crate) struct Variant {
    pub(crate) name: Ident,
    pub(crate) payload: Option<TokenStream>,
    #[cfg(feature = "files")]
    pub(crate) attributes: Vec<syn::Attribute>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// `None` for a skip.
    pub(crate) variant: Option<VariantId>,
    pub(crate) span: Span,
    pub(crate) pattern: Expr,
    pub(crate) priority: i32,
    pub(crate) fold: bool,
    /// Patterns that must (`true`) or must not start the rest of the input.
    pub(crate) lookahead: Vec<(Expr, bool)>,
    pub(crate) switch: Option<Switch>,
    pub(crate) callback: Option<TokenStream>,
    pub(crate) modes: Vec<ModeId>,
    /// Codes of the findings that are not reported for this rule.
    pub(crate) allowed: Vec<String>,
}

/// A change of mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Switch {
    Push(ModeId),
    Pop,
    Goto(ModeId),
}

impl Switch {
    pub(crate) fn target(self) -> Option<ModeId> {
        match self {
            Switch::Push(mode) | Switch::Goto(mode) => Some(mode),
            Switch::Pop => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub(crate) name: Ident,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) pattern: Expr,
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    /// Whether the source is a `&str`.
    pub(crate) text: bool,
    pub(crate) backend: Backend,
    pub(crate) safe: bool,
    pub(crate) stream: bool,
    pub(crate) extras: Option<TokenStream>,
    pub(crate) error: Option<TokenStream>,
    /// Makes the user's error where `Default` would.
    pub(crate) on_error: Option<TokenStream>,
    pub(crate) default_derives: bool,
    pub(crate) limits: Limits,
}

/// A pattern as it was written.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Literal(Text),
    Regex(Text),
    Any,
    Name(String),
    Seq(Vec<Expr>),
    Alt(Vec<Expr>),
    And(Box<Expr>, Box<Expr>),
    Minus(Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    Repeat(Box<Expr>, u32, Option<u32>),
}

/// The value of a string literal.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) bytes: Vec<u8>,
    /// False for a byte string.
    pub(crate) unicode: bool,
    /// Where in the file the value stands as it is, if it does.
    pub(crate) offset: Option<usize>,
}

pub(crate) const MAIN: ModeId = ModeId(0);

/// An identifier without its `r#`.
pub(crate) fn plain(ident: &Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map_or(name.clone(), str::to_owned)
}

impl Grammar {
    pub(crate) fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub(crate) fn variant_name(&self, variant: Option<VariantId>) -> String {
        variant.map_or_else(|| "skip".to_owned(), |variant| plain(&self.variants[variant.index()].name))
    }

    pub(crate) fn mode_name(&self, mode: ModeId) -> String {
        plain(&self.modes[mode.index()].name)
    }

    /// What a message calls a rule.
    pub(crate) fn describe(&self, id: RuleId) -> String {
        format!("the rule `{}`", self.variant_name(self.rule(id).variant))
    }

    pub(crate) fn has_modes(&self) -> bool {
        self.modes.len() > 1 || self.rules.iter().any(|rule| rule.switch.is_some())
    }
}
