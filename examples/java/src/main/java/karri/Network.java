package karri;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;

/** Nodes and edges. Add them, then {@link #finish} it. Nodes count from 0, as they are added. */
public final class Network extends Handle {
    /** A node, and how far it lies from a position as the crow flies. */
    public record Match(int node, double meters) { }

    /** An empty network. */
    public Network() {
        this((call, out) -> Native.networkNew(call, out, NULL));
    }

    private Network(BiConsumer<Call, MemorySegment> maker) {
        super(create(maker));
    }

    /** Reads nodes.csv and edges.csv from a folder into a finished network. */
    public static Network read(Path folder) {
        return new Network((call, out) -> Native.networkRead(call, out, call.path(folder), NULL));
    }

    /** Adds a node, and gives its number. */
    public int addNode(Place place) {
        return exclusive(call -> call.word(node ->
            Native.networkAddNode(call, call.put(Place.STRUCT, place), node)).get(JAVA_INT, 0));
    }

    /** Adds an edge between nodes that have been added. */
    public void addEdge(Edge edge) {
        change(call -> Native.networkAddEdge(call, call.put(Edge.STRUCT, edge)));
    }

    /** Adds all the nodes, or none. */
    public void addNodes(Collection<Place> places) {
        change(call ->
            Native.networkAddNodes(call, call.putAll(Place.STRUCT, places), places.size()));
    }

    /** Adds all the edges, or none. */
    public void addEdges(Collection<Edge> edges) {
        change(call -> Native.networkAddEdges(call, call.putAll(Edge.STRUCT, edges), edges.size()));
    }

    /** Indexes the network and makes it read-only. */
    public void finish() {
        change(Native::networkFinish);
    }

    /** The number of nodes. */
    public int nodeCount() {
        return shared(call -> (int) Native.networkNodeCount(call.self));
    }

    /** The number of edges. */
    public int edgeCount() {
        return shared(call -> (int) Native.networkEdgeCount(call.self));
    }

    /** A node, by its number. */
    public Place node(int node) {
        return shared(call ->
            call.get(Place.STRUCT, out -> Native.networkGetNode(call, node, out)));
    }

    /** An edge, by the order of adding. */
    public Edge edge(int index) {
        return shared(call ->
            call.get(Edge.STRUCT, out -> Native.networkGetEdge(call, index, out)));
    }

    /** The number of the node with this name. */
    public int findNode(String name) {
        return shared(call -> call.word(node ->
            Native.networkFindNode(call, call.string(name), node)).get(JAVA_INT, 0));
    }

    /** The nearest node of a kind. */
    public Match nearest(double latitude, double longitude, Nearest kind) {
        return shared(call -> {
            MemorySegment node = call.arena.allocate(JAVA_INT);
            MemorySegment meters = call.arena.allocate(JAVA_DOUBLE);
            Native.networkNearest(call, latitude, longitude, kind.code(), node, meters);
            return new Match(node.get(JAVA_INT, 0), meters.get(JAVA_DOUBLE, 0));
        });
    }

    /** The headings of the columns of nodes.csv or edges.csv that {@link #read} did not read. */
    public List<String> unreadColumns(CsvFile file) {
        return shared(call ->
            Call.strings(index -> Native.networkUnreadColumn(call.self, file.code(), index)));
    }

    private static Resource create(BiConsumer<Call, MemorySegment> maker) {
        try (Call call = Call.alone()) {
            return new Resource(call.word(out -> maker.accept(call, out)), Native::networkFree);
        }
    }
}
