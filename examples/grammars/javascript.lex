// JavaScript, with regex literals and templates, and with its numbers and strings.
//
// Only a parser knows in every case whether a `/` starts a regex. Here it divides after what can end an operand,
// which is wrong where a statement starts with a regex after `)`, `}`, `++` or `--`, as in `if (x) /a/.test(y)`,
// and where a keyword is the name of a property, as in `a.default / 2`.

use std::borrow::Cow;

option recover;
option bom = skip;

let name = r"([\p{ID_Start}$_]|(?&unicode))([\p{ID_Continue}$\x{200C}\x{200D}]|(?&unicode))*";
let unicode = r"\\u((?&hex){4}|\{(?&hex)+\})";
let hex = r"[0-9a-fA-F]";
let digits = r"[0-9][0-9_]*";

escapes escape {
    "\\b" => "\x08";
    "\\f" => "\x0C";
    "\\n" => "\n";
    "\\r" => "\r";
    "\\t" => "\t";
    "\\v" => "\x0B";
    r"\\(\r\n|[\r\n\x{2028}\x{2029}])" => "";
    r"\\(?<code>[0-3][0-7]{0,2}|[4-7][0-7]?)" => char(code, 8);
    r"\\x(?<code>(?&hex){2})" => char(code, 16);
    r"\\u\{(?<code>(?&hex)+)\}" => char(code, 16);
    r"\\u(?<unit>(?&hex){4})" => utf16(unit);
    r"\\(?<itself>[^bfnrtvxu0-7\r\n\x{2028}\x{2029}])" => itself;
    // Only a template can hold these.
    r"\r\n?" => "\n";
}

let high = r"[dD][89abAB]" hex hex;
let low = r"[dD][c-fC-F]" hex hex;
let surrogate = "\\u" (high | low | r"\{0*" (high | low) "}");
let any_escape = escape & ("\\" any*);
let whole_escape = (any_escape - surrogate) | "\\u" high "\\u" low;
let body(plain, escaped) = (plain | escaped)*;
let in_single = r"[^'\\\r\n]";
let in_double = r#"[^"\\\r\n]"#;
let single = body(in_single, whole_escape);
let double = body(in_double, whole_escape);

skip r"[\s\x{FEFF}]+";
skip r"//[^\r\n\x{2028}\x{2029}]*";
skip "/*" !(any* "*/" any*) "*/";
skip r"\A#![^\n]*";

tokens operand = Name, Value, Number, Int, BigInt, String, Verbatim, Regex, TemplateEnd, Close, RBrace, Step;

Keyword = r"await|break|case|catch|class|const|continue|debugger|default|delete|do|else|export|extends|finally|for"
    | r"function|if|import|in|instanceof|new|return|switch|throw|try|typeof|var|void|while|with|yield";
// `of` is a keyword only behind what a loop binds. Elsewhere it is a name, which `/` divides.
Keyword = "of", after(Name, Close, RBrace);
Value = r"this|super|null|true|false";
Name = "#"? name;
Number(f64) = ((digits - r"0[0-7]+") ("." digits?)? | "." digits) (r"[eE][+-]?" digits)?, radix = 10;
/// A number in another radix than 10.
Int(u128) = r"0[xX](?&hex)[0-9a-fA-F_]*", radix = 16;
Int = r"0[oO][0-7][0-7_]*|0[0-7]+", radix = 8;
Int = r"0[bB][01][01_]*", radix = 2;
BigInt(&'s str) = r"(?<n>(?&digits)|0[xXoObB][0-9a-fA-F_]+)n", from = n;
String(Cow<'s, str>) = r#"'(?<text>(?&single))'"# | r#""(?<text>(?&double))""#, from = text, decode = escape;
/// A string with a lone surrogate, which no `str` can hold, as it is written.
Verbatim(&'s str) = "'" body(in_single, any_escape) "'" | "\"" body(in_double, any_escape) "\"", describe = "string";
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
    Chunk(Cow<'s, str>) = (r"[^`\\$]" | whole_escape)+ | "$", decode = escape, describe = "template", priority = 1;
    /// A part with a lone surrogate, or with an escape that only a tagged template allows, as it is written.
    VerbatimChunk(&'s str) = r"([^`\\$]|\\(?s:.))+|\\\z";
    HoleStart = "${", push(Hole);
    TemplateEnd = "`", pop;
}

mode Hole: Main {
    LBrace = "{", push(Hole);
    RBrace = "}", pop;
}

// Otherwise these are read as operators. After a keyword `/` may divide, as in `a.default / 2`.
error UnclosedComment = "/*" !(any* "*/" any*);
let open_regex = r"/([^/\\\[\r\n]|(?&part))*(\[([^\]\\\r\n]|\\[^\r\n])*)?\\?" - ("/" | "/=" | "/*" any*);
error UnclosedRegex = open_regex, not_after(operand, Keyword), as(Regex);
