//! Describes how each rule makes its value, in the types of `lexgen_runtime::values`, and checks that it can.
//!
//! `margins` finds the groups that need no automaton, `decoder` builds the automaton of an `escapes` block, and `digits` checks
//! that what is read as a number is always one.

mod decoder;
mod digits;
mod margins;

pub use decoder::Decoder;

use crate::check::witnesses::{Symbols, Texts};
use crate::counted::Counted;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::ids::RuleId;
use crate::lower::arms::{Arm, Captures};
use crate::machine::groups;
use crate::spec::{FLOATS, Grammar, INTEGERS, Step, Value, head_of};
use lexgen_automata::limits::Budget;
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::pattern::{Kind, Pattern, Set};
use lexgen_automata::thompson::Workshop;
use lexgen_runtime::values::part::Part;

/// How the rules of a grammar make their values.
#[derive(Default)]
pub struct Values {
    /// By rule: the part of its token that its value is made from.
    pub parts: Vec<Part<Counted>>,
    /// By `escapes` block.
    pub decoders: Vec<Decoder>,
    /// How many offsets it takes to find any group that a value or an escape needs.
    pub(crate) registers: usize,
    pub(crate) findings: Vec<Diagnostic>,
}

/// What a rule's `from` takes.
struct Taken {
    part: Part<Counted>,
    /// All texts that the part can have.
    texts: Pattern,
    registers: usize,
}

impl Values {
    pub(crate) fn new(grammar: &Grammar, arms: &[Arm], captures: &[Captures]) -> Result<Self, Vec<Diagnostic>> {
        let (mut values, mut errors) = (Self::default(), Vec::<Diagnostic>::new());
        for block in &grammar.escapes {
            match Decoder::new(grammar, block, &mut values.findings) {
                Ok(decoder) => values.decoders.push(decoder),
                Err(more) => errors.extend(more),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        values.registers = values.decoders.iter().map(|decoder| decoder.registers).max().unwrap_or(0);
        let mut examples = Examples::new(grammar);
        for (index, (rule, captures)) in grammar.rules.iter().zip(captures).enumerate() {
            values.parts.push(Part::Whole);
            let Some(value) = rule.value.as_ref().filter(|value| !matches!(value.step(), Some(Step::Constant(_))))
            else {
                continue;
            };
            let id = RuleId::new(index);
            let outcome = taken(grammar, id, arms, captures).and_then(|Taken { part, texts, registers }| {
                (values.parts[index], values.registers) = (part, values.registers.max(registers));
                values.check(grammar, id, value, texts, &mut examples)
            });
            errors.extend(outcome.err().map(|error| *error));
        }
        if errors.is_empty() { Ok(values) } else { Err(errors) }
    }

    /// Whether it takes an automaton to find the part that a rule's value is made from.
    pub fn needs_groups(&self, rule: RuleId) -> bool {
        matches!(self.parts[rule.index()], Part::Group(..))
    }

    /// The decoder that a value names, if it has `decode`.
    pub fn decoder(&self, grammar: &Grammar, value: &Value) -> Option<&Decoder> {
        Some(&self.decoders[grammar.escapes_named(&value.decode.as_ref()?.0)?])
    }

    /// Checks the steps after `from` against the `texts` that they may be given.
    fn check(
        &self,
        grammar: &Grammar,
        id: RuleId,
        value: &Value,
        mut texts: Pattern,
        examples: &mut Examples,
    ) -> Fallible<()> {
        let subject = grammar.describe(id);
        if let (Some(decoder), Some((name, span))) = (self.decoder(grammar, value), &value.decode) {
            let anything = Pattern::any(grammar.options.text).star();
            let escaped = Pattern::concat(vec![anything.clone(), decoder.pattern.clone(), anything]);
            // One form of a rule may well have no escapes.
            let is_whole = grammar.rule(id).assumed.is_none();
            if is_whole && examples.shortest(&texts.clone().and(escaped.clone()), *span, &subject)?.is_none() {
                let example = examples.shortest(&decoder.pattern, *span, &subject)?.unwrap_or_default();
                let message = format!("{subject} can hold no escape of `{name}`, so there is nothing to decode");
                return Err(Diagnostic::error("value", *span, message)
                    .witness(&example)
                    .help(format!("let the pattern take the escapes with `(?&{name})`")));
            }
            // What an escape becomes is checked as the number is read.
            texts = texts.minus(escaped);
        }
        let Some((Step::Radix(radix), span)) = value.last else { return Ok(()) };
        let head = grammar.payload_of(grammar.rule(id)).map(|payload| head_of(&payload)).unwrap_or_default();
        let may_be_float = radix == 10 && !INTEGERS.contains(&head.as_str());
        let numbers = if may_be_float { digits::floats() } else { digits::integers(radix) };
        let Some(example) = examples.shortest(&texts.minus(numbers), span, &subject)? else { return Ok(()) };
        let what =
            if FLOATS.contains(&head.as_str()) { "number".to_owned() } else { format!("integer in radix {radix}") };
        let help = match value.from {
            Some(_) => "let the group take only the number, with at least one digit, or use `map = f`",
            None => {
                "ask for at least one digit, put the number into a group and name that with `from = group`, or use `map = f`"
            }
        };
        Err(Diagnostic::error("value", span, format!("{subject} can match a text that is no {what}"))
            .label(grammar.rule(id).pattern.span, "")
            .witness(&example)
            .help(help))
    }
}

fn taken(grammar: &Grammar, id: RuleId, arms: &[Arm], captures: &Captures) -> Fallible<Taken> {
    let (rule, anything) = (grammar.rule(id), Pattern::any(grammar.options.text).star());
    let from = rule.value.as_ref().and_then(|value| value.from.as_ref());
    let (Some(tagged), Some((name, span))) = (&captures.for_value, from) else {
        let own = arms.iter().filter(|arm| arm.rule == id && !arm.is_inherited);
        let matches = Pattern::alt(own.map(|arm| arm.body.greedy()).collect());
        let (part, texts) = match (from, &rule.closer) {
            (Some(_), _) => (Part::Inside, anything),
            (None, Some(_)) => (Part::Whole, Pattern::concat(vec![matches, anything])),
            (None, None) => (Part::Whole, matches),
        };
        return Ok(Taken { part, texts, registers: 0 });
    };
    let refuse =
        |message: String| Diagnostic::error("capture", *span, message).label(rule.pattern.span, "in this pattern");
    let pattern = groups::without_set_operations(tagged).ok_or_else(|| {
        refuse(format!("the group `{name}` stands inside `!`, `&` or `-`, where it has no one place"))
    })?;
    if !groups::always_sets(&pattern, 0) {
        return Err(refuse(format!("the group `{name}` may take no part in a match"))
            .help("give each alternative the group, and put a `?` or `*` inside the group, not after it"));
    }
    let mut bodies: Vec<Pattern> = Vec::new();
    pattern.walk(&mut |part| bodies.extend(margins::body_of_group(part)));
    let texts = Pattern::alt(bodies).greedy();
    if let Some([before, after]) = margins::of(&pattern) {
        return Ok(Taken { part: Part::Between(before, after), texts, registers: 0 });
    }
    let groups = groups::determinize(grammar, &pattern, std::slice::from_ref(name))
        .ok_or_else(|| refuse(format!("the group `{name}` can match in too many ways")))?;
    Ok(Taken { part: Part::Group(groups.automaton, 0), texts, registers: groups.registers })
}

/// Finds shortest texts of patterns that are not all the grammar's own.
struct Examples {
    shop: Workshop,
    is_text: bool,
}

impl Examples {
    fn new(grammar: &Grammar) -> Self {
        Self {
            shop: Workshop::new(Alphabet::Bytes, Budget::new(grammar.options.limits)),
            is_text: grammar.options.text,
        }
    }

    /// A shortest text that the pattern matches. If the search passes a limit, the error is about `subject` at `span`.
    fn shortest(&mut self, pattern: &Pattern, span: Span, subject: &str) -> Fallible<Option<Vec<u8>>> {
        let dfa = self.shop.dfa(pattern).map_err(|excess| Diagnostic::limit(excess, span, subject))?;
        if dfa.labels.iter().all(|&label| label == 0) {
            return Ok(None);
        }
        let mut sets: Vec<Set> = if self.is_text { Vec::new() } else { dfa.classes.members.clone() };
        pattern.walk(&mut |part| match &part.kind {
            Kind::Chars(set) if self.is_text && !sets.contains(set) => sets.push(set.clone()),
            _ => {}
        });
        let symbols = Symbols::new(&sets, self.is_text);
        let texts = Texts::new(&dfa, &symbols, &dfa.starts);
        Ok(texts.order.iter().find(|&&state| dfa.label(state) != 0).map(|&state| texts.of(state)))
    }
}
