"""Tables and the plot."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import matplotlib
from matplotlib.figure import Figure
from runs import Result, Run


@dataclass
class Gaps:
    """Percent above the best-known cost, over the plans that are valid and complete."""

    values: list[float]
    runs: int

    @classmethod
    def of(cls, results: Iterable[tuple[Run, Result]]) -> "Gaps":
        costs = [(result.cost, run.problem.best_known) for run, result in results]
        return cls([100 * (cost / best - 1) for cost, best in costs if cost and best], len(costs))

    def __str__(self) -> str:
        if not self.values:
            return f"none of {self.runs} valid" if self.runs else "–"
        valid = f" on {len(self.values)} of {self.runs}" if len(self.values) < self.runs else ""
        return f"{round(mean(self.values), 2) + 0:.2f}%{valid}"


def table(rows: Sequence[Sequence[object]]) -> str:
    """Markdown; the first row is the header."""
    ruled = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in ruled)


def plot(curves: dict[str, dict[str, dict[float, Gaps]]], path: Path) -> None:
    """A panel for each set, a line for each solver, a point for each time limit."""
    matplotlib.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "echoroute", "font.size": 10}
    )
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (name, solvers) in zip(figure.subplots(1, len(curves), sharey=True), curves.items()):
        for (label, points), colour in zip(solvers.items(), ("#0072b2", "#d55e00", "#009e73")):
            means = {seconds: mean(gaps.values) for seconds, gaps in points.items() if gaps.values}
            axes.plot(list(means), list(means.values()), "o-", color=colour, label=label)
        axes.set(title=name, xscale="log", yscale="log", xlabel="Time limit (seconds)")
        axes.set_xticks([0.1, 1, 10], ["0.1", "1", "10"])
        axes.set_yticks([0.1, 0.3, 1, 3, 10], ["0.1%", "0.3%", "1%", "3%", "10%"])
        axes.minorticks_off()
        axes.grid(color="#e4e4e4")
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("Mean gap to best known")
    figure.axes[0].legend(frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})
