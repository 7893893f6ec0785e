//! The little of C that an action needs to be understood: `return`, `BEGIN` and the state stack.

use super::identifier;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Switch {
    Begin(usize),
    Push(usize),
    Pop,
}

/// What an action does whatever happens.
#[derive(Debug, Default)]
pub(super) struct Effect {
    pub(super) token: Option<String>,
    pub(super) switch: Option<Switch>,
    /// Why that is not all that it does.
    pub(super) problem: Option<&'static str>,
}

/// The length of the word, literal, comment or sign that `code` starts with.
fn token_length(code: &str) -> usize {
    let bytes = code.as_bytes();
    match bytes {
        [b'/', b'*', ..] => code[2..].find("*/").map_or(code.len(), |end| end + 4),
        [b'/', b'/', ..] => code.find('\n').unwrap_or(code.len()),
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

fn tokens(mut code: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let token;
        (token, code) = code.split_at(token_length(code));
        Some(token).filter(|token| !token.is_empty())
    })
}

/// The length of an action: up to the first end of a line outside braces.
pub(super) fn skip_code(code: &str) -> Option<usize> {
    let (mut depth, mut length): (usize, usize) = (0, 0);
    for token in tokens(code) {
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

/// A name for the token that a `return` gives.
fn token_name(value: &[&str]) -> Option<String> {
    const SIGNS: &str = "+Plus -Minus *Star /Slash %Percent =Equals <Less >Greater !Bang ?Question &Amp |Pipe ^Caret ~Tilde \
                         (LParen )RParen [LBracket ]RBracket {LBrace }RBrace ,Comma ;Semicolon :Colon .Dot #Hash @At $Dollar";
    match value {
        ["*", "yytext"] | ["yytext", "[", "0", "]"] => Some("Char".to_owned()),
        ["0"] => None,
        ["'\\n'"] => Some("Newline".to_owned()),
        [quoted] if quoted.len() > 2 && quoted.starts_with('\'') => {
            let inside = &quoted[1..quoted.len() - 1];
            let known = SIGNS.split(' ').find_map(|entry| entry.strip_prefix(inside).filter(|_| inside.len() == 1));
            Some(known.map_or_else(
                || inside.bytes().fold("Char".to_owned(), |name, byte| format!("{name}{byte:02X}")),
                str::to_owned,
            ))
        }
        [number] if number.starts_with(|c: char| c.is_ascii_digit()) => Some(format!("Token{number}")),
        [name] | [.., ":", ":", name] if name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') => {
            Some(identifier(name))
        }
        _ => None,
    }
}

pub(super) fn read(code: &str, conditions: &[(String, bool)]) -> Effect {
    const MORE: &str = "this action does more than return a token or change the start condition";
    let code = code.strip_prefix("%{").and_then(|code| code.strip_suffix("%}")).unwrap_or(code);
    let all: Vec<&str> = tokens(code)
        .filter(|token| !token.trim().is_empty() && !token.starts_with("/*") && !token.starts_with("//"))
        .collect();
    let inner = if let ["{", inner @ .., "}"] | ["{", inner @ .., "}", ";"] = &all[..] { inner } else { &all[..] };
    let condition = |name: &str| conditions.iter().position(|known| known.0 == name).or((name == "0").then_some(0));
    let mut effect = Effect::default();
    let mut depth: usize = 0;
    let ends_statement = |token: &&str| {
        depth =
            (depth + usize::from(["{", "("].contains(token))).saturating_sub(usize::from(["}", ")"].contains(token)));
        depth == 0 && [";", "}"].contains(token)
    };
    for statement in inner.split_inclusive(ends_statement) {
        let bare: Vec<&str> = statement.iter().copied().filter(|token| !["(", ")", ";"].contains(token)).collect();
        let switch = match bare[..] {
            [] | ["break"] => continue,
            ["BEGIN", name] => condition(name).map(Switch::Begin),
            ["yy_push_state", name] | ["yy_push_state", name, ",", _] => condition(name).map(Switch::Push),
            ["yy_pop_state"] | ["yy_pop_state", _] => Some(Switch::Pop),
            ["return", ref value @ ..] => {
                let is_call = statement.windows(2).skip(1).any(|pair| pair[1] == "(" && pair[0] != "(");
                effect.token = token_name(value).filter(|_| !is_call);
                effect.problem = effect
                    .problem
                    .or(effect.token.is_none().then_some("the token that this action returns is not known"));
                effect.token =
                    effect.token.or((value != ["0"] && !value.is_empty()).then(|| "Untranslated".to_owned()));
                break;
            }
            _ => None,
        };
        let overrides = matches!((effect.switch, switch), (Some(Switch::Begin(_)), Some(Switch::Begin(_))));
        if switch.is_none() || (effect.switch.is_some() && !overrides) {
            effect.problem = Some(MORE);
        }
        effect.switch = switch.or(effect.switch);
    }
    if effect.token.is_none() && effect.problem == Some(MORE) && all.contains(&"return") {
        effect.token = Some("Untranslated".to_owned());
    }
    let named = [
        ("REJECT", "`REJECT` has no counterpart: a scanner never tries the next best rule"),
        ("yymore", "`yymore` has no counterpart: write one rule for the whole token, or use `bump` in a callback"),
        ("yyless", "`yyless` has no counterpart: use `followed_by`"),
    ];
    effect.problem = named.iter().find(|(word, _)| all.contains(word)).map(|named| named.1).or(effect.problem);
    effect
}
