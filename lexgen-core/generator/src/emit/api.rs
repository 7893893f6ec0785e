//! `TokenLexer` and the methods that users call. Each method only passes its call on to the runtime.
//!
//! The lexer is a struct of its own, and not an alias, so that programs can add methods and traits to it. A method exists only
//! with the feature that it serves, because a program may have taken its name.

use super::generics::UserType;
use super::{Emitter, when};
use crate::machine::Urgency;

/// The names of all variables in the API, which has to stand among the user's own names.
pub(super) const BINDINGS: [&str; 26] = [
    "action",
    "buffer",
    "count",
    "datum",
    "diagnostic",
    "extras",
    "f",
    "fault",
    "flags",
    "held",
    "host",
    "index",
    "item",
    "kind",
    "lent",
    "limit",
    "mode",
    "name",
    "offset",
    "position",
    "reader",
    "replaced",
    "source",
    "span",
    "state",
    "text",
];

impl Emitter<'_> {
    /// Whether tokens do not borrow, so that they can outlive the text of a stream.
    pub(super) fn has_reader(&self) -> bool {
        self.options.stream && self.grammar.header.lifetime.is_none()
    }

    /// The names of the types that `declarations` defines.
    #[cfg(feature = "files")]
    pub(super) fn declared_type_names(&self) -> Vec<String> {
        let (stream, buffer) = (self.options.stream, self.options.buffer);
        let suffixes = [
            ("Lexer", true),
            ("Spanned", true),
            ("Owned", self.options.owned.is_some()),
            ("Chunks", stream),
            ("Batch", stream),
            ("Reader", self.has_reader()),
            ("Buffer", buffer),
            ("Cursor", buffer),
            ("Taken", buffer),
            ("Unexpected", buffer),
        ];
        suffixes.into_iter().filter(|(_, exists)| *exists).map(|(suffix, _)| format!("{}{suffix}", self.name)).collect()
    }

    /// The types that hold the user's tokens and extras, and the enum's own methods. They stand in the user's scope.
    pub(super) fn declarations(&self) -> String {
        let Self { name, engine, lifetime: s, visibility, .. } = self;
        let (declared, lexer, token) = (self.declared(), self.lexer_type(), self.token_type());
        let item = format!("{engine}::Result<{token}, {}>", self.alias(UserType::Error, false));
        let fields = when(self.options.peek, format!("__peeked: {engine}::Option<{item}>,\n"))
            + &when(self.has.holds, format!("__held: {engine}::Option<{engine}::Held<{item}, {engine}::Context>>,\n"))
            + &when(self.is_generic(), format!("__parameters: {engine}::PhantomData<fn() -> {token}>,\n"));
        let streams = format!(
            "
            /// Scans input that comes in chunks. The tokens are the same wherever the chunks are cut.
            {visibility} type {name}Chunks = {engine}::chunks::Chunks<{name}Lexer<'static>>;

            /// An iterator over the tokens that a stream has ready, and their spans. It dereferences to a lexer.
            {visibility} type {name}Batch<{s}> = {engine}::chunks::Batch<{s}, {name}Lexer<'static>>;\n"
        );
        let reader = format!(
            "
            /// An iterator over the tokens of a reader, and their spans.
            {visibility} type {name}Reader<R> = {engine}::chunks::Reader<{name}Lexer<'static>, R>;\n"
        );
        format!(
            "{visibility} use {}{engine}::{{{}}};

            /// An iterator over the tokens of a source.
            {visibility} struct {name}Lexer<{declared}> {{
                /// The user's own state, for callbacks to keep.
                pub extras: {},
                __lexer: {engine}::Lexer<{s}, {engine}::Automaton>,
            {fields}}}

            /// An iterator over tokens and their spans. It dereferences to its lexer.
            {visibility} type {name}Spanned<{}> = {engine}::host::Spanned<{s}, {lexer}>;
            {}{}{}{}{}",
            when(self.is_file, "self::"),
            self.own_type_names().join(", "),
            self.alias(UserType::Extras, false),
            self.alias_parameters(UserType::Token, true),
            when(self.options.owned.is_some(), self.owned_type()),
            when(self.options.stream, streams),
            when(self.has_reader(), reader),
            when(self.options.buffer, self.buffer_types()),
            self.constructors(),
        )
    }

    fn is_generic(&self) -> bool {
        !self.grammar.header.parameters.others.is_empty()
    }

    fn constructors(&self) -> String {
        let Self { name, engine, lifetime: s, .. } = self;
        let (declared, lexer, extras) = (self.declared(), self.lexer_type(), self.alias(UserType::Extras, false));
        // The source's lifetime belongs to the `impl` if the enum has it, and else to each method.
        let mut arguments = self.grammar.header.parameters.arguments.iter();
        let (outer, inner) = match declared.split_once(", ") {
            _ if arguments.any(|argument| crate::spec::lifetimes(argument).contains(s)) => {
                (format!("<{declared}>"), String::new())
            }
            Some((_, others)) => (format!("<{others}>"), format!("<{s}>")),
            None => (String::new(), format!("<{s}>")),
        };
        // With `for`, rustc checks a bound where the method is called, so extras need not have a default.
        let bound = if self.options.extras.is_some() {
            format!("\nwhere for<'any> {extras}: {engine}::Default,\n")
        } else {
            " ".to_owned()
        };
        let chunks = format!(
            "
            /// Scans input that comes in chunks.
            pub fn chunks() -> {name}Chunks {{
                {engine}::chunks::chunks()
            }}\n"
        );
        let reader = format!(
            "
            /// Scans all that `reader` gives.
            pub fn reader<R: {engine}::io::Read>(reader: R) -> {name}Reader<R> {{
                {engine}::chunks::reader(reader)
            }}\n"
        );
        format!(
            "
            const _: () = {{
            use {engine}::bindings::*;

            impl{outer} {} {{
                /// Scans `source`.
                #[inline]
                pub fn lexer{inner}(source: &{s} {engine}::Source) -> {lexer}{bound}{{
                    {name}Lexer::start(source, {engine}::Default::default())
                }}

                /// Scans `source`, starting with these extras.
                #[inline]
                pub fn lexer_with_extras{inner}(source: &{s} {engine}::Source, extras: {extras}) -> {lexer} {{
                    {name}Lexer::start(source, extras)
                }}
            {}{}{}{}{}}}
            }};\n",
            self.token_type(),
            when(self.options.owned.is_some(), self.owned_constructor()),
            when(self.options.stream, chunks),
            when(self.has_reader(), reader),
            when(self.options.buffer, self.buffer_constructors(&inner, &bound)),
            if self.options.kinds { self.kind_method() } else { String::new() },
        )
    }

    /// The methods and the traits of `TokenLexer`. They stand where the engine's names are in scope.
    pub(super) fn api(&self) -> String {
        let methods = self.basic_methods()
            + &self.callback_methods()
            + &self.mode_methods()
            + &when(self.has.flags, self.flag_methods())
            + &self.parser_methods()
            + &self.diagnostic_method();
        format!(
            "\nimpl<{}> {} {{{methods}}}\n{}{}{}",
            self.declared(),
            self.lexer_type(),
            self.standard_traits(),
            self.host_traits(),
            when(self.options.owned.is_some(), self.lending())
        )
    }

    /// A token or an error, as the API names it.
    pub(super) fn item(&self) -> String {
        format!("Result<{}, {}>", self.in_api(UserType::Token), self.in_api(UserType::Error))
    }

    fn basic_methods(&self) -> String {
        let Self { name, lifetime: s, .. } = self;
        let (item, extras, applied) =
            (self.item(), self.in_api(UserType::Extras), self.alias_parameters(UserType::Token, false));
        let fields = when(self.options.peek, ", __peeked: None")
            + &when(self.has.holds, ", __held: None")
            + &when(self.is_generic(), ", __parameters: PhantomData");
        let (saved, context) = if self.has.context {
            (", context: self.__lexer.saved_context().clone()", "&state.context")
        } else {
            ("", "&()")
        };
        format!(
            "
            #[inline]
            pub(crate) fn start(source: &{s} Source, extras: {extras}) -> Self {{
                Self {{ extras, __lexer: Lexer::new(source){fields} }}
            }}

            /// The bytes of the last token.
            #[inline(always)]
            pub fn span(&self) -> Range<usize> {{
                self.__lexer.span()
            }}

            /// The text of the last token.
            #[inline(always)]
            pub fn slice(&self) -> &{s} Source {{
                self.__lexer.slice()
            }}

            /// The text after the last token.
            #[inline]
            pub fn remainder(&self) -> &{s} Source {{
                self.__lexer.remainder()
            }}

            /// The text that is being scanned.
            #[inline]
            pub fn source(&self) -> &{s} Source {{
                self.__lexer.scanner.source()
            }}

            /// Makes the last token `count` bytes longer. Panics past the end, or inside a character.
            #[inline]
            #[track_caller]
            pub fn bump(&mut self, count: usize) {{
                self.__lexer.bump(count);
            }}

            /// Yields each token with its span.
            #[inline]
            pub fn spanned(self) -> {name}Spanned<{applied}> {{
                host::spanned(self)
            }}

            /// The line and column of a byte offset. Panics if that is outside the source.
            #[track_caller]
            pub fn locate(&mut self, offset: usize) -> {name}Position {{
                let position = self.__lexer.locate(offset);
                {name}Position {{ line: position.line + 1, column: position.column + 1, utf16_column: position.utf16_column + 1 }}
            }}

            /// All that it takes to go on after the last token, except for the extras.
            pub fn state(&self) -> {name}State {{
                {name}State {{ offset: self.span().end{saved} }}
            }}

            /// Goes on from a saved state. Returns false, and changes nothing, if the state's offset is past the end, inside a
            /// character, or in text that a stream has dropped.
            #[must_use]
            pub fn resume(&mut self, state: &{name}State) -> bool {{
                self.__lexer.resume(state.offset, {context})
            }}

            /// Appends all remaining items and their spans to `buffer`, usually two `Vec`s, and says how many there were.
            pub fn fill(
                &mut self,
                buffer: &mut (impl Extend<{item}>, impl Extend<Range<u32>>),
            ) -> Result<usize, {name}TooLong> {{
                self.fill_at_most(buffer, !0)
            }}

            /// Like `fill`, but stops after `limit` items.
            #[inline]
            pub fn fill_at_most(
                &mut self,
                buffer: &mut (impl Extend<{item}>, impl Extend<Range<u32>>),
                limit: usize,
            ) -> Result<usize, {name}TooLong> {{
                host::fill(self, buffer, limit)
            }}\n"
        )
    }

    fn callback_methods(&self) -> String {
        let (has, options) = (&self.has, self.options);
        let discard = "
            /// In a callback: yields nothing for this token, whatever the callback returns.
            #[inline]
            pub fn discard(&mut self) {
                self.__lexer.discard();
            }\n";
        let give_back = "
            /// Makes the last token `count` bytes shorter, and scans them again. Panics past its start, or inside a character.
            #[track_caller]
            pub fn give_back(&mut self, count: usize) {
                self.__lexer.give_back(count);
            }\n";
        let need_more = "
            /// For a callback that has not found what it needs in `remainder`. Returns true if more input may come. The callback
            /// should then return at once: its result is dropped, and it runs again later.
            pub fn need_more(&mut self) -> bool {
                self.__lexer.need_more()
            }\n";
        let group = format!(
            "
            /// The text of the last token's group of this name, if it has one that took part in the match.
            pub fn group(&self, name: &str) -> Option<&{} Source> {{
                Texts::<_, <Automaton as Contextual>::Registers>::of(&self.__lexer).named(name)
            }}\n",
            self.lifetime
        );
        when(has.callbacks || options.on_error.is_some(), discard)
            + &when(options.give_back, give_back)
            + &when(options.stream, need_more)
            + &when(has.groups, group)
    }

    fn mode_methods(&self) -> String {
        let name = &self.name;
        let methods = format!(
            "
            /// The current mode.
            #[inline]
            pub fn mode(&self) -> {name}Mode {{
                MODES[self.__lexer.saved_context().modes.current()]
            }}

            /// How many modes there are to return to.
            #[inline]
            pub fn mode_depth(&self) -> usize {{
                self.__lexer.saved_context().modes.depth()
            }}

            /// The span of the token that entered the current mode, unless that is `Main` with nothing to return to. After the last
            /// token, this tells whether the input ended inside a mode.
            pub fn mode_opened(&self) -> Option<Range<usize>> {{
                self.__lexer.saved_context().modes.opener()
            }}

            /// Replaces the current mode, as `goto` does.
            #[inline]
            pub fn set_mode(&mut self, mode: {name}Mode) {{
                modes::switch(&mut self.__lexer, Switch::Goto(mode as u32));
            }}

            /// Enters a mode, as `push` does.
            #[inline]
            pub fn push_mode(&mut self, mode: {name}Mode) {{
                modes::switch(&mut self.__lexer, Switch::Push(mode as u32));
            }}

            /// Leaves the current mode and gives it, if there is one to return to.
            #[inline]
            pub fn pop_mode(&mut self) -> Option<{name}Mode> {{
                modes::switch(&mut self.__lexer, Switch::Pop).map(|mode| MODES[mode])
            }}\n"
        );
        when(self.has.modes, methods)
    }

    fn parser_methods(&self) -> String {
        let (name, item) = (&self.name, self.item());
        let peek = format!(
            "
            /// The item that `next` will give. It is scanned once, and its callback runs now. All else stays as it is after the last
            /// item. A change of mode, `bump` or `resume` drops the peeked item, so that its text is scanned anew.
            #[inline(always)]
            pub fn peek(&mut self) -> Option<&{item}> {{
                peek::peek(self)
            }}

            /// The bytes of the item that `peek` gives. If there is none, it is empty, at the end of the input.
            #[inline(always)]
            pub fn peek_span(&mut self) -> Range<usize> {{
                peek::peek_span(self)
            }}\n"
        );
        let rescan = format!(
            "
            /// The offset up to which the input was read to decide the last item. If that is the end of the input, more text may
            /// change the item too. What a callback reads counts as far as it bumps.
            pub fn looked_to(&self) -> usize {{
                trail::looked_to(&self.__lexer)
            }}

            /// For a new lexer over an edited source: brings `index` up to date, where other bytes now stand for the range
            /// `replaced` of the old source. Gives the numbers of the old items that are gone, and the items in their place.
            ///
            /// With a new index and `0..0`, it scans everything. Panics if `replaced` does not fit the two sources.
            #[track_caller]
            pub fn rescan(
                &mut self,
                index: &mut {name}Index,
                replaced: Range<usize>,
            ) -> (Range<usize>, Vec<({item}, Range<usize>)>) {{
                rescan::rescan(self, index, replaced)
            }}\n"
        );
        when(self.options.peek, peek) + &when(self.options.rescan, rescan)
    }

    fn standard_traits(&self) -> String {
        let (declared, lexer, item) = (self.declared(), self.lexer_type(), self.item());
        // Each call of `next` gets a copy of the common path, unless that has grown large.
        let actions = &self.machine.actions;
        let is_compact = (self.has_main_mode() || self.grammar.modes.len() <= 2)
            && actions.active.len() - actions.count_up_to(Urgency::Constant) <= 16;
        let inline = if is_compact { "#[inline(always)]" } else { "#[inline]" };
        let next = if self.options.peek { "peek::next" } else { "host::advance" };
        let bounds = format!("for<'any> {}: Clone,\n", self.in_api(UserType::Extras))
            + &when(self.options.peek, format!("for<'any> {item}: Clone,\n"));
        let fields = when(self.options.peek, "__peeked: self.__peeked.clone(),\n")
            + &when(
                self.has.holds,
                "__held: self.__held.as_ref().and_then(|held| held.try_clone(|item| Probe(item).try_clone())),\n",
            )
            + &when(self.is_generic(), "__parameters: PhantomData,\n");
        format!(
            "
            impl<{declared}> Iterator for {lexer} {{
                type Item = {item};

                {inline}
                fn next(&mut self) -> Option<Self::Item> {{
                    {next}::<Self, {{ host::copy::NEXT }}>(self)
                }}
            }}

            impl<{declared}> Clone for {lexer}
            where
            {bounds}{{
                #[inline]
                fn clone(&self) -> Self {{
                    Self {{
                        extras: Clone::clone(&self.extras),
                        __lexer: self.__lexer.clone(),
                    {fields}}}
                }}
            }}

            impl<{declared}> fmt::Debug for {lexer} {{
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {{
                    fmt::Debug::fmt(&self.__lexer, f)
                }}
            }}\n"
        )
    }
}
