//! What later stages ask of a whole grammar: names, the rules of a mode, and what a mode has to keep.

use super::{Expr, ExprKind, Field, Grammar, Layout, Rule, START, Switch, plain};
use crate::ids::{Interner, ModeId, RuleId, VariantId};
use proc_macro2::TokenStream;

impl Grammar {
    /// The rule with this id.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The name of a token, or `skip` for none, or `start` for the start of the input.
    pub fn variant_name(&self, variant: Option<VariantId>) -> String {
        match variant {
            None => "skip".to_owned(),
            Some(START) => "start".to_owned(),
            Some(variant) => plain(&self.variants[variant.index()].name),
        }
    }

    /// The name of a rule's token or error, or `skip`.
    pub fn rule_name(&self, rule: &Rule) -> String {
        rule.error.map_or_else(|| self.variant_name(rule.variant), |error| plain(&self.errors[error].name))
    }

    /// Whether the lexer keeps its last error, and has `TokenDiagnostic`.
    pub fn has_diagnostics(&self) -> bool {
        self.options.recover || self.options.buffer || !self.errors.is_empty()
    }

    /// The name of a mode.
    pub fn mode_name(&self, mode: ModeId) -> String {
        plain(&self.modes[mode.index()].name)
    }

    /// The name of the generated type that has this suffix, such as `TokenKind` for `Kind`.
    pub(crate) fn type_name(&self, suffix: &str) -> String {
        self.options.prefix.as_ref().map_or_else(|| plain(&self.header.name), |(prefix, _)| prefix.clone()) + suffix
    }

    /// What a message calls a rule.
    pub fn describe(&self, id: RuleId) -> String {
        format!("the rule `{}`", self.rule_name(self.rule(id)))
    }

    /// Whether the lexer needs a stack of modes.
    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1
            || self.modes[0].otherwise.is_some()
            || self.rules.iter().any(|rule| !rule.switches.is_empty())
    }

    /// The modes that `mode` inherits from, the nearest first.
    pub(crate) fn ancestors(&self, mode: ModeId) -> Vec<ModeId> {
        let mut found: Interner<ModeId> = Interner::default();
        let (mut next, mut done): (Option<ModeId>, usize) = (Some(mode), 0);
        while let Some(mode) = next {
            self.modes[mode.index()].parents.iter().for_each(|parent| _ = found.intern(parent));
            (next, done) = (found.items.get(done).copied(), done + 1);
        }
        found.items
    }

    /// The rules of a mode, with those that it inherits.
    pub(crate) fn rules_in(&self, mode: ModeId) -> impl Iterator<Item = &Rule> {
        let ancestors = self.ancestors(mode);
        self.rules.iter().filter(move |rule| rule.modes.iter().any(|own| *own == mode || ancestors.contains(own)))
    }

    pub(crate) fn can_be_left(&self, mode: ModeId) -> bool {
        self.modes[mode.index()].otherwise.is_some() || self.rules_in(mode).any(|rule| !rule.switches.is_empty())
    }

    /// The mode that `otherwise goto` leads to from this one.
    fn otherwise_target(&self, mode: ModeId) -> Option<ModeId> {
        self.modes[mode.index()].otherwise?.0.target()
    }

    /// This mode, and then those that `otherwise goto` leads on to.
    pub fn otherwise_chain(&self, mode: ModeId) -> impl Iterator<Item = ModeId> {
        // A faulty spec can have a cycle.
        std::iter::successors(Some(mode), |&mode| self.otherwise_target(mode)).take(self.modes.len())
    }

    /// The capture whose text a mode keeps for its `same_as` rules.
    pub fn kept_by(&self, mode: ModeId) -> Option<&str> {
        self.rules_in(mode).find_map(|rule| Some(rule.same_as.as_ref()?.0.as_str()))
    }

    /// The capture that a token has to give to a mode that it opens, or to one that `otherwise` or `goto` leads on to.
    pub(crate) fn kept_from(&self, mode: ModeId) -> Option<&str> {
        let (mut seen, mut done): (Interner<ModeId>, usize) = (Interner::default(), 0);
        self.otherwise_chain(mode).for_each(|mode| _ = seen.intern(&mode));
        while let Some(&mode) = seen.items.get(done) {
            if let name @ Some(_) = self.kept_by(mode) {
                return name;
            }
            let gotos = self.rules_in(mode).flat_map(|rule| &rule.switches).filter(|it| matches!(it, Switch::Goto(_)));
            gotos
                .filter_map(|goto| goto.target())
                .chain(self.otherwise_target(mode))
                .for_each(|mode| _ = seen.intern(&mode));
            done += 1;
        }
        None
    }

    /// Whether some rule lines a mode up.
    pub fn has_queue(&self) -> bool {
        self.rules.iter().flat_map(|rule| &rule.switches).any(|switch| matches!(switch, Switch::Queue(_)))
    }

    /// Whether it is an error that a bracket of the layout is open at the end of the input.
    pub(crate) fn reports_brackets(&self) -> bool {
        let has_brackets = |layout: &Layout| layout.blocks.is_none() && !layout.open.is_empty();
        self.options.recover && self.options.layout.as_ref().is_some_and(has_brackets)
    }

    /// Whether a layout has no token for line breaks, and so has to find them in the text of other matches.
    pub(crate) fn finds_line_breaks(&self) -> bool {
        self.options.layout.as_ref().is_some_and(|layout| layout.newline.is_none())
    }

    /// Whether conditions and the layout look past what a rule matches.
    pub fn is_unseen(&self, rule: &Rule) -> bool {
        rule.variant.map_or(rule.error.is_none(), |variant| self.variants[variant.index()].is_trivia)
    }

    /// The operand of the first `!` in a pattern, or in a named pattern that it uses.
    pub(crate) fn negated<'a>(&'a self, pattern: &'a Expr) -> Option<&'a Expr> {
        let (mut pending, mut seen): (Vec<&Expr>, Vec<&str>) = (vec![pattern], Vec::new());
        let mut found: Option<&Expr> = None;
        while let Some(pattern) = pending.pop().filter(|_| found.is_none()) {
            pattern.walk(&mut |part| match &part.kind {
                ExprKind::Not(body) => found = found.or(Some(body)),
                ExprKind::Name(name, _) if !seen.contains(&name.as_str()) => {
                    seen.push(name);
                    pending.extend(self.names.iter().filter(|named| named.name == *name).map(|named| &named.pattern));
                }
                _ => {}
            });
        }
        found
    }

    /// The named fields that a rule has to fill from its groups.
    pub fn fields(&self, rule: &Rule) -> &[Field] {
        rule.variant
            .filter(|_| !rule.chooses && !rule.gives_field && rule.value.is_none())
            .map_or(&[], |variant| &self.variants[variant.index()].fields)
    }

    /// Whether a type is spelled as a borrowed piece of the source.
    pub fn is_slice(&self, kind: &TokenStream) -> bool {
        let (lifetime, source) = (self.header.lifetime.as_deref(), if self.options.text { "str" } else { "[u8]" });
        let is_usual = self.options.logos.as_ref().is_none_or(|logos| logos.source.is_none());
        is_usual && lifetime.is_some_and(|lifetime| kind.to_string().replace(' ', "") == format!("&{lifetime}{source}"))
    }
}
