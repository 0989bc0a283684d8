package karri;

import java.util.List;

/** A request among many that the library refused. Those before it stand, and none after it. */
public final class BatchException extends KarriException {
    private static final long serialVersionUID = 1;

    private final transient List<Decision> decided;

    BatchException(KarriException failure, List<Decision> decided) {
        super(failure.status(), failure.getMessage());
        this.decided = decided;
    }

    /** The decisions that stand. Their number is the index of the request at fault. */
    public List<Decision> decided() {
        return decided;
    }
}
