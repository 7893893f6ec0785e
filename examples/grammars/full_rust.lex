// All of Rust's tokens: nested comments, raw strings, lifetimes against characters, `1..2` and `1.foo()`.
// Doc comments are skipped like any others, and a suffix after a raw string is a name of its own.

let name = r"[\p{XID_Start}_]\p{XID_Continue}*";
let digits = r"[0-9][0-9_]*";
let exponent = r"[eE][+-]?_*" digits;
let escape = r"\\(u\{[0-9a-fA-F_]*\}|x[0-9a-fA-F]{2}|[^\n])";

skip r"\p{Pattern_White_Space}+";
skip r"//[^\n]*";
skip "/*", nested("/*", "*/");
skip r"\A#![^\[\n][^\n]*";

/// A strict or reserved keyword.
Keyword = r"as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop"
    | r"match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while"
    | r"abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield";
Ident = "r#"? name;
/// A lifetime or a label. `'a'` is longer, and so is a character.
Lifetime = "'" "r#"? name;
/// A character or a byte.
Char = "b"? "'" (r"[^'\\\n]" | escape) "'" name?;
Str = r#"[bc]?"([^"\\]|\\(?s:.))*""# name?;
Str = r#"[bc]?r(?<hashes>#*)""#, until("\"" hashes);
/// An integer. A suffix does not start like an exponent.
Int = (digits | r"0[box][0-9a-fA-F_]*") (name - (r"[eE_]" any*))?;
/// A float. `1.` is one, unless a range, a field or a method follows.
Float = digits ("." digits exponent? | exponent) name?;
Float = digits ".", not_followed_by(r"[._\p{XID_Start}]");
/// Punctuation or a bracket.
Punct = r"[-+*/%^!&|=<>]=?|<<=?|>>=?|&&|\|\||\.\.[.=]?|::|[-=]>|[@.,;:#$?~(){}\[\]]";
