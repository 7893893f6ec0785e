//! Reads a lexer rule.

use super::chars::{self, Members};
use super::cursor::Cursor;
use super::expr::{Count, Expr};
use super::flags::Question;
use super::grammar::{Problem, Rule, Switch, Yield};
use super::predicates::{self, Ahead};
use super::read::options;
use lexgen_automata::limits::Limits;
use lexgen_automata::pattern::Set;
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::{Fallible, Span};
use std::rc::Rc;

struct Reader<'a, 's> {
    cursor: &'a mut Cursor<'s>,
    rule: Rule,
    is_caseless: bool,
}

pub(super) fn read(cursor: &mut Cursor, mode: &str, mut is_caseless: bool, limits: Limits) -> Fallible<Rule> {
    let start = cursor.at;
    let is_fragment = cursor.eat_word("fragment");
    let name = cursor.word("the name of a rule")?;
    let has_options = cursor.eat_heading("options");
    if has_options {
        let setting = options(cursor)?.into_iter().rfind(|(name, ..)| name == "caseInsensitive");
        is_caseless = setting.map_or(is_caseless, |(_, value, _)| value == "true");
    }
    cursor.expect(":")?;
    let alias = alias(cursor.rest()).filter(|_| !is_fragment && !has_options);
    let rule = Rule { is_fragment, alias, ..Rule::new(name.text, name.span, mode, Expr::NOTHING) };
    let mut reader = Reader { cursor, rule, is_caseless };
    let alternatives = reader.alternatives(limits.nesting)?;
    if reader.cursor.sees("->") && alternatives.len() > 1 {
        let arrow = Span::new(reader.cursor.at, reader.cursor.at + 2);
        return Err(Diagnostic::syntax(arrow, "ANTLR takes commands only in a rule with one alternative")
            .help("put the alternatives in parentheses"));
    }
    if reader.cursor.eat("->") {
        reader.commands()?;
    }
    let mut rule = reader.rule;
    cursor.expect(";")?;
    rule.body = choice(alternatives);
    rule.source = cursor.text(cursor.since(start)).to_owned();
    rule.comments.splice(0..0, cursor.comments_before(cursor.end));
    rule.remark = cursor.remark();
    Ok(rule)
}

/// The literal of a body that ANTLR takes for a name of that literal: it stands alone, or before one block of code, or
/// before one or two commands of which at most one has an argument.
fn alias(body: &str) -> Option<String> {
    let cursor = &mut Cursor::new(body);
    let (literal, _) = cursor.literal().ok()?;
    if cursor.sees("{") {
        cursor.block('{', '}').ok()?;
        cursor.eat("?");
    } else if cursor.eat("->") {
        let commands = cursor.rest().split(';').next()?;
        return (commands.matches(',').count() < 2 && commands.matches('(').count() < 2).then_some(literal.text);
    }
    cursor.sees(";").then_some(literal.text)
}

impl Reader<'_, '_> {
    /// `room` is how many more groups may be opened.
    fn alternatives(&mut self, room: usize) -> Fallible<Vec<Expr>> {
        let mut alternatives: Vec<Expr> = Vec::new();
        loop {
            let mut parts: Vec<Expr> = Vec::new();
            while !["|", ")", ";", "->"].iter().any(|sign| self.cursor.sees(sign)) {
                if self.cursor.sees("{") {
                    self.code(&mut parts)?;
                } else {
                    parts.push(self.element(room)?);
                }
            }
            alternatives.push(Expr::seq(parts));
            if !self.cursor.eat("|") {
                return Ok(alternatives);
            }
        }
    }

    fn element(&mut self, room: usize) -> Fallible<Expr> {
        let atom = self.atom(room)?;
        if self.cursor.sees("<") {
            self.cursor.block('<', '>')?;
        }
        let counts = [("?", Count::Optional), ("*", Count::Star), ("+", Count::Plus)];
        Ok(match counts.into_iter().find(|(sign, _)| self.cursor.eat(sign)) {
            Some((_, count)) => atom.repeat(count, self.cursor.eat("?")),
            None => atom,
        })
    }

    /// An action or a predicate. `parts` is the sequence so far.
    fn code(&mut self, parts: &mut Vec<Expr>) -> Fallible<()> {
        let start = self.cursor.at;
        let code = self.cursor.block('{', '}')?;
        if !self.cursor.eat("?") {
            if !Cursor::new(code).rest().is_empty() {
                self.rule.problems.push(self.cursor.problem(start, "this action is not run"));
            }
            return Ok(());
        }
        let doubt = self.cursor.problem(start, "this predicate is taken to be true");
        // ANTLR reads whole characters, so a predicate after a surrogate is never asked.
        let is_reached = !parts.contains(&Expr::NOTHING);
        if let Some(narrowed) = parts.last().and_then(|before| predicates::narrowed(code, before)) {
            parts.pop();
            parts.push(narrowed);
        } else if let Some(forbidden) = predicates::forbidden(code) {
            parts.push(Expr::Ahead(Rc::new(Ahead { forbidden, doubt })));
        } else if let Some(question) = Question::read(code, &doubt) {
            parts.push(Expr::When(Rc::new(question)));
        } else if is_reached {
            self.rule.doubts.push(doubt);
        }
        if self.cursor.sees("<") {
            self.cursor.block('<', '>')?;
        }
        Ok(())
    }

    fn atom(&mut self, room: usize) -> Fallible<Expr> {
        let start = self.cursor.at;
        if self.cursor.eat("(") {
            let room = room.checked_sub(1).ok_or_else(|| super::past_limit(self.cursor.since(start), "nesting"))?;
            self.block_options()?;
            let alternatives = self.alternatives(room)?;
            self.cursor.expect(")")?;
            return Ok(choice(alternatives));
        }
        if self.cursor.eat(".") {
            return Ok(Expr::set(Set::all_chars()));
        }
        if self.cursor.peek_word().starts_with(char::is_uppercase) {
            let name = self.cursor.word("a name")?.text;
            return Ok(if name == "EOF" { Expr::Eof } else { Expr::Rule(name) });
        }
        let mut members = Members::default();
        let is_negated = self.cursor.eat("~");
        if is_negated && self.cursor.eat("(") {
            self.member(&mut members)?;
            while self.cursor.eat("|") {
                self.member(&mut members)?;
            }
            self.cursor.expect(")")?;
        } else if is_negated || self.cursor.sees("[") {
            self.member(&mut members)?;
        } else if self.cursor.sees("'") {
            let (word, symbols) = self.cursor.literal()?;
            if !self.cursor.sees("..") {
                let is_caseless = self.is_caseless;
                return Ok(chars::text(&symbols).map_or(Expr::NOTHING, |text| Expr::Text { text, is_caseless }));
            }
            self.range(only(word.span, &symbols)?, start, &mut members)?;
        } else {
            return Err(self.cursor.expected("a literal, a set, the name of a lexer rule, or `;`"));
        }
        let class = members.class(is_negated);
        Ok(if class.set.is_empty() { Expr::NOTHING } else { Expr::Class(Rc::new(class)) })
    }

    /// Passes the options at the start of a group. ANTLR 4 reads them as ANTLR 3 did, but takes no notice of any.
    fn block_options(&mut self) -> Fallible<()> {
        if self.cursor.eat_heading("options") {
            if options(self.cursor)?.iter().any(|(name, value, _)| name == "greedy" && value == "false") {
                self.rule.comments =
                    vec!["ANTLR 4 takes no notice of `greedy=false`, so this loop is greedy.".to_owned()];
            }
            self.cursor.expect(":")?;
        }
        Ok(())
    }

    /// A set, a range or one character.
    fn member(&mut self, members: &mut Members) -> Fallible<()> {
        if self.cursor.sees("[") {
            return self.set(members);
        }
        let (word, symbols) = self.cursor.literal()?;
        self.range(only(word.span, &symbols)?, word.span.start, members)
    }

    /// What follows the character `low`, which stands at `start`.
    fn range(&mut self, low: u32, start: usize, members: &mut Members) -> Fallible<()> {
        let mut high = low;
        if self.cursor.eat("..") {
            let (word, symbols) = self.cursor.literal()?;
            high = only(word.span, &symbols)?;
        }
        self.add(low, high, self.cursor.since(start), members)
    }

    fn add(&self, low: u32, high: u32, span: Span, members: &mut Members) -> Fallible<()> {
        if low > high {
            return Err(Diagnostic::syntax(span, "this range runs backwards"));
        }
        members.add(low, high, self.is_caseless);
        Ok(())
    }

    fn set(&mut self, members: &mut Members) -> Fallible<()> {
        let (source, mut offset) = (self.cursor.source, self.cursor.at + 1);
        while !source[offset..].starts_with(']') {
            let (start, rest) = (offset, &source[offset..]);
            let property = rest.strip_prefix(r"\p{").or_else(|| rest.strip_prefix(r"\P{"));
            if let Some((name, after)) = property.and_then(|braced| braced.split_once('}')) {
                offset = source.len() - after.len();
                if !members.add_property(name, rest.starts_with(r"\P")) {
                    self.rule.doubts.push(Problem {
                        message: "this Unicode property is left out, for want of ANTLR's table".to_owned(),
                        span: Span::new(start, offset),
                        code: source[start..offset].to_owned(),
                    });
                }
                continue;
            }
            let (low, next) = self.cursor.symbol(offset)?;
            let is_range = source[next..].starts_with('-') && !source[next..].starts_with("-]");
            let (high, next) = if is_range { self.cursor.symbol(next + 1)? } else { (low, next) };
            offset = next;
            self.add(low, high, Span::new(start, offset), members)?;
        }
        self.cursor.advance(offset + 1 - self.cursor.at);
        Ok(())
    }

    fn commands(&mut self) -> Fallible<()> {
        loop {
            let name = self.cursor.word("a command")?;
            let mut argument: Option<String> = None;
            if self.cursor.eat("(") {
                argument = Some(self.cursor.word("a name")?.text);
                self.cursor.expect(")")?;
            }
            let rule = &mut self.rule;
            let is_name = |text: &str| text.starts_with(char::is_alphabetic) && text != "EOF";
            match (name.text.as_str(), argument) {
                ("skip", None) => rule.yields = Yield::Skip,
                ("more", None) => rule.yields = Yield::More,
                ("popMode", None) => rule.switches.push(Switch::Pop),
                ("channel", Some(name)) => rule.is_hidden = name != "0" && name != "DEFAULT_TOKEN_CHANNEL",
                ("type", Some(name)) if is_name(&name) => rule.yields = Yield::Token(name),
                ("mode", Some(name)) if is_name(&name) => rule.switches.push(Switch::Goto(name)),
                ("pushMode", Some(name)) if is_name(&name) => rule.switches.push(Switch::Push(name)),
                _ => rule.problems.push(self.cursor.problem(name.span.start, "this command is not run")),
            }
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }
}

/// Neighbouring alternatives that are ranges and single characters become one set, which is far less work to compile.
fn choice(alternatives: Vec<Expr>) -> Expr {
    let is_listed = |part: &Expr| match part {
        Expr::Class(class) => class.spelling.is_none(),
        Expr::Text { text, .. } => text.chars().count() == 1,
        _ => false,
    };
    let runs = alternatives.chunk_by(|a, b| is_listed(a) && is_listed(b)).map(|run| {
        let has_range = run.iter().any(|part| matches!(part, Expr::Class(_)));
        let run = Expr::alt(run.to_vec());
        let set = run.as_set().filter(|_| has_range && run.alternatives().len() > 1);
        set.map_or(run, Expr::set)
    });
    Expr::alt(runs)
}

fn only(span: Span, symbols: &[u32]) -> Fallible<u32> {
    match symbols {
        [only] => Ok(*only),
        _ => Err(Diagnostic::syntax(span, "a literal in a set or a range must be one character")),
    }
}
