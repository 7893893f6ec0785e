//! The specs and the transcripts in the manual. Its Rust code runs as doc tests of `lexgen-tests`.
//!
//! A block marked `lex` is a spec without findings. If a file name follows the mark, as in
//! `text nfa.txt`, the block is saved under it for the `console` blocks of the same page.

use crate::Desk;
use std::path::Path;

/// Splits at blanks outside single quotes.
fn arguments(line: &str) -> Vec<&str> {
    line.split('\'')
        .enumerate()
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
fn examples_in_the_manual() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages.chain([root.join("README.md"), root.join("lexgen-cli/README.md")]) {
        let (desk, text) = (Desk::new("manual"), std::fs::read_to_string(&page).unwrap().replace("\r\n", "\n"));
        for (info, body) in text.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            match info.split_once(' ') {
                Some((_, name)) => _ = desk.write(name, format!("{body}\n")),
                None if info == "lex" => {
                    assert_eq!(desk.pipe(&["check", "-"], body.as_bytes()).err, "", "{}", page.display())
                }
                None if info == "console" => {
                    for (line, expected) in
                        body.split("$ lexgen ").skip(1).map(|run| run.split_once('\n').unwrap_or((run, "")))
                    {
                        let outcome = desk.run(&arguments(line));
                        assert_eq!(
                            (outcome.out + &outcome.err).trim_end(),
                            expected.trim_end(),
                            "{}: {line}",
                            page.display()
                        );
                        commands += 1;
                    }
                }
                None => {}
            }
        }
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| link.ends_with(".md") || link.starts_with("../"))
        {
            assert!(page.with_file_name(link).exists(), "{}: {link}", page.display());
        }
    }
    assert!(commands >= 10);
}

/// A crate's README is shown without the files around it.
#[test]
fn the_readmes_of_crates_have_no_relative_links() {
    for name in ["cli", "core", "logos", "macro", "runtime"] {
        let text =
            std::fs::read_to_string(format!("{}/../lexgen-{name}/README.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert_eq!(text.split("](").skip(1).find(|link| !link.starts_with("https://")), None);
    }
}
