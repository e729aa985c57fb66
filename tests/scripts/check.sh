#!/usr/bin/env bash
# patois check: folders, each form of report, baselines and exit statuses.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

mkdir -p 'src/año 1' src/.hidden
printf 'bad ;\n set x="é"_\n write 1\n kill 5\n' >'src/año 1/bad.m'
printf 'warn do nowhere quit\n' >src/WARN.M
cp "$root"/examples/{words.m,change.u,squares.exl} src
echo ' not M' | tee src/.hidden/skipped.m >src/notes.txt

expect 1 check src
has out 'src/año 1/bad.m:2:12: error: expected' 'bad.m:4:7: error' 'WARN.M:1:9: warning'
has err 'checked 5 files' '2 errors and 1 warning in 2 files'
mv out parallel
expect 1 check src --jobs 1
cmp -s out parallel || fail "the findings depend on the number of threads"

expect 0 check src/WARN.M
expect 1 check --strict src/WARN.M
expect 0 check --strict --no-warnings src/WARN.M
expect 0 check -d usm src
has err 'checked 1 file '
expect 1 check -d mumps - <'src/año 1/bad.m'
has out '<stdin>:2:'
expect 1 check --std 1984 src/words.m
has out 1990
printf ' set abcdefghi=1,abcdefghj=2\n' >long.m
expect 0 check long.m
is out ''
"$patois" check --portability long.m >out 2>err || true
has out 'long.m:1:'

expect 1 check --format json src
mv out findings.json
expect 1 check --format sarif src
python3 - <<'END' || fail "the JSON and SARIF reports are wrong"
import json
found = [json.loads(line) for line in open("findings.json", encoding="utf-8")]
assert [(f["file"], f["line"], f["column"], f["severity"]) for f in found] == [
    ("src/WARN.M", 1, 9, "warning"),
    ("src/año 1/bad.m", 2, 12, "error"),
    ("src/año 1/bad.m", 4, 7, "error")]
run = json.load(open("out", encoding="utf-8"))["runs"][0]
for result, finding in zip(run["results"], found, strict=True):
    assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == finding["code"]
    assert result["message"]["text"] == finding["message"]
place = run["results"][1]["locations"][0]["physicalLocation"]
assert place["artifactLocation"]["uri"] == "src/a%C3%B1o%201/bad.m"
assert place["region"] == {"startLine": 2, "startColumn": 12}
END
code=$(sed -n '1s/.*"code":"\([^"]*\)".*/\1/p' findings.json)
expect 0 check --strict --ignore "$code" src/WARN.M

# A baseline outlasts moved lines and another working folder, but does not excuse a second copy.
expect 2 check --baseline known src
has err --update-baseline
expect 0 check --baseline known --update-baseline src
has err '3 recorded'
sed -i '1a\ ; a new line' 'src/año 1/bad.m'
(cd src && expect 0 check --strict --baseline ../known .)
has err 'no new findings; 3 excused'
echo ' kill 5' >>'src/año 1/bad.m'
expect 1 check --baseline known src
has out 'bad.m:6:7'
has err '1 error and 0 warnings'
expect 2 check --baseline findings.json src

mkdir empty
for wrong in '' empty missing.m src/notes.txt '--std 2050 src' '--jobs 0 src' '--update-baseline src'; do
    # shellcheck disable=SC2086
    expect 2 check $wrong
done
ln -s nowhere empty/broken.m
expect 1 check empty
has err 'cannot read empty/broken.m'
! "$patois" check src/WARN.M >/dev/full 2>err || fail "a failed write went unnoticed"
has err 'cannot write to standard output'
