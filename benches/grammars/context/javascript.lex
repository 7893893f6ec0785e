// JavaScript with its context rules, and without values or recovery. `src/context` has the same tokens for logos.

let name = r"([\p{ID_Start}$_]|(?&unicode))([\p{ID_Continue}$\x{200C}\x{200D}]|(?&unicode))*";
let unicode = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})";
let digits = r"[0-9][0-9_]*";
let escape = r"\\(\r\n|[^xu]|x[0-9a-fA-F]{2})" | unicode;

skip r"[\s\x{FEFF}]+";
skip r"//[^\r\n\x{2028}\x{2029}]*";
skip "/*" !(any* "*/" any*) "*/";
skip r"\A#![^\n]*";

tokens operand = Name, Value, Number, String, Regex, TemplateEnd, Close, RBrace, Step;

Keyword = r"await|break|case|catch|class|const|continue|debugger|default|delete|do|else|export|extends|finally|for"
    | r"function|if|import|in|instanceof|new|return|switch|throw|try|typeof|var|void|while|with|yield";
Value = r"this|super|null|true|false";
Name = "#"? name;
Number = (digits ("." digits?)? | "." digits) (r"[eE][+-]?" digits)? | digits "n" | r"0[xXoObB][0-9a-fA-F_]+n?";
String = "'" (r"[^'\\\r\n]" | escape)* "'" | "\"" (r#"[^"\\\r\n]"# | escape)* "\"";
Regex = r"/([^/*\\\[\r\n]|(?&part))([^/\\\[\r\n]|(?&part))*/[a-z]*", not_after(operand), allow(unclosed);
let part = r"\\[^\r\n]|\[([^\]\\\r\n]|\\[^\r\n])*\]";

Operator = r"([-+*/%&|^<>]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|[=!](==?)?|=>|\.\.\.|[~?:.,;]";
Operator = "?.", not_followed_by(r"[0-9]");
Step = "++" | "--";
Open = r"[(\[]";
Close = r"[)\]]";
LBrace = "{";
RBrace = "}";
TemplateStart = "`", push(Template);

mode Template {
    Chunk = r"([^`\\$]|\\(?s:.))+|\$|\\\z", describe = "template";
    HoleStart = "${", push(Hole);
    TemplateEnd = "`", pop;
}

mode Hole: Main {
    LBrace = "{", push(Hole);
    RBrace = "}", pop;
}
