//! Grammars as the tests see them.

use crate::flags::Condition;
use crate::values::Value;

/// One character of every kind that the classes and the literals tell apart. `K` is the Kelvin sign.
pub const ALPHABET: &str = "abkqABKQ017_ \t\r\n*/.-=\"\\~éÉß÷\u{212A}変€𝒜😀";

pub type Class = (&'static str, fn(char) -> bool);

/// The last is not for bytes.
pub const CLASSES: [Class; 11] = [
    ("[ab]", |c| "ab".contains(c)),
    ("[^a]", |c| c != 'a'),
    ("[a-z]", |c| c.is_ascii_lowercase()),
    ("[A-Za-z_]", |c| c.is_ascii_alphabetic() || c == '_'),
    ("[0-9]", |c| c.is_ascii_digit()),
    ("[[:alnum:]]", |c| c.is_ascii_alphanumeric()),
    (r"[ \r\n]", |c| " \r\n".contains(c)),
    (r"[^\n]", |c| c != '\n'),
    (r#"[^"\\]"#, |c| c != '"' && c != '\\'),
    (r"[^\x00-\x7F]", |c| !c.is_ascii()),
    (r"\p{L}", char::is_alphabetic),
];

#[derive(Clone, Debug, Default)]
pub enum Re {
    Text(String),
    Class(usize),
    #[default]
    Any,
    Seq(Vec<Re>),
    Alt(Vec<Re>),
    Repeat(Box<Re>, usize, Option<usize>),
    And(Box<Re>, Box<Re>),
    Not(Box<Re>),
    /// The empty text, if the flags are so.
    When(Condition),
}

#[derive(Clone, Copy, Debug)]
pub enum Switch {
    Push(usize),
    Goto(usize),
    Queue(usize),
    Pop,
    PopOrStay,
    PopTo(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// `None` for a skip, and for an `error` rule.
    pub kind: Option<usize>,
    pub is_error: bool,
    pub pattern: Re,
    /// Only on a literal.
    pub fold: bool,
    pub priority: i32,
    pub start: Option<&'static str>,
    pub end: Option<&'static str>,
    pub ahead: Vec<(Re, bool)>,
    pub behind: Vec<(Re, bool)>,
    /// Names of which the last token must, or must not, be one.
    pub after: Vec<(Vec<String>, bool)>,
    /// At its start and at its end: `\b` for `true`, `\B` for `false`.
    pub boundaries: [Option<bool>; 2],
    /// It compares its own tag with the opener's, or its whole text if it has none.
    pub same_as: bool,
    /// Its own tag need only be as long.
    pub at_least: bool,
    pub tag: Option<Tag>,
    pub closer: Option<Closer>,
    pub escape: Option<&'static str>,
    pub switches: Vec<Switch>,
    pub modes: Vec<usize>,
    pub payload: Option<Payload>,
    pub callback: Option<Callback>,
    pub when: Option<Condition>,
}

impl Rule {
    pub fn value(&self) -> Option<Value> {
        if let Some(Payload::Value(value)) = self.payload { Some(value) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Payload {
    /// The token's text, borrowed from the source.
    Text,
    /// Its length in bytes, from a callback.
    Length,
    /// What the rule's options make.
    Value(Value),
}

/// What a callback does besides noting that it has run. Lengths are in bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callback {
    /// Nothing more.
    Count,
    /// Discards a token of odd length.
    Discard,
    /// Refuses a token whose length is a multiple of three.
    Reject,
    /// Makes a token of odd length one of this kind.
    Choose(usize),
    /// Takes the next character too, if there is one.
    Bump,
    /// Gives its last character back, if it has several.
    GiveBack,
    PushMode,
    /// Turns the first flag on if it is off, and else off.
    Toggle,
    /// Peeks, and takes no notice of what it sees.
    Peek,
    /// Puts a lexer for `REPLACEMENT` in the place of this one, if the extras allow that.
    Replace,
}

pub const REPLACEMENT: &str = "é€ ab\n 0a";

/// A pattern that is a group of up to three characters between two texts.
#[derive(Clone, Debug)]
pub struct Tag {
    pub before: String,
    pub class: &'static str,
    pub least: usize,
    pub after: String,
    pub is_field: bool,
}

impl Tag {
    /// Its text in a match of its rule.
    pub fn within<'a>(&self, matched: &'a [char]) -> &'a [char] {
        &matched[self.before.chars().count()..matched.len() - self.after.chars().count()]
    }
}

#[derive(Clone, Debug)]
pub enum Closer {
    /// This text, and then the rule's tag if it has one.
    Until(String),
    /// The opener is this text, and then the rule's tag if it has one.
    Nested(String, String),
    UpTo(Vec<String>),
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub parents: Vec<usize>,
    pub otherwise: Option<Switch>,
    pub eof: bool,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: Option<String>,
    pub open: String,
    pub close: String,
    pub tab: usize,
    pub has_consistent_tabs: bool,
    /// If there are these, `Indent` begins a block and `Dedent` ends it.
    pub blocks: Option<BlockRules>,
}

#[derive(Clone, Debug)]
pub struct BlockRules {
    pub after: Vec<String>,
    pub end_before: String,
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// If so, each character up to U+00FF stands for that byte.
    pub bytes: bool,
    /// The characters of its random literals.
    pub letters: &'static str,
    pub eof: bool,
    /// What every `eof` asks of the last token.
    pub eof_after: Vec<(Vec<String>, bool)>,
    /// Empty if no mode has anything but rules.
    pub modes: Vec<Mode>,
    pub trivia: Vec<String>,
    pub layout: Option<Layout>,
    /// Whether the error type has a callback. It discards the errors of even length, and `~`.
    pub has_error_callback: bool,
    pub recovers: bool,
    /// Whether callbacks have to allow for a stream.
    pub is_streamed: bool,
    /// Whether each flag is on in a new lexer.
    pub flags: Vec<bool>,
}

impl Re {
    pub fn nullable(&self) -> bool {
        match self {
            Re::Text(_) | Re::Class(_) | Re::Any => false,
            Re::When(_) => true,
            Re::Seq(parts) => parts.iter().all(Re::nullable),
            Re::Alt(parts) => parts.iter().any(Re::nullable),
            Re::Repeat(body, min, _) => *min == 0 || body.nullable(),
            Re::And(a, b) => a.nullable() && b.nullable(),
            Re::Not(body) => !body.nullable(),
        }
    }
}

impl Grammar {
    pub fn alphabet(&self) -> Vec<char> {
        ALPHABET.chars().filter(|&c| !self.bytes || c <= '\u{FF}').collect()
    }

    pub fn encode(&self, text: &str) -> Vec<u8> {
        if self.bytes { text.chars().map(|c| c as u8).collect() } else { text.into() }
    }

    pub fn mode_count(&self) -> usize {
        let named = self.rules.iter().flat_map(|rule| &rule.modes).max().map_or(1, |last| last + 1);
        named.max(self.modes.len())
    }

    /// Whether its lexer has the methods for modes.
    pub fn has_modes(&self) -> bool {
        self.mode_count() > 1
            || self.modes.iter().any(|mode| mode.otherwise.is_some())
            || self.rules.iter().any(|rule| !rule.switches.is_empty())
    }

    pub fn blocks(&self) -> Option<&BlockRules> {
        self.layout.as_ref()?.blocks.as_ref()
    }

    /// Whether some token borrows from the source.
    pub fn borrows(&self) -> bool {
        let has_field = |rule: &Rule| rule.tag.as_ref().is_some_and(|tag| tag.is_field);
        self.rules.iter().any(|rule| {
            rule.payload == Some(Payload::Text) || has_field(rule) || rule.value().is_some_and(Value::borrows)
        })
    }

    /// In a derive, the skips come first, and the rules of one variant stand together.
    pub fn order_as_a_derive_does(&mut self) {
        let kinds: Vec<Option<usize>> = self.rules.iter().map(|rule| rule.kind).collect();
        self.rules.sort_by_key(|rule| rule.kind.and_then(|_| kinds.iter().position(|kind| *kind == rule.kind)));
    }
}
