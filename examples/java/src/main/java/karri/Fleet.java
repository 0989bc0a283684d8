package karri;

import static java.lang.foreign.MemorySegment.NULL;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

/** Vehicles and their routes. A fleet has one dispatcher in its life. */
public final class Fleet extends Handle {
    /** An empty fleet on a finished network. */
    public Fleet(Network network) {
        super(network.shared(call -> new Resource(
            call.word(out -> Native.fleetNew(call, out, call.self, NULL)), Native::fleetFree,
            network.resource)));
    }

    /** Adds a vehicle, at any time. Of equal options the vehicle added first wins. */
    public void addVehicle(Vehicle vehicle) {
        change(call -> Native.fleetAddVehicle(call, call.put(Vehicle.STRUCT, vehicle)));
    }

    /** The vehicles' ids, in the order of their adding. */
    public long[] vehicles() {
        return exclusive(call -> call.numbers(Long.BYTES, (ids, capacity, count) ->
            Native.fleetVehicles(call, ids, capacity, count)).toArray(JAVA_LONG));
    }

    /** The number of vehicles, for a caller that holds the fleet's lock. */
    static long size(Resource fleet) {
        try (Call call = new Call(fleet.pointer, null)) {
            return call.word(count -> Native.fleetVehicles(call, NULL, 0, count)).get(JAVA_LONG, 0);
        }
    }
}
