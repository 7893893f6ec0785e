use std::rc::Rc;
/// Doc.
#[derive(PartialOrd)]
pub(crate) enum T;
option extras = Vec<u8>, error(E, |lex| E), backend = "table", safe, stream;
let d = r"[0-9]";
skip "/*" !(any* "*/" any*) "*/", allow(greedy);
A(&'s str) = r"(?i)^(?&d){1,3}$|x+", priority = -1;
B(u8) = d+ - "0" & !"1", followed_by(r" *\z"), not_followed_by("."), |lex| 1;
mode M, Main { C = "k", ignore(case), goto(M); D = b"a"{2,}, pop; }
eof End;
