// Go with its context rules, and without values or recovery. `src/context` has the same tokens for logos.

let letter = r"[\p{L}_]";
let digits = r"[0-9][0-9_]*";
let hex = r"[0-9a-fA-F_]";
let escape = r"\\([abfnrtv\\]|[0-3][0-7]{2}|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})";
let rune = "'" (r"[^'\\\n]|\\'" | escape) "'";
let comment = "/*" !(any* "*/" any*) "*/";

skip r"[ \t\r\n]";
skip r"//[^\n]*";
skip comment;

tokens last = Name, Number, Rune, String, Jump, Step, Close;
Semi = ";";
Semi = "\n" | (comment & (any* "\n" any*)), after(last), priority = 1;

Keyword = r"case|chan|const|default|defer|else|for|func|go|goto|if|import|interface|map|package|range|select"
    | r"struct|switch|type|var";
Jump = r"break|continue|fallthrough|return";
Name = letter (letter | r"\p{Nd}")*;
Number = (digits ("." digits?)? | "." digits) (r"[eE][+-]?" digits)? "i"?;
Number = (r"0[xX]" hex* ("." hex*)? (r"[pP][+-]?" digits)? | r"0[bBoO][0-7_]+") "i"?;
Rune = rune;
String = "\"" (r#"[^"\\\n]|\\""# | escape)* "\"" | r"`[^`]*`";

Operator = r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[~.,]";
Step = "++" | "--";
Open = r"[(\[{]";
Close = r"[)\]}]";
