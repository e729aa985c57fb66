#!/usr/bin/env bash
# patois grammar: EBNF, diagrams and generated programs. PROGRAMS sets how many of each dialect.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

count=${PROGRAMS:-40}

for dialect in mumps usm exalt; do
    expect 0 grammar "$dialect" -o "$dialect.ebnf"
    expect 0 grammar "$dialect" --format html -o "$dialect.html"
    expect 0 grammar "$dialect" --generate "$count" --near-misses "$count" --seed 7 -o "$dialect"
    lacks err 'in no '
    expect 0 check "$dialect"/g*[0-9].[mue]*
    has err "checked $count files"
    expect 0 conform "$dialect"
    has out "$((2 * count)) passed"
    [[ -z $(find "$dialect/rejected" -name '*.reject' -empty) ]] || fail "a near miss has no error"
done

has mumps.ebnf 'expressions ::= expression ("," expression)*' "WRITE ::= 'WRITE' | 'W'"
has usm.ebnf 'condition ::= value (RELATION value)?' '_name ::= [A-Za-z_] [A-Za-z0-9_]*'
python3 - <<'END' || fail "a page is malformed, or has a link that leads nowhere"
import re
import xml.etree.ElementTree as tree
for dialect in "mumps", "usm", "exalt":
    page = open(f"{dialect}.html", encoding="utf-8").read()
    names = re.findall(r'id="([^"]*)"', page)
    assert names == re.findall(r"^(\w+) ::=", open(f"{dialect}.ebnf", encoding="utf-8").read(), re.M)
    assert len(set(names)) == len(names)
    assert set(re.findall(r'(?:href|src)="([^"]*)"', page)) == {f"#{name}" for name in names}
    for diagram in re.findall("<svg.*?</svg>", page):
        tree.fromstring(diagram)
END

expect 0 grammar usm --generate "$count" --near-misses "$count" --seed 7 -o again
diff -r usm again >out || fail "one seed gave different programs"
expect 0 grammar usm --generate "$count" --seed 8 -o again
! cmp -s usm/g00001.u again/g00001.u || fail "two seeds gave the same program"

for wrong in '' cobol 'usm --generate 2' 'usm --generate -1 -o x' 'usm --seed 1' 'usm --format pdf' \
    'usm --generate 1 --std 1995'; do
    # shellcheck disable=SC2086
    expect 2 grammar $wrong
done
