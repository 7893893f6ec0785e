//! Turns the levels of a recursive rule into modes, such as those of `B: '{' (B | STRING | ~[{}"])* '}'`.
//!
//! Each level is a mode, whose rules are its fillers, the openers of its inner levels and its own closer. ANTLR tries every way
//! to cut a text into these pieces, and a scanner tries one. They agree if no piece starts as a whole other piece does, since
//! there is then only one way.

use super::level::{Reader, Round};
use crate::import::antlr::dfa::Dfa;
use crate::import::antlr::expr::{Count, Expr};
use crate::import::antlr::grammar::{Rule, Switch};
use crate::import::antlr::simulate::{Dropping, Nfa, Thread};
use crate::import::antlr::translate::{InnerMode, WrittenRule};

/// A rule with more kinds of level than this would make a spec that nobody reads.
const MOST_LEVELS: usize = 8;

pub(super) struct Stack {
    /// What opens the first level.
    pub(super) start: Expr,
    levels: Vec<Inside>,
    /// Whether no character is ever out of place, so that only the end of the input can cut the match short.
    pub(super) takes_any_text: bool,
}

/// What follows the opener of a level.
#[derive(PartialEq)]
struct Inside {
    fillers: Expr,
    /// The opener of each inner level, and its index in the stack's levels.
    inner: Vec<(Expr, usize)>,
    close: Expr,
}

pub(super) fn recognize(way: &Expr, reader: Reader) -> Option<Stack> {
    let mut known: Vec<&Expr> = vec![reader.rules.resolve(way)];
    let mut stack = Stack { start: reader.level(way)?.open, levels: Vec::new(), takes_any_text: true };
    while let Some(&expr) = known.get(stack.levels.len()) {
        let level = reader.level(expr).filter(|_| known.len() <= MOST_LEVELS)?;
        let (mut fillers, mut inner) = (Vec::<Expr>::new(), Vec::<(Expr, usize)>::new());
        for round in level.rounds {
            match round {
                Round::Filler(filler) => fillers.push(filler.one_round().clone()),
                Round::Inner(expr) => {
                    if !known.contains(&expr) {
                        known.push(expr);
                    }
                    inner.push((reader.level(expr)?.open, known.iter().position(|other| *other == expr)?));
                }
            }
        }
        let inside = Inside { fillers: Expr::alt(fillers), inner, close: level.close };
        stack.takes_any_text &= inside.takes_any_text(reader)?;
        stack.levels.push(inside);
    }
    // Often the first level differs from the next only in its opener.
    if stack.levels.get(1) == stack.levels.first() {
        stack.levels.remove(0);
        let openers = stack.levels.iter_mut().flat_map(|inside| &mut inside.inner);
        openers.for_each(|(_, level)| *level = level.saturating_sub(1));
    }
    Some(stack)
}

impl Inside {
    /// Whether every text can be cut into the fillers, openers and closer of this level. It is `None` if a text may be cut in
    /// two ways, since a mode cannot then stand for the level.
    fn takes_any_text(&self, reader: Reader) -> Option<bool> {
        let fillers = reader.piece(&self.fillers)?;
        let mut nfa = Nfa::default();
        nfa.add(&Expr::alt(fillers.alternatives().iter().map(|filler| filler.one_round().clone())), Dropping::Lazy);
        for delimiter in self.inner.iter().map(|(open, _)| open).chain([&self.close]) {
            nfa.add(&reader.piece(delimiter)?, Dropping::Lazy);
        }
        let (classes, start) = (nfa.classes(), nfa.start(0..self.inner.len() + 2));
        let dfa = Dfa::search(&classes, start, |threads, symbol| {
            nfa.winner(threads).is_none().then(|| nfa.step(threads, symbol))
        })?;
        let ends_alone = |threads: &Vec<Thread>| nfa.winner(threads).is_none() || threads.len() == 1;
        dfa.states.iter().all(ends_alone).then(|| dfa.states.iter().all(|threads| !threads.is_empty()))
    }
}

impl Stack {
    /// The first of the modes is named `name`.
    pub(super) fn modes(self, name: &str, rule: &Rule) -> Vec<InnerMode> {
        let name_of = |level: usize| if level == 0 { name.to_owned() } else { format!("{name}_{level}") };
        let line = |pattern: Expr, switch: Option<Switch>| WrittenRule {
            switches: Vec::from_iter(switch),
            ..WrittenRule::new(pattern, rule)
        };
        let mode = |(at, inside): (usize, Inside)| {
            let mut lines: Vec<WrittenRule> = Vec::new();
            if inside.fillers != Expr::NOTHING {
                lines.push(line(inside.fillers.repeat(Count::Plus, false), None));
            }
            lines.extend(inside.inner.into_iter().map(|(open, level)| line(open, Some(Switch::Push(name_of(level))))));
            lines.push(line(inside.close, Some(Switch::Pop)));
            InnerMode { name: name_of(at), lines, unclosed: format!("Unclosed{}", rule.name) }
        };
        self.levels.into_iter().enumerate().map(mode).collect()
    }
}

/// A name for the first mode of a rule, which no name in `taken` starts with.
pub(super) fn fresh_name<'a>(rule: &Rule, taken: impl Iterator<Item = &'a str> + Clone) -> String {
    let mut name = format!("In{}", rule.name);
    while taken.clone().any(|other| other.starts_with(&name)) {
        name.push('X');
    }
    name
}
