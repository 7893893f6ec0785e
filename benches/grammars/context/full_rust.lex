// Rust with its context rules, and without values or recovery. `src/context` has the same tokens for logos.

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

Keyword = r"as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop"
    | r"match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while"
    | r"abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield";
Ident = "r#"? name, describe = "name";
Lifetime = "'" "r#"? name;
Char = character name?, describe = "character";
Str = "\"" (unescaped | escape)* "\"" name?, describe = "string";
Str = prefixed name?;
Str = r#"[bc]?r(?<hashes>#*)""#, until("\"" hashes);
Int = (digits | r"0[box][0-9a-fA-F_]*") (name - (r"[eE_]" any*))?, describe = "integer";
Float = digits ("." digits exponent? | exponent) name?;
Float = digits ".", not_followed_by(r"[._\p{XID_Start}]");
Punct = r"[-+*/%^!&|=<>]=?|<<=?|>>=?|&&|\|\||\.\.[.=]?|::|[-=]>|[@.,;:#$?~(){}\[\]]", describe = "punctuation";
