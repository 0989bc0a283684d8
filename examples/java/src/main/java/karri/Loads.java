package karri;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** An amount for each kind of load besides seats. The host decides what each kind stands for. */
public final class Loads {
    /** Zero of every kind. */
    public static final Loads NONE = of();

    private final int[] amounts;

    private Loads(int[] amounts) {
        this.amounts = amounts;
    }

    /** The amounts of the first kinds, and zero of the others. */
    public static Loads of(int... amounts) {
        if (amounts.length > Karri.LOAD_KINDS) {
            throw new KarriException(Status.LIMIT, amounts.length
                + " kinds of load are given, and the most is " + Karri.LOAD_KINDS);
        }
        return new Loads(Arrays.copyOf(amounts, Karri.LOAD_KINDS));
    }

    /** The amount of one kind, counted from 0. */
    public int get(int kind) {
        return amounts[kind];
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Loads loads && Arrays.equals(amounts, loads.amounts);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(amounts);
    }

    @Override
    public String toString() {
        return Arrays.toString(amounts);
    }

    static Loads read(MemorySegment memory, long at) {
        int[] amounts = new int[Karri.LOAD_KINDS];
        MemorySegment.copy(memory, JAVA_INT, at, amounts, 0, amounts.length);
        return Arrays.equals(amounts, NONE.amounts) ? NONE : new Loads(amounts);
    }

    void write(MemorySegment memory, long at) {
        MemorySegment.copy(amounts, 0, memory, JAVA_INT, at, amounts.length);
    }
}
