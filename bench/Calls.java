import static karri.Karri.DAY;
import static karri.Karri.NEVER;
import static karri.Karri.NO_NODE;
import static karri.Karri.SECOND;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import karri.Break;
import karri.Decision;
import karri.Dispatcher;
import karri.Fleet;
import karri.Hierarchy;
import karri.ImproveOptions;
import karri.Mode;
import karri.Network;
import karri.Query;
import karri.RebalanceOptions;
import karri.Request;
import karri.RoomOptions;
import karri.Scenario;
import karri.Speed;
import karri.Timetable;
import karri.VehicleState;

/**
 * Makes the calls of calls.cpp from Java, and prints the microseconds that each takes.
 *
 * <p>Usage: {@code java Calls.java NETWORK VEHICLES REQUESTS TIMETABLE FIRST MS}. It takes the
 * first FIRST requests, and repeats each case for MS milliseconds.
 */
final class Calls {
    private static final int PROBES = 500;
    private static final int OPTIONS = 5;
    private static final int TRIALS = 100;
    private static final int SLOW_PROBES = 20;
    private static final List<Speed> RUSH_HOURS =
        List.of(speed(7, 70), speed(10, 90), speed(15, 70), speed(19, 100));

    private final Network network;
    private final Hierarchy hierarchy;
    private final Timetable timetable;
    private final long nanosecondsEach;
    private final List<Request> probes;
    private final List<Long> vehicles;
    private final byte[] midday;

    private Calls(String[] arguments) {
        network = Network.read(Path.of(arguments[0]));
        hierarchy = new Hierarchy(network);
        timetable = Timetable.read(network, Path.of(arguments[3]));
        nanosecondsEach = Long.parseLong(arguments[5]) * 1_000_000;
        try (Scenario scenario =
                 new Scenario(network, Path.of(arguments[1]), Path.of(arguments[2]));
             Fleet fleet = new Fleet(network);
             Dispatcher dispatcher = new Dispatcher(hierarchy, fleet)) {
            List<Request> day = scenario.requests().stream().limit(Long.parseLong(arguments[4]))
                .filter(each -> each.origin() != NO_NODE && each.destination() != NO_NODE).toList();
            scenario.vehicles().forEach(fleet::addVehicle);
            // Single calls, so that the just-in-time compiler has seen them.
            day.subList(0, day.size() / 2).forEach(dispatcher::insertRequest);
            midday = dispatcher.snapshot();
            probes = day.stream().skip(day.size() / 2).limit(PROBES)
                .map(each -> each.toBuilder().time(dispatcher.now()).build()).toList();
            vehicles = probes.stream().map(dispatcher::quoteRequest)
                .filter(quote -> quote.outcome() == Decision.Outcome.RIDE)
                .map(Decision::vehicle).distinct().sorted().toList();
        }
    }

    public static void main(String[] arguments) {
        Calls host = new Calls(arguments);
        host.timeRequests();
        host.timeVehicles();
        host.timeFleet();
        host.timeHierarchy();
    }

    private static Speed speed(int hour, int hundredths) {
        return Speed.builder().time(hour * 3600 * SECOND).speed(hundredths).build();
    }

    private void timeRequests() {
        time("insert_request", each(probes, Dispatcher::insertRequest));
        time("insert_requests", it -> it.insertRequests(probes).size());
        time("quote_request", each(probes, Dispatcher::quoteRequest));
        time("quote_options", each(probes, (it, probe) -> it.quoteOptions(probe, OPTIONS)));
        time("insert_and_cancel", each(probes, (it, probe) -> {
            if (it.insertRequest(probe).outcome() == Decision.Outcome.RIDE) {
                it.cancelRequest(probe.id());
            }
        }));
        time("make_room", each(few(probes), (it, probe) -> it.makeRoom(
            probe.toBuilder().maxWait(120 * SECOND)
                .flags(Request.Flag.HARD_WAIT, Request.Flag.NO_WALK).build(),
            RoomOptions.builder().trials(TRIALS).build())));
        time("quote_in_traffic", each(probes, Dispatcher::quoteRequest),
            it -> it.setTraffic(RUSH_HOURS, DAY));
        time("quote_journey", each(probes, Dispatcher::quoteRequest),
            it -> it.setTimetable(timetable));
    }

    private void timeVehicles() {
        time("get_vehicle", each(vehicles, Dispatcher::vehicle));
        time("get_stops", each(vehicles, Dispatcher::stops));
        time("report_position", each(vehicles, (it, vehicle) -> {
            VehicleState state = it.vehicle(vehicle);
            it.reportPosition(vehicle, state.node(), state.time() + SECOND);
        }));
        time("add_break", each(vehicles, (it, vehicle) -> {
            VehicleState state = it.vehicle(vehicle);
            it.setShiftEnd(vehicle, NEVER);
            it.addBreak(Break.builder().vehicle(vehicle).node(state.node()).earliest(state.time())
                .latest(state.time() + DAY).build());
        }));
        time("remove_vehicle", each(few(vehicles), Dispatcher::removeVehicle));
    }

    private void timeFleet() {
        Consumer<Dispatcher> rebalance = it ->
            it.rebalance(RebalanceOptions.builder().flags(RebalanceOptions.Flag.ADVISE).build());
        time("rebalance", once(rebalance), rebalance);
        time("improve", once(it -> it.improve(ImproveOptions.builder().trials(TRIALS).build())));
        time("snapshot", once(Dispatcher::snapshot));
        time("restore", once(it -> it.restore(midday)));
        time("set_traffic", once(it -> it.setTraffic(RUSH_HOURS, DAY)));
        time("set_timetable", once(it -> it.setTimetable(timetable)));
    }

    private void timeHierarchy() {
        int[] edges = IntStream.iterate(0, k -> k < network.edgeCount(), k -> k + 10).toArray();
        long[] drives = IntStream.of(edges).mapToLong(k -> network.edge(k).drive())
            .map(drive -> drive == NEVER ? NEVER : 2 * drive).toArray();
        int[] from = probes.stream().mapToInt(Request::origin).toArray();
        int[] to = probes.stream().mapToInt(Request::destination).toArray();
        try (Hierarchy renewed = hierarchy.renew(edges, drives);
             Query query = new Query(hierarchy)) {
            time("renew", once(_ -> hierarchy.renew(edges, drives).close()));
            time("switch_ch", once(it -> it.switchHierarchy(renewed)));
            time("query_time",
                each(probes, (_, at) -> query.time(Mode.DRIVE, at.origin(), at.destination())));
            time("query_path",
                each(probes, (_, at) -> query.path(Mode.DRIVE, at.origin(), at.destination())));
            time("query_matrix", once(_ -> query.matrix(Mode.DRIVE, from, to)));
        }
    }

    private static <T> List<T> few(List<T> items) {
        return items.stream().limit(SLOW_PROBES).toList();
    }

    /** What is timed makes some calls, and returns how many. */
    private static <T> ToIntFunction<Dispatcher> each(List<T> items,
                                                      BiConsumer<Dispatcher, T> action) {
        return dispatcher -> {
            items.forEach(item -> action.accept(dispatcher, item));
            return items.size();
        };
    }

    private static ToIntFunction<Dispatcher> once(Consumer<Dispatcher> action) {
        return each(List.of(0), (dispatcher, _) -> action.accept(dispatcher));
    }

    private void time(String name, ToIntFunction<Dispatcher> timed) {
        time(name, timed, _ -> { });
    }

    private void time(String name, ToIntFunction<Dispatcher> timed, Consumer<Dispatcher> before) {
        long end = System.nanoTime() + nanosecondsEach;
        double best = Double.MAX_VALUE;
        do {
            try (Fleet fleet = new Fleet(network);
                 Dispatcher dispatcher = new Dispatcher(hierarchy, fleet)) {
                dispatcher.restore(midday);
                before.accept(dispatcher);
                long start = System.nanoTime();
                int count = timed.applyAsInt(dispatcher);
                best = Math.min(best, (System.nanoTime() - start) / 1e3 / Math.max(count, 1));
            }
        } while (System.nanoTime() < end);
        System.out.printf(Locale.ROOT, "%s %.3f%n", name, best);
    }
}
