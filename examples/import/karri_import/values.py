"""The error that a user sees, and checked readers for single values.

`where` names a value for that user, such as "edges.csv:7: distance".
"""
from __future__ import annotations

import math
import re
from typing import Container
from zoneinfo import ZoneInfo

# What libkarri's own reader takes. The time and the id leave a little to spare.
LATEST_TIME = 1e11  # seconds
LONGEST_DURATION = 7 * 24 * 3600.0  # of a wait, a ride or a break
LONGEST_LENGTH = 1e9  # metres
LARGEST_COUNT = 10_000
LONGEST_ID = 1000  # bytes, to which an import may add a suffix
NOT_AN_ID = f"is over {LONGEST_ID:,} bytes long, or holds a control character"
UNKNOWN = "NA", "N/A", "#N/A", "NAN", "NULL", "NONE", "\\N"  # as other programs write a blank

TRUTHS = {**dict.fromkeys(("1", "1.0", "true", "yes"), True),
          **dict.fromkeys(("0", "0.0", "false", "no"), False)}


class Refusal(Exception):
    """Why the import cannot go on, in one line."""


def number(text: str, where: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise Refusal(f"{where} is {text!r}, which is not a number")
    return value


def amount(text: str, where: str) -> float:
    """A number that cannot be negative."""
    value = number(text, where)
    if value < 0:
        raise Refusal(f"{where} is {text!r}, which is negative")
    return value


def amount_or_infinity(text: str, where: str) -> float:
    """As Java and Python write it."""
    return math.inf if text.lower() in ("infinity", "inf") else amount(text, where)


def length(text: str, where: str) -> float:
    return _at_most(amount(text, where), LONGEST_LENGTH, text, where)


def count(text: str, where: str, least: int = 1) -> int:
    """Seats, riders or a load. Other programs write 4 as 4.0 too."""
    value = number(text, where)
    if value < least or not value.is_integer():
        raise Refusal(f"{where} is {text!r}, which is not a whole number of {least} or more")
    return int(_at_most(value, LARGEST_COUNT, text, where))


def seconds(text: str, where: str) -> float:
    """A time given as seconds or as H:MM[:SS], past 24:00 too. It is rounded to a tenth."""
    return _at_most(round(_seconds(text, where), 1), LATEST_TIME, text, where)


def duration(text: str, where: str) -> float:
    return _at_most(seconds(text, where), LONGEST_DURATION, text, where)


def deadline(text: str, where: str) -> float:
    """A time, where a huge or infinite one means never."""
    return min(round(_seconds(text, where), 1), LATEST_TIME)


def _seconds(text: str, where: str) -> float:
    if ":" not in text:
        return amount_or_infinity(text, where)
    clock = re.fullmatch(r"(\d+):([0-5]?\d)(?::([0-5]?\d(?:\.\d+)?))?", text.strip())
    if not clock:
        raise Refusal(f"{where} is {text!r}, which is not a time such as 07:30:00")
    return float(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3] or 0)


def _at_most(value: float, limit: float, text: str, where: str) -> float:
    if value > limit:
        raise Refusal(f"{where} is {text!r}, and libkarri takes at most {limit:,.0f}")
    return value


def hour(text: str, where: str) -> int:
    """Of a week, from 0: 7 or 07:00."""
    value = seconds(text, where) / 3600 if ":" in text else amount(text, where)
    if not value.is_integer() or value >= 7 * 24:
        raise Refusal(f"{where} is {text!r}, which is not a whole hour from 0 to 167")
    return int(value)


def time_zone(text: str, where: str) -> ZoneInfo:
    try:
        return ZoneInfo(text)
    except (KeyError, ValueError, OSError) as error:
        raise Refusal(f"{where} is {text!r}, which is not a time zone such as Europe/Berlin"
                      ) from error


def truth(text: str, where: str) -> bool:
    if text.lower() not in TRUTHS:
        raise Refusal(f"{where} is {text!r}, which is neither true nor false")
    return TRUTHS[text.lower()]


def is_id(text: str) -> bool:
    fits = len(text) <= LONGEST_ID // 4 or len(text.encode(errors="replace")) <= LONGEST_ID
    return fits and (text.isprintable() or not re.search(r"[\0-\x1f]", text))


def new_id(text: str, taken: Container[str], where: str) -> str:
    if text in taken or not is_id(text):
        raise Refusal(f"{where} {text[:60]!r} {'is used twice' if text in taken else NOT_AN_ID}")
    return text
