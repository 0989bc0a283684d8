package karri.matsim;

import com.google.inject.Provides;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.matsim.api.core.v01.Coord;
import org.matsim.api.core.v01.Id;
import org.matsim.api.core.v01.Scenario;
import org.matsim.api.core.v01.network.Link;
import org.matsim.api.core.v01.network.Network;
import org.matsim.core.api.experimental.events.EventsManager;
import org.matsim.core.controler.Controler;
import org.matsim.core.mobsim.qsim.AbstractQSimModule;
import org.matsim.core.mobsim.qsim.qnetsimengine.ConfigurableQNetworkFactory;
import org.matsim.core.mobsim.qsim.qnetsimengine.QNetworkFactory;
import org.matsim.core.router.util.TravelTime;

/**
 * Speeds that change every 15 minutes, which QSim drives at and DVRP knows beforehand.
 *
 * <p>A table of karri-sim's gives one speed for all roads, which would be too easy for libkarri. So
 * each kind of road in each district feels the table's speed to its own degree, from a third to
 * five thirds, and that varies by up to a fifth from one period to the next.
 */
final class Congestion {
    private static final int PERIOD = 900;
    private static final int PERIODS = 24 * 3600 / PERIOD;
    private static final double DISTRICT_METERS = 3000;
    private static final double MAIN_ROAD_SPEED = 10;

    /** By link and period. Links of one kind and district share their row. */
    private final float[][] speeds = new float[Id.getNumberOfIds(Link.class)][];

    /** {@code table} has the speed from each time of the day on. */
    Congestion(Network network, NavigableMap<Double, Double> table) {
        TreeMap<Long, float[]> rows = new TreeMap<>();
        for (Link link : network.getLinks().values()) {
            Coord at = link.getToNode().getCoord();
            long group = (long) (at.getX() / DISTRICT_METERS) * 100_000
                + (long) (at.getY() / DISTRICT_METERS) * 2
                + (link.getFreespeed() > MAIN_ROAD_SPEED ? 1 : 0);
            speeds[link.getId().index()] = rows.computeIfAbsent(group, seed -> day(seed, table));
        }
    }

    /** Reads the columns {@code time,speed}, in that order. */
    static NavigableMap<Double, Double> read(Path file) {
        try {
            List<String> lines = Files.readAllLines(file);
            NavigableMap<Double, Double> table = new TreeMap<>();
            for (String line : lines.subList(1, lines.size())) {
                String[] fields = line.split(",");
                table.put(Double.valueOf(fields[0]), Double.valueOf(fields[1]));
            }
            return table;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A run in which DVRP knows these speeds. */
    Controler controler(Service service) {
        // As QSim times a link: whole seconds, and one more to cross the node.
        TravelTime times =
            (link, time, person, vehicle) -> Math.floor(link.getLength() / speed(link, time)) + 1;
        Controler controler = service.controler(times);
        slowDown(controler);
        return controler;
    }

    /** Makes QSim drive at these speeds. */
    void slowDown(Controler controler) {
        controler.addOverridingQSimModule(new AbstractQSimModule() {
            @Override
            protected void configureQSim() { }

            @Provides
            QNetworkFactory roads(EventsManager events, Scenario scenario) {
                var factory = new ConfigurableQNetworkFactory(events, scenario);
                factory.setLinkSpeedCalculator((vehicle, link, time) -> speed(link, time));
                return factory;
            }
        });
    }

    private double speed(Link link, double time) {
        return link.getFreespeed()
            * speeds[link.getId().index()][(int) (Math.max(time, 0) / PERIOD) % PERIODS];
    }

    private static float[] day(long seed, NavigableMap<Double, Double> table) {
        SplittableRandom random = new SplittableRandom(seed);
        double degree = random.nextDouble(1.0 / 3, 5.0 / 3);
        float[] day = new float[PERIODS];
        for (int period = 0; period < PERIODS; period++) {
            var row = table.floorEntry((double) period * PERIOD);
            double speed = (row == null ? table.lastEntry() : row).getValue();
            day[period] = (float) Math.pow(speed, degree * random.nextDouble(0.8, 1.2));
        }
        return day;
    }
}
