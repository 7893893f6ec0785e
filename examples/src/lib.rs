//! Lexers written as users would write them: from `.lex` files by a build script, and by the derive.

pub mod calculator;
pub mod full_rust;
pub mod python;

/// JSON, from `grammars/json.lex`.
pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

/// C, from `grammars/c.lex`.
pub mod c {
    include!(concat!(env!("OUT_DIR"), "/c.rs"));
}

/// The regular part of Rust, from `grammars/rust.lex`. [`full_rust`] has the rest too.
pub mod rust {
    include!(concat!(env!("OUT_DIR"), "/rust.rs"));
}
