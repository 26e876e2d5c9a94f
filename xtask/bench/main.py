"""The benchmark's sections. Each prints a table and writes it to target/bench/."""

import argparse
import math
from collections.abc import Callable
from statistics import mean

from additions import contrasts, worth
from cells import ECHOROUTE, PYVRP, VROOM, Bench, Cell, Rows
from days import full_days, published_days, shipments, waves
from families import families
from problems import RESULTS, Problem, as_json, generated, listed, rescaled, vrplib
from report import plot, table
from runs import Solver
from vroom_inputs import vroom_inputs

SUITE = listed("pharmacy-suite", "json")
CORDEAU = listed("cordeau-mdvrptw", "txt")
MAIN_SETS = {"Pharmacy suite": SUITE, "Cordeau": CORDEAU}
LARGE = vrplib("PR*", 0.001)
MIXED = vrplib("X1*", 100)


def peers(bench: Bench) -> Rows:
    large = [problem for problem in CORDEAU if len(as_json(problem)["stops"]) >= 240]
    limits = {ECHOROUTE: (0.1, 0.3, 1, 10), PYVRP: (1, 10), VROOM: (1, 10)}
    sets = [
        (name, problems, seconds) for name, problems in MAIN_SETS.items() for seconds in (1, 10)
    ]
    sets += [("Cordeau, 240 stops or more", large, 10)]
    rows: Rows = [["Set", "Time", *(solver.label for solver in limits)]]
    rows += [
        [name, f"{seconds} s", *((solver, problems, seconds) for solver in limits)]
        for name, problems, seconds in sets
    ]
    rows = bench.filled(rows)
    curves = {
        name: {
            solver.label: {
                float(seconds): bench.gaps((solver, problems, seconds)) for seconds in times
            }
            for solver, times in limits.items()
        }
        for name, problems in MAIN_SETS.items()
    }
    plot(curves, RESULTS / "gap-against-time.svg")
    return rows


def vrplib_sets(bench: Bench) -> Rows:
    solvers = (ECHOROUTE, PYVRP, VROOM)
    families = {"`PR*`, 360–960 stops": LARGE, "`X1*`, mixed fleet": MIXED}
    rows: Rows = [["Set", "Time", *(solver.label for solver in solvers)]]
    for name, family in families.items():
        for label, problems in [
            (name, family),
            *((f"… {each.path.stem}", [each]) for each in family),
        ]:
            rows.append([label, "30 s", *((solver, problems, 30) for solver in solvers)])
    for problem in listed("dethloff", "vrpspd", 10_000):
        rows.append([f"Dethloff {problem.path.stem}", "2 s", (ECHOROUTE, [problem], 2), "–", "–"])
    return bench.filled(rows)


def on_main_sets(bench: Bench, heading: str, entries: list[tuple[Solver, float]]) -> Rows:
    rows: Rows = [[heading, *MAIN_SETS]]
    rows += [
        [solver.label, *((solver, each, seconds) for each in MAIN_SETS.values())]
        for solver, seconds in entries
    ]
    return bench.filled(rows)


def threads(bench: Bench) -> Rows:
    return on_main_sets(
        bench, "Threads", [(Solver("One for 10 s"), 10), (Solver("Two for 5 s", threads=2), 5)]
    )


def population(bench: Bench) -> Rows:
    one_plan = Solver("One annealed plan", options=("--set=bats=1",))
    return on_main_sets(bench, "10 s", [(ECHOROUTE, 10), (one_plan, 10)])


def quick(bench: Bench) -> Rows:
    return on_main_sets(bench, "1 s", [(ECHOROUTE, 1)])


def long(bench: Bench) -> Rows:
    return on_main_sets(bench, "10 s", [(ECHOROUTE, 10)])


def released(bench: Bench) -> Rows:
    """Today's search beside the last release's, on problems that use none of the newer rules."""
    cells: list[Cell] = [(Solver("Last release", "released"), SUITE, 1), (ECHOROUTE, SUITE, 1)]
    bench.results(*cells)
    rows: Rows = [["Pharmacy suite, 1 s", "Moves a second", "Gap"]]
    rows += [[cell[0].label, f"{bench.speed(cell):,.0f}", bench.gaps(cell)] for cell in cells]
    return rows


def additions(bench: Bench) -> Rows:
    sets = {
        "Pharmacy suite": (SUITE, 1),
        "Cordeau": (CORDEAU, 1),
        "`X1*`": (MIXED, 1),
    }
    solvers = {solver for sides in contrasts().values() for side in sides for solver in side}
    bench.results(*((solver, *each) for solver in solvers for each in sets.values()))

    def gaps(side: list[Solver], problems: list[Problem], seconds: float) -> list[float]:
        """For each problem and seed, the mean over the solvers."""
        measured = [bench.gaps((solver, problems, seconds)) for solver in side]
        if any(len(each.values) < each.runs for each in measured):
            raise SystemExit("A plan is invalid or incomplete, so the gaps can't be compared.")
        return [mean(values) for values in zip(*(each.values for each in measured))]

    rows: Rows = [["Switched off", *(f"{name}, {each[1]} s" for name, each in sets.items()), "All"]]
    for name, (having, lacking) in contrasts().items():
        losses = [
            [off - on for on, off in zip(gaps(having, *each), gaps(lacking, *each))]
            for each in sets.values()
        ]
        rows.append([name, *map(worth, losses), worth([it for each in losses for it in each])])
    return rows


def paper(bench: Bench) -> Rows:
    solver = Solver("balns-paper", options=("--algorithm=balns-paper",))
    return bench.filled([["Problem", "`balns-paper`, 10 s"], ["pr01", (solver, CORDEAU[:1], 10)]])


def units(bench: Bench) -> Rows:
    rows: Rows = [["Distances ×", "Prices ×", "Pharmacy suite, 1 s"], [1, 1, (ECHOROUTE, SUITE, 1)]]
    for space, money in [(1000, 1), (0.001, 1), (1, 1000), (1, 0.001)]:
        rows.append(
            [space, money, (ECHOROUTE, [rescaled(each, space, money) for each in SUITE], 1)]
        )
    return bench.filled(rows)


def scale(bench: Bench) -> Rows:
    rows: Rows = [
        [
            "Stops",
            "First plan",
            "Run with a 0.2 s limit",
            "With 5 s",
            "Moves a second",
            "Peak memory",
            "Valid",
        ]
    ]
    for stops in (288, 1000, 3000, 10_000):
        problem = [generated(stops)]
        runs = [
            [result for _, result in bench.results((ECHOROUTE, problem, seconds))]
            for seconds in (0, 0.2, 5)
        ]
        times = [f"{mean(result.wall_seconds for result in results):.3f} s" for results in runs]
        moves = mean(result.moves / result.wall_seconds for result in runs[-1])
        memory = max(result.peak_megabytes for result in runs[-1])
        valid = [result.cost is not None for results in runs for result in results]
        rows.append(
            [
                f"{stops:,}",
                *times,
                f"{moves:,.0f}",
                f"{memory:.0f} MB",
                f"{sum(valid)} of {len(valid)}",
            ]
        )
    return rows


def browser(bench: Bench) -> Rows:
    """One run at a time, since the page needs a core of its own."""
    alone = Bench(bench.seeds, bench.peer_seeds, cores=1)
    rows: Rows = [
        ["Problem, 4 s", "Native moves a second", "Chromium", "Share", "Native gap", "Chromium gap"]
    ]
    for problem in (SUITE[5], CORDEAU[9]):
        cells: list[Cell] = [
            (solver, [problem], 4) for solver in (ECHOROUTE, Solver("Chromium", "chromium"))
        ]
        alone.results(*cells)
        native, web = (
            mean(result.moves / run.seconds for run, result in alone.results(cell))
            for cell in cells
        )
        rows.append(
            [
                problem.path.stem,
                f"{native:,.0f}",
                f"{web:,.0f}",
                f"{web / native:.0%}",
                *map(alone.gaps, cells),
            ]
        )
    return rows


def page_second(bench: Bench) -> Rows:
    """By how much a second in the page is dearer than a minute of PyVRP."""
    page, alone = Solver("Chromium", "chromium"), Bench(bench.seeds, bench.peer_seeds, cores=1)
    bench.results((PYVRP, SUITE, 60))

    def cost(measuring: Bench, cell: Cell) -> float:
        return mean(result.cost or math.inf for _, result in measuring.results(cell))

    excess = [
        cost(alone, (page, [each], 1)) / cost(bench, (PYVRP, [each], 60)) - 1 for each in SUITE
    ]
    cheaper = sum(each < 0 for each in excess)
    return [
        ["Pharmacy suite", "Mean", "Worst", "Cheaper on"],
        [
            "1 s in the page against 60 s of PyVRP",
            f"{mean(excess):+.2%}",
            f"{max(excess):+.2%}",
            f"{cheaper} of {len(excess)}",
        ],
    ]


SECTIONS: dict[str, Callable[[Bench], Rows]] = {
    "peers": peers,
    "vrplib": vrplib_sets,
    "families": families,
    "threads": threads,
    "population": population,
    "quick": quick,
    "long": long,
    "additions": additions,
    "paper": paper,
    "units": units,
    "scale": scale,
    "browser": browser,
    "page-second": page_second,
    "waves": waves,
    "full-days": full_days,
    "published-days": published_days,
    "shipments": shipments,
    "vroom-inputs": vroom_inputs,
    "released": released,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="cargo xtask bench")
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help=f"{', '.join(SECTIONS)} (default: peers vrplib)",
    )
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--peer-seeds", type=int, help="for PyVRP; 0 omits it (default: --seeds)")
    parser.add_argument("--cores", type=int, default=1, help="how many to keep busy with runs")
    options = parser.parse_args()
    if unknown := set(options.sections) - SECTIONS.keys():
        parser.error(f"there is no section {unknown.pop()}; choose from {', '.join(SECTIONS)}")
    peer_seeds = options.seeds if options.peer_seeds is None else options.peer_seeds
    bench = Bench(options.seeds, peer_seeds, options.cores)
    for name in options.sections or ["peers", "vrplib"]:
        text = table(SECTIONS[name](bench))
        (RESULTS / f"{name}.md").write_text(text)
        print(text)


if __name__ == "__main__":
    main()
