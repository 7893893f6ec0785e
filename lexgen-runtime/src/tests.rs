//! Tests of single modules. They are not in those modules, because scanners carry those whole. The workspace's tests hold
//! generated scanners to an oracle.

use crate::context::modes::Kept;
use crate::context::same_as::Tag;
use crate::context::stack::Stack;
use crate::example::{Token, TokenLexer};
use crate::lexer::lines::{Counting, Lines};
use crate::scan::padded::{padded, sixteen};
use crate::scan::pause::{LONGEST, MISS, Pause};
use crate::scan::runs::run;
use crate::scan::search::{Search, two_way};
use crate::simd::vector::{Chunk, Vector};
use crate::simd::{native, portable};
use std::vec::Vec;

#[test]
fn the_example_scans() {
    let mut lexer: TokenLexer = Token::lexer("a\n  #7 \"b\"");
    let tokens: Vec<Token> = lexer.by_ref().map(Result::unwrap).collect();
    use Token::*;
    assert_eq!(tokens, [Name, Newline, Indent, Code { number: 7 }, Open, Text, Close, Newline, Dedent]);
    assert_eq!(lexer.extras, 1);
}

#[test]
fn a_scanner_takes_only_spans_of_its_source() {
    struct Plain;
    impl crate::grammar::Parts for Plain {
        type Source = str;
        type Cut = crate::scan::scanner::Checked;
        type Window = ();
        type Fallback = ();
        type Stream = ();
        type Trail = ();
        type Context = ();
        type Columns = ();
        type Compared = ();
        type Captures = ();
        type Stalls = ();
        type Errors = ();
        type Peek = ();
    }
    let mut scanner = crate::scan::scanner::Scanner::<Plain>::new("aéb");
    assert!(scanner.try_set_span(1..3));
    for (start, end) in [(0, 2), (2, 3), (3, 1), (0, 5), (usize::MAX, usize::MAX)] {
        assert!(!scanner.try_set_span(start..end));
        assert_eq!(scanner.text(), "é");
    }
}

macro_rules! vectors_agree_with_bytes {
    ($name:ident, $lanes:ty, $chunk:ty) => {
        #[test]
        fn $name() {
            type Test<'a, T, P> = &'a dyn Fn(T) -> P;
            type OnChunk<'a> = Test<'a, <$chunk as Chunk>::Tested, <$chunk as Chunk>::Passed>;
            for first in (0..256).step_by(64) {
                let bytes: [u8; 80] = std::array::from_fn(|lane| (first + lane) as u8);
                assert_eq!(<$chunk>::load(&bytes).is_ascii(), first < 128);
                let agree = |lanes: Test<$lanes, $lanes>, chunk: OnChunk, test: &dyn Fn(u8) -> bool| {
                    let expected = (0..64).map(|lane| u64::from(test(bytes[lane])) << lane).sum::<u64>();
                    assert_eq!(<$chunk>::load(&bytes).bitmap(chunk), expected);
                    for (flip, expected) in [(false, expected), (true, !expected)] {
                        let hits = lanes(<$lanes>::load(bytes.first_chunk().unwrap())).hits(flip);
                        let first = (hits.trailing_zeros() as usize / <$lanes>::BITS).min(<$lanes>::WIDTH);
                        assert_eq!(first, (expected.trailing_zeros() as usize).min(<$lanes>::WIDTH));
                    }
                };
                for low in 0..=255 {
                    agree(&|v| v.is(low), &|v| v.is(low), &|byte| byte == low);
                    agree(&|v| v.with(32).is(low), &|v| v.with(32).is(low), &|byte| byte | 32 == low);
                    for high in low..=low | 0x7F {
                        agree(&|v| v.within(low, high), &|v| v.within(low, high), &|byte| (low..=high).contains(&byte));
                    }
                }
            }
        }
    };
}

vectors_agree_with_bytes!(native_vectors_agree_with_bytes, native::Packed, native::Quad);
vectors_agree_with_bytes!(portable_vectors_agree_with_bytes, portable::Packed, portable::Planes);

#[cfg(target_arch = "x86_64")]
#[test]
fn avx2_is_detected_as_the_standard_library_does() {
    use std::arch::is_x86_feature_detected as has;
    assert_eq!(crate::simd::detect::has_avx2(), has!("avx2") && has!("bmi2") && has!("popcnt"));
}

#[test]
fn the_last_bytes_are_padded_at_every_length_and_offset() {
    let bytes: Vec<u8> = (1..=40).collect();
    for length in 0..=40usize {
        for at in length.saturating_sub(15)..=length {
            let mut expected = bytes[at..length].to_vec();
            expected.resize(16, 0);
            assert!(sixteen(&bytes[..length], at).is_none());
            assert_eq!(padded(&bytes[..length], at).to_le_bytes()[..], expected);
        }
    }
}

#[test]
fn a_run_ends_at_its_stop_or_at_the_end() {
    for length in 0..50 {
        for stop in 0..=length {
            let input: Vec<u8> = (0..length).map(|at| if at == stop { b';' } else { 0 }).collect();
            assert_eq!(run(&input, 0, |v: portable::Packed| v.is(b';').hits(false)), stop);
            assert_eq!(run(&input, 0, |v: native::Packed| v.is(0).hits(true)), stop);
        }
    }
}

/// The bits of a number below its highest, as bytes.
fn word(bits: usize) -> Vec<u8> {
    (0..bits.ilog2()).map(|at| ((bits >> at) & 1) as u8).collect()
}

#[test]
fn two_way_finds_what_a_plain_search_finds() {
    for needle in (2..128).map(word) {
        for text in (1..2048).map(word) {
            let expected = text.windows(needle.len()).position(|part| part == needle).map(|at| at + needle.len());
            assert_eq!(two_way(&text, needle.len(), |at| needle[at]), expected, "{needle:?} {text:?}");
        }
    }
}

#[test]
fn a_balance_is_the_same_wherever_the_text_is_cut() {
    for (open, close) in (2..16).flat_map(|open| (2..16).map(move |close| (word(open), word(close)))) {
        for text in (64..128).map(word) {
            for escape in [&[][..], &word(2), &word(5)] {
                let delimiters = &[escape, &open, &close][..];
                let [mut whole, mut cut] = [Search { at: 0, depth: 1 }; 2];
                let found = whole.close::<portable::Packed>(&text, delimiters, false);
                (0..text.len()).for_each(|length| _ = cut.close::<portable::Packed>(&text[..length], delimiters, true));
                assert_eq!((cut.close::<portable::Packed>(&text, delimiters, false), cut.at), (found, whole.at));
            }
        }
    }
}

#[test]
fn only_dense_misses_start_pauses_which_grow() {
    // Scans a text that has a miss of four bytes after each gap, and gives the lengths of the pauses.
    let pauses = |gap: usize, length: usize| {
        let (mut pause, mut lengths) = (Pause::FIRST, Vec::new());
        for at in (0..length).step_by(gap + 4) {
            if !pause.lasts_at(at) {
                pause.count_miss(at + gap, at + gap + 4);
                lengths.extend(pause.lasts_at(at + gap + 4).then_some(pause.length));
            }
        }
        lengths
    };
    assert_eq!(pauses(MISS.into(), 1 << 20), []);
    assert_eq!(pauses(8, 3 * LONGEST as usize), [2048, 4096, 8192, 16384, 32768, LONGEST, LONGEST, LONGEST]);
}

#[test]
fn positions_are_right_for_any_two_requests() {
    let text = "a\r\n\r\ré😀\n\nb\r\n€\r";
    let counted = |offset: usize| {
        let mut place = (0, 0, 0);
        for (at, c) in text[..offset].char_indices() {
            let ends = c == '\n' || (c == '\r' && !text[at..].starts_with("\r\n"));
            place = if ends { (place.0 + 1, 0, 0) } else { (place.0, place.1 + 1, place.2 + c.len_utf16()) };
        }
        place
    };
    let offsets: Vec<usize> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
    for &first in &offsets {
        for &second in &offsets {
            let mut lines = Lines::START;
            for offset in [first, second] {
                let found = lines.locate(text.as_bytes(), offset, Counting::TEXT);
                assert_eq!((found.line, found.column, found.utf16_column), counted(offset), "{first} {second}");
            }
        }
    }
}

#[test]
fn more_line_breaks_than_a_byte_counts() {
    let (text, mut lines) = ("\n".repeat(1000) + &"\r\n".repeat(1000), Lines::START);
    assert_eq!(lines.locate(text.as_bytes(), text.len(), Counting::TEXT).line, 2000);
}

#[test]
fn a_stack_and_its_copies_are_like_vectors() {
    let (mut stack, mut model, mut copies) = (Stack::<usize>::default(), Vec::new(), Vec::new());
    for step in 0..3000usize {
        // It rises and falls in waves, so that chunks are shared and copied back.
        if (step * step / 7 + step / 100) % 5 < 2 + step / 200 % 2 {
            stack.push(step % 3);
            model.push(step % 3);
        } else {
            assert_eq!(stack.pop(), model.pop());
        }
        assert_eq!((stack.depth(), stack.top()), (model.len(), model.last()));
        copies.push((stack.clone(), model.clone()));
    }
    assert!(copies.iter().any(|(_, model)| model.len() > 40));
    for (copy, model) in copies {
        let mut built = Stack::default();
        model.iter().for_each(|&item| built.push(item));
        stack.clone_from(&copy);
        assert!(stack.top_down().eq(model.iter().rev()) && stack == built && stack.digest() == built.digest());
    }
}

#[test]
fn a_deep_stack_is_dropped_without_recursion() {
    let mut stack = Stack::default();
    (0..3_000_000usize).for_each(|item| stack.push(item));
    assert_eq!(stack.depth(), 3_000_000);
}

#[test]
fn tags_are_equal_by_their_text() {
    assert!(
        Tag::new(b"ab") == Tag::new(b"ab") && Tag::new(b"ab") != Tag::new(b"aa") && Tag::new(b"") == Tag::default()
    );
}

/// What the generator carries has to build on its own terms, which `lib.rs` lists.
#[test]
fn carried_files_name_no_crate() {
    for (path, text) in crate::sources::SOURCES {
        let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        assert!(
            code.all(|line| !line.contains("crate::") && !line.contains("cfg(test)") && !line.contains("cfg(feature")),
            "{path}"
        );
    }
}

/// Offsets up to `most` that wander by short and long steps in both directions.
fn wandering(most: usize) -> impl Iterator<Item = usize> {
    let mut at = 0;
    (0..4000u64).map(move |step| {
        let random = crate::context::stack::mix(step, 7) as usize >> 8;
        let reach = [3, 30, 300, most][random % 4];
        at = (at + random / 4 % (2 * reach + 1)).saturating_sub(reach).min(most);
        at
    })
}

#[test]
fn positions_and_columns_are_right_among_long_lines() {
    let lines = [(300, "\n"), (0, "\r\n"), (20, "\r"), (2, "\n"), (150, "\r\n"), (40, "\n"), (250, "")];
    let text: std::string::String = lines.iter().map(|(length, end)| "a\té😀 ".repeat(*length) + end).collect();
    // For each character: its offset, its position, and its column to a layout.
    let (mut places, mut place, mut column) = (Vec::new(), (0, 0, 0), 0);
    for (at, c) in text.char_indices() {
        places.push((at, place, column));
        let ends = c == '\n' || (c == '\r' && !text[at..].starts_with("\r\n"));
        place = if ends { (place.0 + 1, 0, 0) } else { (place.0, place.1 + 1, place.2 + c.len_utf16()) };
        column = match c {
            '\n' | '\r' => 0,
            '\t' => column / 3 * 3 + 3,
            _ => column + 1,
        };
    }
    let (mut lines, mut columns) = (Lines::START, crate::context::columns::Columns::default());
    for (at, place, column) in wandering(places.len() - 1).map(|index| places[index]) {
        let found = lines.locate(text.as_bytes(), at, Counting::TEXT);
        assert_eq!((found.line, found.column, found.utf16_column), place, "{at}");
        assert_eq!(columns.column(text.as_bytes(), at, 0, 3).wide, column, "{at}");
    }
}
