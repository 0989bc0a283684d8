package karri;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One visit to the library: the lock on a handle, and the memory for arguments and results. */
final class Call implements AutoCloseable {
    /** A call that writes up to {@code capacity} elements, and their number. */
    interface Lister {
        void list(MemorySegment elements, long capacity, MemorySegment count);
    }

    // karri_error: its size, its status, and then the message.
    private static final int ERROR_BYTES = 1024;
    private static final int MESSAGE_OFFSET = 8;

    final MemorySegment self;
    final Arena arena = Arena.ofConfined();
    final MemorySegment error = arena.allocate(ERROR_BYTES, Long.BYTES);
    private final Lock lock;

    /** Takes the lock, which may be null, until it is closed. */
    Call(MemorySegment self, Lock lock) {
        this.self = self;
        this.lock = lock;
        error.set(JAVA_INT, 0, ERROR_BYTES);
        if (lock != null) {
            lock.lock();
        }
    }

    /** A call on no handle. */
    static Call alone() {
        return new Call(MemorySegment.NULL, null);
    }

    @Override
    public void close() {
        if (lock != null) {
            lock.unlock();
        }
        arena.close();
    }

    void check(int code) {
        if (code != Status.OK.code()) {
            Status status = Status.CODES.of(code);
            String message = error.getString(MESSAGE_OFFSET);
            throw status == Status.STALE ? new StaleException(message)
                : new KarriException(status, message);
        }
    }

    /** Room for structs that the library fills. */
    MemorySegment room(Struct<?> struct, long count) {
        MemorySegment memory = arena.allocate(struct.bytes() * Math.max(count, 1), Long.BYTES);
        memory.set(JAVA_INT, 0, struct.bytes());
        return memory;
    }

    <T> MemorySegment put(Struct<T> struct, T value) {
        MemorySegment memory = room(struct, 1);
        struct.write(Objects.requireNonNull(value), memory, 0, this);
        return memory;
    }

    <T> MemorySegment optional(Struct<T> struct, T value) {
        return value == null ? MemorySegment.NULL : put(struct, value);
    }

    <T> MemorySegment putAll(Struct<T> struct, Collection<T> values) {
        MemorySegment memory = room(struct, values.size());
        long index = 0;
        for (T value : values) {
            struct.write(value, memory, index++, this);
        }
        return memory;
    }

    /** Writes a pointer to a list, which may be null, and then its length. */
    <T> void pointToAll(MemorySegment memory, long at, Struct<T> struct, List<T> values) {
        if (values != null) {
            memory.set(ADDRESS, at, putAll(struct, values));
            memory.set(JAVA_LONG, at + ADDRESS.byteSize(), values.size());
        }
    }

    MemorySegment string(String text) {
        if (text != null && text.indexOf(0) >= 0) {
            throw new KarriException(Status.INVALID, "a name holds the character U+0000");
        }
        return text == null ? MemorySegment.NULL : arena.allocateFrom(text);
    }

    MemorySegment path(Path path) {
        return string(path == null ? null : path.toFile().getPath());
    }

    @SuppressWarnings("restricted")
    static String string(MemorySegment text) {
        return text.address() == 0 ? null : text.reinterpret(Long.MAX_VALUE).getString(0);
    }

    /** What a call gives for the indices from 0 on, until it gives NULL. */
    static List<String> strings(IntFunction<MemorySegment> call) {
        return IntStream.iterate(0, index -> index + 1).mapToObj(index -> string(call.apply(index)))
            .takeWhile(Objects::nonNull).toList();
    }

    static String stringAt(MemorySegment memory, long at) {
        return string(memory.get(ADDRESS, at));
    }

    /** What a call writes through a pointer. */
    <T> T get(Struct<T> struct, Consumer<MemorySegment> call) {
        MemorySegment out = room(struct, 1);
        call.accept(out);
        return struct.read(out);
    }

    /** The same for a number or a pointer, which the caller reads from the result. */
    MemorySegment word(Consumer<MemorySegment> call) {
        MemorySegment out = arena.allocate(JAVA_LONG);
        call.accept(out);
        return out;
    }

    /** The elements that a call writes into room for {@code capacity}. */
    <T> List<T> upTo(Struct<T> struct, int capacity, Lister call) {
        if (capacity < 0) {
            throw new KarriException(Status.INVALID, "the count " + capacity + " is negative");
        }
        MemorySegment elements = room(struct, capacity);
        long count = word(out -> call.list(elements, capacity, out)).get(JAVA_LONG, 0);
        return struct.readAll(elements, Math.min(count, capacity));
    }

    /** A whole list. Guessing its length saves the call that asks for it. */
    <T> List<T> list(Struct<T> struct, int guess, Lister call) {
        MemorySegment count = arena.allocate(JAVA_LONG);
        MemorySegment elements = room(struct, guess);
        try {
            call.list(elements, guess, count);
        } catch (KarriException failure) {
            if (failure.status() != Status.BUFFER) {
                throw failure;
            }
            elements = room(struct, count.get(JAVA_LONG, 0));
            call.list(elements, count.get(JAVA_LONG, 0), count);
        }
        return struct.readAll(elements, count.get(JAVA_LONG, 0));
    }

    /** A whole list of numbers, each {@code width} bytes wide. */
    MemorySegment numbers(int width, Lister call) {
        MemorySegment count = word(out -> call.list(MemorySegment.NULL, 0, out));
        MemorySegment elements = arena.allocate(width * count.get(JAVA_LONG, 0), width);
        call.list(elements, count.get(JAVA_LONG, 0), count);
        return elements;
    }
}
