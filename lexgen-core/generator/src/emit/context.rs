//! The rules that are not in the automaton, as constants for `lexgen_runtime::context`.

use super::text::{array, byte_string, lines};
use super::{Emitter, when};
use crate::ids::ActionId;
use crate::machine::groups::Groups;
use crate::plan::context::{Closer, Comparison, Effect, Piece};
use lexgen_runtime::context::rules::{BlockRules, LayoutRules, ModeRules, Role, Switch};

fn switch(switch: Switch) -> String {
    format!("Switch::{switch:?}")
}

fn option(value: Option<String>) -> String {
    value.map_or_else(|| "None".to_owned(), |value| format!("Some({value})"))
}

fn debugged<T: std::fmt::Debug>(items: &[T]) -> String {
    array(items.iter().map(|item| format!("{item:?}")))
}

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
        let may_fail = action == actions.error() || action >= actions.nth_active(0);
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
        let kept = if has.same_as { "Tag" } else { "()" };
        let modes = match (has.modes, self.grammar.has_queue()) {
            (false, _) => "()".to_owned(),
            (true, false) => format!("ModeStack<{kept}>"),
            (true, true) => format!("ModeStack<{kept}, Queue<{kept}>>"),
        };
        let layout = if has.layout { "Indentation" } else { "()" };
        let registers = self.groups.iter().flatten().map(|groups| groups.registers.max(2 * groups.names.len())).max();
        let mode =
            |&ModeRules { eof, otherwise, ends_otherwise, must_be_left, has_same_as, compares_groups }: &ModeRules| {
                let (eof, otherwise) = (self.action(ActionId(eof)), option(otherwise.map(switch)));
                format!(
                    "ModeRules {{\neof: {eof},\notherwise: {otherwise},\nends_otherwise: {ends_otherwise},\nmust_be_left: {must_be_left},\nhas_same_as: {has_same_as},\ncompares_groups: {compares_groups},\n}}"
                )
            };
        let mut out = format!(
            "
            impl Contextual for Automaton {{
                type Modes = {modes};
                type Layout = {layout};
                type Vector = Lanes;
                type Registers = [usize; {}];
                const HAS_AFTER: bool = {};
                const HAS_ENDS: bool = {};
            }}

            pub const RULES: Rules<'static> = Rules {{
                error: ERROR,
                modes: &{},
                entries: {},
                classes: Automaton::CLASSES,
                layout: {},
            }};\n",
            registers.unwrap_or(0),
            has.after,
            has.ends,
            lines(context.modes.iter().map(mode)),
            self.machine.situations.entries(),
            option(self.layout_rules()),
        );
        out += &self.comparisons();
        out.extend(context.effects.iter().enumerate().map(|(index, effect)| self.effect(index, effect)));
        for (rule, groups) in self.groups.iter().enumerate() {
            out.extend(groups.as_ref().map(|groups| self.groups(rule, groups)));
        }
        out
    }

    fn layout_rules(&self) -> Option<String> {
        let LayoutRules { roles, newline, indent, dedent, tab, blocks } = self.plan.context.layout(self.grammar)?;
        let role = |(action, &role): (usize, &Role)| {
            format!("Role::{:?}", if self.is_deferred(ActionId::new(action)) { Role::Deferred } else { role })
        };
        let action = |action: u32| self.action(ActionId(action));
        let blocks = blocks.map(|BlockRules { next, after, is_at_start, end_before }| {
            let [after, end_before] = [after, end_before].map(|actions| array(actions.iter().copied().map(action)));
            format!("BlockRules {{\nnext: {},\nafter: &{after},\nis_at_start: {is_at_start},\nend_before: &{end_before},\n}}", action(next))
        });
        Some(format!(
            "LayoutRules {{\nroles: &{},\nnewline: {},\nindent: {},\ndedent: {},\ntab: {tab},\nblocks: {},\n}}",
            array(roles.iter().enumerate().map(role)),
            option(newline.map(action)),
            action(indent),
            action(dedent),
            option(blocks),
        ))
    }

    fn comparisons(&self) -> String {
        let comparison = |&Comparison { rule, action, group, is_by_length }: &Comparison| {
            let (action, rule) = (self.action(ActionId(action)), rule.0);
            format!(
                "Comparison {{ action: {action}, groups: &GROUPS_{rule}, group: {group}, is_by_length: {is_by_length} }}"
            )
        };
        let all = lines(self.plan.context.comparisons.iter().map(comparison));
        when(self.has.same_as, format!("\nconst COMPARISONS: &[Comparison<'static>] = &{all};\n"))
    }

    fn effect(&self, index: usize, effect: &Effect) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => format!("Piece::Text({})", byte_string(text)),
            Piece::Group(group) => format!("Piece::Group({group})"),
            Piece::Closing(group) => format!("Piece::Closing({group})"),
        };
        let closer = |Closer { delimiters, stops_before }: &Closer| {
            let delimiters = array(delimiters.iter().map(|pieces| format!("&{}", array(pieces.iter().map(piece)))));
            format!("Closer {{ delimiters: &{delimiters}, stops_before: {stops_before} }}")
        };
        format!(
            "
            pub const EFFECT_{index}: &Effect<'static> = &Effect {{
                class: {:?},
                switches: &{},
                kept: &{},
                line_break: LineBreak::{:?},
                line_rule: LineRule::{:?},
                most_depth: {},
                closer: {},
                groups: {},
            }};\n",
            effect.class,
            array(effect.switches.iter().copied().map(switch)),
            array(effect.kept.iter().map(|keep| format!("Keep::{keep:?}"))),
            effect.line_break,
            effect.line_rule,
            self.options.limits.mode_depth,
            option(effect.closer.as_ref().map(closer)),
            option(effect.groups.map(|rule| format!("&GROUPS_{}", rule.0))),
        )
    }

    fn groups(&self, rule: usize, Groups { names, intervals, width, moves, steps, winners, .. }: &Groups) -> String {
        format!(
            "
            const GROUPS_{rule}: Groups<'static> = Groups {{
                names: &{},
                is_text: {},
                intervals: &{},
                width: {width},
                moves: &{},
                steps: &{},
                winners: &{},
            }};\n",
            debugged(names),
            self.options.text,
            debugged(intervals),
            debugged(moves),
            debugged(steps),
            array(winners),
        )
    }
}
