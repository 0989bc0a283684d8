"""Flags that several commands share."""
from __future__ import annotations

import argparse
import math
from datetime import date
from pathlib import Path
from typing import Callable


def number(least: float, most: float,
           kind: Callable[[str], float] = float) -> Callable[[str], float]:
    """For `type=`."""
    def read(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            noun = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"{text!r} is not {noun} from {least:,} to {most:,}")
        return value
    return read


def _date(text: str) -> date:
    try:
        day = date.fromisoformat(text)
        if 1900 <= day.year <= 2200:
            return day
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2024-03-01")


def add_network(parser: argparse.ArgumentParser, required: bool = True) -> None:
    parser.add_argument("--network", metavar="DIR", type=Path, required=required,
                        help="the folder with nodes.csv and edges.csv")


def add_days(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument("--date", metavar="YYYY-MM-DD", type=_date, required=required,
                        help="the first day to take")
    parser.add_argument("--days", metavar="N", type=number(1, 366, int), default=1,
                        help="how many days from --date on [1]")


def add_max_snap(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("--max-snap", metavar="M", type=number(0, 10_000), default=500.0,
                        help=f"leave out {what} over M metres from the network [500]")


def add_zones(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--zones", metavar="SHAPES", type=Path,
                        help="the zones, as GeoJSON, a shapefile or a GeoPackage")
    parser.add_argument("--zone-field", metavar="NAME", help="the field that has a zone's id")
    parser.add_argument("--seed", metavar="N", type=number(0, 2**32, int), default=1,
                        help="for all that is drawn at random [1]")
