// The words of a shell, and here-documents, one to a command.

Newline = "\n";
Heredoc = r#"<<-?[ \t]*['"]?(?<tag>[A-Za-z0-9_]+)['"]?"#, push(Command);

mode Main, Command {
    skip r"[ \t]+";
    skip r"#[^\n]*";
    Word = r#"([^\s|&;<>()'"\\#]|\\(?s:.)|'[^']*'|"([^"\\]|\\(?s:.))*")+"#;
    Operator = r"[|&;<>()]|\|\||&&|>>|[<>]&";
}

// The rest of the command's line. No rule takes its end, so `otherwise` hands the tag on to the body.
mode Command {
    otherwise goto(Body);
}

mode Body {
    skip r"\n\t*";
    Line = r"[^\n]+";
    HeredocEnd = r"[A-Za-z0-9_]+", same_as(tag), pop;
    eof Unclosed;
}
