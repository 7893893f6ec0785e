//! The text of a spec that includes other files.
//!
//! Each included file follows the spec's own text as a CR, its name, a CR and its text. Line endings are all LF by then, so
//! there is no other CR. One offset thus tells both the file and the place in it.

/// One of the files in the text of a spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part<'a> {
    /// What diagnostics call it.
    pub name: &'a str,
    /// Its own text.
    pub text: &'a str,
    /// The offset of that in the whole text.
    pub start: usize,
}

/// The files in the text of a spec, which are the spec itself and then those that it includes.
pub(crate) fn parts<'a>(name: &'a str, text: &'a str) -> Vec<Part<'a>> {
    let mut pieces = text.split('\r');
    let mut found = vec![Part { name, text: pieces.next().unwrap_or_default(), start: 0 }];
    while let (Some(name), Some(text), Some(last)) = (pieces.next(), pieces.next(), found.last()) {
        found.push(Part { name, text, start: last.start + last.text.len() + name.len() + 2 });
    }
    found
}

/// The file that an offset of [`Spec::text`](crate::Spec::text) or [`Error::text`](crate::Error::text) lies in.
/// `name` is that of the spec itself.
pub fn part_at<'a>(name: &'a str, text: &'a str, offset: usize) -> Part<'a> {
    parts(name, text).into_iter().rfind(|part| part.start <= offset).unwrap_or(Part { name, text, start: 0 })
}

/// Adds a file to the text of a spec, and gives the offset at which its own text starts.
pub(crate) fn add(whole: &mut String, name: &str, text: &str) -> usize {
    *whole += &format!("\r{}\r{text}", name.replace('\r', "?"));
    whole.len() - text.len()
}
