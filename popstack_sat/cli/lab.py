"""The commands for SAT researchers: cnf and benchmarks, and the report on a formula."""

from typing import Any

import click

import popstack_sat
from popstack_sat import api
from popstack_sat.api.program import decimal, labelled, table
from popstack_sat.cli import options
from popstack_sat.cli.options import (
    SAT_STAGES,
    Document,
    Run,
    command,
    length_argument,
    number,
    order_argument,
)


@command("cnf", "cnf 3 8 --encoding order -o plans.cnf", shared=SAT_STAGES, formats=("dimacs",))
@order_argument
@length_argument
@options.encoding_option
@options.avoid_option
@options.involutions_option
def cnf(run: Run, order: int, length: int, **asked: Any) -> None:
    """DIMACS for the sorting plans of order K and length N.

    Its models, projected on the bars, are exactly the plans.
    """
    if run.format == "json":
        run.console.write(api.checking.formula_json(order, length, asked, **run.options))
    else:
        run.console.write(popstack_sat.dimacs(order, length, **asked, **run.options))


@command("benchmarks", "benchmarks -o family --grades 1", output=False)
@click.option("-o", "--output", "directory", metavar="DIR", required=True, help="A new or empty directory.")
@click.option("--seed", metavar="S", default="0", callback=number, help="Default: 0.")
@click.option(
    "--grades", metavar="G", default="5", callback=number, help="Only the easiest G of the 5 grades."
)
def benchmarks(run: Run, directory: str, seed: int, grades: int) -> None:
    """Write a graded family of formulas with known answers."""
    found = popstack_sat.benchmarks(directory, seed=seed, grades=grades, **run.options)
    rows = [
        {"file": f"{one.kind}/{one.path.name}", "grade": one.grade, "order": one.order, "length": one.length}
        | {
            "answer": decimal(one.answer)
            if one.kind == "counting"
            else f"{'un' * (not one.answer)}satisfiable"
        }
        for one in found
    ]
    run.report(
        {"seed": seed, "instances": rows},
        lambda: table([("file", "answer"), *((r["file"], r["answer"]) for r in rows)]),
    )


def report_formula(run: Run, found: "popstack_sat.FormulaCheck") -> None:
    document: Document = {"order": found.order, "length": found.length, "plans": decimal(found.plans)}
    document |= {
        key: getattr(found, key)
        for key in ("agree", "sound", "complete", "method", "tested", "solver", "counter")
    }
    document["estimate"] = None if found.estimate is None else decimal(found.estimate)
    document["witness"] = found.witness and _array(found.witness) | {
        "is_plan": found.sound,
        "pair": found.violation and found.violation.pair,
    }
    document["lost_plan"] = found.lost_plan and _array(found.lost_plan)
    run.report(document, lambda: _formula_text(found))


def _array(segment: "popstack_sat.Segment") -> Document:
    return {"rows": segment.rows, "encoding": segment.encoding}


def _formula_text(found: "popstack_sat.FormulaCheck") -> str:
    completeness = {
        True: f"yes, all {decimal(found.plans)} plans have a model ({found.method})",
        False: "NO, a plan has no model",
        None: f"tested only: {found.tested:,} random plans of the {decimal(found.plans)} have a model",
    }[found.complete]
    estimate = None if found.estimate is None else f"{decimal(found.estimate)} models, which decides nothing"
    sound = "yes, every model is a plan" if found.sound else "NO, a model is not a plan"
    sound += f", according to {found.solver}" * bool(found.solver)
    completeness += f", according to {found.counter}" * bool(found.counter)
    lines = [labelled(sound=sound, complete=completeness, estimate=estimate)]
    if found.non_plan:
        violation = found.violation
        why = (
            "the pair ({},{}) violates on row {}".format(*violation.pair, violation.row)
            if violation
            else "an end column is not solid"
        )
        lines += [
            f"\nthe model {'/'.join(found.non_plan.rows)} is not a plan: {why}",
            popstack_sat.draw(violation or found.non_plan),
        ]
    if found.lost_plan:
        trace = popstack_sat.Trace(found.lost_plan)
        lines += [
            f"\nthe plan {'/'.join(found.lost_plan.rows)} of {trace.permutation} has no model",
            popstack_sat.draw(trace),
        ]
    verdict = {
        True: "agree: the models are exactly the plans",
        False: "\ndisagree: the models are not the plans",
        None: "unknown: no fault was found, but completeness is out of reach",
    }
    return "\n".join([*lines, verdict[found.agree]])


COMMANDS = (cnf, benchmarks)
