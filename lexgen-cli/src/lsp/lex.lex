// The tokens of a `.lex` file, for highlighting. Callbacks are Rust, and get the colours of the tokens that both share.

let name = r"[\p{XID_Start}_]\p{XID_Continue}*";
let capitalized = name & (r"\p{Lu}" any*);

skip r"\s+";
skip r"//[^\n]*";
skip "/*", nested("/*", "*/");

Option = "option";
Keyword = r"let|skip|error|escapes|flags|include|mode|otherwise|eof|tokens?|trivia|enum|pub|use|any|true|false";
/// The name of an option of a rule or of the lexer.
Property = name - capitalized, after(Comma, Option), class = property;
/// The name of a token, of a mode or of a Rust type.
Type = capitalized, class = type;
Name = name | "r#" name;

Text = r#"b?"([^"\\]|\\(?s:.))*""#, class = string;
Text = r"b?'([^'\\\n]|\\[^\n][^'\n]*)'";
Regex = r#"b?r(?<hashes>#*)""#, until("\"" hashes);
Lifetime = "'" name;
Number = r"[0-9]\w*";

Comma = ",";
Punctuation = r"[()\[\]{};:.#@$]", class = none;
Operator = r"[-+*/%^!&|=<>?~]";
