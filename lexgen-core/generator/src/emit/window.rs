//! A mode's structural index: its bit maps and its lookup.

use super::text::{WIDTH, array, by_byte, byte_string, flipped, hits, lines, membership, pattern};
use super::{Emitter, when};
use crate::ids::Interner;
use crate::plan::ByteSet;
use crate::plan::window::{Cut, Keyword, Window};

/// Gives each set one bit map.
#[derive(Default)]
struct Maps(Interner<ByteSet>);

impl Maps {
    /// As an operand.
    fn of(&mut self, set: ByteSet) -> String {
        let map = self.bare(set);
        if map.contains('|') { format!("({map})") } else { map }
    }

    fn bare(&mut self, set: ByteSet) -> String {
        let parts = [set.minus(ByteSet::HIGH), set.and(ByteSet::HIGH)].into_iter().filter(|part| !part.is_empty());
        parts
            .map(|part| format!("map_{}", self.0.intern(&part)))
            .reduce(|a, b| format!("{a} | {b}"))
            .unwrap_or("0".to_owned())
    }

    fn definitions(&self) -> String {
        let define = |(index, set): (usize, &ByteSet)| {
            // By the low four bits of a byte: a bit for each value of the next three.
            let mut nibbles = [0; 16];
            set.bytes().for_each(|byte| nibbles[usize::from(byte & 15)] |= 1 << (byte >> 4 & 7));
            let half = if set.minus(ByteSet::HIGH).is_empty() { "high" } else { "ascii" };
            let (call, test) =
                (format!("let map_{index} = block.{half}({}, |v|", byte_string(&nibbles)), membership("v", *set));
            if call.len() + test.len() + 3 > WIDTH {
                format!("{call} {{\n{test}\n}});\n")
            } else {
                format!("{call} {test});\n")
            }
        };
        self.0.items.iter().enumerate().map(define).collect()
    }
}

fn maps(mode: usize, cut: &Cut) -> String {
    let mut maps = Maps::default();
    let mut code = format!("let mut words = {};\n", maps.bare(cut.words.or(cut.wide)));
    let mut inner = String::new();
    if cut.representatives.is_some() {
        let map = maps.of(ByteSet::INNER);
        code += &format!(
            "if window.wide_names != 0 {{\nwords = REPRESENTATIVES_{mode}.replace(&mut window.bytes, words, {map});\n}}\n"
        );
        inner = format!(" | {map}");
    }
    let suffixes =
        if cut.suffixes.is_empty() { "words".to_owned() } else { format!("(words | {})", maps.of(cut.suffixes)) };
    code += &format!("let mut joined = words << 1 & {suffixes}{inner};\n");
    for &(left, right) in &cut.pairs {
        code += &format!("joined |= {} << 1 & {};\n", maps.of(left), maps.of(right));
    }
    if !cut.infixes.0.is_empty() {
        // What follows the last byte is not known. If that is joined, its segment is left for the next window.
        code += &format!(
            "let infixes = words << 1 & {} & ({} >> 1 | LAST);\n",
            maps.of(cut.infixes.0),
            maps.of(cut.infixes.1)
        );
        code += "joined |= infixes | infixes << 1;\n";
    }
    if !cut.marks.is_empty() {
        let marks = cut.marks.iter().rev().map(|&mark| format!("marked_ends(joined, {})", maps.bare(mark)));
        code += &format!("window.rows = block.numbers({});\n", array(marks));
    }
    let blanks = maps.bare(cut.blanks);
    format!("{}{code}Maps {{ joined, blanks: {blanks} }}\n", maps.definitions())
}

impl Emitter<'_> {
    fn windows(&self) -> impl Iterator<Item = (usize, &Window)> {
        self.plan
            .modes
            .iter()
            .enumerate()
            .filter_map(|(index, mode)| Some((index, mode.fast.as_ref()?.window.as_ref().ok()?)))
    }

    /// No window has more bit maps than this. A set takes at most two, and representatives take one more.
    pub(super) fn most_maps(&self) -> usize {
        self.windows().map(|(_, window)| 2 * window.cut.sets().count() + 1).max().unwrap_or(0)
    }

    /// The type of a window's rows, which all modes share.
    pub(super) fn rows(&self) -> &'static str {
        if self.windows().any(|(_, window)| !window.cut.marks.is_empty()) { "[u8; 64]" } else { "()" }
    }

    pub(super) fn window(&self, mode: usize, window: &Window) -> String {
        let (cut, hash) = (&window.cut, &window.hash);
        let first = self.windows().find(|(_, other)| other.cut.cuts_like(cut)).map_or(mode, |(first, _)| first);
        let switches = [
            ("HAS_RIVALS", self.windows().any(|(_, other)| !other.cut.cuts_like(cut))),
            ("NEEDS_STARTS", !cut.marks.is_empty()),
            ("HAS_HIGH_MAPS", cut.sets().any(|set| !set.and(ByteSet::HIGH).is_empty())),
            ("HAS_REPRESENTATIVES", cut.representatives.is_some()),
            ("MAY_BE_DATA", window.may_be_data),
        ];
        let constants = switches.map(|(name, is_on)| when(is_on, format!("const {name}: bool = true;\n"))).concat()
            + &when(!window.starts_with_pause, "const STARTS_WITH_PAUSE: bool = false;\n")
            + &format!("const FIRST: &'static [u32; 256] = &FIRST_{mode};\n");
        let hashing = format!(
            "let hashing = Hashing {{ factors: [{:#X}, {:#X}], fold: {:#X}, has_long_keys: {} }};",
            hash.factors[0],
            hash.factors[1],
            if window.fold { u64::from_le_bytes([0x20; 8]) } else { 0 },
            window.keywords.iter().any(|keyword| keyword.text.len() > 8),
        );
        let word = window.words.as_ref().map(|words| {
            format!(
                "
                #[inline(always)]
                fn word(input: &[u8], start: usize) -> (u32, usize) {{
                    {hashing}
                    LOOKUP_{mode}.word::<Packed>(hashing, input, start, |v| {}, |byte| ::core::matches!(byte, {}))
                }}\n",
                hits("v", words.plain.complement()),
                pattern(words.joinable),
            )
        });
        let faster = r#"
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            #[inline(always)]
            fn map_faster(window: &mut AnyWindow, input: &[u8], base: usize) -> bool {
                __runtime::simd::avx2::map::<Self>(window, input, base)
            }
        "#;
        let mut out = format!(
            "{lookup}
            impl Segments for Mode{mode} {{
                type Grammar = Automaton;
                type Rows = {rows};
                type Chunk = Quad;
                const CUT: u32 = {number};
                {constants}
                #[inline(always)]
                fn maps(block: impl Block<Quad>, window: &mut AnyWindow) -> Maps {{
                {maps}}}

                #[inline(always)]
                fn classify(window: &AnyWindow, start: usize, end: usize) -> u32 {{
                    {hashing}
                    LOOKUP_{mode}.action(hashing, {row}, &window.bytes, start, end)
                }}
            {word}{faster}}}\n",
            lookup = self.lookup(mode, window),
            rows = self.rows(),
            number = first + 1,
            maps = if first == mode { maps(mode, cut) } else { format!("Mode{first}::maps(block, window)\n") },
            word = word.unwrap_or_default(),
            row = if cut.marks.is_empty() { "0" } else { "window.rows[end] as usize" },
            faster = when(self.plan.permits.avx2, faster),
        );
        if let Some(representatives) = cut.representatives.as_ref().filter(|_| first == mode) {
            let (blocks, bytes) = (flipped(&representatives.blocks, b'@'), flipped(&representatives.bytes, 0xC0));
            out += &format!(
                "\nconst REPRESENTATIVES_{mode}: Representatives = Representatives {{\nblocks: {blocks},\nbytes: {bytes},\n}};\n"
            );
        }
        out
    }

    fn lookup(&self, mode: usize, window: &Window) -> String {
        let (sets, numbers) = window.numbered_sets();
        let first = window.usual.iter().zip(&numbers).map(|(usual, numbers)| {
            by_byte("NONE", |byte| {
                match (usual[usize::from(byte)].action.map(|action| self.action(action)), numbers[usize::from(byte)]) {
                    (action, Some(set)) => Some(format!("{} | unless({set})", action.as_deref().unwrap_or("NONE"))),
                    (action, None) => action,
                }
            })
        });
        let follow = by_byte("0", |byte| {
            let bits =
                sets.iter().enumerate().filter(|(_, set)| set.has(byte)).map(|(set, _)| format!("unless({set})"));
            bits.reduce(|a, b| format!("{a} | {b}"))
        });
        let keyword = |(Keyword { text, change }, slot): (&Keyword, &usize)| {
            let (action, usual) = match *change {
                Some((action, usual)) => {
                    (self.action(action), usual.map_or_else(|| "NONE".to_owned(), |usual| self.action(usual)))
                }
                None => ("NONE".to_owned(), "0".to_owned()),
            };
            format!("({}, {action}, {usual}, {slot})", byte_string(text))
        };
        let hash = &window.hash;
        format!(
            "static LOOKUP_{mode}: Lookup<{}, {}, {}> = Lookup::new(\n{},\n{follow},\n&{},\n{},\n);\n",
            window.usual.len(),
            hash.slots,
            hash.moves.len(),
            lines(first),
            lines(window.keywords.iter().zip(&hash.places).map(keyword)),
            array(&hash.moves),
        )
    }
}
