('\x41'suffix, "a\tb"suffix, c"\u{E9}", br"\n", 7u8, 0o17, 0b101, 2.5e3, 0b12)
