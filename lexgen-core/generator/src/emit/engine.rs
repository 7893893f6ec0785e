//! The grammar as the runtime wants it: its parts, its constants, and each mode's way to scan.

use super::features::Fallback;
use super::text::{array, by_byte, byte};
use super::{Emitter, tables, when};
use crate::ids::{ActionId, ModeId};
use crate::machine::Urgency;
use crate::plan::ModePlan;
use lexgen_runtime::scan::scanner::BOM;

/// The parameters of `Grammar::scan`, and the arguments that pass them on.
const SCAN_PARAMETERS: &str =
    "window: &mut AnyWindow, fallback: &mut AnyFallback, place: &Place<'_, Automaton>, entry: usize";
const SCAN_ARGUMENTS: &str = "window, fallback, place, entry";

impl Emitter<'_> {
    pub(super) fn engine(&self) -> String {
        let (scans, modes): (Vec<String>, String) =
            self.plan.modes.iter().enumerate().map(|(index, mode)| self.mode(index, mode)).unzip();
        let mut out = self.action_numbers()
            + &self.parts()
            + &self.grammar_impl(&scans)
            + &self.context_rules()
            + &self.value_constants()
            + &modes
            + &self.transducer()
            + &self.recovering();
        for (index, map) in self.plan.char_maps.iter().enumerate() {
            out += &when(modes.contains(&format!("CHARS_{index}.")), tables::char_map(index, map));
        }
        if self.has.fallback == Fallback::Tables { out + &self.table() } else { out }
    }

    fn action_numbers(&self) -> String {
        let actions = &self.machine.actions;
        let mut out = String::from("\n");
        for action in (0..actions.len()).map(ActionId::new) {
            let number = match action.0.checked_sub(actions.error().0) {
                Some(0) => action.0.to_string(),
                Some(more @ 1..4) => format!("ERROR + {more}"),
                _ if !self.is_file => continue,
                Some(more) => format!("ERROR + {more}"),
                None if self.casts => continue,
                None => action.0.to_string(),
            };
            out += &format!("pub const {}: u32 = {number};\n", self.action(action));
        }
        out + &when(
            self.has.context,
            "// No scan ends with `COLD`, so its number is free for an error without text.\npub const EMPTY_ERROR: u32 = COLD;\n",
        )
    }

    /// The type that stands for the grammar, and the state that its lexer keeps.
    fn parts(&self) -> String {
        let (has, options) = (&self.has, self.options);
        let part = |is_used: bool, name: &'static str| if is_used { name } else { "()" };
        let source = if options.text { "str" } else { "[u8]" };
        let cut = match (options.safe, options.text) {
            (true, _) => "Checked",
            (false, true) => "UncheckedText",
            (false, false) => "UncheckedBytes",
        };
        let window = if has.window { format!("Window<{}>", self.rows()) } else { "()".to_owned() };
        let fallback = match has.fallback {
            Fallback::None => "()",
            Fallback::Unclosed(_) => "Unclosed",
            Fallback::Tables if has.flags => "Memo<<Automaton as Tabled>::Bits, u64>",
            Fallback::Tables => "Memo<<Automaton as Tabled>::Bits>",
        };
        let (stream, trail, peek) =
            (part(options.stream, "Partial"), part(options.rescan, "Scans"), part(options.peek, "Ahead<Self>"));
        let context = match has.context {
            true => format!(
                "state::State<<Automaton as Contextual>::Modes, <Automaton as Contextual>::Layout, {}>",
                self.flags_in_the_runtime()
            ),
            false => "()".to_owned(),
        };
        let (columns, compared) = (part(has.layout, "Columns"), part(has.same_as, "Compared"));
        let (captures, stalls) = (part(has.groups, "Option<Matched>"), part(options.give_back, "StallCount"));
        let errors = part(has.diagnostics, if options.stream { "KeptError" } else { "LastError" });
        let first_category = self.machine.situations.first_category;
        let first_category = when(first_category != 0, format!("const FIRST_CATEGORY: u8 = {first_category};\n"));
        let first_flags = when(has.flags, format!("const FIRST_FLAGS: u64 = {}Flags::DEFAULT.0;\n", self.name));
        let as_saved = when(options.skips_bom, "const SKIPS_BOM: bool = true;\n")
            + &when(options.lines_end_with_lf, "const LONE_CR_ENDS_LINE: bool = false;\n");
        let declaration = when(options.logos.is_none(), "/// Stands for the grammar.\npub struct Automaton;\n");
        let trusted = when(
            !options.safe,
            "\n// SAFETY: the source is `str` or `[u8]`, and the code and tables here follow an automaton that reads the source\n\
             // forwards and, in a `str`, accepts only after a whole character.\nunsafe impl Trusted for Automaton {}\n",
        );
        let tab =
            options.layout.as_ref().map(|layout| format!("const TAB: usize = {};\n", layout.tab)).unwrap_or_default();
        let streamed =
            when(options.stream, format!("\nimpl Streamed for Automaton {{\ntype Vector = Packed;\n{tab}}}\n"));
        format!(
            "
            {declaration}pub type Source = {source};
            pub type Context = {context};
            type AnyWindow = {window};
            type AnyFallback = {fallback};

            impl Parts for Automaton {{
                type Source = Source;
                type Cut = {cut};
                type Window = AnyWindow;
                type Fallback = AnyFallback;
                type Stream = {stream};
                type Trail = {trail};
                type Context = Context;
                type Columns = {columns};
                type Compared = {compared};
                type Captures = {captures};
                type Stalls = {stalls};
                type Errors = {errors};
                type Peek = {peek};
            {first_category}{first_flags}{as_saved}}}
            {trusted}{streamed}"
        )
    }

    fn grammar_impl(&self, scans: &[String]) -> String {
        let (has, options, actions) = (&self.has, self.options, &self.machine.actions);
        // An action that yields nothing is common enough for `retry` to pay.
        let may_yield_nothing = has.callbacks
            || has.layout
            || has.same_as
            || has.flags
            || options.stream
            || self.grammar.modes.iter().any(|mode| mode.otherwise.is_some())
            || actions.active.iter().any(|action| action.variant.is_none());
        let constants = actions.count_up_to(Urgency::Constant);
        let switches = [
            ("HAS_SLICES", has.slices),
            ("HAS_ACTIONS", actions.active.len() + actions.choices.len() > constants),
            ("HAS_CALLBACKS", has.callbacks || options.on_error.is_some()),
            ("HAS_ERROR_CALLBACK", options.on_error.is_some()),
            ("RETRIES_OUT_OF_LINE", if options.logos.is_some() { has.window } else { has.direct && may_yield_nothing }),
        ];
        let mut items = format!("const ERROR: u32 = ERROR;\nconst NAME: &'static str = {:?};\n", self.name);
        items.extend(switches.map(|(name, is_on)| when(is_on, format!("const {name}: bool = true;\n"))));
        items += &when(constants > 0, format!("const CONSTANTS: u32 = {constants};\n"));
        let reach = self.plan.tables.behind.iter().map(|behind| behind[1] as usize).fold(1, usize::max);
        let behind = reach + if options.skips_bom { BOM.len() } else { 0 };
        items += &when(behind > 1, format!("const BEHIND: usize = {behind};\n"));
        items +=
            &when(has.after, format!("const CATEGORIES: &'static [u8] = &{};\n", array(&self.plan.context.categories)));

        let (mut scan, other_modes) = self.scan_by_mode(scans);
        if !actions.choices.is_empty() {
            scan = format!(
                "let found = {};\nsettle(&TABLE, window, fallback, (place.input(), entry), found)\n",
                scan.trim_end()
            );
        }
        items +=
            &format!("\n#[inline(always)]\nfn scan<const COPY: u8>(\n{SCAN_PARAMETERS},\n) -> Match {{\n{scan}}}\n");
        let token = match has.fallback {
            Fallback::Unclosed(quote) => {
                Some(format!("fallback.token::<Self, M>({}, input, start, entry)", byte(quote)))
            }
            Fallback::Tables if has.direct => Some("fallback.token::<M>(&TABLE, input, start, entry)".to_owned()),
            _ => None,
        };
        items.extend(token.map(|call| {
            format!(
                "
                #[inline(always)]
                fn token<M: Direct>(fallback: &mut AnyFallback, input: &[u8], start: usize, entry: usize) -> (u32, usize) {{
                    {call}
                }}\n"
            )
        }));
        format!("\nimpl Grammar for Automaton {{\n{items}{}}}\n{other_modes}", self.next_action())
    }

    /// Whether the first mode has a window, and with it most of the tokens. The other modes are then kept out of its way.
    pub(super) fn has_main_mode(&self) -> bool {
        self.plan.modes.len() > 1 && self.plan.modes[0].has_window()
    }

    /// The body of `Grammar::scan`, from the call that scans each mode, and the function that it may need.
    fn scan_by_mode(&self, scans: &[String]) -> (String, String) {
        if let [only] = scans {
            return (format!("{only}\n"), String::new());
        }
        let arm = |(index, scan): (usize, &String)| {
            if index + 1 == scans.len() { format!("_ => {scan},\n") } else { format!("{index} => {scan},\n") }
        };
        let by_mode =
            format!("match entry / RULES.entries {{\n{}}}\n", scans.iter().enumerate().map(arm).collect::<String>());
        if !self.has_main_mode() {
            return (by_mode, String::new());
        }
        (
            format!("if entry < RULES.entries {{\n{}\n}} else {{\nscan_any_mode({SCAN_ARGUMENTS})\n}}\n", scans[0]),
            format!(
                "\n#[inline(never)]\nfn scan_any_mode(\n{SCAN_PARAMETERS},\n) -> Match {{\nconst COPY: u8 = 0;\n{by_mode}}}\n"
            ),
        )
    }

    /// The call that scans in a mode, and the items that it needs.
    fn mode(&self, index: usize, mode: &ModePlan) -> (String, String) {
        let mut items = format!("\n// The mode `{}`.\n", self.grammar.mode_name(ModeId::new(index)));
        let Some(fast) = &mode.fast else {
            let blanks = by_byte("0", |byte| mode.blanks.has(byte).then(|| "1".to_owned()));
            return (
                format!("fallback.scan(&TABLE, &BLANKS_{index}, place.input(), place.end(), entry)"),
                items + &format!("static BLANKS_{index}: [u32; 256] = {blanks};\n"),
            );
        };
        items += &format!("struct Mode{index};\n\n");
        let words = fast.window.as_ref().ok().and_then(|window| window.words.as_ref());
        let action = |byte: u8| match ActionId(fast.first[usize::from(byte)]) {
            action if action != self.machine.actions.cold() => Some(self.action(action)),
            _ => words.filter(|words| words.firsts.has(byte)).map(|_| "WORD".to_owned()),
        };
        items += &format!("static FIRST_{index}: [u32; 256] = {};\n", by_byte("COLD", action));
        items.extend(fast.window.as_ref().ok().map(|window| self.window(index, window)));
        let scan = match &fast.window {
            Ok(_) => format!("window.scan::<Mode{index}, COPY>(fallback, place, entry)"),
            Err(_) => format!(
                "bytewise::<Automaton, Mode{index}, COPY>(fallback, place.input(), place.end(), entry, &FIRST_{index}, no_word)"
            ),
        };
        (scan, items + &self.direct(index, mode, fast))
    }
}
