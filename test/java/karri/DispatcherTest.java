package karri;

import static karri.Street.MINUTE;
import static karri.Street.assertFails;
import static karri.Street.ride;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each call of a dispatcher, on one street. */
class DispatcherTest {
    private final Street street = new Street(Options.Flag.EVENTS, Options.Flag.PROFILE);
    private final Dispatcher dispatcher = street.dispatcher;

    @AfterEach
    void close() {
        street.close();
    }

    @Test
    void decidesARideAndTellsOfIt() {
        Decision decision = dispatcher.insertRequest(ride(-1, 2, 5).riders(3).build());
        assertEquals(Decision.Outcome.RIDE, decision.outcome());
        assertEquals(List.of(-1L, 7L, 3 * MINUTE, 6 * MINUTE), List.of(decision.request(),
            decision.vehicle(), decision.pickupTime(), decision.dropoffTime()));
        assertEquals(Karri.NO_NODE, decision.divertedAt());
        assertEquals(List.of(0, 2, 5), dispatcher.stops(7).stream().map(Stop::node).toList());
        assertEquals(List.of(2, 3, 4, 5),
            dispatcher.leg(7, 1).stream().map(Waypoint::node).toList());
        dispatcher.advance(4 * MINUTE);
        assertEquals(4 * MINUTE, dispatcher.now());
        assertEquals(3, dispatcher.vehicle(7).load());
        assertEquals(Ride.Status.ABOARD, dispatcher.ride(-1).status());
        assertEquals(List.of(dispatcher.ride(-1)), dispatcher.rides(7));
        assertEquals(List.of(Event.Kind.DEPARTED, Event.Kind.ARRIVED, Event.Kind.BOARDED,
            Event.Kind.DEPARTED), dispatcher.pollEvents().stream().map(Event::kind).toList());
        assertTrue(dispatcher.profile().stream().anyMatch(phase -> phase.name().equals("update")));
    }

    @Test
    void aTermCountsOnceItIsGiven() {
        assertEquals(Decision.Reason.MAX_RIDE,
            dispatcher.quoteRequest(ride(1, 2, 5).maxRide(MINUTE).build()).reason());
        assertEquals(Decision.Reason.NO_ROOM,
            dispatcher.quoteRequest(ride(1, 2, 5).loads(Loads.of(0, 1)).build()).reason());
        Request named = ride(1, 2, 5).vehicle(8).build();
        assertEquals(8, dispatcher.quoteRequest(named).vehicle());
        assertEquals(7, dispatcher.quoteRequest(
            named.toBuilder().without(Request.Flag.VEHICLE).build()).vehicle());
        assertFails(Status.LIMIT, () -> Loads.of(new int[Karri.LOAD_KINDS + 1]));
    }

    @Test
    void optionsStartFromTheLibrarysDefaults() {
        assertEquals(170, Options.builder().build().alpha());
        assertEquals(Options.Method.AUTO, Options.builder().build().method());
        assertEquals(Options.Method.LABELS, dispatcher.options().method());
        assertTrue(dispatcher.options().flags().contains(Options.Flag.EVENTS));
        assertFalse(dispatcher.options().flags().contains(Options.Flag.NO_WALK));
    }

    @Test
    void decidesManyAsSingleCallsDo() {
        List<Request> requests = IntStream.range(0, 60)
            .mapToObj(id -> ride(id, id % 7, 19 - id % 5).time(id * MINUTE).build()).toList();
        try (Street other = new Street()) {
            assertEquals(requests.stream().map(other.dispatcher::insertRequest).toList(),
                dispatcher.insertRequests(requests));
        }
        assertEquals(List.of(), dispatcher.insertRequests(List.of()));
        dispatcher.advance(10000 * MINUTE);
        assertEquals(60, dispatcher.pollEvents().stream()
            .filter(event -> event.kind() == Event.Kind.ALIGHTED).count());
    }

    @Test
    void keepsTheDecisionsBeforeAFault() {
        BatchException failure = assertThrows(BatchException.class, () ->
            dispatcher.insertRequests(List.of(ride(1, 2, 5).build(), ride(1, 3, 4).build())));
        assertEquals(Status.DUPLICATE, failure.status());
        assertEquals(List.of(7L), failure.decided().stream().map(Decision::vehicle).toList());
    }

    @Test
    void anOfferOutlivesAQuote() {
        Request request = ride(1, 8, 10).maxTrip(30 * MINUTE).build();
        List<Decision> options = dispatcher.quoteOptions(request, 5);
        assertEquals(List.of(7L, 8L), options.stream().map(Decision::vehicle).toList());
        Decision quote = dispatcher.quoteRequest(request);
        dispatcher.advance(1);
        assertThrows(StaleException.class, () -> dispatcher.commitQuote(request, quote));
        assertEquals(7, dispatcher.commitOffer(request, quote).vehicle());
        Request next = ride(2, 18, 15).time(1).build();
        dispatcher.commitQuote(next, dispatcher.quoteRequest(next));
        assertEquals(8, dispatcher.ride(2).vehicle());
        assertFails(Status.INVALID, () -> dispatcher.quoteOptions(next, -1));
    }

    @Test
    void drivesAtTheSpeedsOfAFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("traffic.csv"), "time,speed\n0,0.5\n600,2\n");
        try (Scenario scenario = new Scenario(street.network, null, null,
                ScenarioOptions.builder().trafficPath(file.toString()).build())) {
            Scenario.Traffic traffic = scenario.traffic();
            assertEquals(new Scenario.Traffic(
                List.of(new Speed(50, 0), new Speed(200, 10 * MINUTE)), Karri.DAY), traffic);
            dispatcher.setTraffic(traffic.speeds(), traffic.period());
        }
        assertEquals(5 * MINUTE, dispatcher.insertRequest(ride(1, 2, 5).build()).pickupTime());
        dispatcher.setTraffic(List.of(), 0);
        assertEquals(3 * MINUTE, dispatcher.ride(1).pickupTime());
    }

    @Test
    void takesNewTimesForSingleStreets(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("edge-times.csv"),
            "time,from,to,drive\n600,Straße 1,Straße 2,300\n");
        try (Scenario scenario = new Scenario(street.network, null, null,
                ScenarioOptions.builder().edgeTimesPath(file.toString()).build())) {
            assertEquals(1, scenario.periodCount());
            Scenario.EdgeTimes jam = scenario.edgeTimes(0);
            assertEquals(10 * MINUTE, jam.start());
            try (Hierarchy renewed = street.hierarchy.renew(jam.edges(), jam.drives())) {
                dispatcher.switchHierarchy(renewed);
            }
            assertFails(Status.INVALID, () -> scenario.edgeTimes(1));
        }
        assertEquals(7 * MINUTE, dispatcher.insertRequest(ride(1, 2, 5).build()).pickupTime());
    }

    @Test
    void cancels() {
        dispatcher.insertRequests(List.of(ride(1, 0, 5).build(), ride(2, 9, 12).build()));
        dispatcher.advance(2 * MINUTE);
        assertFails(Status.STATE, () -> dispatcher.cancelRequest(1));
        dispatcher.reportNoShow(1);
        dispatcher.cancelRequest(2);
        assertEquals(List.of(), dispatcher.rides(7));
        assertFails(Status.NOT_FOUND, () -> dispatcher.ride(2));
    }

    @Test
    void managesBreaksAndShifts() {
        dispatcher.addBreak(Break.builder().id(4).vehicle(7).node(3).earliest(60 * MINUTE)
            .latest(70 * MINUTE).duration(MINUTE).build());
        assertEquals(Set.of(Stop.Flag.BREAK), dispatcher.stops(7).getLast().flags());
        assertFails(Status.INFEASIBLE, () -> dispatcher.setShiftEnd(7, MINUTE));
        dispatcher.removeBreak(7, 4);
        dispatcher.setShiftEnd(7, MINUTE);
        assertEquals(MINUTE, dispatcher.vehicle(7).end());
        dispatcher.retireVehicle(7);
        assertArrayEquals(new long[] {8}, street.fleet.vehicles());
    }

    @Test
    void rescuesMoreRidesThanUsual() {
        for (int id = 0; id < 40; id++) {
            dispatcher.insertRequest(ride(id, 1, 2).earliest((60 + 9 * id) * MINUTE).build());
        }
        assertEquals(40, dispatcher.removeVehicle(7).stream()
            .filter(rescued -> rescued.vehicle() == 8).count());
    }

    @Test
    void followsAHostThatDrives() {
        try (Street driven = new Street(Options.Flag.HOST_DRIVES)) {
            driven.dispatcher.insertRequest(ride(1, 2, 5).build());
            driven.dispatcher.reportPosition(7, 1, 5 * MINUTE);
            assertEquals(7 * MINUTE, driven.dispatcher.ride(1).pickupTime());
            driven.dispatcher.reportArrival(7);
            assertEquals(VehicleState.Status.DWELLING, driven.dispatcher.vehicle(7).status());
            driven.dispatcher.reportDeparture(7);
            assertEquals(Ride.Status.ABOARD, driven.dispatcher.ride(1).status());
        }
    }

    @Test
    void takesARouteOrNamesTheRuleThatItBreaks() {
        Visit.Builder visit = Visit.builder().vehicle(8).id(1);
        Visit dropoff = visit.kind(Visit.Kind.DROPOFF).build();
        Visit crowd =
            visit.kind(Visit.Kind.PICKUP).request(ride(1, 2, 5).riders(5).build()).build();
        assertEquals(Decision.Reason.NO_ROOM, assertThrows(RouteException.class,
            () -> dispatcher.setRoutes(List.of(crowd, dropoff))).reason());
        dispatcher.setRoutes(List.of(visit.request(ride(1, 2, 5).build()).build(), dropoff));
        ImproveOptions budget = ImproveOptions.builder().trials(50).build();
        dispatcher.pinRide(1, true);
        assertEquals(0, dispatcher.improve(budget).saved());
        dispatcher.pinRide(1, false);
        assertTrue(dispatcher.improve(budget).saved() > 0);
        assertEquals(7, dispatcher.ride(1).vehicle());
    }

    @Test
    void makesRoomByMovingAnotherRide() {
        Request.Builder booking = ride(1, 2, 5).riders(4).earliest(60 * MINUTE)
            .flags(Request.Flag.HARD_WAIT).maxWait(MINUTE);
        assertEquals(7, dispatcher.insertRequest(booking.build()).vehicle());
        Request rival = booking.id(2).vehicle(7).build();
        assertEquals(Decision.Outcome.REJECTED, dispatcher.quoteRequest(rival).outcome());
        Dispatcher.Room room = dispatcher.makeRoom(rival, RoomOptions.builder().trials(50).build());
        assertEquals(7, room.decision().vehicle());
        assertEquals(1, room.improvement().ridesChanged());
        assertEquals(8, dispatcher.ride(1).vehicle());
    }

    @Test
    void movesIdleVehicles() {
        RebalanceOptions options = RebalanceOptions.builder().effort(10000)
            .forecast(List.of(new Demand(10, 1))).flags(RebalanceOptions.Flag.ADVISE).build();
        assertEquals(List.of(), dispatcher.rebalance(options, 0));
        Move move = dispatcher.rebalance(options).getFirst();
        dispatcher.sendVehicle(move.vehicle(), move.target());
        assertEquals(VehicleState.Status.MOVING, dispatcher.vehicle(move.vehicle()).status());
    }

    @Test
    void restoresASnapshot(@TempDir Path folder) {
        Ride before = dispatcher.ride(dispatcher.insertRequest(ride(1, 2, 5).build()).request());
        byte[] snapshot = dispatcher.snapshot();
        dispatcher.snapshot(folder.resolve("state"));
        dispatcher.cancelRequest(1);
        dispatcher.restore(snapshot);
        assertEquals(before, dispatcher.ride(1));
        dispatcher.cancelRequest(1);
        dispatcher.restore(folder.resolve("state"));
        assertEquals(before, dispatcher.ride(1));
        assertFails(Status.FORMAT, () -> dispatcher.restore(new byte[100]));
    }
}
