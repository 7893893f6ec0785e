// The rules with values. After each stands the body of the callback that makes the same value.
Name(TokenSymbol) = r"[\p{XID_Start}_]\p{XID_Continue}*", intern = exact;
// name(lex.slice(), &mut lex.extras)
Int(u64) = r"[0-9][0-9_]*", radix = 10;
// without_underscores(lex.slice()).parse::<u64>().ok()
Int = r"0[xX](?<n>[0-9a-fA-F][0-9a-fA-F_]*)", from = n, radix = 16;
// u64::from_str_radix(&without_underscores(&lex.slice()[2..]), 16).ok()
Float(f64) = r"([0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?|[0-9][0-9_]*[eE][+-]?[0-9]+", radix = 10;
// without_underscores(lex.slice()).parse::<f64>().ok()
Str(Cow<'s, str>) = r"[uUbBfF]?'(?<body>([^'\\\n]|\\(.|\n))*)'", from = body, decode = common;
// decoded(within_quotes(lex.slice(), 1))
Str = r#"[uUbBfF]?"(?<body>([^"\\\n]|\\(.|\n))*)""#, from = body, decode = common;
// decoded(within_quotes(lex.slice(), 1))
Str = r"[uUbBfF]?'''(?<body>('{0,2}([^'\\]|\\(.|\n)))*)'''", from = body, decode = common;
// decoded(within_quotes(lex.slice(), 3))
Str = r#"[uUbBfF]?"""(?<body>("{0,2}([^"\\]|\\(.|\n)))*)""""#, from = body, decode = common;
// decoded(within_quotes(lex.slice(), 3))
Str = r"([rR][bBfF]?|[bBfF][rR])'(?<body>([^'\\\n]|\\(.|\n))*)'", from = body;
// Cow::Borrowed(within_quotes(lex.slice(), 1))
Str = r#"([rR][bBfF]?|[bBfF][rR])"(?<body>([^"\\\n]|\\(.|\n))*)""#, from = body;
// Cow::Borrowed(within_quotes(lex.slice(), 1))
Str = r"([rR][bBfF]?|[bBfF][rR])'''(?<body>('{0,2}([^'\\]|\\(.|\n)))*)'''", from = body;
// Cow::Borrowed(within_quotes(lex.slice(), 3))
Str = r#"([rR][bBfF]?|[bBfF][rR])"""(?<body>("{0,2}([^"\\]|\\(.|\n)))*)""""#, from = body;
// Cow::Borrowed(within_quotes(lex.slice(), 3))
