A = "a"
B = r"[z-a]";
C = digt+;
let digit = r"[0-9]" loop1;
let loop1 = digit;
D = r"a*";
E = 'x';
F = "f", priorty = 3;
G = "g", push(Nowhere);
H = r"\bx";
type = "t";
I = r"a^b";
