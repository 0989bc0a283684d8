"""What OpenStreetMap's tags mean for a van and for a rider on foot."""
from __future__ import annotations

import math
import re
from enum import Enum
from typing import Iterator, Mapping, NamedTuple, Sequence

from .osm_speeds import tagged_limit

Tags = Mapping[str, str]

# The classes of highway that are open to cars, with their km/h where no limit is tagged.
ROAD_SPEEDS = {
    "motorway": 110, "motorway_link": 60, "trunk": 80, "trunk_link": 50,
    "primary": 50, "primary_link": 40, "secondary": 50, "secondary_link": 40,
    "tertiary": 40, "tertiary_link": 30, "unclassified": 30, "residential": 30, "road": 30,
    "service": 15, "living_street": 10,
}
PATH_SPEED = 10  # km/h on any other class, where a tag lets cars in
MOTORWAYS = {"motorway", "motorway_link"}
FOOTPATHS = {"footway", "pedestrian", "path", "steps", "track", "corridor", "platform", "elevator"}
CLASSES = {*ROAD_SPEEDS, *FOOTPATHS, "cycleway", "bridleway", "busway"}
MINOR_SERVICES = {"driveway", "parking_aisle", "drive-through", "emergency_access"}

CAR_KEYS = ("motorcar", "motor_vehicle", "vehicle")  # the most specific first
OPEN = {"yes", "designated", "official", "permissive"}
CLOSED = {"no", "private", "permit", "customers", "delivery", "agricultural", "forestry",
          "emergency", "military", "psv", "bus", "taxi", "residents", "restricted", "use_sidepath"}
SIDEWALK_KEYS = ("sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right")
SIDEWALKS = {"yes", "both", "left", "right"}

# A barrier is closed to cars unless it is one of these, or a tag opens it.
GATES = {"gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate",
         "hampshire_gate"}
OPENINGS = {"no", "entrance", "arch", "sally_port", "toll_booth", "border_control", "checkpoint",
            "cattle_grid", "height_restrictor"}
# It is open to walkers unless it is one of these.
WALLS = {"wall", "fence", "hedge", "city_wall", "retaining_wall"}
WALKED_ROUND = {"lift_gate", "swing_gate", "sliding_beam", "bollard", "chain"}  # even when locked

# The sizes of the smallest van and of a minibus, in metres and tonnes. A limit below the first
# closes a way. One below the second is only counted, since the fleet is not known.
VAN_SIZES = {"maxheight": (1.9, 3.0), "maxwidth": (1.8, 2.3), "maxlength": (4.5, 8.0),
             "maxweight": (2.0, 5.5)}
SIZE_UNITS = {"": 1, "m": 1, "t": 1, "kg": 0.001, "st": 0.907, "lbs": 0.000454, "ft": 0.3048}

# The keys that this import reads, and so whose conditional forms it lacks.
CONDITIONAL = re.compile(r"(access|motorcar|motor_vehicle|vehicle|foot|oneway|maxspeed|locked)"
                         r"(:(motorcar|motor_vehicle|vehicle|forward|backward))*:conditional")


class Access(Enum):
    CLOSED = 0
    DESTINATION = 1  # but no through traffic
    OPEN = 2


class Drive(NamedTuple):
    speed: float  # km/h
    destination_only: bool


class Use(NamedTuple):
    """How a way may be used. A direction is None where no car may drive it."""
    forward: Drive | None
    backward: Drive | None
    walkable: bool
    no_stopping: bool

    @property
    def drivable(self) -> bool:
        return bool(self.forward or self.backward)


class Passage(NamedTuple):
    """Who gets past a barrier."""
    cars: Access
    walkers: bool


FREE_PASSAGE = Passage(Access.OPEN, True)


def way_use(tags: Tags) -> Use:
    """For a way whose highway tag is in CLASSES."""
    forward, backward = _drive(tags, "forward"), _drive(tags, "backward")
    banned = _is_motor_road(tags) or tags.get("tunnel", "no") != "no"
    # A subway for walkers does not keep vehicles from stopping at its entrance.
    return Use(forward, backward, _walkable(tags), banned and bool(forward or backward))


def barrier_passage(tags: Tags) -> Passage:
    """The most specific tag decides: the mode's own, then the lock, then access, then the kind."""
    kind, locked = tags["barrier"], tags.get("locked") == "yes"
    general = _verdict(tags, ["access"])
    cars = _verdict(tags, CAR_KEYS) or (
        Access.CLOSED if locked else general or _open_if(_lets_cars_pass(tags)))
    walkers = _verdict(tags, ["foot"]) or (
        Access.CLOSED if locked and kind not in WALKED_ROUND
        else general or _open_if(kind not in WALLS))
    return Passage(Access.CLOSED if _too_small(tags) else cars, walkers is not Access.CLOSED)


def ignored_rules(tags: Tags) -> Iterator[str]:
    """What the tags of a way or a barrier say, and the import does not apply."""
    if any(key.endswith(":conditional") and CONDITIONAL.fullmatch(key) for key in tags):
        yield "conditional rules (by the hour, the season and so on)"
    if any(smallest <= _size_limit(tags, key) < largest
           for key, (smallest, largest) in VAN_SIZES.items() if key in tags):
        yield "limits on size or weight that would stop a minibus"
    if tags.get("oneway:foot") in ("yes", "-1"):
        yield "one-way rules for walkers"


def _lets_cars_pass(tags: Tags) -> bool:
    kind = tags["barrier"]
    if kind == "kerb":  # mostly the kerb of a crossing, put on the street's own node
        return tags.get("kerb") != "raised" or tags.get("highway") == "crossing"
    return kind in GATES or kind in OPENINGS or tags.get("bollard") == "rising"


def _size_limit(tags: Tags, key: str) -> float:
    """In metres or tonnes, and infinite if there is no figure."""
    text = tags.get(key, "").strip()
    feet = re.fullmatch(r"(\d{1,3})'\s*(?:(\d{1,2})\")?", text)
    if feet:
        return (int(feet[1]) + int(feet[2] or 0) / 12) * SIZE_UNITS["ft"]
    figure = re.fullmatch(r"(\d+(?:[.,]\d{1,2})?)\s*([a-z]*)", text)
    if not (figure and figure[2] in SIZE_UNITS):
        return math.inf
    return float(figure[1].replace(",", ".")) * SIZE_UNITS[figure[2]] or math.inf


def _too_small(tags: Tags) -> bool:
    return any(_size_limit(tags, key) < smallest
               for key, (smallest, _) in VAN_SIZES.items() if key in tags)


def _open_if(condition: bool) -> Access:
    return Access.OPEN if condition else Access.CLOSED


def _verdict(tags: Tags, keys: Sequence[str]) -> Access | None:
    """What the first of these access tags says that says anything."""
    for key in keys:
        if key not in tags:
            continue
        values = {value.strip() for value in tags[key].split(";")}
        if values & OPEN:
            return Access.OPEN
        if "destination" in values:
            return Access.DESTINATION
        if values & CLOSED:
            return Access.CLOSED
    return None


def _way_access(tags: Tags, mode_keys: Sequence[str], general_keys: Sequence[str],
                by_default: bool) -> Access:
    """The most specific tag decides. A bare access=yes does not open a footway to cars."""
    general = _verdict(tags, general_keys) or Access.OPEN
    return _verdict(tags, mode_keys) or (general if by_default else Access.CLOSED)


def _is_motor_road(tags: Tags) -> bool:
    return tags["highway"] in MOTORWAYS or tags.get("motorroad") == "yes"


def _walkable(tags: Tags) -> bool:
    street = tags["highway"] in ROAD_SPEEDS and not _is_motor_road(tags)
    sidewalk = any(tags.get(key) in SIDEWALKS for key in SIDEWALK_KEYS)
    by_default = street or sidewalk or tags["highway"] in FOOTPATHS
    return _way_access(tags, ["foot"], ["access"], by_default) is not Access.CLOSED


def _directions(tags: Tags) -> Sequence[str]:
    keys = [f"oneway:{key}" for key in CAR_KEYS] + ["oneway"]
    oneway = next((tags[key] for key in keys if key in tags), None)
    if oneway in ("yes", "true", "1"):
        return ["forward"]
    if oneway in ("-1", "reverse"):
        return ["backward"]
    if oneway == "reversible":  # it changes with the hour, so neither direction is certain
        return []
    implied = tags["highway"] in MOTORWAYS or tags.get("junction") in ("roundabout", "circular")
    if implied and oneway not in ("no", "false", "0", "alternating"):
        return ["forward"]
    return ["forward", "backward"]


def _impassable(tags: Tags) -> bool:
    return (tags.get("area") == "yes" or tags["highway"] == "steps" or _too_small(tags)
            or "impassable" in (tags.get("smoothness"), tags.get("status"))
            or tags.get("impassable") == "yes")


def _drive(tags: Tags, direction: str) -> Drive | None:
    road = tags["highway"] in ROAD_SPEEDS and tags.get("service") not in MINOR_SERVICES
    keys = [key + suffix for key in CAR_KEYS for suffix in (f":{direction}", "")]
    access = _way_access(tags, keys, [f"access:{direction}", "access"], road)
    if access is Access.CLOSED or direction not in _directions(tags) or _impassable(tags):
        return None
    usual: float = ROAD_SPEEDS.get(tags["highway"], PATH_SPEED)
    return Drive(tagged_limit(tags, direction) or usual, access is Access.DESTINATION)
