#!/usr/bin/env bash
# Unpacks the portable archive in a home folder of a bare Debian 11, whose C library is older than the build's, and runs
# it there without root.
# Usage: portable_test.sh ARCHIVE SKYBID
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
root=$work/root home="/home/a user"
debootstrap --variant=minbase "${SUITE:-bullseye}" "$root" >"$work/log" || { tail "$work/log"; exit 1; }
mkdir -p "$root$home"
tar -xzf "$1" -C "$root$home" --strip-components=1
ln -s bin/skybid "$root$home/skybid"
chown -R nobody "$root$home"

for model in double_auction stackelberg procurement bargaining mission_planning; do
  options=(run "$model" --trials 4 --backend cpu --quiet --out)
  unshare --mount --pid --fork --mount-proc="$root/proc" chroot --userspec=nobody "$root" "$home/skybid" "${options[@]}" "$home/$model"
  "$2" "${options[@]}" "$work/$model"
  cmp "$work/$model/summary.csv" "$root$home/$model/summary.csv"
done
echo "the archive runs, with the same results"
