//! The class of each rule for highlighting: the one that the spec gives, or else the one that is plain from the rule.

use crate::ids::{ModeId, VariantId};
use crate::lower::arms::Arm;
use crate::spec::{Class, Grammar, MAIN, Rule, in_words};
use lexgen_automata::pattern::{Kind, Pattern, Set};

/// The words in a variant's name that tell its class. An earlier class goes first, so a `DocString` is a string.
const NAMES: [(&str, &[&str]); 10] = [
    ("comment", &["comment"]),
    ("type", &["type"]),
    ("regexp", &["regex", "regexp"]),
    ("string", &["string", "str", "heredoc"]),
    ("comment", &["doc"]),
    ("number", &["number", "integer", "int", "float", "hex"]),
    ("keyword", &["keyword"]),
    ("operator", &["operator"]),
    ("label", &["label", "lifetime"]),
    ("variable", &["identifier", "ident", "variable"]),
];
const COMMENT_OPENERS: [&str; 6] = ["//", "/*", "(*", "{-", "{#", "<!--"];
const QUOTES: &str = "\"'`";
/// Brackets, separators and the placeholder `_`. A rule for only these is no operator.
const PUNCTUATION: &str = "()[]{},;:_";
/// A set this small counts as one character of a literal. With `ignore(case)`, `k` is a set of `k`, `K` and the Kelvin sign.
const MOST_SPELLINGS: usize = 4;
/// A set with this many ASCII characters is *free text*, such as the inside of a string. It is above the 63 of `\w`.
/// A set with both letters and the space is free text too.
const LEAST_FREE: usize = 75;

/// What a rule's texts look like.
#[derive(Default)]
struct Shape<'a> {
    /// All its sets of characters, and those that a text can start with.
    sets: Vec<&'a Set>,
    firsts: Vec<&'a Set>,
    /// Whether its texts can have any length.
    is_open: bool,
}

fn ascii(set: &Set) -> impl Iterator<Item = char> {
    set.symbols().take_while(|&symbol| symbol < 0x80).filter_map(char::from_u32)
}

fn is_free(set: &Set) -> bool {
    ascii(set).count() >= LEAST_FREE || (set.contains('a'.into()) && set.contains(' '.into()))
}

fn is_among(set: &Set, characters: &str) -> bool {
    set.is_ascii() && ascii(set).all(|c| characters.contains(c))
}

/// Adds the sets of the parts that `parts_of` leads to.
fn collect<'a>(pattern: &'a Pattern, parts_of: fn(&Pattern) -> Vec<&Pattern>, sets: &mut Vec<&'a Set>) {
    match &pattern.kind {
        Kind::Chars(set) | Kind::Bytes(set) => sets.push(set),
        // The second operand only takes texts away.
        Kind::And(first, _) | Kind::Minus(first, _) => collect(first, parts_of, sets),
        _ => parts_of(pattern).into_iter().for_each(|part| collect(part, parts_of, sets)),
    }
}

impl<'a> Shape<'a> {
    fn add(&mut self, body: &'a Pattern) {
        collect(body, |pattern| pattern.kind.parts(), &mut self.sets);
        collect(body, |pattern| pattern.outermost_parts(false), &mut self.firsts);
        self.is_open |= body.longest().is_none();
    }

    fn first_characters(&self) -> impl Iterator<Item = char> {
        self.firsts.iter().flat_map(|set| ascii(set))
    }

    /// Whether it is a word, or a choice between words. A sign may be part of one, as in `#include`.
    fn is_word(&self) -> bool {
        let is_letter = |set: &&Set| set.symbols().filter_map(char::from_u32).any(char::is_alphabetic);
        !self.is_open
            && self.sets.iter().all(|set| set.len() <= MOST_SPELLINGS && !is_among(set, QUOTES))
            && self.sets.iter().any(is_letter)
            && !self.first_characters().any(|c| c.is_ascii_digit())
    }

    fn is_signs(&self) -> bool {
        let is_sign = |c: char| !(c.is_alphanumeric() || c.is_whitespace() || c.is_control());
        self.sets.iter().all(|set| set.symbols().filter_map(char::from_u32).all(is_sign))
    }

    fn opens_like_a_comment(&self) -> bool {
        let is =
            |(index, sign): (usize, char)| self.sets.get(index).is_some_and(|set| set.single() == Some(sign.into()));
        self.firsts.len() == 1 && COMMENT_OPENERS.iter().any(|opener| opener.chars().enumerate().all(is))
    }

    fn has_opening_text(&self) -> bool {
        self.firsts.iter().any(|set| set.len() <= MOST_SPELLINGS && ascii(set).any(|c| c.is_ascii_graphic()))
    }

    fn starts_with_free_text(&self) -> bool {
        self.firsts.iter().any(|set| is_free(set))
    }
}

fn opens_mode(rule: &Rule) -> bool {
    rule.switches.iter().any(|switch| switch.target().is_some())
}

fn by_name(grammar: &Grammar, rule: &Rule) -> Class {
    let name = in_words(&grammar.variant_name(rule.variant));
    NAMES.iter().find(|(_, words)| name.split(' ').any(|word| words.contains(&word))).map(|&(class, _)| class)
}

/// The class that is plain from a rule by itself.
fn inferred(grammar: &Grammar, rule: &Rule, shape: &Shape) -> Class {
    let changes_mode = !rule.switches.is_empty();
    let has_delimiter = rule.closer.is_some();
    let holds_text = has_delimiter || shape.sets.iter().any(|set| is_free(set));
    if grammar.is_unseen(rule) && shape.has_opening_text() && (holds_text || opens_mode(rule)) {
        return Some("comment");
    }
    if rule.variant.is_none() || shape.sets.is_empty() {
        return None;
    }
    if shape.is_word() {
        return Some("keyword");
    }
    // A sign is named for its looks, so `NumberSign = "#"` is no number. One that changes the mode, as `RegexStart = "/"`
    // does, is named for what it starts or ends. So is one that runs on to a delimiter.
    if let class @ Some(_) = by_name(grammar, rule).filter(|_| changes_mode || has_delimiter || !shape.is_signs()) {
        return class;
    }
    let has_quote = shape.sets.iter().any(|set| is_among(set, QUOTES));
    let is_quoted = has_quote && (holds_text || changes_mode) && !shape.starts_with_free_text();
    let first_letters = shape.first_characters().filter(char::is_ascii_alphabetic).count();
    let starts_as_number = shape.first_characters().any(|c| c.is_ascii_digit())
        && shape.first_characters().all(|c| c.is_ascii_digit() || "+-.".contains(c));
    if holds_text && shape.opens_like_a_comment() {
        Some("comment")
    } else if is_quoted || (has_delimiter && shape.is_signs()) {
        Some("string")
    } else if starts_as_number {
        Some("number")
    } else if shape.is_signs() && !changes_mode && !shape.sets.iter().all(|set| is_among(set, PUNCTUATION)) {
        Some("operator")
    } else if shape.is_open && !holds_text && first_letters >= 26 {
        Some("variable")
    } else {
        None
    }
}

/// By variant: the first class that one of its rules is given.
fn written(grammar: &Grammar) -> Vec<Option<Class>> {
    let mut classes: Vec<Option<Class>> = vec![None; grammar.variants.len()];
    for rule in grammar.rules.iter().rev().filter(|rule| rule.class.is_some()) {
        if let Some(variant) = rule.variant {
            classes[variant.index()] = rule.class;
        }
    }
    classes
}

/// By mode: its class, if it holds the free text of a string, a regex or a comment.
fn of_modes(grammar: &Grammar, shapes: &[Shape], classes: &[Class]) -> Vec<Class> {
    let mut has_free_text: Vec<bool> = vec![false; grammar.modes.len()];
    let mut opened_as: Vec<Class> = vec![None; grammar.modes.len()];
    for ((rule, shape), &class) in grammar.rules.iter().zip(shapes).zip(classes) {
        let is_free_text = shape.starts_with_free_text() && rule.error.is_none();
        rule.modes.iter().for_each(|mode| has_free_text[mode.index()] |= is_free_text);
        if matches!(class, Some("string" | "regexp" | "comment")) {
            for mode in rule.switches.iter().filter_map(|switch| switch.target()).filter(|&mode| mode != MAIN) {
                opened_as[mode.index()] = class;
            }
        }
    }
    let of_mode = |mode: ModeId| {
        let mut lineage = [mode].into_iter().chain(grammar.ancestors(mode));
        opened_as[mode.index()].filter(|_| lineage.any(|mode| has_free_text[mode.index()]))
    };
    (0..grammar.modes.len()).map(ModeId::new).map(of_mode).collect()
}

/// By rule.
pub fn classes_of_rules(grammar: &Grammar, arms: &[Arm]) -> Vec<Class> {
    let mut shapes: Vec<Shape> =
        grammar.rules.iter().map(|rule| Shape { is_open: rule.closer.is_some(), ..Shape::default() }).collect();
    arms.iter().filter(|arm| !arm.is_inherited).for_each(|arm| shapes[arm.rule.index()].add(&arm.body));
    let of_variants = written(grammar);
    let given = |rule: &Rule| rule.class.or_else(|| of_variants[rule.variant?.index()]);
    let own = |(rule, shape): (&Rule, &Shape)| given(rule).unwrap_or_else(|| inferred(grammar, rule, shape));
    let mut classes: Vec<Class> = grammar.rules.iter().zip(&shapes).map(own).collect();

    // The rules inside a string or a comment take its class, unless they open a hole in it or have a class by name or option.
    let of_modes = of_modes(grammar, &shapes, &classes);
    for (rule, class) in grammar.rules.iter().zip(&mut classes) {
        let is_inside = rule.modes.iter().all(|mode| of_modes[mode.index()].is_some());
        let is_named = class.is_some() && *class == by_name(grammar, rule);
        if is_inside && !opens_mode(rule) && !is_named && given(rule).is_none() {
            *class = rule.modes.first().and_then(|mode| of_modes[mode.index()]);
        }
    }
    classes
}

/// By variant: the class that one of its rules is given, or else that of its first rule. `classes` is by rule.
pub fn classes_of_variants(grammar: &Grammar, classes: &[Class]) -> Vec<Class> {
    let mut found = written(grammar);
    for (rule, &class) in grammar.rules.iter().zip(classes) {
        if let Some(VariantId(variant)) = rule.variant {
            found[variant as usize].get_or_insert(class);
        }
    }
    found.into_iter().map(Option::flatten).collect()
}
