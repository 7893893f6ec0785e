//! Joins the matches of `more` rules with the match that ends their token.
//!
//! Such a token is a chain of pieces, and each piece is the longest match in its mode. An automaton reads the chain by
//! guessing where each piece ends. It keeps running the threads of the pieces that it has ended, and drops the guess if
//! one of those matches again, since that piece was then not the longest. No wrong guess outlasts the right one, so the
//! longest match of the automaton is ANTLR's token.

use super::dfa::Dfa;
use super::expr::Expr;
use super::grammar::{Switch, Yield};
use super::modes::Modes;
use super::simulate::{Symbol, Thread};
use lexgen_automata::pattern::Set;
use std::cell::Cell;
use std::collections::BTreeSet;

/// How many modes one token may have open, and how many guesses may be alive at once.
const MOST_DEPTH: usize = 4;
const MOST_GUESSES: usize = 16;
/// How many modes one token may pass through. If no pattern is found, the next piece starts a token and a search of its own,
/// so a long chain of modes would otherwise be searched once for each of them.
const MOST_MODES: usize = 64;

/// Tokens that start with one `more` rule and end with one other rule.
pub(super) struct Chain {
    pub(super) pattern: Expr,
    pub(super) last: usize,
    /// What all the pieces together do to the modes.
    pub(super) switches: Vec<Switch>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Guess<'a> {
    /// The mode in which the token started, or what has replaced it, and those that were entered since.
    stack: Vec<&'a str>,
    is_first_piece: bool,
    threads: Vec<Thread>,
    /// The threads of earlier pieces, each piece by itself.
    ended: BTreeSet<Vec<Thread>>,
}

/// The last rule of a token, the stack before that rule, and whether it needs the end of the input.
type Ending<'a> = (usize, Vec<&'a str>, bool);

struct Search<'a> {
    modes: &'a Modes<'a>,
    first: usize,
    /// Set if a guess had to be dropped, as where its mode is not known or too deep. The search then stops.
    is_partial: Cell<bool>,
}

/// The tokens that start with the rule `first`, or why not all of them can be found.
pub(super) fn chains(modes: &Modes, first: usize) -> Result<Vec<Chain>, String> {
    let passed =
        passed_modes(modes, first).ok_or(format!("the token can pass through more than {MOST_MODES} modes"))?;
    let sets = modes.sets_in(passed.into_iter().chain([modes.rules[first].mode.as_str()]));
    let search = Search { modes, first, is_partial: Cell::new(false) };
    let chains = search.chains(&sets).filter(|_| !search.is_partial.get());
    chains.ok_or_else(|| "no pattern was found for the whole token".to_owned())
}

/// The modes in which the pieces after the rule `first` may be matched, unless there are too many.
fn passed_modes<'a>(modes: &Modes<'a>, first: usize) -> Option<BTreeSet<&'a str>> {
    let start = modes.rules[first].mode.as_str();
    let (mut passed, mut pending): (BTreeSet<&str>, Vec<usize>) = (BTreeSet::new(), vec![first]);
    while let Some(piece) = pending.pop() {
        let rule = modes.rules[piece];
        // A `popMode` leads back to a mode that was passed already, or to the first.
        let targets = rule.switches.iter().map(|switch| switch.target().unwrap_or(start));
        for mode in targets.chain(rule.switches.is_empty().then_some(rule.mode.as_str())) {
            if passed.insert(mode) {
                pending.extend(modes.rules_in(mode).filter(|&next| modes.rules[next].yields == Yield::More));
            }
        }
        if passed.len() > MOST_MODES {
            return None;
        }
    }
    Some(passed)
}

impl<'a> Search<'a> {
    fn chains(&self, sets: &[Set]) -> Option<Vec<Chain>> {
        let mode = self.modes.rules[self.first].mode.as_str();
        let threads = self.modes.start(mode);
        let start =
            BTreeSet::from([Guess { stack: vec![mode], is_first_piece: true, threads, ended: BTreeSet::new() }]);
        let dfa = Dfa::search(sets, start, |guesses, symbol| self.step(guesses, symbol))?;
        let endings: BTreeSet<Ending> = dfa.states.iter().flat_map(|guesses| self.endings(guesses)).collect();
        let mut chains: Vec<Chain> = Vec::new();
        for ending in &endings {
            let (last, stack, is_at_end) = ending;
            let pattern = dfa.pattern(|guesses| self.endings(guesses).contains(ending))?;
            let pattern = if *is_at_end { Expr::seq([pattern, Expr::Eof]) } else { pattern };
            chains.push(Chain {
                pattern,
                last: *last,
                switches: net_switches(mode, stack, &self.modes.rules[*last].switches),
            });
        }
        Some(chains)
    }

    fn step(&self, guesses: &BTreeSet<Guess<'a>>, symbol: Symbol) -> Option<BTreeSet<Guess<'a>>> {
        if self.is_partial.get() {
            return None;
        }
        let nfa = &self.modes.nfa;
        let mut next: BTreeSet<Guess> = BTreeSet::new();
        for guess in guesses {
            let threads = nfa.step(&guess.threads, symbol);
            let ended: BTreeSet<Vec<Thread>> =
                guess.ended.iter().map(|piece| nfa.step(piece, symbol)).filter(|piece| !piece.is_empty()).collect();
            let is_alive = threads.iter().any(|thread| !guess.is_first_piece || thread.rule == self.first);
            if is_alive && ended.iter().all(|piece| nfa.winner(piece).is_none()) {
                let guess = Guess { stack: guess.stack.clone(), is_first_piece: guess.is_first_piece, threads, ended };
                next.extend(self.next_piece(&guess));
                next.insert(guess);
            }
        }
        if next.len() > MOST_GUESSES {
            self.is_partial.set(true);
            return None;
        }
        Some(next).filter(|next| !next.is_empty())
    }

    /// The guess that a piece ends here, if a `more` rule wins it.
    fn next_piece(&self, guess: &Guess<'a>) -> Option<Guess<'a>> {
        let winner = self.modes.nfa.winner(&guess.threads).filter(|&it| !guess.is_first_piece || it == self.first)?;
        let rule = Some(self.modes.rules[winner]).filter(|rule| rule.yields == Yield::More)?;
        let mut stack = guess.stack.clone();
        for switch in &rule.switches {
            if !matches!(switch, Switch::Push(_)) {
                stack.pop();
            }
            stack.extend(switch.target());
            if stack.is_empty() || stack.len() > MOST_DEPTH {
                self.is_partial.set(true);
                return None;
            }
        }
        let mut ended = guess.ended.clone();
        ended.insert(guess.threads.clone());
        let threads = self.modes.start(stack.last()?);
        // A piece without text could follow, and those are not searched for.
        if self.modes.nfa.winner(&threads).is_some_and(|empty| {
            let empty = self.modes.rules[empty];
            empty.yields == Yield::More && !empty.switches.is_empty()
        }) {
            self.is_partial.set(true);
        }
        Some(Guess { threads, stack, is_first_piece: false, ended })
    }

    /// How a token can end here: before more input, and at the end of the input if that is otherwise.
    fn endings(&self, guesses: &BTreeSet<Guess<'a>>) -> Vec<Ending<'a>> {
        let nfa = &self.modes.nfa;
        let mut endings: Vec<Ending> = Vec::new();
        for guess in guesses.iter().filter(|guess| !guess.is_first_piece) {
            let (anywhere, at_end) = (nfa.winner(&guess.threads), nfa.winner_at_end(&guess.threads));
            for (rule, is_at_end) in [(anywhere, false), (at_end.filter(|_| at_end != anywhere), true)] {
                let rule = rule.filter(|&rule| self.modes.rules[rule].yields != Yield::More);
                endings.extend(rule.map(|rule| (rule, guess.stack.clone(), is_at_end)));
            }
        }
        endings
    }
}

/// The switches that lead from `mode` to `stack` and then do as `last` does, without those that are undone.
fn net_switches(mode: &str, stack: &[&str], last: &[Switch]) -> Vec<Switch> {
    let mut net: Vec<Switch> = vec![Switch::Goto(stack[0].to_owned())];
    net.extend(stack[1..].iter().map(|&mode| Switch::Push(mode.to_owned())));
    for switch in last {
        match (net.last_mut(), switch) {
            (Some(Switch::Push(_)), Switch::Pop) => _ = net.pop(),
            (Some(Switch::Push(top) | Switch::Goto(top)), Switch::Goto(target)) => top.clone_from(target),
            _ => net.push(switch.clone()),
        }
    }
    if net[0] == Switch::Goto(mode.to_owned()) {
        net.remove(0);
    }
    net
}
