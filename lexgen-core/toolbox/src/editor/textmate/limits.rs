//! What TextMate cannot do, in words for the list of rules that it only approximates.

use super::groups::in_its_last_line;
use lexgen_generator::interface::grammar::{Rule, Switch};

pub(super) const ERROR: &str = "it is left out, like all errors";
pub(super) const LINES: &str = "it can span lines, and each is coloured without a look at the next";
pub(super) const LOOKAHEAD: &str = "its lookahead sees only the rest of the line";
pub(super) const INPUT_END: &str = "the end of the input looks like the end of any line";
pub(super) const TOO_LARGE: &str = "its regex would be too large, and is left out";
pub(super) const OTHERWISE: &str = "the modes that `otherwise` links share their ways out";

/// The limits that show from a rule's options.
pub(super) fn of_options(rule: &Rule) -> impl Iterator<Item = &'static str> {
    let has = |test: fn(&Switch) -> bool| rule.switches.iter().any(test);
    let nests_by_group =
        rule.closer.as_ref().is_some_and(|closer| !closer.open.is_empty() && closer.groups().next().is_some());
    let mut delimiters = rule.closer.iter().flat_map(|closer| closer.ends.iter().chain([&closer.open]));
    let limits = [
        (!rule.after.is_empty(), "it sees the last token only on the same line, with nothing but blanks between them"),
        (!rule.lookbehind.is_empty(), "its lookbehind sees only the same line"),
        (has(|switch| matches!(switch, Switch::Goto(_))), "the modes that `goto` links share their ways out"),
        (has(|switch| matches!(switch, Switch::Queue(_))), "only the first mode that a line queues is entered"),
        (rule.switches.len() > 1, "its changes of mode are made as one"),
        (rule.closer.is_some() && !rule.switches.is_empty(), "with a delimiter, it does not change the mode"),
        (
            delimiters.any(|pieces| in_its_last_line(pieces).is_some()),
            "only the last line of its delimiter is looked for",
        ),
        (nests_by_group, "its groups nest only if they are single brackets"),
        (rule.same_as.is_some() && rule.switches != [Switch::Pop], "a comparison is made only by a rule that pops"),
        (
            rule.same_as.is_some() && rule.switches == [Switch::Pop],
            "it may end its mode where a longer match would win",
        ),
    ];
    limits.into_iter().filter(|&(applies, _)| applies).map(|(_, words)| words)
}
