//! The traits through which generated code describes a grammar.
//!
//! A scan yields an *action*: a small number that says what to do with the match. A variant that needs no more than its
//! text has its own index as its action. Then come [`ERROR`](Grammar::ERROR), [`END`](Grammar::END),
//! [`SKIP`](Grammar::SKIP) and [`COLD`](Grammar::COLD), and after those the actions that run code of their own. Of
//! those, the ones that only give a constant `value` come first, and then the others that do nothing but make a value.
//! Last come the [choices](super::scan::flags), which the flags turn into one of the other actions before a scan ends.
//!
//! A scan starts from an *entry*: a number that stands for the mode and for what the last token was.

use super::lexer::base::Lexer;
use super::lexer::layers::{Context, Errors, Notes, Peek, Stalls, Stream, Trail};
use super::prelude::*;
use super::scan::scanner::{Cut, Fallback, Match, Place, Source, Window};

/// The state that a lexer keeps for a grammar. A part that the grammar does not need is `()`, and costs nothing.
pub trait Parts: Sized + 'static {
    /// `str` or `[u8]`.
    type Source: Source + ?Sized;
    /// Whether a token's text is cut from the source with or without a check.
    type Cut: Cut<Self>;
    /// The 64 bytes that have been cut into tokens ahead of time.
    type Window: Window;
    /// What failed scans have found out about the text ahead, which keeps time linear.
    type Fallback: Fallback;
    /// The place of the source in its stream.
    type Stream: Stream<Self>;
    /// How far the input was read for the last item.
    type Trail: Trail<Self>;
    /// The modes, the layout and the last token. It is all that a saved state needs besides its offset.
    type Context: Context;
    /// The column that the layout has last counted.
    type Columns: Notes;
    /// The text that `same_as` has last compared.
    type Compared: Notes;
    /// The groups of the last token.
    type Captures: Copy + Default;
    /// How often callbacks have given their whole match back.
    type Stalls: Stalls;
    /// The last error.
    type Errors: Errors;
    /// What the lexer was like before its peeked item.
    type Peek: Peek<Self>;

    /// What conditions such as `after` see at the start of the input.
    const FIRST_CATEGORY: u8 = 0;
    /// The flags that are on in a new lexer.
    const FIRST_FLAGS: u64 = 0;
    /// Whether a byte order mark at the start of the input is passed over.
    const SKIPS_BOM: bool = false;
    /// Whether a CR without an LF ends a line for `locate`.
    const LONE_CR_ENDS_LINE: bool = true;
}

/// A grammar with flags.
pub trait Flagged {
    /// The type in which users hold a set of them.
    type Set;

    /// The bits of such a set.
    fn bits(set: Self::Set) -> u64;
}

/// A grammar's automaton, as code.
///
/// Functions with a parameter `COPY` are compiled once for each value of it. The compiler inlines a large function only
/// if it has one caller, so each hot caller names a copy of its own.
pub trait Grammar: Parts {
    /// The action where no rule matches.
    const ERROR: u32;
    /// The action at the end of the input.
    const END: u32 = Self::ERROR + 1;
    /// The action of a skip that does nothing else.
    const SKIP: u32 = Self::ERROR + 2;
    /// The action with which a fast path gives a token up to the tables. No scan ends with it.
    const COLD: u32 = Self::ERROR + 3;

    /// The name of the token enum.
    const NAME: &'static str;
    /// Whether some variant holds its text as a slice of the source.
    const HAS_SLICES: bool = false;
    /// How many actions after `COLD` only give a token with a constant `value`.
    const CONSTANTS: u32 = 0;
    /// Whether some action after those runs code of its own.
    const HAS_ACTIONS: bool = false;
    /// Whether some rule, or the error type, has a callback.
    const HAS_CALLBACKS: bool = false;
    /// Whether the error type has a callback.
    const HAS_ERROR_CALLBACK: bool = false;
    /// Whether the scan goes on in a function of its own after an action that has yielded nothing.
    const RETRIES_OUT_OF_LINE: bool = false;
    /// How many bytes before a token its conditions can see, and three more with `SKIPS_BOM`.
    const BEHIND: usize = 1;
    /// By action: what conditions such as `after` see in its token. Empty if the grammar has no such conditions.
    const CATEGORIES: &'static [u8] = &[];

    /// The next match after `place` that is not simply skipped.
    ///
    /// The place is a reference, so that a token from the window loads neither the source nor the offset.
    fn scan<const COPY: u8>(
        window: &mut Self::Window,
        fallback: &mut Self::Fallback,
        place: &Place<'_, Self>,
        entry: usize,
    ) -> Match;

    /// Whether an action is a variant, or one of the first `count` after `COLD`.
    ///
    /// The two ranges alternate in a text. So this does not test for one and then for the other, which would be mispredicted.
    #[inline(always)]
    fn is_among_first(action: u32, count: u32) -> bool {
        if count == 0 {
            action < Self::ERROR
        } else {
            action <= Self::COLD + count && action.wrapping_sub(Self::ERROR) > 3
        }
    }

    /// The action and the end of the token at `start`: by direct code, or by the fallback where that gives up.
    #[inline(always)]
    fn token<M: Direct>(_fallback: &mut Self::Fallback, input: &[u8], start: usize, entry: usize) -> (u32, usize) {
        M::direct(input, start, entry)
    }

    /// The action of the lexer's next token. A grammar with context rules applies them here.
    #[inline(always)]
    fn next_action<const COPY: u8>(lexer: &mut Lexer<'_, Self>) -> u32 {
        lexer.scan::<COPY>(0)
    }
}

/// The direct code of one mode: the states near the start of its automaton, each as a place in a function.
pub trait Direct {
    /// Whether the mode has bytes that are always skipped where a token would start.
    const HAS_BLANKS: bool = false;
    /// Whether the space is one of those, and rows of it are passed four at a time.
    const PASSES_INDENTATION: bool = false;
    /// Whether the mode looks words up in the tables of its window, even without one.
    const HAS_WORDS: bool = false;

    /// The action and the end of the token at `start`, which is inside the input. The action is `COLD` if the code gives
    /// up.
    fn direct(input: &[u8], start: usize, entry: usize) -> (u32, usize);
}

/// Tells the compiler that the path which calls it is the unlikely one.
#[cold]
#[inline]
pub fn rarely() {}

/// A table with a value for each byte, from the ranges of bytes whose value is not `default`.
pub const fn by_byte(default: u32, mut ranges: &[(u8, u8, u32)]) -> [u32; 256] {
    let mut table = [default; 256];
    while let [(low, high, value), rest @ ..] = ranges {
        let mut byte = *low as usize;
        while byte <= *high as usize {
            table[byte] = *value;
            byte += 1;
        }
        ranges = rest;
    }
    table
}
