//! Values in the grammars of the tests: how they are drawn, how they are spelled, and what the manual says that they are.

use crate::calls::PREFIX;
use crate::model::{Callback, Grammar, Payload, Re, Rule};
use crate::random::{Rng, class, text};
use std::ops::Range;

/// The one block of escapes that these grammars have. [`escape_at`] says the same in plain code.
pub(crate) const ESCAPES: &str = r##"escapes e {
    "\\a" => "\n";
    "\\ab" => "";
    r#"\\(?<c>["\\])"# => c;
    r"\\(?<code>[017ab]{1,6})_" => char(code, 16);
    "~~" => "~";
    r"=(?<c>é+)" => c;
}"##;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Value {
    from: Part,
    decodes: bool,
    last: Last,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    Whole,
    Tag,
    Inside,
    /// What lies between the first quote and the last. The rule's pattern is written as this regex, which has the group.
    Quoted(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Last {
    Text,
    /// The flag is for `ascii_case`.
    Intern(bool),
    /// A radix, and the name of the payload's type.
    Radix(u32, &'static str),
    /// Gives the length in bytes, unless that is a multiple of three.
    Map,
    Constant(usize),
}

/// Which values a test can follow.
#[derive(Clone, Copy, PartialEq)]
pub enum Among {
    /// All that the commands can make too, so no `map`.
    WithoutRust,
    /// All that do not depend on earlier calls, so no symbols.
    WithoutSymbols,
}

/// The places of a token's parts in the text, in characters.
pub(crate) struct Places {
    pub token: Range<usize>,
    pub tag: Range<usize>,
    pub inside: Range<usize>,
}

impl Value {
    pub(crate) fn borrows(self) -> bool {
        self.last == Last::Text
    }

    pub(crate) fn decodes(self) -> bool {
        self.decodes
    }

    pub(crate) fn payload(self) -> &'static str {
        match self.last {
            Last::Text if self.decodes => "std::borrow::Cow<'s, str>",
            Last::Text => "&'s str",
            Last::Intern(_) => "TokenSymbol",
            Last::Radix(_, kind) => kind,
            Last::Map | Last::Constant(_) => "usize",
        }
    }

    /// The rule's pattern, if it needs a group that the model's patterns cannot have.
    pub(crate) fn pattern(self) -> Option<String> {
        if let Part::Quoted(regex) = self.from { Some(format!("r#\"{regex}\"#")) } else { None }
    }

    pub(crate) fn options(self) -> impl Iterator<Item = String> {
        let from = match self.from {
            Part::Whole => None,
            Part::Tag => Some("from = tag"),
            Part::Inside => Some("from = inside"),
            Part::Quoted(_) => Some("from = body"),
        };
        let last = match self.last {
            Last::Text => None,
            Last::Intern(folds) => Some(format!("intern = {}", if folds { "ascii_case" } else { "exact" })),
            Last::Radix(radix, _) => Some(format!("radix = {radix}")),
            Last::Map => Some("map = |text: &str| Some(text.len()).filter(|length| length % 3 != 0)".to_owned()),
            Last::Constant(constant) => Some(format!("value = {constant}")),
        };
        from.into_iter().chain(self.decodes.then_some("decode = e")).map(str::to_owned).chain(last)
    }

    /// The value as `Debug` writes it, or else the place that is at fault.
    pub(crate) fn make(self, all: &[char], places: Places, symbols: &mut Vec<String>) -> Result<String, Range<usize>> {
        let part = match self.from {
            Part::Whole => places.token,
            Part::Tag => places.tag,
            Part::Inside => places.inside,
            Part::Quoted(_) => {
                let quotes: Vec<usize> = places.token.filter(|&at| all[at] == '"').collect();
                quotes[0] + 1..quotes[quotes.len() - 1]
            }
        };
        let (mut text, mut at) = (String::new(), part.start);
        while at < part.end {
            let escape = escape_at(&all[at..part.end]).filter(|_| self.decodes);
            let (length, meaning) = escape.unwrap_or((1, Some(all[at].to_string())));
            text += &meaning.ok_or(at..at + length)?;
            at += length;
        }
        match self.last {
            Last::Text => Ok(format!("{text:?}")),
            Last::Intern(folds) => {
                let name = if folds { text.to_ascii_lowercase() } else { text };
                let index = symbols.iter().position(|known| *known == name).unwrap_or(symbols.len());
                symbols.extend((index == symbols.len()).then_some(name));
                Ok(format!("TokenSymbol({index})"))
            }
            Last::Radix(radix, kind) => number(&text, radix, kind).ok_or(part),
            Last::Map => Some(text.len()).filter(|length| length % 3 != 0).map(|it| it.to_string()).ok_or(part),
            Last::Constant(constant) => Ok(constant.to_string()),
        }
    }
}

/// The length of the longest escape at the start of a text, and what it stands for if it stands for anything.
fn escape_at(text: &[char]) -> Option<(usize, Option<String>)> {
    let run = |members: &str| text[1..].iter().take_while(|&&c| members.contains(c)).collect::<String>();
    let (digits, letters) = (run("017ab"), run("é"));
    Some(match text {
        ['\\', ..] if (1..=6).contains(&digits.len()) && text.get(1 + digits.len()) == Some(&'_') => {
            (digits.len() + 2, u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32).map(String::from))
        }
        ['\\', 'a', 'b', ..] => (3, Some(String::new())),
        ['\\', 'a', ..] => (2, Some("\n".to_owned())),
        ['\\', c @ ('"' | '\\'), ..] | ['~', c @ '~', ..] => (2, Some(c.to_string())),
        ['=', 'é', ..] => (1 + letters.chars().count(), Some(letters)),
        _ => return None,
    })
}

/// The standard library's reading of a number, as `Debug` writes it.
pub fn number(text: &str, radix: u32, kind: &str) -> Option<String> {
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let prefixes = [(16, "0x"), (16, "0X"), (8, "0o"), (8, "0O"), (2, "0b"), (2, "0B")];
    let digits = prefixes.iter().find_map(|&(own, prefix)| unsigned.strip_prefix(prefix).filter(|_| own == radix));
    let text = sign.to_owned() + &digits.unwrap_or(unsigned).replace(['_', '\''], "");
    macro_rules! by_kind {
        ($($integer:ident)*) => {
            match kind {
                $(stringify!($integer) => $integer::from_str_radix(&text, radix).ok().map(|it| it.to_string()),)*
                "f32" => text.parse::<f32>().ok().map(|it| format!("{it:?}")),
                _ => text.parse::<f64>().ok().map(|it| format!("{it:?}")),
            }
        };
    }
    by_kind!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize)
}

fn many(body: Re, least: usize) -> Re {
    Re::Repeat(Box::new(body), least, None)
}

fn optional(body: Re) -> Re {
    Re::Repeat(Box::new(body), 0, Some(1))
}

fn number_rule(rng: &mut Rng) -> (Re, Value) {
    let digits = Re::Seq(vec![class("[0-9]"), many(Re::Alt(vec![class("[0-9]"), class("[0-9]"), text("_")]), 0)]);
    let signed = Re::Seq(vec![optional(text("-")), digits.clone()]);
    let integer = rng.pick(&["u8", "i8", "u16", "i32", "u64", "i128"]);
    let (pattern, last) = match rng.below(4) {
        0 => (many(class("[0-9]"), 1), Last::Radix(10, integer)),
        1 => (signed, Last::Radix(10, integer)),
        2 => (Re::Seq(vec![signed, many(class("[ab]"), 0)]), Last::Radix(16, integer)),
        _ => (
            Re::Seq(vec![signed, optional(Re::Seq(vec![text("."), digits]))]),
            Last::Radix(10, rng.pick(&["f32", "f64"])),
        ),
    };
    (pattern, Value { from: Part::Whole, decodes: false, last })
}

/// The three have a group at fixed distances, one after a run, and one that takes an automaton.
fn string_rule(last: Last, rng: &mut Rng) -> (Re, Value) {
    let code = Re::Seq(vec![text("\\"), Re::Repeat(Box::new(class("[0-9]")), 5, Some(6)), text("_")]);
    let (plain, escaped) = (class(r#"[^"\\]"#), Re::Seq(vec![text("\\"), Re::Any]));
    // Some of these alternatives add no texts. They are there so that inputs have escapes.
    let pieces = vec![plain.clone(), plain.clone(), plain, escaped, text("\\ab"), text("~~"), text("=é"), code];
    let quoted = Re::Seq(vec![text("\""), many(Re::Alt(pieces), 0), text("\"")]);
    let (pattern, regex) = match rng.below(4) {
        0 => (Re::Seq(vec![many(class("[ab]"), 0), quoted]), r#"[ab]*"(?<body>([^"\\]|\\(?s:.))*)""#),
        1 => (Re::Seq(vec![quoted, many(text("é"), 0)]), r#""(?<body>([^"\\]|\\(?s:.))*)"é*"#),
        _ => (quoted, r#""(?<body>([^"\\]|\\(?s:.))*)""#),
    };
    (pattern, Value { from: Part::Quoted(regex), decodes: !rng.one_in(5), last })
}

/// Gives values to some of the rules that can have one, and adds a number and a string.
pub fn add(grammar: &mut Grammar, among: Among, rng: &mut Rng) {
    let (is_text, modes) = (!grammar.bytes, grammar.mode_count());
    let mut steps: Vec<Last> = Vec::from_iter(is_text.then_some(Last::Text));
    steps.extend(if among == Among::WithoutRust {
        vec![Last::Intern(false), Last::Intern(true)]
    } else {
        vec![Last::Map]
    });
    let newline = grammar.layout.as_ref().and_then(|layout| layout.newline.clone());
    let chosen = |rule: &Rule| if let Some(Callback::Choose(kind)) = rule.callback { Some(kind) } else { None };
    let named: Vec<usize> = grammar.rules.iter().flat_map(|rule| [rule.kind, chosen(rule)]).flatten().collect();
    for rule in &mut grammar.rules {
        let Some(kind) = rule.kind.filter(|kind| named.iter().filter(|&other| other == kind).count() == 1) else {
            continue;
        };
        // The driver of the calls splits some tokens, and knows them without payloads.
        let has_data = kind >= PREFIX || rule.payload.is_some() || rule.tag.as_ref().is_some_and(|tag| tag.is_field);
        if has_data || rule.callback.is_some() || Some(format!("T{kind}")) == newline || rng.one_in(2) {
            continue;
        }
        let mut parts = vec![Part::Whole];
        parts.extend(rule.tag.as_ref().map(|_| Part::Tag));
        parts.extend(rule.closer.as_ref().map(|_| Part::Inside));
        let from = rng.pick(&parts);
        let is_constant = from == Part::Whole && rng.one_in(if matches!(rule.pattern, Re::Text(_)) { 1 } else { 6 });
        let last = if is_constant { Last::Constant(kind) } else { rng.pick(&steps) };
        let value = Value { from, decodes: from == Part::Inside && is_text && rng.one_in(2), last };
        if value.options().next().is_some() {
            rule.payload = Some(Payload::Value(value));
        } else if among != Among::WithoutRust {
            // The commands show no payload that is just the token's text.
            rule.payload = Some(Payload::Text);
        }
    }
    let mut added = vec![number_rule(rng)];
    added.extend(is_text.then(|| string_rule(rng.pick(&[steps[0], steps[0], steps[1]]), rng)));
    for (index, (pattern, value)) in added.into_iter().enumerate() {
        let like = &grammar.rules[rng.below(grammar.rules.len())];
        let switches = if like.tag.is_none() && rng.one_in(2) { like.switches.clone() } else { Vec::new() };
        let (kind, payload, modes) = (Some(4000 + index), Some(Payload::Value(value)), (0..modes).collect());
        grammar.rules.push(Rule { kind, pattern, payload, priority: 1, switches, modes, ..Rule::default() });
    }
    // A condition has to see a token whose value could not be made.
    if rng.one_in(3) {
        let after = vec![(vec!["T4000".to_owned()], true)];
        let pattern = Re::Alt(vec![class(r"[ \r\n]"), class("[a-z]")]);
        grammar.rules.push(Rule { kind: Some(4002), pattern, after, priority: 2, modes: vec![0], ..Rule::default() });
    }
}
