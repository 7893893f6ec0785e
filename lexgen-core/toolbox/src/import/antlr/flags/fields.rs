//! What the code of a grammar tells about the fields of its lexer.

use super::question::Constant;
use crate::import::antlr::cursor::Cursor;
use crate::import::antlr::grammar::Grammar;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub(super) struct Fields<'a> {
    /// The value that each is declared with. `None` if that is no constant.
    first_values: BTreeMap<&'a str, Option<Constant>>,
    /// The names that are no settings: the lexer computes or changes them itself.
    changing: BTreeSet<&'a str>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let mut fields = Self::default();
        // The problems of a rule quote its actions.
        for action in grammar.rules.iter().flat_map(|rule| &rule.problems) {
            fields.changing.extend(action.code.split(|c: char| !c.is_alphanumeric() && c != '_'));
        }
        for code in &grammar.members {
            fields.find_counters(code);
            fields.find_declarations(code);
        }
        fields
    }

    /// Whether only the program around the lexer seems to set the field.
    pub(super) fn is_setting(&self, field: &str) -> bool {
        !self.changing.contains(field)
    }

    pub(super) fn first_value(&self, field: &str) -> Option<&Constant> {
        self.first_values.get(field)?.as_ref()
    }

    fn find_counters(&mut self, code: &'a str) {
        let mut cursor = Cursor::new(code);
        while !cursor.rest().is_empty() {
            let word = cursor.pass();
            if ["++", "--", "+=", "-="].iter().any(|sign| cursor.eat(sign)) {
                _ = cursor.eat("this.");
                self.changing.extend([word, cursor.peek_word()]);
            }
        }
    }

    /// Reads what stands outside all brackets.
    fn find_declarations(&mut self, code: &'a str) {
        // Python has no brackets around a method.
        let (mut cursor, mut before, mut is_in_method) = (Cursor::new(code), "", false);
        while !cursor.rest().is_empty() {
            if cursor.sees("{") || cursor.sees("(") {
                let (open, close) = if cursor.sees("{") { ('{', '}') } else { ('(', ')') };
                if cursor.block(open, close).is_err() {
                    return;
                }
                continue;
            }
            let word = cursor.pass();
            if before == "def" {
                is_in_method = word != "__init__";
            }
            // TypeScript has a type between the name and the value.
            if cursor.sees(": boolean") || cursor.sees(": number") {
                cursor.pass();
                cursor.pass();
            }
            if ["=>", "{", "("].iter().any(|sign| cursor.sees(sign)) {
                // A property, which is asked as a field is.
                self.changing.insert(word);
            } else if !is_in_method && !cursor.sees("==") && cursor.eat("=") {
                let value = Constant::read(&mut cursor).filter(|_| ends_declaration(&cursor));
                self.first_values.entry(word).or_insert(value);
            } else if cursor.sees(";") && ["boolean", "bool", "int", "long"].contains(&before) {
                self.first_values.entry(word).or_insert(Some(Constant::Number(0.0)));
            }
            before = word;
        }
    }
}

fn ends_declaration(cursor: &Cursor) -> bool {
    let starts_a_line = cursor.source[cursor.end..cursor.at].contains('\n') && !cursor.peek_word().is_empty();
    cursor.rest().is_empty() || cursor.sees(";") || cursor.sees(",") || starts_a_line
}
