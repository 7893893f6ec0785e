//! Which parts of `runtime` a scanner needs.

use crate::pipeline::Compiled;
use crate::plan::direct::{Guard, Next, Run, Stop};
use crate::plan::{ByteSet, FastPaths, Plan};
use crate::spec::Backend;

/// With more cells than this, their text is worth six bits to a byte. That leaves 15 bits for a value.
const PACKED_CELLS: std::ops::Range<usize> = 1024..1 << 15;

pub(super) struct Features(Vec<(&'static str, bool)>);

impl Features {
    pub(super) fn of(compiled: &Compiled, plan: &Plan) -> Self {
        let Compiled { grammar, machine, groups, .. } = compiled;
        let (options, rules, tables) = (&grammar.options, &grammar.rules, &plan.tables);
        let fast = || plan.modes.iter().filter_map(|mode| mode.fast.as_ref());
        let windows = || fast().filter_map(|fast| fast.window.as_ref());
        let nodes = || fast().flat_map(|fast| &fast.nodes);
        let runs = || nodes().filter_map(|node| node.run);
        let bytewise = || plan.modes.iter().filter(|mode| mode.fast.as_ref().is_some_and(FastPaths::is_bytewise));

        let (modes, layout, same_as) = (grammar.has_modes(), options.layout.is_some(), machine.situations.has_same_as);
        let after = rules.iter().any(|rule| !rule.after.is_empty());
        let otherwise = grammar.modes.iter().any(|mode| mode.otherwise.is_some());
        let ends = otherwise || layout || grammar.eof.is_some() || grammar.modes.iter().any(|mode| mode.eof.is_some());
        let delimiters = rules.iter().any(|rule| rule.closer.is_some());
        let groups = same_as || groups.iter().any(Option::is_some);
        let logos = options.logos.is_some();
        let callbacks = !logos && rules.iter().any(|rule| rule.callback.is_some());
        let parses = rules.iter().flat_map(|rule| grammar.fields(rule)).any(|field| !grammar.is_slice(&field.kind));
        let (walk, window) = (options.backend == Backend::Table, windows().next().is_some());
        let needs_tables = |fast: &FastPaths| {
            let asks = |node: &crate::plan::direct::Node| {
                matches!(node.stop, Stop::Cold | Stop::Decide(_)) || node.edges.iter().any(|edge| edge.1 == Next::Cold)
            };
            fast.nodes.iter().any(asks) || fast.flow.is_cut_short()
        };
        let reads_tables = logos || walk || same_as || options.stream || options.rescan;
        let unclosed = !reads_tables && plan.modes.len() == 1 && fast().any(|fast| fast.opener.is_some());
        let has_tables = reads_tables || (!unclosed && fast().any(needs_tables));
        let has_runs = delimiters || runs().next().is_some();
        let is_packed = !walk
            && PACKED_CELLS.contains(&(tables.cells.len() / 4).max(tables.first_test as usize + tables.tests.len()));
        let rewind = otherwise || layout || same_as || options.stream || options.give_back;
        let skips_actively = machine.actions.active.iter().any(|action| action.variant.is_none());
        let straight = !walk && (callbacks || rewind || skips_actively);
        // A first mode with a window has most of the tokens. The others are kept out of its way.
        let main = modes && plan.modes[0].has_window();
        let context = modes || ends || after || delimiters || groups;
        let is_concrete = grammar.header.parameters.others.is_empty();
        let is_high = |set: ByteSet| !set.and(ByteSet::HIGH).is_empty();
        let is_slice = |payload: &proc_macro2::TokenStream| grammar.is_slice(payload);
        Self(vec![
            ("active", !machine.actions.active.is_empty()),
            ("after", after),
            ("again", straight || options.rescan),
            ("alloc", modes || layout || options.rescan),
            ("api", !logos),
            ("avx2", window && plan.avx2),
            ("behind", !tables.behind.is_empty()),
            ("blanks", bytewise().any(|mode| !mode.blanks.is_empty())),
            // Whether `Clone` and `Debug` depend on the user's types, and so cannot be derived.
            ("bounds", !is_concrete || options.extras.is_some() || options.peek),
            ("bytewise", bytewise().next().is_some()),
            ("callbacks", callbacks),
            (
                "chars",
                runs().any(|run| matches!(run, Run::Chars { .. }))
                    || nodes().flat_map(|node| &node.edges).any(|edge| matches!(edge.0, Guard::Class { .. })),
            ),
            // Each call of `next` gets a copy of the common path, unless that has grown large.
            ("compact", (main || grammar.modes.len() <= 2) && machine.actions.active.len() <= 16),
            ("concrete", is_concrete),
            ("context", context),
            ("contextual", windows().any(|window| window.contextual.is_some())),
            ("conversions", !logos && (callbacks || options.on_error.is_some() || !machine.actions.active.is_empty())),
            ("delimiters", delimiters),
            ("dispatch", !machine.actions.active.is_empty() || rewind || options.error.is_some()),
            ("direct", !walk),
            ("drain", plan.drain),
            ("ends", ends),
            ("give_back", options.give_back),
            ("groups", groups),
            ("indent", plan.indent && bytewise().any(|mode| mode.blanks.has(b' '))),
            ("kinds", options.kinds),
            ("layout", layout),
            ("lookahead", !tables.tests.is_empty()),
            ("logos", logos),
            ("main", main),
            ("marks", windows().any(|window| !window.cut.marks.is_empty())),
            ("modes", modes),
            ("origin", context || options.peek || options.rescan || options.stream),
            ("otherwise", otherwise),
            ("own_error", options.error.is_some()),
            ("packed", is_packed),
            ("pairs", runs().any(|run| matches!(run, Run::Pairs { .. }))),
            ("pauses", windows().any(|window| window.pauses)),
            ("peek", options.peek),
            ("ranges", tables.first_ranged.is_some()),
            ("reader", options.stream && grammar.header.lifetime.is_none()),
            ("rejects", callbacks || parses),
            ("representatives", windows().any(|window| window.cut.representatives.is_some())),
            ("rescan", options.rescan),
            ("rewind", rewind),
            ("runs", has_runs),
            ("same_as", same_as),
            ("short_runs", runs().any(|run| matches!(run, Run::Until { alone: 1.., .. }))),
            ("simd", has_runs || window),
            ("slices", grammar.variants.iter().any(|variant| variant.payload.as_ref().is_some_and(is_slice))),
            ("stops", windows().any(|window| !window.cut.stops.is_empty())),
            ("straight", straight),
            ("stream", options.stream),
            ("tables", has_tables),
            ("take", nodes().any(|node| !node.is_start && !node.edges.is_empty())),
            ("text", options.text),
            ("unchecked", !options.safe),
            ("unclosed", unclosed),
            ("walk", walk),
            ("watched", options.stream || options.rescan),
            ("wide", windows().any(|window| window.cut.sets().any(is_high))),
            ("window", window),
        ])
    }

    pub(super) fn has(&self, feature: &str) -> bool {
        let found = self.0.iter().find(|known| known.0 == feature);
        debug_assert!(found.is_some(), "there is no feature `{feature}`");
        found.is_some_and(|known| known.1)
    }
}
