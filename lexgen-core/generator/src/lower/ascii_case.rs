//! Folds the case of ASCII letters alone, in a regex that may hold any Unicode class.
//!
//! This is done on the syntax tree, since a class has to be folded before it is negated.

use regex_syntax::ast::{self, Ast, ClassBracketed, ClassSet, ClassSetItem, ClassSetUnion};
use regex_syntax::hir::{Class, HirKind, translate::Translator};

/// `on` follows the flag `i`, which ends this folding: it either takes over, or turns folding off.
pub(super) fn fold(ast: &mut Ast, source: &str, on: &mut bool) {
    let keeps = |flags: &ast::Flags| flags.flag_state(ast::Flag::CaseInsensitive).is_none();
    let item = match ast {
        Ast::Flags(set) => return *on &= keeps(&set.flags),
        Ast::Group(group) => {
            let mut inside = *on && group.flags().is_none_or(keeps);
            return fold(&mut group.ast, source, &mut inside);
        }
        Ast::Repetition(repetition) => return fold(&mut repetition.ast, source, on),
        Ast::Concat(concat) => return concat.asts.iter_mut().for_each(|part| fold(part, source, on)),
        Ast::Alternation(choice) => return choice.asts.iter_mut().for_each(|part| fold(part, source, on)),
        Ast::ClassBracketed(class) if *on => return fold_set(&mut class.kind, source),
        Ast::Literal(literal) if *on && literal.c.is_ascii_alphabetic() => ClassSetItem::Literal((**literal).clone()),
        Ast::ClassUnicode(class) if *on => ClassSetItem::Unicode((**class).clone()),
        _ => return,
    };
    let mut class = bracketed(item, false);
    fold_set(&mut class.kind, source);
    *ast = Ast::class_bracketed(class);
}

fn bracketed(item: ClassSetItem, negated: bool) -> ClassBracketed {
    ClassBracketed { span: *item.span(), negated, kind: ClassSet::Item(item) }
}

fn fold_set(set: &mut ClassSet, source: &str) {
    match set {
        ClassSet::Item(item) => fold_item(item, source),
        ClassSet::BinaryOp(operation) => {
            [&mut operation.lhs, &mut operation.rhs].into_iter().for_each(|side| fold_set(side, source))
        }
    }
}

fn fold_item(item: &mut ClassSetItem, source: &str) {
    let is_negated = match item {
        ClassSetItem::Bracketed(class) => return fold_set(&mut class.kind, source),
        ClassSetItem::Union(union) => return union.items.iter_mut().for_each(|item| fold_item(item, source)),
        ClassSetItem::Empty(_) | ClassSetItem::Perl(_) => return,
        ClassSetItem::Ascii(class) => class.negated,
        ClassSetItem::Unicode(class) => class.is_negated(),
        _ => false,
    };
    let (span, plain) = (*item.span(), bracketed(item.clone(), is_negated));
    let Ok(hir) = Translator::new().translate(source, &Ast::class_bracketed(plain.clone())) else { return };
    let has = |letter: &u8| match hir.kind() {
        HirKind::Literal(literal) => literal.0[..] == [*letter],
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&char::from(*letter)))
        }
        _ => false,
    };
    let twin = |letter: u8| {
        ClassSetItem::Literal(ast::Literal { span, kind: ast::LiteralKind::Verbatim, c: char::from(letter ^ 0x20) })
    };
    let twins = (b'A'..=b'z').filter(u8::is_ascii_alphabetic).filter(has).map(twin);
    let items = twins.chain([ClassSetItem::Bracketed(Box::new(plain))]).collect();
    *item =
        ClassSetItem::Bracketed(Box::new(bracketed(ClassSetItem::Union(ClassSetUnion { span, items }), is_negated)));
}
