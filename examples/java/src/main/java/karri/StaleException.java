package karri;

/** A quote or an offer that no longer holds, or a file that was made for another network. */
public final class StaleException extends KarriException {
    private static final long serialVersionUID = 1;

    StaleException(String message) {
        super(Status.STALE, message);
    }
}
