package karri;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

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

    /** A shortest path, with both of its ends. */
    public List<Waypoint> path(Mode mode, int from, int to) {
        return exclusive(call -> call.list(Waypoint.STRUCT, USUAL_PATH, (path, capacity, count) ->
            Native.queryPath(call, mode.code(), from, to, path, capacity, count)));
    }
}
