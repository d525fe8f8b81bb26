#!/bin/bash
# run.sh build, or run.sh FORMATS [SECONDS [OPTIONS OF LIBFUZZER]]. See README.md.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cases=$here/../tests/data/cases
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$here/target}
formats=${1:?give build, segy, sac, miniseed, gzip, target, text, tables or convert}

if [ "$formats" = build ]; then
    # The product's own versions of its dependencies.
    cp "$here/../Cargo.lock" "$here"
    RUSTC_WRAPPER=$here/instrument.sh exec cargo build --manifest-path "$here/Cargo.toml"
fi

work=$CARGO_TARGET_DIR/runs/$formats
mkdir -p "$work"/{corpus,finds}
seed() { install -m 644 "$@" "$work/corpus"; }

case $formats in
segy) reader=record; seed "$cases"/{segy-rev2,offsets}/*.sgy "$cases"/pipes/*.su ;;
sac) reader=record; seed "$cases"/*/*.sac ;;
miniseed) reader=miniseed; seed "$cases"/*/*.mseed "$here"/seeds/*seed ;;
gzip) reader=gzip; seed "$cases"/pipes/* "$cases"/convert/curve.txt ;;
text) reader=record; seed "$cases"/{text-records/*,other-formats/*.txt} "$here"/seeds/*.csv ;;
convert) reader=convert; seed "$cases"/*/*.sac "$cases"/{offsets,segy-rev2}/*.sgy "$cases"/*/*.seg2 ;;
tables) reader=table; seed "$cases"/{model-headings,earth-models,curve-*}/* ;;
target)
    reader=target
    seed "$cases"/*/dinver.target
    gzip -dc < "$work/corpus/dinver.target" > "$work/corpus/dinver.tar"
    tar -xf "$work/corpus/dinver.tar" -C "$work/corpus"
    ;;
*) echo "there are no formats called $formats" >&2; exit 2 ;;
esac

# An allocation past 4 GB aborts, even if its pages are never touched.
ulimit -v 4000000
FUZZ_READER=$reader RAYON_NUM_THREADS=1 exec "$CARGO_TARGET_DIR/debug/wavetrain-fuzz" \
    -max_total_time="${2:-600}" -max_len=12000 -timeout=10 -rss_limit_mb=2048 \
    -artifact_prefix="$work/finds/" "${@:3}" "$work/corpus"
