// A small planar problem with a known plan: one route to the east and one to the west.
import { expect } from "@playwright/test";
import { openFile, writeFile } from "./actions.js";
import { cost, openProblem, projection } from "./planner.js";

const stop = (id, x, y) => ({ id, x, y, delivery: [10], pickup: [2] });

export const lanes = {
  name: "Lanes",
  coordinates: "planar",
  depots: [
    { id: "hub", x: 0, y: 0 },
    { id: "south", x: 0, y: -30 },
  ],
  vehicle_types: [
    { id: "van", capacity: [40] },
    { id: "truck", capacity: [80], fixed_cost: 500 },
  ],
  fleet: [
    { depot: "hub", vehicle_type: "van", count: 2 },
    { depot: "hub", vehicle_type: "truck", count: 1 },
  ],
  stops: [
    stop("e1", 20, 20),
    stop("e2", 40, 20),
    stop("e3", 40, -10),
    stop("w1", -20, 20),
    stop("w2", -40, 20),
    stop("w3", -40, -10),
  ],
};

/** Stops with windows around the same depots, scattered by arithmetic. `more` adds to each stop. */
export const scatteredProblem = (name, count, more = () => ({})) => ({
  ...lanes,
  name,
  fleet: lanes.depots.map(({ id }) => ({ depot: id, vehicle_type: "van", count: 10 })),
  stops: Array.from({ length: count }, (_, n) => ({
    id: `s${n}`,
    x: ((n * n * 37) % 101) - 50,
    y: ((n * 53) % 103) - 50,
    delivery: [2 + (n % 7)],
    windows: [[(n * 29) % 200, ((n * 29) % 200) + 180]],
    ...more(n),
  })),
});

export const place = (id) => [...lanes.depots, ...lanes.stops].find((place) => place.id === id);

/** The length of round trips, each given as `hub e1 e2`. */
export function length(...tours) {
  const legs = tours.flatMap((tour) => {
    const places = tour.split(" ").map(place);
    return places.map((from, index) => [from, places[(index + 1) % places.length]]);
  });
  return legs.reduce((sum, [from, to]) => sum + Math.hypot(from.x - to.x, from.y - to.y), 0);
}

export const TOURS = ["hub e1 e2 e3", "hub w1 w2 w3"];

/** Opens the problem and a plan of vans. `at` says where a place or a point is in the window. */
export async function openLanes(page, tours = TOURS) {
  const path = await openProblem(page, lanes);
  const routes = tours.map((tour) => {
    const [depot, ...stops] = tour.split(" ");
    return { depot, vehicle_type: "van", stops: stops.map((id) => ({ id })) };
  });
  await openFile(page, writeFile("plan.json", { routes }));
  await expect(cost(page)).toHaveText(length(...tours).toFixed(2));
  const project = await projection(page, lanes);
  return { path, at: (where) => project(typeof where === "string" ? place(where) : where) };
}
