//! `TokenBuffer`, the methods that make one, and the table of its lanes.

use super::generics::UserType;
use super::text::byte_string;
use super::{Emitter, when};
use crate::ids::{Map, VariantId};
use crate::plan::lanes::Row;
use std::collections::BTreeSet;

/// The rows in the form that `lexgen_runtime::buffer::lanes::table` reads.
fn shortened(rows: &[Row]) -> Vec<u8> {
    let mut out: Vec<u8> = Vec::new();
    // Rows that agree on the byte 0 end the same token or loop in the same one, and so mostly agree on the others.
    let mut first_with: Map<u32, usize> = Map::default();
    for (index, row) in rows.iter().enumerate() {
        let like = *first_with.entry(row[0]).or_insert(index);
        let base: &Row = if like == index { &[0; 256] } else { &rows[like] };
        let (mut differences, mut first): (Vec<[u8; 5]>, usize) = (Vec::new(), 0);
        for same in row.chunk_by(|a, b| a == b) {
            let after = first + same.len();
            if base[first..after] != *same {
                let [code, next_low, next_high, _] = same[0].to_le_bytes();
                differences.push([first as u8, (after - 1) as u8, code, next_low, next_high]);
            }
            first = after;
        }
        out.extend((like as u16).to_le_bytes());
        out.extend((differences.len() as u16).to_le_bytes());
        out.extend(differences.as_flattened());
    }
    out
}

impl Emitter<'_> {
    /// The engine's part: the table.
    pub(super) fn transducer(&self) -> String {
        let rows = self.plan.lanes.as_ref().map_or(&[][..], |lanes| &lanes.rows);
        let table = format!(
            "\n// What the lanes of a buffer do with each byte.\npub static TRANSDUCER: [[u32; 256]; {}] = lanes::table({});\n",
            rows.len(),
            byte_string(&shortened(rows))
        );
        when(self.options.buffer, table)
    }

    pub(super) fn buffer_types(&self) -> String {
        let Self { name, engine, lifetime: s, visibility, .. } = self;
        let (lexer, extras) = (self.lexer_type(), self.alias(UserType::Extras, false));
        let parameters = self.alias_parameters(UserType::Token, true);
        format!(
            "
            /// All tokens of a source, in arrays.
            {visibility} type {name}Buffer<{parameters}> = {engine}::tokens::Buffer<{s}, {lexer}, {extras}>;

            /// A parser's place in a buffer. It steps over trivia, and is `Copy`.
            {visibility} type {name}Cursor<'buffer, {parameters}> = {engine}::cursor::Cursor<'buffer, {s}, {lexer}>;

            /// A token that a cursor has taken.
            {visibility} type {name}Taken<'buffer, {parameters}> = {engine}::cursor::Taken<'buffer, {s}, {lexer}>;

            /// The next token is none of those that a parser has asked for.
            {visibility} type {name}Unexpected = {engine}::cursor::Unexpected<{engine}::{name}Kind>;\n"
        )
    }

    /// The enum's methods. `inner` declares the source's lifetime, and `bound` asks that the extras have a default.
    pub(super) fn buffer_constructors(&self, inner: &str, bound: &str) -> String {
        let Self { name, engine, lifetime: s, .. } = self;
        let buffer = format!("{name}Buffer<{}>", self.alias_parameters(UserType::Token, false));
        let (source, extras) = (format!("source: &{s} {engine}::Source"), self.alias(UserType::Extras, false));
        let outcome = format!("{engine}::Result<{buffer}, {engine}::{name}TooLong>");
        format!(
            "
            /// All tokens of `source`. Panics if that has 4 GiB or more.
            #[track_caller]
            pub fn buffer{inner}({source}) -> {buffer}{bound}{{
                Self::buffer_with_extras(source, {engine}::Default::default())
            }}

            /// All tokens of `source`, starting with these extras. Panics if it has 4 GiB or more.
            #[track_caller]
            pub fn buffer_with_extras{inner}({source}, extras: {extras}) -> {buffer} {{
                {engine}::tokens::or_panic(Self::try_buffer_with_extras(source, extras))
            }}

            /// Like `buffer`, but gives an error for a source of 4 GiB or more.
            pub fn try_buffer{inner}({source}) -> {outcome}{bound}{{
                Self::try_buffer_with_extras(source, {engine}::Default::default())
            }}

            /// Like `buffer_with_extras`, but gives an error for a source of 4 GiB or more.
            pub fn try_buffer_with_extras{inner}(
                {source},
                extras: {extras},
            ) -> {outcome} {{
                let mut host = Self::lexer_with_extras(source, extras);
                let buffer = {engine}::fill::fill(&mut host)?;
                {engine}::Ok({engine}::tokens::buffer(source, buffer, host.extras))
            }}\n"
        )
    }

    /// Whether some code of the user's may make a token of this variant that holds more than its kind and its text tell.
    fn is_kept(&self, variant: VariantId) -> bool {
        let (grammar, actions) = (self.grammar, &self.machine.actions);
        let may_make = |action: &crate::machine::Action| {
            action.variant == Some(variant) || action.rule.is_some_and(|rule| grammar.rule(rule).chooses)
        };
        grammar.variants[variant.index()].has_data() && actions.active.iter().any(may_make)
    }

    /// By variant: whether one of its spellings is two spellings in a row, so that `eat_prefix` may split it.
    fn splittable(&self) -> Vec<bool> {
        let spellings = |index: usize| self.grammar.spellings(VariantId::new(index)).unwrap_or_default();
        let by_variant: Vec<Vec<&[u8]>> = (0..self.grammar.variants.len()).map(spellings).collect();
        let all: BTreeSet<&[u8]> = by_variant.iter().flatten().copied().collect();
        let has_two_parts =
            |text: &&[u8]| (1..text.len()).any(|at| all.contains(&text[..at]) && all.contains(&text[at..]));
        by_variant.iter().map(|texts| texts.iter().any(has_two_parts)).collect()
    }

    /// The items of `Buffered` from which `eat_prefix` finds the kind of a token's rest.
    fn splitting(&self) -> String {
        let (grammar, actions, splittable) = (self.grammar, &self.machine.actions, self.splittable());
        let splits = splittable.contains(&true);
        let plain = (0..splittable.len()).filter(|&index| splittable[index]);
        let mut may_split: Vec<String> = plain.map(|index| index.to_string()).collect();
        let mut kinds = String::new();
        for (index, action) in actions.active.iter().enumerate().filter(|_| splits) {
            let (number, rule) = (actions.nth_active(index).0, action.rule.map(|rule| grammar.rule(rule)));
            let kind = action.certain_kind(grammar);
            if kind.is_some_and(|kind| splittable[kind.index()]) || rule.is_some_and(|rule| rule.chooses) {
                may_split.push(number.to_string());
            }
            let variant = action.variant.map(|variant| &grammar.variants[variant.index()].name);
            kinds.extend(variant.map(|variant| format!("{number} => Some({}Kind::{variant}),\n", self.name)));
        }
        let in_modes = splits && self.has.modes;
        let may_split = format!(
            "\n#[inline(always)]\nfn may_split(action: u32) -> bool {{\nmatch action {{\n{} => true,\n_ => false,\n}}\n}}\n",
            may_split.join(" | ")
        );
        let kind_of_action = format!(
            "\nfn kind_of_action(action: u32) -> Option<Self::Kind> {{\nmatch action {{\n{kinds}_ => None,\n}}\n}}\n"
        );
        when(in_modes, format!("const SPLITS_IN_MODES: bool = true;\n{may_split}"))
            + &when(!kinds.is_empty(), kind_of_action)
    }

    pub(super) fn has_layout_of_lanes(&self) -> bool {
        self.has.layout && self.plan.lanes.is_ok()
    }

    pub(super) fn buffered(&self) -> String {
        let Self { name, lifetime: s, .. } = self;
        let (declared, lexer, token) = (self.declared(), self.lexer_type(), self.in_api(UserType::Token));
        let variants = self.grammar.variants.iter().enumerate();
        let kept = variants.filter(|(index, _)| self.is_kept(VariantId::new(*index)));
        let arms: String = kept.map(|(_, variant)| format!("{name}Kind::{} => true,\n", variant.name)).collect();
        let processor = if self.plan.permits.avx2 { "Native" } else { "Scalar" };
        let (flags, splitting) = (self.flags_of_a_buffer(), self.splitting());
        let data = when(!arms.is_empty(), "const HAS_DATA: bool = true;\n");
        let (form, kinds) = match (self.buffers_values(), self.machine.actions.len() <= 256) {
            (false, _) => ("Self::Kind", "arrays.kinds"),
            (true, true) => ("u8", "kinds"),
            (true, false) => ("u32", "kinds"),
        };
        let (values, valued) = if self.buffers_values() { self.values_of_a_buffer() } else { Default::default() };
        let layout = when(
            self.has_layout_of_lanes(),
            "const HAS_LAYOUT: bool = true;

            #[inline(always)]
            fn lay_out(&mut self, source: &Arrays<Self::Form>, buffer: &mut Arrays<Self::Form>) -> Result<(), usize> {
                lay_out(&mut self.__lexer, &RULES, source, buffer)
            }\n",
        );
        format!(
            "
            impl<{declared}> Buffered<{s}> for {lexer} {{
                type Kind = {name}Kind;
                type Form = {form};
                type Diagnostic = {name}Diagnostic;
                type Processor = {processor};
                const TRANSDUCER: &'static [[u32; 256]] = &TRANSDUCER;
                {data}{flags}{splitting}{layout}{values}
                #[inline(always)]
                fn kinds<'contents>(buffer: &'contents Contents<{s}, Self>) -> &'contents [{name}Kind] {{
                    &buffer.{kinds}
                }}

                fn diagnose(&self) -> ({name}Diagnostic, Option<{name}Kind>) {{
                    let diagnostic = self.diagnostic();
                    let kind = diagnostic.kind;
                    (diagnostic, kind)
                }}

                #[inline(always)]
                fn kind(item: &{token}) -> {name}Kind {{
                    item.kind()
                }}

                #[inline(always)]
                fn is_kept(item: {name}Kind) -> bool {{
                    match item {{
                    {arms}_ => false,
                    }}
                }}
            }}
            {valued}"
        )
    }
}
