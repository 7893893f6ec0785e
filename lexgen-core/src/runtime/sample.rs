//! What `emit` writes for each grammar, for a grammar with one token. The limits are those of the interpreter.

use super::*;

pub(crate) type Source = str;
pub(crate) type Store = String;
pub(crate) type Extras<'s> = usize;
pub(crate) type Failure<'s> = TokenError;
pub(crate) type Made<'s> = Token;

pub(crate) const TEXT: bool = true;
pub(crate) const ERROR: u32 = 1;
pub(crate) const END: u32 = ERROR + 1;
pub(crate) const SKIP: u32 = ERROR + 2;
pub(crate) const COLD: u32 = ERROR + 3;
pub(crate) const FIRST_TEST: u32 = COLD + 1;
/// The quote of the only kind of token that can be unclosed.
pub(crate) const OPENER: u8 = b'"';
/// The interpreter has tables of its own, so it cannot go over a scan again.
pub(crate) const KEEPS_TRAIL: bool = false;
/// The bytes before a token that conditions can see.
pub(crate) const BEHIND: usize = 1;
pub(crate) const SLOTS: usize = crate::machine::groups::MOST_SLOTS;
pub(crate) const REGISTERS: usize = crate::machine::groups::MOST_REGISTERS;

/// A set of tracked states. In a scanner it is an array.
pub(crate) type Bits = Vec<u64>;
pub(crate) const NO_BITS: Bits = Vec::new();

pub(crate) const TABLE: Table<'static> = Table {
    classes: &[0; 256],
    cells: &[0; 20],
    packed: false,
    first_ranged: usize::MAX,
    starts: &[[0; 3]],
    behind: &[],
    tests: &[],
    tracked: &[],
    holds: 0,
    error: ERROR,
    first_test: COLD + 1,
    text: TEXT,
};

pub(crate) const GRAMMAR: Grammar<'static> = Grammar {
    error: ERROR,
    table: &TABLE,
    modes: &[ModeRules { eof: END, otherwise: None, ends_otherwise: false, same_as: false }],
    entries: 1,
    depth: 1,
    classes: &[0; 5],
    layout: None,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenMode {
    Main,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    Token,
}

impl TokenKind {
    pub(crate) const ALL: &'static [Self] = &[Self::Token];
}

pub(crate) const DESCRIPTIONS: [&str; 1] = ["token"];
pub(crate) const MODES: [TokenMode; 1] = [TokenMode::Main];

pub(crate) struct TokenLexer<'s> {
    pub(crate) extras: Extras<'s>,
    pub(crate) source: &'s Source,
    pub(crate) scanner: Scanner<'s>,
    pub(crate) lines: Lines,
    pub(crate) context: Context,
    pub(crate) discarded: bool,
    pub(crate) groups: Option<Matched>,
    pub(crate) peeked: Option<api::Item<'s>>,
    pub(crate) ahead: Ahead,
}

pub(crate) struct TokenSpanned<'s>(pub(crate) TokenLexer<'s>);

pub(crate) struct TokenChunks {
    pub(crate) feed: Feed<Store>,
    pub(crate) parked: TokenLexer<'static>,
}

pub(crate) struct TokenBatch<'s> {
    pub(crate) lexer: TokenLexer<'s>,
    pub(crate) parked: &'s mut TokenLexer<'static>,
}

pub(crate) struct TokenReader<R> {
    pub(crate) reader: R,
    pub(crate) chunks: TokenChunks,
    pub(crate) queue: IntoIter<<TokenBatch<'static> as Iterator>::Item>,
    pub(crate) span: Range<usize>,
}

impl<'s> TokenLexer<'s> {
    pub(crate) fn plain(_: u32, _: &'s Source) -> Made<'s> {
        Token
    }

    pub(crate) fn class(_: &Made<'s>) -> u8 {
        0
    }

    pub(crate) fn failure(&mut self, error: TokenError) -> Failure<'s> {
        error
    }
}

/// A mode whose window knows no token.
pub(crate) struct Mode0;

impl Direct for Mode0 {
    fn direct(_: &[u8], start: usize, _: usize) -> (u32, usize) {
        (COLD, start)
    }
}

impl Segments for Mode0 {
    const CUT: u32 = 1;

    fn maps(_: impl Block, _: &mut Window) -> [u64; 3] {
        [0; 3]
    }

    fn classify(_: &Window, _: usize, _: usize) -> u32 {
        NONE
    }
}

/// The item of an action that is neither plain nor the end, if it yields one.
pub(crate) fn dispatch<'s>(lex: &mut TokenLexer<'s>, _: u32) -> Option<api::Item<'s>> {
    Some(Err(lex.failure(TokenError::NoMatch)))
}

pub(crate) fn scan_mode<const COPY: u8>(scanner: &mut Scanner<'_>, entry: usize) -> u32 {
    scanner.walk(entry, &[0; 256])
}
