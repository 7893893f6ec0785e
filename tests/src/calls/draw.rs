//! Draws lexers and scripts.

use super::{Call, Script};
use crate::context;
use crate::model::{Callback, Grammar, Payload};
use crate::random::{self, Rng};

/// A random grammar with callbacks, and the options that it is compiled with.
pub struct Subject {
    pub(super) seed: u64,
    pub(super) grammar: Grammar,
    pub(super) is_derived: bool,
    options: Vec<&'static str>,
}

impl Subject {
    pub fn new(seed: u64, is_derived: bool) -> Self {
        let mut rng = Rng(seed);
        let draw = |seed: u64| if seed.is_multiple_of(5) { random::grammar(seed) } else { context::grammar(seed) };
        let wants_layout = seed.is_multiple_of(3);
        let suits = |grammar: &Grammar| !grammar.bytes && (grammar.layout.is_some() || !wants_layout);
        let mut grammar = (seed * 1000 + rng.below(100) as u64..).map(draw).find(suits).expect("a grammar");
        let mut options: Vec<&str> =
            ["peek", "rescan", "give_back", "stream"].into_iter().filter(|_| !rng.one_in(4)).collect();
        options.extend(rng.one_in(6).then_some("safe"));
        options.extend(rng.one_in(8).then_some(r#"backend = "table""#));
        options.extend((!rng.one_in(3)).then_some("runtime = lexgen_runtime"));
        grammar.is_streamed = options.contains(&"stream");
        grammar.has_error_callback = rng.one_in(3);
        add_callbacks(&mut grammar, &options, &mut rng);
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

    /// The parts of the driver that it has the methods for.
    pub(super) fn features(&self) -> Vec<String> {
        let flag = |name: &str, is_on: bool| format!("{name}: {}", if is_on { "yes" } else { "no" });
        let modes =
            (0..self.grammar.mode_count()).map(|mode| if mode == 0 { "Main".to_owned() } else { format!("M{mode}") });
        let mut features =
            ["peek", "rescan", "give_back", "stream"].map(|option| flag(option, self.has(option))).to_vec();
        features.push(format!("{} [{}]", flag("modes", self.grammar.has_modes()), modes.collect::<Vec<_>>().join(" ")));
        features
    }

    /// Whether each callback runs exactly once for each token in a script, so that the calls can be compared.
    pub(super) fn calls_once(&self, script: &Script) -> bool {
        let (grammar, rules) = (&self.grammar, &self.grammar.rules);
        let moves = |call: &Call| {
            !matches!(call, Call::Next | Call::Peek | Call::Clone | Call::Fill(_) | Call::Edit(..) | Call::Feed)
        };
        let drops_items = script.calls.iter().any(moves)
            || (script.chunk > 0 && grammar.borrows() && script.calls.contains(&Call::Feed));
        // A condition on an indent can make another rule win than the one whose callback has run.
        let may_change_its_mind = grammar.layout.is_some() && rules.iter().any(|rule| !rule.after.is_empty());
        let nests = rules.iter().any(|rule| matches!(rule.callback, Some(Callback::Peek | Callback::Replace)));
        !drops_items && !may_change_its_mind && !nests
    }

    pub(super) fn script(&self, rng: &mut Rng) -> Script {
        let input: String = self.grammar.input(rng).chars().take(240).collect();
        let chunk = if self.has("stream") && rng.one_in(2) { rng.pick(&[1, 1, 2, 5, 40, 150]) } else { 0 };
        let (moves, modes) = (!rng.one_in(3), self.grammar.mode_count());
        let range = |rng: &mut Rng| [rng.below(input.len() + 1), rng.pick(&[0, 1, 1, 2, 9])];
        let call = |rng: &mut Rng| match rng.below(24) {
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
            _ => Call::Next,
        };
        let calls = (0..rng.pick(&[10, 40, 150])).map(|_| call(rng)).collect();
        Script { input, chunk, calls }
    }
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
