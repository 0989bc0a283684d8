package karri;

import static karri.Street.MINUTE;
import static karri.Street.assertFails;
import static karri.Street.ride;
import static karri.Street.van;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a live service asks of a dispatcher when the day does not go to plan. */
class LiveTest {
    private final Street street = new Street();
    private final Dispatcher dispatcher = street.dispatcher;

    @AfterEach
    void close() {
        street.close();
    }

    @Test
    void pausesAVehicle() {
        dispatcher.pauseVehicle(7, true);
        dispatcher.restore(dispatcher.snapshot());
        assertTrue(dispatcher.vehicle(7).paused());
        assertEquals(8, dispatcher.quoteRequest(ride(1, 2, 5).build()).vehicle());
        dispatcher.pauseVehicle(7, false);
        assertEquals(7, dispatcher.quoteRequest(ride(1, 2, 5).build()).vehicle());
    }

    @Test
    void changesSeatsRoomAndTags() {
        dispatcher.changeVehicle(van(8, 0).capacity(9).capacities(Loads.of(1)).tags(2).build());
        Request club = ride(1, 2, 5).riders(9).loads(Loads.of(1)).allTags(2).build();
        assertEquals(8, dispatcher.insertRequest(club).vehicle());
        assertFails(Status.INFEASIBLE, () -> dispatcher.changeVehicle(van(8, 0).build()));
    }

    @Test
    void givesALateRiderToAVehicleThatIsSooner() {
        dispatcher.insertRequest(ride(1, 8, 9).build());
        dispatcher.reportPosition(7, 1, 100 * MINUTE);
        assertTrue(dispatcher.ride(1).flags().contains(Ride.Flag.LATE));
        dispatcher.improve(ImproveOptions.builder().trials(50).build());
        assertEquals(8, dispatcher.ride(1).vehicle());
    }

    @Test
    void takesALateRouteAsItIs() {
        Visit.Builder visit = Visit.builder().vehicle(8).id(1);
        Visit dropoff = visit.kind(Visit.Kind.DROPOFF).build();
        List<Visit> route = List.of(visit.kind(Visit.Kind.PICKUP).time(5 * MINUTE)
            .request(ride(1, 2, 5).radius(0).build()).build(), dropoff);
        assertEquals(Decision.Reason.WAIT,
            assertThrows(RouteException.class, () -> dispatcher.setRoutes(route)).reason());
        dispatcher.reportRoutes(route);
        assertEquals(18 * MINUTE, dispatcher.ride(1).pickupTime());
        assertTrue(dispatcher.ride(1).flags().contains(Ride.Flag.LATE));
    }

    @Test
    void changesABookingOrKeepsTheOldOne() {
        dispatcher.insertRequest(ride(1, 2, 5).build());
        Ride before = dispatcher.ride(1);
        assertEquals(Decision.Outcome.REJECTED,
            dispatcher.changeRequest(ride(1, 2, 5).riders(5).build()).outcome());
        assertEquals(before, dispatcher.ride(1));
        assertEquals(8, dispatcher.changeRequest(ride(1, 18, 15).build()).vehicle());
        assertEquals(List.of(), dispatcher.rides(7));
    }

    @Test
    void sharesAPrivateRideWithNoOne() {
        dispatcher.insertRequest(ride(1, 2, 9).flags(Request.Flag.PRIVATE).build());
        Decision other = dispatcher.insertRequest(ride(2, 3, 8).vehicle(7).build());
        assertTrue(other.pickupTime() > dispatcher.ride(1).dropoffTime());
    }

    @Test
    void staysLongerAtTheDropoffThanAtThePickup() {
        dispatcher.insertRequest(
            ride(1, 2, 5).stopTime(MINUTE / 2).dropoffStopTime(4 * MINUTE).build());
        assertEquals(List.of(0L, MINUTE / 2, 4 * MINUTE),
            dispatcher.stops(7).stream().map(stop -> stop.departure() - stop.arrival()).toList());
    }

    @Test
    void tellsOnlyOfChangesThatMatter() {
        try (Street quiet = new Street(Options.builder().replanThreshold(MINUTE)
                .flags(Options.Flag.EVENTS, Options.Flag.RIDE_EVENTS))) {
            quiet.dispatcher.insertRequest(ride(1, 2, 5).build());
            quiet.dispatcher.reportPosition(7, 1, 2 * MINUTE - 1);
            quiet.dispatcher.reportPosition(7, 1, 2 * MINUTE);
            assertEquals(List.of(4 * MINUTE), quiet.dispatcher.pollEvents().stream()
                .filter(event -> event.kind() == Event.Kind.REPLANNED).map(Event::pickupTime)
                .toList());
        }
    }
}
