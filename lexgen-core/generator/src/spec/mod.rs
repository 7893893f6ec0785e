//! The grammar value, and the two front ends that build it from Rust tokens.

mod ahead;
mod builder;
mod called;
mod class;
mod context;
mod cursor;
mod delimiters;
pub(crate) mod derive;
pub(crate) mod editions;
mod escapes;
mod expr;
#[cfg(feature = "files")]
pub(crate) mod file;
mod fitting;
mod flags;
mod generics;
pub(crate) mod include;
mod lexer_options;
pub(crate) mod logos;
pub(crate) mod print;
mod queries;
mod rule_options;
#[cfg(feature = "files")]
pub(crate) mod rust_file;
pub(crate) mod scope;
#[cfg(feature = "files")]
mod splice;
#[cfg(feature = "files")]
mod tokens;
mod values;
mod words;

pub(crate) use builder::lifetimes;
pub use class::CLASSES;
pub use class::Class;
pub use escapes::{Escape, EscapeBlock, EscapeResult};
pub use flags::{Condition, Flag, MOST_FLAGS, needing, settings};
pub(crate) use rule_options::{RULE_OPTIONS, SHARED_OPTIONS};
pub(crate) use values::holds_bytes;
pub use values::{FLOATS, INTEGERS, Step, Value, head_of};
pub(crate) use words::in_words;

use crate::diagnostic::{Diagnostic, Span};
use crate::ids::{ModeId, VariantId};
use lexgen_automata::limits::Limits;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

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

/// How the `match` back end scans a mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// As the planner sees fit.
    #[default]
    Auto,
    /// With a window that never pauses, if the mode can have one.
    Window,
    /// Without a window.
    Direct,
}

/// All that a spec says.
#[derive(Clone)]
pub struct Grammar {
    /// The enum's name and parameters.
    pub header: Header,
    /// The kinds of token, in the order of the enum.
    pub variants: Vec<Variant>,
    /// The rules of all modes, in the order of the spec.
    pub rules: Vec<Rule>,
    /// The errors that `error` rules name.
    pub errors: Vec<ErrorKind>,
    /// The named patterns.
    pub names: Vec<Named>,
    /// The `escapes` blocks. Each is a named pattern too.
    pub escapes: Vec<EscapeBlock>,
    /// The modes, `Main` first.
    pub modes: Vec<Mode>,
    /// The flags, in the order of their bits.
    pub flags: Vec<Flag>,
    /// The named sets of tokens.
    pub sets: Vec<TokenSet>,
    /// The token at the end of the input, in the modes that have none of their own.
    pub eof: Option<Eof>,
    /// The options of the whole lexer.
    pub options: Options,
    /// Whether an included file has rules for variants that the enum lacks. Those rules may be the only users of a pattern, flag or
    /// mode, so nothing is reported as unused.
    pub(crate) lacks_rules: bool,
    /// The files that the spec includes.
    pub(crate) included: Vec<std::path::PathBuf>,
    /// The files of the user's package that were read to tell what the spec means.
    pub(crate) consulted: Vec<std::path::PathBuf>,
    /// The warnings that reading the spec has given.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// The `eof` that holds in a mode.
    pub fn eof_in(&self, mode: ModeId) -> Option<&Eof> {
        self.modes[mode.index()].eof.as_ref().or(self.eof.as_ref())
    }

    /// The `eof` of the whole grammar and those of its modes.
    pub fn eofs(&self) -> impl Iterator<Item = &Eof> {
        self.eof.iter().chain(self.modes.iter().flat_map(|mode| &mode.eof))
    }

    /// Each set that a rule or an `eof` wants the last token to be in, or not to be in.
    pub(crate) fn sets_of_last_tokens(&self) -> impl Iterator<Item = &Vec<VariantId>> {
        let of_rules = self.rules.iter().flat_map(|rule| &rule.after);
        of_rules.chain(self.eofs().flat_map(|eof| &eof.after)).map(|(set, _)| set)
    }

    /// The files, besides the spec's own, after whose change a build has to run again.
    pub(crate) fn tracked_files(&self) -> impl Iterator<Item = &str> {
        self.included.iter().chain(&self.consulted).filter_map(|path| path.to_str())
    }
}

/// The token enum, but for its variants.
#[derive(Clone)]
pub struct Header {
    pub(crate) name: Ident,
    pub span: Span,
    pub(crate) visibility: TokenStream,
    /// Whether the spec is a `.lex` file, which declares its own variants.
    pub is_file: bool,
    /// The lifetime of the source, with its `'`, if the tokens may borrow from it.
    pub lifetime: Option<String>,
    pub(crate) parameters: Parameters,
    #[cfg(feature = "files")]
    pub(crate) attributes: Vec<syn::Attribute>,
    #[cfg(feature = "files")]
    pub(crate) uses: Vec<syn::ItemUse>,
}

#[derive(Clone, Default)]
pub(crate) struct Parameters {
    /// What stands between the `<` and `>` of a token's type.
    pub(crate) arguments: Vec<TokenStream>,
    /// Those that the lexer is generic over, besides the lifetime of the source.
    pub(crate) others: Vec<Parameter>,
    pub(crate) source_bounds: TokenStream,
}

#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    /// With its bounds.
    pub(crate) declaration: TokenStream,
}

/// A named field, which takes the text of the group of its name.
#[derive(Clone)]
pub struct Field {
    /// The name of the field and of its group.
    pub name: Ident,
    pub(crate) span: Span,
    /// Its type, without the `Option` around it if `is_optional`.
    pub kind: TokenStream,
    pub(crate) is_optional: bool,
}

#[derive(Clone)]
pub struct Variant {
    pub name: Ident,
    /// Where it is first named.
    pub span: Span,
    pub payload: Option<TokenStream>,
    pub(crate) fields: Vec<Field>,
    /// Whether it has a shape that only the user's own code can make.
    pub(crate) is_opaque: bool,
    pub is_trivia: bool,
    /// What messages call it.
    pub(crate) description: Option<String>,
    #[cfg(feature = "files")]
    pub(crate) attributes: Vec<syn::Attribute>,
}

/// A set that `tokens` names. Where it is used, its members stand in its place.
#[derive(Clone)]
pub struct TokenSet {
    pub name: String,
    pub span: Span,
    pub members: Vec<VariantId>,
}

/// A variant of the error type that `error` rules give.
#[derive(Clone, Debug)]
pub struct ErrorKind {
    pub name: Ident,
    /// What messages call it.
    pub(crate) description: Option<String>,
}

/// A pattern, the conditions under which it takes part, and what a match does.
#[derive(Clone, Debug)]
pub struct Rule {
    /// `None` for a skip, and for an `error` rule.
    pub variant: Option<VariantId>,
    /// For an `error` rule: the index of its error.
    pub error: Option<usize>,
    /// For an `error` rule: the token that it stands for.
    pub stands_for: Option<VariantId>,
    /// From the rule's name to the end of its pattern.
    pub span: Span,
    /// What the rule matches.
    pub pattern: Expr,
    /// Among matches of one length, the highest priority wins.
    pub priority: i32,
    /// Which letters of the pattern match in either case.
    pub fold: Fold,
    /// Patterns that must (`true`) or must not start the rest of the input.
    pub lookahead: Vec<(Expr, bool)>,
    /// Patterns that must or must not end the text before the token.
    pub lookbehind: Vec<(Expr, bool)>,
    /// Sets that the last token must or must not be in.
    pub after: Vec<(Vec<VariantId>, bool)>,
    /// What it asks of the flags.
    pub when: Option<Condition>,
    /// The flags by which each `when(...)` in its patterns is decided, unless that is left to the scanner.
    pub assumed: Option<u64>,
    /// The capture of the mode's opener that its text has to equal.
    pub same_as: Option<(String, Span)>,
    /// The rule's own group that `same_as` or `at_least` compares, unless that is its whole text.
    pub comparison: Option<Comparison>,
    /// The delimiter that the token goes on to.
    pub closer: Option<Closer>,
    /// The changes of mode, in order.
    pub switches: Vec<Switch>,
    /// How the payload is made, if options say so.
    pub value: Option<Value>,
    /// The user's code that makes the payload.
    pub callback: Option<TokenStream>,
    /// The callback, if it is a single word, or a call of one, that stands where an option might.
    pub bare_callback: Option<(String, Span)>,
    /// Whether the callback gives the whole token.
    pub chooses: bool,
    /// Whether the callback gives the one named field of the variant.
    pub gives_field: bool,
    /// The modes that it is written for. Others may inherit it.
    pub modes: Vec<ModeId>,
    /// What its option `class` says, if it has that.
    pub class: Option<Class>,
    /// Codes of the findings that are not reported for this rule.
    pub allowed: Vec<String>,
}

/// What only `#[derive(Logos)]` has.
#[derive(Clone, Debug)]
pub struct Logos {
    /// The path to the crate `lexgen-logos`.
    pub(crate) path: TokenStream,
    /// The type of the source, unless it is `str` or `[u8]`.
    pub(crate) source: Option<TokenStream>,
    /// Whether the source is taken to be bytes only because some pattern is a byte string, as it was before logos 0.16.
    pub(crate) has_implied_bytes: bool,
    /// By rule.
    pub(crate) ranks: Vec<Rank>,
    /// What logos 0.16 would refuse.
    pub(crate) warnings: Vec<Diagnostic>,
}

/// What decides a tie in logos.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rank {
    pub(crate) priority: usize,
    /// That in logos 0.13.
    pub(crate) older_priority: usize,
    /// Whether more of the pattern may come after one of its repetitions.
    pub(crate) repeats_inside: bool,
}

/// Which letters match in either case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Fold {
    /// Only the letter as written matches.
    #[default]
    None,
    /// The letters of ASCII match in either case.
    Ascii,
    /// All letters do, by Unicode's simple case folding.
    Unicode,
}

/// What carries a token on past its match.
#[derive(Clone, Debug)]
pub struct Closer {
    /// The texts that close it. Only `up_to` has several.
    pub ends: Vec<Vec<Piece>>,
    /// The text that opens a further level. It is empty unless the token nests.
    pub open: Vec<Piece>,
    /// The text that makes the search pass over the next character. It is empty if there is none.
    pub escape: Vec<u8>,
    /// Whether the token ends before the closing text, or else at the end of the input.
    pub stops_before: bool,
}

impl Closer {
    /// The escape, what nests, and each end: the order of the runtime's search.
    pub fn delimiters(&self) -> Vec<Vec<Piece>> {
        let escape = if self.escape.is_empty() { Vec::new() } else { vec![Piece::Text(self.escape.clone())] };
        [escape, self.open.clone()].into_iter().chain(self.ends.iter().cloned()).collect()
    }

    /// The name and place of each group that the delimiters hold.
    pub fn groups(&self) -> impl Iterator<Item = (&String, Span)> {
        self.open.iter().chain(self.ends.iter().flatten()).filter_map(Piece::group)
    }
}

/// A piece of a delimiter.
#[derive(Clone, Debug)]
pub enum Piece {
    /// This text.
    Text(Vec<u8>),
    /// The text of the group with this name.
    Group(String, Span),
    /// A group, with closing brackets in place of opening ones.
    Closing(String, Span),
}

impl Piece {
    /// The name and place of the piece's group, unless it is a fixed text.
    pub fn group(&self) -> Option<(&String, Span)> {
        if let Self::Group(name, span) | Self::Closing(name, span) = self { Some((name, *span)) } else { None }
    }
}

/// The group that a rule compares in place of its whole text.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub group: String,
    pub(crate) span: Span,
    /// Whether it only has to be at least as long as the opener's.
    pub is_by_length: bool,
}

/// The option `layout` or `blocks`. In the second, `begin` is the indent and `end` the dedent.
#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: Option<VariantId>,
    pub indent: VariantId,
    pub dedent: VariantId,
    pub open: Vec<VariantId>,
    pub close: Vec<VariantId>,
    pub tab: usize,
    /// Whether it is an error that the level of a line depends on `tab`.
    pub has_consistent_tabs: bool,
    pub blocks: Option<Blocks>,
}

impl Layout {
    /// The tokens that it can make.
    pub(crate) fn tokens(&self) -> impl Iterator<Item = VariantId> {
        [self.indent, self.dedent].into_iter().chain(self.newline).chain(self.blocks.as_ref().map(|blocks| blocks.next))
    }
}

#[derive(Clone, Debug)]
pub struct Blocks {
    pub next: VariantId,
    /// It may hold [`START`].
    pub after: Vec<VariantId>,
    pub end_before: Vec<VariantId>,
}

/// A change of mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    /// Enters a mode.
    Push(ModeId),
    /// Returns to the mode before.
    Pop,
    /// Returns to the mode before, if there is one.
    PopOrStay,
    /// Returns to the modes before, until this one is the current one or none is left.
    PopTo(ModeId),
    /// Replaces the current mode.
    Goto(ModeId),
    /// Lines a mode up, to be entered after a line break.
    Queue(ModeId),
}

impl Switch {
    /// The mode that is entered, unless this is a pop.
    pub fn target(self) -> Option<ModeId> {
        match self {
            Switch::Push(mode) | Switch::Goto(mode) | Switch::Queue(mode) => Some(mode),
            Switch::Pop | Switch::PopOrStay | Switch::PopTo(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Ident,
    pub span: Span,
    /// Its name at the head of its first block. `span` is where it is first named.
    pub definition: Option<Span>,
    /// The modes whose rules it inherits.
    pub parents: Vec<ModeId>,
    /// Whether it has `allow(unused_mode)`.
    pub(crate) may_be_unused: bool,
    pub otherwise: Option<(Switch, Span)>,
    pub eof: Option<Eof>,
}

/// A token that is yielded once at the end of the input.
#[derive(Clone, Debug)]
pub struct Eof {
    pub variant: VariantId,
    /// Sets that the last token must or must not be in.
    pub after: Vec<(Vec<VariantId>, bool)>,
}

impl Mode {
    fn new(name: Ident, span: Span) -> Self {
        Self { name, span, definition: None, parents: Vec::new(), may_be_unused: false, otherwise: None, eof: None }
    }
}

/// A pattern that `let` or `subpattern` defines.
#[derive(Clone, Debug)]
pub struct Named {
    /// The name by which other patterns use it.
    pub name: String,
    /// The place of the name.
    pub span: Span,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// What it stands for.
    pub pattern: Expr,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether the source is a `&str`.
    pub text: bool,
    pub(crate) backend: Backend,
    pub strategy: Strategy,
    pub(crate) safe: bool,
    pub(crate) stream: bool,
    pub(crate) extras: Option<TokenStream>,
    pub(crate) error: Option<TokenStream>,
    /// Makes the user's error where `Default` would.
    pub(crate) on_error: Option<TokenStream>,
    pub(crate) default_derives: bool,
    /// The path to the crate `lexgen-runtime`, unless the scanner carries its modules.
    pub(crate) runtime: Option<TokenStream>,
    pub layout: Option<Layout>,
    pub logos: Option<Logos>,
    /// These add names to the generated API, which a program may already use.
    pub(crate) kinds: bool,
    pub(crate) classes: bool,
    pub(crate) buffer: bool,
    pub recover: bool,
    pub(crate) peek: bool,
    pub(crate) rescan: bool,
    pub(crate) give_back: bool,
    /// Whether a byte order mark at the start of the input is passed over.
    pub skips_bom: bool,
    /// Whether `locate` counts only LF and CRLF.
    pub lines_end_with_lf: bool,
    /// Where the option `owned` stands, if it does.
    pub(crate) owned: Option<Span>,
    /// What the names of the generated types start with, unless that is the enum's name.
    pub(crate) prefix: Option<(String, Span)>,
    /// Whether some rule has `intern`, which brings the types of symbols.
    pub(crate) interns: bool,
    /// Whether some rule has a value that may be refused, which brings the error `Rejected`.
    pub(crate) may_lack_values: bool,
    pub limits: Limits,
}

/// A pattern as it was written.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// The outermost operator of an expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Exactly this text.
    Literal(Text),
    /// A regex.
    Regex(Text),
    /// One character, or one byte if the source is bytes.
    Any,
    /// The empty text if the condition holds, and else nothing.
    When(Condition),
    /// A named pattern or a parameter, and its arguments.
    Name(String, Vec<Expr>),
    /// The parts, one after the other.
    Seq(Vec<Expr>),
    /// Any one of the parts.
    Alt(Vec<Expr>),
    /// The texts that both match.
    And(Box<Expr>, Box<Expr>),
    /// The texts that the first matches and the second does not.
    Minus(Box<Expr>, Box<Expr>),
    /// The texts that the operand does not match.
    Not(Box<Expr>),
    /// The least and the most rounds, and whether it is lazy.
    Repeat(Box<Expr>, u32, Option<u32>, bool),
}

impl Expr {
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Seq(parts) | ExprKind::Alt(parts) | ExprKind::Name(_, parts) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            ExprKind::And(a, b) | ExprKind::Minus(a, b) => [a, b].iter().for_each(|part| part.walk(visit)),
            ExprKind::Not(body) | ExprKind::Repeat(body, ..) => body.walk(visit),
            _ => {}
        }
    }
}

/// The value of a string literal.
#[derive(Clone, Debug)]
pub struct Text {
    pub(crate) bytes: Vec<u8>,
    /// False for a byte string.
    pub(crate) unicode: bool,
    /// Where in the file the value stands as it is, if it does.
    pub(crate) offset: Option<usize>,
}

/// The mode in which scanning starts.
pub const MAIN: ModeId = ModeId(0);
/// Stands for the start of the input among the tokens that `after` names.
pub(crate) const START: VariantId = VariantId(u32::MAX);

/// The identifiers among some tokens.
pub(crate) fn words(tokens: TokenStream) -> Vec<String> {
    let of = |token: TokenTree| match token {
        TokenTree::Ident(ident) => vec![ident.to_string()],
        TokenTree::Group(group) => words(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(of).collect()
}

fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// Whether this is a `;` or a `{ ... }`, either of which ends a statement of a spec or an item of Rust.
fn ends_statement(token: &TokenTree) -> bool {
    is_punct(Some(token), ';') || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// An identifier without its `r#`.
pub fn plain(ident: &Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map_or(name.clone(), str::to_owned)
}

impl Header {
    /// The words of a file's `use` lines, unless one of them brings in names that it does not spell.
    pub(crate) fn imported_names(&self) -> Option<Vec<String>> {
        #[cfg(feature = "files")]
        let lines: TokenStream = self.uses.iter().map(quote::ToTokens::to_token_stream).collect();
        #[cfg(not(feature = "files"))]
        let lines = TokenStream::new();
        (self.is_file && !lines.to_string().contains('*')).then(|| words(lines))
    }
}

impl Variant {
    fn new(name: Ident, span: Span, payload: Option<TokenStream>) -> Self {
        Self {
            name,
            span,
            payload,
            fields: Vec::new(),
            is_opaque: false,
            is_trivia: false,
            description: None,
            #[cfg(feature = "files")]
            attributes: Vec::new(),
        }
    }

    pub(crate) fn has_data(&self) -> bool {
        self.payload.is_some() || !self.fields.is_empty() || self.is_opaque
    }
}
