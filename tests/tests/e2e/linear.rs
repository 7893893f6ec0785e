//! Inputs and calls that would take hours if they took quadratic time. `calls` has those for `peek`, `resume` and `rescan`.

use lexgen_macro::Lexer;

const MANY: usize = 400_000;

/// Counts the items of a text in a stream that gets `size` bytes at a time.
macro_rules! streamed {
    ($token:ident, $text:expr, $size:expr) => {{
        let (mut chunks, mut count) = ($token::chunks(), 0);
        for piece in $text.as_bytes().chunks($size) {
            chunks.feed(piece).unwrap();
            count += chunks.tokens().count();
        }
        chunks.finish().unwrap();
        count + chunks.tokens().count()
    }};
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(stream, rescan, mode(Same, otherwise pop), mode(Long, otherwise pop))]
enum Nested {
    #[regex("<(?<tag>[a-z]+)>", push(Same), mode(Main, Same, Long))]
    #[regex(r"\[(?<tag>[a-z]+)\]", push(Long), mode(Main, Same, Long))]
    Open,
    #[regex("^(?<own>[a-z]+)$", same_as(own = tag), pop, mode = Same)]
    #[regex("^(?<own>[a-z])[a-z]*$", at_least = (own = tag), pop, mode = Long)]
    Close,
    #[token("\n", mode(Main, Same, Long))]
    Newline,
    #[regex("[a-z]+")]
    Word,
}

#[test]
fn same_as_after_many_otherwise_pop() {
    let (line, openers) = ("b".repeat(MANY), "<a>[cc]<bb>".repeat(MANY / 8));
    let text = format!("{openers}\n{line}\n");
    assert_eq!(Nested::lexer(&text).nth(3 * MANY / 8 + 1), Some(Ok(Nested::Word)));
    assert_eq!(streamed!(Nested, text, 1000), 3 * MANY / 8 + 3);
    // The modes at the bottom still find their closers.
    for bottom in [format!("<{line}>"), "[a]".to_owned()] {
        let text = format!("{bottom}{openers}\n{line}");
        assert_eq!(Nested::lexer(&text).last(), Some(Ok(Nested::Close)));
    }
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(stream)]
enum Tagged {
    #[regex(r"<<(?<tag>[^\n]+)\n", push(Document))]
    Open,
    #[regex(r"[^\n][^\n]+!", same_as(tag), pop, mode = Document)]
    Close,
    #[regex("[^']", mode(Document, Quoted))]
    Character,
    #[regex("(?<quote>')", push(Quoted), mode = Document)]
    #[regex("'", same_as(quote), pop, mode = Quoted)]
    Quote,
}

#[test]
fn two_tags_in_turn() {
    let quotes = "''".repeat(MANY);
    assert_eq!(Tagged::lexer(&format!("<<{quotes}!\n{quotes}")).count(), 1 + 2 * MANY);
    assert_eq!(Tagged::lexer(&format!("<<{quotes}!\n''{quotes}!")).last(), Some(Ok(Tagged::Close)));
}

#[test]
fn a_long_tag_in_small_chunks() {
    let [a, b] = ["a", "b"].map(|letter| letter.repeat(MANY / 2));
    for tag in [format!("a{b}!"), format!("{a}{b}!")] {
        assert_eq!(streamed!(Tagged, format!("<<{tag}\n{a}{a}{tag}"), 8), 2 + MANY);
    }
}

#[derive(Lexer, Debug, PartialEq)]
enum Conditional {
    #[regex("<(?<tag>[ab]+)>", push(Body))]
    Open,
    #[regex("[ab]+", same_as(tag), followed_by(";"), pop, priority = 1, mode = Body)]
    Close,
    #[token("a", after(Odd, Open), mode = Body)]
    Even,
    #[token("a", after(Even), mode = Body)]
    Odd,
}

#[test]
fn a_long_tag_from_two_start_states_in_turn() {
    let tag = "a".repeat(MANY);
    assert_eq!(Conditional::lexer(&format!("<{tag}>{tag}{tag}")).flatten().count(), 1 + 2 * MANY);
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(buffer, skip r"\s+", trivia(Comment))]
#[lexer(blocks(after(Do), begin = Begin, next = Next, end = End, open(Open), close(Close)))]
enum Blocks {
    #[token("do")]
    Do,
    #[regex("[a-zé𝒜]+")]
    Word,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("#")]
    Comment,
    Begin,
    Next,
    End,
}

#[test]
fn going_back_on_one_line_of_blocks() {
    // The last line is at the column of the first line's last block, which is thus seen to be counted right.
    let first = "(do\té) ".repeat(MANY / 8);
    let text = format!("{first}do a\n{}b", " ".repeat(MANY + 6));
    let (mut lexer, mut items) = (Blocks::lexer(&text), Vec::new());
    loop {
        // The inner attempt is given up before the outer one, as in a parser that backtracks.
        let outer = lexer.state();
        lexer.nth(7);
        let inner = lexer.state();
        for state in [&inner, &outer] {
            lexer.nth(7);
            assert!(lexer.resume(state));
        }
        let Some(item) = lexer.next() else { break };
        items.push(item);
    }
    assert!(items.contains(&Ok(Blocks::Next)));
    assert!(Blocks::lexer(&text).eq(items));
}

#[test]
fn locating_to_and_fro_over_the_end_of_a_long_line() {
    for gap in ["\n".to_owned(), "\r\n\r\n".to_owned(), format!("\n{}\r", "b".repeat(100))] {
        let text = format!("{}{gap}c", "𝒜".repeat(MANY));
        let mut lexer = Blocks::lexer(&text);
        for _ in 0..MANY / 4 {
            let end = lexer.locate(4 * MANY - 4);
            assert_eq!((end.line, end.column, end.utf16_column), (1, MANY, 2 * MANY - 1));
            lexer.locate(text.len() - 2);
            assert_eq!(lexer.locate(text.len()).column, 2);
        }
    }
}

#[test]
fn looking_ever_further_ahead_in_a_buffer() {
    for unit in ["a ( ) ", "a # ( ### ) "] {
        let text = format!("{}{}b#", unit.repeat(MANY / 3), unit.replace(['a', '(', ')'], "").repeat(500));
        let buffer = Blocks::buffer(&text);
        let kinds: Vec<BlocksKind> =
            buffer.kinds().iter().copied().filter(|kind| *kind != BlocksKind::Comment).collect();
        let mut cursor = buffer.cursor();
        cursor.bump();
        assert!((0..).map_while(|count| cursor.nth(count)).eq(kinds[1..].iter().copied()));
        cursor.skip_to(BlocksKind::Do);
        assert_eq!((cursor.nth(1), buffer.cursor().nth(usize::MAX)), (None, None));
    }
}
