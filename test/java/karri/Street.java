package karri;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.function.Executable;

/** One street, whose corners are a minute's drive and ten minutes' walk apart. */
final class Street implements AutoCloseable {
    static final long MINUTE = 60 * Karri.SECOND;
    static final int CORNERS = 20;

    final Network network = network(CORNERS, MINUTE);
    final Hierarchy hierarchy = new Hierarchy(network);
    final Fleet fleet = new Fleet(network);
    final Dispatcher dispatcher;

    /** Van 7 stands at one end, and van 8 at the other. */
    Street(Options.Flag... flags) {
        this(Options.builder().flags(flags));
    }

    Street(Options.Builder options) {
        fleet.addVehicle(van(7, 0).build());
        fleet.addVehicle(van(8, CORNERS - 1).build());
        dispatcher = new Dispatcher(hierarchy, fleet, options.build());
    }

    static Network network(int corners, long drive) {
        Network network = new Network();
        for (int node = 0; node < corners; node++) {
            network.addNode(Place.builder().name("Straße " + node).longitude(node * 0.01).build());
            for (int back = 0; node > 0 && back < 2; back++) {
                network.addEdge(Edge.builder().from(node - 1 + back).to(node - back).drive(drive)
                    .walk(10 * MINUTE).meters(500).build());
            }
        }
        network.finish();
        return network;
    }

    static Vehicle.Builder van(long id, int node) {
        return Vehicle.builder().id(id).node(node).capacity(4);
    }

    static Request.Builder ride(long id, int origin, int destination) {
        return Request.builder().id(id).origin(origin).destination(destination)
            .flags(Request.Flag.NO_WALK);
    }

    static KarriException assertFails(Status status, Executable call) {
        KarriException failure = assertThrows(KarriException.class, call);
        assertEquals(status, failure.status(), failure.getMessage());
        return failure;
    }

    @Override
    public void close() {
        dispatcher.close();
        fleet.close();
        hierarchy.close();
        network.close();
    }
}
