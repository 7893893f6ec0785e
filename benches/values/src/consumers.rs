//! What is done with the tokens: a parser's branching, and a check of every value.

use std::borrow::Cow;
use std::hint::black_box;
use std::ops::Range;

pub trait Token {
    /// The same number in all scanners of a language.
    fn kind(&self) -> u8;
    /// Branches on the kind, as a parser does.
    fn give_to(&self, consumer: &mut impl Consumer);
}

pub trait Consumer {
    fn plain(&mut self, kind: u8);
    fn value(&mut self, value: &impl Value);
}

pub trait Value {
    /// A number that takes the value to be there, and no longer to get than a parser would spend.
    fn glance(&self) -> u64;

    /// A number that depends on all of the value.
    fn digest(&self) -> u64 {
        self.glance()
    }
}

macro_rules! values {
    ($($kind:ty: |$value:ident| $glance:expr;)*) => {$(
        impl crate::consumers::Value for $kind {
            #[inline(always)]
            fn glance(&self) -> u64 {
                let $value = *self;
                $glance
            }
        }
    )*};
}
pub(crate) use values;

values! {
    u32: |symbol| symbol.into();
    u64: |number| number;
    i64: |number| number as u64;
    f64: |number| number.to_bits();
}

macro_rules! symbol {
    ($kind:ty) => {
        crate::consumers::values! { $kind: |symbol| symbol.index() as u64; }
    };
}
pub(crate) use symbol;

impl Value for Cow<'_, str> {
    #[inline(always)]
    fn glance(&self) -> u64 {
        self.len() as u64 + u64::from(self.bytes().next_back().unwrap_or(0))
    }

    fn digest(&self) -> u64 {
        self.bytes().fold(1, |sum: u64, byte| sum.wrapping_mul(31) ^ u64::from(byte))
    }
}

/// A checksum of tokens with their spans and their whole values. An error is `None`.
pub fn checksum(tokens: impl Iterator<Item = (Option<impl Token>, Range<usize>)>) -> u64 {
    struct Sum(u64);

    impl Consumer for Sum {
        fn plain(&mut self, _: u8) {}

        fn value(&mut self, value: &impl Value) {
            self.0 ^= value.digest();
        }
    }

    let mut sum = Sum(0);
    for (token, span) in tokens {
        let kind = token.as_ref().map_or(u8::MAX, Token::kind);
        sum.0 = sum.0.wrapping_mul(0x100_0000_01B3)
            ^ (u64::from(kind) + ((span.start as u64) << 8) + ((span.end as u64) << 36));
        token.inspect(|token| token.give_to(&mut sum));
    }
    sum.0
}

struct Parser<L, T, E> {
    lexer: L,
    token: Option<Result<T, E>>,
    span: Range<usize>,
}

impl<L: Iterator<Item = (Result<T, E>, Range<usize>)>, T, E> Parser<L, T, E> {
    /// A real parser calls this from a hundred places.
    #[inline(never)]
    fn bump(&mut self) {
        match self.lexer.next() {
            Some((token, span)) => (self.token, self.span) = (Some(token), span),
            None => self.token = None,
        }
    }
}

/// Has an arm for each kind with a value, and eight for the others. The compiler can neither merge the arms nor run them all.
struct Branches(u64);

impl Consumer for Branches {
    #[inline(always)]
    fn plain(&mut self, kind: u8) {
        macro_rules! arms {
            ($($way:literal)*) => {
                match kind % 8 {
                    $($way => black_box(self.0.rotate_left(2 + $way)),)*
                    _ => self.0.wrapping_add(1),
                }
            };
        }
        self.0 = arms!(0 1 2 3 4 5 6);
    }

    #[inline(always)]
    fn value(&mut self, value: &impl Value) {
        self.0 = black_box(self.0.rotate_left(1) ^ value.glance());
    }
}

/// Reads all tokens as a parser does: it branches on each kind, and uses each value.
#[inline(never)]
pub fn parse<T: Token, E>(lexer: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> u64 {
    let (mut parser, mut branches) = (Parser { lexer, token: None, span: 0..0 }, Branches(0));
    parser.bump();
    while let Some(item) = &parser.token {
        if let Ok(token) = item {
            token.give_to(&mut branches);
        }
        branches.0 ^= parser.span.end as u64;
        parser.bump();
    }
    branches.0
}
