//! The oracle's loop: modes, delimiters, callbacks, the last token and the layout, each as the manual words it.

use crate::Token;
use crate::model::{Callback, Closer, Payload, REPLACEMENT, Rule, Switch};
use crate::oracle::Oracle;
use std::ops::Range;
use std::rc::Rc;

/// All that a lexer remembers between two items. Offsets count characters.
#[derive(Clone, Debug)]
pub struct Scan {
    pub text: Rc<[char]>,
    /// The last item.
    pub span: Range<usize>,
    /// The open modes, each with the text that it was opened with.
    pub modes: Vec<(usize, Vec<char>)>,
    /// The spans for which callbacks have run.
    pub calls: Vec<Range<usize>>,
    /// Whether a callback may put a lexer for another text in this one's place.
    pub may_replace: bool,
    pub has_ended: bool,
    has_told_open_mode: bool,
    last: Option<String>,
    levels: Vec<usize>,
    /// The column that dedents are being given for.
    dedent_to: Option<usize>,
    brackets: usize,
    line_has_token: bool,
}

/// A token or an error.
struct Item {
    /// The variant, or `error`.
    name: String,
    /// What `Debug` writes after that.
    data: String,
}

impl Item {
    fn plain(name: &str) -> Self {
        Self { name: name.to_owned(), data: String::new() }
    }
}

impl Oracle<'_> {
    pub fn tokens(&mut self, input: &str) -> Vec<Token> {
        let mut scan = Scan::new(input);
        std::iter::from_fn(|| scan.next(self)).collect()
    }
}

impl Scan {
    pub fn new(input: &str) -> Self {
        Self {
            text: input.chars().collect(),
            span: 0..0,
            modes: vec![(0, Vec::new())],
            calls: Vec::new(),
            may_replace: false,
            has_ended: false,
            has_told_open_mode: false,
            last: None,
            levels: vec![0],
            dedent_to: None,
            brackets: 0,
            line_has_token: false,
        }
    }

    pub fn mode(&self) -> usize {
        self.modes[self.modes.len() - 1].0
    }

    /// The offset in bytes of a character.
    pub fn offset(&self, at: usize, are_bytes: bool) -> usize {
        if are_bytes { at } else { self.text[..at].iter().map(|c| c.len_utf8()).sum() }
    }

    fn slice(&self) -> String {
        self.text[self.span.clone()].iter().collect()
    }

    pub fn next(&mut self, oracle: &mut Oracle) -> Option<Token> {
        let item = loop {
            self.span.start = self.span.end;
            let item = if self.dedent_to.is_some() {
                self.dedent(oracle)
            } else if self.span.end < self.text.len() {
                self.step(oracle)
            } else {
                Some(self.finish(oracle)?)
            };
            if let Some(item) = item {
                break item;
            }
        };
        if !oracle.grammar.trivia.contains(&item.name) {
            self.last = (item.name != "error").then(|| item.name.clone());
        }
        let [start, end] = [self.span.start, self.span.end].map(|at| self.offset(at, oracle.grammar.bytes));
        Some((item.name + &item.data, start, end))
    }

    fn otherwise(&mut self, oracle: &Oracle) -> bool {
        let depth = self.modes.len();
        match oracle.grammar.modes.get(self.mode()).and_then(|mode| mode.otherwise) {
            Some(Switch::Pop) if depth > 1 => _ = self.modes.pop(),
            Some(Switch::Goto(mode)) => self.modes[depth - 1].0 = mode,
            _ => return false,
        }
        true
    }

    /// Takes one match. The layout goes by what that would yield, so it is first tried on a copy.
    fn step(&mut self, oracle: &mut Oracle) -> Option<Item> {
        let (grammar, start) = (oracle.grammar, self.span.end);
        (oracle.last, oracle.kept) = (self.last.clone(), self.modes[self.modes.len() - 1].1.clone());
        let found = oracle.winner(&self.text, start, self.mode());
        if found.is_none() && self.otherwise(oracle) {
            return None;
        }
        let rule = found.map(|found| &grammar.rules[found.0]);
        let end = found.map_or_else(|| oracle.end_of_error(&self.text, start, self.mode()), |found| start + found.1);
        let own_name = rule
            .filter(|rule| !rule.is_error)
            .map_or(Some("error".to_owned()), |rule| rule.kind.map(|kind| format!("T{kind}")));
        let chooses = rule.is_some_and(|rule| matches!(rule.callback, Some(Callback::Choose(_))));
        let can_end_the_line = self.brackets == 0 && self.line_has_token;
        let is_dropped = |name: &str| grammar.layout.as_ref().is_some_and(|it| it.newline == name) && !can_end_the_line;
        if !chooses && own_name.as_deref().is_some_and(is_dropped) {
            self.span.end = end;
            return None;
        }

        let mut after = Self { span: start..end, ..self.clone() };
        let item = match rule {
            Some(rule) => after.act(oracle, rule),
            None => after.error(oracle),
        };
        // To the layout, an error is what its rule would have yielded.
        let seen = item.as_ref().and_then(|item| if item.name == "error" { own_name } else { Some(item.name.clone()) });
        let seen = seen.filter(|name| !grammar.trivia.contains(name) && Rc::ptr_eq(&after.text, &self.text));
        if let (Some(layout), Some(name)) = (&grammar.layout, seen) {
            if is_dropped(&name) {
                *self = after;
                return None;
            }
            let starts_a_line = name != layout.newline && !self.line_has_token;
            if starts_a_line && let item @ Some(_) = self.change_level(oracle, layout.tab) {
                return item;
            }
            after.line_has_token = name != layout.newline;
            after.brackets =
                (after.brackets + usize::from(name == layout.open)).saturating_sub(usize::from(name == layout.close));
        }
        *self = after;
        item
    }

    /// The indent or the first dedent that comes before the first token of a line.
    fn change_level(&mut self, oracle: &Oracle, tab: usize) -> Option<Item> {
        let advance = |column: usize, c: &char| match c {
            '\n' | '\r' => 0,
            '\t' => (column / tab + 1) * tab,
            '\u{80}'..='\u{BF}' if oracle.grammar.bytes => column,
            _ => column + 1,
        };
        let (column, level) = (self.text[..self.span.end].iter().fold(0, advance), self.levels[self.levels.len() - 1]);
        self.line_has_token = true;
        if column > level {
            self.levels.push(column);
            return Some(Item::plain("Indent"));
        }
        self.dedent_to = Some(column);
        self.dedent(oracle)
    }

    fn dedent(&mut self, oracle: &Oracle) -> Option<Item> {
        let column = self.dedent_to?;
        if self.levels.pop_if(|level| *level > column).is_some() {
            return Some(Item::plain("Dedent"));
        }
        self.dedent_to = None;
        if self.levels.last() == Some(&column) { None } else { self.error(oracle) }
    }

    /// An error for the span, unless the error's callback discards it.
    fn error(&self, oracle: &Oracle) -> Option<Item> {
        let is_discarded =
            oracle.grammar.has_error_callback && (self.slice().len().is_multiple_of(2) || self.slice() == "~");
        (!is_discarded).then(|| Item::plain("error"))
    }

    fn closed(&self, closer: &Closer, tag: &[char]) -> Option<usize> {
        let (open, close): (Vec<char>, Vec<char>) = match closer {
            Closer::Until(text) => (Vec::new(), text.chars().chain(tag.iter().copied()).collect()),
            Closer::Nested(open, close) => (open.chars().collect(), close.chars().collect()),
        };
        let (mut depth, mut at): (usize, usize) = (1, self.span.end);
        while depth > 0 {
            (depth, at) = match self.text.get(at..)? {
                rest if rest.starts_with(&close) => (depth - 1, at + close.len()),
                rest if !open.is_empty() && rest.starts_with(&open) => (depth + 1, at + open.len()),
                _ => (depth, at + 1),
            };
        }
        Some(at)
    }

    /// Makes a change of mode, and returns whether it could be made.
    pub fn switch(&mut self, switch: Switch, tag: &[char]) -> bool {
        match switch {
            Switch::Pop if self.modes.len() == 1 => return false,
            Switch::Pop => _ = self.modes.pop(),
            Switch::Push(mode) => self.modes.push((mode, tag.to_vec())),
            Switch::Goto(mode) => self.modes.splice(self.modes.len() - 1.., [(mode, tag.to_vec())]).for_each(drop),
        }
        true
    }

    fn act(&mut self, oracle: &Oracle, rule: &Rule) -> Option<Item> {
        let tag = rule.tag.as_ref().map_or(Vec::new(), |tag| {
            self.text[self.span.start + tag.before.chars().count()..self.span.end - tag.after.chars().count()].to_vec()
        });
        let closed = rule.closer.as_ref().map_or(Some(self.span.end), |closer| self.closed(closer, &tag));
        self.span.end = closed.unwrap_or(self.text.len());
        let mut trial = self.clone();
        if closed.is_none() || !rule.switches.iter().all(|&switch| trial.switch(switch, &tag)) {
            return self.error(oracle);
        }
        let (mut kind, length) = (rule.kind, self.slice().len());
        self.calls.extend(rule.callback.map(|_| self.span.clone()));
        match rule.callback {
            Some(Callback::Reject) if length % 3 == 0 => return self.error(oracle),
            Some(Callback::Discard) if length % 2 == 1 => kind = None,
            Some(Callback::Choose(other)) if length % 2 == 1 => kind = Some(other),
            Some(Callback::Bump) if self.span.end < self.text.len() => self.span.end += 1,
            Some(Callback::GiveBack) if self.span.len() > 1 => self.span.end -= 1,
            Some(Callback::PushMode) => _ = self.switch(Switch::Push(0), &[]),
            Some(Callback::Replace) if self.may_replace => *self = Self::new(REPLACEMENT),
            _ => {}
        }
        rule.switches.iter().for_each(|&switch| _ = self.switch(switch, &tag));
        if rule.is_error {
            return self.error(oracle);
        }
        let data = match rule.payload {
            _ if rule.tag.as_ref().is_some_and(|tag| tag.is_field) => {
                format!(" {{ tag: {:?} }}", String::from_iter(&tag))
            }
            Some(Payload::Text) => format!("({:?})", self.slice()),
            Some(Payload::Length) => format!("({length})"),
            None => String::new(),
        };
        kind.map(|kind| Item { name: format!("T{kind}"), data })
    }

    fn finish(&mut self, oracle: &Oracle) -> Option<Item> {
        let grammar = oracle.grammar;
        let has_eof = |scan: &Self| grammar.modes.get(scan.mode()).is_some_and(|mode| mode.eof);
        while !self.has_ended && !has_eof(self) && self.otherwise(oracle) {}
        let is_open = self.modes.len() > 1 || self.mode() != 0;
        let may_end = has_eof(self) || grammar.modes.get(self.mode()).is_some_and(|mode| mode.otherwise.is_some());
        if grammar.recovers && is_open && !may_end && !std::mem::replace(&mut self.has_told_open_mode, true) {
            return self.error(oracle);
        }
        if let Some(layout) = grammar.layout.as_ref().filter(|_| std::mem::take(&mut self.line_has_token)) {
            return Some(Item::plain(&layout.newline));
        }
        if self.levels.len() > 1 {
            self.levels.pop();
            return Some(Item::plain("Dedent"));
        }
        match std::mem::replace(&mut self.has_ended, true) {
            false if has_eof(self) => Some(Item::plain(&format!("End{}", self.mode()))),
            false if grammar.eof => Some(Item::plain("End")),
            _ => None,
        }
    }
}
