//! Tokens that go on to a delimiter: `until` and `nested`.

use super::*;

pub(crate) enum Piece<'a> {
    Text(&'a [u8]),
    #[cfg(not(without = "groups"))]
    Group(usize),
}

pub(crate) enum Closer<'a> {
    Until(&'a [Piece<'a>]),
    Nested(&'a [u8], &'a [u8]),
}

impl Closer<'_> {
    /// Moves the end of the scanner's last match. It fails with no error if a stream has to go on first.
    #[inline(always)]
    pub(crate) fn carry_on(&self, scanner: &mut Scanner<'_>, effect: &Effect<'_>) -> Result<(), Option<TokenError>> {
        let (matched, rest) = scanner.input[scanner.start..].split_at(scanner.end - scanner.start);
        let length = match *self {
            Closer::Nested(open, close) => balanced(rest, open, close),
            Closer::Until(pieces) => until(rest, pieces, matched, effect),
        };
        #[cfg(not(without = "stream"))]
        if length.is_none() && scanner.need_more() {
            scanner.rewind();
            return Err(None);
        }
        scanner.go_on(scanner.end + length.unwrap_or(rest.len()));
        #[cfg(not(without = "rescan"))]
        if let Closer::Nested(open, close) = self {
            scanner.read_to(scanner.end + open.len().saturating_sub(close.len()));
        }
        if length.is_some() { Ok(()) } else { Err(Some(TokenError::Unclosed)) }
    }
}

#[inline(never)]
fn balanced(text: &[u8], open: &[u8], close: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 1usize);
    while depth > 0 {
        at = run(text, at, |v| v.is(open[0]).or(v.is(close[0])).hits(false));
        let (opens, closes) = (text[at..].starts_with(open), text[at..].starts_with(close));
        (at, depth) = match () {
            () if closes => (at + close.len(), depth - 1),
            () if opens => (at + open.len(), depth + 1),
            () if at == text.len() => return None,
            () => (at + 1, depth),
        };
    }
    Some(at)
}

#[inline(never)]
fn until(text: &[u8], pieces: &[Piece<'_>], matched: &[u8], effect: &Effect<'_>) -> Option<usize> {
    #[cfg(not(without = "groups"))]
    let offsets = effect.groups.map_or([usize::MAX; SLOTS], |groups| groups.find(matched));
    let part = |index: usize| match pieces[index] {
        Piece::Text(text) => text,
        #[cfg(not(without = "groups"))]
        Piece::Group(group) => &matched[group_of(&offsets, group).unwrap_or(0..0)],
    };
    let length = (0..pieces.len()).map(|index| part(index).len()).sum();
    let needle = |mut at: usize| {
        let mut index = 0;
        while at >= part(index).len() {
            (at, index) = (at - part(index).len(), index + 1);
        }
        part(index)[at]
    };
    if length > 16 {
        return two_way(text, length, needle);
    }
    let mut at = 0;
    while at + length <= text.len() {
        if (0..length).all(|index| text[at + index] == needle(index)) {
            return Some(at + length);
        }
        let first = needle(0);
        at = run(text, at + 1, |v| v.is(first).hits(false));
    }
    None
}

/// The end of a needle's first occurrence, in linear time and constant space (Crochemore and Perrin, 1991).
#[cold]
fn two_way(text: &[u8], length: usize, needle: impl Fn(usize) -> u8) -> Option<usize> {
    // The greatest suffix under an order of the bytes, and its period.
    let greatest = |flip: u8| {
        let (mut suffix, mut rival, mut alike, mut period) = (0, 1, 0, 1);
        while rival + alike < length {
            let (ours, theirs) = (needle(suffix + alike) ^ flip, needle(rival + alike) ^ flip);
            (suffix, rival, alike, period) = match () {
                () if theirs > ours => (rival, rival + 1, 0, 1),
                () if theirs < ours => (suffix, rival + alike + 1, 0, rival + alike + 1 - suffix),
                () if alike + 1 == period => (suffix, rival + period, 0, period),
                () => (suffix, rival, alike + 1, period),
            };
        }
        (suffix, period)
    };
    let (cut, period) = greatest(0).max(greatest(255));
    let periodic = (0..cut).all(|index| needle(index) == needle(index + period));
    let (mut at, mut known) = (0, 0);
    while at + length <= text.len() {
        let differs = |index: &usize| text[at + index] != needle(*index);
        (at, known) = match (cut.max(known)..length).find(differs) {
            Some(index) => (at + index - cut + 1, 0),
            None if (known..cut).find(differs).is_none() => return Some(at + length),
            None if periodic => (at + period, length - period),
            None => (at + cut.max(length - cut) + 1, 0),
        };
    }
    None
}

#[cfg(test)]
mod tests {
    #[test]
    fn two_way_finds_what_a_plain_search_finds() {
        let word = |bits: usize| -> Vec<u8> { (0..bits.ilog2()).map(|at| (bits >> at & 1) as u8).collect() };
        for needle in (2..128).map(word) {
            for text in (1..2048).map(word) {
                let expected = text.windows(needle.len()).position(|part| part == needle).map(|at| at + needle.len());
                assert_eq!(super::two_way(&text, needle.len(), |at| needle[at]), expected, "{needle:?} {text:?}");
            }
        }
    }
}
