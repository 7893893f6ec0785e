//! Predicates that only ask fields become flags.

#[path = "../../../tests/src/rng.rs"]
#[allow(dead_code)]
mod rng;

use super::{exact, import, tokens};
use lexgen_core::Spec;
use lexgen_core::toolbox::{self, Import};
use rng::{Rng, seeds};

/// The kinds and spans of the tokens, with those of the given flags that the spec has.
fn scanner(import: &Import, flags: &[(&str, bool)]) -> impl Fn(&str) -> String + use<> {
    let declared = flags.iter().filter(|(name, _)| import.spec.contains(&format!("flags {name}")));
    let flags: Vec<(String, bool)> = declared.map(|&(name, is_on)| (name.to_owned(), is_on)).collect();
    let spec = toolbox::starting_with(Spec::parse("a.lex", &import.spec).unwrap(), &flags, None).unwrap();
    move |input| {
        let show =
            |token: toolbox::Token| format!("{}[{}]", token.kind.as_deref().unwrap_or("error"), &input[token.span]);
        toolbox::run(&spec, input.as_bytes()).unwrap().map(show).collect::<Vec<String>>().join(" ")
    }
}

#[test]
fn the_flags_start_as_the_fields_are_declared() {
    assert_eq!(
        tokens("fields/Fields.g4"),
        r#"LET[let] NAME[with] OLD[old] NAME[new] INT[1_0] NOTE[(* a *)] STRING["let"]"#
    );
    let import = import(include_bytes!("grammars/fields/Fields.g4")).unwrap();
    let newer = scanner(&import, &[("version_at_least_8", true), ("version_is_7", false)]);
    assert_eq!(newer("old new 1_0"), "NAME[old] NEW[new] INT[1] error[_] INT[0]");
    let findings = Spec::parse("a.lex", &import.spec).unwrap().findings().to_vec();
    assert!(findings.is_empty(), "{findings:?}");
}

#[test]
fn a_rule_that_is_off_leaves_a_tie_to_the_next_in_order() {
    let import = exact("FIRST: [a-z]+ {x}?; SECOND: [a-z] 'b'; THIRD: 'ab';");
    assert_eq!([true, false].map(|x| scanner(&import, &[("x", x)])("ab")), ["FIRST[ab]", "SECOND[ab]"]);
}

#[test]
fn a_whole_rule_of_any_kind_can_have_a_flag() {
    let import = exact(
        "NOTE: {x}? '(' (NOTE | ~[()])* ')'; REAL: '1.' {_input.LA(1) != '.'}? {x}?; \
         SHORT: '#a'; LINE: '#' [a-z]* EOF {x}?; OTHER: .;",
    );
    assert_eq!(
        scanner(&import, &[("x", true)])("(())1.1..#a"),
        "NOTE[(())] REAL[1.] OTHER[1] OTHER[.] OTHER[.] LINE[#a]"
    );
    assert_eq!(scanner(&import, &[("x", false)])("()1.#a"), "OTHER[(] OTHER[)] OTHER[1] OTHER[.] SHORT[#a]");
}

#[test]
fn each_target_language_has_its_spelling() {
    const UNKNOWN: &str = "the grammar does not tell";
    for (members, predicate, declaration, condition) in [
        ("bool Strict = true;", "Strict == false", "strict = true; // Strict\n", "!strict"),
        ("private bool _strict;", "_strict != false", "strict; // _strict\n", "strict"),
        ("strict: boolean = true;", "this.strict === true", "strict = true;", "strict"),
        ("\nlevel = 3\nother = 4\n", "not self.level <= 2", "level_above_2 = true; // level > 2\n", "level_above_2"),
        ("\ndef enable(self):\n    self.on = True\n", "self.on", UNKNOWN, "on"),
        ("double v = 1.5;", "this->v >= 1.25", "v_at_least_1_25 = true;", "v_at_least_1_25"),
        ("Kind kind = Kind.Old;", "kind != Kind.Old", "kind_is_old = true;", "!kind_is_old"),
        ("int v = 1 + 9;", "v > -1", UNKNOWN, "v_above_minus_1"),
        ("void f() { empty = true; }", "empty", UNKNOWN, "empty_"),
        ("", "p.a && !(p.b || p.loop)", UNKNOWN, "a & !(b | loop_)"),
    ] {
        let spec = exact(&format!("@members {{{members}}} B: 'b' {{{predicate}}}?;")).spec;
        assert!(spec.contains(declaration) && spec.contains(&format!("\"b\", when = {condition};")), "{spec}");
    }
}

#[test]
fn other_predicates_are_marked() {
    let many = |count: usize, each: fn(usize) -> String| (0..count).map(each).collect::<String>();
    for rules in [
        "B: 'b' {isStrict()}?;",
        "B: 'b' {!a == 1}?;",
        "B: 'b' {a > limit}?;",
        "B: 'b' {a == 010}?;",
        // The lexer computes or changes these.
        "B: 'b' {Column == 0}?;",
        "B: 'b' {this._tokenStartCharIndex > 0}?;",
        "B: 'b' {inside}? {inside = false;};",
        "@members { int depth; void open() { ++this.depth; } } B: 'b' {depth > 0}?;",
        "@members { bool AtStart => Column == 0; } B: 'b' {AtStart}?;",
        // The translation of these rests on which rules and ways there are.
        "B: '<' ('a' {x}? | 'b')*? '>';",
        "B: '(' (B | 'a' {x}?)* ')';",
        "B: 'b' -> more, mode(M); mode M; C: 'c' {x}?; D: .;",
        "B: 'b' -> more, mode(M); C: 'bc' {x}?; mode M; D: .;",
        "B: 'b'? {x}?;",
        // Two fields would have one flag.
        "B: 'b' {isOn}?; C: 'c' {is_on}?;",
        &format!("B: 'b' {};", many(7, |n| format!("('b' {{f{n}}}?)?"))),
        &many(65, |n| format!("B{n}: 'b{n}' {{f{n}}}?;")),
    ] {
        let import = import(format!("lexer grammar A; {rules}").as_bytes()).unwrap();
        let is_marked = import.warnings.iter().any(|it| it.message == "this predicate is taken to be true");
        assert!(is_marked && import.inexact == 1, "{rules}\n{}", import.spec);
    }
}

#[test]
fn a_predicate_of_an_imported_grammar_is_marked_at_the_import() {
    let other = format!("lexer grammar Other; {} B: 'b'? {{x}}?; C: 'c' {{_input.LA(1) != 'c'}}? .;", " ".repeat(100));
    let open = |_: &str| Ok(other.clone().into_bytes());
    let import = toolbox::import_antlr("A.g4", b"lexer grammar A; import Other;", open, Default::default()).unwrap();
    let marked: Vec<&str> = import.warnings.iter().map(|it| &import.source[it.labels[0].span.clone()]).collect();
    assert_eq!((marked, import.inexact), (vec!["Other"], 2));
}

fn random_rules(rng: &mut Rng) -> String {
    let atoms = ["'a' ", "'b' ", "'ab' ", "[ab] ", "[a-c] ", "F ", "('a' {y}?) ", "({!x}? 'c') "];
    let mut rules = String::from("fragment F: 'c' | 'b' {x}?;");
    for rule in 0..4 {
        let (first, body) = (rng.pick(&atoms), rng.regex(&atoms, &["?", "*", "+", "+", "*?"], 1));
        let end = rng.pick(&["", "", "", "EOF", "('c' | EOF)"]);
        let predicate = rng.pick(&["", "{x}?", "{!x}?", "{y}?"]);
        let command = rng.pick(&["", "", "", "", "", "-> skip", "-> type(R0)", "-> more, pushMode(M)"]);
        rules += &format!("R{rule}: {first} {body} {end} {predicate} {command};\n");
    }
    rules + "OTHER: .; mode M; END: . -> popMode;"
}

/// With given flags, the spec is that of the grammar in which each predicate is left out, or else can never be passed.
#[test]
fn flags_decide_as_the_predicates_do() {
    let import = |rules: &str| import(format!("lexer grammar A; {rules}").as_bytes()).ok().filter(|it| it.inexact == 0);
    let mut compared: u64 = 0;
    for seed in seeds(150) {
        let mut rng = Rng(seed);
        let rules = random_rules(&mut rng);
        let Some(flagged) = import(&rules) else { continue };
        for (x, y) in [(false, false), (false, true), (true, false), (true, true)] {
            let settle = |rules: String, (predicate, holds): (&str, bool)| {
                rules.replace(predicate, if holds { "" } else { r"'\uD800'" })
            };
            let Some(settled) =
                import(&[("{x}?", x), ("{!x}?", !x), ("{y}?", y)].into_iter().fold(rules.clone(), settle))
            else {
                continue;
            };
            let (ours, theirs) = (scanner(&flagged, &[("x", x), ("y", y)]), scanner(&settled, &[]));
            for input in (0..12).map(|_| rng.word("aabbc", 1, 6)) {
                assert_eq!(ours(&input), theirs(&input), "seed {seed}, x = {x}, y = {y}\n{rules}\n{}", flagged.spec);
            }
            compared += 1;
        }
    }
    assert!(compared > seeds(150).count() as u64 / 2, "{compared}");
}
