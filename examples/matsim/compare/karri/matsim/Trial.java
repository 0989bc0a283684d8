package karri.matsim;

import com.google.inject.Singleton;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.matsim.contrib.drt.analysis.DrtEventSequenceCollector;
import org.matsim.contrib.drt.analysis.DrtEventSequenceCollector.EventSequence;
import org.matsim.contrib.drt.optimizer.DrtOptimizer;
import org.matsim.contrib.drt.optimizer.DrtRequestInsertionRetryQueue;
import org.matsim.contrib.drt.run.DrtConfigGroup;
import org.matsim.contrib.drt.run.DrtControlerCreator;
import org.matsim.contrib.drt.run.MultiModeDrtConfigGroup;
import org.matsim.contrib.dvrp.fleet.DvrpVehicle;
import org.matsim.contrib.dvrp.optimizer.Request;
import org.matsim.contrib.dvrp.path.VrpPaths;
import org.matsim.contrib.dvrp.run.AbstractDvrpModeModule;
import org.matsim.contrib.dvrp.run.AbstractDvrpModeQSimModule;
import org.matsim.contrib.dvrp.run.DvrpConfigGroup;
import org.matsim.contrib.dvrp.schedule.DriveTask;
import org.matsim.core.config.Config;
import org.matsim.core.config.ConfigUtils;
import org.matsim.core.controler.Controler;
import org.matsim.core.controler.OutputDirectoryHierarchy.OverwriteFileSetting;
import org.matsim.core.controler.listener.IterationEndsListener;
import org.matsim.core.mobsim.framework.events.MobsimBeforeSimStepEvent;

/** One run of MATSim with one DRT mode, which counts the riders and times the optimizer. */
final class Trial {
    /**
     * An iteration. A rider is {@code late} who alights after the request's latest arrival.
     * {@code dispatch} is all the CPU time in the optimizer, and {@code preparing} that for DRT's
     * matrix or for the library's first hierarchy. All times are seconds.
     */
    record Day(int iteration, int requests, int served, long late, double meanWait,
               double meanRide, double meters, double preparing, double dispatch)
        implements Serializable { }

    private static final int WORKERS_EVERY = 600;

    private final List<Day> days = new ArrayList<>();
    private final Stopwatch stopwatch = new Stopwatch();
    private double preparing;
    private double meters;

    private Trial() { }

    static Controler load(String configFile) {
        Config config = ConfigUtils.loadConfig(configFile,
            new MultiModeDrtConfigGroup(), new DvrpConfigGroup());
        config.removeModule("otfvis"); // the viewer, whose settings MATSim's examples have
        return DrtControlerCreator.createControler(config, false);
    }

    static List<Day> run(Controler controler, boolean withKarri, Path out) {
        DrtConfigGroup config = DrtConfigGroup.getSingleModeDrtConfig(controler.getConfig());
        config.numberOfThreads = 1;
        var run = controler.getConfig().controler();
        run.setOutputDirectory(out.toString());
        run.setOverwriteFileSetting(OverwriteFileSetting.deleteDirectoryIfExists);
        run.setCreateGraphs(false);
        run.setDumpDataAtEnd(false);
        if (withKarri) {
            KarriDrt.install(controler);
        }
        Trial trial = new Trial();
        controler.addOverridingModule(trial.counting(config, withKarri));
        controler.addOverridingQSimModule(trial.timing(config, withKarri));
        controler.run();
        return trial.days;
    }

    private AbstractDvrpModeModule counting(DrtConfigGroup config, boolean withKarri) {
        return new AbstractDvrpModeModule(config.getMode()) {
            @Override
            public void install() {
                addControlerListenerBinding().toProvider(modalProvider(getter ->
                    (IterationEndsListener) event -> count(event.getIteration(),
                        getter.getModal(DrtEventSequenceCollector.class))));
            }
        };
    }

    private AbstractDvrpModeQSimModule timing(DrtConfigGroup config, boolean withKarri) {
        return new AbstractDvrpModeQSimModule(config.getMode()) {
            @Override
            protected void configureQSim() {
                bindModal(DrtOptimizer.class).toProvider(modalProvider(getter -> {
                    double start = Stopwatch.processSeconds();
                    DrtOptimizer optimizer = withKarri ? getter.getModal(KarriOptimizer.class)
                        : Drt.ownOptimizer(config, getter,
                            getter.getModal(DrtRequestInsertionRetryQueue.class));
                    preparing = Stopwatch.processSeconds() - start;
                    // What the workers have done so far is no dispatch.
                    stopwatch.addWorkers();
                    stopwatch.lap();
                    return new Timed(optimizer);
                })).in(Singleton.class);
            }
        };
    }

    private void count(int iteration, DrtEventSequenceCollector events) {
        List<EventSequence> rides = events.getPerformedRequestSequences().values().stream()
            .filter(EventSequence::isCompleted).toList();
        days.add(new Day(iteration, events.getRequestSubmissions().size(), rides.size(),
            rides.stream().filter(ride -> delay(ride) > 0).count(),
            mean(rides, ride -> pickup(ride) - ride.getSubmitted().getTime()),
            mean(rides, ride -> dropoff(ride) - pickup(ride)),
            meters, preparing, stopwatch.lap()));
        meters = 0;
    }

    private static double mean(Collection<EventSequence> rides,
                               ToDoubleFunction<EventSequence> seconds) {
        return rides.stream().mapToDouble(seconds).average().orElse(0);
    }

    private static double pickup(EventSequence ride) {
        return ride.getPickedUp().orElseThrow().getTime();
    }

    private static double dropoff(EventSequence ride) {
        return ride.getDroppedOff().orElseThrow().getTime();
    }

    private static double delay(EventSequence ride) {
        return dropoff(ride) - ride.getSubmitted().getLatestDropoffTime();
    }

    /** MATSim lets only one thread into an optimizer at a time. */
    private final class Timed implements DrtOptimizer {
        private final DrtOptimizer optimizer;

        Timed(DrtOptimizer optimizer) {
            this.optimizer = optimizer;
        }

        @Override
        public void requestSubmitted(Request request) {
            stopwatch.time(() -> optimizer.requestSubmitted(request));
        }

        @Override
        public void nextTask(DvrpVehicle vehicle) {
            if (Mirror.currentTask(vehicle) instanceof DriveTask drive) {
                meters += VrpPaths.calcDistance(drive.getPath());
            }
            stopwatch.time(() -> optimizer.nextTask(vehicle));
        }

        @Override
        @SuppressWarnings("rawtypes")
        public void notifyMobsimBeforeSimStep(MobsimBeforeSimStepEvent event) {
            stopwatch.time(() -> optimizer.notifyMobsimBeforeSimStep(event));
            if (event.getSimulationTime() % WORKERS_EVERY == 0) {
                stopwatch.addWorkers();
            }
        }
    }
}
