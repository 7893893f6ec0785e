#!/usr/bin/env bash
# Usage: fuzz/run.sh spec|automaton|flex|antlr|decoder|scanner [SECONDS]. Needs cargo-fuzz and a nightly toolchain.
# An input that finds a fault lands in fuzz/artifacts. Once that is fixed, it belongs in fuzz/inputs.
set -euo pipefail
cd "$(dirname "$0")"
target=$1
mkdir -p "corpus/$target"
if [ "$target" = scanner ]; then
    # Only generated scanners hold unsafe code.
    set -- address "${2:-600}"
elif [ "$target" = decoder ]; then
    set -- none "${2:-600}"
else
    set -- none "${2:-600}" "inputs/$target"
fi
exec cargo +nightly fuzz run --sanitizer "$1" --target-dir "../target/fuzz-$1" "$target" "corpus/$target" "${@:3}" -- \
    -max_total_time="$2" -timeout=20 -max_len=1000 -len_control=20 -print_final_stats=1
