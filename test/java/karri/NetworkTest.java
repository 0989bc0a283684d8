package karri;

import static karri.Street.MINUTE;
import static karri.Street.assertFails;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Networks, hierarchies, queries and files. */
class NetworkTest {
    @Test
    void readsANetworkBack() {
        try (Network network = Street.network(3, MINUTE)) {
            assertEquals(3, network.nodeCount());
            assertEquals(4, network.edgeCount());
            assertEquals(new Place(Set.of(Place.Flag.ON_ROAD, Place.Flag.MEETING_POINT), 0, 0.02,
                "Straße 2"), network.node(2));
            assertEquals(new Edge(1, 0, MINUTE, 10 * MINUTE, 500), network.edge(1));
            assertEquals(1, network.findNode("Straße 1"));
            Network.Match match = network.nearest(0, 0.019, Nearest.MEETING_POINT);
            assertEquals(2, match.node());
            assertEquals(111, match.meters(), 1);
            assertFails(Status.NOT_FOUND, () -> network.findNode("Straße"));
            assertFails(Status.INVALID, () -> network.findNode("Straße 1\0b"));
            assertFails(Status.INVALID, () -> network.node(-1));
        }
    }

    @Test
    void addsAllOrNone() {
        try (Network network = new Network()) {
            Place place = Place.builder().build();
            network.addNodes(List.of(place, place));
            network.addEdges(List.of());
            Edge edge = Edge.builder().to(1).drive(5).build();
            assertFails(Status.INVALID,
                () -> network.addEdges(List.of(edge, edge.toBuilder().to(2).build())));
            network.addEdges(List.of(edge));
            assertEquals(1, network.edgeCount());
            assertEquals(Karri.NEVER, network.edge(0).walk());
            assertNull(network.node(1).name());
            assertFails(Status.STATE, () -> new Hierarchy(network));
        }
    }

    @Test
    void listsAPathThatIsLongerThanUsual() {
        int last = 2 * Query.USUAL_PATH;
        try (Network network = Street.network(last + 1, MINUTE);
             Hierarchy hierarchy = new Hierarchy(network); Query query = new Query(hierarchy)) {
            assertEquals(30 * MINUTE, query.time(Mode.WALK, 5, 2));
            assertEquals(2, query.path(Mode.DRIVE, 4, 5).size());
            List<Waypoint> path = query.path(Mode.DRIVE, 0, last);
            assertEquals(last + 1, path.size());
            assertEquals(new Waypoint(last, last * MINUTE, last * 500), path.getLast());
        }
    }

    @Test
    void renewsTimesAndGivesAMatrix() {
        try (Street street = new Street();
             Hierarchy renewed = street.hierarchy.renew(new int[] {0}, new long[] {5 * MINUTE});
             Query query = new Query(renewed)) {
            street.hierarchy.close();
            street.network.close();
            assertArrayEquals(new long[][] {{0, 5 * MINUTE, 6 * MINUTE}, {MINUTE, 0, MINUTE}},
                query.matrix(Mode.DRIVE, new int[] {0, 1}, new int[] {0, 1, 2}));
            assertEquals(0, query.matrix(Mode.WALK, new int[] {0}, new int[0])[0].length);
            assertEquals(1000, query.meters(Mode.DRIVE, 0, 2));
            assertFails(Status.INVALID, () -> renewed.renew(new int[2], new long[1]));
            assertFails(Status.INVALID, () -> renewed.renew(null, new long[1]));
        }
    }

    @Test
    void storesAHierarchy(@TempDir Path folder) {
        Path file = folder.resolve("street.ch");
        try (Street street = new Street(); Network other = Street.network(3, MINUTE)) {
            street.hierarchy.save(file);
            try (Hierarchy loaded = Hierarchy.load(street.network, file);
                 Query query = new Query(loaded)) {
                assertEquals(3 * MINUTE, query.time(Mode.DRIVE, 0, 3));
            }
            assertThrows(StaleException.class, () -> Hierarchy.load(other, file));
        }
    }

    @Test
    void readsAScenario(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("nodes.csv"),
            "id,lat,lon,height\na,52.5,13.4,30\nb,52.5,13.41,31\n");
        Files.writeString(folder.resolve("edges.csv"),
            "from,to,drive,walk\na,b,60,600\nb,a,60,600\n");
        Path vehicles = Files.writeString(folder.resolve("vehicles.csv"),
            "id,node,capacity,start,end,capacity_wheelchair\nBüs,b,4,0,9000,2\n");
        Path requests = Files.writeString(folder.resolve("requests.csv"),
            "id,when,origin,destination,max_ride,note\nr,7,a,b,300,hello\n");
        Path breaks = Files.writeString(folder.resolve("breaks.csv"),
            "vehicle,node,earliest,latest,duration\nBüs,a,100,200,30\n");
        ScenarioOptions options = ScenarioOptions.builder().breaksPath(breaks.toString())
            .columns("time=when").flags(ScenarioOptions.Flag.KEEP_UNREAD).build();
        try (Network network = Network.read(folder);
             Scenario scenario = new Scenario(network, vehicles, requests, options)) {
            assertEquals(List.of(Street.van(0, 1).end(90000).capacities(Loads.of(2)).build()),
                scenario.vehicles());
            assertEquals(List.of(Request.builder().time(70).riders(1).destination(1).maxRide(3000)
                .build()), scenario.requests());
            assertEquals(List.of(new Break(0, 0, 0, 1000, 2000, 300)), scenario.breaks());
            assertEquals(0, scenario.snaps().getFirst().originMeters());
            assertEquals("Büs", scenario.vehicleName(0));
            assertEquals("r", scenario.requestName(0));
            assertEquals(List.of("wheelchair"), scenario.loadNames());
            assertEquals(List.of("height"), network.unreadColumns(CsvFile.NODES));
            assertEquals(List.of("note"), scenario.unreadColumns(CsvFile.REQUESTS));
            assertEquals(List.of("hello"), scenario.unreadValues(0));
            String message = assertFails(Status.FORMAT,
                () -> new Scenario(network, null, requests)).getMessage();
            assertTrue(message.contains("requests.csv"), message);
        }
    }
}
