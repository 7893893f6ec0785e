//! Finds the code that many actions share, so that it is marked once and does not bury the other marks.
//!
//! ```text
//! if    { count(); return IF; }       `count()` is marked at the head of the spec,
//! else  { count(); return ELSE; }     and these rules are exact
//! " "   { count(); }                  so is this skip
//! ```
//!
//! Only the actions that return a known token are counted. Code that only stands in the others is likely to collect the
//! text of a token, and their rules must not become skips.

use super::action::{self, Effect, Statement, Yield};
use super::c::{Definitions, find, is_word};
use super::sections::Scanner;
use lexgen_generator::interface::text::Span;
use std::collections::{BTreeMap, BTreeSet};

/// How many actions have to share a statement.
const FEWEST_ACTIONS: usize = 10;

/// A statement that is marked once.
pub(super) struct Shared {
    /// Where it first stands, or else that whole action, if a macro has put it there.
    pub(super) span: Span,
    pub(super) code: String,
    /// How many actions have it.
    pub(super) count: usize,
}

/// The effect of each rule's action, less the shared statements, and those statements.
pub(super) fn read_actions(scanner: &Scanner, source: &str, definitions: &Definitions) -> (Vec<Effect>, Vec<Shared>) {
    let conditions = scanner.conditions.iter().enumerate().map(|(index, known)| (known.0.as_str(), index));
    let conditions: BTreeMap<&str, usize> = conditions.chain([("0", 0)]).collect();
    let code = |span: Span| &source[span.start..span.end];
    let mut effects: Vec<Effect> =
        scanner.rules.iter().map(|rule| action::read(code(rule.action), &conditions, definitions)).collect();

    // By statement, the actions that have it: rules that are joined by `|` have one action.
    let mut holders: BTreeMap<&Statement, BTreeMap<usize, (Span, &Effect)>> = BTreeMap::new();
    for (rule, effect) in scanner.rules.iter().zip(&effects) {
        // A rule that reports an error keeps its own mark, or it could become a skip.
        for statement in effect.left_over.iter().filter(|words| !words.iter().any(|word| word == "yyerror")) {
            holders.entry(statement).or_default().insert(rule.action.start, (rule.action, effect));
        }
    }
    let (mut statements, mut shared) = (BTreeSet::<Statement>::new(), Vec::<Shared>::new());
    for (statement, actions) in holders {
        let with_token = actions.values().filter(|(_, effect)| matches!(effect.token, Yield::Token(_) | Yield::Itself));
        let Some(&(first, _)) = actions.values().next().filter(|_| with_token.count() >= FEWEST_ACTIONS) else {
            continue;
        };
        let place = find(code(first), statement).map(|at| Span::new(first.start + at.start, first.start + at.end));
        let text = place.map_or_else(|| spell(statement), |place| code(place).to_owned());
        shared.push(Shared { span: place.unwrap_or(first), code: text, count: actions.len() });
        statements.insert(statement.clone());
    }
    shared.sort_by_key(|statement| statement.span.start);
    effects.iter_mut().for_each(|effect| effect.left_over.retain(|statement| !statements.contains(statement)));
    (effects, shared)
}

/// The tokens as text, with the spaces that keep words apart, and one after each comma.
fn spell(statement: &Statement) -> String {
    let mut text = String::new();
    for token in statement {
        if text.ends_with(',') || (is_word(token) && text.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_')) {
            text.push(' ');
        }
        text += token;
    }
    text
}
