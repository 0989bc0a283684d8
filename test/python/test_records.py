"""Records and tables on their way to C structs and back. No call of the library is needed."""

import array
import ctypes
import dataclasses
import math
import pickle
import random
import sys
import unittest

import numpy
import pandas

import karri
from karri import Edge, InvalidError, Place, Request, Table
from karri.layout import layout, pack


class RecordTest(unittest.TestCase):
    def test_a_term_sets_and_clears_its_own_flag(self):
        request = Request(flags=karri.REQUEST_NO_WALK, earliest=0, vehicle=0)
        self.assertEqual(pack(Request, request)[0].flags,
                         karri.REQUEST_NO_WALK | karri.REQUEST_EARLIEST | karri.REQUEST_VEHICLE)
        self.assertEqual(dataclasses.replace(request, earliest=None, vehicle=None).flags,
                         karri.REQUEST_NO_WALK)
        self.assertEqual(karri.Options(max_walk=0).flags, karri.LIMIT_WALK)

    def test_a_radius_or_a_wait_that_is_given_counts(self):
        request = Request(radius=0, max_wait=100)
        self.assertEqual(request.flags, karri.REQUEST_RADIUS | karri.REQUEST_MAX_WAIT)
        self.assertEqual(dataclasses.replace(request, radius=None, max_wait=None), Request())
        self.assertEqual(Request(flags=karri.REQUEST_RADIUS), Request(radius=0))

    def test_a_record_comes_back_as_it_went(self):
        request = Request(id=7, max_ride=90, loads=[0, 2], any_tags=2**63)
        for record in (request, Place(name="Straße"), karri.Options(),
                       karri.Visit(karri.VISIT_PICKUP, 1, 7, request)):
            self.assertEqual(layout(type(record)).unpack(pack(type(record), record)), record)
        self.assertEqual(request.loads, (0, 2, 0, 0, 0, 0, 0))

    def test_a_bad_value_is_named(self):
        self.assertRaisesRegex(InvalidError, "8 kinds", Request, loads=[1] * 8)
        self.assertRaisesRegex(InvalidError, "loads is -1", pack, Request, Request(loads=[-1]))
        self.assertRaisesRegex(TypeError, "earliest", pack, Request, Request(earliest=1.5))
        self.assertRaisesRegex(TypeError, "origin", pack, Request, Request(origin=None))


class TableTest(unittest.TestCase):
    def test_every_kind_of_buffer(self):
        values = [3, 0, 127, 8]
        buffers = [array.array(code, values) for code in "bBhHiIlLqQfd"] + [bytes(values)]
        buffers += [(kind * 4)(*values) for kind in (
            ctypes.c_int16.__ctype_be__, ctypes.c_uint64.__ctype_be__, ctypes.c_long,
            ctypes.c_double.__ctype_be__, ctypes.c_longdouble)]
        buffers += [memoryview(array.array("i", [3, 9, 0, 9, 127, 9, 8]))[::2],
                    memoryview(array.array("d", values[::-1]))[::-1], values, tuple(values)]
        for buffer in buffers:
            with self.subTest(buffer):
                self.assertEqual(Table(Edge, from_=buffer, to=1, drive=buffer, meters=buffer),
                                 [Edge(value, 1, drive=value, meters=value) for value in values])

    def test_a_frame_comes_back_as_it_went(self):
        table = Table(Request, origin=[1, 2], destination=3, vehicle=[None, 2**64 - 2],
                      loads=[(1, 2), (3, 4)])
        frame = table.frame()
        self.assertEqual((frame.origin.tolist(), frame.origin.dtype), ([1, 2], numpy.uint32))
        self.assertEqual(Table(Request, **frame), table)

    def test_the_blanks_of_pandas_and_of_masked_arrays(self):
        for drive in (pandas.Series([5, None], dtype="Int64"), pandas.Series([5, None]),
                      numpy.ma.masked_equal([5, 7], 7), iter([5, None])):
            self.assertEqual(Table(Edge, from_=0, to=1, drive=drive).drive.tolist(),
                             [5, karri.NEVER])

    def test_no_large_id_passes_through_a_float(self):
        for ids in [2**64 - 1, 1], [2**53 + 1, 1.0], numpy.array([2**63 + 1, 1], numpy.uint64):
            self.assertEqual(Table(Request, id=ids, origin=0, destination=1).id.tolist(), list(ids))
        table = Table(Request, origin=0, destination=1, vehicle=[2**53 + 1, math.nan])
        self.assertEqual(table.vehicle.tolist(), [2**53 + 1, None])

    def test_times_round_halves_up_and_blanks_take_the_default(self):
        drive = [0.5, 2.5, 2.49, math.inf, math.nan, None, karri.NEVER, float(karri.NEVER)]
        self.assertEqual(list(Table(Edge, from_=0, to=1, drive=drive).drive),
                         [1, 3, 2] + [karri.NEVER] * 5)

    def test_columns_give_the_records_of_their_rows(self):
        chance = random.Random(1)
        requests = [Request(id=2**64 - 1 - row, origin=row, riders=chance.randint(1, 3),
                            flags=chance.choice([0, karri.REQUEST_HARD_WAIT]),
                            earliest=chance.choice([None, 0, 600]),
                            vehicle=chance.choice([None, 0, 2**64 - 1]),
                            loads=[chance.randrange(3), 1]) for row in range(40)]
        names = "id origin destination riders earliest vehicle loads".split()
        table = Table(Request, flags=[each.flags & karri.REQUEST_HARD_WAIT for each in requests],
                      **{name: [getattr(each, name) for each in requests] for name in names})
        self.assertEqual(table, requests)
        self.assertEqual((table[-1], table[2:9:3]), (requests[-1], requests[2:9:3]))
        self.assertEqual(list(table.earliest), [each.earliest for each in requests])
        self.assertEqual(pickle.loads(pickle.dumps(table)), requests)

    def test_a_column_puts_its_term_in_force(self):
        table = Table(Request, origin=0, destination=1, radius=[0, None, 0],
                      max_ride=[math.inf, 5, math.nan])
        self.assertEqual(list(table.flags),
                         [karri.REQUEST_RADIUS, karri.REQUEST_MAX_RIDE, karri.REQUEST_RADIUS])
        self.assertEqual(list(table.id), [0, 1, 2])

    def test_loads_from_a_matrix(self):
        matrix = memoryview(bytes([1, 2, 3, 4])).cast("B", (2, 2))
        table = Table(Request, origin=0, destination=1, loads=matrix)
        self.assertEqual(table.loads[:, :3].tolist(), [[1, 2, 0], [3, 4, 0]])

    def test_names(self):
        self.assertEqual(list(Table(Place, name=["Straße", None, 12, ""]).name),
                         ["Straße", None, "12", ""])
        self.assertRaisesRegex(InvalidError, "NUL", Table, Place, name=["a\0b"])

    def test_no_rows(self):
        self.assertEqual(Table(Request, origin=[], destination=b"", earliest=5, loads=[]), [])
        self.assertEqual(list(Table(Place, name=[]).name), [])

    def test_a_bad_column_is_named(self):
        for error, message, columns in [
                (InvalidError, r"origin\[1\] is -1", {"origin": array.array("b", [0, -1])}),
                (InvalidError, r"origin\[0\] is 4294967296", {"origin": [2**32, 0]}),
                (InvalidError, r"origin\[1\] is 1.5", {"origin": [0, 1.5]}),
                (InvalidError, r"origin\[1\] is inf", {"origin": [0, math.inf]}),
                (InvalidError, r"time\[0\] is blank", {"time": [math.nan, 1]}),
                (InvalidError, "origin has 3, destination has 2", {"origin": [0, 1, 2]}),
                (InvalidError, "origin has 2 values in each row", {"origin": [(0, 1), (0, 1)]}),
                (InvalidError, r"time\[1\] is -inf", {"time": [0, -math.inf]}),
                (InvalidError, r"time\[0\] is 9223372036854775808", {"time": [2**63, 2**63]}),
                (InvalidError, "rows of loads differ", {"loads": [(0, 1), (0,)]}),
                (TypeError, "time must hold numbers", {"time": numpy.zeros(2, "datetime64[s]")}),
                (TypeError, "origin must hold numbers", {"origin": ["0", "1"]}),
                (TypeError, "no column 'pickup'", {"pickup": [0, 1]}),
                (TypeError, "'origin' is missing", {"origin": None})]:
            with self.subTest(message), self.assertRaisesRegex(error, message):
                Table(Request, **{"origin": [0, 1], "destination": [2, 3], **columns})

    def test_no_python_runs_for_each_row(self):
        def lines_run(rows):
            lines = []

            def trace(*event):
                lines.append(None)
                return trace

            floats = array.array("d", range(rows))
            before = sys.gettrace()
            sys.settrace(trace)
            Table(Request, origin=floats, destination=bytes(rows), time=floats,
                  earliest=[None] * rows, loads=[(1, 2)] * rows).columns()
            Table(Place, name=range(rows))
            sys.settrace(before)
            return len(lines)

        lines_run(1)  # the first use also works out the layouts
        self.assertEqual(lines_run(500), lines_run(5))
