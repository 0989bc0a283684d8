"""Measure the tables of docs/performance.md and bench/README.md, and write each in its place.

`make tables` builds the programs, and runs this. It exits with 1 if a table has failed, or lacks
its data; such a table stays as it was.
"""

import argparse
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

from . import features, growth, page, paper, policies, speed
from .lab import CHECKOUT, Lab, Missing

PAGES = CHECKOUT / "docs/performance.md", CHECKOUT / "bench/README.md"
TABLES: dict[str, Callable[[Lab], str]] = {table.__name__: table for table in (
    speed.machine, speed.peer, speed.whole_run, speed.cached_run, speed.preparing, speed.labels,
    speed.phases, features.simulator, features.calls, features.importer,
    growth.hard_requests, growth.ten_days, growth.stress, growth.burdens, growth.long_calls,
    policies.rebalancing, policies.improving, policies.solvers, policies.small_fleets,
    policies.li_and_lim,
    paper.quality, paper.baseline, paper.bundles, paper.buckets, paper.last_stop_searches)}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tables", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="TABLE",
                        help="only these, of: " + ", ".join(TABLES))
    parser.add_argument("--build", type=Path, required=True, help="holds the built programs")
    parser.add_argument("--shared", type=Path, required=True, help="holds data/ and tools/")
    parser.add_argument("--work", type=Path, help="keeps the inputs that are made [BUILD/inputs]")
    parser.add_argument("--peer", type=Path, action="append", default=[],
                        help="a build of the authors' simulator; the one with bundles first")
    parser.add_argument("--vroom", default="vroom", help="that program [%(default)s]")
    parser.add_argument("--smoke", action="store_true",
                        help="only check that the tables can be made, and write nothing")
    given = parser.parse_args()
    for name in set(given.names) - set(TABLES):
        parser.error(f"there is no table {name!r}; choose from " + ", ".join(TABLES))
    return given


def write(name: str, table: str) -> None:
    for path in PAGES:
        path.write_text(page.replace(path.read_text("utf-8"), name, table), "utf-8")


def renew(lab: Lab, name: str) -> bool:
    start = time.monotonic()
    try:
        table = TABLES[name](lab)
    except Missing as lack:
        print(f"{name}: NOT MEASURED: {lack}", flush=True)
        return lab.smoke
    except subprocess.CalledProcessError as failure:
        print(f"{name}: FAILED: {failure}\n{failure.stderr}", flush=True)
        return False
    print(f"{name}: {time.monotonic() - start:.0f} s", flush=True)
    if not lab.smoke:
        print(table, end="\n\n", flush=True)
        write(name, table)
    return True


def main() -> int:
    given = parse_arguments()
    work = given.work or given.build / "inputs"
    work.mkdir(parents=True, exist_ok=True)
    lab = Lab(given.build, given.shared, work, given.peer, given.vroom, given.smoke)
    stated = page.read(PAGES[0].read_text("utf-8"), "machine")
    if given.names and not lab.smoke and stated != speed.machine(lab):
        print("The other tables are of another machine or release: renew them too.")
    failed = [name for name in given.names or TABLES if not renew(lab, name)]
    if failed:
        print("Not renewed:", *failed)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
