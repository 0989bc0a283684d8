package karri;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** Finds shortest paths. Threads take turns at one query, so give each its own. */
public final class Query extends Handle {
    /** Most paths through a city have fewer nodes. */
    static final int USUAL_PATH = 512;

    /** Creates the scratch space for queries on a hierarchy. */
    public Query(Hierarchy hierarchy) {
        super(hierarchy.shared(call -> new Resource(
            call.word(out -> Native.queryNew(call, out, call.self)), Native::queryFree,
            hierarchy.resource)));
    }

    /** The shortest travel time, or {@link Karri#NEVER} if there is no path. */
    public long time(Mode mode, int from, int to) {
        return exclusive(call -> call.word(time ->
            Native.queryTime(call, mode.code(), from, to, time)).get(JAVA_LONG, 0));
    }

    /** The length of the path that {@link #path} gives. */
    public double meters(Mode mode, int from, int to) {
        return exclusive(call -> call.word(meters ->
            Native.queryMeters(call, mode.code(), from, to, meters)).get(JAVA_DOUBLE, 0));
    }

    /** The shortest travel times between nodes: {@code [i][j]} is from {@code from[i]}. */
    public long[][] matrix(Mode mode, int[] from, int[] to) {
        return exclusive(call -> {
            MemorySegment times = call.arena.allocate(JAVA_LONG, (long) from.length * to.length);
            Native.queryMatrix(call, mode.code(), call.arena.allocateFrom(JAVA_INT, from),
                from.length, call.arena.allocateFrom(JAVA_INT, to), to.length, times);
            long rowBytes = (long) Long.BYTES * to.length;
            long[][] rows = new long[from.length][];
            Arrays.setAll(rows, row -> times.asSlice(row * rowBytes, rowBytes).toArray(JAVA_LONG));
            return rows;
        });
    }

    /** A shortest path, with both of its ends. */
    public List<Waypoint> path(Mode mode, int from, int to) {
        return exclusive(call -> call.list(Waypoint.STRUCT, USUAL_PATH, (path, capacity, count) ->
            Native.queryPath(call, mode.code(), from, to, path, capacity, count)));
    }
}
