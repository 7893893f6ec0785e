//! The states that get direct code: those nearest the start, outside keywords and characters.
//!
//! Direct code does not remember where it last accepted. If it gets stuck in a state that does not
//! accept, it either knows from the automaton how far to back up, or leaves the token to the tables.

use super::flow::{Block, Jump};
use super::wide::{Spread, UNMAPPED, Wide, looping_bytes, uniform};
use super::{ByteSet, View};
use crate::automata::dfa::DEAD;
use crate::ids::{ActionId, Interner, StateId};
use crate::machine::Verdict;
use crate::order::Order;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The furthest that direct code backs up. Streams count on it being below the memo's slack.
const MOST_BACKUP: usize = 16;
/// A loop over fewer bytes is one over digits, and usually short.
const FEWEST_IN_RUN: usize = 16;

/// A loop that is run a vector at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Run {
    /// Until one of `stops`. The first few bytes are tested `alone`.
    Until { stops: ByteSet, alone: usize },
    /// Until one of `stops` that does not start a character of this class of this map.
    Chars { stops: ByteSet, map: usize, class: u8 },
    /// Through two states: until one of `exits`, or one of `firsts` before one of `seconds`.
    Pairs { exits: ByteSet, firsts: ByteSet, seconds: ByteSet },
}

/// What an edge reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    Byte(ByteSet),
    /// Any character beyond ASCII.
    Char,
    /// A character of this class of the map with this index.
    Class {
        map: usize,
        class: u8,
    },
    /// Nothing, if what stands before the token leads to this start state.
    Start(StateId),
    /// Nothing, if no other edge applies. It is the last, and leads to a run that acts on all else as this node would.
    Default,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    Node(usize),
    /// The token ends here.
    Yield(ActionId),
    Cold,
}

/// What happens where no edge applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The token ended this many bytes ago.
    Back(ActionId, usize),
    /// Lookahead decides, by this verdict of the machine.
    Decide(u32),
    /// No rule matches. The scan has read this many bytes.
    Error(usize),
    Cold,
}

/// The first node is the start.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// Whether it looks at the token's first byte.
    pub(crate) is_start: bool,
    pub(crate) run: Option<Run>,
    pub(crate) edges: Vec<(Guard, Next)>,
    pub(crate) stop: Stop,
}

impl Node {
    /// Its one edge, but for a default.
    pub(crate) fn only_edge(&self) -> Option<(ByteSet, Next)> {
        match self.edges[..] {
            [(Guard::Byte(bytes), next)] | [(Guard::Byte(bytes), next), (Guard::Default, _)] if !self.is_start => {
                Some((bytes, next))
            }
            _ => None,
        }
    }

    pub(crate) fn default(&self) -> Option<usize> {
        if let [.., (Guard::Default, Next::Node(node))] = self.edges[..] { Some(node) } else { None }
    }

    /// Whether one of its edges has no code, or a lookahead decides its match.
    pub(super) fn asks_the_tables(&self) -> bool {
        matches!(self.stop, Stop::Decide(_)) || self.edges.iter().any(|edge| edge.1 == Next::Cold)
    }

    /// The target of each edge that leads to a node.
    pub(super) fn successors(&self) -> Vec<usize> {
        self.edges.iter().filter_map(|edge| if let Next::Node(node) = edge.1 { Some(node) } else { None }).collect()
    }
}

impl Block {
    /// This block and those right after it, as far as each has one way on, and getting stuck in any comes to the same.
    pub(crate) fn row(&self, nodes: &[Node]) -> Vec<&Block> {
        let (mut row, mut last) = (vec![self], self);
        while let (Some((bytes, Next::Node(_))), [Jump::Inline(next), ..]) =
            (nodes[last.node].only_edge(), &last.jumps[..])
        {
            let node = &nodes[next.node];
            let comes_to_the_same = match (nodes[last.node].default(), node.default(), nodes[last.node].stop, node.stop)
            {
                (Some(a), Some(b), ..) => {
                    let takes = |run: Run| matches!(run, Run::Until { stops, .. } | Run::Chars { stops, .. } if stops.and(bytes).is_empty());
                    a == b && nodes[a].run.is_some_and(takes)
                }
                (None, None, Stop::Back(a, near), Stop::Back(b, far)) => a == b && far == near + 1,
                (None, None, Stop::Cold, Stop::Cold) | (None, None, Stop::Error(_), Stop::Error(_)) => true,
                _ => false,
            };
            if !comes_to_the_same
                || next.is_loop
                || !next.followers.is_empty()
                || node.run.is_some()
                || node.only_edge().is_none()
            {
                break;
            }
            last = next;
            row.push(last);
        }
        row
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Start,
    /// The first byte means different things in different situations.
    Situation,
    StartIn(StateId),
    State(StateId),
}

struct Builder<'a> {
    view: View<'a>,
    shape: &'a Shape<'a>,
    wide: &'a mut Wide,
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
    /// The states that get no code. May be empty.
    pub(super) left_out: &'a [bool],
    /// The states whose characters beyond ASCII are left to the tables. So are those of any state that treats them alike.
    pub(super) unmapped: &'a [StateId],
}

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
    }
    nodes
}

impl Builder<'_> {
    fn next(&mut self, state: StateId) -> Next {
        if let Some(action) = self.view.last_action(state) {
            return Next::Yield(action);
        }
        let has_room = self.sources.items.len() < self.allowance || self.sources.find(&Source::State(state)).is_some();
        let is_inner = self.shape.left_out.get(state.index()) == Some(&true);
        if has_room && !is_inner { Next::Node(self.sources.intern(&Source::State(state))) } else { Next::Cold }
    }

    /// Where each byte leads. In text, a character beyond ASCII counts as its bytes if all such
    /// characters lead to a state that loops on them: that loop will take the rest of it.
    fn targets(&mut self, state: StateId) -> [Option<StateId>; 256] {
        let view = self.view;
        let high = uniform(view, state).filter(|&target| uniform(view, target) == Some(target));
        std::array::from_fn(|byte| if view.text && byte >= 0x80 { high } else { Some(view.step(state, byte as u8)) })
    }

    fn spread(&mut self, state: StateId) -> Rc<Spread> {
        let view = self.view;
        let is_alike = |&other: &StateId| (0xC2..=0xF4).all(|lead| view.step(state, lead) == view.step(other, lead));
        if self.shape.unmapped.iter().any(is_alike) { Rc::new(Spread::Cold) } else { self.wide.spread(view, state) }
    }

    /// A run has taken the bytes in `excluded` and the characters of the class `taken`.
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
        let fans_out = groups.values().filter(|&&bytes| is_high(bytes)).count() > 10;
        let mut edges: Vec<(Guard, Next)> = Vec::new();
        let mut cold = ByteSet::default();
        for (target, bytes) in groups {
            match if fans_out && is_high(bytes) { Next::Cold } else { self.next(target) } {
                Next::Cold => cold = cold.or(bytes),
                next => edges.push((Guard::Byte(bytes), next)),
            }
        }
        if targets[0xFF].is_none() && !ByteSet::HIGH.minus(excluded).is_empty() {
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
        edges.extend((!cold.is_empty()).then_some((Guard::Byte(cold), Next::Cold)));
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
        let starts = self.shape.starts.iter().take(8);
        let edges =
            starts.map(|&start| (Guard::Start(start), Next::Node(self.sources.intern(&Source::StartIn(start)))));
        Node { is_start: true, run: None, edges: edges.collect(), stop: Stop::Cold }
    }

    fn first_byte(&mut self, state: StateId, excluded: ByteSet) -> Node {
        Node { is_start: true, run: None, edges: self.edges(state, excluded, 0), stop: Stop::Error(0) }
    }

    fn state(&mut self, state: StateId) -> Node {
        let targets = self.targets(state);
        let looping = ByteSet::of(|byte| targets[usize::from(byte)] == Some(state));
        let run = self.view.tuning.on("runs").then(|| self.run(state, looping)).flatten();
        let stop = match self.view.machine.verdict(state) {
            Verdict::Win(action) => Stop::Back(ActionId(action), 0),
            Verdict::Test { .. } => Stop::Decide(self.view.machine.minimal.label(state)),
            _ => Stop::Cold,
        };
        let edges = match run {
            None if self.view.tuning.on("runs") && self.view.tuning.on("defaults") => {
                self.edges_with_default(state).unwrap_or_else(|| self.edges(state, ByteSet::default(), 0))
            }
            Some(Run::Until { .. }) => self.edges(state, looping, 0),
            Some(Run::Chars { class, .. }) => self.edges(state, looping, class),
            _ => self.edges(state, ByteSet::default(), 0),
        };
        Node { is_start: false, run, edges, stop }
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
        let mut edges = self.edges(state, own.complement(), 0);
        edges.push((Guard::Default, default));
        Some(edges)
    }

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
        // A vector's answer takes as long as a dozen predicted branches. Runs over few bytes, such as
        // digits, tend to be short, and of the same length as the last.
        let alone = if looping.len() < FEWEST_IN_RUN && self.view.tuning.on("peel") { 2 } else { 0 };
        (!looping.is_empty())
            .then(|| self.pairs(state, looping).unwrap_or(Run::Until { stops: looping.complement(), alone }))
    }

    /// A loop often leaves for a second state that mostly acts like the first, as after a `*` in a
    /// comment. Only where the two differ on the next byte does the loop have to stop.
    fn pairs(&mut self, state: StateId, looping: ByteSet) -> Option<Run> {
        let rejects = |view: View, state: StateId| view.machine.verdict(state) == Verdict::Nothing;
        let own = self.targets(state);
        if !self.view.tuning.on("pairs") || !rejects(self.view, state) || own.contains(&None) || looping.len() < 64 {
            return None;
        }
        let mut seconds: Vec<StateId> = own.iter().flatten().copied().collect();
        seconds.order();
        seconds.dedup();
        seconds.into_iter().filter(|&second| second != state && second != DEAD).find_map(|second| {
            let other = self.targets(second);
            let firsts = ByteSet::of(|byte| own[usize::from(byte)] == Some(second));
            let seconds = ByteSet::of(|byte| own[usize::from(byte)] != other[usize::from(byte)]);
            let exits = looping.or(firsts).complement();
            // Worth it only if the second state loops too: an escape is rare, a row of stars is not.
            let pays = other.contains(&Some(second)) && !seconds.is_empty() && seconds.cost() <= 6;
            (rejects(self.view, second) && pays).then_some(Run::Pairs { exits, firsts, seconds })
        })
    }
}

/// Finds the nodes that every path enters the same number of bytes after the same accepting state, or after none.
fn back_up(nodes: &mut [Node]) {
    let open: Vec<bool> =
        nodes.iter().map(|node| node.stop == Stop::Cold && node.run.is_none() && !node.is_start).collect();
    let mut known: Vec<Option<Stop>> =
        nodes.iter().zip(&open).map(|(node, &open)| (!open).then_some(node.stop)).collect();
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
            let merged = Some(if known[to].is_none_or(|stop| stop == offered) { offered } else { Stop::Cold });
            if open[to] && std::mem::replace(&mut known[to], merged) != merged {
                pending.push(to);
            }
        }
    }
    nodes.iter_mut().zip(known).for_each(|(node, stop)| node.stop = stop.unwrap_or(Stop::Cold));
}
