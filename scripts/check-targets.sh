#!/usr/bin/env bash
# Usage: check-targets.sh [aarch64|s390x|i686 [TEST]]
# Runs the differential tests, or one of them, on scanners that are compiled for other processors: NEON on aarch64, and the
# portable path on a big-endian and on a 32-bit target. The generator and the oracle run on the host.
# Needs Debian's qemu-user, and its gcc-PROCESSOR-linux-gnu with the C library for that.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/skip.sh
declare -A debian_names=([aarch64]=arm64 [s390x]=s390x [i686]=i386)
tests=(differential:: cases:: keywords:: --skip regex_crate --skip tables_agree)
if [ $# -gt 1 ]; then tests=(--exact "$2"); fi

# Each round is a subshell, so that `skip` leaves out one processor only.
for processor in ${1:-aarch64 s390x i686}; do (
    emulator=qemu-${processor/i686/i386} linker=$processor-linux-gnu-gcc
    for tool in "$emulator" "$linker"; do
        command -v "$tool" > /dev/null || skip "the tests on $processor" "$tool is not installed"
    done
    compiler=$(scripts/debian-rust.sh "${debian_names[$processor]}") \
        || skip "the tests on $processor" "Debian's Rust could not be unpacked"

    export LEXGEN_RUSTC="$compiler --target $processor-unknown-linux-gnu -C linker=$linker"
    export LEXGEN_RUN="$emulator -L /usr/$processor-linux-gnu ./main"
    echo "== $processor"
    # Without `-p`, this uses the test program that a plain `cargo test` has built.
    cargo test --locked --test e2e -- "${tests[@]}" | tee "target/$processor.log"
    # A name that matches no test is no error to cargo.
    grep -q "^test result: ok\. [1-9]" "target/$processor.log" || { echo "no test ran on $processor" >&2; exit 1; }
) done
