package karri;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.function.BiConsumer;

/** All that is precomputed for a network. Any number of queries and dispatchers may share it. */
public final class Hierarchy extends Handle {
    /** Prepares a finished network with the default options. */
    public Hierarchy(Network network) {
        this(network, HierarchyOptions.builder().build());
    }

    /** Prepares a finished network. That takes seconds for a city. */
    public Hierarchy(Network network, HierarchyOptions options) {
        this(create(network, (call, out) ->
            Native.chBuild(call, out, call.self, call.put(HierarchyOptions.STRUCT, options))));
    }

    private Hierarchy(Resource resource) {
        super(resource);
    }

    /** Loads what {@link #save} stored for this network, with the default options. */
    public static Hierarchy load(Network network, Path file) {
        return load(network, file, HierarchyOptions.builder().build());
    }

    /** Loads what {@link #save} stored for this network. */
    public static Hierarchy load(Network network, Path file, HierarchyOptions options) {
        return new Hierarchy(create(network, (call, out) -> Native.chLoad(call, out, call.self,
            call.path(file), call.put(HierarchyOptions.STRUCT, options))));
    }

    /** A hierarchy with new driving times for some edges, by index, and the options of this one. */
    public Hierarchy renew(int[] edges, long[] drives) {
        return renew(edges, drives, null);
    }

    /**
     * A hierarchy with new driving times, made much faster than by preparing it anew.
     *
     * @param edges their indices, or null for all of them in order
     * @param options or null for those of this one
     */
    public Hierarchy renew(int[] edges, long[] drives, HierarchyOptions options) {
        if (edges != null && edges.length != drives.length) {
            throw new KarriException(Status.INVALID,
                edges.length + " edges are given " + drives.length + " times");
        }
        Resource renewed = shared(call -> new Resource(call.word(out -> Native.chRenew(call, out,
            call.self, edges == null ? NULL : call.arena.allocateFrom(JAVA_INT, edges),
            call.arena.allocateFrom(JAVA_LONG, drives), drives.length,
            call.optional(HierarchyOptions.STRUCT, options))), Native::chFree,
            resource.borrowed()));
        return new Hierarchy(renewed);
    }

    /** Stores all that was prepared, but not the network itself. */
    public void save(Path file) {
        shared(call -> {
            Native.chSave(call, call.path(file));
            return null;
        });
    }

    private static Resource create(Network network, BiConsumer<Call, MemorySegment> maker) {
        return network.shared(call ->
            new Resource(call.word(out -> maker.accept(call, out)), Native::chFree,
                network.resource));
    }
}
