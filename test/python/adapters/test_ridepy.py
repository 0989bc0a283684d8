"""The RidePy adapter against RidePy itself. `make test-ridepy` runs this."""

import math
import random
import unittest

import networkx
from ridepy import data_structures_cython
from ridepy.data_structures import TransportationRequest
from ridepy.extras.spaces import make_nx_cycle_graph, make_nx_grid
from ridepy.util import spaces, spaces_cython
from ridepy.util.analytics import get_stops_and_requests
from ridepy.util.request_generators import RandomRequestGenerator

import compare_ridepy as compare
from karri_ridepy import KarriFleetState


def one_way_city():
    city = compare.make_city(5, seed=1).to_directed()
    city.remove_edges_from([(0, 1), (6, 7), (12, 11), (18, 13)])
    return spaces.DiGraph.from_nx(city)


class CostTest(unittest.TestCase):
    def check(self, space, seats=2, **terms):
        for seed in range(3):
            requests = compare.make_requests(space, 80, seed, **terms)
            depots = {f"van {number}": space.random_point() for number in range(4)}
            state = compare.CheckedFleetState(initial_locations=depots, space=space,
                                              seat_capacities=seats)
            events = [event["event_type"] for event in state.simulate(requests)]
            self.assertEqual(state.differences(), [])
            self.assertGreater(events.count("DeliveryEvent"), 20)
            self.assertEqual(events.count("DeliveryEvent"), events.count("RequestAcceptanceEvent"))

    def test_a_plain_grid_full_of_ties_and_with_no_windows(self):
        self.check(spaces.Graph.from_nx(make_nx_grid((4, 4))), rate=1.5)

    def test_full_vehicles_on_a_ring(self):
        self.check(spaces.Graph.from_nx(make_nx_cycle_graph(6), velocity=0.5), seats=1, rate=1,
                   max_pickup_delay=12)

    def test_one_way_streets_and_tight_windows(self):
        self.check(one_way_city(), rate=0.02, max_pickup_delay=150, max_delivery_delay_rel=1.5)

    def test_bookings(self):
        self.check(one_way_city(), rate=0.02, pickup_timewindow_offset=400, max_pickup_delay=100,
                   max_delivery_delay_abs=200)


class SimulationTest(unittest.TestCase):
    def test_with_no_two_paths_alike_the_whole_day_is_ridepys(self):
        city, chance = make_nx_grid((6, 6)), random.Random(1)
        for _, _, street in city.edges(data=True):
            street["distance"] = chance.randint(3000, 9000)
        space = spaces.Graph.from_nx(city)
        requests = compare.make_requests(space, 400, 1, rate=3e-4, max_pickup_delay=20000,
                                         max_delivery_delay_abs=30000)
        depots = dict(enumerate(range(0, 36, 6)))
        self.assertCountEqual(compare.with_karri(space, depots).simulate(requests),
                              compare.in_python(space, depots).simulate(requests))

    def test_ridepy_analyses_a_day_on_the_cython_graph(self):
        space = spaces_cython.Graph.from_nx(networkx.relabel_nodes(
            make_nx_grid((4, 4), edge_distance=0.3), lambda vertex: 100 - 3 * vertex), velocity=7)
        generator = iter(RandomRequestGenerator(
            space=space, rate=20, request_cls=data_structures_cython.TransportationRequest))
        state = compare.with_karri(space, {0: 100, 1: 97})
        events = list(state.simulate(next(generator) for _ in range(50)))
        _, requests = get_stops_and_requests(events=events, space=space)
        self.assertEqual(requests["serviced", "timestamp_dropoff"].count(), 50)
        self.assertGreaterEqual(requests["inferred", "waiting_time"].min(), 0)
        self.assertGreater(requests["inferred", "relative_travel_time"].min(), 0.999)

    def test_what_has_no_counterpart_is_refused(self):
        self.assertRaisesRegex(TypeError, "graph space", KarriFleetState, seat_capacities=1,
                               initial_locations={0: (0, 0)}, space=spaces.Euclidean2D())
        state = compare.with_karri(one_way_city(), {0: 0})
        waits_aboard = TransportationRequest(0, 0, 1, 2, 0, math.inf, 5000, math.inf)
        self.assertRaisesRegex(ValueError, "delivery_timewindow_min", list,
                               state.simulate([waits_aboard]))


if __name__ == "__main__":
    unittest.main()
