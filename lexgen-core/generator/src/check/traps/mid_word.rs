//! Tokens that can end in the middle of a word, as `not\s+in` does in `not inside`.
//!
//! A keyword is safe from this, since the rule for names outruns it. But that rule cannot start inside a token. So the trap is a
//! token whose last word is not its first, if the other rules would read the text without an error, and with that word whole.
//! Numbers and quoted texts are left out: letters at their ends are suffixes.

use super::Trap;
use super::reader::{LONGEST_TEXT, Match, Reader, count_in_ascii, is_in_words, leads_elsewhere};
use crate::diagnostic::quoted;
use crate::ids::{Interner, RuleId, StateId};
use crate::lower::arms::Arm;
use crate::spec::Grammar;
use crate::spec::print::raw_string;
use lexgen_automata::dfa::DEAD;
use lexgen_automata::pattern::Kind;

/// A class with more characters of ASCII than this is for quoted text, and not for words.
const MOST_IN_WORDS: usize = 80;
/// How many further rules a message names.
const MOST_NAMED: usize = 5;

/// What a text ends in.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Nothing,
    /// Its first word, or one that starts with a digit.
    OtherWord,
    Sign,
    LaterWord,
}

const ENDINGS: usize = 4;

impl Ending {
    fn after(self, byte: u8) -> Self {
        match self {
            _ if !is_in_words(byte) => Ending::Sign,
            Ending::Sign if !byte.is_ascii_digit() => Ending::LaterWord,
            Ending::Nothing | Ending::Sign => Ending::OtherWord,
            word => word,
        }
    }
}

/// A step of the search for the texts that end in a later word.
#[derive(Clone, Copy)]
struct Visit {
    start: usize,
    state: StateId,
    ending: Ending,
    /// The index of the visit before, and of the symbol that was read there.
    parent: Option<(usize, usize)>,
}

pub(super) fn traps(reader: &Reader) -> Vec<Trap> {
    let (dfa, symbols) = (reader.dfa, &reader.symbols.examples);
    let first = |&start: &usize| Visit { start, state: dfa.starts[start], ending: Ending::Nothing, parent: None };
    let mut visits: Vec<Visit> = reader.starts.iter().map(first).collect();
    let mut is_seen: Vec<bool> = vec![false; dfa.len() * ENDINGS];
    let (mut traps, mut done): (Vec<Trap>, usize) = (Vec::new(), 0);
    while let Some(&Visit { start, state, ending, .. }) = visits.get(done).filter(|_| reader.spend(1)) {
        if ending == Ending::LaterWord && reader.accepts(state) {
            let steps = std::iter::successors(visits[done].parent, |&(before, _)| visits[before].parent);
            let backwards: Vec<usize> = steps.take(LONGEST_TEXT + 1).map(|(_, symbol)| symbol).collect();
            let text: Vec<u8> = backwards.iter().rev().flat_map(|&symbol| &symbols[symbol]).copied().collect();
            if text.len() > LONGEST_TEXT {
                break;
            }
            traps.extend(cut_word(reader, start, state, &text));
        }
        for (symbol, bytes) in symbols.iter().enumerate() {
            let state = if let [byte] = bytes[..] { dfa.step(state, byte) } else { dfa.run(state, bytes) };
            if state != DEAD {
                let ending = ending.after(bytes[0]);
                if !std::mem::replace(&mut is_seen[state.index() * ENDINGS + ending as usize], true) {
                    visits.push(Visit { start, state, ending, parent: Some((done, symbol)) });
                }
            }
        }
        done += 1;
    }
    traps
}

/// Makes one trap of those that have the same help and cut the same names, since a spec may have hundreds of such keywords.
pub(super) fn merge(grammar: &Grammar, traps: Vec<Trap>) -> Vec<Trap> {
    let mut keys: Interner<(Option<RuleId>, String)> = Interner::default();
    let mut groups: Vec<(Trap, Vec<RuleId>)> = Vec::new();
    for trap in traps {
        let index = keys.intern(&(trap.rules().nth(1), trap.help.clone()));
        match groups.get_mut(index) {
            Some((_, others)) => others.push(trap.culprit),
            None => groups.push((trap, Vec::new())),
        }
    }
    for (trap, others) in groups.iter_mut().filter(|(_, others)| !others.is_empty()) {
        let name = |&rule: &RuleId| format!("`{}`", grammar.rule_name(grammar.rule(rule)));
        trap.message +=
            &format!("; so can {}", others.iter().take(MOST_NAMED).map(name).collect::<Vec<String>>().join(", "));
        if others.len() > MOST_NAMED {
            trap.message += &format!(" and {} more", others.len() - MOST_NAMED);
        }
        trap.help = trap.help.replacen("give it", "give each of them", 1);
    }
    groups.into_iter().map(|(trap, _)| trap).collect()
}

fn takes_quoted_text(reader: &Reader, arm: &Arm) -> bool {
    let mut found = false;
    reader.spend(arm.body.size);
    arm.body.walk(&mut |part| {
        if let Kind::Chars(set) | Kind::Bytes(set) = &part.kind {
            found |= count_in_ascii(set) > MOST_IN_WORDS;
        }
    });
    found
}

/// The trap, if a token of `text`, which leads to `state`, can be the start of a text with a longer last word.
fn cut_word(reader: &Reader, start: usize, state: StateId, text: &[u8]) -> Option<Trap> {
    let word = text.iter().rposition(|&byte| !is_in_words(byte))? + 1;
    if text.iter().find(|&&byte| is_in_words(byte))?.is_ascii_digit() || matches!(text[word - 1], b'"' | b'\'') {
        return None;
    }
    let word_start = start_of_word(reader, start, text, word)?;
    let name_with = |more: &[u8]| {
        let longer = [&text[word..], more].concat();
        reader.first(word_start, &longer).filter(|name| name.length == longer.len() && name.rule.error.is_none())
    };
    // A rule for names takes any number of letters, but no blank.
    let letter = [&b"a"[..], b"A", &text[word..]].into_iter().find(|letter| name_with(&letter.repeat(3)).is_some())?;
    let name = name_with(&letter.repeat(3))?;
    if name_with(&[letter, b" ", letter].concat()).is_some() || !reader.is_noticed(name.rule) {
        return None;
    }
    let goes_on = |more: &[u8]| reader.matches_all(word_start, name.arm.rule, &[&text[word..], more].concat());
    let ascii = reader.symbols.examples.iter().map(Vec::as_slice).filter(|more| more.len() == 1);
    reader.spend(reader.symbols.examples.len());
    let (token, example) = ascii.chain([letter, "é".as_bytes()]).find_map(|more| {
        // If the token goes on with this symbol, that text is tried in its turn.
        let is_its_end = reader.winner(reader.dfa.run(state, more), b"").is_none();
        let arm = reader.winner(state, more).filter(|_| is_its_end && goes_on(more))?;
        // Only a rule that tests for the end of its word is expected to know the letters beyond ASCII.
        (more.is_ascii() || more == letter || arm.rest.is_some()).then(|| (arm, [text, more].concat()))
    })?;
    // A word for which a digit may stand, but not any letter, is a number, as in `$ff`.
    let takes = |symbol: &[u8]| {
        reader.matches_all(start, token.rule, &[&text[..word], &symbol.repeat(text.len() - word)].concat())
    };
    let is_a_number = takes(b"0") && !takes(b"z") && !takes(b"Z");
    // A token that takes any letters has its own idea of the signs in a word.
    let is_a_name =
        !example[text.len()].is_ascii_alphanumeric() && reader.matches_all(start, token.rule, &[text, letter].concat());
    let is_a_phrase = is_in_words(text[0]) && text[word - 1].is_ascii_whitespace();
    let is_quoted = !is_a_phrase && takes_quoted_text(reader, token);
    let rule = reader.grammar.rule(token.rule);
    let is_plain = rule.error.is_none() && rule.closer.is_none() && token.rule != name.arm.rule;
    if is_a_number || is_a_name || is_quoted || !is_plain || (!is_a_phrase && !reader.is_noticed(rule)) {
        return None;
    }
    let signs: String = (b'!'..=b'~').filter(|&byte| !is_in_words(byte) && goes_on(&[byte])).map(char::from).collect();
    let class = if signs.is_empty() { r"\w".to_owned() } else { format!(r"[\w{}]", regex_syntax::escape(&signs)) };
    Some(Trap {
        culprit: token.rule,
        other: Some((name.arm.rule, format!("this rule would take {}", quoted(&example[word..])))),
        message: format!(
            "{} can end in the middle of a word: it takes {} of {}",
            reader.subject(token.rule),
            quoted(text),
            quoted(&example)
        ),
        example,
        help: format!("give it `not_followed_by({})`", raw_string(&class)),
    })
}

/// The start state for the word at the offset `word`, if tokens that end there take all of `text` before it.
fn start_of_word(reader: &Reader, mut start: usize, text: &[u8], word: usize) -> Option<usize> {
    let mut done: usize = 0;
    while done < word {
        let is_plain = |found: &Match| found.rule.error.is_none() && !leads_elsewhere(found.rule);
        let Some(found) = reader.first_within(start, &text[done..], word - done).filter(is_plain) else {
            // A blank parts two words, even if no rule takes it.
            done += text[done].is_ascii_whitespace().then_some(1)?;
            continue;
        };
        // A rule for any single character is there for mistakes.
        if takes_quoted_text(reader, found.arm) && found.arm.body.longest().is_some() {
            return None;
        }
        done += found.length;
        start = reader.start_after(start, found.rule, &text[..done]);
    }
    Some(start)
}
