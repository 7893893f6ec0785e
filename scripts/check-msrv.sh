#!/usr/bin/env bash
# Builds the published crates, and scanners of every kind, with the oldest Rust that Cargo.toml promises.
# The compiler comes from rustup if that has it, or else is unpacked from Debian's packages.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/skip.sh
version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

RUSTC=$(RUSTUP_AUTO_INSTALL=0 rustup which --toolchain "$version" rustc 2> /dev/null || scripts/debian-rust.sh) \
    || skip "the build on Rust $version" "run \`rustup toolchain install $version\`"
# The generator runs only a few times here, which is quicker than optimizing it.
export RUSTC CARGO_TARGET_DIR=$PWD/target/msrv RUSTFLAGS="-C opt-level=0 -C debuginfo=0"

"$RUSTC" -V | grep "^rustc $version\."
cargo build --locked -p lexgen-core -p lexgen-macro -p lexgen-cli -p lexgen-logos -p lexgen-examples
for flags in "" --safe "--backend table"; do
    { cat examples/grammars/python.lex; echo 'option stream, peek, rescan, buffer; Odd(u8) = "?", |_| 0;'; } \
        | "$CARGO_TARGET_DIR/debug/lexgen" $flags - \
        | "$RUSTC" --edition 2021 --crate-type lib -D warnings -o "$CARGO_TARGET_DIR/scanner.rlib" -
done
echo "all builds with Rust $version"
