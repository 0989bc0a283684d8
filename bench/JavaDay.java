import java.nio.file.Path;
import java.util.List;
import karri.Dispatcher;
import karri.Fleet;
import karri.Hierarchy;
import karri.Karri;
import karri.Network;
import karri.Options;
import karri.Request;
import karri.Scenario;

/**
 * Times a day of single requests from Java, as {@code day/labels/radius:0} does from C.
 *
 * <p>Usage: {@code java JavaDay.java NETWORK VEHICLES REQUESTS [FIRST]}
 */
final class JavaDay {
    private static final int RUNS = 8;

    private JavaDay() { }

    public static void main(String[] arguments) {
        try (Network network = Network.read(Path.of(arguments[0]));
             Hierarchy hierarchy = new Hierarchy(network);
             Scenario scenario =
                 new Scenario(network, Path.of(arguments[1]), Path.of(arguments[2]))) {
            List<Request> requests = scenario.requests().stream()
                .filter(each -> each.origin() != Karri.NO_NODE)
                .filter(each -> each.destination() != Karri.NO_NODE)
                .limit(arguments.length > 3 ? Long.parseLong(arguments[3]) : Long.MAX_VALUE)
                .toList();
            // The first runs include the time of the just-in-time compiler.
            for (int run = 1; run <= RUNS; run++) {
                try (Fleet fleet = new Fleet(network); Dispatcher dispatcher =
                         new Dispatcher(hierarchy, fleet, Options.builder().radius(0).build())) {
                    scenario.vehicles().forEach(fleet::addVehicle);
                    System.out.printf("java/radius:0 run %d: us=%.2f%n", run,
                        microsecondsEach(dispatcher, requests));
                }
            }
        }
    }

    private static double microsecondsEach(Dispatcher dispatcher, List<Request> requests) {
        long start = System.nanoTime();
        List<?> decisions = requests.stream().map(dispatcher::insertRequest).toList();
        return (System.nanoTime() - start) / 1e3 / decisions.size();
    }
}
