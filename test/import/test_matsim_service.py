"""MATSim's bookings, loads and shifts."""
from matsim_towns import DRT, HOME, WORK, ScenarioTest, attributes, population

SUBMISSION, PLANNED = "prebooking:submissionTime:drt", "prebooking:plannedDepartureTime:drt"
FLEET = """<vehicles>
    <vehicle id="v" start_link="1" t_0="0" t_1="86400" capacity="4"/>
    <vehicle id="w" start_link="2" t_0="0" t_1="86400" capacity="6"/></vehicles>"""
HUBS = """<facilities><facility id="north" linkId="2" x="0" y="0" capacity="5" type="hub">
    <chargers><charger id="1"/></chargers></facility></facilities>"""


def home(named):
    return HOME.replace("/>", f">{attributes(named)}</activity>")


def shifts(*texts):
    return "<shifts>" + "".join(f'<shift id="{k}" {text}</shift>'
                                for k, text in enumerate(texts)) + "</shifts>"


def definitions(of_type, *of_vehicles):
    service = {"dvrpMode": "drt", "startLink": "1", "serviceBeginTime": 0, "serviceEndTime": 99}
    vehicles = "".join(f'<vehicle id="{k}" type="van">{attributes({**service, **own})}</vehicle>'
                       for k, own in enumerate(of_vehicles))
    return ('<vehicleDefinitions xmlns="http://www.matsim.org/files/dtd"><vehicleType id="van">'
            f'{attributes(of_type)}<capacity seats="8" standingRoomInPersons="2"/></vehicleType>'
            f"{vehicles}</vehicleDefinitions>")


class BookingTest(ScenarioTest):
    def test_a_trip_is_asked_for_when_it_is_submitted(self):
        for named, row in [
            ({SUBMISSION: 3600.0}, "p_1,3600.0,b,c,1,25200.0"),
            ({SUBMISSION: 3600.0, PLANNED: 26000.0}, "p_1,3600.0,b,c,1,26000.0"),
            ({SUBMISSION: -7200.0}, "p_1,0.0,b,c,1,25200.0"),
            ({PLANNED: 26000.0}, "p_1,25200.0,b,c,1"),
            ({"prebooking:submissionTime:taxi": 3600.0}, "p_1,25200.0,b,c,1"),
        ]:
            self.assertEqual(self.requests(population(home(named), DRT, WORK)), [row])

    def test_a_planned_departure_is_from_the_stop(self):
        walk = '<leg mode="walk" trav_time="00:02:00"/>'
        stage = '<activity type="drt interaction" link="3"/>'
        plans = population(home({SUBMISSION: 0.0, PLANNED: 26000.0}),
                           walk, stage, DRT, stage, walk, WORK)
        self.assertEqual(self.requests(plans), ["p_2,0.0,b,c,1,25880.0"])

    def test_a_booking_is_for_one_trip(self):
        work = WORK.replace("/>", ' end_time="16:00:00"/>')
        self.assertEqual(self.requests(population(home({SUBMISSION: 60}), DRT, work, DRT, HOME)),
                         ["p_1,60.0,b,c,1,25200.0", "p_2,57600.0,c,b,1,"])


class LoadTest(ScenarioTest):
    def load(self, named, *flags):
        self.convert(*self.command(plans=population(home(named), DRT, WORK)), *flags)
        row, = self.rows("requests.csv")
        return {column: int(row[column]) for column in list(row)[4:]}

    def test_the_forms_of_a_load(self):
        both = {"riders": 2, "load_luggage": 3}
        self.assertEqual(self.load({"dvrp:load": "passengers=2, luggage=3"}), both)
        self.assertEqual(self.load({"dvrp:load:passengers": 2, "dvrp:load:luggage": 3}), both)
        self.assertEqual(self.load({"dvrp:load": "2,3"}, "--load-dimensions=people,Luggage"), both)
        self.assertEqual(self.load({"dvrp:load": "2"}), {"riders": 2})
        self.assertEqual(self.load({"dvrp:load": "wheel chair=1"}),
                         {"riders": 1, "load_wheel_chair": 1})
        self.assert_counted("requests with no passengers, given one seat", 1)

    def test_a_persons_load_goes_on_every_trip(self):
        plans = population(HOME, DRT, HOME, DRT, WORK).replace(
            "<plan>", attributes({"dvrp:load": "passengers=1,pram=1"}) + "<plan>")
        self.convert(*self.command(plans=plans, vehicles=FLEET))
        self.assertEqual([row["load_pram"] for row in self.rows("requests.csv")], ["1", "1"])
        self.assertEqual([row["capacity_pram"] for row in self.rows("vehicles.csv")], ["0", "0"])

    def test_bad_loads(self):
        for text, cause in {
            "1,2": "--load-dimensions", "passengers=1,2": "not a load such as",
            "luggage=-1": "not a whole number of 0 or more", "a b=1,a-b=1": "cannot be told from",
            ",".join(f"{kind}=1" for kind in "abcdefgh"): "'h' is an eighth kind",
        }.items():
            plans = population(home({"dvrp:load": text}), DRT, WORK)
            self.assert_refused(cause, *self.command(plans=plans))

    def test_a_fleet_file_may_list_its_capacities(self):
        fleet = FLEET.replace('"4"', '"luggage=2,passengers=4"').replace('"6"', '"6,1"')
        self.convert(*self.command(vehicles=fleet), "--load-dimensions=passengers,luggage")
        self.assertEqual(self.lines("vehicles.csv"), ["v,b,4,0.0,86400.0,2", "w,c,6,0.0,86400.0,1"])

    def test_members_of_a_group_who_set_out_together_are_one_party(self):
        def person(name, group, back, load=1):
            leg = f'<leg mode="drt">{attributes({"groupIdentifier": group})}</leg>'
            work = WORK.replace("/>", f' end_time="{back}:00"/>')
            return (f'<person id="{name}">{attributes({"dvrp:load": load})}'
                    f"<plan>{HOME}{leg}{work}{leg}{HOME}</plan></person>")

        people = person("a", "g", 16) + person("b", "g", 17, 2) + person("c", "h", 16)
        self.assertEqual(self.requests(f"<population>{people}</population>"), [
            "a_1,25200.0,b,c,3", "c_1,25200.0,b,c,1", "a_2,57600.0,c,b,1", "c_2,57600.0,c,b,1",
            "b_2,61200.0,c,b,2"])

    def test_no_link_is_driven_faster_than_the_vehicles_can(self):
        self.convert(*self.command(vehicles=definitions({}, {}).replace(
            "<capacity", '<maximumVelocity meterPerSecond="11"/><capacity')))
        self.assertEqual(self.edges("drive"), {"007>b": 11, "b>c": 10, "c>007": 19})

    def test_capacities_of_a_vehicle_go_before_those_of_its_type(self):
        self.convert(*self.command(vehicles=definitions(
            {"dvrp:capacity:wheelchair": 1},
            {}, {"dvrp:capacity:wheelchair": 2, "dvrp:capacity:passengers": 5},
            {"dvrpMode": "av"})))
        self.assertEqual(self.lines("vehicles.csv"), ["0,b,8,0.0,99.0,1", "1,b,5,0.0,99.0,2"])
        self.assert_counted("vehicles whose dvrpMode is not 'drt'", 1)
        self.convert(*self.command(vehicles=definitions(
            {"dvrp:capacity": "passengers=4,luggage=8"}, {}, {"dvrp:capacity": "passengers=3"})))
        self.assertEqual(self.lines("vehicles.csv"), ["0,b,4,0.0,99.0,8", "1,b,3,0.0,99.0,0"])


class ShiftTest(ScenarioTest):
    def command_with(self, *texts):
        return self.command(vehicles=FLEET, operation_facilities=HUBS, shifts=shifts(*texts))

    def test_a_shift_has_its_break_at_its_hub_and_returns_there(self):
        self.convert(*self.command_with(
            'start="14400" end="45000" operationFacilityId="north">'
            '<break earliestStart="28800.0" latestEnd="32400.0" duration="1800.0"/>'))
        self.assertEqual(self.lines("vehicles.csv"), ["w_0,c,6,14400.0,45000.0"])
        self.assertEqual((self.out / "breaks.csv").read_text().splitlines(), [
            "vehicle,node,earliest,latest,duration",
            "w_0,c,28800.0,30600.0,1800.0", "w_0,c,45000.0,45000.0,0.0"])
        self.assert_counted("vehicles without a shift", 1)

    def test_no_vehicle_has_two_shifts_at_once(self):
        self.convert(*self.command_with(
            'start="0" end="200">', 'start="100" end="300" designatedVehicleId="v">',
            'start="150" end="400">', 'start="200" end="500">', 'start="600" end="90000">'))
        self.assertEqual(self.lines("vehicles.csv"),
                         ["v_1,b,4,100.0,300.0", "w_0,c,6,0.0,200.0", "w_3,c,6,200.0,500.0"])
        self.assert_counted("shifts for which no vehicle is free", 2)

    def test_a_break_is_kept_within_its_shift(self):
        shift = 'start="1000" end="5000"><break earliestStart="{}" latestEnd="9000" duration="60"/>'
        self.convert(*self.command_with(shift.format(0), shift.format(4950)))
        self.assertEqual(self.lines("breaks.csv"), [
            "v_0,b,1000.0,4940.0,60.0", "v_0,b,5000.0,5000.0,0.0", "w_1,c,5000.0,5000.0,0.0"])
        self.assert_counted("breaks that do not fit", 1)

    def test_bad_shifts(self):
        for text, cause in {
            'start="9" end="8">': "shift '0' ends before it starts",
            'start="0" end="8" designatedVehicleId="x">': "'x' is not in the fleet",
            'start="0" end="8" operationFacilityId="south">': "--operation-facilities",
            'start="0" end="8"><break duration="1"/>': "break has no earliestStart",
            'start="0" end="99999">': "no shift that a vehicle of the fleet can take",
        }.items():
            self.assert_refused(cause, *self.command_with(text))
        self.assert_refused("--shifts needs the fleet", *self.command(shifts=shifts()))
