"""What tags mean for driving, walking and stopping."""
import unittest

from karri_import.osm_conditions import resolve
from karri_import.osm_speeds import duration, speed_limit
from karri_import.osm_tags import Access, Profile, barrier_passage, way_use

AT_THE_LIMIT = Profile(speed_factor=1)


def parse(text):
    return dict(tag.split("=") for tag in text.split())


class TagTest(unittest.TestCase):
    def check(self, read, cases, profile=AT_THE_LIMIT):
        for text, expected in cases.items():
            with self.subTest(text):
                self.assertEqual(read(way_use(parse(f"highway={text}"), profile)), expected)

    def test_spellings_of_maxspeed(self):
        for text, speed in {
            "50": 50, "50 km/h": 50, "50kph": 50, "7,5": 7.5, "30 mph": 48.28, "30mph": 48.28,
            "10 knots": 18.52, "50; 40": 40, "100|80": 80, "signals;60": 60, "none": 130,
            "walk": 7, "PT:urban": 50, "RU:urban": 60, "DE:rural": 100, "DE:zone30": 30,
            "DE:zone:20": 20, "GB:zone20": 32.19, "GB:nsl_single": 96.56,
            "NL:rural": 80, "DK:rural": 80, "ZA:urban": 60, "BE-VLG:rural": 70, "BE-WAL:rural": 90,
            "CH-ZH:rural": 80, "UK:motorway": 112.65, "GB-WLS:nsl_restricted": 32.19, "FR:30": 30,
            "DE:motorway": 130, "DE:living_street": 7, "DE:walk": 7, "urban": 50,
        }.items():
            with self.subTest(text):
                self.assertAlmostEqual(speed_limit(text), speed, places=2)
        for text in "", "signals", "0", "-30", "nan", "50 furlongs", "XX:unheard_of":
            self.assertIsNone(speed_limit(text), text)

    def test_speed_in_each_direction(self):
        self.check(lambda use: tuple(drive and drive.speed for drive in use[:2]), {
            "residential": (30, 30),
            "residential maxspeed=signals": (30, 30),
            "primary maxspeed=70 maxspeed:backward=60": (70, 60),
            "primary maxspeed=70 maxspeed:motorcar=60": (60, 60),
            "unclassified maxspeed:type=NL:rural": (80, 80),
            "unclassified source:maxspeed=DE:rural maxspeed=signals": (100, 100),
            "unclassified source:maxspeed=DE:rural maxspeed=70": (70, 70),
            "unclassified source:maxspeed=none": (30, 30),
            "primary zone:maxspeed=DE:30 zone:traffic=DE:urban": (30, 30),
            "primary access:forward=no": (None, 50),
            "primary oneway=yes": (50, None),
            "primary oneway=1": (50, None),
            "primary oneway=-1": (None, 50),
            "primary oneway=reversible": (None, None),
            "primary oneway=alternating": (50, 50),
            "primary oneway=yes oneway:motor_vehicle=no": (50, 50),
            "primary junction=roundabout": (50, None),
            "primary junction=circular": (50, None),
            "primary motor_vehicle:backward=no": (50, None),
            "motorway": (110, None),
            "motorway_link oneway=no": (60, 60),
        })

    def test_the_most_specific_access_tag_decides(self):
        self.check(lambda use: (bool(use.forward), use.walkable), {
            "residential access=private": (False, False),
            "residential access=destination": (True, True),
            "residential access=private;yes": (True, True),
            "residential access=no foot=yes": (False, True),
            "residential access=no motorcar=yes": (True, False),
            "residential vehicle=no": (False, True),
            "residential motor_vehicle=yes motorcar=no": (False, True),
            "primary foot=use_sidepath": (True, False),
            "residential smoothness=impassable": (False, True),
            "residential maxwidth=1.5": (False, True),
            "residential maxheight=5'6\"": (False, True),
            "residential maxheight=7'": (True, True),
            "residential maxheight=4 maxheight:physical=1.9": (False, True),
            "residential maxwidth:physical=1.8": (False, True),
            "residential width=1.5": (False, True),
            "residential maxweightrating=2.5": (False, True),
            "residential maxweight:forward=2": (False, True),
            "residential maxweight:backward=2": (True, True),
            "service access=customers": (True, True),
            "residential maxweight=3.5 maxheight=default": (True, True),
            "footway access=yes": (False, True),
            "track": (False, True),
            "track motor_vehicle=yes": (True, True),
            "cycleway": (False, False),
            "cycleway foot=designated": (False, True),
            "service service=driveway": (False, True),
            "service area=yes": (False, True),
            "motorway access=yes": (True, False),
            "trunk motorroad=yes": (True, False),
            "trunk motorroad=yes sidewalk=right": (True, True),
            "trunk foot=no sidewalk=right": (True, False),
        })

    def test_a_van_averages_less_than_the_limit_and_than_the_road_allows(self):
        self.check(lambda use: use.forward.speed, {
            "primary": 40, "primary maxspeed=100 surface=asphalt": 80,
            "primary maxspeed=100 maxspeed:advisory=50": 40,
            "primary maxspeed=100 surface=mud": 10, "primary surface=asphalt;cobblestone": 30,
            "primary surface=gravel smoothness=very_bad": 20,
            "primary maxspeed=20 surface=sett": 16,
            "track motorcar=yes maxspeed=80 tracktype=grade4": 25,
        }, Profile())

    def test_a_minibus_is_stopped_where_a_van_is_not(self):
        self.check(lambda use: use.drivable, {
            "primary maxheight=2.5": False, "primary maxweight=3.5": False,
            "primary maxheight=2.8 maxlength=7": True}, Profile(size=(2.8, 2.1, 7, 5)))

    def test_where_a_bicycle_is_ridden_and_where_it_is_pushed(self):
        ride, push = 4.17, 1.25
        self.check(lambda use: use.path, {
            "cycleway": (ride, ride), "residential oneway=yes": (ride, push),
            "residential oneway=yes oneway:bicycle=no": (ride, ride),
            "residential oneway=yes cycleway:left=opposite_lane": (ride, ride),
            "footway": (push, push), "footway bicycle=yes": (ride, ride),
            "path bicycle=dismount": (push, push), "primary foot=no": (ride, ride),
            "primary foot=no bicycle=use_sidepath": None, "motorway": None,
        }, Profile(bicycle=True))

    def test_a_condition_is_applied_if_it_holds_for_most_of_a_working_day(self):
        for text, value in {
            "no @ (00:00-24:00)": "no", "no @ 24/7": "no", "no @ Mo-Sa": "no", "no@Su-Th": "no",
            "no @ (Mo-Fr 07:00-19:00; Sa 08:00-14:00; PH off)": "no", "no @ (10:00-06:00)": "no",
            "no @ (Mo-Fr 7:00-12:00,14:00-19:00)": "no", "no @ (sunrise-sunset)": "no",
            "no @ (07:00-12:00); no @ (12:00-18:00)": "no",
            "no @ (05:00-23:00); destination @ (08:00-20:00)": "destination",
            "no @ (22:00-06:00)": "yes", "no @ (Sa,Su,PH)": "yes", "no @ (07:00-14:00)": "yes",
            "no @ (Mo-Fr 07:00-09:00,16:00-18:00)": "yes", "no @ (Mo-Su; Mo-Th off)": "yes",
            "no @ wet": "yes", "no @ (Nov-Mar)": "yes", "no @ (weight>7.5 AND 06:00-22:00)": "yes",
            "no @ ()": "yes", "no": "yes",
        }.items():
            self.assertEqual(resolve({"access": "yes", "access:conditional": text})["access"],
                             value, text)

    def test_durations(self):
        for text, seconds in {"5": 300, "00:05": 300, "1:30:15": 5415, "PT1H5M": 3900,
                              "20 min": 1200, "": None, "0": None, "long": None}.items():
            self.assertEqual(duration(text), seconds, text)

    def test_where_no_one_stops(self):
        self.check(lambda use: use.no_stopping, {
            "motorway": True, "motorway_link": True, "trunk motorroad=yes": True, "trunk": False,
            "primary tunnel=yes": True, "primary tunnel=no": False, "footway tunnel=yes": False,
        })

    def test_where_through_traffic_is_banned(self):
        self.check(lambda use: (use.forward.destination_only, use.backward.destination_only), {
            "residential": (False, False),
            "residential access=destination": (True, True),
            "service access=customers": (True, True),
            "residential vehicle=delivery;destination": (True, True),
            "residential motor_vehicle:forward=destination": (True, False),
            "residential access=destination motorcar=yes": (False, False),
            "residential hgv=destination": (False, False),
        })

    def test_barriers(self):
        for passage, cases in {
            (Access.OPEN, True): [
                "gate", "lift_gate", "toll_booth", "cattle_grid", "kerb", "gate locked=no",
                "bollard motorcar=yes", "bollard access=yes", "bollard bollard=rising",
                "wall access=permissive", "height_restrictor maxheight=3.5"],
            (Access.DESTINATION, True): ["gate motor_vehicle=destination"],
            (Access.CLOSED, True): [
                "bollard", "sump_buster", "debris", "log", "yes", "kerb kerb=raised",
                "gate access=no foot=yes", "bollard access=yes motor_vehicle=no",
                "lift_gate locked=yes", "gate locked=yes foot=yes",
                "height_restrictor maxheight=1.8"],
            (Access.CLOSED, False): [
                "wall", "gate access=private", "gate locked=yes", "gate locked=yes access=yes"],
            (Access.OPEN, False): ["toll_booth foot=no"],
        }.items():
            for text in cases:
                self.assertEqual(barrier_passage(parse(f"barrier={text}"), Profile()), passage,
                                 text)
