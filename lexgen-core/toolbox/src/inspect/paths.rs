//! Works out from a plan which path of a scanner finds a token, without compiling the scanner.
//!
//! A window is taken never to pause, and its 64 bytes to be enough for any segment of that length.

use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::{Map, StateId};
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::RuleId;
use lexgen_generator::interface::machine::{ActionId, Verdict};
use lexgen_generator::interface::plan::{ByteSet, Guard, ModePlan, Next, Node, Stop, Window};
use std::collections::BTreeSet;
use std::ops::Range;

const WINDOW_BYTES: usize = 64;

/// The ways to find a token, the fastest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Path {
    Window,
    Direct,
    Tables,
}

impl Path {
    pub(super) const ALL: [Self; 3] = [Self::Window, Self::Direct, Self::Tables];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Window => "the window",
            Self::Direct => "direct code",
            Self::Tables => "the tables",
        }
    }
}

/// The paths of one mode.
pub(super) struct Paths<'a> {
    compiled: &'a Compiled,
    mode: &'a ModePlan,
    window: Option<&'a Window>,
    /// The direct code of each state that has some.
    nodes: Map<StateId, &'a Node>,
    /// The actions that the window can give, and those that direct code can.
    in_window: BTreeSet<ActionId>,
    in_code: BTreeSet<ActionId>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(compiled: &'a Compiled, mode: &'a ModePlan) -> Self {
        let window = mode.fast.as_ref().and_then(|fast| fast.window.as_ref().ok());
        let (mut in_window, mut in_code) = (BTreeSet::new(), BTreeSet::new());
        if let Some(window) = window {
            in_window.extend(window.usual.iter().flatten().filter_map(|usual| usual.action));
            in_window.extend(window.keywords.iter().filter_map(|keyword| Some(keyword.change?.0)));
            in_window.extend(window.contextual.iter().flat_map(|byte| byte.actions.iter().flatten()));
        }
        let mut nodes: Map<StateId, &Node> = Map::default();
        if let Some(fast) = &mode.fast {
            in_code.extend(fast.first.map(ActionId));
            let short = fast.short.iter().flat_map(|short| short.rows.iter().flatten());
            in_code.extend(short.filter(|&&entry| entry != 0).map(|entry| ActionId(entry / 4)));
            for node in &fast.nodes {
                nodes.extend(node.state.map(|state| (state, node)));
                let yielded = |edge: &(Guard, Next)| if let Next::Yield(action) = edge.1 { Some(action) } else { None };
                in_code.extend(node.edges.iter().filter_map(yielded));
                let label = node.state.map_or(0, |state| compiled.machine.minimal.label(state));
                in_code
                    .extend(compiled.machine.verdicts.paths(label).into_iter().filter_map(|way| way.1.map(ActionId)));
            }
        }
        Self { compiled, mode, window, nodes, in_window, in_code }
    }

    pub(super) fn fastest(&self) -> Path {
        match (self.window, &self.mode.fast) {
            (Some(_), _) => Path::Window,
            (None, Some(_)) => Path::Direct,
            (None, None) => Path::Tables,
        }
    }

    /// The fastest path that finds some tokens of a rule.
    pub(super) fn of_rule(&self, rule: RuleId, action: ActionId) -> Path {
        let machine = &self.compiled.machine;
        // All plain skips share one action, so the first bytes have to tell whether this one is just blanks.
        if action == machine.actions.skip() && self.mode.fast.is_some() {
            return if self.is_blanks(rule) { self.fastest() } else { Path::Direct };
        }
        match (self.in_window.contains(&action), self.in_code.contains(&action)) {
            (true, _) => Path::Window,
            (false, true) => Path::Direct,
            (false, false) => Path::Tables,
        }
    }

    /// Whether a rule wins on some blank byte.
    fn is_blanks(&self, rule: RuleId) -> bool {
        let machine = &self.compiled.machine;
        let dfa = &machine.subsets.dfa;
        let wins_on = |start: StateId, byte: u8| {
            let winner = machine.arm_verdicts.get(machine.winners[dfa.label(dfa.step(start, byte)) as usize]);
            matches!(winner, Verdict::Win(arm) if machine.arms[arm as usize].rule == rule)
        };
        self.mode.blanks.bytes().any(|byte| machine.unconditional.iter().any(|&start| wins_on(start, byte)))
    }

    /// The path that finds a match, which was scanned from the start state with the number `start`. `None` for blanks.
    pub(super) fn of_match(&self, input: &[u8], start: usize, span: Range<usize>) -> Option<Path> {
        if self.mode.blanks.has(input[span.start]) {
            return None;
        }
        Some(if self.window.is_some_and(|window| is_served(window, input, span.clone())) {
            Path::Window
        } else if self.has_code(input, self.compiled.machine.minimal.starts[start], span) {
            Path::Direct
        } else {
            Path::Tables
        })
    }

    /// Whether direct code follows the scan of a match until that stops, and then knows what to do.
    fn has_code(&self, input: &[u8], mut state: StateId, span: Range<usize>) -> bool {
        let (dfa, Some(fast)) = (&self.compiled.machine.minimal, &self.mode.fast) else { return false };
        let is_short = fast.short.as_ref().is_some_and(|short| short.row_of[usize::from(input[span.start])] != 0);
        if is_short && span.len() <= 2 {
            return true;
        }
        let is_inner = |byte: u8| self.compiled.grammar.options.text && ByteSet::INNER.has(byte);
        let mut node = &fast.nodes[0];
        // Direct code backs up only a little, so there is no need to read far past the match.
        let rest = &input[span.start..input.len().min(span.end + WINDOW_BYTES)];
        for (at, &byte) in rest.iter().enumerate() {
            state = dfa.step(state, byte);
            if state == DEAD {
                break;
            }
            let gives_up = |edge: &(Guard, Next)| matches!(*edge, (Guard::Byte(bytes), Next::Cold) if bytes.has(byte));
            if !is_inner(byte) && node.edges.iter().any(gives_up) {
                return false;
            }
            if rest.get(at + 1).is_some_and(|&next| is_inner(next)) {
                continue;
            }
            match self.nodes.get(&state) {
                Some(next) => node = next,
                None => return dfa.row(state).iter().all(|&next| next == DEAD),
            }
        }
        node.stop != Stop::Cold
    }
}

/// Whether a match is one segment of the window, and the lookup gives its action.
fn is_served(window: &Window, input: &[u8], span: Range<usize>) -> bool {
    let cut = &window.cut;
    // Characters beyond ASCII that are part of a match here are taken to be joined like letters.
    let is_word = |at: usize| {
        let is_wide =
            |byte: u8| !byte.is_ascii() && (cut.wide.has(byte) || (cut.representatives.is_some() && at < span.end));
        input.get(at).is_some_and(|&byte| cut.words.has(byte) || is_wide(byte))
    };
    let is_in = |set: ByteSet, at: usize| input.get(at).is_some_and(|&byte| set.has(byte));
    let is_infix =
        |at: usize| at > span.start && is_word(at - 1) && is_in(cut.infixes.0, at) && is_in(cut.infixes.1, at + 1);
    let is_joined = |at: usize| {
        (is_word(at - 1) && (is_word(at) || is_in(cut.suffixes, at)))
            || cut.pairs.iter().any(|&(left, right)| is_in(left, at - 1) && is_in(right, at))
            || is_infix(at)
            || is_infix(at - 1)
    };
    if span.len() >= WINDOW_BYTES || !(span.start + 1..span.end).all(is_joined) || is_joined(span.end) {
        return false;
    }
    let (text, next) = (&input[span.clone()], input.get(span.end).copied().unwrap_or(0));
    let holds = |set: ByteSet| text[1..].iter().any(|&byte| set.has(byte));
    if window.contextual.as_ref().is_some_and(|contextual| text == [contextual.byte]) {
        return true;
    }
    if cut.stops.iter().any(|&(firsts, stops)| firsts.has(text[0]) && holds(stops)) {
        return false;
    }
    let row: usize = cut.marks.iter().enumerate().map(|(bit, &mark)| usize::from(holds(mark)) << bit).sum();
    let usual = window.usual[row][usize::from(text[0])];
    let key: Vec<u8> = text.iter().take(16).map(|&byte| if window.fold { byte | 0x20 } else { byte }).collect();
    let has_action = match window.keywords.iter().find(|keyword| keyword.text == key) {
        Some(keyword) => keyword.change.is_some(),
        None => usual.action.is_some() || (!text[0].is_ascii() && cut.representatives.is_some()),
    };
    has_action && !usual.unless.has(next)
}
