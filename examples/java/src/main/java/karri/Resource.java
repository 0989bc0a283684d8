package karri;

import static java.lang.foreign.ValueLayout.ADDRESS;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;

/**
 * An object of the library. It is freed once its handle is closed and no other object borrows it.
 * It does not refer to its handle, so that one which is never closed can still be collected.
 */
final class Resource {
    final MemorySegment pointer;
    final ReadWriteLock lock;
    private final Consumer<MemorySegment> free;
    private final AtomicInteger users = new AtomicInteger(1);
    private List<Resource> borrowed; // guarded by the lock, as is `closed`
    private boolean closed;

    /** {@code out} holds the new pointer. The caller keeps {@code borrowed} alive meanwhile. */
    Resource(MemorySegment out, Consumer<MemorySegment> free, Resource... borrowed) {
        this(out, free, new ReentrantReadWriteLock(), borrowed);
    }

    Resource(MemorySegment out, Consumer<MemorySegment> free, ReadWriteLock lock,
             Resource... borrowed) {
        this.pointer = out.get(ADDRESS, 0);
        this.free = free;
        this.lock = lock;
        this.borrowed = retain(borrowed);
    }

    boolean isClosed() {
        return closed;
    }

    Resource[] borrowed() {
        return borrowed.toArray(Resource[]::new);
    }

    /** Borrows these in place of the others. */
    void borrowInstead(Resource... others) {
        List<Resource> before = borrowed;
        borrowed = retain(others);
        before.forEach(Resource::release);
    }

    /** Waits for the calls under way. The handle calls it once. */
    void close() {
        exclusively(() -> closed = true);
        release();
    }

    private static List<Resource> retain(Resource... all) {
        for (Resource each : all) {
            each.users.incrementAndGet();
        }
        return List.of(all);
    }

    private void release() {
        if (users.decrementAndGet() == 0) {
            exclusively(() -> free.accept(pointer));
            borrowed.forEach(Resource::release);
        }
    }

    private void exclusively(Runnable action) {
        Lock exclusive = lock.writeLock();
        exclusive.lock();
        try {
            action.run();
        } finally {
            exclusive.unlock();
        }
    }
}
