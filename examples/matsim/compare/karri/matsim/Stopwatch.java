package karri.matsim;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;

/**
 * Adds up the CPU time of calls, so that a busy machine gives nearly the figures of an idle one. It
 * counts the calling thread, and the pools that DRT hands its search and paths to.
 */
final class Stopwatch {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    /** QSim's own threads, and those for events, have other names. */
    private static final String WORKER = "(ForkJoinPool|pool)-.*";

    private final Map<Long, Long> workers = new HashMap<>();
    private long nanos;

    /** The CPU time of all threads so far, the compiler's and the garbage collector's too. */
    static double processSeconds() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
    }

    void time(Runnable call) {
        long start = THREADS.getCurrentThreadCpuTime();
        call.run();
        nanos += THREADS.getCurrentThreadCpuTime() - start;
    }

    /** Call it now and then, since a worker that has ended can no longer be asked. */
    void addWorkers() {
        for (ThreadInfo thread : THREADS.getThreadInfo(THREADS.getAllThreadIds())) {
            if (thread != null && thread.getThreadName().matches(WORKER)) {
                long before = workers.getOrDefault(thread.getThreadId(), 0L);
                long spent = Math.max(before, THREADS.getThreadCpuTime(thread.getThreadId()));
                workers.put(thread.getThreadId(), spent);
                nanos += spent - before;
            }
        }
    }

    /** Gives the seconds so far, and starts from zero. */
    double lap() {
        double seconds = nanos / 1e9;
        nanos = 0;
        return seconds;
    }
}
