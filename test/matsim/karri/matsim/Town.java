package karri.matsim;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.matsim.api.core.v01.network.Link;
import org.matsim.api.core.v01.network.Node;

/** A grid of two-way streets, with more riders in an hour than its vans can take. */
final class Town {
    static final int RIDERS = 150;
    private static final int END = 3 * 3600;
    private static final int SIDE = 10;
    private static final int BLOCK = 700;

    final Service service = new Service();
    final List<Link> links = new ArrayList<>();

    Town() {
        this(14, RIDERS);
    }

    Town(int vans, int riders) {
        Random random = new Random(1);
        List<Node> corners = new ArrayList<>();
        for (int index = 0; index < SIDE * SIDE; index++) {
            corners.add(service.addNode(index % SIDE * BLOCK, index / SIDE * BLOCK));
            for (int other : new int[] {index % SIDE == 0 ? -1 : index - 1, index - SIDE}) {
                if (other >= 0) {
                    int seconds = random.nextInt(40, 90);
                    Node neighbour = corners.get(other);
                    links.add(service.addLink(corners.get(index), neighbour, BLOCK, seconds));
                    links.add(service.addLink(neighbour, corners.get(index), BLOCK, seconds));
                }
            }
        }
        // Some shifts start late, and some end early.
        for (int van = 0; van < vans; van++) {
            service.addVehicle(links.get(random.nextInt(links.size())), 2 + van % 4,
                van % 5 == 4 ? 900 : 0, van % 4 == 3 ? 2500 : END);
        }
        for (int rider = 0; rider < riders; rider++) {
            int from = random.nextInt(links.size());
            int to = (from + random.nextInt(1, links.size())) % links.size();
            service.addRider(links.get(from), links.get(to), random.nextInt(3600));
        }
        service.drt.maxTravelTimeBeta = 600;
        service.config.qsim().setEndTime(END);
        service.config.travelTimeCalculator().setMaxTime(END);
    }
}
