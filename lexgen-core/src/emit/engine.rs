//! The part of the engine that the grammar decides: constants, and each mode's way to scan.

use super::text::by_byte;
use super::{Emitter, tables};
use crate::ids::{ActionId, ModeId};
use crate::plan::ModePlan;

impl Emitter<'_> {
    pub(super) fn grammar_part(&self) -> String {
        let mut out = self.constants() + &self.mode_enum() + &self.kind_enum() + &self.context_rules();
        let (scans, modes): (Vec<String>, String) =
            self.plan.modes.iter().enumerate().map(|(index, mode)| self.mode(index, mode)).unzip();
        let mut body = match &scans[..] {
            [only] => format!("{only}\n"),
            _ => {
                let arm = |(index, scan): (usize, &String)| {
                    format!(
                        "{} => {scan},\n",
                        if index + 1 == scans.len() { "_".to_owned() } else { index.to_string() }
                    )
                };
                format!(
                    "match entry / GRAMMAR.entries {{\n{}}}\n",
                    scans.iter().enumerate().map(arm).collect::<String>()
                )
            }
        };
        if self.has("main") {
            out += &format!(
                "\n#[inline(never)]\nfn scan_any(scanner: &mut Scanner<'_>, entry: usize) -> u32 {{\nconst COPY: u8 = 0;\n{body}}}\n"
            );
            body = format!("if entry < GRAMMAR.entries {{ {} }} else {{ scan_any(scanner, entry) }}\n", scans[0]);
        }
        out += &format!(
            "\n#[inline(always)]\npub(crate) fn scan{}<const COPY: u8>(scanner: &mut Scanner<'_>, entry: usize) -> u32 {{\n{body}}}\n{modes}",
            self.with("watched", "_mode"),
        );
        for (index, map) in
            self.plan.char_maps.iter().enumerate().filter(|(index, _)| modes.contains(&format!("CHARS_{index}.")))
        {
            out += &tables::char_map(index, map);
        }
        if self.has("tables") { out + &self.table() } else { out }
    }

    fn constants(&self) -> String {
        let (actions, text) = (&self.machine.actions, self.grammar.options.text);
        let mut out = String::new();
        for action in (0..actions.len()).map(ActionId::new) {
            let number = match action.0.checked_sub(actions.error().0) {
                Some(0) => action.0.to_string(),
                Some(more @ 1..4) => format!("ERROR + {more}"),
                _ if !self.is_file => continue,
                Some(more) => format!("ERROR + {more}"),
                None if self.casts => continue,
                None => action.0.to_string(),
            };
            out += &format!("pub(crate) const {}: u32 = {number};\n", self.action(action));
        }
        let behind = self.plan.tables.behind.iter().map(|behind| behind[1]).fold(1, u32::max);
        out += &format!(
            "pub(crate) type Source = {};\npub(crate) const TEXT: bool = {text};\n",
            if text { "str" } else { "[u8]" }
        );
        out += &self.with("stream", format!("pub(crate) type Store = {};\n", if text { "String" } else { "Vec<u8>" }));
        out += &self.with("rescan", "const KEEPS_TRAIL: bool = true;\n");
        if self.has("stream") || self.has("rescan") {
            out += &format!("pub(crate) const BEHIND: usize = {behind};\n");
        }
        out
    }

    fn mode_enum(&self) -> String {
        let (modes, name) = (&self.grammar.modes, format!("{}Mode", self.name));
        let variants: String = modes.iter().map(|mode| format!("/// The mode `{0}`.\n{0},\n", mode.name)).collect();
        let all = super::text::array(modes.iter().map(|mode| format!("{name}::{}", mode.name)));
        self.with(
            "modes",
            format!(
                "\n/// A set of rules that apply together.\n#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]\n\
                 pub enum {name} {{\n{variants}}}\n\npub(crate) const MODES: [{name}; {}] = {all};\n",
                modes.len()
            ),
        )
    }

    /// The call that scans in a mode, and the items that it needs.
    fn mode(&self, index: usize, mode: &ModePlan) -> (String, String) {
        let mut items = format!("\n// The mode `{}`.\n", self.grammar.mode_name(ModeId::new(index)));
        let Some(fast) = &mode.fast else {
            let blanks = by_byte("0", |byte| mode.blanks.has(byte).then(|| "1".to_owned()));
            return (
                format!("scanner.walk(entry, &BLANKS_{index})"),
                items + &format!("static BLANKS_{index}: [u32; 256] = {blanks};\n"),
            );
        };
        items += &format!("pub(crate) struct Mode{index};\n\n");
        if let Some(opener) = fast.opener {
            items += &self.with("unclosed", format!("const OPENER: u8 = {};\n", super::text::byte(opener)));
        }
        if fast.is_bytewise() {
            let action = |byte: u8| {
                Some(ActionId(fast.first[usize::from(byte)])).filter(|&action| action != self.machine.actions.cold())
            };
            items += &format!(
                "static FIRST_{index}: [u32; 256] = {};\n",
                by_byte("COLD", |byte| Some(self.action(action(byte)?)))
            );
        }
        items.extend(fast.window.as_ref().map(|window| self.window(index, window)));
        let scan = match &fast.window {
            Some(window) if window.pauses => format!("scanner.pausing::<Mode{index}, COPY>(entry, &FIRST_{index})"),
            Some(_) => format!("scanner.windowed::<Mode{index}>(entry)"),
            None => format!("scanner.bytewise::<Mode{index}, COPY>(entry, &FIRST_{index})"),
        };
        (scan, items + &self.direct(index, fast))
    }
}
