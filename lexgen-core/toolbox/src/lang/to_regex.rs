//! From an automaton to a regular expression, in three ways.
//!
//! All work on the automaton's useful states, with an expression on each edge, and all can take
//! exponential space.

use super::automaton::Automaton;
use super::laws::{alt, concat, star};
use super::{Notation, print};
use lexgen_automata::dfa::{reachable, reversed};
use lexgen_automata::ids::{NfaId, StateId};
use lexgen_automata::limits::{Budget, Excess, NESTING_CEILING};
use lexgen_automata::pattern::Pattern;
use std::collections::{BTreeMap, BTreeSet};

/// A way to turn an automaton into a regular expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Remove one state after the other, the cheapest first, and route its paths around it.
    #[default]
    Elimination,
    /// Kleene's recurrence for R(i,j,k): the words from i to j through no state above k.
    Kleene,
    /// One equation for each state, solved by Arden's rule: `X = AX + B` gives `X = A*B`.
    Arden,
}

/// The edges of a state, by target.
type Row = BTreeMap<usize, Pattern>;

struct Work<'a> {
    names: Vec<String>,
    rows: Vec<Row>,
    starts: BTreeSet<usize>,
    finals: BTreeSet<usize>,
    budget: Budget,
    steps: Option<(&'a mut Vec<String>, Notation)>,
}

pub(crate) fn convert(
    automaton: &Automaton,
    method: Method,
    budget: Budget,
    steps: Option<(&mut Vec<String>, Notation)>,
) -> Result<Pattern, Excess> {
    let mut work = Work::trimmed(automaton, budget, steps);
    match method {
        Method::Elimination => work.eliminate(),
        Method::Kleene => work.kleene(),
        Method::Arden => work.arden(),
    }
}

fn add(row: &mut Row, target: usize, pattern: Pattern) {
    let both = row.remove(&target).map_or(pattern.clone(), |old| alt(vec![old, pattern]));
    row.insert(target, both);
}

impl<'a> Work<'a> {
    fn trimmed(automaton: &Automaton, budget: Budget, steps: Option<(&'a mut Vec<String>, Notation)>) -> Self {
        let nfa = &automaton.nfa;
        let ids = |states: &[NfaId]| -> Vec<StateId> { states.iter().map(|state| StateId(state.0)).collect() };
        let graph: Vec<Vec<StateId>> = nfa
            .states
            .iter()
            .map(|state| {
                state
                    .edges
                    .iter()
                    .map(|edge| edge.1)
                    .chain(state.epsilon.iter().copied())
                    .map(|to| StateId(to.0))
                    .collect()
            })
            .collect();
        let ahead: BTreeSet<StateId> = reachable(&graph, &ids(&automaton.starts)).into_iter().collect();
        let mut useful: Vec<NfaId> = reachable(&reversed(&graph), &ids(&automaton.finals()))
            .into_iter()
            .filter(|state| ahead.contains(state))
            .map(|state| NfaId(state.0))
            .collect();
        useful.sort_unstable();
        let index = |state: &NfaId| useful.binary_search(state).ok();
        let row = |state: &NfaId| -> Row {
            let state = &nfa.states[state.index()];
            let edges = state.edges.iter().map(|(set, to)| (to, Pattern::chars(nfa.sets.items[set.index()].clone())));
            let mut row = Row::new();
            for (to, pattern) in edges.chain(state.epsilon.iter().map(|to| (to, Pattern::empty()))) {
                index(to).into_iter().for_each(|to| add(&mut row, to, pattern.clone()));
            }
            row
        };
        let mut work = Self {
            names: useful.iter().map(|&state| automaton.name(state)).collect(),
            rows: useful.iter().map(row).collect(),
            starts: automaton.starts.iter().filter_map(index).collect(),
            finals: automaton.finals().iter().filter_map(index).collect(),
            budget,
            steps,
        };
        let useless: Vec<&str> = automaton
            .names
            .iter()
            .enumerate()
            .filter(|(state, _)| index(&NfaId::new(*state)).is_none())
            .map(|(_, name)| name.as_str())
            .collect();
        if !useless.is_empty() {
            work.note(|_| format!("trim {}: on no path from a start to a final state", useless.join(", ")));
        }
        work
    }

    fn note(&mut self, line: impl FnOnce(&Self) -> String) {
        let line = self.steps.is_some().then(|| line(self));
        self.steps.iter_mut().for_each(|(steps, _)| steps.extend(line.clone()));
    }

    fn show(&self, pattern: &Pattern) -> String {
        let notation = self.steps.as_ref().map_or(Notation::Regex, |steps| steps.1);
        match notation {
            _ if pattern.is_empty() => "ε".to_owned(),
            _ if pattern.is_nothing() => "∅".to_owned(),
            _ => print::expression(pattern, notation, true)
                .filter(|text| text.len() < 2000)
                .unwrap_or_else(|| "(too long)".to_owned()),
        }
    }

    /// The words that take `before`, go round `round` any number of times, and take `after`.
    fn through(&mut self, before: &Pattern, round: &Pattern, after: &Pattern) -> Result<Pattern, Excess> {
        let size = before.size.saturating_add(round.size).saturating_add(after.size);
        self.budget.spend(size.saturating_mul(if self.steps.is_some() { 12 } else { 6 }).saturating_add(40))?;
        if before.depth.max(round.depth).max(after.depth) > NESTING_CEILING / 2 {
            return Err(Excess::Work(self.budget.limits.states));
        }
        Ok(concat(vec![before.clone(), round.clone(), after.clone()]))
    }

    /// Takes a state's loop out of its row, as a star.
    fn round(&mut self, state: usize) -> Pattern {
        self.rows[state].remove(&state).map_or_else(Pattern::empty, star)
    }

    /// Adds a start with no edge in and an end with no edge out.
    fn frame(&mut self) -> (usize, usize) {
        let (start, end) = (self.rows.len(), self.rows.len() + 1);
        self.finals.iter().for_each(|&state| add(&mut self.rows[state], end, Pattern::empty()));
        self.rows.extend([self.starts.iter().map(|&state| (state, Pattern::empty())).collect(), Row::new()]);
        self.names.extend(["START", "END"].map(str::to_owned));
        (start, end)
    }

    /// How much longer the expressions get in all if this state is removed.
    fn cost(&self, state: usize, sources: &BTreeSet<usize>) -> usize {
        let ins: Vec<usize> =
            sources.iter().filter(|&&from| from != state).map(|&from| self.rows[from][&state].size).collect();
        let outs: Vec<usize> =
            self.rows[state].iter().filter(|edge| *edge.0 != state).map(|edge| edge.1.size).collect();
        let round = self.rows[state].get(&state).map_or(0, |round| round.size);
        ins.iter().sum::<usize>() * outs.len() + outs.iter().sum::<usize>() * ins.len() + round * ins.len() * outs.len()
    }

    fn eliminate(&mut self) -> Result<Pattern, Excess> {
        let (start, end) = self.frame();
        self.note(|_| "add START before the start states and END after the final states, with ε-moves".to_owned());
        let mut sources: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); self.rows.len()];
        self.rows.iter().enumerate().for_each(|(from, row)| row.keys().for_each(|&to| _ = sources[to].insert(from)));
        let mut costs: Vec<usize> = (0..start).map(|state| self.cost(state, &sources[state])).collect();
        let mut left: BTreeSet<(usize, usize)> = costs.iter().copied().zip(0..).collect();
        while let Some((_, state)) = left.pop_first() {
            self.note(|work| format!("eliminate {}", work.names[state]));
            let (round, outs) = (self.round(state), std::mem::take(&mut self.rows[state]));
            outs.keys().for_each(|&to| _ = sources[to].remove(&state));
            let ins = std::mem::take(&mut sources[state]);
            for &from in &ins {
                let Some(before) = self.rows[from].remove(&state) else { continue };
                for (&to, after) in &outs {
                    let path = self.through(&before, &round, after)?;
                    add(&mut self.rows[from], to, path);
                    sources[to].insert(from);
                    self.note(|work| {
                        format!("  {} -> {}: {}", work.names[from], work.names[to], work.show(&work.rows[from][&to]))
                    });
                }
            }
            for &other in ins.iter().chain(outs.keys()).filter(|&&other| other < start && other != state) {
                self.budget.spend(sources[other].len() + self.rows[other].len())?;
                left.remove(&(costs[other], other));
                costs[other] = self.cost(other, &sources[other]);
                left.insert((costs[other], other));
            }
        }
        Ok(self.rows[start].remove(&end).unwrap_or_else(Pattern::nothing))
    }

    fn kleene(&mut self) -> Result<Pattern, Excess> {
        let count = self.rows.len();
        self.budget.spend(count.saturating_mul(count))?;
        self.note(|work| {
            format!(
                "number the states: {}",
                work.names
                    .iter()
                    .enumerate()
                    .map(|(at, name)| format!("{} is {name}", at + 1))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        });
        (0..count).for_each(|state| add(&mut self.rows[state], state, Pattern::empty()));
        for k in 0..=count {
            if let Some(via) = k.checked_sub(1) {
                let outs = self.rows[via].clone();
                let round = star(outs[&via].clone());
                for from in 0..count {
                    let Some(before) = self.rows[from].get(&via).cloned() else { continue };
                    for (&to, after) in &outs {
                        let path = self.through(&before, &round, after)?;
                        // A path that starts or ends at `via` already includes the one without it.
                        if from == via || to == via {
                            _ = self.rows[from].insert(to, path)
                        } else {
                            add(&mut self.rows[from], to, path)
                        }
                    }
                }
            }
            for (from, to) in (0..count)
                .flat_map(|from| (0..count).map(move |to| (from, to)))
                .take(if self.steps.is_some() { usize::MAX } else { 0 })
            {
                self.budget.spend(100 + self.rows[from].get(&to).map_or(0, |pattern| pattern.size))?;
                self.note(|work| {
                    format!(
                        "R({},{},{k}) = {}",
                        from + 1,
                        to + 1,
                        work.show(work.rows[from].get(&to).unwrap_or(&Pattern::nothing()))
                    )
                });
            }
        }
        Ok(alt(self
            .starts
            .iter()
            .flat_map(|&from| self.finals.iter().filter_map(|to| self.rows[from].get(to).cloned()).collect::<Vec<_>>())
            .collect()))
    }

    /// The equation of a state. The key `end` holds its term without a variable.
    fn equation(&self, state: usize, end: usize) -> String {
        let term = |(&to, factor): (&usize, &Pattern)| match self.show(factor) {
            factor if to == end => factor,
            _ if factor.is_empty() => format!("X_{}", self.names[to]),
            factor if factor.chars().count() == 1 => format!("{factor} X_{}", self.names[to]),
            factor => format!("({factor}) X_{}", self.names[to]),
        };
        format!("X_{} = {}", self.names[state], self.rows[state].iter().map(term).collect::<Vec<_>>().join(" + "))
    }

    fn arden(&mut self) -> Result<Pattern, Excess> {
        let (start, end) = self.frame();
        (0..=start).filter(|_| start > 0).for_each(|state| self.note(|work| work.equation(state, end)));
        for state in (0..start).rev() {
            self.budget.spend(state)?;
            // If the loop can be empty, the rule gives the least solution, which is the one we want.
            let round = self.round(state);
            if !round.is_empty() {
                for (to, factor) in std::mem::take(&mut self.rows[state]) {
                    let solved = self.through(&Pattern::empty(), &round, &factor)?;
                    self.rows[state].insert(to, solved);
                }
                self.note(|work| format!("by Arden's rule: {}", work.equation(state, end)));
            }
            let solution = self.rows[state].clone();
            for other in (0..state).chain([start]) {
                let Some(before) = self.rows[other].remove(&state) else { continue };
                for (&to, after) in &solution {
                    let term = self.through(&before, &Pattern::empty(), after)?;
                    add(&mut self.rows[other], to, term);
                }
                self.note(|work| format!("put in X_{}: {}", work.names[state], work.equation(other, end)));
            }
        }
        Ok(self.rows[start].remove(&end).unwrap_or_else(Pattern::nothing))
    }
}
