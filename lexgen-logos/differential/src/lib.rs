//! The same source text, built once with the real logos and once with `lexgen-logos`.
#![cfg(test)]
#![forbid(unsafe_code)]

#[path = "../../../tests/src/rng.rs"]
#[allow(dead_code)]
mod rng;

/// Puts items into two modules, in each of which `logos` names one of the crates.
macro_rules! twice {
    (@$theirs:ident $($items:tt)*) => {
        pub mod theirs {
            use ::$theirs as logos;
            $($items)*
        }

        #[allow(deprecated, reason = "some of these enums get a warning that logos 0.16 would refuse them")]
        pub mod ours {
            use ::lexgen_logos as logos;
            $($items)*
        }
    };
    ($($items:tt)*) => {
        twice! { @logos $($items)* }
    };
}

mod api;
mod differences;
mod random;
mod surroundings;
