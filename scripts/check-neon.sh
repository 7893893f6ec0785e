#!/usr/bin/env bash
# Type-checks the runtime for aarch64, so that the NEON code is checked on any machine.
# The standard library for that target comes from rustup if it is installed there, or else from Debian's packages.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/debian-rust.sh
target=aarch64-unknown-linux-gnu
folder=$PWD/target/neon

if [ -d "$(rustc --print target-libdir --target $target)" ]; then
    compiler=rustc
elif debian_rust "$folder" arm64 > /dev/null 2>&1; [ -d "$("$folder/rustc" --print target-libdir --target $target 2> /dev/null)" ]; then
    compiler=$folder/rustc
else
    echo "skipped the check of the NEON code: run \`rustup target add $target\`" >&2
    exit
fi
"$compiler" --target $target --edition 2024 --crate-type lib --crate-name lexgen_runtime --emit metadata -D warnings \
    --cfg 'feature="alloc"' --cfg 'feature="std"' --out-dir "$folder" lexgen-runtime/src/lib.rs
echo "the NEON code type-checks"
