//! Every statement and option that this release added, but for those in `blocks.lex`.
enum Lexeme;
option buffer, recover, classes, strategy = "window", extras = usize;

include "common.lex";
trivia Comment;

Shebang = r"#!.*", after(start), class = comment;
Newline = "\n", class = none;
Comment = r"\(\*", nested("(*", "*)", escape = "\\"), allow(unclosed);
Name(&'s str) = r"[a-z]+", |lex| { lex.extras += 1; lex.slice() };
Type = r"[A-Z][a-z]+", class = type;
Int(u8) = r"[0-9]+", |lex| lex.slice().parse().ok();
Quote = r"%(?<open>[(\[])", until(closing(open), escape = "\\");
Template = "$", up_to("{{" | ";"), allow(lazy, negation, escape, never_holds, unknown_callback);
Hole = "{{";
Semi = ";";
Greater = ">";
Shift = ">>";
Unequal = "!=";
Unequal = "<>";
Close = "}", pop(or_stay);
Continued = r"(?R)\\$\r?\n^~";
Wide = r"@{1001}";
Here = r"<<(?<tag>[A-Z]+)", queue(Body);
Fence = r"^(?<fence>`{3,})\n", push(Code);

mode Body {
    HereEnd = r"^ *(?<end>[A-Z]+)\n", same_as(end = tag), pop, priority = 1;
    Line = r"[^\n]*\n";
}
mode Code {
    FenceEnd = r"^(?<end>`{3,})\n", at_least(end = fence), pop, priority = 1;
    Line = r"[^\n]*\n";
}
