//! What TextMate cannot do, in words for the list of rules that it only approximates.

use super::groups::in_its_last_line;
use lexgen_generator::interface::grammar::{Rule, Switch};

pub(super) const ERROR: &str = "it is left out, like all errors";
pub(super) const LINES: &str = "it can span lines, and each is coloured without a look at the next";
pub(super) const LOOKAHEAD: &str = "its lookahead sees only the rest of the line";
pub(super) const INPUT_END: &str = "the end of the input looks like the end of any line";
pub(super) const TOO_LARGE: &str = "its regex would be too large or too deep, and is left out";
pub(super) const CRLF: &str = "it reads CRLF otherwise than LF, and an editor does not tell them apart";
pub(super) const LAST_TOKEN: &str = "it does not see a last token that ends a mode, queues one, or has a delimiter";
pub(super) const AT_AN_EXIT: &str = "it does not see the last token where a rule that ends the mode could start";
pub(super) const GUESSED_MODE: &str = "the change of mode is guessed on the first line";
pub(super) const DEEP_PATTERN: &str = "its pattern is too deep for its groups or its lookbehind to be followed";
pub(super) const OTHERWISE: &str = "the modes that `otherwise` links share their ways out";

/// The limits that show from a rule's options.
pub(super) fn of_options(rule: &Rule) -> impl Iterator<Item = &'static str> {
    // No `..`: a new option does not compile until it is exported or listed.
    let Rule {
        after,
        lookbehind,
        switches,
        closer,
        same_as,
        // The regexes and the regions hold these.
        variant: _,
        pattern: _,
        priority: _,
        fold: _,
        lookahead: _,
        comparison: _,
        modes: _,
        class: _,
        // An `error` rule is left out whole.
        error: _,
        stands_for: _,
        // These change no colour, since callbacks are not run and values are not made.
        span: _,
        callback: _,
        bare_callback: _,
        chooses: _,
        gives_field: _,
        value: _,
        // The flags have been fixed by now.
        when: _,
        assumed: _,
        allowed: _,
    } = rule;
    let has = |test: fn(&Switch) -> bool| switches.iter().any(test);
    let nests_by_group =
        closer.as_ref().is_some_and(|closer| !closer.open.is_empty() && closer.groups().next().is_some());
    let mut delimiters = closer.iter().flat_map(|closer| closer.ends.iter().chain([&closer.open]));
    let limits = [
        (!after.is_empty(), "it sees the last token only on the same line, with nothing but blanks between them"),
        (!lookbehind.is_empty(), "its lookbehind sees only the same line"),
        (has(|switch| matches!(switch, Switch::Goto(_))), "the modes that `goto` links share their ways out"),
        (
            has(|switch| matches!(switch, Switch::Queue(_))),
            "only the first mode that a line queues is entered, and without waiting for an earlier one that is still open",
        ),
        (has(|switch| matches!(switch, Switch::PopTo(_))), "its `pop_to` leaves one mode"),
        (switches.len() > 1, "its changes of mode are made as one"),
        (closer.is_some() && !switches.is_empty(), "with a delimiter, it does not change the mode"),
        (
            delimiters.any(|pieces| in_its_last_line(pieces).is_some()),
            "only the last line of its delimiter is looked for",
        ),
        (nests_by_group, "its groups nest only if they are single brackets"),
        (same_as.is_some() && *switches != [Switch::Pop], "a comparison is made only by a rule that pops"),
        (same_as.is_some() && *switches == [Switch::Pop], "it may end its mode where a longer match would win"),
    ];
    limits.into_iter().filter(|&(applies, _)| applies).map(|(_, words)| words)
}
