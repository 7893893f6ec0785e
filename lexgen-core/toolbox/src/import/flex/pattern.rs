//! flex's patterns, rewritten as byte regexes in the regex crate's syntax.

use super::identifier;
use crate::lang::ere::posix_class;
use crate::lang::{Notation, print};
use lexgen_automata::ids::Map;
use lexgen_automata::limits::{Excess, Limits};
use lexgen_automata::pattern::{Pattern, Set};
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::{Fallible, Span};

/// The pattern of a rule.
pub(super) struct Parsed {
    pub(super) at_line_start: bool,
    pub(super) head: String,
    /// The trailing context.
    pub(super) tail: Option<String>,
}

/// The flags of `(?isx:...)`. The regex keeps `i` too, but a class has to be folded before it is negated.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Flags {
    fold: bool,
    dot_all: bool,
    spaced: bool,
}

/// The name of a translated definition, and whether it starts with `^` and ends with `$`.
type Definition = (String, [bool; 2]);

pub(super) struct Translator<'a> {
    text: &'a str,
    /// Whether each character of the text is one byte of the file.
    latin: bool,
    limits: Limits,
    pub(super) caseless: bool,
    at: usize,
    depth: usize,
    /// Where each definition starts.
    definitions: Map<&'a str, usize>,
    /// `None` while a definition is being translated.
    names: Map<(&'a str, Flags), Option<Definition>>,
    /// Where the rule starts, the depth at which a last `$` is an anchor, and the anchors that definitions have brought.
    first: usize,
    top: usize,
    anchors: [bool; 2],
    pub(super) used: Vec<(String, String)>,
}

fn class_regex(set: Set) -> String {
    print::expression(&Pattern::bytes(set), Notation::Regex, false).unwrap_or_default()
}

fn top_level_choice(regex: &str) -> bool {
    let parsed = regex_syntax::ast::parse::Parser::new().parse(&regex.replace("(?&", "("));
    matches!(parsed, Ok(regex_syntax::ast::Ast::Alternation(_)))
}

impl<'a> Translator<'a> {
    pub(super) fn new(text: &'a str, latin: bool, limits: Limits) -> Self {
        Self {
            text,
            latin,
            limits,
            caseless: false,
            at: 0,
            depth: 0,
            definitions: Map::default(),
            names: Map::default(),
            first: 0,
            top: 1,
            anchors: [false; 2],
            used: Vec::new(),
        }
    }

    pub(super) fn define(&mut self, name: &'a str, at: usize) {
        self.definitions.insert(name, at);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    fn take_while(&mut self, most: usize, test: fn(&u8) -> bool) -> &'a str {
        let taken = &self.rest()[..self.rest().bytes().take(most).take_while(test).count()];
        self.at += taken.len();
        taken
    }

    fn error<T>(&self, start: usize, message: impl Into<String>) -> Fallible<T> {
        Err(Diagnostic::syntax(Span::new(start, self.at), message))
    }

    fn ends(rest: &str) -> bool {
        rest.chars().next().is_none_or(|c| " \t\n".contains(c))
    }

    /// Reads the pattern at `at`, and moves past it.
    pub(super) fn rule(&mut self, at: &mut usize) -> Fallible<Parsed> {
        (self.at, self.first, self.depth, self.top, self.anchors) = (*at, *at, 0, 1, [false; 2]);
        let flags = Flags { fold: self.caseless, ..Flags::default() };
        let at_line_start = self.eat("^");
        let head = self.alternatives(flags)?;
        let mut tail = if self.eat("/") { Some(self.alternatives(flags)?) } else { None };
        if self.eat("$") || self.anchors[1] {
            tail = Some(tail.map_or("\\n".to_owned(), |tail| format!("(?:{tail})\\n")));
        }
        if !Self::ends(self.rest()) {
            return self.error(self.at, "this cannot stand here in a pattern");
        }
        *at = self.at;
        Ok(Parsed { at_line_start: at_line_start || self.anchors[0], head, tail })
    }

    fn alternatives(&mut self, flags: Flags) -> Fallible<String> {
        self.depth += 1;
        if self.depth > self.limits.nesting / 4 {
            return Err(Diagnostic::limit(
                Excess::Nesting(self.limits.nesting / 4),
                Span::new(self.at, self.at),
                "this pattern",
            ));
        }
        let (mut out, mut branch) = (String::new(), 0);
        loop {
            self.comments(flags);
            let rest = self.rest();
            let is_last = Self::ends(rest)
                || rest.starts_with([')', '/'])
                || (self.depth == self.top && rest.strip_prefix('$').is_some_and(Self::ends));
            if (is_last || rest.starts_with('|')) && out.len() == branch {
                return self.error(self.at, "expected a pattern");
            }
            if is_last {
                self.depth -= 1;
                return Ok(out);
            }
            if self.eat("|") {
                out.push('|');
                branch = out.len();
            } else {
                out += &self.piece(flags)?;
            }
        }
    }

    fn comments(&mut self, flags: Flags) {
        loop {
            self.take_while(if flags.spaced { usize::MAX } else { 0 }, u8::is_ascii_whitespace);
            let close = if self.eat("(?#") {
                ")"
            } else if flags.spaced && self.eat("/*") {
                "*/"
            } else {
                return;
            };
            self.at = self.rest().find(close).map_or(self.text.len(), |length| self.at + length + close.len());
        }
    }

    fn piece(&mut self, flags: Flags) -> Fallible<String> {
        let (mut out, mut tight) = self.atom(flags)?;
        for _ in 0..self.limits.nesting / 4 {
            self.comments(flags);
            let start = self.at;
            if self.rest().starts_with('{') && self.rest()[1..].starts_with(|c: char| c.is_ascii_digit()) {
                self.at += 1;
                self.take_while(usize::MAX, |byte| byte.is_ascii_digit() || *byte == b',');
                if !self.eat("}") {
                    return self.error(start, "this count has no `}`");
                }
            } else if !["*", "+", "?"].iter().any(|sign| self.eat(sign)) {
                break;
            }
            // In flex `a*?` is `(a*)?`, and not lazy.
            out = if tight { out } else { format!("(?:{out})") } + &self.text[start..self.at];
            tight = false;
        }
        Ok(out)
    }

    /// A regex, and whether a repetition can follow it directly.
    fn atom(&mut self, flags: Flags) -> Fallible<(String, bool)> {
        let start = self.at;
        let spell =
            |bytes: &[u8]| (bytes.iter().map(|&byte| class_regex(Set::one(byte.into()))).collect(), bytes.len() == 1);
        Ok(match () {
            () if self.eat("(") => (self.group(start, flags)?, true),
            () if self.eat("{") => (format!("(?&{})", self.definition(start, flags)?), true),
            () if self.eat(".") => ((if flags.dot_all { "(?s:.)" } else { "." }).to_owned(), true),
            () if self.eat("\"") => {
                let mut bytes: Vec<u8> = Vec::new();
                while !self.eat("\"") {
                    bytes.extend(self.bytes(start, "this string is never closed")?);
                }
                if bytes.is_empty() { ("(?:)".to_owned(), true) } else { spell(&bytes) }
            }
            () if self.rest().starts_with('[') => {
                let mut set = self.class(flags)?;
                while let Some(sign) = ["{-}", "{+}"].into_iter().find(|sign| self.eat(sign)) {
                    set = if sign == "{-}" { set.minus(&self.class(flags)?) } else { set.union(&self.class(flags)?) };
                }
                (class_regex(set), true)
            }
            () if self.rest().starts_with(['*', '+', '?']) => return self.error(start, "there is nothing to repeat"),
            // A repetition after a character of several bytes applies to the last of them.
            () => (spell(&self.bytes(start, "expected a pattern")?).0, true),
        })
    }

    fn group(&mut self, start: usize, mut flags: Flags) -> Fallible<String> {
        let mut case = "";
        if self.eat("?") {
            let mut on = true;
            for flag in self.take_while(usize::MAX, |byte| b"isx-".contains(byte)).bytes() {
                match flag {
                    b'-' => on = false,
                    b'i' => (flags.fold, case) = (on, if on { "i" } else { "-i" }),
                    b's' => flags.dot_all = on,
                    _ => flags.spaced = on,
                }
            }
            if !self.eat(":") {
                return self.error(start, "expected flags such as `(?i:`");
            }
        }
        let inner = self.alternatives(flags)?;
        match self.eat(")") {
            false => self.error(start, "this bracket has no `)`"),
            true if case.is_empty() => Ok(format!("({inner})")),
            true => Ok(format!("(?{case}:{inner})")),
        }
    }

    fn definition(&mut self, start: usize, flags: Flags) -> Fallible<String> {
        let name = self.take_while(usize::MAX, |byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte));
        let Some(&body) = self.definitions.get(name).filter(|_| self.rest().starts_with('}')) else {
            return self.error(start, format!("`{name}` is not defined"));
        };
        self.at += 1;
        let (known, anchors) = match self.names.get(&(name, flags)) {
            Some(Some(known)) => known.clone(),
            Some(None) => return self.error(start, format!("`{name}` refers to itself, or is faulty")),
            None => self.translate(name, body, flags)?,
        };
        // flex puts such a definition in without brackets, and elsewhere its anchors are plain characters.
        let is_whole = start == self.first && Self::ends(self.rest());
        let has_choice = self.used.iter().any(|used| used.0 == known && top_level_choice(&used.1));
        if (anchors[0] && start != self.first)
            || (anchors[1] && !Self::ends(self.rest()))
            || (anchors != [false; 2] && has_choice && !is_whole)
        {
            return self
                .error(start, format!("`{name}` has an anchor, which is only translated at that end of a rule"));
        }
        self.anchors = [0, 1].map(|side| self.anchors[side] || anchors[side]);
        Ok(known)
    }

    fn translate(&mut self, name: &'a str, body: usize, flags: Flags) -> Fallible<(String, [bool; 2])> {
        self.names.insert((name, flags), None);
        let outer = (self.at, self.top);
        (self.at, self.top) = (body, self.depth + 1);
        let (starts_line, regex, ends_line) = (self.eat("^"), self.alternatives(flags)?, self.eat("$"));
        let rest = self.rest().split('\n').next().unwrap_or_default().trim();
        if !rest.is_empty() && !rest.starts_with("/*") {
            return self.error(self.at, "this cannot stand here in a definition");
        }
        (self.at, self.top) = outer;
        let mut fresh = identifier(name);
        while self.used.iter().any(|used| used.0 == fresh && used.1 != regex) {
            fresh.push('_');
        }
        self.used.extend(self.used.iter().all(|used| used.0 != fresh).then(|| (fresh.clone(), regex)));
        self.names.insert((name, flags), Some((fresh.clone(), [starts_line, ends_line])));
        Ok((fresh, [starts_line, ends_line]))
    }

    /// The bytes of the next character or escape.
    fn bytes(&mut self, start: usize, otherwise: &str) -> Fallible<Vec<u8>> {
        let escaped = self.eat("\\");
        if escaped && self.rest().starts_with(|c: char| c.is_digit(8)) {
            return Ok(vec![
                u32::from_str_radix(self.take_while(3, |byte| (b'0'..=b'7').contains(byte)), 8).unwrap_or(0) as u8,
            ]);
        }
        if escaped
            && self.rest().strip_prefix('x').is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()))
        {
            self.at += 1;
            return Ok(vec![u8::from_str_radix(self.take_while(2, u8::is_ascii_hexdigit), 16).unwrap_or(0)]);
        }
        let Some(c) = self.rest().chars().next().filter(|&c| c != '\n') else { return self.error(start, otherwise) };
        self.at += c.len_utf8();
        Ok(match "abfnrtv".find(c).filter(|_| escaped) {
            Some(index) => vec![b"\x07\x08\x0C\n\r\t\x0B"[index]],
            None if self.latin => vec![c as u8],
            None => c.to_string().into_bytes(),
        })
    }

    fn class(&mut self, flags: Flags) -> Fallible<Set> {
        const UNCLOSED: &str = "this bracket has no `]`";
        let start = self.at;
        if !self.eat("[") {
            return self.error(start, "expected a class");
        }
        let (negated, mut ranges): (bool, Vec<(u32, u32)>) = (self.eat("^"), Vec::new());
        while ranges.is_empty() || !self.eat("]") {
            let first = self.at;
            if self.eat("[:") {
                let inverse = self.eat("^");
                let name = self.take_while(usize::MAX, u8::is_ascii_alphabetic);
                if !name.is_empty() && self.eat(":]") {
                    let Some(set) = posix_class(&name.to_ascii_lowercase()) else {
                        return self.error(first, format!("there is no class `{name}`"));
                    };
                    ranges.extend(if inverse { Set::all_bytes().minus(&set) } else { set }.ranges());
                    continue;
                }
                self.at = first;
            }
            let mut members = self.bytes(start, UNCLOSED)?;
            if !self.rest().starts_with("-]") && self.eat("-") {
                let (low, mut next) = (members.pop().unwrap_or(0), self.bytes(start, UNCLOSED)?);
                if low > next[0] {
                    return self.error(first, "this range is backwards");
                }
                ranges.push((low.into(), next.remove(0).into()));
                members.extend(next);
            }
            ranges.extend(members.into_iter().map(|byte| (u32::from(byte), u32::from(byte))));
        }
        let mut set = Set::new(ranges);
        if flags.fold {
            let others = set
                .symbols()
                .filter(|&byte| (byte as u8).is_ascii_alphabetic())
                .map(|letter| (letter ^ 0x20, letter ^ 0x20));
            set = set.union(&Set::new(others.collect()));
        }
        Ok(if negated { Set::all_bytes().minus(&set) } else { set })
    }
}
