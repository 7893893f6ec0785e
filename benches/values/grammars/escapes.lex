// The escapes that the languages of this benchmark have between them. `src/callbacks.rs` decodes the same by hand.
escapes common {
    "\\n" => "\n";
    "\\t" => "\t";
    "\\r" => "\r";
    "\\b" => "\x08";
    "\\f" => "\x0C";
    "\\0" => "\0";
    "\\\n" => "";
    r#"\\(?<c>[\\"'/])"# => c;
    r"\\x(?<code>[0-9a-fA-F]{2})" => char(code, 16);
    r"\\u(?<unit>[0-9a-fA-F]{4})" => utf16(unit);
    r"\\u\{(?<code>[0-9a-fA-F]{1,6})\}" => char(code, 16);
}
