package karri;

/** A route of the host's own that breaks a rule of the model. */
public final class RouteException extends KarriException {
    private static final long serialVersionUID = 1;

    private final Decision.Reason reason;

    RouteException(String message, Decision.Reason reason) {
        super(Status.INFEASIBLE, message);
        this.reason = reason;
    }

    /** The rule that is broken. */
    public Decision.Reason reason() {
        return reason;
    }
}
