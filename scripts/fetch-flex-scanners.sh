#!/usr/bin/env bash
# Unpacks the flex scanners of real projects, and some text beside each, from Debian's source packages into
# target/flex-scanners. Changes nothing of the system's own package lists.
set -euo pipefail
out=$(cd "$(dirname "$0")/.." && pwd)/target/flex-scanners
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out" "$work/lists/partial"
cd "$work"

read -r site release < <(apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Created-By: Packages' | grep -v -e - | head -n 1)
echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $site $release main" > sources.list
apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$work/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=)
"${apt[@]}" update

for package in at bc bison cscope flex iproute2 jq libconfig libpcap postgresql-15 graphviz sudo; do
    mkdir "$package"
    (cd "$package" && "${apt[@]}" source --download-only --tar-only "$package") || echo "not all of $package could be fetched" >&2
    find "$package" -name '*.orig.tar.*' ! -name '*.asc' -exec tar -C "$package" -xf {} ';'
    find "$package" -name '*.l' ! -path '*/test*' ! -path '*/example*' | while read -r scanner; do
        folder=$out/$package-$(basename "$scanner" .l)
        mkdir -p "$folder"
        cp "$scanner" "$folder"
        find "$package" -type f -size -40k \( -name '*.y' -o -name '*.dts' -o -name '*.jq' -o -name '*.nft' -o -name '*.cfg' -o -name '*.b' -o -name 'README*' \) \
            | sort | sed -n 1,6p | xargs -r cat > "$folder/sample.txt"
    done
done
ls "$out"
