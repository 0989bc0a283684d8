"""Reads a speed limit from OpenStreetMap's tags, as a figure or as the name of a zone. All km/h."""
from __future__ import annotations

import re
from typing import Mapping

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
