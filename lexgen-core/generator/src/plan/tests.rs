//! The decisions, without any Rust text.

use super::direct::{Next, Stop};
use super::flow::Jump;
use super::window::Window;
use super::{ByteSet, FastPaths, Plan, Tuning};
use crate::Spec;

const NAMES: &str = r#"skip r"\s+"; Name = r"[A-Za-z_][A-Za-z0-9_]*";"#;

fn plan(text: &str) -> Plan {
    let compiled = Spec::parse("plan.lex", text).unwrap().compiled;
    Plan::new(&compiled, &Tuning::default()).unwrap()
}

fn fast(plan: &Plan) -> &FastPaths {
    plan.modes[0].fast.as_ref().unwrap()
}

fn window(plan: &Plan) -> &Window {
    fast(plan).window.as_ref().unwrap()
}

fn keywords(plan: &Plan) -> Vec<String> {
    window(plan).keywords.iter().map(|keyword| String::from_utf8_lossy(&keyword.text).into_owned()).collect()
}

/// The numbers of the variants that a first byte usually starts, by row.
fn usual(plan: &Plan, first: u8) -> Vec<Option<u32>> {
    window(plan).usual.iter().map(|row| row[usize::from(first)].action.map(|action| action.0)).collect()
}

fn plan_with_keywords(count: u64) -> Plan {
    let rules: String = (0..count).map(|index| format!("K{index} = \"k{:x}\";", index * 2_654_435_761)).collect();
    plan(&(rules + NAMES))
}

fn set(bytes: &str) -> ByteSet {
    ByteSet::of(|byte| bytes.as_bytes().contains(&byte))
}

#[test]
fn keywords_come_from_the_automaton() {
    let plan = plan(&format!(r#"{NAMES} If = "if"; Int = r"[iu](8|16)"; Long = "abcdefghijklmnopqrs";"#));
    assert_eq!(keywords(&plan), ["abcdefghijklmnop", "i16", "i8", "if", "u16", "u8"]);
    // Behind a window that never pauses, keywords need no direct code.
    assert!(fast(&plan_with_keywords(20)).nodes.len() <= 4);
}

#[test]
fn keywords_that_ignore_case_are_folded() {
    let plan = plan(&format!(r#"{NAMES} A = "select", ignore(case); B = "from", ignore(case);"#));
    assert_eq!(keywords(&plan), ["from", "select"]);
    assert!(window(&plan).fold);
}

#[test]
fn numbers_that_ignore_case_do_not_fold_the_keywords() {
    // The fixed shape gives the suffixes a state after each count of digits.
    let numbers = r#"Number = r"(?i)[0-9]+(e[0-9]+|i|u?ll)?"; Date = r"[0-9]{8}-[0-9]{4}";"#;
    let plan = plan(&format!(r#"{NAMES} {numbers} Keyword = r"if|then|while|return";"#));
    assert!(!window(&plan).fold);
    assert!(window(&plan).keywords.iter().any(|keyword| keyword.text == b"while" && keyword.change.is_some()));
}

#[test]
fn very_many_keywords_are_all_hashed() {
    let plan = plan_with_keywords(2000);
    assert_eq!(keywords(&plan).len(), 2000);
    assert!(window(&plan).hash.slots == 4096 && !window(&plan).hash.moves.is_empty());
}

#[test]
fn a_hundred_keywords_have_a_group_each() {
    let plan = plan_with_keywords(120);
    let hash = &window(&plan).hash;
    assert_eq!((hash.slots, hash.moves.len()), (256, 2048));
}

#[test]
fn operators_leave_out_what_starts_a_comment() {
    let plan = plan(&format!(r#"{NAMES} A = ":"; B = "::"; C = "/"; D = "/="; E = "="; F = ";"; skip r"//.*";"#));
    assert_eq!(window(&plan).cut.pairs, [(set(":/"), set(":="))]);
}

#[test]
fn a_number_is_looked_up_unless_it_may_go_on() {
    let plan = plan(&format!(r#"{NAMES} Number = r"[0-9]+(\.[0-9]+)?";"#));
    // A letter is a mark, so that `7x` has a row of its own.
    assert_eq!(usual(&plan, b'7'), [Some(1), None]);
    assert!(window(&plan).cut.marks[0].has(b'x'));
    assert_eq!(window(&plan).usual[0][usize::from(b'7')].unless.minus(ByteSet::HIGH), set("."));
}

#[test]
fn sigils_suffixes_and_dashes_stay_in_the_window() {
    let plan =
        plan(r#"skip " "; let n = r"[a-z]+(-[a-z]+)*"; Name = n; Label = n ":"; Register = "%" n; Colon = ":";"#);
    assert_eq!(usual(&plan, b'q'), [Some(0), Some(1)]);
    assert_eq!(usual(&plan, b'%'), [Some(2), None]);
    assert_eq!(window(&plan).cut.infixes.0, set("-"));
}

#[test]
fn a_mark_tells_classes_of_names_apart() {
    let plan =
        plan(r#"Name = r"[a-z][A-Za-z_]*"; Constant = r"[A-Z][A-Z_]*", priority = 1; Type = r"[A-Z][A-Za-z_]*";"#);
    assert_eq!(usual(&plan, b'Q'), [Some(1), Some(2)]);
}

#[test]
fn blanks_that_are_tokens_are_segments() {
    let plan = plan(r#"Name = r"[a-z]+"; Space = r"[ \t]+"; Newline = r"\r?\n";"#);
    assert_eq!([b' ', b'\n'].map(|first| usual(&plan, first)[0]), [Some(1), Some(2)]);
    assert!(keywords(&plan).contains(&"\r\n".to_owned()));
}

#[test]
fn the_hundredth_mode_has_a_window_too() {
    let modes: String = (0..100).map(|mode| format!(r#"mode M{mode} {{ {NAMES} }}"#)).collect();
    assert!(plan(&(NAMES.to_owned() + &modes)).modes.iter().all(|mode| mode.fast.as_ref().unwrap().window.is_ok()));
}

#[test]
fn representatives_tell_letters_from_signs_with_the_same_first_byte() {
    let plan = plan(r#"Word = r"\p{L}[\p{L}\p{M}]*"; Times = "×"; Arrow = "→"; Long = "÷=";"#);
    let representatives = window(&plan).cut.representatives.as_ref().unwrap();
    let action = |character: &str| {
        let [first, second, third] = [0, 1, 2].map(|at| usize::from(character.as_bytes().get(at).unwrap_or(&0) & 63));
        let block = usize::from(representatives.blocks[first << 6 | second]);
        usual(&plan, representatives.bytes[block << 6 | third])[0]
    };
    assert_eq!(["é", "×", "→"].map(action), [Some(0), Some(1), Some(2)]);
    assert_eq!(["÷", "\u{301}", "€"].map(action), [None; 3]);
}

#[test]
fn a_blank_is_dropped_only_where_that_changes_nothing() {
    assert_eq!(plan(NAMES).modes[0].blanks, set(" \t\n\r\x0B\x0C"));
    assert_eq!(plan(r#"skip r"[ \t]"; Arrow = " ->";"#).modes[0].blanks, set("\t"));
    assert_eq!(plan(r#"skip r"[ \n]"; Indent = r"^ +";"#).modes[0].blanks, set("\n"));
}

#[test]
fn unicode_states_get_no_code() {
    let plan = plan(r#"Word = r"\p{L}{1,10}";"#);
    assert_eq!((fast(&plan).nodes.len(), plan.char_maps.len()), (10, 1));
}

#[test]
fn rows_of_ranges_make_unicode_tables_smaller() {
    let tables =
        |backend: &str| plan(&format!(r#"option backend = "{backend}"; Word = r"\w+"; Sign = r"\p{{S}}";"#)).tables;
    let (ranged, full) = (tables("match"), tables("table"));
    assert!(ranged.first_ranged.is_some() && full.first_ranged.is_none());
    assert!(ranged.cells.len() * 3 < full.cells.len());
    assert_eq!(plan(NAMES).tables.first_ranged, None);
}

#[test]
fn rows_of_ranges_take_the_steps_of_the_automaton() {
    let text = r#"Word = r"\p{XID_Start}\w*"; Sign = r"\p{S}", not_followed_by(r"\p{N}"); Open = r"<\p{L}*>";"#;
    let (machine, tables) = (Spec::parse("plan.lex", text).unwrap().compiled.machine, plan(text).tables);
    assert!(tables.first_ranged.is_some());
    let table = tables.for_runtime(machine.actions.error().0, true);
    let dfa = &machine.minimal;
    for (state, &row) in dfa.states().zip(&tables.offsets) {
        assert_eq!(table.verdict(row as usize), tables.verdicts[dfa.label(state) as usize]);
        for byte in 0..=255 {
            assert_eq!(table.step(row as usize, byte), tables.offsets[dfa.step(state, byte).index()] as usize);
        }
    }
}

#[test]
fn a_fixed_way_back_needs_no_tables() {
    let plan = plan(r#"A = r"[0-9]+(e\+[0-9])?";"#);
    let nodes = &fast(&plan).nodes;
    assert!(nodes.iter().any(|node| matches!(node.stop, Stop::Back(_, 2))));
    assert!(
        nodes[1..].iter().all(|node| node.stop != Stop::Cold && node.edges.iter().all(|edge| edge.1 != Next::Cold))
    );
}

#[test]
fn only_unbounded_backing_up_is_tracked() {
    let tracked = |text: &str| plan(text).tables.tracked.len();
    assert_eq!(tracked(r#"A = r"[a-z]+"; B = "."; C = "....";"#), 0);
    assert_eq!(tracked(r#"A = "a", followed_by("bc");"#), 0);
    // The state after one `a`, and the loop.
    assert_eq!(tracked(r#"A = "a"; B = r"a+b";"#), 2);
}

#[test]
fn a_window_pauses_where_the_text_may_be_data() {
    let pauses = |more: &str| window(&plan(&format!(r#"Name = r"[a-z]+"; {more}"#))).may_be_data;
    assert!(pauses(r#"skip " "; Newline = "\n"; Yes = "yes";"#));
    assert!(pauses(r#"skip r"\s+"; Time = r"[0-9]{2}:[0-9]{2}";"#));
    assert!(pauses(r#"skip r"\s+"; Yes = "yes";"#));
    assert!(!pauses(r#"skip " "; Yes = "yes"; option strategy = "window";"#));
    assert!(!window(&plan_with_keywords(20)).may_be_data);
}

#[test]
fn a_rare_rule_leaves_names_and_keywords_in_the_window() {
    let lua = include_str!("fixtures/lua.lex");
    let sql = include_str!("fixtures/sql.lex");
    for rare in [r"[0-9]{4}-[0-9]{2}", r"[0-9a-f]{8}-[0-9a-f]{4}", r"[a-z]+://[a-z]+"] {
        for grammar in [lua, sql] {
            let (before, after) = (plan(grammar), plan(&format!("{grammar} Rare = r{rare:?};")));
            assert_eq!(window(&after).fold, window(&before).fold, "{rare}");
            assert_eq!(window(&after).may_be_data, window(&before).may_be_data, "{rare}");
            // What starts like a UUID is left to direct code.
            let is_served = |first: u8| !(rare.contains("a-f") && matches!(first, b'0'..=b'9' | b'a'..=b'f'));
            for keyword in keywords(&before).iter().filter(|keyword| is_served(keyword.as_bytes()[0])) {
                assert!(keywords(&after).contains(keyword), "{keyword} beside {rare}");
            }
            for first in (b'a'..=b'z').filter(|&first| is_served(first)) {
                assert_eq!(usual(&after, first)[0].is_some(), usual(&before, first)[0].is_some(), "{rare}");
            }
        }
    }
}

#[test]
fn a_keyword_of_two_words_leaves_other_names_in_the_window() {
    let plan = plan(&format!(r#"{NAMES} IsNot = r"is +not";"#));
    assert_eq!(keywords(&plan), ["is"]);
    assert!(!window(&plan).usual[0][usize::from(b'i')].unless.has(b' '));
}

#[test]
fn a_shape_within_a_general_token_is_one_row() {
    let plan = plan(r#"Date = r"[0-9]{4}-[0-9]{2}"; Version = r"[0-9][0-9a-z-]*";"#);
    let FastPaths { nodes, flow, .. } = fast(&plan);
    let Jump::Inline(after_a_digit) = &flow.jumps[0] else { panic!("{flow:?}") };
    assert_eq!(after_a_digit.row(nodes).len(), 6);
    assert!(nodes[nodes[after_a_digit.node].default().unwrap()].run.is_some());
}

#[test]
fn one_kind_of_unclosed_string_needs_no_tables() {
    let opener = |rules: &str| fast(&plan(rules)).opener;
    let string = r##"Str = r#""([^"\\]|\\.)*""#;"##;
    assert_eq!(opener(&format!(r#"{string} Number = r"[0-9]+(\.[0-9]+)?";"#)), Some(b'"'));
    assert_eq!(opener(&format!(r#"{string} Other = r"'[^']*'";"#)), None);
    // The scan has to back up to a token.
    assert_eq!(opener(&format!(r#"{string} Quote = "\"";"#)), None);
    assert_eq!(opener(r##"Doubled = r#""([^"]|"")*""#;"##), None);
    // A scan from the second `a` is out of step with that from the first.
    assert_eq!(opener(r#"Odd = r"a([ab][ab])*c";"#), None);
}
