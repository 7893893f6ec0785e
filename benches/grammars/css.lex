// CSS: names have dashes and sigils, a function is a name with its bracket, and a number has a unit.
skip r"[ \t\r\n]+";
skip r"/\*([^*]|\*+[^*/])*\*+/";

Important = "!important";
Function = r"-{0,2}[A-Za-z_][A-Za-z0-9_-]*\(";
Name = r"-{0,2}[A-Za-z_][A-Za-z0-9_-]*";
AtKeyword = r"@[A-Za-z_-][A-Za-z0-9_-]*";
Hash = r"#[A-Za-z0-9_-]+";
Number = r"[+-]?([0-9]+(\.[0-9]+)?|\.[0-9]+)";
Percentage = r"[+-]?([0-9]+(\.[0-9]+)?|\.[0-9]+)%";
Dimension = r"[+-]?([0-9]+(\.[0-9]+)?|\.[0-9]+)[a-z]+";
Str = r#""([^"\\\n]|\\(.|\n))*"|'([^'\\\n]|\\(.|\n))*'"#;

Colon = ":";
Semi = ";";
Comma = ",";
Dot = ".";
LBrace = "{";
RBrace = "}";
LParen = "(";
RParen = ")";
LBracket = "[";
RBracket = "]";
Delimiter = r"(?s:.)", priority = -1;
