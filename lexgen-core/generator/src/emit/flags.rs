//! `TokenFlags`, and the methods that read and change a lexer's flags.

use super::generics::UserType;
use super::text::array;
use super::{Emitter, when};

impl Emitter<'_> {
    /// The type in which the context and the memo hold the flags.
    pub(super) fn flags_in_the_runtime(&self) -> &'static str {
        if self.has.flags { "u64" } else { "()" }
    }

    pub(super) fn flags_type(&self) -> String {
        let (name, flags) = (&self.name, &self.grammar.flags);
        let constant = |(index, flag): (usize, &crate::spec::Flag)| {
            format!("/// The flag `{}`.\npub const {}: Self = Self(1 << {index});\n", flag.name, flag.constant())
        };
        format!(
            "
            /// A set of the flags that switch rules on and off. The default is that of a new lexer.
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            pub struct {name}Flags(pub(crate) u64);

            impl {name}Flags {{
                /// No flag.
                pub const EMPTY: Self = Self(0);
                /// The flags of a new lexer.
                pub const DEFAULT: Self = Self({first:#X});
                {constants}
                /// Whether all of `flags` are on.
                #[inline]
                pub const fn contains(self, flags: Self) -> bool {{
                    self.0 & flags.0 == flags.0
                }}

                /// This set, with `flags` on or off.
                #[inline]
                #[must_use]
                pub const fn with(self, flags: Self, on: bool) -> Self {{
                    Self(if on {{ self.0 | flags.0 }} else {{ self.0 & !flags.0 }})
                }}
            }}

            impl Default for {name}Flags {{
                #[inline]
                fn default() -> Self {{
                    Self::DEFAULT
                }}
            }}

            impl ::core::ops::BitOr for {name}Flags {{
                type Output = Self;

                #[inline]
                fn bitor(self, flags: Self) -> Self {{
                    self.with(flags, true)
                }}
            }}

            impl ::core::ops::BitOrAssign for {name}Flags {{
                #[inline]
                fn bitor_assign(&mut self, flags: Self) {{
                    *self = self.with(flags, true);
                }}
            }}

            impl fmt::Debug for {name}Flags {{
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {{
                    __runtime::scan::flags::debug(f, \"{name}Flags\", &{names}, self.0)
                }}
            }}

            impl Flagged for Automaton {{
                type Set = {name}Flags;

                fn bits(flags: {name}Flags) -> u64 {{
                    flags.0
                }}
            }}\n",
            first = self.grammar.first_flags(),
            constants = flags.iter().enumerate().map(constant).collect::<String>(),
            names = array(flags.iter().map(|flag| format!("{:?}", flag.constant()))),
        )
    }

    pub(super) fn flag_methods(&self) -> String {
        let Self { name, lifetime: s, .. } = self;
        let into_buffer = format!(
            "
            /// All tokens that are left. Panics if the source has 4 GiB or more, or is a piece of a stream.
            #[track_caller]
            pub fn into_buffer(mut self) -> tokens::Buffer<{s}, Self, {}> {{
                let buffer = tokens::or_panic(fill::fill(&mut self));
                tokens::buffer(self.source(), buffer, self.extras)
            }}\n",
            self.in_api(UserType::Extras)
        );
        format!(
            "
            /// The flags that are on.
            #[inline]
            pub fn flags(&self) -> {name}Flags {{
                {name}Flags(self.__lexer.flags())
            }}

            /// Scans with these flags from the next token on. A change drops a peeked item.
            #[inline]
            pub fn set_flags(&mut self, flags: {name}Flags) {{
                self.__lexer.set_flags(flags.0);
            }}

            /// This lexer, after `set_flags`.
            #[inline]
            #[must_use]
            pub fn with_flags(mut self, flags: {name}Flags) -> Self {{
                self.set_flags(flags);
                self
            }}
            {}",
            when(self.options.buffer, into_buffer)
        )
    }

    /// The items of `Buffered` that apply the flags.
    pub(super) fn flags_of_a_buffer(&self) -> String {
        let settle = "
            #[inline(always)]
            fn settle(buffer: &mut [u8], flags: u64) {
                choices::settle(<Automaton as Tabled>::TABLE, Automaton::CATEGORIES, buffer, flags);
            }\n";
        when(self.has.flags, "const HAS_FLAGS: bool = true;\n") + &when(self.has_choices_in_lanes(), settle)
    }

    pub(super) fn has_choices_in_lanes(&self) -> bool {
        self.plan.lanes.is_ok() && !self.machine.actions.choices.is_empty()
    }
}
