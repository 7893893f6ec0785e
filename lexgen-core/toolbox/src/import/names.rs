//! Names for what the original leaves unnamed, or names in a way that a spec cannot.

/// A name that can stand for a variant, a mode or a pattern. Different names stay different:
/// one that is taken gets a `_`, and so does the same with any number of `_` after it.
pub(super) fn identifier(name: &str) -> String {
    let name = name.replace('-', "_");
    let stem = name.trim_end_matches('_');
    let taken = ["any", "skip", "mode", "option", "eof", "gen", "Main"].contains(&stem);
    if taken || syn::parse_str::<syn::Ident>(stem).is_err() { name + "_" } else { name }
}

/// A name for some text.
pub(super) fn text_name(text: &[u8]) -> String {
    const SIGNS: &str = "+Plus -Minus *Star /Slash %Percent =Equals <Less >Greater !Bang ?Question &Amp |Pipe ^Caret ~Tilde \
                         (LParen )RParen [LBracket ]RBracket {LBrace }RBrace ,Comma ;Semicolon :Colon .Dot #Hash @At $Dollar \
                         \nNewline \tTab \"Quote 'Apostrophe `Backquote \\Backslash _Underscore";
    let part = |(at, &byte): (usize, &u8)| match SIGNS.split(' ').find_map(|entry| entry.strip_prefix(char::from(byte)))
    {
        Some(name) => name.to_owned(),
        None if byte.is_ascii_alphabetic() && (at == 0 || !text[at - 1].is_ascii_alphabetic()) => {
            char::from(byte.to_ascii_uppercase()).to_string()
        }
        None if byte.is_ascii_alphanumeric() && at > 0 => char::from(byte).to_string(),
        None => format!("Char{byte:02X}"),
    };
    identifier(&text.iter().enumerate().take(24).map(part).collect::<String>())
}
