#!/usr/bin/env bash
# Builds the three crates, and scanners of every kind, with the oldest Rust that Cargo.toml promises.
# The compiler comes from rustup if that has it, or else is unpacked from Debian's packages.
set -euo pipefail
cd "$(dirname "$0")/.."
version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
folder=$PWD/target/msrv

if ! RUSTC=$(rustup which --toolchain "$version" rustc 2>/dev/null); then
    if [ ! -x "$folder/usr/bin/rustc" ]; then
        mkdir -p "$folder"
        exact=$(apt-cache madison rustc-web | awk -v version="$version." 'index($3, version) == 1 { print $3; exit }')
        (cd "$folder" && apt-get download -qq {rustc-web,libstd-rust-web-dev,"libstd-rust-web-$version"}="$exact" libllvm19 libz3-4 \
            && for package in *.deb; do dpkg-deb -x "$package" .; done)
    fi
    RUSTC=$folder/usr/bin/rustc
    export LD_LIBRARY_PATH=$folder/usr/lib/$(uname -m)-linux-gnu RUSTFLAGS="--sysroot $folder/usr"
fi
export RUSTC CARGO_TARGET_DIR=$folder/build

"$RUSTC" -V | grep "^rustc $version\."
cargo build --locked -p lexgen-core -p lexgen-macro -p lexgen-cli -p lexgen-examples
for flags in "" --safe "--backend table"; do
    { cat examples/grammars/python.lex; echo 'option stream; Odd(u8) = "?", |_| 0;'; } | "$CARGO_TARGET_DIR/debug/lexgen" $flags - \
        | "$RUSTC" ${RUSTFLAGS:-} --edition 2021 --crate-type lib -D warnings -o "$folder/scanner.rlib" -
done
echo "all builds with Rust $version"
