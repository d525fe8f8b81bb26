#!/usr/bin/env bash
# How release 6a4d1b5 wrote these files. It is a record: never run it with a later program.
# Usage: write.sh PROGRAM
set -euo pipefail
program=$(realpath "$1")
wavetrain() { "$program" --backend cpu --quiet "$@"; }
cd "$(dirname "$0")/stored"

# gather STEM 'EXTENSIONS' COMMAND...: the files, and in STEM.EXTENSION.info what each holds.
gather() {
    local stem=$1 extensions=$2 extension outputs=()
    shift 2
    for extension in $extensions; do outputs+=(-o "$stem.$extension"); done
    wavetrain "$@" "${outputs[@]}"
    for extension in $extensions; do
        wavetrain info "$stem"*".$extension" --json >"$stem.$extension.info"
    done
}
all='npy csv sgy su mseed sac'
gather shot "$all" render site.toml --set 'receivers.distances=[-10,12.5,15]' --set time.start=-0.02
gather far "$all" render menke --set 'receivers.distances=[1,2.5]'
gather reduced 'npy csv mseed sac' render regional --set 'receivers.distances=[300,450.5]' \
    --set time.dt=2 --set time.samples=64
wavetrain render site.toml -o spread.npy
gather station 'npy csv mseed sac' convert ../../../free_surface/p_20deg.csv
wavetrain convert ../../../free_surface/sv_05deg.csv -o sv.su

# Curves and models. Each .values is what the same run printed.
wavetrain dispersion site.toml --frequencies 10:60:11 --modes 2 --wave love \
    -o love.csv -o love.dsp --json >love.values
for units in m km; do
    wavetrain dispersion site.toml --frequencies 10:60:11 --modes 2 --units $units \
        -o modes_$units.csv -o modes_$units.dsp --json >modes_$units.values
    wavetrain masw spread.npy --frequencies 12:50:12 --units $units \
        -o picks_$units.csv -o picks_$units.dsp --json >picks_$units.values
    wavetrain invert picks_$units.csv --layers 2 --units $units -o profile_$units.csv \
        -o profile_$units.mod -o profile_$units.model --json >profile_$units.values
done
wavetrain convert lossy.txt -o lossy.mod -o lossy.model
wavetrain convert sphere.txt -o sphere.mod
# No command writes Q to a table, so the library wrote lossy.csv:
#     read_model("lossy.txt", Units::Metres)?.save("lossy.csv")

# render SCENE STEM FLAGS...: the samples alone.
render() {
    wavetrain render "$1" -o "$2.npy" "${@:3}"
    rm "$2.json"
}
cd ../scenes
for scene in *.toml; do render "$scene" "${scene%.toml}"; done

cd ../built_in
for name in $(wavetrain example | cut -d' ' -f1); do
    wavetrain example "$name" >"$name.toml"
    if [[ $name == menke ]]; then
        render "$name" "$name"
    else
        render "$name" "$name" --set receivers.distances.count=4
    fi
done
