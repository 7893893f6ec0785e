// Python with its context rules, and without values or recovery. `src/context` has the same tokens for logos.

option layout(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close));

let name = r"[\p{XID_Start}_]\p{XID_Continue}*";
let digits = r"[0-9](_?[0-9])*";
let exponent = r"[eE][+-]?" digits;
let float = (digits? "." digits | digits ".") exponent? | digits exponent;
let escape = r"\\(\r\n|(?s:.))";
let plain = r"(?i-u)(r|u|b|br|rb)?";
let long_single = plain "'''" ("'"{0,2} (r"[^'\\]" | escape))*;
let long_double = plain "\"\"\"" ("\""{0,2} (r#"[^"\\]"# | escape))*;
let single = plain "'" (r"[^'\\\r\n]" | escape)*;
let double = plain "\"" (r#"[^"\\\r\n]"# | escape)*;
let string = single "'" | double "\"" | long_single "'''" | long_double "\"\"\"";
let quotes = r#"'|"|'''|""""#;

Newline = r"\r\n?|\n", mode(Main, Nested, Field);

mode Main, Nested, Field {
    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)";

    Keyword = r"False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally"
        | r"for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield";
    Name = name;
    Number = float | (float | digits) r"[jJ]" | r"[1-9](_?[0-9])*|0(_?0)*";
    Number = r"0([xX](_?[0-9a-fA-F])+|[oO](_?[0-7])+|[bB](_?[01])+)";

    String = string;
    FStringStart = r"[fF](?<quote>(?&quotes))", push(Text), describe = "f-string";
    FStringStart = r"([fF][rR]|[rR][fF])(?<quote>(?&quotes))", push(RawText);

    Operator = r"[-+*/%&|^@<>=]=?|(\*\*|//|<<|>>)=?|!=|->|\.\.\.|[~.,;]";
}

Operator = r":=?", mode(Main, Nested);
Open = r"[(\[{]";
Close = r"[)\]}]";

mode Nested, Field {
    Open = r"[(\[{]", push(Nested);
    Close = r"[)\]}]", pop;
}

mode Field {
    Operator = "!";
    Operator = ":", goto(Format);
}

mode Format {
    FStringMiddle = r"[^{}]+";
    Open = "{", push(Field);
    Close = "}", pop;
}

mode Text, RawText {
    FStringMiddle = r#"[^'"\\{}]+|['"]|\{\{|\}\}|\\(\r\n|[^{}])"#;
    FStringMiddle = "\\", followed_by(r"[{}]");
    FStringEnd = quotes, same_as(quote), priority = 1, pop;
    Open = "{", push(Field);
}

FStringMiddle = r"\\N\{[^{}]*\}", mode(Text);

eof End;
