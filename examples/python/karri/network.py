"""karri_network, karri_ch and karri_query."""

from ctypes import byref, c_char_p, c_double, c_int64, c_size_t, c_uint32
from typing import Any, Iterable, Optional

from .constants import MAX_NODES, NEAREST_MEETING_POINT
from .convert import Path, c_path, size_t, to_c, u32
from .errors import InvalidError, LimitError
from .layout import layout, pack
from .library import Handle, Pointer, call, function, get, get_names, get_path
from .records import ChOptions, Edge, Place, Waypoint
from .table import Table, structs_of


class Network(Handle):
    """Nodes and edges. Once finished it is read-only, and threads may share it."""

    def __init__(self) -> None:
        self._pointer = Pointer("network_new", "network_free", None)

    @classmethod
    def read(cls, folder: Path) -> "Network":
        return cls._own(Pointer("network_read", "network_free", c_path(folder), None))

    @classmethod
    def from_arrays(cls, from_: Any, to: Any, drive: Any = None, walk: Any = None,
                    meters: Any = None, **nodes: Any) -> "Network":
        """A finished network, from the columns of Edge and any of Place. Without the latter, the
        nodes are those from 0 to the highest that an edge names."""
        edges = Table(Edge, from_=from_, to=to, drive=drive, walk=walk, meters=meters)
        network = cls()
        if any(column is not None for column in nodes.values()):
            network.add_nodes(**nodes)
        else:
            count = int(max(edges.from_.max(), edges.to.max())) + 1 if edges else 0
            if count > MAX_NODES:
                raise LimitError(f"an edge names node {count - 1}: nodes count from 0, "
                                 f"and a network has at most {MAX_NODES}")
            call("network_add_nodes", network._c, layout(Place).blank(count), size_t(count))
        network.add_edges(edges)
        network.finish()
        return network

    def unread_columns(self, file: int) -> list[str]:
        """The headings that read() passed over in FILE_NODES or FILE_EDGES."""
        return get_names("network_unread_column", self._c, u32(file))

    def add_nodes(self, places: Optional[Iterable[Place]] = None, /, **columns: Any) -> range:
        """Adds all of the records, or of the columns' rows, or none. Returns their numbers."""
        structs, first = structs_of(Place, places, columns), self.node_count()
        call("network_add_nodes", self._c, structs, size_t(len(structs)))
        return range(first, self.node_count())

    def add_edges(self, edges: Optional[Iterable[Edge]] = None, /, **columns: Any) -> None:
        """Adds all of the records, or of the columns' rows, or none."""
        structs = structs_of(Edge, edges, columns)
        call("network_add_edges", self._c, structs, size_t(len(structs)))

    def add_node(self, place: Place = Place()) -> int:
        node = c_uint32()
        call("network_add_node", self._c, pack(Place, place), byref(node))
        return node.value

    def add_edge(self, edge: Edge) -> None:
        call("network_add_edge", self._c, pack(Edge, edge))

    def finish(self) -> None:
        call("network_finish", self._c)

    def node_count(self) -> int:
        return int(function("network_node_count", c_size_t)(self._c))

    def edge_count(self) -> int:
        return int(function("network_edge_count", c_size_t)(self._c))

    def get_node(self, node: int) -> Place:
        return get(Place, "network_get_node", self._c, u32(node))

    def get_edge(self, index: int) -> Edge:
        return get(Edge, "network_get_edge", self._c, size_t(index))

    def find_node(self, name: str) -> int:
        node = c_uint32()
        call("network_find_node", self._c, to_c(c_char_p, name, "the name"), byref(node))
        return node.value

    def nearest(self, latitude: float, longitude: float,
                kind: int = NEAREST_MEETING_POINT) -> tuple[int, float]:
        """The node, and its distance in meters."""
        node, meters = c_uint32(), c_double()
        call("network_nearest", self._c, c_double(latitude), c_double(longitude), u32(kind),
             byref(node), byref(meters))
        return node.value, meters.value


class Hierarchy(Handle):
    """A karri_ch: all that is precomputed for a network. Threads may share it."""

    def __init__(self, network: Network, options: ChOptions = ChOptions()) -> None:
        self._pointer = Pointer("ch_build", "ch_free", Network._borrow(network),
                                pack(ChOptions, options))

    @classmethod
    def load(cls, network: Network, path: Path, options: ChOptions = ChOptions()) -> "Hierarchy":
        return cls._own(Pointer("ch_load", "ch_free", Network._borrow(network), c_path(path),
                                pack(ChOptions, options)))

    def save(self, path: Path) -> None:
        call("ch_save", self._c, c_path(path))

    def renew(self, drives: Any, edges: Any = None,
              options: Optional[ChOptions] = None) -> "Hierarchy":
        """A hierarchy with new driving times for the edges of these indices, or for all in order.
        NEVER or a blank closes an edge."""
        from .columns import address_of, vector_from
        times = vector_from(drives, "drives", layout(Edge).column("drive"))
        indices = None if edges is None else vector_from(edges, "edges", layout(Edge).column("to"))
        if indices is not None and len(indices) != len(times):
            raise InvalidError(f"there are {len(indices)} edges, and {len(times)} drives")
        pointer = Pointer("ch_renew", "ch_free", self._c,
                          None if indices is None else address_of(indices), address_of(times),
                          size_t(len(times)), options and pack(ChOptions, options))
        pointer.borrowed[:] = self._c.borrowed  # the network, and not this hierarchy
        return self._own(pointer)


class Query(Handle):
    """Shortest paths. Threads that each have their own run side by side."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._pointer = Pointer("query_new", "query_free", Hierarchy._borrow(hierarchy))

    def time(self, mode: int, from_: int, to: int) -> int:
        time = c_int64()
        call("query_time", self._c, u32(mode), u32(from_), u32(to), byref(time))
        return time.value

    def matrix(self, mode: int, from_: Any, to: Any) -> Any:
        """A NumPy array of times, with a row for each node of `from_`."""
        from .columns import address_of, blank_times, vector_from
        sources = vector_from(from_, "from_", layout(Edge).column("from_"))
        targets = vector_from(to, "to", layout(Edge).column("to"))
        times = blank_times(len(sources), len(targets))
        call("query_matrix", self._c, u32(mode), address_of(sources), size_t(len(sources)),
             address_of(targets), size_t(len(targets)), address_of(times))
        return times

    def meters(self, mode: int, from_: int, to: int) -> float:
        meters = c_double()
        call("query_meters", self._c, u32(mode), u32(from_), u32(to), byref(meters))
        return meters.value

    def path(self, mode: int, from_: int, to: int) -> Table[Waypoint]:
        return get_path("query_path", self._c, u32(mode), u32(from_), u32(to))
