"""The C struct of each record class, and the copying of records into structs and back."""

import ctypes
import dataclasses
import operator
import struct
from typing import Any, Generic, Iterable, NamedTuple

from .convert import Record, from_c, to_c


class Flag(NamedTuple):
    """In a field's annotation: the bit of `flags` that puts the field in force. The field is None
    while it is not."""

    bit: int
    only_for_zero: bool = False  # any other value is in force without the bit


class PointerTo(NamedTuple):
    """In a field's annotation: it points to a record, or to an array of them."""

    record: type[Any]
    many: bool = False


class Member:
    """A field of a record, as a member of the struct."""

    def __init__(self, field: "dataclasses.Field[Any]") -> None:
        annotation: Any = field.type
        self.name, self.default, self.is_public = field.name, field.default, field.init
        self.kind, *notes = annotation.__metadata__
        note = notes[0] if notes else None
        self.flag = note.bit if isinstance(note, Flag) else 0
        self.only_for_zero = isinstance(note, Flag) and note.only_for_zero
        self.target = note if isinstance(note, PointerTo) else None
        self.is_pointer = self.kind in (ctypes.c_char_p, ctypes.c_void_p)
        self.length: int = getattr(self.kind, "_length_", 1)
        self.element = self.kind._type_ if self.length > 1 else self.kind
        # What the module struct and NumPy call one element.
        self.code: str = "P" if self.is_pointer else self.element._type_

    def to_numbers(self, value: Any, held: list[object]) -> Iterable[Any]:
        """What the struct holds for a value. Whatever it points to is added to `held`."""
        if self.length > 1:
            return tuple(value)
        if value is None and (self.is_pointer or self.flag):
            return [0]
        if not self.is_pointer:
            return [value]
        if self.target is None:
            pointee = to_c(ctypes.c_char_p, value, self.name)
        else:
            pointee = layout(self.target.record).pack_all(value if self.target.many else [value])
        held.append(pointee)
        return [ctypes.cast(pointee, ctypes.c_void_p).value]


class Layout(Generic[Record]):
    """Converts a whole record at a time with the module struct, which is far quicker than ctypes
    field by field, and refuses a number that does not fit."""

    def __init__(self, record: type[Record]) -> None:
        self.record = record
        self.members = [Member(field) for field in dataclasses.fields(record)]
        self.optional = [member for member in self.members if member.flag]
        self.arrays = [member for member in self.members if member.length > 1]
        self.columns = {m.name: m for m in self.members if m.is_public and m.target is None}
        fields = [("size", ctypes.c_uint32), *((m.name, m.kind) for m in self.members)]
        self.struct: Any = type(record.__name__, (ctypes.Structure,), {"_fields_": fields})
        self.size = ctypes.sizeof(self.struct)

        codes = "I" + "".join(member.code * member.length for member in self.members)
        self._format = struct.Struct(codes + "x" * (self.size - struct.calcsize(codes)))
        self._names = [member.name for member in self.members]
        self._values_of = operator.attrgetter(*self._names)
        # The members that are more than a plain number, with their places among all.
        self._special = [(index, member) for index, member in enumerate(self.members)
                         if member.length > 1 or member.is_pointer or member.flag]

    def column(self, name: str) -> Member:
        if name not in self.columns:
            raise TypeError(f"{self.record.__name__} has no column {name!r}; "
                            f"it has {', '.join(self.columns)}")
        return self.columns[name]

    def blank(self, count: int = 1) -> Any:
        """An array of zeroed structs, with the first one's size set."""
        structs = (self.struct * count)()
        if count > 0:
            structs[0].size = self.size
        return structs

    def pack_all(self, records: Iterable[Record]) -> Any:
        """An array of structs, which keeps alive what it points to."""
        if getattr(records, "layout", None) is self:  # a Table is one already
            return getattr(records, "structs")
        held: list[object] = []
        rows = [self._to_bytes(record, held) for record in records]
        structs = (self.struct * len(rows)).from_buffer_copy(b"".join(rows))
        structs.held = held
        return structs

    def _to_bytes(self, record: Record, held: list[object]) -> bytes:
        if not isinstance(record, self.record):
            raise TypeError(f"expected a {self.record.__name__}, and got {type(record).__name__}")
        values = list(self._values_of(record))
        for index, member in reversed(self._special):
            values[index:index + 1] = member.to_numbers(values[index], held)
        try:
            return self._format.pack(self.size, *values)
        except (struct.error, OverflowError):
            self._raise_for_field(record)
            raise

    def _raise_for_field(self, record: Record) -> None:
        """The errors of the module struct name no field, so convert each alone."""
        for member in self.members:
            if not member.is_pointer:
                for number in member.to_numbers(getattr(record, member.name), []):
                    to_c(member.element, number, member.name)

    def unpack(self, structs: Any, row: int = 0) -> Record:
        """The record for a struct, or for one of an array."""
        _, *values = self._format.unpack_from(structs, row * self.size)
        for index, member in self._special:
            if member.length > 1:
                end = index + member.length
                values[index:end] = [tuple(values[index:end])]
            elif member.is_pointer:
                values[index] = _pointee(member, values[index])
        fields = dict(zip(self._names, values))
        for member in self.optional:
            if not (fields["flags"] & member.flag or member.only_for_zero and fields[member.name]):
                fields[member.name] = None
        # A frozen dataclass's own __init__ would take longer than a decision does.
        record = object.__new__(self.record)
        vars(record).update(fields)
        return record

    def unpack_plain(self, structs: Any) -> Iterable[Record]:
        """The records for a whole array, if each field is one plain number."""
        return [self.record(*row[1:]) for row in self._format.iter_unpack(structs)]


def _pointee(member: Member, address: int) -> Any:
    if member.target is None or not address:
        return from_c(ctypes.c_char_p(address).value)
    target = layout(member.target.record)
    return target.unpack(target.struct.from_address(address))


_layouts: dict[type, Layout[Any]] = {}


def layout(record: type[Record]) -> Layout[Record]:
    return _layouts.get(record) or _layouts.setdefault(record, Layout(record))


def pack(record: type[Record], value: Record) -> Any:
    """A pointer to a struct that holds the value."""
    return layout(record).pack_all([value])
