"""Draws a day's requests from an origin-destination matrix, or from a grid of people and jobs."""
from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from . import demand_grid, flags, table, values
from .account import Account
from .arrays import Array
from .network import Network
from .output import Output
from .places import end_columns
from .values import Refusal

HOUR = 3600
MOST_TRIPS = 20_000_000
# A made-up weekday, with peaks at 7:00 and 17:00.
WEEKDAY = [4, 2, 1, 1, 3, 14, 42, 88, 80, 52, 46, 50, 56, 58, 60, 72, 88, 90, 68, 46, 31, 23, 16, 9]
WEIGHTS = "share", "trips", "weight", "count", "percent"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_network(parser)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--matrix", metavar="CSV", type=Path,
                        help="trips between --zones: origin,destination,trips[,hour], or a square")
    source.add_argument("--grid", metavar="CSV", type=Path, help="cells: lat,lon,people[,jobs]")
    flags.add_zones(parser)
    parser.add_argument("--trips", metavar="N", type=flags.number(1, MOST_TRIPS, int),
                        help="how many requests [the matrix's sum]")
    parser.add_argument("--profile", metavar="CSV", type=Path,
                        help="when they are: hour,share [a weekday with two peaks]")
    parser.add_argument("--distance", metavar="M", type=flags.number(1, 1_000_000), default=3000.0,
                        help="with --grid: a job M metres further is e times less likely [3000]")
    parser.add_argument("--booked", metavar="SHARE", type=flags.number(0, 1), default=0.0,
                        help="the share that is booked ahead, from 0 to 1 [0]")
    parser.add_argument("--lead", metavar="S", type=flags.number(1, 7 * 24 * HOUR), default=3600.0,
                        help="how many seconds ahead [3600]")


def run(arguments: argparse.Namespace) -> Output:
    if arguments.grid and not arguments.trips:
        raise Refusal("--grid needs --trips, the number of requests")
    if bool(arguments.matrix) != bool(arguments.zones):
        raise Refusal("--matrix and --zones go together")
    random = np.random.default_rng(arguments.seed)
    profile = _read_profile(arguments.profile) if arguments.profile else pd.Series(WEEKDAY)
    network = Network.read(arguments.network, Account())
    source = _from_matrix if arguments.matrix else _from_grid
    hours, origins, destinations = source(arguments, network, profile, random)
    leaves = hours * HOUR + random.integers(HOUR, size=len(hours))
    booked = random.permutation(len(hours)) < round(arguments.booked * len(hours))
    requests = pd.DataFrame({"time": np.maximum(leaves - booked * arguments.lead, 0),
                             **end_columns(origins, destinations)})
    if booked.any():
        requests["earliest"] = np.where(booked, leaves, np.nan)
    requests = requests.sort_values("time", kind="stable")
    requests.insert(0, "id", np.arange(1, len(requests) + 1))
    network.account.kept.update({"requests": len(requests),
                                 "requests that are booked ahead": booked.sum()})
    return Output({"requests.csv": requests}, network.account)


def _read_profile(path: Path) -> pd.Series:
    """The weight of each hour."""
    rows, (_, column) = table.read_either(path, [("hour", name) for name in WEIGHTS])
    weights = rows.parse(column, lambda text, where: values.amount(text.rstrip(" %"), where), 0.0)
    if not weights.sum() > 0:
        raise Refusal(f"{path}: every hour's {column} is 0")
    return pd.Series(weights, rows.parse("hour", values.hour))


def _apportion(weights: Array, total: int, random: np.random.Generator) -> Array:
    """`total` rows, in random order. Each comes as often as its weight says, rounded up or down."""
    bounds = np.cumsum(weights, dtype=float)
    marks = (np.arange(total) + random.uniform(0.001, 0.999)) * bounds[-1] / total
    return random.permutation(np.searchsorted(bounds, marks))


def _draw_hours(profile: pd.Series, total: int, random: np.random.Generator) -> Array:
    return np.asarray(profile.index[_apportion(profile.to_numpy(), total, random)])


def _from_matrix(arguments: argparse.Namespace, network: Network, profile: pd.Series,
                 random: np.random.Generator) -> tuple[Array, Array, Array]:
    from . import demand_matrix, shapes  # their packages are slow to load, and a grid needs none
    zones = shapes.Zones(arguments.zones, arguments.zone_field, network)
    flows = demand_matrix.read(arguments.matrix, zones)
    if "hour" in flows and arguments.profile:
        raise Refusal(f"{arguments.matrix}: has a column hour, so leave out --profile")
    total = arguments.trips or round(min(flows.trips.sum(), MOST_TRIPS + 1))
    if not 1 <= total <= MOST_TRIPS:
        raise Refusal(f"{arguments.matrix}: sums to {flows.trips.sum():,.2f} trips; ask for 1 to "
                      f"{MOST_TRIPS:,} with --trips")
    trips = flows.iloc[_apportion(flows.trips.to_numpy(), total, random)]
    hours = trips.hour.to_numpy() if "hour" in trips else _draw_hours(profile, total, random)
    return (hours, zones.draw(trips.origin.to_numpy(), random),
            zones.draw(trips.destination.to_numpy(), random))


def _from_grid(arguments: argparse.Namespace, network: Network, profile: pd.Series,
               random: np.random.Generator) -> tuple[Array, Array, Array]:
    cells, spots = demand_grid.read(arguments.grid, network)
    hours = _draw_hours(profile, arguments.trips, random)
    homes = _apportion(cells.people.to_numpy(), arguments.trips, random)
    jobs = demand_grid.draw_jobs(cells, homes, arguments.distance, random)
    outward = hours % 24 < 12
    return (hours, spots.draw(np.where(outward, homes, jobs), random),
            spots.draw(np.where(outward, jobs, homes), random))
