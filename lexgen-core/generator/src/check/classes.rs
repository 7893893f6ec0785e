//! Classes that hold other characters than they seem to, and escapes that are not the sign that they show.

use super::Checker;
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::spec::{Expr, ExprKind};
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
    /// Whether some rule takes both a digit and an emoji.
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
        end.c.is_ascii_graphic()
            && matches!(end.kind, LiteralKind::Verbatim | LiteralKind::Meta | LiteralKind::Superfluous)
    };
    !is_shown(start)
        || !is_shown(end)
        || start.c == '!'
        || end.c == '~'
        || matches!((start.c, end.c), (':', '@') | ('[', '`'))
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
        if self.mixes_emoji && !property.is_negated() && name.to_lowercase().ends_with("emoji}") {
            let message = format!("`{name}` also holds the digits, `#` and `*`");
            let help = "write `[\\p{Emoji}--\\p{ASCII}]`".to_owned();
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
                self.goes_by_codes = items(&class.kind).iter().any(is_by_codes);
            }
            Ast::ClassUnicode(property) => self.property(property),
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

    /// Nobody intersects or subtracts two lists of single characters on purpose.
    fn visit_class_set_binary_op_pre(&mut self, operation: &ast::ClassSetBinaryOp) -> Result<(), ()> {
        let is_list = |set: &ClassSet| {
            !items(set).is_empty()
                && items(set).iter().all(|item| matches!(item, ClassSetItem::Literal(_) | ClassSetItem::Empty(_)))
        };
        if is_list(&operation.lhs) && is_list(&operation.rhs) {
            let example = match operation.kind {
                ast::ClassSetBinaryOpKind::Intersection => '&',
                ast::ClassSetBinaryOpKind::Difference => '-',
                ast::ClassSetBinaryOpKind::SymmetricDifference => '~',
            };
            let message =
                format!("`{example}{example}` in a class is an operation on sets, so the class lacks `{example}`");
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
        let subsets = &self.machine.subsets;
        let mixes_emoji = self.machine.unconditional.iter().any(|&start| {
            let [digit, emoji] = ["0", "😀"].map(|text| subsets.tags(subsets.dfa.run(start, text.as_bytes())));
            digit.iter().any(|arm| emoji.contains(arm))
        });
        for code in ["class", "escape"] {
            for Expr { kind, span } in self.written_parts(code) {
                let ExprKind::Regex(text) = kind else { continue };
                // A named pattern becomes a group of the same length, which regex-syntax can read.
                let regex = String::from_utf8_lossy(&text.bytes).replace("(?&", "(?:");
                let Ok(ast) = ast::parse::Parser::new().parse(&regex) else { continue };
                let mixes_emoji = mixes_emoji && !regex.contains("--") && !regex.contains("&&");
                let mut slips = Slips { regex: &regex, found: Vec::new(), goes_by_codes: false, mixes_emoji };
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
