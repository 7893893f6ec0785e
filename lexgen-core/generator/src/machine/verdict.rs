//! What it means to be in a state: who wins there, perhaps depending on the flags and on what follows.

use crate::ids::Interner;

/// What a state of a DFA accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// No token ends here.
    Nothing,
    /// This arm or action wins.
    Win(u32),
    /// Run the DFA from its start state number `look` over the rest of the input, then go on with
    /// one of two verdicts. Only a chain of `no`s can end in `Nothing`.
    Test {
        /// The number of the lookahead's start state.
        look: usize,
        /// The verdict if the lookahead holds.
        yes: u32,
        /// The verdict if it fails.
        no: u32,
    },
    /// A state of a lookahead whose condition holds if the input ends here.
    Holds,
    /// A flag decides. Such verdicts stand above all tests, and form decision diagrams (see `decisions.rs`).
    Flag {
        /// The index of the flag.
        flag: u8,
        /// The verdict if it is off.
        off: u32,
        /// The verdict if it is on.
        on: u32,
    },
}

/// The outcome of each lookahead on a way through a verdict, by the number of its start state.
type Answers = Vec<(usize, bool)>;

/// Numbered verdicts. `Nothing` is 0, and a test comes after the verdicts that it leads to.
#[derive(Clone, Debug)]
pub struct Verdicts(Interner<Verdict>);

impl Default for Verdicts {
    fn default() -> Self {
        Self(Interner::with(Verdict::Nothing))
    }
}

impl Verdicts {
    pub(crate) fn add(&mut self, verdict: Verdict) -> u32 {
        match verdict {
            Verdict::Test { yes, no, .. } if yes == no => yes,
            Verdict::Flag { off, on, .. } if off == on => on,
            _ => self.0.intern(&verdict) as u32,
        }
    }

    /// The verdict with this number.
    pub fn get(&self, index: u32) -> Verdict {
        self.0.items[index as usize]
    }

    /// All verdicts, in the order of their numbers.
    pub fn all(&self) -> &[Verdict] {
        &self.0.items
    }

    /// The same verdicts with other winners, and the new number of each.
    pub(crate) fn map(&self, winner: impl Fn(u32) -> u32) -> (Verdicts, Vec<u32>) {
        let mut mapped = Verdicts::default();
        let mut numbers: Vec<u32> = Vec::new();
        for &verdict in self.all() {
            numbers.push(mapped.add(match verdict {
                Verdict::Win(old) => Verdict::Win(winner(old)),
                Verdict::Test { look, yes, no } => {
                    Verdict::Test { look, yes: numbers[yes as usize], no: numbers[no as usize] }
                }
                Verdict::Flag { flag, off, on } => {
                    Verdict::Flag { flag, off: numbers[off as usize], on: numbers[on as usize] }
                }
                other => other,
            }));
        }
        (mapped, numbers)
    }

    /// Every way through a verdict, with any flags: the answers of its tests, and who wins then.
    pub fn paths(&self, index: u32) -> Vec<(Answers, Option<u32>)> {
        let mut done: Vec<(Answers, Option<u32>)> = Vec::new();
        let mut pending: Vec<(Answers, u32)> = vec![(Vec::new(), index)];
        while let Some((answers, index)) = pending.pop() {
            match self.get(index) {
                Verdict::Nothing | Verdict::Holds => done.push((answers, None)),
                Verdict::Win(winner) => done.push((answers, Some(winner))),
                Verdict::Flag { .. } => pending.extend(self.outcomes(index).into_iter().map(|it| (Vec::new(), it))),
                Verdict::Test { look, yes, no } => {
                    pending.push(([&answers[..], &[(look, false)]].concat(), no));
                    pending.push(([&answers[..], &[(look, true)]].concat(), yes));
                }
            }
        }
        done
    }
}
