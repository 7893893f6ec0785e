//! The private module of a scanner: tables, direct code, and the support code that they need.

use super::data;
use super::direct::{Writer, lanes};
use super::template::Template;
use crate::machine::Machine;
use crate::plan::hot::Run;
use crate::plan::{ByteSet, ModePlan, Plan, Tuning};
use crate::spec::{Backend, Grammar};
use std::collections::BTreeSet;

const SSE2: &str = "all(target_arch = \"x86_64\", target_feature = \"sse2\")";

/// In a module that a derive makes, rustc would look at the user's own names before the prelude.
const PRELUDE: &str = "use ::core::prelude::rust_2021::{AsRef, Clone, Copy, Default, Err, Fn, FnOnce, From, Into, Iterator, None, Ok, Option, PartialEq, Result, Some};";

/// A support file as it goes into a scanner.
fn support(template: &Template, source: &str) -> String {
    let code = source.split("#[cfg(test)]").next().unwrap_or_default();
    let kept = code.lines().filter(|line| !line.starts_with("//!") && !line.starts_with("use super::"));
    template.fill(&kept.collect::<Vec<&str>>().join("\n"))
}

pub(super) fn module(
    template: &mut Template,
    grammar: &Grammar,
    machine: &Machine,
    plan: &Plan,
    tuning: &Tuning,
) -> String {
    let any = |test: fn(&ModePlan) -> bool| plan.modes.iter().any(test);
    let is_match = grammar.options.backend == Backend::Match;
    template.flag("walks", plan.modes.len() < grammar.modes.len());
    template.flag("window", any(ModePlan::has_window));
    template.flag("lookahead", !plan.tables.tests.is_empty());
    template.flag("pairs", any(|mode| mode.nodes.iter().any(|node| matches!(node.run, Some(Run::Pairs { .. })))));
    template.flag("stand_ins", any(|mode| mode.stand_ins().is_some()));
    template.flag("keywords", any(|mode| mode.words.as_ref().is_some_and(|words| !words.keywords.is_empty())));
    template.flag("active", !machine.actions.active.is_empty());
    template.flag("plain", !["active", "modes", "stream", "on_error"].iter().any(|flag| template.is(flag)));
    template.set("Action", if machine.actions.len() <= 256 { "u8" } else { "u32" });
    let mut maps = plan.modes.iter().filter(|mode| mode.has_window()).map(|mode| {
        (mode.blanks, mode.stand_ins(), mode.words.as_ref().map(|words| (words.bytes, words.wide, words.signs)))
    });
    template.set("SAME_WINDOWS", maps.next().is_some_and(|first| maps.all(|other| other == first)).to_string());
    template.flag("vectors", !grammar.options.safe && tuning.on("vectors"));
    template.flag("avx2", template.is("vectors") && template.is("window") && tuning.on("avx2"));
    template.set("PRELUDE", PRELUDE);
    template.set("SSE", SSE2);
    template.set("ERROR", machine.actions.error().0.to_string());
    template.set("MEMO_WORDS", plan.tables.memo_words().to_string());

    let mut char_maps: BTreeSet<usize> = BTreeSet::new();
    let (mut methods, mut dispatch, mut rest) = (String::new(), String::new(), String::new());
    for (index, mode) in plan.modes.iter().enumerate() {
        rest += &Writer { mode: index, plan: mode, tables: &plan.tables, char_maps: &mut char_maps }.function();
        template.set("MODE", index.to_string());
        methods += &scan_method(template, mode, tuning);
        rest.extend(mode.words.as_ref().map(|words| data::words(index, words)));
        rest.extend(mode.stand_ins().map(|stand_ins| data::stand_ins(index, stand_ins)));
        rest.extend(window(template, mode));
        let pattern = if index + 1 == grammar.modes.len() { "_".to_owned() } else { index.to_string() };
        dispatch += &format!("{pattern} => self.scan_{index}::<COPY>(),\n");
    }
    rest.extend(char_maps.iter().map(|&index| data::char_map(index, &plan.char_maps[index])));
    rest += &data::table(&plan.tables);

    let support = |source: &str| support(template, source);
    let mut carry = |needed: bool, source: &str| rest.extend(needed.then(|| support(source)));
    carry(true, include_str!("../support/table.rs"));
    carry(true, include_str!("../support/memo.rs"));
    carry(true, include_str!("../support/lines.rs"));
    carry(template.is("modes"), include_str!("../support/modes.rs"));
    carry(template.is("stream"), include_str!("../support/feed.rs"));
    carry(is_match, include_str!("../support/padded.rs"));
    carry(is_match, include_str!("../support/runs.rs"));
    carry(!char_maps.is_empty(), include_str!("../support/chars.rs"));
    carry(any(|mode| mode.words.is_some()), include_str!("../support/keywords.rs"));
    carry(template.is("window"), include_str!("../support/window.rs"));
    carry(template.is("stand_ins"), include_str!("../support/stand_ins.rs"));
    if is_match {
        let portable = support(include_str!("../support/lanes_portable.rs"));
        rest += &if !template.is("vectors") {
            portable
        } else {
            let sse2 = support(include_str!("../support/lanes_sse2.rs"));
            format!(
                "use lanes::Lanes;\n#[cfg({SSE2})]\nmod lanes {{\n{PRELUDE}\n{sse2}}}\n#[cfg(not({SSE2}))]\nmod lanes {{\n{PRELUDE}\n{portable}}}\n"
            )
        };
    }
    if template.is("avx2") {
        let [avx2, cpu] = [include_str!("../support/avx2.rs"), include_str!("../support/cpu.rs")].map(support);
        rest += &format!("#[cfg({SSE2})]\nmod avx2 {{\n{PRELUDE}\nuse super::Pane;\n{avx2}\nmod cpu {{\n{cpu}}}\n}}\n");
    }
    rest.extend(template.is("plain").then(|| template.fill(include_str!("templates/batch.rs.in"))));
    let is_blank: Vec<u8> =
        plan.blanks.iter().flat_map(|blanks| (0..=255).map(|byte| blanks.has(byte).into())).collect();
    template.set("IS_BLANK", if template.is("walks") { data::byte_string(&is_blank) } else { String::new() });
    rest += &template.fill(include_str!("templates/callbacks.rs.in"));
    rest.extend(template.is("stream").then(|| template.fill(include_str!("templates/settle.rs.in"))));
    template.set("dispatch", dispatch);
    template.set("methods", methods);
    template.set("rest", rest);
    template.fill(include_str!("templates/engine.rs.in"))
}

fn scan_method(template: &mut Template, mode: &ModePlan, tuning: &Tuning) -> String {
    template.flag("mode_window", mode.has_window());
    template.flag("blanks", !mode.blanks.is_empty());
    template.flag("indents", mode.blanks.has(b' ') && tuning.on("indent"));
    template.flag("single", mode.first.is_some());
    template.set("FIRST", mode.first.map_or(String::new(), |first| format!("{first:?}")));
    template.fill(include_str!("templates/scan.rs.in"))
}

/// The code of a mode's window, if it has one.
fn window(template: &mut Template, mode: &ModePlan) -> Option<String> {
    let words = mode.words.as_ref().filter(|words| words.window)?;
    let map = |set: ByteSet| {
        if set.is_empty() { "0".to_owned() } else { format!("bitmap(pane, |v| {})", lanes("v", set)) }
    };
    template.flag("mode_stand_ins", words.stand_ins.is_some());
    template.flag("wide", !words.wide.is_empty());
    template.set("WIDE", template.is("wide").to_string());
    for (name, set) in
        [("word_map", words.bytes), ("wide_map", words.wide), ("sign_map", words.signs), ("blank_map", mode.blanks)]
    {
        template.set(name, map(set));
    }
    template.set(
        "NIBBLES",
        format!("{:?}", [words.bytes.or(words.wide), words.signs].map(|set| data::nibbles(set.or(mode.blanks)))),
    );
    Some(template.fill(include_str!("templates/window.rs.in")))
}
