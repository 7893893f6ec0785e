//! `lexgen test`: holds each file in a folder to the tokens in the file beside it.

use crate::args::Test;
use crate::io::{Failure, Outcome, cannot_read, list, name_of, print, read, remark};
use crate::progress::Progress;
use crate::spec::{decode_input, minds_the_mark, remark_on_callbacks, remark_on_the_mark, token_text};
use lexgen_core::toolbox::{self, Coverage};
use lexgen_core::{Spec, with_stand_ins};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

const SUFFIX: &str = ".tokens";
/// After this long, a difference is shown in a form that may not be the shortest.
const MOST_DIFFING: Duration = Duration::from_secs(2);

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    /// Those among the failed that could not be scanned or compared at all.
    unreadable: usize,
    written: usize,
    /// The rules whose callbacks a compiled scanner would have run.
    callbacks: BTreeSet<String>,
    /// The first file whose byte order mark a compiled scanner would not have passed over.
    marked: Option<PathBuf>,
}

fn tokens_path(input: &Path) -> PathBuf {
    let mut name = input.as_os_str().to_owned();
    name.push(SUFFIX);
    name.into()
}

/// Adds the files in a folder and in those below it. Hidden ones are passed over, and so are links to folders, which may go round.
fn collect(folder: &Path, files: &mut BTreeSet<PathBuf>) -> Result<(), Failure> {
    for entry in std::fs::read_dir(folder).map_err(cannot_read(folder))? {
        let entry = entry.map_err(cannot_read(folder))?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            collect(&entry.path(), files)?;
        } else if entry.path().is_file() {
            files.insert(entry.path());
        }
    }
    Ok(())
}

/// A line for each token, and an empty one where a new line of the input starts.
///
/// It has no positions, so that a change in one place of the input changes nothing else.
fn listing(spec: &Spec, input: &[u8], callbacks: &mut BTreeSet<String>) -> Result<String, Failure> {
    let (mut tokens, mut out, mut last_line) = (toolbox::run(spec, input)?, String::new(), None);
    for token in tokens.by_ref() {
        if last_line.replace(token.line).is_some_and(|last| last != token.line) {
            out.push('\n');
        }
        let error = token.error.as_ref().map(|error| format!("  {}: {}", error.name, error.message));
        _ = writeln!(out, "{}{}", token_text(&token, input), error.unwrap_or_default());
    }
    callbacks.extend(tokens.callbacks_not_run());
    Ok(out)
}

/// The expected tokens, whatever an editor or a checkout has done to their encoding and their line endings.
fn read_expected(path: &Path) -> Result<String, Failure> {
    let decoded = lexgen_core::decode(&name_of(path), &read(path, usize::MAX)?).map_err(Failure::Input)?;
    let text = decoded.text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(text.trim_end().lines().map(|line| line.trim_end().to_owned() + "\n").collect())
}

fn difference(expected: &str, found: &str, input: &Path) -> String {
    let diff = similar::TextDiff::configure().timeout(MOST_DIFFING).diff_lines(expected, found);
    diff.unified_diff().header(&name_of(&tokens_path(input)), &format!("the tokens of {}", name_of(input))).to_string()
}

/// Holds a file to what was `found` in it, or writes that down. Gives what there is to say.
fn judge(input: &Path, found: &str, update: bool, tally: &mut Tally) -> Result<Option<String>, Failure> {
    let path = tokens_path(input);
    let expected = path.exists().then(|| read_expected(&path));
    Ok(match expected {
        Some(Ok(expected)) if expected == found => {
            tally.passed += 1;
            None
        }
        _ if update => {
            lexgen_core::write_file(&path, found)?;
            tally.written += 1;
            Some(format!("wrote {}\n", name_of(&path)))
        }
        None => {
            tally.failed += 1;
            Some(format!("{} is missing\n", name_of(&path)))
        }
        Some(expected) => {
            let expected = expected?;
            tally.failed += 1;
            Some(difference(&expected, found, input))
        }
    })
}

pub fn test(spec: &Spec, options: &Test) -> Outcome {
    let mut files: BTreeSet<PathBuf> = BTreeSet::new();
    collect(&options.folder, &mut files)?;
    let own: BTreeSet<PathBuf> =
        options.spec.canonicalize().into_iter().chain(spec.included().iter().cloned()).collect();
    let is_listing = |path: &&PathBuf| path.as_os_str().as_encoded_bytes().ends_with(SUFFIX.as_bytes());
    // The spec may lie among its examples. It is one of them only if it has tokens of its own.
    let is_own = |path: &&PathBuf| {
        path.canonicalize().is_ok_and(|path| own.contains(&path)) && !files.contains(&tokens_path(path))
    };
    let inputs: Vec<&PathBuf> = files.iter().filter(|path| !is_listing(path) && !is_own(path)).collect();
    if inputs.is_empty() {
        return Err(Failure::Other(format!("{} has no file to scan", options.folder.display())));
    }

    let mut coverage = options.coverage.then(|| Coverage::new(spec)).transpose()?;
    let (mut tally, mut progress) = (Tally::default(), Progress::new(inputs.len()));
    for (index, path) in inputs.iter().enumerate() {
        progress.show(index, &name_of(path));
        let outcome = decode_input(spec, path).and_then(|(input, encoding)| {
            if tally.marked.is_none() && minds_the_mark(spec, &input, encoding)? {
                tally.marked = Some(path.to_path_buf());
            }
            coverage.iter_mut().try_for_each(|coverage| coverage.add(&input))?;
            judge(path, &listing(spec, &input, &mut tally.callbacks)?, options.update, &mut tally)
        });
        if !matches!(outcome, Ok(None)) {
            progress.wipe();
        }
        match outcome {
            // The verdict holds even if nobody reads on.
            Ok(said) => _ = print(&with_stand_ins(&said.unwrap_or_default())),
            Err(failure) => {
                failure.report(false);
                tally.failed += 1;
                tally.unreadable += 1;
            }
        }
    }
    drop(progress);

    for orphan in files.iter().filter(is_listing).filter(|path| !files.contains(&path.with_extension(""))) {
        remark("warning", &format!("{} has no file beside it to be the tokens of", name_of(orphan)));
    }
    if let Some(coverage) = coverage {
        list(spec, &coverage.gaps());
        let (reached, all) = coverage.rules();
        remark("note", &format!("the files reach {reached} of {all} rules"));
    }
    sum_up(&tally, options.update);
    Ok(tally.failed == 0)
}

fn sum_up(Tally { passed, failed, unreadable, written, callbacks, marked }: &Tally, update: bool) {
    marked.iter().for_each(|path| remark_on_the_mark(path));
    remark_on_callbacks(&callbacks.iter().cloned().collect::<Vec<String>>());
    let written = if update { format!("; written: {written}") } else { String::new() };
    remark(
        if *failed == 0 { "note" } else { "error" },
        &format!("files that pass: {passed}; that fail: {failed}{written}"),
    );
    if failed > unreadable {
        remark("help", "if the new tokens are right, run the same command with --update");
    }
}
