package karri;

import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Set;

/** Converts between the constants of one enum, or sets of them, and C's numbers. */
final class Codes<E extends Coded> {
    private final E[] constants;

    Codes(E[] constants) {
        this.constants = constants;
    }

    /** Zero for null. */
    static int code(Coded constant) {
        return constant == null ? 0 : constant.code();
    }

    /** Null for a number that only a later library knows. */
    E of(int code) {
        for (E constant : constants) {
            if (constant.code() == code) {
                return constant;
            }
        }
        return null;
    }

    Set<E> setOf(int bits) {
        return new Flags(bits);
    }

    int bits(Collection<E> flags) {
        if (flags instanceof Codes<?>.Flags ours) {
            return ours.bits;
        }
        int bits = 0;
        for (E flag : flags) {
            bits |= flag.code();
        }
        return bits;
    }

    Set<E> with(Set<E> flags, E[] added) {
        return setOf(bits(flags) | bits(Arrays.asList(added)));
    }

    Set<E> without(Set<E> flags, E[] removed) {
        return setOf(bits(flags) & ~bits(Arrays.asList(removed)));
    }

    /** A set that cannot change, and that goes back to C without being walked. */
    private final class Flags extends AbstractSet<E> {
        private final int bits;

        Flags(int bits) {
            this.bits = bits;
        }

        @Override
        public Iterator<E> iterator() {
            return Arrays.stream(constants).filter(flag -> (bits & flag.code()) != 0).iterator();
        }

        @Override
        public int size() {
            return (int) Arrays.stream(constants).filter(flag -> (bits & flag.code()) != 0).count();
        }
    }
}
