//! What an action does, as far as that can be told for sure.

use super::c::{Definitions, closing, is_name};
use super::identifier;
use crate::import::names::text_name;
use std::collections::BTreeMap;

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

/// The tokens of a statement, with its macros put in.
pub(super) type Statement = Vec<String>;

/// What an action does whatever happens.
#[derive(Debug, Default)]
pub(super) struct Effect {
    pub(super) token: Yield,
    pub(super) switches: Vec<Switch>,
    pub(super) kept: Option<Kept>,
    /// The statements that are not translated.
    pub(super) left_over: Vec<Statement>,
    /// Why it cannot be told what the action does. Its token is then `Unknown`.
    doubt: Option<&'static str>,
}

impl Effect {
    /// Why the action needs a person, if it does.
    pub(super) fn problem(&self) -> Option<&'static str> {
        let problem = match self.token {
            Yield::Unknown => self.doubt.unwrap_or("the token that this action returns is not a constant"),
            _ if self.left_over.is_empty() => return None,
            Yield::Nothing => "this action returns no token, but does more than skip its text",
            _ => return Some("this action's token is translated, but it also has other code"),
        };
        let hint = HINTS.iter().find(|(word, _)| self.left_over.iter().flatten().any(|left| left == word));
        Some(hint.map_or(problem, |hint| hint.1))
    }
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

fn without_parentheses<'v, 'a>(mut value: &'v [&'a str]) -> &'v [&'a str] {
    while let (["(", inner @ .., ")"], true) = (value, closing(value, 0) == Some(value.len().saturating_sub(1))) {
        value = inner;
    }
    value
}

fn returned(value: &[&str], definitions: &Definitions) -> Yield {
    let is_constant =
        |name: &str| name.contains(|c: char| c.is_ascii_uppercase()) && !definitions.variables.contains(name);
    match *without_parentheses(value) {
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
        [ref path @ .., "YYEOF"] if is_path(path) => Yield::End,
        [ref path @ .., name] if is_name(name) && is_path(path) => Yield::Token(identifier(name)),
        _ => Yield::Unknown,
    }
}

/// Whether these tokens qualify a name, as `yy::parser::` does.
fn is_path(path: &[&str]) -> bool {
    path.ends_with(&[":", ":"]) && path.iter().all(|word| is_name(word) || *word == ":")
}

/// For Bison's `yy::parser::make_IF(location)` or `yy::parser::symbol_type(token::IF, location)`: the token. If the call also
/// gives the token a value, which is not translated, then a statement that stands for that.
fn made_by_bison(value: &[&str], definitions: &Definitions) -> Option<(Yield, Option<Statement>)> {
    let open =
        value.iter().position(|&word| word == "(").filter(|&open| closing(value, open) == Some(value.len() - 1))?;
    let (function, path) = value[..open].split_last()?;
    // `std::make_pair` and its kin make no tokens.
    if !is_path(path) || path.contains(&"std") || path.contains(&"boost") {
        return None;
    }
    let mut rest = &value[open + 1..value.len() - 1];
    let token = match function.strip_prefix("make_") {
        Some("YYEOF") => Yield::End,
        Some(name) if is_name(name) => Yield::Token(identifier(name)),
        None if *function == "symbol_type" => returned(next_argument(&mut rest), definitions),
        _ => return None,
    };
    let arguments = rest;
    // A single argument is the value if the parser has no locations, and only its name tells.
    let is_location = next_argument(&mut rest).iter().any(|word| word.to_ascii_lowercase().contains("loc"));
    let has_value = !(arguments.is_empty() || (is_location && rest.is_empty()));
    let call = ["make_TOKEN", "("].iter().chain(arguments).chain(&[")"]).map(|&word| word.to_owned());
    Some((token, has_value.then(|| call.collect())))
}

/// Takes the first of some arguments, and the comma after it.
fn next_argument<'v, 'a>(arguments: &mut &'v [&'a str]) -> &'v [&'a str] {
    let mut end: usize = 0;
    while arguments.get(end).is_some_and(|&word| word != ",") {
        end = closing(arguments, end).map_or(arguments.len(), |close| close + 1);
    }
    let first = &arguments[..end];
    *arguments = arguments.get(end + 1..).unwrap_or_default();
    first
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

/// `conditions` has the number of each start condition.
pub(super) fn read(code: &str, conditions: &BTreeMap<&str, usize>, definitions: &Definitions) -> Effect {
    let code = code.strip_prefix("%{").and_then(|code| code.strip_suffix("%}")).unwrap_or(code);
    let Some(tokens) = definitions.read(code) else {
        let doubt = Some("the macros of this action do not come to an end");
        return Effect { token: Yield::Unknown, doubt, ..Effect::default() };
    };
    let (tokens, mut all) = (tokens.iter().map(String::as_str).collect::<Vec<&str>>(), Vec::new());
    statements(&tokens, 0, &mut all);

    let condition = |name: &str| conditions.get(name).copied();
    // Written in capitals, a call is likely a macro from a header, which may do anything.
    let is_macro = |word: &str| word.len() > 1 && is_name(word) && !word.contains(|c: char| c.is_ascii_lowercase());
    let leaves =
        |word: &&str| ["return", "goto", "yyterminate", "YY_BREAK", "#"].contains(word) || definitions.steers(word);
    let (mut effect, mut is_sure) = (Effect::default(), true);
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
                let (token, payload) = made_by_bison(without_parentheses(value), definitions)
                    .unwrap_or_else(|| (returned(value, definitions), None));
                effect.token = token;
                effect.left_over.extend(payload);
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
                effect.left_over.push(statement.iter().map(|&word| word.to_owned()).collect());
                let starts = |at: usize| at == 0 || [";", "{", "}", ")", "else"].contains(&statement[at - 1]);
                let calls_macro = (0..statement.len()).any(|at| {
                    starts(at)
                        && is_macro(statement[at])
                        && statement.get(at + 1).is_none_or(|next| ["(", ";"].contains(next))
                });
                let breaks = statement.contains(&"break") && !["for", "while", "do", "switch"].contains(&statement[0]);
                is_sure &= !calls_macro && !breaks && !statement.iter().any(leaves);
            }
        }
    }
    if !is_sure {
        effect.token = Yield::Unknown;
        effect.doubt = Some("what this action returns, or where the scan goes on after it, cannot be told");
    }
    effect
}
