//! Tries the texts on which two automata differ, in each situation that some input leads both scanners into.
//!
//! The situations are found by running both specs on rows of sample tokens. In each, the two automata are walked side by
//! side from their start states. Where their verdicts may differ, the text that leads there is a *suspect*.

use super::context::effect;
use super::{reading, values};
use crate::inspect::interpreter::{Interpreter, Program};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::{Interner, Map, StateId};
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{Closer, Piece};
use lexgen_generator::interface::machine::{ActionId, Machine, Symbols, Texts, Verdict};
use lexgen_runtime::context::effects::closing;
use lexgen_runtime::lexer::host::Fault;
use std::rc::Rc;

const MOST_TRIES: usize = 300_000;
/// A token may run on into the text after it. So each situation is entered by several texts, which end differently.
const MOST_ENTRANCES: usize = 4;
/// The most suspects with one pair of verdicts that are tried in a situation.
const MOST_ALIKE: usize = 16;
/// The most parts of a sample that are tried as the text of a group.
const MOST_GROUP_TEXTS: usize = 100;

/// Where a scanner is between two tokens.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    /// The number of its start state.
    start: usize,
    /// The mode that a `pop` would return to.
    below: Option<usize>,
    /// Whether any mode is lined up.
    is_waiting: bool,
}

/// A text that leads both scanners into a pair of situations.
#[derive(Clone)]
struct Entrance {
    text: Vec<u8>,
    starts: [usize; 2],
    /// The text that the old scanner's mode keeps for `same_as`.
    kept: Vec<u8>,
}

struct Search<'a, 'b> {
    programs: &'a [Rc<Program<'b>>; 2],
    symbols: &'a Symbols,
    /// The queue, and for each pair of situations the last bytes of its entrances.
    entrances: Vec<Entrance>,
    endings: Map<[Situation; 2], Vec<Option<u8>>>,
    tries: usize,
}

pub(super) fn find_difference(programs: &[Rc<Program>; 2], symbols: &Symbols) -> Option<Vec<u8>> {
    let mut search = Search { programs, symbols, entrances: Vec::new(), endings: Map::default(), tries: 0 };
    search.note_situations(&[]);
    let mut texts_by_starts: Map<[usize; 2], Vec<Vec<u8>>> = Map::default();
    let mut done: usize = 0;
    while let Some(entrance) = search.entrances.get(done).cloned().filter(|_| search.tries < MOST_TRIES) {
        done += 1;
        let texts = texts_by_starts.entry(entrance.starts).or_insert_with(|| search.texts(entrance.starts));
        let inputs = texts.iter().map(|text| [&entrance.text[..], text].concat());
        for input in inputs.chain(search.with_other_tags(&entrance)) {
            let [old, new] = programs.each_ref().map(|program| reading(program, &input));
            if old.tokens != new.tokens {
                return Some(input);
            }
            search.note_situations(&input);
            search.tries += 1;
        }
    }
    None
}

impl Search<'_, '_> {
    fn machines(&self) -> [&Machine; 2] {
        self.programs.each_ref().map(|program| &program.compiled.machine)
    }

    /// Queues the situations that both scanners come to at one offset of `input`.
    fn note_situations(&mut self, input: &[u8]) {
        let [old, new] = self.programs.each_ref().map(|program| {
            let (mut scan, mut found) = (Interpreter::new(program.clone(), input), Vec::new());
            loop {
                let situation = Situation {
                    start: scan.start(),
                    below: scan.modes().open_modes().into_iter().nth_back(1),
                    is_waiting: scan.modes().waiting() > 0,
                };
                found.push((scan.offset(), situation, scan.modes().kept().text().to_vec()));
                if scan.next().is_none_or(|step| step.item == Some(Err(Fault::Unclosed))) {
                    return found;
                }
            }
        });
        for (offset, first, kept) in old {
            for (_, second, _) in new.iter().filter(|other| other.0 == offset) {
                let (text, starts) = (&input[..offset], [first.start, second.start]);
                let endings = self.endings.entry([first.clone(), second.clone()]).or_default();
                if endings.len() < MOST_ENTRANCES && !endings.contains(&text.last().copied()) {
                    endings.push(text.last().copied());
                    self.entrances.push(Entrance { text: text.to_vec(), starts, kept: kept.clone() });
                }
            }
        }
    }

    /// The suspects from these start states, and then samples of all tokens, which lead into further situations.
    fn texts(&self, starts: [usize; 2]) -> Vec<Vec<u8>> {
        let mut texts = self.suspects(starts);
        let suspects = texts.clone();
        // A token that is skipped, or that is not closed, may show its difference only in what follows.
        texts.extend(
            suspects.iter().flat_map(|text| self.symbols.examples.iter().map(|next| [&text[..], next].concat())),
        );
        for (program, start) in self.programs.iter().zip(starts) {
            for insertion in values::insertions(program.compiled) {
                let places = suspects.iter().flat_map(|text| (0..=text.len()).map(|at| text.split_at(at)));
                let places = places.filter(|(_, after)| after.first().is_none_or(|byte| byte & 0xC0 != 0x80));
                texts.extend(places.map(|(before, after)| [before, &insertion, after].concat()));
            }
            texts.extend(samples(
                program.compiled,
                &program.compiled.machine.subsets.dfa.starts[start..=start],
                self.symbols,
            ));
        }
        let mut distinct: Interner<Vec<u8>> = Interner::default();
        texts.iter().chain(&self.symbols.examples).for_each(|text| _ = distinct.intern(text));
        distinct.items
    }

    /// The inputs in which a `same_as` rule is given each of its suspects as the text to compare with, and the text that it has.
    fn with_other_tags(&self, Entrance { text, starts, kept }: &Entrance) -> Vec<Vec<u8>> {
        let Some(at) = (0..text.len()).rev().find(|&at| !kept.is_empty() && text[at..].starts_with(kept)) else {
            return Vec::new();
        };
        let same = [0, 1].map(|side| {
            let situations = &self.machines()[side].situations;
            starts[side] + if situations.has_same_as { situations.per_mode() / 2 } else { 0 }
        });
        let with_tag = |tag: &Vec<u8>| [&text[..at], tag, &text[at + kept.len()..], tag].concat();
        self.suspects(same).iter().chain([kept]).map(with_tag).collect()
    }

    fn suspects(&self, starts: [usize; 2]) -> Vec<Vec<u8>> {
        let machines = self.machines();
        let mut counts: Map<[u32; 2], usize> = Map::default();
        let mut found: Vec<Vec<u8>> = Vec::new();
        for (states, text) in self.pairs([0, 1].map(|side| machines[side].minimal.starts[starts[side]])) {
            let labels = [0, 1].map(|side| machines[side].minimal.label(states[side]));
            let count = counts.entry(labels).or_default();
            *count += 1;
            if *count > MOST_ALIKE || self.surely_agree(labels) {
                continue;
            }
            let [old_looks, new_looks] = [0, 1].map(|side| looks(machines[side], labels[side]));
            for rests in old_looks.iter().flat_map(|&old| new_looks.iter().map(move |&new| [old, new])) {
                let mut answers: Interner<[u32; 2]> = Interner::default();
                for (states, rest) in self.pairs(rests) {
                    if answers.items.len()
                        == answers.intern(&[0, 1].map(|side| machines[side].minimal.label(states[side])))
                    {
                        found.push([&text[..], &rest].concat());
                    }
                }
            }
        }
        found
    }

    fn surely_agree(&self, labels: [u32; 2]) -> bool {
        let [old, new] = self.programs.each_ref().map(|program| program.compiled);
        match [old.machine.verdicts.get(labels[0]), new.machine.verdicts.get(labels[1])] {
            [Verdict::Nothing, Verdict::Nothing] => true,
            [Verdict::Win(a), Verdict::Win(b)] => effect(old, ActionId(a)) == effect(new, ActionId(b)),
            _ => false,
        }
    }

    /// Each pair of states that some text leads to from `starts`, with a shortest such text.
    fn pairs(&self, starts: [StateId; 2]) -> Vec<([StateId; 2], Vec<u8>)> {
        let (machines, mut seen) = (self.machines(), Interner::with(starts));
        let mut found: Vec<([StateId; 2], Vec<u8>)> = vec![(starts, Vec::new())];
        let mut done: usize = 0;
        while let Some((states, text)) = found.get(done).cloned().filter(|_| done < MOST_TRIES) {
            done += 1;
            for symbol in &self.symbols.examples {
                let nexts = [0, 1].map(|side| machines[side].minimal.run(states[side], symbol));
                if seen.items.len() == seen.intern(&nexts) {
                    found.push((nexts, [&text[..], symbol].concat()));
                }
            }
        }
        found
    }
}

/// The start states of the lookaheads that a verdict may test, and the dead state.
fn looks(machine: &Machine, verdict: u32) -> Vec<StateId> {
    let mut found: Interner<StateId> = Interner::with(DEAD);
    for (look, _) in machine.verdicts.paths(verdict).into_iter().flat_map(|path| path.0) {
        found.intern(&machine.minimal.starts[look]);
    }
    found.items
}

/// Short texts for the tokens that can come from these states of the subset DFA, each also with what it needs after it.
pub(super) fn samples(
    Compiled { grammar, machine, .. }: &Compiled,
    starts: &[StateId],
    symbols: &Symbols,
) -> Vec<Vec<u8>> {
    let dfa = &machine.subsets.dfa;
    let texts = Texts::new(dfa, symbols, starts);
    let (mut labels, mut found): (Interner<u32>, Vec<Vec<u8>>) = (Interner::with(0), Vec::new());
    for &state in texts.order.iter().filter(|&&state| labels.items.len() == labels.intern(&dfa.label(state))) {
        let text = texts.of(state);
        let mut endings: Vec<Vec<u8>> = vec![Vec::new()];
        for &arm in machine.subsets.tags(state) {
            if let Some(look) = machine.looks[arm as usize] {
                let rests = Texts::new(dfa, symbols, &[dfa.starts[look]]);
                endings.extend(rests.order.iter().find(|&&state| dfa.label(state) != 0).map(|&state| rests.of(state)));
            }
            endings
                .extend(grammar.rule(machine.arms[arm as usize].rule).closer.iter().flat_map(|it| closings(it, &text)));
        }
        found.extend(endings.iter().map(|ending| [&text[..], ending].concat()));
    }
    let is_whole = |text: &Vec<u8>| !grammar.options.text || std::str::from_utf8(text).is_ok();
    found.into_iter().filter(is_whole).collect()
}

/// Texts that may close a token which starts with `opening`.
fn closings(closer: &Closer, opening: &[u8]) -> Vec<Vec<u8>> {
    let parts =
        (0..=opening.len()).flat_map(|length| (length..=opening.len()).map(move |end| &opening[end - length..end]));
    let mut found: Interner<Vec<u8>> = Interner::default();
    for group in parts.take(MOST_GROUP_TEXTS) {
        let spell = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Group(..) => group.to_vec(),
            Piece::Closing(..) => group.iter().copied().map(closing).collect(),
        };
        let open: Vec<u8> = closer.open.iter().flat_map(spell).collect();
        for end in closer.ends.iter().map(|end| end.iter().flat_map(spell).collect::<Vec<u8>>()) {
            for text in [end.clone(), [&open[..], &end, &end].concat(), [&closer.escape[..], &end, &end].concat()] {
                found.intern(&text);
            }
        }
    }
    found.items
}
