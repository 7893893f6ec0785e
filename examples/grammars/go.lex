// Go, with its values and the semicolons that end its lines.

use std::borrow::Cow;

option recover;
option bom = skip;

let letter = r"[\p{L}_]";
let digits = r"[0-9][0-9_]*";
let hex = r"[0-9a-fA-F]";
let decimal = (digits ("." digits?)? | "." digits) (r"[eE][+-]?" digits)?;
let prefixed = r"0[xX][0-9a-fA-F_]*(\.[0-9a-fA-F_]*)?([pP][+-]?(?&digits))?|0[bBoO][0-7_]+";
let comment = "/*" !(any* "*/" any*) "*/";

// A string is made of bytes. In a rune, such a byte stands for the character with its number.
escapes escape {
    r#"\\(?<sign>['"\\])"# => sign;
    "\\a" => "\x07";
    "\\b" => "\x08";
    "\\f" => "\x0C";
    "\\n" => "\n";
    "\\r" => "\r";
    "\\t" => "\t";
    "\\v" => "\x0B";
    r"\\(?<code>[0-3][0-7]{2})" => byte(code, 8);
    r"\\x(?<code>(?&hex){2})" => byte(code, 16);
    r"\\u(?<code>(?&hex){4})" | r"\\U(?<code>(?&hex){8})" => char(code, 16);
}

escapes carriage_return {
    "\r" => "";
}

let in_rune = r"[^'\\\n]" | (escape - "\\\"");
let in_string = r#"[^"\\\n]"# | (escape - "\\'");

skip r"[ \t\r\n]";
skip r"//[^\n]*";
skip comment;

tokens last = Name, Int, Float, Imaginary, OtherNumber, Rune, String, Jump, Step, Close;
Semi = ";";
Semi = "\n" | (comment & (any* "\n" any*)), after(last), priority = 1;
eof Semi, after(last);

Keyword = r"case|chan|const|default|defer|else|for|func|go|goto|if|import|interface|map|package|range|select"
    | r"struct|switch|type|var";
Jump = r"break|continue|fallthrough|return";
Name(TokenSymbol) = letter (letter | r"\p{Nd}")*, intern = exact;
Int(u64) = r"0|[1-9][0-9_]*", radix = 10;
Int = r"0[xX]_?(?&hex)[0-9a-fA-F_]*", radix = 16;
Int = r"0[oO]?_?[0-7][0-7_]*", radix = 8;
Int = r"0[bB]_?[01][01_]*", radix = 2;
Float(f64) = decimal - digits, radix = 10;
Imaginary(f64) = r"(?<n>(?&decimal))i", from = n, radix = 10;
/// A number that may be beyond 64 bits, a hexadecimal float, or an imaginary number in another radix, as it is written.
OtherNumber(&'s str) = r"[1-9](_?[0-9]){19,}|0[xX](_?(?&hex)){17,}|0[oO]?(_?[0-7]){22,}|0[bB](_?[01]){65,}", priority = 1;
OtherNumber = (prefixed & (any* r"[pP]" any*)) | prefixed "i";
Rune(char) = r"'(?<text>(?&in_rune))'", from = text, decode = escape, map = |bytes: &[u8]| match *bytes {
    [byte] => Some(char::from(byte)),
    _ => std::str::from_utf8(bytes).ok()?.parse().ok(),
};
String(Cow<'s, [u8]>) = r#""(?<text>(?&in_string)*)""#, from = text, decode = escape;
String = r"`(?<text>[^`]*)`", from = text, decode = carriage_return;

Operator = r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[~.,]";
Step = "++" | "--";
Open = r"[(\[{]";
Close = r"[)\]}]";

// Otherwise this is read as operators.
error UnclosedComment = "/*" !(any* "*/" any*);
