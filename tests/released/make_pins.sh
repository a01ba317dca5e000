#!/usr/bin/env bash
# Reads commands, and prints one line for each of their schemes: a hash of its rows in the command's tables, its name,
# and the command. It needs `skybid`, `released_program` and `full_program` on the PATH.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$(dirname "$0")"

while read -r command; do
  rm -rf "$work/out"
  eval "$command --backend cpu --quiet --out $work/out" 2>/dev/null
  for scheme in $(cat "$work"/out/{summary,audit}.csv 2>/dev/null | tail -n +2 | cut -d, -f1 | uniq); do
    hash=$({
      grep -s "^[0-9]*,$scheme," "$work/out/trials.csv" || true
      grep -sh "^$scheme," "$work"/out/{summary,series,audit}.csv || true
    } | sha256sum | cut -c1-16)
    echo "$hash $scheme $command"
  done
done
