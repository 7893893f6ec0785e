#!/usr/bin/env bash
# Unpacks real files from Debian's packages into target/bench-inputs. Installs nothing.
set -euo pipefail
export LC_ALL=C
out=$(cd "$(dirname "$0")/.." && pwd)/target/bench-inputs
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out"
cd "$work"

python=$(apt-cache depends libpython3-stdlib | grep -o 'libpython3\.[0-9]*-stdlib' | head -n 1)
postgresql=$(apt-cache depends postgresql | grep -o 'postgresql-[0-9][0-9]*' | head -n 1)
apt-get download -qq "$python" "$postgresql" libjs-three libjs-jquery libjs-d3 git-doc fortunes-ru fortunes-zh
for package in *.deb; do dpkg-deb -x "$package" .; done

find usr/lib/python3.* -type f -name '*.py' | sort | xargs cat > "$out/stdlib.py"
cat usr/share/postgresql/*/*.sql usr/share/postgresql/*/extension/*.sql > "$out/postgresql.sql"
find usr/share -type f \( -name three.min.js -o -name jquery.min.js -o -name d3.min.js \) | sort | xargs cat > "$out/minified.js"
find usr/share/doc/git-doc -maxdepth 1 -type f -name 'git-[a-f]*.html' | sort | xargs cat > "$out/git-doc.html"
find usr/share/games/fortunes/ru -type f ! -name '*.dat' | sort | xargs cat > "$out/russian.txt"
cat usr/share/games/fortunes/chinese > "$out/chinese.txt"
wc -c "$out"/*
