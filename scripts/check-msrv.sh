#!/usr/bin/env bash
# Builds the published crates, and scanners of every kind, with the oldest Rust that Cargo.toml promises.
# The compiler comes from rustup if that has it, or else is unpacked from Debian's packages.
set -euo pipefail
cd "$(dirname "$0")/.."
version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
folder=$PWD/target/msrv

source scripts/debian-rust.sh
if ! RUSTC=$(rustup which --toolchain "$version" rustc 2>/dev/null); then
    debian_rust "$folder"
    RUSTC=$folder/rustc
fi
export RUSTC CARGO_TARGET_DIR=$folder/build

"$RUSTC" -V | grep "^rustc $version\."
cargo build --locked -p lexgen-core -p lexgen-macro -p lexgen-cli -p lexgen-logos -p lexgen-examples
for flags in "" --safe "--backend table"; do
    { cat examples/grammars/python.lex; echo 'option stream; Odd(u8) = "?", |_| 0;'; } | "$CARGO_TARGET_DIR/debug/lexgen" $flags - \
        | "$RUSTC" --edition 2021 --crate-type lib -D warnings -o "$folder/scanner.rlib" -
done
echo "all builds with Rust $version"
