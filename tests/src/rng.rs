//! Seeded random numbers, words and regexes.

/// SplitMix64.
pub struct Rng(pub u64);

/// The seeds for a test. `LEXGEN_SEED` moves them, and `LEXGEN_EFFORT` multiplies their number.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let setting = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
    };
    let first = setting("LEXGEN_SEED", 0);
    first..first + count * setting("LEXGEN_EFFORT", 1)
}

impl Rng {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (0..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }

    /// From `least` to `most` characters of `letters`.
    pub fn word(&mut self, letters: &str, least: usize, most: usize) -> String {
        let letters: Vec<char> = letters.chars().collect();
        (0..least + self.below(most - least + 1)).map(|_| self.pick(&letters)).collect()
    }

    /// A regex over `atoms`, in the syntax that the regex crate and POSIX share.
    pub fn regex(&mut self, atoms: &[&str], repeats: &[&str], depth: usize) -> String {
        match self.below(if depth == 0 { 1 } else { 6 }) {
            0 => self.pick(atoms).to_owned(),
            1 | 2 => self.regex(atoms, repeats, depth - 1) + &self.regex(atoms, repeats, depth - 1),
            3 => format!("({}|{})", self.regex(atoms, repeats, depth - 1), self.regex(atoms, repeats, depth - 1)),
            _ => format!("({}){}", self.regex(atoms, repeats, depth - 1), self.pick(repeats)),
        }
    }
}
