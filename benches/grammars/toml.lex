// TOML: newlines are tokens, keys have dashes, and dates have a fixed shape.
skip r"[ \t]+";
skip r"#[^\n]*";

Newline = r"\r?\n";
True = "true";
False = "false";
Date = r"[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?(Z|[+-][0-9]{2}:[0-9]{2})?)?", priority = 1;
Float = r"[+-]?[0-9][0-9_]*(\.[0-9_]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)", priority = 1;
Int = r"[+-]?[0-9][0-9_]*", priority = 1;
Key = r"[A-Za-z0-9_-]+";
Str = r#""([^"\\\n]|\\.)*"|'[^'\n]*'"#;
LongStr = r#""""("{0,2}([^"\\]|\\(.|\n)))*"""|'''('{0,2}[^'])*'''"#;

Eq = "=";
Dot = ".";
Comma = ",";
LBracket = "[";
RBracket = "]";
LTable = "[[";
RTable = "]]";
LBrace = "{";
RBrace = "}";
