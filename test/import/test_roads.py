"""The graph and geometry routines, against brute force."""
import random
import unittest

import numpy as np
from scipy.sparse import csgraph

from karri_import import geometry
from karri_import.account import Account
from karri_import.network import Network
from karri_import.roads import keep_main_roads


def network_of(pairs, drive=1.0):
    source, target = np.array(list(pairs)).T
    size = max(source.max(), target.max()) + 1
    network = Network("test", Account(), id=np.arange(size), lat=0.0, lon=0.0)
    network.add_edges(source=source, target=target, drive=drive, link=np.arange(len(source)))
    return network


def main_roads(pairs):
    network = network_of(pairs)
    keep_main_roads(network)
    return set(network.ends("drive")[0])


class RoadsTest(unittest.TestCase):
    def test_the_main_roads_are_a_largest_strong_component(self):
        rng = random.Random(1)
        nodes = range(12)
        for _ in range(200):
            pairs = [(0, 1), (1, 0)] + [(rng.choice(nodes), rng.choice(nodes)) for _ in range(16)]
            reach = {node: {node} for node in nodes}
            for tail, head in pairs * len(nodes):
                reach[tail] |= reach[head]
            components = [{v for v in reach[u] if u in reach[v]} for u in nodes]
            found = main_roads(pairs)
            self.assertIn(found, components)
            self.assertEqual(len(found), max(map(len, components)))

    def test_a_long_road_needs_no_deep_stack(self):
        self.assertEqual(len(main_roads((k, (k + 1) % 5000) for k in range(5000))), 5000)

    def test_parallel_edges_and_those_of_no_time_keep_their_times(self):
        network = network_of([(0, 1), (0, 1), (1, 2)], [5.0, 3.0, 0.0])
        self.assertEqual(list(csgraph.dijkstra(network.matrix("drive"), indices=0)), [0, 3, 3])

    def test_the_nearest_node_across_the_date_line(self):
        network = Network("test", Account(), id=["a", "b", "c"], lat=0.0,
                          lon=[179.99, -179.999, 180.0])
        metres, nodes = network.nearest([True, True, False], [0.0], [179.999])
        self.assertEqual((round(metres[0]), nodes[0]), (222, 1))

    def test_a_degree_east_is_half_as_long_at_sixty_north(self):
        line = geometry.in_space([60, 60, 60.01], [0, 0.01, 0.01])
        self.assertEqual(list(geometry.distances(line[:-1], line[1:]).round()), [556, 1112])

    def test_an_added_node_takes_no_id_that_the_source_has(self):
        network = Network("test", Account(), id=["a", "a~1"], lat=0.0, lon=0.0)
        network.add_nodes([0, 0, 1])
        self.assertEqual(list(network.names()), ["a", "a~1", "a~2", "a~3", "a~1~1"])
