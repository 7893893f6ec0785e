# For the other scripts to source.

# Usage: debian_rust FOLDER ARCHITECTURE...
# Unpacks Debian's build of the oldest Rust that Cargo.toml promises, with its standard library for these architectures
# too. Changes nothing of the system's own packages or their lists. The compiler is FOLDER/rustc.
debian_rust() (
    folder=$1
    shift
    [ -x "$folder/rustc" ] && exit
    version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    mkdir -p "$folder/lists/partial"
    cd "$folder"
    options=(-qq -o "Dir::State::Lists=$folder/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)
    for architecture in "$(dpkg --print-architecture)" "$@"; do options+=(-o "APT::Architectures::=$architecture"); done
    # A source that lacks one of the architectures fails, and does not matter.
    apt-get "${options[@]}" update 2> /dev/null || true
    exact=$(apt-cache "${options[@]}" madison rustc-web | awk -v version="$version." 'index($3, version) == 1 && !seen++ { print $3 }')
    packages=({rustc-web,libstd-rust-web-dev,"libstd-rust-web-$version"}="$exact" libllvm19 libz3-4)
    for architecture in "$@"; do packages+=("libstd-rust-web-dev:$architecture=$exact"); done
    apt-get "${options[@]}" download "${packages[@]}"
    for package in *.deb; do dpkg-deb -x "$package" .; done
    printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" --sysroot "%s" "$@"\n' \
        "$folder/usr/lib/$(uname -m)-linux-gnu" "$folder/usr/bin/rustc" "$folder/usr" > rustc
    chmod +x rustc
)
