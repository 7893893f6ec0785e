// All of Rust's tokens, with their values: nested comments, raw strings, lifetimes against characters, `1..2` and `1.foo()`.
// Doc comments are skipped like any others, and a suffix after a raw string is a name of its own. Other suffixes are
// part of their token, but not of its value.

use std::borrow::Cow;

option recover;
option bom = skip;

// Each edition's flag adds to those before it: a new lexer reads the edition 2024, and one without flags 2015.
flags rust2018 = true, rust2021 = true, rust2024 = true;

let name = r"[\p{XID_Start}_]\p{XID_Continue}*";
let digits = r"[0-9][0-9_]*";
let exponent = r"[eE][+-]?_*" digits;
let hex = r"[0-9a-fA-F]";
let suffix = r"[\p{XID_Start}--[eE]]\p{XID_Continue}*";
let float = digits ("." digits exponent? | exponent);

escapes text {
    r#"\\(?<sign>['"\\])"# => sign;
    "\\n" => "\n";
    "\\r" => "\r";
    "\\t" => "\t";
    "\\0" => "\0";
    r"\\x(?<code>[0-7](?&hex))" => char(code, 16);
    r"\\u\{(?<code>((?&hex)_*){1,6})\}" => char(code, 16);
    r"\\\r?\n[ \t\r\n]*" => "";
    "\r\n" => "\n";
}

escapes bytes {
    r#"\\(?<sign>['"\\])"# => sign;
    "\\n" => "\n";
    "\\r" => "\r";
    "\\t" => "\t";
    "\\0" => "\0";
    r"\\x(?<code>(?&hex){2})" => byte(code, 16);
    r"\\u\{(?<code>((?&hex)_*){1,6})\}" => char(code, 16);
    r"\\\r?\n[ \t\r\n]*" => "";
    "\r\n" => "\n";
}

escapes line_end {
    "\r\n" => "\n";
}

let byte = bytes - ("\\u" any*);
let on_one_line = r"[^\n]*";
let in_character = r"[^'\\\n]" | (text & on_one_line);
let in_byte = r"[^'\\\n]" | (byte & on_one_line);
let in_string = (r#"[^"\\]"# | text)*;
let in_byte_string = (r#"[^"\\]"# | byte)*;
let in_c_string = (r#"[^"\\]"# | bytes)*;
let character = ("'" in_character | "b'" in_byte) "'";
let prefixed = ("b\"" in_byte_string | when(rust2021) "c\"" in_c_string) "\"";

skip r"\p{Pattern_White_Space}+";
skip r"//[^\n]*";
skip "/*", nested("/*", "*/");
// `#!` starts a shebang, unless the next token is the `[` of an attribute.
skip r"\A#!", not_followed_by((r"\s|//.*\n" | "/*" !(any* "*/" any*) "*/")* "["), up_to = "\n";

/// A strict or reserved keyword.
Keyword = r"as|break|const|continue|crate|else|enum|extern|false|fn|for|if|impl|in|let|loop"
    | r"match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while"
    | r"abstract|become|box|do|final|macro|override|priv|typeof|unsized|virtual|yield";
Keyword = r"async|await|dyn|try", when = rust2018;
Keyword = "gen", when = rust2024;
Ident(TokenSymbol) = name, intern = exact, describe = "name";
Ident = r"r\#(?<bare>(?&name))", from = bare, intern = exact;
/// A lifetime or a label. `'a'` is longer, and so is a character.
Lifetime(TokenSymbol) = "'" (when(rust2021) "r#")? name, intern = exact;

// A literal without a suffix has a rule of its own, because its value is then found without a second look at it.
Char(char) = r"'(?<c>(?&in_character))'", from = c, decode = text, map = str::parse, describe = "character";
Char = r"'(?<c>(?&in_character))'(?&name)", from = c, decode = text, map = str::parse;
Byte(u8) = r"b'(?<c>(?&in_byte))'(?&name)?", from = c, decode = bytes, map = |bytes: &[u8]| bytes[0];
Str(Cow<'s, str>) = r#""(?<body>(?&in_string))""#, from = body, decode = text, describe = "string";
Str = r#""(?<body>(?&in_string))"(?&name)"#, from = body, decode = text;
Str = r#"r(?<hashes>#*)""#, until("\"" hashes), from = inside, decode = line_end;
/// A byte string, or a C string without its closing zero.
Bytes(Cow<'s, [u8]>) = r#"b"(?<body>(?&in_byte_string))"(?&name)?"#, from = body, decode = bytes, describe = "string";
Bytes = r#"c"(?<body>(?&in_c_string))"(?&name)?"#, from = body, decode = bytes, when = rust2021;
Bytes = r#"br(?<hashes>#*)""#, until("\"" hashes), from = inside, decode = line_end;
Bytes = r#"cr(?<hashes>#*)""#, until("\"" hashes), from = inside, decode = line_end, when = rust2021;
/// An integer. A suffix does not start like an exponent.
Int(u128) = digits, radix = 10, describe = "integer";
Int = r"(?<n>(?&digits))(?&suffix)" - (r"0[box]" any*), from = n, radix = 10;
Int = r"(?<n>0x_*(?&hex)[0-9a-fA-F_]*)(?&suffix)?", from = n, radix = 16;
Int = r"(?<n>0o_*[0-7][0-7_]*)(?&suffix)?", from = n, radix = 8;
Int = r"(?<n>0b_*[01][01_]*)(?&suffix)?", from = n, radix = 2;
/// A float. `1.` is one, unless a range, a field or a method follows.
Float(f64) = float, radix = 10;
Float = r"(?<n>(?&float))(?&suffix)", from = n, radix = 10;
Float = digits ".", not_followed_by(r"[._\p{XID_Start}]"), radix = 10;
/// Punctuation or a bracket.
Punct = r"[-+*/%^!&|=<>]=?|<<=?|>>=?|&&|\|\||\.\.[.=]?|::|[-=]>|[@.,;:#$?~(){}\[\]]", describe = "punctuation";

error BadDigits = r"0[box]_*|0b[01_]*[2-9][0-9_]*|0o[0-7_]*[89][0-9_]*", describe = "invalid digits in", as(Int);

// Otherwise `b` is read as a name and `'ab` as a lifetime, so that `recover` would not go on to the closing quote.
error BadEscape = r"b?'\\[^\n][0-9a-zA-Z_{}]*'" - character, describe = "invalid escape in the character", as(Char);
error BadCharacter = r"b?'([^'\\\n][0-9a-zA-Z_]+)?'", describe = "not exactly one character in", as(Char);

// Otherwise the prefix of these is read as a name.
let open_prefixed = ("b" | when(rust2021) "c") r#""([^"\\]|\\(?s:.))*"#;
error BadByteEscape = (open_prefixed "\"") - prefixed, describe = "invalid escape in the string", as(Bytes);
error UnclosedString = open_prefixed "\\"?, as(Bytes);
error UnclosedByte = r"b'[^'\\\n]", as(Byte);
