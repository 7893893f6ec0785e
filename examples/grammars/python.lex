// Python, with f-strings taken apart. Brackets are modes, so that a line break inside them is a blank.

let name = r"[\p{XID_Start}_]\p{XID_Continue}*";
let digits = r"[0-9](_?[0-9])*";
let exponent = r"[eE][+-]?" digits;
let float = (digits? "." digits | digits ".") exponent? | digits exponent;
let escape = r"\\(\r\n|(?s:.))";
let plain = r"(?i-u)(r|u|b|br|rb)?";
let formatted = r"(?i-u)f";
let raw = r"(?i-u)(fr|rf)";
let in_text = "{{" | "}}" | r"\\(\r\n|[^{}])";

/// The end of a logical line.
Newline = r"\r\n?|\n";

mode Main, Nested, Field {
    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)";

    Keyword = r"False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally"
        | r"for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield";
    Name = name;
    Number = float | (float | digits) r"[jJ]" | r"[1-9](_?[0-9])*|0(_?0)*";
    Number = r"0([xX](_?[0-9a-fA-F])+|[oO](_?[0-7])+|[bB](_?[01])+)";

    String = plain "'" (r"[^'\\\r\n]" | escape)* "'";
    String = plain "\"" (r#"[^"\\\r\n]"# | escape)* "\"";
    String = plain "'''" ("'"{0,2} (r"[^'\\]" | escape))* "'''";
    String = plain "\"\"\"" ("\""{0,2} (r#"[^"\\]"# | escape))* "\"\"\"";

    FStringStart = formatted "'", push(Single);
    FStringStart = formatted "\"", push(Double);
    FStringStart = formatted "'''", push(LongSingle);
    FStringStart = formatted "\"\"\"", push(LongDouble);
    FStringStart = raw "'", push(RawSingle);
    FStringStart = raw "\"", push(RawDouble);
    FStringStart = raw "'''", push(RawLongSingle);
    FStringStart = raw "\"\"\"", push(RawLongDouble);

    Open = r"[(\[{]", push(Nested);
    Close = r"[)\]}]", pop;
    Operator = r"[-+*/%&|^@<>=]=?|(\*\*|//|<<|>>)=?|!=|->|\.\.\.|[~.,;]";
}

mode Nested, Field {
    skip r"[\r\n]+";
}

Operator = r":=?", mode(Main, Nested);

// Between the braces of an f-string.
mode Field {
    Operator = "!";
    Operator = ":", goto(Format);
}

mode Format {
    FStringMiddle = r"[^{}]+";
    Open = "{", push(Field);
    Close = "}", pop;
}

mode Single, Double, LongSingle, LongDouble, RawSingle, RawDouble, RawLongSingle, RawLongDouble {
    Open = "{", push(Field);
    FStringMiddle = in_text;
    FStringMiddle = "\\", followed_by(r"[{}]");
}

FStringMiddle = r"\\N\{[^{}]*\}", mode(Single, Double, LongSingle, LongDouble);

mode Single, RawSingle {
    FStringMiddle = r"[^'\\{}\r\n]+";
    FStringEnd = "'", pop;
}

mode Double, RawDouble {
    FStringMiddle = r#"[^"\\{}\r\n]+"#;
    FStringEnd = "\"", pop;
}

mode LongSingle, RawLongSingle {
    FStringMiddle = r"[^'\\{}]+|'";
    FStringEnd = "'''", pop;
}

mode LongDouble, RawLongDouble {
    FStringMiddle = r#"[^"\\{}]+|""#;
    FStringEnd = "\"\"\"", pop;
}

eof End;
