// Python, with its values, with blocks, and with f-strings and t-strings taken apart as in Python 3.14.
// A backslash that continues a line's indentation is not counted as Python counts it.

use std::borrow::Cow;

option layout(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close), tabs = consistent);
option recover;
option bom = skip;

let name = r"[\p{XID_Start}_]\p{XID_Continue}*";
let digits = r"[0-9](_?[0-9])*";
let exponent = r"[eE][+-]?" digits;
let float = (digits? "." digits | digits ".") exponent? | digits exponent;
let hex = r"[0-9a-fA-F]";

escapes text {
    r#"\\(?<sign>['"\\])"# => sign;
    "\\a" => "\x07";
    "\\b" => "\x08";
    "\\f" => "\x0C";
    "\\n" => "\n";
    "\\r" => "\r";
    "\\t" => "\t";
    "\\v" => "\x0B";
    r"\\(?<code>[0-7]{1,3})" => char(code, 8);
    r"\\x(?<code>(?&hex){2})" | r"\\u(?<code>(?&hex){4})" | r"\\U(?<code>(?&hex){8})" => char(code, 16);
    r"\\(\r\n?|\n)" => "";
    r"\r\n?" => "\n";
}

escapes bytes {
    r#"\\(?<sign>['"\\])"# => sign;
    "\\a" => "\x07";
    "\\b" => "\x08";
    "\\f" => "\x0C";
    "\\n" => "\n";
    "\\r" => "\r";
    "\\t" => "\t";
    "\\v" => "\x0B";
    r"\\(?<code>[0-7]{1,3})" => byte(code, 8);
    r"\\x(?<code>(?&hex){2})" => byte(code, 16);
    r"\\(\r\n?|\n)" => "";
    r"\r\n?" => "\n";
}

escapes line_end {
    r"\r\n?" => "\n";
}

// A backslash that starts none of those escapes stands for itself.
let escape = r"\\(\r\n|(?s:.))";
let in_single = (r"[^'\\\r\n]" | escape)*;
let in_double = (r#"[^"\\\r\n]"# | escape)*;
let in_long_single = ("'"{0,2} (r"[^'\\]" | escape))*;
let in_long_double = ("\""{0,2} (r#"[^"\\]"# | escape))*;
let short = r"'(?<body>(?&in_single))'" | r#""(?<body>(?&in_double))""#;
let long = r"'''(?<body>(?&in_long_single))'''" | r#""""(?<body>(?&in_long_double))""""#;

let plain = r"(?i-u)(r|u|b|br|rb)?";
let long_single = plain "'''" in_long_single;
let long_double = plain "\"\"\"" in_long_double;
let single = plain "'" in_single;
let double = plain "\"" in_double;
let string = single "'" | double "\"" | long_single "'''" | long_double "\"\"\"";
let quotes = r#"'|"|'''|""""#;
let short_quote = r#"(?<quote>['"])"#;
let long_quote = r#"(?<quote>'''|""")"#;
let named = r"\\N\{[^{}]*\}";
let beyond_str = r"\\(u|U0000)[dD][89a-fA-F](?&hex){2}" | named;

/// The end of a logical line.
Newline = r"\r\n?|\n", mode(Main, Nested, Field);

// `Field` is between the braces of an f-string, and `Nested` inside further brackets there.
mode Main, Nested, Field {
    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)";

    Keyword = r"False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally"
        | r"for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield";
    Name(TokenSymbol) = name, intern = exact;
    Int(u64) = r"[1-9](_?[0-9])*|0(_?0)*", radix = 10;
    Int = r"0[xX](_?(?&hex))+", radix = 16;
    Int = r"0[oO](_?[0-7])+", radix = 8;
    Int = r"0[bB](_?[01])+", radix = 2;
    /// An integer that may be beyond 64 bits, as it is written.
    BigInt(&'s str) = r"[1-9](_?[0-9]){19,}|0([xX](_?(?&hex)){17,}|[oO](_?[0-7]){22,}|[bB](_?[01]){65,})", priority = 1;
    Float(f64) = float, radix = 10;
    Imaginary(f64) = r"(?<n>(?&float)|(?&digits))[jJ]", from = n, radix = 10;

    // With its own rules for each length of quotes, a string's body is at a known distance from its ends.
    String(Cow<'s, str>) = r"[uU]?" short, from = body, decode = text;
    String = r"[uU]?" long, from = body, decode = text;
    String = r"[rR]" short, from = body, decode = line_end;
    String = r"[rR]" long, from = body, decode = line_end;
    Bytes(Cow<'s, [u8]>) = r"[bB]" short, from = body, decode = bytes;
    Bytes = r"[bB]" long, from = body, decode = bytes;
    Bytes = r"[bB][rR]|[rR][bB]" (short | long), from = body, decode = line_end;
    /// A string as it is written, if it has a surrogate, which no `str` can hold, or a character's name, which takes a table.
    Verbatim(&'s str) = string & (r#"[uU]?['"]"# (r"[^\\]" | escape)* beyond_str any*), priority = 1, describe = "string";
    FStringStart = r"[fF]" short_quote, push(Text), describe = "f-string";
    FStringStart = r"[fF]" long_quote, push(LongText);
    FStringStart = r"[fF][rR]|[rR][fF]" short_quote, push(RawText);
    FStringStart = r"[fF][rR]|[rR][fF]" long_quote, push(LongRawText);
    /// The rest of a t-string has the tokens of an f-string.
    TStringStart = r"[tT]" short_quote, push(Text), describe = "t-string";
    TStringStart = r"[tT]" long_quote, push(LongText);
    TStringStart = r"[tT][rR]|[rR][tT]" short_quote, push(RawText);
    TStringStart = r"[tT][rR]|[rR][tT]" long_quote, push(LongRawText);

    Operator = r"[-+*/%&|^@<>=]=?|(\*\*|//|<<|>>)=?|!=|->|\.\.\.|[~.,;]";
}

Operator = r":=?", mode(Main, Nested);
Open = r"[(\[{]";
Close = r"[)\]}]";

Open = r"[(\[{]", push(Nested), mode(Nested, Field);
Close = r"[)\]}]", pop, mode(Nested);

// A field's opening brace also enters the mode of its format, which waits below `Field` for a colon.
mode Field {
    Operator = "!";
    Operator = ":", pop;
    Close = "}", pop, pop;
}

Open = "{", push(Format), push(Field), mode(Text, Format);
Open = "{", push(LongFormat), push(Field), mode(LongText, LongFormat);
Open = "{", push(RawFormat), push(Field), mode(RawText, RawFormat);
Open = "{", push(LongRawFormat), push(Field), mode(LongRawText, LongRawFormat);
Close = "}", pop, mode(Format, LongFormat, RawFormat, LongRawFormat);

// Only the long modes have a rule for a line break. So it ends the others, with one error.
mode Text, LongText, RawText, LongRawText {
    FStringMiddle(Cow<'s, str>) = r#"['"]"#;
    FStringMiddle = r"(?<brace>\{)\{" | r"(?<brace>\})\}", from = brace;
    FStringMiddle = "\\", followed_by(r"[{}]");
    FStringEnd = quotes, same_as(quote), priority = 1, pop;
}

FStringMiddle = r#"[^'"\\{}\r\n]+"#, followed_by(r#"['"\\{}]"#), priority = 1, mode(Text, RawText);
FStringMiddle = r#"[^'"\\{}]+"#, decode = line_end, mode(LongText, LongRawText);
FStringMiddle = r"\\(\r\n|[^{}])", decode = line_end, mode(RawText, LongRawText);
FStringMiddle = r"\\[^{}]" | (text & ("\\" any*)), decode = text, mode(Text, LongText);
Verbatim = beyond_str, priority = 1, mode(Text, LongText);

// A quote in a short format is text only if a brace follows. Else it is the end of the f-string, where the field's brace is missing.
let in_format(plain) = (plain | r"\\(\r\n|[^N{}])")+;
let before_brace = r"[{}]|\\N\{";
FStringMiddle = in_format(r#"[^'"\\{}\r\n]"#), decode = text, mode(Format);
FStringMiddle = in_format(r"[^\\{}\r\n]"), followed_by(before_brace), decode = text, priority = 1, mode(Format);
FStringMiddle = in_format(r"[^\\{}]"), decode = text, mode(LongFormat);
FStringMiddle = "\\", followed_by(r"[{}]"), mode(Format, LongFormat);
Verbatim = named, mode(Format, LongFormat);
FStringMiddle = r#"([^'"{}\r\n]|\\(\r\n?|\n))+"#, decode = line_end, mode(RawFormat);
FStringMiddle = r"([^{}\r\n]|\\(\r\n?|\n))+", followed_by(r"[{}]"), decode = line_end, priority = 1, mode(RawFormat);
FStringMiddle = r"[^{}]+", decode = line_end, mode(LongRawFormat);

eof End;

// An unknown escape stands for itself, but these have to be complete.
let good_bytes = r"([^\\]|\\[^x]|\\x(?&hex){2})*";
let good_text = r"([^\\]|\\[^xuUN]|\\x(?&hex){2}|\\u(?&hex){4}|\\U(?&hex){8}|\\N\{)*";
let spoiled = ((r#"[bB]['"]"# any*) - good_bytes) | ((r#"[uU]?['"]"# any*) - good_text);
error BadEscape = string & spoiled, describe = "invalid escape in", as(String), priority = 2, mode(Main, Nested, Field);
let short_escape = r"\\(x(?&hex)?|u(?&hex){0,3}|U(?&hex){0,7})";
error IncompleteEscape = short_escape, not_followed_by(hex), as(FStringMiddle), priority = 1, mode(Text, LongText);

// Otherwise three quotes are an empty string and the start of another.
error UnclosedLongString = (long_single "'"{0,2} | long_double "\""{0,2}) "\\"?, as(String), mode(Main, Nested, Field);

// An unclosed string leaves a closing bracket alone, or else no later line would end.
let balanced = (r"[^()\[\]{}]" | r"[(\[{][^()\[\]{}]*[)\]}]")*;
error UnclosedString = (single | double) & balanced, followed_by(r"[)\]}]"), as(String);

// So does an unclosed f-string: its last text is cut at brackets, and those count.
mode Text, RawText {
    FStringMiddle = r#"[^'"\\{}()\[\]\r\n]+"#;
    Open = r"[(\[]";
    Close = r"[)\]]";
}

error UnclosedCharacterName = r#"\\N\{[^{}'"\r\n]*"#, as(FStringMiddle), mode(Text, LongText, Format, LongFormat);

// In a field, a quote that starts no string is the end of the f-string, unless a brace and the other quote follow.
error UnclosedField = r#"['"]"#, describe = "a field lacks its `}` before", pop_to = Main, mode(Nested, Field, Format, RawFormat);
error UnclosedString = r#"'[^'"\r\n]*\}[^'"\r\n]*"|"[^'"\r\n]*\}[^'"\r\n]*'"#, pop_to = Main, mode(Nested, Field);

// The field's `}` is also missing before a bracket that it has not opened, or before an escape of the f-string's text.
let rest_of_text = (r#"[^'"{}\r\n]"# | r#"\{[^'"{}\r\n]*\}"#)* r#"['"]"#;
error UnclosedField = r"[)\]]|\\[a-z]" rest_of_text, pop_to = Main, mode(Field);
error Misplaced = r"[)\]\\]", describe = "unexpected", mode(Field);

// Letters and digits that run on from a number belong to it, unless they start a keyword, as in `1if a else 2`.
let number = (float | digits) r"[jJ]" | float | r"[1-9](_?[0-9])*|0(_?0)*|0[xX](_?(?&hex))+|0[oO](_?[0-7])+|0[bB](_?[01])+";
let like_a_number = (r"\.?[0-9]" | digits ".") r"[0-9A-Za-z_]*" - number (r"and|else|for|if|in|is|not|or" any*)?;
error BadNumber = like_a_number, not_followed_by(r"[0-9A-Za-z_]"), describe = "malformed number", as(Int), mode(Main, Nested, Field);
