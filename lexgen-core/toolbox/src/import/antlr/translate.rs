//! Decides which statements of a spec stand for each rule.

use super::expand::{Expansion, Rules};
use super::expr::Expr;
use super::grammar::{DEFAULT_MODE, Grammar, Problem, Rule, Switch, Yield};
use super::lazy::{self, Spelling};
use super::modes::Modes;
use super::more;
use super::predicates::Forbidden;
use super::recursion::too_deep;
use lexgen_generator::interface::text::Fallible;
use std::collections::{BTreeMap, BTreeSet};

/// A rule of the spec.
pub(super) struct WrittenRule {
    pub(super) pattern: Expr,
    /// Whether the empty text has to be taken out of the pattern.
    pub(super) is_nullable: bool,
    /// `None` for a skip.
    pub(super) token: Option<String>,
    pub(super) is_hidden: bool,
    /// Whether `token` names an error.
    pub(super) is_error: bool,
    pub(super) forbidden: Forbidden,
    pub(super) closer: Option<Closer>,
    pub(super) switches: Vec<Switch>,
    /// Whether it also wins ties with earlier rules, which the order of the rules would otherwise give to those.
    pub(super) is_urgent: bool,
}

/// What carries a token on after its pattern.
pub(super) enum Closer {
    Nested {
        open: String,
        close: String,
    },
    /// The pattern's marks once more, between these two texts.
    Counted {
        close: String,
        after: String,
    },
}

impl Closer {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Nested { .. } => "`nested`",
            Self::Counted { .. } => "`until`",
        }
    }
}

/// A mode that stands for a level of a recursive rule.
pub(super) struct InnerMode {
    pub(super) name: String,
    pub(super) lines: Vec<WrittenRule>,
    /// The token for an input that ends in the mode.
    pub(super) unclosed: String,
}

impl WrittenRule {
    pub(super) fn new(pattern: Expr, rule: &Rule) -> Self {
        let token = match &rule.yields {
            Yield::Token(name) => Some(name.clone()),
            Yield::Skip => None,
            Yield::More => Some(format!("Untranslated{}", rule.name)),
        };
        let (is_hidden, switches) = (rule.is_hidden, rule.switches.clone());
        Self {
            pattern,
            is_nullable: false,
            token,
            is_hidden,
            is_error: false,
            forbidden: Forbidden::new(),
            closer: None,
            switches,
            is_urgent: false,
        }
    }
}

/// What has become of a rule that is no fragment.
#[derive(Default)]
pub(super) struct Translation {
    pub(super) lines: Vec<WrittenRule>,
    pub(super) otherwise: Option<Switch>,
    pub(super) inner_modes: Vec<InnerMode>,
    /// Why the lines do not look like the rule.
    pub(super) notes: Vec<String>,
    pub(super) problems: Vec<Problem>,
}

pub(super) struct Translator<'a> {
    pub(super) rules: &'a Rules<'a>,
    pub(super) modes: Modes<'a>,
    expansions: &'a [Expansion],
}

/// By the name of the rule.
pub(super) fn translate<'a>(grammar: &'a Grammar, rules: &Rules) -> Fallible<BTreeMap<&'a str, Translation>> {
    let tokens: Vec<&Rule> = grammar.rules.iter().filter(|rule| !rule.is_fragment).collect();
    let expand = |rule: &&Rule| rules.expand(&Expr::Rule(rule.name.clone()), rule.span);
    let expansions = tokens.iter().map(expand).collect::<Fallible<Vec<Expansion>>>()?;
    let modes = Modes::new(&tokens, expansions.iter().map(|expansion| &expansion.expr));
    let translator = Translator { rules, modes, expansions: &expansions };

    // A mode that only `more` rules enter is a part of their tokens, unless one of those stays in it.
    let entered_by = |is_more: bool| -> BTreeSet<&str> {
        let entering = tokens.iter().filter(|rule| (rule.yields == Yield::More) == is_more);
        entering.flat_map(|rule| &rule.switches).filter_map(Switch::target).collect()
    };
    let inner: BTreeSet<&str> = &entered_by(true) - &entered_by(false);
    let mut pending: BTreeSet<String> = tokens.iter().map(|rule| rule.mode.clone()).collect();
    pending.retain(|mode| mode == DEFAULT_MODE || !inner.contains(mode.as_str()));
    let mut done: Vec<Option<Translation>> = tokens.iter().map(|_| None).collect();
    while let Some(mode) = pending.pop_first() {
        for index in translator.modes.rules_in(&mode) {
            if done[index].is_none() {
                let translation = done[index].insert(translator.rule(index)?);
                let switches = translation.lines.iter().flat_map(|line| &line.switches).chain(&translation.otherwise);
                pending.extend(switches.filter_map(Switch::target).map(str::to_owned));
            }
        }
    }
    let mut all: Vec<Translation> =
        done.into_iter().enumerate().map(|(index, done)| done.unwrap_or_else(|| translator.piece(index))).collect();
    check_channels(&tokens, &mut all);
    check_otherwise(&tokens, &mut all);
    Ok(tokens.iter().map(|rule| rule.name.as_str()).zip(all).collect())
}

impl Translator<'_> {
    /// What is known of a rule before it has any line.
    fn start(&self, index: usize) -> Translation {
        let problems = [&self.expansions[index].doubts[..], &self.modes.rules[index].problems].concat();
        Translation { problems, ..Translation::default() }
    }

    /// A rule that matches only pieces of tokens, which other rules start.
    fn piece(&self, index: usize) -> Translation {
        let (rule, mut out) = (self.modes.rules[index], self.start(index));
        out.notes.push(format!("{} is a part of the tokens that enter {} with `more`.", rule.name, rule.mode));
        if self.expansions[index].is_cut {
            out.problems.push(too_deep(rule));
        }
        if rule.yields == Yield::More && rule.is_hidden {
            out.problems.push(rule.problem("the channel of a `more` rule is not passed on to its token"));
        }
        out
    }

    fn rule(&self, index: usize) -> Fallible<Translation> {
        let (rule, expansion) = (self.modes.rules[index], &self.expansions[index]);
        let mut out = self.start(index);
        if rule.yields == Yield::More {
            out.problems = self.piece(index).problems;
        }
        if let Some(cases) = &rule.cases {
            for (forbidden, case) in cases {
                out.lines.push(WrittenRule { forbidden: forbidden.clone(), ..WrittenRule::new(case.clone(), rule) });
            }
        } else if expansion.is_cut {
            self.recursive(index, &mut out)?;
        } else {
            self.regular(rule, &rule.body, &expansion.expr, &mut out)?;
        }
        if expansion.expr.has(&|part| *part == Expr::Eof) {
            self.end_of_input(index, &mut out);
        }
        if rule.yields == Yield::More {
            self.chains(index, &mut out);
        }
        let takes_no_text =
            expansion.expr.is_nullable() && self.modes.nfa.winner(&self.modes.start(&rule.mode)) == Some(index);
        // Without a change of mode, ANTLR would find the empty match again and again.
        if takes_no_text && !rule.switches.is_empty() {
            empty_match(rule, &mut out);
        }
        Ok(out)
    }

    /// `expanded` is `body` without names.
    pub(super) fn regular(&self, rule: &Rule, body: &Expr, expanded: &Expr, out: &mut Translation) -> Fallible<()> {
        let parts = self.rules.resolve(body).alternatives();
        let expand = |part: &Expr| self.rules.expand(part, rule.span).map(|expansion| expansion.expr);
        let alternatives = parts.iter().filter(|_| expanded.has_lazy()).map(expand).collect::<Fallible<Vec<Expr>>>()?;
        let mut add = |pattern: &Expr, expanded: &Expr| {
            if expanded.has(&|part| matches!(part, Expr::Text { .. } | Expr::Class(_))) {
                out.lines.push(WrittenRule {
                    is_nullable: expanded.matches_no_text(true),
                    ..WrittenRule::new(pattern.clone(), rule)
                });
            }
        };
        match lazy::spelling(expanded, &alternatives) {
            Spelling::Same => add(body, expanded),
            Spelling::Apart => parts.iter().zip(&alternatives).for_each(|(part, expanded)| add(part, expanded)),
            Spelling::Other(pattern) => {
                add(&pattern, &pattern);
                out.notes.push(format!("A lazy pattern would not match what this does in ANTLR:\n{}", rule.source));
            }
            Spelling::Unknown => {
                add(body, expanded);
                out.problems.push(rule.problem("the non-greedy loops of this rule may end elsewhere than in ANTLR"));
            }
        }
        if out.lines.is_empty() {
            out.notes.push(format!("{} matches no character.", rule.name));
        }
        Ok(())
    }

    /// `out` has the lines for the match of a `more` rule by itself. They win only if its token is never finished.
    fn chains(&self, index: usize, out: &mut Translation) {
        let rule = self.modes.rules[index];
        let chains = match more::chains(&self.modes, index) {
            Ok(chains) => chains,
            Err(reason) => {
                return out.problems.push(rule.problem(&format!("{reason}, so this piece is one by itself")));
            }
        };
        if chains.iter().any(|chain| self.expansions[chain.last].is_cut) {
            out.problems.push(rule.problem("a recursive rule ends this token, and only its first levels are matched"));
        }
        for line in &mut out.lines {
            (line.token, line.is_error, line.is_hidden) = (Some(format!("Unfinished{}", rule.name)), true, false);
            line.switches.clear();
        }
        out.notes.push(format!("The tokens that {} starts with `more`.", rule.name));
        let whole = chains.into_iter().map(|chain| {
            let is_urgent = chain.pattern.sequence().last() == Some(&Expr::Eof);
            WrittenRule {
                switches: chain.switches,
                is_urgent,
                ..WrittenRule::new(chain.pattern, self.modes.rules[chain.last])
            }
        });
        out.lines.splice(0..0, whole);
    }

    fn end_of_input(&self, index: usize, out: &mut Translation) {
        let rule = self.modes.rules[index];
        match self.modes.won_by_eof(index) {
            Some(texts) if texts == Expr::NOTHING => {}
            Some(texts) => {
                out.notes
                    .push("With `EOF`, this rule is longer than an earlier one that takes the same text.".to_owned());
                let is_nullable = texts.is_nullable();
                out.lines.push(WrittenRule {
                    is_urgent: true,
                    is_nullable,
                    ..WrittenRule::new(Expr::seq([texts, Expr::Eof]), rule)
                });
            }
            None => out.problems.push(rule.problem("at the end of the input, an earlier rule may win over this one")),
        }
    }
}

/// A rule that changes the mode where no other rule matches.
fn empty_match(rule: &Rule, out: &mut Translation) {
    match &rule.switches[..] {
        [switch @ (Switch::Pop | Switch::Goto(_))] => {
            out.otherwise = Some(switch.clone());
            if rule.yields != Yield::Skip {
                out.problems.push(rule.problem("the empty match of this rule changes the mode, but gives no token"));
            }
        }
        _ => out.problems.push(rule.problem("the empty match of this rule is left out")),
    }
}

/// Takes out an `otherwise` that is on a cycle of them, which a spec refuses.
fn check_otherwise(tokens: &[&Rule], all: &mut [Translation]) {
    let mut targets: BTreeMap<&str, String> = BTreeMap::new();
    for (rule, translation) in tokens.iter().zip(all) {
        let Some(Switch::Goto(target)) = &translation.otherwise else { continue };
        if std::iter::successors(Some(target), |mode| targets.get(mode.as_str())).any(|mode| *mode == rule.mode) {
            translation.otherwise = None;
            translation.problems.push(rule.problem("the empty match of this rule is left out, as it can go round"));
        } else {
            targets.insert(&rule.mode, target.clone());
        }
    }
}

/// `trivia` names variants, so it cannot hide the tokens of one rule and show those of another.
fn check_channels(tokens: &[&Rule], all: &mut [Translation]) {
    let lines = all.iter().flat_map(|translation| &translation.lines);
    let shown: BTreeSet<String> = lines.filter(|line| !line.is_hidden).filter_map(|line| line.token.clone()).collect();
    for (rule, translation) in tokens.iter().zip(all) {
        let inner = translation.inner_modes.iter_mut().flat_map(|mode| &mut mode.lines);
        for line in translation.lines.iter_mut().chain(inner) {
            if line.is_hidden && line.token.as_ref().is_some_and(|token| shown.contains(token)) {
                line.token = line.token.take().map(|token| format!("Hidden{token}"));
                let message = "this hidden token has a variant of its own, since another rule does not hide its type";
                translation.problems.push(rule.problem(message));
            }
        }
        translation.problems.dedup();
    }
}
