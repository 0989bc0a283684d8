"""Applies OpenStreetMap's conditional tags that hold for most of a working day.

A network has one set of rules for the whole day, so it takes those of the hours with most trips.
"""
from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache
from typing import Mapping

SUFFIX = ":conditional"
DAYS = "mo tu we th fr sa su".split()
# Monday to Friday, every quarter of an hour from 7:00 to 21:00, as the day and the minute.
MOMENTS = [(day, minute) for day in range(5) for minute in range(7 * 60, 21 * 60, 15)]
WORDS = {"24/7": "0:00-24:00", "sunrise": "6:00", "dawn": "6:00", "sunset": "18:00",
         "dusk": "18:00"}

DAY = "(?:mo|tu|we|th|fr|sa|su|ph|sh)"
SPAN = r"(\d\d?):(\d\d)-(\d\d?):(\d\d)"
RULE = re.compile(rf"(?=\w)(?P<days>(?:{DAY}[-,]?)*)(?P<spans>(?:{SPAN},?)*)(?P<off>off)?[;,]?")


def resolve(tags: Mapping[str, str]) -> dict[str, str]:
    """The tags with the usual value of each key. Conditional ones that are not applied stay."""
    resolved = dict(tags)
    for key in tags:
        if key.endswith(SUFFIX) and (value := _usual_value(tags[key])):
            resolved[key.removesuffix(SUFFIX)] = value
            del resolved[key]
    return resolved


@lru_cache(maxsize=None)
def _usual_value(text: str) -> str | None:
    """For such as "no @ (Mo-Fr 7:00-19:00); destination @ Sa". The last one that holds counts."""
    values: dict[tuple[int, int], str | None] = dict.fromkeys(MOMENTS)
    for value, condition in re.findall(r"[;\s]*([^@]+?)\s*@\s*(\([^@]*\)|[^;]*)", text):
        values.update(dict.fromkeys(_moments(condition), value))
    return Counter([None, *values.values()]).most_common(1)[0][0]  # None wins a tie


def _moments(condition: str) -> set[tuple[int, int]]:
    """When it holds. One with more than days and hours, such as a weight or a season, never does.
    Days are assumed to be no holidays."""
    text = re.sub(r"[\s()]", "", condition.lower())
    text = re.sub("|".join(WORDS), lambda word: WORDS[word[0]], text)
    if RULE.sub("", text):
        return set()
    moments: set[tuple[int, int]] = set()
    for rule in RULE.finditer(text):
        days = _days(rule["days"]) if rule["days"] else set(range(7))
        spans = [(int(h) * 60 + int(m), int(until_h) * 60 + int(until_m))
                 for h, m, until_h, until_m in re.findall(SPAN, rule["spans"] or "0:00-24:00")]
        named = {(day, minute) for day, minute in MOMENTS if day in days and any(
            start <= minute < end if start < end else not end <= minute < start
            for start, end in spans)}
        moments = moments - named if rule["off"] else moments | named
    return moments


def _days(text: str) -> set[int]:
    """For such as "mo-we,fr". A range may run over the weekend."""
    ranges = [[DAYS.index(day) for day in part.split("-") if day in DAYS]
              for part in text.split(",")]
    return {(ends[0] + step) % 7 for ends in ranges if ends
            for step in range((ends[-1] - ends[0]) % 7 + 1)}
