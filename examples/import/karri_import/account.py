"""What the user is told: the step that is under way, and what was kept, dropped and changed."""
from __future__ import annotations

import sys
from collections import Counter
from typing import Iterator


def progress(step: str) -> None:
    """On a terminal, shows the step in place of the last one. An empty one clears the line."""
    if sys.stderr and sys.stderr.isatty():
        print(f"\r\033[K{step}", end="", file=sys.stderr, flush=True)


class Account:
    """How many there were of each kind, which is named in the plural. A zero is not shown."""

    def __init__(self) -> None:
        self.kept: Counter[str] = Counter()
        self.dropped: Counter[str] = Counter()
        self.changed: Counter[str] = Counter()
        self.notes: list[str] = []

    def lines(self) -> Iterator[str]:
        for title, counts in (("Kept", list(self.kept.items())),
                              ("Dropped", self.dropped.most_common()),
                              ("Changed", self.changed.most_common())):
            lines = [f"  {kind:<72} {count:>11,}" for kind, count in counts if count]
            yield from [title, *lines] if lines else [f"{title} nothing"]
        yield from self.notes
