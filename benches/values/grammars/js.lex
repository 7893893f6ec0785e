// The rules with values. After each stands the body of the callback that makes the same value.
Name(TokenSymbol) = r"[A-Za-z_$][A-Za-z0-9_$]*", intern = exact;
// name(lex.slice(), &mut lex.extras)
Int(u64) = r"0[xX](?<n>[0-9a-fA-F]+)", from = n, radix = 16;
// u64::from_str_radix(&lex.slice()[2..], 16).ok()
Float(f64) = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?", radix = 10;
// lex.slice().parse::<f64>().ok()
Str(Cow<'s, str>) = r"'(?<body>([^'\\\n]|\\(.|\n))*)'", from = body, decode = common;
// decoded(&lex.slice()[1..lex.slice().len() - 1])
Str = r#""(?<body>([^"\\\n]|\\(.|\n))*)""#, from = body, decode = common;
// decoded(&lex.slice()[1..lex.slice().len() - 1])
Template(Cow<'s, str>) = r"`(?<body>([^`\\]|\\(.|\n))*)`", from = body, decode = common;
// decoded(&lex.slice()[1..lex.slice().len() - 1])
