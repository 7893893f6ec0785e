//! Just enough JSON to write a grammar.

use std::fmt::Write;

#[derive(Clone)]
pub(super) enum Json {
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl From<String> for Json {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Vec<Json>> for Json {
    fn from(items: Vec<Json>) -> Self {
        Self::List(items)
    }
}

impl Json {
    pub(super) const EMPTY: Self = Self::Object(Vec::new());

    /// This object with one more field, unless its value is an empty list or object.
    pub(super) fn with(mut self, name: impl ToString, value: impl Into<Json>) -> Self {
        let value = value.into();
        if let (Self::Object(fields), false) = (&mut self, value.is_empty()) {
            fields.push((name.to_string(), value));
        }
        self
    }

    fn is_empty(&self) -> bool {
        matches!(self, Self::List(items) if items.is_empty())
            || matches!(self, Self::Object(fields) if fields.is_empty())
    }

    /// Whether it is a text, or holds only one thing that is. That goes on one line.
    fn is_short(&self) -> bool {
        match self {
            Self::Text(_) => true,
            Self::List(items) => items.len() <= 1 && items.iter().all(Self::is_short),
            Self::Object(fields) => fields.len() <= 1 && fields.iter().all(|(_, value)| value.is_short()),
        }
    }

    pub(super) fn write(&self, out: &mut String, depth: usize) {
        let (brackets, members): (&str, Vec<(Option<&String>, &Json)>) = match self {
            Self::Text(text) => return write_text(out, text),
            Self::List(items) => ("[]", items.iter().map(|item| (None, item)).collect()),
            Self::Object(fields) => ("{}", fields.iter().map(|(name, value)| (Some(name), value)).collect()),
        };
        let new_line = |depth: usize| if self.is_short() { String::new() } else { format!("\n{}", "  ".repeat(depth)) };
        *out += &brackets[..1];
        for (index, (name, value)) in members.into_iter().enumerate() {
            _ = write!(out, "{}{}", if index == 0 { "" } else { "," }, new_line(depth + 1));
            if let Some(name) = name {
                write_text(out, name);
                *out += ": ";
            }
            value.write(out, depth + 1);
        }
        _ = write!(out, "{}{}", new_line(depth), &brackets[1..]);
    }
}

fn write_text(out: &mut String, text: &str) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => _ = write!(out, "\\{character}"),
            '\0'..='\x1F' => _ = write!(out, "\\u{:04X}", u32::from(character)),
            _ => out.push(character),
        }
    }
    out.push('"');
}
