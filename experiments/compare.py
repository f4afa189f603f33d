"""Compare encodings, solvers and shrinking strategies, ours and yours.

Writes runs.csv and a plot for each task.

Runs that runs.csv already has are not repeated. Delete it to start afresh.
"""

import csv
import hashlib
import random
import resource
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from itertools import groupby, product
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import click
import plots
import trials

from popstack_sat.cnf import encodings
from popstack_sat.errors import PopStackError, TimedOutError
from popstack_sat.runtime.workers import Workers
from popstack_sat.sat.names import DEFAULT_SOLVER, SOLVERS
from popstack_sat.sat.solvers import Solver

Row = dict[str, str]
FIGURES = [
    "variables",
    "clauses",
    "conflicts",
    "seconds",
    "megabytes",
    "groups",
    "proof_bytes",
    "percent_found",
    "estimate",
    "answer",
]


class Task(NamedTuple):
    trial: Callable[[str, str, int, int], trials.Timed]
    variants: Sequence[str]
    solvers: Sequence[str]
    sizes: list[tuple[int, int]]  # order and length; the first is small, for --quick
    shown: str = "seconds"


class Run(NamedTuple):
    task: str
    order: int
    length: int
    variant: str
    solver: str
    seed: int
    source: str  # the hash of a user's file, so that an edited one is run again


def _tasks(
    files: Sequence[str], solvers: Sequence[str], counters: Sequence[str], quick: bool
) -> dict[str, Task]:
    names, ours = [*encodings.names(), *files], [DEFAULT_SOLVER, "cadical195"] if quick else SOLVERS
    counters = [trials.GANAK] * bool(find_spec("pyganak")) + list(counters)
    provers = [solver for solver in ours if solver != DEFAULT_SOLVER]
    return {
        "enumerate": Task(trials.enumerate_all, names, ours, [(3, 6), (3, 8), (5, 7)]),
        "complete": Task(trials.complete, names, ours, [(3, 12), (6, 24)]),
        "solve": Task(trials.solve, names, [DEFAULT_SOLVER, "cadical195", *solvers], [(4, 10), (6, 24)]),
        "propagate": Task(trials.propagate, names, [DEFAULT_SOLVER], [(3, 12), (6, 16)], "percent_found"),
        "model-count": Task(trials.count, names, counters, [(3, 7), (3, 30), (6, 10)]),
        "shrink": Task(trials.shrink, list(trials.STRATEGIES), ours, [(4, 0), (7, 0)], "groups"),
        "prove": Task(trials.prove, ["soundness", "completeness"], provers, [(4, 0), (7, 0)], "proof_bytes"),
    }


def _usage() -> tuple[float, int]:
    """Processor seconds and peak bytes of this process and its children."""
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    peak = max(usage.ru_maxrss for usage in both) * (1 if sys.platform == "darwin" else 1024)
    return sum(usage.ru_utime + usage.ru_stime for usage in both), peak


def _measured(timed: trials.Timed, state: Any) -> trials.Figures:
    conflicts, close = [], Solver.__exit__

    def counted(solver: Solver, *_: object) -> None:
        conflicts.append(solver.conflicts())
        close(solver)

    random.setstate(state)
    with patch.object(Solver, "__exit__", counted):
        before, _ = _usage()
        figures = timed()
    seconds, peak = _usage()
    totals: trials.Figures = {"seconds": round(seconds - before, 4), "megabytes": round(peak / 1e6)}
    return figures | totals | ({"conflicts": sum(conflicts)} if conflicts else {})


def _within(seconds: float, trial: Callable[[], trials.Figures]) -> trials.Figures:
    """In a new worker, so that no trial inherits memory from another."""
    with Workers(1) as workers:
        workers.call(trials.load)
        return workers.call(trial, seconds=seconds)


def _row(task: Task, run: Run, limit: float) -> Row:
    random.seed(run.seed)
    figures: trials.Figures
    try:
        timed = task.trial(run.variant, run.solver, run.order, run.length)
        figures = {"status": "done"} | _within(limit, partial(_measured, timed, random.getstate()))
    except TimedOutError:
        figures = {"status": f"timed out after {limit:g} s"}
    except PopStackError as error:
        raise click.ClickException(f"{run.task} with {run.variant} and {run.solver}: {error}") from None
    return {key: str(value) for key, value in (run._asdict() | figures).items()}


def _rows(
    tasks: dict[str, Task], seeds: int, limit: float, quick: bool, done: list[Row]
) -> Iterator[tuple[Row, bool]]:
    """Each row, and whether it is new. A run that timed out is repeated under another limit."""
    kept = (row for row in done if row["status"] in ("done", f"timed out after {limit:g} s"))
    known = {tuple(row[key] for key in Run._fields): row for row in kept}
    answers: dict[tuple[object, ...], Row] = {}
    for name, task in tasks.items():
        for size, variant, solver in product(task.sizes[: 1 if quick else None], task.variants, task.solvers):
            source = (
                hashlib.sha256(Path(variant).read_bytes()).hexdigest()[:8]
                if encodings.is_a_file(variant)
                else ""
            )
            # Only the strategy `random` makes the catalog search depend on the seed.
            for seed in range(1 if name == "shrink" and variant != "random" else seeds):
                run = Run(name, *size, variant, solver, seed, source)
                row = (old := known.get(tuple(map(str, run)))) or _row(task, run, limit)
                if (
                    row.get("answer")
                    and (first := answers.setdefault((name, size, seed), row))["answer"] != row["answer"]
                ):
                    raise click.ClickException(
                        f"{name} at order {size[0]} and length {size[1]}: "
                        f"{variant} with {solver} gives {row['answer']}, "
                        f"and {first['variant']} with {first['solver']} gives {first['answer']}"
                    )
                yield row, old is None
                if row["status"] != "done":
                    break


@click.command(help=__doc__)
@click.option("-o", "--output", type=click.Path(file_okay=False, path_type=Path), required=True)
@click.option(
    "--encoding",
    "files",
    type=click.Path(exists=True, dir_okay=False),
    multiple=True,
    help="Yours: a .py file.",
)
@click.option("--solver-command", "solvers", metavar="CMD", multiple=True, help="A solver that reads DIMACS.")
@click.option(
    "--counter-command", "counters", metavar="CMD", multiple=True, help="A counter that reads DIMACS."
)
@click.option(
    "--task",
    "chosen",
    type=click.Choice(list(_tasks([], [], [], False))),
    multiple=True,
    help="Default: all.",
)
@click.option("--seeds", type=click.IntRange(1), default=1, show_default=True)
@click.option(
    "--time-limit", type=click.FloatRange(0.01), default=10, show_default=True, help="For each run."
)
@click.option("--quick", is_flag=True, help="The smallest size of each task and two solvers: about a minute.")
def main(
    output: Path, files: Sequence[str], solvers: Sequence[str], counters: Sequence[str],
    chosen: Sequence[str], seeds: int, time_limit: float, quick: bool,
) -> None:  # fmt: skip
    tasks = {
        name: task
        for name, task in _tasks(files, solvers, counters, quick).items()
        if name in chosen or not chosen
    }
    output.mkdir(parents=True, exist_ok=True)
    path, columns, rows = output / "runs.csv", [*Run._fields, "status", *FIGURES], []
    # The last line of an interrupted run may be cut.
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    if lines and lines[0].split(",") != columns:
        raise click.ClickException(f"{path} has other columns; choose a new folder")
    path.write_text("".join(f"{line}\n" for line in lines or [",".join(columns)]))
    with path.open("a", newline="", buffering=1) as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        for row, is_new in _rows(tasks, seeds, time_limit, quick, list(csv.DictReader(lines))):
            if is_new:
                writer.writerow(row)
            rows.append(row)
    for name, some in groupby(rows, lambda row: row["task"]):
        plots.draw(list(some), tasks[name].shown, output / f"{name}.png")


if __name__ == "__main__":
    main()
