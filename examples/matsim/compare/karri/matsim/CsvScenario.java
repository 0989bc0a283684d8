package karri.matsim;

import static karri.matsim.Ticks.seconds;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import karri.Edge;
import karri.Karri;
import karri.Network;
import karri.Place;
import karri.Request;
import karri.Scenario;
import karri.Vehicle;
import org.matsim.api.core.v01.Id;
import org.matsim.api.core.v01.network.Link;
import org.matsim.api.core.v01.network.Node;
import org.matsim.contrib.dvrp.run.DvrpConfigGroup;
import org.matsim.core.controler.Controler;
import org.matsim.core.network.algorithms.NetworkCleaner;

/** Makes a scenario for MATSim from karri-sim's files. A node stands for a link that ends there. */
final class CsvScenario {
    private static final double METERS_PER_DEGREE = 111_195;
    private static final double LONGEST_TRIP = 4 * 3600;

    private final Map<String, String> given;
    private final Service service = new Service();

    CsvScenario(Map<String, String> given) {
        this.given = given;
    }

    Controler controler() {
        try (Network ours = Network.read(Path.of(given.get("network")));
             Scenario files = new Scenario(ours, Path.of(given.get("vehicles")),
                 Path.of(given.get("requests")))) {
            addRoads(ours);
            for (Vehicle vehicle : files.vehicles()) {
                Link depot = linkTo(vehicle.node());
                if (depot != null) {
                    service.addVehicle(depot, vehicle.capacity(), seconds(vehicle.start()),
                        Math.min(seconds(vehicle.end()), Service.END));
                }
            }
            List<Request> requests = files.requests();
            int first = Integer.parseInt(given.getOrDefault("first", "" + requests.size()));
            for (Request request : requests.subList(0, Math.min(first, requests.size()))) {
                Link from = linkTo(request.origin());
                Link to = linkTo(request.destination());
                if (from != null && to != null && from != to) {
                    service.addRider(from, to, seconds(request.time()));
                    service.config.qsim().setEndTime(seconds(request.time()) + LONGEST_TRIP);
                }
            }
        }
        // With the default of 200 m, DRT's matrix for a city takes many minutes and gigabytes.
        DvrpConfigGroup.get(service.config).getTravelTimeMatrixParams().cellSize = 1000;
        return new Congestion(service.network, given.containsKey("traffic")
            ? Congestion.read(Path.of(given.get("traffic"))) : new TreeMap<>(Map.of(0.0, 1.0)))
            .controler(service);
    }

    private void addRoads(Network ours) {
        Node[] nodes = new Node[ours.nodeCount()];
        double squeeze = Math.cos(Math.toRadians(ours.node(0).latitude()));
        for (int node = 0; node < nodes.length; node++) {
            Place place = ours.node(node);
            nodes[node] = service.addNode(place.longitude() * squeeze * METERS_PER_DEGREE,
                place.latitude() * METERS_PER_DEGREE);
        }
        for (int index = 0; index < ours.edgeCount(); index++) {
            Edge edge = ours.edge(index);
            if (edge.drive() != Karri.NEVER) {
                service.addLink(nodes[edge.from()], nodes[edge.to()], edge.meters(),
                    seconds(edge.drive()));
            }
        }
        new NetworkCleaner().run(service.network);
    }

    /** Null for a node that is off the largest strongly connected roads, which DRT needs. */
    private Link linkTo(int node) {
        Node end = service.network.getNodes().get(Id.createNodeId(node));
        return end == null ? null : end.getInLinks().values().iterator().next();
    }
}
