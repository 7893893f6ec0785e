//! The data on which `report.js` scans. It is the plan's, but over characters, which is what a browser has.

use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::{Interner, Map, StateId};
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{Grammar, ModeId, RuleId, VariantId, classes_of_rules, plain};
use lexgen_generator::interface::machine::{Groups, Machine, Verdict};
use lexgen_generator::interface::plan::{Closer, Comparison, Context, Effect, Piece};
use lexgen_runtime::context::rules::{BlockRules, Keep, LayoutRules, ModeRules, Switch};

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

fn or_null(value: Option<String>) -> String {
    value.unwrap_or_else(|| "null".to_owned())
}

fn pairs<A: std::fmt::Display, B: std::fmt::Display>(items: &[(A, B)]) -> String {
    list(items.iter().map(|(a, b)| format!("[{a},{b}]")))
}

fn switch(switch: Switch) -> String {
    match switch {
        Switch::Pop => r#"{"pop":true}"#.to_owned(),
        Switch::PopOrStay => r#"{"pop":true,"orStay":true}"#.to_owned(),
        Switch::Queue(mode) => format!(r#"{{"queue":{mode}}}"#),
        Switch::Push(mode) => format!(r#"{{"push":{mode}}}"#),
        Switch::Goto(mode) => format!(r#"{{"goto":{mode}}}"#),
    }
}

fn effect(Compiled { grammar, groups, machine, .. }: &Compiled, index: usize, effect: &Effect) -> String {
    let symbols = |bytes: &[u8]| match std::str::from_utf8(bytes).ok().filter(|_| grammar.options.text) {
        Some(text) => list(text.chars().map(|c| u32::from(c).to_string())),
        None => format!("{bytes:?}"),
    };
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => symbols(text),
        Piece::Group(group) => format!(r#"{{"group":{group}}}"#),
        Piece::Closing(group) => format!(r#"{{"group":{group},"closing":true}}"#),
    };
    let closer = effect.closer.as_ref().map(|Closer { delimiters, stops_before }| {
        let delimiters = list(delimiters.iter().map(|pieces| list(pieces.iter().map(piece))));
        format!(r#"{{"delimiters":{delimiters},"stopsBefore":{stops_before}}}"#)
    });
    let keep = |keep: &Keep| match keep {
        Keep::Nothing => "null".to_owned(),
        Keep::Group(group) => group.to_string(),
        Keep::Inherited => r#""inherited""#.to_owned(),
    };
    let own = effect.groups.and_then(|rule| groups[rule.index()].as_ref());
    let tagged = own.map(|Groups { intervals, width, moves, steps, winners, .. }| {
        format!(
            r#"{{"intervals":{},"width":{width},"moves":{},"steps":{},"winners":{winners:?}}}"#,
            pairs(intervals),
            pairs(moves),
            pairs(steps)
        )
    });
    let rule = machine.actions.active[index].rule.map(|rule| grammar.rule(rule));
    let fields = rule.iter().flat_map(|rule| grammar.fields(rule)).filter_map(|field| {
        let kind = Some(field.kind.to_string()).filter(|kind| kind.chars().all(|c| c.is_ascii_alphanumeric()))?;
        Some(format!(r#"[{},"{kind}"]"#, own?.names.iter().position(|name| *name == plain(&field.name))?))
    });
    format!(
        r#"{{"variant":{},"error":{},"callback":{},"switches":{},"closer":{},"lineBreak":"{:?}","lineRule":"{:?}","groups":{},"kept":{},"fields":{}}}"#,
        or_null(machine.actions.active[index].variant.map(|variant| variant.0.to_string())),
        rule.is_some_and(|rule| rule.error.is_some()),
        rule.is_some_and(|rule| rule.callback.is_some()),
        list(effect.switches.iter().copied().map(switch)),
        or_null(closer),
        effect.line_break,
        effect.line_rule,
        or_null(tagged),
        list(effect.kept.iter().map(keep)),
        list(fields),
    )
}

/// For `recover`, by state of `machine`: the state in which a round of its repetition starts, or the dead state.
///
/// The scanner's own automaton, which is over bytes, decides that. The two are walked side by side to pair their states.
fn rounds(compiled: &Compiled, machine: &Machine) -> Vec<StateId> {
    let (own, over_bytes) = (&machine.minimal, &compiled.machine.minimal);
    let mut pending: Vec<(StateId, StateId)> =
        own.starts.iter().copied().zip(over_bytes.starts.iter().copied()).collect();
    let mut twins: Map<StateId, StateId> = Map::default();
    while let Some((state, twin)) = pending.pop() {
        if twins.insert(twin, state).is_some() {
            continue;
        }
        for (symbols, next) in own.edges(state) {
            let symbol = symbols.ranges()[0].0;
            let character = char::from_u32(symbol).filter(|_| compiled.grammar.options.text);
            let bytes = character.map_or(vec![symbol as u8], |character| character.to_string().into_bytes());
            pending.push((next, over_bytes.run(twin, &bytes)));
        }
    }
    let mut rounds: Vec<StateId> = vec![DEAD; own.len()];
    for known in &compiled.unfinished {
        if let (Some(state), Some(&round)) = (twins.get(&known.state), twins.get(&known.round)) {
            rounds[state.index()] = round;
        }
    }
    rounds
}

/// A verdict. `winner` gives the fields that tell what wins.
fn verdict(verdict: &Verdict, winner: impl Fn(u32) -> String) -> String {
    match *verdict {
        Verdict::Nothing | Verdict::Holds => "null".to_owned(),
        Verdict::Test { look, yes, no } => format!(r#"{{"look":{look},"yes":{yes},"no":{no}}}"#),
        Verdict::Win(won) => format!("{{{}}}", winner(won)),
    }
}

fn states(states: &[StateId]) -> String {
    list(states.iter().map(|state| state.0.to_string()))
}

/// A second automaton, for highlighting. It also tells rules apart that have the same action but not the same class.
fn painter(grammar: &Grammar, machine: &Machine) -> String {
    let classes = classes_of_rules(grammar, &machine.arms);
    let mut outcomes: Interner<String> = Interner::default();
    let mut outcome = |rule: RuleId| {
        let (action, is_unseen) = (machine.actions.of_rule[rule.index()].0, grammar.is_unseen(grammar.rule(rule)));
        let class = or_null(classes[rule.index()].map(|class| format!("{class:?}")));
        outcomes.intern(&format!(r#""action":{action},"class":{class},"isUnseen":{is_unseen}"#)) as u32
    };
    let of_arms: Vec<u32> = machine.arms.iter().map(|arm| outcome(arm.rule)).collect();
    let (dfa, verdicts) = machine.minimized_by(|arm| of_arms[arm as usize]);
    format!(
        r#"{{"table":{},"starts":{},"labels":{:?},"verdicts":{}}}"#,
        states(&dfa.table),
        states(&dfa.starts),
        dfa.labels,
        list(verdicts.all().iter().map(|it| verdict(it, |won| outcomes.items[won as usize].clone()))),
    )
}

/// As JSON. Its only strings are identifiers.
pub(super) fn data(compiled: &Compiled, machine: &Machine) -> String {
    let (grammar, dfa) = (&compiled.grammar, &machine.minimal);
    let context = Context::new(grammar, machine, &compiled.groups);
    let mut intervals: Vec<(u32, usize)> = Vec::new();
    for (class, members) in dfa.classes.members.iter().enumerate() {
        intervals.extend(members.ranges().iter().map(|range| (range.0, class)));
    }
    intervals.sort_unstable();
    let mode = |(index, rules): (usize, &ModeRules)| {
        let (name, otherwise) = (grammar.mode_name(ModeId::new(index)), or_null(rules.otherwise.map(switch)));
        let ModeRules { eof, ends_otherwise, has_same_as, must_be_left, compares_groups, .. } = rules;
        format!(
            r#"{{"name":"{name}","eof":{eof},"otherwise":{otherwise},"endsOtherwise":{ends_otherwise},"sameAs":{has_same_as},"mustBeLeft":{must_be_left},"comparesGroups":{compares_groups}}}"#
        )
    };
    let layout = context.layout(grammar).map(|LayoutRules { roles, newline, indent, dedent, tab, blocks }| {
        let (roles, newline) = (list(roles.iter().map(|role| format!(r#""{role:?}""#))), or_null(newline.map(|it| it.to_string())));
        let blocks = or_null(blocks.map(|BlockRules { next, after, is_at_start, end_before }| {
            format!(r#"{{"next":{next},"after":{after:?},"atStart":{is_at_start},"endBefore":{end_before:?}}}"#)
        }));
        format!(r#"{{"roles":{roles},"newline":{newline},"indent":{indent},"dedent":{dedent},"tab":{tab},"blocks":{blocks}}}"#)
    });
    let comparison =
        |Comparison { action, group, is_by_length, .. }: &Comparison| format!("[{action},{group},{is_by_length}]");
    let fields = [
        ("text", grammar.options.text.to_string()),
        ("rounds", or_null(grammar.options.recover.then(|| states(&rounds(compiled, machine))))),
        ("intervals", pairs(&intervals)),
        ("width", dfa.classes.len().to_string()),
        ("table", states(&dfa.table)),
        ("starts", states(&dfa.starts)),
        ("labels", format!("{:?}", dfa.labels)),
        (
            "verdicts",
            list(machine.verdicts.all().iter().map(|it| verdict(it, |action| format!(r#""action":{action}"#)))),
        ),
        ("painter", painter(grammar, machine)),
        (
            "names",
            list(
                (0..grammar.variants.len())
                    .map(|variant| format!(r#""{}""#, grammar.variant_name(Some(VariantId::new(variant))))),
            ),
        ),
        ("modes", list(context.modes.iter().enumerate().map(mode))),
        ("depth", grammar.options.limits.mode_depth.to_string()),
        ("entries", machine.situations.entries().to_string()),
        ("classes", format!("{:?}", machine.situations.classes)),
        ("behind", list(machine.situations.behind.iter().map(|behind| behind.0.to_string()))),
        ("effects", list(context.effects.iter().enumerate().map(|(index, it)| effect(compiled, index, it)))),
        ("comparisons", list(context.comparisons.iter().map(comparison))),
        ("firstClass", machine.situations.first_class.to_string()),
        ("layout", or_null(layout)),
    ];
    format!("{{{}}}", fields.map(|(name, value)| format!(r#""{name}":{value}"#)).join(","))
}
