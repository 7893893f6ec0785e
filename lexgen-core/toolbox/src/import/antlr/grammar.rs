//! What the lexer of an ANTLR grammar consists of.

use super::expr::Expr;
use super::flags::Flag;
use super::predicates::Cases;
use lexgen_generator::interface::grammar::Condition;
use lexgen_generator::interface::text::Span;

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

/// A name or a literal, and where it stands.
#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) span: Span,
}

/// What becomes of a rule's match.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Yield {
    Token(String),
    Skip,
    /// The text is the start of the next token.
    More,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Switch {
    Goto(String),
    Push(String),
    Pop,
}

impl Switch {
    pub(super) fn target(&self) -> Option<&str> {
        match self {
            Self::Goto(mode) | Self::Push(mode) => Some(mode),
            Self::Pop => None,
        }
    }
}

/// Something that needs a person.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Problem {
    pub(super) message: String,
    pub(super) span: Span,
    /// The text of the original that the spec quotes.
    pub(super) code: String,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) name: String,
    /// For a rule of an imported grammar, this and its other spans are that of the name after `import`.
    pub(super) span: Span,
    pub(super) source: String,
    pub(super) comments: Vec<String>,
    /// A comment on the line on which the rule ends.
    pub(super) remark: Option<String>,
    pub(super) is_fragment: bool,
    pub(super) mode: String,
    pub(super) body: Expr,
    /// What the rule really matches, if predicates that `body` lacks look at the next character.
    pub(super) cases: Option<Cases>,
    /// What the flags must be for the rule to take part.
    pub(super) when: Option<Condition>,
    /// Whether it has a `when`, or reaches one in a pattern.
    pub(super) depends_on_flags: bool,
    pub(super) yields: Yield,
    /// Whether its token is on a channel other than the default.
    pub(super) is_hidden: bool,
    pub(super) switches: Vec<Switch>,
    /// The literal of a parser rule that stands for this token, as it is spelt.
    pub(super) alias: Option<String>,
    /// What is uncertain about the texts that it matches, and so about every rule that uses it.
    pub(super) doubts: Vec<Problem>,
    /// What is uncertain about its effect. ANTLR ignores that where another rule uses this one.
    pub(super) problems: Vec<Problem>,
}

impl Rule {
    pub(super) fn new(name: String, span: Span, mode: &str, body: Expr) -> Self {
        Self {
            yields: Yield::Token(name.clone()),
            name,
            span,
            source: String::new(),
            comments: Vec::new(),
            remark: None,
            is_fragment: false,
            mode: mode.to_owned(),
            body,
            cases: None,
            when: None,
            depends_on_flags: false,
            is_hidden: false,
            switches: Vec::new(),
            alias: None,
            doubts: Vec::new(),
            problems: Vec::new(),
        }
    }

    /// A problem with the rule as a whole.
    pub(super) fn problem(&self, message: &str) -> Problem {
        Problem { message: message.to_owned(), span: self.span, code: self.source.clone() }
    }
}

/// All that the lexer takes from a parser rule.
#[derive(Clone, Debug)]
pub(super) struct ParserRule {
    pub(super) name: String,
    /// Each as it is spelt, and its text.
    pub(super) literals: Vec<(Word, String)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Grammar {
    pub(super) comments: Vec<String>,
    pub(super) is_caseless: bool,
    pub(super) imports: Vec<Word>,
    pub(super) rules: Vec<Rule>,
    pub(super) parser_rules: Vec<ParserRule>,
    /// The code that the lexer gets from `@members` and its kin.
    pub(super) members: Vec<String>,
    pub(super) flags: Vec<Flag>,
    /// Code that can change any token.
    pub(super) problems: Vec<Problem>,
}
