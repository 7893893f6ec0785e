//! Draws lexers and scripts.

use super::{Call, Script};
use crate::model::{Callback, Grammar, Layout, Payload, Re, Rule, Switch};
use crate::options::Options;
use crate::random::{self, Rng, class, text};
use crate::values::{self, Among};
use crate::{context, flags};

/// The kinds of `÷` and `÷€`. The driver takes the first off the second.
pub(crate) const PREFIX: usize = 2000;
pub(super) const WHOLE: usize = 2001;

/// The driver knows this many flags by name.
const FLAGS: usize = 3;

/// A random grammar with callbacks, and the options that it is compiled with.
pub struct Subject {
    pub(super) seed: u64,
    pub(super) grammar: Grammar,
    pub(super) is_derived: bool,
    options: Vec<&'static str>,
}

impl Subject {
    pub fn new(seed: u64, drawn: Options, is_derived: bool) -> Self {
        let mut rng = Rng(seed);
        let draw = |seed: u64| if seed.is_multiple_of(5) { random::grammar(seed) } else { context::grammar(seed) };
        let wants_layout = seed.is_multiple_of(3);
        // Python's layouts are rare among the grammars, so some seeds wait for one without `newline`, and some for one with it.
        let is_wanted = |layout: &Layout| match seed % 9 {
            0 => lacks_newline(layout),
            3 => layout.newline.is_some(),
            _ => true,
        };
        let suits =
            |grammar: &Grammar| !grammar.bytes && (!wants_layout || grammar.layout.as_ref().is_some_and(is_wanted));
        let mut grammar = (seed * 1000 + rng.below(100) as u64..).map(draw).find(suits).expect("a grammar");
        let mut options: Vec<&str> = drawn.ways_to_scan().collect();
        options.extend((!rng.one_in(4)).then_some("give_back"));
        options.extend(rng.one_in(6).then_some("safe"));
        options.extend(rng.one_in(8).then_some(r#"backend = "table""#));
        options.extend(drawn.shares_runtime.then_some("runtime = lexgen_runtime"));
        options.extend((!options.contains(&"safe")).then_some("owned"));
        grammar.recovers = rng.one_in(2);
        if drawn.buffer {
            add_split_token(&mut grammar, &mut rng);
        }
        if drawn.rescan || rng.one_in(2) {
            end_lines_without_a_break(&mut grammar);
        }
        grammar.is_streamed = options.contains(&"stream");
        grammar.has_error_callback = rng.one_in(3);
        add_callbacks(&mut grammar, &options, &mut rng);
        add_discarded_line_break(&mut grammar);
        if grammar.layout.is_some() {
            // The lines of `short_lines` start with this token, since any other may be trivia.
            let modes = (0..grammar.mode_count()).collect();
            grammar.rules.push(Rule { kind: Some(3001), pattern: text("Q"), priority: 4, modes, ..Rule::default() });
        }
        if rng.one_in(2) {
            values::add(&mut grammar, Among::WithoutSymbols, &mut rng);
        }
        if seed % 4 == 1 {
            add_flags(&mut grammar, &mut rng);
        }
        if is_derived {
            grammar.order_as_a_derive_does();
        }
        Self { seed, grammar, is_derived, options }
    }

    fn has(&self, option: &str) -> bool {
        self.options.contains(&option)
    }

    /// The spec or the enum.
    pub(super) fn definition(&self) -> String {
        let options = [&["extras = crate::Extras"], &self.options[..]].concat().join(", ");
        if self.is_derived {
            self.grammar.derive(&options)
        } else {
            format!("{}option {options};\n", self.grammar.spec())
        }
    }

    pub(super) fn code(&self) -> String {
        if self.is_derived { self.definition() } else { crate::spec(&self.definition()).generate().expect("a scanner") }
    }

    /// Whether a callback peeks, and so may scan an error that the model has not come to.
    pub(super) fn has_peeking_callback(&self) -> bool {
        self.grammar.rules.iter().any(|rule| rule.callback == Some(Callback::Peek))
    }

    pub(super) fn has_diagnostics(&self) -> bool {
        self.grammar.recovers || self.has("buffer") || self.grammar.rules.iter().any(|rule| rule.is_error)
    }

    /// The parts of the driver that it has the methods for.
    pub(super) fn features(&self) -> Vec<String> {
        let flag = |name: &str, is_on: bool| format!("{name}: {}", if is_on { "yes" } else { "no" });
        let modes =
            (0..self.grammar.mode_count()).map(|mode| if mode == 0 { "Main".to_owned() } else { format!("M{mode}") });
        let mut features = ["peek", "rescan", "give_back", "stream", "buffer", "owned"]
            .map(|option| flag(option, self.has(option)))
            .to_vec();
        features.push(flag("diagnostics", self.has_diagnostics()));
        features.push(flag("flags", !self.grammar.flags.is_empty()));
        features.push(format!("callbacks_peek: {}", self.has_peeking_callback()));
        features.push(format!("{} [{}]", flag("modes", self.grammar.has_modes()), modes.collect::<Vec<_>>().join(" ")));
        features
    }

    /// Whether each callback runs exactly once for each token in a script, so that the calls can be compared.
    pub(super) fn calls_once(&self, script: &Script) -> bool {
        let (grammar, rules) = (&self.grammar, &self.grammar.rules);
        let moves = |call: &Call| {
            use Call::{Bump, GiveBack, PopMode, PushMode, Resume, SetMode, Toggle};
            matches!(call, Bump | GiveBack | SetMode(_) | PushMode(_) | PopMode | Resume | Toggle(_))
        };
        let drops_items = script.calls.iter().any(moves)
            || (script.chunk > 0 && grammar.borrows() && script.calls.contains(&Call::Feed));
        // A condition on an indent can make another rule win than the one whose callback has run.
        let may_change_its_mind = grammar.layout.is_some() && rules.iter().any(|rule| !rule.after.is_empty());
        let nests = rules.iter().any(|rule| matches!(rule.callback, Some(Callback::Peek | Callback::Replace)));
        !drops_items && !may_change_its_mind && !nests
    }

    pub(super) fn script(&self, rng: &mut Rng) -> Script {
        let has_short_lines = self.grammar.layout.is_some() && rng.one_in(3);
        let input = if has_short_lines { short_lines(rng) } else { self.grammar.input(rng) };
        let input: String = input.chars().take(240).collect();
        let chunk = if self.has("stream") && rng.one_in(2) { rng.pick(&[1, 1, 2, 5, 40, 150]) } else { 0 };
        let (moves, modes) = (!rng.one_in(3), self.grammar.mode_count());
        let range = |rng: &mut Rng| [rng.below(input.len() + 1), rng.pick(&[0, 1, 1, 2, 9])];
        // Only one edit after another shows what an earlier edit has left out of date.
        let edits = chunk == 0 && self.has("rescan") && rng.one_in(4);
        let call = |rng: &mut Rng| match rng.below(24) {
            16.. if edits => Call::Edit(range(rng), range(rng)),
            0..6 if self.has("peek") => Call::Peek,
            6 if chunk == 0 => Call::Clone,
            7 if moves && chunk == 0 => Call::Bump,
            8 if moves && chunk == 0 && self.has("give_back") => Call::GiveBack,
            9 if moves && self.grammar.has_modes() => {
                [Call::SetMode(rng.below(modes)), Call::PushMode(rng.below(modes)), Call::PopMode][rng.below(3)]
            }
            10 if moves => Call::Save,
            11 if moves => Call::Resume,
            12 if chunk == 0 => Call::Fill(rng.pick(&[0, 1, 3, 70])),
            13 if chunk == 0 && self.has("rescan") && rng.one_in(2) => Call::Edit(range(rng), range(rng)),
            6..9 if chunk > 0 => Call::Feed,
            14 if chunk == 0 => Call::Locate(rng.below(input.len() + 1)),
            15 if moves && !self.grammar.flags.is_empty() => Call::Toggle(rng.below(FLAGS)),
            _ => Call::Next,
        };
        let mut calls: Vec<Call> = (0..rng.pick(&[10, 40, 150])).map(|_| call(rng)).collect();
        if let Some(at) = input.find("Q ").filter(|_| has_short_lines && chunk == 0 && self.has("rescan")) {
            // One more space after the first token moves the rest of its line, and changes nothing else.
            calls.insert(0, Call::Edit([at + 1, 0], [at + 1, 1]));
        }
        // These do not depend on the other calls, so once is enough.
        if chunk > 0 && self.has("peek") {
            calls.insert(0, Call::Limit(rng.pick(&[3, 8, 20, 60])));
        } else if chunk == 0 && self.has("buffer") {
            // The mode of a token that a callback has peeked at is only known as that after the callback's own token.
            calls.insert(0, if rng.one_in(2) && !self.has_peeking_callback() { Call::Split } else { Call::Buffer });
        }
        Script { input, chunk, calls }
    }
}

/// Lets rules depend on flags, and has some callbacks change one.
fn add_flags(grammar: &mut Grammar, rng: &mut Rng) {
    let spelled: Vec<Re> = grammar.rules.iter().map(|rule| rule.pattern.clone()).collect();
    flags::add(grammar, FLAGS, rng);
    for (rule, pattern) in grammar.rules.iter_mut().zip(spelled) {
        // `eat_prefix` goes by the spellings of literals.
        if rule.priority == 4 {
            rule.pattern = pattern;
        }
        if rule.callback == Some(Callback::Count) && rule.payload.is_none() {
            rule.callback = Some(Callback::Toggle);
        }
    }
}

/// Adds a token that `eat_prefix` can split, and rules for its rest that differ in their modes and conditions.
fn add_split_token(grammar: &mut Grammar, rng: &mut Rng) {
    let (count, has_modes) = (grammar.mode_count(), grammar.has_modes());
    let rule = |kind: usize, spelling: &str, rng: &mut Rng| {
        let switch = [Switch::Push(rng.below(count)), Switch::PopOrStay][rng.below(2)];
        let own_mode = rng.below(count);
        Rule {
            kind: Some(kind),
            pattern: text(spelling),
            priority: 4,
            modes: (0..count).filter(|&mode| kind == WHOLE || mode == own_mode || rng.one_in(3)).collect(),
            switches: Vec::from_iter((has_modes && rng.one_in(3)).then_some(switch)),
            ..Rule::default()
        }
    };
    grammar.rules.extend([rule(PREFIX, "÷", rng), rule(WHOLE, "÷€", rng), rule(WHOLE + 1, "€ ", rng)]);
    for kind in WHOLE + 2..WHOLE + 6 {
        let mut rest = rule(kind, "€", rng);
        match rng.below(4) {
            0 => rest.after.push((vec![format!("T{PREFIX}")], rng.one_in(2))),
            1 => rest.ahead.push((class("[a-z]"), rng.one_in(2))),
            2 => rest.start = Some("^"),
            _ => {}
        }
        grammar.rules.push(rest);
    }
}

/// Lets the layout's `newline` token also be a sign in the middle of a line, as `;` can be.
fn end_lines_without_a_break(grammar: &mut Grammar) {
    let newline = grammar.layout.as_ref().and_then(|layout| layout.newline.clone());
    for rule in
        grammar.rules.iter_mut().filter(|rule| rule.kind.is_some_and(|kind| Some(format!("T{kind}")) == newline))
    {
        rule.pattern = Re::Alt(vec![rule.pattern.clone(), text("7")]);
    }
}

/// Whether it is Python's layout, and finds the ends of lines by itself.
fn lacks_newline(layout: &Layout) -> bool {
    layout.newline.is_none() && layout.blocks.is_none()
}

/// Where the layout has no `newline`, adds a token that holds a line break, and that its callback sometimes discards.
fn add_discarded_line_break(grammar: &mut Grammar) {
    if grammar.layout.as_ref().is_some_and(lacks_newline) {
        let pattern = Re::Seq(vec![Re::Repeat(Box::new(text("=")), 1, Some(2)), text("\n")]);
        let (modes, callback) = ((0..grammar.mode_count()).collect(), Some(Callback::Discard));
        grammar.rules.push(Rule { kind: Some(3000), pattern, priority: 4, modes, callback, ..Rule::default() });
    }
}

/// Pairs of short lines. The second is at the column of a token after a `7` in the first, so moving that token changes the layout.
fn short_lines(rng: &mut Rng) -> String {
    let pair = |_| {
        let before = format!("{}Q {} 7 ", " ".repeat(rng.below(4)), rng.word("ab =", 1, 6));
        format!("{before}Q{}\n{}Q\n", rng.pick(&["", "", "=="]), " ".repeat(before.len()))
    };
    (0..5).map(pair).collect()
}

fn add_callbacks(grammar: &mut Grammar, options: &[&str], rng: &mut Rng) {
    let kinds: Vec<Option<usize>> = grammar.rules.iter().map(|rule| rule.kind).collect();
    let is_alone = |kind: Option<usize>| kinds.iter().filter(|other| **other == kind).count() == 1;
    let newline = grammar.layout.as_ref().and_then(|layout| layout.newline.clone());
    let may_choose = grammar.blocks().is_none();
    let (odds, payloads) =
        (1 + kinds.len() / 8, rng.pick(&[&[Payload::Length][..], &[Payload::Text, Payload::Length]]));
    let has_fields = |rule: &crate::model::Rule| rule.tag.as_ref().is_some_and(|tag| tag.is_field);
    let are_blocks_streamed = grammar.is_streamed && grammar.blocks().is_some();
    let is_barred = |rule: &crate::model::Rule| has_fields(rule) || (are_blocks_streamed && rule.priority == 3);
    for rule in grammar.rules.iter_mut().filter(|rule| !is_barred(rule)) {
        if rule.kind.is_some_and(|kind| Some(format!("T{kind}")) != newline) && is_alone(rule.kind) && rng.one_in(4) {
            rule.payload = Some(rng.pick(payloads));
            rule.callback = (rule.payload == Some(Payload::Length)).then_some(Callback::Count);
        }
    }
    let is_unit = |rule: &&crate::model::Rule| rule.payload.is_none() && !has_fields(rule);
    let mut units: Vec<usize> = grammar.rules.iter().filter(is_unit).filter_map(|rule| rule.kind).collect();
    // The kinds of context rules come last. Choosing one of them tells most.
    units.drain(..units.len().saturating_sub(8));
    let mut pool = vec![Callback::Count, Callback::Discard, Callback::Discard, Callback::Reject, Callback::Bump];
    pool.extend(options.contains(&"give_back").then_some(Callback::GiveBack));
    pool.extend(grammar.has_modes().then_some(Callback::PushMode));
    // Only one rule peeks or replaces the lexer. A peek would otherwise run the callback that replaces it.
    let mut rare = Some(if options.contains(&"peek") && rng.one_in(2) { Callback::Peek } else { Callback::Replace });
    rare = rare.filter(|_| rng.one_in(2));
    for rule in grammar.rules.iter_mut().filter(|rule| rule.payload.is_none() && !is_barred(rule) && !rule.is_error) {
        let is_of_the_layout = rule.priority == 3;
        if !rng.one_in(if is_of_the_layout { 2 } else { odds }) {
            continue;
        }
        rule.callback = Some(match rng.below(5) {
            0 if rule.kind.is_some() && may_choose => Callback::Choose(rng.pick(&units)),
            1 if rule.kind.is_some() && rare.is_some() => rare.take().unwrap_or(Callback::Count),
            _ => rng.pick(&pool),
        });
    }
}
