//! Grammars with context rules: against logos with callbacks, and against themselves without those rules.

mod go;
mod javascript;
mod python;
mod rust;

use crate::buffer::{Buffering, buffering, each, two_vectors};
use crate::parser::{Token, bumping};
use crate::table::{Table, best, turn};
use crate::{Fallible, inputs};
use std::path::PathBuf;

macro_rules! tokens {
    ($($token:ty),*) => {$(
        impl Token for $token {
            #[inline(always)]
            fn kind(&self) -> u8 {
                *self as u8
            }

            fn way(&self) -> u8 {
                self.kind() % 12
            }

            fn value(&self) -> u64 {
                0
            }
        }
    )*};
}

macro_rules! plain {
    ($($name:ident)*) => {
        mod ours {
            $(pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_context.rs"));
            })*
        }
        mod plain {
            $(pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_plain.rs"));
            })*
        }
        mod buffered {
            $(pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_buffered.rs"));
            })*
        }
        tokens!($(plain::$name::Token, ours::$name::Token),*);
    };
}

plain!(full_rust go javascript python);
tokens!(go::Token, javascript::Token, python::Token, rust::Token);

pub fn run(inputs: &[inputs::Input], folders: &[PathBuf], rounds: usize) -> Fallible<()> {
    let mut table = Table::new(&["MB/s", "/ logos with callbacks", "/ without context rules"]);
    let rust = inputs.iter().filter(|input| input.grammar.name == "rust" && input.texts.len() == 1);
    let mut texts: Vec<(String, String)> = rust.map(|input| (input.name.clone(), input.texts[0].clone())).collect();
    for ending in ["py", "js", "go"] {
        texts.extend(inputs::ending_in(folders, ending)?);
    }
    for (name, text) in &texts {
        macro_rules! field {
            ($name:ident, $peer:ident) => {
                [
                    (0, turn(|| bumping(ours::$name::Token::lexer(text).spanned()))),
                    (0, turn(|| bumping($peer::tokens(text)))),
                    (1, turn(|| bumping(plain::$name::Token::lexer(text).spanned()))),
                ]
            };
        }
        let field = match name.rsplit('.').next() {
            Some("py") => field!(python, python),
            Some("js") => field!(javascript, javascript),
            Some("go") => field!(go, go),
            _ => field!(full_rust, rust),
        };
        let [ours, theirs, plain] = best(name, rounds, field)?;
        table.row(name, &[text.len() as f64 / 1e6 / ours, theirs / ours, plain / ours]);
    }
    table.finish();
    Ok(())
}

/// The same grammars into a buffer, against logos with callbacks filling two vectors.
pub fn buffers(folders: &[PathBuf], rounds: usize) -> Fallible<()> {
    macro_rules! pair {
        ($name:ident, $peer:ident) => {
            [buffering!(buffered::$name::Token), |text| {
                two_vectors(text, $peer::tokens(text).map(|(token, span)| (token.ok().map(|token| token.kind()), span)))
            }]
        };
    }
    let mut table = Table::new(&["MB/s, with context rules", "/ logos with callbacks"]);
    let pairs: [(&str, [Buffering; 2]); 3] =
        [("py", pair!(python, python)), ("js", pair!(javascript, javascript)), ("go", pair!(go, go))];
    for (ending, [ours, theirs]) in pairs {
        for (name, text) in inputs::ending_in(folders, ending)? {
            let texts = [text];
            let [theirs, ours] = best(&name, rounds, [(0, each(&texts, theirs)), (0, each(&texts, ours))])?;
            table.row(&name, &[texts[0].len() as f64 / 1e6 / ours, theirs / ours]);
        }
    }
    table.finish();
    Ok(())
}
