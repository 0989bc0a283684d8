package karri;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Collection;
import java.util.function.BiConsumer;

/** Stations and trips of public transport. Any number of dispatchers may share it. */
public final class Timetable extends Handle {
    /** A timetable for a finished network. Hubs without any call are enough for transfers. */
    public Timetable(Network network, Collection<Station> stations, Collection<TripCall> calls) {
        this(network, (call, out) -> Native.timetableNew(call, out, call.self,
            call.putAll(Station.STRUCT, stations), stations.size(),
            call.putAll(TripCall.STRUCT, calls), calls.size()));
    }

    private Timetable(Network network, BiConsumer<Call, MemorySegment> maker) {
        super(network.shared(call ->
            new Resource(call.word(out -> maker.accept(call, out)), Native::timetableFree)));
    }

    /** Reads stations.csv and stop_times.csv from a folder. The second may be missing. */
    public static Timetable read(Network network, Path folder) {
        return new Timetable(network,
            (call, out) -> Native.timetableRead(call, out, call.self, call.path(folder)));
    }

    /** The number of stations. */
    public int stationCount() {
        return shared(call -> (int) Native.timetableStationCount(call.self));
    }

    /** The number of calls, over all trips. */
    public int callCount() {
        return shared(call -> (int) Native.timetableCallCount(call.self));
    }

    /** A station, by its index. */
    public Station station(int index) {
        return shared(call ->
            call.get(Station.STRUCT, out -> Native.timetableGetStation(call, index, out)));
    }

    /** A trip's halt at a station, by its index. */
    public TripCall call(int index) {
        return shared(call ->
            call.get(TripCall.STRUCT, out -> Native.timetableGetCall(call, index, out)));
    }

    /** The number of the trip with this name. */
    public int findTrip(String name) {
        return shared(call -> call.word(number ->
            Native.timetableFindTrip(call, call.string(name), number)).get(JAVA_INT, 0));
    }
}
