//! Whether two specs tokenize every input alike.
//!
//! A scanner is followed as an automaton that guesses where tokens end and keeps the promises that
//! each guess makes, so exactly one run survives on any input. Two of them are run side by side from
//! a common boundary. Once they share a boundary again, the search for that pair of modes has
//! covered the rest, so only skips that are cut differently make it go further than one token.

use super::refusal;
use super::run::run;
use crate::automata::dfa::DEAD;
use crate::check::promises::Promises;
use crate::check::texts::{Symbols, TooHard};
use crate::diagnostic::quoted;
use crate::files::{Error, Spec};
use crate::ids::{ActionId, Interner, ModeId, StateId};
use crate::machine::Machine;
use crate::spec::{MAIN, Switch};
use std::fmt;

const MOST_CONFIGURATIONS: usize = 30_000;

/// The outcome of [`diff`]. `Display` gives it in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// `None` if the rules yield the same tokens, with the same spans, on every input.
    pub difference: Option<Difference>,
    /// Tokens whose callbacks or payloads are not written alike in the two specs. What that code
    /// does is out of reach, so the scanners may differ even if their rules do not.
    pub unlike_code: Vec<String>,
    /// Whether either spec has callbacks. They are taken to accept their tokens as they are.
    pub has_callbacks: bool,
}

/// An input that two specs read differently.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// A shortest text on which they part, after the text that leads into its mode.
    pub input: Vec<u8>,
    /// The tokens of the old spec.
    pub old: String,
    /// The tokens of the new spec.
    pub new: String,
    /// Whether the tokens of `input` are the same, and only the modes that they leave open are not.
    pub only_modes: bool,
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.difference {
            Some(Difference { input, old, new, only_modes }) => {
                let how = if *only_modes { "change modes differently on" } else { "differ on" };
                writeln!(f, "the specs {how} {}\n  old: {old}\n  new: {new}", quoted(input))?;
            }
            None if self.unlike_code.is_empty() => writeln!(f, "the specs tokenize every input alike")?,
            None => writeln!(f, "the rules match alike, but the answer is out of reach")?,
        }
        if !self.unlike_code.is_empty() {
            writeln!(
                f,
                "the callbacks or payloads of {} differ, and Rust code cannot be compared",
                self.unlike_code.join(", ")
            )?;
        } else if self.has_callbacks {
            writeln!(f, "callbacks were not run; they are written alike, but what they call is out of reach")?;
        }
        Ok(())
    }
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
    promises: Promises,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Joint {
    /// No difference so far. The flag tells whether the tokens under way started together.
    Alike([Cursor; 2], bool, Context),
    /// They have parted; what is left is to find a rest of the input that keeps the promises.
    Parted([Promises; 2], [Option<StateId>; 2]),
}

/// Which of a mode's start states applies.
type Context = usize;

/// The name of a token, or `None` for an error, and its span.
type Found = (Option<String>, std::ops::Range<usize>);

struct Side<'a> {
    spec: &'a Spec,
    machine: &'a Machine,
}

impl Side<'_> {
    fn mark(&self, action: ActionId) -> Option<Mark> {
        let (grammar, found) = (&self.spec.compiled.grammar, self.machine.actions.get(action));
        if action == self.machine.actions.error() {
            return Some(Mark { name: String::new(), switch: None });
        }
        let shows = found.variant.is_some() || found.switch.is_some() || found.callback.is_some();
        shows.then(|| Mark { name: grammar.variant_name(found.variant), switch: found.switch })
    }

    /// The ways to read one symbol: going on, or ending a token with its action.
    fn read(&self, cursor: &Cursor, start: usize, symbol: &[u8]) -> Vec<(Cursor, Option<ActionId>)> {
        let (machine, dfa) = (self.machine, &self.machine.minimal);
        let Some(promises) = cursor.promises.after(machine, symbol) else { return Vec::new() };
        let state = dfa.run(cursor.state.unwrap_or(dfa.starts[start]), symbol);
        let mut ways: Vec<(Cursor, Option<ActionId>)> = Vec::new();
        for (answers, winner) in machine.verdicts.paths(dfa.label(state)) {
            let action = winner.map(ActionId).or(cursor.state.is_none().then(|| machine.actions.error()));
            ways.extend(action.map(|action| {
                (Cursor { state: None, promises: promises.and_end(dfa, state, &answers) }, Some(action))
            }));
        }
        ways.extend((state != DEAD).then_some((Cursor { state: Some(state), promises }, None)));
        ways
    }

    /// After the scanners have parted: the ways to go on, until the token under way has ended.
    fn finish(&self, promises: &Promises, state: Option<StateId>, symbol: &[u8]) -> Vec<Cursor> {
        if state.is_none() {
            return promises
                .after(self.machine, symbol)
                .map(|promises| Cursor { state, promises })
                .into_iter()
                .collect();
        }
        self.read(&Cursor { state, promises: promises.clone() }, 0, symbol).into_iter().map(|way| way.0).collect()
    }

    /// The tokens of `input`, and the same in words.
    fn reading(&self, input: &[u8]) -> Result<(Vec<Found>, String), Error> {
        let mut scan = run(self.spec, input)?;
        let tokens: Vec<_> = scan.by_ref().map(|token| (token.kind, token.span)).collect();
        let word =
            |(kind, span): &Found| format!("{} {}", kind.as_deref().unwrap_or("error"), quoted(&input[span.clone()]));
        let mut words = if tokens.is_empty() {
            "no tokens".to_owned()
        } else {
            tokens.iter().map(word).collect::<Vec<_>>().join(", ")
        };
        words.extend(scan.open_mode().map(|(mode, _)| format!(", then mode {mode}")));
        Ok((tokens, words))
    }

    /// The code of each token that has any.
    fn code(&self) -> Vec<(String, String)> {
        let grammar = &self.spec.compiled.grammar;
        let of = |rule: &crate::spec::Rule| -> Option<(String, String)> {
            let payload = rule.variant.and_then(|variant| grammar.variants[variant.index()].payload.as_ref());
            let code: String = payload.into_iter().chain(&rule.callback).map(|code| format!("{code};")).collect();
            (!code.is_empty()).then(|| (grammar.variant_name(rule.variant), code))
        };
        grammar.rules.iter().filter_map(of).collect()
    }
}

struct Pair<'a> {
    sides: [Side<'a>; 2],
    symbols: Symbols,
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

    /// `met` is told of each common boundary: the promises made there, and the modes after it.
    /// It is not told of a `pop`, which leads back to modes that have been met before.
    fn step(
        &self,
        (modes, nested): Stack,
        joint: &Joint,
        symbol: &[u8],
        nexts: &mut Vec<Joint>,
        met: &mut dyn FnMut([Promises; 2], Stack),
    ) {
        let [old, new] = &self.sides;
        let (cursors, together, context) = match joint {
            Joint::Alike(cursors, together, context) => (cursors, *together, *context),
            Joint::Parted(promises, states) => {
                let seconds = new.finish(&promises[1], states[1], symbol);
                for a in old.finish(&promises[0], states[0], symbol) {
                    nexts.extend(
                        seconds
                            .iter()
                            .map(|b| Joint::Parted([a.promises.clone(), b.promises.clone()], [a.state, b.state])),
                    );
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
                    None => nexts.push(Joint::Parted([a.promises.clone(), b.promises.clone()], [a.state, b.state])),
                    Some(_) if switch == Some(Switch::Pop) => {}
                    Some(targets) if first.is_some() && second.is_some() => {
                        let stack = (targets.unwrap_or(modes), nested || matches!(switch, Some(Switch::Push(_))));
                        met([a.promises.clone(), b.promises.clone()], stack);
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
        Joint::Alike(std::array::from_fn(|_| Cursor { state: None, promises: Promises::default() }), true, context)
    }

    /// A shortest text on which the two part, from this meeting on. Notes the modes they can enter.
    fn search(&self, (stack, context): Meeting, entered: &mut Interner<Stack>) -> Result<Option<Vec<u8>>, TooHard> {
        let step = |joint: &Joint, symbol: &[u8], nexts: &mut Vec<Joint>| {
            self.step(stack, joint, symbol, nexts, &mut |_, next| _ = entered.intern(&next));
        };
        self.symbols.search(&[Self::start(context)], MOST_CONFIGURATIONS, step, |joint| self.has_parted(joint))
    }

    fn has_parted(&self, joint: &Joint) -> bool {
        matches!(joint, Joint::Parted(promises, [None, None]) if (0..2).all(|side| promises[side].kept_at_end(self.sides[side].machine)))
    }

    /// Whether the first token is always the same, which settles a meeting without any guessing.
    fn same_first_token(&self, ((modes, nested), context): Meeting, entered: &mut Interner<Stack>) -> bool {
        use crate::machine::Verdict::{Holds, Nothing, Test, Win};
        let machines = [self.sides[0].machine, self.sides[1].machine];
        let mut pairs: Interner<[StateId; 2]> =
            Interner::with([0, 1].map(|side| machines[side].minimal.starts[modes[side].index() * 3 + context]));
        let mut done: usize = 0;
        while let Some(&states) = pairs.items.get(done) {
            done += 1;
            let mut verdicts: Vec<[u32; 2]> = vec![[0, 1].map(|side| machines[side].minimal.label(states[side]))];
            while let Some(both) = verdicts.pop() {
                match [0, 1].map(|side| machines[side].verdicts.get(both[side])) {
                    [Nothing, Nothing] | [Holds, Holds] => {}
                    [Test { look: a, yes: ay, no: an }, Test { look: b, yes: by, no: bn }] => {
                        pairs.intern(&[machines[0].minimal.starts[a], machines[1].minimal.starts[b]]);
                        verdicts.extend([[ay, by], [an, bn]]);
                    }
                    [Win(a), Win(b)] => match [self.sides[0].mark(ActionId(a)), self.sides[1].mark(ActionId(b))] {
                        [None, None] => {}
                        [Some(x), Some(y)] => match self.agree([&x, &y]) {
                            None => return false,
                            Some(targets) => {
                                _ = entered.intern(&(
                                    targets.unwrap_or(modes),
                                    nested || matches!(x.switch, Some(Switch::Push(_))),
                                ))
                            }
                        },
                        _ => return false,
                    },
                    _ => return false,
                }
            }
            self.symbols.examples.iter().for_each(|symbol| {
                _ = pairs.intern(&[0, 1].map(|side| machines[side].minimal.run(states[side], symbol)))
            });
        }
        true
    }

    /// A shortest whole input on which the two part. This search does not stop at common boundaries.
    fn whole_input(&self) -> Result<Option<Vec<u8>>, TooHard> {
        let step = |(modes, joint): &(Stack, Joint), symbol: &[u8], nexts: &mut Vec<(Stack, Joint)>| {
            let mut same_modes: Vec<Joint> = Vec::new();
            self.step(*modes, joint, symbol, &mut same_modes, &mut |promises, stack| {
                let cursors = promises.map(|promises| Cursor { state: None, promises });
                nexts.push((stack, Joint::Alike(cursors, true, usize::from(symbol == b"\n"))));
            });
            nexts.extend(same_modes.into_iter().map(|joint| (*modes, joint)));
        };
        self.symbols.search(&[(([MAIN; 2], false), Self::start(2))], MOST_CONFIGURATIONS, step, |(_, joint)| {
            self.has_parted(joint)
        })
    }
}

/// Compares what two specs yield: the names and spans of tokens and errors, and their changes of
/// mode. The names of modes, and the way that skipped text is cut up, do not count.
///
/// # Errors
/// If one scans text and the other bytes, or if the search is past its budget.
pub fn diff(old: &Spec, new: &Spec) -> Result<Comparison, Error> {
    let text = super::scans_text(old);
    if text != super::scans_text(new) {
        return Err(refusal("usage", "one spec scans text and the other bytes", None));
    }
    let sides = [old, new].map(|spec| Side { spec, machine: &spec.compiled.machine });
    let pair = Pair { symbols: Symbols::of(&[sides[0].machine, sides[1].machine], text), sides };
    let too_hard = |_| {
        refusal("limit", format!("comparing these specs takes more than {MOST_CONFIGURATIONS} configurations"), None)
    };

    let ends =
        [old, new].map(|spec| spec.compiled.grammar.eof.map(|eof| spec.compiled.grammar.variant_name(Some(eof))));
    let mut input: Option<Vec<u8>> = (ends[0] != ends[1]).then(Vec::new);
    let mut entered: Interner<Stack> = Interner::with(([MAIN; 2], false));
    let mut done: usize = 0;
    'modes: while let Some(&modes) = entered.items.get(done).filter(|_| input.is_none()) {
        for context in (0..if done == 0 { 3 } else { 2 }).rev() {
            if !pair.same_first_token((modes, context), &mut entered)
                && pair.search((modes, context), &mut entered).map_err(too_hard)?.is_some()
            {
                input = pair.whole_input().map_err(too_hard)?;
                break 'modes;
            }
        }
        done += 1;
    }

    let mut difference: Option<Difference> = None;
    if let Some(input) = input {
        let readings = |input: &[u8]| -> Result<Difference, Error> {
            let (old, new) = (pair.sides[0].reading(input)?, pair.sides[1].reading(input)?);
            Ok(Difference { input: input.to_vec(), only_modes: old.0 == new.0, old: old.1, new: new.1 })
        };
        let found = readings(&input)?;
        // A different change of mode usually shows in the tokens one character later.
        let longer = pair
            .symbols
            .examples
            .iter()
            .filter(|_| found.only_modes)
            .filter_map(|symbol| readings(&[&input[..], symbol].concat()).ok());
        difference = Some(longer.into_iter().find(|longer| !longer.only_modes).unwrap_or(found));
    }
    let code = [pair.sides[0].code(), pair.sides[1].code()];
    let mut unlike_code: Vec<String> = (0..2)
        .flat_map(|side| {
            code[side].iter().filter(|it| !code[1 - side].contains(it)).map(|it| it.0.clone()).collect::<Vec<_>>()
        })
        .collect();
    unlike_code.sort();
    unlike_code.dedup();
    let has_callbacks =
        [old, new].iter().any(|spec| spec.compiled.grammar.rules.iter().any(|rule| rule.callback.is_some()));
    Ok(Comparison { difference, unlike_code, has_callbacks })
}
