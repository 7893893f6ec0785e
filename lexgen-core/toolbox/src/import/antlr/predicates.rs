//! Translates the predicates whose meaning is certain: those in Java that ask only about the input.
//!
//! One that asks about the last character narrows the set before it. One that asks about the next character becomes a
//! lookahead. A spec has those only at the end of a rule, so `'a' ('*' {next != '/'}?)*` is split into two cases:
//! `"a"`, and `"a" "*"+` with `not_followed_by("/")`. Inside the loop the predicate is void, since a `*` follows.

use super::chars::{self, Class};
use super::expand::Rules;
use super::expr::{Count, Expr};
use super::grammar::{Problem, Rule, Yield};
use super::modes::Modes;
use super::print;
use lexgen_automata::limits::Limits;
use lexgen_automata::pattern::Set;
use lexgen_generator::interface::text::Span;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The methods of Java's `Character`, and the characters for which each is true.
const CHARACTER_TESTS: [(&str, &str); 18] = [
    ("isLetter", r"\p{L}"),
    ("isDigit", r"\p{Nd}"),
    ("isLetterOrDigit", r"\p{L}\p{Nd}"),
    ("isJavaIdentifierStart", r"\p{L}\p{Nl}\p{Sc}\p{Pc}"),
    ("isJavaIdentifierPart", r"\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F"),
    ("isUnicodeIdentifierStart", r"\p{L}\p{ID_Start}"),
    ("isUnicodeIdentifierPart", r"\p{L}\p{ID_Continue}\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F"),
    ("isIdentifierIgnorable", r"\p{Cf}\x00-\x08\x0E-\x1B\x7F-\x9F"),
    ("isUpperCase", r"\p{Uppercase}"),
    ("isLowerCase", r"\p{Lowercase}"),
    ("isTitleCase", r"\p{Lt}"),
    ("isAlphabetic", r"\p{Alphabetic}"),
    ("isIdeographic", r"\p{Ideographic}"),
    ("isSpaceChar", r"\p{Z}"),
    ("isWhitespace", r"\t-\r\x1C-\x1F[\p{Z}--\xA0\x{2007}\x{202F}]"),
    ("isISOControl", r"\p{Cc}"),
    ("isMirrored", r"\p{Bidi_Mirrored}"),
    ("isDefined", r"\P{Cn}"),
];
/// The most parts that a case may have.
const MOST_SIZE: usize = 1000;

/// The characters that may not come next.
pub(super) type Forbidden = BTreeSet<char>;

/// The matches of a rule, by what may not follow them.
pub(super) type Cases = BTreeMap<Forbidden, Expr>;

/// A predicate about the next character.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Ahead {
    pub(super) forbidden: Forbidden,
    /// What is said if it cannot be translated after all.
    pub(super) doubt: Problem,
}

/// For `Character.isLetter(_input.LA(-1))` and its kin after the set `before`, also with a `!`: the characters that pass both.
pub(super) fn narrowed(code: &str, before: &Expr) -> Option<Expr> {
    let Expr::Class(before) = before else { return None };
    let code: String = code.split_whitespace().collect();
    let (caret, test) = code.strip_prefix('!').map_or(("", code.as_str()), |test| ("^", test));
    let (method, argument) = test.strip_prefix("Character.")?.split_once('(')?;
    let asks_last = argument.strip_prefix("this.").unwrap_or(argument) == "_input.LA(-1))";
    let (_, members) = CHARACTER_TESTS.iter().find(|(name, _)| asks_last && *name == method)?;
    let passing = format!("[{caret}{members}]");
    let spelling =
        if before.set == Set::all_chars() { passing } else { format!("[{passing}&&{}]", print::brackets(before)) };
    let class = Class { set: Set::of_regex(&spelling)?, spelling: Some(spelling) };
    Some(Expr::Class(Rc::new(class)))
}

/// The characters of `_input.LA(1) != 'x'`, or of several of those joined by `&&`.
pub(super) fn forbidden(code: &str) -> Option<Forbidden> {
    let character = |test: &str| -> Option<char> {
        let literal = test.trim().strip_prefix("_input.LA(1)")?.trim().strip_prefix("!=")?.trim();
        let inside = literal.strip_prefix('\'')?.strip_suffix('\'')?;
        match inside.strip_prefix('\\') {
            Some(escape) => char::from_u32(chars::escape(escape).filter(|(_, rest)| rest.is_empty())?.0),
            None => inside.parse().ok(),
        }
    };
    code.split("&&").map(character).collect()
}

/// Takes every `Ahead` out of the rules. A rule that reaches one gets its cases, or else the predicate's doubt.
pub(super) fn resolve(rules: &mut [Rule], limits: Limits) {
    if !rules.iter().any(|rule| has_ahead(&rule.body)) {
        return;
    }
    // The search for the tokens of `more` takes every predicate to be true.
    let has_more = rules.iter().any(|rule| rule.yields == Yield::More);
    let all = Rules::new(rules, 1, limits);
    let resolved = |rule: &Rule| -> Option<Result<Cases, Vec<Problem>>> {
        // A rule past a limit is reported when it is translated.
        let expansion = all.expand(&rule.body, rule.span).ok().filter(|it| has_ahead(&it.expr))?;
        let whole = &expansion.expr;
        let is_plain = !(has_more || expansion.is_cut || whole.has_lazy() || whole.has(&|part| *part == Expr::Eof));
        let splitter = Splitter { rules: &all, span: rule.span };
        let cases = (is_plain && !whole.is_nullable()).then(|| splitter.cases(&rule.body)).flatten();
        Some(cases.ok_or_else(|| doubts(whole)))
    };
    let outcomes: Vec<_> = rules.iter().map(|rule| if rule.is_fragment { None } else { resolved(rule) }).collect();
    for (rule, outcome) in rules.iter_mut().zip(outcomes) {
        rule.body = without_ahead(&rule.body);
        match outcome {
            Some(Ok(cases)) => rule.cases = Some(cases),
            Some(Err(doubts)) => rule.problems.extend(doubts),
            None => {}
        }
    }
}

fn has_ahead(expr: &Expr) -> bool {
    expr.has(&|part| matches!(part, Expr::Ahead(_)))
}

fn without_ahead(expr: &Expr) -> Expr {
    match expr {
        Expr::Ahead(_) => Expr::EMPTY,
        _ => expr.with_parts(expr.parts().iter().map(without_ahead).collect()),
    }
}

fn doubts(expr: &Expr) -> Vec<Problem> {
    let mut all: Vec<Problem> = match expr {
        Expr::Ahead(ahead) => vec![ahead.doubt.clone()],
        _ => expr.parts().iter().flat_map(doubts).collect(),
    };
    all.dedup();
    all
}

struct Splitter<'a> {
    rules: &'a Rules<'a>,
    span: Span,
}

impl Splitter<'_> {
    fn expand(&self, expr: &Expr) -> Option<Expr> {
        self.rules.expand(expr, self.span).ok().map(|expansion| expansion.expr)
    }

    /// `None` if a predicate has an effect before the end of a match. `expr` must not be recursive.
    fn cases(&self, expr: &Expr) -> Option<Cases> {
        let mut cases = Cases::new();
        match expr {
            _ if !has_ahead(&self.expand(expr)?) => add(&mut cases, Forbidden::new(), expr.clone()),
            Expr::Ahead(ahead) => add(&mut cases, ahead.forbidden.clone(), Expr::EMPTY),
            Expr::Rule(name) => cases = self.cases(&self.rules.get(name).body)?,
            Expr::Seq(parts) => {
                add(&mut cases, Forbidden::new(), Expr::EMPTY);
                for part in parts {
                    cases = self.then(&cases, &self.cases(part)?)?;
                }
            }
            Expr::Repeat { body, count, .. } => {
                cases = self.cases(body)?;
                if *count != Count::Optional {
                    cases = self.repeated(cases)?;
                }
                if *count != Count::Plus {
                    add(&mut cases, Forbidden::new(), Expr::EMPTY);
                }
            }
            _ => {
                for part in expr.alternatives() {
                    self.cases(part)?.into_iter().for_each(|(forbidden, case)| add(&mut cases, forbidden, case));
                }
            }
        }
        Some(cases)
    }

    fn then(&self, firsts: &Cases, seconds: &Cases) -> Option<Cases> {
        let mut cases = Cases::new();
        for (between, first) in firsts {
            for (after, second) in seconds {
                if *second == Expr::EMPTY {
                    add(&mut cases, between | after, first.clone());
                } else if self.is_void(between, second)? {
                    add(&mut cases, after.clone(), Expr::seq([first.clone(), second.clone()]));
                } else {
                    return None;
                }
            }
        }
        cases.values().all(|case| case.size() <= MOST_SIZE).then_some(cases)
    }

    /// One round or more.
    fn repeated(&self, cases: Cases) -> Option<Cases> {
        let round = Expr::alt(cases.values().cloned());
        let mut repeated = Cases::new();
        for (forbidden, last) in cases {
            if !self.is_void(&forbidden, &round)? || self.expand(&round)?.is_nullable() {
                return None;
            }
            let rounds = if last == round {
                last.repeat(Count::Plus, false)
            } else {
                Expr::seq([round.clone().repeat(Count::Star, false), last])
            };
            repeated.insert(forbidden, rounds);
        }
        Some(repeated)
    }

    /// Whether every match of `next` starts with a character that is not forbidden.
    fn is_void(&self, forbidden: &Forbidden, next: &Expr) -> Option<bool> {
        let next = self.expand(next)?;
        Some(forbidden.iter().all(|c| !next.is_nullable() && !Modes::can_start_with(&next, &c.to_string())))
    }
}

fn add(cases: &mut Cases, forbidden: Forbidden, case: Expr) {
    let known = cases.entry(forbidden).or_insert(Expr::NOTHING);
    *known = Expr::alt([known.clone(), case]);
}
