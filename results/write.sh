#!/bin/sh
# Writes every result in this folder, and the README's pictures. P_10 takes most of the time.
set -eu
cd "$(dirname "$0")"
orders="1 2 3 4 5 6 7 8 9 10 11"

mkdir -p terms
for k in $orders; do popstack-sat count "$k" 0..100 --format bfile -o "terms/order-$k.txt"; done
for k in $orders; do popstack-sat automaton "$k"; echo; done > automata.txt
for k in $orders; do popstack-sat growth "$k" --digits 20; echo; done > growth.txt

for k in 7 8; do popstack-sat gf "$k" --prove -o "P$k.txt"; done
# A pipe would hide a failure, and hash the empty output.
whole=$(mktemp)
popstack-sat gf 9 --prove -o "$whole"
for k in 9 10; do
    popstack-sat gf "$k" -o "$whole"
    tail -n +3 "$whole" > "P$k-summary.txt"
    popstack-sat gf "$k" --format pari --quiet -o "$whole"
    echo "sha256: $(sha256sum < "$whole" | cut -d ' ' -f 1)" >> "P$k-summary.txt"
done
rm "$whole"

popstack-sat trace 752491863 --format svg -o trace.svg
popstack-sat plot 11 --degrees-up-to 10 -o growth.svg
