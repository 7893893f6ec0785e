#!/usr/bin/env bash
# Usage: debian-rust.sh [ARCHITECTURE...]
# Unpacks Debian's build of the oldest Rust that Cargo.toml promises, with its standard library for these architectures
# too, and prints the path of its compiler. Changes nothing of the system's own packages or their lists.
set -euo pipefail
cd "$(dirname "$0")/.."
version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
host=$(dpkg --print-architecture)
folder=$PWD/target/rust-$version
mkdir -p "$folder/lists/partial"
cd "$folder"

missing=()
for architecture in "$host" "$@"; do [ -e "unpacked-$architecture" ] || missing+=("$architecture"); done
if [ ${#missing[@]} -gt 0 ]; then
    options=(-qq -o "Dir::State::Lists=$folder/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)
    for architecture in "$host" "$@"; do options+=(-o "APT::Architectures::=$architecture"); done
    # A source that lacks one of the architectures fails, and does not matter.
    apt-get "${options[@]}" update >&2 || true
    exact=$(apt-cache "${options[@]}" madison rustc-web | awk -v version="$version." 'index($3, version) == 1 && !seen++ { print $3 }')
    : "${exact:?no package rustc-web has Rust $version}"
fi
for architecture in "${missing[@]}"; do
    packages=("libstd-rust-web-dev:$architecture=$exact")
    if [ "$architecture" = "$host" ]; then packages+=({rustc-web,"libstd-rust-web-$version"}="$exact" libllvm19 libz3-4); fi
    apt-get "${options[@]}" download "${packages[@]}" >&2
    for package in *.deb; do dpkg-deb -x "$package" .; done
    rm ./*.deb
    touch "unpacked-$architecture"
done

printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" --sysroot "%s" "$@"\n' \
    "$folder/usr/lib/$(uname -m)-linux-gnu" "$folder/usr/bin/rustc" "$folder/usr" > rustc
chmod +x rustc
echo "$folder/rustc"
