// Lua, whose long strings and comments end with as many `=` as they start with.

let long = r"\[(?<level>=*)\[";
let escape = r"\\(\r\n|z\s*|(?s:.))";

skip r"\s+";
skip r"\A#![^\n]*";
skip "--" (r"[^\n]*" - (r"\[=*\[" any*));
skip "--" long, until("]" level "]");

Keyword = r"and|break|do|else|elseif|end|false|for|function|goto|if|in|local|nil|not|or|repeat|return|then|true|until|while";
Name = r"[A-Za-z_][A-Za-z0-9_]*";
Number = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|0[xX][0-9a-fA-F.]+([pP][+-]?[0-9]+)?";
String = "'" (r"[^'\\\n]" | escape)* "'" | "\"" (r#"[^"\\\n]"# | escape)* "\"";
String = long, until("]" level "]");
Operator = r"[-+*/%^#&~|<>=(){}\[\];:,.]|[=~<>]=|<<|>>|//|::|\.\.\.?";
