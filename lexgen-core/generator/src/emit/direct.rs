//! Direct code: one function for each mode, in which a state is a place.

use super::text::{array, byte_string, hits, pattern};
use super::{Emitter, when};
use crate::plan::direct::{Guard, Next, Node, Run, Stop};
use crate::plan::flow::{Block, Jump};
use crate::plan::short::Short;
use crate::plan::{ByteSet, FastPaths, ModePlan};

const GIVE_UP: &str = "return (COLD, at)";

/// With more ranges than this, a table and one jump beat comparisons.
const MOST_RANGES: usize = 8;

/// rustc expands a slice pattern into every combination of its alternatives, and so never finishes on one for a UUID.
/// A row of bytes with more combinations than this tests them one by one, in a guard.
const MOST_COMBINATIONS: usize = 100;

/// A small number as a printable byte.
fn digit(number: usize) -> u8 {
    b'0'.wrapping_add(number as u8)
}

fn short(short: &Short) -> String {
    let (entries, width) = (short.rows.concat(), short.rows[0].len());
    let kind = if entries.iter().all(|&entry| entry <= u16::MAX.into()) { "u16" } else { "u32" };
    let mut code = format!("static SHORT: [{kind}; {}] = {};\n", entries.len(), array(&entries));
    code += &format!("let row = {}[first as usize] as usize;\n", byte_string(&short.row_of));
    code += &match width {
        1 => "let found = SHORT[row];\n".to_owned(),
        _ => format!(
            "let column = {}[input.get(at).map_or(256, |&byte| byte as usize)] as usize;\nlet found = SHORT[row * {width} + column];\n",
            byte_string(&short.column_of)
        ),
    };
    let end = if entries.iter().any(|entry| entry % 4 == 2) { "start + (found & 3) as usize" } else { "at" };
    code + &format!("if found != 0 {{\nreturn ((found >> 2) as u32, {end});\n}}\n")
}

fn run(run: Run) -> String {
    match run {
        Run::Until { stops, alone: 0 } => format!("at = run::<Packed>(input, at, |v| {});\n", hits("v", stops)),
        Run::Until { stops, alone } => format!(
            "at = short_run::<Packed, {alone}>(input, at, |byte| ::core::matches!(byte, {}), |v| {});\n",
            pattern(stops.complement()),
            hits("v", stops)
        ),
        Run::Chars { stops, map, class } => {
            let ascii = stops.or(ByteSet::HIGH).complement();
            let goes_on = if ascii.is_empty() {
                "false".to_owned()
            } else {
                format!("::core::matches!(byte, {})", pattern(ascii))
            };
            format!(
                "at = CHARS_{map}.run::<Packed>(\nb'{class}',\ninput,\nat,\n|v| {},\n|byte| {goes_on},\n);\n",
                hits("v", stops)
            )
        }
    }
}

/// The one expression that some statements are, if they are one. All of them end their line, and diverge.
fn expression(body: &str) -> Option<&str> {
    match body.strip_suffix(";\n") {
        Some(only) if !only.contains('\n') => Some(only),
        _ => (body.starts_with("match ") || body.starts_with("'at_")).then(|| body.trim_end()),
    }
}

fn arm(head: &str, body: &str) -> String {
    expression(body).map_or_else(|| format!("{head} => {{\n{body}}}\n"), |only| format!("{head} => {only},\n"))
}

fn let_else(pattern: &str, value: &str, otherwise: &str) -> String {
    match expression(otherwise).filter(|only| !only.contains('\n')) {
        Some(only) => format!("let {pattern} = {value} else {{ {only} }};\n"),
        None => format!("let {pattern} = {value} else {{\n{otherwise}}};\n"),
    }
}

/// Runs `otherwise` unless the next bytes are in these sets.
fn row_test(sets: &[ByteSet], otherwise: &str) -> String {
    let combinations = sets.iter().fold(1, |product: usize, set| product.saturating_mul(set.ranges().len()));
    let (mut elements, mut guards): (Vec<String>, Vec<String>) = (Vec::new(), Vec::new());
    for (index, &set) in sets.iter().enumerate() {
        if combinations <= MOST_COMBINATIONS || set.ranges().len() == 1 {
            elements.push(pattern(set));
        } else {
            // With lexgen-logos the user's constants are in scope, and one of this name would make it a pattern.
            elements.push(format!("__byte_{index}"));
            guards.push(format!("::core::matches!(__byte_{index}, {})", pattern(set)));
        }
    }
    let row = format!("[{}, ..]", elements.join(", "));
    if guards.is_empty() {
        return let_else(&row, "input[at..]", otherwise);
    }
    format!("if !::core::matches!(input[at..], {row} if {}) {{\n{otherwise}}}\n", guards.join(" && "))
}

impl Emitter<'_> {
    /// The function that gives the action and the end of the token at `start`, or `COLD`.
    pub(super) fn direct(&self, index: usize, mode: &ModePlan, fast: &FastPaths) -> String {
        let blanks = if fast.is_bytewise() { mode.blanks } else { ByteSet::default() };
        let constants = when(!blanks.is_empty(), "const HAS_BLANKS: bool = true;\n")
            + &when(blanks.has(b' ') && self.plan.permits.indent, "const PASSES_INDENTATION: bool = true;\n")
            + &when(fast.window.as_ref().is_ok_and(|window| window.words.is_some()), "const HAS_WORDS: bool = true;\n");
        let last = when(fast.nodes.iter().any(|node| node.stop == Stop::Last), "let mut last = (COLD, at);\n");
        format!(
            "\nimpl Direct for Mode{index} {{\n{constants}#[inline(always)]\nfn direct(input: &[u8], start: usize, entry: usize) -> (u32, usize) {{\n\
             let (first, mut at) = (input[start], start + 1);\n{last}{}{}}}\n}}\n",
            fast.short.as_ref().map(short).unwrap_or_default(),
            self.block(&fast.nodes, &fast.flow)
        )
    }

    fn block(&self, nodes: &[Node], block: &Block) -> String {
        let mut code = self.node(nodes, block);
        for follower in &block.followers {
            code = format!("'to_{}: {{\n{code}}}\n{}", follower.label, self.block(nodes, follower));
        }
        if block.is_loop { format!("'at_{}: loop {{\n{code}}}\n", block.label) } else { code }
    }

    /// The code for what follows an edge. `None` if it gives up.
    fn follow(&self, nodes: &[Node], next: Next, jump: Option<&Jump>) -> Option<String> {
        match (next, jump) {
            (Next::Yield(action), _) => Some(format!("return ({}, at);\n", self.action(action))),
            (_, Some(Jump::Inline(inner))) => Some(self.block(nodes, inner)),
            (_, Some(Jump::Break(label))) => Some(format!("break 'to_{label};\n")),
            (_, Some(Jump::Continue(label))) => Some(format!("continue 'at_{label};\n")),
            _ => None,
        }
    }

    /// What to do where no edge applies, if `at` is `ahead` bytes past the node.
    fn stop(&self, stop: Stop, ahead: usize) -> String {
        let back = |distance: usize| {
            if distance + ahead == 0 { "at".to_owned() } else { format!("at - {}", distance + ahead) }
        };
        match stop {
            Stop::Back(action, distance) => format!("return ({}, {})", self.action(action), back(distance)),
            Stop::Decide(verdict) => format!(
                "return (TABLE.decide({}, input, {1}), {1})",
                self.plan.tables.verdicts[verdict as usize],
                back(0)
            ),
            Stop::Last => format!("return back_up::<Automaton>(last, {})", back(0)),
            Stop::Error(_) => "return no_match::<Automaton>(first, start)".to_owned(),
            Stop::Cold => GIVE_UP.to_owned(),
        }
    }

    fn node(&self, nodes: &[Node], block: &Block) -> String {
        let node = &nodes[block.node];
        let mut before = node.run.map(run).unwrap_or_default();
        if node.is_remembered {
            let action = if let Stop::Back(action, _) = node.stop { self.action(action) } else { "COLD".to_owned() };
            before += &format!("last = ({action}, at);\n");
        }
        // A row of states with one way on each is one pattern, with one check of the length.
        let row = block.row(nodes);
        if let Some(last) = row.last().filter(|_| row.len() > 1 || node.default().and(node.only_edge()).is_some()) {
            let sets: Vec<ByteSet> = row.iter().filter_map(|link| Some(nodes[link.node].only_edge()?.0)).collect();
            let give_up = || format!("{GIVE_UP};\n");
            let next = nodes[last.node].edges[0].1;
            let then =
                self.follow(nodes, next, last.jumps.first().filter(|_| next != Next::Cold)).unwrap_or_else(give_up);
            let stop = match node.default() {
                Some(general) => self.follow(nodes, Next::Node(general), block.jumps.last()).unwrap_or_else(give_up),
                None => self.stop(node.stop, 0) + ";\n",
            };
            return format!("{before}{}at += {};\n{then}", row_test(&sets, &stop), row.len());
        }
        let mut jumps = block.jumps.iter();
        let mut follow =
            |next: Next| self.follow(nodes, next, if matches!(next, Next::Node(_)) { jumps.next() } else { None });
        let edges: Vec<(Guard, Option<String>)> =
            node.edges.iter().map(|&(guard, next)| (guard, follow(next))).collect();
        if edges.is_empty() {
            format!("{before}{};\n", self.stop(node.stop, 0))
        } else {
            before + &self.branch(node, &edges)
        }
    }

    /// In all arms, `at` is past the byte that decides.
    fn branch(&self, node: &Node, edges: &[(Guard, Option<String>)]) -> String {
        let (is_start, give_up) = (node.is_start, format!("{GIVE_UP};\n"));
        let stop = self.stop(node.stop, usize::from(!is_start));
        let mut otherwise = format!("{stop};\n");
        let mut arms: Vec<(ByteSet, String)> = Vec::new();
        let (mut classes, mut starts, mut map, mut cold) = (String::new(), String::new(), None, ByteSet::default());
        for (guard, code) in edges {
            match (*guard, code.as_ref().unwrap_or(&give_up)) {
                (Guard::Byte(bytes), _) if code.is_none() => cold = cold.or(bytes),
                (Guard::Byte(bytes), code) => arms.push((bytes, code.clone())),
                (Guard::Char, code) => {
                    arms.push((ByteSet::HIGH, format!("at += input[at - 1].leading_ones() as usize - 1;\n{code}")))
                }
                (Guard::Class { map: index, class }, body) => {
                    let body = if code.is_some() { format!("at = end;\n{body}") } else { body.clone() };
                    classes += &arm(&format!("(b'{}', end)", char::from(digit(class.into()))), &body);
                    map = Some(index);
                }
                (Guard::Default, code) => otherwise = format!("at -= 1;\n{code}"),
                (Guard::Start(state), code) => {
                    starts += &arm(&self.plan.tables.offsets[state.index()].to_string(), code)
                }
            }
        }
        if !starts.is_empty() {
            return format!("match TABLE.start(entry, input, start) {{\n{starts}_ => {stop},\n}}\n");
        }
        arms.extend(map.map(|map| {
            (ByteSet::HIGH, format!("match CHARS_{map}.read(input, at - 1) {{\n{classes}_ => {stop},\n}}\n"))
        }));
        arms.extend((!cold.is_empty() && otherwise != give_up).then_some((cold, give_up)));
        if arms.is_empty() {
            return otherwise;
        }
        if let ([(bytes, body)], false) = (&arms[..], is_start) {
            if bytes.ranges().len() <= MOST_RANGES {
                return let_else(&format!("Some({})", pattern(*bytes)), "take(input, &mut at)", &otherwise) + body;
            }
        }
        let by_table =
            arms.iter().map(|(bytes, _)| bytes.ranges().len()).sum::<usize>() > MOST_RANGES && arms.len() < 256;
        let mut code = if by_table {
            let arm_of =
                |byte: u8| digit(arms.iter().position(|(bytes, _)| bytes.has(byte)).map_or(0, |index| index + 1));
            let table = byte_string(&(0..=255).map(arm_of).collect::<Vec<u8>>());
            let byte = if is_start {
                "arms[first as usize]"
            } else {
                "take(input, &mut at).map_or(0, |&byte| arms[byte as usize])"
            };
            format!("let arms = {table};\nmatch {byte} {{\n")
        } else {
            format!("match {} {{\n", if is_start { "first" } else { "take(input, &mut at)" })
        };
        for (index, (bytes, body)) in arms.iter().enumerate() {
            code += &match (by_table, is_start) {
                (true, _) => arm(&super::text::byte(digit(index + 1)), body),
                (false, true) => arm(&pattern(*bytes), body),
                (false, false) => arm(&format!("Some({})", pattern(*bytes)), body),
            };
        }
        code + &arm("_", &otherwise) + "}\n"
    }
}
