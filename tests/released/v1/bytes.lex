option utf8 = false, safe, backend = "table", default_derives = false, error(u8, |lex| lex.slice()[0]);
#[derive(Debug)]
pub enum Bytes;
High(&'s [u8]) = br"[\x80-\xFF]+";
Zero = b"\0";
Word = br"[a-z]+", ignore(case);
Hex = br"[0-9a-f]+";
