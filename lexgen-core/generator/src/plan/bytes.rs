//! Sets of bytes, and the cheapest way to test one with vector comparisons.

/// A set of bytes, as a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet([u128; 2]);

/// Passes the bytes that lie in `low..=high` once `bits` are set in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison {
    pub(crate) bits: u8,
    pub(crate) low: u8,
    pub(crate) high: u8,
}

impl Comparison {
    fn cost(&self) -> usize {
        2 + usize::from(self.bits != 0) + usize::from(self.low != self.high)
    }
}

impl ByteSet {
    pub(crate) const HIGH: Self = Self([0, u128::MAX]);

    /// The bytes that go on with a character.
    pub const INNER: Self = Self([0, u64::MAX as u128]);

    pub(crate) fn of(test: impl Fn(u8) -> bool) -> Self {
        let mut set = Self::default();
        // Adaptors would be several calls for each byte in an unoptimized macro.
        let mut byte: usize = 0;
        while byte < 256 {
            set.0[byte >> 7] |= (test(byte as u8) as u128) << (byte & 127);
            byte += 1;
        }
        set
    }

    pub(crate) fn single(byte: u8) -> Self {
        let mut set = Self::default();
        set.add(byte);
        set
    }

    pub(crate) fn add(&mut self, byte: u8) {
        self.0[(byte >> 7) as usize] |= 1 << (byte & 127);
    }

    /// Whether the set holds `byte`.
    #[inline(always)]
    pub fn has(self, byte: u8) -> bool {
        self.0[(byte >> 7) as usize] >> (byte & 127) & 1 != 0
    }

    pub(crate) fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0[0] | self.0[1] == 0
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        Self([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }

    pub(crate) fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }

    /// The members, in ascending order.
    pub fn bytes(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let half = (self.0[0] == 0) as usize;
            let bits = self.0[half];
            self.0[half] &= bits.wrapping_sub(1);
            if bits == 0 { None } else { Some((half as u8) << 7 | bits.trailing_zeros() as u8) }
        })
    }

    /// Inclusive ranges, none of which crosses from 0x7F to 0x80.
    pub(crate) fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.bytes() {
            match ranges.last_mut() {
                Some(last) if last.1 + 1 == byte && byte != 0x80 => last.1 = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }

    /// Comparisons that together pass this set. Two ranges that differ in one bit, as the cases of
    /// letters do, share one.
    pub(crate) fn comparisons(self) -> Vec<Comparison> {
        let mut ranges = self.ranges();
        let mut found: Vec<Comparison> = Vec::new();
        while let Some((low, high)) = ranges.pop() {
            let twin = |bits: u8| -> Option<(usize, u8)> {
                let all_have = (low..=high).all(|byte| byte & bits != 0);
                Some((ranges.iter().position(|&other| all_have && other == (low ^ bits, high ^ bits))?, bits))
            };
            let twin = (0..7).find_map(|bit| twin(1 << bit));
            found.push(Comparison { bits: twin.map_or(0, |twin| twin.1), low, high });
            if let Some((index, _)) = twin {
                ranges.remove(index);
            }
        }
        found.reverse();
        found
    }

    /// Vector instructions to test for this set.
    pub(crate) fn cost(self) -> usize {
        if self.is_empty() { usize::MAX } else { self.comparisons().iter().map(Comparison::cost).sum() }
    }
}
