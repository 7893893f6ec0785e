//! The little of C that it takes to tell what an action does: tokens, macros, functions and variables.

use lexgen_automata::ids::Map;
use std::collections::BTreeSet;
use std::ops::Range;

/// Words after which the scanner may go on otherwise than the rule's pattern says.
const STEERING: [&str; 16] = [
    "BEGIN",
    "REJECT",
    "input",
    "unput",
    "yy_pop_state",
    "yy_push_state",
    "yy_scan_buffer",
    "yy_scan_string",
    "yy_switch_to_buffer",
    "yyinput",
    "yyless",
    "yymore",
    "yypop_buffer_state",
    "yypush_buffer_state",
    "yyrestart",
    "yyunput",
];
/// How many tokens the macros of one action may come to.
const MOST_TOKENS: usize = 10_000;

/// The length of the word, literal, comment or sign that `code` starts with.
fn token_length(code: &str) -> usize {
    let bytes = code.as_bytes();
    match bytes {
        [b'/', b'*', ..] => code[2..].find("*/").map_or(code.len(), |end| end + 4),
        [b'/', b'/', ..] => code.find('\n').unwrap_or(code.len()),
        [b'\\', b'\n', ..] | [b'#', b'#', ..] | [b'=' | b'!' | b'<' | b'>', b'=', ..] => 2,
        [quote @ (b'"' | b'\''), ..] => {
            let mut at = 1;
            while at < bytes.len() && bytes[at] != *quote && bytes[at] != b'\n' {
                at += 1 + usize::from(bytes[at] == b'\\');
            }
            if bytes.get(at) == Some(quote) { at + 1 } else { 1 }
        }
        _ => match bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count() {
            0 => code.chars().next().map_or(0, char::len_utf8),
            length => length,
        },
    }
}

fn all_tokens(mut code: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let token;
        (token, code) = code.split_at(token_length(code));
        Some(token).filter(|token| !token.is_empty())
    })
}

fn is_comment(token: &str) -> bool {
    token.starts_with("/*") || token.starts_with("//")
}

fn is_code(token: &&str) -> bool {
    !token.trim().is_empty() && *token != "\\\n" && !is_comment(token)
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

/// Whether a token is a name or a number.
pub(super) fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
}

/// Where these tokens first stand in `code`.
pub(super) fn find(code: &str, tokens: &[String]) -> Option<Range<usize>> {
    let mut offset: usize = 0;
    let with_start = |token| {
        let start = offset;
        offset += str::len(token);
        (start, token)
    };
    let placed: Vec<(usize, &str)> = all_tokens(code).map(with_start).filter(|(_, token)| is_code(token)).collect();
    let found = placed.windows(tokens.len().max(1)).find(|window| window.iter().map(|placed| placed.1).eq(tokens))?;
    let (start, last) = found.last()?;
    Some(found[0].0..start + last.len())
}

pub(super) fn comments(code: &str) -> impl Iterator<Item = &str> {
    all_tokens(code).filter(|token| is_comment(token))
}

/// The length of an action: up to the first end of a line outside braces.
pub(super) fn skip_code(code: &str) -> Option<usize> {
    let (mut depth, mut length): (usize, usize) = (0, 0);
    for token in all_tokens(code) {
        match token {
            "\n" if depth == 0 => break,
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        length += token.len();
    }
    (depth == 0).then_some(length)
}

/// The index of the bracket that closes the one at `open`.
pub(super) fn closing(tokens: &[impl AsRef<str>], open: usize) -> Option<usize> {
    let mut depth: usize = 0;
    (open..tokens.len()).find(|&at| {
        let token = tokens[at].as_ref();
        depth = (depth + usize::from(["(", "{", "["].contains(&token)))
            .saturating_sub(usize::from([")", "}", "]"].contains(&token)));
        depth == 0
    })
}

#[derive(PartialEq)]
struct Macro<'a> {
    parameters: Option<Vec<&'a str>>,
    body: Vec<&'a str>,
}

/// What the C code of a scanner defines.
#[derive(Default)]
pub(super) struct Definitions<'a> {
    /// `None` for one that is defined in several ways.
    macros: Map<&'a str, Option<Macro<'a>>>,
    /// The functions that steer the scanner, themselves or through others.
    steering: BTreeSet<&'a str>,
    /// The names that are assigned to, or declared as integers.
    pub(super) variables: BTreeSet<&'a str>,
}

impl<'a> Definitions<'a> {
    pub(super) fn new(blocks: &[&'a str]) -> Self {
        let (mut found, mut code) = (Self::default(), Vec::<&str>::new());
        for block in blocks {
            for line in all_tokens(block).collect::<Vec<_>>().split(|&token| token == "\n") {
                let words: Vec<&str> = line.iter().copied().filter(is_code).collect();
                match words[..] {
                    ["#", "define", name, ..] => found.define(name, line, &words[3..]),
                    ["#", ..] => {}
                    _ => code.extend(words),
                }
            }
        }
        let (mut bodies, mut enum_end): (Vec<(&str, Vec<String>)>, usize) = (Vec::new(), 0);
        for (at, pair) in code.windows(2).enumerate() {
            match *pair {
                ["enum", _] => {
                    enum_end = (at..code.len().min(at + 4))
                        .find(|&at| code[at] == "{")
                        .and_then(|open| closing(&code, open))
                        .unwrap_or(0)
                }
                [name, "="] | ["int" | "long" | "short" | "char" | "unsigned", name]
                    if at > enum_end || enum_end == 0 =>
                {
                    _ = found.variables.insert(name)
                }
                [name, "("] if is_name(name) && !["if", "while", "for", "switch"].contains(&name) => {
                    let open = closing(&code[..code.len().min(at + 200)], at + 1)
                        .map(|close| close + 1)
                        .filter(|&open| code.get(open) == Some(&"{"));
                    bodies
                        .extend(open.and_then(|open| Some((name, found.expand(&code[open..closing(&code, open)?])?))));
                }
                _ => {}
            }
        }
        while let Some(index) = bodies.iter().position(|(_, body)| body.iter().any(|word| found.steers(word))) {
            found.steering.insert(bodies.swap_remove(index).0);
        }
        found
    }

    fn define(&mut self, name: &'a str, line: &[&str], rest: &[&'a str]) {
        let takes_arguments = line.windows(2).find(|pair| pair[0] == name).is_some_and(|pair| pair[1] == "(");
        let close = closing(rest, 0).filter(|_| takes_arguments);
        let parameters = close.map(|close| rest[1..close].iter().copied().filter(|word| is_name(word)).collect());
        let defined = Some(Macro { parameters, body: rest[close.map_or(0, |close| close + 1)..].to_vec() });
        let is_new = self.macros.get(name).is_none_or(|known| *known == defined);
        self.macros.insert(name, defined.filter(|_| is_new));
    }

    pub(super) fn steers(&self, word: &str) -> bool {
        STEERING.contains(&word) || self.steering.contains(word) || matches!(self.macros.get(word), Some(None))
    }

    /// The tokens of `code`, with its macros put in. `None` if they do not come to an end.
    pub(super) fn read(&self, code: &str) -> Option<Vec<String>> {
        self.expand(&all_tokens(code).filter(is_code).collect::<Vec<_>>())
    }

    /// A macro for a number stays, since it is the name of a token.
    fn expand(&self, tokens: &[&str]) -> Option<Vec<String>> {
        let (mut out, mut at): (Vec<String>, usize) = (tokens.iter().map(|&token| token.to_owned()).collect(), 0);
        let mut allowance = MOST_TOKENS;
        while at < out.len() {
            let is_number = |body: &[&str]| {
                !body.is_empty()
                    && body.iter().all(|word| word.starts_with(|c: char| c.is_ascii_digit() || "()-'".contains(c)))
            };
            let known = self
                .macros
                .get(out[at].as_str())
                .and_then(Option::as_ref)
                .filter(|known| !is_number(&known.body) && !known.body.contains(&out[at].as_str()));
            let close = match known.map(|known| &known.parameters) {
                Some(None) => Some(at),
                Some(Some(_)) if out.get(at + 1).is_some_and(|next| next == "(") => closing(&out, at + 1),
                _ => None,
            };
            let (Some(known), Some(close)) = (known, close) else {
                at += 1;
                continue;
            };
            let mut depth: isize = 0;
            let is_comma = |token: &String| {
                depth += isize::from(token == "(") - isize::from(token == ")");
                depth == 0 && token == ","
            };
            let arguments: Vec<&[String]> = out.get(at + 2..close).unwrap_or_default().split(is_comma).collect();
            let mut body: Vec<String> = Vec::new();
            for &word in &known.body {
                let argument = known
                    .parameters
                    .iter()
                    .flatten()
                    .position(|&parameter| parameter == word)
                    .and_then(|index| arguments.get(index));
                body.extend(argument.map_or_else(|| vec![word.to_owned()], |argument| argument.to_vec()));
            }
            while let Some(paste) =
                body.iter().position(|word| word == "##").filter(|&paste| paste > 0 && paste + 1 < body.len())
            {
                let pasted = format!("{}{}", body[paste - 1], body[paste + 1]);
                body.splice(paste - 1..=paste + 1, [pasted]);
            }
            allowance = allowance.checked_sub(body.len() + 1)?;
            out.splice(at..=close, body);
        }
        Some(out)
    }
}
