//! Random sequences of calls, on lexers from files and from the derive.

use lexgen_tests::calls::{Subject, check};
use lexgen_tests::random::seeds;

fn subjects(name: &str, first: u64, is_derived: bool) {
    let subjects: Vec<Subject> = seeds(9).map(|seed| Subject::new(first + seed, is_derived)).collect();
    subjects.chunks(36).for_each(|subjects| check(name, subjects, 60));
}

#[test]
fn on_lexers_from_files() {
    subjects("calls-files", 8_000_000, false);
}

#[test]
fn on_derived_lexers() {
    subjects("calls-derived", 9_000_000, true);
}
