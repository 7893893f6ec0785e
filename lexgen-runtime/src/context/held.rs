//! The layout of tokens whose role is known only after their action has run.
//!
//! A callback may discard its token or choose another, and in a stream an action may have to wait for more text. The layout
//! goes by what is really yielded. So where such a token would start a line at a new column, its action runs first. If it
//! does yield a token, that is *held* while the indent or the dedents are given. When the scan comes to the same match again,
//! the held item takes the place of running the action twice.

use super::super::grammar::{Grammar, Parts};
use super::super::heap::Box;
use super::super::lexer::base::Lexer;
use super::super::lexer::host::{Host, Item};
use super::super::lexer::layers::{Cause, Context, Errors, Trail};
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::effects::enter_queued;
use super::layout::{Indented, new_level};
use super::rules::{LineRule, Role, Rules};
use super::state::{Layout, Modes};

type ContextOf<'s, H> = <<H as Host<'s>>::Grammar as Parts>::Context;

/// A host that has room for a held item.
pub trait Holding<'s>: Host<'s, Grammar: Indented> {
    /// The held item. It is stale unless the lexer says that it holds one.
    fn held(&mut self) -> &mut Option<Held<Item<'s, Self>, ContextOf<'s, Self>>>;
}

/// An item that has been made, and what the lexer was like just after that.
pub struct Held<I, C> {
    /// `None` for a token that yields nothing and yet counts.
    item: Option<I>,
    /// The action and the start of its match.
    key: (u32, usize),
    span: Range<usize>,
    context: C,
    /// If the item is an error and the grammar has diagnostics: what its diagnostic is made from.
    error: Option<Box<(Cause, Range<usize>)>>,
}

/// What the lexer was like before an action whose item may have to be held.
struct BeforeAction<G: Parts> {
    context: G::Context,
    errors: G::Errors,
}

impl<I, C: Clone> Held<I, C> {
    /// A copy for a clone of the lexer, if `clone_item` can give one. Without it, the clone runs the action again.
    pub fn try_clone(&self, clone_item: impl FnOnce(&I) -> Option<I>) -> Option<Self> {
        Some(Self {
            item: if let Some(item) = &self.item { Some(clone_item(item)?) } else { None },
            key: self.key,
            span: self.span.clone(),
            context: self.context.clone(),
            error: self.error.clone(),
        })
    }
}

/// Clones a value if its type allows that. A lexer is `Clone` even if its tokens are not.
///
/// rustc prefers the inherent method where its bound holds, and else takes that of [`CannotClone`].
pub struct Probe<'a, T>(pub &'a T);

impl<T: Clone> Probe<'_, T> {
    /// A clone of the value.
    pub fn try_clone(&self) -> Option<T> {
        Some(self.0.clone())
    }
}

/// See [`Probe`].
pub trait CannotClone<T> {
    /// Nothing.
    fn try_clone(&self) -> Option<T> {
        None
    }
}

impl<T> CannotClone<T> for Probe<'_, T> {}

/// What is known of an action before it has run.
#[derive(Clone, Copy, Debug)]
pub struct Expected {
    /// The role of its rule's variant.
    pub role: Role,
    /// Whether a callback chooses the token, which may then have another role.
    pub is_chosen: bool,
}

/// Runs `act`, the code of an action that has the role `Deferred`, and applies the layout to what it yields.
#[inline(always)]
pub fn dispatch<'s, H: Holding<'s>>(
    host: &mut H,
    rules: &Rules<'_>,
    action: u32,
    expected: Expected,
    act: impl FnOnce(&mut H) -> Option<Item<'s, H>>,
) -> Option<Item<'s, H>> {
    let tokens = rules.layout.as_ref()?;
    if host.lexer().holds_item {
        if let Some(item) = release(host, action) {
            return item;
        }
    }
    let lexer = host.lexer_mut();
    if lexer.context.modes.is_in_queued() {
        return act(host);
    }
    let span = lexer.scanned_span();
    lexer.context.layout.line.note_place(span, tokens);
    let (line, last) = (lexer.context.layout.line, lexer.context.last);
    if expected.role == Role::Newline && !expected.is_chosen && !line.can_end() {
        enter_queued(lexer);
        return None;
    }
    let (identity, start) = (lexer.identity(), lexer.scanner.start());
    let level_change = if line.is_begun { None } else { new_level(lexer, tokens) };
    let level_change = level_change
        .map(|column| (column, BeforeAction { context: lexer.context.clone(), errors: lexer.errors.clone() }));
    // A callback that scans on, with this lexer or with a clone, has to find its own token accounted for.
    lexer.context.layout.line.pass(expected.role);

    lexer.requests.counts_as_yielded = false;

    let item = act(host);

    let lexer = host.lexer_mut();
    if identity != lexer.identity() {
        return item;
    }
    let role = match &item {
        None if mem::take(&mut lexer.requests.counts_as_yielded) => expected.role,
        None => Role::Trivia,
        Some(Ok(token)) if expected.is_chosen => tokens.roles[H::variant(token)],
        Some(_) => expected.role,
    };
    if role == Role::Newline && !line.can_end() {
        (lexer.context.layout.line, lexer.context.last) = (line, last);
        return None;
    }
    if role != expected.role {
        // A discarded `error` rule has still ended the brackets of the modes that it has left.
        let ended = if expected.role == Role::Token { lexer.context.layout.brackets() } else { usize::MAX };
        lexer.context.layout.line = line;
        lexer.context.layout.keep_brackets(ended);
        lexer.context.layout.line.pass(role);
        // The action has minded its line breaks for the role that was expected, and that has just been undone.
        let text = lexer.scanner.text().as_input();
        if tokens.newline.is_none() && (text.ends_with(b"\n") || (role == Role::Trivia && text.contains(&b'\n'))) {
            lexer.context.layout.break_line(LineRule::OutsideBrackets);
        }
    }
    match (item, level_change) {
        (item, Some((column, before))) if role != Role::Trivia => {
            hold(host, item, (action, start), before);
            let context = &mut host.lexer_mut().context;
            let first = context.layout.change_level(column, tokens)?;
            if !H::Grammar::CATEGORIES.is_empty() {
                context.remember(H::Grammar::CATEGORIES[first as usize]);
            }
            Some(Ok(H::plain(first, Source::EMPTY)))
        }
        (item, _) => item,
    }
}

/// Keeps an item, and puts the lexer back to the start of its match and to what it was like `before`.
#[cold]
fn hold<'s, H: Holding<'s>>(
    host: &mut H,
    item: Option<Item<'s, H>>,
    (action, start): (u32, usize),
    before: BeforeAction<H::Grammar>,
) {
    let lexer = host.lexer_mut();
    let (key, span) = ((action, lexer.origin() + start), lexer.scanned_span());
    <H::Grammar as Parts>::Trail::close_scan(lexer);
    let Lexer {
        scanner,
        context,
        errors,
        holds_item,
        // The indent or the dedent depends on all that the action has read, and the action's stalls have happened.
        trail: _,
        stalls: _,
        // Under a layout, an action drops what its callback has peeked at, and its requests end with it.
        peek: _,
        requests: _,
        // These record the offsets that they are about, and so are still true when the item is released.
        stream: _,
        columns: _,
        compared: _,
        captures: _,
        lines: _,
    } = lexer;
    scanner.set_span(start..start);
    let context = mem::replace(context, before.context);
    // A bad dedent may come first, so the lexer's last error cannot stand for the held one.
    let error =
        mem::replace(errors, before.errors).last().filter(|_| !::core::matches!(item, Some(Ok(_)))).map(Box::new);
    *holds_item = true;
    *host.held() = Some(Held { item, key, span, context, error });
}

/// The held item, if it was made for the last match. A condition on the indent can make another rule win this time.
#[cold]
fn release<'s, H: Holding<'s>>(host: &mut H, action: u32) -> Option<Option<Item<'s, H>>> {
    let held = host.held().take();
    let lexer = host.lexer_mut();
    lexer.holds_item = false;
    let Held { item, span, mut context, error, key: _ } =
        held.filter(|held| held.key == (action, lexer.scanned_span().start))?;
    let origin = lexer.origin();
    if !lexer.scanner.try_set_span(span.start.wrapping_sub(origin)..span.end.wrapping_sub(origin)) {
        return None;
    }
    // The blocks are those after the indent or the dedents. All else is as the action has left it.
    lexer.context.layout.line = context.layout.line;
    mem::swap(&mut lexer.context.layout, &mut context.layout);
    lexer.context = context;
    if let Some((cause, span)) = error.as_deref() {
        lexer.errors.note(cause, span.clone());
    }
    Some(item)
}
