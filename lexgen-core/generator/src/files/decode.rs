//! Text files as people save them.

use super::Error;
use crate::diagnostic::{Diagnostic, Span};

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// Without a byte order mark.
    pub text: String,
    /// What the file was in, unless the text is just its bytes.
    pub encoding: Option<&'static str>,
}

/// Decodes UTF-8, with or without a byte order mark, and UTF-16 or UTF-32 with one. UTF-16 without
/// one is recognized if it starts with eight ASCII characters. `name` is what diagnostics call the file.
///
/// # Errors
/// For any other encoding, since a code page cannot be told from the bytes.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Decoded, Error> {
    let ascii_at = |first: usize| {
        bytes.len() >= 16
            && bytes.len() % 2 == 0
            && bytes[..16].chunks(2).all(|unit| unit[1 - first] == 0 && (1..0x80).contains(&unit[first]))
    };
    let (encoding, body, width, little): (&'static str, &[u8], usize, bool) = match bytes {
        [0xFF, 0xFE, 0, 0, body @ ..] => ("UTF-32", body, 4, true),
        [0, 0, 0xFE, 0xFF, body @ ..] => ("UTF-32", body, 4, false),
        [0xFF, 0xFE, body @ ..] => ("UTF-16", body, 2, true),
        [0xFE, 0xFF, body @ ..] => ("UTF-16", body, 2, false),
        [0xEF, 0xBB, 0xBF, body @ ..] => ("UTF-8 with a byte order mark", body, 1, true),
        _ if ascii_at(0) || ascii_at(1) => ("UTF-16", bytes, 2, ascii_at(0)),
        _ => ("", bytes, 1, true),
    };
    let unit = |bytes: &[u8]| -> u32 {
        let add = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        if little { bytes.iter().rev().fold(0, add) } else { bytes.iter().fold(0, add) }
    };
    let units = body.chunks(width).map(|bytes| if bytes.len() == width { unit(bytes) } else { 0xD800 });
    let chars: Vec<Option<char>> = match width {
        1 => {
            return utf8(name, body)
                .map(|text| Decoded { text, encoding: Some(encoding).filter(|name| !name.is_empty()) });
        }
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    let text: String = chars.iter().map_while(|c| *c).collect();
    if chars.contains(&None) {
        let error = Diagnostic::error(
            "encoding",
            Span::new(text.len(), text.len()),
            format!("the file is not valid {encoding} from here on"),
        );
        return Err(Error::faulty(name, &text, vec![*error.help("save it as UTF-8")]));
    }
    Ok(Decoded { text, encoding: Some(encoding) })
}

/// The text of a file that has to be UTF-8.
pub fn utf8(name: &str, bytes: &[u8]) -> Result<String, Error> {
    String::from_utf8(bytes.to_vec()).map_err(|error| {
        let (at, byte) = (error.utf8_error().valid_up_to(), bytes[error.utf8_error().valid_up_to()]);
        let guess = if byte >= 0xA1 { format!(", which is `{}` in Latin-1", char::from(byte)) } else { String::new() };
        let error = Diagnostic::error(
            "encoding",
            Span::new(at, at + 3),
            format!("the file is not UTF-8: this is the byte {byte:#04X}{guess}"),
        )
        .help("it may be in Latin-1 or another code page; save it as UTF-8");
        Error::faulty(name, &String::from_utf8_lossy(bytes), vec![*error])
    })
}

/// A file in which the kind of line ending means nothing.
pub fn source(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let text = decode(name, bytes)?.text;
    // Some tools add a second mark, and some end a file with Ctrl-Z.
    Ok(text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').replace("\r\n", "\n").replace('\r', "\n"))
}
