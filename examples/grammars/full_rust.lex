// All of Rust's tokens: nested comments, raw strings, lifetimes against characters, `1..2` and `1.foo()`.
// Doc comments are skipped like any others, and a suffix after a raw string is a name of its own.

option recover;

let name = r"[\p{XID_Start}_]\p{XID_Continue}*";
let digits = r"[0-9][0-9_]*";
let exponent = r"[eE][+-]?_*" digits;
let hex = r"[0-9a-fA-F]";
let byte_escape = r#"\\[nrt0'"\\]"# | r"\\x" hex hex;
let escape = r#"\\[nrt0'"\\]"# | r"\\x[0-7]" hex | r"\\u\{" (hex "_"*){1,6} "}";
let unescaped = r#"[^"\\]|\\\r?\n"#;
let prefixed = ("b\"" (unescaped | byte_escape)* | "c\"" (unescaped | escape | byte_escape)*) "\"";
let character = "'" (r"[^'\\\n]" | escape) "'" | "b'" (r"[^'\\\n]" | byte_escape) "'";

skip r"\p{Pattern_White_Space}+";
skip r"//[^\n]*";
skip "/*", nested("/*", "*/");
skip r"\A#![^\[\n][^\n]*";

/// A strict or reserved keyword.
Keyword = r"as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop"
    | r"match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while"
    | r"abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield";
Ident = "r#"? name, describe = "name";
/// A lifetime or a label. `'a'` is longer, and so is a character.
Lifetime = "'" "r#"? name;
/// A character or a byte.
Char = character name?, describe = "character";
Str = "\"" (unescaped | escape)* "\"" name?, describe = "string";
Str = prefixed name?;
Str = r#"[bc]?r(?<hashes>#*)""#, until("\"" hashes);
/// An integer. A suffix does not start like an exponent.
Int = (digits | r"0[box][0-9a-fA-F_]*") (name - (r"[eE_]" any*))?, describe = "integer";
/// A float. `1.` is one, unless a range, a field or a method follows.
Float = digits ("." digits exponent? | exponent) name?;
Float = digits ".", not_followed_by(r"[._\p{XID_Start}]");
/// Punctuation or a bracket.
Punct = r"[-+*/%^!&|=<>]=?|<<=?|>>=?|&&|\|\||\.\.[.=]?|::|[-=]>|[@.,;:#$?~(){}\[\]]", describe = "punctuation";

// A character has no repetition in which the scan could go on after a bad escape.
error BadEscape = r"b?'\\[^\n][0-9a-zA-Z_{}]*'" - character, describe = "invalid escape in the character", as(Char);

// Otherwise the prefix of these is read as a name.
let open_prefixed = r#"[bc]"([^"\\]|\\(?s:.))*"#;
error BadByteEscape = (open_prefixed "\"") - prefixed, describe = "invalid escape in the string", as(Str);
error UnclosedString = open_prefixed "\\"?, as(Str);
error UnclosedByte = r"b'[^'\\\n]", as(Char);
