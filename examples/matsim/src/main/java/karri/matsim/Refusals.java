package karri.matsim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.matsim.api.core.v01.network.Link;
import org.matsim.api.core.v01.network.Network;
import org.matsim.contrib.drt.run.DrtConfigGroup;

/**
 * Stops a run that asks for something which the adapter would not honour. It goes by a list of what
 * is honoured, so that a setting of a later MATSim or of an extension is refused too.
 */
final class Refusals {
    private Refusals() { }

    static void checkConfig(DrtConfigGroup config) {
        List<String> refused = new ArrayList<>(Drt.settingsNotHonoured(config));
        Map<String, String> defaults = new DrtConfigGroup().getParams();
        config.getParams().forEach((name, value) -> {
            if (!Drt.PARAMETERS.contains(name) && !Objects.equals(value, defaults.get(name))) {
                refused.add(name + " = " + value);
            }
        });
        config.getParameterSets().forEach((name, sets) -> {
            if (!Drt.PARAMETER_SETS.contains(name) && !sets.isEmpty()) {
                refused.add("the parameter set " + name);
            }
        });
        if (!refused.isEmpty()) {
            throw refusal(config, String.join("; ", refused));
        }
    }

    static void checkNetwork(DrtConfigGroup config, Network network) {
        for (Link link : network.getLinks().values()) {
            if (link.getAttributes().getAttribute("disallowedNextLinks") != null) {
                throw refusal(config, "disallowedNextLinks, as on link " + link.getId());
            }
        }
    }

    static IllegalArgumentException refusal(DrtConfigGroup config, String what) {
        return new IllegalArgumentException(
            "libkarri cannot dispatch the mode " + config.getMode() + " with " + what);
    }
}
