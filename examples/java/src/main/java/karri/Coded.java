package karri;

/** An enum whose constants have numbers in C. */
interface Coded {
    /** The constant's number in C. */
    int code();
}
