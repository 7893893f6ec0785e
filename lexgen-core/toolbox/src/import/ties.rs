//! In flex and in ANTLR the order of the rules decides every tie. A spec needs priorities where it would not.

use lexgen_generator::Spec;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::machine::Reason;
use std::collections::BTreeSet;

/// From the first rank down, each rule gets the highest priority at which it still loses the ties that it does
/// in the original. `spec` is the draft without any. `ranks` is by rule, and the highest wins a tie.
pub(super) fn priorities(spec: &Spec, ranks: &[usize]) -> Vec<i32> {
    let machine = &spec.compiled().machine;
    let rule = |arm: u32| machine.arms[arm as usize].rule.index();
    // The rank of a winner, a winner, a loser, and whether the loser has to be lower.
    let mut ties: BTreeSet<(usize, usize, usize, bool)> = BTreeSet::new();
    for tags in machine.subsets.accepts.iter().filter(|tags| tags.len() > 1) {
        let mut ranked = tags.clone();
        ranked.sort_by_key(|&arm| std::cmp::Reverse(ranks[rule(arm)]));
        // An arm that a lookahead or a flag rules out leaves the tie to the next.
        let is_sure = |&arm: &u32| machine.looks[arm as usize].is_none() && machine.arms[arm as usize].when.is_none();
        let winners = ranked.iter().position(is_sure).map_or(ranked.len(), |sure| sure + 1);
        for (place, &winner) in ranked[..winners].iter().enumerate() {
            for &loser in ranked[place + 1..]
                .iter()
                .filter(|&&arm| machine.actions.of_rule[rule(arm)] != machine.actions.of_rule[rule(winner)])
            {
                let pair = [winner.min(loser), winner.max(loser)];
                let is_natural = machine.ties.winner(&pair) == Some(winner)
                    && machine.ties.reason(&pair, winner, loser) != Reason::Order;
                ties.insert((ranks[rule(winner)], rule(winner), rule(loser), !is_natural));
            }
        }
    }
    let mut priorities: Vec<i32> = vec![0; ranks.len()];
    for (_, winner, loser, is_lower) in ties.into_iter().rev() {
        priorities[loser] = priorities[loser].min(priorities[winner] - i32::from(is_lower));
    }
    priorities
}
