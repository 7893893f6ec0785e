//! `python.lex` for logos. The variants are in the same order.

use logos::{Lexer, Logos};
use std::ops::Range;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(subpattern digits = r"[0-9](_?[0-9])*", subpattern exponent = r"[eE][+-]?(?&digits)")]
#[logos(subpattern float = r"((?&digits)?\.(?&digits)|(?&digits)\.)(?&exponent)?|(?&digits)(?&exponent)")]
#[logos(subpattern escape = r"\\(\r\n|(?s:.))", subpattern plain = r"([rRuUbB]|[bB][rR]|[rR][bB])?")]
#[logos(skip r"[ \t\f]+", skip r"\\(\r\n?|\n)", skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"\r\n?|\n")]
    Newline,
    #[regex(
        "False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally",
        priority = 9
    )]
    #[regex(
        "for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield",
        priority = 9
    )]
    Keyword,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex(
        r"(?&float)[jJ]?|(?&digits)[jJ]|[1-9](_?[0-9])*|0(_?0)*|0([xX](_?[0-9a-fA-F])+|[oO](_?[0-7])+|[bB](_?[01])+)"
    )]
    Number,
    #[regex(r#"(?&plain)('([^'\\\r\n]|(?&escape))*'|"([^"\\\r\n]|(?&escape))*")"#)]
    #[regex(r#"(?&plain)(\x27{3}('{0,2}([^'\\]|(?&escape)))*\x27{3}|"{3}("{0,2}([^"\\]|(?&escape)))*"{3})"#)]
    String,
    #[regex(r#"([fF][rR]?|[rR][fF])('|"|'{3}|"{3})"#)]
    FStringStart,
    #[regex(r"[-+*/%&|^@<>=:!]=?|(\*\*|//|<<|>>)=?|->|\.\.\.|[~.,;]")]
    Operator,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    FStringMiddle,
    FStringEnd,
    End,
    Indent,
    Dedent,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode<'s> {
    /// With the start of its f-string.
    Text(&'s str),
    Field,
    Nested,
    Format,
}

struct Tokens<'s> {
    lexer: Lexer<'s, Token>,
    modes: Vec<Mode<'s>>,
    levels: Vec<usize>,
    brackets: usize,
    /// Where the line starts, until it has had a token.
    line_start: Option<usize>,
    /// What comes next, last first.
    queue: Vec<(Result<Token, ()>, Range<usize>)>,
    ended: bool,
}

impl<'s> Tokens<'s> {
    /// The next piece of an f-string's text, or of a format.
    #[inline(never)]
    fn in_text(&mut self, mode: Mode<'s>) -> Option<(Result<Token, ()>, Range<usize>)> {
        let (rest, start) = (self.lexer.remainder(), self.lexer.span().end);
        let (opener, is_text) = if let Mode::Text(opener) = mode { (opener, true) } else { ("", false) };
        let (quote, first) = (opener.trim_start_matches(char::is_alphabetic), rest.chars().next()?);
        let up_to = |stops: &[char]| rest.find(stops).unwrap_or(rest.len());
        let (token, length) = match rest.as_bytes() {
            _ if is_text && rest.starts_with(quote) => (Token::FStringEnd, quote.len()),
            [b'{', b'{', ..] | [b'}', b'}', ..] if is_text => (Token::FStringMiddle, 2),
            [b'{', ..] => (Token::Open, 1),
            [b'}', ..] => (Token::Close, 1),
            _ if !is_text => (Token::FStringMiddle, up_to(&['{', '}'])),
            [b'\\', b'N', b'{', ..] if !opener.contains(['r', 'R']) => (Token::FStringMiddle, up_to(&['}']) + 1),
            [b'\\', b'{' | b'}', ..] | [b'\'' | b'"', ..] => (Token::FStringMiddle, 1),
            _ if first == '\\' => (Token::FStringMiddle, 1 + rest[1..].chars().next().map_or(0, char::len_utf8)),
            _ => (Token::FStringMiddle, up_to(&['{', '}', '\\', '\'', '"'])),
        };
        self.lexer.bump(length);
        match token {
            Token::Open => self.modes.push(Mode::Field),
            Token::Close | Token::FStringEnd => _ = self.modes.pop(),
            _ => {}
        }
        self.brackets =
            (self.brackets + usize::from(token == Token::Open)).saturating_sub(usize::from(token == Token::Close));
        Some((Ok(token), start..start + length))
    }

    fn indent(&mut self, line: Range<usize>) {
        let advance = |column: usize, byte: &u8| match byte {
            b'\t' => column / 8 * 8 + 8,
            b' ' => column + 1,
            _ => 0,
        };
        let (column, here) = (self.lexer.source().as_bytes()[line.clone()].iter().fold(0, advance), line.end..line.end);
        if self.levels.last() < Some(&column) {
            self.levels.push(column);
            self.queue.push((Ok(Token::Indent), here.clone()));
        }
        while self.levels.pop_if(|level| *level > column).is_some() {
            self.queue.push((Ok(Token::Dedent), here.clone()));
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Result<Token, ()>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(item) = self.queue.pop() {
                return Some(item);
            }
            if let Some(&mode @ (Mode::Text(_) | Mode::Format)) = self.modes.last() {
                return self.in_text(mode);
            }
            let (token, span) = (self.lexer.next(), self.lexer.span());
            match (token, self.modes.last_mut()) {
                (None, _) if std::mem::replace(&mut self.ended, true) => return None,
                (None, _) => {
                    let end = self.lexer.source().len();
                    self.queue.push((Ok(Token::End), end..end));
                    self.indent(end..end);
                    self.queue.extend(self.line_start.is_none().then_some((Ok(Token::Newline), end..end)));
                    continue;
                }
                (Some(Ok(Token::Newline)), _) if self.brackets > 0 => continue,
                (Some(Ok(Token::Newline)), _) if self.line_start.replace(span.end).is_some() => continue,
                (Some(Ok(Token::Newline)), _) => return Some((Ok(Token::Newline), span)),
                (Some(Ok(Token::FStringStart)), _) => self.modes.push(Mode::Text(self.lexer.slice())),
                (Some(Ok(Token::Operator)), Some(mode @ Mode::Field)) if self.lexer.slice() == ":" => {
                    *mode = Mode::Format
                }
                (Some(Ok(Token::Open)), mode) => {
                    self.brackets += 1;
                    if mode.is_some() {
                        self.modes.push(Mode::Nested);
                    }
                }
                (Some(Ok(Token::Close)), _) => {
                    self.brackets = self.brackets.saturating_sub(1);
                    self.modes.pop();
                }
                _ => {}
            }
            let Some(start) = self.line_start.take() else { return Some((token?, span)) };
            self.queue.push((token?, span.clone()));
            self.indent(start..span.start);
        }
    }
}

pub fn tokens(text: &str) -> impl Iterator<Item = (Result<Token, ()>, Range<usize>)> {
    Tokens {
        lexer: Token::lexer(text),
        modes: Vec::new(),
        levels: vec![0],
        brackets: 0,
        line_start: Some(0),
        queue: Vec::new(),
        ended: false,
    }
}
