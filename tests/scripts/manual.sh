#!/usr/bin/env bash
# The manual's links lead somewhere, its index is whole, and the guides to the commands hold true.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

anchors() {
    sed -n 's/^#\+ //p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd 'a-z0-9_\n-'
}

for page in "$root/README.md" "$root"/docs/*.md; do
    [[ $page == */README.md ]] || has "$root/docs/README.md" "($(basename "$page"))"
    while IFS='#' read -r file anchor; do
        target=${page%/*}/${file:-${page##*/}}
        [[ -e $target ]] || fail "$page links to $file, which does not exist"
        [[ -z $anchor ]] || grep -qxF -- "$anchor" <(anchors "$target") ||
            fail "$page links to $file#$anchor, which is no heading"
    done < <(sed '/^```/,/^```/d; /^    /d; s/`[^`]*`//g' "$page" | grep -oP '\]\(\K(?!\w+:)[^) ]+')
done

mkdir -p build tests/cases
ln -s "$patois" build/patois
cp -r "$root/examples" .
ln -s "$root/tools" .
ln -s "$root"/tests/cases/{mumps,usm} tests/cases
for page in README.md docs/commands.md docs/conformance.md; do
    sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/$page" >commands
    [[ -s commands ]] || fail "$page has no commands"
    PATH=$scratch/build:$PATH bash -ex commands >out 2>trace </dev/null ||
        fail "a command of $page failed: $(tail -n 5 trace)"
done
