"""A SUMO network as its line graph: each link is a node, which stands for the link's middle.

An edge is a turn that SUMO allows to the vans' class, so banned turns and cycle paths are simply
absent.
"""

import pathlib

import karri
import sumolib

VAN_CLASS = "passenger"  # SUMO's default vClass
WALKING_SPEED = 1.25
TURN_SECONDS = 8  # a rough guess, which the reports of position make up for


def ticks(seconds: float) -> int:
    return round(seconds * karri.SECOND)


class Streets:
    def __init__(self, path: pathlib.Path) -> None:
        links = sumolib.net.readNet(str(path)).getEdges()
        self.links: list[str] = [link.getID() for link in links]
        self.node = {name: node for node, name in enumerate(self.links)}
        self.middle: list[float] = [link.getLength() / 2 for link in links]
        self.speed: list[float] = [
            max((lane.getSpeed() for lane in link.getLanes() if lane.allows(VAN_CLASS)), default=0)
            for link in links]

        self.network = karri.Network()
        for link in links:
            flags = 0 if link.allows("pedestrian") else karri.NODE_NO_STOP
            self.network.add_node(karri.Place(flags=flags, name=link.getID()))
        for node, link in enumerate(links):
            for turn in link.getAllowedOutgoing(VAN_CLASS):
                to = self.node[turn.getID()]
                self.network.add_edge(karri.Edge(node, to, drive=ticks(self.turn_time(node, to))))
            # On foot, any two links that share a junction are joined, if both allow pedestrians.
            for junction in link.getFromNode(), link.getToNode():
                for other in junction.getIncoming() + junction.getOutgoing():
                    if not (link.allows("pedestrian") and other.allows("pedestrian")):
                        continue
                    to = self.node[other.getID()]
                    seconds = (self.middle[node] + self.middle[to]) / WALKING_SPEED
                    self.network.add_edge(karri.Edge(node, to, walk=ticks(seconds)))
        self.network.finish()
        self.hierarchy = karri.Hierarchy(self.network)
        self._query = karri.Query(self.hierarchy)

    def turn_time(self, node: int, to: int) -> float:
        return sum(self.middle[end] / self.speed[end] for end in (node, to)) + TURN_SECONDS

    def footpath(self, node: int, to: int) -> list[str]:
        return [self.links[point.node] for point in self._query.path(karri.WALK, node, to)]
