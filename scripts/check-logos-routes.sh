#!/usr/bin/env bash
# Tries the ways to move from logos that docs/from-logos.md gives, each in a crate of its own.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$root/target/logos-routes CARGO_PROFILE_DEV_DEBUG=0

# Usage: crate FOLDER NAME VERSION FILE SOURCE < THE_REST_OF_THE_MANIFEST
crate() {
    mkdir -p "$work/$1/src"
    { printf '[package]\nname = "%s"\nversion = "%s"\nedition = "2021"\n' "$2" "$3"; cat; } > "$work/$1/Cargo.toml"
    echo "$5" > "$work/$1/src/$4"
}

# Usage: run FOLDER WHAT_IT_SHOWS
run() {
    cd "$work/$1"
    cargo run -q
    if cargo tree -q | grep logos-codegen; then exit 1; fi
    echo "works: $2"
}

main='#[derive(Logos, Debug, PartialEq)]
#[logos(skip " ")]
enum Token { #[regex(r"[a-z]+(?-u:\b) *:")] Label, #[regex("[0-9]+", |lex| lex.slice().len())] Digits(usize) }
fn main() { assert!(Token::lexer("a : 12").eq([Ok(Token::Label), Ok(Token::Digits(2))])); }'

# Usage: lowest NAME MANIFEST
lowest() {
    sed -n "s/^$1 = \({ version = \)\?\"\([0-9.]*\)\".*/$1 = \"=\2\"/p" "$root/$2"
}

crate lowest user 0.1.0 main.rs "use logos::Logos; $main" <<END
[dependencies]
logos = { package = "lexgen-logos", path = "$root/lexgen-logos" }
$(lowest proc-macro2 Cargo.toml)
$(for name in quote syn regex-syntax; do lowest $name lexgen-core/Cargo.toml; done)
END
test "$(grep -c '"=' "$work/lowest/Cargo.toml")" = 4
run lowest "the lowest versions of all dependencies"

crate derive user 0.1.0 main.rs "use logos::Logos as _; use logos_derive::Logos; $main" <<END
[dependencies]
logos = { package = "lexgen-logos", path = "$root/lexgen-logos", default-features = false }
logos-derive = { package = "lexgen-logos-derive", path = "$root/lexgen-logos/derive" }
END
run derive "the derive as a dependency of its own"

crate patched/logos logos 0.13.99 lib.rs '#![no_std]
pub use lexgen_logos::*;' <<END
[dependencies]
lexgen-logos = { path = "$root/lexgen-logos" }
[features]
default = []
export_derive = []
std = []
forbid_unsafe = ["lexgen-logos/forbid_unsafe"]
END
crate patched user 0.1.0 main.rs 'fn main() { assert_eq!(graphql_minify::minify("{ a  b }").unwrap(), "{a b}"); }' <<END
[dependencies]
graphql-minify = "=0.1.0"
[patch.crates-io]
logos = { path = "logos" }
END
run patched "logos as a dependency's dependency"
