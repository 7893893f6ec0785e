//! An automaton as DOT, as Mermaid or as a table. Whatever a label holds stays text.

use super::print::class_text;
use lexgen_automata::dfa::{DEAD, Dfa, reachable};
use lexgen_automata::ids::{Interner, NfaId, StateId};
use lexgen_automata::limits::{Budget, Excess};
use lexgen_automata::nfa::{Closure, Nfa};
use lexgen_automata::pattern::Set;
use std::collections::BTreeMap;
use std::fmt::Write;

/// A stage of the pipeline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The ε-NFA.
    Nfa,
    /// The NFA after its ε-moves are eliminated.
    EpsilonFree,
    /// The DFA of the subset construction.
    Dfa,
    /// The minimal DFA.
    #[default]
    Minimal,
}

/// How an automaton is written down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For Graphviz.
    #[default]
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// A transition table in plain text.
    Table,
}

pub(crate) struct Place {
    pub(crate) id: u32,
    pub(crate) name: String,
    /// The NFA states that it stands for.
    pub(crate) members: Option<String>,
    /// `Some` if it accepts, with the names of what it accepts.
    pub(crate) accepts: Option<String>,
    /// `None` is an ε-move.
    pub(crate) edges: Vec<(Option<Set>, u32)>,
}

pub(crate) struct Drawing {
    pub(crate) places: Vec<Place>,
    pub(crate) starts: Vec<(String, u32)>,
    /// Whether the symbols are characters.
    pub(crate) text: bool,
    /// Lines for a comment at the top. They hold no text of the user's.
    pub(crate) remarks: Vec<String>,
}

pub(crate) fn set_text(members: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", members.collect::<Vec<_>>().join(","))
}

/// The states of `nfa` that `starts` reach. With a budget, ε-moves are eliminated: a state takes
/// over the edges of its closure, and accepts what that does.
pub(crate) fn nfa_places(
    nfa: &Nfa,
    starts: &[NfaId],
    mut eliminate: Option<&mut Budget>,
    name: impl Fn(NfaId) -> String,
    accepts: impl Fn(&[u32]) -> String,
) -> Result<Vec<Place>, Excess> {
    let mut closure = Closure::new(nfa);
    let mut found: Interner<NfaId> = Interner::default();
    starts.iter().for_each(|start| _ = found.intern(start));
    let mut places: Vec<Place> = Vec::new();
    while let Some(&id) = found.items.get(places.len()) {
        let members = if eliminate.is_some() { closure.of(nfa, &[id]) } else { vec![id] };
        let mut targets: BTreeMap<NfaId, Set> = BTreeMap::new();
        for &(set, target) in members.iter().flat_map(|member| &nfa.states[member.index()].edges) {
            let all = targets.entry(target).or_default();
            *all = all.union(&nfa.sets.items[set.index()]);
        }
        let mut edges: Vec<(Option<Set>, u32)> =
            targets.into_iter().map(|(target, set)| (Some(set), target.0)).collect();
        match &mut eliminate {
            Some(budget) => budget.spend(members.len() * 4 + edges.len() * 40)?,
            None => edges.extend(nfa.states[id.index()].epsilon.iter().map(|target| (None, target.0))),
        }
        edges.iter().for_each(|edge| _ = found.intern(&NfaId(edge.1)));
        let tags: Vec<u32> = members.iter().filter_map(|member| nfa.states[member.index()].accept).collect();
        places.push(Place {
            id: id.0,
            name: name(id),
            members: None,
            accepts: (!tags.is_empty()).then(|| accepts(&tags)),
            edges,
        });
    }
    places.sort_by_key(|place| place.id);
    Ok(places)
}

/// The live states of `dfa` that `starts` reach.
pub(crate) fn dfa_places(
    dfa: &Dfa,
    starts: &[StateId],
    members: impl Fn(StateId) -> Option<String>,
    accepts: impl Fn(StateId) -> String,
) -> Vec<Place> {
    let mut states = reachable(&dfa.successors(), starts);
    states.retain(|&state| state != DEAD);
    states.sort_unstable();
    let place = |state: StateId| Place {
        id: state.0,
        name: state.0.to_string(),
        members: members(state),
        accepts: (dfa.label(state) != 0).then(|| accepts(state)),
        edges: dfa.edges(state).into_iter().map(|(set, target)| (Some(set), target.0)).collect(),
    };
    states.into_iter().map(place).collect()
}

fn dot_string(lines: &[&str]) -> String {
    // Graphviz reads entities even in a plain string.
    let escape = |line: &&str| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

fn mermaid_string(lines: &[&str]) -> String {
    let escape = |c: char| {
        if c.is_alphanumeric() || c == ' ' || c == ',' { c.to_string() } else { format!("#{};", u32::from(c)) }
    };
    format!("\"{}\"", lines.iter().map(|line| line.chars().map(escape).collect()).collect::<Vec<String>>().join("<br>"))
}

impl Place {
    fn lines(&self) -> Vec<&str> {
        [Some(&self.name), self.members.as_ref(), self.accepts.as_ref()]
            .into_iter()
            .flatten()
            .map(String::as_str)
            .filter(|line| !line.is_empty())
            .collect()
    }
}

impl Drawing {
    fn label(&self, set: Option<&Set>) -> String {
        match set {
            None => "ε".to_owned(),
            Some(set) if set.single() == Some('ε'.into()) => "[ε]".to_owned(),
            Some(set) => class_text(set, self.text),
        }
    }

    pub(crate) fn write(mut self, format: Format) -> String {
        let ids: Vec<u32> = self.places.iter().map(|place| place.id).collect();
        self.starts.retain(|start| ids.binary_search(&start.1).is_ok());
        let remarks = |mark: &str| -> String { self.remarks.iter().map(|line| format!("{mark} {line}\n")).collect() };
        match format {
            Format::Dot => remarks("//") + &self.dot(),
            Format::Mermaid => format!("flowchart LR\n{}{}", remarks("    %%"), self.mermaid()),
            Format::Table => remarks("#") + &self.table(),
        }
    }

    fn dot(&self) -> String {
        let mut out = String::from("digraph automaton {\n    rankdir=LR;\n    node [shape=ellipse];\n");
        for (index, (name, target)) in self.starts.iter().enumerate() {
            _ = writeln!(
                out,
                "    start{index} [shape=plaintext, label={}];\n    start{index} -> s{target};",
                dot_string(&[name])
            );
        }
        for place in &self.places {
            let double = if place.accepts.is_some() { ", peripheries=2" } else { "" };
            _ = writeln!(out, "    s{} [label={}{double}];", place.id, dot_string(&place.lines()));
            for (set, target) in &place.edges {
                _ = writeln!(
                    out,
                    "    s{} -> s{target} [label={}];",
                    place.id,
                    dot_string(&[&self.label(set.as_ref())])
                );
            }
        }
        out + "}\n"
    }

    fn mermaid(&self) -> String {
        let mut out = String::new();
        for (index, (name, target)) in self.starts.iter().enumerate() {
            _ = writeln!(out, "    start{index}[{}] --> s{target}", mermaid_string(&[name]));
        }
        for place in &self.places {
            let depth = if place.accepts.is_some() { 3 } else { 2 };
            _ = writeln!(
                out,
                "    s{}{}{}{}",
                place.id,
                "(".repeat(depth),
                mermaid_string(&place.lines()),
                ")".repeat(depth)
            );
            for (set, target) in &place.edges {
                _ = writeln!(out, "    s{} -->|{}| s{target}", place.id, mermaid_string(&[&self.label(set.as_ref())]));
            }
        }
        out
    }

    fn table(&self) -> String {
        let name_of = |id: u32| {
            self.places.binary_search_by_key(&id, |place| place.id).map_or("", |at| self.places[at].name.as_str())
        };
        let mut rows: Vec<[String; 5]> =
            vec![["state", "stands for", "starts", "accepts", "transitions"].map(str::to_owned)];
        for place in &self.places {
            let starts: Vec<&str> =
                self.starts.iter().filter(|start| start.1 == place.id).map(|start| start.0.as_str()).collect();
            let edges: Vec<String> = place
                .edges
                .iter()
                .map(|(set, to)| format!("{} -> {}", self.label(set.as_ref()), name_of(*to)))
                .collect();
            let accepts = place.accepts.as_deref().map_or("", |names| if names.is_empty() { "yes" } else { names });
            rows.push([
                place.name.clone(),
                place.members.clone().unwrap_or_default(),
                starts.join(", "),
                accepts.to_owned(),
                edges.join(", "),
            ]);
        }
        let shown: Vec<usize> =
            (0..5).filter(|&column| column != 1 || self.places.iter().any(|place| place.members.is_some())).collect();
        let widths: Vec<usize> = (0..5)
            .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(40))
            .collect();
        let line = |row: &[String; 5]| -> String {
            let cells: Vec<String> =
                shown.iter().map(|&column| format!("{:1$}", row[column], widths[column])).collect();
            cells.join("  ").trim_end().to_owned() + "\n"
        };
        rows.iter().map(line).collect()
    }
}
