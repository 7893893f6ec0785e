//! Makes up for flex counting trailing context in the length of a match, as we do not.
//!
//! With `[0-9]+/".."` and `[0-9]+\.`, flex takes `1` from `1..2`, where the longest match is `1.`.
//! So where a rule's match ends inside the context of another, it must not be followed by the rest of
//! that context. Its texts are split by which rest that is, as the automaton tells. Where two matches
//! end together, the one with the longer context gets the higher priority.

use super::sections::{Rule, Scanner};
use super::{literal, warning};
use crate::lang::{Automaton, Method, Notation, print, to_regex};
use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::ids::{Map, NfaId};
use lexgen_automata::limits::{Budget, Excess, Limits};
use lexgen_automata::minimize::minimize;
use lexgen_automata::nfa::{Alphabet, Nfa};
use lexgen_automata::pattern::{Kind, Pattern};
use lexgen_automata::subset::{Identity, determinize};
use lexgen_automata::thompson::{Builder, Workshop};
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::grammar::Fold;
use lexgen_generator::interface::regex;
use lexgen_generator::interface::text::{Fallible, Span};
use std::collections::BTreeMap;

/// A rule of the result.
pub(super) struct Piece {
    /// The pattern, and any `not_followed_by`.
    pub(super) pattern: String,
    pub(super) priority: usize,
    pub(super) modes: Vec<usize>,
}

struct Analysed<'a> {
    rule: &'a Rule<'a>,
    at_line_start: bool,
    written: &'a str,
    head: Pattern,
    tail: Option<Pattern>,
    /// The least and the greatest length of the context.
    lengths: (usize, usize),
}

pub(super) struct Names<'a> {
    scanner: &'a Scanner<'a>,
    limits: Limits,
    span: Span,
    known: Map<(String, bool), Pattern>,
}

impl<'a> Names<'a> {
    pub(super) fn new(scanner: &'a Scanner<'a>, limits: Limits) -> Self {
        Self { scanner, limits, span: Span::default(), known: Map::default() }
    }

    pub(super) fn parse(&mut self, source: &str, fold: bool) -> Fallible<Pattern> {
        let limits = self.limits;
        let pattern = regex::parse(
            source,
            regex::Flags { unicode: false, text: false, fold: if fold { Fold::Unicode } else { Fold::None } },
            &limits,
            self,
        )?;
        if pattern.size > limits.nfa_size {
            Err(Diagnostic::limit(Excess::NfaSize(limits.nfa_size), self.span, "this rule"))
        } else {
            Ok(pattern)
        }
    }
}

impl regex::Scope for Names<'_> {
    fn span(&self, _: std::ops::Range<usize>) -> Span {
        self.span
    }

    fn named(&mut self, name: &str, _: Span, fold: Fold, _: usize) -> Fallible<Pattern> {
        let fold = fold != Fold::None;
        let key = (name.to_owned(), fold);
        if !self.known.contains_key(&key) {
            let source = self.scanner.used_definitions.iter().find(|used| used.0 == name).map_or("", |used| &used.1);
            let pattern = self.parse(source, fold)?;
            self.known.insert(key.clone(), pattern);
        }
        Ok(self.known[&key].clone())
    }

    fn subject(&self) -> String {
        "this rule".to_owned()
    }
}

/// The least and the greatest length of a match.
pub(super) fn lengths(pattern: &Pattern) -> (usize, usize) {
    let parts = || pattern.kind.parts().into_iter().map(lengths);
    match &pattern.kind {
        Kind::Concat(_) => {
            parts().fold((0, 0), |sum, part| (part.0.saturating_add(sum.0), part.1.saturating_add(sum.1)))
        }
        Kind::Alt(_) => parts().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0, 0)),
        Kind::Repeat { body, min, max, .. } => {
            let (least, most) = lengths(body);
            (least.saturating_mul(*min as usize), max.map_or(usize::MAX, |max| most.saturating_mul(max as usize)))
        }
        _ => (1, 1),
    }
}

/// The pieces for each rule of the scanner.
pub(super) fn untangle(scanner: &Scanner, limits: Limits, warnings: &mut Vec<Diagnostic>) -> Fallible<Vec<Vec<Piece>>> {
    let mut names = Names::new(scanner, limits);
    let mut rules: Vec<Analysed> = Vec::new();
    for (rule, parsed) in scanner.rules.iter().filter_map(|rule| Some((rule, rule.pattern.as_ref()?))) {
        names.span = rule.span;
        let head = names.parse(&parsed.head, scanner.caseless)?;
        let tail = parsed.tail.as_ref().map(|tail| names.parse(tail, scanner.caseless)).transpose()?;
        if head.nullable {
            warnings.push(*warning(rule.span, "this pattern can match the empty text, which is left out"));
        }
        let lengths = tail.as_ref().map_or((0, 0), lengths);
        rules.push(Analysed { rule, at_line_start: parsed.at_line_start, written: &parsed.head, head, tail, lengths });
    }
    let mut ranking: Vec<usize> = (0..rules.len()).collect();
    ranking.sort_by_key(|&index| (rules[index].lengths.0, std::cmp::Reverse(index)));
    let mut priorities: Vec<usize> = vec![0; rules.len()];
    ranking.into_iter().enumerate().for_each(|(rank, index)| priorities[index] = rank + 1);

    // By mode.
    let mut with_context: Vec<Vec<usize>> = vec![Vec::new(); scanner.conditions.len()];
    for (index, analysed) in rules.iter().enumerate().filter(|(_, analysed)| analysed.tail.is_some()) {
        analysed.rule.conditions.iter().for_each(|&mode| with_context[mode].push(index));
    }
    with_context.iter_mut().for_each(Vec::dedup);
    let written = scanner.rules.iter().flat_map(|rule| &rule.pattern).flat_map(|it| it.tail.iter().chain([&it.head]));
    let mixes_case = scanner.caseless
        && written.chain(scanner.used_definitions.iter().map(|used| &used.1)).any(|regex| regex.contains("(?-i"));
    let mut shop = Workshop::new(Alphabet::Bytes, Budget::new(limits));
    let mut all: Vec<Vec<Piece>> = Vec::new();
    let mut index: usize = 0;
    for rule in &scanner.rules {
        let mut by_patterns: BTreeMap<Vec<String>, Vec<usize>> = BTreeMap::new();
        let mut by_rivals: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
        for &mode in rule.conditions.iter().filter(|_| rule.pattern.is_some()) {
            let rivals = with_context[mode].iter().copied().filter(|&other| other != index);
            by_rivals.entry(rivals.collect()).or_default().push(mode);
        }
        for (rivals, modes) in by_rivals {
            let patterns = split(&rules, index, &rivals, mixes_case, &mut shop, warnings)
                .map_err(|excess| Diagnostic::limit(excess, rule.span, "this rule"))?;
            by_patterns.entry(patterns).or_default().extend(modes);
        }
        let pieces = |(patterns, modes): (Vec<String>, Vec<usize>)| -> Vec<Piece> {
            patterns
                .into_iter()
                .map(|pattern| Piece { pattern, priority: priorities[index], modes: modes.clone() })
                .collect()
        };
        all.push(by_patterns.into_iter().flat_map(pieces).collect());
        index += usize::from(rule.pattern.is_some());
    }
    Ok(all)
}

/// Adds `head tail` to an NFA. Gives its start, the end of its head, and the states inside its tail.
fn add_rival(
    builder: &mut Builder,
    rival: &Analysed,
    tail: &Dfa,
) -> Result<(NfaId, NfaId, std::ops::Range<usize>), Excess> {
    let first = builder.nfa.states.len();
    let start = builder.add(&rival.head, 1)?;
    let nfa: &mut Nfa = &mut builder.nfa;
    let (end, inside) = (
        (first..nfa.states.len()).find(|&state| nfa.states[state].accept.is_some()).unwrap_or(first),
        nfa.states.len(),
    );
    for state in tail.states() {
        let copy = nfa.add_state();
        nfa.states[copy.index()].accept = Some(1);
        for (set, to) in tail.edges(state) {
            nfa.add_edge(copy, &set, NfaId::new(inside + to.index()));
            if state == tail.starts[0] {
                nfa.add_edge(NfaId::new(end), &set, NfaId::new(inside + to.index()));
            }
        }
    }
    Ok((start, NfaId::new(end), inside..nfa.states.len()))
}

fn regex_of(automaton: &Automaton, limits: Limits) -> Result<Pattern, Excess> {
    to_regex::convert(automaton, Method::Elimination, Budget::new(limits), None)
}

/// The patterns that stand for the rule `index`, given the rules with context that it competes with. There is none for the
/// texts that those rules always take from it.
fn split(
    rules: &[Analysed],
    index: usize,
    rivals: &[usize],
    mixes_case: bool,
    shop: &mut Workshop,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<String>, Excess> {
    let (own, limits) = (&rules[index], shop.budget.limits);
    let anchored = |regex: &str, nullable: bool| {
        let pattern = literal(&if own.at_line_start { format!("^(?:{regex})") } else { regex.to_owned() });
        if nullable { pattern + " - \"\"" } else { pattern }
    };
    let whole = vec![anchored(own.written, own.head.nullable)];
    if rivals.is_empty() {
        return Ok(whole);
    }
    let tails = rivals
        .iter()
        .filter_map(|&rival| rules[rival].tail.as_ref())
        .map(|tail| shop.dfa(tail))
        .collect::<Result<Vec<_>, _>>()?;
    let mut builder = Builder::new(shop);
    let mut starts = vec![builder.add(&own.head, 0)?];
    let mut insides: Vec<(NfaId, std::ops::Range<usize>)> = Vec::new();
    for (&rival, tail) in rivals.iter().zip(&tails) {
        let (start, head_end, inside) = add_rival(&mut builder, &rules[rival], tail)?;
        starts.push(start);
        insides.push((head_end, inside));
    }
    let nfa = builder.nfa;
    let subsets = determinize(&nfa, &[starts], Identity::Important, &mut shop.budget)?;
    // What is read off the automaton is folded as far as it should be, so the rule's `ignore` must not reach it.
    let text = |pattern: &Pattern| {
        let regex = print::expression(pattern, Notation::Regex, false).ok_or(Excess::Work(limits.states));
        regex.map(|regex| if mixes_case { format!("(?-i:{regex})") } else { regex })
    };

    // For each list of conditions: what they forbid after a match, and the states in which the rule's matches need them.
    let mut groups: BTreeMap<String, (Pattern, Vec<u32>)> = BTreeMap::new();
    for state in subsets.dfa.states().filter(|&state| subsets.tags(state).contains(&0)) {
        let (mut conditions, mut forbidden) = (String::new(), Vec::<Pattern>::new());
        for (at, (&rival, (head_end, inside))) in rivals.iter().zip(&insides).enumerate() {
            let members = &subsets.sets[state.index()];
            let within: Vec<NfaId> = members
                .iter()
                .filter(|member| inside.contains(&member.index()))
                .map(|member| NfaId::new(member.index() - inside.start))
                .collect();
            let is_variable = |rule: &Analysed| rule.lengths.0 != rule.lengths.1;
            let rest = regex_of(&Automaton::new(Automaton::of_dfa(&tails[at]).nfa, within), limits)?;
            let least = own.lengths.0 + usize::from(index < rival);
            let other = &rules[rival];
            let blocks = !rest.is_nothing() && lengths(&rest).1 >= least;
            let inexact_tie = members.contains(head_end)
                && (is_variable(own) || is_variable(other))
                && own.lengths.1 >= other.lengths.0
                && other.lengths.1 >= own.lengths.0;
            if inexact_tie || (blocks && (is_variable(own) || (other.at_line_start && !own.at_line_start))) {
                warnings.push(*warning(own.rule.span, "flex counts trailing context in the length of a match, so it may choose otherwise between these rules").label(other.rule.span, ""));
            }
            if blocks && (own.at_line_start || !other.at_line_start) {
                let long_enough = if lengths(&rest).0 < least { format!(" & any{{{least},}}") } else { String::new() };
                conditions += &format!(", not_followed_by({}{long_enough})", literal(&text(&rest)?));
                forbidden.push(rest.and(Pattern::any(false).repeat(least as u32, None, false)));
            }
        }
        groups.entry(conditions).or_insert_with(|| (Pattern::alt(forbidden), vec![0; subsets.dfa.len()])).1
            [state.index()] = 1;
    }
    if groups.is_empty() {
        return Ok(whole);
    }
    let mut patterns: Vec<String> = Vec::new();
    for (conditions, (forbidden, labels)) in &groups {
        if !can_follow(own, forbidden, shop)? {
            continue;
        }
        let pattern = if groups.len() == 1 {
            whole[0].clone()
        } else {
            let head = regex_of(&Automaton::of_dfa(&minimize(&subsets.dfa, labels)), limits)?;
            anchored(&text(&head)?, head.nullable)
        };
        patterns.push(pattern + conditions);
    }
    Ok(patterns)
}

/// Whether some text may follow a match of the rule: one that starts with its context, and not with a forbidden text.
fn can_follow(rule: &Analysed, forbidden: &Pattern, shop: &mut Workshop) -> Result<bool, Excess> {
    let Some(context) = rule.tail.clone().filter(|_| !forbidden.is_nothing()) else { return Ok(!forbidden.nullable) };
    let allowed = context.minus(Pattern::concat(vec![forbidden.clone(), Pattern::any(false).star()]));
    Ok(shop.dfa(&allowed)?.starts[0] != DEAD)
}
