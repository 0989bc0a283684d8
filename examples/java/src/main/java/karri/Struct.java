package karri;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;

/** How a record lies in memory. Every struct starts with its size. */
record Struct<T>(int bytes, Reader<T> reader, Writer<T> writer) {
    interface Reader<T> {
        T read(MemorySegment memory, long at);
    }

    interface Writer<T> {
        void write(T value, MemorySegment memory, long at, Call call);
    }

    T read(MemorySegment memory) {
        return reader.read(memory, 0);
    }

    List<T> readAll(MemorySegment memory, long count) {
        List<T> all = new ArrayList<>(Math.toIntExact(count));
        for (long index = 0; index < count; index++) {
            all.add(reader.read(memory, index * bytes));
        }
        return Collections.unmodifiableList(all);
    }

    void write(T value, MemorySegment memory, long index, Call call) {
        memory.set(JAVA_INT, index * bytes, bytes);
        writer.write(value, memory, index * bytes, call);
    }

    /** What the library's call for the struct's defaults gives. */
    T defaults(BiConsumer<Call, MemorySegment> init) {
        try (Call call = Call.alone()) {
            return call.get(this, out -> init.accept(call, out));
        }
    }
}
