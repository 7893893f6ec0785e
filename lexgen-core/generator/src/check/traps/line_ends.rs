//! Comments that take the token which ends them, as `//[^\n]*\n?` takes a `Newline`.
//!
//! A rule is taken for a comment if it has an opener, and then takes any words and blanks. So `\\\n`, which is meant to join
//! lines, is none. Nor is a comment reported that has to start its line, since no token on that line waits for the line break.

use super::Trap;
use super::reader::{Place, Reader, are_alike, has_opener, leads_elsewhere};
use crate::diagnostic::quoted;
use crate::ids::StateId;
use crate::lower::arms::Arm;
use crate::spec::{Piece, Rule, START};
use lexgen_automata::dfa::DEAD;

pub(super) fn traps(reader: &Reader) -> Vec<Trap> {
    let (dfa, grammar, machine) = (reader.dfa, reader.grammar, reader.machine);
    let mut traps: Vec<Trap> = Vec::new();
    let takes_words = |state: StateId| dfa.step(state, b' ') != DEAD && dfa.run(state, b" a a") != DEAD;
    for place in reader.places(takes_words).filter(|place| !place.text.is_empty()) {
        reader.spend(reader.symbols.examples.len());
        let symbols = reader.symbols.examples.iter().map(Vec::as_slice).filter(|&end| end != b"\r");
        for end in symbols.chain([&b"\r\n"[..]]) {
            let after = dfa.run(place.state, end);
            if reader.accepts(after) && !takes_words(after) {
                traps.extend(
                    reader.winner(after, b"").and_then(|comment| end_in_the_pattern(reader, &place, comment, end)),
                );
            }
        }
    }
    let line_break_of = |arm: &Arm| closing_line_break(grammar.rule(arm.rule));
    let opens_a_line = |state: StateId| {
        machine.subsets.tags(state).iter().any(|&arm| line_break_of(&machine.arms[arm as usize]).is_some())
    };
    for place in reader.places(opens_a_line) {
        let Some(comment) = reader.winner(place.state, b"").filter(|arm| grammar.is_unseen(grammar.rule(arm.rule)))
        else {
            continue;
        };
        traps.extend(line_break_of(comment).and_then(|end| {
            taken_end(
                reader,
                comment,
                &place.text,
                end,
                format!("end it before the line break: write `up_to = {}`", quoted(end)),
            )
        }));
    }
    traps
}

fn is_line_break(text: &[u8]) -> bool {
    matches!(text, b"\n" | b"\r\n")
}

/// The line break of a rule with `until("\n")`.
fn closing_line_break(rule: &Rule) -> Option<&[u8]> {
    let closer = rule.closer.as_ref().filter(|closer| !closer.stops_before && rule.switches.is_empty())?;
    let [Piece::Text(end)] = &closer.ends.first()?[..] else { return None };
    is_line_break(end).then_some(end)
}

/// The trap, if the pattern of `comment` takes the text of the place, any words, and then an `end` that it could do without.
fn end_in_the_pattern(reader: &Reader, place: &Place, comment: &Arm, end: &[u8]) -> Option<Trap> {
    let (grammar, rule, Place { start, text, .. }) = (reader.grammar, reader.grammar.rule(comment.rule), place);
    if leads_elsewhere(rule) || !reader.matches_all(*start, comment.rule, &[&text[..], b" a a", end].concat()) {
        return None;
    }
    // A token that always ends in its line break is meant to stand for that too, and any rule is meant to take its closer.
    let (is_trap, help) = if is_line_break(end) {
        let is_optional = reader.matches_all(*start, comment.rule, text);
        let help = r"end it before the line break, with `[^\r\n]*` as its last part".to_owned();
        (grammar.is_unseen(rule) || is_optional || grammar.options.layout.is_some(), help)
    } else {
        let is_optional = reader.matches(*start, comment.rule, &[&text[..], end].concat(), text.len());
        (grammar.is_unseen(rule) && is_optional, format!("end it before the {}", quoted(end)))
    };
    is_trap.then(|| taken_end(reader, comment, text, end, help))?
}

/// The trap, if `comment` takes `text` and `end` somewhere where `end` would be a token.
fn taken_end(reader: &Reader, comment: &Arm, text: &[u8], end: &[u8], help: String) -> Option<Trap> {
    let (grammar, rule) = (reader.grammar, reader.grammar.rule(comment.rule));
    let starts_its_line = comment.start.is_some() || rule.after.iter().any(|(set, wanted)| *wanted && *set == [START]);
    if starts_its_line || rule.error.is_some() || !has_opener(comment) {
        return None;
    }
    let example = [text, end].concat();
    let token = reader.starts.iter().take_while(|_| reader.spend(1)).find_map(|&start| {
        let found = comment.modes.contains(&reader.mode(start)).then(|| reader.first(start, &example))??;
        let token = reader.first(reader.start_after(start, rule, text), end)?;
        let takes_it = found.arm.rule == comment.rule && (found.length == example.len() || rule.closer.is_some());
        let is_missed = reader.is_noticed(token.rule) && token.rule.error.is_none() && !are_alike(token.rule, rule);
        (takes_it && is_missed && has_opener(token.arm)).then_some(token)
    })?;
    Some(Trap {
        culprit: comment.rule,
        other: Some((token.arm.rule, format!("this rule does not get that {}", quoted(end)))),
        message: format!(
            "{} swallows the `{}` that ends it: it takes all of {}",
            reader.subject(comment.rule),
            grammar.rule_name(token.rule),
            quoted(&example)
        ),
        example,
        help,
    })
}
