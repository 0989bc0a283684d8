package karri.matsim;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import karri.Request;
import org.matsim.contrib.drt.optimizer.DefaultDrtOptimizer;
import org.matsim.contrib.drt.optimizer.DrtOptimizer;
import org.matsim.contrib.drt.optimizer.DrtRequestInsertionRetryParams;
import org.matsim.contrib.drt.optimizer.DrtRequestInsertionRetryQueue;
import org.matsim.contrib.drt.optimizer.VehicleDataEntryFactoryImpl;
import org.matsim.contrib.drt.optimizer.VehicleEntry;
import org.matsim.contrib.drt.optimizer.depot.DepotFinder;
import org.matsim.contrib.drt.optimizer.insertion.CostCalculationStrategy;
import org.matsim.contrib.drt.optimizer.insertion.DefaultIncrementalStopDurationEstimator;
import org.matsim.contrib.drt.optimizer.insertion.DefaultInsertionCostCalculator;
import org.matsim.contrib.drt.optimizer.insertion.IncrementalStopDurationEstimator;
import org.matsim.contrib.drt.optimizer.insertion.InsertionCostCalculator;
import org.matsim.contrib.drt.optimizer.insertion.InsertionDetourTimeCalculator;
import org.matsim.contrib.drt.optimizer.insertion.InsertionGenerator.Insertion;
import org.matsim.contrib.drt.optimizer.insertion.InsertionWithDetourData;
import org.matsim.contrib.drt.optimizer.insertion.InsertionWithDetourData.InsertionDetourData;
import org.matsim.contrib.drt.optimizer.insertion.UnplannedRequestInserter;
import org.matsim.contrib.drt.optimizer.rebalancing.RebalancingStrategy;
import org.matsim.contrib.drt.passenger.AcceptedDrtRequest;
import org.matsim.contrib.drt.passenger.DrtOfferAcceptor;
import org.matsim.contrib.drt.passenger.DrtRequest;
import org.matsim.contrib.drt.run.DrtConfigGroup;
import org.matsim.contrib.drt.scheduler.DefaultRequestInsertionScheduler;
import org.matsim.contrib.drt.scheduler.DrtScheduleInquiry;
import org.matsim.contrib.drt.scheduler.EmptyVehicleRelocator;
import org.matsim.contrib.drt.scheduler.RequestInsertionScheduler;
import org.matsim.contrib.dvrp.fleet.DvrpVehicle;
import org.matsim.contrib.dvrp.fleet.Fleet;
import org.matsim.contrib.dvrp.passenger.PassengerRequestRejectedEvent;
import org.matsim.contrib.dvrp.passenger.PassengerRequestScheduledEvent;
import org.matsim.contrib.dvrp.run.DvrpMode;
import org.matsim.contrib.dvrp.schedule.ScheduleTimingUpdater;
import org.matsim.core.api.experimental.events.EventsManager;
import org.matsim.core.config.Config;
import org.matsim.core.mobsim.framework.MobsimTimer;
import org.matsim.core.modal.ModalProviders.InstanceGetter;

/**
 * All that we use of DRT and that differs between MATSim's versions. This is for 15.0-SNAPSHOT of
 * February 2023, and docs/simulators.md lists what a later one changes.
 */
final class Drt {
    /** What a rider asks for or has accepted, in MATSim's time. */
    record Terms(double latestPickup, double latestDropoff) {
        static Terms of(DrtRequest request) {
            return new Terms(request.getLatestStartTime(), request.getLatestArrivalTime());
        }

        static Terms of(AcceptedDrtRequest request) {
            return new Terms(request.getLatestStartTime(), request.getLatestArrivalTime());
        }

        /** The library's request on these terms, with each limit later by the margin. */
        Request ask(Request.Builder request, double margin, double now) {
            return request.maxWait(Ticks.duration(latestPickup + Mirror.STARTING + margin - now))
                .maxTrip(Ticks.duration(latestDropoff + margin - now)).build();
        }
    }

    /** The settings that are honoured. DRT applies most to the requests, fleet or network. */
    static final Set<String> PARAMETERS = Set.of("mode", "useModeFilteredSubnetwork",
        "stopDuration", "maxWaitTime", "maxTravelTimeAlpha", "maxTravelTimeBeta",
        "maxAbsoluteDetour", "rejectRequestIfMaxWaitOrTravelTimeViolated",
        "changeStartLinkToLastLinkInSchedule", "idleVehiclesReturnToDepots", "operationalScheme",
        "maxWalkDistance", "vehiclesFile", "transitStopFile", "drtServiceAreaShapeFile",
        "writeDetailedCustomerStats", "numberOfThreads", "storeUnsharedPath");
    static final Set<String> PARAMETER_SETS = Set.of("ExtensiveInsertionSearch",
        "SelectiveInsertionSearch", "zonalSystem", "rebalancing", "drtfare", "drtSpeedUp",
        "dvrpRequestRetry");

    final double stopDuration;
    final boolean hasHardLimits;
    /** For how long a link's travel time holds. */
    final double period;
    final Collection<DvrpVehicle> vehicles;
    final DrtRequestInsertionRetryQueue retries;
    /** DRT's own optimizer, for its vehicles' tasks and its rebalancing. It gets no request. */
    final DrtOptimizer housekeeper;

    private final String mode;
    private final EventsManager events;
    private final ScheduleTimingUpdater timing;
    private final VehicleEntry.EntryFactory entries;
    private final InsertionDetourTimeCalculator detours;
    private final InsertionCostCalculator costs;
    private final DrtOfferAcceptor acceptor;
    private final RequestInsertionScheduler scheduler;

    Drt(DrtConfigGroup config, InstanceGetter<DvrpMode> getter) {
        stopDuration = config.stopDuration;
        hasHardLimits = config.rejectRequestIfMaxWaitOrTravelTimeViolated;
        period = getter.get(Config.class).travelTimeCalculator().getTraveltimeBinSize();
        vehicles = getter.getModal(Fleet.class).getVehicles().values();
        retries = getter.getModal(DrtRequestInsertionRetryQueue.class);
        housekeeper = ownOptimizer(config, getter,
            new DrtRequestInsertionRetryQueue(new DrtRequestInsertionRetryParams()));
        mode = config.getMode();
        events = getter.get(EventsManager.class);
        timing = getter.getModal(ScheduleTimingUpdater.class);
        acceptor = getter.getModal(DrtOfferAcceptor.class);
        entries = standard(config, getter, VehicleEntry.EntryFactory.class,
            VehicleDataEntryFactoryImpl.class);
        detours = new InsertionDetourTimeCalculator(standard(config, getter,
            IncrementalStopDurationEstimator.class, DefaultIncrementalStopDurationEstimator.class),
            null);
        costs = standard(config, getter, InsertionCostCalculator.class,
            DefaultInsertionCostCalculator.class);
        scheduler = standard(config, getter, RequestInsertionScheduler.class,
            DefaultRequestInsertionScheduler.class);
        standard(config, getter, CostCalculationStrategy.class, hasHardLimits
            ? CostCalculationStrategy.RejectSoftConstraintViolations.class
            : CostCalculationStrategy.DiscourageSoftConstraintViolations.class);
    }

    /** Those that the config's list of parameters does not show. */
    static List<String> settingsNotHonoured(DrtConfigGroup config) {
        return config.advanceRequestPlanningHorizon == 0 ? List.of()
            : List.of("advanceRequestPlanningHorizon = " + config.advanceRequestPlanningHorizon);
    }

    static DrtOptimizer ownOptimizer(DrtConfigGroup config, InstanceGetter<DvrpMode> getter,
                                     DrtRequestInsertionRetryQueue retries) {
        return new DefaultDrtOptimizer(config, getter.getModal(Fleet.class),
            getter.get(MobsimTimer.class), getter.getModal(DepotFinder.class),
            getter.getModal(RebalancingStrategy.class), getter.getModal(DrtScheduleInquiry.class),
            getter.getModal(ScheduleTimingUpdater.class),
            getter.getModal(EmptyVehicleRelocator.class),
            getter.getModal(UnplannedRequestInserter.class), retries);
    }

    static int seats(DvrpVehicle vehicle) {
        return vehicle.getCapacity();
    }

    /** The vehicle's route with fresh times, or null if it takes no rider now. */
    VehicleEntry route(DvrpVehicle vehicle, double now) {
        timing.updateTimings(vehicle);
        return entries.create(vehicle, now);
    }

    /** The insertion with its times, if DRT's own rules allow it. */
    Optional<InsertionWithDetourData> check(DrtRequest request, Insertion insertion,
                                            InsertionDetourData legs) {
        var times = detours.calculateDetourTimeInfo(insertion, legs, request);
        return costs.calculate(request, insertion, times)
            < InsertionCostCalculator.INFEASIBLE_SOLUTION_COST
            ? Optional.of(new InsertionWithDetourData(insertion, legs, times)) : Optional.empty();
    }

    Optional<AcceptedDrtRequest> offer(DrtRequest request, InsertionWithDetourData insertion) {
        return acceptor.acceptDrtOffer(request,
            insertion.detourTimeInfo.pickupDetourInfo.departureTime,
            insertion.detourTimeInfo.dropoffDetourInfo.arrivalTime);
    }

    void schedule(AcceptedDrtRequest request, InsertionWithDetourData insertion, double now) {
        var tasks = scheduler.scheduleRequest(request, insertion);
        events.processEvent(new PassengerRequestScheduledEvent(now, mode, request.getId(),
            request.getPassengerId(), insertion.insertion.vehicleEntry.vehicle.getId(),
            tasks.pickupTask.getEndTime(), tasks.dropoffTask.getBeginTime()));
    }

    void retryOrReject(DrtRequest request, String cause, double now) {
        if (!retries.tryAddFailedRequest(request, now)) {
            events.processEvent(new PassengerRequestRejectedEvent(now, mode, request.getId(),
                request.getPassengerId(), cause));
        }
    }

    private static <T> T standard(DrtConfigGroup config, InstanceGetter<DvrpMode> getter,
                                  Class<T> role, Class<? extends T> known) {
        T bound = getter.getModal(role);
        if (bound.getClass() != known) {
            throw Refusals.refusal(config,
                "the " + role.getSimpleName() + " " + bound.getClass().getName());
        }
        return bound;
    }
}
