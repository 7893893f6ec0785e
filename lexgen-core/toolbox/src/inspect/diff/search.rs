//! The search for an input on which two scanners part.
//!
//! A scanner is followed as an automaton that guesses where tokens end and keeps the constraints that
//! each guess makes, so exactly one run survives on any input. Two of them are run side by side from
//! a common boundary. Once they share a boundary again, the search for that pair of modes has
//! covered the rest, so only skips that are cut differently make it go further than one token.

use lexgen_automata::dfa::DEAD;
use lexgen_automata::ids::{Interner, StateId};
use lexgen_generator::Spec;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{MAIN, ModeId, Switch};
use lexgen_generator::interface::machine::{ActionId, Constraints, Machine, Symbols, TooHard};

pub(super) const MOST_CONFIGURATIONS: usize = 30_000;

pub(super) fn shortest_difference(specs: [&Spec; 2], symbols: &Symbols) -> Result<Option<Vec<u8>>, TooHard> {
    let ends = specs
        .map(|spec| &spec.compiled().grammar)
        .map(|grammar| grammar.eof.as_ref().map(|eof| grammar.variant_name(Some(eof.variant))));
    if ends[0] != ends[1] {
        return Ok(Some(Vec::new()));
    }
    let pair = Pair { sides: specs.map(|spec| Side { spec, machine: &spec.compiled().machine }), symbols };
    let mut entered: Interner<Stack> = Interner::with(([MAIN; 2], false));
    let mut done: usize = 0;
    while let Some(&stack) = entered.items.get(done) {
        // Only the first modes can be at the start of the input.
        for meeting in (0..if done == 0 { 3 } else { 2 }).map(|context| (stack, context)) {
            if !pair.same_first_token(meeting, &mut entered) && pair.search(meeting, &mut entered)?.is_some() {
                return pair.whole_input();
            }
        }
        done += 1;
    }
    Ok(None)
}

/// What the end of a token shows: nothing for a plain skip, else its name and its change of mode.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Mark {
    name: String,
    switch: Option<Switch>,
}

/// One scanner, somewhere in the input.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Cursor {
    /// `None` between tokens.
    state: Option<StateId>,
    constraints: Constraints,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Joint {
    /// No difference so far. The flag tells whether the tokens under way started together.
    Alike([Cursor; 2], bool, Context),
    /// They have parted; what is left is to find a rest of the input that keeps the constraints.
    Parted([Constraints; 2], [Option<StateId>; 2]),
}

/// Which of a mode's start states applies.
type Context = usize;

struct Side<'a> {
    spec: &'a Spec,
    machine: &'a Machine,
}

impl Side<'_> {
    fn mark(&self, action: ActionId) -> Option<Mark> {
        let (grammar, found) = (&self.spec.compiled().grammar, self.machine.actions.get(action));
        if action == self.machine.actions.error() {
            return Some(Mark { name: String::new(), switch: None });
        }
        let shows = found.variant.is_some() || !found.switches.is_empty() || found.rule.is_some();
        shows.then(|| Mark { name: found.name(grammar), switch: found.switches.first().copied() })
    }

    /// The ways to read one symbol: going on, or ending a token with its action.
    fn read(&self, cursor: &Cursor, start: usize, symbol: &[u8]) -> Vec<(Cursor, Option<ActionId>)> {
        let (machine, dfa) = (self.machine, &self.machine.minimal);
        let Some(constraints) = cursor.constraints.after(machine, symbol) else { return Vec::new() };
        let state = dfa.run(cursor.state.unwrap_or(dfa.starts[start]), symbol);
        let mut ways: Vec<(Cursor, Option<ActionId>)> = Vec::new();
        for (answers, winner) in machine.verdicts.paths(dfa.label(state)) {
            let action = winner.map(ActionId).or(cursor.state.is_none().then(|| machine.actions.error()));
            ways.extend(action.map(|action| {
                (Cursor { state: None, constraints: constraints.and_end(dfa, state, &answers) }, Some(action))
            }));
        }
        ways.extend((state != DEAD).then_some((Cursor { state: Some(state), constraints }, None)));
        ways
    }

    /// After the scanners have parted: the ways to go on, until the token under way has ended.
    fn finish(&self, constraints: &Constraints, state: Option<StateId>, symbol: &[u8]) -> Vec<Cursor> {
        if state.is_none() {
            return constraints
                .after(self.machine, symbol)
                .map(|constraints| Cursor { state, constraints })
                .into_iter()
                .collect();
        }
        self.read(&Cursor { state, constraints: constraints.clone() }, 0, symbol).into_iter().map(|way| way.0).collect()
    }
}

struct Pair<'a> {
    sides: [Side<'a>; 2],
    symbols: &'a Symbols,
}

/// The modes that the two are in, and whether there are any to return to.
type Stack = ([ModeId; 2], bool);

/// A common boundary.
type Meeting = (Stack, Context);

impl Pair<'_> {
    /// Whether the two marks show the same, and if so the modes that they switch to.
    fn agree(&self, marks: [&Mark; 2]) -> Option<Option<[ModeId; 2]>> {
        match marks.map(|mark| mark.switch) {
            _ if marks[0].name != marks[1].name => None,
            [None, None] | [Some(Switch::Pop), Some(Switch::Pop)] => Some(None),
            [Some(Switch::Push(a)), Some(Switch::Push(b))] | [Some(Switch::Goto(a)), Some(Switch::Goto(b))] => {
                Some(Some([a, b]))
            }
            _ => None,
        }
    }

    /// `met` is told of each common boundary: the constraints made there, and the modes after it.
    /// It is not told of a `pop`, which leads back to modes that have been met before.
    fn step(
        &self,
        (modes, nested): Stack,
        joint: &Joint,
        symbol: &[u8],
        nexts: &mut Vec<Joint>,
        met: &mut dyn FnMut([Constraints; 2], Stack),
    ) {
        let [old, new] = &self.sides;
        let (cursors, together, context) =
            match joint {
                Joint::Alike(cursors, together, context) => (cursors, *together, *context),
                Joint::Parted(constraints, states) => {
                    let seconds = new.finish(&constraints[1], states[1], symbol);
                    for a in old.finish(&constraints[0], states[0], symbol) {
                        nexts.extend(seconds.iter().map(|b| {
                            Joint::Parted([a.constraints.clone(), b.constraints.clone()], [a.state, b.state])
                        }));
                    }
                    return;
                }
            };
        let seconds = new.read(&cursors[1], modes[1].index() * 3 + context, symbol);
        for (a, first) in old.read(&cursors[0], modes[0].index() * 3 + context, symbol) {
            for (b, second) in &seconds {
                let marks = [(old, first), (new, *second)].map(|(side, action)| {
                    let mark = side.mark(action?)?;
                    if mark.switch == Some(Switch::Pop) && !nested {
                        side.mark(side.machine.actions.error())
                    } else {
                        Some(mark)
                    }
                });
                let switch = marks[0].as_ref().and_then(|mark| mark.switch);
                let agreed = match &marks {
                    [None, None] => Some(None),
                    // Skips that change the mode need only end together.
                    [Some(x), Some(y)] if together || x.name == "skip" => self.agree([x, y]),
                    _ => None,
                };
                match agreed {
                    None => {
                        nexts.push(Joint::Parted([a.constraints.clone(), b.constraints.clone()], [a.state, b.state]))
                    }
                    Some(_) if switch == Some(Switch::Pop) => {}
                    Some(targets) if first.is_some() && second.is_some() => {
                        let stack = (targets.unwrap_or(modes), nested || matches!(switch, Some(Switch::Push(_))));
                        met([a.constraints.clone(), b.constraints.clone()], stack);
                    }
                    Some(_) => {
                        let together = together && first.is_none() && second.is_none();
                        nexts.push(Joint::Alike([a.clone(), b.clone()], together, usize::from(symbol == b"\n")));
                    }
                }
            }
        }
    }

    fn start(context: Context) -> Joint {
        Joint::Alike(
            std::array::from_fn(|_| Cursor { state: None, constraints: Constraints::default() }),
            true,
            context,
        )
    }

    /// A shortest text on which the two part, from this meeting on. Notes the modes they can enter.
    fn search(&self, (stack, context): Meeting, entered: &mut Interner<Stack>) -> Result<Option<Vec<u8>>, TooHard> {
        let step = |joint: &Joint, symbol: &[u8], nexts: &mut Vec<Joint>| {
            self.step(stack, joint, symbol, nexts, &mut |_, next| _ = entered.intern(&next));
        };
        self.symbols.search(&[Self::start(context)], MOST_CONFIGURATIONS, step, |joint| self.has_parted(joint))
    }

    fn has_parted(&self, joint: &Joint) -> bool {
        matches!(joint, Joint::Parted(constraints, [None, None]) if (0..2).all(|side| constraints[side].kept_at_end(self.sides[side].machine)))
    }

    /// Whether the first token is always the same, which settles a meeting without any guessing.
    fn same_first_token(&self, ((modes, nested), context): Meeting, entered: &mut Interner<Stack>) -> bool {
        let agree = |actions: [ActionId; 2]| match [0, 1].map(|side| self.sides[side].mark(actions[side])) {
            [Some(x), Some(y)] => self.agree([&x, &y]).is_some_and(|targets| {
                entered.intern(&(targets.unwrap_or(modes), nested || matches!(x.switch, Some(Switch::Push(_)))));
                true
            }),
            marks => marks == [None, None],
        };
        let starts = modes.map(|mode| mode.index() * 3 + context);
        same_first_token(self.sides.each_ref().map(|side| side.machine), &[starts], self.symbols, agree)
    }

    /// A shortest whole input on which the two part. This search does not stop at common boundaries.
    fn whole_input(&self) -> Result<Option<Vec<u8>>, TooHard> {
        let step = |(modes, joint): &(Stack, Joint), symbol: &[u8], nexts: &mut Vec<(Stack, Joint)>| {
            let mut same_modes: Vec<Joint> = Vec::new();
            self.step(*modes, joint, symbol, &mut same_modes, &mut |constraints, stack| {
                let cursors = constraints.map(|constraints| Cursor { state: None, constraints });
                nexts.push((stack, Joint::Alike(cursors, true, usize::from(symbol == b"\n"))));
            });
            nexts.extend(same_modes.into_iter().map(|joint| (*modes, joint)));
        };
        self.symbols.search(&[(([MAIN; 2], false), Self::start(2))], MOST_CONFIGURATIONS, step, |(_, joint)| {
            self.has_parted(joint)
        })
    }
}

/// Whether, from each pair of start states, every text leads to actions that `agree`.
pub(super) fn same_first_token(
    machines: [&Machine; 2],
    starts: &[[usize; 2]],
    symbols: &Symbols,
    mut agree: impl FnMut([ActionId; 2]) -> bool,
) -> bool {
    use lexgen_generator::interface::machine::Verdict::{Holds, Nothing, Test, Win};
    let started = |starts: [usize; 2]| [0, 1].map(|side| machines[side].minimal.starts[starts[side]]);
    let (mut pairs, mut done): (Interner<[StateId; 2]>, usize) = (Interner::default(), 0);
    starts.iter().for_each(|&starts| _ = pairs.intern(&started(starts)));
    while let Some(&states) = pairs.items.get(done) {
        done += 1;
        let mut verdicts: Vec<[u32; 2]> = vec![[0, 1].map(|side| machines[side].minimal.label(states[side]))];
        while let Some(both) = verdicts.pop() {
            match [0, 1].map(|side| machines[side].verdicts.get(both[side])) {
                [Nothing, Nothing] | [Holds, Holds] => {}
                [Test { look: a, yes: ay, no: an }, Test { look: b, yes: by, no: bn }] => {
                    pairs.intern(&started([a, b]));
                    verdicts.extend([[ay, by], [an, bn]]);
                }
                [Win(a), Win(b)] if agree([ActionId(a), ActionId(b)]) => {}
                _ => return false,
            }
        }
        for symbol in &symbols.examples {
            pairs.intern(&[0, 1].map(|side| machines[side].minimal.run(states[side], symbol)));
        }
    }
    true
}
