//! Rules that outrun another: they take its text, and go on into whatever follows.
//!
//! A longer match is what most specs want, as for `<=` beside `<`. It is a trap where the longer rule, the *runner*, asks for
//! nothing special after the text of the other, the *victim*:
//!
//! | the victim's text | the runner | takes |
//! |---|---|---|
//! | `#=` of `"#=", nested(...)` | `#[^\n]*` | any words after it |
//! | `/*` of `"/*", nested(...)` | `[-*/]+` | any more signs after it |
//! | `{{` of `"{{", push(...)` | `[^<]+` | the text before it, and then the opener too |
//! | `/**/` | `/\*\*(?s:.)*?\*/` | all up to the next closer, since its opener has used up a part of this one |

use super::reader::{Match, Place, Reader, are_alike, has_opener, is_in_words, leads_elsewhere};
use super::{Trap, without};
use crate::diagnostic::quoted;
use crate::ids::{Map, ModeId, StateId};
use crate::lower::arms::Arm;
use crate::spec::{ExprKind, Grammar, Piece, Rule, Switch};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::pattern::anchors::outermost;

/// The most bytes that are taken for the closer of a token.
const LONGEST_CLOSER: usize = 4;
/// A rule that can start with no more characters than this is written for texts that start so.
const MOST_FIRST_SIGNS: usize = 2;

/// A rule that matches the text of a place.
struct Victim<'a> {
    reader: &'a Reader<'a>,
    place: &'a Place,
    arm: &'a Arm,
    rule: &'a Rule,
    /// The text that closes what the match opens. It is empty if there is none, or if it is not known.
    closer: Vec<u8>,
}

pub(super) fn traps(reader: &Reader) -> Vec<Trap> {
    let (grammar, machine, closers) = (reader.grammar, reader.machine, closers_of_modes(reader.grammar));
    let opens = |&arm: &u32| leads_elsewhere(grammar.rule(machine.arms[arm as usize].rule));
    let is_at_risk = |state: StateId| {
        reader.accepts(state) && (reader.dfa.step(state, b' ') != DEAD || machine.subsets.tags(state).iter().any(opens))
    };
    let mut traps: Vec<Trap> = Vec::new();
    for place in reader.places(is_at_risk) {
        for arm in reader.matching(place.state, b" a").take_while(|_| reader.spend(1)) {
            let rule = grammar.rule(arm.rule);
            // `up_to` is for the text that no other rule wants, and `same_as` for a text that nothing follows.
            if rule.error.is_some() || rule.same_as.is_some() || rule.closer.as_ref().is_some_and(|it| it.stops_before)
            {
                continue;
            }
            let victim = Victim { reader, place: &place, arm, rule, closer: closer(rule, &closers) };
            traps.extend(
                victim.outrun_from_before().or_else(|| victim.outrun_by_words()).or_else(|| victim.outrun_by_signs()),
            );
            traps.extend(victim.outrun_to_the_next_closer().or_else(|| victim.closer_taken_by_an_opener()));
        }
    }
    traps
}

/// For the modes that a literal leaves: that literal.
fn closers_of_modes(grammar: &Grammar) -> Map<ModeId, &[u8]> {
    let mut closers: Map<ModeId, &[u8]> = Map::default();
    for rule in grammar.rules.iter().rev().filter(|rule| rule.switches == [Switch::Pop]) {
        if let ExprKind::Literal(text) = &rule.pattern.kind {
            closers.extend(rule.modes.iter().map(|&mode| (mode, &text.bytes[..])));
        }
    }
    closers
}

/// The closer of what a rule opens, less any groups in it.
fn closer(rule: &Rule, closers: &Map<ModeId, &[u8]>) -> Vec<u8> {
    let text = |piece: &Piece| if let Piece::Text(text) = piece { text.clone() } else { Vec::new() };
    match (&rule.closer, &rule.switches[..]) {
        (Some(closer), _) => closer.ends.iter().take(1).flatten().flat_map(text).collect(),
        (None, [Switch::Push(mode)]) => closers.get(mode).map_or_else(Vec::new, |text| text.to_vec()),
        _ => Vec::new(),
    }
}

impl<'a> Victim<'a> {
    /// The victim's text with these after it.
    fn with(&self, parts: &[&[u8]]) -> Vec<u8> {
        [&self.place.text[..], &parts.concat()].concat()
    }

    /// The match of another rule that takes more than the first `beyond` bytes of an input, and more than the victim could.
    fn runner(&self, input: &[u8], beyond: usize) -> Option<Match<'a>> {
        let found = self.reader.first(self.place.start, input)?;
        let is_outrun =
            found.length > beyond && !self.reader.matches(self.place.start, self.arm.rule, input, found.length);
        (is_outrun && found.rule.error.is_none()).then_some(found)
    }

    /// Whether the runner has a condition that the victim lacks. Its author then has thought of where each should win.
    fn gives_way_to(&self, runner: &Match) -> bool {
        let looks_back =
            |arm: &Arm, rule: &Rule| arm.start.is_some() || !arm.behind.is_empty() || !rule.after.is_empty();
        (looks_back(runner.arm, runner.rule) && !looks_back(self.arm, self.rule))
            || (runner.arm.when.is_some() && self.arm.when.is_none())
    }

    /// The runner that takes a line of any words after the first `length` bytes of the victim's text.
    fn runner_of_words(&self, length: usize) -> Option<Match<'a>> {
        let [spaced, joined] = [&b" a a"[..], b"a a a"].map(|words| {
            let input = [&self.place.text[..length], words, &self.closer, b"\n"].concat();
            self.reader.first(self.place.start, &input).filter(|found| found.length >= length + words.len())
        });
        spaced.filter(|spaced| joined.is_some_and(|joined| joined.arm.rule == spaced.arm.rule))
    }

    /// As a rule for any text runs into the `{{` that should end that text.
    fn outrun_from_before(&self) -> Option<Trap> {
        let (reader, Place { start, text, .. }) = (self.reader, self.place);
        let is_a_mark = text.iter().all(u8::is_ascii_punctuation) && !self.arm.is_conditional;
        if !is_a_mark || self.rule.switches.is_empty() {
            return None;
        }
        let example = [b"a", &text[..]].concat();
        let runner = reader.first(*start, &example).filter(|found| found.length > 1 && !leads_elsewhere(found.rule))?;
        let takes_words = reader.matches_all(*start, runner.arm.rule, b"a a a");
        if !takes_words || has_opener(runner.arm) || runner.rule.error.is_some() || self.gives_way_to(&runner) {
            return None;
        }
        let message = format!(
            "{} runs into {}, which another rule is written for: it takes {} of {}",
            reader.subject(runner.arm.rule),
            quoted(text),
            quoted(&example[..runner.length]),
            quoted(&example)
        );
        let help = format!(
            "end it before that: write `any, up_to = {}`, and add with `|` what else should end it",
            quoted(text)
        );
        Some(Trap { message, ..self.trap(&runner, example, help) })
    }

    /// As a line comment takes an opener, and the rest of its line.
    fn outrun_by_words(&self) -> Option<Trap> {
        let (reader, Place { start, text, .. }) = (self.reader, self.place);
        let input = self.with(&[b" a", &self.closer, b"\n"]);
        let runner = self.runner(&input, text.len())?;
        let is_runner = |found: Option<Match>| found.is_some_and(|found| found.arm.rule == runner.arm.rule);
        if !is_runner(self.runner_of_words(text.len())) {
            return None;
        }
        let opener = &text[..(0..=text.len()).find(|&length| is_runner(self.runner_of_words(length)))?];
        let starts_alike = (1..=opener.len()).any(|length| reader.matches(*start, self.arm.rule, &input, length));
        let is_a_word = starts_alike && opener.iter().all(u8::is_ascii_alphabetic);
        if self.is_meant_to_lose(&runner, starts_alike, is_a_word) {
            return None;
        }
        if is_a_word && reader.matches_all(*start, self.arm.rule, &self.with(&[b"a"])) {
            let help = format!("let its {} end a word: write `\\b` after that", quoted(opener));
            let example = [&b"a "[..], b"a \n"]
                .map(|more| self.with(&[more]))
                .into_iter()
                .find(|text| self.runner(text, text.len() - 1).is_some())?;
            return Some(self.trap_after(&runner, &self.with(&[b"a"]), example, help));
        }
        let help = if starts_alike {
            format!(
                "both rules start with {}, so give one another opener, or a condition such as `after(...)`",
                quoted(opener)
            )
        } else {
            self.help_against(&runner)
        };
        let inputs = [self.with(&[b"a", &self.closer, b"\n"]), input];
        Some(self.trap(&runner, inputs.iter().find_map(|input| self.shortest_run(&runner, input))?, help))
    }

    /// Whether the author has probably meant that a runner takes the victim's text and the words after it. `starts_alike` is
    /// whether the victim matches the runner's opener, and `is_a_word` whether that opener is also made of letters.
    fn is_meant_to_lose(&self, runner: &Match, starts_alike: bool, is_a_word: bool) -> bool {
        let (reader, Place { state, start, text }) = (self.reader, self.place);
        let with_words = self.with(&[b" a"]);
        let is_bounded = self.arm.body.longest().is_some();
        if self.rule.closer.is_some() || !self.closer.is_empty() {
            // A rule for the simple cases may stand beside the one for all.
            let needs_the_closer = runner.length == with_words.len() + self.closer.len()
                && !reader.matches_all(*start, runner.arm.rule, &with_words);
            starts_alike && (needs_the_closer || self.gives_way_to(runner))
        } else if self.gives_way_to(runner) {
            true
        } else if are_alike(self.rule, runner.rule) {
            // The same kind comes of both. That matters only after a block comment, where code may follow.
            let is_closed = text.last().is_some_and(u8::is_ascii_punctuation)
                && !reader.matches_all(*start, self.arm.rule, &with_words);
            !is_closed || is_bounded || starts_alike || !has_opener(runner.arm)
        } else if !has_opener(runner.arm) {
            // A rule beside one for any line is meant for a whole line too.
            true
        } else if starts_alike {
            // A rule for any row of signs is meant to lose the row that opens a comment.
            let wins = reader.winner(*state, b"").is_some_and(|arm| arm.rule == self.arm.rule);
            !reader.is_noticed(self.rule) || !(is_a_word || (wins && is_bounded))
        } else {
            // A rule for names or numbers has the runner's opener only by chance.
            !is_bounded && outermost(&self.arm.body, false).is_none_or(|first| first.len() > MOST_FIRST_SIGNS)
        }
    }

    /// As a rule for any row of signs takes an opener, and the signs after it.
    fn outrun_by_signs(&self) -> Option<Trap> {
        let Place { start, text, state } = self.place;
        let is_opener = self.rule.closer.is_some() || (text.len() > 1 && !self.closer.is_empty());
        if !is_opener || text.last().is_none_or(|&last| is_in_words(last)) {
            return None;
        }
        let symbols = &self.reader.symbols.examples[..self.reader.symbols.printable];
        self.reader.spend(symbols.len());
        symbols.iter().filter(|more| self.reader.accepts(self.reader.dfa.run(*state, more))).find_map(|more| {
            let input = self.with(&[&more.repeat(LONGEST_CLOSER)]);
            let runner = self.runner(&input, input.len() - 1)?;
            let is_blind =
                !leads_elsewhere(runner.rule) && self.reader.matches(*start, runner.arm.rule, &input, text.len());
            let has_other_texts =
                !self.reader.matches_all(*start, self.arm.rule, &text[..1]) || !has_opener(runner.arm);
            let is_trap = is_blind && has_other_texts && !self.gives_way_to(&runner);
            is_trap.then(|| self.trap(&runner, self.with(&[more]), self.help_against(&runner)))
        })
    }

    /// As a doc comment takes `/**/`, and goes on to the end of the next comment.
    fn outrun_to_the_next_closer(&self) -> Option<Trap> {
        let (reader, start) = (self.reader, self.place.start);
        let token = self.with(&[&self.closer]);
        let is_whole = !leads_elsewhere(self.rule) || !self.closer.is_empty();
        if !is_whole || !token.last()?.is_ascii_punctuation() {
            return None;
        }
        let takes = |runner: &Match, parts: &[&[u8]]| reader.matches_all(start, runner.arm.rule, &parts.concat());
        let (runner, closer) = (1..token.len().min(LONGEST_CLOSER + 1)).find_map(|length| {
            let closer = &token[token.len() - length..];
            let input = [&token[..], b" a", closer].concat();
            Some((self.runner(&input, input.len() - 1)?, closer))
        })?;
        let needs_the_closer = !takes(&runner, &[&token, b" a"]) && !takes(&runner, &[&token]);
        // A rule with a shorter closer, as `<!...>` beside `<!--...-->`, is meant for what the runner leaves.
        let with_less = [&token[..token.len() - closer.len()], b" a", &closer[1..]].concat();
        let has_another_closer = closer.len() > 1 && reader.matches_all(start, self.arm.rule, &with_less);
        if !needs_the_closer
            || has_another_closer
            || !takes(&runner, &[&token, b"a", closer])
            || self.gives_way_to(&runner)
        {
            return None;
        }
        let example = [&b""[..], b"a"].into_iter().find_map(|words| {
            self.shortest_run(&runner, &[&token, words, closer].concat()).filter(|run| run.len() > token.len())
        })?;
        let is_the_first =
            closer.len() > 1 && token[..token.len() - 1].windows(closer.len()).all(|part| part != closer);
        let (words, unwanted) = if is_the_first {
            (format!("let it end at the first {}", quoted(closer)), format!("any* {} any+", quoted(closer)))
        } else {
            (format!("keep it from starting with {}", quoted(&token)), format!("{} any*", quoted(&token)))
        };
        let help = words + &without(reader.grammar, runner.arm.rule, &unwanted);
        Some(self.trap_after(&runner, &token, example, help))
    }

    /// As `/**` takes a part of the closer in `/**/`.
    fn closer_taken_by_an_opener(&self) -> Option<Trap> {
        let token = self.with(&[&self.closer]);
        let runner = self.runner(&token, self.place.text.len())?;
        if runner.length == token.len() || !leads_elsewhere(runner.rule) {
            return None;
        }
        let help = format!("give it `not_followed_by({})`", quoted(&token[runner.length..]));
        let message = format!(
            "{} runs on from {}: it takes {} for its opener",
            self.reader.subject(runner.arm.rule),
            quoted(&token),
            quoted(&token[..runner.length])
        );
        Some(Trap { message, ..self.trap_after(&runner, &token, token.clone(), help) })
    }

    /// The shortest start of an input that is longer than the victim's text, and that the runner gets.
    fn shortest_run(&self, runner: &Match, input: &[u8]) -> Option<Vec<u8>> {
        let gets =
            |text: &&[u8]| self.runner(text, text.len() - 1).is_some_and(|found| found.arm.rule == runner.arm.rule);
        (self.place.text.len() + 1..=input.len()).map(|length| &input[..length]).find(gets).map(<[u8]>::to_vec)
    }

    /// How to keep the runner from starting with the victim's text.
    fn help_against(&self, runner: &Match) -> String {
        let written = self.rule.pattern.operand();
        let is_plain = !self.arm.is_conditional && self.rule.fold == runner.rule.fold;
        let unwanted = if is_plain { written } else { quoted(&self.place.text) };
        let opener = quoted(&self.place.text);
        // It would not help to refuse the opener at the start of a match only.
        let after_a_blank = [b" ", &self.place.text[..]].concat();
        if self.reader.matches_all(self.place.start, runner.arm.rule, &after_a_blank) && has_opener(runner.arm) {
            return format!(
                "give the blanks a rule of their own, and keep the rest from starting with {opener}, by `- ({unwanted} any*)`"
            );
        }
        let mend = without(self.reader.grammar, runner.arm.rule, &format!("{unwanted} any*"));
        format!("no priority beats a longer match, so keep it from starting with {opener}{mend}")
    }

    fn trap(&self, runner: &Match, example: Vec<u8>, help: String) -> Trap {
        self.trap_after(runner, &self.place.text, example, help)
    }

    /// The trap in which the runner takes all of `example`, though the victim is meant to get its start, `own`.
    fn trap_after(&self, runner: &Match, own: &[u8], example: Vec<u8>, help: String) -> Trap {
        Trap {
            culprit: runner.arm.rule,
            other: Some((self.arm.rule, format!("this rule is meant to get {}", quoted(own)))),
            message: format!(
                "{} runs on from {}, which another rule is written for: it takes all of {}",
                self.reader.subject(runner.arm.rule),
                quoted(own),
                quoted(&example)
            ),
            example,
            help,
        }
    }
}
