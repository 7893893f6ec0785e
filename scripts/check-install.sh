#!/usr/bin/env bash
# Does what a new user would, outside the checkout: installs the binary, and uses the derive, the
# build.rs API and lexgen-logos. First from the packaged crates, then from the last commit by its git URL.
# Each packaged crate also has to pass its unit tests by itself.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$root/target/check-install

# Usage: try NAME CARGO_TOML_SOURCE_OF_A_CRATE INSTALL_ARGUMENTS...
try() {
    local project=$work/$1 source=$2
    cargo install -q --debug --root "$project" "${@:3}"
    mkdir -p "$project/src"
    cd "$project"
    printf 'skip r"\\s+";\nName = r"[a-z]+";\nInt = r"[0-9]+";\n' > src/tokens.lex
    echo 'answer 42' > input.txt
    cat > Cargo.toml <<END
[package]
name = "user"
edition = "2021"
[dependencies]
lexgen-macro = { $source }
logos = { package = "lexgen-logos", $source }
[build-dependencies]
lexgen-core = { $source }
END
    echo 'fn main() -> Result<(), lexgen_core::Error> { lexgen_core::build("src/tokens.lex") }' > build.rs
    bin/lexgen src/tokens.lex > src/generated.rs
    cat > src/main.rs <<'END'
#![deny(warnings)]
mod generated;
include!(concat!(env!("OUT_DIR"), "/tokens.rs"));

#[derive(lexgen_macro::Lexer, Debug)]
#[lexer(skip r"\s+")]
enum Derived {
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Int,
}

#[derive(logos::Logos, Debug)]
#[logos(skip r"\s+")]
enum InPlaceOfLogos {
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Int,
}

fn main() {
    let text = std::fs::read_to_string("input.txt").unwrap();
    print!("{:?}", generated::Token::lexer(&text).flatten().collect::<Vec<_>>());
    print!("{:?}", Token::lexer(&text).flatten().collect::<Vec<_>>());
    print!("{:?}", Derived::lexer(&text).flatten().collect::<Vec<_>>());
    print!("{:?}", logos::Lexer::<InPlaceOfLogos>::new(&text).flatten().collect::<Vec<_>>());
}
END
    test "$(bin/lexgen run src/tokens.lex input.txt | awk '{ printf "%s ", $2 }')" = "Name Int "
    test "$(cargo run -q)" = "[Name, Int][Name, Int][Name, Int][Name, Int]"
    # A change to the spec reaches the next build.
    sed -i.old 's/Int/Number/' src/tokens.lex
    test "$(cargo run -q)" = "[Name, Int][Name, Number][Name, Int][Name, Int]"
    echo "$1: the binary, the derive, build.rs and lexgen-logos all work"
}

cd "$root"
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
crates=$(git ls-files '*/Cargo.toml' | xargs grep -L '^publish = false' | xargs sed -n '/^\[package\]/{n;s/^name = "\(.*\)"/\1/p;}')
cargo package -q --allow-dirty $(printf -- '-p %s ' $crates)

# The unpacked crates stand in for published ones.
mkdir "$work/.cargo"
for crate in $crates; do
    tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate" -C "$work"
    echo "patch.crates-io.$crate.path = \"$work/$crate-$version\"" >> "$work/.cargo/config.toml"
done
for crate in $crates; do
    cd "$work/$crate-$version"
    # The tests of the generator need its feature `files`.
    cargo test -q --tests --all-features
    echo "$crate: the package passes its unit tests"
done
cd "$work"
try packaged "version = \"$version\"" --path "$work/lexgen-cli-$version"
rm -r "$work/.cargo"
try git "git = \"file://$root\"" --git "file://$root" lexgen-cli
