//! What a spec says about tokens and modes as a whole: sets of tokens, trivia, layout, inheritance, `otherwise` and `eof`.
//! These may name variants that come later, so they are resolved at the end.

use super::builder::Builder;
use super::cursor::Cursor;
use super::{Blocks, Eof, Layout, Rule, START, Switch, TokenSet, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::{ModeId, RuleId, VariantId};
use lexgen_automata::order::Order;
use proc_macro2::{Delimiter, Ident};

/// The name of a variant or of a set, where it is used.
pub(super) type Mention = (Ident, Span);

#[derive(Default)]
pub(super) struct Unresolved {
    sets: Vec<(Mention, Vec<Mention>)>,
    trivia: Vec<Mention>,
    /// A rule, and tokens that must (`true`) or must not come before it.
    pub(super) conditions: Vec<(RuleId, Vec<Mention>, bool)>,
    eofs: Vec<WrittenEof>,
    /// An `error` rule, and the token that it stands for.
    pub(super) stand_ins: Vec<(RuleId, Mention)>,
    layout: Option<WrittenLayout>,
}

/// Tokens that must (`true`) or must not come last.
pub(super) type WrittenAfter = (Vec<Mention>, bool);

pub(super) struct WrittenEof {
    pub(super) variant: VariantId,
    pub(super) span: Span,
    /// Without these, it serves all modes that have none of their own.
    pub(super) modes: Option<Vec<ModeId>>,
    pub(super) after: Vec<WrittenAfter>,
}

struct WrittenLayout {
    span: Span,
    is_blocks: bool,
    /// These two are in the order of the names of the parts.
    tokens: [Option<Mention>; 3],
    lists: [Vec<Mention>; 4],
    tab: usize,
    /// Where `tabs = consistent` stands, if it does.
    tabs: Option<Span>,
}

/// Three tokens, `tab`, and then lists of tokens. `tabs` comes last.
const LAYOUT_PARTS: &[&str] = &["newline", "indent", "dedent", "tab", "open", "close", "tabs"];
const BLOCKS_PARTS: &[&str] = &["next", "begin", "end", "tab", "open", "close", "after", "end_before"];

impl WrittenLayout {
    fn parts(&self) -> &'static [&'static str] {
        if self.is_blocks { BLOCKS_PARTS } else { LAYOUT_PARTS }
    }

    /// The tokens that have no rule, in the order in which a file declares them.
    fn made(&self) -> impl Iterator<Item = &Mention> {
        let [first, indent, dedent] = self.tokens.each_ref().map(Option::as_ref);
        [indent, first.filter(|_| self.is_blocks), dedent].into_iter().flatten()
    }
}

pub(super) fn mention(cursor: &mut Cursor) -> Fallible<Mention> {
    cursor.name("the name of a token")
}

/// `A, B` in a statement, or `(A, B)` in an option.
fn mentions(cursor: &mut Cursor) -> Fallible<Vec<Mention>> {
    if cursor.is_group(0, Delimiter::Parenthesis) { cursor.list(mention) } else { cursor.separated(mention) }
}

/// Whether `allow(...)` stands here by itself, and is not the start of a rule for a token of that name.
pub(super) fn is_allow(cursor: &Cursor) -> bool {
    cursor.word(0).is_some_and(|word| word == "allow")
        && cursor.is_group(1, Delimiter::Parenthesis)
        && !cursor.is_punct(2, '=')
}

/// Reads `after(...)` or `not_after(...)`. `expected` names all that could stand there.
pub(super) fn eof_condition(cursor: &mut Cursor, expected: &str) -> Fallible<WrittenAfter> {
    let wanted = match cursor.word(0).as_deref() {
        Some("after") => true,
        Some("not_after") => false,
        _ => return Err(cursor.expected(expected)),
    };
    cursor.at += 1;
    Ok((cursor.list(mention)?, wanted))
}

impl Builder {
    /// `name = A, B`
    pub(super) fn token_set(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let name = cursor.name("the name of a set of tokens")?;
        let members = cursor.expect('=').and_then(|()| mentions(cursor))?;
        if let Some(((_, first), _)) = self.unresolved.sets.iter().find(|(known, _)| known.0 == name.0) {
            let message = format!("the set `{}` is defined twice", name.0);
            return Err(Diagnostic::error("duplicate", name.1, message).label(*first, "first defined here"));
        }
        self.unresolved.sets.push((name, members));
        Ok(())
    }

    pub(super) fn trivia(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        self.unresolved.trivia.extend(mentions(cursor)?);
        Ok(())
    }

    /// The arguments of `layout` or of `blocks`.
    pub(super) fn layout(&mut self, cursor: &mut Cursor, span: Span, is_blocks: bool) -> Fallible<()> {
        let mut layout = WrittenLayout {
            span,
            is_blocks,
            tokens: Default::default(),
            lists: Default::default(),
            tab: 8,
            tabs: None,
        };
        let parts = layout.parts();
        cursor.list(|inner| {
            let (word, span) = inner.ident("a part of the layout")?;
            match parts.iter().position(|part| word == part) {
                Some(part @ 0..3) => layout.tokens[part] = Some(inner.expect('=').and_then(|()| mention(inner))?),
                Some(3) => {
                    layout.tab = inner.expect('=').and_then(|()| inner.number::<std::num::NonZeroU16>())?.get().into()
                }
                Some(_) if word == "tabs" => {
                    inner.only_value("tabs", "consistent").map(|()| layout.tabs = Some(span))?
                }
                Some(part) => layout.lists[part - 4].extend(inner.list(mention)?),
                None => {
                    let help = suggest(&word.to_string(), parts.iter().copied())
                        .unwrap_or(format!("it has {}", parts.join(", ")));
                    return Err(Diagnostic::syntax(span, format!("a layout has no `{word}`")).help(help));
                }
            }
            Ok(())
        })?;
        match self.unresolved.layout.replace(layout) {
            Some(first) => {
                Err(Diagnostic::error("duplicate", span, "the layout is set twice").label(first.span, "first here"))
            }
            None => Ok(()),
        }
    }

    /// Reads `: A, B` after some modes, if it is there.
    pub(super) fn parents(&mut self, cursor: &mut Cursor, modes: &[ModeId]) -> Fallible<()> {
        while cursor.eat(':')
            || (cursor.is_punct(0, ',')
                && cursor.word(1).is_some_and(|word| word != "otherwise")
                && !cursor.is_group(2, Delimiter::Parenthesis)
                && cursor.eat(','))
        {
            let parent = self.mode(cursor)?;
            modes.iter().for_each(|mode| self.grammar.modes[mode.index()].parents.push(parent));
        }
        Ok(())
    }

    /// `allow(unused_mode)`, for whole modes.
    pub(super) fn allow_unused(&mut self, cursor: &mut Cursor, modes: &[ModeId]) -> Fallible<()> {
        cursor.at += 1;
        let (code, span) = cursor.argument(|inner| inner.ident("`unused_mode`"))?;
        if code != "unused_mode" {
            return Err(Diagnostic::syntax(span, "a mode can allow only `unused_mode`")
                .help("allow other findings on their rules"));
        }
        modes.iter().for_each(|mode| self.grammar.modes[mode.index()].may_be_unused = true);
        Ok(())
    }

    /// `otherwise pop` or `otherwise goto(M)`
    pub(super) fn otherwise(&mut self, cursor: &mut Cursor, modes: &[ModeId]) -> Fallible<()> {
        if cursor.word(0).is_none_or(|word| word != "otherwise") {
            return Err(cursor.expected("`otherwise`"));
        }
        let (_, span) = cursor.ident("`otherwise`")?;
        let switch = match cursor.word(0).as_deref() {
            Some("pop") => cursor.ident("`pop`").map(|_| Switch::Pop)?,
            Some("goto") => {
                Switch::Goto(cursor.ident("`goto`").and_then(|_| cursor.argument(|inner| self.mode(inner)))?)
            }
            _ => return Err(cursor.expected("`pop` or `goto(...)`")),
        };
        for mode in modes {
            if let Some((_, first)) = self.grammar.modes[mode.index()].otherwise.replace((switch, span)) {
                return Err(Diagnostic::error("duplicate", span, "a mode can have only one `otherwise`")
                    .label(first, "first here"));
            }
        }
        Ok(())
    }

    /// Reads the conditions after the name in an `eof` statement.
    pub(super) fn eof_statement(
        &mut self,
        cursor: &mut Cursor,
        variant: VariantId,
        span: Span,
        modes: Option<&[ModeId]>,
    ) -> Fallible<()> {
        let mut after: Vec<WrittenAfter> = Vec::new();
        if cursor.eat(',') {
            after = cursor.separated(|cursor| eof_condition(cursor, "`after(...)` or `not_after(...)`"))?;
        }
        self.eof(WrittenEof { variant, span, modes: modes.map(<[ModeId]>::to_vec), after })
    }

    pub(super) fn eof(&mut self, eof: WrittenEof) -> Fallible<()> {
        if self.grammar.variants[eof.variant.index()].has_data() {
            return Err(Diagnostic::error("payload", eof.span, "the end-of-input token cannot have a payload"));
        }
        self.unresolved.eofs.push(eof);
        Ok(())
    }

    fn resolve_eof(&mut self, written: WrittenEof, sets: &[(Mention, Vec<Mention>)]) {
        let after = written.after.iter().map(|(names, wanted)| (self.members_or_start(names, sets), *wanted)).collect();
        let (eof, grammar) = (Eof { variant: written.variant, after }, &mut self.grammar);
        let is_twice = match written.modes {
            Some(modes) => modes.iter().any(|mode| grammar.modes[mode.index()].eof.replace(eof.clone()).is_some()),
            None => grammar.eof.replace(eof).is_some(),
        };
        if is_twice {
            self.errors.push(*Diagnostic::error("duplicate", written.span, "there can be only one end-of-input token"));
        }
    }

    pub(super) fn resolve(&mut self) {
        let declares = self.grammar.header.is_file;
        let Unresolved { sets, trivia, conditions, eofs, stand_ins, layout } = std::mem::take(&mut self.unresolved);
        for (name, span) in layout.iter().flat_map(WrittenLayout::made).filter(|_| declares) {
            _ = self.variant(name.clone(), *span, None);
        }
        for ((name, span), _) in &sets {
            if let Some(&(_, other)) = self.variants.get(&plain(name)) {
                let error = Diagnostic::error("duplicate", *span, format!("`{name}` names both a set and a token"));
                self.errors.push(*error.label(other, "the token"));
            }
        }
        for ((name, span), members) in &sets {
            let members = self.members_or_start(members, &sets);
            self.grammar.sets.push(TokenSet { name: plain(name), span: *span, members });
        }
        for variant in self.members(&trivia, &sets) {
            self.grammar.variants[variant.index()].is_trivia = true;
        }
        for (rule, names, wanted) in conditions {
            let members = self.members_or_start(&names, &sets);
            self.grammar.rules[rule.index()].after.push((members, wanted));
        }
        for eof in eofs {
            self.resolve_eof(eof, &sets);
        }
        for (rule, name) in stand_ins {
            self.grammar.rules[rule.index()].stands_for = self.members(&[name], &[]).pop();
        }
        let layout = layout.map_or(Ok(()), |layout| self.resolve_layout(&layout, &sets));
        self.report(layout);
        let modes = self.check_modes();
        self.report(modes);
    }

    fn members(&mut self, names: &[Mention], sets: &[(Mention, Vec<Mention>)]) -> Vec<VariantId> {
        let mut found = self.members_or_start(names, sets);
        if found.last() == Some(&START) {
            found.pop();
            let message = "`start` is no token, and can stand only in `after` and `not_after`";
            self.errors.push(*Diagnostic::error("unknown_name", names[0].1, message));
        }
        found
    }

    fn members_or_start(&mut self, names: &[Mention], sets: &[(Mention, Vec<Mention>)]) -> Vec<VariantId> {
        let (mut pending, mut seen, mut found): (Vec<&Mention>, Vec<&Ident>, Vec<VariantId>) =
            (names.iter().collect(), Vec::new(), Vec::new());
        while let Some((name, span)) = pending.pop() {
            if let Some(&(variant, _)) = self.variants.get(&plain(name)) {
                found.push(variant);
            } else if let Some((_, members)) = sets.iter().find(|(set, _)| set.0 == *name) {
                pending.extend(members.iter().filter(|_| !seen.contains(&name)));
                seen.push(name);
            } else if name == "start" {
                found.push(START);
            } else if !self.left_out.contains(&plain(name)) {
                let known: Vec<String> = self
                    .grammar
                    .variants
                    .iter()
                    .map(|variant| &variant.name)
                    .chain(sets.iter().map(|set| &set.0.0))
                    .map(plain)
                    .collect();
                let mut error =
                    Diagnostic::error("unknown_name", *span, format!("no token or set of tokens is named `{name}`"));
                error.help = suggest(&plain(name), known.iter().map(String::as_str));
                self.errors.push(*error);
            }
        }
        found.order();
        found.dedup();
        found
    }

    fn resolve_layout(&mut self, layout: &WrittenLayout, sets: &[(Mention, Vec<Mention>)]) -> Fallible<()> {
        if layout.is_blocks && layout.lists[2].is_empty() {
            return Err(Diagnostic::syntax(layout.span, "these blocks lack `after(...)`")
                .help("name the tokens after which a block starts"));
        }
        // Without `tabs`, the name is free for an `error` rule.
        let is_taken =
            |rule: &&Rule| rule.error.is_some_and(|error| plain(&self.grammar.errors[error].name) == "BadIndent");
        if let (Some(tabs), Some(rule)) = (layout.tabs, self.grammar.rules.iter().find(is_taken)) {
            return Err(Diagnostic::error("duplicate", rule.span, "`BadIndent` is one of lexgen's own errors")
                .label(tabs, "this gives it")
                .help("choose another name"));
        }
        let mut tokens: Vec<VariantId> = Vec::new();
        for (token, &part) in
            layout.tokens.iter().zip(layout.parts()).filter(|(token, part)| token.is_some() || **part != "newline")
        {
            let token = token
                .clone()
                .ok_or_else(|| Diagnostic::syntax(layout.span, format!("this layout lacks `{part} = ...`")))?;
            let Some(&variant) = self.members(std::slice::from_ref(&token), &[]).first() else { return Ok(()) };
            let has_rule = self.grammar.rules.iter().any(|rule| rule.variant == Some(variant));
            let fault = match &self.grammar.variants[variant.index()] {
                known if known.has_data() => "cannot have a payload, since it may have no text",
                known if known.is_trivia => "cannot be trivia",
                _ if tokens.contains(&variant) => "already has another part in the layout",
                _ if part == "newline" && !has_rule => "needs a rule",
                _ if part != "newline" && has_rule => "cannot have a rule: the layout makes it",
                _ => {
                    tokens.push(variant);
                    continue;
                }
            };
            return Err(Diagnostic::error("layout", token.1, format!("the token `{}` {fault}", token.0)));
        }
        let [open, close] = [0, 1].map(|list| self.members(&layout.lists[list], sets));
        let is_taken =
            |variant: &&VariantId| tokens.contains(variant) || self.grammar.variants[variant.index()].is_trivia;
        if let Some(&variant) =
            open.iter().find(|variant| close.contains(variant)).or(open.iter().chain(&close).find(is_taken))
        {
            let message =
                format!("the token `{}` has two parts in the layout", self.grammar.variant_name(Some(variant)));
            return Err(Diagnostic::error("layout", layout.span, message));
        }
        let (first, indent, dedent) =
            ((tokens.len() == 3).then(|| tokens[0]), tokens[tokens.len() - 2], tokens[tokens.len() - 1]);
        let blocks = first.filter(|_| layout.is_blocks).map(|next| Blocks {
            next,
            after: self.members_or_start(&layout.lists[2], sets),
            end_before: self.members(&layout.lists[3], sets),
        });
        let resolved = Layout {
            newline: first.filter(|_| !layout.is_blocks),
            indent,
            dedent,
            open,
            close,
            tab: layout.tab,
            has_consistent_tabs: layout.tabs.is_some(),
            blocks,
        };
        self.check_blocks(&resolved, layout.span)?;
        self.grammar.options.layout = Some(resolved);
        Ok(())
    }

    /// Blocks go by a rule's own variant as soon as it has matched, so nothing may change that or put it off.
    fn check_blocks(&self, layout: &Layout, span: Span) -> Fallible<()> {
        let Some(blocks) = &layout.blocks else { return Ok(()) };
        for rule in &self.grammar.rules {
            let lists = [&blocks.after, &blocks.end_before, &layout.open, &layout.close];
            let has_part = rule.variant.is_some_and(|variant| lists.iter().any(|list| list.contains(&variant)));
            let fault = match () {
                () if rule.chooses => "with `blocks`, no callback can choose its token",
                () if has_part && self.grammar.is_unseen(rule) => "a token that `blocks` names cannot be trivia",
                () if has_part && self.grammar.options.stream && (rule.callback.is_some() || rule.closer.is_some()) => {
                    "with `stream`, a token that `blocks` names can have no callback and no delimiter"
                }
                () => continue,
            };
            return Err(Diagnostic::error("layout", rule.span, fault).label(span, ""));
        }
        Ok(())
    }

    fn check_modes(&self) -> Fallible<()> {
        let grammar = &self.grammar;
        // Modes from which `otherwise` is known to come to an end.
        let mut ends: Vec<bool> = vec![false; grammar.modes.len()];
        for (index, mode) in grammar.modes.iter().enumerate() {
            let id = ModeId::new(index);
            if grammar.ancestors(id).contains(&id) {
                return Err(Diagnostic::error(
                    "cycle",
                    mode.span,
                    format!("the mode `{}` inherits from itself", mode.name),
                ));
            }
            let mut path: Vec<ModeId> = vec![id];
            while let Some((Switch::Goto(next), span)) = grammar.modes[path[path.len() - 1].index()].otherwise {
                if ends[next.index()] {
                    break;
                }
                if let Some(first) = path.iter().position(|&known| known == next) {
                    let names: Vec<String> =
                        path[first..].iter().chain([&next]).map(|&mode| grammar.mode_name(mode)).collect();
                    let message = format!("`otherwise` goes in a circle: {}", names.join(" -> "));
                    return Err(Diagnostic::error("cycle", span, message)
                        .help("it consumes nothing, so the scan would never go on"));
                }
                path.push(next);
            }
            path.iter().for_each(|mode| ends[mode.index()] = true);
        }
        Ok(())
    }
}
