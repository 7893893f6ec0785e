//! The budgets that turn a blow-up into an ordinary error.

/// The deepest nesting that can be asked for: the stages after parsing recurse on patterns.
pub const NESTING_CEILING: usize = 1000;

/// Upper bounds on what a spec may ask for. A spec raises them with `limit(name = N)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in a `.lex` file.
    pub spec_size: usize,
    /// Depth of a pattern, through named patterns too.
    pub nesting: usize,
    /// The largest count in `a{n,m}`.
    pub repeat: usize,
    /// States and edges of the ε-NFA.
    pub nfa_size: usize,
    /// States of a DFA before minimization.
    pub states: usize,
    /// Modes open at once while scanning.
    pub mode_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            spec_size: 4 << 20,
            nesting: 200,
            repeat: 100_000,
            nfa_size: 2_000_000,
            states: 100_000,
            mode_depth: 1 << 20,
        }
    }
}

impl Limits {
    /// Sets the limit that has this name.
    ///
    /// # Errors
    /// Says so if there is no such limit, or if it cannot be that high.
    pub fn set(&mut self, name: &str, value: usize) -> Result<(), String> {
        let (slot, ceiling): (&mut usize, usize) = match name {
            "spec_size" => (&mut self.spec_size, 1 << 30),
            "nesting" => (&mut self.nesting, NESTING_CEILING),
            "repeat" => (&mut self.repeat, 1 << 30),
            "nfa_size" => (&mut self.nfa_size, 1 << 30),
            "states" => (&mut self.states, 1 << 21),
            "mode_depth" => (&mut self.mode_depth, u32::MAX as usize),
            _ => {
                return Err(format!(
                    "unknown limit `{name}`: the limits are spec_size, nesting, repeat, nfa_size, states and mode_depth"
                ));
            }
        };
        if value > ceiling {
            return Err(format!("the limit `{name}` cannot be raised above {ceiling}"));
        }
        *slot = value;
        Ok(())
    }
}

/// A limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Nesting(usize),
    Repeat(usize),
    NfaSize(usize),
    States(usize),
    /// The work that this many states are allowed to cost.
    Work(usize),
}

impl Excess {
    /// The name of the limit, and what its subject did.
    pub fn describe(self) -> (&'static str, String) {
        match self {
            Self::Nesting(n) => ("nesting", format!("is nested more than {n} levels deep")),
            Self::Repeat(n) => ("repeat", format!("repeats something more than {n} times")),
            Self::NfaSize(n) => ("nfa_size", format!("takes the NFA past {n} states and edges")),
            Self::States(n) => ("states", format!("takes the DFA past {n} states")),
            Self::Work(n) => ("states", format!("takes more work than a budget of {n} DFA states allows")),
        }
    }
}

/// What is left of the steps that one run may take. A few states can cost as much as many, if
/// each stands for a huge set, so the count of states alone does not bound time and memory.
#[derive(Debug)]
pub struct Budget {
    pub limits: Limits,
    steps: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, steps: limits.states.max(1000) as u64 * 400 }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Excess> {
        self.steps = self.steps.checked_sub(steps as u64).ok_or(Excess::Work(self.limits.states))?;
        Ok(())
    }

    pub fn allow_states(&self, count: usize) -> Result<(), Excess> {
        if count > self.limits.states { Err(Excess::States(self.limits.states)) } else { Ok(()) }
    }
}
