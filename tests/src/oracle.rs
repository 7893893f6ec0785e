//! The rules of scanning, word for word, on Brzozowski's derivatives. It shares nothing with lexgen.

use crate::model::{CLASSES, Grammar, Re, Rule};
use std::collections::{BTreeSet, HashMap, HashSet};

type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Empty,
    Chars(Vec<char>),
    Then(Id, Id),
    Or(BTreeSet<Id>),
    And(BTreeSet<Id>),
    Star(Id),
    Not(Id),
}

const NOTHING: Id = 0;
const EMPTY: Id = 1;

pub struct Oracle<'a> {
    pub(crate) grammar: &'a Grammar,
    /// The name of the last token, and the text that the mode was opened with.
    pub last: Option<String>,
    pub kept: Vec<char>,
    /// Whether every text counts as like that one.
    takes_any_tag: bool,
    /// With `recover`: the end that an engine has given each error. See [`Oracle::end_of_error`].
    pub error_ends: HashMap<usize, usize>,
    /// Is set when an answer has depended on `error_ends`, or on anything else that the oracle cannot know.
    pub is_unsure: bool,
    flags: u64,
    alphabet: Vec<char>,
    terms: Vec<(Term, bool)>,
    ids: HashMap<Term, Id>,
    derivatives: HashMap<(Id, char), Id>,
    inclusions: HashMap<(Id, Id), bool>,
    /// The pattern of each rule, and its lookaheads.
    rules: Vec<(Id, Vec<(Id, bool)>)>,
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let (ids, derivatives, inclusions) = Default::default();
        let mut oracle = Self {
            grammar,
            last: None,
            kept: Vec::new(),
            takes_any_tag: false,
            error_ends: HashMap::new(),
            is_unsure: false,
            flags: grammar.first_flags(),
            alphabet: grammar.alphabet(),
            terms: Vec::new(),
            ids,
            derivatives,
            inclusions,
            rules: Vec::new(),
        };
        oracle.intern(Term::Or(BTreeSet::new()));
        oracle.intern(Term::Empty);
        oracle.read_rules();
        oracle
    }

    pub fn set_flags(&mut self, flags: u64) {
        if std::mem::replace(&mut self.flags, flags) != flags {
            self.read_rules();
        }
    }

    /// A rule that is off matches nothing, as if it had been deleted.
    fn read_rules(&mut self) {
        self.rules.clear();
        for rule in &self.grammar.rules {
            let ahead = rule.ahead.iter().map(|(ahead, wanted)| (self.term(ahead, false), *wanted)).collect();
            let pattern = if rule.is_on(self.flags) { self.term(&rule.pattern, rule.fold) } else { NOTHING };
            self.rules.push((pattern, ahead));
        }
    }

    fn nullable(&self, id: Id) -> bool {
        self.terms[id].1
    }

    fn intern(&mut self, term: Term) -> Id {
        let term = match term {
            Term::Then(NOTHING, _) | Term::Then(_, NOTHING) => return NOTHING,
            Term::Then(EMPTY, other) | Term::Then(other, EMPTY) => return other,
            Term::And(parts) if parts.contains(&NOTHING) => return NOTHING,
            Term::Or(parts) => {
                let flat = |&part: &Id| {
                    if let Term::Or(inner) = &self.terms[part].0 { inner.clone() } else { BTreeSet::from([part]) }
                };
                match parts.iter().flat_map(flat).collect::<BTreeSet<Id>>() {
                    one if one.len() == 1 => return one.into_iter().sum(),
                    parts => Term::Or(parts),
                }
            }
            other => other,
        };
        let nullable = match &term {
            Term::Empty | Term::Star(_) => true,
            Term::Chars(_) => false,
            Term::Then(a, b) => self.nullable(*a) && self.nullable(*b),
            Term::Or(parts) => parts.iter().any(|&part| self.nullable(part)),
            Term::And(parts) => parts.iter().all(|&part| self.nullable(part)),
            Term::Not(body) => !self.nullable(*body),
        };
        *self.ids.entry(term.clone()).or_insert_with(|| {
            self.terms.push((term, nullable));
            self.terms.len() - 1
        })
    }

    fn chars(&mut self, test: impl Fn(char) -> bool) -> Id {
        self.intern(Term::Chars(self.alphabet.iter().copied().filter(|&c| test(c)).collect()))
    }

    fn sequence(&mut self, parts: Vec<Id>) -> Id {
        parts.into_iter().rfold(EMPTY, |rest, part| self.intern(Term::Then(part, rest)))
    }

    fn term(&mut self, pattern: &Re, fold: bool) -> Id {
        let term = match pattern {
            Re::Text(text) => {
                let bytes = self.grammar.bytes;
                let same = |a: char, b: char| {
                    a == b
                        || fold
                            && if bytes { a.eq_ignore_ascii_case(&b) } else { a.to_lowercase().eq(b.to_lowercase()) }
                };
                let parts = text.chars().map(|letter| self.chars(|c| same(c, letter))).collect();
                return self.sequence(parts);
            }
            Re::Class(index) => return self.chars(CLASSES[*index].1),
            Re::When(condition) => return if condition.holds(self.flags) { EMPTY } else { NOTHING },
            Re::Any => return self.chars(|_| true),
            Re::Seq(parts) => {
                let parts = parts.iter().map(|part| self.term(part, fold)).collect();
                return self.sequence(parts);
            }
            Re::Repeat(body, min, max) => {
                let body = self.term(body, fold);
                let more = self.intern(if max.is_some() { Term::Or([EMPTY, body].into()) } else { Term::Star(body) });
                return self.sequence([vec![body; *min], vec![more; max.map_or(1, |max| max - min)]].concat());
            }
            Re::Alt(parts) => Term::Or(parts.iter().map(|part| self.term(part, fold)).collect()),
            Re::And(a, b) => Term::And([self.term(a, fold), self.term(b, fold)].into()),
            Re::Not(body) => Term::Not(self.term(body, fold)),
        };
        self.intern(term)
    }

    fn derive(&mut self, id: Id, c: char) -> Id {
        if let Some(&known) = self.derivatives.get(&(id, c)) {
            return known;
        }
        let term = match self.terms[id].0.clone() {
            Term::Chars(set) if set.contains(&c) => Term::Empty,
            Term::Empty | Term::Chars(_) => Term::Or(BTreeSet::new()),
            Term::Then(a, b) => {
                let first = Term::Then(self.derive(a, c), b);
                Term::Or([self.intern(first), if self.nullable(a) { self.derive(b, c) } else { NOTHING }].into())
            }
            Term::Or(parts) => Term::Or(parts.into_iter().map(|part| self.derive(part, c)).collect()),
            Term::And(parts) => Term::And(parts.into_iter().map(|part| self.derive(part, c)).collect()),
            Term::Star(body) => Term::Then(self.derive(body, c), id),
            Term::Not(body) => Term::Not(self.derive(body, c)),
        };
        let derived = self.intern(term);
        self.derivatives.insert((id, c), derived);
        derived
    }

    fn included(&mut self, a: Id, b: Id) -> bool {
        if let Some(&known) = self.inclusions.get(&(a, b)) {
            return known;
        }
        let (mut seen, mut pending, mut holds) = (HashSet::from([(a, b)]), vec![(a, b)], true);
        while let Some((x, y)) = pending.pop().filter(|_| holds) {
            holds = !self.nullable(x) || self.nullable(y);
            for c in self.alphabet.clone() {
                let next = (self.derive(x, c), self.derive(y, c));
                pending.extend((next.0 != NOTHING && seen.insert(next)).then_some(next));
            }
        }
        self.inclusions.insert((a, b), holds);
        holds
    }

    /// The lengths of up to `most` prefixes of `text` that match, the shortest first.
    fn prefixes(&mut self, mut id: Id, text: &[char], most: usize) -> Vec<usize> {
        let mut found: Vec<usize> = self.nullable(id).then_some(0).into_iter().collect();
        for (at, &c) in text.iter().enumerate() {
            id = self.derive(id, c);
            if id == NOTHING || found.len() == most {
                break;
            }
            found.extend(self.nullable(id).then_some(at + 1));
        }
        found
    }

    fn is_bounded(&self, rule: &Rule, side: usize, text: &[char], at: usize) -> bool {
        let bytes = self.grammar.bytes;
        let is_word =
            |at: usize| text.get(at).is_some_and(|&c| (c == '_' || c.is_alphanumeric()) && (!bytes || c.is_ascii()));
        rule.boundaries[side].is_none_or(|wanted| (is_word(at.wrapping_sub(1)) != is_word(at)) == wanted)
    }

    /// Whether a rule's conditions on what stands before it hold at `start`.
    fn may_start(&mut self, rule: &Rule, text: &[char], start: usize) -> bool {
        if start > 0 && (rule.start == Some(r"\A") || (rule.start.is_some() && text[start - 1] != '\n')) {
            return false;
        }
        let is_last = |names: &[String]| self.last.as_ref().is_some_and(|last| names.contains(last));
        if rule.after.iter().any(|(names, wanted)| is_last(names) != *wanted) {
            return false;
        }
        for (behind, wanted) in &rule.behind {
            let id = self.term(behind, false);
            let mut ends_here =
                |from: usize| self.prefixes(id, &text[from..start], usize::MAX).contains(&(start - from));
            if (start.saturating_sub(8)..=start).any(&mut ends_here) != *wanted {
                return false;
            }
        }
        self.is_bounded(rule, 0, text, start)
    }

    /// The lengths at which a rule matches at `start`, its conditions included, the longest first.
    pub fn matches(&mut self, index: usize, text: &[char], start: usize, most: usize) -> Vec<usize> {
        let (rule, (pattern, ahead)) = (&self.grammar.rules[index], self.rules[index].clone());
        if !self.may_start(rule, text, start) {
            return Vec::new();
        }
        let (kept, are_bytes) = (self.kept.clone(), self.grammar.bytes);
        let lengths = self.prefixes(pattern, &text[start..], usize::MAX);
        let holds = |&length: &usize| {
            let rest = &text[start + length..];
            let line_ends = rule.end == Some("$") && matches!(rest, ['\n', ..] | ['\r', '\n', ..]);
            (rule.end.is_none() || rest.is_empty() || line_ends)
                && self.is_bounded(rule, 1, text, start + length)
                && (!rule.same_as
                    || self.takes_any_tag
                    || is_like(rule, &text[start..start + length], &kept, are_bytes))
                && ahead.iter().all(|&(id, wanted)| self.prefixes(id, rest, 1).is_empty() != wanted)
        };
        lengths.into_iter().rev().filter(holds).take(most).collect()
    }

    fn more_specific(&mut self, a: usize, b: usize) -> bool {
        let (first, second) = (&self.grammar.rules[a], &self.grammar.rules[b]);
        let is_literal = |rule: &Rule| {
            matches!(rule.pattern, Re::Text(_))
                && rule.start.is_none()
                && rule.end.is_none()
                && rule.boundaries == [None; 2]
        };
        let (inside, outside) =
            (self.included(self.rules[a].0, self.rules[b].0), self.included(self.rules[b].0, self.rules[a].0));
        let is_keyword = first.fold && is_literal(first) && !is_literal(second);
        if outside && !inside { false } else { (inside && (!outside || conditional(first))) || is_keyword }
    }

    /// A mode's own rules, and then those that it inherits.
    fn rules_in(&self, mode: usize) -> Vec<usize> {
        let rules = &self.grammar.rules;
        let (mut lineage, mut in_mode): (Vec<usize>, Vec<usize>) = (vec![mode], Vec::new());
        while !lineage.is_empty() {
            let mode = lineage.remove(0);
            lineage.extend(self.grammar.modes.get(mode).iter().flat_map(|mode| &mode.parents));
            let own: Vec<usize> = (0..rules.len())
                .filter(|index| rules[*index].modes.contains(&mode) && !in_mode.contains(index))
                .collect();
            in_mode.extend(own);
        }
        in_mode
    }

    /// The rule that wins at `start`, and the length of its match.
    pub fn winner(&mut self, text: &[char], start: usize, mode: usize) -> Option<(usize, usize)> {
        let rules = &self.grammar.rules;
        let found: Vec<(usize, usize)> = self
            .rules_in(mode)
            .into_iter()
            .filter_map(|index| Some((index, *self.matches(index, text, start, 1).first()?)))
            .collect();
        let best = found.iter().map(|&(index, length)| (length, rules[index].priority)).max()?;
        let tied: Vec<usize> = found
            .iter()
            .filter(|&&(index, length)| (length, rules[index].priority) == best)
            .map(|found| found.0)
            .collect();
        let kept =
            tied.iter().find(|&&b| conditional(&rules[b]) || !tied.iter().any(|&a| a != b && self.more_specific(a, b)));
        Some((*kept.unwrap_or(&tied[0]), best.0))
    }

    /// Whether some rule of a mode matches at `start` after an error, whatever the mode keeps.
    pub(crate) fn takes(&mut self, text: &[char], start: usize, mode: usize) -> bool {
        (self.last, self.takes_any_tag) = (None, true);
        let winner = self.winner(text, start, mode);
        self.takes_any_tag = false;
        winner.is_some()
    }

    /// The texts that can be tokens at `start`, whatever follows them.
    fn tokens_at(&mut self, text: &[char], start: usize, mode: usize, with_same_as: bool) -> Id {
        let mut patterns: BTreeSet<Id> = BTreeSet::new();
        for index in self.rules_in(mode) {
            let rule = &self.grammar.rules[index];
            if (with_same_as || !rule.same_as) && self.may_start(rule, text, start) {
                patterns.insert(self.rules[index].0);
            }
        }
        self.intern(Term::Or(patterns))
    }

    /// What is left of a term after `c`, if some text is.
    fn going_on(&mut self, id: Id, c: char) -> Option<Id> {
        let next = self.derive(id, c);
        (!self.included(next, NOTHING)).then_some(next)
    }

    /// Whether a term has endlessly many texts. `path` holds the terms that have led to it.
    fn is_endless(&mut self, id: Id, path: &mut Vec<Id>, finite: &mut HashSet<Id>) -> bool {
        if path.contains(&id) {
            return true;
        }
        path.push(id);
        for c in self.alphabet.clone() {
            if self.going_on(id, c).is_some_and(|next| !finite.contains(&next) && self.is_endless(next, path, finite)) {
                return true;
            }
        }
        finite.extend(path.pop());
        false
    }

    /// The end of the error at `start`, where no rule matches.
    ///
    /// Which piece of a repetition is faulty depends on the minimal automaton, which the oracle does not have. So where a
    /// token fails within a line and might be in a repetition, the error may be as much longer as `error_ends` says. So it may where
    /// a sign follows on the line with which the token can end, since the oracle has too few characters to tell a closer.
    pub(crate) fn end_of_error(&mut self, text: &[char], start: usize, mode: usize, line_ends_mode: bool) -> usize {
        if !self.grammar.recovers {
            return start + 1;
        }
        let (mut rest, mut end) = (self.tokens_at(text, start, mode, false), start);
        let begun = self.derive(rest, text[start]);
        while let Some(next) = text.get(end).and_then(|&c| self.going_on(rest, c)) {
            (rest, end) = (next, end + 1);
        }
        if end == start {
            self.last = None;
            let starts_a_token = |&at: &usize| {
                let tokens = self.tokens_at(text, at, mode, true);
                self.going_on(tokens, text[at]).is_some() || (line_ends_mode && "\r\n".contains(text[at]))
            };
            return (start + 1..text.len()).find(starts_a_token).unwrap_or(text.len());
        }
        let is_within_a_line = !matches!(text.get(end), None | Some('\n' | '\r'));
        let may_drop = is_within_a_line && self.is_endless(rest, &mut Vec::new(), &mut HashSet::new());
        let line = (end..text.len()).take_while(|&at| !"\r\n".contains(text[at]));
        let closers: Vec<usize> = line.filter(|&at| self.may_close(begun, text[at])).map(|at| at + 1).collect();
        self.is_unsure |= may_drop || !closers.is_empty();
        let claimed = self.error_ends.get(&start).filter(|claimed| may_drop || closers.contains(claimed));
        claimed.map_or(end, |&claimed| claimed.max(end))
    }

    /// Whether `c` is a sign, and some text of a term ends with it.
    fn may_close(&mut self, id: Id, c: char) -> bool {
        let (anything, last) = (self.intern(Term::Not(NOTHING)), self.chars(|other| other == c));
        let ending = self.intern(Term::Then(anything, last));
        let both = self.intern(Term::And([id, ending].into()));
        !c.is_alphanumeric() && !c.is_whitespace() && !self.included(both, NOTHING)
    }
}

/// Whether a match passes the comparison with the opener's tag.
fn is_like(rule: &Rule, matched: &[char], kept: &[char], are_bytes: bool) -> bool {
    let own = rule.tag.as_ref().map_or(matched, |tag| tag.within(matched));
    let length = |text: &[char]| if are_bytes { text.len() } else { String::from_iter(text).len() };
    if rule.at_least { length(own) >= length(kept) } else { own == kept }
}

fn conditional(rule: &Rule) -> bool {
    let has_anchors = rule.start.is_some() || rule.end.is_some() || rule.boundaries != [None; 2];
    has_anchors || rule.same_as || !rule.ahead.is_empty() || !rule.behind.is_empty() || !rule.after.is_empty()
}
