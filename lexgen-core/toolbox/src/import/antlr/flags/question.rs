//! Reads a predicate that only asks fields of the lexer, in any of ANTLR's target languages.
//!
//! ```text
//! this.version >= 8 && !strict      version_at_least_8 & !strict
//! self.version < 8                  !version_at_least_8
//! ```

use crate::import::antlr::cursor::Cursor;
use crate::import::antlr::grammar::Problem;
use crate::import::names::identifier;
use lexgen_generator::interface::grammar::Condition;
use lexgen_generator::interface::text::Span;

/// How the target languages name the lexer before one of its fields.
const RECEIVERS: [&str; 6] = ["this.", "this->", "$this->", "self.", "l.", "p."];
/// The fields of ANTLR's own lexers, which change from token to token. They are in small letters and without underscores, and
/// those that start with `tokenstart` come on top.
const RUNTIME_FIELDS: [&str; 12] = [
    "channel",
    "charindex",
    "charpositioninline",
    "column",
    "currentmode",
    "hiteof",
    "line",
    "mode",
    "state",
    "text",
    "token",
    "type",
];
/// Each sign, the relation that its flag stands for, and whether the sign denies that. A sign comes before its prefixes.
const SIGNS: [(&str, Relation, bool); 8] = [
    ("===", Relation::Is, false),
    ("!==", Relation::Is, true),
    ("==", Relation::Is, false),
    ("!=", Relation::Is, true),
    (">=", Relation::AtLeast, false),
    ("<=", Relation::Above, true),
    (">", Relation::Above, false),
    ("<", Relation::AtLeast, true),
];
/// How deeply a predicate may nest.
const MOST_DEPTH: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Constant {
    Truth(bool),
    Number(f64),
    /// The last part of a name such as `Dialect.Old` or `OLD`.
    Named(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    Is,
    AtLeast,
    Above,
}

/// What one flag stands for: that a field is true, or how it compares with a constant.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Test {
    pub(super) field: String,
    comparison: Option<(Relation, Constant)>,
}

/// A predicate as a condition on flags.
#[derive(Clone, Debug)]
pub(in crate::import::antlr) struct Question {
    pub(in crate::import::antlr) condition: Condition,
    pub(super) tests: Vec<Test>,
    /// What is said if the predicate cannot be translated after all. It also tells one predicate from another.
    pub(in crate::import::antlr) doubt: Problem,
}

impl PartialEq for Question {
    fn eq(&self, other: &Self) -> bool {
        self.doubt == other.doubt
    }
}

impl Question {
    /// `None` if `code` does more than ask fields.
    pub(in crate::import::antlr) fn read(code: &str, doubt: &Problem) -> Option<Self> {
        let mut reader = Reader { cursor: Cursor::new(code), tests: Vec::new() };
        let condition = reader.any(MOST_DEPTH).filter(|_| reader.cursor.rest().is_empty())?;
        Some(Self { condition, tests: reader.tests, doubt: doubt.clone() })
    }
}

impl Constant {
    pub(super) fn read(cursor: &mut Cursor) -> Option<Self> {
        let sign = if cursor.eat("-") { "-" } else { "" };
        let mut parts: Vec<String> = vec![cursor.word("").ok()?.text];
        while cursor.eat(".") || cursor.eat("::") {
            parts.push(cursor.word("").ok()?.text);
        }
        let whole = format!("{sign}{}", parts.join("."));
        match whole.as_str() {
            "true" | "True" => Some(Self::Truth(true)),
            "false" | "False" => Some(Self::Truth(false)),
            // With a leading zero, a number may be octal.
            _ if parts[0].len() > 1 && parts[0].starts_with('0') => None,
            _ if parts[0].starts_with(|c: char| c.is_ascii_digit()) => whole.parse().ok().map(Self::Number),
            _ => {
                // Any other name may be that of a variable.
                let is_constant = parts.len() > 1 || !whole.contains(char::is_lowercase);
                let is_name = whole.is_ascii() && whole.starts_with(char::is_uppercase);
                parts.pop().filter(|last| is_name && is_constant && is_own_field(last)).map(Self::Named)
            }
        }
    }
}

impl std::fmt::Display for Constant {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Truth(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Named(name) => name.fmt(f),
        }
    }
}

impl Test {
    /// The name of its flag.
    pub(super) fn name(&self) -> String {
        let mut name = snake_case(self.field.trim_start_matches('_'));
        if let Some((relation, constant)) = &self.comparison {
            name += match relation {
                Relation::Is => "_is_",
                Relation::AtLeast => "_at_least_",
                Relation::Above => "_above_",
            };
            name += &snake_case(&constant.to_string()).replace('.', "_").replace('-', "minus_");
        }
        // `TokenFlags` has constants of these names.
        if ["empty", "default"].contains(&name.as_str()) { name + "_" } else { identifier(&name) }
    }

    /// Whether it holds if the field has this value, as far as that can be told.
    pub(super) fn holds(&self, value: &Constant) -> Option<bool> {
        match (value, &self.comparison) {
            (Constant::Truth(truth), None) => Some(*truth),
            (Constant::Number(number), None) => Some(*number != 0.0),
            (Constant::Number(number), Some((relation, Constant::Number(other)))) => Some(match relation {
                Relation::Is => number == other,
                Relation::AtLeast => number >= other,
                Relation::Above => number > other,
            }),
            (Constant::Named(name), Some((Relation::Is, Constant::Named(other)))) => Some(name == other),
            _ => None,
        }
    }
}

impl std::fmt::Display for Test {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Some((relation, constant)) = &self.comparison else { return self.field.fmt(f) };
        let sign = match relation {
            Relation::Is => "==",
            Relation::AtLeast => ">=",
            Relation::Above => ">",
        };
        write!(f, "{} {sign} {constant}", self.field)
    }
}

fn snake_case(name: &str) -> String {
    let (mut out, mut is_after_small) = (String::new(), false);
    for c in name.chars() {
        if is_after_small && c.is_ascii_uppercase() {
            out.push('_');
        }
        out.push(c.to_ascii_lowercase());
        is_after_small = c.is_ascii_lowercase() || c.is_ascii_digit();
    }
    out
}

/// Whether a word can name a field that the grammar's author has added.
fn is_own_field(word: &str) -> bool {
    let plain = word.replace('_', "").to_ascii_lowercase();
    word.is_ascii()
        && plain.starts_with(|c: char| c.is_ascii_alphabetic())
        && !plain.starts_with("tokenstart")
        && !RUNTIME_FIELDS.contains(&plain.as_str())
        && !["true", "false"].contains(&plain.as_str())
}

fn negated(condition: Condition) -> Condition {
    if let Condition::Not(inner) = condition { *inner } else { Condition::Not(Box::new(condition)) }
}

/// In each method, `room` is how many more levels may be opened.
struct Reader<'a> {
    cursor: Cursor<'a>,
    tests: Vec<Test>,
}

impl Reader<'_> {
    fn any(&mut self, room: usize) -> Option<Condition> {
        let mut parts = vec![self.all(room)?];
        while self.cursor.eat("||") || self.cursor.eat_word("or") {
            parts.push(self.all(room)?);
        }
        if parts.len() == 1 { parts.pop() } else { Some(Condition::Any(parts)) }
    }

    fn all(&mut self, room: usize) -> Option<Condition> {
        let mut parts = vec![self.operand(room, true)?];
        while self.cursor.eat("&&") || self.cursor.eat_word("and") {
            parts.push(self.operand(room, true)?);
        }
        if parts.len() == 1 { parts.pop() } else { Some(Condition::All(parts)) }
    }

    /// `may_compare` is false after a `!`, which binds more tightly than a comparison. Python's `not` binds less tightly.
    fn operand(&mut self, room: usize, may_compare: bool) -> Option<Condition> {
        let room = room.checked_sub(1)?;
        if self.cursor.eat("!") {
            self.operand(room, false).map(negated)
        } else if self.cursor.eat_word("not") {
            self.operand(room, true).map(negated)
        } else if self.cursor.eat("(") {
            self.any(room).filter(|_| self.cursor.eat(")"))
        } else {
            self.test(may_compare)
        }
    }

    fn test(&mut self, may_compare: bool) -> Option<Condition> {
        _ = RECEIVERS.iter().any(|receiver| self.cursor.eat(receiver));
        let field = self.cursor.word("").ok().map(|word| word.text).filter(|word| is_own_field(word))?;
        let (comparison, is_denied) = match SIGNS.into_iter().find(|(sign, ..)| may_compare && self.cursor.eat(sign)) {
            None => (None, false),
            Some((_, relation, is_denied)) => match Constant::read(&mut self.cursor)? {
                Constant::Truth(truth) if relation == Relation::Is => (None, is_denied == truth),
                constant => (Some((relation, constant)), is_denied),
            },
        };
        let test = Test { field, comparison };
        let flag = Condition::Flag(test.name(), Span::default());
        self.tests.push(test);
        Some(if is_denied { negated(flag) } else { flag })
    }
}
