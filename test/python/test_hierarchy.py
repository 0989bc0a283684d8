"""New driving times, matrices and lengths, on a street of ten nodes."""

import tempfile
import unittest
import weakref
from pathlib import Path

import karri
from karri import DRIVE, NEVER, SECOND, WALK
from street import REQUEST, dispatch, street


class HierarchyTest(unittest.TestCase):
    def setUp(self):
        self.network = street()
        self.hierarchy = karri.Hierarchy(self.network)

    def test_a_matrix_has_a_row_for_each_source(self):
        query = karri.Query(self.hierarchy)
        self.assertEqual(query.matrix(DRIVE, [0, 3], range(3)).tolist(),
                         [[0, 300, 600], [900, 600, 300]])
        self.assertEqual(query.matrix(WALK, [1], [0]).tolist(), [[400 * SECOND]])
        self.assertEqual(query.matrix(DRIVE, [], [1, 2]).shape, (0, 2))
        for nodes, words in ([1, 10], r"to\[1\]"), ([-1], r"to\[0\]"), ([0.5], "whole"), (3, "one"):
            with self.assertRaisesRegex(karri.InvalidError, words):
                query.matrix(DRIVE, [0], nodes)

    def test_meters_are_those_of_the_path(self):
        query = karri.Query(self.hierarchy)
        self.assertEqual(query.meters(DRIVE, 1, 7), query.path(DRIVE, 1, 7)[-1].meters)

    def test_a_street_closes_and_opens(self):
        closed = self.hierarchy.renew([NEVER], edges=[0])
        self.assertEqual(karri.Query(closed).time(DRIVE, 0, 2), NEVER)
        self.assertEqual(karri.Query(closed.renew([7], edges=[0])).time(DRIVE, 0, 2), 307)
        self.assertEqual(karri.Query(closed.renew([], edges=[])).time(DRIVE, 0, 2), NEVER)
        with self.assertRaisesRegex(karri.InvalidError, "2 edges, and 1 drives"):
            closed.renew([7], edges=[0, 1])
        with self.assertRaisesRegex(karri.InvalidError, "has 18 edges"):
            closed.renew([7])

    def test_a_table_of_edge_times_gives_what_renew_takes(self):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "nodes.csv").write_text("id,lat,lon\na,0,0\nb,0,0.01\n")
            (folder / "edges.csv").write_text("from,to,drive\na,b,9\nb,a,9\n")
            (folder / "times.csv").write_text("time,from,to,drive\n1,b,a,20\n1,a,b,\n2,a,b,3\n")
            network = karri.Network.read(folder)
            options = karri.ScenarioOptions(edge_times_path=folder / "times.csv")
            periods = list(karri.Scenario(network, options=options).edge_times())
        self.assertEqual(periods, [(10, [200, NEVER], [1, 0]), (20, [30], [0])])
        query = karri.Query(karri.Hierarchy(network).renew(*periods[0][1:]))
        self.assertEqual(query.matrix(DRIVE, [0, 1], [0, 1]).tolist(), [[0, NEVER], [200, 0]])

    def test_a_renewed_hierarchy_lets_go_of_the_old(self):
        dispatcher, _ = dispatch(self.network)
        old = weakref.ref(self.hierarchy._c)
        dispatcher.switch_ch(self.hierarchy.renew(
            [60 * SECOND] * 18, options=karri.ChOptions(flags=karri.CH_NO_LABELS)))
        self.hierarchy.close()
        self.network.close()
        self.assertIsNone(old())
        self.assertEqual(dispatcher.insert_request(REQUEST).pickup_time, 180 * SECOND)
