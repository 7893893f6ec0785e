//! Every statement and option that this release added.
enum Lexeme;
option kinds, peek, rescan, give_back, extras = usize;
option layout(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close), tab = 4);

tokens operand = Name, Int, Close;
trivia Comment;
token Keyword;

skip r"[ \t]+";
Newline = "\n";
Comment = "(*", nested("(*", "*)");
Select = "select", ignore(ascii_case), priority = 1, describe = "the keyword";
Name(&'s str) = r"\b[a-z]+\b", choose = name;
Field = r"[A-Z]+", preceded_by(".");
Constant = r"[A-Z]+", not_preceded_by(".");
Int = r"[0-9]+\.?", |lex| if lex.slice().ends_with('.') { lex.give_back(1) };
Dot = ".";
Divide = "/", after(operand);
Regex = r"/[a-z]+/", not_after(operand), push(Flags);
Raw { hashes: &'s str } = r"r(?<hashes>#+)'", until("'" hashes);
Code { major: u8, minor: Option<u8> } = r"@(?<major>[0-9]+)(:(?<minor>[0-9]))?", |lex| lex.group("major") != Some("0");
Here = r"<<(?<tag>[A-Z]+)", push(Head);
Open = "(";
Close = ")";
Brace = "{", push(Hole);

mode Flags { Flag = r"[gi]"; otherwise pop; }
mode Head { skip " "; otherwise goto(Body); }
mode Body {
    HereEnd = r"[A-Z]+", same_as(tag), pop, priority = 1;
    Line = r"[^\n]+";
    skip "\n";
}
mode Hole: Main { Unbrace = "}", pop; eof Unclosed; }
eof End;
