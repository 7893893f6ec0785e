//! Reads one `.g4` file: its heading, its options, and the literals of its parser rules.

use super::cursor::Cursor;
use super::grammar::{DEFAULT_MODE, Grammar, ParserRule, Problem};
use super::{chars, read_rule};
use lexgen_automata::limits::Limits;
use lexgen_generator::Diagnostic;
use lexgen_generator::interface::text::Fallible;

/// `importer` is the grammar that imports this one. Its options hold, in place of this one's.
pub(super) fn read(source: &str, importer: Option<&Grammar>, limits: Limits) -> Fallible<Grammar> {
    let cursor = &mut Cursor::new(source);
    let mut grammar = Grammar { is_caseless: importer.is_some_and(|it| it.is_caseless), ..Grammar::default() };
    let start = cursor.at;
    let is_lexer = cursor.eat_word("lexer");
    if !is_lexer && cursor.eat_word("parser") && importer.is_none() {
        return Err(Diagnostic::syntax(cursor.since(start), "a parser grammar has no lexer")
            .help("import the lexer grammar that its option `tokenVocab` names"));
    }
    if !cursor.eat_word("grammar") {
        return Err(cursor.expected("`grammar` or `lexer grammar`"));
    }
    cursor.word("the name of the grammar")?;
    cursor.expect(";")?;
    grammar.comments = cursor.comments_before(cursor.end);
    let mut mode = DEFAULT_MODE.to_owned();
    while !cursor.rest().is_empty() {
        if cursor.eat_heading("options") {
            for (name, value, setting) in options(cursor)?.into_iter().filter(|_| importer.is_none()) {
                match name.as_str() {
                    "caseInsensitive" => grammar.is_caseless = value == "true",
                    // In a combined grammar, `superClass` is the parser's base class and leaves the tokens alone.
                    "superClass" if is_lexer => grammar.problems.push(Problem {
                        message: "the lexer's base class can change, add and drop tokens".to_owned(),
                        ..setting
                    }),
                    _ => {}
                }
            }
        } else if cursor.eat_heading("tokens") || cursor.eat_heading("channels") {
            cursor.block('{', '}')?;
        } else if cursor.eat_word("import") {
            imports(cursor, &mut grammar)?;
        } else if cursor.sees("@") {
            named_action(cursor, &mut grammar)?;
        } else if cursor.eat_word("mode") {
            mode = cursor.word("the name of a mode")?.text;
            cursor.expect(";")?;
        } else if cursor.peek_word() == "fragment" || cursor.peek_word().starts_with(char::is_uppercase) {
            grammar.rules.push(read_rule::read(cursor, &mode, grammar.is_caseless, limits)?);
        } else if is_lexer {
            return Err(cursor.expected("a lexer rule, whose name starts with a capital"));
        } else {
            grammar.parser_rules.push(parser_rule(cursor)?);
        }
    }
    Ok(grammar)
}

/// The name and the value of each option in a block, and a problem without a message that points at it.
pub(super) fn options(cursor: &mut Cursor) -> Fallible<Vec<(String, String, Problem)>> {
    let mut all = Vec::new();
    cursor.expect("{")?;
    while !cursor.eat("}") {
        let name = cursor.word("the name of an option")?;
        cursor.expect("=")?;
        let start = cursor.at;
        if cursor.sees("'") {
            cursor.literal()?;
        } else if cursor.sees("{") {
            cursor.block('{', '}')?;
        } else {
            cursor.word("a value")?;
            while cursor.eat(".") {
                cursor.word("a name")?;
            }
        }
        all.push((name.text, cursor.text(cursor.since(start)).to_owned(), cursor.problem(name.span.start, "")));
        cursor.expect(";")?;
    }
    Ok(all)
}

fn imports(cursor: &mut Cursor, grammar: &mut Grammar) -> Fallible<()> {
    loop {
        let first = cursor.word("the name of a grammar")?;
        grammar.imports.push(if cursor.eat("=") { cursor.word("the name of a grammar")? } else { first });
        if !cursor.eat(",") {
            return cursor.expect(";");
        }
    }
}

/// Code such as `@members { ... }`. It is a problem if it names a method through which every token passes.
fn named_action(cursor: &mut Cursor, grammar: &mut Grammar) -> Fallible<()> {
    let start = cursor.at;
    cursor.expect("@")?;
    let scope = cursor.word("the name of an action")?;
    if cursor.eat("::") {
        cursor.word("the name of an action")?;
    }
    let problem = cursor.problem(start, "this code can change, add and drop tokens");
    let code = cursor.block('{', '}')?;
    let steers = code
        .to_ascii_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .any(|word| ["nexttoken", "emit", "emittoken", "emiteof"].contains(&word));
    if scope.text != "parser" {
        grammar.problems.extend(steers.then_some(problem));
        grammar.members.push(code.to_owned());
    }
    Ok(())
}

fn parser_rule(cursor: &mut Cursor) -> Fallible<ParserRule> {
    let mut rule = ParserRule { name: cursor.word("a rule")?.text, literals: Vec::new() };
    while !cursor.eat(";") {
        match cursor.rest().chars().next() {
            None => return Err(cursor.expected("`;`")),
            Some('{') => _ = cursor.block('{', '}')?,
            Some('[') => _ = cursor.block('[', ']')?,
            Some('<') => _ = cursor.block('<', '>')?,
            Some('\'') => {
                let (word, symbols) = cursor.literal()?;
                let text = chars::text(&symbols)
                    .ok_or_else(|| Diagnostic::syntax(word.span, "no text holds half of a surrogate pair"))?;
                rule.literals.push((word, text));
            }
            Some(_) => cursor.advance(cursor.next_length()),
        }
    }
    while cursor.eat_word("catch") {
        cursor.block('[', ']')?;
        cursor.block('{', '}')?;
    }
    if cursor.eat_word("finally") {
        cursor.block('{', '}')?;
    }
    // The comments of a parser rule are dropped, or the next lexer rule would get them.
    cursor.comments_before(cursor.end);
    cursor.remark();
    Ok(rule)
}
