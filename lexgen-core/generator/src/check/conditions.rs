//! Conditions on what stands before a token that can never hold.

use super::Checker;
use crate::diagnostic::quoted;
use crate::ids::{Interner, ModeId, RuleId};
use crate::machine::situations::TRIVIA;
use crate::spec::{Layout, MAIN, Rule, Switch};
use lexgen_automata::pattern::Pattern;

impl Checker<'_> {
    /// The categories of last token with which each mode can be scanned in. Code of the user's may set any mode.
    fn lasts(&self) -> Interner<(ModeId, u8)> {
        let (grammar, situations) = (self.grammar, &self.machine.situations);
        let all: Vec<ModeId> = (0..grammar.modes.len()).map(ModeId::new).collect();
        let has_queue = grammar.has_queue();
        let targets = |rule: &Rule, mode: ModeId| match rule.switches.last().map(|switch| switch.target()) {
            _ if has_queue => all.clone(),
            Some(Some(target)) if rule.callback.is_none() => vec![target],
            None if rule.callback.is_none() => vec![mode],
            _ => all.clone(),
        };
        let is_entered = |mode: &ModeId| {
            let otherwise = grammar.modes.iter().filter_map(|mode| Some(mode.otherwise?.0));
            *mode == MAIN
                || grammar
                    .rules
                    .iter()
                    .flat_map(|rule| rule.switches.iter().copied())
                    .chain(otherwise)
                    .any(|switch| switch.target() == Some(*mode))
        };
        let is_open = !all.iter().all(is_entered) || grammar.rules.iter().any(|rule| rule.chooses);
        let mut found: Interner<(ModeId, u8)> = Interner::default();
        for &mode in &all {
            let made = grammar.options.layout.iter().flat_map(Layout::tokens);
            let anywhere = made
                .map(|variant| situations.categories[variant.index()])
                .chain((mode == MAIN).then_some(situations.first_category))
                .chain(0..if is_open { situations.examples.len() as u8 } else { 1 });
            anywhere.for_each(|category| _ = found.intern(&(mode, category)));
        }
        let mut done: usize = 0;
        while let Some(&(mode, last)) = found.items.get(done) {
            done += 1;
            for rule in grammar.rules_in(mode).filter(|rule| situations.fits(&rule.after, last)) {
                let category = rule
                    .variant
                    .map(|variant| situations.categories[variant.index()])
                    .filter(|&category| category != TRIVIA);
                // A callback may discard its token.
                for category in
                    category.into_iter().chain((category.is_none() || rule.callback.is_some()).then_some(last))
                {
                    targets(rule, mode).into_iter().for_each(|target| _ = found.intern(&(target, category)));
                }
            }
            match grammar.modes[mode.index()].otherwise {
                Some((Switch::Goto(target), _)) => _ = found.intern(&(target, last)),
                Some(_) => all.iter().for_each(|&target| _ = found.intern(&(target, last))),
                None => {}
            }
        }
        found
    }

    /// If no text of a `same_as` rule can be that of its group: a shortest text of each.
    fn unlike_its_group(&mut self, rule: RuleId, name: &str) -> Option<[Vec<u8>; 2]> {
        let openers = self.grammar.rules.iter().zip(self.captures).filter(|(rule, _)| !rule.switches.is_empty());
        let groups: Vec<Pattern> = openers.flat_map(|(_, captures)| captures.patterns_of(name)).collect();
        let arms = self.machine.arms.iter().filter(|arm| arm.rule == rule);
        let own = match &self.grammar.rule(rule).comparison {
            Some(comparison) if comparison.is_by_length => return None,
            Some(comparison) => self.captures[rule.index()].patterns_of(&comparison.group),
            None => arms.map(|arm| arm.body.greedy()).collect(),
        };
        let (own, group) = (Pattern::alt(own), Pattern::alt(groups));
        if self.shortest(&own.clone().and(group.clone())) != Ok(None) {
            return None;
        }
        Some([self.shortest(&own).ok()??, self.shortest(&group).ok()??])
    }

    /// Gives, for each rule, whether it has such a condition.
    pub(super) fn impossible_conditions(&mut self) -> Vec<bool> {
        let (grammar, machine, situations) = (self.grammar, self.machine, &self.machine.situations);
        let lasts = grammar.rules.iter().any(|rule| !rule.after.is_empty()).then(|| self.lasts());
        let mut impossible: Vec<bool> = vec![false; grammar.rules.len()];
        for (index, rule) in grammar.rules.iter().enumerate() {
            if rule.after.is_empty() && rule.lookbehind.is_empty() && rule.same_as.is_none() {
                continue;
            }
            let (id, mut modes) = (RuleId::new(index), Vec::<ModeId>::new());
            let (mut is_admitted, mut is_reached) = (false, false);
            for arm in machine.arms.iter().filter(|arm| arm.rule == id) {
                modes.extend(&arm.modes);
                for situation in machine
                    .starts(MAIN)
                    .map(|start| situations.get(start))
                    .filter(|&it| situations.admits(grammar, arm, it))
                {
                    is_admitted = true;
                    is_reached |= lasts.as_ref().is_none_or(|lasts| {
                        arm.modes.iter().any(|&mode| lasts.find(&(mode, situation.category)).is_some())
                    });
                }
            }
            let trivia = rule
                .after
                .iter()
                .filter(|after| after.1)
                .flat_map(|after| &after.0)
                .find(|variant| grammar.variants.get(variant.index()).is_some_and(|variant| variant.is_trivia));
            let opens = |(opener, captures): (&Rule, &crate::lower::arms::Captures), name: &String| {
                captures.needed.contains(name)
                    && opener.switches.iter().any(|switch| switch.target().is_some_and(|mode| modes.contains(&mode)))
            };
            let is_forwarded =
                grammar.modes.iter().filter_map(|mode| mode.otherwise?.0.target()).any(|mode| modes.contains(&mode))
                    || grammar.rules.iter().any(|other| {
                        let is_kept = |mode: &ModeId| *mode != MAIN && grammar.kept_from(*mode).is_some();
                        rule.same_as.is_some()
                            && modes.iter().any(|&mode| other.switches.contains(&Switch::Goto(mode)))
                            && other.modes.iter().any(is_kept)
                    });
            let mut witness: Option<Vec<u8>> = None;
            let reason = match (trivia, &rule.same_as) {
                _ if modes.is_empty() => continue,
                (Some(&variant), _) if !is_reached => {
                    format!("`{}` is trivia, which conditions look past", grammar.variant_name(Some(variant)))
                }
                _ if !is_admitted => "nothing that stands before a token meets them all".to_owned(),
                _ if !is_reached => "none of the tokens that it asks for can be the last one in its mode".to_owned(),
                (_, Some((name, _)))
                    if !is_forwarded && !grammar.rules.iter().zip(self.captures).any(|opener| opens(opener, name)) =>
                {
                    format!("no rule that opens its mode has a group `{name}`")
                }
                (_, Some((name, _))) => match self.unlike_its_group(id, name) {
                    Some([own, group]) => {
                        let reason = format!(
                            "it matches texts such as {}, and the group `{name}` only others, such as {}",
                            quoted(&own),
                            quoted(&group)
                        );
                        witness = Some(own);
                        reason
                    }
                    None => continue,
                },
                _ => continue,
            };
            impossible[index] = true;
            let message = format!("the conditions of {} can never hold: {reason}", grammar.describe(id));
            self.warn(id, "never_holds", message, |finding| {
                let finding = finding.label(rule.span, "");
                match witness {
                    Some(text) => finding.witness(&text).help(
                        "`same_as` compares all of the rule's text: ask for what stands around the tag with `^`, `$` or `followed_by`",
                    ),
                    None => finding.help("correct the conditions, or remove the rule"),
                }
            });
        }
        impossible
    }
}
