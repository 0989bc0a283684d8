package karri;

/** The library's constants and its version. Times are tenths of a second: see {@link #SECOND}. */
public final class Karri extends Constants {
    private Karri() { }

    /** The version of the native library that is loaded. */
    public static String version() {
        return Call.string(Native.version());
    }

    /** A few words for a status. */
    public static String statusText(Status status) {
        return Call.string(Native.statusText(status.code()));
    }
}
