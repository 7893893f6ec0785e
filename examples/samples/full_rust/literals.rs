#!/usr/bin/env run
/* a /* nested */ comment */
fn r#fn<'a>(x: &'a u8) { // a line
    let _ = ('a', b'\n', "two\
        lines", b"\xFF", r##"a "# b"##);
    let _ = (1..2, 1.max(2), 1., 1e3f32, 0xFF_u8);
}
