// The rules with values. After each stands the body of the callback that makes the same value.
Name(TokenSymbol) = r"[\p{XID_Start}_]\p{XID_Continue}*", intern = exact;
// name(lex.slice(), &mut lex.extras)
Lifetime(TokenSymbol) = r"'(?<name>[A-Za-z_][A-Za-z0-9_]*)", from = name, intern = exact;
// name(&lex.slice()[1..], &mut lex.extras)
Int(u64) = r"[0-9][0-9_]*", radix = 10;
// without_underscores(lex.slice()).parse::<u64>().ok()
Int = r"0x(?<n>[0-9a-fA-F][0-9a-fA-F_]*)", from = n, radix = 16;
// u64::from_str_radix(&without_underscores(&lex.slice()[2..]), 16).ok()
Float(f64) = r"[0-9][0-9_]*\.[0-9][0-9_]*([eE][+-]?[0-9]+)?", radix = 10;
// without_underscores(lex.slice()).parse::<f64>().ok()
Str(Cow<'s, str>) = r#"[bc]?"(?<body>([^"\\]|\\(.|\n))*)""#, from = body, decode = common;
// decoded(within_quotes(lex.slice(), 1))
Str = r#"r"(?<body>[^"]*)""#, from = body;
// Cow::Borrowed(&lex.slice()[2..lex.slice().len() - 1])
Str = r##"r#"(?<body>([^"]|"+[^"#])*"*)"#"##, from = body;
// Cow::Borrowed(&lex.slice()[3..lex.slice().len() - 2])
Char(Cow<'s, str>) = r"b?'(?<body>[^'\\\n]|\\[^\n][0-9a-fA-F{}]*)'", from = body, decode = common;
// decoded(within_quotes(lex.slice(), 1))
