package karri.matsim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.matsim.api.core.v01.events.Event;
import org.matsim.api.core.v01.network.Link;
import org.matsim.contrib.drt.optimizer.DrtRequestInsertionRetryParams;
import org.matsim.contrib.drt.optimizer.insertion.CostCalculationStrategy;
import org.matsim.contrib.drt.passenger.DrtOfferAcceptor;
import org.matsim.contrib.drt.passenger.PromisedPickupTimeWindowDrtOfferAcceptor;
import org.matsim.contrib.drt.passenger.events.DrtRequestSubmittedEvent;
import org.matsim.contrib.drt.run.DrtConfigGroup;
import org.matsim.contrib.drt.scheduler.EmptyVehicleRelocator;
import org.matsim.contrib.drt.speedup.DrtSpeedUpParams;
import org.matsim.contrib.dvrp.passenger.PassengerPickedUpEvent;
import org.matsim.contrib.dvrp.passenger.PassengerRequestRejectedEvent;
import org.matsim.contrib.dvrp.passenger.PassengerRequestScheduledEvent;
import org.matsim.contrib.dvrp.run.AbstractDvrpModeQSimModule;
import org.matsim.contrib.dvrp.run.DvrpConfigGroup;
import org.matsim.contrib.dvrp.vrpagent.TaskStartedEvent;
import org.matsim.core.controler.AbstractModule;
import org.matsim.core.controler.Controler;
import org.matsim.core.events.handler.BasicEventHandler;
import org.matsim.core.router.util.TravelTime;

/** Whole runs of MATSim in a small town. Where DRT's own search is the measure, it runs too. */
class KarriDrtTest {
    /** Two days that are decided alike still part ways, and differ by this many riders. */
    private static final int CHANCE = Town.RIDERS / 25;

    @TempDir
    private Path out;
    private final List<Event> events = new ArrayList<>();

    @Test
    void keepsHardLimits() {
        Trial.Day day = runBesideDrt(KarriDrtTest::plain);
        assertTrue(day.served() < Town.RIDERS, "the town is too quiet");
        assertEquals(0, day.late());
        assertEquals(Town.RIDERS,
            day.served() + eventsOf(PassengerRequestRejectedEvent.class).size());
    }

    @Test
    void goesPastSoftLimits() {
        Trial.Day day = runBesideDrt(town -> {
            town.service.drt.rejectRequestIfMaxWaitOrTravelTimeViolated = false;
            return plain(town);
        });
        assertEquals(Town.RIDERS, day.served());
        assertTrue(day.late() > 0);
    }

    /** Roads seem fast just when they are sampled, so DRT refuses what libkarri proposes. */
    @Test
    void rejectsNoOneUnderSoftLimits() {
        Town town = new Town(1, 8);
        town.service.drt.rejectRequestIfMaxWaitOrTravelTimeViolated = false;
        town.service.drt.maxWaitTime = 2400;
        town.service.drt.maxTravelTimeBeta = 2400;
        TravelTime times = (link, time, person, vehicle) ->
            link.getLength() / link.getFreespeed() * (time % 900 == 0 ? 0.2 : 1);
        assertEquals(8, run(town.service.controler(times)).getFirst().served());
    }

    @Test
    void followsTheTimeOfDay() {
        runBesideDrt(town -> new Congestion(town.service.network,
            new TreeMap<>(Map.of(0.0, 1.0, 900.0, 0.4, 2700.0, 1.5))).controler(town.service));
    }

    @Test
    void learnsTravelTimesFromOneIterationToTheNext() {
        Town town = new Town();
        town.service.config.controler().setLastIteration(2);
        DvrpConfigGroup.get(town.service.config).travelTimeEstimationAlpha = 1;
        Controler controler = plain(town);
        new Congestion(town.service.network, new TreeMap<>(Map.of(0.0, 0.7))).slowDown(controler);
        List<Trial.Day> days = run(controler);
        assertTrue(days.getLast().late() < days.getFirst().late(), days.toString());
    }

    @Test
    void servesStops() throws IOException {
        StringBuilder stops = new StringBuilder("<!DOCTYPE transitSchedule SYSTEM "
            + "'transitSchedule_v2.dtd'><transitSchedule><transitStops>");
        List<Link> links = new Town().links;
        for (int index = 0; index < links.size(); index += 25) {
            var at = links.get(index).getToNode().getCoord();
            stops.append("<stopFacility id='%s' x='%s' y='%s' linkRefId='%1$s'/>"
                .formatted(index, at.getX(), at.getY()));
        }
        Path file = Files.writeString(out.resolve("stops.xml"),
            stops + "</transitStops></transitSchedule>");
        runBesideDrt(town -> {
            town.service.drt.operationalScheme = DrtConfigGroup.OperationalScheme.stopbased;
            town.service.drt.transitStopFile = file.toString();
            return plain(town);
        });
        assertTrue(eventsOf(TaskStartedEvent.class).stream()
            .filter(task -> task.getTaskType().name().equals("STOP"))
            .allMatch(stop -> Integer.parseInt(stop.getLinkId().toString()) % 25 == 0));
    }

    @Test
    void goesOnWithDepotsAndRetries() {
        runBesideDrt(town -> {
            DrtRequestInsertionRetryParams retries = new DrtRequestInsertionRetryParams();
            retries.maxRequestAge = 600;
            town.service.drt.addParameterSet(retries);
            town.service.drt.idleVehiclesReturnToDepots = true;
            return plain(town);
        });
        Map<Object, Double> submitted = new HashMap<>();
        eventsOf(DrtRequestSubmittedEvent.class)
            .forEach(asked -> submitted.put(asked.getRequestId(), asked.getTime()));
        assertTrue(eventsOf(PassengerRequestScheduledEvent.class).stream().anyMatch(ride ->
            ride.getTime() > submitted.get(ride.getRequestId()) + 60), "no one was tried again");
        assertTrue(eventsOf(TaskStartedEvent.class).stream().anyMatch(task ->
            task.getTaskType().equals(EmptyVehicleRelocator.RELOCATE_VEHICLE_TASK_TYPE)));
    }

    @Test
    void decidesAlikeOnQSimsThreads() {
        Trial.Day alone = run(plain(new Town())).getFirst();
        Town town = new Town();
        town.service.config.qsim().setNumberOfThreads(2);
        Trial.Day together = run(plain(town)).getFirst();
        assertEquals(alone.served(), together.served());
        assertEquals(alone.meanWait(), together.meanWait(), 1e-9);
    }

    @Test
    void makesOffersThatRidersMayDeclineOrTighten() {
        DrtOfferAcceptor window = new PromisedPickupTimeWindowDrtOfferAcceptor(30);
        run(binding(DrtOfferAcceptor.class, (request, departure, arrival) ->
            departure > request.getSubmissionTime() + 500 ? Optional.empty()
                : window.acceptDrtOffer(request, departure, arrival)));
        assertTrue(eventsOf(PassengerRequestRejectedEvent.class).stream()
            .anyMatch(rejected -> rejected.getCause().equals("offer_rejected")));
        Map<Object, Double> offered = new HashMap<>();
        eventsOf(PassengerRequestScheduledEvent.class)
            .forEach(offer -> offered.put(offer.getRequestId(), offer.getPickupTime()));
        assertFalse(offered.isEmpty());
        for (PassengerPickedUpEvent pickup : eventsOf(PassengerPickedUpEvent.class)) {
            assertTrue(pickup.getTime() <= offered.get(pickup.getRequestId()) + 33, "" + pickup);
        }
    }

    @Test
    void sitsOutTheIterationsThatTeleport() {
        Town town = new Town();
        town.service.drt.addParameterSet(new DrtSpeedUpParams());
        town.service.config.controler().setLastIteration(2);
        List<Trial.Day> days = run(plain(town));
        assertEquals(0, days.get(1).dispatch());
        assertTrue(days.get(2).dispatch() > 0);
    }

    @Test
    void refusesByName() {
        assertRefused("advanceRequestPlanningHorizon = 600", town -> {
            town.service.drt.advanceRequestPlanningHorizon = 600;
            return plain(town);
        });
        assertRefused("disallowedNextLinks, as on link 5", town -> {
            town.links.get(5).getAttributes().putAttribute("disallowedNextLinks", "7");
            return plain(town);
        });
        assertRefused("the CostCalculationStrategy karri.matsim.KarriDrtTest",
            town -> binding(CostCalculationStrategy.class, (request, insertion, times) -> 0));
        DrtConfigGroup later = new DrtConfigGroup() {
            @Parameter
            public int shiftLength = 8;
        };
        assertTrue(assertThrows(IllegalArgumentException.class, () -> Refusals.checkConfig(later))
            .getMessage().endsWith("with shiftLength = 8"));
    }

    private void assertRefused(String name, Function<Town, Controler> setUp) {
        String trace = Throwables.getStackTraceAsString(
            assertThrows(RuntimeException.class, () -> run(setUp.apply(new Town()))));
        assertTrue(trace.contains("libkarri cannot dispatch the mode drt with " + name), trace);
    }

    private static Controler plain(Town town) {
        return town.service.controler();
    }

    private static <T> Controler binding(Class<T> role, T bound) {
        return plain(new Town()).addOverridingQSimModule(new AbstractDvrpModeQSimModule("drt") {
            @Override
            protected void configureQSim() {
                bindModal(role).toInstance(bound);
            }
        });
    }

    private Trial.Day runBesideDrt(Function<Town, Controler> setUp) {
        Trial.Day theirs = Trial.run(setUp.apply(new Town()), false, out.resolve("drt")).getLast();
        Trial.Day ours = run(setUp.apply(new Town())).getLast();
        assertTrue(ours.served() >= theirs.served() - CHANCE, ours + " against " + theirs);
        assertTrue(ours.late() <= theirs.late() + CHANCE, ours + " against " + theirs);
        return ours;
    }

    private List<Trial.Day> run(Controler controler) {
        controler.addOverridingModule(new AbstractModule() {
            @Override
            public void install() {
                addEventHandlerBinding().toInstance((BasicEventHandler) events::add);
            }
        });
        return Trial.run(controler, true, out.resolve("libkarri"));
    }

    private <T> List<T> eventsOf(Class<T> kind) {
        return events.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
