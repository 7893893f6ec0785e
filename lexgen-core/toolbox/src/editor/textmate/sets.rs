//! Sets of characters in the syntax of Oniguruma, the regex engine of TextMate.

use crate::regex_text;
use lexgen_automata::ids::Map;
use lexgen_automata::pattern::Set;
use std::cell::RefCell;

/// Properties that the regex crate and Oniguruma both have. Listing the letters of a name would take 10 kB.
const PROPERTIES: [&str; 14] = [
    "XID_Start",
    "XID_Continue",
    "ID_Start",
    "ID_Continue",
    "Alphabetic",
    "L",
    "Lu",
    "Ll",
    "Lo",
    "M",
    "N",
    "Nd",
    "P",
    "S",
];
/// A set with no more ranges than this beyond ASCII is listed.
const MOST_LISTED: usize = 16;

/// The end of the text. VS Code does not let `\z` match after a line break.
pub(super) const NOTHING_LEFT: &str = r"(?![\s\S])";

pub(super) struct Sets {
    /// False if the symbols are bytes.
    is_text: bool,
    properties: Vec<(String, Set)>,
    known: RefCell<Map<Set, String>>,
}

fn alone(symbol: u32) -> String {
    regex_text::ascii_symbol(symbol, r"\.+*?()|[]{}^$")
}

/// A regex for a literal text.
pub(super) fn literal(text: &[u8]) -> String {
    String::from_utf8_lossy(text).chars().map(|c| alone(c.into())).collect()
}

/// A set as it stands between brackets.
fn listed(set: &Set) -> String {
    regex_text::ranges(set.ranges(), |symbol| regex_text::ascii_symbol(symbol, r"\[]^-&"))
}

impl Sets {
    pub(super) fn new(is_text: bool) -> Self {
        // Names may have these only since Unicode 15.1, and an editor's tables can be older. So they are always listed.
        let joiners = Set::new(vec![(0x200C, 0x200D)]);
        let regexes = PROPERTIES.iter().map(|name| format!(r"\p{{{name}}}"));
        let properties =
            regexes.filter_map(|regex| Some((regex.clone(), Set::of_regex(&regex)?.minus(&joiners)))).collect();
        Self { is_text, properties, known: RefCell::default() }
    }

    /// A regex for one character of the set.
    pub(super) fn spell(&self, set: &Set) -> String {
        let mut known = self.known.borrow_mut();
        known.entry(set.clone()).or_insert_with(|| self.spell_anew(&self.as_characters(set))).clone()
    }

    /// An editor has no bytes. A set with any byte beyond ASCII stands for all characters beyond it.
    fn as_characters(&self, set: &Set) -> Set {
        if self.is_text || set.is_ascii() { set.clone() } else { set.union(&Set::new(vec![(0x80, char::MAX.into())])) }
    }

    fn spell_anew(&self, set: &Set) -> String {
        let others = Set::all_chars().minus(set);
        match set.single() {
            Some(only) => alone(only),
            None if others.is_empty() => r"[\s\S]".to_owned(),
            None if set.contains(char::MAX.into()) => format!("[^{}]", self.inside(&others)),
            None => format!("[{}]", self.inside(set)),
        }
    }

    /// Takes one property after the other, for as long as one makes the list shorter.
    fn inside(&self, set: &Set) -> String {
        let (mut names, mut covered) = (String::new(), Set::default());
        let to_list = |covered: &Set| set.minus(covered).ranges().len() + covered.minus(set).ranges().len();
        while set.minus(&covered).ranges().iter().filter(|range| range.0 >= 0x80).count() > MOST_LISTED {
            let choices = self.properties.iter().map(|(name, members)| (name, covered.union(members)));
            match choices.min_by_key(|(_, more)| to_list(more)).filter(|(_, more)| to_list(more) < to_list(&covered)) {
                Some((name, more)) => (names, covered) = (names + name, more),
                None => break,
            }
        }
        let (all, too_many) = (names + &listed(&set.minus(&covered)), covered.minus(set));
        if too_many.is_empty() { all } else { format!("[{all}&&[^{}]]", listed(&too_many)) }
    }
}
