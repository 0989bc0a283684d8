package karri.matsim;

import java.util.Set;
import org.matsim.api.core.v01.Coord;
import org.matsim.api.core.v01.Id;
import org.matsim.api.core.v01.Scenario;
import org.matsim.api.core.v01.TransportMode;
import org.matsim.api.core.v01.network.Link;
import org.matsim.api.core.v01.network.Network;
import org.matsim.api.core.v01.network.Node;
import org.matsim.api.core.v01.population.Activity;
import org.matsim.api.core.v01.population.Person;
import org.matsim.api.core.v01.population.Plan;
import org.matsim.api.core.v01.population.PopulationFactory;
import org.matsim.contrib.drt.optimizer.insertion.extensive.ExtensiveInsertionSearchParams;
import org.matsim.contrib.drt.run.DrtConfigGroup;
import org.matsim.contrib.drt.run.DrtConfigs;
import org.matsim.contrib.drt.run.DrtControlerCreator;
import org.matsim.contrib.drt.run.MultiModeDrtConfigGroup;
import org.matsim.contrib.drt.run.MultiModeDrtModule;
import org.matsim.contrib.dvrp.fleet.DvrpVehicle;
import org.matsim.contrib.dvrp.fleet.FleetSpecification;
import org.matsim.contrib.dvrp.fleet.FleetSpecificationImpl;
import org.matsim.contrib.dvrp.fleet.ImmutableDvrpVehicleSpecification;
import org.matsim.contrib.dvrp.run.AbstractDvrpModeModule;
import org.matsim.contrib.dvrp.run.DvrpConfigGroup;
import org.matsim.contrib.dvrp.run.DvrpModule;
import org.matsim.contrib.dvrp.run.DvrpQSimComponents;
import org.matsim.contrib.dvrp.trafficmonitoring.DvrpTravelTimeModule;
import org.matsim.core.config.Config;
import org.matsim.core.config.ConfigUtils;
import org.matsim.core.config.groups.PlanCalcScoreConfigGroup.ActivityParams;
import org.matsim.core.config.groups.PlanCalcScoreConfigGroup.ModeParams;
import org.matsim.core.config.groups.QSimConfigGroup;
import org.matsim.core.config.groups.StrategyConfigGroup.StrategySettings;
import org.matsim.core.controler.AbstractModule;
import org.matsim.core.controler.Controler;
import org.matsim.core.events.EventsManagerImpl;
import org.matsim.core.network.NetworkUtils;
import org.matsim.core.router.util.TravelTime;

/** A DRT service on roads that never fill up, made in memory. Its terms are the library's. */
final class Service {
    static final double END = 30 * 3600;
    private static final String ACTIVITY = "somewhere";

    final DrtConfigGroup drt = new DrtConfigGroup();
    final Config config = ConfigUtils.createConfig(new DvrpConfigGroup());
    final Network network;

    private final Scenario scenario;
    private final FleetSpecification fleet = new FleetSpecificationImpl();

    Service() {
        drt.stopDuration = 60;
        drt.maxWaitTime = 600;
        drt.maxTravelTimeAlpha = 1.7;
        drt.maxTravelTimeBeta = 120;
        drt.addDrtInsertionSearchParams(new ExtensiveInsertionSearchParams());
        ConfigUtils.addOrGetModule(config, MultiModeDrtConfigGroup.class).addParameterSet(drt);
        config.controler().setLastIteration(0);
        config.controler().setWriteEventsInterval(0);
        config.controler().setWritePlansInterval(0);
        drt.plotDetailedCustomerStats = false;
        config.qsim().setStartTime(0);
        config.qsim().setEndTime(END);
        config.qsim().setSimStarttimeInterpretation(
            QSimConfigGroup.StarttimeInterpretation.onlyUseStarttime);
        config.qsim().setInsertingWaitingVehiclesBeforeDrivingVehicles(true);
        config.qsim().setFlowCapFactor(1000);
        config.qsim().setStorageCapFactor(1000);
        config.planCalcScore().addActivityParams(
            new ActivityParams(ACTIVITY).setScoringThisActivityAtAll(false));
        config.planCalcScore().addModeParams(new ModeParams(drt.getMode()));
        config.strategy().addStrategySettings(
            new StrategySettings().setStrategyName("KeepLastSelected").setWeight(1));
        scenario = DrtControlerCreator.createScenarioWithDrtRouteFactory(config);
        network = scenario.getNetwork();
    }

    /** Its id is its number. */
    Node addNode(double x, double y) {
        return NetworkUtils.createAndAddNode(network, Id.createNodeId(network.getNodes().size()),
            new Coord(x, y));
    }

    Link addLink(Node from, Node to, double meters, double seconds) {
        double length = Math.max(meters, 1);
        Link link = NetworkUtils.createAndAddLink(network,
            Id.createLinkId(network.getLinks().size()), from, to, length,
            length / Math.max(seconds, 0.1), 3600, 1);
        link.setAllowedModes(Set.of(TransportMode.car));
        return link;
    }

    void addVehicle(Link depot, int seats, double start, double end) {
        fleet.addVehicleSpecification(ImmutableDvrpVehicleSpecification.newBuilder()
            .id(Id.create("van" + fleet.getVehicleSpecifications().size(), DvrpVehicle.class))
            .startLinkId(depot.getId()).capacity(seats).serviceBeginTime(start).serviceEndTime(end)
            .build());
    }

    void addRider(Link from, Link to, double time) {
        PopulationFactory factory = scenario.getPopulation().getFactory();
        Person person =
            factory.createPerson(Id.createPersonId(scenario.getPopulation().getPersons().size()));
        Plan plan = factory.createPlan();
        plan.addActivity(activity(from));
        ((Activity) plan.getPlanElements().getFirst()).setEndTime(time);
        plan.addLeg(factory.createLeg(drt.getMode()));
        plan.addActivity(activity(to));
        person.addPlan(plan);
        scenario.getPopulation().addPerson(person);
    }

    /** With DVRP's own estimates of travel times, which it learns in each iteration. */
    Controler controler() {
        return controler(new DvrpTravelTimeModule());
    }

    /** With these times in place of DVRP's estimates. */
    Controler controler(TravelTime times) {
        return controler(new AbstractModule() {
            @Override
            public void install() {
                addTravelTimeBinding(DvrpTravelTimeModule.DVRP_ESTIMATED).toInstance(times);
            }
        });
    }

    private Controler controler(AbstractModule travelTimes) {
        MultiModeDrtConfigGroup modes = MultiModeDrtConfigGroup.get(config);
        DrtConfigs.adjustMultiModeDrtConfig(modes, config.planCalcScore(), config.plansCalcRoute());
        Controler controler = new Controler(scenario);
        controler.addOverridingModule(new DvrpModule(travelTimes));
        controler.addOverridingModule(new MultiModeDrtModule());
        controler.addOverridingModule(new AbstractDvrpModeModule(drt.getMode()) {
            @Override
            public void install() {
                bindModal(FleetSpecification.class).toInstance(fleet);
                // Waiting for a thread of events in each step would crawl on a busy machine.
                if (config.qsim().getNumberOfThreads() == 1) {
                    bindEventsManager().toInstance(new EventsManagerImpl());
                }
            }
        });
        controler.configureQSimComponents(DvrpQSimComponents.activateAllModes(modes));
        return controler;
    }

    private Activity activity(Link link) {
        Activity activity =
            scenario.getPopulation().getFactory().createActivityFromLinkId(ACTIVITY, link.getId());
        activity.setCoord(link.getToNode().getCoord());
        return activity;
    }
}
