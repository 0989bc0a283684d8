package karri.matsim;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Runs a scenario in MATSim twice, with libkarri and with DRT's own search, and compares the two.
 *
 * <p>Its arguments are {@code NAME=VALUE}, where an empty value counts as none. {@code out} is a
 * folder for MATSim's outputs. The scenario is a {@code config} file of MATSim's, or else our files
 * {@code network}, {@code vehicles} and {@code requests}, with {@code first} and {@code traffic}.
 * DRT's side takes long, so {@code keep} may name a file that holds its results for later runs.
 */
final class Compare {
    /** Two heuristics that decide alike still part ways, so a share of the riders is chance. */
    private static final double CHANCE = 0.02;

    private record Kept(Map<String, String> scenario, List<Trial.Day> days)
        implements Serializable { }

    private final Map<String, String> scenario;
    private final Path out;
    private final String keep;

    private Compare(String[] arguments) {
        scenario = Arrays.stream(arguments).map(each -> each.split("=", 2))
            .filter(pair -> !pair[1].isEmpty())
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        out = Path.of(scenario.remove("out"));
        keep = scenario.remove("keep");
    }

    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        Compare compare = new Compare(arguments);
        System.out.println("iteration  dispatcher  requests  served   late  wait/s  ride/s"
            + "  driven/km  preparing/s  dispatch/s  us/request");
        List<Trial.Day> ours = compare.run(true);
        ours.forEach(day -> print("libkarri", day));
        List<Trial.Day> theirs = compare.drtsDays();
        theirs.forEach(day -> print("DRT", day));
        System.out.printf("libkarri dispatches %.1f times as fast%n",
            seconds(theirs) / seconds(ours));
        Trial.Day our = ours.getLast();
        Trial.Day their = theirs.getLast();
        double chance = CHANCE * their.requests();
        if (our.served() < their.served() - chance || our.late() > their.late() + chance) {
            System.err.println("libkarri serves fewer riders than DRT, or brings more late");
            System.exit(1);
        }
    }

    private List<Trial.Day> run(boolean withKarri) {
        return Trial.run(scenario.containsKey("config") ? Trial.load(scenario.get("config"))
            : new CsvScenario(scenario).controler(), withKarri,
            out.resolve(withKarri ? "libkarri" : "drt"));
    }

    private List<Trial.Day> drtsDays() throws IOException, ClassNotFoundException {
        if (keep == null) {
            return run(false);
        }
        Path file = Path.of(keep);
        if (!Files.exists(file)) {
            Kept fresh = new Kept(scenario, run(false));
            try (var stream = new ObjectOutputStream(Files.newOutputStream(file))) {
                stream.writeObject(fresh);
            }
        }
        try (var stream = new ObjectInputStream(Files.newInputStream(file))) {
            Kept kept = (Kept) stream.readObject();
            if (!kept.scenario().equals(scenario)) {
                throw new IllegalArgumentException(file + " is for " + kept.scenario());
            }
            return kept.days();
        }
    }

    private static double seconds(List<Trial.Day> days) {
        return days.stream().mapToDouble(Trial.Day::dispatch).sum();
    }

    private static void print(String name, Trial.Day day) {
        System.out.printf(
            "%9d  %-10s  %8d  %6d  %5d  %6.0f  %6.0f  %9.0f  %11.2f  %10.2f  %10.0f%n",
            day.iteration(), name, day.requests(), day.served(), day.late(), day.meanWait(),
            day.meanRide(), day.meters() / 1000, day.preparing(), day.dispatch(),
            day.dispatch() * 1e6 / day.requests());
    }
}
