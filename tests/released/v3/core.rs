// The public items that this release added to lexgen-core.

use lexgen_core::toolbox::{self, CLASSES, Coverage, ErrorReport, Highlighter, Highlights, Mark, Medium, Outline, TextMate};
use lexgen_core::{Error, Limits, Part, Spec, part_at};

const EVERYTHING: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/released/v3/everything.lex");

#[test]
fn included_files() -> Result<(), Error> {
    let spec = Spec::read(EVERYTHING)?;
    assert!(matches!(spec.included(), [only] if only.ends_with("common.lex")));
    let offset = spec.text().find("BadNumber").unwrap();
    let Part { name, text, start, .. } = part_at(spec.name(), spec.text(), offset);
    assert!(name.ends_with("common.lex") && text[offset - start..].starts_with("BadNumber"));
    assert_eq!(part_at(spec.name(), spec.text(), 0).name, EVERYTHING);
    Ok(())
}

#[test]
fn errors_plans_and_coverage() -> Result<(), Error> {
    let spec = Spec::read(EVERYTHING)?;
    let ErrorReport { name, message, at, kind, .. } = toolbox::run(&spec, b"3x")?.next().unwrap().error.unwrap();
    assert_eq!((&name[..], &message[..], at, kind.as_deref()), ("BadNumber", "malformed number `3x`", 0..2, Some("Int")));
    assert!(toolbox::has_diagnostics(&spec));
    assert!(toolbox::plan(&spec, None)?.contains("Body") && toolbox::plan(&spec, Some(b"a b"))?.contains("Name"));

    let spec = Spec::parse("a.lex", r#"If = "if"; Int = r"[0-9]+";"#)?;
    let mut coverage: Coverage<'_> = Coverage::new(&spec)?;
    coverage.add(b"42")?;
    assert_eq!((coverage.rules(), coverage.gaps()[0].code), ((1, 2), "not_reached"));
    Ok(())
}

#[test]
fn editors() -> Result<(), Error> {
    let text = r#"let digit = r"[0-9]"; skip " "; If = "if"; Int = digit+;"#;
    let spec = Spec::parse("a.lex", text)?;
    let highlighter: Highlighter<'_> = Highlighter::new(&spec)?;
    let mut highlights: Highlights = highlighter.scan(b"if 1")?;
    highlighter.rescan(&mut highlights, "if ? 1", 3..3);
    let marks = highlights.marks().iter().cloned();
    let marks: Vec<_> = marks.map(|Mark { span, class, error, .. }| (span, class, error.map(|it| it.name))).collect();
    assert_eq!(marks, [(0..2, Some("keyword"), None), (3..4, None, Some("NoMatch".to_owned())), (5..6, Some("number"), None)]);
    let classes: &[&str] = CLASSES;
    assert!(classes.contains(&"typeParameter"));

    assert_eq!((Medium::default(), toolbox::highlight(&spec, "a", b"if", Medium::PlainTerminal)?.trim()), (Medium::Terminal, "if"));
    assert!(toolbox::highlight(&spec, "a", b"if", Medium::Html)?.contains(r#"<span class="keyword">if</span>"#));
    let TextMate { grammar, approximations, .. } = toolbox::export_textmate(&spec, "mini")?;
    assert!(grammar.contains("source.mini") && approximations.is_empty());

    let outline: Outline = Outline::read("a.lex", text, None, Limits::default()).unwrap();
    let definitions = outline.definitions(outline.text().rfind("digit").unwrap());
    assert_eq!((definitions.len(), &text[definitions[0].clone()]), (1, "digit"));
    assert!(toolbox::describe(&spec, text.find("If").unwrap()).unwrap().contains("keyword"));
    Ok(())
}

#[test]
fn antlr() -> Result<(), Error> {
    let import = toolbox::import_antlr("Sum.g4", include_bytes!("Sum.g4"), |file| std::fs::read(file), Limits::default())?;
    let spec = Spec::parse("sum.lex", &import.spec)?;
    let kinds: Vec<_> = toolbox::run(&spec, b"1 /* a */ + 2")?.filter_map(|token| token.kind).collect();
    assert_eq!((kinds.len(), &kinds[1][..], import.inexact), (3, "Plus", 0));
    Ok(())
}
