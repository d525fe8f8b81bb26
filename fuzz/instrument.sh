#!/bin/bash
# Stands between Cargo and rustc, and adds libFuzzer's counters to the crates that read files.
case $CARGO_CRATE_NAME in
wavetrain | flate2 | miniz_oxide | zlib_rs | tar | roxmltree)
    exec "$@" -Cpasses=sancov-module \
        -Cllvm-args=-sanitizer-coverage-{level=3,inline-8bit-counters,pc-table,trace-compares}
    ;;
*) exec "$@" ;;
esac
