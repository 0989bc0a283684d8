"""What the binding's tests share: a street of ten nodes, with a van at its end."""

import karri
from karri import SECOND

VAN = 2**64 - 1
REQUEST = karri.Request(id=2**40, origin=2, destination=6)


def street(drive=30 * SECOND):
    network = karri.Network()
    for k in range(10):
        network.add_node(karri.Place(latitude=50, longitude=k / 100, name=f"Straße {k}"))
    for k in range(9):
        network.add_edge(karri.Edge(k, k + 1, drive=drive, walk=400 * SECOND))
        network.add_edge(karri.Edge(k + 1, k, drive=drive, walk=400 * SECOND))
    network.finish()
    return network


def dispatch(network, flags=0):
    fleet = karri.Fleet(network)
    fleet.add_vehicle(karri.Vehicle(id=VAN, node=0, capacity=4))
    return karri.Dispatcher(karri.Hierarchy(network), fleet, karri.Options(flags=flags)), fleet
