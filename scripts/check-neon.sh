#!/usr/bin/env bash
# Type-checks the runtime for aarch64, so that the NEON code is checked on any machine.
# The standard library for that target comes from rustup if it is installed there, or else from Debian's packages.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/skip.sh
target=aarch64-unknown-linux-gnu

compiler=rustc
if [ ! -d "$(rustc --print target-libdir --target $target)" ]; then
    compiler=$(scripts/debian-rust.sh arm64) || skip "the check of the NEON code" "run \`rustup target add $target\`"
fi
"$compiler" --target $target --edition 2024 --crate-type lib --crate-name lexgen_runtime --emit metadata -D warnings \
    --cfg 'feature="alloc"' --cfg 'feature="std"' --out-dir target/neon lexgen-runtime/src/lib.rs
echo "the NEON code type-checks"
