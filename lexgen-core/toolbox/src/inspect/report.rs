//! One HTML page about a spec, which needs nothing else to work.

use super::flags::with_fixed_flags;
use super::graph::{readable, sizes};
use super::notes::notes;
use super::{line_of, page};
use crate::editor::paint::escape;
use crate::editor::styles;
use crate::lang::class_text;
use lexgen_automata::pattern::{Anchor, Kind, Pattern};
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{Flag, RuleId};
use lexgen_generator::{Error, Spec, quoted, render};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Terminal,
};
use std::fmt::Write;

/// A diagram of more nodes than this would be of no use to anyone.
const MOST_NODES: usize = 2000;

fn boxed(inner: Box<dyn Node>, label: &str) -> Box<dyn Node> {
    Box::new(LabeledBox::new(inner, Comment::new(label.to_owned())))
}

fn track(pattern: &Pattern, text: bool) -> Box<dyn Node> {
    let letter =
        |part: &Pattern| if let Kind::Chars(set) = &part.kind { set.single().and_then(char::from_u32) } else { None };
    let literal = |parts: &[Pattern]| -> Box<dyn Node> {
        Box::new(Terminal::new(quoted(parts.iter().filter_map(letter).collect::<String>().as_bytes())))
    };
    match &pattern.kind {
        _ if pattern.is_empty() => Box::new(Empty),
        _ if pattern.is_nothing() => Box::new(Comment::new("nothing".to_owned())),
        _ if letter(pattern).is_some() => literal(std::slice::from_ref(pattern)),
        Kind::Chars(set) => Box::new(NonTerminal::new(class_text(set, true))),
        Kind::Bytes(set) => Box::new(NonTerminal::new(class_text(set, false))),
        Kind::Concat(parts) => {
            let runs = parts.chunk_by(|a, b| letter(a).is_some() && letter(b).is_some());
            Box::new(Sequence::new(
                runs.map(|run| if run.len() > 1 { literal(run) } else { track(&run[0], text) }).collect(),
            ))
        }
        Kind::Alt(parts) => Box::new(Choice::new(parts.iter().map(|part| track(part, text)).collect())),
        Kind::Repeat { body, min: 0, max: Some(1), lazy: false } => Box::new(Optional::new(track(body, text))),
        Kind::Repeat { body, min, max, lazy } => {
            let count = match (min, max) {
                (0 | 1, None) => String::new(),
                (_, None) => format!("{min} or more times"),
                (_, Some(max)) if min == max => format!("{min} times"),
                (_, Some(max)) => format!("{min} to {max} times"),
            };
            let label = [count.as_str(), if *lazy { "as few as possible" } else { "" }].join(" ").trim().to_owned();
            let back: Box<dyn Node> = if label.is_empty() { Box::new(Empty) } else { Box::new(Comment::new(label)) };
            let repeat = Repeat::new(track(body, text), back);
            if *min == 0 { Box::new(Optional::new(repeat)) } else { Box::new(repeat) }
        }
        Kind::Minus(a, b) if *a == Pattern::any(text).star() => boxed(track(b, text), "any text but"),
        Kind::Minus(a, b) => Box::new(LabeledBox::new(track(a, text), boxed(track(b, text), "except"))),
        Kind::And(a, b) => Box::new(LabeledBox::new(track(a, text), boxed(track(b, text), "and also"))),
        Kind::Anchor(Anchor::Word(_)) => Box::new(Comment::new("word boundary".to_owned())),
        Kind::Anchor(Anchor::InputStart | Anchor::InputEnd) => Box::new(Comment::new("edge of input".to_owned())),
        Kind::Anchor(_) => Box::new(Comment::new("edge of line".to_owned())),
        Kind::Between(between) => track(&between.body, text),
    }
}

fn rule_section(spec: &Spec, id: RuleId) -> String {
    let (grammar, machine) = (&spec.compiled().grammar, &spec.compiled().machine);
    let (rule, text) = (grammar.rule(id), grammar.options.text);
    // With the flags fixed, only a rule that is off has a condition left.
    let mut diagrams = String::from(if rule.when.is_some() { "<p>This rule is off with these flags.</p>" } else { "" });
    let first = machine.arms.partition_point(|arm| !arm.is_inherited && arm.rule < id);
    for arm in machine.arms[first..].iter().take_while(|arm| !arm.is_inherited && arm.rule == id) {
        if arm.body.size + arm.rest.as_ref().map_or(0, |rest| rest.size) > MOST_NODES {
            diagrams += "<p>This rule is too large to draw.</p>";
            continue;
        }
        let mut parts: Vec<Box<dyn Node>> = vec![Box::new(SimpleStart)];
        let start =
            arm.start.map(|anchor| if anchor == Anchor::LineStart { "start of line" } else { "start of input" });
        parts.extend(start.map(|words| Box::new(Comment::new(words.to_owned())) as Box<dyn Node>));
        let before = |&(index, wanted): &(usize, bool)| {
            boxed(
                track(&machine.lookbehinds[index].0, text),
                if wanted { "if the input so far is" } else { "unless the input so far is" },
            )
        };
        parts.extend(arm.behind.iter().map(before));
        parts.push(track(&arm.body, text));
        parts.extend(arm.rest.as_ref().map(|rest| boxed(track(rest, text), "if the rest of the input is")));
        parts.push(Box::new(SimpleEnd));
        let diagram = Diagram::new(Sequence::new(parts));
        _ = write!(diagrams, "<div class=\"diagram\" style=\"width:{}px\">{diagram}</div>", diagram.width());
    }
    let modes: Vec<String> = rule
        .modes
        .iter()
        .filter(|_| grammar.has_modes())
        .map(|&mode| format!(", mode {}", grammar.mode_name(mode)))
        .collect();
    let source: String =
        spec.text()[rule.span.start..].split(['\n', '\r']).next().unwrap_or_default().chars().take(300).collect();
    format!(
        "<section><h3>{} <small>line {}{}</small></h3><code>{}</code><div class=\"wide\">{diagrams}</div></section>\n",
        escape(&grammar.rule_name(rule)),
        line_of(spec, id),
        escape(&modes.concat()),
        escape(&source),
    )
}

/// A page with a box that tokenizes what is typed, the findings, and a railroad diagram for each rule.
///
/// # Errors
/// If the automata over characters are past a limit.
pub fn report(spec: &Spec) -> Result<String, Error> {
    with_fixed_flags(spec, page_of)
}

fn page_of(spec: &Spec) -> Result<String, Error> {
    let grammar = &spec.compiled().grammar;
    let name = std::path::Path::new(spec.name()).file_name().unwrap_or_default().to_string_lossy();
    let list = |found: &[lexgen_generator::Diagnostic]| match found {
        [] => "<p>None.</p>".to_owned(),
        _ => format!("<pre>{}</pre>", escape(render(&name, spec.text(), found, false).trim_end())),
    };
    let setting = |flag: &Flag| format!("{} is {}", flag.name, if flag.is_on { "on" } else { "off" });
    let flags = grammar.flags.iter().map(setting).reduce(|all, next| format!("{all}, {next}"));
    let flags = flags.map(|flags| format!("flags: {flags}; <code>--flag</code> makes the page for others"));
    let values: [(&str, String); 9] = [
        ("name", escape(&name)),
        ("railroad_css", railroad::DEFAULT_CSS.to_owned()),
        ("class_css", styles::css()),
        ("sizes", flags.into_iter().chain(sizes(spec)?).collect::<Vec<String>>().join("<br>")),
        ("warnings", list(spec.findings())),
        ("notes", list(&notes(spec))),
        ("rules", (0..grammar.rules.len()).map(|rule| rule_section(spec, RuleId::new(rule))).collect()),
        ("data", page::data(spec.compiled(), &readable(spec, None)?)),
        ("script", include_str!("report.js").to_owned()),
    ];
    // One pass, so that nothing put in is looked at again.
    let fill = |(index, piece): (usize, &'static str)| {
        values.iter().find(|value| index % 2 == 1 && value.0 == piece).map_or(piece, |value| &value.1)
    };
    Ok(include_str!("report.html").split("@@").enumerate().map(fill).collect())
}
