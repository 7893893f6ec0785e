// Haskell, with its blocks. A file needs a `module` header, whose `where` starts the outermost one.
// Haskell also ends a block wherever the next token would be a syntax error, as at a `where` in the column of a `do` block.
// That takes a parser, except for `in` and closing brackets. Lines inside written braces have to be indented here.

option blocks(after(Opener), begin = Begin, next = Next, end = End, open(Open), close(Close), end_before(In));
option bom = skip;

let small = r"[\p{Ll}\p{Lo}_][\w']*";
let large = r"[\p{Lu}\p{Lt}][\w']*";
let symbol = r#"[\p{S}\p{P}--(),;\[\]`{}_"']"#;
let escape = r"\\(\^?[^\s]|[A-Z][A-Z0-9]{1,2}|[0-9]+|x[0-9a-fA-F]+|o[0-7]+)";
let opener = "do" | "let" | "of" | "where";

skip r"\s+";
skip r"--+" ((any - symbol - "\n") r".*")?, priority = 1;
skip "{-", nested("{-", "-}");
Pragma = "{-#", until("#-}"), class = macro;

Opener = opener, not_followed_by(r"\s*\{[^-]");
Opener = "case", after(Backslash), not_followed_by(r"\s*\{[^-]");
In = "in";
Keyword = opener | r"case|class|data|default|deriving|else|foreign|if|import|infix[lr]?|instance|module|newtype|then|type";

Name = (large ".")* small;
Constructor = (large ".")* large, class = type;
Backslash = "\\";
Operator = (large ".")* symbol+;
Number = r"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?|0[xX][0-9a-fA-F]+|0[oO][0-7]+";
Char = "'" (r"[^'\\\n]" | escape) "'";
String = "\"" (r#"[^"\\\n]|\\\S|\\\s+\\"#)* "\"";
Open = r"[(\[{]";
Close = r"[)\]}]";
Punctuation = r"[,;`']";
