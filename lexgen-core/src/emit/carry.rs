//! Copies the files of `runtime` into a scanner: with the features that it has, and for its own types.

use super::Emitter;
use super::text::depth_change;
use crate::spec::{lifetimes, words};

macro_rules! files {
    ($($name:literal: $($feature:literal)|*,)*) => {
        [$((include_str!(concat!("../runtime/", $name, ".rs")), &[$($feature),*] as &[&str]),)*]
    };
}

/// Each file, and the features any of which needs it. With none, all scanners do.
const ENGINE: [(&str, &[&str]); 27] = files! {
    "error": "api", "state": "api", "kinds": "kinds", "index": "rescan", "scanner":, "direct": "direct", "window": "window",
    "pause": "pauses", "lookup": "window", "representatives": "representatives", "runs": "runs", "chars": "chars", "padded": "simd",
    "table": "tables", "memo": "tables", "reach": "rescan", "context": "context", "modes": "modes", "layout": "layout",
    "same_as": "same_as", "groups": "groups", "delimiters": "delimiters", "outcome": "callbacks",
    "conversions": "conversions", "lines": "api", "logos": "logos", "stack": "modes" | "layout",
};
const STREAMS: [(&str, &[&str]); 2] = files! { "partial": "stream", "feed": "stream", };
const API: [(&str, &[&str]); 7] = files! {
    "api/lexer":, "api/bulk":, "api/actions": "active" | "callbacks", "api/modes": "modes", "api/peek": "peek",
    "api/rescan": "rescan", "api/stream": "stream",
};

const SSE2: &str = r#"all(target_arch = "x86_64", target_feature = "sse2")"#;
const NEON: &str = r#"all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")"#;

/// All that `runtime` takes from the prelude and from `core`. The user's crate may have neither in scope.
/// A glob of the prelude would make its macros ambiguous.
const PRELUDE: &str = "
pub(crate) use ::core::convert::{AsRef, From, Into};
pub(crate) use ::core::iter::{DoubleEndedIterator, Extend, IntoIterator, Iterator};
pub(crate) use ::core::ops::{Deref, DerefMut, Drop, Fn, FnMut, FnOnce, Range};
pub(crate) use ::core::option::Option::{self, None, Some};
pub(crate) use ::core::result::Result::{self, Err, Ok};
pub(crate) use ::core::{clone::Clone, cmp::Ord, default::Default, fmt, marker::Copy, mem};
";

impl Emitter<'_> {
    /// The files that know nothing of the user's types.
    pub(super) fn runtime(&self) -> String {
        let mut out = format!("{PRELUDE}{}", self.with("alloc", "pub(crate) extern crate alloc;\n"));
        out += &self.carry_all(&ENGINE, false);
        out += &self.carry_all(&STREAMS, false);
        let portable = include_str!("../runtime/simd_portable.rs");
        let module = |condition: &str, name: &str, file: &str| {
            let code = self.carry(file, false);
            let code = if code.starts_with("\nuse ") { &code[1..] } else { &code };
            let body: String = code.lines().map(|line| super::text::indented(line, 1)).collect();
            format!("\n#[cfg({condition})]\nmod {name} {{\n    use super::*;\n{body}}}\n")
        };
        if self.has("simd") && self.plan.vectors {
            out += "\npub(crate) use self::simd::*;\n";
            out += &module(SSE2, "simd", include_str!("../runtime/simd_sse2.rs"));
            out += &module(NEON, "simd", include_str!("../runtime/simd_neon.rs"));
            out += &module(&format!("not(any(\n    {SSE2},\n    {NEON}\n))"), "simd", portable);
        } else if self.has("simd") {
            out += &self.carry(portable, false);
        }
        if self.has("avx2") {
            out += &module(SSE2, "avx2", include_str!("../runtime/simd_avx2.rs"));
        }
        out
    }

    pub(super) fn api(&self) -> String {
        self.carry_all(&API, true)
    }

    fn carry_all(&self, files: &[(&str, &[&str])], is_api: bool) -> String {
        let is_needed = |features: &[&str]| features.is_empty() || features.iter().any(|feature| self.has(feature));
        files.iter().filter(|file| is_needed(file.1)).map(|file| self.carry(file.0, is_api)).collect()
    }

    /// Leaves out the items that `cfg` rules out, the tests, and the comments that are not for a scanner's user.
    fn carry(&self, file: &str, is_api: bool) -> String {
        let (mut out, mut comments) = (String::from("\n"), String::new());
        // The depth of brackets within an item that is being left out.
        let mut dropping: Option<isize> = None;
        let mut lines = file.lines().take_while(|&line| line != "#[cfg(test)]");
        while let Some(line) = lines.next() {
            let mut code = line.trim_start();
            let margin = &line[..line.len() - code.len()];
            if code.starts_with("//!") || code.starts_with("use super::") {
                continue;
            }
            let attribute = conditional_attribute(code);
            if let Some((feature, attribute)) = &attribute {
                if !self.has(feature) {
                    continue;
                }
                code = attribute;
            }
            // Under `#[no_implicit_prelude]`, which a derive cannot see, these attributes are an error.
            if code.starts_with("#[diagnostic::") && !self.is_file {
                while !code.ends_with(']') {
                    code = lines.next().unwrap_or("]");
                }
                continue;
            }
            if let Some((feature, is_wanted, rest)) = condition(code).filter(|_| dropping.is_none()) {
                if self.has(feature) != is_wanted {
                    dropping = Some(0);
                    comments.clear();
                }
                if rest.is_empty() {
                    continue;
                }
                code = rest;
            }
            if code.starts_with("//") {
                if dropping.is_none() {
                    comments.extend([margin, code, "\n"]);
                }
            } else if let Some(depth) = dropping.map(|depth| depth + depth_change(code)) {
                let is_bound = code.starts_with("for<");
                dropping = (depth > 0 || is_bound || !code.ends_with([';', ',', '}'])).then_some(depth);
            } else if code.starts_with("#[") && !comments.is_empty() && code.ends_with(']') {
                comments.extend([margin, code, "\n"]);
            } else if !code.is_empty() || !(out.ends_with("\n\n") || out.ends_with("{\n") || out == "\n") {
                let is_public = code.starts_with("pub ") || code.starts_with(char::is_uppercase);
                let is_kept = (is_public && comments.contains("///"))
                    || (self.is_file
                        && comments.contains("SAFETY")
                        && (code.contains("unsafe") || code.starts_with("impl")));
                let is_note =
                    |line: &str| line.starts_with("//") && !(is_kept && (!is_public || line.starts_with("///")));
                let kept = comments.split_inclusive('\n').filter(|line| !is_note(line.trim_start()));
                out.extend(kept);
                comments.clear();
                if code.starts_with('}') && out.ends_with("\n\n") {
                    out.pop();
                }
                if code.starts_with('}') && self.is_file && close_on_one_line(&mut out, code) {
                    continue;
                }
                out += margin;
                self.instantiate(code, is_api, &mut out);
                out.push('\n');
            }
        }
        out.truncate(out.trim_end().len());
        out + "\n"
    }

    /// Writes a line with the user's names for the public types, and in the API with their generic parameters.
    pub(super) fn instantiate(&self, line: &str, is_api: bool, out: &mut String) {
        let is_generic = is_api && !(self.has("concrete") && self.lifetime == "'s");
        if !is_generic && (self.name == "Token" || !line.contains("Token")) {
            return out.push_str(line);
        }
        let is_part = |c: char| c == '_' || c == '\'' || c.is_ascii_alphanumeric();
        let (mut rest, mut last, mut before_last) = (line, "", "");
        while let Some(start) = rest.find(is_part) {
            let length = rest[start..].find(|c| !is_part(c)).unwrap_or(rest.len() - start);
            let (gap, word) = (&rest[..start], &rest[start..start + length]);
            *out += gap;
            match word.strip_prefix("Token") {
                Some(suffix) if !suffix.is_empty() => out.extend([&self.name, suffix]),
                _ if word == "'s" && is_generic && gap == "<" => *out += &self.parameters_of(last, before_last),
                _ if word == "'s" && is_generic => *out += &self.lifetime,
                _ => *out += word,
            }
            (rest, last, before_last) = (&rest[start + length..], word, last);
        }
        *out += rest;
    }

    /// What stands for `'s` in `owner<'s>`.
    fn parameters_of(&self, owner: &str, keyword: &str) -> String {
        let declares = owner == "impl" || keyword == "fn" || keyword == "type";
        match owner {
            "Extras" => self.parameters(declares, Some(&self.grammar.options.extras)),
            "Failure" => self.parameters(declares, Some(&self.grammar.options.error)),
            _ => self.parameters(declares, None),
        }
    }

    /// The lexer's generic parameters, or with `only` those that one of the user's types names.
    pub(super) fn parameters(&self, declares: bool, only: Option<&Option<proc_macro2::TokenStream>>) -> String {
        let parameters = &self.grammar.header.parameters;
        let named = only.map(|kind| {
            kind.iter().flat_map(|kind| [lifetimes(kind), words(kind.clone())].concat()).collect::<Vec<_>>()
        });
        let mut out = self.lifetime.clone();
        if declares && only.is_none() {
            out += &parameters.source_bounds.to_string();
        }
        for other in
            parameters.others.iter().filter(|other| named.as_ref().is_none_or(|named| named.contains(&other.name)))
        {
            let declaration = other.declaration.to_string();
            let with_bounds = declares && (only.is_none() || declaration.starts_with("const "));
            out.extend([", ", if with_bounds { &declaration } else { &other.name }]);
        }
        out
    }
}

/// Ends a struct expression that has lost fields as rustfmt would, if it now fits on one line.
fn close_on_one_line(out: &mut String, end: &str) -> bool {
    /// What is left of a line in a file's inner module.
    const WIDTH: usize = 112;
    let Some((before, fields)) = out.rsplit_once(" {\n") else { return false };
    let head = before.rsplit('\n').next().unwrap_or_default();
    let is_expression = head
        .trim_start()
        .rsplit("= ")
        .next()
        .is_some_and(|name| name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphanumeric));
    let Some(fields) = fields.lines().map(|line| line.trim().strip_suffix(',')).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let rest = format!(" {{ {} {end}\n", fields.join(", "));
    let fits = is_expression && head.len() + rest.len() <= WIDTH;
    if fits {
        out.replace_range(before.len().., &rest);
    }
    fits
}

/// For a line that starts with a `cfg` on a feature: the feature, whether it is wanted, and the rest of the line.
fn condition(line: &str) -> Option<(&str, bool, &str)> {
    let inner = line.strip_prefix("#[cfg(")?;
    let (feature, rest) = inner.strip_prefix("not(").unwrap_or(inner).strip_prefix("without = \"")?.split_once('"')?;
    Some((feature, inner.starts_with("not("), rest.split_once(']')?.1.trim_start()))
}

/// For a `cfg_attr` on a feature: the feature, and the attribute.
fn conditional_attribute(line: &str) -> Option<(&str, String)> {
    let (feature, rest) = line.strip_prefix("#[cfg_attr(not(without = \"")?.split_once("\"), ")?;
    Some((feature, format!("#[{}]", rest.strip_suffix(")]")?)))
}
