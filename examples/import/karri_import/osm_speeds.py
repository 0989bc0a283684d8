"""How fast OpenStreetMap's tags let a van drive, in km/h, and where they hold it up.

The figures for surfaces, signals, ferries and turning round are those of OSRM's car profile.
"""
from __future__ import annotations

import math
import re
from typing import Mapping

SHARE_OF_LIMIT = 0.8  # that a van averages between junctions
TURNING_ROUND = 20.0  # seconds
DELAYS = {"traffic_signals": 2.0, "stop": 2.0, "give_way": 1.0}  # seconds, by a node's highway tag
FERRY_SPEEDS = {"ferry": 5.0, "shuttle_train": 10.0}  # by the route tag, where no duration is given

# The fastest that a van drives where a tag has one of these values.
CAPS: dict[str, dict[float, str]] = {
    "surface": {
        80: "cement compacted fine_gravel", 60: "bricks metal paving_stones",
        40: "dirt grass grass_paver gravel ground pebblestone sett tartan unpaved wood",
        30: "clay cobblestone snow unhewn_cobblestone", 20: "earth ice rock rocky sand stone",
        15: "laterite", 10: "mud"},
    "tracktype": {60: "grade1", 40: "grade2", 30: "grade3", 25: "grade4", 20: "grade5"},
    "smoothness": {80: "intermediate", 40: "bad", 20: "very_bad", 10: "horrible",
                   5: "very_horrible"},
}

MPH = 1.609344
UNITS = {"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": MPH, "knots": 1.852}
WORDS = {"none": 130, "walk": 7}
MPH_COUNTRIES = {"gb", "us"}

# Where mappers name the zone when maxspeed gives no figure.
ZONE_KEYS = ("maxspeed:type", "zone:maxspeed", "source:maxspeed", "zone:traffic")

# Each zone's usual limit, and the countries or regions where it is another.
ZONES: dict[str, tuple[float, dict[float, str]]] = {
    "living_street": (10, {7: "at de", 15: "nl", 20: "be by ch cz es fr lv pl pt ro ru sk ua"}),
    "bicycle_road": (30, {}),
    "cyclestreet": (30, {}),
    "urban": (50, {20 * MPH: "gb-wls", 30: "be-bru", 40: "ar ph", 30 * MPH: "gb",
                   60: "by kz ru za"}),
    "rural": (90, {70: "be-bru be-vlg se", 80: "ca-on ch dk fi fr nl no ph", 60 * MPH: "gb",
                   100: "at de za", 110: "ar"}),
    "trunk": (100, {90: "es", 110: "cz hu it", 70 * MPH: "gb"}),
    "expressway": (110, {120: "pl"}),
    "motorway": (120, {100: "ph", 110: "by no ru se", 70 * MPH: "gb", 140: "bg pl",
                       130: "ar at cz de dk fr gr hr hu it lt lu ro rs si sk ua"}),
    "nsl_restricted": (30 * MPH, {20 * MPH: "gb-wls"}),
    "nsl_single": (60 * MPH, {}),
    "nsl_dual": (70 * MPH, {}),
}


def cap(tags: Mapping[str, str]) -> float:
    """What the state of the road allows."""
    return min((speed for key in CAPS if key in tags for speed, names in CAPS[key].items()
                if not set(names.split()).isdisjoint(re.split("[;:]", tags[key]))),
               default=math.inf)


def delays(tags: Mapping[str, str]) -> tuple[float, float]:
    """The seconds that are lost at a node, along its way and against it."""
    kind = tags.get("highway", "")
    seconds, faces = DELAYS.get(kind, 0.0), tags.get(f"{kind}:direction", tags.get("direction"))
    return seconds * (faces != "backward"), seconds * (faces != "forward")


def duration(text: str) -> float | None:
    """A crossing's seconds, from minutes, H:MM, H:MM:SS or such as PT1H30M."""
    parts = (re.fullmatch(r"()(\d{1,4}(?:\.\d+)?)()\s*(?:min\w*)?", text)
             or re.fullmatch(r"(\d{1,3}):(\d\d?)(?::(\d\d))?", text)
             or re.fullmatch(r"PT(?:(\d{1,3})H)?(?:(\d{1,4})M)?(?:(\d{1,5})S)?", text))
    if not parts:
        return None
    hours, minutes, seconds = (float(part or 0) for part in parts.groups())
    return hours * 3600 + minutes * 60 + seconds or None


def tagged_limit(tags: Mapping[str, str], direction: str) -> float | None:
    """The limit on a way, `forward` or `backward`, or None if no tag gives one."""
    keys = (f"maxspeed{mode}{side}" for mode in (":motorcar", "") for side in (f":{direction}", ""))
    texts = [tags[key] for key in keys if key in tags]
    # These keys also hold words such as "sign" and "none", which are no limits.
    texts += [tags[key] for key in ZONE_KEYS if ":" in tags.get(key, "")]
    return next(filter(None, map(speed_limit, texts)), None)


def speed_limit(text: str) -> float | None:
    """A maxspeed value, the lowest if it lists several, or None if it gives none."""
    limits = [_one_limit(part.strip()) for part in re.split("[;|]", text.lower())]
    return min(filter(None, limits), default=None)


def _one_limit(text: str) -> float | None:
    figure = re.fullmatch(r"(\d{1,3}(?:[.,]\d+)?)\s*([a-z/]*)", text)
    if figure and figure[2] in UNITS:
        return float(figure[1].replace(",", ".")) * UNITS[figure[2]]
    zone = re.fullmatch(r"(?:([a-z]{2}(?:-[a-z0-9]+)?):)?(.*)", text, re.DOTALL)
    assert zone
    return WORDS.get(zone[2]) or _zone_limit(re.sub("^uk", "gb", zone[1] or ""), zone[2])


def _zone_limit(region: str, zone: str) -> float | None:
    """`region` is a country, such as be, or a part of one, such as be-vlg."""
    country = region.partition("-")[0]
    figure = re.fullmatch(r"(?:zone:?)?(\d{1,3})( ?mph)?", zone)
    if figure:
        return int(figure[1]) * (MPH if figure[2] or country in MPH_COUNTRIES else 1)
    if zone not in ZONES:
        return None
    usual, exceptions = ZONES[zone]
    return next((limit for place in (region, country)
                 for limit, places in exceptions.items() if place in places.split()), usual)
