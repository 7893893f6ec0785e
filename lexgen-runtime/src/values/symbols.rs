//! Numbers the distinct names of a program.
//!
//! A name of up to 31 bytes is read as four words, straight from the source. A mask for its length clears what follows it, and
//! the last byte gets the length. That *key* is hashed and compared, so nothing loops over the name or branches on its length:
//!
//! ```text
//! source    c o u n t   =   c o u n t   +   1 ; …
//! key       c o u n t 0 0 0 0 0 0 0 0 0 0 0 0 0 … 5
//! ```
//!
//! A longer name has a digest for its key, and its text is compared too.
//!
//! The table is at most a quarter full, so most names are in the first slot that they try. A name tries only a few slots, and else
//! goes into a search tree. So names that are chosen to collide cost a logarithm each, and not the length of their chain.

use super::super::heap::{BTreeMap, String, Vec};
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::part::Stretch;
use ::core::convert::AsMut;

// Scanners export these types themselves. An attribute is no comment, so they keep their documentation.
#[doc = "A name that has been interned. Symbols count from 0, in the order in which their names first appear."]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSymbol(u32);

impl TokenSymbol {
    #[doc = "The symbol's number."]
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The symbol with this number, which a buffer has noted.
#[inline(always)]
pub fn symbol_at(index: u32) -> TokenSymbol {
    TokenSymbol(index)
}

/// A payload that can hold a symbol. When a payload cannot, rustc quotes the name of this trait.
pub trait PayloadThatHoldsASymbol: From<TokenSymbol> {}

impl<T: From<TokenSymbol>> PayloadThatHoldsASymbol for T {}

/// Makes a payload from a symbol.
#[inline(always)]
pub fn payload<T: PayloadThatHoldsASymbol>(symbol: TokenSymbol) -> T {
    T::from(symbol)
}

/// The table in the user's extras.
#[inline(always)]
pub fn of_extras<S: Stored + ?Sized>(extras: &mut impl AsMut<Symbols<S>>) -> &mut Symbols<S> {
    extras.as_mut()
}

/// A source whose pieces can be stored one after the other.
pub trait Stored: Source {
    /// `String` or `Vec<u8>`.
    type Store: Clone + Default + Deref<Target = Self>;

    /// Appends the text to `store`, in ASCII's lower case if `folds`.
    fn append_to(&self, store: &mut Self::Store, folds: bool);
}

impl Stored for str {
    type Store = String;

    fn append_to(&self, store: &mut String, folds: bool) {
        let start = store.len();
        store.push_str(self);
        if folds {
            store[start..].make_ascii_lowercase();
        }
    }
}

impl Stored for [u8] {
    type Store = Vec<u8>;

    fn append_to(&self, store: &mut Vec<u8>, folds: bool) {
        store.extend(self.iter().map(|&byte| folded(byte, folds)));
    }
}

/// The bytes of a key. The last is the length of the name, so a name of this many is too long for a key.
const KEY_BYTES: usize = 32;
/// Stands in a slot that holds no symbol.
const FREE: u32 = u32::MAX;
/// The slots that a name tries before it goes into the tree.
const MOST_TRIES: usize = 8;
const FEWEST_SLOTS: usize = 256;
/// What the words of a key are mixed with. Each has a byte that no UTF-8 has, so no text can cancel one.
#[doc(hidden)]
pub const SEEDS: [u64; 4] =
    [0x9E37_79B9_7FFA_7C15, 0xBF58_F96D_1CE4_E5B9, 0x94D0_49BB_FB31_11EB, 0xD6E8_FEB8_6659_FD93];

/// For each length, the masks that keep so many bytes.
static MASKS: [[u64; 4]; KEY_BYTES] = {
    let (mut masks, mut length) = ([[0; 4]; KEY_BYTES], 1);
    while length < KEY_BYTES {
        masks[length] = masks[length - 1];
        masks[length][(length - 1) / 8] |= 0xFF << (8 * ((length - 1) % 8));
        length += 1;
    }
    masks
};

#[derive(Clone, Copy)]
struct Key([u64; 4]);

impl Key {
    /// The key of the name that is the first `length` of these bytes.
    #[inline(always)]
    fn short(bytes: &[u8; KEY_BYTES], length: usize, folds: bool) -> Self {
        let masks = &MASKS[length];
        let (first, second) = (word(bytes, 0, folds) & masks[0], word(bytes, 1, folds) & masks[1]);
        let (third, last) = (word(bytes, 2, folds) & masks[2], word(bytes, 3, folds) & masks[3]);
        Self([first, second, third, last | ((length as u64) << 56)])
    }

    /// The key of a name of any length, which is read no further than its end.
    fn of(name: &[u8], folds: bool) -> Self {
        let short = |piece: &[u8]| {
            let mut bytes = [0; KEY_BYTES];
            bytes[..piece.len()].copy_from_slice(piece);
            Self::short(&bytes, piece.len(), folds)
        };
        if name.len() < KEY_BYTES {
            return short(name);
        }
        let mix = |digest: u64, piece: &[u8]| product(digest ^ short(piece).hash(), SEEDS[1]);
        Self([name.chunks(KEY_BYTES - 1).fold(0, mix), name.len() as u64, 0, u64::MAX])
    }

    #[inline(always)]
    fn hash(&self) -> u64 {
        let [a, b, c, d] = self.0;
        product(a ^ SEEDS[0], b ^ SEEDS[1]) ^ product(c ^ SEEDS[2], d ^ SEEDS[3])
    }

    /// A derived `==` may become a call, or four branches.
    #[inline(always)]
    fn is(&self, other: &Self) -> bool {
        let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
        (a ^ e) | (b ^ f) | (c ^ g) | (d ^ h) == 0
    }
}

/// Both halves of the whole product, folded into one word.
#[inline(always)]
fn product(a: u64, b: u64) -> u64 {
    let whole = a as u128 * b as u128;
    whole as u64 ^ (whole >> 64) as u64
}

/// The word with this index, in ASCII's lower case if `folds`.
#[inline(always)]
fn word(bytes: &[u8; KEY_BYTES], index: usize, folds: bool) -> u64 {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let word = if let Some(eight) = bytes[8 * index..].first_chunk() { u64::from_le_bytes(*eight) } else { 0 };
    if !folds {
        return word;
    }
    // Each sum sets the top bit of the bytes from some letter on: from `A`, and from the one after `Z`.
    let low = word & (0x7F * ONES);
    let capitals = (low + 0x3F * ONES) & !(low + 0x25 * ONES) & !word & (0x80 * ONES);
    word | (capitals >> 2)
}

#[inline(always)]
fn folded(byte: u8, folds: bool) -> u8 {
    if folds { byte.to_ascii_lowercase() } else { byte }
}

/// The hash of a name, whose low bits pick its first slot. Tests choose names that collide by it.
#[doc(hidden)]
pub fn hash_of(name: &[u8]) -> u64 {
    Key::of(name, false).hash()
}

#[doc = "The names that have been interned. It owns their texts, and so serves many files."]
pub struct Symbols<S: Stored + ?Sized> {
    /// A symbol or `FREE` in each. Their number is 0 or a power of two.
    slots: Vec<u32>,
    /// By symbol.
    keys: Vec<Key>,
    /// All texts, one after the other.
    texts: S::Store,
    /// By symbol: the offset after its text.
    ends: Vec<usize>,
    /// The symbols that have found no slot.
    crowded_out: BTreeMap<Vec<u8>, u32>,
}

impl<S: Stored + ?Sized> Symbols<S> {
    #[doc = "The symbol for `text`, which is a new one if the text has not been interned before."]
    pub fn intern(&mut self, text: &S) -> TokenSymbol {
        self.find_or_add(Key::of(text.as_input(), false), text, false)
    }

    #[doc = "The symbol for `text`, if that has been interned."]
    pub fn get(&self, text: &S) -> Option<TokenSymbol> {
        self.find(&Key::of(text.as_input(), false), text.as_input(), false).map(TokenSymbol)
    }

    #[doc = "The text of a symbol. Panics if the symbol is from a larger table."]
    #[track_caller]
    pub fn text(&self, symbol: TokenSymbol) -> &S {
        ::core::assert!(symbol.index() < self.len(), "this symbol is from another table");
        let start = symbol.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        Stretch { source: &*self.texts, start, end: self.ends[symbol.index()] }.text()
    }

    #[doc = "The number of symbols."]
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    #[doc = "Whether there are no symbols."]
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    #[doc = "Each symbol with its text, in order."]
    pub fn iter(&self) -> impl Iterator<Item = (TokenSymbol, &S)> {
        (0..self.len() as u32).map(TokenSymbol).map(move |symbol| (symbol, self.text(symbol)))
    }

    /// The slots that a key tries, in order.
    fn tried(&self, key: &Key) -> impl Iterator<Item = usize> + use<S> {
        let (first, count) = (key.hash() as usize, self.slots.len());
        (0..MOST_TRIES.min(count)).map(move |step| first.wrapping_add(step) & (count - 1))
    }

    #[inline(always)]
    fn find(&self, key: &Key, name: &[u8], folds: bool) -> Option<u32> {
        let spelling = || name.iter().map(|&byte| folded(byte, folds));
        for slot in self.tried(key) {
            let symbol = self.slots[slot];
            // A name goes past a slot only if that is taken, and no slot is ever freed.
            if self.keys.get(symbol as usize)?.is(key)
                && (name.len() < KEY_BYTES || spelling().eq(self.text(TokenSymbol(symbol)).as_input().iter().copied()))
            {
                return Some(symbol);
            }
        }
        if self.crowded_out.is_empty() { None } else { self.crowded_out.get(&spelling().collect::<Vec<u8>>()).copied() }
    }

    #[inline(never)]
    fn find_or_add(&mut self, key: Key, name: &S, folds: bool) -> TokenSymbol {
        if let Some(symbol) = self.find(&key, name.as_input(), folds) {
            return TokenSymbol(symbol);
        }
        ::core::assert!(self.len() < FREE as usize, "there are too many symbols for 32 bits");
        let symbol = self.len() as u32;
        name.append_to(&mut self.texts, folds);
        self.ends.push(self.texts.as_input().len());
        self.keys.push(key);
        if self.len() > self.slots.len() / 4 {
            self.grow();
        } else {
            self.place(symbol);
        }
        TokenSymbol(symbol)
    }

    /// Makes the table larger. The symbols go in by age, so that the common names, which appear early, get their first slots.
    #[cold]
    fn grow(&mut self) {
        let count = (4 * self.slots.len()).max(FEWEST_SLOTS);
        self.slots.clear();
        self.slots.resize(count, FREE);
        self.crowded_out.clear();
        (0..self.len() as u32).for_each(|symbol| self.place(symbol));
    }

    #[inline(always)]
    fn place(&mut self, symbol: u32) {
        match self.tried(&self.keys[symbol as usize]).find(|&slot| self.slots[slot] == FREE) {
            Some(slot) => self.slots[slot] = symbol,
            None => _ = self.crowded_out.insert(self.text(TokenSymbol(symbol)).as_input().to_vec(), symbol),
        }
    }
}

/// The symbol for a name in a source. If `folds`, the name is put into ASCII's lower case first.
#[inline(always)]
pub fn intern<S: Stored + ?Sized>(symbols: &mut Symbols<S>, name: Stretch<'_, S>, folds: bool) -> TokenSymbol {
    let (input, length) = (name.source.as_input(), name.end.wrapping_sub(name.start));
    if let (Some(bytes), true) = (input.get(name.start..name.start.wrapping_add(KEY_BYTES)), length < KEY_BYTES) {
        let Some(bytes) = bytes.first_chunk() else { ::core::unreachable!() };
        let key = Key::short(bytes, length, folds);
        if let Some(&symbol) = symbols.slots.get(key.hash() as usize & symbols.slots.len().wrapping_sub(1)) {
            if let Some(known) = symbols.keys.get(symbol as usize) {
                if known.is(&key) {
                    return TokenSymbol(symbol);
                }
            }
        }
    }
    intern_slowly(symbols, name.source, name.start, name.end, folds)
}

/// For a name that is new, long, near the end of the source, or not in its first slot. The arguments fit into registers.
#[cold]
#[inline(never)]
fn intern_slowly<S: Stored + ?Sized>(
    symbols: &mut Symbols<S>,
    source: &S,
    start: usize,
    end: usize,
    folds: bool,
) -> TokenSymbol {
    let name = Stretch { source, start, end }.text();
    let key = match source.as_input()[start..].first_chunk() {
        Some(bytes) if end - start < KEY_BYTES => Key::short(bytes, end - start, folds),
        _ => Key::of(name.as_input(), folds),
    };
    symbols.find_or_add(key, name, folds)
}

impl<S: Stored + ?Sized> Default for Symbols<S> {
    /// No symbols. This allocates nothing.
    fn default() -> Self {
        let (slots, keys, texts, ends, crowded_out) = Default::default();
        Self { slots, keys, texts, ends, crowded_out }
    }
}

impl<S: Stored + ?Sized> Clone for Symbols<S> {
    fn clone(&self) -> Self {
        let Self { slots, keys, texts, ends, crowded_out } = self;
        Self {
            slots: slots.clone(),
            keys: keys.clone(),
            texts: texts.clone(),
            ends: ends.clone(),
            crowded_out: crowded_out.clone(),
        }
    }
}

impl<S: Stored + ?Sized> AsMut<Self> for Symbols<S> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl<S: Stored + fmt::Debug + ?Sized> fmt::Debug for Symbols<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|(_, text)| text)).finish()
    }
}
