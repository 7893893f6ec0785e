// A part of a shell: words, operators, and here-documents, one to a command. It does not look into `$(...)` and `${...}`,
// and the tag of a here-document is quoted as a whole or not at all.

option bom = skip;

let plain = r#"[^\s|&;<>()'"\\]"#;
let tag = r"[ \t]*" (r"\\?(?<tag>(?&plain)+)" | r"'(?<tag>[^'\r\n]+)'" | r#""(?<tag>[^"\r\n]+)""#);
let quoted = r#"\\(\r\n|(?s:.))|'[^']*'|"([^"\\]|\\(?s:.))*""#;

Newline = r"\r?\n";
Heredoc = "<<" tag, push(Command);
Heredoc = "<<-" tag, push(CommandWithTabs), priority = 1;

mode Main, Command, CommandWithTabs {
    skip r"[ \t]+|\\\r?\n", priority = 1;
    skip r"#[^\r\n]*";
    Word = (plain | quoted)+ - (r"#|\\\r?\n" any*);
    Operator = r"[|&;<>()]|\|\||&&|>>|<<<|[<>]&";
}

// The rest of the command's line. No rule takes its end, so `otherwise` hands the tag on to the body.
mode Command { otherwise goto(Body); }
mode CommandWithTabs { otherwise goto(BodyWithTabs); }

// Only `<<-` drops the tabs at the start of each line.
mode Body { skip r"[\r\n]"; }
mode BodyWithTabs { skip r"[\r\n]\t*"; }

mode Body, BodyWithTabs {
    Line = r"[^\r\n]+";
    HeredocEnd = r"[^\r\n]+", same_as(tag), pop;
    eof Unclosed;
}
