#!/bin/sh
# Takes other programs' real files through karri-import and karri-sim, and judges the decisions.
# usage: real-formats.sh SHARED_DIR BUILD_DIR
set -eu

[ $# -eq 2 ] || { echo "usage: $0 SHARED_DIR BUILD_DIR" >&2; exit 2; }
samples=$1/data/formats
tools=$1/tools
sim=$2/karri-sim
import=$(dirname "$0")/../examples/import/karri-import
check_turns=$(dirname "$0")/../test/import/check_turns.py
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM

# Runs a command, and shows its output only if it fails. That output is left in $log.
quietly() {
    log=$("$@" 2>&1) || { printf '%s\nfailed: %s\n' "$log" "$*" >&2; exit 1; }
}

# simulate NAME FLAG...: fails unless under 1% of the requests are rejected.
simulate() {
    name=$1
    shift
    quietly "$sim" --network "$work/$name" --requests "$work/$name/requests.csv" \
        --out "$work/$name/out" "$@"
    awk -F, -v name="$name" 'NR > 1 { all++; outcomes[$2]++ } END {
        printf "%s: %d requests, %d ride, %d walk, %d rejected\n",
            name, all, outcomes["ride"], outcomes["walk"], outcomes["rejected"]
        exit !(outcomes["ride"] > 0 && outcomes["rejected"] * 100 < all)
    }' "$work/$name/out/decisions.csv"
}

# judge NAME VEHICLES FIRST EVERY [FLAG]...
judge() {
    city=$work/$1 vehicles=$2 first=$3 every=$4
    shift 4
    quietly "$tools/judge" --network "$city" --vehicles "$vehicles" \
        --requests "$city/requests.csv" --decisions "$city/out/decisions.csv" \
        --first "$first" --every "$every" "$@"
}

# osm NAME FILE VEHICLES REQUESTS FIRST EVERY
osm() {
    quietly "$import" osm "$samples/osm/$2" "$work/$1-network"
    quietly "$tools/spread-demand" "$work/$1-network" "$3" "$4" 1 "$work/$1"
    simulate "$1" --vehicles "$work/$1/vehicles.csv"
    judge "$1" "$work/$1/vehicles.csv" "$5" "$6"
}

osm porto porto_portugal.osm.pbf 400 8000 50 50
osm malta malta-latest.osm.pbf 200 4000 100 50
osm moscow moscow.osm.gz 20 2000 500 25

quietly "$import" osm --no-turn-restrictions "$samples/osm/moscow.osm.gz" "$work/moscow-plain"
quietly "$check_turns" "$samples/osm/moscow.osm.gz" "$work/moscow-plain" "$work/moscow-network" \
    2000
echo "moscow: $log"

quietly "$import" matsim --network "$samples/matsim/network.xml.gz" --crs EPSG:32633 \
    --vehicles "$samples/matsim/drtvehicles.xml" --plans "$samples/matsim/cb-drtplans.xml.gz" \
    --stops "$samples/matsim/drtstops.xml" "$work/cottbus"
# Half of its riders have no stop in reach, and are rejected unless they may walk however far.
simulate cottbus --vehicles "$work/cottbus/vehicles.csv" --max-walk 604800
judge cottbus "$work/cottbus/vehicles.csv" 500 25 --max-walk 604800

quietly "$import" fleetpy --network "$samples/fleetpy" \
    --demand "$samples/fleetpy/example_400.csv" "$work/munich"
simulate munich --fleet 10
judge munich "$work/munich/out/vehicles.csv" 100 50

# A map and two feeds, of which one has few times, to journeys that pass the audit.
quietly "$import" osm "$samples/osm/porto-alegre.osm.pbf" "$work/alegre-network"
quietly "$tools/spread-demand" "$work/alegre-network" 40 500 1 "$work/alegre"
quietly "$import" gtfs --network "$work/alegre" --date 2019-05-15 \
    "$samples"/gtfs/porto-alegre-*.zip "$work/timetable"
simulate alegre --vehicles "$work/alegre/vehicles.csv" --timetable "$work/timetable"
grep -q ,journey, "$work/alegre/out/decisions.csv"
quietly "$tools/audit" --network "$work/alegre" --vehicles "$work/alegre/vehicles.csv" \
    --requests "$work/alegre/requests.csv" --timetable "$work/timetable" --out "$work/alegre/out"
