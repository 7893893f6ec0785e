//! Writes a grammar of the tests as a `.lex` file, or as an enum with the derive.

use crate::model::{
    BlockRules, CLASSES, Callback, Closer, Grammar, Layout, Mode, Payload, REPLACEMENT, Re, Rule, Switch, Tag,
};
use crate::values::{ESCAPES, Value};

fn spell_after(conditions: &[(Vec<String>, bool)]) -> impl Iterator<Item = String> {
    conditions.iter().map(|(names, wanted)| format!("{}after({})", if *wanted { "" } else { "not_" }, names.join(", ")))
}

impl Grammar {
    fn spell(&self, pattern: &Re) -> String {
        let list = |parts: &[Re], between: &str| {
            format!("({})", parts.iter().map(|part| self.spell(part)).collect::<Vec<_>>().join(between))
        };
        match pattern {
            Re::Text(text) if self.bytes => format!("b\"{}\"", self.encode(text).escape_ascii()),
            Re::Text(text) => format!("{text:?}"),
            Re::Class(index) => format!("{}r#\"{}\"#", if self.bytes { "b" } else { "" }, CLASSES[*index].0),
            Re::Any => "any".to_owned(),
            Re::Seq(parts) => list(parts, " "),
            Re::Alt(parts) => list(parts, " | "),
            Re::Repeat(body, min, max) => {
                format!("({}{{{min},{}}})", self.spell(body), max.map_or(String::new(), |max| max.to_string()))
            }
            Re::And(a, b) => match &**b {
                Re::Not(b) => format!("({} - {})", self.spell(a), self.spell(b)),
                _ => format!("({} & {})", self.spell(a), self.spell(b)),
            },
            Re::When(condition) => format!("when({})", condition.spell()),
            Re::Not(body) => format!("(!{})", self.spell(body)),
        }
    }

    fn spell_pattern(&self, rule: &Rule) -> String {
        let anchor = |anchor: Option<&str>| anchor.map_or(String::new(), |anchor| format!(" r\"{anchor}\""));
        let boundary = |side: usize| {
            anchor(rule.boundaries[side].map(|wanted| {
                [[r"\B", r"\b"], [r"(?-u:\B)", r"(?-u:\b)"]][usize::from(self.bytes)][usize::from(wanted)]
            }))
        };
        let body = match &rule.tag {
            Some(Tag { before, class, least, after, .. }) => {
                let [before, after] = [before, after].map(|text| self.spell(&Re::Text(text.clone())));
                format!("{before} r\"(?<tag>{class}{{{least},3}})\" {after}")
            }
            None => rule.value().and_then(Value::pattern).unwrap_or_else(|| self.spell(&rule.pattern)),
        };
        format!("{}{} {body}{}{}", anchor(rule.start), boundary(0), boundary(1), anchor(rule.end))
    }

    fn spell_options(&self, rule: &Rule) -> Vec<String> {
        let (not, text) =
            (|wanted: &bool| if *wanted { "" } else { "not_" }, |text: &String| self.spell(&Re::Text(text.clone())));
        let mut options = vec![format!("priority = {}", rule.priority), format!("mode({})", modes(&rule.modes))];
        options.extend(rule.when.iter().map(|when| format!("when = {}", when.spell())));
        options.extend(rule.fold.then(|| "ignore(case)".to_owned()));
        options.extend(
            rule.ahead.iter().map(|(ahead, wanted)| format!("{}followed_by({})", not(wanted), self.spell(ahead))),
        );
        options.extend(
            rule.behind.iter().map(|(behind, wanted)| format!("{}preceded_by({})", not(wanted), self.spell(behind))),
        );
        options.extend(spell_after(&rule.after));
        options.extend(rule.same_as.then(|| {
            let comparison = if rule.at_least { "at_least = " } else { "same_as" };
            format!("{comparison}({}tag)", if rule.tag.is_some() { "tag = " } else { "" })
        }));
        let tag = if rule.tag.is_some() { " tag" } else { "" };
        let escape = rule.escape.map_or(String::new(), |escape| format!(", escape = {}", text(&escape.to_owned())));
        options.extend(rule.closer.iter().map(|closer| match closer {
            Closer::Until(close) => format!("until({}{tag}{escape})", text(close)),
            Closer::Nested(open, close) => format!("nested({}{tag}, {}{escape})", text(open), text(close)),
            Closer::UpTo(ends) => format!("up_to = {}", ends.iter().map(text).collect::<Vec<_>>().join(" | ")),
        }));
        options.extend(rule.switches.iter().map(switch));
        options.extend(self.spell_callback(rule));
        options.extend(rule.value().into_iter().flat_map(Value::options));
        options
    }

    fn spell_callback(&self, rule: &Rule) -> Option<String> {
        let callback = rule.callback?;
        let body = match callback {
            Callback::Count if rule.payload.is_some() => "lex.slice().len()".to_owned(),
            Callback::Count => String::new(),
            Callback::Discard => "if lex.slice().len() % 2 == 1 { lex.discard() }".to_owned(),
            Callback::Reject => "lex.slice().len() % 3 != 0".to_owned(),
            Callback::Choose(other) => {
                format!("if lex.slice().len() % 2 == 1 {{ Token::T{other} }} else {{ Token::T{} }}", rule.kind?)
            }
            Callback::Bump => "lex.bump(lex.remainder().chars().next().map_or(0, char::len_utf8))".to_owned(),
            Callback::GiveBack => {
                "if let Some((at @ 1.., _)) = lex.slice().char_indices().last() { lex.give_back(lex.slice().len() - at) }".to_owned()
            }
            Callback::PushMode => "lex.push_mode(TokenMode::Main)".to_owned(),
            Callback::Toggle => {
"lex.set_flags(lex.flags().with(TokenFlags::F0, !lex.flags().contains(TokenFlags::F0)))".to_owned()
}
            Callback::Peek => "lex.peek();".to_owned(),
            Callback::Replace => format!("if lex.extras.may_replace {{ *lex = Token::lexer({REPLACEMENT:?}) }}"),
        };
        let waits = self.is_streamed && callback == Callback::Bump;
        Some(format!(
            "{}|lex| {{ {}lex.extras.calls.push([lex.span().start, lex.span().end]); {body} }}",
            if let Callback::Choose(_) = callback { "choose = " } else { "" },
            if waits { "if lex.remainder().is_empty() && lex.need_more() { return; } " } else { "" },
        ))
    }

    fn spell_rule(&self, rule: &Rule) -> String {
        format!("{}, {}", self.spell_pattern(rule), self.spell_options(rule).join(", "))
    }

    /// The lexer options that are the same in both front ends.
    fn spell_lexer_options(&self) -> Vec<String> {
        let mut options = Vec::from_iter(self.layout.iter().map(|layout| {
            let Layout { newline, open, close, tab, has_consistent_tabs, blocks } = layout;
            let tabs = if *has_consistent_tabs { ", tabs = consistent" } else { "" };
            let shared = format!("open({open}), close({close}), tab = {tab}{tabs}");
            let newline = newline.as_ref().map_or(String::new(), |name| format!("newline = {name}, "));
            match blocks {
                Some(BlockRules { after, end_before }) => format!(
                    "blocks(after({}), begin = Indent, next = Next, end = Dedent, end_before({end_before}), {shared})",
                    after.join(", ")
                ),
                None => format!("layout({newline}indent = Indent, dedent = Dedent, {shared})"),
            }
        }));
        let discard = r#"if lex.slice().len() % 2 == 0 || lex.slice() == "~" { lex.discard() }"#;
        let flags = self.flags.iter().enumerate().map(|(index, is_on)| format!("f{index} = {is_on}"));
        options.extend(flags.reduce(|all, next| format!("{all}, {next}")).map(|all| format!("flags({all})")));
        options.extend(self.recovers.then(|| "recover".to_owned()));
        options.extend(
            self.has_error_callback.then(|| format!("error(crate::Fault, |lex| {{ {discard} crate::Fault }})")),
        );
        options
    }

    fn escapes(&self) -> Option<&'static str> {
        self.rules.iter().filter_map(Rule::value).any(Value::decodes).then_some(ESCAPES)
    }

    /// As a `.lex` file, with one rule on each line from the first line on.
    pub fn spec(&self) -> String {
        let mut out = String::from(if self.bytes { "option utf8 = false; " } else { "" });
        for rule in &self.rules {
            out += &variant(rule).map_or(if rule.is_error { "error Bad =" } else { "skip" }.to_owned(), |variant| {
                format!("{variant} =")
            });
            out += &format!("{};\n", self.spell_rule(rule));
        }
        let after: String = spell_after(&self.eof_after).map(|condition| format!(", {condition}")).collect();
        for (index, Mode { parents, otherwise, eof }) in self.modes.iter().enumerate() {
            let otherwise = otherwise.map_or(String::new(), |it| format!("otherwise {};", switch(&it)));
            let eof = if *eof { format!("eof End{index}{after};") } else { String::new() };
            out += &format!("mode {} {{ {otherwise} {eof} }}\n", with_parents(index, parents));
        }
        out.extend(self.trivia.iter().map(|name| format!("trivia {name};\n")));
        out.extend(self.spell_lexer_options().iter().map(|option| format!("option {option};\n")));
        out.extend(self.escapes().map(|block| format!("{block}\n")));
        out.extend(self.eof.then(|| format!("eof End{after};\n")));
        out
    }

    /// As an enum with the derive, which also gets `options`. The rules are in the order that a derive has.
    pub fn derive(&self, options: &str) -> String {
        let (mut head, mut variants) = (self.spell_lexer_options(), String::new());
        head.push(options.to_owned());
        head.extend(self.escapes().map(str::to_owned));
        for (index, rule) in self.rules.iter().enumerate() {
            let written = format!("{}, allow(never_wins)", self.spell_rule(rule));
            if rule.is_error {
                head.push(format!("error(Bad = {written})"));
                continue;
            }
            let Some(variant) = variant(rule) else {
                // In brackets, a string on its own is literal text here too.
                head.push(format!(
                    "skip(({}){})",
                    self.spell_pattern(rule),
                    &written[self.spell_pattern(rule).len()..]
                ));
                continue;
            };
            variants += &format!("#[pattern({written})]\n");
            if self.rules.get(index + 1).is_none_or(|next| next.kind != rule.kind) {
                variants += &format!("{variant},\n");
            }
        }
        let after: Vec<String> = spell_after(&self.eof_after).collect();
        let after = after.join(", ");
        for (index, Mode { parents, otherwise, eof }) in self.modes.iter().enumerate() {
            let otherwise = otherwise.map_or(String::new(), |it| format!(", otherwise {}", switch(&it)));
            head.push(format!("mode({}{otherwise})", with_parents(index, parents)));
            variants.extend(eof.then(|| format!("#[eof(mode({}), {after})] End{index},\n", modes(&[index]))));
        }
        head.extend(self.trivia.iter().map(|name| format!("trivia({name})")));
        variants.extend(self.layout.as_ref().map(|_| "Indent, Dedent,\n"));
        variants.extend(self.blocks().map(|_| "Next,\n"));
        variants
            .extend(self.eof.then(|| {
                if after.is_empty() { "#[eof] End,\n".to_owned() } else { format!("#[eof({after})] End,\n") }
            }));
        let head: String = head.iter().map(|option| format!("#[lexer({option})]\n")).collect();
        let lifetime = if self.borrows() { "<'s>" } else { "" };
        format!("#[derive(lexgen_macro::Lexer, Clone, Debug)]\n{head}pub enum Token{lifetime} {{\n{variants}}}\n")
    }
}

/// The variant of a rule, with its payload or its field.
fn variant(rule: &Rule) -> Option<String> {
    let data = match rule.payload {
        _ if rule.tag.as_ref().is_some_and(|tag| tag.is_field) => " { tag: &'s str }",
        Some(Payload::Text) => "(&'s str)",
        Some(Payload::Length) => "(usize)",
        Some(Payload::Value(value)) => &format!("({})", value.payload()),
        None => "",
    };
    Some(format!("T{}{data}", rule.kind?))
}

fn with_parents(mode: usize, parents: &[usize]) -> String {
    if parents.is_empty() { modes(&[mode]) } else { format!("{}: {}", modes(&[mode]), modes(parents)) }
}

fn modes(modes: &[usize]) -> String {
    modes
        .iter()
        .map(|&mode| if mode == 0 { "Main".to_owned() } else { format!("M{mode}") })
        .collect::<Vec<_>>()
        .join(", ")
}

fn switch(switch: &Switch) -> String {
    match *switch {
        Switch::Push(target) => format!("push({})", modes(&[target])),
        Switch::Goto(target) => format!("goto({})", modes(&[target])),
        Switch::Queue(target) => format!("queue = {}", modes(&[target])),
        Switch::PopTo(target) => format!("pop_to = {}", modes(&[target])),
        Switch::Pop => "pop".to_owned(),
        Switch::PopOrStay => "pop(or_stay)".to_owned(),
    }
}
