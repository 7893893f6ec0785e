// The rules with values. After each stands the body of the callback that makes the same value.
Name(TokenSymbol) = r"[A-Za-z_][A-Za-z0-9_]*", intern = exact;
// name(lex.slice(), &mut lex.extras)
Int(u64) = r"(?<n>0|[1-9][0-9]*)[uUlL]*", from = n, radix = 10;
// lex.slice().trim_end_matches(['u', 'U', 'l', 'L']).parse::<u64>().ok()
Int = r"0[xX](?<n>[0-9a-fA-F]+)[uUlL]*", from = n, radix = 16;
// u64::from_str_radix(lex.slice()[2..].trim_end_matches(['u', 'U', 'l', 'L']), 16).ok()
Int = r"0(?<n>[0-7]+)[uUlL]*", from = n, radix = 8;
// u64::from_str_radix(lex.slice().trim_end_matches(['u', 'U', 'l', 'L']), 8).ok()
Float(f64) = r"(?<n>([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+)[fFlL]?", from = n, radix = 10;
// lex.slice().trim_end_matches(['f', 'F', 'l', 'L']).parse::<f64>().ok()
Str(Cow<'s, str>) = r#"(u8|[uUL])?"(?<body>([^"\\\n]|\\(.|\n))*)""#, from = body, decode = common;
// decoded(within_quotes(lex.slice(), 1))
Char(Cow<'s, str>) = r"[uUL]?'(?<body>([^'\\\n]|\\(.|\n))+)'", from = body, decode = common;
// decoded(within_quotes(lex.slice(), 1))
