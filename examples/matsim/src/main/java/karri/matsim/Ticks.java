package karri.matsim;

import karri.Karri;

/** Turns MATSim's seconds into the library's tenths, and back. */
final class Ticks {
    private Ticks() { }

    static long time(double seconds) {
        return Math.clamp(Math.round(seconds * Karri.SECOND), 0, Karri.MAX_TIME);
    }

    static double seconds(long ticks) {
        return (double) ticks / Karri.SECOND;
    }

    /** MATSim gives infinity for a limit that does not apply. */
    static long duration(double seconds) {
        return Math.min(time(seconds), Karri.MAX_DURATION);
    }
}
