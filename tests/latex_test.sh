#!/usr/bin/env bash
# Compiles the LaTeX of every shipped scenario and of a hostile one: preview.tex, and the same floats in IEEEtran.
# Usage: tests/latex_test.sh PROGRAM FOLDER
set -euo pipefail
export program=$(realpath "$1")
mkdir -p "$2"
cd "$2"

cat >hostile.toml <<'END'
title = '50% & more_ \input{x} #1 拍卖 é«ą ^^5cinput{x} ~ `a` "b" <|> $'
model = "double_auction"
[sweep]
uavs = [0, 5, 20, 50]
interference_factor = [0, 0.001, 0.01, 0.1, 1]
fading = ["none", "rayleigh", "rician"]
[[figure]]
title = '50% & more_ \input{x} #1 拍卖 } \immediate\write18{touch ran}'
kind = "heat_map"
[[figure]]
x = "fading"
x_label = '\input{x} ],= #1'
y_label = '拍卖 }{'
width = "single"
[[figure]]
metric = "buyer_utility"
relative_to = "bda"
[[figure]]
kind = "distribution"
schemes = ["sbda_ld"]
x_scale = "log"
y_scale = "log"
y_limits = [2, 2.01]
[[figure]]
x_label = "λ ≤ Ωμ"
x_limits = [4.9, 5.1]
y_limits = [1, 1.001]
END

check() {
  local folder=${1//\//-} document
  folder=${folder%.toml}
  "$program" run "$1" --trials 30 --out "$folder" --overwrite --quiet 2>"$folder.log"
  "$program" report "$folder" --latex --quiet 2>>"$folder.log"
  cd "$folder/latex"
  echo '\errmessage{text was run}' >x.tex
  {
    printf '%s\n' '\documentclass[conference]{IEEEtran}\usepackage[T1]{fontenc}\usepackage{pgfplots,booktabs}\extrafloats{500}\begin{document}'
    grep '^\\input' preview.tex | sed 's/$/\\clearpage/'
    printf '%s\n' '\end{document}'
  } >ieee.tex
  for document in preview ieee; do
    pdflatex -interaction=nonstopmode -halt-on-error "$document" >/dev/null 2>&1 || { grep -A5 '^!' "$document.log"; echo "$1: $document fails"; return 1; }
  done
  bibtex -terse preview
  [ -s ieee.log ] && ! grep -E '^Overfull \\hbox|Float too large' ieee.log || { echo "$1 does not fit IEEEtran"; return 1; }
}
export -f check
{ echo hostile.toml; "$program" models | grep -oE '^  [a-z_]+/[a-z_0-9]+' | grep -v /claims; } |
  xargs -n1 -P"$(nproc)" bash -euc 'check "$1"' check

# Two runs in one manuscript each read their own data, under their own labels, whatever \skybidpath says.
for run in 1 2; do
  "$program" run double_auction --sweep uavs=5,10 --set servers=1$run --trials 9 --out "run $run" --overwrite --quiet
  "$program" report "run $run" --latex --quiet
done
manuscript() {
  printf '%s\n' '\documentclass{article}\usepackage{pgfplots,booktabs}\newcommand{\skybidpath}{run 1/latex/}\begin{document}' \
    "$@" '\end{document}' >both.tex
  pdflatex -interaction=nonstopmode -halt-on-error both >/dev/null
}
for pass in 1 2; do manuscript '\input{run '{1,2}'/latex/'{trades_by_uavs,table_trades}'}'; done
for run in 1 2; do grep -q "PGFPlots: reading {\"run $run/latex/" both.log; done
[ "$(grep -cE '^\\newlabel\{(fig|tab):(run\+20[12]:)?trades' both.aux)" = 6 ]
cp "run 2/latex/trades_by_uavs.tex" moved.tex
manuscript '\input{moved}' || true
grep -q 'Package skybid Error' both.log
echo "LaTeX: all compile and fit"
