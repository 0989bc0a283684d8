package karri;

import static karri.Street.MINUTE;
import static karri.Street.ride;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Closing in any order, and using from any thread. */
class HandleTest {
    /** A handle that only says when it is freed. */
    private static Handle probe(Runnable freed, Resource... borrowed) {
        MemorySegment nothing = MemorySegment.ofArray(new long[1]);
        return new Handle(new Resource(nothing, pointer -> freed.run(), borrowed)) { };
    }

    @Test
    void freesOnceAndAfterTheBorrowers() {
        List<String> freed = new ArrayList<>();
        Handle lender = probe(() -> freed.add("lender"));
        Handle borrower = probe(() -> freed.add("borrower"), lender.resource);
        lender.close();
        lender.close();
        assertEquals(List.of(), freed);
        borrower.close();
        borrower.close();
        assertEquals(List.of("borrower", "lender"), freed);
    }

    @Test
    void freesWhatIsNeverClosed() throws InterruptedException {
        CountDownLatch freed = new CountDownLatch(1);
        probe(freed::countDown);
        System.gc();
        assertTrue(freed.await(30, TimeUnit.SECONDS));
    }

    @Test
    void aDispatcherOutlivesWhatItWasMadeOf() {
        try (Street street = new Street()) {
            street.network.close();
            street.hierarchy.close();
            street.fleet.close();
            assertEquals(7, street.dispatcher.insertRequest(ride(1, 2, 5).build()).vehicle());
            assertEquals("the Network is closed", assertThrows(IllegalStateException.class,
                () -> new Fleet(street.network)).getMessage());
        }
    }

    @Test
    void aFleetKeepsTheRoadsThatItWasSwitchedTo() {
        try (Street street = new Street()) {
            try (Network slow = Street.network(Street.CORNERS, 2 * MINUTE);
                 Hierarchy hierarchy = new Hierarchy(slow)) {
                street.dispatcher.switchHierarchy(hierarchy);
            }
            street.hierarchy.close();
            street.network.close();
            assertEquals(5 * MINUTE,
                street.dispatcher.insertRequest(ride(1, 2, 5).build()).pickupTime());
            street.dispatcher.close();
            street.fleet.addVehicle(Street.van(9, 3).build());
            assertEquals(3, street.fleet.vehicles().length);
        }
    }

    @Test
    void threadsTakeTurns() {
        try (Street street = new Street()) {
            inThreads(IntStream.range(0, 4).<Runnable>mapToObj(thread -> () -> {
                for (int id = 100 * thread + 100; id < 100 * thread + 150; id++) {
                    street.fleet.addVehicle(Street.van(id, id % 20).build());
                    street.dispatcher.insertRequest(ride(id, id % 7, 10 + id % 9).build());
                }
            }).toList());
            int rides = 0;
            for (long vehicle : street.fleet.vehicles()) {
                rides += street.dispatcher.rides(vehicle).size();
            }
            assertEquals(200, rides);
        }
    }

    @Test
    void closesUnderOtherThreadsFeet() {
        Random random = new Random(1);
        for (int round = 0; round < 30; round++) {
            Street street = new Street();
            List<Runnable> jobs = new ArrayList<>(List.of(street.network::close,
                street.hierarchy::close, street.fleet::close, street.dispatcher::close,
                () -> assertThrows(IllegalStateException.class, () -> {
                    while (true) {
                        assertEquals(7, street.dispatcher.quoteRequest(ride(1, 2, 5).build())
                            .vehicle());
                    }
                })));
            Collections.shuffle(jobs, random);
            inThreads(jobs);
        }
    }

    private static void inThreads(List<Runnable> jobs) {
        jobs.stream().map(job -> CompletableFuture.runAsync(job, Thread.ofPlatform()::start))
            .toList().forEach(CompletableFuture::join);
    }
}
