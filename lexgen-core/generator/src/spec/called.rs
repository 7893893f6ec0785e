//! The called spellings `up_to(...)`, `queue(...)` and `at_least(...)`, which may also be calls of the user's functions.

use super::builder::Builder;
use super::cursor::Cursor;
use super::words;
use crate::diagnostic::{Diagnostic, Fallible, Severity};
use proc_macro2::{Delimiter, TokenTree};

impl Builder {
    /// Whether an option in its called spelling starts here.
    ///
    /// The call is a callback if its arguments are not those of the option. It is one too if a function of that name is in
    /// [scope](super::scope), and then it gets a warning.
    pub(super) fn starts_called_option(&mut self, cursor: &Cursor) -> Fallible<bool> {
        let (Some(name), Some(TokenTree::Group(group))) = (cursor.word(0), cursor.peek(1)) else { return Ok(false) };
        let tokens: Vec<String> = group.stream().into_iter().map(|token| token.to_string()).collect();
        let is_string = |token: &String| token.ends_with(['"', '#']);
        let fits = match (name.as_str(), &tokens[..]) {
            ("up_to", all @ [_, ..]) => all.iter().all(|token| is_string(token) || token == "|"),
            ("queue", [mode]) => mode == "Main" || self.ahead.modes.contains(mode),
            ("at_least", [_, sign, _]) => sign == "=",
            _ => false,
        };
        let Some(scope) = self.scope.as_ref().filter(|_| fits && group.delimiter() == Delimiter::Parenthesis) else {
            return Ok(false);
        };
        let arguments = tokens.join(" ");
        let value = if name == "at_least" { format!("({arguments})") } else { arguments.clone() };
        let help =
            format!("write `callback = {name}({arguments})` for the function, or `{name} = {value}` for the option");
        match scope.function(&name, &words(group.stream())) {
            Ok(None) => Ok(true),
            Ok(Some(origin)) => {
                let message = format!("this is not the option `{name}`, but a call of the function `{name}`, {origin}");
                let warning = Diagnostic::new(Severity::Warning, "own_function", message);
                self.grammar.warnings.push(*warning.label(cursor.span(), "").help(help));
                Ok(false)
            }
            Err(reason) => {
                let message = format!("this may be the option `{name}` or a call of a function: {reason}");
                Err(Diagnostic::error("own_function", cursor.span(), message).help(help))
            }
        }
    }
}
