//! All that a scanner remembers from one token to the next, and how that turns matches into tokens.

use super::*;

#[cfg(not(without = "after"))]
/// The class of a token that conditions look past.
pub(crate) const TRIVIA: u8 = 255;

/// The rules of a grammar that are not in its automaton.
pub(crate) struct Grammar<'a> {
    /// The action for an error. The end, a skip and a bad dedent are the next three.
    pub(crate) error: u32,
    #[cfg(not(without = "same_as"))]
    pub(crate) table: &'a Table<'a>,
    pub(crate) modes: &'a [ModeRules],
    /// The entries into the automaton that each mode has.
    pub(crate) entries: usize,
    #[cfg(not(without = "modes"))]
    /// How many modes there may be to return to.
    pub(crate) depth: usize,
    #[cfg(not(without = "after"))]
    /// By action: what conditions see in its token. No token has the class 0.
    pub(crate) classes: &'a [u8],
    #[cfg(not(without = "layout"))]
    pub(crate) layout: Option<LayoutRules<'a>>,
}

pub(crate) struct ModeRules {
    /// The action at the end of the input.
    pub(crate) eof: u32,
    #[cfg(not(without = "otherwise"))]
    pub(crate) otherwise: Option<Switch>,
    #[cfg(not(without = "otherwise"))]
    /// Whether `otherwise` also acts at the end of the input.
    pub(crate) ends_otherwise: bool,
    #[cfg(not(without = "same_as"))]
    pub(crate) same_as: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Switch {
    Push(u32),
    Goto(u32),
    Pop,
}

/// What a rule does besides yielding its token.
pub(crate) struct Effect<'a> {
    #[cfg(not(without = "after"))]
    /// `None` if a callback chooses the token.
    pub(crate) class: Option<u8>,
    pub(crate) switches: &'a [Switch],
    #[cfg(not(without = "delimiters"))]
    pub(crate) closer: Option<Closer<'a>>,
    #[cfg(not(without = "groups"))]
    pub(crate) groups: Option<&'a Groups<'a>>,
    #[cfg(not(without = "same_as"))]
    /// For each switch, the group whose text the entered mode keeps.
    pub(crate) kept: &'a [Option<usize>],
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    #[cfg(not(without = "modes"))]
    pub(crate) modes: Modes,
    #[cfg(not(without = "after"))]
    last: u8,
    #[cfg(not(without = "layout"))]
    layout: Layout,
    #[cfg(not(without = "ends"))]
    ended: bool,
}

impl Context {
    #[inline(always)]
    pub(crate) fn mode(&self) -> usize {
        #[cfg(not(without = "modes"))]
        return self.modes.top.mode as usize;
        #[cfg(without = "modes")]
        return 0;
    }

    #[inline(always)]
    pub(crate) fn entry(&self, grammar: &Grammar<'_>) -> usize {
        #[cfg(not(without = "after"))]
        return self.mode() * grammar.entries + self.last as usize;
        #[cfg(without = "after")]
        return self.mode() * grammar.entries;
    }

    /// The next action, or a skip if the scan has to start over. `scan` gives the next match from an entry.
    #[inline(always)]
    pub(crate) fn next<'s>(
        &mut self,
        scanner: &mut Scanner<'s>,
        grammar: &Grammar<'_>,
        scan: impl FnOnce(&mut Scanner<'s>, usize) -> u32,
    ) -> u32 {
        #[cfg(not(without = "layout"))]
        if let Some(action) = self.layout.pending(grammar) {
            return self.yielding(grammar, action);
        }
        let entry = self.entry(grammar);
        #[cfg(without = "same_as")]
        let mut action = scan(scanner, entry);
        #[cfg(not(without = "same_as"))]
        let mut action = match (self.mode() != 0 || grammar.modes[0].same_as) && grammar.modes[self.mode()].same_as {
            true => self.modes.top.kept.scan(scanner, grammar, entry),
            false => scan(scanner, entry),
        };
        #[cfg(not(without = "ends"))]
        if action.wrapping_sub(grammar.error) < 2 {
            action = self.unmatched(scanner, grammar, action);
        }
        #[cfg(not(without = "layout"))]
        if let Some(rules) = &grammar.layout {
            action = self.layout.filter(scanner, rules, grammar.error, action);
        }
        self.yielding(grammar, action)
    }

    #[inline(always)]
    fn yielding(&mut self, grammar: &Grammar<'_>, action: u32) -> u32 {
        #[cfg(not(without = "after"))]
        self.remember(grammar.classes[action as usize]);
        action
    }

    #[cfg(not(without = "after"))]
    #[inline(always)]
    pub(crate) fn remember(&mut self, class: u8) {
        self.last = if class == TRIVIA { self.last } else { class };
    }

    #[cfg(not(without = "ends"))]
    /// What becomes of an error, or of the end of the input. A skip means that the scan starts over.
    #[inline]
    fn unmatched(&mut self, scanner: &mut Scanner<'_>, grammar: &Grammar<'_>, action: u32) -> u32 {
        let (rules, is_end) = (&grammar.modes[self.mode()], action != grammar.error);
        #[cfg(not(without = "stream"))]
        if is_end && !scanner.partial.is_complete() {
            return action;
        }
        #[cfg(not(without = "otherwise"))]
        if let Some(switch) = rules.otherwise.filter(|_| !is_end || rules.ends_otherwise && !self.ended) {
            if self.modes.fall_back(switch) {
                scanner.rewind();
                #[cfg(not(without = "same_as"))]
                mem::take(&mut scanner.compared);
                return grammar.error + 2;
            }
        }
        #[cfg(not(without = "layout"))]
        if let Some(action) = grammar.layout.as_ref().filter(|_| is_end).and_then(|rules| self.layout.close(rules)) {
            return action;
        }
        if is_end && !mem::replace(&mut self.ended, true) { rules.eof } else { action }
    }

    /// Carries a match on to its delimiter, and checks that its changes of mode can be made.
    /// It fails with no error if a stream has to go on first.
    #[inline(always)]
    pub(crate) fn prepare(
        &mut self,
        scanner: &mut Scanner<'_>,
        grammar: &Grammar<'_>,
        effect: &Effect<'_>,
    ) -> Result<(), Option<TokenError>> {
        #[cfg(not(without = "delimiters"))]
        if let Some(closer) = &effect.closer {
            closer.carry_on(scanner, effect)?;
        }
        #[cfg(not(without = "modes"))]
        self.modes.allow(effect.switches, grammar.depth)?;
        Ok(())
    }

    /// Makes the changes of mode for a token whose pattern has matched `matched`.
    #[inline(always)]
    pub(crate) fn commit(&mut self, scanner: &mut Scanner<'_>, effect: &Effect<'_>, matched: &[u8]) {
        #[cfg(not(without = "modes"))]
        for index in 0..effect.switches.len() {
            self.modes.switch(scanner, effect.switches[index]);
            #[cfg(not(without = "same_as"))]
            if let (Some(groups), Some(&Some(group))) = (effect.groups, effect.kept.get(index)) {
                self.modes.top.kept = Kept::new(group_of(&groups.find(matched), group).map(|span| &matched[span]));
            }
        }
    }

    #[cfg(not(without = "peek"))]
    /// Becomes like `other`, which it has been before. What lies deep in the stacks is not copied again.
    #[inline(always)]
    pub(crate) fn catch_up(&mut self, other: &mut Self) {
        #[cfg(not(without = "modes"))]
        self.modes.top.clone_from(&other.modes.top);
        #[cfg(not(without = "modes"))]
        self.modes.below.catch_up(&mut other.modes.below);
        #[cfg(not(without = "after"))]
        self.last.clone_from(&other.last);
        #[cfg(not(without = "layout"))]
        self.layout.catch_up(&mut other.layout);
        #[cfg(not(without = "ends"))]
        self.ended.clone_from(&other.ended);
    }

    #[cfg(not(without = "rescan"))]
    /// Whether the same text gives the same items from here on, whatever stands further back.
    pub(crate) fn goes_on_like(&self, other: &Self) -> bool {
        let mut both = [self.clone(), other.clone()];
        #[cfg(not(without = "modes"))]
        both.iter_mut().for_each(|context| context.modes.end_by(0));
        // The column of a line's first token depends on all of the line before it.
        #[cfg(not(without = "layout"))]
        if !self.layout.is_within_a_line() {
            return false;
        }
        both[0] == both[1]
    }

    /// Takes over a saved context, for a scanner that has just been restarted.
    pub(crate) fn resume(&mut self, saved: &Self, scanner: &Scanner<'_>) {
        self.clone_from(saved);
        #[cfg(not(without = "modes"))]
        self.modes.end_by(scanner.origin() + scanner.end);
        #[cfg(not(without = "ends"))]
        if scanner.end < scanner.input.len() {
            self.ended = false;
        }
    }
}
