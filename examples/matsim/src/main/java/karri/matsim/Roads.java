package karri.matsim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import karri.Edge;
import karri.Hierarchy;
import karri.HierarchyOptions;
import karri.Mode;
import karri.Network;
import karri.Place;
import karri.Query;
import karri.Waypoint;
import org.matsim.api.core.v01.Id;
import org.matsim.api.core.v01.IdMap;
import org.matsim.api.core.v01.network.Link;
import org.matsim.api.core.v01.network.Node;
import org.matsim.core.router.util.TravelTime;

/**
 * MATSim's network as the library sees it, with the travel times of one moment. It lasts for a run.
 *
 * <p>Vehicles stop at the ends of links, so this is the line graph: node i is the end of link i. In
 * place of an edge for each turn, it has a further node for each junction, which makes it faster to
 * prepare. Edge i leads from a junction along link i, and an edge of no length on to the next one.
 */
final class Roads {
    /** The links after the first on a shortest path, and the hierarchy's time for them. */
    record Way(List<Link> links, double seconds) { }

    /** A closed link takes this long, so that no new times can cut a route. */
    private static final double LONGEST_LINK = 24 * 3600;
    private static final int SAMPLE = 1000;

    final Network network = new Network();

    private final TravelTime travelTime;
    private final List<Link> links;
    private final int[] nodeOfLink = new int[Id.getNumberOfIds(Link.class)];
    private long[] drives;
    private Hierarchy hierarchy;
    private Query query;

    Roads(org.matsim.api.core.v01.network.Network matsim, TravelTime travelTime) {
        this.travelTime = travelTime;
        links = List.copyOf(matsim.getLinks().values());
        drives = drivesAt(0);
        network.addNodes(Collections.nCopies(links.size(), Place.builder().build()));
        network.addNodes(Collections.nCopies(matsim.getNodes().size(),
            Place.builder().flags(Place.Flag.NO_STOP).build()));
        IdMap<Node, Integer> junctions = new IdMap<>(Node.class);
        matsim.getNodes().keySet()
            .forEach(id -> junctions.put(id, links.size() + junctions.size()));
        List<Edge> along = new ArrayList<>();
        List<Edge> onward = new ArrayList<>();
        for (int node = 0; node < links.size(); node++) {
            Link link = links.get(node);
            nodeOfLink[link.getId().index()] = node;
            along.add(edge(junctions.get(link.getFromNode().getId()), node, drives[node]));
            onward.add(edge(node, junctions.get(link.getToNode().getId()), 0));
        }
        network.addEdges(along);
        network.addEdges(onward);
        network.finish();
        use(new Hierarchy(network, options()));
    }

    Hierarchy hierarchy() {
        return hierarchy;
    }

    int node(Link link) {
        return nodeOfLink[link.getId().index()];
    }

    int linkCount() {
        return links.size();
    }

    /** Links from all over the network. */
    List<Link> sample() {
        return IntStream.range(0, SAMPLE)
            .mapToObj(index -> links.get((int) ((long) index * links.size() / SAMPLE))).toList();
    }

    /** MATSim's time for a link that is entered at a moment. */
    double seconds(Link link, double time) {
        return Math.min(LONGEST_LINK, travelTime.getLinkTravelTime(link, time, null, null));
    }

    /** The hierarchy's time for a link. */
    double preparedSeconds(Link link) {
        return Ticks.seconds(drives[node(link)]);
    }

    /** Takes over MATSim's travel times of a moment. Returns whether that gave a new hierarchy. */
    boolean renew(double time) {
        long[] fresh = drivesAt(time);
        if (Arrays.equals(fresh, drives)) {
            return false;
        }
        drives = fresh;
        Hierarchy renewed =
            hierarchy.renew(IntStream.range(0, drives.length).toArray(), drives, options());
        query.close();
        hierarchy.close();
        use(renewed);
        return true;
    }

    Way way(Link from, Link to) {
        List<Waypoint> waypoints = query.path(Mode.DRIVE, node(from), node(to));
        List<Link> path = new ArrayList<>(waypoints.size() / 2);
        for (int index = 2; index < waypoints.size(); index += 2) {
            path.add(links.get(waypoints.get(index).node()));
        }
        return new Way(path, Ticks.seconds(waypoints.getLast().time()));
    }

    /** Labels make requests faster and renewing far slower, so they are for times that last. */
    private HierarchyOptions options() {
        boolean steady = sample().stream().allMatch(link -> IntStream.range(1, 24)
            .allMatch(hour -> seconds(link, hour * 3600) == seconds(link, 0)));
        HierarchyOptions.Builder options = HierarchyOptions.builder();
        return (steady ? options : options.flags(HierarchyOptions.Flag.NO_LABELS)).build();
    }

    private void use(Hierarchy prepared) {
        hierarchy = prepared;
        query = new Query(prepared);
    }

    private long[] drivesAt(double time) {
        return links.stream().mapToLong(link -> Ticks.duration(seconds(link, time))).toArray();
    }

    private static Edge edge(int from, int to, long drive) {
        return Edge.builder().from(from).to(to).drive(drive).build();
    }
}
