//! Translates `yyless`, where a lookahead or `otherwise` says the same.
//!
//! ```text
//! [0-9]+".."   { yyless(yyleng - 2); return INT; }     is  [0-9]+/".."
//! <TAG>.|\n    { yyless(0); BEGIN(INITIAL); }          is  otherwise goto(Main)
//! ```

use super::action::{Effect, Kept, Switch, Yield};
use super::sections::Scanner;
use super::trailing::{Names, lengths};
use lexgen_automata::limits::{Budget, Limits};
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::thompson::Workshop;
use regex_syntax::ast::{Ast, parse::Parser};

/// What has become of the `yyless` in a rule's action.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum GivenBack {
    #[default]
    Untranslated,
    /// What it gives back is now the rule's trailing context.
    AsContext,
    /// The rule is the `otherwise` of its modes.
    AsOtherwise,
}

/// `effects` is by rule.
pub(super) fn translate(scanner: &mut Scanner, effects: &[Effect], limits: Limits) {
    let by_mode = scanner.rules_by_mode();
    let has_end = scanner.rules.iter().any(|rule| rule.pattern.is_none());
    // By mode: where its `otherwise` goes.
    let mut onward: Vec<Option<usize>> = vec![None; scanner.conditions.len()];
    for (index, effect) in effects.iter().enumerate() {
        let rule = &scanner.rules[index];
        let (Some(kept), Some(pattern)) = (effect.kept, &rule.pattern) else { continue };
        if pattern.tail.is_some() {
            continue;
        }
        if kept != Kept::First(0) {
            let mut names = Names::new(scanner, limits);
            let Some((head, tail)) = split(&mut names, &pattern.head, kept, scanner.caseless) else { continue };
            let rule = &mut scanner.rules[index];
            if let Some(pattern) = &mut rule.pattern {
                (pattern.head, pattern.tail, rule.given_back) = (head, Some(tail), GivenBack::AsContext);
            }
        } else if only_switches(effect, &rule.conditions, &onward)
            && is_last_resort(scanner, index, &by_mode, has_end, limits)
        {
            let target = if let [Switch::Begin(target)] = effect.switches[..] { Some(target) } else { None };
            rule.conditions.iter().for_each(|&mode| onward[mode] = target);
            scanner.rules[index].given_back = GivenBack::AsOtherwise;
        }
    }
}

/// Cuts a sequence where the part that is kept, or the part that is given back, always has the right length.
fn split(names: &mut Names, regex: &str, kept: Kept, fold: bool) -> Option<(String, String)> {
    let Ok(Ast::Concat(sequence)) = &Parser::new().parse(&regex.replace("(?&", "(?:")) else { return None };
    sequence.asts.iter().skip(1).find_map(|part| {
        let (head, tail) = regex.split_at(part.span().start.offset);
        let [(least_kept, most_kept), back] =
            [head, tail].map(|part| names.parse(part, fold).map_or((0, 0), |it| lengths(&it)));
        let fits = match kept {
            Kept::First(count) => (least_kept, most_kept) == (count, count),
            Kept::AllBut(count) => back == (count, count) && least_kept > 0,
        };
        (fits && back.0 > 0).then(|| (head.to_owned(), tail.to_owned()))
    })
}

/// Whether an action only leaves these modes, and no chain of `otherwise` leads back to them.
fn only_switches(effect: &Effect, modes: &[usize], onward: &[Option<usize>]) -> bool {
    let leaves = match effect.switches[..] {
        [Switch::Pop] => true,
        [Switch::Begin(target)] => {
            !std::iter::successors(Some(target), |&mode| onward[mode]).any(|mode| modes.contains(&mode))
        }
        _ => false,
    };
    leaves && effect.token == Yield::Nothing && effect.problem().is_none()
}

/// Whether a rule wins just where no other rule of its modes matches. `has_end` says that the scanner has an `<<EOF>>`.
fn is_last_resort(scanner: &Scanner, index: usize, by_mode: &[Vec<usize>], has_end: bool, limits: Limits) -> bool {
    let mut names = Names::new(scanner, limits);
    let mut shop = Workshop::new(Alphabet::Bytes, Budget::new(limits));
    // The bytes that a rule matches on their own, wherever they stand, and whether it matches nothing longer.
    let mut bytes_of = |index: usize| -> Option<([bool; 256], bool)> {
        let pattern = scanner.rules[index].pattern.as_ref().filter(|it| !it.at_line_start && it.tail.is_none())?;
        let head = names.parse(&pattern.head, scanner.caseless).ok()?;
        let dfa = shop.dfa(&head).ok()?;
        Some((
            std::array::from_fn(|byte| dfa.label(dfa.step(dfa.starts[0], byte as u8)) != 0),
            lengths(&head) == (1, 1),
        ))
    };
    let Some((own, true)) = bytes_of(index) else { return false };
    scanner.rules[index].conditions.iter().all(|&mode| {
        // `otherwise` also acts at the end of the input, where another mode's `<<EOF>>` would then apply.
        if has_end && by_mode[mode].iter().all(|&rule| scanner.rules[rule].pattern.is_some()) {
            return false;
        }
        let mut is_matched = own;
        for &other in by_mode[mode].iter().filter(|&&other| other != index) {
            let rule = &scanner.rules[other];
            let Some(pattern) = &rule.pattern else { continue };
            let bytes = bytes_of(other).map_or([false; 256], |found| found.0);
            // In flex, a later rule loses the bytes that both match.
            let may_lose = pattern.at_line_start || (0..256).any(|byte| own[byte] && bytes[byte]);
            if rule.given_back == GivenBack::AsOtherwise || (other > index && may_lose) {
                return false;
            }
            (0..256).for_each(|byte| is_matched[byte] |= bytes[byte]);
        }
        is_matched == [true; 256]
    })
}
