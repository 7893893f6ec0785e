//! The public side of a scanner: the lexer, its error, modes, positions and streams.

use super::template::Template;
use crate::ids::{Map, VariantId};
use crate::machine::{Action, Actions};
use crate::spec::{Grammar, Switch};

pub(super) fn api(template: &mut Template, grammar: &Grammar, actions: &Actions) -> String {
    let token = grammar.header.name.to_string();
    let path = |variant: VariantId| format!("{token}::{}", grammar.variants[variant.index()].name);

    let mut numbers: Map<u32, VariantId> = Map::default();
    for (rule, action) in grammar.rules.iter().zip(&actions.of_rule).filter(|(_, action)| **action < actions.error()) {
        numbers.extend(rule.variant.map(|variant| (action.0, variant)));
    }
    let plain =
        (0..actions.error().0).filter_map(|number| Some(format!("{number} => {},\n", path(*numbers.get(&number)?))));
    template.set("plain_arms", plain.collect::<String>());
    template.flag("plain_tokens", !numbers.is_empty());
    let active = actions.active.iter().enumerate().map(|(index, action)| {
        template.set("NUMBER", actions.nth_active(index).0.to_string());
        active_arm(template, grammar, action)
    });
    let active: String = active.collect();
    template.set("active_arms", active);
    template.set("Eof", grammar.eof.map(path).unwrap_or_default());
    let modes = grammar.modes.iter().map(|mode| format!("/// The mode `{0}`.\n{0},\n", mode.name));
    // Each call of `next` gets a copy of the common path, unless that has grown large.
    template.set(
        "inline",
        if grammar.modes.len() <= 2 && actions.active.len() <= 16 { "inline(always)" } else { "inline" },
    );
    template.set("mode_names", modes.collect::<String>());
    template.set("mode", if template.is("modes") { "self.modes.top.mode as usize" } else { "0" });

    let mut code = template.fill(include_str!("templates/lexer.rs.in"));
    code += &template.fill(include_str!("templates/types.rs.in"));
    code += &template.fill(include_str!("templates/bulk.rs.in"));
    if template.is("modes") {
        code += &template.fill(include_str!("templates/modes.rs.in"));
    }
    if template.is("stream") {
        template.set(
            "Store",
            format!("{}::{}", template.get("engine"), if grammar.options.text { "String" } else { "Vec<u8>" }),
        );
        code += &template.fill(include_str!("templates/stream.rs.in"));
    }
    code
}

fn active_arm(template: &mut Template, grammar: &Grammar, action: &Action) -> String {
    template.flag("token", action.variant.is_some());
    template.flag("callback", action.callback.is_some());
    template.flag("push", matches!(action.switch, Some(Switch::Push(_))));
    template.flag("goto", matches!(action.switch, Some(Switch::Goto(_))));
    template.flag("pop", action.switch == Some(Switch::Pop));
    template.set(
        "Target",
        action
            .switch
            .and_then(Switch::target)
            .map(|mode| grammar.modes[mode.index()].name.to_string())
            .unwrap_or_default(),
    );
    template.fill(include_str!("templates/action.rs.in"))
}
