"""Requests, fleets and networks that tempt a dispatcher into slow searches."""

from . import days
from .lab import Lab
from .page import figure, markdown, times

HARD_REQUESTS = {
    "tag_of_none": "A tag that no vehicle has",
    "tag_of_1_in_1000": "A tag that 1 in 1,000 has",
    "tag_of_1_in_100": "A tag that 1 in 100 has",
    "tag_of_1_in_10": "A tag that 1 in 10 has",
    "preferred_tag": "A preference for a tag that 1 in 100 has",
    "load_of_none": "A load that no vehicle takes",
    "load_of_1_in_100": "A load that 1 in 100 takes",
    "party_for_none": "A party that no vehicle seats",
    "party_for_1_in_100": "A party that 1 in 100 seats",
    "named_vehicle": "A named vehicle",
    "impossible_arrival": "An `arrive_by` that no one can meet",
    "tight_arrival": "An `arrive_by` with 90 s to spare",
    "no_wait": "A hard `max_wait` of 0",
    "paused_fleet": "99 in 100 vehicles are paused",
    "ending_shifts": "Every shift ends 5 minutes after its last stop",
    "max_ride_90": "Radius 1,200: a `max_ride` of 90% of the direct time",
    "max_ride_70": "The same of 70%",
    "max_ride_40": "The same of 40%",
    "radius_2400": "Radius 2,400, against 900",
}

STRESS_CASES = {
    "ordinary": "For comparison: 1,000 vehicles spread over a grid",
    "one_depot": "The whole fleet in one depot",
    "stadium": "A stadium emptying at one instant",
    "small_fleet": "Five vehicles at both sizes, on ever longer routes",
    "unfit_fleet": "Parties that few vehicles seat, and shifts that end",
    "late_fleet": "Hard limits, and a fleet that starts late",
    "crowded_node": "A node with 2,000 streets",
    "long_road": "One road of 10,000 nodes",
    "no_vehicles": "No vehicles",
    "no_requests": "No requests: adding a vehicle",
}

BURDENS = {
    "all_moving": "4,000 vehicles, all on a move",
    "reports_at_one_depot": "20,000 have just reported their position at one depot (one request)",
    "after_a_restore": "20,000 have just been restored (one request)",
    "breaks": "1,000 have a break ahead",
    "breaks_at_one_depot": "10,000 have a break ahead, all at one depot",
    "all_silent": "10,000 are all overdue with their reports",
    "week_of_bookings": "1,000 have a week of bookings in hand, 112 each",
}

LONG_CALLS = {
    "quote_options": "Quote that many options",
    "add_break": "Add a break to such a route",
    "remove_vehicle": "Remove its vehicle",
    "snapshot": "Take a snapshot of it, and restore that",
}


def hard_requests(lab: Lab) -> str:
    found = lab.benchmarks(days.berlin(lab, 10, 60000), "^request/")
    counters = {label: found[f"request/{name}"] for name, label in HARD_REQUESTS.items()}
    return markdown(["Request", "Without that, µs", "With it, µs", "Ratio"],
                    ([label, figure(each["usual_us"]), figure(each["us"]), times(each["ratio"])]
                     for label, each in counters.items()))


def ten_days(lab: Lab) -> str:
    found = lab.benchmarks(days.berlin(lab, 1), "^ten_days/labels/")
    fleets = {"same_fleet": "The same vehicles throughout", "new_fleet": "New vehicles each day"}
    keys = "day1.us", "day10.us", "day1.MB", "day10.MB"
    return markdown(["Fleet", "First day, µs", "Tenth, µs", "First day, MB", "Tenth, MB"],
                    ([label, *(f"{found[f'ten_days/labels/{name}'][key]:.1f}" for key in keys)]
                     for name, label in fleets.items()))


def stress(lab: Lab) -> str:
    found = lab.benchmarks(days.demo(lab), "^stress/labels/")
    rows = []
    for name, label in STRESS_CASES.items():
        sizes = (found[f"stress/labels/{name}/x{size}"] for size in (1, 10))
        rows.append([label, *(figure(each.get("us") or each["vehicle_us"]) for each in sizes)])
    return markdown(["Case", "As given, µs", "Ten times as large, µs"], rows)


def burdens(lab: Lab) -> str:
    found = lab.benchmarks(days.demo(lab), "^stress/burden/")
    return markdown(["Burden", "Ratio"], ([label, times(found[f"stress/burden/{name}"]["ratio"])]
                                          for name, label in BURDENS.items()))


def long_calls(lab: Lab) -> str:
    found = lab.benchmarks(days.demo(lab), "^tenfold/")
    counters = {label: found[f"tenfold/{name}"] for name, label in LONG_CALLS.items()}
    return markdown(["Call", "For 200, µs", "For 2,000, µs", "Ratio"],
                    ([label, figure(each["small_us"]), figure(each["us"]), times(each["ratio"])]
                     for label, each in counters.items()))
