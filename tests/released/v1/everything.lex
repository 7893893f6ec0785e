//! Every statement, pattern and option of the format.
use std::num::ParseIntError;

/// A token.
#[derive(PartialOrd)]
pub(crate) enum Lexeme;
option extras = usize, error = Option<ParseIntError>, stream, backend = "match", default_derives = true;
option limit(repeat = 2000, mode_depth = 3);

let digit = r"[0-9]";
let tokens = r"[a-z]";
let _spare = b"x";

skip r" +";
skip "\n", |lex| lex.extras += 1;
skip "/*" !(any* "*/" any*) "*/";
skip r"\{-(?s:.)*?-\}";

/// A keyword.
If = "if";
Select = "select", ignore(case), priority = 1;
Name(String) = (tokens+ - "no") & r"[^z]+", allow(overlap);
Int(u8) = digit{1,3}, |lex| lex.slice().parse().map_err(Some);
Int = r"#(?&digit)", callback = |_| 0;
Float = digit+ ".", not_followed_by(".");
Call = tokens{2,}, followed_by("("), allow_greedy = true;
Heading = r"^=+" | r"\A%";
Tail = r"~$" | r"~~\z";
Named = r"<(?<inner>[a-z])>" "?"?;
Open = "(", push(Inner), mode(Main, Inner);
trivia = "t!";
otherwise(u8) = "o!", |_| 1;
Away = "@", goto(Inner), mode = Main;

mode Inner {
    Close = ")", pop;
    Other = any, priority = -1;
}

eof End;
