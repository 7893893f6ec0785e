//! Classes that hold other characters than they seem to, and escapes that are not the sign that they show.

use super::Checker;
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::spec::{Expr, ExprKind};
use lexgen_automata::pattern::{Kind, Pattern, Set};
use regex_syntax::ast::{self, AssertionKind, Ast, ClassSet, ClassSetItem, ClassSetRange, LiteralKind};

/// A piece of a regex that is probably not what its author meant.
struct Slip {
    code: &'static str,
    span: ast::Span,
    message: String,
    /// A character that shows the difference.
    example: char,
    help: String,
}

/// Collects the slips of one regex.
struct Slips<'a> {
    regex: &'a str,
    found: Vec<Slip>,
    /// Whether the class that is being visited lists ASCII by its order, as `[ -!#-~]` does.
    goes_by_codes: bool,
    /// Whether the class that is being visited has an operation on sets, which may take the digits out again.
    has_operation: bool,
    /// Whether some rule takes both digits and emoji in one class.
    mixes_emoji: bool,
}

fn items(set: &ClassSet) -> &[ClassSetItem] {
    match set {
        ClassSet::Item(ClassSetItem::Union(union)) => &union.items,
        ClassSet::Item(item) => std::slice::from_ref(item),
        ClassSet::BinaryOp(_) => &[],
    }
}

/// Whether a range shows that its author has the table of ASCII in mind.
fn goes_by_codes(ClassSetRange { start, end, .. }: &ClassSetRange) -> bool {
    let is_shown = |end: &ast::Literal| {
        (end.c.is_ascii_graphic() || end.c == ' ')
            && matches!(end.kind, LiteralKind::Verbatim | LiteralKind::Meta | LiteralKind::Superfluous)
    };
    !is_shown(start)
        || !is_shown(end)
        || start.c == '!'
        || end.c == '!'
        || end.c == '~'
        || matches!((start.c, end.c), (':', '@') | ('[', '`'))
}

/// Whether a set holds what the properties of emoji do for the sake of keycaps, without being a class of nearly everything.
fn mixes_emoji(set: &Set) -> bool {
    ['0', '#', '*', '🇦'].into_iter().all(|c| set.contains(c.into())) && !set.contains('∀'.into())
}

/// Whether a pattern has such a set, outside of any operation that may take the digits out again.
fn takes_digits_for_emoji(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Chars(set) => mixes_emoji(set),
        Kind::And(..) | Kind::Minus(..) => false,
        kind => kind.parts().into_iter().any(takes_digits_for_emoji),
    }
}

impl Slips<'_> {
    fn text(&self, span: ast::Span) -> &str {
        &self.regex[span.start.offset..span.end.offset]
    }

    fn range(&mut self, range: &ClassSetRange) {
        let (first, last) = (range.start.c, range.end.c);
        let Some(example) = (first..last).skip(1).find(|c| !c.is_ascii_alphanumeric() && *c != '-') else { return };
        let help = if first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() {
            "give digits, capital and small letters a range each, as in `A-Za-z`"
        } else {
            "if the `-` is meant as a sign, write `\\-`"
        };
        let message = format!("`{}` is a range, which also holds `{example}`", self.text(range.span));
        self.found.push(Slip { code: "class", span: range.span, message, example, help: help.to_owned() });
    }

    fn property(&mut self, property: &ast::ClassUnicode) {
        let name = self.text(property.span).to_owned();
        let holds_digits = |set: Set| mixes_emoji(&set);
        if self.mixes_emoji
            && !self.has_operation
            && !property.is_negated()
            && Set::of_regex(&name).is_some_and(holds_digits)
        {
            let message = format!("`{name}` also holds the digits, `#` and `*`");
            let help = format!("write `[{name}--\\p{{ASCII}}]`");
            self.found.push(Slip { code: "class", span: property.span, message, example: '0', help });
        }
    }
}

impl ast::Visitor for &mut Slips<'_> {
    type Output = ();
    type Err = ();

    fn finish(self) -> Result<(), ()> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
        match ast {
            Ast::ClassBracketed(class) => {
                let is_by_codes =
                    |item: &ClassSetItem| matches!(item, ClassSetItem::Range(range) if goes_by_codes(range));
                self.has_operation = ["--", "&&"].iter().any(|sign| self.text(class.span).contains(sign));
                self.goes_by_codes = items(&class.kind).iter().any(is_by_codes);
            }
            Ast::ClassUnicode(property) => {
                self.has_operation = false;
                self.property(property)
            }
            Ast::Assertion(assertion) => {
                let example = match assertion.kind {
                    AssertionKind::WordBoundaryStartAngle => '<',
                    AssertionKind::WordBoundaryEndAngle => '>',
                    _ => return Ok(()),
                };
                let edge = if example == '<' { "start" } else { "end" };
                let message = format!("`\\{example}` is the {edge} of a word, and not the sign");
                let help = format!("write `{example}` for the sign, or `\\b{{{edge}}}` for the boundary");
                self.found.push(Slip { code: "escape", span: assertion.span, message, example, help });
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), ()> {
        match item {
            ClassSetItem::Range(range) if !self.goes_by_codes && !goes_by_codes(range) => self.range(range),
            ClassSetItem::Unicode(property) => self.property(property),
            _ => {}
        }
        Ok(())
    }

    /// Nobody means an operation that lacks an operand, one between two lists of single characters, or one that a list makes pointless.
    fn visit_class_set_binary_op_pre(&mut self, operation: &ast::ClassSetBinaryOp) -> Result<(), ()> {
        let is_list = |set: &ClassSet| {
            !items(set).is_empty()
                && items(set).iter().all(|item| matches!(item, ClassSetItem::Literal(_) | ClassSetItem::Empty(_)))
        };
        let sides = [&*operation.lhs, &*operation.rhs];
        let members = sides.map(|side| Set::of_regex(&format!("[{}]", self.text(*side.span()))));
        let is_pointless = match (&operation.kind, members) {
            (ast::ClassSetBinaryOpKind::Difference, [Some(all), Some(less)]) => {
                is_list(sides[1]) && all.minus(&less) == all
            }
            (ast::ClassSetBinaryOpKind::Difference, _) => false,
            _ => sides.into_iter().any(is_list),
        };
        if is_pointless || sides.into_iter().all(is_list) || sides.iter().any(|side| side.span().is_empty()) {
            let example = match operation.kind {
                ast::ClassSetBinaryOpKind::Intersection => '&',
                ast::ClassSetBinaryOpKind::Difference => '-',
                ast::ClassSetBinaryOpKind::SymmetricDifference => '~',
            };
            let message =
                format!("`{example}{example}` in a class is an operation on sets, and not the sign `{example}`");
            let help = format!(
                "a class takes one character, so write `\\{example}` once; for two, write a choice of literals"
            );
            self.found.push(Slip { code: "class", span: operation.span, message, example, help });
        }
        Ok(())
    }
}

impl Checker<'_> {
    pub(super) fn misleading_classes(&mut self) {
        let mixes_emoji = self.machine.arms.iter().any(|arm| takes_digits_for_emoji(&arm.body));
        for code in ["class", "escape"] {
            for Expr { kind, span } in self.written_parts(code) {
                let ExprKind::Regex(text) = kind else { continue };
                // A named pattern becomes a group of the same length, which regex-syntax can read.
                let regex = String::from_utf8_lossy(&text.bytes).replace("(?&", "(?:");
                let Ok(ast) = ast::parse::Parser::new().parse(&regex) else { continue };
                let mut slips =
                    Slips { regex: &regex, found: Vec::new(), goes_by_codes: false, has_operation: false, mixes_emoji };
                _ = ast::visit(&ast, &mut slips);
                for slip in slips.found.into_iter().filter(|slip| slip.code == code) {
                    let place =
                        |offset: usize| Span::new(offset + slip.span.start.offset, offset + slip.span.end.offset);
                    let finding = Diagnostic::new(Severity::Warning, code, slip.message)
                        .label(text.offset.map_or(*span, place), "");
                    self.found.push(*finding.witness(slip.example.to_string().as_bytes()).help(slip.help));
                }
            }
        }
    }
}
