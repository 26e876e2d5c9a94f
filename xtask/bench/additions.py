"""What each addition to the published algorithm is worth.

Most are worth less than the luck of one run. So each of those is off in four of eight settings,
chosen so that the others cancel out (a Plackett-Burman design), and every run counts for all.
"""

from statistics import mean, stdev

from runs import Solver

#: Each is switched off alone, as the search is another without it.
OFF_ALONE = {
    "Quick moves": "quick_moves=0",
    "Annealing": "loudness_start=0 loudness_end=0",
    "All bats but one": "bats=1",
}
#: The design has room for seven.
OFF_TOGETHER = {
    "Discounts on vehicles": "discount=0",
    "Vehicle changes": "vehicle_change=0",
    "Tail swaps": "tail_swap=0",
    "Exchanges": "exchange=0",
    "Crossover": "crossover=0",
    "Overloading at a penalty": "overload=0",
    "Recombination": "recombination=0",
}


def solver_with(*settings: str) -> Solver:
    options = " ".join(settings).split()
    return Solver(" ".join(options) or "default", options=tuple(f"--set={it}" for it in options))


def contrasts() -> dict[str, tuple[list[Solver], list[Solver]]]:
    """For each addition, the solvers that have it and those that lack it."""
    columns = list(enumerate(OFF_TOGETHER.values(), 1))
    design = [
        [off for column, off in columns if (row & column).bit_count() % 2] for row in range(8)
    ]
    return {name: ([solver_with()], [solver_with(off)]) for name, off in OFF_ALONE.items()} | {
        name: (
            [solver_with(*settings) for settings in design if off not in settings],
            [solver_with(*settings) for settings in design if off in settings],
        )
        for name, off in OFF_TOGETHER.items()
    }


def worth(losses: list[float]) -> str:
    """The mean and its standard error."""
    return f"{round(mean(losses), 2) + 0:+.2f} ± {stdev(losses) / len(losses) ** 0.5:.2f}"
