//! What stands before a token, as far as any rule can tell. Each mode has a start state for each such situation.

use crate::diagnostic::{Diagnostic, Fallible};
use crate::ids::{Interner, ModeId, StateId, VariantId};
use crate::lower::arms::{Arm, Lookbehind};
use crate::spec::{Grammar, START};
use lexgen_automata::limits::Excess;
use lexgen_automata::pattern::{Anchor, Set};
use lexgen_automata::thompson::Workshop;
pub use lexgen_runtime::context::rules::TRIVIA;

/// Where a token starts, as far as anchors can tell.
pub const PLACES: [Option<Anchor>; 3] = [None, Some(Anchor::LineStart), Some(Anchor::InputStart)];
const MOST_SITUATIONS: usize = 1 << 20;

/// What stands before a token, as far as any rule can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    /// Whether the text is the one that the mode keeps for `same_as`.
    pub is_same: bool,
    /// The category of the last token.
    pub category: u8,
    /// A bit for each lookbehind that holds, the first one highest.
    pub behind: usize,
    /// An index into `PLACES`.
    pub place: usize,
}

#[derive(Clone)]
pub struct Situations {
    /// By variant. Category 0 is that of no token, and of those that no condition names.
    pub categories: Vec<u8>,
    /// The category at the start of the input.
    pub first_category: u8,
    /// A variant of each category, or `START`.
    pub examples: Vec<Option<VariantId>>,
    pub has_same_as: bool,
    /// For each lookbehind: the number of its start state, and the bytes that decide it.
    pub behind: Vec<(usize, u32)>,
    /// By the lookbehinds and the place: whether any text leads to them.
    possible: Vec<bool>,
}

impl Situations {
    pub(super) fn new(grammar: &Grammar, lookbehinds: &[Lookbehind], shop: &mut Workshop) -> Fallible<Self> {
        let sets: Vec<&Vec<VariantId>> = grammar.sets_of_last_tokens().collect();
        let mut signatures: Interner<Vec<bool>> = Interner::with(vec![false; sets.len()]);
        let (mut categories, mut examples): (Vec<u8>, Vec<Option<VariantId>>) = (Vec::new(), vec![None]);
        for (index, variant) in grammar.variants.iter().enumerate() {
            let id = VariantId::new(index);
            let category = signatures.intern(&sets.iter().map(|set| !variant.is_trivia && set.contains(&id)).collect());
            examples.resize(signatures.items.len(), Some(id));
            categories.push(if variant.is_trivia { TRIVIA } else { category as u8 });
        }
        let first_category = signatures.intern(&sets.iter().map(|set| set.contains(&START)).collect()) as u8;
        examples.resize(signatures.items.len(), Some(START));
        let span = grammar
            .rules
            .iter()
            .rfind(|rule| !rule.after.is_empty() || !rule.lookbehind.is_empty())
            .map_or(grammar.header.span, |rule| rule.span);
        let situations = Self {
            categories,
            first_category,
            examples,
            has_same_as: grammar.rules.iter().any(|rule| rule.same_as.is_some()),
            behind: lookbehinds.iter().map(|lookbehind| (0, lookbehind.1 as u32)).collect(),
            possible: possible(lookbehinds, shop).map_err(|excess| Diagnostic::limit(excess, span, "a lookbehind"))?,
        };
        if situations.examples.len() > usize::from(TRIVIA)
            || situations.per_mode() * grammar.modes.len() > MOST_SITUATIONS
        {
            return Err(Diagnostic::error(
                "limit",
                span,
                "the conditions of this lexer tell too many situations apart",
            )
            .help("let rules share their sets of tokens and their lookbehinds"));
        }
        Ok(situations)
    }

    /// The situations of a mode that the scanner's own state tells apart, without a look at the text.
    pub fn entries(&self) -> usize {
        self.examples.len() << usize::from(self.has_same_as)
    }

    pub fn per_mode(&self) -> usize {
        self.entries() * self.possible.len()
    }

    /// The situation of a start state, by its number.
    pub fn get(&self, start: usize) -> Situation {
        let (entry, text) = (start / self.possible.len() % self.entries(), start % self.possible.len());
        let (is_same, category) = (entry >= self.examples.len(), (entry % self.examples.len()) as u8);
        Situation { is_same, category, behind: text / PLACES.len(), place: text % PLACES.len() }
    }

    /// The number of the start state for another situation in the mode of `start`.
    pub(crate) fn beside(&self, start: usize, situation: Situation) -> usize {
        let Situation { is_same, category, behind, place } = situation;
        let entry = usize::from(is_same) * self.examples.len() + usize::from(category);
        start - start % self.per_mode() + entry * self.possible.len() + behind * PLACES.len() + place
    }

    pub fn is_possible(&self, start: usize) -> bool {
        self.possible[start % self.possible.len()]
    }

    /// Whether an arm takes part in a situation of one of its modes.
    pub fn admits(&self, grammar: &Grammar, arm: &Arm, situation: Situation) -> bool {
        let rule = grammar.rule(arm.rule);
        let holds = |index: usize| situation.behind >> (self.behind.len() - 1 - index) & 1 != 0;
        arm.start <= PLACES[situation.place]
            && (situation.is_same || rule.same_as.is_none())
            && arm.behind.iter().all(|&(index, wanted)| holds(index) == wanted)
            && self.fits(&rule.after, situation.category)
    }

    /// The token that the end of the input yields in a mode, after a token of this category.
    pub fn eof(&self, grammar: &Grammar, mode: ModeId, category: u8) -> Option<VariantId> {
        grammar.eof_in(mode).filter(|eof| self.fits(&eof.after, category)).map(|eof| eof.variant)
    }

    /// Whether a last token of this category meets all conditions of `after`.
    pub(crate) fn fits(&self, after: &[(Vec<VariantId>, bool)], category: u8) -> bool {
        let last = self.examples[usize::from(category)];
        after.iter().all(|(set, wanted)| last.is_some_and(|last| set.contains(&last)) == *wanted)
    }
}

/// Runs all lookbehinds at once over all texts.
fn possible(lookbehinds: &[Lookbehind], shop: &mut Workshop) -> Result<Vec<bool>, Excess> {
    if lookbehinds.is_empty() {
        return Ok(vec![true; PLACES.len()]);
    }
    let dfas = lookbehinds.iter().map(|lookbehind| shop.dfa(&lookbehind.0)).collect::<Result<Vec<_>, _>>()?;
    let sets: Vec<Set> =
        dfas.iter().flat_map(|dfa| dfa.classes.members.iter().cloned()).chain([Set::one(10)]).collect();
    let symbols = lexgen_automata::classes::Classes::new(&shop.alphabet.all(), &sets);
    let mut found: Vec<bool> = vec![false; PLACES.len() << dfas.len()];
    let mut seen: Interner<(Vec<StateId>, usize)> = Interner::with((dfas.iter().map(|dfa| dfa.starts[0]).collect(), 2));
    let mut done: usize = 0;
    while let Some((states, place)) = seen.items.get(done).cloned() {
        done += 1;
        shop.budget.spend(symbols.len() * dfas.len())?;
        let behind = dfas.iter().zip(&states).fold(0, |bits, (dfa, &state)| 2 * bits + dfa.label(state) as usize);
        found[behind * PLACES.len() + place] = true;
        for symbol in symbols.members.iter().map(|members| members.ranges()[0].0) {
            let nexts = dfas.iter().zip(&states).map(|(dfa, &state)| dfa.step_symbol(state, symbol));
            seen.intern(&(nexts.collect(), usize::from(symbol == 10)));
        }
    }
    Ok(found)
}
