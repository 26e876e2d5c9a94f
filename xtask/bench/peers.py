"""Solves problem JSON from standard input with a peer, on one thread, and prints the plan.

usage: peers.py pyvrp|vroom SECONDS SEED

The time limit covers the peer's search alone. Peers count in integers: travel times are rounded
up and windows inward, so that rounding never makes a plan late.
"""

import json
import math
import sys
from dataclasses import dataclass
from datetime import timedelta
from fractions import Fraction
from typing import Any

import numpy as np
import pyvrp
import vroom

UNIT = 1000
FOREVER = 10**9


@dataclass
class Group:
    """Vehicles of one type at one depot."""

    entry: dict[str, Any]
    depot: int
    capacity: int
    fixed_cost: int
    distance_cost: int
    max_duration: int


@dataclass
class Place:
    delivery: int
    pickup: int
    service: int
    earliest: int
    latest: int


class Model:
    """A problem with at most one compartment, and at most one window a stop, in whole numbers."""

    def __init__(self, problem: dict[str, Any]) -> None:
        given = problem["depots"] + problem["stops"]
        self.ids = [place["id"] for place in given]
        self.first_stop = len(problem["depots"])
        self.points = np.array([[place.get("x", 0), place.get("y", 0)] for place in given])
        distances, durations = legs(problem, self.points)
        self.distances = np.rint(distances * UNIT).astype(np.int64)
        self.durations = np.ceil(durations * UNIT - 1e-6).astype(np.int64)
        self.permits = [place.get("allowed_vehicle_types") for place in given]
        amounts = [each for at in given for each in at.get("delivery", []) + at.get("pickup", [])]
        load_unit = UNIT if all(round(each, 3) == each for each in amounts) else UNIT * UNIT
        must_finish = problem["window_rule"] == "finish"
        self.places = [whole_place(place, must_finish, load_unit) for place in given]

        kinds = {kind["id"]: kind for kind in problem["vehicle_types"]}
        money = math.lcm(
            *(Fraction(str(kind["distance_cost"])).denominator for kind in kinds.values())
        )
        self.groups = []
        for entry in problem["fleet"]:
            kind = kinds[entry["vehicle_type"]]
            group = Group(
                entry,
                depot=self.ids.index(entry["depot"]),
                capacity=round(sum(kind["capacity"]) * load_unit),
                fixed_cost=round(kind["fixed_cost"] * UNIT * money),
                distance_cost=round(kind["distance_cost"] * money),
                max_duration=math.floor(kind.get("max_duration", FOREVER / UNIT) * UNIT),
            )
            self.groups.append(group)

    def barred(self, table: Any, group: Group) -> Any:
        """PyVRP keeps a vehicle from a stop by making the way there too long."""
        kind, table = group.entry["vehicle_type"], table.copy()
        refusing = [at for at, kinds in enumerate(self.permits) if kinds and kind not in kinds]
        table[:, refusing] = FOREVER
        np.fill_diagonal(table, 0)
        return table


def legs(problem: dict[str, Any], points: Any) -> tuple[Any, Any]:
    if matrix := problem.get("matrix"):
        return np.array(matrix["distance"]), np.array(matrix.get("duration", matrix["distance"]))
    lengths = np.hypot(*(points[:, None, axis] - points[None, :, axis] for axis in (0, 1)))
    if problem.get("rounding") == "nearest":
        lengths = np.floor(lengths + 0.5)
    elif problem.get("rounding") == "one_decimal":
        lengths = np.floor(lengths * 10) / 10
    return lengths, lengths


def whole_place(place: dict[str, Any], must_finish: bool, load_unit: int) -> Place:
    [[opens, closes]] = place.get("windows", [place.get("window", [0, FOREVER / UNIT])])
    service = place.get("service", 0)
    latest = closes - service if must_finish else closes
    amounts = (sum(place.get(key, [])) for key in ("delivery", "pickup"))
    delivery, pickup = (round(amount * load_unit) for amount in amounts)
    return Place(
        delivery,
        pickup,
        round(service * UNIT),
        math.ceil(opens * UNIT),
        math.floor(latest * UNIT + 1e-6),
    )


Routes = list[tuple[Group, list[int]]]


def solve_with_pyvrp(model: Model, seconds: float, seed: int) -> Routes:
    numbered = list(enumerate(model.places))
    depots = [
        pyvrp.Depot(at, place.earliest, place.latest) for at, place in numbered[: model.first_stop]
    ]
    clients = [
        pyvrp.Client(
            at, [place.delivery], [place.pickup], place.service, place.earliest, place.latest
        )
        for at, place in numbered[model.first_stop :]
    ]
    has_permits = any(model.permits)
    distances, durations = (
        [model.barred(table, group) for group in model.groups] if has_permits else [table]
        for table in (model.distances, model.durations)
    )
    kinds = [
        pyvrp.VehicleType(
            num_available=group.entry["count"],
            capacity=[group.capacity],
            start_depot=group.depot,
            end_depot=group.depot,
            fixed_cost=group.fixed_cost,
            tw_early=model.places[group.depot].earliest,
            tw_late=model.places[group.depot].latest,
            shift_duration=group.max_duration,
            unit_distance_cost=group.distance_cost,
            profile=number if has_permits else 0,
        )
        for number, group in enumerate(model.groups)
    ]
    locations = [pyvrp.Location(x, y) for x, y in model.points]
    data = pyvrp.ProblemData(locations, clients, depots, kinds, distances, durations)
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=seed, collect_stats=False)
    return [
        (
            model.groups[route.vehicle_type()],
            [model.first_stop + call.idx for call in route if call.is_client()],
        )
        for route in result.best.routes()
    ]


def solve_with_vroom(model: Model, seconds: float, _seed: int) -> Routes:
    """VROOM draws nothing at random, and has no limit on duty time: its plans may break that."""
    job = vroom.Input()
    job.set_distances_matrix("car", model.distances.astype(np.uint32))
    job.set_durations_matrix("car", model.durations.astype(np.uint32))
    windows = [vroom.TimeWindow(place.earliest, place.latest) for place in model.places]
    vehicles = [group for group in model.groups for _ in range(group.entry["count"])]
    # Its costs are 32-bit, and per thousand units of distance.
    shrink = max(1, max(group.distance_cost for group in vehicles) // 10)
    for number, group in enumerate(vehicles):
        costs = vroom.VehicleCosts(
            group.fixed_cost // shrink, 0, group.distance_cost * 1000 // shrink
        )
        home = group.depot
        job.add_vehicle(
            vroom.Vehicle(
                number,
                home,
                home,
                capacity=[group.capacity],
                time_window=windows[home],
                costs=costs,
            )
        )
    for at, place in list(enumerate(model.places))[model.first_stop :]:
        amounts = {
            "delivery": vroom.Amount([place.delivery]),
            "pickup": vroom.Amount([place.pickup]),
        }
        job.add_job(
            vroom.Job(at, at, default_service=place.service, time_windows=[windows[at]], **amounts)
        )
    table = job.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    calls = table[table["type"] == "job"]
    return [
        (vehicles[number], list(map(int, rows["id"])))
        for number, rows in calls.groupby("vehicle_id")
    ]


def main() -> None:
    peer, seconds, seed = sys.argv[1:]
    model = Model(json.load(sys.stdin))
    solve = {"pyvrp": solve_with_pyvrp, "vroom": solve_with_vroom}[peer]
    routes = [
        {
            "depot": group.entry["depot"],
            "vehicle_type": group.entry["vehicle_type"],
            "stops": [{"id": model.ids[at]} for at in stops],
        }
        for group, stops in solve(model, float(seconds), int(seed))
    ]
    json.dump({"routes": routes}, sys.stdout)


if __name__ == "__main__":
    main()
