//! Applies Python's layout to the tokens that lanes have found, by passes over their kinds.

use super::super::context::layout::{Indented, column_at};
use super::super::context::rules::{LayoutRules, Role, Rules};
use super::super::lexer::base::Lexer;
use super::super::lexer::kinds::Numbered;
use super::super::prelude::*;
use super::arrays::Arrays;

/// The tokens whose line breaks are listed at a time.
const BATCH: usize = 256;

/// Adds the `plain` tokens to `out`, less the line breaks that end no line, and with indents and dedents.
///
/// # Errors
/// Stops before a line that is at a bad level, and gives the offset of its first token.
#[inline(always)]
pub fn lay_out<G: Indented, K: Numbered>(
    lexer: &mut Lexer<'_, G>,
    rules: &Rules<'_>,
    plain: &Arrays<K>,
    out: &mut Arrays<K>,
) -> Result<(), usize> {
    let Some(tokens) = &rules.layout else { return Ok(()) };
    // The index of each line break in its batch, and whether it is outside all brackets.
    let mut breaks: [(u8, bool); BATCH] = [(0, false); BATCH];
    for (first, batch) in (0..).step_by(BATCH).zip(plain.kinds[..plain.len].chunks(BATCH)) {
        // This loop has no branch, since the length of a line would be mispredicted.
        let (mut count, mut brackets) = (0, lexer.context.layout.line.brackets);
        // The tokens up to the last one that stands outside all brackets. If a bracket stays open, that token has opened it.
        let mut outside = 0;
        for (index, kind) in batch.iter().enumerate() {
            outside = if brackets == 0 { index + 1 } else { outside };
            let role = tokens.roles[kind.index()];
            brackets = (brackets + (role == Role::Open) as usize).saturating_sub((role == Role::Close) as usize);
            breaks[count % BATCH] = (index as u8, brackets == 0);
            count += (role == Role::Newline) as usize;
        }
        // A line begins only outside all brackets.
        lexer.context.layout.line.brackets = 0;
        let mut from = first;
        for &(index, is_outside) in &breaks[..count] {
            let at = first + index as usize;
            from = begin_line(lexer, tokens, plain, from..at, out)?;
            let is_begun = &mut lexer.context.layout.line.is_begun;
            out.append(plain, from..at + (*is_begun & is_outside) as usize);
            *is_begun &= !is_outside;
            from = at + 1;
        }
        from = begin_line(lexer, tokens, plain, from..first + batch.len(), out)?;
        out.append(plain, from..first + batch.len());
        if let Some(last) = outside.checked_sub(1) {
            let span = plain.starts[first + last] as usize..plain.ends[first + last] as usize;
            lexer.context.layout.line.note_place(span, tokens);
        }
        lexer.context.layout.line.brackets = brackets;
    }
    Ok(())
}

/// If a line begins among these tokens, adds all that comes before its first one. Gives the index of the next token to add.
#[inline(always)]
fn begin_line<G: Indented, K: Numbered>(
    lexer: &mut Lexer<'_, G>,
    rules: &LayoutRules<'_>,
    plain: &Arrays<K>,
    mut tokens: Range<usize>,
    out: &mut Arrays<K>,
) -> Result<usize, usize> {
    while !lexer.context.layout.line.is_begun && tokens.start < tokens.end {
        let (at, start) = (tokens.start, plain.starts[tokens.start] as usize);
        if rules.roles[plain.kinds[at].index()] == Role::Trivia {
            out.append(plain, at..at + 1);
            tokens.start += 1;
            continue;
        }
        let column = column_at(lexer, start, rules);
        let (action, count) = lexer.context.layout.go_to(column, rules).ok_or(start)?;
        for _ in 0..count {
            out.make_room(1);
            out.push(K::of(action), start, start);
        }
    }
    Ok(tokens.start)
}
