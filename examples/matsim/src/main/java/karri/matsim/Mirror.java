package karri.matsim;

import static org.matsim.contrib.drt.schedule.DrtTaskBaseType.DRIVE;
import static org.matsim.contrib.drt.schedule.DrtTaskBaseType.STAY;
import static org.matsim.contrib.drt.schedule.DrtTaskBaseType.STOP;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import karri.Dispatcher;
import karri.Fleet;
import karri.Karri;
import karri.KarriException;
import karri.Options;
import karri.Request;
import karri.Ride;
import karri.Status;
import karri.Vehicle;
import karri.VehicleState;
import karri.Visit;
import org.matsim.contrib.drt.optimizer.VehicleEntry;
import org.matsim.contrib.dvrp.fleet.DvrpVehicle;
import org.matsim.contrib.dvrp.path.VrpPaths;
import org.matsim.contrib.dvrp.schedule.DriveTask;
import org.matsim.contrib.dvrp.schedule.Schedule;
import org.matsim.contrib.dvrp.schedule.Schedules;
import org.matsim.contrib.dvrp.schedule.StayTask;
import org.matsim.contrib.dvrp.schedule.Task;
import org.matsim.contrib.dvrp.tracker.TaskTrackers;

/**
 * The library's copy of DRT's fleet. MATSim drives, and this tells the library what has happened.
 *
 * <p>In the library a vehicle is at a link's node when it could stop there, which is one node
 * transition before it leaves the link. A vehicle's id is its index.
 */
final class Mirror implements AutoCloseable {
    /** A leg from rest takes this much longer than its links. We add it to the stop before. */
    static final double STARTING = VrpPaths.FIRST_LINK_TT - VrpPaths.NODE_TRANSITION_TIME;

    /** Every so many seconds, all vehicles that are off their plan by the drift are reported. */
    private static final double ROUND = 60;
    private static final double DRIFT = 10;
    /** A vehicle that is to get a rider is reported unless it is as close as this. */
    private static final long TOLERANCE = 2 * Karri.SECOND;

    private record Report(double time, Runnable call) { }

    final Dispatcher dispatcher;

    private final Drt drt;
    private final Roads roads;
    private final List<DvrpVehicle> vehicles;
    private final Map<DvrpVehicle, Integer> ids = new IdentityHashMap<>();
    /** Tasks change on QSim's threads, which should not wait for the library. */
    private final Queue<Report> reports = new ConcurrentLinkedQueue<>();
    private double nextRound;

    Mirror(Drt drt, Roads roads) {
        this.drt = drt;
        this.roads = roads;
        vehicles = drt.vehicles.stream().filter(vehicle -> Drt.seats(vehicle) > 0).toList();
        try (Fleet fleet = new Fleet(roads.network)) {
            for (DvrpVehicle vehicle : vehicles) {
                fleet.addVehicle(Vehicle.builder().id(ids.size())
                    .node(roads.node(vehicle.getStartLink()))
                    .capacity(Math.min(Drt.seats(vehicle), Karri.MAX_CAPACITY))
                    .start(Ticks.time(vehicle.getServiceBeginTime()))
                    .end(Ticks.time(vehicle.getServiceEndTime() + STARTING)).build());
                ids.put(vehicle, ids.size());
            }
            dispatcher = new Dispatcher(roads.hierarchy(), fleet, options(drt));
        }
    }

    /** DRT's cost is the vehicle's extra time, plus 1 and 10 times what exceeds the soft limits. */
    private static Options options(Drt drt) {
        Options.Builder options = Options.builder()
            .flags(Options.Flag.HOST_DRIVES, Options.Flag.NO_WALK).radius(0)
            .stopTime(Ticks.duration(drt.stopDuration + STARTING))
            .tripWeight(0).waitPenalty(100).tripPenalty(1000);
        if (drt.hasHardLimits) {
            options.flags(Options.Flag.HARD_WAIT, Options.Flag.HARD_TRIP);
        }
        return options.build();
    }

    /** Null unless the vehicle is on its shift. */
    static Task currentTask(DvrpVehicle vehicle) {
        Schedule schedule = vehicle.getSchedule();
        return schedule.getStatus() == Schedule.ScheduleStatus.STARTED
            ? schedule.getCurrentTask() : null;
    }

    static boolean isAtStop(DvrpVehicle vehicle) {
        Task task = currentTask(vehicle);
        return task != null && STOP.isBaseTypeOf(task);
    }

    /** Notes that a vehicle has ended a task, and begun its current one. Any thread may call it. */
    void taskEnded(DvrpVehicle vehicle, Task ended) {
        Task begun = currentTask(vehicle);
        Integer id = ids.get(vehicle);
        if (ended == null || begun == null || id == null) {
            return;
        }
        double now = ended.getEndTime();
        if (STOP.isBaseTypeOf(ended)) {
            reports.add(new Report(now, () -> dispatcher.reportDeparture(id)));
        }
        if (STOP.isBaseTypeOf(begun)) {
            reports.add(new Report(now, () -> dispatcher.reportArrival(id)));
        } else if (begun instanceof DriveTask relocation
                && STAY.isBaseTypeOf(Schedules.getNextTask(vehicle.getSchedule()))) {
            int target = roads.node(relocation.getPath().getToLink());
            reports.add(new Report(now, () -> send(id, target)));
        } else if (DRIVE.isBaseTypeOf(ended) && STAY.isBaseTypeOf(begun)) {
            int node = roads.node(((StayTask) begun).getLink());
            reports.add(new Report(now, () -> park(id, node)));
        }
    }

    /** Tells the library all that has happened until now. */
    void catchUp(double now) {
        for (Report report = reports.poll(); report != null; report = reports.poll()) {
            dispatcher.advance(Ticks.time(report.time()));
            report.call().run();
        }
        dispatcher.advance(Ticks.time(now));
        if (now >= nextRound) {
            nextRound = now + ROUND;
            for (int id = 0; id < vehicles.size(); id++) {
                if (currentTask(vehicles.get(id)) instanceof DriveTask drive && Math.abs(
                        TaskTrackers.predictEndTime(drive, now) - drive.getEndTime()) > DRIFT) {
                    align(id, route(id, now), now);
                }
            }
        }
    }

    /** DRT's view of a vehicle, or null if it takes no rider now. */
    VehicleEntry route(long id, double now) {
        return drt.route(vehicles.get((int) id), now);
    }

    /** Reports where a vehicle is, if the library has it elsewhere. Returns whether it did. */
    boolean align(long id, VehicleEntry route, double now) {
        if (route == null || !(currentTask(route.vehicle) instanceof DriveTask)) {
            return false;
        }
        int node = roads.node(route.start.link);
        long time = Ticks.time(Math.max(now, route.start.time - VrpPaths.NODE_TRANSITION_TIME));
        VehicleState state = dispatcher.vehicle(id);
        if (state.node() == node && Math.abs(state.time() - time) <= TOLERANCE) {
            return false;
        }
        dispatcher.reportPosition(id, node, time);
        return true;
    }

    /** Adds a ride after a vehicle's last stop, whatever the library would choose. */
    void append(long id, Request request) {
        List<Ride> rides = dispatcher.rides(id);
        List<Visit> visits = new ArrayList<>();
        Visit.Builder visit = Visit.builder().vehicle(id);
        for (int stop = 0, end = dispatcher.stops(id).size(); stop < end; stop++) {
            for (Ride ride : rides) {
                if (ride.dropoffStop() == stop) {
                    visits.add(visit.kind(Visit.Kind.DROPOFF).id(ride.request()).build());
                }
            }
            for (Ride ride : rides) {
                if (ride.pickupStop() == stop && ride.status() == Ride.Status.WAITING) {
                    visits.add(visit.kind(Visit.Kind.PICKUP).id(ride.request()).build());
                }
            }
        }
        visits.add(visit.kind(Visit.Kind.PICKUP).id(request.id()).request(request).build());
        visits.add(visit.kind(Visit.Kind.DROPOFF).build());
        dispatcher.reportRoutes(visits);
    }

    @Override
    public void close() {
        dispatcher.close();
    }

    private void send(long id, int target) {
        try {
            dispatcher.sendVehicle(id, target);
        } catch (KarriException failure) {
            // By the library's times its shift may end first. Reports of its position then do.
            if (failure.status() != Status.INFEASIBLE) {
                throw failure;
            }
        }
    }

    private void park(long id, int node) {
        if (dispatcher.vehicle(id).status() == VehicleState.Status.MOVING) {
            dispatcher.reportArrival(id);
        } else {
            dispatcher.reportPosition(id, node, dispatcher.now());
        }
    }
}
