// Python, with blocks, and with f-strings taken apart as in Python 3.12.
// A backslash that continues a line's indentation is not counted as Python counts it.

option layout(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close));
option recover;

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

/// The end of a logical line.
Newline = r"\r\n?|\n", mode(Main, Nested, Field);

// `Field` is between the braces of an f-string, and `Nested` inside further brackets there.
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

// An unknown escape stands for itself, but these have to be complete.
let hex = r"[0-9a-fA-F]";
let good_bytes = r"([^\\]|\\[^x]|\\x(?&hex){2})*";
let good_text = r"([^\\]|\\[^xuUN]|\\x(?&hex){2}|\\u(?&hex){4}|\\U(?&hex){8}|\\N\{)*";
let spoiled = ((r#"[bB]['"]"# any*) - good_bytes) | ((r#"[uU]?['"]"# any*) - good_text);
error BadEscape = string & spoiled, describe = "invalid escape in", as(String), priority = 1, mode(Main, Nested, Field);
let short_escape = r"\\(x(?&hex)?|u(?&hex){0,3}|U(?&hex){0,7})";
error IncompleteEscape = short_escape, not_followed_by(hex), as(FStringMiddle), priority = 1, mode(Text);

// Otherwise three quotes are an empty string and the start of another.
error UnclosedLongString = (long_single "'"{0,2} | long_double "\""{0,2}) "\\"?, as(String), mode(Main, Nested, Field);

// An unclosed string leaves a closing bracket alone, or else no later line would end.
let balanced = (r"[^()\[\]{}]" | r"[(\[{][^()\[\]{}]*[)\]}]")*;
error UnclosedString = (single | double) & balanced, followed_by(r"[)\]}]"), as(String);

// Only an f-string in three quotes goes on in the next line.
let field = r#"\{[^{}'"\#\\\r\n]*\}"#;
let open_f_string = r"[fF][rR]?|[rR][fF]" (r"'([^'\\{\r\n]|\\[^{\r\n]|(?&field))+" | r#""([^"\\{\r\n]|\\[^{\r\n]|(?&field))+"#);
error UnclosedFString = open_f_string, followed_by(r"[\r\n]"), describe = "unclosed f-string", as(String);
error UnclosedCharacterName = r#"\\N\{[^{}'"\r\n]*"#, as(FStringMiddle), mode(Text);
