//! Applies many changes to a text, each at the cost of its own lines and of its distance from the one before.

use super::positions;
use lsp_types::{Position, Range, TextDocumentContentChangeEvent};

/// The lines of a text, each with its end. Those after the last change are in reverse order.
struct Lines {
    before: Vec<String>,
    after: Vec<String>,
}

fn split(mut text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    while !text.is_empty() {
        let line;
        (line, text) = text.split_at(positions::offset(text, Position::new(1, 0)));
        lines.push(line.to_owned());
    }
    lines
}

impl Lines {
    fn replace(&mut self, Range { start, end }: Range, new: &str) {
        // The lines on either side take part, since a change may join or part the halves of a CRLF.
        let (first, last) =
            (start.line.min(end.line).saturating_sub(1) as usize, start.line.max(end.line) as usize + 1);
        while self.before.len() < first && self.after.len() > 1 {
            self.before.extend(self.after.pop());
        }
        while self.before.len() > first || (self.after.is_empty() && !self.before.is_empty()) {
            self.after.extend(self.before.pop());
        }
        let first = self.before.len();
        let mut text: String = std::iter::from_fn(|| self.after.pop()).take(last + 1 - first).collect();
        let [start, end] =
            [start, end].map(|at| positions::offset(&text, Position::new(at.line - first as u32, at.character)));
        text.replace_range(start.min(end)..start.max(end), new);
        self.after.extend(split(&text).into_iter().rev());
    }
}

/// The text after all changes, made in their order.
pub fn applied(text: &str, changes: Vec<TextDocumentContentChangeEvent>) -> String {
    let mut lines = Lines { before: split(text), after: Vec::new() };
    for change in changes {
        match change.range {
            Some(range) => lines.replace(range, &change.text),
            None => lines = Lines { before: split(&change.text), after: Vec::new() },
        }
    }
    lines.before.into_iter().chain(lines.after.into_iter().rev()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_together_are_changes_one_by_one() {
        let mut seed: u32 = 1;
        let mut below = |count: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) % count
        };
        for _ in 0..2000 {
            let original = "ab\r\nc😀\rd\n\nlast";
            let (mut expected, mut changes) = (original.to_owned(), Vec::new());
            for _ in 0..below(8) {
                let [start, end] = [(); 2].map(|()| Position::new(below(7), below(4)));
                let text = ["", "x", "\r", "\n", "y\r\nz"][below(5) as usize].to_owned();
                let [from, to] = [start, end].map(|at| positions::offset(&expected, at));
                expected.replace_range(from.min(to)..from.max(to), &text);
                changes.push(TextDocumentContentChangeEvent {
                    range: Some(Range { start, end }),
                    range_length: None,
                    text,
                });
            }
            assert_eq!(applied(original, changes.clone()), expected, "{changes:?}");
        }
    }
}
