//! What a buffer holds, and what it needs of its grammar.

use super::super::heap::Vec;
use super::super::lexer::host::Host;
use super::super::lexer::kinds::{Kind, Numbered};
use super::super::prelude::*;
use super::arrays::Arrays;
use super::compact::Processor;
use super::split::ModeOf;
use super::tokens::SourceOf;
use super::trivia::Counts;

/// A host whose grammar has `option buffer`.
pub trait Buffered<'s>: Host<'s> {
    /// The generated `TokenKind`.
    type Kind: Kind;
    /// What is noted of a token as it is found: its kind, or its action if some rule has a value.
    type Form: Numbered;
    /// The generated `TokenDiagnostic`.
    type Diagnostic;
    /// The shuffles that its lanes use.
    type Processor: Processor;
    /// The table of the transducer, for the first mode. It is empty if lanes cannot follow the grammar.
    const TRANSDUCER: &'static [[u32; 256]];
    /// Whether the tokens of lanes have to go through [`lay_out`](Self::lay_out).
    const HAS_LAYOUT: bool = false;
    /// Whether the grammar has modes, and a token that `eat_prefix` can split.
    const SPLITS_IN_MODES: bool = false;

    /// Whether the grammar has flags.
    const HAS_FLAGS: bool = false;

    /// Whether some payload takes more than the action and the text of its token.
    const HAS_DATA: bool = false;
    /// How many actions after `COLD` do nothing but make a value. Their tokens are noted as plain ones are.
    const VALUES: u32 = 0;
    /// Whether code that runs during the scan could tell that the values of earlier tokens have not been made.
    const NEEDS_EARLIER_VALUES: bool = false;

    /// Replaces the choices among the codes of lanes by what they are with these flags.
    #[inline(always)]
    fn settle(_codes: &mut [u8], _flags: u64) {}

    /// The kind of each token.
    fn kinds<'a>(contents: &'a Contents<'s, Self>) -> &'a [Self::Kind];

    /// Makes the values of the tokens that have been noted since the last call. `room` is for its own use.
    #[inline(always)]
    fn make_values(&mut self, _contents: &mut Contents<'s, Self>, _room: &mut Vec<u16>) {}

    /// The token of an action whose value is cheap to make again, from its text or from the number of its symbol.
    #[inline(always)]
    fn remade(_action: u32, _datum: u32, _source: &'s SourceOf<'s, Self>, _span: Range<usize>) -> Option<Self::Token> {
        None
    }

    /// Whether `eat_prefix` may be able to split the token of an action.
    #[inline(always)]
    fn may_split(_action: u32) -> bool {
        false
    }

    /// The kind that the rule of an action which runs code of its own names, if it names one.
    fn kind_of_action(_action: u32) -> Option<Self::Kind> {
        None
    }

    /// Adds the `plain` tokens to `out` as the layout would yield them.
    ///
    /// # Errors
    /// The offset of the first token that is left to the ordinary scanner.
    #[inline(always)]
    fn lay_out(&mut self, _plain: &Arrays<Self::Form>, _out: &mut Arrays<Self::Form>) -> Result<(), usize> {
        Ok(())
    }

    /// The diagnostic for the last error, and the kind that this error stands for.
    fn diagnose(&self) -> (Self::Diagnostic, Option<Self::Kind>);
    /// The kind of a token.
    fn kind(token: &Self::Token) -> Self::Kind;
    /// Whether a token of this kind may hold something other than its text, so that it has to be kept.
    fn is_kept(kind: Self::Kind) -> bool;
}

/// What a buffer holds.
pub struct Contents<'s, H: Buffered<'s>> {
    /// The forms and the spans. A token's datum is the number of its symbol, or how many tokens are kept up to its own.
    pub arrays: Arrays<H::Form>,
    /// If the forms are actions: the kinds of the tokens whose values have been made.
    pub kinds: Vec<H::Kind>,
    /// How many tokens are not trivia, block by block.
    pub counts: Counts,
    /// The tokens that cannot be made again from their text.
    pub kept: Vec<H::Token>,
    /// The mode of each token that can be split and was not found in the first mode, with the token's index.
    pub modes: Vec<(u32, ModeOf<'s, H>)>,
    /// If the grammar has flags: each value that they have had, with the index of the first token that was scanned with it.
    pub flags: Vec<(u32, u64)>,
    /// A bit for each entry that is an error, up to the last such entry.
    stand_ins: Vec<u64>,
    /// The offset after each error.
    pub error_ends: Vec<u32>,
    /// The errors.
    pub errors: Vec<H::Error>,
    /// A diagnostic for each.
    pub diagnostics: Vec<H::Diagnostic>,
}

impl<'s, H: Buffered<'s>> Contents<'s, H> {
    /// No tokens yet, and memory for this many.
    pub(crate) fn with_capacity(tokens: usize) -> Self {
        Self {
            arrays: Arrays::with_capacity(tokens, H::HAS_DATA),
            kinds: Vec::with_capacity(if H::VALUES > 0 { tokens } else { 0 }),
            counts: Counts::default(),
            kept: Vec::new(),
            modes: Vec::new(),
            flags: Vec::new(),
            stand_ins: Vec::new(),
            error_ends: Vec::new(),
            errors: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// Gives memory back, and counts the trivia.
    pub(crate) fn finish(&mut self) {
        self.arrays.finish();
        if self.kinds.capacity() > self.arrays.starts.capacity() {
            self.kinds.shrink_to_fit();
        }
        self.counts = Counts::new(H::kinds(self));
    }

    /// Keeps the token of the entry with this index.
    #[inline(always)]
    pub(crate) fn keep(&mut self, index: usize, token: H::Token) {
        self.kept.push(token);
        self.arrays.data[index] = self.kept.len() as u32;
    }

    /// Adds an error that ends at the offset `end`, after all others.
    pub(crate) fn add_error(&mut self, error: H::Error, diagnostic: H::Diagnostic, end: usize) {
        self.error_ends.push(end as u32);
        self.errors.push(error);
        self.diagnostics.push(diagnostic);
    }

    /// Notes that the entry with this index is an error that stands for its kind.
    pub(crate) fn mark_stand_in(&mut self, index: usize) {
        self.stand_ins.resize(self.stand_ins.len().max(index / 64 + 1), 0);
        self.stand_ins[index / 64] |= 1 << (index % 64);
    }

    #[inline(always)]
    pub(crate) fn is_stand_in(&self, index: usize) -> bool {
        index / 64 < self.stand_ins.len() && (self.stand_ins[index / 64] >> (index % 64)) & 1 != 0
    }
}
