"""FleetPy's roads, times and positions as libkarri's.

FleetPy times a pickup at the start of boarding, and lets no one join a boarding that has begun.
libkarri times it at the end, and does. So stops here take no time, and boarding is an edge: each
of FleetPy's nodes has a kerb, which takes no time to reach and the boarding time to leave. Every
limit of FleetPy's then carries over as it is.
"""

import math
from typing import Any, Optional

import karri

Position = tuple[int, Optional[int], Optional[float]]  # a node, or a share of the way to another

# FleetPy's times are not rounded, and its edges are short. So libkarri's unit of time stands for a
# hundredth of a second, and travel is rounded up and limits down: no plan is faster than FleetPy's.
TICKS_A_SECOND = 100
FLOAT_NOISE = 1e-6


def ticks_up(seconds: float) -> int:
    return math.ceil(seconds * TICKS_A_SECOND - FLOAT_NOISE)


def ticks_down(seconds: float) -> int:
    return math.floor(seconds * TICKS_A_SECOND + FLOAT_NOISE)


def road(node: int) -> int:
    return 2 * int(node)


def kerb(node: int) -> int:
    return 2 * int(node) + 1


def node_of(place: int) -> int:
    """FleetPy's node for a road or a kerb."""
    return place // 2


def build_network(engine: Any, boarding_seconds: float) -> karri.Network:
    """The roads of a routing engine, with the travel times that it has now."""
    if not hasattr(engine, "get_node_list"):
        raise ValueError(f"libkarri needs roads, which {type(engine).__name__} does not have")
    edges = []
    for node in engine.get_node_list():
        start = node.node_index
        edges += [(road(start), kerb(start), 0),
                  (kerb(start), road(start), ticks_up(boarding_seconds))]
        for neighbour, _ in node.get_next_node_edge_pairs():
            end = neighbour.node_index
            seconds, _ = engine.get_section_infos(start, end)
            # No route of FleetPy's passes through a node that is only for stops. No graph can say
            # that, but here passing through takes as long as stopping does.
            target = kerb(end) if neighbour.must_stop() else road(end)
            if math.isfinite(seconds):
                edges.append((road(start), target, ticks_up(seconds)))
    return karri.Network.from_arrays(*zip(*edges))


def next_road(engine: Any, position: Position) -> tuple[int, float]:
    """Where a vehicle can next turn or stop, and the seconds until it is there."""
    start, end, share = position
    if end is None or share is None:
        return road(start), 0
    seconds, _ = engine.get_section_infos(start, end)
    return road(end), seconds * (1 - share)
