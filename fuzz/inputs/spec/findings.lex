let digit = r"[0-9]";
let spare = "x";
skip r"[ \n]+";
Hex = r"[0-9a-f]+";
Word = r"[a-z]+";
If = "if";
Again = "if";
Never = r"a+" & r"b+";
Comment = r"/\*(?s:.)*\*/";
Str = r#"".*""#;
Int = digit+ ".", not_followed_by(".");
Sh = "<", followed_by("=");
Le = "<=";
Quote = "'", push(Text);
mode Text { End = "'", pop; Chunk = r"[^']+"; }
mode Lost { X = "x"; }
