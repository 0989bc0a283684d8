package karri;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Decides requests for one fleet, and holds the clock. Threads take turns at it and its fleet. */
public final class Dispatcher extends Handle {
    /** A decision, and what was tried and changed to make room for it. */
    public record Room(Decision decision, Improvement improvement) { }

    private interface RouteTaker {
        void take(Call call, MemorySegment visits, long count, MemorySegment reason);
    }

    /** Most vehicles have fewer stops and rides. */
    private static final int USUAL_ROUTE = 16;
    private static final int EVENTS_AT_ONCE = 64;

    private final Resource fleet;

    /** A dispatcher with the default options. */
    public Dispatcher(Hierarchy hierarchy, Fleet fleet) {
        this(hierarchy, fleet, Options.builder().build());
    }

    /** A dispatcher for a fleet on the hierarchy's network. */
    public Dispatcher(Hierarchy hierarchy, Fleet fleet, Options options) {
        super(fleet.exclusive(call -> hierarchy.shared(roads -> {
            MemorySegment made = call.word(out -> Native.dispatcherNew(call, out, roads.self,
                call.self, call.put(Options.STRUCT, options)));
            // The fleet goes on using the hierarchy's roads after its dispatcher is gone.
            fleet.resource.borrowInstead(hierarchy.resource, fleet.resource.borrowed()[0]);
            return new Resource(made, Native::dispatcherFree, fleet.resource.lock, fleet.resource);
        })));
        this.fleet = fleet.resource;
    }

    /** The options in force, with the method and the kernels resolved. */
    public Options options() {
        return exclusive(call -> call.get(Options.STRUCT, out -> Native.getOptions(call, out)));
    }

    /** Changes travel times: switches to a hierarchy of a network with the same nodes. */
    public void switchHierarchy(Hierarchy hierarchy) {
        change(call -> hierarchy.shared(roads -> {
            Native.switchCh(call, roads.self);
            fleet.borrowInstead(hierarchy.resource);
            return null;
        }));
    }

    /** Sets the speeds by the time of day, which repeat after the period. None takes them away. */
    public void setTraffic(List<Speed> speeds, long period) {
        change(call ->
            Native.setTraffic(call, call.putAll(Speed.STRUCT, speeds), speeds.size(), period));
    }

    // ---- Requests

    /** Moves the clock to the request's time, finds the cheapest option and commits it. */
    public Decision insertRequest(Request request) {
        return exclusive(call -> call.get(Decision.STRUCT, out ->
            Native.insertRequest(call, call.put(Request.STRUCT, request), out)));
    }

    /**
     * Decides requests exactly as single calls would, but faster, on the options' threads.
     *
     * @throws BatchException with the decisions before the request at fault
     */
    public List<Decision> insertRequests(List<Request> requests) {
        return exclusive(call -> {
            MemorySegment decisions = call.room(Decision.STRUCT, requests.size());
            MemorySegment decided = call.arena.allocate(JAVA_LONG);
            try {
                Native.insertRequests(call, call.putAll(Request.STRUCT, requests), requests.size(),
                    decisions, decided);
            } catch (KarriException failure) {
                throw new BatchException(failure,
                    Decision.STRUCT.readAll(decisions, decided.get(JAVA_LONG, 0)));
            }
            return Decision.STRUCT.readAll(decisions, requests.size());
        });
    }

    /** The decision without the commit. A quote reserves nothing. */
    public Decision quoteRequest(Request request) {
        return exclusive(call -> call.get(Decision.STRUCT, out ->
            Native.quoteRequest(call, call.put(Request.STRUCT, request), out)));
    }

    /** The best options, up to {@code most}: at most one for each vehicle, and the walk. */
    public List<Decision> quoteOptions(Request request, int most) {
        return exclusive(call -> call.upTo(Decision.STRUCT, most, (quotes, capacity, count) ->
            Native.quoteOptions(call, call.put(Request.STRUCT, request), quotes, capacity, count)));
    }

    /**
     * Commits the best option exactly as it was quoted.
     *
     * @throws StaleException if the clock has moved, or a vehicle has changed
     */
    public void commitQuote(Request request, Decision quote) {
        change(call -> Native.commitQuote(call, call.put(Request.STRUCT, request),
            call.put(Decision.STRUCT, quote)));
    }

    /**
     * Commits any quote's meeting points and promises, and gives the ride as it is now planned.
     *
     * @throws StaleException if no vehicle can keep the offer any longer
     */
    public Decision commitOffer(Request request, Decision offer) {
        return exclusive(call -> call.get(Decision.STRUCT, out -> Native.commitOffer(call,
            call.put(Request.STRUCT, request), call.put(Decision.STRUCT, offer), out)));
    }

    /** Decides a request in place of the ride with its id. After a rejection the old ride stays. */
    public Decision changeRequest(Request request) {
        return exclusive(call -> call.get(Decision.STRUCT, out ->
            Native.changeRequest(call, call.put(Request.STRUCT, request), out)));
    }

    /** Cancels a ride before it boards. */
    public void cancelRequest(long request) {
        change(call -> Native.cancelRequest(call, request));
    }

    /** Cancels a ride whose party did not turn up, even if it counts as aboard. */
    public void reportNoShow(long request) {
        change(call -> Native.reportNoShow(call, request));
    }

    // ---- The clock and events

    /** The clock. */
    public long now() {
        return exclusive(call -> Native.now(call.self));
    }

    /** Moves the clock, and the vehicles with it. */
    public void advance(long time) {
        change(call -> Native.advance(call, time));
    }

    /** Takes all the events that wait, in time order. */
    public List<Event> pollEvents() {
        return exclusive(call -> {
            List<Event> all = new ArrayList<>();
            MemorySegment events = call.room(Event.STRUCT, EVENTS_AT_ONCE);
            MemorySegment count = call.arena.allocate(JAVA_LONG);
            do {
                Native.pollEvents(call, events, EVENTS_AT_ONCE, count);
                all.addAll(Event.STRUCT.readAll(events, count.get(JAVA_LONG, 0)));
            } while (count.get(JAVA_LONG, 0) == EVENTS_AT_ONCE);
            all.removeIf(event -> event.kind() == null); // of a later library
            return Collections.unmodifiableList(all);
        });
    }

    // ---- Steering vehicles

    /** The vehicle takes no new rider, finishes its route, and is then forgotten. */
    public void retireVehicle(long vehicle) {
        change(call -> Native.retireVehicle(call, vehicle));
    }

    /** Keeps a vehicle from new rides and from rebalancing, or lets it work again. */
    public void pauseVehicle(long vehicle, boolean paused) {
        change(call -> Native.pauseVehicle(call, vehicle, paused ? 1 : 0));
    }

    /** Gives the vehicle with this id these seats, capacities and tags. */
    public void changeVehicle(Vehicle changed) {
        change(call -> Native.changeVehicle(call, call.put(Vehicle.STRUCT, changed)));
    }

    /** Takes a vehicle out now, as after a breakdown, and decides each of its rides again. */
    public List<Decision> removeVehicle(long vehicle) {
        return exclusive(call -> call.list(Decision.STRUCT, USUAL_ROUTE, (rides, capacity, count) ->
            Native.removeVehicle(call, vehicle, rides, capacity, count)));
    }

    /** Moves the end of a shift. {@link Karri#NEVER} lifts it. */
    public void setShiftEnd(long vehicle, long end) {
        change(call -> Native.setShiftEnd(call, vehicle, end));
    }

    /** Adds a break, at the place in the route that costs least. */
    public void addBreak(Break added) {
        change(call -> Native.addBreak(call, call.put(Break.STRUCT, added)));
    }

    /** Removes a break. One that has begun ends now. */
    public void removeBreak(long vehicle, long id) {
        change(call -> Native.removeBreak(call, vehicle, id));
    }

    /** Sends an empty vehicle to a node. A request may divert it. */
    public void sendVehicle(long vehicle, int target) {
        change(call -> Native.sendVehicle(call, vehicle, target));
    }

    /** The vehicle is at this node, or will be next, at this time. Its route is re-timed. */
    public void reportPosition(long vehicle, int node, long time) {
        change(call -> Native.reportPosition(call, vehicle, node, time));
    }

    /** Where the host drives: the vehicle has reached its next stop, or the end of its move. */
    public void reportArrival(long vehicle) {
        change(call -> Native.reportArrival(call, vehicle));
    }

    /** Where the host drives: the vehicle has left its stop or its break. */
    public void reportDeparture(long vehicle) {
        change(call -> Native.reportDeparture(call, vehicle));
    }

    /**
     * Gives each vehicle that the visits name a whole new route. All are taken, or none.
     *
     * @throws RouteException if a route breaks a rule of the model
     */
    public void setRoutes(List<Visit> visits) {
        giveRoutes(visits, Native::setRoutes);
    }

    /**
     * As {@link #setRoutes}, but states routes as they are, late or not.
     *
     * @throws RouteException if a route breaks a rule that is not about time
     */
    public void reportRoutes(List<Visit> visits) {
        giveRoutes(visits, Native::reportRoutes);
    }

    private void giveRoutes(List<Visit> visits, RouteTaker taker) {
        change(call -> {
            MemorySegment reason = call.arena.allocate(JAVA_INT);
            try {
                taker.take(call, call.putAll(Visit.STRUCT, visits), visits.size(), reason);
            } catch (KarriException failure) {
                throw failure.status() != Status.INFEASIBLE ? failure : new RouteException(
                    failure.getMessage(), Decision.Reason.CODES.of(reason.get(JAVA_INT, 0)));
            }
        });
    }

    // ---- Journeys

    /** From now on also weighs journeys by this timetable, with the default options. */
    public void setTimetable(Timetable timetable) {
        setTimetable(timetable, JourneyOptions.builder().build());
    }

    /** From now on also weighs journeys by this timetable, or with null none. */
    public void setTimetable(Timetable timetable, JourneyOptions options) {
        change(call -> {
            if (timetable == null) {
                Native.setTimetable(call, MemorySegment.NULL, MemorySegment.NULL);
                resource.borrowInstead(fleet);
                return;
            }
            timetable.shared(trips -> {
                Native.setTimetable(call, trips.self, call.put(JourneyOptions.STRUCT, options));
                resource.borrowInstead(fleet, timetable.resource);
                return null;
            });
        });
    }

    /** The parts of the journey that was last quoted or committed for a request. */
    public List<Part> journey(long request) {
        return exclusive(call -> call.list(Part.STRUCT, USUAL_ROUTE, (parts, capacity, count) ->
            Native.getJourney(call, request, parts, capacity, count)));
    }

    /** From now on a trip runs this far behind, or with {@link Karri#NEVER} not at all. */
    public void reportTrip(int trip, long delay) {
        change(call -> Native.reportTrip(call, trip, delay));
    }

    // ---- Running the fleet well

    /** Sends any number of free vehicles towards demand, and gives the moves, best first. */
    public List<Move> rebalance(RebalanceOptions options) {
        return exclusive(call -> rebalance(options, (int) Fleet.size(fleet)));
    }

    /** Sends up to {@code most} free vehicles towards demand, and gives the moves, best first. */
    public List<Move> rebalance(RebalanceOptions options, int most) {
        // To the library, room for none means any number.
        return most == 0 ? List.of() : exclusive(call ->
            call.upTo(Move.STRUCT, most, (moves, capacity, count) -> Native.rebalance(call,
                call.put(RebalanceOptions.STRUCT, options), moves, capacity, count)));
    }

    /** Looks for a cheaper plan for the rides that have not boarded. */
    public Improvement improve(ImproveOptions options) {
        return exclusive(call -> call.get(Improvement.STRUCT, out ->
            Native.improve(call, call.put(ImproveOptions.STRUCT, options), out)));
    }

    /** As {@link #insertRequest}, but before it rejects the request it moves other rides. */
    public Room makeRoom(Request request, RoomOptions options) {
        return exclusive(call -> {
            MemorySegment moved = call.room(Improvement.STRUCT, 1);
            Decision decision = call.get(Decision.STRUCT, out -> Native.makeRoom(call,
                call.put(Request.STRUCT, request), call.put(RoomOptions.STRUCT, options), out,
                moved));
            return new Room(decision, Improvement.STRUCT.read(moved));
        });
    }

    /** Keeps {@link #improve} from giving a ride to another vehicle, or allows it again. */
    public void pinRide(long request, boolean pinned) {
        change(call -> Native.pinRide(call, request, pinned ? 1 : 0));
    }

    // ---- Reading state

    /** A vehicle and its position. */
    public VehicleState vehicle(long vehicle) {
        return exclusive(call ->
            call.get(VehicleState.STRUCT, out -> Native.getVehicle(call, vehicle, out)));
    }

    /** A vehicle's stops, from the one last reached. */
    public List<Stop> stops(long vehicle) {
        return exclusive(call -> call.list(Stop.STRUCT, USUAL_ROUTE, (stops, capacity, count) ->
            Native.getStops(call, vehicle, stops, capacity, count)));
    }

    /** A vehicle's unfinished rides, in the order of their joining its route. */
    public List<Ride> rides(long vehicle) {
        return exclusive(call -> call.list(Ride.STRUCT, USUAL_ROUTE, (rides, capacity, count) ->
            Native.getRides(call, vehicle, rides, capacity, count)));
    }

    /** The path from a vehicle's stop number {@code leg} to the next, timed by the clock. */
    public List<Waypoint> leg(long vehicle, int leg) {
        return exclusive(call -> call.list(Waypoint.STRUCT, Query.USUAL_PATH,
            (path, capacity, count) -> Native.getLeg(call, vehicle, leg, path, capacity, count)));
    }

    /** An accepted request that has not alighted. */
    public Ride ride(long request) {
        return exclusive(call -> call.get(Ride.STRUCT, out -> Native.getRide(call, request, out)));
    }

    /** The time and work of each phase of dispatch, given {@link Options.Flag#PROFILE}. */
    public List<Phase> profile() {
        return exclusive(call -> call.list(Phase.STRUCT, USUAL_ROUTE, (phases, capacity, count) ->
            Native.getProfile(call, phases, capacity, count)));
    }

    // ---- Stored state

    /** The model's options, the clock, vehicles, routes, promises and unread events. */
    public byte[] snapshot() {
        return exclusive(call -> call.numbers(1, (buffer, capacity, length) ->
            Native.snapshot(call, buffer, capacity, length)).toArray(JAVA_BYTE));
    }

    /** Stores the same in a file, which is replaced atomically. */
    public void snapshot(Path file) {
        change(call -> Native.snapshotFile(call, call.path(file)));
    }

    /** Replaces the state of this dispatcher and its fleet. */
    public void restore(byte[] snapshot) {
        change(call ->
            Native.restore(call, call.arena.allocateFrom(JAVA_BYTE, snapshot), snapshot.length));
    }

    /** Replaces the state of this dispatcher and its fleet with that in a file. */
    public void restore(Path file) {
        change(call -> Native.restoreFile(call, call.path(file)));
    }
}
