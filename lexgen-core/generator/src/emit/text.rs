//! Rust as text: literals, lists and indentation.

use crate::plan::ByteSet;

/// What a line of a list or of a string may take, before its indentation.
pub(super) const WIDTH: usize = 104;

pub(super) fn byte(byte: u8) -> String {
    if byte.is_ascii_graphic() || b" \t\r\n".contains(&byte) {
        format!("b'{}'", byte.escape_ascii())
    } else {
        format!("{byte:#04X}")
    }
}

/// A byte string is one token, which rustc reads far faster than an array of numbers.
pub(super) fn byte_string(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let (mut out, mut line) = (String::from("b\""), 0);
    for (index, &byte) in bytes.iter().enumerate() {
        if out.len() - line >= WIDTH || (index == 0 && bytes.len() > WIDTH / 2) {
            out += "\\\n";
            line = out.len();
        }
        match byte {
            0 => out += "\\0",
            b'"' | b'\\' => out.extend(['\\', byte as char]),
            // A space at the start of a line would be taken for indentation.
            b'!'..=b'~' => out.push(byte as char),
            _ => out.extend(['\\', 'x', DIGITS[(byte >> 4) as usize] as char, DIGITS[(byte & 15) as usize] as char]),
        }
    }
    out + "\""
}

/// A byte string with some bits of each byte flipped, so that its usual values are printable.
pub(super) fn flipped(bytes: &[u8], bits: u8) -> String {
    byte_string(&bytes.iter().map(|byte| byte ^ bits).collect::<Vec<u8>>())
}

/// Short items in brackets, as many to a line as fit.
pub(super) fn array<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    let (mut out, mut line) = (String::new(), 0);
    for item in items.into_iter().map(|item| item.to_string()) {
        if out.len() - line + item.len() > WIDTH {
            out += ",\n";
            line = out.len();
        } else if !out.is_empty() {
            out += ", ";
        }
        out += &item;
    }
    if out.len() > WIDTH / 2 { format!("[\n{out},\n]") } else { format!("[{out}]") }
}

/// Items in brackets, one to a line.
pub(super) fn lines(items: impl IntoIterator<Item = String>) -> String {
    let body: String = items.into_iter().map(|item| item + ",\n").collect();
    if body.is_empty() { "[]".to_owned() } else { format!("[\n{body}]") }
}

/// A call of `by_byte`, with a line for each range of bytes that has a value.
pub(super) fn by_byte(default: &str, value: impl Fn(u8) -> Option<String>) -> String {
    let values: Vec<(u8, Option<String>)> = (0..=255).map(|at| (at, value(at))).collect();
    let range = |same: &[(u8, Option<String>)]| {
        Some(format!("({}, {}, {})", byte(same[0].0), byte(same[same.len() - 1].0), same[0].1.as_ref()?))
    };
    format!("by_byte({default}, &{})", lines(values.chunk_by(|a, b| a.1 == b.1).filter_map(range)))
}

pub(super) fn pattern(set: ByteSet) -> String {
    let range = |(low, high): (u8, u8)| if low == high { byte(low) } else { format!("{}..={}", byte(low), byte(high)) };
    set.ranges().into_iter().map(range).collect::<Vec<_>>().join(" | ")
}

/// The bytes of `vector` that are in `set`, which is not empty.
pub(super) fn membership(vector: &str, set: ByteSet) -> String {
    let tests = set.comparisons().into_iter().map(|comparison| {
        let source =
            if comparison.bits == 0 { vector.to_owned() } else { format!("{vector}.with({:#04X})", comparison.bits) };
        match (byte(comparison.low), byte(comparison.high)) {
            (low, high) if low == high => format!("{source}.is({low})"),
            (low, high) => format!("{source}.within({low}, {high})"),
        }
    });
    tests.reduce(|all, test| format!("{all}.or({test})")).unwrap_or_default()
}

/// The hits of `set` in `vector`, by way of its complement if that is cheaper.
pub(super) fn hits(vector: &str, set: ByteSet) -> String {
    if set.is_empty() {
        return "0".to_owned();
    }
    let flip = set.complement().cost() < set.cost();
    format!("{}.hits({flip})", membership(vector, if flip { set.complement() } else { set }))
}

/// How many more brackets a line opens than it closes, and whether it ends inside a string.
#[cfg(feature = "files")]
fn brackets(line: &str, mut in_string: bool) -> (isize, bool) {
    let (mut depth, mut rest) = (0, line.as_bytes());
    loop {
        rest = match (in_string, rest) {
            (_, []) | (false, [b'/', b'/', ..]) => return (depth, in_string),
            (true, [b'\\', _, more @ ..])
            | (false, [b'\'', b'\\', _, b'\'', more @ ..] | [b'\'', _, b'\'', more @ ..]) => more,
            (_, [first, more @ ..]) => {
                match first {
                    b'"' => in_string = !in_string,
                    b'(' | b'[' | b'{' if !in_string => depth += 1,
                    b')' | b']' | b'}' if !in_string => depth -= 1,
                    _ => {}
                }
                more
            }
        };
    }
}

#[cfg(feature = "files")]
fn indented(line: &str, levels: usize) -> String {
    if line.is_empty() { "\n".to_owned() } else { format!("{}{line}\n", "    ".repeat(levels)) }
}

/// Indents generated text anew, by one level for each line whose brackets are still open.
#[cfg(feature = "files")]
pub(super) fn format(text: &str, margin: usize) -> String {
    /// Direct code nests as deep as it has states.
    const DEEPEST: usize = 16;
    let (mut out, mut open, mut depth, mut in_string) = (String::new(), Vec::<isize>::new(), 0, false);
    for line in text.lines().map(str::trim_start) {
        let closers = line.bytes().take_while(|byte| !in_string && b")]}".contains(byte)).count() as isize;
        open.retain(|&outer| outer < depth - closers);
        out += &indented(line, margin + open.len().min(DEEPEST) + usize::from(in_string));
        let (change, ends_in_string) = brackets(line, in_string);
        let floor = (depth - closers).min(depth + change);
        (depth, in_string) = (depth + change, ends_in_string);
        open.retain(|&outer| outer < floor);
        open.extend((depth > floor).then_some(floor));
    }
    out
}
