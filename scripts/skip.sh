# For the other scripts to source.

# Usage: skip WHAT WHY
# Ends a script that lacks a tool. That is a failure if CI is `true`, and elsewhere a notice.
skip() {
    if [ "${CI:-}" = true ]; then
        echo "CI may not skip $1: $2" >&2
        exit 1
    fi
    echo "skipped $1: $2" >&2
    exit 0
}
