"""What OpenStreetMap's tags mean for a van and for a rider on foot or by bicycle."""
from __future__ import annotations

import math
import re
from enum import Enum
from typing import Iterator, Mapping, NamedTuple, Sequence

from . import osm_conditions, osm_speeds
from .roads import WALKING_SPEED

Tags = Mapping[str, str]

# How every key of a way that is read here starts. Ways that agree in these are used alike.
KEYS = ("access area bicycle cycleway duration est_width ferry foot highway impassable junction "
        "max motor oneway route service sidewalk smoothness source:maxspeed status surface "
        "tracktype tunnel vehicle width zone").split()

# The classes of highway that are open to cars, with their limit in km/h where none is tagged.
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
CYCLED = {"cycleway", "path", "track"}  # besides streets. On other footpaths a bicycle is pushed.
CYCLING_SPEED = 4.17  # m/s, or 15 km/h
MINOR_SERVICES = {"driveway", "parking_aisle", "drive-through", "emergency_access"}

CAR_KEYS = ("motorcar", "motor_vehicle", "vehicle")  # the most specific first
OPEN = {"yes", "designated", "official", "permissive"}
LOCAL = {"destination", "customers", "residents", "visitors"}
CLOSED = {"no", "private", "permit", "delivery", "agricultural", "forestry", "emergency",
          "military", "psv", "bus", "taxi", "restricted", "use_sidepath", "dismount"}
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

# The keys that limit a vehicle's height, width, length and weight.
SIZE_KEYS = (("maxheight", "maxheight:physical"),
             ("maxwidth", "maxwidth:physical", "width", "est_width"),
             ("maxlength", "maxlength:physical"), ("maxweight", "maxweightrating"))
SIZE_UNITS = {"": 1, "m": 1, "t": 1, "kg": 0.001, "st": 0.907, "lbs": 0.000454, "ft": 0.3048}

# The keys that this import reads, and so whose conditional forms it lacks.
CONDITIONAL = re.compile(r"(access|motorcar|motor_vehicle|vehicle|foot|oneway|maxspeed|locked)"
                         r"(:(motorcar|motor_vehicle|vehicle|forward|backward))*:conditional")


class Profile(NamedTuple):
    speed_factor: float = osm_speeds.SHARE_OF_LIMIT
    size: Sequence[float] = (2.0, 2.0, 5.0, 3.0)  # of a van, by SIZE_KEYS, in metres and tonnes
    bicycle: bool = False  # how riders come to their stops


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
    path: tuple[float, float] | None  # a rider's m/s, forward and backward
    no_stopping: bool
    ferry: bool = False
    duration: float | None = None  # of the whole way, in place of the speeds

    @property
    def walkable(self) -> bool:
        return self.path is not None

    @property
    def drivable(self) -> bool:
        return bool(self.forward or self.backward)


class Passage(NamedTuple):
    """Who gets past a barrier."""
    cars: Access
    walkers: bool


FREE_PASSAGE = Passage(Access.OPEN, True)


def is_ferry(tags: Tags) -> bool:
    return tags.get("route") in osm_speeds.FERRY_SPEEDS


def way_use(tags: Tags, profile: Profile) -> Use:
    """For a ferry, or a way whose highway tag is in CLASSES."""
    forward, backward = (_drive(tags, direction, profile) for direction in ("forward", "backward"))
    if is_ferry(tags):  # whose times no one knows, so it is no path to a stop
        return Use(forward, backward, None, False, True,
                   osm_speeds.duration(tags.get("duration", "").strip()))
    banned = _is_motor_road(tags) or tags.get("tunnel", "no") != "no"
    # A subway for walkers does not keep vehicles from stopping at its entrance.
    return Use(forward, backward, _path(tags, profile), banned and bool(forward or backward))


def barrier_passage(tags: Tags, profile: Profile) -> Passage:
    """The most specific tag decides: the mode's own, then the lock, then access, then the kind."""
    kind, locked = tags["barrier"], tags.get("locked") == "yes"
    general = _verdict(tags, ["access"])
    cars = _verdict(tags, CAR_KEYS) or (
        Access.CLOSED if locked else general or _open_if(_lets_cars_pass(tags)))
    walkers = _verdict(tags, ["foot"]) or (
        Access.CLOSED if locked and kind not in WALKED_ROUND
        else general or _open_if(kind not in WALLS))
    cyclists = profile.bicycle and _verdict(tags, ["bicycle"]) is Access.OPEN
    return Passage(Access.CLOSED if _too_small(tags, "forward", profile) else cars,
                   cyclists or walkers is not Access.CLOSED)


def ignored_rules(tags: Tags) -> Iterator[str]:
    """What the resolved tags of a way or a barrier say, and the import does not apply."""
    if any(key.endswith(osm_conditions.SUFFIX) and CONDITIONAL.fullmatch(key) for key in tags):
        yield "conditional rules that do not hold for most of a working day"
    if tags.get("oneway:foot") in ("yes", "-1"):
        yield "one-way rules for walkers"


def _lets_cars_pass(tags: Tags) -> bool:
    kind = tags["barrier"]
    if kind == "kerb":  # mostly the kerb of a crossing, put on the street's own node
        return tags.get("kerb") != "raised" or tags.get("highway") == "crossing"
    return kind in GATES or kind in OPENINGS or tags.get("bollard") == "rising"


def _size_limit(text: str) -> float:
    """In metres or tonnes, and infinite if there is no figure."""
    feet = re.fullmatch(r"(\d{1,3})'\s*(?:(\d{1,2})\")?", text)
    if feet:
        return (int(feet[1]) + int(feet[2] or 0) / 12) * SIZE_UNITS["ft"]
    figure = re.fullmatch(r"(\d+(?:[.,]\d{1,2})?)\s*([a-z]*)", text)
    if not (figure and figure[2] in SIZE_UNITS):
        return math.inf
    return float(figure[1].replace(",", ".")) * SIZE_UNITS[figure[2]] or math.inf


def _too_small(tags: Tags, direction: str, profile: Profile) -> bool:
    return any(_size_limit(text.strip()) < size
               for keys, size in zip(SIZE_KEYS, profile.size) for key in keys
               if (text := tags.get(f"{key}:{direction}", tags.get(key))))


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
        if values & LOCAL:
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
    return tags.get("highway") in MOTORWAYS or tags.get("motorroad") == "yes"


def _path(tags: Tags, profile: Profile) -> tuple[float, float] | None:
    """A cyclist pushes where only walking is allowed, and against a one-way street."""
    street = tags["highway"] in ROAD_SPEEDS and not _is_motor_road(tags)
    sidewalk = any(tags.get(key) in SIDEWALKS for key in SIDEWALK_KEYS)
    if profile.bicycle and _way_access(tags, ["bicycle"], ["vehicle", "access"],
                                       street or tags["highway"] in CYCLED) is not Access.CLOSED:
        contraflow = any(key.startswith("cycleway") and tags[key].startswith("opposite")
                         for key in tags)
        ridden = _directions(tags, ["bicycle", "vehicle"])
        forward, backward = (CYCLING_SPEED if contraflow or direction in ridden else WALKING_SPEED
                             for direction in ("forward", "backward"))
        return forward, backward
    by_default = street or sidewalk or tags["highway"] in FOOTPATHS
    closed = _way_access(tags, ["foot"], ["access"], by_default) is Access.CLOSED
    return None if closed else (WALKING_SPEED, WALKING_SPEED)


def _directions(tags: Tags, modes: Sequence[str]) -> Sequence[str]:
    keys = [f"oneway:{mode}" for mode in modes] + ["oneway"]
    oneway = next((tags[key] for key in keys if key in tags), None)
    if oneway in ("yes", "true", "1"):
        return ["forward"]
    if oneway in ("-1", "reverse"):
        return ["backward"]
    if oneway == "reversible":  # it changes with the hour, so neither direction is certain
        return []
    implied = tags.get("highway") in MOTORWAYS or tags.get("junction") in ("roundabout", "circular")
    if implied and oneway not in ("no", "false", "0", "alternating"):
        return ["forward"]
    return ["forward", "backward"]


def _impassable(tags: Tags) -> bool:
    return (tags.get("area") == "yes" or tags.get("highway") == "steps"
            or "impassable" in (tags.get("smoothness"), tags.get("status"))
            or tags.get("impassable") == "yes")


def _drive(tags: Tags, direction: str, profile: Profile) -> Drive | None:
    if is_ferry(tags):  # most are for passengers only
        for_cars = tags.get("ferry") in ROAD_SPEEDS or tags["route"] == "shuttle_train"
    else:
        for_cars = tags["highway"] in ROAD_SPEEDS and tags.get("service") not in MINOR_SERVICES
    keys = [key + suffix for key in CAR_KEYS for suffix in (f":{direction}", "")]
    access = _way_access(tags, keys, [f"access:{direction}", "access"], for_cars)
    if (access is Access.CLOSED or direction not in _directions(tags, CAR_KEYS)
            or _impassable(tags) or _too_small(tags, direction, profile)):
        return None
    if is_ferry(tags):  # whoever is aboard is its customer
        return Drive(osm_speeds.FERRY_SPEEDS[tags["route"]], False)
    usual = ROAD_SPEEDS.get(tags["highway"], PATH_SPEED)
    limit = osm_speeds.tagged_limit(tags, direction) or usual
    advised = osm_speeds.speed_limit(tags.get("maxspeed:advisory", "")) or limit
    return Drive(min(min(limit, advised) * profile.speed_factor, osm_speeds.cap(tags)),
                 access is Access.DESTINATION)
