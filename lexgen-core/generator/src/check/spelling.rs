//! Specs that are valid, but are probably not read as their author meant.

use super::Checker;
use crate::diagnostic::{Diagnostic, Severity, Span, quoted, suggest};
use crate::ids::RuleId;
use crate::spec::print::raw_string;
use crate::spec::{Expr, ExprKind, RULE_OPTIONS, Rule, SHARED_OPTIONS};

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

/// Each `\u` that has more than four hexadecimal digits which are probably all meant: its offset, and those digits.
///
/// A digit may well follow a character, as in `\u00E9a`, or start a range of ASCII, as in `[\u2000-\u200Aa-z]`.
fn long_escapes(regex: &str) -> Vec<(usize, &str)> {
    let is_escape =
        |&(at, _): &(usize, &str)| regex[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0;
    let digits = |(at, _): (usize, &str)| {
        let rest = &regex[at + 2..];
        let count = rest.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let count = if count == 6 && !rest.starts_with("10") { 5 } else { count };
        let starts_a_range =
            |at: usize| matches!(rest.as_bytes()[at..], [b'-', last, ..] if last.is_ascii_alphanumeric());
        let is_long =
            count > 4 && rest.starts_with(['1', '2', 'E', 'e']) && !starts_a_range(5) && !starts_a_range(count);
        is_long.then(|| (at, &rest[..count]))
    };
    regex.match_indices("\\u").filter(is_escape).filter_map(digits).collect()
}

impl<'a> Checker<'a> {
    /// All parts of the named patterns, and of the patterns of the rules that do not allow the finding `code`.
    pub(super) fn written_parts(&self, code: &str) -> Vec<&'a Expr> {
        let (grammar, mut parts) = (self.grammar, Vec::new());
        let patterns = |rule: &'a Rule| {
            [&rule.pattern].into_iter().chain(rule.lookahead.iter().chain(&rule.lookbehind).map(|it| &it.0))
        };
        let rules = grammar.rules.iter().filter(|rule| !rule.allowed.iter().any(|allowed| allowed == code));
        for pattern in rules.flat_map(patterns).chain(grammar.names.iter().map(|named| &named.pattern)) {
            pattern.walk(&mut |part| parts.push(part));
        }
        parts
    }

    pub(super) fn long_escapes(&mut self) {
        for part in self.written_parts("escape") {
            let ExprKind::Regex(text) = &part.kind else { continue };
            let regex = String::from_utf8_lossy(&text.bytes);
            let Some(&(at, digits)) = long_escapes(&regex).first() else { continue };
            let span = text.offset.map_or(part.span, |offset| Span::new(offset + at, offset + at + 2 + digits.len()));
            let (four, rest) = digits.split_at(4);
            let character = u32::from_str_radix(four, 16).ok().and_then(char::from_u32).unwrap_or_default();
            let read = format!("{character}{rest}");
            let message = format!(
                "`\\u` takes four digits, so `\\u{digits}` is read as the characters {}",
                quoted(read.as_bytes())
            );
            let finding =
                Diagnostic::new(Severity::Warning, "escape", message).label(span, "").witness(read.as_bytes());
            self.found
                .push(*finding.help(format!("write `\\u{{{digits}}}`, or `\\u{{{four}}}{rest}` if those are meant")));
        }
    }

    pub(super) fn literals_like_regexes(&mut self) {
        let grammar = self.grammar;
        for Expr { kind, span } in self.written_parts("literal") {
            let ExprKind::Literal(text) = kind else { continue };
            let Some(text) = std::str::from_utf8(&text.bytes).ok().filter(|text| looks_like_a_regex(text)) else {
                continue;
            };
            let message = format!("{} is literal text, but looks like a regex", quoted(text.as_bytes()));
            let place = if grammar.header.is_file { "" } else { ", in `#[regex(...)]` or `#[pattern(...)]`" };
            let help = format!(
                "a regex is written `{}`{place}; if the text is meant, add `allow(literal)` to its rule",
                raw_string(text)
            );
            self.found.push(
                *Diagnostic::new(Severity::Warning, "literal", message)
                    .label(*span, "")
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
            let reason = if SHARED_OPTIONS.contains(&name.as_str()) {
                "lacks the arguments of that option"
            } else {
                "is no option"
            };
            let message = format!("`{name}` {reason}, so it is taken for a callback, but no `use` line brings it in");
            let lower = name.to_lowercase();
            let spelling = |option: &str| match option {
                _ if lower.contains("case") || lower.contains("insensitive") => "ignore(case)".to_owned(),
                "pop" => option.to_owned(),
                "queue" => "queue = Mode".to_owned(),
                "up_to" => r#"up_to = "..." | "...""#.to_owned(),
                "at_least" => "at_least = (own = opener)".to_owned(),
                "priority" | "describe" | "class" | "choose" | "callback" | "allow_greedy" => format!("{option} = ..."),
                _ => format!("{option}(...)"),
            };
            let distance = |option: &&str| {
                let is_near = suggest(name, [*option]).is_some() || lower.contains(option) || option.contains(&lower);
                (!is_near, edit_distance(&lower, option))
            };
            let nearest =
                spelling(RULE_OPTIONS.into_iter().chain(SHARED_OPTIONS).min_by_key(distance).unwrap_or_default());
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
