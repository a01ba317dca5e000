#!/usr/bin/env bash
# Builds a wheel of the last commit. It must pass the Python tests in a fresh environment, and run in a bare Debian root
# that has only Python, with the same results.
# Usage: wheel_test.sh [WHEEL]
set -euo pipefail
source=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
root=$work/root
/usr/bin/python3 -m venv "$work/outside"
pip=("$work/outside/bin/pip" --quiet --disable-pip-version-check)

debootstrap --variant=minbase --include=python3,python3-venv bookworm "$root" >"$work/log" || { tail "$work/log"; exit 1; }
"${pip[@]}" wheel --wheel-dir "$root/wheels" "${1:-git+file://$source}"
"${pip[@]}" install "$root"/wheels/skybid-*.whl -r "$source/tests/python/requirements.txt"
(cd "$work" && outside/bin/python -m pytest -q -p no:cacheprovider "$source/tests/python")

inside() { unshare --mount --pid --fork --mount-proc="$root/proc" chroot "$root" env -i PATH=/venv/bin:/usr/bin "$@"; }
inside python3 -m venv /venv
inside pip install --quiet --no-index --find-links /wheels skybid
cp "$source/examples/python/first_fit.py" "$root"
inside python first_fit.py
inside sh -c 'cd /venv/lib/python3*/site-packages/skybid && ls py.typed _core.pyi scenarios/double_auction/headline.toml libraries/licences/coinor-*'
for model in double_auction stackelberg procurement bargaining mission_planning; do
  inside skybid run "$model" --trials 4 --quiet --out "/$model"
  "$work/outside/bin/skybid" run "$model" --trials 4 --quiet --out "$work/$model"
  cmp "$work/$model/summary.csv" "$root/$model/summary.csv"
done
echo "the wheel runs, with the same results"
