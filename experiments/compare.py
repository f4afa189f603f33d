"""Compare encodings, solvers and shrinking strategies. Writes runs.csv and a plot for each task."""

import csv
import random
import resource
import statistics
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.util import find_spec
from itertools import groupby, product
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import click
import trials
from matplotlib.figure import Figure

from popstack_sat.cnf import encodings
from popstack_sat.errors import TimedOutError
from popstack_sat.runtime.workers import Workers
from popstack_sat.sat.names import SOLVERS
from popstack_sat.sat.solvers import Solver


class Task(NamedTuple):
    trial: Callable[[str, str, int, int], trials.Timed]
    variants: Iterable[str]
    solvers: Iterable[str]
    sizes: list[tuple[int, int]]  # order and length; the first is small, for --quick


class Run(NamedTuple):
    task: str
    order: int
    length: int
    variant: str
    solver: str
    seed: int


PROVERS = [solver for solver in SOLVERS if solver != "minisat22"]
TASKS = {
    "enumerate": Task(trials.count, encodings.names(), SOLVERS, [(3, 6), (3, 9), (6, 7)]),
    "complete": Task(trials.complete, encodings.names(), SOLVERS, [(3, 12), (6, 24), (6, 48)]),
    "model-count": Task(
        trials.count, encodings.names(), ["ganak"] * bool(find_spec("pyganak")), [(3, 8), (3, 30), (6, 10)]
    ),
    "shrink": Task(trials.shrink, trials.STRATEGIES, SOLVERS, [(4, 0), (6, 0), (7, 0)]),
    "prove": Task(trials.prove, ["soundness", "completeness"], PROVERS, [(4, 0), (6, 0), (7, 0)]),
}
FIGURES = ["variables", "clauses", "conflicts", "seconds", "megabytes", "groups", "proof_bytes", "answer"]
Row = dict[str, Any]


def _usage() -> tuple[float, int]:
    """Processor seconds and peak bytes of this process and its children."""
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    peak = max(usage.ru_maxrss for usage in both) * (1 if sys.platform == "darwin" else 1024)
    return sum(usage.ru_utime + usage.ru_stime for usage in both), peak


def _measured(timed: trials.Timed, state: Any) -> Row:
    conflicts, close = [], Solver.__exit__

    def counted(solver: Solver, *_: object) -> None:
        conflicts.append(solver.conflicts())
        close(solver)

    random.setstate(state)
    with patch.object(Solver, "__exit__", counted):
        before, _ = _usage()
        figures = timed()
    seconds, peak = _usage()
    totals = {"seconds": round(seconds - before, 4), "megabytes": round(peak / 1e6)}
    return figures | totals | ({"conflicts": sum(conflicts)} if conflicts else {})


def _within(seconds: float, trial: Callable[[], Row]) -> Row:
    """In a new worker, so that no trial inherits memory from another."""
    with Workers(1) as workers:
        workers.call(trials.load)
        return workers.call(trial, seconds=seconds)


def _row(run: Run, limit: float) -> Row:
    random.seed(run.seed)
    timed = TASKS[run.task].trial(run.variant, run.solver, run.order, run.length)
    try:
        return (
            run._asdict() | {"status": "done"} | _within(limit, partial(_measured, timed, random.getstate()))
        )
    except TimedOutError:
        return run._asdict() | {"status": "timed out", "seconds": limit}


def _rows(seeds: int, limit: float, quick: bool) -> Iterator[Row]:
    answers: dict[tuple[object, ...], object] = {}
    for name, task in TASKS.items():
        for size, variant, solver in product(
            task.sizes[:1] if quick else task.sizes, task.variants, task.solvers
        ):
            # Only the strategy `random` makes the catalog search depend on the seed.
            for seed in range(1 if name == "shrink" and variant != "random" else seeds):
                row = _row(Run(name, *size, variant, solver, seed), limit)
                yield row
                if row["status"] != "done":
                    break
                if answers.setdefault((name, size, seed), row["answer"]) != row["answer"]:
                    raise click.ClickException(f"this run's answer differs from an earlier one's: {row}")


def _plot(rows: list[Row], limit: float, path: Path) -> None:
    sizes = [(size, list(some)) for size, some in groupby(rows, lambda row: (row["order"], row["length"]))]
    solvers, variants = (list(dict.fromkeys(row[key] for row in rows)) for key in ("solver", "variant"))
    figure = Figure(figsize=(2 + 2.8 * len(sizes), 1.6 + 0.3 * len(solvers)), layout="constrained")
    panels = figure.subplots(1, len(sizes), sharex=True, sharey=True, squeeze=False)[0]
    for axes, ((order, length), some) in zip(panels, sizes, strict=True):
        for index, (variant, marker) in enumerate(zip(variants, "osD^vP*X", strict=False)):
            medians = [
                statistics.median(
                    r["seconds"] for r in some if (r["variant"], r["solver"]) == (variant, solver)
                )
                for solver in solvers
            ]
            heights = [y + 0.12 * (index - len(variants) / 2 + 0.5) for y in range(len(solvers))]
            axes.plot(medians, heights, marker, markersize=5, label=variant)
        axes.axvline(limit, color="grey", linestyle=":")
        axes.set(xscale="log", xlabel="seconds (dotted: the limit)", ylim=(len(solvers) - 0.5, -0.5))
        axes.set_title(f"order {order}" + f", length {length}" * bool(length), size=10)
        axes.set_yticks(range(len(solvers)), solvers)
        axes.grid(axis="y", color="0.9")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=len(variants))
    figure.savefig(path, dpi=110)


@click.command(help=__doc__)
@click.option(
    "-o", "--output", type=click.Path(file_okay=False, path_type=Path), default=Path(__file__).parent
)
@click.option("--seeds", type=click.IntRange(1), default=3, show_default=True)
@click.option(
    "--time-limit", type=click.FloatRange(0.01), default=10, show_default=True, help="For each run."
)
@click.option("--quick", is_flag=True, help="Only the smallest size of each task.")
def main(output: Path, seeds: int, time_limit: float, quick: bool) -> None:
    output.mkdir(parents=True, exist_ok=True)
    rows = []
    with (output / "runs.csv").open("w", newline="", buffering=1) as file:
        writer = csv.DictWriter(file, [*Run._fields, "status", *FIGURES], lineterminator="\n")
        writer.writeheader()
        for row in _rows(seeds, time_limit, quick):
            writer.writerow(row)
            rows.append(row)
    for task, some in groupby(rows, lambda row: row["task"]):
        _plot(list(some), time_limit, output / f"{task}.png")


if __name__ == "__main__":
    main()
