//! Fills in templates.
//!
//! `$Name` stands for a value. Lines between `//#if flag` and `//#end`, with an optional `//#else`,
//! are kept by that flag.

use crate::ids::Map;
use crate::spec::{Grammar, plain};

/// Names from `core`. Generated paths are absolute, so that the user's own `Result` does no harm.
const PATHS: [(&str, &str); 18] = [
    ("Option", "::core::option::Option"),
    ("Some", "::core::option::Option::Some"),
    ("None", "::core::option::Option::None"),
    ("Result", "::core::result::Result"),
    ("Ok", "::core::result::Result::Ok"),
    ("Err", "::core::result::Result::Err"),
    ("Range", "::core::ops::Range"),
    ("Deref", "::core::ops::Deref"),
    ("DerefMut", "::core::ops::DerefMut"),
    ("Drop", "::core::ops::Drop"),
    ("Iterator", "::core::iter::Iterator"),
    ("Extend", "::core::iter::Extend"),
    ("Default", "::core::default::Default"),
    ("Clone", "::core::clone::Clone"),
    ("fmt", "::core::fmt"),
    ("mem", "::core::mem"),
    ("Data", "::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash"),
    ("Copy", "::core::marker::Copy"),
];

/// Lints that judge how code was written by hand, or whether the user calls all of it.
const ALLOW: &str = "#[allow(dead_code, unused_qualifications, non_camel_case_types, private_interfaces, unreachable_pub, \
                     missing_debug_implementations)]";
pub(crate) const ALLOW_CLIPPY: &str = "allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)";

pub(super) struct Template {
    values: Map<&'static str, String>,
    flags: Map<&'static str, bool>,
}

impl Template {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let (header, options) = (&grammar.header, &grammar.options);
        let mut template =
            Self { values: PATHS.iter().map(|&(name, path)| (name, path.to_owned())).collect(), flags: Map::default() };
        let name = plain(&header.name);
        for part in ["Lexer", "Error", "Mode", "State", "Position", "Spanned", "TooLong", "Chunks", "Batch", "Reader"] {
            template.set(part, format!("{name}{part}"));
        }
        let lifetime = header.lifetime.as_deref().unwrap_or("'s");
        let with_lifetime = header.lifetime.as_ref().map_or(String::new(), |lifetime| format!("<{lifetime}>"));
        template.set("allow", format!("{ALLOW}\n#[{ALLOW_CLIPPY}]"));
        template.set("vis", header.visibility.to_string());
        template.set("s", lifetime);
        template.set("generics", &with_lifetime);
        template.set("lexer_generics", if header.lifetime.is_some() { "" } else { "<'s>" });
        template.set("Name", header.name.to_string());
        template.set("Token", format!("{}{with_lifetime}", header.name));
        template.set("engine", format!("__lexgen_{name}"));
        template.set("Source", if options.text { "str" } else { "[u8]" });
        template.set("TEXT", options.text.to_string());
        template.set("ExtrasAlias", format!("__{name}Extras"));
        template.set("ErrorAlias", format!("__{name}Error"));
        template
            .set("Extras", options.extras.as_ref().map_or("()".to_owned(), |_| format!("__{name}Extras<{lifetime}>")));
        template.set(
            "Failure",
            options.error.as_ref().map_or(format!("{name}Error"), |_| format!("__{name}Error<{lifetime}>")),
        );
        template.set("MODE_DEPTH", options.limits.mode_depth.to_string());
        template.flag("text", options.text);
        template.flag("stream", options.stream);
        template.flag("extras", options.extras.is_some());
        template.flag("own_error", options.error.is_some());
        template.flag("on_error", options.on_error.is_some());
        template.flag("borrows", header.lifetime.is_some());
        template.flag("modes", grammar.has_modes());
        template.flag("eof", grammar.eof.is_some());
        template.flag("callbacks", grammar.rules.iter().any(|rule| rule.callback.is_some()));
        template
    }

    pub(super) fn set(&mut self, name: &'static str, value: impl Into<String>) {
        self.values.insert(name, value.into());
    }

    pub(super) fn get(&self, name: &str) -> &str {
        &self.values[name]
    }

    pub(super) fn flag(&mut self, name: &'static str, on: bool) {
        self.flags.insert(name, on);
    }

    pub(super) fn is(&self, flag: &str) -> bool {
        self.flags[flag]
    }

    pub(super) fn fill(&self, text: &str) -> String {
        let mut out = String::with_capacity(text.len() * 2);
        let mut conditions: Vec<bool> = Vec::new();
        for line in text.lines().map(str::trim_start) {
            match line.strip_prefix("//#") {
                Some("end") => _ = conditions.pop(),
                Some("else") => conditions.last_mut().into_iter().for_each(|on| *on = !*on),
                Some(_) if conditions.contains(&false) => conditions.push(false),
                Some(test) => conditions
                    .push(test.strip_prefix("if !").map_or_else(|| self.is(&test[3..]), |flag| !self.is(flag))),
                None if conditions.contains(&false) => {}
                None => {
                    let mut pieces = line.split('$');
                    out += pieces.next().unwrap_or_default();
                    for piece in pieces {
                        let length =
                            piece.bytes().take_while(|&byte| byte == b'_' || byte.is_ascii_alphabetic()).count();
                        out += self.get(&piece[..length]);
                        out += &piece[length..];
                    }
                    out.push('\n');
                }
            }
        }
        out
    }
}
