include "patterns.lex";

skip " ";
Name = letter+;
Text(&'s str) = quoted("'");
Number = r"[0-9]+";
