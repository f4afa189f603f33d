"""The commands on single permutations and arrays: trace and validate."""

import re
from collections.abc import Sequence
from typing import Any

import click

import popstack_sat
from popstack_sat.api import program
from popstack_sat.cli import items
from popstack_sat.cli.options import Run, command, number

_PICTURES = ("svg", "tikz")


@command("trace", "trace 752491863", shared=(), formats=_PICTURES)
@click.argument("arguments", metavar="PERM", nargs=-1)
@click.option(
    "--order", metavar="K", callback=number, help="Exactly K passes; exit code 1 if they do not sort it."
)
@click.option("--cycles", is_flag=True, help="Read cycle notation.")
@items.file_option
def trace(run: Run, arguments: Sequence[str], order: int | None, cycles: bool, path: str | None) -> int:
    """Every pass that sorts a permutation, with its plan."""
    reader = program.permutation_text.Reader(cycles, run.console.note)
    # `3 1 4 2` is one permutation, and `3142 2413` is two.
    whole = sum(reader.is_whole(word) and reader.reads(word) for word in arguments)
    several = 2 * whole >= len(arguments) and not reader.reads(" ".join(arguments))
    found = items.gather(reader, arguments, path, several)
    return _finish(
        run, *items.process(run, reader, found, lambda one: program.trace_report(one, order, run.format))
    )


@command("validate", "validate 0,9,10,5,5,10,5,10,9,0", shared=("solver",), formats=_PICTURES)
@click.argument("arguments", metavar="PLAN", nargs=-1)
@click.option(
    "--order", metavar="K", callback=number, help="The order of column codes. Default: the least that fits."
)
@items.file_option
def validate(run: Run, arguments: Sequence[str], order: int | None, path: str | None) -> int:
    """Decide by SAT whether an array is a sorting plan, and why not.

    PLAN is column codes, or rows over a and d joined by /. With * in it, the array is completed if it can be.
    """
    program.solver_name(run.options.get("solver"))
    reader = program.plan_text.Reader(order, run.console.note)
    # Arguments that each hold a whole array are several; codes or rows one an argument are one array.
    several = all(re.fullmatch(r"[^,;/]+([,;/ ] *[^,;/ ]+)+", word.strip()) for word in arguments)
    found = items.gather(reader, arguments, path, several)
    # With many arrays, the bar shows how many are done.
    options: dict[str, Any] = run.options | ({"progress": None} if len(found) > 1 else {})

    def work(array: Any) -> "program.Report":
        return program.validation_report(array, popstack_sat.validate(array, **options), run.format)

    return _finish(run, *items.process(run, reader, found, work))


def _finish(run: Run, reports: "list[program.Report]", all_read: bool) -> int:
    if reports and run.format in _PICTURES:
        run.console.write(
            program.render(
                [figure for report in reports for figure in report.figures], run.format, run.console.note
            )
            + "\n"
        )
    elif reports:
        run.console.write(
            ("\n" if run.format == "json" else "\n\n").join(report.text for report in reports) + "\n"
        )
    return 2 if not all_read else 0 if all(report.yes for report in reports) else 1


COMMANDS = (trace, validate)
