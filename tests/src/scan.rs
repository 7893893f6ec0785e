//! The oracle's loop: modes, delimiters, the last token and the layout, each as the manual words it.

use crate::Token;
use crate::model::{Closer, Grammar, Rule, Switch};
use crate::oracle::Oracle;

struct Scan<'a, 'b> {
    oracle: &'b mut Oracle<'a>,
    grammar: &'a Grammar,
    text: Vec<char>,
    at: usize,
    /// In characters.
    tokens: Vec<Token>,
    /// Each with the text that it was opened with.
    modes: Vec<(usize, Vec<char>)>,
    levels: Vec<usize>,
    brackets: usize,
    line_has_token: bool,
}

impl Oracle<'_> {
    pub fn tokens(&mut self, input: &str) -> Vec<Token> {
        let (grammar, text) = (self.grammar, input.chars().collect::<Vec<char>>());
        let widths = text.iter().map(|c| if grammar.bytes { 1 } else { c.len_utf8() });
        let mut offsets: Vec<usize> = vec![0];
        widths.for_each(|width| offsets.push(offsets[offsets.len() - 1] + width));
        self.last = None;
        let (modes, levels) = (vec![(0, Vec::new())], vec![0]);
        let mut scan = Scan {
            oracle: self,
            grammar,
            text,
            at: 0,
            tokens: Vec::new(),
            modes,
            levels,
            brackets: 0,
            line_has_token: false,
        };
        while scan.at < scan.text.len() {
            scan.step();
        }
        scan.finish();
        scan.tokens.into_iter().map(|(name, start, end)| (name, offsets[start], offsets[end])).collect()
    }
}

impl Scan<'_, '_> {
    fn mode(&self) -> usize {
        self.modes[self.modes.len() - 1].0
    }

    fn emit(&mut self, name: &str, fields: &str, end: usize) {
        if !self.grammar.trivia.iter().any(|trivia| trivia == name) {
            self.oracle.last = (name != "error").then(|| name.to_owned());
        }
        self.tokens.push((format!("{name}{fields}"), self.at, end));
        self.at = end;
    }

    fn otherwise(&mut self) -> bool {
        let depth = self.modes.len();
        match self.grammar.modes.get(self.mode()).and_then(|mode| mode.otherwise) {
            Some(Switch::Pop) if depth > 1 => _ = self.modes.pop(),
            Some(Switch::Goto(mode)) => self.modes[depth - 1].0 = mode,
            _ => return false,
        }
        true
    }

    fn step(&mut self) {
        self.oracle.kept.clone_from(&self.modes[self.modes.len() - 1].1);
        let found = self.oracle.winner(&self.text, self.at, self.mode());
        if found.is_none() && self.otherwise() {
            return;
        }
        let (rule, end) = (found.map(|found| &self.grammar.rules[found.0]), self.at + found.map_or(1, |found| found.1));
        let name = rule.map_or(Some("error".to_owned()), |rule| rule.kind.map(|kind| format!("T{kind}")));
        if let (Some(layout), Some(name)) =
            (&self.grammar.layout, name.as_ref().filter(|name| !self.grammar.trivia.contains(name)))
        {
            if *name == layout.newline && (self.brackets > 0 || !self.line_has_token) {
                self.at = end;
                return;
            }
            if !std::mem::replace(&mut self.line_has_token, *name != layout.newline) && self.indent(layout.tab) {
                return;
            }
            self.brackets =
                (self.brackets + usize::from(*name == layout.open)).saturating_sub(usize::from(*name == layout.close));
        }
        match rule {
            Some(rule) => self.act(rule, name, end),
            None => self.emit("error", "", end),
        }
    }

    /// Whether anything comes before the first token of a line.
    fn indent(&mut self, tab: usize) -> bool {
        let advance = |column: usize, c: &char| match c {
            '\n' | '\r' => 0,
            '\t' => (column / tab + 1) * tab,
            '\u{80}'..='\u{BF}' if self.grammar.bytes => column,
            _ => column + 1,
        };
        let (column, count) = (self.text[..self.at].iter().fold(0, advance), self.tokens.len());
        if column > self.levels[self.levels.len() - 1] {
            self.levels.push(column);
            self.emit("Indent", "", self.at);
        }
        while self.levels.pop_if(|level| *level > column).is_some() {
            self.emit("Dedent", "", self.at);
        }
        if self.levels.last() != Some(&column) {
            self.emit("error", "", self.at);
        }
        self.tokens.len() > count
    }

    fn closed(&self, closer: &Closer, tag: &[char], mut at: usize) -> Option<usize> {
        let (open, close): (Vec<char>, Vec<char>) = match closer {
            Closer::Until(text) => (Vec::new(), text.chars().chain(tag.iter().copied()).collect()),
            Closer::Nested(open, close) => (open.chars().collect(), close.chars().collect()),
        };
        let mut depth: usize = 1;
        while depth > 0 {
            (depth, at) = match self.text.get(at..)? {
                rest if rest.starts_with(&close) => (depth - 1, at + close.len()),
                rest if !open.is_empty() && rest.starts_with(&open) => (depth + 1, at + open.len()),
                _ => (depth, at + 1),
            };
        }
        Some(at)
    }

    fn act(&mut self, rule: &Rule, name: Option<String>, end: usize) {
        let tag = rule.tag.as_ref().map_or(Vec::new(), |tag| {
            self.text[self.at + tag.before.chars().count()..end - tag.after.chars().count()].to_vec()
        });
        let Some(end) = rule.closer.as_ref().map_or(Some(end), |closer| self.closed(closer, &tag, end)) else {
            return self.emit("error", "", self.text.len());
        };
        let mut modes = self.modes.clone();
        for switch in &rule.switches {
            match *switch {
                Switch::Pop if modes.len() == 1 => return self.emit("error", "", end),
                Switch::Pop => _ = modes.pop(),
                Switch::Push(mode) => modes.push((mode, tag.clone())),
                Switch::Goto(mode) => modes.splice(modes.len() - 1.., [(mode, tag.clone())]).for_each(drop),
            }
        }
        self.modes = modes;
        let fields =
            rule.tag.as_ref().filter(|tag| tag.is_field).map(|_| format!(" {{ tag: {:?} }}", String::from_iter(&tag)));
        match name {
            Some(name) => self.emit(&name, &fields.unwrap_or_default(), end),
            None => self.at = end,
        }
    }

    fn finish(&mut self) {
        let has_eof = |scan: &Self| scan.grammar.modes.get(scan.mode()).is_some_and(|mode| mode.eof);
        while !has_eof(self) && self.otherwise() {}
        if let Some(layout) = self.grammar.layout.as_ref().filter(|_| self.line_has_token) {
            self.emit(&layout.newline, "", self.at);
        }
        (1..self.levels.len()).for_each(|_| self.emit("Dedent", "", self.at));
        if has_eof(self) {
            self.emit(&format!("End{}", self.mode()), "", self.at);
        } else if self.grammar.eof {
            self.emit("End", "", self.at);
        }
    }
}
