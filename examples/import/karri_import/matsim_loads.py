"""Reads DVRP's loads and capacities. One dimension is the seats, and each other a kind of load."""
from __future__ import annotations

import re
from typing import Sequence

from . import values
from .account import Account
from .matsim_xml import Record
from .values import Refusal

MOST_KINDS = 7


class Loads:
    def __init__(self, dimensions: Sequence[str], account: Account) -> None:
        """`dimensions` are as in MATSim's config, seats first. Files may name more."""
        self.seats = dimensions[0]
        self._dimensions = dimensions
        self._account = account
        self._kinds: dict[str, str] = {}  # the dimension behind each kind

    def read(self, properties: Record, name: str) -> dict[str, int]:
        """The amounts by dimension, from the attribute `name` or from `name`:DIMENSION."""
        if properties.get(name):
            return self.parse(*properties.field(name))
        return {key[len(name) + 1:]: values.count(*properties.field(key), least=0)
                for key in properties.element.keys() if key.startswith(f"{name}:")}

    def columns(self, prefix: str, loads: Sequence[dict[str, int]]) -> dict[str, list[int]]:
        """One for each kind in any file, since karri-sim refuses a load that the vehicles lack."""
        return {f"{prefix}_{kind}": [load.get(kind, 0) for load in loads]
                for kind in sorted(self._kinds)}

    def split(self, amounts: dict[str, int], where: str, owners: str) -> tuple[int, dict[str, int]]:
        """The seats, and the rest by kind."""
        if not amounts.get(self.seats):
            self._account.changed[f"{owners} with no {self.seats}, given one seat"] += 1
        others = {self._kind(dimension, where): amount
                  for dimension, amount in amounts.items() if dimension != self.seats and amount}
        return amounts.get(self.seats) or 1, others

    def parse(self, text: str, where: str) -> dict[str, int]:
        """Such as "passengers=1,luggage=2", or "1,2" in the order of the dimensions."""
        parts = [part.rpartition("=") for part in text.split(",")]
        names = [name.strip() for name, _, _ in parts]
        if not any(names):
            if len(parts) > len(self._dimensions):
                raise Refusal(f"{where} is {text!r}, which does not name its dimensions; list them "
                              "with --load-dimensions, such as passengers,luggage")
            names = list(self._dimensions)
        elif not all(names):
            raise Refusal(f"{where} is {text!r}, not a load such as passengers=1,luggage=2")
        return {name: values.count(amount, where, least=0)
                for name, (_, _, amount) in zip(names, parts)}

    def _kind(self, dimension: str, where: str) -> str:
        """The dimension as it can stand in a column's name, where case does not count."""
        kind = re.sub(r"\W", "_", dimension.lower())
        if self._kinds.setdefault(kind, dimension) != dimension or not kind:
            raise Refusal(f"{where}: the load dimension {dimension!r} cannot be told from "
                          f"{self._kinds[kind]!r} in a column's name")
        if len(self._kinds) > MOST_KINDS:
            raise Refusal(f"{where}: {dimension!r} is an eighth kind of load besides seats, and "
                          "libkarri takes seven")
        return kind
