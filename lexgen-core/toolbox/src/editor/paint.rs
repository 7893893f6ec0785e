//! A text in colour. Whatever it holds stays text: it can neither add markup, nor command a terminal, nor turn the text
//! around it round.

use super::highlights::{Highlighter, Mark};
use super::styles;
use lexgen_generator::{Error, Spec, needs_stand_in, with_stand_ins};
use std::fmt::Write;

/// What [`highlight`] writes for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// A terminal, with ANSI colours.
    #[default]
    Terminal,
    /// A terminal, without them.
    PlainTerminal,
    /// A browser. The page has one `<pre class="lexgen">`, with a `<span>` of its class for each mark.
    Html,
}

/// `input` with the colours of its classes. Errors are underlined. `title` is that of an HTML page.
///
/// Control characters are shown by stand-ins such as `␛`, and so are bytes that are not UTF-8. The controls of writing
/// direction are shown by escapes such as `\u{202e}`.
///
/// ```
/// use lexgen_core::toolbox::{Medium, highlight};
///
/// let spec = lexgen_core::Spec::parse("tokens.lex", r#"If = "if"; Less = "<";"#)?;
/// let page = highlight(&spec, "example", b"if<", Medium::Html)?;
/// assert!(page.contains(r#"<span class="keyword">if</span><span class="operator">&lt;</span>"#));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
///
/// # Errors
/// If the spec scans text and `input` is not UTF-8, or if its tables would be too large.
pub fn highlight(spec: &Spec, title: &str, input: &[u8], medium: Medium) -> Result<String, Error> {
    let highlights = Highlighter::new(spec)?.scan(input)?;
    let mut marks = highlights.marks().iter().filter(|mark| !mark.span.is_empty()).peekable();
    let (mut out, mut piece, mut painted) = (String::new(), String::new(), None::<&Mark>);
    // A character has the mark of its first byte, since a spec for bytes may end a token inside one.
    for (offset, character) in characters(input) {
        while marks.next_if(|mark| mark.span.end <= offset).is_some() {}
        let mark = marks.peek().copied().filter(|mark| mark.span.start <= offset);
        if mark.map(|mark| mark.span.start) != painted.map(|mark| mark.span.start) {
            write(&mut out, &std::mem::take(&mut piece), painted, medium);
            painted = mark;
        }
        let ends_line = character == '\r' && input.get(offset + 1) == Some(&b'\n');
        if ends_line || (character == '\r' && medium == Medium::Html) {
            piece.push('\r');
        } else if needs_stand_in(character) {
            piece += &stand_in(character);
        } else {
            piece.push(character);
        }
    }
    write(&mut out, &piece, painted, medium);
    Ok(if medium == Medium::Html { page(&with_stand_ins(title), &out) } else { out })
}

/// Each character with its offset. A byte that is not UTF-8 gives the replacement character.
fn characters(input: &[u8]) -> impl Iterator<Item = (usize, char)> {
    let with_widths = input.utf8_chunks().flat_map(|chunk| {
        let invalid = chunk.invalid().iter().map(|_| (1, char::REPLACEMENT_CHARACTER));
        chunk.valid().chars().map(|character| (character.len_utf8(), character)).chain(invalid)
    });
    with_widths.scan(0, |offset, (width, character)| Some((std::mem::replace(offset, *offset + width), character)))
}

fn stand_in(control: char) -> String {
    const FIRST_PICTURE: u32 = 0x2400;
    match control {
        '\0'..='\x1F' => char::from_u32(FIRST_PICTURE + u32::from(control)).unwrap_or_default().into(),
        '\x7F' => '␡'.into(),
        _ if control.is_control() => char::REPLACEMENT_CHARACTER.into(),
        _ => control.escape_unicode().collect(),
    }
}

/// Text for an element or an attribute. A browser would turn a bare CR into an LF.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\r', "&#13;")
}

fn write(out: &mut String, text: &str, mark: Option<&Mark>, medium: Medium) {
    match (medium, mark) {
        (Medium::Html, None) => *out += &escape(text),
        (Medium::Html, Some(mark)) => {
            let classes: Vec<&str> = mark.class.into_iter().chain(mark.error.as_ref().map(|_| "error")).collect();
            let title = mark.error.as_ref().map(|error| format!(" title=\"{}\"", escape(&error.message)));
            _ = write!(
                out,
                "<span class=\"{}\"{}>{}</span>",
                classes.join(" "),
                title.unwrap_or_default(),
                escape(text)
            );
        }
        (Medium::Terminal, Some(Mark { error: Some(_), .. })) => write_lines(out, text, styles::ANSI_ERROR),
        (Medium::Terminal, Some(Mark { class: Some(class), .. })) => match styles::colour(class) {
            Some(colour) => write_lines(out, text, colour.ansi),
            None => *out += text,
        },
        _ => *out += text,
    }
}

/// Each line has its own escapes, so that `less -R`, `head` and `grep` can take it alone.
fn write_lines(out: &mut String, text: &str, ansi: &str) {
    for line in text.split_inclusive('\n') {
        let (content, ending) = line.split_at(line.trim_end_matches(['\r', '\n']).len());
        if !content.is_empty() {
            _ = write!(out, "\x1B[{ansi}m{content}\x1B[0m");
        }
        *out += ending;
    }
}

fn page(title: &str, body: &str) -> String {
    let head =
        format!("<meta charset=\"utf-8\">\n<title>{}</title>\n<style>\n{}</style>", escape(title), styles::css());
    format!(
        "<!DOCTYPE html>\n<html>\n<head>\n{head}\n</head>\n<body>\n<pre class=\"lexgen\"><code>{body}</code></pre>\n</body>\n</html>\n"
    )
}
