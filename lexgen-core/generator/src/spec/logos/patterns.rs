//! What each version of logos makes of a regex: its default priority, whether it is refused, and which bytes it takes.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Dot, Hir, HirKind, Repetition};

/// logos's measure of how specific a pattern is: two for each character that a match must have. A class counts as `class`,
/// which is 1 in logos 0.13 and 2 since.
pub(super) fn priority(hir: &Hir, class: usize) -> usize {
    let parts = || hir.kind().subs().iter().map(|part| priority(part, class));
    match hir.kind() {
        HirKind::Literal(literal) => {
            2 * std::str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => class,
        HirKind::Repetition(repetition) => parts().sum::<usize>().saturating_mul(repetition.min as usize),
        HirKind::Alternation(_) => parts().min().unwrap_or(0),
        _ => parts().fold(0, usize::saturating_add),
    }
}

pub(super) fn repeats(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(_)) || hir.kind().subs().iter().any(repeats)
}

/// Whether something may come after one of its repetitions.
pub(super) fn repeats_inside(hir: &Hir) -> bool {
    match (hir.kind(), hir.kind().subs()) {
        (HirKind::Concat(_), [others @ .., last]) => others.iter().any(repeats) || repeats_inside(last),
        (HirKind::Repetition(_), parts) => parts.iter().any(repeats),
        (_, parts) => parts.iter().any(repeats_inside),
    }
}

/// Whether it has a `.*` or a `.+` that is not inside another repetition.
pub(super) fn has_greedy_dot(hir: &Hir) -> bool {
    use Dot::{AnyByte, AnyByteExceptCRLF, AnyByteExceptLF, AnyChar, AnyCharExceptCRLF, AnyCharExceptLF};
    let HirKind::Repetition(Repetition { max, greedy, sub, .. }) = hir.kind() else {
        return hir.kind().subs().iter().any(has_greedy_dot);
    };
    let dots = [AnyByte, AnyByteExceptCRLF, AnyByteExceptLF, AnyChar, AnyCharExceptCRLF, AnyCharExceptLF];
    max.is_none() && *greedy && dots.into_iter().any(|dot| Hir::dot(dot) == **sub)
}

/// How an older logos reads a source that need not be UTF-8.
///
/// Where a class has all characters beyond ASCII, as `[^"]` and `.` do, each optional round of it takes one byte, whatever
/// that is. Elsewhere it takes a character.
#[derive(Clone, Copy)]
pub(super) struct OlderBytes {
    /// Whether the source may be text after all. Then only loops take bytes, since those end between characters.
    pub(super) may_be_text: bool,
}

impl OlderBytes {
    pub(super) fn rewrite(self, hir: &Hir, is_optional: bool) -> Hir {
        let all = |is_optional: &dyn Fn(&Hir) -> bool| -> Vec<Hir> {
            hir.kind().subs().iter().map(|part| self.rewrite(part, is_optional(part))).collect()
        };
        match hir.kind() {
            HirKind::Class(Class::Unicode(class)) if is_optional => match class.ranges().last() {
                Some(last) if last.start().is_ascii() && last.end() == char::MAX => {
                    let byte = |c: char| u8::try_from(c).unwrap_or(u8::MAX);
                    let ranges = class.iter().map(|range| ClassBytesRange::new(byte(range.start()), byte(range.end())));
                    Hir::class(Class::Bytes(ClassBytes::new(ranges)))
                }
                _ => hir.clone(),
            },
            HirKind::Capture(capture) => self.rewrite(&capture.sub, is_optional),
            HirKind::Alternation(_) => Hir::alternation(all(&|_| is_optional)),
            // In a sequence, that holds only for a class of one range.
            HirKind::Concat(_) => Hir::concat(all(&|part| {
                let is_one_range =
                    matches!(part.kind(), HirKind::Class(Class::Unicode(class)) if class.ranges().len() == 1);
                is_optional && is_one_range && !self.may_be_text
            })),
            HirKind::Repetition(Repetition { min, max, greedy, sub }) => {
                let rounds = |min: u32, max: Option<u32>, is_optional: bool| {
                    let sub = Box::new(self.rewrite(sub, is_optional));
                    Hir::repetition(Repetition { min, max, greedy: *greedy, sub })
                };
                let more = rounds(0, max.map(|max| max - min), max.is_none() || !self.may_be_text);
                if *min == 0 { more } else { Hir::concat(vec![rounds(*min, Some(*min), false), more]) }
            }
            _ => hir.clone(),
        }
    }
}
