"""The times of trip records: dates in any order, Unix times, and local time across summer time."""
from __future__ import annotations

import re
from datetime import datetime
from itertools import product
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from .account import Account
from .arrays import Array
from .table import Table
from .values import Refusal

ORDERS = {"dmy": ("%d/%m/%Y", "%d/%m/%y"), "mdy": ("%m/%d/%Y", "%m/%d/%y"), "ymd": ("%y/%m/%d",)}
PLAIN_DATES = "%Y/%m/%d", "%Y%m%d", "%d/%b/%Y", "%d %b %Y", "%b %d, %Y", "%Y %b %d"
CLOCKS = "%H:%M:%S", "%H:%M", "%H:%M:%S.%f", "%I:%M:%S %p", "%I:%M %p"
OFFSET = re.compile(r":\d\d(?:\.\d+)? ?(?:Z|[+-]\d\d:?\d\d)$")
FIRST_UNIX_TIME = 1e9


class Clock:
    """Reads columns of times as instants in the time zone, or with none as they are written."""

    def __init__(self, zone: ZoneInfo | None, order: str | None, account: Account,
                 random: np.random.Generator) -> None:
        self._zone, self._order, self._account, self._random = zone, order, account, random

    def read(self, rows: Table, column: str, date_column: str | None = None) -> pd.Series:
        """NaT for a blank. `date_column` has the day of each time of day."""
        times = rows.frame[column].reset_index(drop=True)
        if times.dtype.kind != "M":
            texts = rows.text(column, "")
            if date_column:
                alone = _is_time_of_day(texts)
                days = [day.removesuffix(" 00:00:00") + " "
                        for day in rows.text(date_column, "")[alone]]
                texts[alone] = np.array(days, object) + texts[alone]
            times = self._parse(rows, column, texts)
        return self._in_zone(rows, column, times)

    def read_booked(self, rows: Table, column: str, requested: pd.Series) -> pd.Series:
        """A time of day lies on the day of the request, as in karri-sim."""
        if rows.frame[column].dtype.kind == "M":
            return self.read(rows, column)
        texts = rows.text(column, "")
        alone = _is_time_of_day(texts)
        days = requested[alone].dt.strftime("%Y-%m-%d ").to_numpy(object)
        texts[alone] = days + texts[alone]
        times = self._in_zone(rows, column, self._parse(rows, column, texts))
        rows.refuse(alone & (requested - times > pd.Timedelta(hours=1)).to_numpy(), column,
                    "is over an hour before the request; if it is the next day's, write its date")
        return times

    def _in_zone(self, rows: Table, column: str, times: pd.Series) -> pd.Series:
        if times.dt.tz is None:
            return self._localize(times) if self._zone else times
        if not self._zone:
            raise Refusal(f"{rows.name}: {column} counts in UTC or has offsets from it; give "
                          "--time-zone, such as Europe/Berlin, so that days start at midnight")
        return times.dt.tz_convert(self._zone.key)

    def _parse(self, rows: Table, column: str, texts: Array) -> pd.Series:
        codes, distinct = pd.factorize(texts)
        given = pd.Series(distinct, dtype=object)[distinct != ""]
        if len(given) and re.fullmatch(r"\d{10,13}(\.\d*)?", given.iloc[0]):
            numbers = pd.to_numeric(given, errors="coerce")
            seconds = numbers.where(numbers < 1000 * FIRST_UNIX_TIME, numbers / 1000)
            readings = [pd.to_datetime(seconds.where(seconds.between(FIRST_UNIX_TIME, 9e9)),
                                       unit="s", utc=True)]
        else:
            given = given.str.replace(r" ?UTC$", "Z", regex=True).str.replace(
                r"(:\d\d(?:\.\d+)?[+-]\d\d)$", r"\1:00", regex=True)
            readings = [_parse_dates(given, order) for order in self._orders(given)]
        best = min(readings, key=lambda times: int(times.isna().sum()))
        rows.refuse(np.isin(codes, best.index[best.isna()]), column,
                    "is not a date and time like the others, such as 2024-03-01 08:30")
        for other in (times for times in readings if times.notna().all()):
            rows.refuse(np.isin(codes, best.index[best != other]), column,
                        "may have its day or its month first; give --date-order dmy or mdy")
        return best.reindex(range(len(distinct))).iloc[codes].reset_index(drop=True)

    def _orders(self, texts: pd.Series) -> list[str]:
        in_doubt = not self._order and texts.str.match(r"\d\d?[-/.]\d").any()
        return list(ORDERS) if in_doubt else [self._order or "ymd"]

    def _localize(self, times: pd.Series) -> pd.Series:
        """The hour that the clocks repeat cannot be told from its twin, so its trips are shared
        between the two."""
        assert self._zone
        in_summer, in_winter, drawn = (
            times.dt.tz_localize(self._zone.key, ambiguous=summer, nonexistent="NaT")
            for summer in (np.ones(len(times), bool), np.zeros(len(times), bool),
                           self._random.random(len(times)) < 0.5))
        skipped = drawn.isna() & times.notna()
        self._account.changed["times in an hour that the clocks repeat, put in either"] += (
            drawn.notna() & (in_summer != in_winter)).sum()
        self._account.changed["times in an hour that the clocks skip, put an hour later"] += (
            skipped.sum())
        later = (times[skipped] + pd.Timedelta(hours=1)).dt.tz_localize(
            self._zone.key, nonexistent="shift_forward")
        return drawn.fillna(later)


def has_no_dates(rows: Table, column: str) -> bool:
    """Whether the times are seconds or times of day, to judge by the first."""
    first = next(filter(None, rows.only(np.arange(len(rows)) < 1000).text(column, "")), "")
    return bool(re.fullmatch(r"\d{1,7}([.,]\d+)?|\d{1,3}:[\d:.]+( ?[AaPp][Mm])?", first))


def _is_time_of_day(texts: Array) -> Array:
    return np.asarray(pd.Series(texts, dtype=object).str.match(r"\d\d?:"), bool)


def _parse_dates(texts: pd.Series, order: str) -> pd.Series:
    """Finds the form of the first text that is left, and reads all that have it, until one has
    none. Those that have an offset from UTC if the first has none, or the reverse, stay NaT."""
    zoned = texts.str.contains(OFFSET).astype(bool)
    has_offsets = bool(len(texts) and zoned.iloc[0])
    forms = [date.replace("/", mark) + clock + offset
             for date, mark in product((*PLAIN_DATES, *ORDERS[order]), "-/.")
             for clock in ("", *(gap + clock for gap, clock in product((" ", "T", ", "), CLOCKS)))
             for offset in (("%z", " %z") if has_offsets else ("",))]
    left, found = texts[zoned == has_offsets], []
    while len(left) and (form := next((form for form in forms if _fits(left.iloc[0], form)), "")):
        forms.remove(form)
        times = pd.to_datetime(left, format=form, errors="coerce", utc=True)
        times = times[times.dt.year >= 1900]  # %Y may take 24 for the year 24
        found.append(times)
        left = left.drop(times.index)
    times = pd.concat(found or [pd.to_datetime(left[:0], utc=True)]).reindex(texts.index)
    return times if has_offsets else times.dt.tz_localize(None)


def _fits(text: str, form: str) -> bool:
    try:
        return datetime.strptime(text, form).year >= 1900
    except ValueError:
        return False


def as_text(times: pd.Series) -> Array:
    """In ISO 8601, with the offset from UTC if there is a time zone. NaT is blank."""
    local = times.dt.tz_localize(None)
    is_fine = local.dt.microsecond.fillna(0).any()
    texts = np.datetime_as_string(local.to_numpy(), "ms" if is_fine else "s").astype(object)
    if times.dt.tz is not None:
        minutes = (local - times.dt.tz_convert(None)).dt.total_seconds().fillna(0) // 60
        codes, offsets = pd.factorize(minutes.astype(int))
        texts += np.array([f"{'-' if each < 0 else '+'}{abs(each) // 60:02}:{abs(each) % 60:02}"
                           for each in offsets], object)[codes]
    return np.where(times.isna(), "", texts)
