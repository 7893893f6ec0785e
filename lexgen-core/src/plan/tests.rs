//! The decisions, without any Rust text.

use super::hot::{Next, Run, Stop};
use super::{ByteSet, Plan, Tuning};
use crate::Spec;

const NAMES: &str = r#"skip r"\s+"; Name = r"[A-Za-z_][A-Za-z0-9_]*";"#;

fn plan(text: &str) -> Plan {
    let compiled = Spec::parse("plan.lex", text).unwrap().compiled;
    Plan::new(&compiled.grammar, &compiled.machine, &Tuning::default()).unwrap()
}

fn keywords(plan: &Plan) -> Vec<String> {
    plan.modes[0]
        .words
        .as_ref()
        .unwrap()
        .keywords
        .iter()
        .map(|(word, _)| String::from_utf8_lossy(word).into_owned())
        .collect()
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
    assert!(plan.modes[0].has_window());
    assert!(plan.modes[0].nodes.len() <= 4);
}

#[test]
fn keywords_that_ignore_case_are_folded() {
    let plan = plan(&format!(r#"{NAMES} A = "select", ignore(case); B = "from", ignore(case);"#));
    assert_eq!(keywords(&plan), ["from", "select"]);
    assert!(plan.modes[0].words.as_ref().is_some_and(|words| words.fold));
}

#[test]
fn very_many_keywords_are_all_hashed() {
    let plan = plan_with_keywords(2000);
    assert_eq!(keywords(&plan).len(), 2000);
    assert!(
        plan.modes[0].words.as_ref().is_some_and(|words| words.hash.keys.len() == 4096 && !words.hash.moves.is_empty())
    );
}

#[test]
fn a_hundred_keywords_have_a_group_each() {
    let plan = plan_with_keywords(120);
    let hash = &plan.modes[0].words.as_ref().unwrap().hash;
    assert_eq!((hash.keys.len(), hash.moves.len()), (256, 2048));
}

#[test]
fn signs_leave_out_what_starts_a_comment() {
    let plan = plan(&format!(r#"{NAMES} A = ":"; B = "::"; C = "/"; D = "/="; E = "="; F = ";"; skip r"//.*";"#));
    assert_eq!(plan.modes[0].words.as_ref().unwrap().signs, set(":"));
}

#[test]
fn a_single_digit_is_looked_up_unless_a_number_may_go_on() {
    let plan = plan(&format!(r#"{NAMES} Number = r"[0-9]+(\.[0-9]+)?";"#));
    assert_eq!(plan.modes[0].words.as_ref().unwrap().simple[&b'7'].1, set("."));
}

#[test]
fn stand_ins_tell_letters_from_signs_with_the_same_first_byte() {
    let plan = plan(r#"Word = r"\p{L}[\p{L}\p{M}]*"; Times = "×"; Arrow = "→"; Long = "÷=";"#);
    let words = plan.modes[0].words.as_ref().unwrap();
    let stand_ins = words.stand_ins.as_ref().unwrap();
    let action = |character: &str| {
        let [first, second, third] = [0, 1, 2].map(|at| usize::from(character.as_bytes().get(at).unwrap_or(&0) & 63));
        let stand_in = stand_ins.bytes[usize::from(stand_ins.blocks[first << 6 | second]) << 6 | third];
        words.simple.get(&stand_in).map(|simple| simple.0)
    };
    assert_eq!(action("é"), Some(words.simple[&b'a'].0));
    let distinct: std::collections::BTreeSet<_> = ["é", "×", "→"].into_iter().filter_map(action).collect();
    assert_eq!(distinct.len(), 3);
    assert_eq!(["÷", "\u{301}", "€"].map(action), [None; 3]);
}

#[test]
fn a_blank_is_dropped_only_where_that_changes_nothing() {
    assert_eq!(plan(NAMES).blanks[0], set(" \t\n\r\x0B\x0C"));
    assert_eq!(plan(r#"skip r"[ \t]"; Arrow = " ->";"#).blanks[0], set("\t"));
    assert_eq!(plan(r#"skip r"[ \n]"; Indent = r"^ +";"#).blanks[0], set("\n"));
}

#[test]
fn a_block_comment_is_one_loop() {
    let plan = plan(r#"skip "/*" !(any* "*/" any*) "*/";"#);
    let wanted = Run::Pairs { exits: set(""), firsts: set("*"), seconds: set("/") };
    assert!(plan.modes[0].nodes.iter().any(|node| node.run == Some(wanted)));
}

#[test]
fn unicode_states_get_no_code() {
    let plan = plan(r#"Word = r"\p{L}{1,10}";"#);
    assert_eq!((plan.modes[0].nodes.len(), plan.char_maps.len()), (10, 1));
}

#[test]
fn a_fixed_way_back_needs_no_tables() {
    let plan = plan(r#"A = r"[0-9]+(e\+[0-9])?";"#);
    let nodes = &plan.modes[0].nodes;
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
