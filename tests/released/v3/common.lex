//! The file that `everything.lex` and `derive.rs` include.
let quoted(mark) = mark ((any - mark - "\\" - "\n") | r"\\[nt]")* mark;

skip r"[ \t]+";
Text = quoted("\""), describe = "string";
error BadNumber = r"[0-9]+[a-z]+", describe = "malformed number", as(Int);
