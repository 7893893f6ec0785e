//! The plain model of the API: what the driver has to print for a script.
//!
//! A peek runs the oracle on a copy, and keeps that. A stream is the same as a lexer over the whole input.

use super::draw::{PREFIX, WHOLE};
use super::{Call, Script, Subject};
use crate::Token;
use crate::model::Switch;
use crate::oracle::Oracle;
use crate::scan::{Failure, Scan};
use std::ops::Range;
use std::rc::Rc;

/// Stands for a line that the model cannot tell.
pub(super) const UNKNOWN: &str = "unknown\n";

struct Model<'a, 'b> {
    oracle: &'a mut Oracle<'b>,
    scan: Scan,
    /// The next item, and the scan after it.
    peeked: Option<(Option<Token>, Scan)>,
    saved: Option<Scan>,
    /// The copy of the input that is edited.
    edited: Vec<char>,
    /// The last error that has been scanned. Neither `resume` nor a dropped peek takes it back.
    failure: Option<Failure>,
}

fn in_bytes(scan: &Scan, span: &Range<usize>) -> Range<usize> {
    scan.offset(span.start, false)..scan.offset(span.end, false)
}

/// An error as the driver describes it. Where `at` or the kind is not known, the driver leaves it out too.
fn described(scan: &Scan, Failure { name, span, at, kind }: &Failure, shows_opener: bool) -> String {
    let at = if *name == "Unclosed" && shows_opener { format!(" at {:?}", in_bytes(scan, at)) } else { String::new() };
    format!("{name} {:?}{at}{}", in_bytes(scan, span), kind.map_or(String::new(), |kind| format!(" as T{kind}")))
}

fn shown(token: Option<Token>) -> String {
    token.map_or("none".to_owned(), |(name, start, end)| format!("{name}:{start}:{end}"))
}

impl Model<'_, '_> {
    fn next(&mut self) -> Option<Token> {
        let Some((token, after)) = self.peeked.take() else {
            let token = self.scan.next(self.oracle);
            self.failure = self.scan.failure.take().or(self.failure.take());
            return token;
        };
        self.scan = after;
        token
    }

    fn peek(&mut self) -> Option<Token> {
        let mut after = self.scan.clone();
        let (token, mut after) = self.peeked.take().unwrap_or_else(|| (after.next(self.oracle), after));
        self.failure = after.failure.take().or(self.failure.take());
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
            Call::Locate(at) => return position(text, at.min(text.len())),
            Call::Buffer => return self.buffer(input),
            Call::Split => return self.split(input),
            Call::Bump if span.end < text.len() => self.moved().span.end += 1,
            Call::GiveBack if !span.is_empty() => self.moved().span.end -= 1,
            Call::SetMode(mode) => _ = self.moved().switch(Switch::Goto(mode), Some(&[])),
            Call::PushMode(mode) => _ = self.moved().switch(Switch::Push(mode), Some(&[])),
            Call::PopMode => _ = self.moved().switch(Switch::Pop, None),
            Call::Toggle(flag) => self.moved().changed_flags ^= 1 << flag,
            Call::Save => self.saved = Some(self.scan.clone()),
            Call::Resume => {
                if let Some(mut saved) = self.saved.clone().filter(|saved| Rc::ptr_eq(&saved.text, text)) {
                    saved.span.start = saved.span.end;
                    saved.has_ended &= saved.span.end == text.len();
                    saved.has_told_open_mode &= saved.span.end == text.len();
                    saved.cut_opener();
                    *self.moved() = saved;
                }
            }
            Call::Bump | Call::GiveBack | Call::Clone | Call::Feed | Call::Limit(_) => {}
        }
        String::new()
    }

    fn edit(&mut self, [at, length]: [usize; 2], [from, count]: [usize; 2], input: &str) -> String {
        let at = at.min(self.edited.len());
        self.edited.splice(at..self.edited.len().min(at + length), input.chars().skip(from).take(count));
        self.oracle.tokens(&String::from_iter(&self.edited)).into_iter().map(|token| shown(Some(token)) + " ").collect()
    }

    /// Each token with its span, each error that stands for a kind, and then the diagnostics.
    fn buffer(&mut self, input: &str) -> String {
        let (mut scan, mut entries, mut diagnostics) = (Scan::new(input), String::new(), String::new());
        while let Some((name, start, end)) = scan.next(self.oracle) {
            let failure = scan.failure.as_ref().filter(|_| name == "error");
            diagnostics.extend(failure.map(|failure| described(&scan, failure, true) + "; "));
            let name = failure.map_or(Some(name), |failure| failure.kind.map(|kind| format!("(T{kind})")));
            entries.extend(name.map(|name| format!("{name}:{start}:{end} ")));
        }
        entries + &diagnostics
    }

    /// What is left of each `÷€`.
    fn split(&mut self, input: &str) -> String {
        let (mut scan, mut rests) = (Scan::new(input), String::new());
        while let Some((name, start, end)) = scan.next(self.oracle) {
            let stand_in = scan.failure.as_ref().filter(|_| name == "error").and_then(|failure| failure.kind);
            if (name.starts_with(&format!("T{WHOLE}")) || stand_in == Some(WHOLE)) && &input[start..end] == "÷€" {
                rests += &format!("{} ", self.rest(&scan).as_deref().unwrap_or("whole"));
            }
        }
        rests
    }

    /// The kind of the last character of the last token.
    fn rest(&mut self, scan: &Scan) -> Option<String> {
        let (grammar, oracle, end) = (self.oracle.grammar, &mut *self.oracle, scan.span.end);
        (oracle.last, oracle.kept) = (Some(format!("T{PREFIX}")), scan.found_in.tag.clone());
        oracle.set_flags(grammar.first_flags() ^ scan.found_with);
        let (mut rule, length) = oracle.winner(&scan.text, end - 1, scan.found_in.mode)?;
        if length > 1 {
            rule = oracle.winner(&scan.text[..end], end - 1, scan.found_in.mode)?.0;
        }
        let name = format!("T{}", grammar.rules[rule].kind?);
        Some(if grammar.trivia.contains(&name) { "trivia".to_owned() } else { name })
    }
}

/// The line and the two columns of a character.
fn position(text: &[char], at: usize) -> String {
    let (mut line, mut column, mut units) = (1, 1, 1);
    for (index, &c) in text[..at].iter().enumerate() {
        let ends_line = c == '\n' || (c == '\r' && text.get(index + 1) != Some(&'\n'));
        (line, column, units) = if ends_line { (line + 1, 1, 1) } else { (line, column + 1, units + c.len_utf16()) };
    }
    format!("{line}:{column}:{units}")
}

/// The driver's lines, and whether those are all. They end before the first call whose result the oracle is unsure of.
pub(super) fn trace(oracle: &mut Oracle, subject: &Subject, script: &Script) -> (String, bool) {
    let mut scan = Scan::new(&script.input);
    (scan.may_replace, oracle.is_unsure) = (script.chunk == 0, false);
    let edited = script.input.chars().collect();
    let mut model = Model { oracle, scan, peeked: None, saved: None, edited, failure: None };
    // A new batch starts with an empty span, and so does a mode that the parser then enters.
    let enters_modes = script.calls.iter().any(|call| matches!(call, Call::SetMode(_) | Call::PushMode(_)));
    let (mut lines, shows_opener, mut has_diagnostic) = (String::new(), script.chunk == 0 || !enters_modes, false);
    for &call in &script.calls {
        let text = model.scan.text.clone();
        let result = model.call(call, &script.input);
        if model.oracle.is_unsure {
            // The calls that scan on their own leave the lexer as it is, so the script can go on after them.
            if !matches!(call, Call::Edit(..) | Call::Buffer | Call::Split) {
                return (lines, false);
            }
            model.oracle.is_unsure = false;
            lines += UNKNOWN;
            continue;
        }
        let scan = &model.scan;
        let Range { start, end } = in_bytes(scan, &scan.span);
        let start = if script.chunk == 0 { start.to_string() } else { String::new() };
        let opener = scan.opener().map(|opener| in_bytes(scan, &opener));
        let opener = opener.map(|opener| if shows_opener { opener } else { opener.end..opener.end });
        has_diagnostic &= Rc::ptr_eq(&text, &scan.text) && !subject.has_peeking_callback();
        has_diagnostic |=
            subject.has_diagnostics() && matches!(call, Call::Next | Call::Peek) && result.starts_with("error");
        let failure = model.failure.as_ref().filter(|_| has_diagnostic);
        let failure = failure.map_or(String::new(), |failure| described(scan, failure, shows_opener));
        lines += &format!(
            "{result} | {start}..{end} in {} of {} by {opener:?} | {failure}\n",
            scan.mode(),
            scan.modes.len()
        );
    }
    while model.next().is_some() {}
    if model.oracle.is_unsure {
        return (lines, false);
    }
    let calls = model.scan.calls.iter().map(|span| [span.start, span.end].map(|at| model.scan.offset(at, false)));
    (lines + &format!("calls {:?}\n", calls.collect::<Vec<_>>()), true)
}
