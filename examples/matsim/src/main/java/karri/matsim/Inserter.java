package karri.matsim;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import karri.Decision;
import karri.Dispatcher;
import karri.Request;
import org.matsim.api.core.v01.network.Link;
import org.matsim.contrib.drt.optimizer.VehicleEntry;
import org.matsim.contrib.drt.optimizer.Waypoint;
import org.matsim.contrib.drt.optimizer.insertion.InsertionGenerator.Insertion;
import org.matsim.contrib.drt.optimizer.insertion.InsertionWithDetourData;
import org.matsim.contrib.drt.optimizer.insertion.InsertionWithDetourData.InsertionDetourData;
import org.matsim.contrib.drt.passenger.DrtRequest;
import org.matsim.contrib.dvrp.path.OneToManyPathSearch.PathData;

/**
 * Decides one request. The library proposes an insertion, and DRT's own rules check it with
 * MATSim's own times. So a promise holds as in DRT, however far the library's times are off.
 */
final class Inserter {
    /** How many vehicles are tried if DRT's rules refuse the best one. */
    private static final int VEHICLES_TRIED = 5;
    /** A limit that the library misses by this many times its mean error may still be kept. */
    private static final double ERRORS_IN_MARGIN = 2;

    /** An insertion as DRT will schedule it. Without a quote it is at the end of the route. */
    private record Plan(Request asked, long vehicle, Decision quote,
                        InsertionWithDetourData insertion) { }

    private final Drt drt;
    private final Roads roads;
    private final Traffic traffic;
    private final Mirror mirror;
    private final Dispatcher dispatcher;
    private long nextId;
    // For the request at hand: the vehicles whose position is known, and those DRT has refused.
    private final Set<Long> aligned = new HashSet<>();
    private final Set<Long> refused = new LinkedHashSet<>();

    Inserter(Drt drt, Roads roads, Traffic traffic, Mirror mirror) {
        this.drt = drt;
        this.roads = roads;
        this.traffic = traffic;
        this.mirror = mirror;
        dispatcher = mirror.dispatcher;
    }

    void insert(DrtRequest request, double now) {
        Plan plan = find(request, now).orElse(null);
        if (plan == null) {
            drt.retryOrReject(request, "no_insertion_found", now);
            return;
        }
        drt.offer(request, plan.insertion()).ifPresentOrElse(accepted -> {
            Drt.Terms terms = Drt.Terms.of(accepted);
            commit(terms.equals(Drt.Terms.of(request)) ? plan : tightened(plan, terms, now));
            drt.schedule(accepted, plan.insertion(), now);
        }, () -> drt.retryOrReject(request, "offer_rejected", now));
    }

    private Optional<Plan> find(DrtRequest request, double now) {
        aligned.clear();
        refused.clear();
        Request.Builder trip = Request.builder().id(nextId++).time(Ticks.time(now))
            .origin(roads.node(request.getFromLink())).destination(roads.node(request.getToLink()));
        Drt.Terms terms = Drt.Terms.of(request);
        Request asked = terms.ask(trip, 0, now);
        Optional<Plan> plan = best(request, asked, now);
        if (plan.isEmpty() && !refused.isEmpty()) {
            plan = nextBest(request, asked, now);
        }
        if (!drt.hasHardLimits) {
            return plan.or(() -> atAnEnd(request, asked, now));
        }
        double margin = ERRORS_IN_MARGIN * traffic.meanError();
        return margin < 1 ? plan
            : plan.or(() -> nextBest(request, terms.ask(trip, margin, now), now));
    }

    /** Quotes until the winner is where the library thought. Only winners need to be looked at. */
    private Optional<Plan> best(DrtRequest request, Request asked, double now) {
        Decision quote;
        VehicleEntry route;
        do {
            quote = dispatcher.quoteRequest(asked);
            if (quote.outcome() != Decision.Outcome.RIDE) {
                return Optional.empty();
            }
            route = mirror.route(quote.vehicle(), now);
        } while (aligned.add(quote.vehicle()) && mirror.align(quote.vehicle(), route, now));
        // Both count stops alike, and join a stop on the same link alike.
        Optional<InsertionWithDetourData> checked = route == null ? Optional.empty()
            : check(request, route, quote.pickupAfter(), quote.dropoffAfter());
        if (checked.isEmpty()) {
            refused.add(quote.vehicle());
            return Optional.empty();
        }
        return Optional.of(new Plan(asked, quote.vehicle(), quote, checked.get()));
    }

    private Optional<Plan> nextBest(DrtRequest request, Request asked, double now) {
        return dispatcher.quoteOptions(asked, refused.size() + VEHICLES_TRIED).stream()
            .filter(option -> !refused.contains(option.vehicle()))
            .map(option -> asked.toBuilder().vehicle(option.vehicle()).build())
            .flatMap(named -> best(request, named, now).stream()).findFirst();
    }

    /** Under soft limits DRT rejects no one whom a vehicle can fetch after all its other riders. */
    private Optional<Plan> atAnEnd(DrtRequest request, Request asked, double now) {
        return refused.stream().flatMap(vehicle -> Optional.ofNullable(mirror.route(vehicle, now))
            .flatMap(route -> check(request, route, route.stops.size(), route.stops.size()))
            .map(checked -> new Plan(asked, vehicle, null, checked)).stream()).findFirst();
    }

    private Optional<InsertionWithDetourData> check(DrtRequest request, VehicleEntry route,
                                                    int pickupAfter, int dropoffAfter) {
        Insertion insertion = new Insertion(request, route, pickupAfter, dropoffAfter);
        return drt.check(request, insertion, legs(request, insertion));
    }

    /** The up to four new legs, each timed from when it will start. */
    private InsertionDetourData legs(DrtRequest request, Insertion insertion) {
        Link pickup = request.getFromLink();
        Link dropoff = request.getToLink();
        Waypoint before = insertion.pickup.previousWaypoint;
        Waypoint after = insertion.pickup.nextWaypoint;
        PathData toPickup = traffic.leg(before.getLink(), pickup, before.getDepartureTime());
        boolean joins = before.getLink() == pickup && (insertion.pickup.index > 0
            || Mirror.isAtStop(insertion.vehicleEntry.vehicle));
        double time =
            before.getDepartureTime() + toPickup.getTravelTime() + (joins ? 0 : drt.stopDuration);
        PathData fromPickup = traffic.leg(pickup, after.getLink(), time);
        time += fromPickup.getTravelTime();
        PathData toDropoff = null;
        if (insertion.dropoff.index > insertion.pickup.index) {
            before = insertion.dropoff.previousWaypoint;
            time += before.getDepartureTime() - after.getArrivalTime();
            toDropoff = traffic.leg(before.getLink(), dropoff, time);
            time += toDropoff.getTravelTime();
        }
        Link next = insertion.vehicleEntry.isAfterLastStop(insertion.dropoff.index)
            ? dropoff : insertion.dropoff.nextWaypoint.getLink();
        return new InsertionDetourData(toPickup, fromPickup, toDropoff,
            traffic.leg(dropoff, next, time + drt.stopDuration));
    }

    /** A rider may accept an offer on tighter terms, which later insertions should know. */
    private Plan tightened(Plan plan, Drt.Terms terms, double now) {
        Request promised = terms.ask(plan.asked().toBuilder().vehicle(plan.vehicle()), 0, now);
        Decision quote = dispatcher.quoteRequest(promised);
        Insertion insertion = plan.insertion().insertion;
        return quote.outcome() == Decision.Outcome.RIDE
            && quote.pickupAfter() == insertion.pickup.index
            && quote.dropoffAfter() == insertion.dropoff.index
            ? new Plan(promised, plan.vehicle(), quote, plan.insertion()) : plan;
    }

    private void commit(Plan plan) {
        if (plan.quote() == null) {
            mirror.append(plan.vehicle(), plan.asked());
        } else {
            dispatcher.commitQuote(plan.asked(), plan.quote());
        }
    }
}
