//! Grammars as the tests see them, and their spelling as specs.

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
    pub behind: Vec<(Re, bool)>,
    /// Names of which the last token must, or must not, be one.
    pub after: Vec<(Vec<String>, bool)>,
    /// At its start and at its end: `\b` for `true`, `\B` for `false`.
    pub boundaries: [Option<bool>; 2],
    pub same_as: bool,
    pub tag: Option<Tag>,
    pub closer: Option<Closer>,
    pub switches: Vec<Switch>,
    pub modes: Vec<usize>,
}

/// A pattern that is a group of up to three characters between two texts.
#[derive(Clone, Debug)]
pub struct Tag {
    pub before: String,
    pub class: &'static str,
    pub least: usize,
    pub after: String,
    pub is_field: bool,
}

#[derive(Clone, Debug)]
pub enum Closer {
    /// This text, and then the rule's tag if it has one.
    Until(String),
    Nested(String, String),
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub parents: Vec<usize>,
    pub otherwise: Option<Switch>,
    pub eof: bool,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: String,
    pub open: String,
    pub close: String,
    pub tab: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// If so, each character up to U+00FF stands for that byte.
    pub bytes: bool,
    /// The characters of its random literals.
    pub letters: &'static str,
    pub eof: bool,
    /// Empty if no mode has anything but rules.
    pub modes: Vec<Mode>,
    pub trivia: Vec<String>,
    pub layout: Option<Layout>,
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

    fn spell_pattern(&self, rule: &Rule) -> String {
        let anchor = |anchor: Option<&str>| anchor.map_or(String::new(), |anchor| format!(" r\"{anchor}\""));
        let boundary = |side: usize| {
            anchor(rule.boundaries[side].map(|wanted| {
                [[r"\B", r"\b"], [r"(?-u:\B)", r"(?-u:\b)"]][usize::from(self.bytes)][usize::from(wanted)]
            }))
        };
        let body = match &rule.tag {
            Some(Tag { before, class, least, after, .. }) => {
                let [before, after] = [before, after].map(|text| self.spell(&Re::Text(text.clone())));
                format!("{before} r\"(?<tag>{class}{{{least},3}})\" {after}")
            }
            None => self.spell(&rule.pattern),
        };
        format!("{}{} {body}{}{}", anchor(rule.start), boundary(0), boundary(1), anchor(rule.end))
    }

    fn spell_options(&self, rule: &Rule) -> Vec<String> {
        let (not, text) =
            (|wanted: &bool| if *wanted { "" } else { "not_" }, |text: &String| self.spell(&Re::Text(text.clone())));
        let mut options = vec![format!("priority = {}", rule.priority), format!("mode({})", modes(&rule.modes))];
        options.extend(rule.fold.then(|| "ignore(case)".to_owned()));
        options.extend(
            rule.ahead.iter().map(|(ahead, wanted)| format!("{}followed_by({})", not(wanted), self.spell(ahead))),
        );
        options.extend(
            rule.behind.iter().map(|(behind, wanted)| format!("{}preceded_by({})", not(wanted), self.spell(behind))),
        );
        options.extend(rule.after.iter().map(|(names, wanted)| format!("{}after({})", not(wanted), names.join(", "))));
        options.extend(rule.same_as.then(|| "same_as(tag)".to_owned()));
        options.extend(rule.closer.iter().map(|closer| match closer {
            Closer::Until(close) => format!("until({}{})", text(close), if rule.tag.is_some() { " tag" } else { "" }),
            Closer::Nested(open, close) => format!("nested({}, {})", text(open), text(close)),
        }));
        options.extend(rule.switches.iter().map(switch));
        options
    }

    /// One rule on each line, from the first line on.
    pub fn spec(&self) -> String {
        let mut out = String::from(if self.bytes { "option utf8 = false; " } else { "" });
        for rule in &self.rules {
            let fields = if rule.tag.as_ref().is_some_and(|tag| tag.is_field) { " { tag: &'s str }" } else { "" };
            out += &rule.kind.map_or("skip".to_owned(), |kind| format!("T{kind}{fields} ="));
            out += &format!("{}, {};\n", self.spell_pattern(rule), self.spell_options(rule).join(", "));
        }
        for (index, Mode { parents, otherwise, eof }) in self.modes.iter().enumerate() {
            let parents = if parents.is_empty() { String::new() } else { format!(": {}", modes(parents)) };
            let otherwise = otherwise.map_or(String::new(), |it| format!("otherwise {};", switch(&it)));
            out += &format!(
                "mode {}{parents} {{ {otherwise} {} }}\n",
                modes(&[index]),
                if *eof { format!("eof End{index};") } else { String::new() }
            );
        }
        out.extend(self.trivia.iter().map(|name| format!("trivia {name};\n")));
        out.extend(self.layout.iter().map(|Layout { newline, open, close, tab }| {
            format!("option layout(newline = {newline}, indent = Indent, dedent = Dedent, open({open}), close({close}), tab = {tab});\n")
        }));
        out + if self.eof { "eof End;\n" } else { "" }
    }
}

fn modes(modes: &[usize]) -> String {
    modes
        .iter()
        .map(|&mode| if mode == 0 { "Main".to_owned() } else { format!("M{mode}") })
        .collect::<Vec<_>>()
        .join(", ")
}

fn switch(switch: &Switch) -> String {
    match *switch {
        Switch::Push(target) => format!("push({})", modes(&[target])),
        Switch::Goto(target) => format!("goto({})", modes(&[target])),
        Switch::Pop => "pop".to_owned(),
    }
}
