//! The shipped grammars and the recipes read their samples alike, however an editor has saved those.

use lexgen_core::Spec;
use lexgen_core::toolbox::run;
use lexgen_tests::spec;
use std::fs::{read_dir, read_to_string};
use std::path::Path;

/// The name of a sample, its spec and its text.
type Sample = (String, std::rc::Rc<Spec>, String);

fn samples_of_grammars() -> Vec<Sample> {
    let mut samples: Vec<Sample> = Vec::new();
    for grammar in read_dir("../examples/grammars").unwrap().map(|entry| entry.unwrap().path()) {
        let spec = std::rc::Rc::new(Spec::read(&grammar).unwrap());
        let paths = read_dir(Path::new("../examples/samples").join(grammar.file_stem().unwrap())).unwrap();
        for path in paths.map(|entry| entry.unwrap().path()).filter(|path| path.extension().unwrap() != "tokens") {
            samples.push((path.display().to_string(), spec.clone(), read_to_string(&path).unwrap()));
        }
    }
    samples
}

fn samples_of_recipes() -> Vec<Sample> {
    let page = read_to_string("../docs/recipes.md").unwrap().replace("\r\n", "\n");
    let blocks: Vec<(&str, &str)> =
        page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
    let sample = |&(info, body): &(&str, &str)| {
        let name = info.strip_prefix("lex ")?;
        let wanted = format!("text {}", name.replace(".lex", ".txt"));
        let (_, text) = blocks.iter().find(|block| block.0 == wanted).unwrap();
        Some((name.to_owned(), spec(body).into(), format!("{text}\n")))
    };
    blocks.iter().filter_map(sample).collect()
}

/// The kind of each token, or `None` for an error, and its text.
fn tokens<'t>(spec: &Spec, text: &'t str) -> Vec<(Option<String>, &'t str)> {
    run(spec, text.as_bytes()).unwrap().map(|token| (token.kind, &text[token.span])).collect()
}

fn kinds(tokens: &[(Option<String>, &str)]) -> Vec<String> {
    tokens.iter().map(|token| token.0.clone().unwrap_or_else(|| "error".to_owned())).collect()
}

#[test]
fn samples_give_the_same_kinds_with_a_mark_with_crlf_and_without_their_last_line_break() {
    let (grammars, recipes) = (samples_of_grammars(), samples_of_recipes());
    assert!(grammars.len() >= 25 && recipes.len() >= 10);
    let mut faults: Vec<String> = Vec::new();
    for (name, spec, text) in grammars.into_iter().chain(recipes) {
        let text = text.replace("\r\n", "\n");
        let original = tokens(&spec, &text);
        // Where the last line break is a token of its own, that token may go with it, unless it stands for a semicolon.
        let is_last_break = |token: &(Option<String>, &str)| {
            token.1 == "\n"
                && token.0.as_deref() != Some("Semi")
                && token.1.as_bytes().as_ptr_range().end == text.as_bytes().as_ptr_range().end
        };
        let shorter: Vec<_> = original.iter().filter(|token| !is_last_break(token)).cloned().collect();
        for ways in 1..8 {
            let [has_mark, has_crlf, lacks_end] = [1, 2, 4].map(|way| ways & way != 0);
            let saved = if lacks_end { text.strip_suffix('\n').unwrap_or(&text) } else { &text };
            let saved = if has_mark { "\u{FEFF}" } else { "" }.to_owned()
                + &saved.replace('\n', if has_crlf { "\r\n" } else { "\n" });
            let found = kinds(&tokens(&spec, &saved));
            if found != kinds(&original) && !(lacks_end && found == kinds(&shorter)) {
                faults.push(format!("{name}, mark: {has_mark}, CRLF: {has_crlf}, no last line break: {lacks_end}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
