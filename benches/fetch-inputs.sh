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
ruby=$(apt-cache depends libruby | grep -o 'libruby[0-9][0-9.]*' | head -n 1)
go=$(apt-cache depends golang-src | grep -o 'golang-[0-9.]*-src' | head -n 1)
apt-get download -qq "$python" "$postgresql" libjs-three libjs-jquery libjs-d3 git-doc fortunes-ru fortunes-zh \
    "$ruby" libjs-bootstrap4 guile-3.0-libs "$go" sphinx-common python3-django
for package in *.deb; do dpkg-deb -x "$package" .; done

find usr/lib/python3.* -type f -name '*.py' | sort | xargs cat > "$out/stdlib.py"
cat usr/share/postgresql/*/*.sql usr/share/postgresql/*/extension/*.sql > "$out/postgresql.sql"
find usr/share -type f \( -name three.min.js -o -name jquery.min.js -o -name d3.min.js \) | sort | xargs cat > "$out/minified.js"
find usr/share/doc/git-doc -maxdepth 1 -type f -name 'git-[a-f]*.html' | sort | xargs cat > "$out/git-doc.html"
find usr/share/games/fortunes/ru -type f ! -name '*.dat' | sort | xargs cat > "$out/russian.txt"
cat usr/share/games/fortunes/chinese > "$out/chinese.txt"
find usr/lib/ruby -type f -name '*.rb' -size -100k | sort | xargs cat > "$out/stdlib.rb"
find usr/share -type f -name 'bootstrap*.css' ! -name '*.min.css' | sort | xargs cat > "$out/bootstrap.css"
find usr/share/guile -type f -name '*.scm' | sort | xargs cat > "$out/guile.scm"
find usr/share/go-*/src/{go,net,encoding} -type f -name '*.go' ! -path '*/testdata/*' | sort | xargs cat > "$out/stdlib.go"
find usr/share/sphinx/themes -type f -name '*.html' | sort | xargs cat > "$out/sphinx.jinja"
find usr/lib/python3/dist-packages/django -type f -name '*.html' | sort | xargs cat > "$out/django.jinja"
cp /var/log/dpkg.log "$out/dpkg.log"

# The manifests of this workspace's dependencies, and what a compiler makes of SQLite.
manifests=$(cargo metadata --format-version=1 --manifest-path "$out/../../Cargo.toml" | grep -o '"manifest_path":"[^"]*registry[^"]*' | cut -d '"' -f 4 | sort)
for manifest in $manifests; do cat "$manifest.orig" "$manifest"; done > "$out/manifests.toml"
cc -S -o "$out/sqlite3.s" "$(dirname "$(grep libsqlite3-sys <<< "$manifests")")/sqlite3/sqlite3.c"
wc -c "$out"/*
