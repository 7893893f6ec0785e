// Scheme: nearly any character can be in a symbol.
skip r"[ \t\r\n\f]+";
skip r";[^\n]*";

LParen = "(";
RParen = ")";
LBracket = "[";
RBracket = "]";
Vector = "#(";
Quote = "'";
Quasiquote = "`";
Unquote = ",";
Splice = ",@";
Dot = ".";
Boolean = r"#(t|f|true|false)";
Char = r"#\\(.|\n)[A-Za-z0-9]*";
Keyword = r"#:[A-Za-z0-9!$%&*/:<=>?^_~+.@-]+";
Number = r"[+-]?[0-9]+(\.[0-9]*)?|#[xob][0-9a-fA-F]+", priority = 1;
Symbol = r"[A-Za-z0-9!$%&*/:<=>?^_~+.@-]+";
Str = r#""([^"\\]|\\(.|\n))*""#;
Other = r"(?s:.)", priority = -1;
