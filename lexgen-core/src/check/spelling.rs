//! Specs that are valid, but are probably not read as their author meant.

use super::Checker;
use crate::diagnostic::{Diagnostic, Severity, Span, quoted, suggest};
use crate::ids::RuleId;
use crate::spec::{Expr, ExprKind, RULE_OPTIONS};

/// Whether literal text has what only a regex would. Operators such as `.*` and `[]` do not count.
fn looks_like_a_regex(text: &str) -> bool {
    let bytes = text.as_bytes();
    let in_class = |test: &dyn Fn(&[u8], Option<&u8>) -> bool| {
        let class = |(open, _): (usize, &str)| Some((open + 1, open + 1 + text[open + 1..].find(']')?));
        text.match_indices('[').filter_map(class).any(|(first, close)| test(&bytes[first..close], bytes.get(close + 1)))
    };
    let is_range = |three: &[u8]| {
        three[1] == b'-' && three[0].is_ascii_alphanumeric() && three[2].is_ascii_alphanumeric() && three[0] < three[2]
    };
    let is_word = |part: &str| part.len() > 1 && part.bytes().all(|byte| byte.is_ascii_alphabetic());
    let hints = [
        in_class(&|inside, after| {
            inside.windows(3).any(is_range)
                || (inside.len() > 1 && (inside[0] == b'^' || matches!(after, Some(b'+' | b'*'))))
        }),
        bytes.windows(3).any(|three| {
            matches!(three, [b'\\', b'd' | b'w' | b's' | b'D' | b'W' | b'S', b'+' | b'*' | b'{'] | [b'\\', b'p', b'{'])
        }),
        [".*", ".+", ".*?"].iter().any(|any| text.find(any).is_some_and(|at| at > 0 && !text.starts_with(['.', '-']))),
        text.contains('|') && text.split('|').all(is_word),
        matches!(bytes, [b' ' | b'\t' | b'\n', b'+' | b'*']),
    ];
    hints.contains(&true) && regex_syntax::ast::parse::Parser::new().parse(text).is_ok()
}

fn literals(pattern: &Expr) -> Vec<(Span, String)> {
    let mut found: Vec<(Span, String)> = Vec::new();
    pattern.walk(&mut |part| {
        if let ExprKind::Literal(text) = &part.kind {
            found.extend(
                std::str::from_utf8(&text.bytes)
                    .ok()
                    .filter(|text| looks_like_a_regex(text))
                    .map(|text| (part.span, text.to_owned())),
            );
        }
    });
    found
}

fn as_regex(text: &str) -> String {
    let hashes = "#".repeat((0..).find(|&count| !text.contains(&format!("\"{}", "#".repeat(count)))).unwrap_or(0));
    format!("r{hashes}\"{}\"{hashes}", text.replace('\n', "\\n").replace('\t', "\\t").replace('\r', "\\r"))
}

impl Checker<'_> {
    pub(super) fn literals_like_regexes(&mut self) {
        let grammar = self.grammar;
        let rules = grammar.rules.iter().filter(|rule| !rule.allowed.iter().any(|code| code == "literal"));
        let conditions = |rule: &'_ crate::spec::Rule| {
            rule.lookahead.iter().chain(&rule.lookbehind).flat_map(|it| literals(&it.0)).collect::<Vec<_>>()
        };
        let in_rules = rules.flat_map(|rule| [literals(&rule.pattern), conditions(rule)].concat());
        for (span, text) in in_rules.chain(grammar.names.iter().flat_map(|named| literals(&named.pattern))) {
            let message = format!("{} is literal text, but looks like a regex", quoted(text.as_bytes()));
            let place = if grammar.header.is_file { "" } else { ", in `#[regex(...)]` or `#[pattern(...)]`" };
            let help = format!(
                "a regex is written `{}`{place}; if the text is meant, add `allow(literal)` to its rule",
                as_regex(&text)
            );
            self.found.push(
                *Diagnostic::new(Severity::Warning, "literal", message)
                    .label(span, "")
                    .witness(text.as_bytes())
                    .help(help),
            );
        }
    }

    /// In a derive, rustc points at an unknown name. For a file it would point into generated code.
    pub(super) fn unknown_callbacks(&mut self) {
        let grammar = self.grammar;
        let Some(imported) = grammar.header.imported_names() else { return };
        for (index, rule) in grammar.rules.iter().enumerate() {
            let Some((name, span)) = rule.bare_callback.as_ref().filter(|(name, _)| !imported.contains(name)) else {
                continue;
            };
            let message =
                format!("`{name}` is no option, so it is taken for a callback, but no `use` line brings it in");
            let lower = name.to_lowercase();
            let spelling = |option: &str| match option {
                _ if lower.contains("case") || lower.contains("insensitive") => "ignore(case)".to_owned(),
                "pop" => option.to_owned(),
                "priority" | "describe" | "choose" | "callback" | "allow_greedy" => format!("{option} = ..."),
                _ => format!("{option}(...)"),
            };
            let distance = |option: &&str| {
                let is_near = suggest(name, [*option]).is_some() || lower.contains(option) || option.contains(&lower);
                (!is_near, edit_distance(&lower, option))
            };
            let nearest = spelling(RULE_OPTIONS.into_iter().min_by_key(distance).unwrap_or_default());
            self.warn(RuleId::new(index), "unknown_callback", message, |finding| {
                finding.label(*span, "").help(format!(
                    "the nearest option is `{nearest}`; for a function beside the scanner, write `self::{name}`"
                ))
            });
        }
    }
}

fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for x in a.bytes() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, y) in b.bytes().enumerate() {
            let cost = (diagonal + usize::from(x != y)).min(row[at] + 1).min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], cost);
        }
    }
    row[b.len()]
}
