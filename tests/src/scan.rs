//! The oracle's loop: modes, delimiters, callbacks, the last token and the layout, each as the manual words it.

use crate::Token;
use crate::blocks::{Blocks, Coming};
use crate::model::{Callback, Closer, Layout, Payload, REPLACEMENT, Rule, Switch};
use crate::oracle::Oracle;
use crate::values::Places;
use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

/// A mode that is open or lined up.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub mode: usize,
    /// The text that it keeps for `same_as`.
    pub tag: Vec<char>,
    /// The token that has opened it.
    pub opener: Range<usize>,
    /// The brackets that stay open if it is never closed.
    brackets: usize,
}

/// What a diagnostic says about an error, besides its words.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The variant of `TokenError`.
    pub name: &'static str,
    pub span: Range<usize>,
    /// What is never closed, or else the span.
    pub at: Range<usize>,
    /// The kind of token that it stands for. That of an error where no rule matches is not known here.
    pub kind: Option<usize>,
}

/// All that a lexer remembers between two items. Offsets count characters.
#[derive(Clone, Debug)]
pub struct Scan {
    pub text: Rc<[char]>,
    /// The last item.
    pub span: Range<usize>,
    /// The open modes, the current one last.
    pub modes: Vec<Frame>,
    /// The mode in which the last match was found.
    pub found_in: Frame,
    /// The flags that are not as in a new lexer, now and when the last match was found.
    pub changed_flags: u64,
    pub found_with: u64,
    /// The last error, even if its callback has discarded it.
    pub failure: Option<Failure>,
    /// The modes that are lined up, and the place among the open modes of one that was.
    queue: VecDeque<Frame>,
    dequeued: Option<usize>,
    /// The spans for which callbacks have run.
    pub calls: Vec<Range<usize>>,
    /// Whether a callback may put a lexer for another text in this one's place.
    pub may_replace: bool,
    pub has_ended: bool,
    pub has_told_open_mode: bool,
    last: Option<String>,
    /// The name of a token whose value could not be made. To conditions and to the layout, it has been yielded.
    unmade: Option<String>,
    symbols: Vec<String>,
    /// The column of each block, and its column if a tab were as wide as a space.
    levels: Vec<[usize; 2]>,
    /// The columns of a line whose dedents and errors are being given, and whether that has got an indent.
    new_line: Option<([usize; 2], bool)>,
    brackets: usize,
    outermost_bracket: Range<usize>,
    /// The end of the last error that has been yielded, unless that was for a value.
    error_end: usize,
    /// While a rule acts: the brackets outside a mode that its callback enters, and outside one that it enters itself.
    brackets_outside: Option<(usize, usize)>,
    line_has_token: bool,
    /// Whether the last match has ended a line, for a layout without `newline`.
    has_line_break: bool,
    blocks: Blocks,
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
            modes: vec![Frame::default()],
            found_in: Frame::default(),
            changed_flags: 0,
            found_with: 0,
            failure: None,
            queue: VecDeque::new(),
            dequeued: None,
            calls: Vec::new(),
            may_replace: false,
            has_ended: false,
            has_told_open_mode: false,
            last: Some("start".to_owned()),
            unmade: None,
            symbols: Vec::new(),
            levels: vec![[0, 0]],
            new_line: None,
            brackets: 0,
            outermost_bracket: 0..0,
            error_end: 0,
            brackets_outside: None,
            line_has_token: false,
            has_line_break: false,
            blocks: Blocks::default(),
        }
    }

    pub fn mode(&self) -> usize {
        self.top().mode
    }

    fn top(&self) -> &Frame {
        &self.modes[self.modes.len() - 1]
    }

    /// The token that has entered the current mode, unless that is the outermost `Main`.
    pub fn opener(&self) -> Option<Range<usize>> {
        (self.modes.len() > 1 || self.mode() != 0).then(|| self.top().opener.clone())
    }

    /// Cuts the current mode's opener off where the scan is, which after `give_back` may be inside that token.
    pub fn cut_opener(&mut self) {
        let (top, end) = (self.modes.len() - 1, self.span.end);
        let opener = &mut self.modes[top].opener;
        *opener = opener.start.min(end)..opener.end.min(end);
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
            let item = if let Some(name) = self.blocks.owed.pop_front() {
                Some(Item::plain(name))
            } else if self.new_line.is_some() {
                self.dedent(oracle)
            } else if self.span.end < self.text.len() {
                self.step(oracle)
            } else {
                Some(self.finish(oracle)?)
            };
            let seen = self.unmade.take().or(item.as_ref().map(|item| item.name.clone()));
            if let Some(name) = seen.filter(|name| !oracle.grammar.trivia.contains(name)) {
                self.last = (name != "error").then_some(name);
            }
            if let Some(item) = item {
                break item;
            }
        };
        let [start, end] = [self.span.start, self.span.end].map(|at| self.offset(at, oracle.grammar.bytes));
        Some((item.name + &item.data, start, end))
    }

    fn otherwise(&mut self, oracle: &Oracle) -> bool {
        let otherwise = oracle.grammar.modes.get(self.mode()).and_then(|mode| mode.otherwise);
        let (top, opener) = (self.modes.len() - 1, self.opener().unwrap_or(self.span.clone()));
        let brackets = self.opener().map_or(0, |_| self.top().brackets);
        let has_acted = otherwise.is_some_and(|switch| self.switch(switch, None));
        if let Some(Switch::Goto(_)) = otherwise {
            (self.modes[top].opener, self.modes[top].brackets) = (opener, brackets);
        }
        has_acted
    }

    /// Whether a line break that no rule takes ends the current mode.
    fn ends_with_its_line(&self, oracle: &Oracle) -> bool {
        let main_goes_on =
            matches!(oracle.grammar.modes.first().and_then(|main| main.otherwise), Some(Switch::Goto(_)));
        oracle.grammar.recovers && self.opener().is_some() && (self.modes.len() > 1 || !main_goes_on)
    }

    /// Ends the modes that cannot take the line break ahead, with one error.
    fn end_modes(&mut self, oracle: &mut Oracle) -> Option<Item> {
        loop {
            let opener = self.opener();
            self.brackets = self.brackets.min(self.top().brackets);
            if !self.switch(Switch::Pop, None) {
                self.modes[0] = Frame::default();
            }
            while !oracle.takes(&self.text, self.span.end, self.mode()) && self.otherwise(oracle) {}
            if oracle.takes(&self.text, self.span.end, self.mode()) || !self.ends_with_its_line(oracle) {
                return self.error(oracle, "Unclosed", None, opener);
            }
        }
    }

    /// Takes one match. The layout goes by what that would yield, so it is first tried on a copy.
    fn step(&mut self, oracle: &mut Oracle) -> Option<Item> {
        let (grammar, start) = (oracle.grammar, self.span.end);
        (oracle.last, oracle.kept) = (self.last.clone(), self.top().tag.clone());
        oracle.set_flags(grammar.first_flags() ^ self.changed_flags);
        (self.found_in, self.found_with) = (self.top().clone(), self.changed_flags);
        let found = oracle.winner(&self.text, start, self.mode());
        if found.is_none() && self.otherwise(oracle) {
            return None;
        }
        let line_ends_mode = self.ends_with_its_line(oracle);
        if found.is_none() && line_ends_mode && "\r\n".contains(self.text[start]) {
            return self.end_modes(oracle);
        }
        let layout = grammar.layout.as_ref().filter(|_| self.dequeued.is_none());
        let rule = found.map(|found| &grammar.rules[found.0]);
        let end = found.map_or_else(
            || oracle.end_of_error(&self.text, start, self.mode(), line_ends_mode),
            |found| start + found.1,
        );
        let own_name = rule
            .filter(|rule| !rule.is_error)
            .map_or(Some("error".to_owned()), |rule| rule.kind.map(|kind| format!("T{kind}")));
        let chooses = rule.is_some_and(|rule| matches!(rule.callback, Some(Callback::Choose(_))));
        let newline = layout.and_then(|layout| layout.newline.as_deref());
        let can_end_the_line = self.brackets == 0 && self.line_has_token;
        let is_dropped = |name: &str| Some(name) == newline && !can_end_the_line;
        if !chooses && own_name.as_deref().is_some_and(is_dropped) {
            self.span.end = end;
            self.enter_queued();
            return None;
        }
        let is_own = |name: Option<&String>| usize::from(name.is_some() && own_name.as_ref() == name);
        let (opens, closes) = (is_own(layout.map(|it| &it.open)), is_own(layout.map(|it| &it.close)));
        let outside = self.brackets.saturating_sub(closes);
        // Blocks go by the rule that has matched, whatever its callback does.
        let counted = own_name.as_deref().filter(|name| !grammar.trivia.iter().any(|trivia| trivia == name));
        if let (Some(layout), Some(rules), Some(name)) = (layout, grammar.blocks(), counted) {
            let column = self.column(oracle, layout.tab);
            let coming = Coming { name, column, brackets: self.brackets, is_closing: name == layout.close };
            if let Some(first) = self.blocks.before(rules, &coming, &mut self.line_has_token) {
                return Some(Item::plain(first));
            }
            self.count_brackets(layout, name);
        }

        let mut after = Self { span: start..end, has_line_break: false, ..self.clone() };
        after.brackets_outside = Some((outside + opens, outside));
        let item = match rule {
            Some(rule) => after.act(oracle, rule),
            None => after.error(oracle, "NoMatch", None, None),
        };
        after.brackets_outside = None;
        // Line breaks too go by what is really yielded, and what is discarded counts as a skip.
        let is_error = after.unmade.is_some() || item.as_ref().is_some_and(|item| item.name == "error");
        if grammar.blocks().is_none() && (counted.is_some() || chooses) && !is_error {
            let (text, is_unseen) =
                (after.slice(), item.as_ref().is_none_or(|item| grammar.trivia.contains(&item.name)));
            after.has_line_break = text.ends_with('\n') || (is_unseen && text.contains('\n'));
        }
        // To the layout, an error is what its rule would have yielded.
        let seen = item.as_ref().and_then(|item| if item.name == "error" { own_name } else { Some(item.name.clone()) });
        let seen = seen
            .or(after.unmade.clone())
            .filter(|name| !grammar.trivia.contains(name) && Rc::ptr_eq(&after.text, &self.text));
        if let (Some(layout), None, Some(name)) = (layout, grammar.blocks(), seen) {
            if is_dropped(&name) {
                *self = after;
                return None;
            }
            let starts_a_line = Some(&name[..]) != newline && !self.line_has_token;
            if starts_a_line && self.levels.last() != Some(&self.columns(oracle, layout)) {
                return self.change_level(oracle, layout);
            }
            after.line_has_token = Some(&name[..]) != newline;
            if after.brackets == 0 {
                after.outermost_bracket = start..end;
            }
            after.count_brackets(layout, &name);
        }
        let finds_line_breaks = layout.is_some() && newline.is_none();
        if after.has_line_break && finds_line_breaks && (after.brackets == 0 || grammar.blocks().is_some()) {
            after.line_has_token = false;
        }
        *self = after;
        item
    }

    fn count_brackets(&mut self, layout: &Layout, name: &str) {
        self.brackets =
            (self.brackets + usize::from(name == layout.open)).saturating_sub(usize::from(name == layout.close));
    }

    fn column(&self, oracle: &Oracle, tab: usize) -> usize {
        let advance = |column: usize, c: &char| match c {
            '\n' | '\r' => 0,
            '\t' => (column / tab + 1) * tab,
            '\u{80}'..='\u{BF}' if oracle.grammar.bytes => column,
            _ => column + 1,
        };
        self.text[..self.span.end].iter().fold(0, advance)
    }

    /// The column of the next token, and with consistent tabs its column if a tab were as wide as a space.
    fn columns(&self, oracle: &Oracle, layout: &Layout) -> [usize; 2] {
        [layout.tab, if layout.has_consistent_tabs { 1 } else { layout.tab }].map(|tab| self.column(oracle, tab))
    }

    /// The first item that comes before the first token of a line.
    fn change_level(&mut self, oracle: &Oracle, layout: &Layout) -> Option<Item> {
        let columns = self.columns(oracle, layout);
        let is_deeper = columns[0] > self.levels[self.levels.len() - 1][0];
        (self.line_has_token, self.new_line) = (true, Some((columns, is_deeper)));
        if is_deeper {
            self.levels.push(columns);
            return Some(Item::plain("Indent"));
        }
        self.dedent(oracle)
    }

    /// The next dedent before that token, or else the error for its level.
    fn dedent(&mut self, oracle: &Oracle) -> Option<Item> {
        let ([wide, narrow], is_indented) = self.new_line?;
        if self.levels.pop_if(|level| level[0] > wide).is_some() {
            return Some(Item::plain("Dedent"));
        }
        self.new_line = None;
        let level = self.levels[self.levels.len() - 1 - usize::from(is_indented)];
        if !is_indented && level[0] != wide {
            return self.error(oracle, "BadDedent", None, None);
        }
        let is_consistent = if is_indented { narrow > level[1] } else { narrow == level[1] };
        if is_consistent { None } else { self.error(oracle, "BadIndent", None, None) }
    }

    /// An error for the span, unless the error's callback discards it.
    fn error(
        &mut self,
        oracle: &Oracle,
        name: &'static str,
        kind: Option<usize>,
        opener: Option<Range<usize>>,
    ) -> Option<Item> {
        self.failure = Some(Failure { name, span: self.span.clone(), at: opener.unwrap_or(self.span.clone()), kind });
        let is_discarded =
            oracle.grammar.has_error_callback && (self.slice().len().is_multiple_of(2) || self.slice() == "~");
        if !is_discarded && self.unmade.is_none() {
            self.error_end = self.span.end;
        }
        (!is_discarded).then(|| Item::plain("error"))
    }

    fn closed(&self, closer: &Closer, escape: Option<&str>, tag: &[char]) -> Option<usize> {
        let tagged = |text: &str| -> Vec<char> { text.chars().chain(tag.iter().copied()).collect() };
        let (open, close): (Vec<char>, Vec<char>) = match closer {
            Closer::Until(text) => (Vec::new(), tagged(text)),
            Closer::Nested(open, close) => (tagged(open), close.chars().collect()),
            Closer::UpTo(ends) => {
                let is_an_end = |at: usize, end: &String| self.text[at..].starts_with(&Vec::from_iter(end.chars()));
                let mut places = self.span.end..self.text.len();
                return places.find(|&at| ends.iter().any(|end| is_an_end(at, end))).or(Some(self.text.len()));
            }
        };
        let escape: Vec<char> = escape.unwrap_or_default().chars().collect();
        let (mut depth, mut at): (usize, usize) = (1, self.span.end);
        while depth > 0 {
            (depth, at) = match self.text.get(at..)? {
                rest if rest.starts_with(&close) => (depth - 1, at + close.len()),
                rest if !escape.is_empty() && rest.starts_with(&escape) => (depth, at + escape.len() + 1),
                rest if !open.is_empty() && rest.starts_with(&open) => (depth + 1, at + open.len()),
                _ => (depth, at + 1),
            };
        }
        Some(at)
    }

    /// Makes a change of mode, and returns whether it could be made. Without a tag, `goto` hands on the one that there is.
    pub fn switch(&mut self, switch: Switch, tag: Option<&[char]>) -> bool {
        let (top, opener) = (self.modes.len() - 1, self.span.clone());
        let brackets = match switch {
            Switch::Queue(_) => usize::MAX,
            Switch::Goto(_) if self.opener().is_some() => self.top().brackets,
            _ => self.brackets_outside.map_or(self.brackets, |outside| outside.1),
        };
        let frame = |mode: usize, tag: &[char]| Frame { mode, tag: tag.to_vec(), opener, brackets };
        match switch {
            Switch::Pop if top == 0 => return false,
            Switch::PopOrStay if top == 0 => {}
            Switch::Pop | Switch::PopOrStay => {
                self.modes.pop();
                self.cut_opener();
                self.dequeued = self.dequeued.filter(|&place| place < top);
            }
            Switch::PopTo(mode) => {
                while self.modes[self.modes.len() - 1].mode != mode && self.switch(Switch::Pop, None) {}
            }
            Switch::Push(mode) => self.modes.push(frame(mode, tag.unwrap_or_default())),
            Switch::Queue(mode) => self.queue.push_back(frame(mode, tag.unwrap_or_default())),
            Switch::Goto(mode) => self.modes[top] = frame(mode, tag.unwrap_or(&self.modes[top].tag)),
        }
        true
    }

    fn mind_line_breaks(&mut self, oracle: &Oracle, rule: &Rule) {
        let is_trivia = |kind: usize| oracle.grammar.trivia.contains(&format!("T{kind}"));
        let (text, is_unseen) = (self.slice(), !rule.is_error && rule.kind.is_none_or(is_trivia));
        self.has_line_break = text.ends_with('\n') || (is_unseen && text.contains('\n'));
        self.enter_queued();
    }

    fn enter_queued(&mut self) {
        if self.slice().ends_with('\n')
            && self.dequeued.is_none()
            && let Some(first) = self.queue.pop_front()
        {
            self.dequeued = Some(self.modes.len());
            self.modes.push(first);
            self.cut_opener();
        }
    }

    fn act(&mut self, oracle: &Oracle, rule: &Rule) -> Option<Item> {
        let own_tag = rule.tag.as_ref().map(|tag| tag.within(&self.text[self.span.clone()]).to_vec());
        let (own_tag, tag) = (own_tag.as_deref(), own_tag.clone().unwrap_or_default());
        let closed = rule.closer.as_ref().map_or(Some(self.span.end), |closer| self.closed(closer, rule.escape, &tag));
        let matched = self.span.clone();
        self.span.end = closed.unwrap_or(self.text.len());
        let certain_kind = rule.kind.filter(|_| !matches!(rule.callback, Some(Callback::Choose(_))));
        if closed.is_none() {
            return self.error(oracle, "Unclosed", certain_kind, Some(matched));
        }
        let mut trial = self.clone();
        if !rule.switches.iter().all(|&switch| trial.switch(switch, own_tag)) {
            return self.error(oracle, "NoModeToPop", certain_kind, None);
        }
        let (mut kind, length) = (rule.kind, self.slice().len());
        self.calls.extend(rule.callback.map(|_| self.span.clone()));
        match rule.callback {
            Some(Callback::Reject) if length % 3 == 0 => return self.error(oracle, "Rejected", certain_kind, None),
            Some(Callback::Discard) if length % 2 == 1 => kind = None,
            Some(Callback::Choose(other)) if length % 2 == 1 => kind = Some(other),
            Some(Callback::Bump) if self.span.end < self.text.len() => self.span.end += 1,
            Some(Callback::GiveBack) if self.span.len() > 1 => self.span.end -= 1,
            Some(Callback::PushMode) => {
                let brackets = self.brackets_outside.map_or(self.brackets, |outside| outside.0);
                self.modes.push(Frame { mode: 0, tag: Vec::new(), opener: self.span.clone(), brackets });
            }
            Some(Callback::Toggle) => self.changed_flags ^= 1,
            Some(Callback::Replace) if self.may_replace => *self = Self::new(REPLACEMENT),
            _ => {}
        }
        if let (true, Some(&Switch::PopTo(mode))) = (rule.is_error, rule.switches.first()) {
            let left = self.modes[1..].iter().rev().take_while(|frame| frame.mode != mode);
            self.brackets = left.map(|frame| frame.brackets).fold(self.brackets, usize::min);
            self.brackets_outside = None;
        }
        rule.switches.iter().for_each(|&switch| _ = self.switch(switch, own_tag));
        self.mind_line_breaks(oracle, rule);
        if rule.is_error {
            return self.error(oracle, "Bad", None, None);
        }
        let data = match rule.payload {
            _ if rule.tag.as_ref().is_some_and(|tag| tag.is_field) => {
                format!(" {{ tag: {:?} }}", String::from_iter(&tag))
            }
            Some(Payload::Text) => format!("({:?})", self.slice()),
            Some(Payload::Length) => format!("({length})"),
            Some(Payload::Value(value)) => {
                let first = matched.start + rule.tag.as_ref().map_or(0, |tag| tag.before.chars().count());
                let closer = match &rule.closer {
                    Some(Closer::Until(text)) => text.chars().count() + tag.len(),
                    Some(Closer::Nested(_, text)) => text.chars().count(),
                    Some(Closer::UpTo(_)) | None => 0,
                };
                let (token, inside) = (self.span.clone(), matched.end..self.span.end - closer);
                match value.make(&self.text, Places { token, tag: first..first + tag.len(), inside }, &mut self.symbols)
                {
                    Ok(value) => format!("({value})"),
                    Err(place) => {
                        self.unmade = kind.map(|kind| format!("T{kind}"));
                        return self.error(oracle, "Rejected", kind, Some(place));
                    }
                }
            }
            None => String::new(),
        };
        kind.map(|kind| Item { name: format!("T{kind}"), data })
    }

    fn finish(&mut self, oracle: &Oracle) -> Option<Item> {
        let grammar = oracle.grammar;
        let has_eof = |scan: &Self| grammar.modes.get(scan.mode()).is_some_and(|mode| mode.eof);
        while !self.has_ended && !has_eof(self) && self.otherwise(oracle) {}
        let opener = self.opener();
        let may_end = has_eof(self) || grammar.modes.get(self.mode()).is_some_and(|mode| mode.otherwise.is_some());
        if grammar.recovers
            && opener.is_some()
            && !may_end
            && !std::mem::replace(&mut self.has_told_open_mode, true)
            && let item @ Some(_) = self.error(oracle, "Unclosed", None, opener)
        {
            return item;
        }
        if grammar.recovers
            && grammar.blocks().is_none()
            && self.error_end != self.text.len()
            && std::mem::take(&mut self.brackets) > 0
            && let item @ Some(_) = self.error(oracle, "Unclosed", None, Some(self.outermost_bracket.clone()))
        {
            return item;
        }
        if let Some(name) = grammar.blocks().and_then(|rules| self.blocks.finish(rules)) {
            return Some(Item::plain(name));
        }
        let newline = grammar.layout.as_ref().and_then(|layout| layout.newline.as_ref());
        if let Some(name) = newline.filter(|_| std::mem::take(&mut self.line_has_token)) {
            return Some(Item::plain(name));
        }
        if self.levels.len() > 1 {
            self.levels.pop();
            return Some(Item::plain("Dedent"));
        }
        let is_last = |names: &[String]| self.last.as_ref().is_some_and(|last| names.contains(last));
        let is_wanted = grammar.eof_after.iter().all(|(names, wanted)| is_last(names) == *wanted);
        match std::mem::replace(&mut self.has_ended, true) || !is_wanted {
            false if has_eof(self) => Some(Item::plain(&format!("End{}", self.mode()))),
            false if grammar.eof => Some(Item::plain("End")),
            _ => None,
        }
    }
}
