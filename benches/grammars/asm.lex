// x86 assembly in AT&T syntax: newlines are tokens, and names have sigils and suffixes.
skip r"[ \t]+";
skip r"#[^\n]*";

Newline = r"\n";
Label = r"[A-Za-z_.][A-Za-z0-9_.]*:";
Directive = r"\.[a-z][a-z0-9_]*";
Name = r"[A-Za-z_.][A-Za-z0-9_.]*";
Register = r"%[a-z][a-z0-9]*";
Relocation = r"@[A-Za-z]+";
Immediate = r"\$-?[0-9]+";
Number = r"[0-9]+|0x[0-9a-f]+";
Str = r#""([^"\\\n]|\\.)*""#;

Comma = ",";
Colon = ":";
LParen = "(";
RParen = ")";
Plus = "+";
Minus = "-";
Star = "*";
Dollar = "$";
