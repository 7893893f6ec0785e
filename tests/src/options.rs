//! The lexer options that change a scanner's code but not its tokens, and a way to draw them that misses no set.

use crate::model::Grammar;
use crate::rng::{Rng, seeds};
use lexgen_core::Spec;

/// The options of a compiled scanner. The driver tests each way to scan that they ask for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub stream: bool,
    pub peek: bool,
    pub rescan: bool,
    pub buffer: bool,
    /// Whether the scanner uses the runtime's crate, which is quicker to compile than a copy of its own.
    pub shares_runtime: bool,
    pub strategy: Option<&'static str>,
}

impl Options {
    /// Pairs `count` seeds with options, so that every set of `stream`, `peek`, `rescan` and `buffer` occurs.
    pub fn draw(count: u64) -> Vec<(u64, Self)> {
        Self::draw_among(count, |_| true)
    }

    /// Like [`draw`](Self::draw), for the sets that are `wanted`.
    ///
    /// The sets are dealt in rounds, each of which has every set once. A round is shuffled because a seed's last bits choose
    /// the kind of grammar, and no set should be tied to one kind. In three rounds, each set is standalone once.
    ///
    /// # Panics
    /// If `count` is too small to reach every wanted set.
    pub fn draw_among(count: u64, wanted: impl Fn(&Self) -> bool) -> Vec<(u64, Self)> {
        let set = |bits: u8| {
            let [stream, peek, rescan, buffer] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
            Self { stream, peek, rescan, buffer, ..Self::default() }
        };
        let sets: Vec<Self> = (0..16).map(set).filter(wanted).collect();
        assert!(count >= sets.len() as u64, "{count} draws cannot reach {} sets of options", sets.len());

        let mut rng = Rng(seeds(count).start + count);
        let first_round = rng.below(3);
        let deal = |round: usize| {
            let complete = |(index, set): (usize, &Self)| Self {
                shares_runtime: !(index + round).is_multiple_of(3),
                // A small grammar starts with a pause that is longer than many inputs, unless it has to keep to its window.
                strategy: rng.one_in(2).then_some("window"),
                ..*set
            };
            let mut dealt: Vec<Self> = sets.iter().enumerate().map(complete).collect();
            rng.shuffle(&mut dealt);
            dealt
        };
        seeds(count).zip((first_round..).flat_map(deal)).collect()
    }

    /// These options, less a buffer if the grammar has no token for it to hold.
    pub fn suited_to(self, grammar: &Grammar) -> Self {
        Self { buffer: self.buffer && grammar.rules.iter().any(|rule| rule.kind.is_some()), ..self }
    }

    /// The names of the options that add a way to scan. The driver has a macro of each name.
    pub(crate) fn ways_to_scan(self) -> impl Iterator<Item = &'static str> {
        let ways = [(self.stream, "stream"), (self.peek, "peek"), (self.rescan, "rescan"), (self.buffer, "buffer")];
        ways.into_iter().filter_map(|(is_on, name)| is_on.then_some(name))
    }

    /// The spec of `rules` with these options.
    pub fn spec(self, rules: &str) -> Spec {
        let mut options: Vec<String> = self.ways_to_scan().map(str::to_owned).collect();
        options.extend(self.shares_runtime.then(|| "runtime = lexgen_runtime".to_owned()));
        options.extend(self.strategy.map(|strategy| format!("strategy = {strategy:?}")));
        crate::spec(&options.iter().fold(rules.to_owned(), |text, option| format!("{text}\noption {option};")))
    }
}

#[test]
fn three_rounds_have_every_set_both_standalone_and_shared() {
    let kind = |(_, options): (u64, Options)| (options.ways_to_scan().collect::<Vec<&str>>(), options.shares_runtime);
    assert_eq!(Options::draw(48).into_iter().map(kind).collect::<std::collections::BTreeSet<_>>().len(), 32);
}
