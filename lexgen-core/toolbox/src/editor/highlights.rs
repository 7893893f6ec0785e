//! The classes and the errors of a text, kept up to date through edits.
//!
//! Every few hundred bytes a checkpoint keeps the scanner's context. After an edit, the scan resumes at the last one
//! before which nothing has read the edited text. It stops at the first one past the edit that it meets in the same
//! context, because all that follows is then as it was.
//!
//! The error for a mode or a bracket that is never closed points back at its opener. So the scan does not stop between the two, and
//! does not resume at a checkpoint whose openers an earlier edit may have moved.

use super::winners::Winners;
use crate::inspect::interpreter::{AnyContext, ErrorReport, Interpreter, Program, Step};
use crate::inspect::require_text;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{Class, RuleId, classes_of_rules, classes_of_variants};
use lexgen_generator::{Error, Spec};
use lexgen_runtime::lexer::layers::Context as _;
use lexgen_runtime::scan::scanner::BOM;
use std::ops::Range;
use std::rc::Rc;

/// The bytes from one checkpoint to the next, at least.
const SPACING: usize = 512;

/// A token or a skip that has a class, or an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// Its bytes in the text. Only an error can have none.
    pub span: Range<usize>,
    /// One of [`CLASSES`](crate::CLASSES). An error has the class of the token that was being read.
    pub class: Option<&'static str>,
    /// For an error: which it is, and its message.
    pub error: Option<Box<ErrorReport>>,
}

/// The marks of one text. See [`Highlighter`].
#[derive(Debug)]
pub struct Highlights {
    marks: Vec<Mark>,
    /// The first is at the start of the text.
    checkpoints: Vec<Checkpoint>,
    /// The length of the text.
    length: usize,
}

#[derive(Clone, Debug)]
struct Checkpoint {
    offset: usize,
    context: AnyContext,
    /// The number of marks before it.
    marks: usize,
    /// An offset past all that was read for the text up to the next checkpoint.
    read_to: usize,
}

/// What a scan has found from one checkpoint on.
struct Stretch {
    marks: Vec<Mark>,
    checkpoints: Vec<Checkpoint>,
    /// The index of the old checkpoint at which it has stopped, unless it has reached the end.
    rejoins: Option<usize>,
}

/// Gives the tokens of texts their classes, exactly as the scanner finds them. Callbacks are not run.
///
/// ```
/// use lexgen_core::{Spec, toolbox::Highlighter};
///
/// let spec = Spec::parse("tokens.lex", r#"skip " "; If = "if"; Name = r"[a-z]+", class = function;"#)?;
/// let highlighter = Highlighter::new(&spec)?;
/// let mut highlights = highlighter.scan(b"if x")?;
/// assert_eq!(highlights.marks()[0].class, Some("keyword"));
/// highlighter.rescan(&mut highlights, "iffy x", 2..2);
/// assert_eq!(highlights.marks()[0].class, Some("function"));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct Highlighter<'a> {
    spec: &'a Spec,
    program: Rc<Program<'a>>,
    of_rules: Vec<Class>,
    of_variants: Vec<Class>,
    /// By action: a rule that has it, if all those that do are coloured alike.
    typical: Vec<Option<RuleId>>,
}

/// Whether a text is only blanks. A skip for both comments and blanks gives these no class.
pub(super) fn is_blank(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_whitespace)
}

impl Highlights {
    /// The marks, in the order of the text.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// For each error that points back at an opener: its offset, and the earliest opener of it and of all later ones.
    fn openers_of_errors(&self) -> Vec<(usize, usize)> {
        let mut found: Vec<(usize, usize)> = Vec::new();
        for mark in self.marks.iter().rev() {
            let Some(error) = mark.error.as_ref().filter(|error| error.at.start < mark.span.start) else { continue };
            found.push((mark.span.start, found.last().map_or(error.at.start, |later| later.1.min(error.at.start))));
        }
        found.reverse();
        found
    }

    /// Puts a stretch in place of all from the checkpoint `first` on, up to where it rejoins. The text now has `length` bytes.
    fn splice(&mut self, first: usize, stretch: Stretch, length: usize) {
        let (old_length, last) = (self.length, stretch.rejoins.unwrap_or(self.checkpoints.len()));
        let from = self.checkpoints[first].marks;
        let to = self.checkpoints.get(last).map_or(self.marks.len(), |checkpoint| checkpoint.marks);
        let moved = |offset: usize| offset + length - old_length;
        for mark in &mut self.marks[to..] {
            mark.span = moved(mark.span.start)..moved(mark.span.end);
            if let Some(error) = &mut mark.error {
                error.at = moved(error.at.start)..moved(error.at.end);
            }
        }
        for checkpoint in &mut self.checkpoints[last..] {
            (checkpoint.offset, checkpoint.read_to) = (moved(checkpoint.offset), moved(checkpoint.read_to));
            checkpoint.marks = checkpoint.marks - (to - from) + stretch.marks.len();
            checkpoint.context.forget_openers();
        }
        self.marks.splice(from..to, stretch.marks);
        self.checkpoints.splice(first..last, stretch.checkpoints);
        self.length = length;
    }
}

impl<'a> Highlighter<'a> {
    /// Prepares a spec for any number of texts.
    ///
    /// # Errors
    /// If its tables would be too large.
    pub fn new(spec: &'a Spec) -> Result<Self, Error> {
        let (grammar, machine) = (&spec.compiled().grammar, &spec.compiled().machine);
        let of_rules = classes_of_rules(grammar, &machine.arms);
        let mut rules: Vec<Vec<RuleId>> = vec![Vec::new(); machine.actions.len()];
        for (index, action) in machine.actions.of_rule.iter().enumerate() {
            rules[action.index()].push(RuleId::new(index));
        }
        let typical = |rules: Vec<RuleId>| {
            rules
                .first()
                .copied()
                .filter(|first| rules.iter().all(|rule| of_rules[rule.index()] == of_rules[first.index()]))
        };
        let (typical, of_variants) =
            (rules.into_iter().map(typical).collect(), classes_of_variants(grammar, &of_rules));
        Ok(Self { spec, program: Program::new(spec)?, of_rules, of_variants, typical })
    }

    /// Scans a whole text, in linear time.
    ///
    /// # Errors
    /// If the spec scans text and this is not UTF-8.
    pub fn scan(&self, text: &[u8]) -> Result<Highlights, Error> {
        require_text(self.spec, text)?;
        let context = Interpreter::new(self.program.clone(), text).context().clone();
        let start = Checkpoint { offset: 0, context, marks: 0, read_to: 0 };
        let Stretch { marks, checkpoints, .. } = self.scan_from(start, text, |_, _| None);
        Ok(Highlights { marks, checkpoints, length: text.len() })
    }

    /// Brings `highlights` up to date for `text`, in which other bytes stand for `replaced`.
    ///
    /// # Panics
    /// If `text` cannot come from the last text of `highlights` by such an edit.
    pub fn rescan(&self, highlights: &mut Highlights, text: &str, replaced: Range<usize>) {
        let (text, old) = (text.as_bytes(), &*highlights);
        let is_within = replaced.start <= replaced.end && replaced.end <= old.length;
        assert!(is_within && old.length - replaced.len() <= text.len(), "the edit does not fit the texts");
        let unchanged_from = self.out_of_sight(text, text.len() - (old.length - replaced.end));
        let mut ahead = old.checkpoints.iter().enumerate().peekable();
        let openers = old.openers_of_errors();
        let rejoins = |offset: usize, context: &AnyContext| {
            // At the very end, the error for a bracket depends on whether the last token is an error.
            let old_offset =
                (unchanged_from..text.len()).contains(&offset).then(|| offset + old.length - text.len())?;
            let later = openers.get(openers.partition_point(|&(error, _)| error < old_offset));
            if later.is_some_and(|&(_, opener)| opener < old_offset) {
                return None;
            }
            while ahead.next_if(|(_, checkpoint)| checkpoint.offset < old_offset).is_some() {}
            let &(index, checkpoint) = ahead.peek()?;
            (checkpoint.offset == old_offset && context.is_like(&checkpoint.context)).then_some(index)
        };
        let first = old.checkpoints.iter().position(|checkpoint| checkpoint.read_to > replaced.start).unwrap_or(0);
        let first =
            old.checkpoints[..=first].iter().rposition(|checkpoint| checkpoint.context.knows_openers()).unwrap_or(0);
        let stretch = self.scan_from(old.checkpoints[first].clone(), text, rejoins);
        highlights.splice(first, stretch, text.len());
    }

    /// The first offset from which no token can see the text before `edit_end`, by a lookbehind or by its column.
    fn out_of_sight(&self, text: &[u8], edit_end: usize) -> usize {
        let behind = self.spec.compiled().machine.situations.behind.iter().map(|&(_, bytes)| bytes as usize);
        let mut distance = behind.max().unwrap_or(0).max(1);
        if self.spec.compiled().grammar.options.skips_bom {
            distance += BOM.len();
        }
        if self.spec.compiled().grammar.options.layout.is_some() {
            distance += text[edit_end..].iter().take_while(|&&byte| byte != b'\n').count();
        }
        edit_end + distance
    }

    /// Scans to the end, or until `rejoins` names an old checkpoint for an offset and a context. The offsets ascend.
    fn scan_from(
        &self,
        first: Checkpoint,
        text: &[u8],
        mut rejoins: impl FnMut(usize, &AnyContext) -> Option<usize>,
    ) -> Stretch {
        let mut interpreter = Interpreter::new(self.program.clone(), text);
        interpreter.resume(first.offset, &first.context);
        let mut winners = Winners::new(self.spec.compiled(), text);
        let mut stretch = Stretch { marks: Vec::new(), checkpoints: Vec::new(), rejoins: None };
        let (marks_before, mut current) = (first.marks, Checkpoint { read_to: 0, ..first });
        while stretch.rejoins.is_none() {
            let Some(step) = interpreter.next() else {
                current.read_to = current.read_to.max(text.len() + 1);
                break;
            };
            let (offset, takes_text) = (step.span.end, !step.span.is_empty());
            stretch.marks.extend(self.mark(step, text, &mut winners));
            current.read_to = current.read_to.max(interpreter.read_to()).max(winners.read_to);
            if !takes_text {
                continue;
            }
            stretch.rejoins = rejoins(offset, interpreter.context());
            if stretch.rejoins.is_none() && offset - current.offset >= SPACING {
                let (context, marks) = (interpreter.context().clone(), marks_before + stretch.marks.len());
                let next = Checkpoint { offset, context, marks, read_to: 0 };
                stretch.checkpoints.push(std::mem::replace(&mut current, next));
            }
        }
        stretch.checkpoints.push(current);
        stretch
    }

    fn mark(&self, step: Step, text: &[u8], winners: &mut Winners) -> Option<Mark> {
        let grammar = &self.spec.compiled().grammar;
        let rule = match self.typical[step.action.index()] {
            _ if step.span.is_empty() => None,
            // Skipped blanks have no class whichever rule took them, so the search for it is saved.
            None if step.item.is_none() && is_blank(&text[step.span.clone()]) => None,
            typical => typical.or_else(|| winners.rule(&step)),
        };
        let mut class = rule.and_then(|rule| self.of_rules[rule.index()]);
        if let Some(report) = step.report {
            class = class.or_else(|| self.of_variants[step.faulty_kind?.index()]);
            return Some(Mark { span: step.span, class, error: Some(Box::new(report)) });
        }
        let is_plain =
            class.is_none() || (grammar.is_unseen(grammar.rule(rule?)) && is_blank(&text[step.span.clone()]));
        (!is_plain).then_some(Mark { span: step.span, class, error: None })
    }
}
