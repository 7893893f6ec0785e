//! Compares specs that have flags, as the specs for one setting of those after another.
//!
//! Flags of the same name are set alike. If there are few, every setting is tried. Otherwise both automata are walked side by
//! side, which gives a setting for each pair of verdicts that one text can have.

use super::{Comparison, compare};
use lexgen_automata::ids::{Interner, StateId};
use lexgen_generator::interface::grammar::settings;
use lexgen_generator::interface::machine::{ActionId, Symbols, Verdict};
use lexgen_generator::interface::{Compiled, Inspect};
use lexgen_generator::{Error, Spec};
use std::collections::{BTreeMap, BTreeSet};

/// With no more flags than this, every setting is tried.
const FEW_FLAGS: usize = 6;
const MOST_SETTINGS: usize = 256;
/// How many steps the walk over both automata and their decisions may take.
const MOST_STEPS: usize = 2_000_000;

/// Whether some flags are on. The others are as in a new lexer of each spec.
type Setting<'a> = BTreeMap<&'a str, bool>;

pub(super) fn diff(specs: [&Spec; 2]) -> Result<Comparison, Error> {
    let sides = specs.map(Inspect::compiled);
    let (settings, is_complete) = to_try(sides);
    let with = |setting: &Setting| {
        let [old, new] = specs.map(|spec| spec.for_flags(bits(spec.compiled(), setting)));
        compare(&old?, &new?)
    };
    let mut all = with(&Setting::new())?;
    for setting in &settings {
        if all.difference.is_some() {
            return Ok(all);
        }
        let found = with(setting)?;
        all.undecided.extend(found.undecided);
        all.difference = found.difference.map(|mut difference| {
            let changed = sides.iter().flat_map(|side| side.grammar.changed_flags(bits(side, setting)));
            difference.flags = changed.collect::<BTreeSet<String>>().into_iter().collect();
            difference
        });
    }
    all.undecided.extend((!is_complete).then(|| "so many flags".to_owned()));
    let undecided: BTreeSet<String> = all.undecided.drain(..).filter(|_| all.difference.is_none()).collect();
    Ok(Comparison { undecided: undecided.into_iter().collect(), ..all })
}

fn bits(side: &Compiled, setting: &Setting) -> u64 {
    let set = |bits: u64, (name, &is_on): (&&str, &bool)| {
        if is_on { bits | side.grammar.flag_bit(name) } else { bits & !side.grammar.flag_bit(name) }
    };
    setting.iter().fold(side.grammar.first_flags(), set)
}

/// The settings, the fewest changes first, and whether the specs are alike with all flags if they are with those.
fn to_try(sides: [&Compiled; 2]) -> (Vec<Setting<'_>>, bool) {
    let flags = sides.iter().flat_map(|side| &side.grammar.flags);
    let names: BTreeSet<&str> = flags.map(|flag| flag.name.as_str()).collect();
    let (mut found, is_complete) = if names.len() <= FEW_FLAGS {
        let setting =
            |bits: u64| names.iter().enumerate().map(|(index, &name)| (name, bits >> index & 1 != 0)).collect();
        (settings((1 << names.len()) - 1).map(setting).collect(), true)
    } else {
        telling_settings(sides)
    };
    let changes = |setting: &Setting| sides.map(|side| (bits(side, setting) ^ side.grammar.first_flags()).count_ones());
    found.sort_by_key(|setting| changes(setting).iter().sum::<u32>());
    let mut seen = BTreeSet::from([sides.map(|side| side.grammar.first_flags())]);
    found.retain(|setting| seen.insert(sides.map(|side| bits(side, setting))));
    let is_complete = is_complete && found.len() <= MOST_SETTINGS;
    found.truncate(MOST_SETTINGS);
    (found, is_complete)
}

/// A setting for each pair of verdicts that one text can have, and whether each such pair yields the same token.
///
/// If all do, the specs find the same matches with any flags. Those settings then show any difference in what the matches do.
fn telling_settings(sides: [&Compiled; 2]) -> (Vec<Setting<'_>>, bool) {
    let machines = sides.map(|side| &side.machine);
    let symbols = Symbols::of(&machines, sides[0].grammar.options.text);
    let mut pairs: Interner<[StateId; 2]> = Interner::default();
    let mut are_alike = machines[0].minimal.starts.len() == machines[1].minimal.starts.len();
    for (&old, &new) in machines[0].minimal.starts.iter().zip(&machines[1].minimal.starts) {
        pairs.intern(&[old, new]);
    }
    let (mut labels, mut found): (BTreeSet<[u32; 2]>, BTreeMap<[u32; 2], Setting>) = Default::default();
    let (mut done, mut steps): (usize, usize) = (0, 0);
    while let Some(&states) = pairs.items.get(done).filter(|_| steps < MOST_STEPS) {
        (done, steps) = (done + 1, steps + symbols.examples.len());
        for symbol in &symbols.examples {
            pairs.intern(&[0, 1].map(|side| machines[side].minimal.run(states[side], symbol)));
        }
        let roots = [0, 1].map(|side| machines[side].minimal.label(states[side]));
        let mut pending = if labels.insert(roots) { vec![(roots, Setting::new())] } else { Vec::new() };
        while let Some((verdicts, setting)) = pending.pop().filter(|_| steps < MOST_STEPS) {
            steps += 1 + setting.len();
            let asking = (0..2).find_map(|side| match machines[side].verdicts.get(verdicts[side]) {
                Verdict::Flag { flag, off, on } => {
                    Some((side, &sides[side].grammar.flags[usize::from(flag)], [off, on]))
                }
                _ => None,
            });
            let Some((side, flag, nexts)) = asking else {
                are_alike &= ways(sides[0], verdicts[0]) == ways(sides[1], verdicts[1]);
                found.entry(verdicts).or_insert(setting);
                continue;
            };
            // The usual value is pushed last, and so is tried first.
            for is_on in [!flag.is_on, flag.is_on] {
                let (mut verdicts, mut setting) = (verdicts, setting.clone());
                verdicts[side] = nexts[usize::from(is_on)];
                if *setting.entry(&flag.name).or_insert(is_on) == is_on {
                    pending.push((verdicts, setting));
                }
            }
        }
    }
    (found.into_values().collect(), are_alike && steps < MOST_STEPS)
}

/// The answers of the lookaheads on a way through a verdict, and the name of what wins there.
type Way = (Vec<(usize, bool)>, Option<String>);

/// Whether a verdict is that of a lookahead which holds, and each way through it.
fn ways(side: &Compiled, verdict: u32) -> (bool, Vec<Way>) {
    let machine = &side.machine;
    let name = |action: u32| machine.actions.get(ActionId(action)).name(&side.grammar);
    let named = machine.verdicts.paths(verdict).into_iter().map(|(answers, winner)| (answers, winner.map(name)));
    (machine.verdicts.get(verdict) == Verdict::Holds, named.collect())
}
