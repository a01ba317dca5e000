#!/usr/bin/env bash
# Stores what a release makes, for every later build to be tested against. Run it once, with a build of that release.
# Usage: make_fixtures.sh BUILD FOLDER, where BUILD is the folder that `./build.sh test` leaves.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
build=$(realpath "$1")
ln -s "$build/skybid" "$build/tests/released_program" "$build/tests/full_program" "$work"
PATH=$work:$PATH
mkdir "$2"
cd "$2"

# Each has two points of a few blocks and a part-block, and is small enough to keep.
scenario() {
  local model=$1 schemes=$2 trials=$3 parameters=$4 sweep=$5
  mkdir "$model"
  printf 'format = 1\ntitle = "A stored run"\nmodel = "%s"\nschemes = [%s]\ntrials = %s\nseed = 7\nparameters = {%s}\nsweep = {%s}\nfigure = [{}]\n' \
    "$model" "$schemes" "$trials" "$parameters" "$sweep" >"$model/scenario.toml"
}
scenario double_auction '"sbda", "sbda_ld"' 35 'uavs = 40, servers = 30, task_types = 16' 'consensus = [false, true]'
scenario stackelberg '"sfa", "dara"' 19 'uavs = 3, users = 12, population = 4096, generations = 8' 'demand = ["paper", "rational"]'
scenario procurement '"ptero", "truthful"' 19 'uavs = 3, users = 200, active_share = 0.15, slots = 5' 'max_bids = [2, 8]'
scenario bargaining '"tjcct", "game"' 67 'slots = 8, users = 8, task_probability = 0.5, epoch_slots = 2' 'uavs = [1, 2]'
scenario mission_planning '"joint", "fixed_time"' 11 'uavs = 2, areas = 2, devices = [2, 3]' 'task_mbit = [1, 2]'

# Sends SIGINT a little later each time, until it lands between the first block and the last.
interrupt() {
  for milliseconds in $(seq 5 2000); do
    rm -rf interrupted "$work/copy"
    timeout -s INT "${milliseconds}e-3" skybid run scenario.toml --backend cpu --threads 1 --keep-trials --out interrupted &>/dev/null || true
    [ -e interrupted/run.checkpoint ] && [ ! -e interrupted/comparisons.csv ] || continue
    cp -r interrupted "$work/copy"
    skybid run scenario.toml --backend cpu --out "$work/copy" 2>"$work/said" >/dev/null
    ! grep -q 'continuing from' "$work/said" || return 0
  done
  return 1
}

for model in double_auction stackelberg procurement bargaining mission_planning; do (
  cd "$model"
  skybid sample scenario.toml --trial 3 >market.json
  skybid solve market.json >solution.json
  skybid run scenario.toml --backend cpu --quiet --keep-trials --out finished
  skybid audit scenario.toml --backend cpu --quiet --trials 2 --out audit
  interrupt
) done
for model in double_auction stackelberg; do
  skybid ledger record "$model" --set uavs=3 --set "$([ $model = stackelberg ] && echo users || echo servers)=4" \
    --set consensus=true --trials 3 --out "$model/chain.jsonl" --quiet
  skybid ledger verify "$model/chain.jsonl" >"$model/verified.txt"
done
released_program run double_auction --schemes mine,sbda_ld --trials 20 --backend cpu --quiet --out own_scheme
rm -r own_scheme/figures own_scheme/report.html
skybid models --json >models.json

cat >claims.toml <<'END'
model = "double_auction"
trials = 40
parameters = { servers = 8 }
claim = [
  { text = "LD leads", above = ["sbda", "tim"], metric = "trades", by_up_to = [0.1, 9] },
  { text = "It falls", falls = "uavs", sweep = { uavs = [2, 8] } },
  { text = "It is feasible", property = "feasibility", parameters = { uavs = 3 } },
]
END
skybid claims claims.toml --backend cpu --quiet --out claims

# An external scheme and one in Python, each with a version, so that their folders continue.
cp "$here/external.py" .
skybid run procurement --set slots=3 --schemes ptero --external other='python3 external.py' --trials 20 --backend cpu --quiet --out external
(cd "$work" && PYTHONPATH=$build/python MPLBACKEND=agg "$build/venv/bin/python" "$here/script.py") >script.json
cp -r "$work/versioned" .
"$build/venv/bin/python" -c 'import sys; print(sys.implementation.cache_tag)' >versioned/python.txt
rm -r external.py {external,versioned}/{figures,report.html}

"$here/make_pins.sh" <"$here/pinned_commands.txt" >pins.txt

find . -name .lock -delete
sed -i 's/"host": ".*"/"host": "node"/' ./*/run.json ./*/*/run.json ./*/*/audit.json
