//! What an action does, as far as that can be told for sure.

use super::c::{Definitions, closing, is_name};
use super::identifier;
use crate::import::names::text_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Switch {
    Begin(usize),
    Push(usize),
    Pop,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Yield {
    #[default]
    Nothing,
    Token(String),
    /// The first character of the text.
    Itself,
    /// The end of the input.
    End,
    Unknown,
}

/// How many bytes `yyless` leaves to the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kept {
    First(usize),
    AllBut(usize),
}

/// What an action does whatever happens.
#[derive(Debug, Default)]
pub(super) struct Effect {
    pub(super) token: Yield,
    pub(super) switches: Vec<Switch>,
    pub(super) kept: Option<Kept>,
    /// Why that is not all that it does.
    pub(super) problem: Option<&'static str>,
}

pub(super) const YYLESS: &str =
    "this `yyless` has no counterpart: use `followed_by`, or `otherwise` where it gives all back";
const UNSURE_SWITCH: &str =
    "this action changes the state under a condition, or to one that is not known, which the spec does not";
const HINTS: [(&str, &str); 8] = [
    ("REJECT", "`REJECT` has no counterpart: a scanner never tries the next best rule"),
    ("yymore", "`yymore` has no counterpart: write one rule for the whole token, or use `until` or `nested`"),
    ("yyless", YYLESS),
    ("BEGIN", UNSURE_SWITCH),
    ("yy_push_state", UNSURE_SWITCH),
    ("yy_pop_state", UNSURE_SWITCH),
    ("yyerror", "this action reports an error: leave the rule out to get one, or keep it as a token"),
    ("ECHO", "this action copies its text to the output"),
];

fn returned(mut value: &[&str], definitions: &Definitions) -> Yield {
    while let (["(", inner @ .., ")"], true) = (value, closing(value, 0) == Some(value.len().saturating_sub(1))) {
        value = inner;
    }
    let is_constant =
        |name: &str| name.contains(|c: char| c.is_ascii_uppercase()) && !definitions.variables.contains(name);
    match *value {
        ["*", "yytext"] | ["yytext", "[", "0", "]"] => Yield::Itself,
        ["0" | "'\\0'" | "YY_NULL" | "YYEOF" | "EOF"] => Yield::End,
        [quoted] if quoted.starts_with('\'') => match quoted.as_bytes() {
            br"'\n'" => Yield::Token(text_name(b"\n")),
            br"'\t'" => Yield::Token(text_name(b"\t")),
            [_, byte, _] | [_, b'\\', byte @ (b'\\' | b'\'' | b'"'), _] => Yield::Token(text_name(&[*byte])),
            _ => Yield::Unknown,
        },
        [number] if number.starts_with(|c: char| ('1'..='9').contains(&c)) => Yield::Token(format!("Token{number}")),
        [name] if is_name(name) && is_constant(name) && !name.starts_with("YY_") => Yield::Token(identifier(name)),
        [ref path @ .., ":", ":", name] if is_name(name) && path.iter().all(|word| is_name(word) || *word == ":") => {
            Yield::Token(identifier(name))
        }
        _ => made_by_bison(value).map_or(Yield::Unknown, |name| Yield::Token(identifier(name))),
    }
}

/// The token of a call such as `yy::parser::make_IF(location)`.
fn made_by_bison<'a>(value: &[&'a str]) -> Option<&'a str> {
    let open =
        value.iter().position(|&word| word == "(").filter(|&open| closing(value, open) == Some(value.len() - 1))?;
    let (function, path) = value[..open].split_last()?;
    let is_path = path.ends_with(&[":", ":"]) && path.iter().all(|word| is_name(word) || *word == ":");
    function.strip_prefix("make_").filter(|name| is_path && is_name(name))
}

/// The statements that run one after the other. Plain blocks and `do { } while (0)` are opened.
fn statements<'a>(mut code: &'a [&'a str], depth: usize, out: &mut Vec<&'a [&'a str]>) {
    while !code.is_empty() {
        let open = usize::from(code[0] == "do");
        let close = closing(code, open).filter(|_| code.get(open) == Some(&"{") && depth < 32);
        if let Some(close) =
            close.filter(|&close| open == 0 || code[close + 1..].starts_with(&["while", "(", "0", ")"]))
        {
            statements(&code[open + 1..close], depth + 1, out);
            code = &code[close + 1 + 4 * open..];
            continue;
        }
        let mut at: usize = 0;
        let end = loop {
            at = closing(code, at).unwrap_or(code.len() - 1) + 1;
            if at == code.len() || ([";", "}"].contains(&code[at - 1]) && code[at] != "else") {
                break at;
            }
        };
        out.push(code[..end].strip_suffix(&[";"]).unwrap_or(&code[..end]));
        code = &code[end..];
    }
}

/// What a statement keeps, if it is a `yyless` of a constant length. It is given without its parentheses.
fn kept(statement: &[&str]) -> Option<Kept> {
    // In C, a number with a leading zero is octal.
    let number = |digits: &str| digits.parse().ok().filter(|_| digits == "0" || !digits.starts_with('0'));
    match *statement {
        ["yyless", count] => number(count).map(Kept::First),
        ["yyless", "yyleng", "-", count] => number(count).map(Kept::AllBut),
        _ => None,
    }
}

pub(super) fn read(code: &str, conditions: &[(String, bool)], definitions: &Definitions) -> Effect {
    let code = code.strip_prefix("%{").and_then(|code| code.strip_suffix("%}")).unwrap_or(code);
    let unknown = |problem: &'static str| Effect { token: Yield::Unknown, problem: Some(problem), ..Effect::default() };
    let Some(tokens) = definitions.read(code) else {
        return unknown("the macros of this action do not come to an end");
    };
    let (tokens, mut all) = (tokens.iter().map(String::as_str).collect::<Vec<&str>>(), Vec::new());
    statements(&tokens, 0, &mut all);

    let condition = |name: &str| conditions.iter().position(|known| known.0 == name).or((name == "0").then_some(0));
    // Written in capitals, a call is likely a macro from a header, which may do anything.
    let is_macro = |word: &str| word.len() > 1 && is_name(word) && !word.contains(|c: char| c.is_ascii_lowercase());
    let leaves =
        |word: &&str| ["return", "goto", "yyterminate", "YY_BREAK", "#"].contains(word) || definitions.steers(word);
    let (mut effect, mut is_sure, mut has_more) = (Effect::default(), true, false);
    // The words of the statements that are not translated.
    let mut left_over: Vec<&str> = Vec::new();
    for statement in all {
        let bare: Vec<&str> = statement.iter().copied().filter(|token| !["(", ")"].contains(token)).collect();
        if let Some(kept) = kept(&bare).filter(|_| is_sure && effect.kept.is_none()) {
            effect.kept = Some(kept);
            continue;
        }
        let switch = match (statement, &bare[..]) {
            ([], _) => continue,
            (["break"], _) => break,
            (["return", value @ ..], _) => {
                effect.token = returned(value, definitions);
                // An argument before the location is the token's value, which is not translated.
                has_more |= made_by_bison(value).is_some() && value.contains(&",");
                break;
            }
            (_, ["yyterminate"]) => {
                effect.token = Yield::End;
                break;
            }
            (_, ["BEGIN", name]) => condition(name).map(Switch::Begin),
            (_, ["yy_push_state", name] | ["yy_push_state", name, ",", _]) => condition(name).map(Switch::Push),
            (_, ["yy_pop_state"] | ["yy_pop_state", _]) => Some(Switch::Pop),
            _ => None,
        };
        match switch {
            Some(switch) => effect.switches.push(switch),
            None => {
                left_over.extend(statement);
                let starts = |at: usize| at == 0 || [";", "{", "}", ")", "else"].contains(&statement[at - 1]);
                let calls_macro = (0..statement.len()).any(|at| {
                    starts(at)
                        && is_macro(statement[at])
                        && statement.get(at + 1).is_none_or(|next| ["(", ";"].contains(next))
                });
                let breaks = statement.contains(&"break") && !["for", "while", "do", "switch"].contains(&statement[0]);
                (is_sure, has_more) = (is_sure && !calls_macro && !breaks && !statement.iter().any(leaves), true);
            }
        }
    }
    let hint = HINTS.iter().find(|(word, _)| left_over.contains(word)).map(|hint| hint.1);
    let problem = match effect.token {
        _ if !is_sure => "what this action returns, or where the scan goes on after it, cannot be told",
        Yield::Unknown => "the token that this action returns is not a constant",
        Yield::Nothing if has_more => "this action returns no token, but does more than skip its text",
        _ if has_more => {
            effect.problem = Some("this action's token is translated, but it also has other code");
            return effect;
        }
        _ => return effect,
    };
    Effect { token: Yield::Unknown, problem: Some(hint.unwrap_or(problem)), ..effect }
}
