"""The command line. A converter is loaded only when it is called, with the package it needs."""
from __future__ import annotations

import argparse
import errno
import io
import os
import signal
import sys
from pathlib import Path

from . import account, output, values
from .dependencies import require
from .scenario import Scenario
from .values import Refusal


def main() -> int:
    sys.stdout = sys.stdout or io.StringIO()  # it is None if the shell closed it
    try:
        try:
            return _run(_parser().parse_args())
        finally:
            sys.stdout.flush()
    except OSError as error:
        # Python flushes once more as it exits, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # as after "| head": the files are whole by then
            return 0
        return _fail(f"cannot print the account: {error.strerror}")


def _run(arguments: argparse.Namespace) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that scratch files are removed
    try:
        scenario, inputs = arguments.convert(arguments)
        names = output.write(scenario, arguments.out, inputs)
    except Refusal as refusal:
        return _fail(str(refusal))
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("out of memory")
    except KeyboardInterrupt:
        return _fail("interrupted")
    lines = list(account.lines(scenario))
    older = output.left_over(arguments.out, names)
    if older:
        lines.append(f"Already there, and not from this import: {', '.join(older)}")
    _print([*lines, f"Wrote {', '.join(names)} to {arguments.out}"])
    return 0


def _print(lines: list[str]) -> None:
    """Escapes what the terminal's encoding lacks, such as a letter in a folder's name."""
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(lines).encode(encoding, "backslashreplace").decode(encoding))


def _fail(message: str) -> int:
    print("karri-import:", *message.splitlines(), file=sys.stderr)
    return 1


def _existing(*paths: Path | None) -> list[Path]:
    """Checks the inputs before a long conversion starts."""
    given = [path for path in paths if path]
    for path in given:
        if path.is_dir() or not path.exists():
            raise Refusal(f"{path}: {os.strerror(errno.EISDIR if path.exists() else errno.ENOENT)}")
    return given


def _osm(arguments: argparse.Namespace) -> tuple[Scenario, list[Path]]:
    inputs = _existing(arguments.file)
    speed_factor = values.number(arguments.speed_factor, "--speed-factor")
    if not 0.1 <= speed_factor <= 2:
        raise Refusal(f"--speed-factor is {arguments.speed_factor}, and must be from 0.1 to 2")
    require("osmium")
    from . import osm
    return osm.convert(arguments.file, speed_factor, arguments.obey_turns), inputs


def _matsim(arguments: argparse.Namespace) -> tuple[Scenario, list[Path]]:
    files = (arguments.network, arguments.vehicles, arguments.plans, arguments.stops,
             arguments.shifts, arguments.operation_facilities)
    inputs = _existing(*files)
    if arguments.shifts and not arguments.vehicles:
        raise Refusal("--shifts needs the fleet that drives them, with --vehicles")
    if arguments.operation_facilities and not arguments.shifts:
        raise Refusal("--operation-facilities is of use only with --shifts")
    require("pyproj")
    from . import matsim
    settings = matsim.Settings(
        arguments.crs, arguments.mode, arguments.network_modes or ["car", arguments.mode],
        arguments.load_dimensions, arguments.obey_turns)
    return matsim.convert(matsim.Files(*files), settings), inputs


def _fleetpy(arguments: argparse.Namespace) -> tuple[Scenario, list[Path]]:
    base = arguments.network / "base"
    folder = base if base.is_dir() else arguments.network
    nodes, edges, crs_info = folder / "nodes.csv", folder / "edges.csv", folder / "crs.info"
    inputs = _existing(nodes, edges, arguments.demand)
    require("pyproj")
    from . import fleetpy
    return fleetpy.convert(nodes, edges, crs_info, arguments.demand, arguments.crs), inputs


def _names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if not all(names):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of names with commas between")
    return names


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="karri-import", allow_abbrev=False,
        description="Converts other programs' files to the CSV files that karri-sim reads.")
    formats = parser.add_subparsers(title="formats", metavar="FORMAT", required=True)

    def add_format(name: str, summary: str, convert: object) -> argparse.ArgumentParser:
        command = formats.add_parser(name, help=summary, description=f"Converts {summary}.",
                                     allow_abbrev=False)
        command.set_defaults(convert=convert)
        return command

    osm = add_format("osm", "an OpenStreetMap extract", _osm)
    osm.add_argument("file", metavar="FILE", type=Path, help=".osm, .osm.gz, .osm.bz2 or .osm.pbf")
    osm.add_argument("--speed-factor", metavar="X", default="1",
                     help="drive at X times the speed limit, to allow for traffic (default 1)")

    matsim = add_format("matsim", "a MATSim scenario", _matsim)
    _add_matsim_flags(matsim)

    fleetpy = add_format("fleetpy", "a FleetPy network and its demand", _fleetpy)
    fleetpy.add_argument("--network", metavar="DIR", type=Path, required=True,
                         help="the folder with nodes.csv and edges.csv, or with base/")
    fleetpy.add_argument("--demand", metavar="F", type=Path, help="a file of requests")

    for command in matsim, fleetpy:
        command.add_argument("--crs", metavar="CODE", help="the network's coordinate system, such "
                             "as EPSG:32633, or Atlantis for plain metres (default: the one that "
                             "it declares)")
    for command in osm, matsim:
        command.add_argument("--no-turn-restrictions", dest="obey_turns", action="store_false",
                             help="let vehicles make banned turns, and split no junction")
    for command in osm, matsim, fleetpy:
        command.add_argument("out", metavar="OUT_DIR", type=Path, help="the folder to write to")
    return parser


def _add_matsim_flags(matsim: argparse.ArgumentParser) -> None:
    matsim.add_argument("--network", metavar="F", type=Path, required=True, help="the network")
    matsim.add_argument("--vehicles", metavar="F", type=Path,
                        help="a DVRP fleet, or MATSim's general file of vehicles")
    matsim.add_argument("--plans", metavar="F", type=Path, help="a population")
    matsim.add_argument("--stops", metavar="F", type=Path,
                        help="a transit schedule with the only places where vehicles may stop")
    matsim.add_argument("--mode", default="drt", help="the legs to serve (default drt)")
    matsim.add_argument("--shifts", metavar="F", type=Path, help="drivers' shifts and breaks")
    matsim.add_argument("--operation-facilities", metavar="F", type=Path,
                        help="the hubs that the shifts name")
    matsim.add_argument("--network-modes", metavar="A,B", type=_names,
                        help="drive on links with one of these modes (default: car and --mode)")
    matsim.add_argument("--load-dimensions", metavar="A,B", type=_names, default="passengers",
                        help="DVRP's dimensions of load, seats first (default passengers)")
