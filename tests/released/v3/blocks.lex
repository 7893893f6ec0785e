//! The layout of Haskell and its kin.
enum Item;
option strategy = "direct", runtime = lexgen_runtime;
option blocks(after(start, Let), begin = Begin, next = Next, end = End, open(LParen), close(RParen), end_before(In), tab = 4);

skip r"\s+";
Let = "let";
In = "in";
Name = r"[a-z]+";
LParen = "(";
RParen = ")";
