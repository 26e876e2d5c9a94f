// What the timing scripts share.

/** Stops spread evenly, by the plastic number's low-discrepancy sequence, around four depots. */
export function largeProblem(count) {
  const depots = [
    [25, 25],
    [75, 25],
    [25, 75],
    [75, 75],
  ].map(([x, y], n) => ({ id: `d${n}`, x, y }));
  const stops = Array.from({ length: count }, (_, n) => ({
    id: `s${n}`,
    x: ((n * 0.754877666) % 1) * 100,
    y: ((n * 0.569840291) % 1) * 100,
    delivery: [3 + (n % 11)],
    pickup: [n % 4],
    service: 5,
    windows: [[(n * 37) % 300, ((n * 37) % 300) + 240]],
  }));
  const fleet = depots.map(({ id }) => ({ depot: id, vehicle_type: "van", count: count / 30 }));
  const vehicle_types = [{ id: "van", capacity: [150], fixed_cost: 50, max_duration: 480 }];
  return { name: "Large", depots, vehicle_types, fleet, stops };
}

/** Prints a line of a table: the median, 95th percentile and worst of some times, and their target. */
export function row(name, times, target) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => `${sorted[Math.ceil(share * sorted.length) - 1].toFixed(1)} ms`;
  console.log(`| ${name} | ${at(0.5)} | ${at(0.95)} | ${at(1)} | ${target} ms |`);
}
