//! Sets of symbols: characters or bytes.

use crate::order::Order;
use regex_syntax::hir::{Class, HirKind};

/// A set of symbols, as sorted inclusive ranges that neither touch nor overlap.
/// It never holds a surrogate, so equal sets of characters have equal ranges.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(Vec<(u32, u32)>);

impl Set {
    pub fn new(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.order();
        let mut merged: Vec<(u32, u32)> = Vec::with_capacity(ranges.len());
        for (low, high) in ranges {
            for (low, high) in [(low, high.min(0xD7FF)), (low.max(0xE000), high)] {
                match merged.last_mut() {
                    _ if low > high => {}
                    Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                    _ => merged.push((low, high)),
                }
            }
        }
        Self(merged)
    }

    pub fn one(symbol: u32) -> Self {
        Self(vec![(symbol, symbol)])
    }

    /// The characters of a regex that is one class.
    pub fn of_regex(regex: &str) -> Option<Self> {
        let ranges = match regex_syntax::parse(regex).ok()?.into_kind() {
            HirKind::Class(Class::Unicode(class)) => {
                class.iter().map(|range| (range.start().into(), range.end().into())).collect()
            }
            HirKind::Literal(only) => String::from_utf8_lossy(&only.0).chars().map(|c| (c.into(), c.into())).collect(),
            _ => return None,
        };
        Some(Self::new(ranges))
    }

    pub fn all_bytes() -> Self {
        Self(vec![(0, 0xFF)])
    }

    pub fn all_chars() -> Self {
        Self::new(vec![(0, 0x10_FFFF)])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|&(low, high)| (high - low + 1) as usize).sum()
    }

    pub fn is_ascii(&self) -> bool {
        self.0.last().is_none_or(|&(_, high)| high < 0x80)
    }

    pub fn contains(&self, symbol: u32) -> bool {
        let at = self.0.partition_point(|&(_, high)| high < symbol);
        self.0.get(at).is_some_and(|&(low, _)| low <= symbol)
    }

    pub fn symbols(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    /// The only member, if there is just one.
    pub fn single(&self) -> Option<u32> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn union(&self, other: &Set) -> Set {
        Set::new([&self.0[..], &other.0[..]].concat())
    }

    pub fn minus(&self, other: &Set) -> Set {
        let mut kept: Vec<(u32, u32)> = Vec::new();
        for &(mut low, high) in &self.0 {
            let first = other.0.partition_point(|&(_, end)| end < low);
            for &(start, end) in other.0[first..].iter().take_while(|hole| hole.0 <= high) {
                if start > low {
                    kept.push((low, start - 1));
                }
                low = end + 1;
            }
            if low <= high {
                kept.push((low, high));
            }
        }
        Set(kept)
    }

    /// The member that reads best in an example, after its rank: lower is better, and
    /// [`UNPRINTABLE`] or more needs an escape.
    pub fn example(&self, text: bool) -> Option<(u8, u32)> {
        let ascii = self.symbols().take_while(|&symbol| symbol < 0x80);
        let firsts = self.0.iter().take(64).flat_map(|&(low, high)| (low.max(0x80)..=high).take(64));
        let rank = |symbol: u32| -> u8 {
            match char::from_u32(symbol).unwrap_or_default() {
                'a'..='z' => 0,
                '0'..='9' | 'A'..='Z' => 1,
                '"' | '\\' => 3,
                '!'..='~' => 2,
                ' ' => 4,
                c if text && c.is_alphabetic() && c.escape_debug().len() == 1 => 5,
                c if text && c.escape_debug().len() == 1 => 6,
                '\n' | '\t' => UNPRINTABLE,
                _ => UNPRINTABLE + 1,
            }
        };
        ascii.chain(firsts).map(|symbol| (rank(symbol), symbol)).min()
    }
}

/// The lowest rank of a symbol that cannot be shown as it is.
pub const UNPRINTABLE: u8 = 7;
