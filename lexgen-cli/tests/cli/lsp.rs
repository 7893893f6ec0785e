//! `lexgen lsp`, as an editor talks to it. `scripts/check-neovim.lua` does that with a real one.

use crate::Desk;
use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

struct Editor {
    desk: Desk,
    server: Child,
    from_server: BufReader<ChildStdout>,
    legend: Value,
    /// What the server has sent unasked, and no test has taken yet.
    news: Vec<(String, Value)>,
}

impl Editor {
    fn connect(desk: Desk, arguments: &[&str]) -> Self {
        let mut server = desk.command(arguments).spawn().unwrap();
        let from_server = BufReader::new(server.stdout.take().unwrap());
        Self { desk, server, from_server, legend: Value::Null, news: Vec::new() }
    }

    fn start(desk: Desk, arguments: &[&str]) -> Self {
        let mut editor = Self::connect(desk, arguments);
        let capabilities = json!({"workspace": {"semanticTokens": {"refreshSupport": true}}});
        let answer = editor.ask("initialize", json!({"capabilities": capabilities})).unwrap();
        editor.legend = answer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        editor.tell("initialized", json!({}));
        editor
    }

    fn document(&self, name: &str) -> Value {
        let path = self.desk.0.join(name).to_str().unwrap().replace('\\', "/").replace(' ', "%20");
        json!({"uri": format!("file:///{}", path.trim_start_matches('/')), "version": 1})
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    /// Reads one message, and gives it if it is an answer.
    fn listen(&mut self) -> Option<Result<Value, i32>> {
        match Message::read(&mut self.from_server).unwrap().expect("the server has ended") {
            Message::Response(response) => return Some(response.response_result.map_err(|error| error.code)),
            Message::Notification(it) => self.news.push((it.method, it.params)),
            Message::Request(it) => self.news.push((it.method, it.params)),
        }
        None
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, i32> {
        Message::from(Request::new(1.into(), method.to_owned(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        std::iter::repeat_with(|| self.listen()).flatten().next().unwrap()
    }

    fn open(&mut self, name: &str, text: &str) {
        let uri = self.document(name)["uri"].clone();
        self.tell(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "", "version": 1, "text": text}}),
        );
    }

    fn edit(&mut self, name: &str, [line, start, end]: [u32; 3], text: &str) {
        let range = json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}});
        let changes = json!([{"range": range, "text": text}]);
        self.tell("textDocument/didChange", json!({"textDocument": self.document(name), "contentChanges": changes}));
    }

    fn at(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        let position = json!({"line": line, "character": character});
        self.ask(&format!("textDocument/{method}"), json!({"textDocument": self.document(name), "position": position}))
            .unwrap()
    }

    fn semantic(&mut self, how: &str, name: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = self.document(name);
        self.ask(&format!("textDocument/semanticTokens/{how}"), parameters).unwrap()
    }

    /// Each as its class, line, column and length.
    fn spell(&self, data: &Value) -> String {
        let (numbers, mut line, mut column) = (serde_json::from_value::<Vec<usize>>(data.clone()).unwrap(), 0, 0);
        let token = |token: &[usize]| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            format!("{} {line}:{column}+{}", self.legend[token[3]].as_str().unwrap(), token[2])
        };
        numbers.chunks(5).map(token).collect::<Vec<_>>().join(", ")
    }

    fn tokens(&mut self, name: &str) -> String {
        let answer = self.semantic("full", name, json!({}));
        self.spell(&answer["data"])
    }

    /// Waits for the first message of this method whose parameters pass the test.
    fn wait(&mut self, method: &str, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.news.iter().position(|(known, parameters)| known == method && test(parameters)) {
                return self.news.remove(index).1;
            }
            self.listen();
        }
    }

    /// The next diagnostics of a file, each as its place and its code.
    fn diagnostics(&mut self, name: &str) -> String {
        let published = self.wait("textDocument/publishDiagnostics", |it| {
            it["uri"].as_str().unwrap().ends_with(&name.replace(' ', "%20"))
        });
        let one = |found: &Value| {
            let [start, end] = ["start", "end"].map(|side| &found["range"][side]);
            format!("{}:{}-{} {}", start["line"], start["character"], end["character"], found["code"].as_str().unwrap())
        };
        published["diagnostics"].as_array().unwrap().iter().map(one).collect::<Vec<_>>().join(", ")
    }

    fn end(mut self) {
        assert_eq!(self.ask("shutdown", Value::Null), Ok(Value::Null));
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

const SPEC: &str = r#"skip r"\s+"; If = "if"; Text = r"'[^']*'"; Name = r"[a-zé]+";"#;

#[test]
fn tokens_and_errors_count_utf16() {
    let desk = Desk::new("lsp-language");
    desk.write("a.lex", SPEC);
    let mut editor = Editor::start(desk, &["lsp", "a.lex"]);
    editor.open("a b", "'😀' é ?\r\n'a\rb' if");
    assert_eq!(editor.diagnostics("a b"), "0:7-8 NoMatch");
    let first = editor.semantic("full", "a b", json!({}));
    assert_eq!(editor.spell(&first["data"]), "string 0:0+4, variable 0:5+1, string 1:0+2, string 2:0+2, keyword 2:3+2");

    editor.edit("a b", [0, 7, 99], "if");
    assert_eq!(editor.diagnostics("a b"), "");
    let delta = editor.semantic("full/delta", "a b", json!({"previousResultId": first["resultId"]}));
    assert_eq!(delta["edits"], json!([{"start": 10, "deleteCount": 0, "data": [0, 2, 2, 15, 0]}]));
    let stale = editor.semantic("full/delta", "a b", json!({"previousResultId": first["resultId"]}));
    assert!(stale["data"].is_array());
    let range = json!({"start": {"line": 2, "character": 3}, "end": {"line": 9, "character": 0}});
    let part = editor.semantic("range", "a b", json!({"range": range}));
    assert_eq!(editor.spell(&part["data"]), "keyword 2:3+2");

    let whole = json!([{"text": "'😁' è if"}]);
    editor.tell("textDocument/didChange", json!({"textDocument": editor.document("a b"), "contentChanges": whole}));
    assert_eq!(editor.tokens("a b"), "string 0:0+4, keyword 0:7+2");

    assert_eq!(editor.semantic("full", "not open", json!({})), Value::Null);
    assert_eq!(editor.ask("textDocument/hover", json!({})), Err(-32602));
    assert_eq!(editor.ask("textDocument/rename", json!({})), Err(-32601));
    editor.end();
}

#[test]
fn the_last_good_spec_stays_at_work() {
    let desk = Desk::new("lsp-follow");
    desk.write("a.lex", "Name = ");
    let mut editor = Editor::start(desk, &["lsp", "a.lex"]);
    editor.open("a", "if");
    assert_eq!((editor.tokens("a"), editor.diagnostics("a.lex")), (String::new(), "0:5-6 syntax".to_owned()));
    editor.wait("window/showMessage", |_| true);

    // The server sees this without being asked anything.
    editor.desk.write("a.lex", SPEC);
    editor.wait("workspace/semanticTokens/refresh", |_| true);
    assert_eq!(editor.tokens("a"), "keyword 0:0+2");
    editor.desk.write("a.lex", "include \"b.lex\";");
    editor.edit("a", [0, 2, 2], " if");
    assert_eq!(editor.tokens("a"), "keyword 0:0+2, keyword 0:3+2");
    for class in ["macro", "label"] {
        editor.desk.write("b.lex", format!("All = any+, class = {class};"));
        assert_eq!(editor.tokens("a"), format!("{class} 0:0+5"));
    }
    editor.open("a.lex", SPEC);
    editor.edit("a.lex", [0, 0, 0], "I = \"if\", class = type, priority = 1;");
    assert_eq!(editor.tokens("a"), "type 0:0+2, type 0:3+2");
    editor.end();
}

#[test]
fn specs_get_findings_definitions_and_examples() {
    let desk = Desk::new("lsp-specs");
    desk.write("common.lex", "\nlet digit = r\"[0-9]\";");
    let mut editor = Editor::start(desk, &["lsp"]);
    editor.open("a.lex", "include \"common.lex\";\r\n/*😀*/ A = digit+; B = digit+;\r\n");
    assert_eq!(editor.diagnostics("a.lex"), "1:19-29 never_wins");
    assert!(editor.tokens("a.lex").starts_with("keyword 0:0+7, string 0:8+12, comment 1:0+6, type 1:7+1"));

    // Both go on working while the spec is faulty.
    editor.edit("a.lex", [0, 0, 0], "C = nothing;\n");
    assert_eq!(editor.diagnostics("a.lex"), "0:4-11 unknown_name");
    let found = editor.at("definition", "a.lex", 2, 12);
    assert_eq!(
        (&found[0]["uri"], &found[0]["range"]["start"]),
        (&editor.document("common.lex")["uri"], &json!({"line": 1, "character": 4}))
    );
    assert_eq!(
        editor.at("hover", "a.lex", 2, 7)["contents"]["value"],
        r#"The rule `A` wins "0", for example. Its class is `number`."#
    );

    editor.desk.write("common.lex", "let digit = r\"[\";");
    editor.edit("a.lex", [0, 0, 99], "");
    assert!(editor.diagnostics("a.lex").starts_with("1:9-19 "));
    editor.end();
}

#[test]
fn a_file_that_is_included_need_not_use_its_patterns() {
    let desk = Desk::new("lsp-included");
    desk.write("a.lex", "include \"common.lex\";");
    let mut editor = Editor::start(desk, &["lsp"]);
    for (name, expected) in [("common.lex", ""), ("alone.lex", "0:4-5 unused_name")] {
        editor.open(name, "let d = \"0\"; skip \" \";");
        assert_eq!(editor.diagnostics(name), expected);
    }
    editor.end();
}

#[test]
fn derives_get_them_too() {
    let mut editor = Editor::start(Desk::new("lsp-derives"), &["lsp"]);
    editor.open("plain.rs", "fn main() {}");
    assert_eq!(editor.diagnostics("plain.rs"), "");
    editor.open("a.rs", "#[derive(Lexer)] #[lexer(subpattern d = \"[0-9]\")] enum T {\n#[regex(\"(?&d)+\")] A,\n#[regex(\"[0-9]+\")] B }");
    assert_eq!(editor.diagnostics("a.rs"), "2:8-16 never_wins");
    assert_eq!(editor.at("definition", "a.rs", 1, 12)[0]["range"]["start"], json!({"line": 0, "character": 36}));
    assert!(editor.at("hover", "a.rs", 1, 19)["contents"]["value"].as_str().unwrap().contains("wins \"0\""));
    assert_eq!(editor.tokens("a.rs"), "");
    editor.end();
}

#[test]
fn a_session_starts_with_initialize() {
    let mut editor = Editor::connect(Desk::new("lsp-start"), &["lsp"]);
    assert_eq!(editor.ask("shutdown", Value::Null), Err(ErrorCode::ServerNotInitialized as i32));
    assert!(editor.ask("initialize", json!({})).unwrap()["capabilities"].is_object());
    editor.end();

    let mut editor = Editor::connect(Desk::new("lsp-no-start"), &["lsp"]);
    editor.tell("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(2));
}

#[test]
fn a_message_that_cannot_be_read_does_not_end_the_server() {
    let mut editor = Editor::start(Desk::new("lsp-unreadable"), &["lsp"]);
    let framed = |body: &[u8]| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
    for (bytes, code) in [
        (framed(b"{"), ErrorCode::ParseError),
        (framed(b"[1]"), ErrorCode::InvalidRequest),
        (b"Content-Length: 99999999999999\r\n\r\n{}".to_vec(), ErrorCode::ParseError),
    ] {
        editor.server.stdin.as_mut().unwrap().write_all(&bytes).unwrap();
        // The id of the answer is null, which `Message` cannot hold.
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            assert_ne!(editor.from_server.read_line(&mut head).unwrap(), 0);
        }
        let mut body = vec![0; head.trim_start_matches("Content-Length:").trim().parse().unwrap()];
        editor.from_server.read_exact(&mut body).unwrap();
        let answer: Value = serde_json::from_slice(&body).unwrap();
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&Value::Null, &json!(code as i32)));
    }
    let odd_texts = [
        ("raw.lex", &b"\xED\xA0\xBD"[..], 1),
        ("cut.lex", b"\xE2\x82", 2),
        ("escaped.lex", br"\ud83d", 1),
        ("low.lex", br"\ude00\ud83d\ude00", 3),
        ("backslash.lex", br"\\ud83d", 6),
    ];
    for (name, odd, columns) in odd_texts {
        let uri = editor.document(name)["uri"].clone();
        let head = format!(
            r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{{"uri":{uri},"languageId":"","version":1,"#
        );
        let body = [head.as_bytes(), br#""text":"skip \""#, odd, br#"\";"}}}"#].concat();
        editor.server.stdin.as_mut().unwrap().write_all(&framed(&body)).unwrap();
        assert_eq!(editor.tokens(name), format!("keyword 0:0+4, string 0:5+{}", columns + 2), "{name}");
    }
    editor.end();
}

#[test]
#[cfg(unix)]
fn an_address_keeps_its_host_and_its_spelling() {
    let desk = Desk::new("lsp-addresses");
    desk.write("[id]/common.lex", "let digit = r\"[0-9]\";");
    let mut editor = Editor::start(desk, &["lsp"]);
    let local = editor.document("[id]")["uri"].as_str().unwrap().to_owned();
    for folder in [local.clone(), local.replace("file://", "file://host")] {
        let uri = json!(format!("{folder}/é|100%.lex"));
        let text = "include \"common.lex\"; let own = digit;\nA = own; B = digit;";
        let document = json!({"uri": uri, "languageId": "", "version": 1, "text": text});
        editor.tell("textDocument/didOpen", json!({"textDocument": document}));
        let published = editor.wait("textDocument/publishDiagnostics", |_| true);
        assert_eq!((&published["uri"], &published["diagnostics"][0]["code"]), (&uri, &json!("never_wins")));
        let mut defined_in = |character: u32| {
            let place = json!({"textDocument": {"uri": uri}, "position": {"line": 1, "character": character}});
            editor.ask("textDocument/definition", place).unwrap()[0]["uri"].clone()
        };
        assert_eq!(defined_in(5), uri);
        assert_eq!(defined_in(14), json!(folder.replace("[id]", "%5Bid%5D") + "/common.lex"));
    }
    editor.end();
}
