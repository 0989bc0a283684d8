"""Runs FleetPy's Munich example with its own insertion heuristic, and then with libkarri."""

import argparse
import contextlib
import csv
import io
import pathlib
import random
import sys
import time
import warnings
from typing import Any, NamedTuple

HEURISTIC, KARRI = "PoolingIRSOnly", "KarriFleetControl"
SCENARIOS = pathlib.Path("studies/example_study/scenarios")
DEMAND = pathlib.Path("data/demand/example_demand/matched/example_network")
# The two weigh driving against waiting differently, so their days differ. This is for each 100.
RIDERS_TO_SPARE = 2


class Result(NamedTuple):
    served: int
    requests: int
    wall: float
    cpu: float
    operator: Any


class Study:
    """FleetPy reads and writes beside its own source. So that its checkout stays as it is, it is
    run from a folder of links. There can be one study in a process."""

    def __init__(self, fleetpy: pathlib.Path, folder: pathlib.Path) -> None:
        self.fleetpy, self.folder = fleetpy.resolve(), folder.resolve()
        if not (self.fleetpy / SCENARIOS).is_dir():
            raise SystemExit(f"{fleetpy} is no checkout of FleetPy: it lacks {SCENARIOS}")
        (self.folder / DEMAND).mkdir(parents=True, exist_ok=True)
        for name in "src", "data/networks", "data/vehicles":
            (self.folder / name).unlink(missing_ok=True)
            (self.folder / name).symlink_to(self.fleetpy / name)
        sys.path.insert(1, str(self.folder))

    def settings(self, scale: int = 1, demand: str = "") -> dict[str, Any]:
        """Those of the example, with `scale` times its vehicles and its requests."""
        from src.misc import config
        scenarios = self.fleetpy / SCENARIOS
        example = (config.ConstantConfig(str(scenarios / "constant_config_ir.csv"))
                   + config.ScenarioConfig(str(scenarios / "example_ir_only.csv"))[0])
        fleet = {kind: scale * count for kind, count in example["op_fleet_composition"].items()}
        return {**example, "study_name": "karri", "op_fleet_composition": fleet,
                "rq_file": self._write_demand(demand or example["rq_file"], scale),
                "n_cpu_per_sim": 1, "log_level": "warning", "show_progress_bar": False}

    def _write_demand(self, name: str, scale: int) -> str:
        """Each further request draws its time, its origin and its destination from the file's."""
        with open(self.fleetpy / DEMAND / name, newline="") as source:
            given = list(csv.DictReader(source))
        chance, rows = random.Random(1), list(given)
        while len(rows) < scale * len(given):
            start, end = chance.choice(given)["start"], chance.choice(given)["end"]
            if start != end:
                rows.append({**chance.choice(given), "start": start, "end": end,
                             "request_id": str(len(rows))})
        with open(self.folder / DEMAND / f"{scale}x_{name}", "w", newline="") as target:
            writer = csv.DictWriter(target, list(given[0]))
            writer.writeheader()
            writer.writerows(sorted(rows, key=lambda row: float(row["rq_time"])))
        return f"{scale}x_{name}"

    def run(self, module: str, settings: dict[str, Any]) -> Result:
        """Times a whole simulation, from loading the network to FleetPy's evaluation."""
        from src.misc.init_modules import load_simulation_environment
        name = f"{module}_{pathlib.Path(settings['rq_file']).stem}"
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            wall, cpu = time.perf_counter(), time.process_time()
            simulation = load_simulation_environment(
                {**settings, "op_module": module, "scenario_name": name})
            simulation.run()
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        riders = self.riders(simulation.operators[0])
        return Result(sum(bool(rider["dropoff_time"]) for rider in riders), len(riders), wall, cpu,
                      simulation.operators[0])

    @staticmethod
    def riders(operator: Any) -> list[dict[str, str]]:
        """FleetPy's own record of a run."""
        with open(pathlib.Path(operator.dir_names["output"], "1_user-stats.csv")) as record:
            return list(csv.DictReader(record))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fleetpy", type=pathlib.Path, help="a checkout of TUM-VT/FleetPy")
    parser.add_argument("folder", type=pathlib.Path, help="for FleetPy's input and output")
    parser.add_argument("--scale", type=int, default=1, help="times the demand and the fleet")
    arguments = parser.parse_args()
    study = Study(arguments.fleetpy, arguments.folder)
    settings = study.settings(arguments.scale)
    # Whichever run came first would pay for these.
    for module in "karri_fleetpy.control", "src.evaluation.standard":
        __import__(module)

    results = {}
    for module in HEURISTIC, KARRI:
        results[module] = result = study.run(module, settings)
        print(f"{module:<18} serves {result.served} of {result.requests} "
              f"in {result.wall:.1f} s ({result.cpu:.1f} s of CPU)", flush=True)
    ours = results[KARRI].operator
    print(f"FleetPy's check finds {ours.bookings_feasible} of {ours.bookings} booked plans "
          f"feasible, and refused {ours.proposals_refused} others before they were offered")
    shortfall = results[HEURISTIC].served - results[KARRI].served
    serves_enough = shortfall <= RIDERS_TO_SPARE * arguments.scale
    if not serves_enough:
        print("libkarri serves too few", file=sys.stderr)
    return 0 if serves_enough and ours.bookings_feasible == ours.bookings else 1


if __name__ == "__main__":
    sys.exit(main())
