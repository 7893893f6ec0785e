//! Random sequences of calls on lexers with payloads, callbacks and context rules, held to a plain model.
//!
//! A compiled driver runs each script, and prints one line for each call. The model says what those lines must be. A script
//! that fails is shrunk before it is shown.
//!
//! The model does not know the words of a message. The driver itself holds those of a stream and of `rescan` to a plain scan.

mod draw;
mod expect;

pub(crate) use draw::PREFIX;
pub use draw::Subject;

use crate::compiled::{Program, derive_library};
use crate::oracle::Oracle;
use crate::random::Rng;

/// One thing that a parser does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Next,
    Peek,
    /// Goes on with a clone.
    Clone,
    /// Makes the last token one character longer, if there is one.
    Bump,
    /// Makes it one character shorter, if it has one.
    GiveBack,
    SetMode(usize),
    PushMode(usize),
    PopMode,
    /// Turns the flag with this index on if it is off, and else off.
    Toggle(usize),
    Save,
    Resume,
    Fill(usize),
    /// In a copy of the input, puts the characters of the second range in place of those of the first, and rescans.
    Edit([usize; 2], [usize; 2]),
    /// In a stream, ends the batch and feeds a chunk.
    Feed,
    /// Asks for the position of the character with this index.
    Locate(usize),
    /// Fills a buffer with the input, and shows its entries and diagnostics.
    Buffer,
    /// Fills a buffer too, and shows what `eat_prefix` leaves of each token that can be split.
    Split,
    /// Reads the input as two new streams with this limit, one by `next` and one by `peek`, which have to end alike.
    Limit(usize),
}

#[derive(Clone, Debug)]
struct Script {
    input: String,
    /// The size of a stream's chunks, or 0 for a lexer over the whole input.
    chunk: usize,
    calls: Vec<Call>,
}

impl Script {
    /// A line for the driver.
    fn line(&self, subject: usize) -> String {
        let call = |call: &Call| format!("{call:?}").replace(['(', ')', '[', ']', ','], " ");
        let hex: String = self.input.bytes().map(|byte| format!("{byte:02x}")).collect();
        format!("{subject};{};{hex};{}\n", self.chunk, self.calls.iter().map(call).collect::<Vec<_>>().join(";"))
    }

    /// Scripts with a part of the calls or of the input left out, those that leave out more first.
    fn smaller(&self) -> Vec<Self> {
        fn without_a_part<T: Clone>(all: &[T]) -> impl Iterator<Item = Vec<T>> {
            let sizes = std::iter::successors(Some(all.len() / 2), |size| Some(size / 2)).take_while(|&size| size > 0);
            let parts = sizes.flat_map(move |size| {
                (0..all.len()).step_by(size).map(move |start| start..all.len().min(start + size))
            });
            parts.map(|part| [&all[..part.start], &all[part.end..]].concat())
        }
        let characters: Vec<char> = self.input.chars().collect();
        let calls = without_a_part(&self.calls).map(|calls| Self { calls, ..self.clone() });
        calls
            .chain(without_a_part(&characters).map(|input| Self { input: input.into_iter().collect(), ..self.clone() }))
            .collect()
    }
}

/// The first of some scripts on which the driver and the model differ, and the lines of both.
fn first_failure(program: &Program, index: usize, subject: &Subject, scripts: &[Script]) -> Option<(Script, String)> {
    let output = program.run(scripts.iter().map(|script| script.line(index)).collect::<String>().as_bytes());
    let (mut traces, mut oracle) = (output.split_terminator("done\n"), Oracle::new(&subject.grammar));
    scripts.iter().find_map(|script| {
        let (found, (expected, is_whole)) =
            (traces.next().unwrap_or_default(), expect::trace(&mut oracle, subject, script));
        let mut expected_lines = expected.split_inclusive('\n');
        let known = |line| {
            if expected_lines.next() == Some(expect::UNKNOWN) && !str::contains(line, "panicked") {
                expect::UNKNOWN
            } else {
                line
            }
        };
        let found: String = found.split_inclusive('\n').map(known).collect();
        // A stream may refuse to resume in text that it has dropped. The script ends there.
        let agrees = match (found.strip_suffix("dropped\n"), found.rsplit_once("calls [")) {
            _ if found.contains("panicked") => false,
            (start, _) if !is_whole => {
                found.starts_with(&expected) || start.is_some_and(|start| expected.starts_with(start))
            }
            (Some(start), _) => expected.starts_with(start),
            (_, Some((start, _))) if !subject.calls_once(script) => expected.starts_with(&format!("{start}calls [")),
            _ => found == expected,
        };
        (!agrees).then(|| (script.clone(), format!("found:\n{found}expected:\n{expected}")))
    })
}

/// Compiles the subjects into one program, and runs `count` random scripts on each.
pub fn check(name: &str, subjects: &[Subject], count: usize) {
    let mut main = include_str!("driver.rs.in").to_owned();
    for (index, subject) in subjects.iter().enumerate() {
        main += &format!("mod s{index} {{\n{}\nsubject!({});\n}}\n", subject.code(), subject.features().join(", "));
    }
    main += &format!(
        "const SUBJECTS: &[Subject] = &[{}];\n",
        (0..subjects.len()).map(|it| format!("s{it}::run,")).collect::<String>()
    );
    let is_derived = subjects.iter().any(|subject| subject.is_derived);
    let derive = is_derived.then(|| format!("--extern=lexgen_macro={}", derive_library("lexgen_macro").display()));
    let flags: Vec<&str> = ["-Awarnings"].into_iter().chain(derive.as_deref()).collect();
    let program = Program::build(name, &[("main.rs".to_owned(), main)], &flags);

    let mut reports = String::new();
    for (index, subject) in subjects.iter().enumerate() {
        let mut rng = Rng(subject.seed);
        let scripts: Vec<Script> = (0..count).map(|_| subject.script(&mut rng)).collect();
        let Some(mut failure) = first_failure(&program, index, subject, &scripts) else { continue };
        while let Some(smaller) = first_failure(&program, index, subject, &failure.0.smaller()) {
            failure = smaller;
        }
        reports += &format!("\nseed {}\n{}\n{:?}\n{}", subject.seed, subject.definition(), failure.0, failure.1);
    }
    assert!(reports.is_empty(), "{reports}");
}
