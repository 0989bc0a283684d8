package karri;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;

/** Vehicles, requests and breaks from CSV files. The id of each is its index. */
public final class Scenario extends Handle {
    /** A table of speeds, as {@link Dispatcher#setTraffic} takes it. */
    public record Traffic(List<Speed> speeds, long period) { }

    /** New driving times from a moment on, as {@link Hierarchy#renew} takes them. */
    public record EdgeTimes(long start, int[] edges, long[] drives) { }

    private interface Getter {
        void get(Call call, long index, MemorySegment out);
    }

    /** Reads the files with the default options. Either path may be null. */
    public Scenario(Network network, Path vehicles, Path requests) {
        this(network, vehicles, requests, ScenarioOptions.builder().build());
    }

    /** Reads the files. Either path may be null. */
    public Scenario(Network network, Path vehicles, Path requests, ScenarioOptions options) {
        super(network.shared(call -> new Resource(
            call.word(out -> Native.scenarioRead(call, out, call.self, call.path(vehicles),
                call.path(requests), call.put(ScenarioOptions.STRUCT, options))),
            Native::scenarioFree, network.resource)));
    }

    /** A copy of the vehicles, in file order. */
    public List<Vehicle> vehicles() {
        return all(Vehicle.STRUCT, Native::scenarioVehicleCount,
            (call, index, out) -> Native.scenarioGetVehicle(call, index, out, NULL));
    }

    /** A copy of the requests, in the order of dispatch. */
    public List<Request> requests() {
        return all(Request.STRUCT, Native::scenarioRequestCount,
            (call, index, out) -> Native.scenarioGetRequest(call, index, out, NULL));
    }

    /** A copy of the breaks, in order of their earliest times. */
    public List<Break> breaks() {
        return all(Break.STRUCT, Native::scenarioBreakCount, Native::scenarioGetBreak);
    }

    /** The table of {@link ScenarioOptions#trafficPath}. Without one it has no speeds. */
    public Traffic traffic() {
        return shared(call -> {
            MemorySegment period = call.arena.allocate(JAVA_LONG);
            List<Speed> speeds = call.list(Speed.STRUCT, 1, (found, capacity, count) ->
                Native.scenarioGetSpeeds(call, period, found, capacity, count));
            return new Traffic(speeds, period.get(JAVA_LONG, 0));
        });
    }

    /** The number of periods in the table of {@link ScenarioOptions#edgeTimesPath}. */
    public int periodCount() {
        return shared(call -> (int) Native.scenarioPeriodCount(call.self));
    }

    /** The edges that change at the start of a period. Periods are in order of time. */
    public EdgeTimes edgeTimes(int period) {
        return shared(call -> {
            MemorySegment start = call.arena.allocate(JAVA_LONG);
            MemorySegment count = call.word(out ->
                Native.scenarioGetEdgeTimes(call, period, start, NULL, NULL, 0, out));
            long length = count.get(JAVA_LONG, 0);
            MemorySegment edges = call.arena.allocate(JAVA_INT, length);
            MemorySegment drives = call.arena.allocate(JAVA_LONG, length);
            Native.scenarioGetEdgeTimes(call, period, start, edges, drives, length, count);
            return new EdgeTimes(start.get(JAVA_LONG, 0), edges.toArray(JAVA_INT),
                drives.toArray(JAVA_LONG));
        });
    }

    /** For each request, how far its coordinates lie from its nodes. */
    public List<Snap> snaps() {
        return all(Snap.STRUCT, Native::scenarioRequestCount, Native::scenarioGetSnap);
    }

    /** A vehicle's id in the file. */
    public String vehicleName(long id) {
        return shared(call -> Call.stringAt(call.word(name ->
            Native.scenarioGetVehicle(call, id, call.room(Vehicle.STRUCT, 1), name)), 0));
    }

    /** A request's id in the file. */
    public String requestName(long id) {
        return shared(call -> Call.stringAt(call.word(name ->
            Native.scenarioGetRequest(call, id, call.room(Request.STRUCT, 1), name)), 0));
    }

    /** The names of the kinds of load, such as "wheelchair". */
    public List<String> loadNames() {
        return shared(call -> Call.strings(kind -> Native.scenarioLoadName(call.self, kind)));
    }

    /** The headings of a file's columns that were not read. One may be ours by another name. */
    public List<String> unreadColumns(CsvFile file) {
        return shared(call ->
            Call.strings(index -> Native.scenarioUnreadColumn(call.self, file.code(), index)));
    }

    /** What a request has in those columns, given {@link ScenarioOptions.Flag#KEEP_UNREAD}. */
    public List<String> unreadValues(long request) {
        return shared(call ->
            Call.strings(index -> Native.scenarioUnreadValue(call.self, request, index)));
    }

    private <T> List<T> all(Struct<T> struct, ToLongFunction<MemorySegment> count, Getter getter) {
        return shared(call -> {
            List<T> all = new ArrayList<>();
            MemorySegment out = call.room(struct, 1);
            for (long index = 0, end = count.applyAsLong(call.self); index < end; index++) {
                getter.get(call, index, out);
                all.add(struct.read(out));
            }
            return Collections.unmodifiableList(all);
        });
    }
}
