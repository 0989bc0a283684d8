package karri.matsim;

import java.util.ArrayList;
import java.util.List;
import karri.Dispatcher;
import karri.Karri;
import karri.Speed;
import org.matsim.api.core.v01.network.Link;
import org.matsim.contrib.dvrp.path.OneToManyPathSearch.PathData;
import org.matsim.contrib.dvrp.path.VrpPaths;
import org.matsim.core.router.util.LeastCostPathCalculator.Path;

/**
 * Keeps the library's travel times close to MATSim's through one day, in two ways.
 *
 * <p>In each period the library gets the mean speeds of the coming periods, which costs little.
 * What differs from link to link takes a new hierarchy, whose cost grows with the network. So that
 * waits until the errors of all legs since the last one add up to a second for each link.
 */
final class Traffic {
    private static final int PERIODS_AHEAD = 8;
    private static final int FULL_SPEED = 100;
    /** Even a leg that was timed right may no longer be the fastest, so it counts this much. */
    private static final double LEAST_ERROR = 2;
    /** The mean error follows about this many legs. */
    private static final double RECENT_LEGS = 100;

    private final Roads roads;
    private final double period;
    /** Links of recent legs, since the roads that vehicles use are those whose speed matters. */
    private final Link[] sample;
    private int legCount;
    /** From this period on, in hundredths of the hierarchy's speed. Empty if all are the same. */
    private List<Speed> speeds = List.of();
    private double nextPeriod;
    private double summedError = Double.POSITIVE_INFINITY;
    private double meanError;

    Traffic(Roads roads, double period) {
        this.roads = roads;
        this.period = period;
        sample = roads.sample().toArray(Link[]::new);
    }

    /** The seconds by which the library's time for a recent leg was off. */
    double meanError() {
        return meanError;
    }

    void follow(Dispatcher dispatcher, double now) {
        if (now < nextPeriod) {
            return;
        }
        double start = Math.floor(now / period) * period;
        nextPeriod = start + period;
        if (summedError >= roads.linkCount()) {
            summedError = 0;
            if (roads.renew(now)) {
                dispatcher.switchHierarchy(roads.hierarchy());
            }
        }
        List<Speed> coming = forecast(start);
        if (!coming.equals(speeds)) {
            speeds = coming;
            dispatcher.setTraffic(speeds, Karri.MAX_LEAD);
        }
    }

    /** A leg on the library's path, timed link by link as DVRP does. */
    PathData leg(Link from, Link to, double departure) {
        if (from == to) {
            return new PathData(new Path(null, List.of(), 0, 0), 0);
        }
        Roads.Way way = roads.way(from, to);
        List<Link> links = way.links();
        double start = departure + VrpPaths.FIRST_LINK_TT;
        double drive = 0;
        double last = 0;
        for (Link link : links) {
            last = roads.seconds(link, start + drive);
            drive += last;
        }
        learn(links, Math.abs(drive - way.seconds() * FULL_SPEED / speedAt(start + drive / 2)));
        Path between = new Path(null, links.subList(0, links.size() - 1), drive - last, 0);
        return new PathData(between, VrpPaths.FIRST_LINK_TT + last - VrpPaths.NODE_TRANSITION_TIME);
    }

    private void learn(List<Link> leg, double error) {
        sample[legCount % sample.length] = leg.get(legCount % leg.size());
        legCount++;
        summedError += Math.max(LEAST_ERROR, error);
        meanError += (error - meanError) / RECENT_LEGS;
    }

    private List<Speed> forecast(double start) {
        List<Speed> coming = new ArrayList<>();
        for (int ahead = 0; ahead < PERIODS_AHEAD; ahead++) {
            double time = start + ahead * period;
            double prepared = 0;
            double then = 0;
            for (Link link : sample) {
                prepared += roads.preparedSeconds(link);
                then += roads.seconds(link, time);
            }
            long speed = then == 0 ? FULL_SPEED : Math.round(FULL_SPEED * prepared / then);
            coming.add(Speed.builder().time(Ticks.time(time))
                .speed(Math.clamp(speed, Karri.SLOWEST, Karri.FASTEST)).build());
        }
        return coming.stream().allMatch(each -> each.speed() == FULL_SPEED) ? List.of() : coming;
    }

    private int speedAt(double time) {
        long ahead = (long) ((time - nextPeriod) / period + 1);
        return speeds.isEmpty() ? FULL_SPEED
            : speeds.get(Math.clamp(ahead, 0, speeds.size() - 1)).speed();
    }
}
