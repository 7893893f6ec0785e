//! Grammars as the tests see them, and their spelling as specs.

/// One character of every kind that the classes and the literals tell apart. `K` is the Kelvin sign.
pub const ALPHABET: &str = "abkqABKQ017_ \r\n*/.-=\"\\~éÉß÷\u{212A}変€𝒜😀";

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
}

#[derive(Clone, Copy, Debug)]
pub enum Switch {
    Push(usize),
    Goto(usize),
    Pop,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// `None` for a skip.
    pub kind: Option<usize>,
    pub pattern: Re,
    /// Only on a literal.
    pub fold: bool,
    pub priority: i32,
    pub start: Option<&'static str>,
    pub end: Option<&'static str>,
    pub ahead: Vec<(Re, bool)>,
    pub switch: Option<Switch>,
    pub modes: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// If so, each character up to U+00FF stands for that byte.
    pub bytes: bool,
    /// The characters of its random literals.
    pub letters: &'static str,
    pub eof: bool,
}

impl Re {
    pub fn nullable(&self) -> bool {
        match self {
            Re::Text(_) | Re::Class(_) | Re::Any => false,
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

    fn spell(&self, pattern: &Re) -> String {
        let list = |parts: &[Re], between: &str| {
            format!("({})", parts.iter().map(|part| self.spell(part)).collect::<Vec<_>>().join(between))
        };
        match pattern {
            Re::Text(text) if self.bytes => format!("b\"{}\"", self.encode(text).escape_ascii()),
            Re::Text(text) => format!("{text:?}"),
            Re::Class(index) => format!("{}r#\"{}\"#", if self.bytes { "b" } else { "" }, CLASSES[*index].0),
            Re::Any => "any".to_owned(),
            Re::Seq(parts) => list(parts, " "),
            Re::Alt(parts) => list(parts, " | "),
            Re::Repeat(body, min, max) => {
                format!("({}{{{min},{}}})", self.spell(body), max.map_or(String::new(), |max| max.to_string()))
            }
            Re::And(a, b) => match &**b {
                Re::Not(b) => format!("({} - {})", self.spell(a), self.spell(b)),
                _ => format!("({} & {})", self.spell(a), self.spell(b)),
            },
            Re::Not(body) => format!("(!{})", self.spell(body)),
        }
    }

    /// One rule on each line, from the first line on.
    pub fn spec(&self) -> String {
        let mode = |mode: &usize| if *mode == 0 { "Main".to_owned() } else { format!("M{mode}") };
        let mut out = String::new();
        for rule in &self.rules {
            let anchor = |anchor: Option<&str>| anchor.map_or(String::new(), |anchor| format!(" r\"{anchor}\""));
            out += &rule.kind.map_or("skip".to_owned(), |kind| format!("T{kind} ="));
            out += &format!("{} {}{}", anchor(rule.start), self.spell(&rule.pattern), anchor(rule.end));
            out += &format!(
                ", priority = {}, mode({})",
                rule.priority,
                rule.modes.iter().map(mode).collect::<Vec<_>>().join(", ")
            );
            out += if rule.fold { ", ignore(case)" } else { "" };
            for (ahead, wanted) in &rule.ahead {
                out += &format!(", {}followed_by({})", if *wanted { "" } else { "not_" }, self.spell(ahead));
            }
            out += &match &rule.switch {
                Some(Switch::Push(target)) => format!(", push({});\n", mode(target)),
                Some(Switch::Goto(target)) => format!(", goto({});\n", mode(target)),
                Some(Switch::Pop) => ", pop;\n".to_owned(),
                None => ";\n".to_owned(),
            };
        }
        out + if self.eof { "eof End;\n" } else { "" } + if self.bytes { "option utf8 = false;\n" } else { "" }
    }
}
