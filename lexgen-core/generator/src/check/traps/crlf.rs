//! Texts that give other kinds of token when their lines end in CRLF than when they end in LF.
//!
//! Either a rule takes the CR as it would any character, or a rule asks for an LF and does not let a CR stand before it. Nothing
//! is said of a spec for which a plain CRLF is an error, since such a file fails loudly. The exception is a mode in which a rule
//! does match before a CRLF, and is outrun.

use super::Trap;
use super::reader::{Match, Place, Reader, are_alike};
use crate::diagnostic::quoted;
use crate::ids::{Map, RuleId, StateId};
use crate::spec::{Piece, Rule};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::pattern::{Anchor, Kind};

/// A character that no rule names. A rule that takes it in place of another takes any.
const UNNAMED: u8 = 0x01;
/// How many pairs of states a search for the rest of a text may visit.
const MOST_PAIRS: usize = 200;

const ALLOW_A_CR: &str = r#"let it take a CR before the LF: write `\r?\n` in a regex, or `"\r"? "\n"`"#;
const REFUSE_THE_CR: &str = r"keep the CR out of it, as `[^\r\n]` does in place of `.` or `[^\n]`, and write `\r?\n` where a rule takes the line break";

/// A state for the text with LF, and one for the same text with CRLF.
type Pair = [StateId; 2];

pub(super) fn traps(reader: &Reader) -> Vec<Trap> {
    let (dfa, machine) = (reader.dfa, reader.machine);
    let looks = |state: StateId| machine.subsets.tags(state).iter().filter_map(|&arm| machine.looks[arm as usize]);
    let over_a_break = |state: StateId| [dfa.step(state, b'\n'), dfa.run(state, b"\r\n")];
    let minds_breaks = |state: StateId| {
        dfa.step(state, b'\n') != DEAD
            || (reader.accepts(state) && (dfa.step(state, b'\r') != DEAD || looks(state).next().is_some()))
    };
    let mut known_rests: Map<Pair, Option<Vec<u8>>> = Map::default();
    let mut rest = |pair: Pair| known_rests.entry(pair).or_insert_with(|| rest_that_differs(reader, pair)).clone();
    let (mut traps, mut blank_lines): (Vec<Trap>, Vec<Trap>) = (Vec::new(), Vec::new());
    for Place { state, start, text } in reader.places(minds_breaks).filter(|place| !place.text.contains(&b'\r')) {
        let mut rests: Vec<Vec<u8>> = vec![b"\n".to_vec()];
        let [lf, crlf] = over_a_break(state);
        rests.extend(
            (lf != crlf && lf != DEAD).then(|| rest([lf, crlf])).flatten().map(|rest| [b"\n", &rest[..]].concat()),
        );
        rests.extend(looks(state).filter_map(|look| rest([dfa.starts[look]; 2])));
        rests.dedup();
        let found = rests.iter().filter_map(|rest| misreading(reader, start, &[&text[..], rest].concat()));
        if text.is_empty() { &mut blank_lines } else { &mut traps }.extend(found);
    }
    // A rule that takes the CR of a blank line usually does worse harm elsewhere, and only one trap is shown for it.
    traps.into_iter().chain(blank_lines).chain(delimiters(reader)).collect()
}

fn replacing_lf(text: &[u8], by: &[u8]) -> Vec<u8> {
    text.split(|&byte| byte == b'\n').collect::<Vec<&[u8]>>().join(by)
}

/// A shortest text that leads from a pair to states that accept differently.
fn rest_that_differs(reader: &Reader, pair: Pair) -> Option<Vec<u8>> {
    let dfa = reader.dfa;
    // Only the search through a lookahead starts on equal states, and so has to go on from them.
    let follows_equals = pair[0] == pair[1];
    let step = |&[lf, crlf]: &Pair, symbol: &[u8], nexts: &mut Vec<Pair>| {
        if reader.spend(2) && symbol != b"\r" {
            let next = [dfa.run(lf, symbol), dfa.run(crlf, if symbol == b"\n" { b"\r\n" } else { symbol })];
            nexts.extend((next[0] != DEAD && (follows_equals || next[0] != next[1])).then_some(next));
        }
    };
    let differs = |&[lf, crlf]: &Pair| (follows_equals || reader.accepts(lf)) && dfa.label(lf) != dfa.label(crlf);
    reader.symbols.search(&[pair], MOST_PAIRS, step, differs).ok()?
}

/// Whether a mode reads a line break without an error, in the situation of `start`.
fn takes(reader: &Reader, start: usize, line_break: &[u8]) -> bool {
    reader.all(start, line_break).iter().all(Option::is_some)
}

/// The same for the first mode, which stands for the spec.
fn spec_takes(reader: &Reader, line_break: &[u8]) -> bool {
    reader.starts.first().is_some_and(|&start| takes(reader, start, line_break))
}

/// The trap, if a text with LF is read otherwise with CRLF, and its first match is the cause.
fn misreading(reader: &Reader, start: usize, text: &[u8]) -> Option<Trap> {
    let example = replacing_lf(text, b"\r\n");
    let (with_lf, with_crlf) = (reader.all(start, text), reader.all(start, &example));
    let (meant, got) = ((*with_lf.first()?)?, with_crlf[0]);
    let own = &text[..meant.length];
    let own_length = replacing_lf(own, b"\r\n").len();
    let is_same_rule = got.is_some_and(|got| are_alike(got.rule, meant.rule));
    if let Some(got) =
        got.filter(|got| is_same_rule && example[..got.length].ends_with(b"\r") && compares_a_cr(reader, got.arm.rule))
    {
        let message =
            format!("{} takes the CR of {}, so its `same_as` fails", reader.subject(got.arm.rule), quoted(&example));
        return Some(Trap { culprit: got.arm.rule, other: None, message, example, help: REFUSE_THE_CR.to_owned() });
    }
    let [kinds, other_kinds] = [&with_lf, &with_crlf].map(|matches| kinds(reader, matches));
    let is_read_alike = kinds == other_kinds || (is_same_rule && !own.contains(&b'\n'));
    if is_read_alike || takes_any_character(reader, start, meant.arm.rule, own) {
        return None;
    }

    let still_matches = reader.matches(start, meant.arm.rule, &example, own_length);
    let is_in_scope = if with_crlf.iter().any(Option::is_none) && with_lf.iter().all(Option::is_some) {
        spec_takes(reader, b"\r\n") && reader.grammar.modes[reader.mode(start).index()].otherwise.is_none()
    } else {
        let mode_refuses = takes(reader, start, b"\n") && !takes(reader, start, b"\r\n");
        spec_takes(reader, b"\r\n") || !spec_takes(reader, b"\n") || (still_matches && !mode_refuses)
    };
    if !is_in_scope {
        return None;
    }

    let taker = got.filter(|got| example[..got.length].contains(&b'\r'));
    let names_the_cr = |taker: &Match| {
        let unnamed: Vec<u8> =
            example[..taker.length].iter().map(|&byte| if byte == b'\r' { UNNAMED } else { byte }).collect();
        !reader.matches_all(start, taker.arm.rule, &unnamed)
    };
    let (culprit, help) = match taker {
        // The CR is a token of its own. That is harmless for a piece of text, and meant for a blank.
        Some(taker) if taker.length == 1 && reader.is_noticed(taker.rule) => match (names_the_cr(&taker), is_same_rule)
        {
            (true, true) => (meant, r"let it take a CRLF as one: write `\r\n?|\n`"),
            (false, false) => (taker, REFUSE_THE_CR),
            _ => return None,
        },
        // A rule that asks for the CRLF is meant to tell the two apart.
        Some(taker)
            if taker.length == own_length
                && names_the_cr(&taker)
                && !reader.matches_all(start, taker.arm.rule, own) =>
        {
            return None;
        }
        Some(taker) if still_matches && taker.length > own_length => (taker, REFUSE_THE_CR),
        _ if !own.contains(&b'\n') && got.is_some_and(|got| got.length == own_length) && still_matches => {
            (got?, ALLOW_A_CR)
        }
        _ if own.contains(&b'\n') && reader.matches_all(start, meant.arm.rule, &replacing_lf(own, &[UNNAMED])) => {
            (meant, r"it refuses a CR where it takes an LF: refuse both, as `[^\r\n]` does, or neither")
        }
        _ => (meant, ALLOW_A_CR),
    };
    let message = format!(
        "{} is read as {}, but {} as {}",
        quoted(text),
        in_words(&kinds),
        quoted(&example),
        in_words(&other_kinds)
    );
    let other = if culprit.arm.rule == meant.arm.rule {
        got.map(|got| (got.arm.rule, "this rule matches with CRLF".to_owned()))
    } else {
        Some((meant.arm.rule, "this rule matches with LF".to_owned()))
    };
    Some(Trap { culprit: culprit.arm.rule, other, message, example, help: help.to_owned() })
}

/// What a parser would notice of these matches, each in words.
fn kinds(reader: &Reader, matches: &[Option<Match>]) -> Vec<String> {
    let in_words = |rule: &Rule| {
        let change = if rule.switches.is_empty() { "" } else { " with a change of mode" };
        format!("`{}`{change}", reader.grammar.rule_name(rule))
    };
    let noticed = matches.iter().filter(|found| found.is_none_or(|found| reader.is_noticed(found.rule)));
    noticed.map(|found| found.map_or_else(|| "an error".to_owned(), |found| in_words(found.rule))).collect()
}

fn in_words(kinds: &[String]) -> String {
    if kinds.is_empty() { "no token".to_owned() } else { kinds.join(" and ") }
}

/// Whether a rule takes each LF of its text as it would any one character or blank, as that for a character literal may.
fn takes_any_character(reader: &Reader, start: usize, rule: RuleId, text: &[u8]) -> bool {
    let takes = |byte: u8| reader.matches_all(start, rule, &replacing_lf(text, &[byte]));
    text.contains(&b'\n') && takes(b'\r') && (takes(UNNAMED) || takes(b' '))
}

/// Whether a CR at the end of a rule's match is a part of what its `same_as` compares.
fn compares_a_cr(reader: &Reader, id: RuleId) -> bool {
    let (rule, captures) = (reader.grammar.rule(id), &reader.captures[id.index()]);
    let Some(comparison) = &rule.comparison else { return rule.same_as.is_some() };
    let group = captures.needed.iter().position(|name| *name == comparison.group);
    let (mut is_inside, mut last_cr_is_inside) = (false, false);
    if let Some(tagged) = captures.tagged.as_ref().filter(|tagged| !tagged.lazy && !comparison.is_by_length) {
        tagged.walk(&mut |part| match &part.kind {
            Kind::Anchor(Anchor::Tag(slot)) if Some(*slot as usize / 2) == group => is_inside = slot % 2 == 0,
            Kind::Chars(set) | Kind::Bytes(set) if set.contains(b'\r'.into()) => last_cr_is_inside = is_inside,
            _ => {}
        });
    }
    last_cr_is_inside
}

/// Delimiters that no file with CRLF holds, since an LF in them follows something else than a CR.
fn delimiters(reader: &Reader) -> Vec<Trap> {
    let spell = |piece: &Piece| if let Piece::Text(text) = piece { text.clone() } else { b"...".to_vec() };
    let mut traps: Vec<Trap> = Vec::new();
    for (index, rule) in reader.grammar.rules.iter().enumerate() {
        let Some(closer) = &rule.closer else { continue };
        let ends: Vec<Vec<u8>> = closer.ends.iter().map(|end| end.iter().flat_map(spell).collect()).collect();
        let Some(end) = ends.iter().find(|end| end.iter().skip(1).any(|&byte| byte == b'\n')) else { continue };
        if ends.iter().all(|end| !end.contains(&b'\r')) && spec_takes(reader, b"\r\n") {
            let example = replacing_lf(end, b"\r\n");
            let help = if closer.stops_before {
                format!("add `| {}` to its `up_to`", quoted(&example))
            } else {
                "leave the line break out of the delimiter, or read the text in a mode, whose last rule can end in `$`"
                    .to_owned()
            };
            let culprit = RuleId::new(index);
            let message =
                format!("{} ends at {}, but not at {}", reader.subject(culprit), quoted(end), quoted(&example));
            traps.push(Trap { culprit, other: None, message, example, help });
        }
    }
    traps
}
