//! Direct code: one function for each mode, in which a state is a place.

use super::data::{byte_string, short_entry};
use crate::plan::flow::{Block, Jump};
use crate::plan::hot::{Guard, Next, Node, Run, Stop};
use crate::plan::table::Tables;
use crate::plan::{ByteSet, ModePlan};
use std::collections::BTreeSet;

const GIVE_UP: &str = "return (COLD, at)";

/// With more ranges than this, a table and one jump beat comparisons.
const MOST_RANGES: usize = 8;

pub(super) struct Writer<'a> {
    pub(super) mode: usize,
    pub(super) plan: &'a ModePlan,
    pub(super) tables: &'a Tables,
    /// The character maps that the code has named.
    pub(super) char_maps: &'a mut BTreeSet<usize>,
}

fn byte(byte: u8) -> String {
    if byte.is_ascii_graphic() || b" \t\r\n".contains(&byte) {
        format!("b'{}'", byte.escape_ascii())
    } else {
        format!("{byte:#04X}")
    }
}

/// The lanes of `vector` that are in `set`, which is not empty.
pub(super) fn lanes(vector: &str, set: ByteSet) -> String {
    let tests = set.comparisons().into_iter().map(|comparison| {
        let source =
            if comparison.bits == 0 { vector.to_owned() } else { format!("{vector}.with({:#04X})", comparison.bits) };
        match (byte(comparison.low), byte(comparison.high)) {
            (low, high) if low == high => format!("{source}.is({low})"),
            (low, high) => format!("{source}.within({low}, {high})"),
        }
    });
    tests.reduce(|all, test| format!("{all}.or({test})")).unwrap_or_default()
}

/// The hits of `set` in `vector`, by way of its complement if that is cheaper.
pub(super) fn hits(vector: &str, set: ByteSet) -> String {
    if set.is_empty() {
        return "0".to_owned();
    }
    let flip = set.complement().direct_cost() < set.direct_cost();
    format!("{}.hits({flip})", lanes(vector, if flip { set.complement() } else { set }))
}

fn pattern(set: ByteSet) -> String {
    let range = |(low, high): (u8, u8)| if low == high { byte(low) } else { format!("{}..={}", byte(low), byte(high)) };
    set.ranges().into_iter().map(range).collect::<Vec<_>>().join(" | ")
}

impl Writer<'_> {
    /// Gives the action and the end of the token at `start`, or `COLD`.
    pub(super) fn function(&mut self) -> String {
        let plan = self.plan;
        let mut code = format!(
            "#[inline(always)]\nfn direct_{}(input: &[u8], start: usize) -> (u32, usize) {{\n\
             let Some(&first) = input.get(start) else {{ return (END, start) }};\nlet mut at = start + 1;\n",
            self.mode
        );
        if !plan.anchored.is_empty() {
            let first = pattern(plan.anchored);
            code += &format!(
                "if let ({first}, None | Some(b'\\n')) = (first, input.get(start.wrapping_sub(1))) {{ {GIVE_UP}; }}\n"
            );
        }
        if let Some(short) = &plan.short {
            let end = if short.rows.concat().iter().any(|entry| entry % 4 == 2) {
                "start + (entry & 3) as usize"
            } else {
                "at"
            };
            code += &format!("{}if entry != 0 {{ return ((entry >> 2) as u32, {end}); }}\n", short_entry(short));
        }
        code + &self.block(&plan.flow) + "}\n"
    }

    fn block(&mut self, block: &Block) -> String {
        let mut code = self.node(block);
        for follower in &block.followers {
            code = format!("'to_{}: {{\n{code}}}\n{}", follower.label, self.block(follower));
        }
        if block.is_loop { format!("'at_{}: loop {{\n{code}}}\n", block.label) } else { code }
    }

    fn node(&mut self, block: &Block) -> String {
        let node: &Node = &self.plan.nodes[block.node];
        let mut jumps = block.jumps.iter();
        let mut follow = |next: Next| -> String {
            let jump = if matches!(next, Next::Node(_)) { jumps.next() } else { None };
            match (next, jump) {
                (Next::Yield(action), _) => format!("return ({}, at);\n", action.0),
                (_, Some(Jump::Inline(inner))) => self.block(inner),
                (_, Some(Jump::Break(label))) => format!("break 'to_{label};\n"),
                (_, Some(Jump::Continue(label))) => format!("continue 'at_{label};\n"),
                _ => format!("{GIVE_UP};\n"),
            }
        };
        let edges: Vec<(Guard, String)> = node.edges.iter().map(|&(guard, next)| (guard, follow(next))).collect();
        let run = match node.run {
            None => String::new(),
            Some(Run::Until { stops, alone }) => {
                let vectors = format!("at = run(input, at, |v| {});\n", hits("v", stops));
                let peel = |inner: String, _| {
                    format!("if let Some({}) = input.get(at) {{\nat += 1;\n{inner}}}\n", pattern(stops.complement()))
                };
                (0..alone).fold(vectors, peel)
            }
            Some(Run::Chars { stops, map, class }) => {
                self.char_maps.insert(map);
                let ascii = stops.or(ByteSet::HIGH).complement();
                let goes_on = if ascii.is_empty() {
                    "false".to_owned()
                } else {
                    format!("::core::matches!(byte, {})", pattern(ascii))
                };
                format!("at = CHARS_{map}.run({class}, input, at, |v| {}, |byte| {goes_on});\n", hits("v", stops))
            }
            Some(Run::Pairs { exits, firsts, seconds }) => {
                let exits = if exits.is_empty() { String::new() } else { format!(" | {}", hits("v", exits)) };
                format!("at = run_pairs(input, at, |v, w| ({} & {}){exits});\n", hits("v", firsts), hits("w", seconds))
            }
        };
        run + &match node.stop {
            Stop::Word => self.word(&edges),
            Stop::Back(action, 0) => self.branch(block.node, &edges, &format!("return ({}, at)", action.0)),
            Stop::Back(action, distance) => {
                self.branch(block.node, &edges, &format!("return ({}, at - {distance})", action.0))
            }
            Stop::Decide(verdict) => {
                let verdict = self.tables.verdicts[verdict as usize];
                self.branch(block.node, &edges, &format!("return (TABLE.decide({verdict}, input, at), at)"))
            }
            Stop::Cold => self.branch(block.node, &edges, GIVE_UP),
        }
    }

    /// At the start, `at` is already past the byte that decides.
    fn branch(&mut self, node: usize, edges: &[(Guard, String)], stop: &str) -> String {
        let (here, step) = if node == 0 { ("start", "") } else { ("at", "at += 1;\n") };
        let mut arms: Vec<(ByteSet, String)> = Vec::new();
        let (mut members, mut chars): (String, Option<usize>) = (String::new(), None);
        let mut cold = ByteSet::default();
        for (guard, code) in edges {
            match *guard {
                Guard::Byte(bytes) if code.starts_with(GIVE_UP) => cold = cold.or(bytes),
                Guard::Byte(bytes) => arms.push((bytes, format!("{step}{code}"))),
                Guard::Char => arms.push((ByteSet::HIGH, format!("at = {here} + TABLE.width(input[{here}]);\n{code}"))),
                Guard::Class { map, class } => {
                    chars = Some(map);
                    members += &format!("({class}, end) => {{\nat = end;\n{code}}}\n");
                }
                Guard::Word(_) => {}
            }
        }
        if let Some(map) = chars {
            self.char_maps.insert(map);
            arms.push((
                ByteSet::HIGH,
                format!("match CHARS_{map}.read(input, {here}) {{\n{members}_ => {stop},\n}}\n"),
            ));
        }
        if !cold.is_empty() && stop != GIVE_UP {
            arms.push((cold, format!("{GIVE_UP};\n")));
        }
        if arms.is_empty() {
            return format!("{stop};\n");
        }
        let by_table =
            arms.iter().map(|(bytes, _)| bytes.ranges().len()).sum::<usize>() > MOST_RANGES && arms.len() < 256;
        let mut code = if by_table {
            let arm_of =
                |byte: u8| arms.iter().position(|(bytes, _)| bytes.has(byte)).map_or(0, |index| index as u8 + 1);
            let table = byte_string(&(0..=255).map(arm_of).collect::<Vec<u8>>());
            if node == 0 {
                format!("match {table}[first as usize] {{\n")
            } else {
                format!("match input.get(at).map_or(0, |&byte| {table}[byte as usize]) {{\n")
            }
        } else {
            format!("match {} {{\n", if node == 0 { "first" } else { "input.get(at)" })
        };
        for (index, (bytes, body)) in arms.iter().enumerate() {
            code += &match (by_table, node) {
                (true, _) => format!("{} => {{\n{body}}}\n", index + 1),
                (false, 0) => format!("{} => {{\n{body}}}\n", pattern(*bytes)),
                (false, _) => format!("Some({}) => {{\n{body}}}\n", pattern(*bytes)),
            };
        }
        code + &format!("_ => {stop},\n}}\n")
    }

    fn word(&self, edges: &[(Guard, String)]) -> String {
        let (mode, offset) = (self.mode, |state: crate::ids::StateId| self.tables.offsets[state.index()]);
        let looping = self.plan.words.as_ref().map_or(0, |words| offset(words.looping));
        let mut arms = String::new();
        for (guard, code) in edges {
            if let Guard::Word(state) = guard {
                arms += &format!("({}, end) => {{\nat = end;\n{code}}}\n", offset(*state));
            }
        }
        format!(
            "if input.get(at).is_some_and(|&next| !WORDS_{mode}.is_whole(first, next)) {{\n\
             match past_word({}, {looping}, input, start, at) {{\n(0, _) => {{}}\n{arms}_ => {GIVE_UP},\n}}\n}}\n\
             return (WORDS_{mode}.action(&key(input, start), (at - start).min(16)), at);\n",
            self.tables.starts[mode][0]
        )
    }
}
