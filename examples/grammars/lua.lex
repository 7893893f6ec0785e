// Lua from 5.1 on, whose long strings and comments end with as many `=` as they start with.
//
// Each version's flag adds to those before it: a new lexer reads Lua 5.4, and one without flags 5.1. `jit` adds what LuaJIT has.

option bom = skip;

flags lua52 = true, lua53 = true, jit;

let long = r"\[(?<level>=*)\[";
let hex = r"[0-9a-fA-F]";
let decimal = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";

// Lua 5.1 takes any character after a backslash for itself.
let escape = r#"\\(\r\n?|\n\r?|[abfnrtv\\"'0-9])"#
    | when(lua52 | jit) r"\\(z\s*|x(?&hex){2})"
    | when(lua53 | jit) r"\\u\{(?&hex)+\}"
    | when(!(lua52 | jit)) r"\\.";

skip r"\s+";
skip r"\A#![^\n]*";
skip "--" (r"[^\n]*" - (r"\[=*\[" any*));
skip "--" long, until("]" level "]");

Keyword = r"and|break|do|else|elseif|end|false|for|function|if|in|local|nil|not|or|repeat|return|then|true|until|while";
Keyword = "goto", when = lua52 | jit;
Name = r"[A-Za-z_][A-Za-z0-9_]*";
Number = decimal | r"0[xX](?&hex)+"
    | when(lua52 | jit) r"0[xX]((?&hex)+\.?(?&hex)*|\.(?&hex)+)([pP][+-]?[0-9]+)?"
    | when(jit) (r"0[bB][01]+" | decimal r"[iI]" | r"([0-9]+|0[xX](?&hex)+|0[bB][01]+)[uU]?[lL]{2}");
String = "'" (r"[^'\\\n]" | escape)* "'" | "\"" (r#"[^"\\\n]"# | escape)* "\"";
String = long, until("]" level "]");
Operator = r"[-+*/%^#<>=(){}\[\];:,.]|[=~<>]=|\.\.\.?";
Operator = "::", when = lua52 | jit;
Operator = r"[&~|]|<<|>>|//", when = lua53;
