//! Follows a mode's direct code over a text without compiling it, to tell whether it gives a match up to the tables.
//!
//! The walk takes the same blocks, runs and edges that `emit/direct.rs` prints. A test holds it to compiled scanners.

use super::{Guard, Next, Node, Run, Stop};
use crate::ids::{Map, ModeId, StateId};
use crate::pipeline::Compiled;
use crate::plan::Plan;
use crate::plan::flow::{Block, Jump};
use crate::plan::short::Short;
use lexgen_runtime::scan::direct::MOST_BACKUP;
use lexgen_runtime::scan::scanner::width_of;

impl Plan {
    /// Whether the direct code of `mode` leaves the match at `at` to the tables, if the scan starts in the state `start`.
    /// That is so for every match in a mode without direct code.
    pub fn gives_up(&self, compiled: &Compiled, mode: ModeId, start: StateId, input: &[u8], mut at: usize) -> bool {
        let Some(fast) = &self.modes[mode.index()].fast else { return true };
        if fast.short.as_ref().is_some_and(|short| short.decides(&input[at..])) {
            return false;
        }
        // By label: the blocks that have been entered, and those that follow them. A jump can only name one of these.
        let mut labelled: Map<usize, &Block> = Map::default();
        let mut block = &fast.flow;
        let mut last: Option<usize> = None;
        let stop = loop {
            labelled.extend(block.followers.iter().chain([block]).map(|block| (block.label, block)));
            let node = &fast.nodes[block.node];
            while let Some(width) = node.run.and_then(|run| self.width_in_run(run, &input[at..])) {
                at += width;
            }
            if node.is_remembered {
                last = matches!(node.stop, Stop::Back(..)).then_some(at);
            }
            let Some((edge, width)) = self.edge_taken(node, start, &input[at..]) else { break node.stop };
            let next = match node.edges[edge].1 {
                Next::Node(next) => &fast.nodes[next],
                Next::Yield(_) => return false,
                Next::Cold => return true,
            };
            // A start node looks at the first byte again.
            at += if next.is_start { 0 } else { width };
            let jump = node.edges[..edge].iter().filter(|(_, next)| matches!(next, Next::Node(_))).count();
            block = match &block.jumps[jump] {
                Jump::Inline(inner) => inner,
                Jump::Break(label) | Jump::Continue(label) => labelled[label],
                Jump::Cold => return true,
            };
        };
        match stop {
            Stop::Back(..) | Stop::Error(_) => false,
            Stop::Last => last.is_none_or(|end| at - end > MOST_BACKUP),
            Stop::Cold => true,
            Stop::Decide(verdict) => {
                let table = self.tables.for_runtime(compiled.machine.actions.error().0, compiled.grammar.options.text);
                table.decide(self.tables.verdicts[verdict as usize], input, at) == table.cold()
            }
        }
    }

    /// The number of bytes at the start of `rest` that one round of a run takes, unless the run stops there.
    fn width_in_run(&self, run: Run, rest: &[u8]) -> Option<usize> {
        match run {
            Run::Until { stops, .. } | Run::Chars { stops, .. } if !stops.has(*rest.first()?) => Some(1),
            Run::Until { .. } => None,
            Run::Chars { map, class, .. } => self.width_in_class(map, class, rest),
        }
    }

    /// The index of the first edge of `node` that applies before `rest`, and the number of bytes that it reads.
    fn edge_taken(&self, node: &Node, start: StateId, rest: &[u8]) -> Option<(usize, usize)> {
        let width = |guard: Guard| match guard {
            Guard::Byte(bytes) => bytes.has(*rest.first()?).then_some(1),
            Guard::Char => rest.first().filter(|first| !first.is_ascii()).map(|&first| width_of(first, true)),
            Guard::Class { map, class } => self.width_in_class(map, class, rest),
            Guard::Start(state) => (state == start).then_some(0),
            Guard::Default => Some(0),
        };
        node.edges.iter().enumerate().find_map(|(index, &(guard, _))| Some((index, width(guard)?)))
    }

    /// The width of the first character of `rest`, if it is beyond ASCII and the map with the index `map` gives it `class`.
    fn width_in_class(&self, map: usize, class: u8, rest: &[u8]) -> Option<usize> {
        let (map, width) = (&self.char_maps[map], width_of(*rest.first()?, true));
        let code = std::str::from_utf8(rest.get(..width)?).ok()?.chars().next()? as usize;
        let found =
            map.blocks.get(code / 64).map_or(map.beyond, |&block| map.classes[usize::from(block) * 64 + code % 64]);
        (width > 1 && found == class).then_some(width)
    }
}

impl Short {
    /// Whether the table has the token at the start of `rest`.
    fn decides(&self, rest: &[u8]) -> bool {
        let column = self.column_of[rest.get(1).map_or(256, |&second| usize::from(second))];
        self.rows[usize::from(self.row_of[usize::from(rest[0])])][usize::from(column)] != 0
    }
}
