//! Translates the rules that use themselves.
//!
//! Recursion that needs no counting has become a loop by now. Each alternative of what is left becomes the first of these
//! that fits it: `nested`, `until` with a group, modes, or its first levels written out.

mod counted;
mod in_modes;
mod level;
pub(super) mod loops;
mod nested;
mod rivals;

use super::expr::{Count, Expr};
use super::grammar::{Problem, Rule, Switch, Yield};
use super::translate::{Closer, Translation, Translator, WrittenRule};
use in_modes::Stack;
use level::Reader;
use lexgen_generator::interface::text::Fallible;

/// How many names deep a recursive rule is looked for at the end of another.
const MOST_DEPTH: usize = 4;

/// An alternative whose token is found by its start, and then carried on to a delimiter.
struct Delimited {
    start: Expr,
    closer: Closer,
    /// Whether any text may stand between the delimiters, as the closer has it.
    is_exact: bool,
}

enum Shape {
    Delimited(Delimited),
    InModes(Stack),
    /// Without recursion, or with one of another form.
    Other,
}

pub(super) fn too_deep(rule: &Rule) -> Problem {
    rule.problem("only the first levels of this rule's recursion are matched")
}

impl Translator<'_> {
    pub(super) fn recursive(&self, index: usize, out: &mut Translation) -> Fallible<()> {
        let rule = self.modes.rules[index];
        let reader = Reader { rules: self.rules, span: rule.span };
        let ways = ways(&rule.body, reader);
        let mut others: Vec<Expr> = Vec::new();
        // The first levels of a token in modes. Where they are enough, it stays in one piece.
        let mut first_levels: Vec<Expr> = Vec::new();
        for (at, way) in ways.iter().enumerate() {
            let siblings = reader.cut(&Expr::alt([&ways[..at], &ways[at + 1..]].concat()))?;
            let rivals = |start: &Expr| reader.cut(start).map(|start| self.rivals(index, &start, &siblings));
            match self.shape(rule, way, reader, &rivals)? {
                Shape::Delimited(Delimited { start, closer, is_exact }) => {
                    let doubt = match is_exact {
                        true => rivals(&start)?.doubt(closer.name()),
                        false => Some("`nested` counts every delimiter and takes any text between them".to_owned()),
                    };
                    out.problems.extend(doubt.map(|doubt| rule.problem(&doubt)));
                    out.notes.push("If the closing delimiter never comes, this gives an error.".to_owned());
                    out.lines.push(WrittenRule {
                        closer: Some(closer),
                        is_urgent: true,
                        ..WrittenRule::new(start, rule)
                    });
                }
                Shape::InModes(stack) => {
                    if rule.yields != Yield::Skip {
                        out.problems.push(rule.problem("past its first levels, this token comes in pieces"));
                        first_levels.push(reader.cut(way)?.greedy());
                    }
                    let taken = self.modes.rules.iter().map(|rule| rule.mode.as_str());
                    let name = in_modes::fresh_name(rule, taken.chain(out.inner_modes.iter().map(|mode| &*mode.name)));
                    let mut opener = WrittenRule { is_urgent: true, ..WrittenRule::new(stack.start.clone(), rule) };
                    opener.switches.push(Switch::Push(name.clone()));
                    out.lines.push(opener);
                    out.inner_modes.extend(stack.modes(&name, rule));
                }
                Shape::Other => others.push(way.clone()),
            }
        }
        out.lines.extend(first_levels.into_iter().map(|pattern| WrittenRule::new(pattern, rule)));
        out.notes.dedup();
        out.problems.dedup();
        let others = Expr::alt(others);
        let expansion = self.rules.expand(&others, rule.span)?;
        if expansion.is_cut {
            out.problems.push(too_deep(rule));
            let is_nullable = expansion.expr.matches_no_text(true);
            out.lines.push(WrittenRule { is_nullable, ..WrittenRule::new(expansion.expr, rule) });
        } else if others != Expr::NOTHING {
            self.regular(rule, &others, &expansion.expr, out)?;
        }
        Ok(())
    }

    fn shape(
        &self,
        rule: &Rule,
        way: &Expr,
        reader: Reader,
        rivals: &impl Fn(&Expr) -> Fallible<rivals::Rivals>,
    ) -> Fallible<Shape> {
        let delimited = nested::recognize(way, reader).or_else(|| counted::recognize(way, reader));
        let wants_modes = rule.yields != Yield::More && !delimited.as_ref().is_some_and(|it| it.is_exact);
        if let Some(stack) = wants_modes.then(|| in_modes::recognize(way, reader)).flatten() {
            // Where the text turns out not to fit, ANTLR goes back to a shorter match, and modes cannot.
            let rivals = rivals(&stack.start)?;
            if rivals.doubt("a mode").is_none() && (stack.takes_any_text || !rivals.has_shorter) {
                return Ok(Shape::InModes(stack));
            }
        }
        Ok(delimited.map_or(Shape::Other, Shape::Delimited))
    }
}

/// The alternatives of a rule, with a recursive rule at the end of one written out, so that it can be recognized. In
/// `A: '!' (Comment | ' ')`, they are `'!' '/*' (Comment | .)*? '*/'` and `'!' ' '`.
fn ways(body: &Expr, reader: Reader) -> Vec<Expr> {
    let is_known = |way: &Expr| {
        !reader.is_recursive(way) || reader.level(way).is_some() || counted::recognize(way, reader).is_some()
    };
    let written_out = |way: Expr| -> Vec<Expr> {
        match way.sequence() {
            [before @ .., last] if !is_known(&way) && !before.iter().any(|part| reader.is_recursive(part)) => {
                let ends = match reader.rules.resolve(last) {
                    Expr::Repeat { body, count: Count::Optional, is_lazy: false } => vec![*body.clone(), Expr::EMPTY],
                    other => other.alternatives().to_vec(),
                };
                ends.iter().map(|end| Expr::seq(before.iter().chain([end]).cloned())).collect()
            }
            _ => vec![way],
        }
    };
    let alternatives = reader.rules.resolve(body).alternatives().to_vec();
    let mut ways = alternatives.clone();
    for _ in 0..MOST_DEPTH {
        if ways.iter().all(is_known) {
            return ways;
        }
        ways = ways.into_iter().flat_map(written_out).collect();
    }
    alternatives
}
