//! The variants without their payloads, and sets of them.

use super::text::{array, byte_string, lines};
use super::{Emitter, when};
use crate::classify;
use crate::ids::VariantId;
use crate::spec::{Class, Variant, plain};

impl Emitter<'_> {
    pub(super) fn kind_types(&self) -> String {
        let (variants, name) = (&self.grammar.variants, &self.name);
        let kinds: String = variants
            .iter()
            .map(|variant| format!("/// The token `{}`.\n{},\n", plain(&variant.name), variant.name))
            .collect();
        let descriptions = (0..variants.len()).map(|id| format!("{:?}", self.grammar.description(VariantId::new(id))));
        // A variant of that name, as SQL has, would hide the constant.
        let all = when(
            variants.iter().all(|variant| plain(&variant.name) != "ALL"),
            format!(
                "\nimpl {name}Kind {{\n/// All kinds, in the order of the enum.\npub const ALL: &'static [Self] = &KINDS;\n}}\n"
            ),
        );
        format!(
            "
            /// A token without its payload. It displays as a message would call it.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum {name}Kind {{
            {kinds}}}
            {all}{class}
            impl fmt::Display for {name}Kind {{
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {{
                    f.pad(DESCRIPTIONS[*self as usize])
                }}
            }}
            {indexed}
            const KINDS: [{name}Kind; {count}] = {};
            const DESCRIPTIONS: [&str; {count}] = {};
            {}",
            array(variants.iter().map(|variant| format!("{name}Kind::{}", variant.name))),
            lines(descriptions),
            self.set_type(),
            count = variants.len(),
            class = if self.options.classes { self.class_method() } else { String::new() },
            indexed = when(self.options.buffer, self.kind_impl()),
        )
    }

    fn class_method(&self) -> String {
        let classes =
            classify::classes_of_variants(self.grammar, &classify::classes_of_rules(self.grammar, &self.machine.arms));
        let arm = |(variant, class): (&Variant, Class)| format!("Self::{} => {class:?},\n", variant.name);
        let arms: String = self.grammar.variants.iter().zip(classes).map(arm).collect();
        format!(
            "
            impl {}Kind {{
                /// Its class for highlighting, as the Language Server Protocol names the types of semantic tokens.
                pub const fn class(self) -> Option<&'static str> {{
                    match self {{
                    {arms}}}
                }}
            }}\n",
            self.name
        )
    }

    /// `of` is a `match` and not an index into `KINDS`, so that the compiler can convert eight numbers with one instruction.
    fn kind_impl(&self) -> String {
        let variants = &self.grammar.variants;
        let arm = |(index, variant): (usize, &Variant)| {
            let pattern = if index + 1 == variants.len() { "_".to_owned() } else { index.to_string() };
            format!("{pattern} => Self::{},\n", variant.name)
        };
        let (name, mut spellings) = (&self.name, Vec::new());
        for (index, variant) in variants.iter().enumerate() {
            let texts = self.grammar.spellings(VariantId::new(index)).unwrap_or_default();
            spellings.extend(texts.into_iter().map(|text| format!("(Self::{}, {})", variant.name, byte_string(text))));
        }
        let trivia = variants.iter().filter(|variant| variant.is_trivia);
        format!(
            "
            impl kinds::Numbered for {name}Kind {{
                #[inline(always)]
                fn of(index: u32) -> Self {{
                    match index {{
                    {}}}
                }}

                #[inline(always)]
                fn index(self) -> usize {{
                    self as usize
                }}
            }}

            impl kinds::Kind for {name}Kind {{
                type Set = {name}Set;
                const SPELLINGS: &'static [(Self, &'static [u8])] = &{};

                #[inline(always)]
                fn is_trivia(self) -> bool {{
                    match self {{
                    {}_ => false,
                    }}
                }}

                #[inline(always)]
                fn is_in(self, set: {name}Set) -> bool {{
                    set.contains(self)
                }}

                #[inline(always)]
                fn union(one: {name}Set, other: {name}Set) -> {name}Set {{
                    one.union(other)
                }}
            }}\n",
            variants.iter().enumerate().map(arm).collect::<String>(),
            lines(spellings),
            trivia.map(|variant| format!("Self::{} => true,\n", variant.name)).collect::<String>(),
        )
    }

    fn set_type(&self) -> String {
        let (kind, set) = (format!("{}Kind", self.name), format!("{}Set", self.name));
        let words = self.grammar.variants.len().div_ceil(64);
        format!(
            "
            /// A set of kinds. It displays as a list for an \"expected ...\" message.
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            pub struct {set}(kinds::KindSet<{words}>);

            impl {set} {{
                /// The set of no kinds.
                pub const EMPTY: Self = Self(kinds::KindSet::EMPTY);

                /// The set of these kinds.
                pub const fn new(mut kinds: &[{kind}]) -> Self {{
                    let mut set = Self::EMPTY;
                    while let [kind, rest @ ..] = kinds {{
                        (set, kinds) = (set.with(*kind), rest);
                    }}
                    set
                }}

                /// These kinds and one more.
                #[must_use]
                pub const fn with(self, kind: {kind}) -> Self {{
                    Self(self.0.with(kind as usize))
                }}

                /// The kinds of both sets.
                #[must_use]
                pub const fn union(self, other: Self) -> Self {{
                    Self(self.0.union(other.0))
                }}

                /// Whether it has this kind.
                #[inline]
                pub const fn contains(self, kind: {kind}) -> bool {{
                    self.0.contains(kind as usize)
                }}

                /// Whether it has no kinds.
                pub fn is_empty(self) -> bool {{
                    self == Self::EMPTY
                }}

                /// The number of its kinds.
                pub fn len(self) -> usize {{
                    self.0.indexes().count()
                }}

                /// Its kinds, in the order of the enum.
                pub fn iter(self) -> impl Iterator<Item = {kind}> {{
                    self.0.indexes().map(|index| KINDS[index])
                }}
            }}

            impl Default for {set} {{
                fn default() -> Self {{
                    Self::EMPTY
                }}
            }}

            impl From<{kind}> for {set} {{
                fn from(kind: {kind}) -> Self {{
                    Self::EMPTY.with(kind)
                }}
            }}

            impl<T: Into<{set}>> ::core::ops::BitOr<T> for {set} {{
                type Output = Self;

                fn bitor(self, other: T) -> Self {{
                    self.union(other.into())
                }}
            }}

            impl ::core::iter::FromIterator<{kind}> for {set} {{
                fn from_iter<I: IntoIterator<Item = {kind}>>(kinds: I) -> Self {{
                    kinds.into_iter().fold(Self::EMPTY, Self::with)
                }}
            }}

            impl fmt::Display for {set} {{
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {{
                    self.0.describe(&DESCRIPTIONS, f)
                }}
            }}

            impl fmt::Debug for {set} {{
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {{
                    f.debug_set().entries(self.iter()).finish()
                }}
            }}\n"
        )
    }

    /// The method `kind` of the token.
    pub(super) fn kind_method(&self) -> String {
        let kind = format!("{}::{}Kind", self.engine, self.name);
        let arm = |variant: &Variant| format!("Self::{0} {{ .. }} => {kind}::{0},\n", variant.name);
        let arms: String = self.grammar.variants.iter().map(arm).collect();
        format!(
            "
            /// The variant, without its payload.
            #[inline]
            pub const fn kind(&self) -> {kind} {{
                match *self {{
                {arms}}}
            }}\n"
        )
    }
}
