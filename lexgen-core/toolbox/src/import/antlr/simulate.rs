//! Runs rules as ANTLR does, to learn which texts they match.
//!
//! ANTLR keeps a list of threads, in order of preference. Once a thread of a rule has reached the rule's end, it drops
//! the later threads of that rule *that have passed a non-greedy loop*. The regex crate drops all later threads. So
//! `'a' | 'ab' .*? 'c'` matches `abxc` in ANTLR, and only the `a` of it as a regex.

use super::chars;
use super::expr::{Count, Expr};
use lexgen_automata::classes::Classes;
use lexgen_automata::pattern::Set;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Which later threads of a rule are dropped when one reaches its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dropping {
    /// Those that have passed a non-greedy loop, as in ANTLR.
    Lazy,
    /// All, as in a spec's rule with a lazy quantifier.
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Char(u32),
    Eof,
}

enum Node {
    Chars { set: usize, next: usize },
    Eof { next: usize },
    Fork { ways: Vec<usize>, is_lazy: bool },
    End,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Thread {
    pub(super) rule: usize,
    node: usize,
    is_lazy: bool,
}

#[derive(Default)]
pub(super) struct Nfa {
    nodes: Vec<Node>,
    sets: Vec<Set>,
    set_indexes: BTreeMap<Set, usize>,
    /// The first node of each rule.
    rules: Vec<(usize, Dropping)>,
    /// All the nodes of each rule.
    extents: Vec<Range<usize>>,
}

/// The threads after a step, as they are found.
#[derive(Default)]
struct Reach {
    threads: Vec<Thread>,
    seen: BTreeSet<Thread>,
    /// The last rule to reach its end.
    ended: Option<usize>,
}

impl Nfa {
    /// Adds a rule that uses no other, and gives its number.
    pub(super) fn add(&mut self, expr: &Expr, dropping: Dropping) -> usize {
        let end = self.node(Node::End);
        let first = self.build(expr, end);
        self.rules.push((first, dropping));
        self.extents.push(end..self.nodes.len());
        self.rules.len() - 1
    }

    fn node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn chars(&mut self, set: Set, next: usize) -> usize {
        let set = *self.set_indexes.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() - 1
        });
        self.node(Node::Chars { set, next })
    }

    /// The node from which `expr` leads to `next`.
    fn build(&mut self, expr: &Expr, next: usize) -> usize {
        match expr {
            Expr::Text { text, is_caseless } => text
                .chars()
                .rev()
                .fold(next, |next, c| self.chars(chars::range(c.into(), c.into(), *is_caseless), next)),
            Expr::Class(class) => self.chars(class.set.clone(), next),
            Expr::Eof => self.node(Node::Eof { next }),
            Expr::Ahead(_) | Expr::When(_) => next,
            Expr::Marks(mark) => self.build(&Expr::literal(mark.clone()).repeat(Count::Star, false), next),
            Expr::Seq(parts) => parts.iter().rev().fold(next, |next, part| self.build(part, next)),
            Expr::Alt(_) | Expr::Rule(_) => {
                let ways = expr.parts().iter().map(|part| self.build(part, next)).collect();
                self.node(Node::Fork { ways, is_lazy: false })
            }
            &Expr::Repeat { ref body, count, is_lazy } => {
                let fork = self.node(Node::End);
                let body = self.build(body, if count == Count::Optional { next } else { fork });
                self.nodes[fork] =
                    Node::Fork { ways: if is_lazy { vec![next, body] } else { vec![body, next] }, is_lazy };
                if count == Count::Plus { body } else { fork }
            }
        }
    }

    /// Splits the characters into classes that no rule tells apart.
    pub(super) fn classes(&self) -> Vec<Set> {
        Classes::new(&Set::all_chars(), &self.sets).members
    }

    /// The sets of characters that these rules take.
    pub(super) fn sets_of(&self, rules: impl Iterator<Item = usize>) -> Vec<Set> {
        let nodes = rules.flat_map(|rule| &self.nodes[self.extents[rule].clone()]);
        let sets = nodes.filter_map(|node| if let Node::Chars { set, .. } = node { Some(*set) } else { None });
        sets.collect::<BTreeSet<usize>>().into_iter().map(|set| self.sets[set].clone()).collect()
    }

    /// The characters that a match can start with. `expr` must use no rule.
    pub(super) fn first_characters(expr: &Expr) -> Set {
        let mut nfa = Self::default();
        let rule = nfa.add(&expr.greedy(), Dropping::Lazy);
        nfa.start([rule]).iter().fold(Set::default(), |all, thread| match nfa.nodes[thread.node] {
            Node::Chars { set, .. } => all.union(&nfa.sets[set]),
            _ => all,
        })
    }

    /// The threads of these rules before any input. The numbers must ascend.
    pub(super) fn start(&self, rules: impl IntoIterator<Item = usize>) -> Vec<Thread> {
        let mut reach = Reach::default();
        for rule in rules {
            self.follow(Thread { rule, node: self.rules[rule].0, is_lazy: false }, false, &mut reach);
        }
        reach.threads
    }

    pub(super) fn step(&self, threads: &[Thread], symbol: Symbol) -> Vec<Thread> {
        let mut reach = Reach::default();
        for &thread in threads {
            let node = match (&self.nodes[thread.node], symbol) {
                (&Node::Chars { set, next }, Symbol::Char(c)) if self.sets[set].contains(c) => next,
                (&Node::Eof { next }, Symbol::Eof) => next,
                _ => continue,
            };
            self.follow(Thread { node, ..thread }, symbol == Symbol::Eof, &mut reach);
        }
        reach.threads
    }

    /// Adds the threads that `first` becomes without input.
    fn follow(&self, first: Thread, is_at_end: bool, reach: &mut Reach) {
        let mut pending: Vec<Thread> = vec![first];
        while let Some(thread) = pending.pop() {
            let is_dropped =
                reach.ended == Some(thread.rule) && (thread.is_lazy || self.rules[thread.rule].1 == Dropping::All);
            if is_dropped || !reach.seen.insert(thread) {
                continue;
            }
            match self.nodes[thread.node] {
                Node::Fork { ref ways, is_lazy } => {
                    let is_lazy = is_lazy || thread.is_lazy;
                    pending.extend(ways.iter().rev().map(|&node| Thread { node, is_lazy, ..thread }));
                }
                Node::Eof { next } if is_at_end => pending.push(Thread { node: next, ..thread }),
                Node::End => {
                    reach.ended = Some(thread.rule);
                    reach.threads.push(thread);
                }
                Node::Chars { .. } | Node::Eof { .. } => reach.threads.push(thread),
            }
        }
    }

    /// The first rule that matches the text so far.
    pub(super) fn winner(&self, threads: &[Thread]) -> Option<usize> {
        threads.iter().find(|thread| matches!(self.nodes[thread.node], Node::End)).map(|thread| thread.rule)
    }

    /// The first rule that can take another character.
    pub(super) fn going_on(&self, threads: &[Thread]) -> Option<usize> {
        threads.iter().find(|thread| matches!(self.nodes[thread.node], Node::Chars { .. })).map(|thread| thread.rule)
    }

    /// The first rule that matches the text so far and then `EOF`.
    pub(super) fn winner_at_end(&self, threads: &[Thread]) -> Option<usize> {
        self.winner(&self.step(threads, Symbol::Eof))
    }
}
