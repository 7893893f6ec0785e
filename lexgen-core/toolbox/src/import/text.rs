//! Pieces of the text of a spec.

use std::fmt::Write;

pub(super) fn comment(out: &mut String, text: &str) {
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        _ = writeln!(out, "// {}", line.replace(char::is_control, " "));
    }
}

/// A comment of C as one of ours.
pub(super) fn carry_over(out: &mut String, original: &str) {
    let text = original.trim_start_matches('/').trim_end_matches("*/");
    text.lines().for_each(|line| comment(out, line.trim().trim_matches('*')));
}

pub(super) fn to_do(out: &mut String, problem: &str, code: &str) {
    comment(out, &format!("TODO: {problem}:"));
    let margin = code
        .lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty())
        .map(|line| line.len() - line.trim_start().len())
        .min()
        .unwrap_or(0);
    for (index, line) in code.trim_end().lines().enumerate() {
        let line = line.get(if index == 0 { 0 } else { margin }..).unwrap_or(line).replace('\t', "  ");
        _ = writeln!(out, "{}", format!("//   {}", line.replace(char::is_control, " ")).trim_end());
    }
}

/// The last line of a spec.
pub(super) fn tally([exact, inexact]: [usize; 2]) -> String {
    format!("\n// Rules that are exact: {exact}. Rules that need a person, each marked above: {inexact}.\n")
}
