//! Makes the values that need no Rust, by the runtime's own code.

use super::interpreter::{AnyRegisters, GrowingBits};
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{Rule, Step, Value, head_of};
use lexgen_generator::{quoted, with_stand_ins};
use lexgen_runtime::lexer::host::Fault;
use lexgen_runtime::values::make::Flaw;
use lexgen_runtime::values::numbers::number;
use lexgen_runtime::values::part::Stretch;
use lexgen_runtime::values::symbols::{Symbols, TokenSymbol, intern};
use std::borrow::Cow;
use std::fmt;

/// A token's value. It displays as Rust's `Debug` would show the payload.
#[derive(Clone, Debug)]
pub(crate) enum Made {
    Text(Vec<u8>),
    Symbol(TokenSymbol),
    /// A number in its `Debug` form, or the expression of `value` as the spec has it.
    Written(String),
}

impl fmt::Display for Made {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Made::Text(text) => f.write_str(&quoted(text)),
            Made::Symbol(symbol) => write!(f, "{symbol:?}"),
            Made::Written(text) => f.write_str(&with_stand_ins(text)),
        }
    }
}

type Bytes<'a> = Stretch<'a, [u8]>;

/// The value of a token from its `part`. `None` if it takes a function or a type that only Rust knows.
pub(super) fn make(
    Compiled { grammar, values, .. }: &Compiled,
    rule: &Rule,
    value: &Value,
    symbols: &mut Symbols<[u8]>,
    part: Bytes,
) -> Result<Option<Made>, Flaw<Fault>> {
    let mut is_known = true;
    let text: Cow<[u8]> = match values.decoder(grammar, value) {
        None => Cow::Borrowed(part.text()),
        Some(decoder) => {
            let pass_over = |_: usize, _: &[u8], _: &mut _| {
                is_known = false;
                true
            };
            let table = decoder.table(grammar.options.text);
            decoder.escapes.decode::<_, _, GrowingBits, AnyRegisters, _>(&table, part, pass_over)?
        }
    };
    Ok(match value.step() {
        _ if !is_known => None,
        None => Some(Made::Text(text.into_owned())),
        Some(Step::Intern(folds)) => Some(Made::Symbol(intern(symbols, Stretch::whole(&text), *folds))),
        Some(Step::Radix(radix)) => {
            let kind = grammar.payload_of(rule).map(|payload| head_of(&payload)).unwrap_or_default();
            read_number(&kind, *radix, Stretch::whole(&text), part).transpose()?.map(Made::Written)
        }
        Some(Step::Map(_)) => None,
        Some(Step::Constant(constant)) => Some(Made::Written(constant.to_string().replace(" :: ", "::"))),
    })
}

/// The number of the type with this name, if that is a standard one.
fn read_number(kind: &str, radix: u32, text: Bytes, part: Bytes) -> Option<Result<String, Flaw<Fault>>> {
    macro_rules! known {
        ($($kind:ident)*) => {
            match kind {
                $(stringify!($kind) => Some(number::<$kind, _>(text, radix, part).map(|number| format!("{number:?}"))),)*
                _ => None,
            }
        };
    }
    known!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64)
}
