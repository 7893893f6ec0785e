//! Reads the editor's messages. One that cannot be read is answered with an error, and the next one is read all the same.

use lsp_server::{ErrorCode, Message};
use serde_json::Value;
use std::io::{self, BufRead, Read};

/// No editor sends a longer message. Waiting for one would swallow all that follow.
const LONGEST: u64 = 1 << 28;
const LENGTH: &str = "content-length:";

/// Why some bytes are no message.
pub struct Unreadable {
    /// That of the request, or null.
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Unreadable>>> {
    let mut length: Option<String> = None;
    loop {
        let mut line: Vec<u8> = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of a body stands before the header.
        if let Some((_, digits)) = line.rsplit_once(LENGTH) {
            length = Some(digits.trim().to_owned());
        } else if line.trim().is_empty() && length.is_some() {
            break;
        }
    }
    let Some(length) = length.and_then(|digits| digits.parse::<u64>().ok()).filter(|&length| length <= LONGEST) else {
        let reason = format!("`Content-Length` has to be a number up to {LONGEST}");
        return Ok(Some(Err(Unreadable { id: Value::Null, code: ErrorCode::ParseError, reason })));
    };
    let mut body: Vec<u8> = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(decode(&as_text(&body))))
}

/// The text of a body, with U+FFFD for each byte that is not UTF-8. Half a surrogate pair in three bytes gets only one, since
/// the editor counts it as one column.
fn as_text(body: &[u8]) -> String {
    let (mut text, mut rest) = (String::with_capacity(body.len()), body);
    while let Some(chunk) = rest.utf8_chunks().next() {
        text += chunk.valid();
        rest = match &rest[chunk.valid().len()..] {
            [] => break,
            [0xED, 0xA0..0xC0, 0x80..0xC0, rest @ ..] | [_, rest @ ..] => rest,
        };
        text.push(char::REPLACEMENT_CHARACTER);
    }
    text
}

fn decode(body: &str) -> Result<Message, Unreadable> {
    let fault =
        |id: Value, code: ErrorCode, error: serde_json::Error| Unreadable { id, code, reason: error.to_string() };
    let value: Value = serde_json::from_str(&without_lone_surrogates(body))
        .map_err(|error| fault(Value::Null, ErrorCode::ParseError, error))?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned().unwrap_or_default();
    serde_json::from_value(value).map_err(|error| fault(id, ErrorCode::InvalidRequest, error))
}

/// An editor's text may hold half a surrogate pair, and a `str` cannot. U+FFFD takes its place, and is as wide.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |at: usize| u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut out, mut at) = (json.to_owned(), 0);
    while let Some(distance) = json.as_bytes().get(at..).and_then(|rest| rest.iter().position(|&byte| byte == b'\\')) {
        at += distance;
        match (unit(at), unit(at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => at += 6,
            (Some(0xD800..0xE000), _) => out.replace_range(at + 2..at + 6, "FFFD"),
            _ => {}
        }
        at += 2;
    }
    out
}
