package karri.matsim;

import com.google.inject.Singleton;
import org.matsim.api.core.v01.network.Network;
import org.matsim.contrib.drt.optimizer.DrtOptimizer;
import org.matsim.contrib.drt.optimizer.insertion.DrtInsertionSearch;
import org.matsim.contrib.drt.run.DrtConfigGroup;
import org.matsim.contrib.drt.run.MultiModeDrtConfigGroup;
import org.matsim.contrib.dvrp.run.AbstractDvrpModeModule;
import org.matsim.contrib.dvrp.run.AbstractDvrpModeQSimModule;
import org.matsim.core.controler.Controler;
import org.matsim.core.router.util.TravelTime;

/** Lets libkarri choose the insertions of MATSim's DRT. All its settings come from DRT's config. */
public final class KarriDrt {
    private KarriDrt() { }

    /** Takes over every DRT mode. Call it after DRT's own modules have been added. */
    public static void install(Controler controler) {
        MultiModeDrtConfigGroup.get(controler.getConfig()).getModalElements()
            .forEach(mode -> install(controler, mode));
    }

    /** Takes over one DRT mode, and leaves the others to DRT. */
    public static void install(Controler controler, DrtConfigGroup config) {
        controler.addOverridingModule(new ForTheRun(config));
        controler.addOverridingQSimModule(new ForAnIteration(config));
    }

    private static final class ForTheRun extends AbstractDvrpModeModule {
        private final DrtConfigGroup config;

        ForTheRun(DrtConfigGroup config) {
            super(config.getMode());
            this.config = config;
        }

        @Override
        public void install() {
            Refusals.checkConfig(config);
            bindModal(Roads.class).toProvider(modalProvider(getter -> {
                Network network = getter.getModal(Network.class);
                Refusals.checkNetwork(config, network);
                return new Roads(network, getter.getModal(TravelTime.class));
            })).in(Singleton.class);
        }
    }

    private static final class ForAnIteration extends AbstractDvrpModeQSimModule {
        private final DrtConfigGroup config;

        ForAnIteration(DrtConfigGroup config) {
            super(config.getMode());
            this.config = config;
        }

        @Override
        protected void configureQSim() {
            // Not eager, since an iteration in which DRT teleports its riders has no optimizer.
            bindModal(KarriOptimizer.class).toProvider(modalProvider(getter ->
                new KarriOptimizer(new Drt(config, getter), getter.getModal(Roads.class))))
                .in(Singleton.class);
            bindModal(DrtOptimizer.class).to(modalKey(KarriOptimizer.class));
            // DRT's own search would first spend minutes on a matrix of travel times.
            bindModal(DrtInsertionSearch.class).toInstance((request, vehicles) -> {
                throw Refusals.refusal(config, "a DrtOptimizer that is bound after libkarri's");
            });
        }
    }
}
