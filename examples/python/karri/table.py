"""Many records as one C array, which is filled and read a column at a time."""

import array
import ctypes
import dataclasses
import operator
from itertools import accumulate, repeat
from typing import Any, Iterable, Iterator, Optional, Sequence, TypeVar, Union, overload

from . import columns as _columns
from .constants import NEVER
from .convert import ENCODING, from_c
from .errors import InvalidError
from .layout import Member, layout

Record = TypeVar("Record")


class Table(Sequence[Record]):
    """A read-only sequence of records: `table[3]` is a record, and `table.cost` a column."""

    def __init__(self, record: type[Record], /, **columns: Any) -> None:
        """Takes a column, or one value for all rows, for each field that is not to have its
        default. A column that is None counts as left out, and `id` is by default the row."""
        self.layout = layout(record)
        read = {name: _read(self._member(name), source)
                for name, source in columns.items() if source is not None}
        self.structs = self.layout.blank(_common_length(read))
        self.structs.held = []
        for member in self.layout.members:  # `flags` comes before the fields that add to it
            if member.name in read:
                self._fill(member, read[member.name])
            else:
                self._fill_default(member)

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
        if "layout" not in vars(self) or name not in self._public():
            raise AttributeError(f"a Table has no column or attribute {name!r}")
        return self._column(self._member(name))

    def columns(self) -> dict[str, Any]:
        """A copy of each column, as pandas.DataFrame takes them. A column of plain numbers is an
        array.array. Any other is a list, with None where a field is not in force."""
        return {name: self._column(member) for name, member in self._public().items()}

    def _public(self) -> dict[str, Member]:
        return {member.name: member for member in self.layout.members
                if member.is_public and member.target is None}

    def _member(self, name: str) -> Member:
        members = self._public()
        if name not in members:
            raise TypeError(f"{self.layout.record.__name__} has no column {name!r}; "
                            f"it has {', '.join(members)}")
        return members[name]

    def _cells(self, member: Member, element: int = 0) -> Any:
        """A writable view of one number in every row."""
        if len(self) == 0:
            return memoryview(array.array(_array_code(member)))
        size = ctypes.sizeof(member.element)
        first = getattr(self.layout.struct, member.name).offset // size + element
        numbers = memoryview(self.structs).cast("B").cast(_array_code(member))
        return numbers[first::self.layout.size // size]

    def _column(self, member: Member) -> Any:
        if member.length > 1:
            return list(zip(*(self._cells(member, kind) for kind in range(member.length))))
        if member.is_pointer:
            return [from_c(getattr(struct, member.name)) for struct in self.structs]
        values = array.array(member.code, self._cells(member).tobytes())
        if not member.flag:
            return values
        in_force = map(bool, map(operator.and_, self.flags, repeat(member.flag)))
        return _columns.choose(in_force, values, None)

    def _put(self, member: Member, numbers: "array.array[Any]", element: int = 0) -> None:
        self._cells(member, element)[:] = numbers if len(numbers) != 1 else numbers * len(self)

    def _fill_default(self, member: Member) -> None:
        if member.name == "id":
            self._put(member, array.array(member.code, range(len(self))))
        elif member.default is dataclasses.MISSING or member.name in ("origin", "destination"):
            raise TypeError(f"the column {member.name!r} is missing")
        elif member.default and member.length == 1 and not member.is_optional:
            self._put(member, array.array(member.code, [member.default]))

    def _fill(self, member: Member, column: _columns.Column) -> None:
        if member.is_pointer:
            self._fill_texts(member, column.values)
            return
        for element in range(column.width):
            values = column.values[element::column.width]
            numbers, given = _columns.convert(values, column.is_integer, member)
            self._put(member, numbers, element)
            if member.flag:
                self._put_in_force(member, given)

    def _put_in_force(self, member: Member, given: Optional[list[bool]]) -> None:
        """Sets a field's flag in the rows that give it a value. An endless time is none."""
        in_force: Iterable[bool] = repeat(True)
        if given is not None:
            in_force = given if len(given) == len(self) else given * len(self)
        if member.kind is ctypes.c_int64:
            finite = map(operator.ne, self._cells(member), repeat(NEVER))
            in_force = map(operator.and_, in_force, finite)
        others = map(operator.and_, self.flags, repeat(~member.flag))
        flags = map(operator.or_, others, map(operator.mul, in_force, repeat(member.flag)))
        self._put(self._member("flags"), array.array("I", flags))

    def _fill_texts(self, member: Member, texts: Sequence[Any]) -> None:
        """Points each row into one block, which holds all the texts. None stays NULL."""
        data = "\0".join(map(str, texts)).encode(*ENCODING)
        lengths = list(map(len, data.split(b"\0"))) if texts else []
        if len(lengths) != len(texts):
            raise InvalidError(f"a {member.name} holds a NUL character")
        block = ctypes.create_string_buffer(data)
        self.structs.held.append(block)
        starts = accumulate(map(operator.add, lengths, repeat(1)), initial=ctypes.addressof(block))
        addresses = map(operator.mul, starts, map(operator.is_not, texts, repeat(None)))
        self._put(member, array.array(_array_code(member), addresses))


def _array_code(member: Member) -> str:
    """The module array has no code for a pointer."""
    if member.is_pointer:
        return "Q" if ctypes.sizeof(member.kind) == 8 else "I"
    return member.code


def _read(member: Member, source: Any) -> _columns.Column:
    if member.is_pointer:
        if isinstance(source, str):
            raise TypeError(f"{member.name} must hold a text for each row")
        texts = list(source)
        return _columns.Column(texts, len(texts))
    column = _columns.read(source, member.name)
    if column.width > member.length or (column.width == 0 and member.length == 1):
        raise InvalidError(f"{member.name} has {column.width} values in each row, "
                           f"and takes {member.length}")
    return column


def _common_length(read: dict[str, _columns.Column]) -> int:
    lengths = {name: column.rows for name, column in read.items() if column.rows is not None}
    if not lengths:
        raise TypeError("at least one column must have a value for each row")
    if len(set(lengths.values())) > 1:
        raise InvalidError("the columns differ in length: "
                           + ", ".join(f"{name} has {rows}" for name, rows in lengths.items()))
    return next(iter(lengths.values()))


def _from_columns(record: type[Record], columns: dict[str, Any]) -> Table[Record]:
    return Table(record, **columns)


def structs_of(record: type[Record], rows: Optional[Iterable[Record]],
               columns: dict[str, Any]) -> Any:
    """The C array for a call that takes either records or columns."""
    if rows is not None and columns:
        raise TypeError(f"give {record.__name__} records or columns, and not both")
    return layout(record).pack_all(Table(record, **columns) if rows is None else rows)
