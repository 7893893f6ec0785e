//! The rules that are not in the automaton, and the `match` on the actions that do more than name a variant.

use super::Emitter;
use super::text::{array, byte_string, lines};
use crate::ids::{ActionId, VariantId};
use crate::machine::groups::Groups;
use crate::plan::context::{Effect, ModeRules, Part};
use crate::spec::Switch;

fn switch(switch: Switch) -> String {
    match switch {
        Switch::Push(mode) => format!("Switch::Push({})", mode.0),
        Switch::Goto(mode) => format!("Switch::Goto({})", mode.0),
        Switch::Pop => "Switch::Pop".to_owned(),
    }
}

fn option(value: Option<String>) -> String {
    value.map_or_else(|| "None".to_owned(), |value| format!("Some({value})"))
}

fn debugged<T: std::fmt::Debug>(items: &[T]) -> String {
    array(items.iter().map(|item| format!("{item:?}")))
}

impl Emitter<'_> {
    pub(super) fn context_rules(&self) -> String {
        if !self.has("context") {
            return String::new();
        }
        let (context, options) = (&self.plan.context, &self.grammar.options);
        let mode = |rules: &ModeRules| {
            let otherwise = format!(
                ", otherwise: {}, ends_otherwise: {}",
                option(rules.otherwise.map(switch)),
                rules.ends_otherwise
            );
            let same_as = self.with("same_as", format!(", same_as: {}", rules.same_as));
            format!("ModeRules {{ eof: {}{}{same_as} }}", self.action(rules.eof), self.with("otherwise", otherwise))
        };
        let token = |variant: VariantId| self.action(ActionId(variant.0));
        let layout = options.layout.as_ref().map(|layout| {
            let roles = array(context.roles.iter().map(|role| format!("Role::{role:?}")));
            let [newline, indent, dedent] = [layout.newline, layout.indent, layout.dedent].map(token);
            format!("layout: Some(LayoutRules {{\nroles: &{roles},\nnewline: {newline},\nindent: {indent},\ndedent: {dedent},\ntab: {},\n}}),\n", layout.tab)
        });
        let fields = [
            format!("error: ERROR,\nmodes: &{},\n", lines(context.modes.iter().map(mode))),
            format!("entries: {},\n", self.machine.situations.entries()),
            self.with("same_as", "table: &TABLE,\n"),
            self.with("modes", format!("depth: {},\n", options.limits.mode_depth)),
            self.with("after", format!("classes: &{},\n", array(&context.classes))),
            layout.unwrap_or_default(),
        ];
        let mut out = format!("\npub(crate) const GRAMMAR: Grammar<'static> = Grammar {{\n{}}};\n", fields.concat());
        let all = || self.groups.iter().enumerate().filter_map(|(rule, groups)| Some((rule, groups.as_ref()?)));
        let most = |size: fn(&Groups) -> usize| all().map(|(_, groups)| size(groups)).fold(0, usize::max);
        let sizes = format!(
            "\nconst SLOTS: usize = {};\nconst REGISTERS: usize = {};\n",
            most(|groups| 2 * groups.names.len()),
            most(|groups| groups.registers)
        );
        out += &self.with("groups", sizes);
        for (rule, Groups { names, intervals, width, moves, steps, winners, .. }) in all() {
            out += &format!(
                "\npub(crate) const GROUPS_{rule}: Groups<'static> = Groups {{\nnames: &{},\ntext: TEXT,\nintervals: &{},\nwidth: {width},\n\
                 moves: &{},\nsteps: &{},\nwinners: &{},\n}};\n",
                debugged(names),
                debugged(intervals),
                debugged(moves),
                debugged(steps),
                array(winners),
            );
        }
        out
    }

    fn effect(&self, effect: &Effect) -> String {
        let piece = |part: &Part| match part {
            Ok(text) => format!("Piece::Text({})", byte_string(text)),
            Err(group) => format!("Piece::Group({group})"),
        };
        let until =
            (!effect.until.is_empty()).then(|| format!("Closer::Until(&{})", array(effect.until.iter().map(piece))));
        let nested = effect
            .nested
            .as_ref()
            .map(|(open, close)| format!("Closer::Nested({}, {})", byte_string(open), byte_string(close)));
        let fields = [
            format!("switches: &{},\n", array(effect.switches.iter().copied().map(switch))),
            self.with("after", format!("class: {:?},\n", effect.class)),
            self.with("delimiters", format!("closer: {},\n", option(until.or(nested)))),
            self.with(
                "groups",
                format!("groups: {},\n", option(effect.groups.map(|rule| format!("&GROUPS_{}", rule.0)))),
            ),
            self.with("same_as", format!("kept: &{},\n", debugged(&effect.kept))),
        ];
        format!("&Effect {{\n{}}}, ", fields.concat())
    }

    pub(super) fn dispatch(&self) -> String {
        if !self.has("dispatch") {
            return String::new();
        }
        let (actions, name) = (&self.machine.actions, &self.name);
        let mut arms = String::new();
        for (index, effect) in self.plan.context.effects.iter().enumerate() {
            let effect = self.with("context", self.effect(effect));
            arms += &format!(
                "{} => act(lex, {effect}{name}Lexer::action_{index}),\n",
                self.action(actions.nth_active(index))
            );
        }
        arms += &self.with("layout", format!("COLD => Some(Err(lex.failure({name}Error::BadDedent))),\n"));
        arms += &self.with("rewind", "SKIP => None,\n");
        let mut out = String::from("\n#[inline(always)]\n");
        self.instantiate(
            "fn dispatch<'s>(lex: &mut TokenLexer<'s>, action: u32) -> Option<Item<'s>> {\n",
            true,
            &mut out,
        );
        out + &format!("match action {{\n{arms}_ => Some(Err(lex.failure({name}Error::NoMatch))),\n}}\n}}\n")
    }
}
