//! Flags, and the conditions on them that `when` takes.

use super::builder::Builder;
use super::cursor::Cursor;
use super::{Expr, ExprKind, Grammar, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use proc_macro2::Delimiter;

/// A set of flags is one `u64`.
pub const MOST_FLAGS: usize = 64;
/// The constants that `TokenFlags` has besides those of the flags.
const OWN_CONSTANTS: [&str; 2] = ["EMPTY", "DEFAULT"];

/// A switch for rules, which is set at run time. Its index in the grammar is that of its bit.
#[derive(Clone, Debug)]
pub struct Flag {
    /// Its name in the spec.
    pub name: String,
    /// Where it is declared.
    pub span: Span,
    /// Whether it is on in a new lexer.
    pub is_on: bool,
}

impl Flag {
    /// Its name in `TokenFlags`.
    pub(crate) fn constant(&self) -> String {
        self.name.to_uppercase()
    }
}

/// What `when` asks of the flags.
#[derive(Clone, Debug)]
pub enum Condition {
    /// This flag is on.
    Flag(String, Span),
    /// This does not hold.
    Not(Box<Condition>),
    /// All of these hold.
    All(Vec<Condition>),
    /// One of these holds.
    Any(Vec<Condition>),
}

impl Condition {
    /// Reads `a | b & !(c | d)`. `depth` is how many more levels it may have.
    pub(super) fn read(cursor: &mut Cursor, depth: usize) -> Fallible<Self> {
        let mut choices: Vec<Self> = Vec::new();
        loop {
            let mut parts = vec![Self::operand(cursor, depth)?];
            while Self::eat_sign(cursor, '&')? {
                parts.push(Self::operand(cursor, depth)?);
            }
            choices.push(if parts.len() == 1 { parts.remove(0) } else { Self::All(parts) });
            if !Self::eat_sign(cursor, '|')? {
                return Ok(if choices.len() == 1 { choices.remove(0) } else { Self::Any(choices) });
            }
        }
    }

    fn eat_sign(cursor: &mut Cursor, sign: char) -> Fallible<bool> {
        let is_there = cursor.eat(sign);
        if is_there && cursor.is_punct(0, sign) {
            return Err(cursor.expected("a flag").help(format!("write a single `{sign}`")));
        }
        Ok(is_there)
    }

    fn operand(cursor: &mut Cursor, depth: usize) -> Fallible<Self> {
        let Some(deeper) = depth.checked_sub(1) else {
            return Err(Diagnostic::error("limit", cursor.span(), "this condition is nested too deeply"));
        };
        if cursor.eat('!') {
            return Ok(Self::Not(Box::new(Self::operand(cursor, deeper)?)));
        }
        if cursor.is_group(0, Delimiter::Parenthesis) {
            return cursor.argument(|inner| Self::read(inner, deeper));
        }
        cursor.ident("a flag").map(|(name, span)| Self::Flag(plain(&name), span))
    }

    fn each_flag(&self, visit: &mut dyn FnMut(&str, Span)) {
        match self {
            Self::Flag(name, span) => visit(name, *span),
            Self::Not(inner) => inner.each_flag(visit),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.each_flag(visit)),
        }
    }

    /// The bits of the flags that it names.
    pub(crate) fn mask(&self, grammar: &Grammar) -> u64 {
        let mut mask: u64 = 0;
        self.each_flag(&mut |name, _| mask |= grammar.flag_bit(name));
        mask
    }

    /// Whether it holds if just these flags are on.
    pub fn holds(&self, grammar: &Grammar, flags: u64) -> bool {
        match self {
            Self::Flag(name, _) => flags & grammar.flag_bit(name) != 0,
            Self::Not(inner) => !inner.holds(grammar, flags),
            Self::All(parts) => parts.iter().all(|part| part.holds(grammar, flags)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(grammar, flags)),
        }
    }

    /// That the flags in `mask` are as in one of `settings`.
    pub(crate) fn one_of(grammar: &Grammar, mask: u64, settings: &[u64]) -> Self {
        let exactly = |&setting: &u64| {
            let flags = grammar.flags.iter().enumerate().filter(|(index, _)| mask >> index & 1 != 0);
            let part = |(index, flag): (usize, &Flag)| {
                let on = Self::Flag(flag.name.clone(), flag.span);
                if setting >> index & 1 != 0 { on } else { Self::Not(Box::new(on)) }
            };
            Self::All(flags.map(part).collect())
        };
        Self::Any(settings.iter().map(exactly).collect())
    }
}

impl std::fmt::Display for Condition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let operand = |part: &Self| match part {
            Self::All(_) | Self::Any(_) => format!("({part})"),
            _ => part.to_string(),
        };
        f.write_str(&match self {
            Self::Flag(name, _) => name.clone(),
            Self::Not(inner) => format!("!{}", operand(inner)),
            Self::All(parts) => parts.iter().map(operand).collect::<Vec<String>>().join(" & "),
            Self::Any(parts) => parts.iter().map(operand).collect::<Vec<String>>().join(" | "),
        })
    }
}

/// Each way to set the flags in `mask`, with all others off.
pub fn settings(mask: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(0), move |&last: &u64| (last != mask).then(|| last.wrapping_sub(mask) & mask))
}

impl Grammar {
    /// The bit of the flag with this name, or 0 if there is none.
    pub fn flag_bit(&self, name: &str) -> u64 {
        self.flags.iter().position(|flag| flag.name == name).map_or(0, |index| 1 << index)
    }

    /// The flags that are on in a new lexer.
    pub fn first_flags(&self) -> u64 {
        self.flags.iter().enumerate().fold(0, |bits, (index, flag)| bits | u64::from(flag.is_on) << index)
    }

    #[cfg(feature = "files")]
    pub(crate) fn set_first_flags(&mut self, flags: u64) {
        self.flags.iter_mut().enumerate().for_each(|(index, flag)| flag.is_on = flags >> index & 1 != 0);
    }

    /// Where `flags` differ from those of a new lexer, as `--flag` takes them.
    pub fn changed_flags(&self, flags: u64) -> Vec<String> {
        let changed = self.flags.iter().enumerate().filter(|(index, flag)| (flags >> index & 1 != 0) != flag.is_on);
        changed.map(|(_, flag)| format!("{}{}", flag.name, if flag.is_on { "=false" } else { "" })).collect()
    }

    /// What to put after a message whose example needs these flags.
    pub fn needing(&self, flags: u64) -> String {
        needing(&self.changed_flags(flags))
    }

    /// The same grammar with its flags fixed to their values in a new lexer.
    ///
    /// A rule that is on loses its condition. One that is off keeps its number, and gets an empty `Any`, which never holds.
    #[cfg(feature = "files")]
    pub(crate) fn with_fixed_flags(&self) -> Self {
        let (mut fixed, flags) = (self.clone(), self.first_flags());
        for rule in &mut fixed.rules {
            rule.when = rule.when.take().filter(|when| !when.holds(self, flags)).map(|_| Condition::Any(Vec::new()));
            rule.assumed.get_or_insert(flags);
        }
        fixed
    }

    /// The conditions of all rules and patterns.
    pub(crate) fn conditions(&self) -> Vec<&Condition> {
        let mut found: Vec<&Condition> = self.rules.iter().flat_map(|rule| &rule.when).collect();
        let around =
            self.rules.iter().flat_map(|rule| rule.lookahead.iter().chain(&rule.lookbehind)).map(|look| &look.0);
        let own = self.rules.iter().map(|rule| &rule.pattern).chain(self.names.iter().map(|named| &named.pattern));
        for pattern in own.chain(around) {
            pattern.walk(&mut |part: &Expr| {
                if let ExprKind::When(condition) = &part.kind {
                    found.push(condition);
                }
            });
        }
        found
    }

    /// The place and the name of each flag that some condition names.
    pub fn flag_mentions(&self) -> Vec<(Span, String)> {
        let mut found: Vec<(Span, String)> = Vec::new();
        self.conditions().iter().for_each(|it| it.each_flag(&mut |name, span| found.push((span, name.to_owned()))));
        found
    }
}

/// What to put after a message whose example needs these arguments of `--flag`.
pub fn needing(changed: &[String]) -> String {
    match changed {
        [] => String::new(),
        [only] => format!(" (with the flag {only})"),
        _ => format!(" (with the flags {})", changed.join(", ")),
    }
}

impl Builder {
    /// Reads `a, b = true`.
    pub(super) fn flags(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        cursor.separated(|cursor| self.flag(cursor)).map(|_| ())
    }

    fn flag(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let (name, span) = cursor.name("the name of a flag")?;
        let flag = Flag { name: plain(&name), span, is_on: cursor.eat('=') && cursor.boolean()? };
        let (flags, constant) = (&mut self.grammar.flags, flag.constant());
        if let Some(first) = flags.iter().find(|known| known.constant() == constant) {
            let message = match first.name == flag.name {
                true => format!("the flag `{name}` is declared twice"),
                false => format!("two flags would have the constant `{constant}`"),
            };
            return Err(Diagnostic::error("duplicate", span, message).label(first.span, "first here"));
        }
        if OWN_CONSTANTS.contains(&constant.as_str()) || syn::parse_str::<syn::Ident>(&constant).is_err() {
            let message = format!("a flag cannot have the constant `{constant}`");
            return Err(Diagnostic::error("duplicate", span, message).help("choose another name"));
        }
        if flags.len() == MOST_FLAGS {
            return Err(Diagnostic::error("limit", span, format!("a spec can have at most {MOST_FLAGS} flags")));
        }
        flags.push(flag);
        Ok(())
    }

    pub(super) fn check_flags(&mut self) {
        let grammar = &self.grammar;
        for (span, name) in grammar.flag_mentions().into_iter().filter(|(_, name)| grammar.flag_bit(name) == 0) {
            let declaration =
                if grammar.header.is_file { format!("flags {name};") } else { format!("#[lexer(flags({name}))]") };
            let help = suggest(&name, grammar.flags.iter().map(|flag| flag.name.as_str()))
                .unwrap_or_else(|| format!("declare it with `{declaration}`"));
            self.errors.push(*Diagnostic::error("unknown_name", span, format!("no flag is named `{name}`")).help(help));
        }
    }
}
