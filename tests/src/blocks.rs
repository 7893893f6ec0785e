//! The oracle's `blocks`: which empty tokens come before a real one.

use crate::model::BlockRules;
use std::collections::VecDeque;

#[derive(Clone, Debug, Default)]
pub struct Blocks {
    /// The column of each open block, and the brackets that were open at its start.
    open: Vec<(usize, usize)>,
    /// The token that the next one follows.
    last: Option<String>,
    has_begun: bool,
    has_ended_one: bool,
    pub owed: VecDeque<&'static str>,
}

/// The token that is about to be yielded.
pub struct Coming<'a> {
    pub name: &'a str,
    pub column: usize,
    /// The brackets that are open before it.
    pub brackets: usize,
    pub is_closing: bool,
}

impl Blocks {
    fn end_while(&mut self, mut ends: impl FnMut(usize, usize) -> bool) {
        while self.open.pop_if(|&mut (column, brackets)| ends(column, brackets)).is_some() {
            self.owed.push_back("Dedent");
            self.has_ended_one = true;
        }
    }

    fn is_due(&self, rules: &BlockRules) -> bool {
        !self.has_begun && rules.after.iter().any(|name| name == self.last.as_deref().unwrap_or("start"))
    }

    /// The first token that comes before `coming`. If there is none, `coming` is taken.
    pub fn before(&mut self, rules: &BlockRules, coming: &Coming, line_has_token: &mut bool) -> Option<&'static str> {
        if self.is_due(rules) {
            self.has_begun = true;
            if self.open.last().is_none_or(|around| coming.column > around.0) {
                self.open.push((coming.column, coming.brackets));
                *line_has_token = true;
            } else {
                self.owed.push_back("Dedent");
                self.has_ended_one = true;
            }
            return Some("Indent");
        }
        if !std::mem::replace(line_has_token, true) {
            self.end_while(|column, _| column > coming.column);
            self.owed.extend(self.open.last().filter(|block| block.0 == coming.column).map(|_| "Next"));
        }
        if !self.owed.contains(&"Next") {
            let mut is_first = !self.has_ended_one;
            self.end_while(|_, _| coming.name == rules.end_before && std::mem::take(&mut is_first));
            self.end_while(|_, brackets| coming.is_closing && coming.brackets > 0 && brackets >= coming.brackets);
        }
        if self.owed.is_empty() {
            (self.last, self.has_begun, self.has_ended_one) = (Some(coming.name.to_owned()), false, false);
        }
        self.owed.pop_front()
    }

    /// The next token before the end of the input.
    pub fn finish(&mut self, rules: &BlockRules) -> Option<&'static str> {
        let is_due = self.last.is_some() && self.is_due(rules);
        self.has_begun = true;
        if is_due {
            self.owed.push_back("Dedent");
            return Some("Indent");
        }
        self.open.pop().map(|_| "Dedent")
    }
}
