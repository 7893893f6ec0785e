//! The traits through which the runtime makes the user's tokens and reaches the user's side of a lexer.

use super::errors::kind_index;
use super::generics::{UserType, api_name};
use super::{Emitter, when};
use crate::ids::ActionId;
use crate::machine::Urgency;

/// No instruction, but it keeps the arms of `plain` from being merged into the caller's code before they have become a table.
/// Small targets have no atomics, and LLVM crashes on a fence for some of them.
const FENCE: &str = r#"#[cfg(target_has_atomic = "32")]
::core::sync::atomic::compiler_fence(::core::sync::atomic::Ordering::Release);
"#;

impl Emitter<'_> {
    pub(super) fn host_traits(&self) -> String {
        let (declared, lexer, item, s) = (self.declared(), self.lexer_type(), self.item(), &self.lifetime);
        let next_item = format!(
            "
            #[inline(always)]
            fn next_item<const COPY: u8>(&mut self) -> Option<{item}> {{
                peek::next::<Self, COPY>(self)
            }}\n"
        );
        let peeking = format!(
            "
            impl<{declared}> Peeking<{s}> for {lexer} {{
                #[inline(always)]
                fn peeked(&mut self) -> &mut Option<{item}> {{
                    &mut self.__peeked
                }}
            }}\n"
        );
        let holding = format!(
            "
            impl<{declared}> Holding<{s}> for {lexer} {{
                fn held(&mut self) -> &mut Option<Held<{item}, Context>> {{
                    &mut self.__held
                }}
            }}\n"
        );
        format!(
            "
            impl<{declared}> Host<{s}> for {lexer} {{
                type Grammar = Automaton;
                type Token = {token};
                type Error = {error};

                #[inline(always)]
                fn lexer(&self) -> &Lexer<{s}, Automaton> {{
                    &self.__lexer
                }}

                #[inline(always)]
                fn lexer_mut(&mut self) -> &mut Lexer<{s}, Automaton> {{
                    &mut self.__lexer
                }}

                #[inline(always)]
                fn plain(action: u32, text: &{s} Source) -> {token} {{
                {plain}}}

                #[inline]
                fn error(&mut self, fault: Fault) -> {error} {{
                {failure}}}
            {dispatch}{variant}{next_item}}}
            {peeking}{holding}{parked}{buffered}",
            token = self.in_api(UserType::Token),
            error = self.in_api(UserType::Error),
            plain = self.plain_body(api_name(UserType::Token), "action", "text"),
            failure = self.error_body(),
            dispatch = when(self.has.actions, self.dispatch()),
            variant = self.variant_method(),
            next_item = when(self.options.peek, next_item),
            peeking = when(self.options.peek, peeking),
            holding = when(self.has.holds, holding),
            buffered = when(self.options.buffer, self.buffered()),
            parked = when(self.options.stream, self.parked()),
        )
    }

    /// The body of a function that makes a variant from the number `action` and the slice `text`, in a shape that compiles to
    /// no jump.
    ///
    /// With payloads, each arm overwrites a token that already holds the text, so that the arms differ only in the tag. The text
    /// has to be an argument: only then does the optimizer know that it may leave it in a variant that has no payload.
    pub(super) fn plain_body(&self, path: &str, action: &str, text: &str) -> String {
        let (mut arms, mut with_text): (Vec<(String, String)>, Option<String>) = (Vec::new(), None);
        for (index, variant) in self.grammar.variants.iter().enumerate() {
            let number = if self.casts { index.to_string() } else { self.action(ActionId::new(index)) };
            if variant.payload.as_ref().is_some_and(|payload| self.grammar.is_slice(payload)) {
                let made = format!("{path}::{}({text})", variant.name);
                with_text.get_or_insert(made.clone());
                arms.push((number, made));
            } else if !variant.has_data() {
                arms.push((number, format!("{path}::{}", variant.name)));
            }
        }
        let (constants, constant_arms) = self.constants_by_action(path, action);
        arms.extend(constant_arms);
        if let Some(first) = with_text {
            let arm = |(number, made): &(String, String)| format!("{number} => __token = Undropped::new({made}),\n");
            return format!(
                "use ::core::mem::ManuallyDrop as Undropped;\n{constants}let mut __token = Undropped::new({first});\n\
                 match {action} {{\n{}_ => {{}}\n}}\n{FENCE}Undropped::into_inner(__token)\n",
                arms.iter().map(arm).collect::<String>()
            );
        }
        let arms: String = arms.iter().map(|(number, made)| format!("{number} => {made},\n")).collect();
        let choice = format!("match {action} {{\n{arms}_ => ::core::unreachable!(),\n}}");
        if self.has.window && !arms.is_empty() {
            format!("{constants}let __token = {choice};\n{FENCE}__token\n")
        } else {
            constants + &choice + "\n"
        }
    }

    fn error_body(&self) -> String {
        if self.options.error.is_some() {
            return "self.failure()\n".to_owned();
        }
        "error_of(fault)\n".to_owned()
    }

    /// The `match` on the actions that do more than name a variant.
    fn dispatch(&self) -> String {
        let actions = &self.machine.actions;
        let within_layout = |action: ActionId, call: &dyn Fn(&str) -> String| {
            if !self.is_deferred(action) {
                return call("self");
            }
            let is_chosen = actions.get(action).rule.is_some_and(|rule| self.grammar.rule(rule).chooses);
            let role = self.plan.context.roles[action.index()];
            format!(
                "held::dispatch(self, &RULES, action, Expected {{ role: Role::{role:?}, is_chosen: {is_chosen} }}, #[inline(always)] |host| {{\n{}\n}})",
                call("host")
            )
        };
        let mut arms = String::new();
        for (index, active) in actions.active.iter().enumerate().skip(actions.count_up_to(Urgency::Constant)) {
            let effect = if self.has.context && active.urgency == Urgency::AtOnce {
                format!("EFFECT_{index}")
            } else {
                "()".to_owned()
            };
            let (action, kind) = (actions.nth_active(index), kind_index(active.certain_kind(self.grammar)));
            let call = |host: &str| match active.error(self.grammar) {
                Some((error, _)) => format!("callbacks::refuse({host}, {effect}, {kind}, {error})"),
                None if self.value_of(active).is_some() => {
                    format!("make::act::<_, Room>({host}, {effect}, {kind}, PART_{index}, Self::action_{index})")
                }
                None => format!("callbacks::act({host}, {effect}, {kind}, Self::action_{index})"),
            };
            arms += &format!("{} => {},\n", self.action(action), within_layout(action, &call));
        }
        let recovers = self.options.recover;
        if self.has.reports_openers {
            arms += "EMPTY_ERROR => unclosed::empty_error(self, &RULES, <Automaton as Tabled>::TABLE),\n";
        } else if self.has.dedents {
            arms += "EMPTY_ERROR => bad_level(self),\n";
        }
        arms += &when(self.has.ends || self.has.same_as || self.has.flags, "SKIP => None,\n");
        let no_match = within_layout(actions.error(), &|host| {
            if recovers {
                format!("recover::no_match({host})")
            } else {
                format!("callbacks::fail({host}, Fault::NoMatch)")
            }
        });
        format!(
            "
            #[inline(always)]
            fn dispatch(&mut self, action: u32) -> Option<{}> {{
                match action {{
                    {arms}_ => {no_match},
                }}
            }}\n",
            self.item()
        )
    }

    /// The method that tells which variant a callback has chosen, if any context rule asks.
    fn variant_method(&self) -> String {
        if !(self.has.after || self.has.layout) || !self.grammar.rules.iter().any(|rule| rule.chooses) {
            return String::new();
        }
        let (path, variants) = (api_name(UserType::Token), self.grammar.variants.iter().enumerate());
        let arms: String =
            variants.map(|(index, variant)| format!("{path}::{} {{ .. }} => {index},\n", variant.name)).collect();
        format!(
            "\n#[inline(always)]\nfn variant(item: &{}) -> usize {{\nmatch item {{\n{arms}}}\n}}\n",
            self.in_api(UserType::Token)
        )
    }

    fn parked(&self) -> String {
        let (name, keeps_items) = (&self.name, self.has_reader());
        let trades = when(keeps_items && self.options.peek, "mem::swap(&mut self.__peeked, &mut lent.__peeked);\n")
            + &when(keeps_items && self.has.holds, "mem::swap(&mut self.__held, &mut lent.__held);\n");
        let owning = format!(
            "
            impl Owning for {name}Lexer<'static> {{
                #[inline(always)]
                fn next_owned(lent: &mut {name}Lexer<'_>) -> Option<host::Item<'static, Self>> {{
                    Host::next_item::<{{ host::copy::READER }}>(lent)
                }}
            }}\n"
        );
        format!(
            "
            impl Parked for {name}Lexer<'static> {{
                type Lent<'s> = {name}Lexer<'s>;
                const KEEPS_ITEMS: bool = {keeps_items};

                fn new_parked() -> Self {{
                    Self::start(Default::default(), Default::default())
                }}

                fn new_lent(source: &Source) -> {name}Lexer<'_> {{
                    {name}Lexer::start(source, Default::default())
                }}

                fn trade(&mut self, lent: &mut {name}Lexer<'_>) {{
                    mem::swap(&mut self.extras, &mut lent.extras);
                {trades}}}
            }}
            {}",
            when(keeps_items, owning)
        )
    }
}
