//! Each name is stored once, so that later stages compare and copy numbers instead of texts.

use std::collections::HashMap;

/// Stands for a name. Equal names have equal symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(usize);

/// The names of one source. The lexer fills this as its extras.
#[derive(Debug, Default)]
pub struct Names<'s> {
    symbols: HashMap<&'s str, Symbol>,
    texts: Vec<&'s str>,
}

impl<'s> Names<'s> {
    /// The symbol for `text`, which is a new one if the text is.
    pub fn intern(&mut self, text: &'s str) -> Symbol {
        *self.symbols.entry(text).or_insert_with(|| {
            self.texts.push(text);
            Symbol(self.texts.len() - 1)
        })
    }

    /// The text that `symbol` stands for.
    pub fn text(&self, symbol: Symbol) -> &'s str {
        self.texts[symbol.0]
    }
}
