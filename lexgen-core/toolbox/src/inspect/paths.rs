//! Works out from a plan which path of a scanner finds a token, without compiling the scanner.
//!
//! The answer is exact for direct code. For a window it is exact on ASCII, and else errs in the window's favour: a window
//! is taken never to pause, and to put in representatives from the first character beyond ASCII on, which a scanner does only
//! after it has missed such a name.

use lexgen_automata::ids::StateId;
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{ModeId, RuleId};
use lexgen_generator::interface::machine::{ActionId, Verdict};
use lexgen_generator::interface::plan::{ByteSet, Guard, Keyword, ModePlan, Next, Plan, Window};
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
    plan: &'a Plan,
    mode_id: ModeId,
    mode: &'a ModePlan,
    /// Whether the mode has rules with `same_as`. The tables then scan all of it, whatever else the plan holds.
    pub(super) compares_tags: bool,
    has_code: bool,
    window: Option<&'a Window>,
    /// The actions that the window can give, and those that direct code can.
    in_window: BTreeSet<ActionId>,
    in_code: BTreeSet<ActionId>,
    /// The actions that the window gives only to keywords.
    keywords: BTreeSet<ActionId>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(compiled: &'a Compiled, plan: &'a Plan, mode_id: ModeId) -> Self {
        let mode = &plan.modes[mode_id.index()];
        let compares_tags = compiled.grammar.kept_by(mode_id).is_some();
        let fast = mode.fast.as_ref().filter(|_| !compares_tags);
        let window = fast.and_then(|fast| fast.window.as_ref().ok());
        let (mut in_window, mut in_code, mut keywords) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        if let Some(window) = window {
            in_window.extend(window.usual.iter().flatten().filter_map(|usual| usual.action));
            let hashed = window.keywords.iter().filter_map(|keyword| Some(keyword.change?.0));
            keywords.extend(hashed.filter(|action| !in_window.contains(action)));
            in_window.extend(&keywords);
        }
        if let Some(fast) = fast {
            in_code.extend(fast.first.map(ActionId));
            let short = fast.short.iter().flat_map(|short| short.rows.iter().flatten());
            in_code.extend(short.filter(|&&entry| entry != 0).map(|entry| ActionId(entry / 4)));
            for node in &fast.nodes {
                let yielded = |edge: &(Guard, Next)| if let Next::Yield(action) = edge.1 { Some(action) } else { None };
                in_code.extend(node.edges.iter().filter_map(yielded));
                let label = node.state.map_or(0, |state| compiled.machine.minimal.label(state));
                in_code
                    .extend(compiled.machine.verdicts.paths(label).into_iter().filter_map(|way| way.1.map(ActionId)));
            }
        }
        for actions in [&mut in_window, &mut in_code, &mut keywords] {
            *actions = actions.iter().flat_map(|&action| compiled.machine.outcomes(action)).collect();
        }
        Self {
            compiled,
            plan,
            mode_id,
            mode,
            compares_tags,
            has_code: fast.is_some(),
            window,
            in_window,
            in_code,
            keywords,
        }
    }

    pub(super) fn fastest(&self) -> Path {
        match (self.window, self.has_code) {
            (Some(_), _) => Path::Window,
            (None, true) => Path::Direct,
            (None, false) => Path::Tables,
        }
    }

    /// The fastest path that finds some tokens of a rule.
    pub(super) fn of_rule(&self, rule: RuleId, action: ActionId) -> Path {
        let machine = &self.compiled.machine;
        // All plain skips share one action, so the first bytes have to tell whether this one is just blanks.
        if action == machine.actions.skip() && self.has_code {
            return if self.is_blanks(rule) { self.fastest() } else { Path::Direct };
        }
        match (self.in_window.contains(&action), self.in_code.contains(&action)) {
            (true, _) => Path::Window,
            (false, true) => Path::Direct,
            (false, false) => Path::Tables,
        }
    }

    /// Whether the mode's window cuts a match into several segments.
    pub(super) fn cuts_apart(&self, input: &[u8], span: Range<usize>) -> bool {
        self.window.is_some_and(|window| !joins(window, input, span).0)
    }

    /// Whether the mode's window ignores case, and its perfect hash makes it miss this text.
    pub(super) fn is_refused_when_folded(&self, text: &[u8]) -> bool {
        let folding = self.window.filter(|window| window.fold);
        folding.and_then(|window| keyword_for(window, text)).is_some_and(|keyword| keyword.change.is_none())
    }

    /// Whether the window finds a rule's tokens in its perfect hash, and in no other way.
    pub(super) fn is_keyword(&self, rule: RuleId) -> bool {
        self.keywords.contains(&self.compiled.machine.actions.of_rule[rule.index()])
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
        let start = self.compiled.machine.minimal.starts[start];
        Some(if self.window.is_some_and(|window| is_served(window, input, span.clone())) {
            Path::Window
        } else if !self.has_code || self.plan.gives_up(self.compiled, self.mode_id, start, input, span.start) {
            Path::Tables
        } else {
            Path::Direct
        })
    }
}

/// Whether a window keeps the bytes of a match together, and whether it joins the next byte to them.
fn joins(window: &Window, input: &[u8], span: Range<usize>) -> (bool, bool) {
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
    (span.len() < WINDOW_BYTES && (span.start + 1..span.end).all(is_joined), is_joined(span.end))
}

/// What the window's perfect hash holds for a text.
fn keyword_for<'a>(window: &'a Window, text: &[u8]) -> Option<&'a Keyword> {
    let key: Vec<u8> = text.iter().take(16).map(|&byte| if window.fold { byte | 0x20 } else { byte }).collect();
    window.keywords.iter().find(|keyword| keyword.text == key)
}

/// Whether a match is one segment of the window, and the lookup gives its action.
fn is_served(window: &Window, input: &[u8], span: Range<usize>) -> bool {
    let cut = &window.cut;
    if joins(window, input, span.clone()) != (true, false) {
        return false;
    }
    let (text, next) = (&input[span.clone()], input.get(span.end).copied().unwrap_or(0));
    // A character of four bytes has no representative.
    if cut.representatives.is_some() && text.iter().any(|&byte| byte >= 0xF0 && !cut.wide.has(byte)) {
        return false;
    }
    let holds = |set: ByteSet| text[1..].iter().any(|&byte| set.has(byte));
    let row: usize = cut.marks.iter().enumerate().map(|(bit, &mark)| usize::from(holds(mark)) << bit).sum();
    let usual = window.usual[row][usize::from(text[0])];
    let has_action = match keyword_for(window, text) {
        Some(keyword) => keyword.change.is_some(),
        None => usual.action.is_some() || (!text[0].is_ascii() && cut.representatives.is_some()),
    };
    has_action && !usual.unless.has(next)
}
