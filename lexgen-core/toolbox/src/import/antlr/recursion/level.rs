//! Takes one level of a recursive rule apart.

use crate::import::antlr::expand::Rules;
use crate::import::antlr::expr::{Count, Expr};
use lexgen_generator::interface::text::{Fallible, Span};

/// Looks into the parts of one rule.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub(super) rules: &'a Rules<'a>,
    /// The place of that rule.
    pub(super) span: Span,
}

/// `open (a | b | c)* close`, with all of the recursion in the loop. The parts are as they were written.
pub(super) struct Level<'a> {
    pub(super) open: Expr,
    /// The alternatives of the loop, in order of preference.
    pub(super) rounds: Vec<Round<'a>>,
    pub(super) is_lazy: bool,
    pub(super) close: Expr,
}

pub(super) enum Round<'a> {
    /// Text without recursion.
    Filler(&'a Expr),
    Inner(&'a Expr),
}

impl<'a> Reader<'a> {
    /// The expression without names, and with only the first levels of any recursion.
    pub(super) fn cut(self, expr: &Expr) -> Fallible<Expr> {
        self.rules.expand(expr, self.span).map(|expansion| expansion.expr)
    }

    /// The expression without names, if it has no recursion.
    pub(super) fn regular(self, expr: &Expr) -> Option<Expr> {
        self.rules.expand(expr, self.span).ok().filter(|expansion| !expansion.is_cut).map(|expansion| expansion.expr)
    }

    pub(super) fn is_recursive(self, expr: &Expr) -> bool {
        self.rules.expand(expr, self.span).is_ok_and(|expansion| expansion.is_cut)
    }

    /// The one text that the expression matches.
    pub(super) fn text(self, expr: &Expr) -> Option<String> {
        self.regular(expr)?.as_text()
    }

    /// The expression without names, if it always takes some text, and takes the same as ANTLR whatever follows it.
    pub(super) fn piece(self, expr: &Expr) -> Option<Expr> {
        self.regular(expr)
            .filter(|expr| !expr.is_nullable() && !expr.has_lazy() && !expr.has(&|part| *part == Expr::Eof))
    }

    /// What stands before and after the one recursive part of a sequence, and that part.
    pub(super) fn around_recursion(self, sequence: &Expr) -> Option<(Expr, &Expr, Expr)> {
        let parts = sequence.sequence();
        let middle = parts.iter().position(|part| self.is_recursive(part))?;
        let (before, after) = (Expr::seq(parts[..middle].to_vec()), Expr::seq(parts[middle + 1..].to_vec()));
        (!self.is_recursive(&after)).then_some((before, &parts[middle], after))
    }

    pub(super) fn level<'e>(self, expr: &'e Expr) -> Option<Level<'e>>
    where
        'a: 'e,
    {
        let (open, middle, close) = self.around_recursion(self.rules.resolve(expr))?;
        let Expr::Repeat { body, count: Count::Star, is_lazy } = self.rules.resolve(middle) else { return None };
        self.piece(&open).and(self.piece(&close))?;
        let round = |expr: &'e Expr| match self.is_recursive(expr) {
            true => Round::Inner(self.rules.resolve(expr)),
            false => Round::Filler(expr),
        };
        let rounds = self.rules.resolve(body).alternatives().iter().map(round).collect();
        let open = self.text(&open).map_or(open, Expr::literal);
        Some(Level { open, rounds, is_lazy: *is_lazy, close })
    }
}
