"""The command line.

A command is a module of its name, with add_arguments(parser) and run(arguments), which returns an
output.Output. Only the one that is called is loaded, since its packages are slow to load.
"""
from __future__ import annotations

import argparse
import gc
import importlib
import io
import os
import signal
import sys
from pathlib import Path

from .account import progress
from .values import Refusal

COMMANDS = {
    "osm": "convert an OpenStreetMap extract",
    "matsim": "convert a MATSim scenario",
    "fleetpy": "convert a FleetPy network and its demand",
    "gtfs": "make a timetable of GTFS feeds",
    "demand": "draw requests from a matrix of zones, or a grid of people and jobs",
    "trips": "convert trip records: Parquet, compressed, by zone, in local time",
    "service": "give a network a service area, and stops",
}


def main() -> int:
    sys.stdout = sys.stdout or io.StringIO()  # it is None if the shell closed it
    try:
        try:
            return _run()
        finally:
            sys.stdout.flush()
    except OSError as error:
        # Python flushes once more as it exits, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # as after "| head": the files are whole by then
            return 0
        return _fail(f"cannot print the account: {error.strerror}")


def _run() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that scratch files are removed
    gc.set_threshold(100_000)  # readers make millions of objects, and hardly any cycles
    try:
        lines = _convert(_parser(sys.argv[1:2]).parse_args())
    except Refusal as refusal:
        return _fail(str(refusal))
    except ImportError as error:
        return _fail(f"{sys.executable} lacks the package {error.name or error}: install it with "
                     "the system's package manager, or with pip install 'libkarri[importers]'")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        return _fail("out of memory")
    except KeyboardInterrupt:
        return _fail("interrupted")
    progress("")
    # The terminal's encoding may lack a letter of a folder's name.
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(lines).encode(encoding, "backslashreplace").decode(encoding))
    return 0


def _convert(arguments: argparse.Namespace) -> list[str]:
    """Returns the lines to print."""
    given = [each for name, value in vars(arguments).items() if name != "out"
             for each in (value if isinstance(value, list) else [value]) if isinstance(each, Path)]
    for path in given:
        path.stat()  # so that a typing error shows before a long conversion
    result = arguments.run(arguments)
    written = result.write(arguments.out, arguments.command, given)
    return [*result.account.lines(), *written]


def _fail(message: str) -> int:
    progress("")
    print("karri-import:", *message.splitlines(), file=sys.stderr)
    return 1


def _parser(chosen: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="karri-import", allow_abbrev=False,
        description="Converts other programs' files to the CSV files that karri-sim reads.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command",
                                     required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in chosen:
            module = importlib.import_module(f".{name}", __package__)
            module.add_arguments(command)
            command.add_argument("out", metavar="OUT_DIR", type=Path, help="the folder to write to")
            command.set_defaults(run=module.run)
    return parser
