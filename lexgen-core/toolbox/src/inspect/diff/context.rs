//! Comparing specs whose tokens depend on more than a mode and the text ahead.
//!
//! Whether two such scanners ever part cannot be decided in general. They are alike if, in every pair of situations
//! that they can be in together, the same texts give the same tokens with the same effects. If that fails, the texts on
//! which the automata differ are tried by `suspects`, and then rows of sample tokens, which find differences of layout.
//! If none of them shows a difference, there is no answer.

use super::search::same_first_token;
use super::suspects::samples;
use super::{Found, reading, spelling, values};
use crate::inspect::interpreter::Program;
use lexgen_automata::ids::Interner;
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{MAIN, ModeId, Piece, Rule, Switch, VariantId};
use lexgen_generator::interface::machine::{ActionId, Symbols, TRIVIA};
use lexgen_runtime::scan::scanner::BOM;
use std::rc::Rc;

const MOST_TRIES: usize = 200_000;

/// The parts of a rule that the search over the automata cannot compare, by name.
fn context_of(rule: &Rule) -> impl Iterator<Item = &'static str> {
    // No `..`: a new option does not compile until it is known how to compare it.
    let Rule {
        after,
        closer,
        switches,
        error,
        same_as,
        value,
        // `effect` compares these, which come only with one of the above.
        stands_for: _,
        comparison: _,
        // The automata hold these.
        variant: _,
        pattern: _,
        priority: _,
        fold: _,
        lookahead: _,
        lookbehind: _,
        modes: _,
        // `code` compares this.
        callback: _,
        chooses: _,
        gives_field: _,
        // These change no token.
        span: _,
        bare_callback: _,
        class: _,
        // The flags have been fixed by now.
        when: _,
        assumed: _,
        allowed: _,
    } = rule;
    let all = [
        ("`after`", !after.is_empty()),
        ("`same_as`", same_as.is_some()),
        ("delimiters", closer.is_some()),
        ("several changes of mode on one rule", switches.len() > 1),
        ("`queue`", switches.iter().any(|switch| matches!(switch, Switch::Queue(_)))),
        ("`pop_to`", switches.iter().any(|switch| matches!(switch, Switch::PopTo(_)))),
        ("`pop(or_stay)`", switches.contains(&Switch::PopOrStay)),
        ("`error` rules", error.is_some()),
        (values::VALUES, value.is_some()),
    ];
    all.into_iter().filter(|part| part.1).map(|part| part.0)
}

/// The context rules that a spec has, by name. A name may come several times.
pub(super) fn rules_of(Compiled { grammar, machine, .. }: &Compiled) -> Vec<&'static str> {
    let all = [
        ("lookbehind", !machine.lookbehinds.is_empty()),
        ("captures", grammar.rules.iter().any(|rule| !grammar.fields(rule).is_empty())),
        ("`otherwise`", grammar.modes.iter().any(|mode| mode.otherwise.is_some())),
        ("the `eof` of a mode", grammar.modes.iter().any(|mode| mode.eof.is_some())),
        ("an `eof` with `after`", grammar.eofs().any(|eof| !eof.after.is_empty())),
        ("`recover`", grammar.options.recover),
        ("`bom`", grammar.options.skips_bom),
        ("layout", grammar.options.layout.is_some()),
    ];
    all.into_iter().filter(|rule| rule.1).map(|rule| rule.0).chain(grammar.rules.iter().flat_map(context_of)).collect()
}

/// All that an action does but for its changes of mode, in a form that does not depend on the order of the spec.
pub(super) fn effect(compiled: &Compiled, action: ActionId) -> impl PartialEq + use<> {
    let (grammar, action) = (&compiled.grammar, compiled.machine.actions.get(action));
    let rule = action.rule.map(|rule| grammar.rule(rule));
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => Ok(text.clone()),
        Piece::Group(name, _) => Err((name.clone(), false)),
        Piece::Closing(name, _) => Err((name.clone(), true)),
    };
    let closer = rule.and_then(|rule| rule.closer.as_ref()).map(|closer| {
        let delimiters: Vec<Vec<_>> =
            closer.delimiters().iter().map(|pieces| pieces.iter().map(piece).collect()).collect();
        (delimiters, closer.stops_before)
    });
    let comparison = rule.and_then(|rule| rule.comparison.as_ref()).map(|it| (it.group.clone(), it.is_by_length));
    let fields = rule
        .iter()
        .flat_map(|rule| grammar.fields(rule))
        .map(|field| (field.name.to_string(), spelling(grammar, field.kind.clone())));
    let captures = action.rule.map(|rule| &compiled.captures[rule.index()]).filter(|captures| !captures.is_optional);
    let is_trivia = action.variant.is_some_and(|variant| grammar.variants[variant.index()].is_trivia);
    let captures = captures.map(|captures| (captures.needed.clone(), captures.tagged.clone()));
    let stands_for = action.error(grammar).map(|(_, kind)| kind.map(|kind| grammar.variant_name(Some(kind))));
    let value = action.rule.and_then(|rule| values::steps(compiled, rule));
    (action.name(grammar), stands_for, is_trivia, closer, comparison, fields.collect::<Vec<_>>(), captures, value)
}

fn layout(compiled: &Compiled) -> impl PartialEq + use<> {
    let names = |variants: &[VariantId]| {
        variants
            .iter()
            .map(|&variant| compiled.grammar.variant_name(Some(variant)))
            .collect::<std::collections::BTreeSet<_>>()
    };
    let layout = compiled.grammar.options.layout.as_ref();
    layout.map(|it| {
        let blocks =
            it.blocks.as_ref().map(|blocks| [&[blocks.next][..], &blocks.after, &blocks.end_before].map(names));
        (
            [it.newline.as_slice(), &[it.indent], &[it.dedent], &it.open, &it.close].map(names),
            it.tab,
            it.has_consistent_tabs,
            blocks,
        )
    })
}

/// Whether two changes of mode correspond. Notes the modes that they enter.
fn correspond(switches: [Switch; 2], entered: &mut Interner<[ModeId; 2]>) -> bool {
    match switches {
        [Switch::Push(a), Switch::Push(b)]
        | [Switch::Goto(a), Switch::Goto(b)]
        | [Switch::Queue(a), Switch::Queue(b)] => _ = entered.intern(&[a, b]),
        [a, b] => return a == b,
    }
    true
}

pub(super) fn are_alike(sides: [&Compiled; 2], symbols: &Symbols) -> bool {
    let [old, new] = sides;
    let [old_options, new_options] = sides.map(|side| (side.grammar.options.recover, side.grammar.options.skips_bom));
    if old_options != new_options {
        return false;
    }
    if layout(old) != layout(new) || old.machine.lookbehinds != new.machine.lookbehinds {
        return false;
    }
    let category = |side: &Compiled, name: &str| {
        let variant = (0..side.grammar.variants.len())
            .find(|&variant| side.grammar.variant_name(Some(VariantId::new(variant))) == name);
        variant.map_or(0, |variant| side.machine.situations.categories[variant])
    };
    let mut lasts: Interner<[u8; 2]> = Interner::with([0; 2]);
    lasts.intern(&sides.map(|side| side.machine.situations.first_category));
    for name in (0..old.grammar.variants.len()).map(|variant| old.grammar.variant_name(Some(VariantId::new(variant)))) {
        // Trivia is never the last token. If it is trivia on one side only, its `effect` differs.
        let last = sides.map(|side| category(side, &name));
        if !last.contains(&TRIVIA) {
            lasts.intern(&last);
        }
    }
    let (mut entered, mut done): (Interner<[ModeId; 2]>, usize) = (Interner::with([MAIN; 2]), 0);
    while let Some(&modes) = entered.items.get(done) {
        done += 1;
        let [a, b] = [0, 1].map(|side| {
            let (grammar, mode) = (&sides[side].grammar, &sides[side].grammar.modes[modes[side].index()]);
            let eof = |last: &[u8; 2]| sides[side].machine.situations.eof(grammar, modes[side], last[side]);
            let eofs: Vec<_> =
                lasts.items.iter().map(|last| eof(last).map(|eof| grammar.variant_name(Some(eof)))).collect();
            (
                mode.otherwise.map(|it| it.0),
                (eofs, mode.otherwise.map(|_| mode.eof.is_some()), grammar.kept_by(modes[side])),
            )
        });
        if a.1 != b.1 || a.0.zip(b.0).is_some_and(|(a, b)| !correspond([a, b], &mut entered)) {
            return false;
        }
        let mut starts: Vec<[usize; 2]> = Vec::new();
        for first in old.machine.starts(modes[0]) {
            let one = old.machine.situations.get(first);
            let fits = |&second: &usize| {
                let other = new.machine.situations.get(second);
                (one.is_same, one.behind, one.place) == (other.is_same, other.behind, other.place)
                    && lasts.find(&[one.category, other.category]).is_some()
            };
            starts.extend(new.machine.starts(modes[1]).filter(fits).map(|second| [first, second]));
        }
        let agree = |actions: [ActionId; 2]| {
            let [a, b] = [0, 1].map(|side| sides[side].machine.actions.get(actions[side]).switches);
            effect(old, actions[0]) == effect(new, actions[1])
                && a.len() == b.len()
                && a.into_iter().zip(b).all(|(a, b)| correspond([a, b], &mut entered))
        };
        if !same_first_token(sides.map(|side| &side.machine), &starts, symbols, agree) {
            return false;
        }
    }
    true
}

/// Tries ever longer rows of samples. Of the texts that end alike, only the first is carried on.
pub(super) fn find_difference(programs: &[Rc<Program>; 2], symbols: &Symbols) -> Option<Vec<u8>> {
    let all = |Program { compiled, .. }: &Program| samples(compiled, &compiled.machine.unconditional, symbols);
    let mut pieces: Vec<Vec<u8>> = programs.iter().flat_map(|program| all(program)).collect();
    pieces.extend(symbols.examples.iter().cloned().chain([b"\n ".to_vec(), b"\n\t".to_vec(), b"\n  ".to_vec()]));
    pieces.extend(programs.iter().any(|program| program.compiled.grammar.options.skips_bom).then(|| BOM.to_vec()));
    // A line that is at the level of a tab's only if that has a certain width.
    let layouts = programs.iter().filter_map(|program| program.compiled.grammar.options.layout.as_ref());
    pieces.extend(
        layouts.filter(|layout| layout.has_consistent_tabs).map(|it| [&b"\n"[..], &b" ".repeat(it.tab)].concat()),
    );
    pieces.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    pieces.dedup();
    let (mut inputs, mut endings): (Vec<Vec<u8>>, Interner<_>) = (vec![Vec::new()], Interner::default());
    let pieces = [&[Vec::new()], &pieces[..]].concat();
    for index in 0..MOST_TRIES / pieces.len() + 1 {
        let start = inputs.get(index)?.clone();
        for input in pieces.iter().map(|piece| [&start[..], piece].concat()) {
            let [old, new] = programs.each_ref().map(|program| reading(program, &input));
            if old.tokens != new.tokens {
                return Some(input);
            }
            let kinds = |tokens: &[Found]| {
                tokens
                    .iter()
                    .rev()
                    .take(if index < 50 { 2 } else { 1 })
                    .map(|token| token.0.clone())
                    .collect::<Vec<_>>()
            };
            // What an unclosed token holds may matter to where it ends.
            let unclosed = old.tokens.last().filter(|last| last.0.is_none()).map(|last| last.1.len().min(8));
            let ending = (kinds(&old.tokens), unclosed, old.open_mode, new.open_mode, input.last().copied());
            if endings.items.len() == endings.intern(&ending) {
                inputs.push(input);
            }
        }
    }
    None
}
