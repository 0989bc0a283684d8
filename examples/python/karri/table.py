"""Many records as one C array, which is filled and read a column at a time."""

import importlib
from itertools import repeat
from typing import Any, Iterable, Iterator, Optional, Sequence, TypeVar, Union, overload

from .layout import layout

Record = TypeVar("Record")


class Table(Sequence[Record]):
    """A read-only sequence of records: `table[3]` is a record, and `table.cost` a NumPy array."""

    def __init__(self, record: type[Record], /, **columns: Any) -> None:
        """Takes a column, or one value for all rows, for each field that is not to have its
        default. A column that is None counts as left out, and `id` is by default the row."""
        from .columns import structs_from
        self.layout = layout(record)
        self.structs = structs_from(self.layout, columns)

    @classmethod
    def _of_structs(cls, record: type[Record], structs: Any, count: int) -> "Table[Record]":
        """The first `count` of a C array, without a copy."""
        table = cls.__new__(cls)
        table.layout = layout(record)
        table.structs = (table.layout.struct * count).from_buffer(structs)
        return table

    def __len__(self) -> int:
        return len(self.structs)

    @overload
    def __getitem__(self, row: int) -> Record: ...

    @overload
    def __getitem__(self, row: slice) -> list[Record]: ...

    def __getitem__(self, row: Union[int, slice]) -> Union[Record, list[Record]]:
        rows = range(len(self))[row]
        if isinstance(rows, range):
            return [self.layout.unpack(self.structs, each) for each in rows]
        return self.layout.unpack(self.structs, rows)

    def __iter__(self) -> Iterator[Record]:
        return map(self.layout.unpack, repeat(self.structs), range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Table, list)) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<Table of {len(self)} {self.layout.record.__name__} records>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_columns, (self.layout.record, self.columns())

    def __getattr__(self, name: str) -> Any:
        if "layout" not in vars(self) or name not in self.layout.columns:
            raise AttributeError(f"a Table has no column or attribute {name!r}")
        from .columns import column_of
        return column_of(self.layout, self.structs, self.layout.columns[name])

    def columns(self) -> dict[str, Any]:
        """A copy of each column, with one item for each row: loads are tuples here."""
        arrays = {name: getattr(self, name) for name in self.layout.columns}
        return {name: array if array.ndim == 1 else list(map(tuple, array.tolist()))
                for name, array in arrays.items()}

    def frame(self) -> Any:
        """The columns as a pandas.DataFrame."""
        return importlib.import_module("pandas").DataFrame(self.columns())


class PathTable(list[Record], Table[Record]):  # type: ignore[misc]
    """A list of waypoints, and a Table of them as they were returned."""

    @classmethod
    def _of_structs(cls, record: type[Record], structs: Any, count: int) -> "Table[Record]":
        path: Any = super()._of_structs(record, structs, count)
        path += path.layout.unpack_plain(path.structs)
        return path  # type: ignore[no-any-return]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


def _from_columns(record: type[Record], columns: dict[str, Any]) -> Table[Record]:
    return Table(record, **columns)


def structs_of(record: type[Record], rows: Optional[Iterable[Record]],
               columns: dict[str, Any]) -> Any:
    """The C array for a call that takes either records or columns."""
    if rows is not None and columns:
        raise TypeError(f"give {record.__name__} records or columns, and not both")
    return layout(record).pack_all(Table(record, **columns) if rows is None else rows)
