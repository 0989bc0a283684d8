"""The scenarios, and the files that are made from them."""

import csv
import random
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Callable, Iterable, Iterator, Mapping, Optional

from .lab import SMOKE_REQUESTS, Day, Lab

HOUR = 3600
Record = Mapping[str, object]


def read_csv(path: Path, first: Optional[int] = None) -> Iterator[dict[str, str]]:
    """A row at a time: this process must stay small, as its peak counts towards its children's."""
    with open(path, newline="", encoding="utf-8") as file:
        yield from islice(csv.DictReader(file), first)


def write_csv(path: Path, records: Iterable[Record]) -> None:
    rows = iter(records)
    first = next(rows)
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(first), lineterminator="\n")
        writer.writeheader()
        writer.writerow(first)
        writer.writerows(rows)


def made(lab: Lab, name: str, make: Callable[[Path], object]) -> Path:
    """A file or a folder, which is kept only once it is whole."""
    path = lab.work / name
    if not path.exists():
        unfinished = lab.work / f"unfinished-{name}"
        make(unfinished)
        unfinished.rename(path)
    return path


def made_csv(lab: Lab, name: str, records: Callable[[], Iterable[Record]]) -> Path:
    return made(lab, f"{name}.csv", lambda path: write_csv(path, records()))


def _label(path: Path) -> str:
    return f"{path.parent.name}-{path.stem}"


# ---- Scenarios ----

def demo(lab: Lab, name: str = "Demo city") -> Day:
    folder = lab.build / "demo"
    return Day(name, folder, folder / "vehicles.csv", folder / "requests.csv",
               SMOKE_REQUESTS if lab.smoke else None)


def is_demo(lab: Lab, day: Day) -> bool:
    return day.network == demo(lab).network


def berlin(lab: Lab, percent: int, first: Optional[int] = None) -> Day:
    name = f"Berlin {percent}%"
    if lab.smoke:
        return demo(lab, name)
    folder = lab.outside("data/berlin")
    return Day(name, folder, folder / f"vehicles-{percent}pct.csv",
               folder / f"requests-{percent}pct.csv", first)


def berlin_booked(lab: Lab) -> Day:
    folder = lab.outside("data/berlin/booked-500")
    return Day("Berlin", folder.parent, folder / "vehicles.csv", folder / "requests.csv")


def manhattan(lab: Lab, first: Optional[int] = None) -> Day:
    if lab.smoke:
        return demo(lab, "Manhattan")
    folder = lab.outside("data/manhattan")
    return Day("Manhattan", folder, folder / "vehicles.csv", folder / "requests.csv", first)


def _spread(lab: Lab, name: str, network: Callable[[], Path], vehicles: int, requests: int) -> Day:
    """A made-up weekday."""
    if lab.smoke:
        return demo(lab, name)
    folder = made(lab, name.lower().replace(" ", "-"), lambda out: lab.python(
        lab.outside("tools/spread-demand"), network(), vehicles, requests, 1, out))
    return Day(name, folder, folder / "vehicles.csv", folder / "requests.csv")


def new_york(lab: Lab) -> Day:
    day = _spread(lab, "New York", lambda: lab.outside("data/new-york"), 30000, 450000)
    return replace(day, first=day.first or 50000)


def porto(lab: Lab) -> Day:
    def roads() -> Path:
        return made(lab, "porto-roads", lambda out: lab.karri_import(
            "osm", lab.outside("data/formats/osm/porto_portugal.osm.pbf"), out))
    return _spread(lab, "Porto", roads, 300, 8000)


def grid(lab: Lab) -> Day:
    """With no fast roads, it is the hardest case for a hierarchy."""
    side = 300

    def streets() -> Iterator[Record]:
        dice = random.Random(1)
        for node in range(side * side):
            for other in [node - 1] * (node % side > 0) + [node - side] * (node >= side):
                drive = dice.randint(8, 16)
                yield {"from": node, "to": other, "drive": drive, "walk": 80}
                yield {"from": other, "to": node, "drive": drive, "walk": 80}

    def write(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        write_csv(folder / "nodes.csv", (
            {"id": k, "lat": k // side * 0.0009, "lon": k % side * 0.0009}
            for k in range(side * side)))
        write_csv(folder / "edges.csv", streets())
    return _spread(lab, f"Grid of {side} by {side}", lambda: made(lab, "grid-roads", write), 1, 10)


# ---- Variants ----

def booked(lab: Lab, day: Day, share: float, lead: float) -> Day:
    """That share of the trips is asked for up to `lead` seconds before it sets out."""
    def records() -> Iterator[Record]:
        dice = random.Random(1)
        for row in read_csv(day.requests, day.first):
            is_booked = not row.get("earliest") and dice.random() < share
            asked = max(0, round(float(row["time"]) - dice.uniform(0, lead)))
            yield {**row, "earliest": row["time"], "time": asked} if is_booked else {
                **row, "earliest": row.get("earliest", "")}
    name = f"{_label(day.requests)}-{day.first}-booked-{share}-{lead}"
    return replace(day, requests=made_csv(lab, name, records))


def with_fewer_vehicles(lab: Lab, day: Day, count: int) -> Day:
    return replace(day, vehicles=made_csv(lab, f"{_label(day.vehicles)}-{count}",
                                          lambda: read_csv(day.vehicles, count)))


def breaks(lab: Lab, day: Day) -> Path:
    """Half an hour in the morning, where the vehicle started."""
    return made_csv(lab, f"{_label(day.vehicles)}-breaks", lambda: (
        {"vehicle": row["id"], "node": row["node"], "earliest": 8 * HOUR, "latest": 10 * HOUR,
         "duration": HOUR // 2} for row in read_csv(day.vehicles)
        if float(row["start"]) <= 8 * HOUR and float(row["end"]) >= 11 * HOUR))


def traffic(lab: Lab, day: Day) -> Path:
    return day.network / "traffic.csv" if is_demo(lab, day) else lab.outside(
        "data/berlin/traffic-rush.csv")


def edge_times(lab: Lab, day: Day) -> Path:
    """Each hour from 6:00 to 9:00, every street takes between one and two times its own."""
    def records() -> Iterator[Record]:
        dice = random.Random(1)
        drives = {(row["from"], row["to"]): float(row["drive"])
                  for row in read_csv(day.network / "edges.csv") if row["drive"]}
        for hour in range(6, 10):
            for (start, end), drive in drives.items():
                yield {"time": hour * HOUR, "from": start, "to": end,
                       "drive": round(drive * dice.uniform(1, 2), 1)}
    return made_csv(lab, f"{day.network.name}-edge-times", records)


def timetable(lab: Lab, day: Day) -> Path:
    if is_demo(lab, day):
        return day.network
    return made(lab, "berlin-timetable", lambda out: lab.karri_import(
        "gtfs", "--network", day.network, "--date", "2019-05-15",
        lab.outside("data/formats/gtfs/berlin.zip"), out))
