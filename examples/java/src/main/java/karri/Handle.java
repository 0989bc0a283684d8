package karri;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * An object in the library's memory. Any thread may use or close it, and calls that must not
 * overlap wait for each other. Handles may be closed in any order: the memory stays while another
 * needs it. One that is never closed is freed after it has become unreachable.
 */
public abstract class Handle implements AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();

    final Resource resource;
    private final Cleaner.Cleanable closing;

    @SuppressWarnings("this-escape") // the cleaner never looks into the handle
    Handle(Resource resource) {
        this.resource = resource;
        closing = CLEANER.register(this, resource::close);
    }

    /** Waits for calls under way. Later ones throw {@link IllegalStateException}. */
    @Override
    public final void close() {
        closing.clean();
    }

    /** Makes a call that others may overlap. */
    final <T> T shared(Function<Call, T> body) {
        return holding(resource.lock.readLock(), body);
    }

    /** Makes a call that no other may overlap. */
    final <T> T exclusive(Function<Call, T> body) {
        return holding(resource.lock.writeLock(), body);
    }

    /** The same for a call without a result. */
    final void change(Consumer<Call> body) {
        exclusive(call -> {
            body.accept(call);
            return null;
        });
    }

    private <T> T holding(Lock lock, Function<Call, T> body) {
        try (Call call = new Call(resource.pointer, lock)) {
            if (resource.isClosed()) {
                throw new IllegalStateException("the " + getClass().getSimpleName() + " is closed");
            }
            return body.apply(call);
        } finally {
            Reference.reachabilityFence(this);
        }
    }
}
