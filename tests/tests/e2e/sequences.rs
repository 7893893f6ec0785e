//! Random sequences of calls, on lexers from files and from the derive.

use lexgen_tests::calls::{Subject, check};
use lexgen_tests::options::Options;

fn subjects(name: &str, first: u64, is_derived: bool) {
    let subject = |(seed, options): (u64, Options)| Subject::new(first + seed, options, is_derived);
    let subjects: Vec<Subject> = Options::draw(32).into_iter().map(subject).collect();
    subjects.chunks(32).for_each(|subjects| check(name, subjects, 60));
}

#[test]
fn on_lexers_from_files() {
    subjects("calls-files", 8_000_000, false);
}

#[test]
fn on_derived_lexers() {
    subjects("calls-derived", 9_000_000, true);
}
