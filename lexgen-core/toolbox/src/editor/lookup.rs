//! What stands at a place in a spec: where it is defined, and an example of it.

use super::{examples, reach};
use crate::inspect::interpreter::Program;
use lexgen_automata::limits::Limits;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{
    ExprKind, Grammar, ModeId, Named, Rule, RuleId, VariantId, classes_of_rules, plain, read_grammar,
    with_any_arguments,
};
use lexgen_generator::interface::text::Span;
use lexgen_generator::{Spec, quoted};
use std::ops::Range;

/// The options whose arguments are modes, and those whose arguments are tokens.
const TAKE_MODES: [&str; 4] = ["push", "goto", "queue", "mode"];
const TAKE_TOKENS: [&str; 9] = ["after", "not_after", "as", "open", "close", "end_before", "tokens", "trivia", "eof"];

/// The names in a spec. They can be read from a faulty spec too, as far as its statements make sense.
pub struct Outline {
    text: String,
    grammar: Grammar,
}

#[derive(Clone, Copy)]
enum Item {
    Pattern(usize),
    Mode(ModeId),
    Set(usize),
    Flag(usize),
    Variant(VariantId),
    Rule(RuleId),
}

impl Outline {
    /// Reads a `.lex` file, or the derive in a file whose name ends in `.rs`. `None` if not even its brackets and strings
    /// can be read.
    pub fn read(name: &str, text: &str, enum_name: Option<&str>, limits: Limits) -> Option<Self> {
        read_grammar(name, text, enum_name, limits).map(|(grammar, text)| Self { grammar, text })
    }

    /// The text that offsets refer to, as [`Spec::text`] has it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the named pattern, mode, token, set or flag at `offset` is defined. A token has a place for each of its rules.
    pub fn definitions(&self, offset: usize) -> Vec<Range<usize>> {
        let grammar = &self.grammar;
        let first_rule_of =
            |mode: ModeId| grammar.rules.iter().find(|rule| rule.modes.contains(&mode)).map(|rule| rule.span);
        let spans: Vec<Span> = match named_at(grammar, &self.text, offset) {
            Some(Item::Pattern(index)) => vec![grammar.names[index].span],
            Some(Item::Flag(index)) => vec![grammar.flags[index].span],
            Some(Item::Set(index)) => vec![grammar.sets[index].span],
            Some(Item::Mode(mode)) => {
                grammar.modes[mode.index()].definition.or(first_rule_of(mode)).into_iter().collect()
            }
            Some(Item::Variant(variant)) => {
                let rules = grammar.rules.iter().filter(|rule| rule.variant == Some(variant) && grammar.header.is_file);
                let spans: Vec<Span> = rules.map(|rule| rule.span).collect();
                if spans.is_empty() { vec![grammar.variants[variant.index()].span] } else { spans }
            }
            Some(Item::Rule(_)) | None => Vec::new(),
        };
        spans.into_iter().map(|span| span.start..span.end).collect()
    }
}

fn is_in_word(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

/// The word at `offset`, and the text before it.
fn word_at(text: &str, offset: usize) -> Option<(&str, &str)> {
    let before = text.get(..offset)?.trim_end_matches(is_in_word);
    let word = text[before.len()..].split(|c| !is_in_word(c)).next()?;
    Some((before, word)).filter(|_| !word.is_empty())
}

/// The option or the statement in whose list of names a word stands: `after` for `after(A, B`.
fn owner(before: &str) -> &str {
    let outside = before.trim_end_matches(|c: char| is_in_word(c) || c.is_whitespace() || ",:=".contains(c));
    let mut words = before[outside.len()..].split(|c| !is_in_word(c)).filter(|word| !word.is_empty());
    match outside.strip_suffix('(') {
        Some(head) => head.rsplit(|c| !is_in_word(c)).next().unwrap_or_default(),
        // The words may begin with the end of a comment above the statement, so the last keyword among them counts.
        None => words.rfind(|word| TAKE_MODES.contains(word) || TAKE_TOKENS.contains(word)).unwrap_or_default(),
    }
}

/// What the name at `offset` stands for. A pattern, a mode and a token may share a name, and then its place decides.
fn named_at(grammar: &Grammar, text: &str, offset: usize) -> Option<Item> {
    let (before, word) = word_at(text, offset)?;
    let holds = |span: Span| (span.start..span.end).contains(&before.len());
    let flag = grammar.flags.iter().position(|flag| flag.name == word);
    let is_mentioned = || grammar.flag_mentions().iter().any(|mention| holds(mention.0));
    if let Some(index) = flag.filter(|&index| holds(grammar.flags[index].span) || is_mentioned()) {
        return Some(Item::Flag(index));
    }
    let pattern = grammar.names.iter().position(|named| named.name == word).map(Item::Pattern);
    let (mut is_in_string, mut is_pattern) = (false, false);
    let conditions = grammar.rules.iter().flat_map(|rule| rule.lookahead.iter().chain(&rule.lookbehind));
    let bodies = grammar.rules.iter().map(|rule| &rule.pattern).chain(grammar.names.iter().map(|named| &named.pattern));
    for expr in bodies.chain(conditions.map(|(expr, _)| expr)).filter(|expr| holds(expr.span)) {
        is_pattern = true;
        expr.walk(&mut |part| {
            is_in_string |= holds(part.span) && matches!(part.kind, ExprKind::Literal(_) | ExprKind::Regex(_));
        });
    }
    let is_parameter =
        |named: &Named| holds(named.span.to(named.pattern.span)) && named.parameters.iter().any(|it| it == word);
    if (is_in_string && !before.ends_with("(?&")) || grammar.names.iter().any(is_parameter) {
        return None;
    }
    if is_pattern || grammar.names.iter().any(|named| holds(named.span)) {
        return pattern;
    }
    let mode = (0..grammar.modes.len()).map(ModeId::new).find(|&mode| grammar.mode_name(mode) == word).map(Item::Mode);
    let variant = grammar.variants.iter().position(|variant| plain(&variant.name) == word);
    let set = grammar.sets.iter().position(|set| set.name == word).map(Item::Set);
    let token = variant.map(|index| Item::Variant(VariantId::new(index))).or(set);
    if TAKE_MODES.contains(&owner(before)) { mode.or(token) } else { token.or(mode).or(pattern) }
}

/// A few sentences about what stands at `offset` in the spec's [text](Spec::text), with an example text.
pub fn describe(spec: &Spec, offset: usize) -> Option<String> {
    let grammar = &spec.compiled().grammar;
    let holds = |rule: &Rule| (rule.span.start..rule.span.end).contains(&offset);
    let rule = grammar.rules.iter().position(holds).map(|index| Item::Rule(RuleId::new(index)));
    let item = match named_at(grammar, spec.text(), offset) {
        Some(Item::Variant(variant)) => rule.unwrap_or(Item::Variant(variant)),
        named => named.or(rule)?,
    };
    match item {
        Item::Pattern(index) => {
            let name = &grammar.names[index].name;
            Some(match examples::of_pattern(grammar, &with_any_arguments(grammar, index)?) {
                Some(text) => format!("The pattern `{name}` matches {}, for example.", quoted(&text)),
                None => format!("The pattern `{name}` matches no text."),
            })
        }
        Item::Flag(index) => {
            let flag = &grammar.flags[index];
            Some(format!("The flag `{}` is {} in a new lexer.", flag.name, if flag.is_on { "on" } else { "off" }))
        }
        Item::Set(index) => {
            let members: Vec<String> =
                grammar.sets[index].members.iter().map(|&it| grammar.variant_name(Some(it))).collect();
            Some(format!("The set `{}` has {}.", grammar.sets[index].name, members.join(", ")))
        }
        Item::Mode(mode) => {
            let input = reach::inputs(&Program::new(spec).ok()?).of_modes.swap_remove(mode.index())?;
            Some(format!(
                "The mode `{}` scans the last token of {}, for example.",
                grammar.mode_name(mode),
                quoted(&input)
            ))
        }
        Item::Variant(variant) => {
            describe_rule(spec, RuleId::new(grammar.rules.iter().position(|it| it.variant == Some(variant))?))
        }
        Item::Rule(rule) => describe_rule(spec, rule),
    }
}

fn describe_rule(spec: &Spec, id: RuleId) -> Option<String> {
    let (grammar, machine) = (&spec.compiled().grammar, &spec.compiled().machine);
    let flags = machine.flags_for_rule(id, grammar.first_flags()).unwrap_or(grammar.first_flags());
    let fixed = if grammar.flags.is_empty() { None } else { spec.for_flags(flags).ok() };
    let examples = examples::of_rules(&*Program::new(fixed.as_ref().unwrap_or(spec)).ok()?);
    let (name, flags) = (grammar.rule_name(grammar.rule(id)), grammar.needing(flags));
    let Some(example) = examples[id.index()].first() else { return Some(format!("The rule `{name}` wins no text.")) };
    let before = if example.rest.is_empty() { String::new() } else { format!(" before {}", quoted(&example.rest)) };
    let class = match classes_of_rules(grammar, &machine.arms)[id.index()] {
        Some(class) => format!("Its class is `{class}`."),
        None => "It has no class.".to_owned(),
    };
    Some(format!("The rule `{name}` wins {}{before}{flags}, for example. {class}", quoted(&example.text)))
}
