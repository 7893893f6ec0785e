// The rules with values. After each stands the body of the callback that makes the same value.
Float(f64) = r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)", radix = 10;
// lex.slice().parse::<f64>().ok()
Int(i64) = r"-?(0|[1-9][0-9]*)", radix = 10;
// lex.slice().parse::<i64>().ok()
Str(Cow<'s, str>) = r#""(?<body>([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*)""#, from = body, decode = common;
// decoded(&lex.slice()[1..lex.slice().len() - 1])
