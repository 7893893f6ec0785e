//! A cursor over token trees that knows where each one stands.

use super::editions::name_for_any_edition;
use super::{Text, is_punct};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use std::cell::RefCell;

/// Turns the compiler's spans into ours.
pub(crate) enum Places {
    /// Byte offsets into a file.
    #[cfg(feature = "files")]
    File,
    /// Byte offsets into a Rust file with a derive.
    #[cfg(feature = "files")]
    Rust,
    /// Indexes into this list, since a macro cannot see offsets.
    Tokens(RefCell<Vec<proc_macro2::Span>>),
}

impl Places {
    pub(crate) fn of(&self, span: proc_macro2::Span) -> Span {
        match self {
            #[cfg(feature = "files")]
            Places::File | Places::Rust => Span::new(span.byte_range().start, span.byte_range().end),
            Places::Tokens(list) => {
                let index = list.borrow().len();
                list.borrow_mut().push(span);
                Span::new(index, index)
            }
        }
    }

    /// The span that a token's index stands for.
    pub(crate) fn token(&self, index: usize) -> proc_macro2::Span {
        let known = match self {
            #[cfg(feature = "files")]
            Places::File | Places::Rust => None,
            Places::Tokens(list) => list.borrow().get(index).copied(),
        };
        known.unwrap_or_else(proc_macro2::Span::call_site)
    }
}

pub(crate) struct Cursor<'a> {
    pub(crate) places: &'a Places,
    tokens: Vec<TokenTree>,
    pub(crate) at: usize,
    /// Where to point if there is no token to point at.
    outer: Span,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(places: &'a Places, stream: TokenStream, outer: Span) -> Self {
        // What `macro_rules!` substitutes comes in invisible groups.
        fn unwrap(token: TokenTree) -> TokenTree {
            match &token {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    let mut inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    if inner.len() == 1 { unwrap(inner.remove(0)) } else { token }
                }
                _ => token,
            }
        }
        Self { places, tokens: stream.into_iter().map(unwrap).collect(), at: 0, outer }
    }

    pub(crate) fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub(crate) fn is_done(&self) -> bool {
        self.at >= self.tokens.len()
    }

    /// The place of the next token, or else of the last.
    pub(crate) fn span(&self) -> Span {
        self.peek(0).map_or_else(|| self.last_span(), |token| self.places.of(token.span()))
    }

    pub(crate) fn last_span(&self) -> Span {
        let last = self.at.checked_sub(1).and_then(|at| self.tokens.get(at));
        last.map_or(self.outer, |token| self.places.of(token.span()))
    }

    pub(crate) fn word(&self, ahead: usize) -> Option<String> {
        match self.peek(ahead) {
            Some(TokenTree::Ident(ident)) => Some(ident.to_string()),
            _ => None,
        }
    }

    pub(crate) fn is_punct(&self, ahead: usize, wanted: char) -> bool {
        is_punct(self.peek(ahead), wanted)
    }

    pub(crate) fn is_group(&self, ahead: usize, wanted: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == wanted)
    }

    pub(crate) fn eat(&mut self, punct: char) -> bool {
        let found = self.is_punct(0, punct);
        self.at += usize::from(found);
        found
    }

    /// Whether the next token is the first, or follows a `;` or a block.
    pub(crate) fn starts_statement(&self) -> bool {
        match self.at.checked_sub(1).map(|last| &self.tokens[last]) {
            None => true,
            Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Parenthesis,
            Some(token) => token.to_string() == ";",
        }
    }

    /// Passes attributes, and so doc comments.
    pub(crate) fn skip_attributes(&mut self) {
        while self.eat('#') {
            self.at += 1 + usize::from(self.is_punct(0, '!'));
        }
    }

    pub(crate) fn expected(&self, what: &str) -> Box<Diagnostic> {
        let found = match self.peek(0) {
            None => String::new(),
            Some(TokenTree::Group(_)) => ", found a bracket".to_owned(),
            Some(token) => format!(", found `{}`", token.to_string().chars().take(40).collect::<String>()),
        };
        Diagnostic::syntax(self.span(), format!("expected {what}{found}"))
    }

    pub(crate) fn expect(&mut self, punct: char) -> Fallible<()> {
        if self.eat(punct) { Ok(()) } else { Err(self.expected(&format!("`{punct}`"))) }
    }

    pub(crate) fn finish(&self) -> Fallible<()> {
        if self.is_done() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    pub(crate) fn ident(&mut self, what: &str) -> Fallible<(Ident, Span)> {
        let Some(TokenTree::Ident(ident)) = self.peek(0).cloned() else { return Err(self.expected(what)) };
        self.at += 1;
        Ok((ident, self.last_span()))
    }

    /// An identifier that generated code can use as a name.
    pub(crate) fn name(&mut self, what: &str) -> Fallible<(Ident, Span)> {
        let (ident, span) = self.ident(what)?;
        if syn::parse2::<Ident>(TokenTree::from(ident.clone()).into()).is_err() {
            return Err(Diagnostic::syntax(span, format!("`{ident}` is a keyword of Rust, so it cannot be {what}")));
        }
        Ok((name_for_any_edition(ident), span))
    }

    /// The inside of the next token, which must be a bracket of this kind.
    pub(crate) fn enter(&mut self, delimiter: Delimiter, what: &str) -> Fallible<Cursor<'a>> {
        match self.peek(0).cloned() {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => {
                self.at += 1;
                Ok(Cursor::new(self.places, group.stream(), self.last_span()))
            }
            _ => Err(self.expected(what)),
        }
    }

    /// Reads `(a, b, c)` with `item`.
    pub(crate) fn list<T>(&mut self, item: impl FnMut(&mut Cursor<'a>) -> Fallible<T>) -> Fallible<Vec<T>> {
        self.argument(|inner| inner.separated(item))
    }

    /// Reads `a, b, c` with `item`.
    pub(crate) fn separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> Fallible<T>) -> Fallible<Vec<T>> {
        let mut items: Vec<T> = vec![item(self)?];
        while self.eat(',') && !self.is_done() && !self.is_punct(0, ';') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads `(a)` with `item`.
    pub(crate) fn argument<T>(&mut self, item: impl FnOnce(&mut Cursor<'a>) -> Fallible<T>) -> Fallible<T> {
        let mut inner = self.enter(Delimiter::Parenthesis, "`(`")?;
        let value = item(&mut inner)?;
        inner.finish().map(|()| value)
    }

    /// Reads `= a`, `= (a)` or `(a)` with `item`.
    pub(crate) fn value<T>(&mut self, item: impl FnOnce(&mut Cursor<'a>) -> Fallible<T>) -> Fallible<T> {
        if self.eat('=') && !self.is_group(0, Delimiter::Parenthesis) { item(self) } else { self.argument(item) }
    }

    fn literal(&self) -> Option<syn::Lit> {
        match self.peek(0) {
            Some(token @ TokenTree::Literal(_)) => syn::parse2(token.clone().into()).ok(),
            _ => None,
        }
    }

    pub(crate) fn number<N: std::str::FromStr<Err: std::fmt::Display>>(&mut self) -> Fallible<N> {
        if self.is_group(0, Delimiter::None) {
            let mut inner = self.enter(Delimiter::None, "a whole number")?;
            return inner.number().and_then(|number| inner.finish().map(|()| number));
        }
        let sign = if self.eat('-') { "-" } else { "" };
        let Some(syn::Lit::Int(int)) = self.literal() else { return Err(self.expected("a whole number")) };
        self.at += 1;
        let parsed = format!("{sign}{}", int.base10_digits()).parse();
        parsed.map_err(|_| Diagnostic::syntax(self.last_span(), "this number is out of range"))
    }

    /// Reads `= value` after the name of an option that has no other value.
    pub(crate) fn only_value(&mut self, option: &str, value: &str) -> Fallible<()> {
        if !self.eat('=') || self.word(0).is_none_or(|word| word != value) {
            return Err(self.expected(&format!("`{value}`")).help(format!("write `{option} = {value}`")));
        }
        self.at += 1;
        Ok(())
    }

    pub(crate) fn boolean(&mut self) -> Fallible<bool> {
        let value =
            self.word(0).and_then(|word| word.parse().ok()).ok_or_else(|| self.expected("`true` or `false`"))?;
        self.at += 1;
        Ok(value)
    }

    /// A string or byte string, and whether it is raw.
    pub(crate) fn string(&mut self) -> Fallible<(Text, bool)> {
        let span = self.span();
        let (bytes, unicode, suffix) = match self.literal() {
            Some(syn::Lit::Str(text)) => (text.value().into_bytes(), true, text.suffix().to_owned()),
            Some(syn::Lit::ByteStr(bytes)) => (bytes.value(), false, bytes.suffix().to_owned()),
            Some(syn::Lit::Char(c)) => {
                return Err(Diagnostic::syntax(span, "text is written in double quotes, even one character")
                    .help(format!("write {:?}", c.value().to_string())));
            }
            _ => return Err(self.expected("a string")),
        };
        if !suffix.is_empty() {
            return Err(Diagnostic::syntax(span, format!("`{suffix}` follows this string without a blank"))
                .help("put a blank between them; a regex that holds `\"` is written r#\"...\"#"));
        }
        let written = self.tokens[self.at].to_string();
        self.at += 1;
        let opening = written.find('"').map_or(0, |quote| quote + 1);
        let raw = written[..opening].contains('r');
        // In a macro, and in a file that a derive includes, the span does not tell where the text stands.
        let offset = (raw && span.end - span.start == written.len()).then_some(span.start + opening);
        Ok((Text { bytes, unicode, offset }, raw))
    }

    /// Takes tokens as they are, until `stop` says so. There must be one.
    pub(crate) fn take_until(&mut self, what: &str, mut stop: impl FnMut(&Self) -> bool) -> Fallible<TokenStream> {
        let first = self.at;
        while !self.is_done() && !stop(self) {
            self.at += 1;
        }
        if self.at == first {
            Err(self.expected(what))
        } else {
            Ok(self.tokens[first..self.at].iter().cloned().collect())
        }
    }

    /// A Rust type, up to a `,` or `;` outside `<` and `>`.
    pub(crate) fn rust_type(&mut self) -> Fallible<TokenStream> {
        let (mut depth, mut is_after_minus): (usize, bool) = (0, false);
        let tokens = self.take_until("a type", |cursor| {
            // The `>` of an arrow closes nothing.
            let closes = !std::mem::replace(&mut is_after_minus, cursor.is_punct(0, '-')) && cursor.is_punct(0, '>');
            depth = (depth + usize::from(cursor.is_punct(0, '<'))).saturating_sub(usize::from(closes));
            cursor.is_punct(0, ';') || (depth == 0 && cursor.is_punct(0, ','))
        })?;
        self.validate::<syn::Type>(&tokens, "a type").map(|_| tokens)
    }

    /// Parses Rust code from a spec. syn recurses on it, so a long chain of operators is refused.
    pub(crate) fn validate<T: syn::parse::Parse>(&self, tokens: &TokenStream, what: &str) -> Fallible<T> {
        const MOST_TOKENS: usize = 400;
        let mut pending: Vec<TokenTree> = tokens.clone().into_iter().collect();
        let whole = pending.first().map_or(self.outer, |first| self.places.of(first.span())).to(self.last_span());
        for _ in 0..MOST_TOKENS {
            if let Some(TokenTree::Group(group)) = pending.pop() {
                pending.extend(group.stream());
            }
        }
        if !pending.is_empty() {
            return Err(Diagnostic::error("limit", whole, format!("{what} may have at most {MOST_TOKENS} tokens"))
                .help("define it in Rust, and name it here"));
        }
        syn::parse2(tokens.clone()).map_err(|error| Diagnostic::syntax(whole, format!("this is not {what}: {error}")))
    }
}
