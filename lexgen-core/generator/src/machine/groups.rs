//! Builds the tagged DFAs that `lexgen_runtime::context::groups` runs.
//!
//! This is the subset construction with ordered sets (Laurikari, 2000). A state is a list of *threads*, which are states
//! of the NFA, in order of preference. A *slot* holds the start or the end of a group. Each move has a *step* for each
//! new thread: the old thread that it continues, and a bit for each slot that it sets.

use crate::counted::Counted;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ids::{Interner, Map, NfaId, RuleId};
use crate::lower::arms::Captures;
use crate::spec::{Closer, Grammar, Piece, plain};
use lexgen_automata::classes::Classes;
use lexgen_automata::limits::Budget;
use lexgen_automata::nfa::{Alphabet, Nfa};
use lexgen_automata::order::Order;
use lexgen_automata::pattern::{Anchor, Kind, Pattern};
use lexgen_automata::thompson::{Builder, Workshop};
use lexgen_runtime::context::groups as runtime;
use std::rc::Rc;

/// Each group takes two slots, and each slot takes one of the 32 bits of a step.
const MOST_SLOTS: usize = 32;
/// Each thread needs a register for each slot. A scanner keeps two sets of registers on its stack.
pub const MOST_REGISTERS: usize = 1024;
/// A delimiter that does not stand alone is compared anew at each place.
const LONGEST_COMPARED: usize = 1024;
const MOST_MOVES: usize = 60_000;
const END_OF_STEPS: (u8, u32) = (255, 0);

/// The groups of one rule.
#[derive(Clone)]
pub struct Groups {
    /// The tagged DFA that finds them.
    pub automaton: Rc<runtime::Groups<Counted>>,
    /// How many offsets that automaton keeps at a time.
    pub(crate) registers: usize,
}

impl Groups {
    /// The number of the group with this name.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.automaton.names.iter().position(|known| **known == *name)
    }

    /// Stands in for the groups of a faulty rule, so that the code around them still builds.
    pub(crate) fn placeholder(grammar: &Grammar) -> Option<Self> {
        determinize(grammar, &Pattern::empty(), &[String::new()])
    }
}

/// The groups of a rule, if anything needs them.
pub(crate) fn of_rule(grammar: &Grammar, id: RuleId, captures: &Captures) -> Fallible<Option<Groups>> {
    let Some(pattern) = &captures.tagged else { return Ok(None) };
    let (rule, subject) = (grammar.rule(id), grammar.describe(id));
    let refuse = |message: String| {
        if captures.is_optional { Ok(None) } else { Err(Diagnostic::error("capture", rule.pattern.span, message)) }
    };
    let Some(pattern) = without_set_operations(pattern) else {
        return refuse(format!("{subject} has a group inside `!`, `&` or `-`, where it has no one place"));
    };
    let number = |name: &str| captures.needed.iter().position(|known| known == name).unwrap_or(0) as u32;
    if let Some(field) = grammar
        .fields(rule)
        .iter()
        .find(|field| !field.is_optional && !always_sets(&pattern, 2 * number(&plain(&field.name))))
    {
        return Err(Diagnostic::error(
            "capture",
            field.span,
            format!("the group `{}` may take no part in a match", plain(&field.name)),
        )
        .label(rule.pattern.span, "of this pattern")
        .help(format!("make the field an `Option<{}>`", field.kind.to_string().replace("& '", "&'"))));
    }
    rule.closer.as_ref().map_or(Ok(()), |closer| check_closer(closer, &pattern, &|name| 2 * number(name)))?;
    match determinize(grammar, &pattern, &captures.needed) {
        Some(groups) => Ok(Some(groups)),
        None => refuse(format!(
            "the groups of {subject} are too many, or can match in too many ways; there can be {}",
            MOST_SLOTS / 2
        )),
    }
}

/// A pattern that gives the same groups to the matches of this one, and has none inside `!`, `&` or `-`.
pub(crate) fn without_set_operations(pattern: &Pattern) -> Option<Pattern> {
    let mut pattern = pattern.clone();
    // The token is known to match, so a side of `-` or `&` that has no groups can be dropped.
    while let Kind::Minus(kept, other) | Kind::And(kept, other) = &pattern.kind {
        pattern = match (has_tags(other), &pattern.kind) {
            (false, _) => kept.clone(),
            (true, Kind::And(..)) if !has_tags(kept) => other.clone(),
            _ => break,
        };
    }
    let mut is_hidden = false;
    pattern.walk(&mut |part| is_hidden |= matches!(part.kind, Kind::And(..) | Kind::Minus(..)) && has_tags(part));
    (!is_hidden).then_some(pattern)
}

/// `slot` gives the slot at which a group starts.
fn check_closer(closer: &Closer, pattern: &Pattern, slot: &dyn Fn(&str) -> u32) -> Fallible<()> {
    let may_be_empty = |piece: &Piece| piece.group().is_some_and(|(name, _)| may_be_empty(pattern, slot(name)));
    if let Some((_, span)) =
        closer.ends.iter().filter(|end| end.iter().all(may_be_empty)).find_map(|end| end[0].group())
    {
        return Err(Diagnostic::error("capture", span, "this delimiter may be empty")
            .help("add a string to it, or let the group take at least one character"));
    }
    for (name, span) in closer.groups().filter(|_| !closer.open.is_empty() || !closer.escape.is_empty()) {
        let mut is_long = false;
        pattern.walk(&mut |part| {
            is_long |= is_group(part, slot(name)) && part.longest().is_none_or(|bytes| bytes > LONGEST_COMPARED)
        });
        if is_long {
            let message =
                format!("with `nested` or `escape`, the group `{name}` can take at most {LONGEST_COMPARED} bytes");
            return Err(
                Diagnostic::error("capture", span, message).help("give each repetition in it a bound, as in `{1,64}`")
            );
        }
    }
    Ok(())
}

pub(crate) fn has_tags(pattern: &Pattern) -> bool {
    pattern.anchored
        && (matches!(pattern.kind, Kind::Anchor(Anchor::Tag(_))) || pattern.kind.parts().into_iter().any(has_tags))
}

/// Whether every match of the pattern sets this slot.
pub(crate) fn always_sets(pattern: &Pattern, slot: u32) -> bool {
    match &pattern.kind {
        Kind::Anchor(anchor) => *anchor == Anchor::Tag(slot),
        Kind::Concat(parts) => parts.iter().any(|part| always_sets(part, slot)),
        Kind::Alt(parts) => parts.iter().all(|part| always_sets(part, slot)),
        Kind::Repeat { body, min, .. } => *min > 0 && always_sets(body, slot),
        _ => false,
    }
}

/// Whether the group that starts at this slot can be empty or absent.
fn may_be_empty(pattern: &Pattern, slot: u32) -> bool {
    let mut found = !always_sets(pattern, slot);
    pattern.walk(&mut |part| found |= part.nullable && is_group(part, slot));
    found
}

impl Captures {
    /// The pattern of each group with this name, if that is needed.
    pub(crate) fn patterns_of(&self, name: &str) -> Vec<Pattern> {
        let mut found: Vec<Pattern> = Vec::new();
        if let (Some(number), Some(tagged)) = (self.needed.iter().position(|known| known == name), &self.tagged) {
            tagged.walk(&mut |part| found.extend(is_group(part, 2 * number as u32).then(|| part.greedy())));
        }
        found
    }
}

/// Whether a pattern is the group that starts at this slot.
pub(crate) fn is_group(pattern: &Pattern, slot: u32) -> bool {
    let Kind::Concat(parts) = &pattern.kind else { return false };
    parts.first().is_some_and(|first| first.kind == Kind::Anchor(Anchor::Tag(slot)))
}

/// The threads that some seeds lead to without input, in order of preference, and the step of each.
fn follow(nfa: &Nfa, tags: &Map<NfaId, Anchor>, seeds: &[(NfaId, u8)]) -> (Vec<NfaId>, Vec<(u8, u32)>) {
    let (mut threads, mut steps, mut seen) = (Vec::new(), Vec::new(), Interner::<NfaId>::default());
    let mut pending: Vec<(NfaId, u8, u32)> = seeds.iter().rev().map(|&(state, before)| (state, before, 0)).collect();
    while let Some((id, before, set)) = pending.pop() {
        if seen.items.len() != seen.intern(&id) {
            continue;
        }
        let state = &nfa.states[id.index()];
        let set = if let Some(Anchor::Tag(slot)) = tags.get(&id) { set | (1 << slot) } else { set };
        if !state.edges.is_empty() || state.accept.is_some() {
            threads.push(id);
            steps.push((before, set));
        }
        pending.extend(state.epsilon.iter().rev().map(|&next| (next, before, set)));
    }
    (threads, steps)
}

/// `None` if the automaton would pass one of the limits.
pub(crate) fn determinize(grammar: &Grammar, pattern: &Pattern, names: &[String]) -> Option<Groups> {
    let alphabet = if grammar.options.text { Alphabet::Chars } else { Alphabet::Bytes };
    let slots = Some(2 * names.len()).filter(|&slots| slots <= MOST_SLOTS)?;
    let mut shop = Workshop::new(alphabet, Budget::new(grammar.options.limits));
    let mut builder = Builder::new(&mut shop);
    let start = builder.add_all(pattern).ok()?;
    let (nfa, tags) = (builder.nfa, builder.anchors);
    let classes = Classes::new(&alphabet.all(), &nfa.sets.items);
    let mut intervals: Vec<(u32, u16)> = Vec::new();
    let (mut moves, mut winners): (Vec<(u16, u16)>, Vec<u8>) = Default::default();
    let (mut all_steps, mut registers): (Vec<(u8, u32)>, usize) = (vec![END_OF_STEPS], slots);
    for (class, members) in classes.members.iter().enumerate() {
        intervals.extend(members.ranges().iter().map(|range| (range.0, class as u16)));
    }
    intervals.order();

    let (first, steps) = follow(&nfa, &tags, &[(start, 0)]);
    all_steps.extend(steps.into_iter().chain([END_OF_STEPS]));
    let (mut states, mut known_steps) = (Interner::with(first), Map::<Vec<(u8, u32)>, usize>::default());
    while let Some(threads) = states.items.get(winners.len()).cloned() {
        registers = registers.max(threads.len() * slots);
        if threads.len() >= 255 || registers > MOST_REGISTERS || moves.len().max(all_steps.len()) > MOST_MOVES {
            return None;
        }
        winners.push(threads.iter().position(|thread| nfa.states[thread.index()].accept.is_some()).unwrap_or(0) as u8);
        for symbol in classes.members.iter().map(|members| members.ranges()[0].0) {
            let mut seeds: Vec<(NfaId, u8)> = Vec::new();
            for (before, thread) in threads.iter().enumerate() {
                let edges = nfa.states[thread.index()]
                    .edges
                    .iter()
                    .filter(|edge| nfa.sets.items[edge.0.index()].contains(symbol));
                seeds.extend(edges.map(|edge| (edge.1, before as u8)));
            }
            let (next, steps) = follow(&nfa, &tags, &seeds);
            let changes_nothing = steps.iter().enumerate().all(|(thread, &step)| step == (thread as u8, 0));
            let add = |steps: &Vec<(u8, u32)>| {
                all_steps.extend(steps.iter().chain([&END_OF_STEPS]));
                all_steps.len() - steps.len() - 1
            };
            let at = if changes_nothing { 0 } else { *known_steps.entry(steps).or_insert_with_key(add) };
            moves.push((states.intern(&next).try_into().ok()?, at.try_into().ok()?));
        }
    }
    let automaton = runtime::Groups {
        names: names.iter().map(|name| Rc::from(name.as_str())).collect(),
        is_text: grammar.options.text,
        intervals: intervals.into(),
        width: classes.len(),
        moves: moves.into(),
        steps: all_steps.into(),
        winners: winners.into(),
    };
    Some(Groups { automaton: Rc::new(automaton), registers })
}
