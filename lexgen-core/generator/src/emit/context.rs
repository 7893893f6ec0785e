//! The rules that are not in the automaton, as constants for `lexgen_runtime::context`.

use super::{Emitter, when};
use crate::ids::ActionId;
use crate::machine::Urgency;
use crate::plan::terms::Described;
use lexgen_runtime::context::rules::Role;

impl Emitter<'_> {
    /// The method of `Grammar` that applies the context rules.
    pub(super) fn next_action(&self) -> String {
        let scan = if self.has.same_as {
            "if same_as::applies(lexer, &RULES) {
                same_as::scan(lexer, &RULES, &TABLE, COMPARISONS, entry)
            } else {
                lexer.scan::<COPY>(entry)
            }"
        } else {
            "lexer.scan::<COPY>(entry)"
        };
        let method = format!(
            "
            #[inline(always)]
            fn next_action<const COPY: u8>(lexer: &mut Lexer<'_, Self>) -> u32 {{
                state::next(lexer, &RULES, #[inline(always)] |lexer, entry| {{
                    {scan}
                }})
            }}\n"
        );
        when(self.has.context, method)
    }

    /// Whether the layout has to wait for what an action yields: it may be discarded, chosen, or put off in a stream.
    pub(super) fn is_deferred(&self, action: ActionId) -> bool {
        let actions = &self.machine.actions;
        let rule = actions.get(action).rule.map(|rule| self.grammar.rule(rule));
        let may_fail =
            action == actions.error() || (action >= actions.nth_active(0) && actions.settled_variant(action).is_none());
        let may_change = (may_fail && self.options.on_error.is_some())
            || (action == actions.error() && self.options.recover && self.options.stream)
            || rule.is_some_and(|rule| rule.callback.is_some() || (rule.closer.is_some() && self.options.stream));
        let is_seen = self.plan.context.roles[action.index()] != Role::Trivia || rule.is_some_and(|rule| rule.chooses);
        self.has.holds && may_change && is_seen
    }

    pub(super) fn context_rules(&self) -> String {
        if !self.has.context {
            return String::new();
        }
        let (has, context) = (&self.has, &self.plan.context);
        let tag = if has.same_as { "Tag" } else { "()" };
        let kept = if self.quotes_openers() { format!("Quoting<{tag}>") } else { tag.to_owned() };
        let modes = match (has.modes, self.grammar.has_queue()) {
            (false, _) => "()".to_owned(),
            (true, false) => format!("ModeStack<{kept}>"),
            (true, true) => format!("ModeStack<{kept}, Queue<{kept}>>"),
        };
        let layout = if has.layout { "Indentation" } else { "()" };
        let flags = self.flags_in_the_runtime();
        let registers = self.groups.iter().flatten().map(|groups| groups.registers).max();
        let role = |(action, &role): (usize, &Role)| {
            if self.is_deferred(ActionId::new(action)) { Role::Deferred } else { role }
        };
        let (roles, mut rules): (Vec<Role>, _) =
            (context.roles.iter().enumerate().map(role).collect(), context.rules());
        rules.layout.iter_mut().for_each(|layout| layout.roles = &roles);
        let mut out = format!(
            "
            impl Contextual for Automaton {{
                type Modes = {modes};
                type Layout = {layout};
                type Flags = {flags};
                type Vector = Packed;
                type Registers = [usize; {}];
                const HAS_AFTER: bool = {};
                const HAS_ENDS: bool = {};
            }}

            pub const RULES: Rules<'static> = {};\n",
            registers.unwrap_or(0),
            has.after,
            has.ends,
            self.printed(&rules.term()),
        );
        if has.same_as {
            out += &format!("\nconst COMPARISONS: &[Comparison] = &{};\n", self.printed(&context.comparisons.term()));
        }
        for (index, effect) in context.effects.iter().enumerate().skip(self.machine.actions.count_up_to(Urgency::Later))
        {
            out += &format!("\npub const EFFECT_{index}: &Effect = &{};\n", self.printed(&effect.term()));
        }
        for (rule, groups) in self.groups.iter().enumerate() {
            let printed = groups.as_ref().map(|groups| self.printed(&(*groups.automaton).term()));
            out.extend(printed.map(|printed| format!("\nconst GROUPS_{rule}: Groups = {printed};\n")));
        }
        out
    }
}
