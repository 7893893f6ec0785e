//! Changes of mode, as far as TextMate's stack can make them.

use lexgen_generator::interface::grammar::{MAIN, ModeId, Switch};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Change {
    #[default]
    Stay,
    Push(ModeId),
    /// Like `Push`, but only after the rest of the line.
    Queue(ModeId),
    Pop,
    Goto(ModeId),
}

impl Change {
    /// What these switches together do in `mode`.
    pub(super) fn of(switches: &[Switch], mode: ModeId) -> Self {
        let (mut popped, mut pushed): (usize, Vec<ModeId>) = (0, Vec::new());
        for &switch in switches {
            if let Switch::Queue(target) = switch {
                return Self::Queue(target);
            }
            if switch == Switch::PopTo(mode) {
                continue;
            }
            if !matches!(switch, Switch::Push(_)) && pushed.pop().is_none() {
                popped += 1;
            }
            pushed.extend(switch.target());
        }
        match pushed.last() {
            None if popped == 0 => Self::Stay,
            None => Self::Pop,
            Some(&target) if pushed.len() > popped => Self::Push(target),
            Some(&target) if target == mode => Self::Stay,
            // TextMate cannot replace the outermost mode. So the others are pushed on it, and going back is a pop.
            Some(&target) if mode == MAIN => Self::Push(target),
            Some(&MAIN) => Self::Pop,
            Some(&target) => Self::Goto(target),
        }
    }

    /// Whether it ends the current mode.
    pub(super) fn is_exit(self) -> bool {
        matches!(self, Self::Pop | Self::Goto(_))
    }
}
