#!/usr/bin/env bash
# Runs the differential tests with scanners that are compiled for other processors: NEON on aarch64, and the portable
# path on a big-endian and on a 32-bit target. Needs Debian's qemu-user and gcc-{aarch64,s390x,i686}-linux-gnu.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/debian-rust.sh
folder=$PWD/target/other-targets
debian_rust "$folder" arm64 s390x i386

for processor in ${*:-aarch64 s390x i686}; do
    export LEXGEN_RUSTC="$folder/rustc --target $processor-unknown-linux-gnu -C linker=$processor-linux-gnu-gcc"
    export LEXGEN_RUN="qemu-${processor/i686/i386} -L /usr/$processor-linux-gnu ./main"
    echo "== $processor"
    cargo test -q --locked -p lexgen-tests --test e2e -- differential:: cases:: keywords:: --skip regex_crate --skip tables_agree
done
