package karri;

import static karri.Street.MINUTE;
import static karri.Street.assertFails;
import static karri.Street.ride;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An express runs along the street, from corner 3 to corner 18. */
class JourneyTest {
    private final Street street = new Street();
    private final Dispatcher dispatcher = street.dispatcher;
    private final List<Station> stations = List.of(hub("West", 3), hub("East", 18));
    private final List<TripCall> calls = List.of(halt(0, 8 * MINUTE), halt(1, 9 * MINUTE));
    private final Timetable timetable = new Timetable(street.network, stations, calls);

    @AfterEach
    void close() {
        timetable.close();
        street.close();
    }

    @Test
    void readsBackWhatItWasGiven() {
        assertEquals(List.of(2, 2), List.of(timetable.stationCount(), timetable.callCount()));
        assertEquals(stations.getLast(), timetable.station(1));
        assertEquals(calls.getFirst(), timetable.call(0));
        assertEquals(0, timetable.findTrip("Express"));
        assertFails(Status.NOT_FOUND, () -> timetable.findTrip("Local"));
        assertFails(Status.INVALID, () -> timetable.station(-1));
    }

    @Test
    void readsAFolder(@TempDir Path folder) throws IOException {
        assertFails(Status.IO, () -> Timetable.read(street.network, folder));
        Files.writeString(folder.resolve("stations.csv"), "id,node\nWest,Straße 3\n");
        try (Timetable read = Timetable.read(street.network, folder)) {
            assertEquals(3, read.station(0).node());
        }
    }

    @Test
    void feedsATripAndReplansWhenItIsCancelled() {
        dispatcher.setTimetable(timetable);
        timetable.close(); // the dispatcher keeps its memory
        assertEquals(Decision.Outcome.JOURNEY,
            dispatcher.insertRequest(ride(1, 0, 18).build()).outcome());
        assertEquals(List.of(Part.Kind.RIDE, Part.Kind.TRIP),
            dispatcher.journey(1).stream().map(Part::kind).toList());
        assertEquals(RidePart.FIRST_RIDE, dispatcher.ride(1).part());
        dispatcher.reportTrip(0, Karri.NEVER);
        assertTrue(dispatcher.pollEvents().stream()
            .anyMatch(event -> event.kind() == Event.Kind.CONNECTION_LOST));
        assertThrows(IllegalStateException.class, () -> dispatcher.setTimetable(timetable));
    }

    @Test
    void givesUpItsTimetable() {
        dispatcher.setTimetable(timetable, JourneyOptions.builder().changePenalty(0).build());
        dispatcher.setTimetable(null);
        assertEquals(Decision.Outcome.RIDE,
            dispatcher.insertRequest(ride(1, 0, 18).build()).outcome());
    }

    private static Station hub(String name, int node) {
        return Station.builder().name(name).node(node).flags(Station.Flag.HUB).build();
    }

    private static TripCall halt(int station, long time) {
        return TripCall.builder().tripName("Express").station(station).arrival(time).departure(time)
            .build();
    }
}
