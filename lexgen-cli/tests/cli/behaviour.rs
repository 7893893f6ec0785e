//! Files, pipes and exit statuses.

use crate::Desk;
use std::time::{Duration, SystemTime};

const WORDS: &str = "skip r\"\\s+\";\nWord = r\"\\w+\";\n";

#[test]
fn the_output_file() {
    let desk = Desk::new("output");
    desk.write("a.lex", WORDS).write("bad.lex", "A = ;");
    let (path, code) = (desk.0.join("a.rs"), desk.run(&["a.lex"]).out);
    assert_eq!(desk.run(&["a.lex", "-o", "a.rs", "--check"]).status, 1);
    assert!(!path.exists());
    assert_eq!(desk.run(&["a.lex", "-o", "a.rs"]).out, "");

    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30);
    std::fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
    for (arguments, status) in [
        (&["a.lex"][..], 0),
        (&["a.lex", "--check"], 0),
        (&["a.lex", "--check", "--backend", "table"], 1),
        (&["a.lex", "--check", "--safe"], 1),
        (&["bad.lex"], 1),
        (&["missing.lex"], 2),
    ] {
        assert_eq!(desk.run(&[arguments, &["-o", "a.rs"]].concat()).status, status, "{arguments:?}");
        assert!(
            std::fs::read_to_string(&path).unwrap() == code && path.metadata().unwrap().modified().unwrap() == long_ago
        );
    }
    for arguments in
        [&["a.lex", "-o", "a.lex"][..], &["a.lex", "-o", "no/a.rs"], &["a.lex", "-o", "."], &["a.lex", "--check"], &[]]
    {
        assert_eq!(desk.run(arguments).status, 2, "{arguments:?}");
    }
    assert_eq!(std::fs::read_dir(&desk.0).unwrap().count(), 3);
    assert!(code.contains("unsafe {") && !desk.run(&["a.lex", "--safe"]).out.contains("unsafe"));
}

#[test]
fn inputs_however_they_are_saved() {
    let desk = Desk::new("inputs");
    desk.write("a.lex", WORDS).write("bytes.lex", "option utf8 = false; Byte = any;");
    let utf16: Vec<u8> = "\u{FEFF}é\r\n\tb".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for input in ["é\n\tb\n".as_bytes(), "\u{FEFF}é\r\tb".as_bytes(), &utf16] {
        desk.write("input", input);
        for outcome in [desk.run(&["run", "a.lex", "input"]), desk.pipe(&["run", "a.lex"], input)] {
            assert_eq!(outcome.out, "1:1      Word         \"é\"\n2:2      Word         \"b\"\n");
        }
    }
    let latin = desk.pipe(&["run", "a.lex"], b"caf\xE9");
    assert!(latin.status == 2 && latin.out.is_empty() && latin.err.contains("Latin-1"));
    let json = |spec: &str, input: &[u8]| {
        serde_json::from_str::<serde_json::Value>(&desk.pipe(&["run", spec, "--format", "json"], input).out).unwrap()
    };
    assert_eq!(json("bytes.lex", b"\xFF\xFE")[1]["text"], serde_json::json!([254]));
    assert_eq!(json("a.lex", b""), serde_json::json!([]));
}

#[test]
fn a_dropped_mark_is_told_of_only_where_a_compiled_scanner_would_mind_it() {
    let desk = Desk::new("marks");
    desk.write("in/marked", "\u{FEFF}ab");
    for (rules, minds) in [
        (r#"A = r"[a-z]+";"#, true),
        (r#"A = any+;"#, true),
        (r#"skip "\u{FEFF}"; A = r"\A[a-z]+";"#, true),
        (r#"skip "\u{FEFF}"; A = r"[a-z]+";"#, false),
        (r#"option bom = skip; A = r"\A[a-z]+";"#, false),
    ] {
        desk.write("a.lex", rules);
        for outcome in [desk.run(&["run", "a.lex", "in/marked"]), desk.run(&["test", "a.lex", "in", "--update"])] {
            assert_eq!((outcome.status, outcome.err.contains("add `option bom = skip;`")), (0, minds), "{rules}");
        }
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new("pipe");
    desk.write("a.lex", WORDS).write("input", "word\n".repeat(200_000));
    for arguments in [&["a.lex"][..], &["run", "a.lex", "input"], &["lang", "search", "or", "input"]] {
        let mut child = desk.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn completions_and_help() {
    let desk = Desk::new("help");
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(desk.run(&["completions", shell]).out.contains("deny-warnings"));
    }
    for command in ["check", "run", "explain", "trace", "graph", "report", "diff", "lang", "import", "completions"] {
        assert!(
            desk.run(&[command, "--help"]).out.contains(&format!("lexgen {command} "))
                && desk.run(&[command, "-h"]).out.contains("Example")
        );
    }
}

#[test]
fn a_report_keeps_the_users_text_as_text() {
    let desk = Desk::new("report");
    let page = desk
        .write("a.lex", "A = \"</script><img>\"; B = \"</script><img>\"; C = r\"[<&\\x22]\";")
        .run(&["report", "a.lex"])
        .out;
    assert_eq!((page.matches("<svg").count(), page.matches("</script>").count(), page.contains("<img")), (3, 2, false));
}

#[test]
fn a_misspelt_command_is_not_taken_for_a_spec() {
    let desk = Desk::new("misspelt");
    desk.write("a.lex", "A = \"a\";").write("chec", "A = \"a\";");
    assert!(desk.run(&["chek", "a.lex"]).err.contains("'check'"));
    assert!(desk.run(&["chec"]).out.contains("pub enum Token"));
}
