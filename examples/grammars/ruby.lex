// Ruby, as far as rules can tell. In `a /b` and `a <<B`, Ruby asks whether `a` is a variable, which takes a parser. Here it is always a method.
// A percent literal is one token, with any holes in it.

option bom = skip;

tokens value = Value, Variable, Number, Char, Symbol, Close, RBrace, String, StringEnd, Percent, RegexEnd, Heredoc;
tokens naming = Dot, Definer;
let name = r"[A-Za-z_\P{ascii}][\w\P{ascii}]*";
let operator = r"\[\]=?|\*\*|<=>|===?|=~|![=~]?|<[<=]?|>[>=]?|[-+]@?|[*/%&|^~`]";
let quoted(q) = q (any - q - "\\" | "\\" any)* q;
let tag(q) = q r#"(?<tag>[^'"\n]+)"# q;

skip r"[ \t\r\f]+|\\\r?\n|#.*";
skip r"^=begin\b" !(any* "\n=end" any*) r"\n=end.*";
Data = r"^__END__" (r"\r?\n" any* | r"\z");
Newline = "\n";

Value = r"self|nil|true|false|end|__(FILE|LINE|ENCODING)__", not_after(naming);
Definer = r"def|class|alias|undef", not_after(naming);
Keyword = r"and|begin|break|case|do|else|elsif|ensure|for|if|in|module|next|not|or|redo|rescue|retry|return|then|unless|until|when|while",
    not_after(naming);
Name = name;
Name = name r"[?!]", not_followed_by(r"=[^=~>]");
Name = operator, after(naming), priority = 2;
Label = name r"[?!]?:", not_followed_by(":"), not_after(Question);
Variable = r"@@?|\$" name | r#"\$([0-9]+|-\w|[~*$?!@/\\;,.=:<>"&`'+])"#;
Number = r"[0-9][0-9_]*(\.[0-9][0-9_]*)?([eE][-+]?[0-9]+)?[ri]*|0[xXbBoOdD][0-9a-fA-F_]+";
Symbol = ":" (name r"[?!]?" | operator), class = enumMember;
Char = r"\?(\\([CM]-\\?|c)*(?s:.)|\S)", not_after(value), not_followed_by(r"\w"), class = string;
Dot = r"&?\.";
Question = "?";
Operator = r"(\*\*|<<|>>|&&|\|\||[-+*%&|^<>=!])=?|<=>|===|[=!]~|=>|->|\.\.\.?|::|[~:,;/]";
Operator = "/=", after(value, Name);
Open = r"[(\[]";
Close = r"[)\]]";
LBrace = "{", push(Main);
RBrace = "}", pop(or_stay);

String = quoted("'");
String = ":" quoted("'"), not_preceded_by(r#"[\w"')]"#);
StringStart = "\"", push(Text);
StringStart = ":\"", not_preceded_by(r#"[\w"')]"#), push(Text);
StringStart = "`", push(Command);
RegexStart = "/", not_after(value, Name), push(Regex), priority = 1;
RegexStart = "/", after(Name), preceded_by(" "), not_followed_by(r"[\s=]"), push(Regex), priority = 1;
Percent = r"%([qQwWiIrsx](?<d>[[:punct:]&&[^_]]))", nested(d, closing(d), escape = "\\"), not_after(value, naming), class = string;
Percent = r"%(?<d>[[:punct:]&&[^_=]])", nested(d, closing(d), escape = "\\"), not_after(value, naming), not_preceded_by(r"\w");

Heredoc = r"<<(?<tag>[A-Za-z_]\w*)", not_after(value, naming), not_preceded_by(r"\w"), queue = FlushWithHoles;
Heredoc = "<<" tag("\""), not_after(value, naming), not_preceded_by(r"\w"), queue = FlushWithHoles;
Heredoc = "<<" tag("'"), not_after(value, naming), not_preceded_by(r"\w"), queue = Flush;
Heredoc = r"<<[-~](?<tag>[A-Za-z_]\w*)", not_after(naming), queue = IndentedWithHoles;
Heredoc = r"<<[-~]" tag("\""), not_after(naming), queue = IndentedWithHoles;
Heredoc = r"<<[-~]" tag("'"), not_after(naming), queue = Indented;

mode Text, Command, Regex, FlushWithHoles, IndentedWithHoles {
    HoleStart = "#{", push(Main);
    Escape = "\\" ("\r\n" | any);
}
mode Text, Command, Regex, Flush, Indented {
    Chunk = r##"[^"`/#\\\r\n]+"## | "\r\n" | any;
    eof Unclosed;
}
mode Text { StringEnd = "\"", pop; }
mode Command { StringEnd = "`", pop; }
mode Regex { RegexEnd = r"/[a-z]*", pop, priority = 1; }
mode Flush { HeredocEnd = r"^(?<end>[^\r\n]+)$", same_as(end = tag), pop, priority = 1; }
mode Indented { HeredocEnd = r"^[ \t]*(?<end>\S[^\r\n]*)$", same_as(end = tag), pop, priority = 1; }
mode FlushWithHoles: Flush { eof Unclosed; }
mode IndentedWithHoles: Indented { eof Unclosed; }
