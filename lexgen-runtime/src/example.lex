//! The spec of the module `example`. It has every option, so that the module shows the whole generated API.

/// The tokens of a small language with indentation.
pub enum Token;
option runtime = crate, extras = usize;
option buffer, recover, peek, rescan, give_back, stream;
option layout(newline = Newline, indent = Indent, dedent = Dedent);

flags codes = true;

skip " ";
/// A line break that ends a statement.
Newline = "\n", |lex| lex.extras += 1;
/// A name.
Name = r"[a-z]+";
/// `#` and a number.
Code { number: u32 } = r"#(?<number>[0-9]+)", when = codes;
/// A comment, in which others may nest.
Comment = "(*", nested("(*", "*)");
/// The quote that starts a text.
Open = "\"", push(Quoted);

mode Quoted {
    /// What stands between two quotes.
    Text = r#"[^"]+"#;
    /// The quote that ends a text.
    Close = "\"", pop;
}
