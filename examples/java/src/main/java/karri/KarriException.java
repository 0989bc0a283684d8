package karri;

/** A call that failed, with the library's message. The call has changed nothing but the clock. */
public class KarriException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Status status;

    KarriException(Status status, String message) {
        super(message);
        this.status = status;
    }

    /** The kind of failure. */
    public Status status() {
        return status;
    }
}
