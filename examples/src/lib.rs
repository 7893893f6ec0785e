//! Lexers written as users would write them: from `.lex` files by a build script, and by the derive.

pub mod calculator;

macro_rules! scanners {
    ($($name:ident)*) => {$(
        #[doc = concat!("The scanner for `grammars/", stringify!($name), ".lex`.")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

scanners!(c full_rust go javascript json lua python rust shell);
