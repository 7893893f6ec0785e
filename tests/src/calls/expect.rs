//! The plain model of the API: what the driver has to print for a script.
//!
//! A peek runs the oracle on a copy, and keeps that. A stream is the same as a lexer over the whole input.

use super::{Call, Script};
use crate::Token;
use crate::model::Switch;
use crate::oracle::Oracle;
use crate::scan::Scan;
use std::rc::Rc;

struct Model<'a, 'b> {
    oracle: &'a mut Oracle<'b>,
    scan: Scan,
    /// The next item, and the scan after it.
    peeked: Option<(Option<Token>, Scan)>,
    saved: Option<Scan>,
    /// The copy of the input that is edited.
    edited: Vec<char>,
}

fn shown(token: Option<Token>) -> String {
    token.map_or("none".to_owned(), |(name, start, end)| format!("{name}:{start}:{end}"))
}

impl Model<'_, '_> {
    fn next(&mut self) -> Option<Token> {
        let Some((token, after)) = self.peeked.take() else { return self.scan.next(self.oracle) };
        self.scan = after;
        token
    }

    fn peek(&mut self) -> Option<Token> {
        let mut after = self.scan.clone();
        let (token, after) = self.peeked.take().unwrap_or_else(|| (after.next(self.oracle), after));
        if !Rc::ptr_eq(&after.text, &self.scan.text) {
            self.scan = after.clone();
        }
        self.peeked = Some((token.clone(), after));
        token
    }

    /// The scan, for a call that drops the peeked item.
    fn moved(&mut self) -> &mut Scan {
        self.peeked = None;
        &mut self.scan
    }

    fn call(&mut self, call: Call, input: &str) -> String {
        let Scan { span, text, .. } = &self.scan;
        match call {
            Call::Next => return shown(self.next()),
            Call::Peek => return shown(self.peek()),
            Call::Fill(limit) => {
                return (0..limit).map_while(|_| self.next()).map(|token| shown(Some(token)) + " ").collect();
            }
            Call::Edit(replaced, inserted) => return self.edit(replaced, inserted, input),
            Call::Bump if span.end < text.len() => self.moved().span.end += 1,
            Call::GiveBack if !span.is_empty() => self.moved().span.end -= 1,
            Call::SetMode(mode) => _ = self.moved().switch(Switch::Goto(mode), Some(&[])),
            Call::PushMode(mode) => _ = self.moved().switch(Switch::Push(mode), Some(&[])),
            Call::PopMode => _ = self.moved().switch(Switch::Pop, None),
            Call::Save => self.saved = Some(self.scan.clone()),
            Call::Resume => {
                if let Some(mut saved) = self.saved.clone().filter(|saved| Rc::ptr_eq(&saved.text, text)) {
                    saved.span.start = saved.span.end;
                    saved.has_ended &= saved.span.end == text.len();
                    *self.moved() = saved;
                }
            }
            Call::Bump | Call::GiveBack | Call::Clone | Call::Feed => {}
        }
        String::new()
    }

    fn edit(&mut self, [at, length]: [usize; 2], [from, count]: [usize; 2], input: &str) -> String {
        let at = at.min(self.edited.len());
        self.edited.splice(at..self.edited.len().min(at + length), input.chars().skip(from).take(count));
        self.oracle.tokens(&String::from_iter(&self.edited)).into_iter().map(|token| shown(Some(token)) + " ").collect()
    }
}

pub(super) fn trace(oracle: &mut Oracle, script: &Script) -> String {
    let mut scan = Scan::new(&script.input);
    scan.may_replace = script.chunk == 0;
    let mut model = Model { oracle, scan, peeked: None, saved: None, edited: script.input.chars().collect() };
    let mut lines = String::new();
    for &call in &script.calls {
        let result = model.call(call, &script.input);
        let scan = &model.scan;
        let [start, end] = [scan.span.start, scan.span.end].map(|at| scan.offset(at, false));
        // A new batch starts with an empty span.
        let start = if script.chunk == 0 { start.to_string() } else { String::new() };
        lines += &format!("{result} | {start}..{end} in {} of {}\n", scan.mode(), scan.modes.len());
    }
    while model.next().is_some() {}
    let calls = model.scan.calls.iter().map(|span| [span.start, span.end].map(|at| model.scan.offset(at, false)));
    lines + &format!("calls {:?}\n", calls.collect::<Vec<_>>())
}
