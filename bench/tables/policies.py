"""What rebalancing, improving and making room gain."""

import shutil
from typing import Any, Mapping

from . import days
from .features import HARD
from .lab import CHECKOUT, Command, Day, Lab, Missing
from .page import Row, markdown

Summary = Mapping[str, Any]


def hours_driven(summary: Summary) -> float:
    return float(summary["vehicle_km"] / summary["speed_mean_kmh"])


def rejected(summary: Summary) -> str:
    return f"{summary['rejected'] / summary['requests']:.1%}"


def gain(lab: Lab, day: Day, flags: Command, policy: Command) -> Row:
    before, after = (lab.simulate(day, *flags, *more, threads=2, timed=False).summary
                     for more in ([], policy))
    return [f"{rejected(before)} to {rejected(after)}",
            f"{before['wait_mean_s']:,.0f} to {after['wait_mean_s']:,.0f} s",
            f"{hours_driven(after) / hours_driven(before) - 1:+.0%}"]


def rebalancing(lab: Lab) -> str:
    small, manhattan = days.berlin(lab, 1), days.manhattan(lab)
    halved = days.with_fewer_vehicles(lab, small, 500)
    booked = days.booked(lab, small, 0.5, 2 * days.HOUR)
    cases: list[tuple[str, Day, Command, float]] = [
        ("Berlin 1%", small, HARD, 1),
        ("Berlin 1%, at effort 0.5", small, HARD, 0.5),
        ("Berlin 1%, at effort 3", small, HARD, 3),
        ("Berlin 1%", small, [], 1),
        ("Berlin 1%, with 500 vehicles", halved, HARD, 1),
        ("Berlin 1%, half booked up to 2 h ahead", booked, HARD, 1),
        ("Berlin 10%", days.berlin(lab, 10), HARD, 1),
        ("Manhattan", manhattan, HARD, 1),
        ("Manhattan", manhattan, [], 1),
        ("Porto", days.porto(lab), HARD, 1)]
    return markdown(["Day", "Limits", "Rejected", "Mean wait", "Hours driven"], (
        [name, "hard" if flags else "soft",
         *gain(lab, day, flags, ["--rebalance", "--rebalance-effort", effort])]
        for name, day, flags, effort in cases), 2)


def improving(lab: Lab) -> str:
    small = days.berlin(lab, 1, 4000)
    cases = {"No bookings": small,
             "Half booked, up to 2 h ahead": days.booked(lab, small, 0.5, 2 * days.HOUR)}
    limits: dict[str, Command] = {"soft": [], "hard": HARD}
    return markdown(["Day", "Limits", "Rejected", "Mean wait", "Hours driven"], (
        [name, kind, *gain(lab, day, flags, ["--improve", 20])]
        for name, day in cases.items() for kind, flags in limits.items()), 2)


def beside_vroom(lab: Lab, *flags: object) -> str:
    day = days.berlin_booked(lab)
    if not shutil.which(lab.vroom):
        raise Missing(f"there is no program {lab.vroom}")
    return lab.python(CHECKOUT / "bench/solvers.py", *day.flags(), "--sim", lab.build / "karri-sim",
                      "--vroom-program", lab.vroom, *flags).output.strip()


def solvers(lab: Lab) -> str:
    return beside_vroom(lab, "--improve", 0, 5, 20, 300, "--vroom", 0, 1)


def small_fleets(lab: Lab) -> str:
    return beside_vroom(lab, "--improve", 20, "--vroom", 0, 2, "--vroom-limit", 10,
                        "--fleets", 164, 158)


def li_and_lim(lab: Lab) -> str:
    return lab.python(CHECKOUT / "bench/li_lim.py", lab.outside("data/li-lim"),
                      "--sim", lab.build / "karri-sim").output.strip()
