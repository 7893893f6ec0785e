//! The data on which `report.js` scans. It is the plan's, but over characters, which is what a browser has.

use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::ids::{Interner, Map, StateId};
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{Class, Grammar, ModeId, RuleId, VariantId, classes_of_rules, plain};
use lexgen_generator::interface::machine::{Action, Machine, Verdict, Verdicts};
use lexgen_generator::interface::plan::{Context, Described, Term};
use serde_json::{Value, json};

/// A part of a description, with the names that it has in the runtime. A variant is a list of its name and its fields.
pub(super) fn serialized(term: &Term) -> Value {
    match term {
        Term::Flag(flag) => json!(flag),
        Term::Number(number) => json!(*number as u64),
        Term::Action(action) => json!(action.0),
        Term::Text(text) => json!(text),
        Term::Bytes(bytes) => json!(bytes),
        Term::Optional(value) => value.as_deref().map_or(Value::Null, serialized),
        Term::Tuple(items) | Term::List(items) => items.iter().map(serialized).collect(),
        Term::Reference(_, target) => serialized(target),
        Term::Variant(_, variant, fields) => {
            [json!(variant)].into_iter().chain(fields.iter().map(serialized)).collect()
        }
        Term::Record(_, fields) => fields.iter().map(|(name, value)| (*name, serialized(value))).collect(),
    }
}

/// What an action yields. A scanner has code for that, and no description.
fn yielded(Compiled { grammar, groups, .. }: &Compiled, action: &Action) -> Value {
    let (rule, groups) =
        (action.rule.map(|rule| grammar.rule(rule)), action.rule.and_then(|rule| groups[rule.index()].as_ref()));
    let fields = rule.iter().flat_map(|rule| grammar.fields(rule)).filter_map(|field| {
        let kind = Some(field.kind.to_string()).filter(|kind| kind.chars().all(|c| c.is_ascii_alphanumeric()))?;
        Some(json!([groups?.index_of(&plain(&field.name))?, kind]))
    });
    json!({
        "variant": action.variant.map(|variant| variant.0),
        "is_error": rule.is_some_and(|rule| rule.error.is_some()),
        "has_callback": rule.is_some_and(|rule| rule.callback.is_some()),
        "has_value": rule.is_some_and(|rule| rule.value.is_some()),
        "fields": fields.collect::<Value>(),
    })
}

/// For `recover`, by state of `machine`: the state in which a round of its repetition starts, or the dead state, and its ending.
///
/// The scanner's own automaton, which is over bytes, decides those. The two are walked side by side to pair their states.
fn unfinished(compiled: &Compiled, machine: &Machine) -> Value {
    let (own, over_bytes) = (&machine.minimal, &compiled.machine.minimal);
    let mut pending: Vec<(StateId, StateId)> =
        own.starts.iter().copied().zip(over_bytes.starts.iter().copied()).collect();
    let mut twins: Map<StateId, StateId> = [(DEAD, DEAD)].into_iter().collect();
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
    let mut all: Vec<Value> = vec![json!([DEAD.0, []]); own.len()];
    for known in &compiled.unfinished {
        if let (Some(state), Some(&round)) = (twins.get(&known.state), twins.get(&known.round)) {
            all[state.index()] = json!([round.0, known.ending.as_bytes()]);
        }
    }
    all.into()
}

fn states(states: &[StateId]) -> Value {
    states.iter().map(|state| state.0).collect()
}

/// An automaton. `winner` gives the object for what wins in a state.
fn automaton(dfa: &Dfa, verdicts: &Verdicts, winner: impl Fn(u32) -> Value) -> Value {
    let verdict = |verdict: &Verdict| match *verdict {
        // The page is made for one setting of the flags, so no verdict asks for one.
        Verdict::Nothing | Verdict::Holds | Verdict::Flag { .. } => Value::Null,
        Verdict::Test { look, yes, no } => json!({"look": look, "yes": yes, "no": no}),
        Verdict::Win(won) => winner(won),
    };
    let verdicts: Value = verdicts.all().iter().map(verdict).collect();
    json!({"table": states(&dfa.table), "starts": states(&dfa.starts), "labels": dfa.labels, "verdicts": verdicts})
}

/// A second automaton, for highlighting. It also tells rules apart that have the same action but not the same class.
fn painter(grammar: &Grammar, machine: &Machine) -> Value {
    let classes = classes_of_rules(grammar, &machine.arms);
    let mut outcomes: Interner<(u32, Class, bool)> = Interner::default();
    let mut outcome = |rule: RuleId| {
        let (action, is_unseen) = (machine.actions.of_rule[rule.index()].0, grammar.is_unseen(grammar.rule(rule)));
        outcomes.intern(&(action, classes[rule.index()], is_unseen)) as u32
    };
    let of_arms: Vec<u32> = machine.arms.iter().map(|arm| outcome(arm.rule)).collect();
    let (dfa, verdicts) = machine.minimized_by(|arm| of_arms[arm as usize]);
    automaton(&dfa, &verdicts, |won| {
        let (action, class, is_unseen) = outcomes.items[won as usize];
        json!({"action": action, "class": class, "is_unseen": is_unseen})
    })
}

/// All the data, as JSON. Its only strings are identifiers, so it can stand inside a `<script>`.
pub(super) fn data(compiled: &Compiled, machine: &Machine) -> String {
    let (grammar, dfa) = (&compiled.grammar, &machine.minimal);
    let context = Context::new(grammar, machine, &compiled.groups);
    let mut intervals: Vec<(u32, usize)> = Vec::new();
    for (class, members) in dfa.classes.members.iter().enumerate() {
        intervals.extend(members.ranges().iter().map(|range| (range.0, class)));
    }
    intervals.sort_unstable();
    let data = json!({
        "text": grammar.options.text,
        "intervals": intervals,
        "width": dfa.classes.len(),
        "scanner": automaton(dfa, &machine.verdicts, |action| json!({"action": action})),
        "painter": painter(grammar, machine),
        "unfinished": grammar.options.recover.then(|| unfinished(compiled, machine)),
        "skips_bom": grammar.options.skips_bom,
        "behind": machine.situations.behind.iter().map(|behind| behind.0).collect::<Value>(),
        "first_category": machine.situations.first_category,
        "rules": serialized(&context.rules().term()),
        "effects": serialized(&context.effects.term()),
        "comparisons": serialized(&context.comparisons.term()),
        "yields": machine.actions.active.iter().map(|action| yielded(compiled, action)).collect::<Value>(),
        "names": (0..grammar.variants.len()).map(|id| grammar.variant_name(Some(VariantId::new(id)))).collect::<Value>(),
        "mode_names": (0..grammar.modes.len()).map(|id| grammar.mode_name(ModeId::new(id))).collect::<Value>(),
    });
    data.to_string()
}
