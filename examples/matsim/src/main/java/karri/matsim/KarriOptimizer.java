package karri.matsim;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.matsim.contrib.drt.optimizer.DrtOptimizer;
import org.matsim.contrib.drt.passenger.DrtRequest;
import org.matsim.contrib.dvrp.fleet.DvrpVehicle;
import org.matsim.contrib.dvrp.optimizer.Request;
import org.matsim.contrib.dvrp.schedule.Task;
import org.matsim.core.mobsim.framework.events.MobsimBeforeCleanupEvent;
import org.matsim.core.mobsim.framework.events.MobsimBeforeSimStepEvent;
import org.matsim.core.mobsim.framework.listeners.MobsimBeforeCleanupListener;

/**
 * Takes the requests away from DRT's optimizer, which would go through the whole fleet for each,
 * and leaves it all else. It lasts for an iteration.
 */
@SuppressWarnings("rawtypes") // MATSim's listeners take raw events
final class KarriOptimizer implements DrtOptimizer, MobsimBeforeCleanupListener {
    private final Drt drt;
    private final Traffic traffic;
    private final Mirror mirror;
    private final Inserter inserter;
    private final Queue<DrtRequest> submitted = new ConcurrentLinkedQueue<>();

    KarriOptimizer(Drt drt, Roads roads) {
        this.drt = drt;
        traffic = new Traffic(roads, drt.period);
        mirror = new Mirror(drt, roads);
        inserter = new Inserter(drt, roads, traffic, mirror);
    }

    @Override
    public void requestSubmitted(Request request) {
        DrtRequest asked = (DrtRequest) request;
        if (asked.getEarliestStartTime() > asked.getSubmissionTime()) {
            throw new IllegalArgumentException(
                "libkarri cannot dispatch the prebooked request " + request.getId());
        }
        submitted.add(asked);
    }

    @Override
    public void nextTask(DvrpVehicle vehicle) {
        Task ended = Mirror.currentTask(vehicle);
        drt.housekeeper.nextTask(vehicle);
        mirror.taskEnded(vehicle, ended);
    }

    @Override
    public void notifyMobsimBeforeSimStep(MobsimBeforeSimStepEvent event) {
        double now = event.getSimulationTime();
        if (!submitted.isEmpty() || drt.retries.hasRequestsToRetryNow(now)) {
            mirror.catchUp(now);
            traffic.follow(mirror.dispatcher, now);
            drt.retries.getRequestsToRetryNow(now).forEach(each -> inserter.insert(each, now));
            while (!submitted.isEmpty()) {
                inserter.insert(submitted.remove(), now);
            }
        }
        drt.housekeeper.notifyMobsimBeforeSimStep(event);
    }

    @Override
    public void notifyMobsimBeforeCleanup(MobsimBeforeCleanupEvent event) {
        mirror.close();
    }
}
