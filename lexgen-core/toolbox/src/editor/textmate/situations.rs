//! What stands before a token, as far as TextMate can tell.
//!
//! A mode has a start state for each situation, and most differ from the usual one only after a few first characters. So the
//! tokens that start with those get regexes of their own, which are tried first. For the start of a line and for a
//! lookbehind, these begin with a test. For `after`, the token before has to bring them in.

use super::change::Change;
use super::tokens::Token;
use super::written::Writer;
use super::{Export, limits};
use lexgen_automata::dfa::Dfa;
use lexgen_automata::ids::{Interner, StateId};
use lexgen_automata::pattern::Set;
use lexgen_automata::pattern::anchors::outermost;
use lexgen_generator::interface::grammar::{Class, Grammar, ModeId, Rule, VariantId};
use lexgen_generator::interface::machine::{Arm, Captures, Lookbehind, Machine, PLACES, TRIVIA};
use std::collections::BTreeSet;

/// Indexes into `PLACES`.
const INSIDE_A_LINE: usize = 0;
const LINE_START: usize = 1;
const INPUT_START: usize = 2;

/// The text before a token: the lookbehinds that hold, and the place. It is an offset among a mode's start states.
type Before = usize;

/// A text before the token that is not the usual one.
struct Unusual {
    before: Before,
    /// The situation that it is compared with. It needs regexes of its own only where the two differ.
    instead_of: Before,
    /// A regex without text that matches there.
    test: String,
}

/// The situations of one mode.
pub(super) struct Situations<'a> {
    export: &'a Export<'a>,
    pub(super) mode: ModeId,
    /// After a blank inside a line.
    usual: Before,
    unusual: Vec<Unusual>,
    /// By the category of the last token: the first characters of the tokens that depend on it.
    pub(super) firsts_after: Vec<Set>,
}

impl Export<'_> {
    /// The situation after this text, at this place.
    fn before(&self, text: &str, place: usize) -> Before {
        let dfa = &self.machine.subsets.dfa;
        let step = |state: StateId, c: char| dfa.step_symbol(state, c.into());
        let holds =
            |&(start, _): &(usize, u32)| usize::from(dfa.label(text.chars().fold(dfa.starts[start], step)) != 0);
        self.machine.situations.behind.iter().fold(0, |bits, behind| 2 * bits + holds(behind)) * PLACES.len() + place
    }

    /// Each situation but the usual one, in the order in which to test for them.
    fn unusual(&self, usual: Before) -> Vec<Unusual> {
        let (situations, line_start) = (&self.machine.situations, self.before("\n", LINE_START));
        let mut all = vec![
            Unusual { before: self.before("", INPUT_START), instead_of: line_start, test: r"\A".to_owned() },
            Unusual { before: line_start, instead_of: usual, test: "^".to_owned() },
        ];
        let count = self.machine.lookbehinds.len();
        for bits in 0..1 << count {
            let before = bits * PLACES.len() + INSIDE_A_LINE;
            let test = |(index, (texts, _)): (usize, &Lookbehind)| {
                let test = Writer::new(&self.sets, &[]).lookbehind(texts, self.grammar.options.text);
                let users = self.machine.arms.iter().filter(|arm| arm.behind.iter().any(|behind| behind.0 == index));
                let test = self.unless_too_deep(test, users.map(|arm| arm.rule)).unwrap_or_else(|| "(?!)".to_owned());
                if (bits >> (count - 1 - index)) & 1 != 0 { test } else { format!("(?!{test})") }
            };
            if before != usual && situations.is_possible(before) {
                let tests: String = self.machine.lookbehinds.iter().enumerate().map(test).collect();
                all.push(Unusual { before, instead_of: usual, test: format!("(?!^){tests}") });
            }
        }
        all
    }

    /// The tokens of which some rule ends where no region can start, so that the next token cannot be brought in.
    pub(super) fn tokens_unseen_by_after(&self) -> BTreeSet<VariantId> {
        let is_unseen = |arm: &&Arm| {
            let has_no_region = |&mode: &ModeId| match self.kind(arm.rule, mode).change {
                Change::Stay | Change::Push(_) => false,
                Change::Goto(target) => self.comparing_exits(target).next().is_some(),
                Change::Pop | Change::Queue(_) => true,
            };
            self.grammar.rule(arm.rule).closer.is_some() || arm.modes.iter().any(has_no_region)
        };
        self.machine.arms.iter().filter(is_unseen).filter_map(|arm| self.grammar.rule(arm.rule).variant).collect()
    }
}

/// The subset DFA, minimized by all that the kind of a match depends on besides its mode.
pub(super) fn minimized_by_kind(grammar: &Grammar, machine: &Machine, classes: &[Class], captures: &[Captures]) -> Dfa {
    let mut kinds = Interner::default();
    let number = |arm: &Arm| {
        let (Rule { switches, closer, .. }, index) = (grammar.rule(arm.rule), arm.rule.index());
        let is_apart = closer.is_some() || (!switches.is_empty() && captures[index].tagged.is_some());
        kinds.intern(&(classes[index], switches, is_apart.then_some(index))) as u32
    };
    let of_arms: Vec<u32> = machine.arms.iter().map(number).collect();
    machine.minimized_by(|arm| of_arms[arm as usize]).0
}

impl<'a> Situations<'a> {
    pub(super) fn new(export: &'a Export<'a>, mode: ModeId) -> Self {
        let usual = export.before(" ", INSIDE_A_LINE);
        let mut situations = Self { export, mode, usual, unusual: export.unusual(usual), firsts_after: Vec::new() };
        // A token that depends on the last one is matched inside a region that the last one opens. From there it could not end
        // the mode, so the first characters of the rules that do are left to the usual regexes.
        let arms = export.arms_in[mode.index()].iter().map(|&arm| &export.machine.arms[arm]);
        let exits = arms.clone().filter(|arm| export.kind(arm.rule, mode).change.is_exit());
        let of_exits =
            exits.filter_map(|arm| outermost(&arm.body, false)).fold(Set::default(), |all, set| all.union(&set));
        for arm in arms.filter(|arm| !export.grammar.rule(arm.rule).after.is_empty()) {
            if outermost(&arm.body, false).is_some_and(|firsts| firsts.minus(&of_exits) != firsts) {
                export.approximate(arm.rule, limits::AT_AN_EXIT);
            }
        }
        let firsts_after = |category: usize| {
            let befores = situations.unusual.iter().map(|unusual| unusual.before).chain([usual]);
            let differences = befores.map(|before| situations.difference([(category as u8, before), (0, before)]));
            differences.fold(Set::default(), |all, set| all.union(&set)).minus(&of_exits)
        };
        situations.firsts_after = (0..export.machine.situations.examples.len()).map(firsts_after).collect();
        situations
    }

    /// The number of a start state.
    fn number(&self, last_category: u8, before: Before) -> usize {
        let situations = &self.export.machine.situations;
        let per_entry = situations.per_mode() / situations.entries();
        self.mode.index() * situations.per_mode() + usize::from(last_category) * per_entry + before
    }

    fn start(&self, last_category: u8, before: Before) -> StateId {
        self.export.machine.subsets.dfa.starts[self.number(last_category, before)]
    }

    pub(super) fn usual_start(&self) -> StateId {
        self.start(0, self.usual)
    }

    /// The first characters after which two situations differ.
    fn difference(&self, both: [(u8, Before); 2]) -> Set {
        let dfa = &self.export.by_kind;
        let [one, other] = both.map(|(last_category, before)| dfa.row(dfa.starts[self.number(last_category, before)]));
        let classes = dfa.classes.members.iter().zip(one.iter().zip(other)).filter(|(_, (one, other))| one != other);
        classes.fold(Set::default(), |all, (members, _)| all.union(members))
    }

    /// What conditions see in a token of this rule, if the next token may depend on that. After a `change` of mode, that is
    /// for the other mode to say.
    pub(super) fn category_left_by(&self, rule: &Rule, change: Change) -> Option<u8> {
        let category = self.export.machine.situations.categories[rule.variant?.index()];
        let matters = || change != Change::Stay || !self.firsts_after[usize::from(category)].is_empty();
        (category != TRIVIA && category != 0 && matters()).then_some(category)
    }

    /// The tokens after one of this category. For any category but 0, only those that depend on it.
    pub(super) fn tokens(&self, last_category: u8) -> Vec<Token> {
        let wanted = (last_category != 0).then(|| &self.firsts_after[usize::from(last_category)]);
        let mut all: Vec<Token> = Vec::new();
        for Unusual { before, instead_of, test } in &self.unusual {
            let firsts = self.difference([(last_category, *before), (last_category, *instead_of)]);
            let firsts = wanted.map_or(firsts.clone(), |wanted| firsts.minus(&firsts.minus(wanted)));
            if !firsts.is_empty() {
                let tokens = self.export.tokens(self, self.start(last_category, *before), Some(&firsts));
                all.extend(tokens.into_iter().map(|token| Token { regex: format!("{test}{}", token.regex), ..token }));
            }
        }
        all.extend(self.export.tokens(self, self.start(last_category, self.usual), wanted));
        all
    }

    /// Those of the space and the tab that conditions look past.
    pub(super) fn blanks(&self) -> Set {
        let (export, dfa) = (self.export, &self.export.machine.subsets.dfa);
        let is_passed = |&symbol: &u32| {
            let state = dfa.step_symbol(self.usual_start(), symbol);
            export.winners(state).any(|rule| export.grammar.is_unseen(export.grammar.rule(rule)))
        };
        Set::new([9, 32].into_iter().filter(is_passed).map(|symbol| (symbol, symbol)).collect())
    }
}
