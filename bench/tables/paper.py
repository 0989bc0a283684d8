"""The paper's experiments, and the quality of service that it reports."""

from dataclasses import replace
from typing import Any

from . import days
from .lab import Day, Lab
from .page import figure, markdown, sixtieths, times
from .speed import ANY_WALK, PAPERS_MODEL

BUNDLES = 1, 8, 16, 32, 64

# The paper's own figures: wait, its 95th percentile, ride, trip; empty, occupied, stopped, in all.
PAPERS_QUALITY = {
    (1, 0): "3:49 9:38 12:32 17:18 0:41 3:10 0:28 4:19",
    (1, 300): "3:22 8:24 11:56 16:13 0:30 2:56 0:30 3:56",
    (1, 600): "3:27 8:34 11:47 16:11 0:29 2:51 0:30 3:51",
    (10, 0): "2:31 7:11 11:57 15:07 0:16 2:29 0:26 3:10",
    (10, 300): "2:20 6:20 11:33 14:41 0:09 2:12 0:27 2:48",
    (10, 600): "2:30 7:34 11:27 14:50 0:08 2:08 0:27 2:42",
}
PAPERS_LAST_STOP_SEARCHES = {
    ("PALS", 0): "34, 3.5, 5.0", ("PALS", 300): "280, 69, 42", ("PALS", 600): "1,918, 600, 114",
    ("DALS", 0): "2,007, 29, 39", ("DALS", 300): "3,619, 232, 56",
    ("DALS", 600): "9,789, 1,187, 81",
}


def first_of(day: Day, count: int) -> Day:
    return replace(day, first=day.first or count)


def experiment(lab: Lab, pattern: str) -> dict[str, dict[str, Any]]:
    return lab.benchmarks(first_of(days.berlin(lab, 1), 2000), f"^paper/{pattern}")


def baseline(lab: Lab) -> str:
    rows = []
    for day, radius, papers in ((days.berlin(lab, 1), 0, "6.5×"),
                                (first_of(days.berlin(lab, 10), 4000), 300, "34×")):
        loud, karri = (lab.simulate(day, *PAPERS_MODEL, "--radius", radius, "--method", method).us
                       for method in ("loud", "karri"))
        rows.append([day.name, str(radius), figure(loud), figure(karri), times(loud / karri),
                     papers])
    return markdown(["Scenario", "Radius", "`loud`, µs", "`karri`, µs", "Ratio", "The paper's"],
                    rows)


def bundles(lab: Lab) -> str:
    found = experiment(lab, "bundle/.*/radius:600")
    searches = [("PD distances", "individual", "PD_distances", 32),
                ("Elliptic", "individual", "leg_distances", 16),
                ("PALS, individual", "individual", "PALS", 8),
                ("DALS, individual", "individual", "DALS", 8),
                ("PALS, Dijkstra", "dijkstra", "PALS", 64),
                ("DALS, Dijkstra", "dijkstra", "DALS", 64)]
    return markdown(["Searches, µs", *map(str, BUNDLES), "The paper's best"], (
        [label, *(figure(found[f"paper/bundle/{kind}/k:{size}/radius:600"][f"{phase}.us"])
                  for size in BUNDLES), str(best)] for label, kind, phase, best in searches))


def buckets(lab: Lab) -> str:
    found = experiment(lab, "buckets/individual/.*/radius:300")
    both = [found[f"paper/buckets/individual/{order}/radius:300"]
            for order in ("unsorted", "sorted")]
    phases = {"Elliptic": "leg_distances", "PALS": "PALS", "DALS": "DALS", "Update": "update"}
    return markdown(["Phase", "Entries, unsorted", "Sorted", "Time, unsorted, µs", "Sorted, µs"], (
        [label, *(figure(each.get(f"{phase}.{kind}", 0)) for kind in ("entries", "us")
                  for each in both)]
        for label, phase in phases.items()))


def last_stop_searches(lab: Lab) -> str:
    found = experiment(lab, "last_stop/")
    heading = "Phase", "Radius", "Dijkstra, µs", "Individual", "Collective", "The paper's three"
    return markdown(heading, (
        [phase, str(radius),
         *(figure(found[f"paper/last_stop/{kind}/radius:{radius}"][f"{phase}.us"])
           for kind in ("dijkstra", "individual", "collective")), papers]
        for (phase, radius), papers in PAPERS_LAST_STOP_SEARCHES.items()))


def quality(lab: Lab) -> str:
    rows = []
    for (percent, radius), papers in PAPERS_QUALITY.items():
        day = days.berlin(lab, percent)
        summary = lab.simulate(day, *PAPERS_MODEL, *ANY_WALK, "--radius", radius, threads=2,
                               timed=False).summary
        ours = [summary[f"{key}_s"] for key in ("wait_mean", "wait_p95", "ride_mean", "trip_mean")]
        ours += [summary[f"{key}_mean_s"] / 60
                 for key in ("empty", "occupied", "stopped", "operation")]
        rows.append([day.name, str(radius), *(f"{sixtieths(own)} ({theirs})"
                                              for own, theirs in zip(ours, papers.split()))])
    return markdown(["Scenario", "Radius", "Wait", "95%", "Ride", "Trip", "Empty", "Occupied",
                     "Stopped", "Operation"], rows)
