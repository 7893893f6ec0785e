//! Chooses the states that get direct code, and makes a graph of nodes from them.
//!
//! The states nearest the start come first, until the allowance is used up. Those inside keywords and characters get
//! no code. Whatever has none is *cold*, and is left to the tables.
//!
//! If direct code gets stuck in a state that does not accept, it mostly knows from the automaton how far to back up. Only where it
//! does not, the state that has accepted last remembers its match. A scan that has gone far past that is left to the tables.

#[cfg(feature = "files")]
mod follow;

use super::flow::{Block, Jump};
use super::wide::{Spread, UNMAPPED, Wide, looping_bytes, treats_wide_alike, uniform};
use super::{ByteSet, View};
use crate::ids::{ActionId, Interner, StateId};
use crate::machine::Verdict;
use lexgen_automata::dfa::{DEAD, reachable, reversed};
use lexgen_runtime::scan::direct::MOST_BACKUP;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A loop over fewer bytes is one over digits, and usually short.
const FEWEST_IN_RUN: usize = 16;
/// How many bytes of such a short loop are tested one by one, before a vector is loaded.
const PEELED: usize = 2;
/// If the bytes beyond ASCII lead from a state to more states than this, those get no code.
const MOST_HIGH_TARGETS: usize = 10;
/// The most start states of a mode that get code.
const MOST_STARTS: usize = 8;
/// The classes of a map count from 1, so this one is none of them.
const NO_CLASS: u8 = 0;

/// A loop that is run a vector at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Run {
    /// Until one of `stops`. The first few bytes are tested `alone`.
    Until { stops: ByteSet, alone: usize },
    /// Until one of `stops` that does not start a character of this class of this map.
    Chars { stops: ByteSet, map: usize, class: u8 },
}

/// What an edge reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guard {
    /// One byte of the set.
    Byte(ByteSet),
    /// Any character beyond ASCII.
    Char,
    /// A character of this class of the map with this index.
    Class {
        /// The index of the map.
        map: usize,
        /// The number of the class in that map.
        class: u8,
    },
    /// Reads nothing. It applies if what stands before the token leads to this start state.
    Start(StateId),
    /// Reads nothing. It is the last edge, and leads to a run that treats all other bytes as this node would.
    Default,
}

/// Where an edge leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// To the node with this index.
    Node(usize),
    /// The token ends here.
    Yield(ActionId),
    /// To the tables, which scan the token again.
    Cold,
}

/// What happens where no edge applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The token ended this many bytes ago.
    Back(ActionId, usize),
    /// The token is the last match that a node has remembered, if that is near.
    Last,
    /// Lookahead decides, by this verdict of the machine.
    Decide(u32),
    /// No rule matches. The scan has read this many bytes.
    Error(usize),
    /// The tables scan the token again.
    Cold,
}

/// The code of one state: first its run, then its edges, and else its stop. Node 0 is the start.
#[derive(Clone, Debug)]
pub struct Node {
    /// Whether it looks at the token's first byte.
    pub(crate) is_start: bool,
    /// The state that it is the code of, unless it is a start.
    pub state: Option<StateId>,
    pub(crate) run: Option<Run>,
    /// What the node can read, and where each leads.
    pub edges: Vec<(Guard, Next)>,
    /// What happens if no edge applies.
    pub stop: Stop,
    /// Whether it remembers its match for a later node that stops with [`Stop::Last`].
    pub(crate) is_remembered: bool,
}

impl Node {
    /// The edge of a node that has just one besides a default, if it reads a byte and the node is no start.
    pub(crate) fn only_edge(&self) -> Option<(ByteSet, Next)> {
        match self.edges[..] {
            [(Guard::Byte(bytes), next)] | [(Guard::Byte(bytes), next), (Guard::Default, _)] if !self.is_start => {
                Some((bytes, next))
            }
            _ => None,
        }
    }

    /// The node that the default edge leads to.
    pub(crate) fn default(&self) -> Option<usize> {
        if let [.., (Guard::Default, Next::Node(node))] = self.edges[..] { Some(node) } else { None }
    }

    /// Whether one of its edges has no code, or a lookahead decides its match, or it may have to back up too far.
    pub(super) fn asks_the_tables(&self) -> bool {
        matches!(self.stop, Stop::Decide(_) | Stop::Last) || self.edges.iter().any(|edge| edge.1 == Next::Cold)
    }

    /// Puts the states of the tables in place of those of the automaton that the node was made from.
    pub(super) fn rename_states(&mut self, origin: impl Fn(StateId) -> StateId) {
        self.state = self.state.map(&origin);
        for (guard, _) in &mut self.edges {
            if let Guard::Start(start) = guard {
                *start = origin(*start);
            }
        }
    }

    /// The target of each edge that leads to a node.
    pub(super) fn successors(&self) -> Vec<usize> {
        self.edges.iter().filter_map(|edge| if let Next::Node(node) = edge.1 { Some(node) } else { None }).collect()
    }
}

impl Block {
    /// This block and the chain of blocks right after it whose bytes can be tested together, as for `alse` after `f`.
    /// Each has one way on, and it must not matter in which of them the scan gets stuck.
    pub(crate) fn row(&self, nodes: &[Node]) -> Vec<&Block> {
        let (mut row, mut last) = (vec![self], self);
        while let (Some((bytes, Next::Node(_))), [Jump::Inline(next), ..]) =
            (nodes[last.node].only_edge(), &last.jumps[..])
        {
            let node = &nodes[next.node];
            let is_plain_step = !next.is_loop
                && next.followers.is_empty()
                && node.run.is_none()
                && !node.is_remembered
                && node.only_edge().is_some();
            if !is_plain_step || !get_stuck_alike(nodes, &nodes[last.node], bytes, node) {
                break;
            }
            last = next;
            row.push(last);
        }
        row
    }
}

/// Whether getting stuck in `second`, which `bytes` lead to from `first`, has the same result as in `first`.
fn get_stuck_alike(nodes: &[Node], first: &Node, bytes: ByteSet, second: &Node) -> bool {
    match (first.default(), second.default()) {
        // The shared default has to take the bytes between the two nodes as well.
        (Some(a), Some(b)) if a == b => match nodes[a].run {
            Some(Run::Until { stops, .. } | Run::Chars { stops, .. }) => stops.and(bytes).is_empty(),
            _ => false,
        },
        (None, None) => match (first.stop, second.stop) {
            (Stop::Back(a, near), Stop::Back(b, far)) => a == b && far == near + 1,
            (Stop::Cold, Stop::Cold) | (Stop::Error(_), Stop::Error(_)) => true,
            _ => false,
        },
        _ => false,
    }
}

/// What a node is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Start,
    /// The choice of a start state, for a first byte that means different things in different situations.
    Situation,
    /// Such a first byte, once this start state has been chosen.
    StartIn(StateId),
    State(StateId),
}

struct Builder<'a> {
    view: View<'a>,
    shape: &'a Shape<'a>,
    wide: &'a mut Wide,
    /// The source of each node. Those that have no node yet are the queue.
    sources: Interner<Source>,
    allowance: usize,
}

/// What the direct code of a mode is for.
pub(super) struct Shape<'a> {
    /// First bytes that are dealt with before the code is entered.
    pub(super) taken: ByteSet,
    /// First bytes for which it matters which of `starts` the scan is in.
    pub(super) contextual: ByteSet,
    pub(super) starts: &'a [StateId],
    /// For each state, whether it gets no code. Empty if all may have some.
    pub(super) left_out: &'a [bool],
    /// The states whose characters beyond ASCII are left to the tables. So are those of any state that treats them alike.
    pub(super) unmapped: &'a [StateId],
}

/// The nodes of a mode. Once there are `allowance` of them, further states are cold.
pub(super) fn graph(view: View, shape: &Shape, wide: &mut Wide, allowance: usize) -> Vec<Node> {
    let mut builder = Builder { view, shape, wide, sources: Interner::with(Source::Start), allowance };
    let mut nodes: Vec<Node> = Vec::new();
    while let Some(&source) = builder.sources.items.get(nodes.len()) {
        nodes.push(match source {
            Source::Start => builder.start(),
            Source::Situation => builder.situation(),
            Source::StartIn(state) => builder.first_byte(state, shape.contextual.complement()),
            Source::State(state) => builder.state(state),
        });
    }
    if view.tuning.on("backup") {
        back_up(&mut nodes);
        remember_matches(&mut nodes);
    }
    nodes
}

impl Builder<'_> {
    /// What an edge to `state` leads to. This queues a node for the state, if it gets one.
    fn next(&mut self, state: StateId) -> Next {
        if let Some(action) = self.view.last_action(state) {
            return Next::Yield(action);
        }
        let has_room = self.sources.items.len() < self.allowance || self.sources.find(&Source::State(state)).is_some();
        let is_inner = self.shape.left_out.get(state.index()) == Some(&true);
        if has_room && !is_inner { Next::Node(self.sources.intern(&Source::State(state))) } else { Next::Cold }
    }

    /// Where each byte leads. In text, a character beyond ASCII counts as its bytes if all such
    /// characters lead to a state that loops on them: that loop will take the rest of it. Otherwise those
    /// bytes have `None`.
    fn targets(&mut self, state: StateId) -> [Option<StateId>; 256] {
        let view = self.view;
        let high = uniform(view, state).filter(|&target| uniform(view, target) == Some(target));
        std::array::from_fn(|byte| if view.text && byte >= 0x80 { high } else { Some(view.step(state, byte as u8)) })
    }

    fn spread(&mut self, state: StateId) -> Rc<Spread> {
        let view = self.view;
        let is_alike = |&other: &StateId| treats_wide_alike(view, state, other);
        if self.shape.unmapped.iter().any(is_alike) { Rc::new(Spread::Cold) } else { self.wide.spread(view, state) }
    }

    /// The edges of `state`. The bytes in `excluded` and the characters of the class `taken` get none, because a run or
    /// other code deals with them.
    fn edges(&mut self, state: StateId, excluded: ByteSet, taken: u8) -> Vec<(Guard, Next)> {
        let targets = self.targets(state);
        let mut groups: BTreeMap<StateId, ByteSet> = BTreeMap::new();
        for byte in excluded.complement().bytes() {
            if let Some(target) = targets[usize::from(byte)].filter(|&target| target != DEAD) {
                groups.entry(target).or_default().add(byte);
            }
        }
        // In bytes mode, a Unicode class fans out into many cold states.
        let is_high = |bytes: ByteSet| bytes.minus(ByteSet::HIGH).is_empty();
        let fans_out = groups.values().filter(|&&bytes| is_high(bytes)).count() > MOST_HIGH_TARGETS;
        let mut edges: Vec<(Guard, Next)> = Vec::new();
        let mut cold = ByteSet::default();
        for (target, bytes) in groups {
            let next = if fans_out && is_high(bytes) { Next::Cold } else { self.next(target) };
            match next {
                Next::Cold => cold = cold.or(bytes),
                next => edges.push((Guard::Byte(bytes), next)),
            }
        }
        let reads_whole_characters = targets[0xFF].is_none();
        if reads_whole_characters && !ByteSet::HIGH.minus(excluded).is_empty() {
            match &*self.spread(state) {
                Spread::Uniform(DEAD) => {}
                Spread::Uniform(target) => edges.push((Guard::Char, self.next(*target))),
                Spread::Mapped(map, targets) => {
                    for (class, &target) in (1..).zip(targets).filter(|(class, _)| *class != taken) {
                        edges.push((Guard::Class { map: *map, class }, self.next(target)));
                    }
                    edges.push((Guard::Class { map: *map, class: UNMAPPED }, Next::Cold));
                }
                Spread::Cold => cold = cold.or(ByteSet::of(|byte| byte >= 0x80 && self.view.step(state, byte) != DEAD)),
            }
        }
        if !cold.is_empty() {
            edges.push((Guard::Byte(cold), Next::Cold));
        }
        edges
    }

    fn start(&mut self) -> Node {
        let Shape { taken, contextual, .. } = *self.shape;
        let mut node = self.first_byte(self.view.root, taken.or(contextual));
        if !contextual.is_empty() {
            node.edges.insert(0, (Guard::Byte(contextual), Next::Node(self.sources.intern(&Source::Situation))));
        }
        node
    }

    fn situation(&mut self) -> Node {
        let mut edges: Vec<(Guard, Next)> = Vec::new();
        for &start in self.shape.starts.iter().take(MOST_STARTS) {
            edges.push((Guard::Start(start), Next::Node(self.sources.intern(&Source::StartIn(start)))));
        }
        Node { is_start: true, state: None, run: None, edges, stop: Stop::Cold, is_remembered: false }
    }

    fn first_byte(&mut self, state: StateId, excluded: ByteSet) -> Node {
        Node {
            is_start: true,
            state: None,
            run: None,
            edges: self.edges(state, excluded, NO_CLASS),
            stop: Stop::Error(0),
            is_remembered: false,
        }
    }

    fn state(&mut self, state: StateId) -> Node {
        let targets = self.targets(state);
        let looping = ByteSet::of(|byte| targets[usize::from(byte)] == Some(state));
        let run = if self.view.tuning.on("runs") { self.run(state, looping) } else { None };
        let stop = match self.view.machine.verdict(state) {
            Verdict::Win(action) => Stop::Back(ActionId(action), 0),
            Verdict::Test { .. } => Stop::Decide(self.view.machine.minimal.label(state)),
            _ => Stop::Cold,
        };
        let edges = match run {
            None if self.view.tuning.on("runs") && self.view.tuning.on("defaults") => {
                self.edges_with_default(state).unwrap_or_else(|| self.edges(state, ByteSet::default(), NO_CLASS))
            }
            Some(Run::Until { .. }) => self.edges(state, looping, NO_CLASS),
            Some(Run::Chars { class, .. }) => self.edges(state, looping, class),
            _ => self.edges(state, ByteSet::default(), NO_CLASS),
        };
        Node { is_start: false, state: Some(state), run, edges, stop, is_remembered: false }
    }

    /// Inside a keyword or a date, most bytes lead to the loop of a more general token. Only the others need a test.
    fn edges_with_default(&mut self, state: StateId) -> Option<Vec<(Guard, Next)>> {
        let view = self.view;
        let (general, _) = view.edges(state, ByteSet::HIGH.complement()).into_iter().max_by_key(|edge| edge.1.len())?;
        let looping = ByteSet::of(|byte| view.step(general, byte) == general);
        let own = ByteSet::of(|byte| view.step(state, byte) != view.step(general, byte));
        let is_alike = view.may_be_token(state)
            && view.machine.verdict(state) == view.machine.verdict(general)
            && own.bytes().all(|byte| byte < 0x80 && view.step(state, byte) != DEAD);
        if general == state || looping.len() < FEWEST_IN_RUN || !is_alike {
            return None;
        }
        let default @ Next::Node(_) = self.next(general) else { return None };
        let mut edges = self.edges(state, own.complement(), NO_CLASS);
        edges.push((Guard::Default, default));
        Some(edges)
    }

    /// The run of a state that loops on the bytes in `looping`, or on some characters beyond ASCII.
    fn run(&mut self, state: StateId, looping: ByteSet) -> Option<Run> {
        if let Some(Spread::Mapped(map, targets)) = self.view.text.then(|| self.spread(state)).as_deref() {
            if let Some(index) = targets.iter().position(|&target| target == state) {
                return Some(Run::Chars {
                    stops: looping.or(looping_bytes(self.view, state)).complement(),
                    map: *map,
                    class: index as u8 + 1,
                });
            }
        }
        if looping.is_empty() {
            return None;
        }
        // A vector's answer takes as long as a dozen predicted branches. Runs over few bytes, such as
        // digits, tend to be short, and of the same length as the last.
        let alone = if looping.len() < FEWEST_IN_RUN && self.view.tuning.on("peel") { PEELED } else { 0 };
        Some(Run::Until { stops: looping.complement(), alone })
    }
}

/// Replaces cold stops by backing up, where every path enters the node the same number of bytes after the same
/// accepting state, or after none. With the tokens `.` and `...`, a scan that is stuck after `..` backs up one byte.
fn back_up(nodes: &mut [Node]) {
    let is_open = |node: &Node| node.stop == Stop::Cold && node.run.is_none() && !node.is_start;
    // An open node has `None` until some path offers it a stop, and `Stop::Cold` once two offers differ.
    let mut known: Vec<Option<Stop>> = nodes.iter().map(|node| (!is_open(node)).then_some(node.stop)).collect();
    let mut pending: Vec<usize> = (0..nodes.len()).filter(|&node| known[node].is_some()).collect();
    while let Some(from) = pending.pop() {
        for &(guard, next) in &nodes[from].edges {
            let Next::Node(to) = next else { continue };
            let offered = match (known[from], guard) {
                (Some(Stop::Back(action, distance)), Guard::Byte(_)) if distance < MOST_BACKUP => {
                    Stop::Back(action, distance + 1)
                }
                (Some(Stop::Error(distance)), Guard::Byte(_)) if distance < MOST_BACKUP => Stop::Error(distance + 1),
                _ => Stop::Cold,
            };
            let merged = if known[to].is_none_or(|stop| stop == offered) { offered } else { Stop::Cold };
            if is_open(&nodes[to]) && known[to] != Some(merged) {
                known[to] = Some(merged);
                pending.push(to);
            }
        }
    }
    for (node, stop) in nodes.iter_mut().zip(known) {
        node.stop = stop.unwrap_or(Stop::Cold);
    }
}

/// Lets the nodes that are still cold go back to the last match, where there can be one. With the tokens `{%` and `\{%\s*raw`,
/// the distance from the first depends on the blanks.
fn remember_matches(nodes: &mut [Node]) {
    let accepts = |node: &Node| matches!(node.stop, Stop::Back(_, 0) | Stop::Decide(_));
    let onward =
        |node: &Node| node.successors().into_iter().filter(|&next| !accepts(&nodes[next])).map(StateId::new).collect();
    // `reachable` takes a graph of states, so here the index of a node poses as a `StateId`.
    let graph: Vec<Vec<StateId>> = nodes.iter().map(onward).collect();
    let matches: Vec<StateId> =
        (0..nodes.len()).filter(|&node| matches!(nodes[node].stop, Stop::Back(_, 0))).map(StateId::new).collect();
    let mut stuck = reachable(&graph, &matches);
    stuck.retain(|node| nodes[node.index()].stop == Stop::Cold);
    let sources: Vec<Vec<StateId>> = reversed(&graph);
    for node in reachable(&sources, &stuck) {
        nodes[node.index()].is_remembered = accepts(&nodes[node.index()]);
    }
    for node in stuck {
        nodes[node.index()].stop = Stop::Last;
    }
}
