"""Tables in Markdown, and their places in a page."""

import re
from typing import Iterable, Sequence

Row = Sequence[str]


def figure(value: float) -> str:
    """Two or three digits, which is all that a timing is good for."""
    if value >= 9.95:
        return f"{float(f'{value:.3g}'):,.0f}"
    return f"{value:.1f}" if value >= 0.995 else f"{value:.2f}"


def times(ratio: float) -> str:
    return f"{figure(ratio)}×"


def sixtieths(amount: float) -> str:
    """Seconds as m:ss, or minutes as h:mm."""
    return "{}:{:02}".format(*divmod(round(amount), 60))


def markdown(heading: Row, rows: Iterable[Row], text_columns: int = 1) -> str:
    """The columns after the first few hold numbers."""
    rule = "|---" * text_columns + "|--:" * (len(heading) - text_columns) + "|"
    lines = ["| " + " | ".join(row) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], rule, *lines[1:]])


def _place(name: str) -> "re.Pattern[str]":
    return re.compile(rf"(<!-- table {re.escape(name)} -->\n)(.*?)(<!-- end -->)", re.DOTALL)


def names_in(page: str) -> list[str]:
    return re.findall(r"<!-- table (\S+) -->", page)


def read(page: str, name: str) -> str:
    found = _place(name).search(page)
    return found[2].strip() if found else ""


def replace(page: str, name: str, table: str) -> str:
    return _place(name).sub(lambda found: f"{found[1]}\n{table}\n\n{found[3]}", page)
