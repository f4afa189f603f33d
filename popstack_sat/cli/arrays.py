"""The commands on single permutations and arrays: trace and validate."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import click

import popstack_sat
from popstack_sat.api.program import (
    Report,
    content_lines,
    notation,
    plan_text,
    render,
    solver_name,
    trace_report,
    validation_report,
)
from popstack_sat.cli import items
from popstack_sat.cli.options import Run, command, number
from popstack_sat.errors import InputError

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
    read = notation.read_cycles if cycles else notation.read_one_line
    noted: set[str] = set()

    def work(text: str) -> Report:
        reading = read(text)
        for note in reading.notes:
            if note not in noted:
                noted.add(note)
                run.console.note(note)
        return trace_report(popstack_sat.Permutation(reading.values), order, run.format)

    def length_of(text: str) -> int:
        try:
            return len(read(text).values)
        except InputError:
            return -1

    def split(words: Sequence[str]) -> Sequence[str]:
        """`3 1 4 2` is one permutation, and `3142 2413` is two."""
        joined = " ".join(words)
        several = length_of(joined) < 0 and 2 * sum(length_of(word) > 1 for word in words) >= len(words)
        return words if several else [joined]

    return _finish(run, *items.process(run, items.gather(arguments, path, split, content_lines), work))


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
    solver_name(run.options.get("solver"))
    found = items.gather(arguments, path, _split_plans, plan_text.split_items)
    # With many arrays, the bar shows how many are done.
    options = run.options | ({"progress": None} if len(found) > 1 else {})
    return _finish(run, *items.process(run, found, partial(_validated, run, options, order)))


def _split_plans(words: Sequence[str]) -> Sequence[str]:
    """Arguments that each hold a whole array are several; codes or rows one an argument are one array."""
    if len(words) == 1 and "\n" in words[0]:
        return [item for _, item in plan_text.split_items(words[0])] or words
    whole = all(re.fullmatch(r"[^,;/]+([,;/ ] *[^,;/ ]+)+", word.strip()) for word in words)
    return words if whole else [" ".join(words)]


def _validated(run: Run, options: dict[str, Any], order: int | None, text: str) -> Report:
    array = plan_text.read_item(text, order)
    if order is None and plan_text.guesses_order(text):
        run.console.note(f"read at order {array.order}, the least that fits the codes; --order sets another")
    return validation_report(array, popstack_sat.validate(array, **options), run.format)


def _finish(run: Run, reports: list[Report], all_read: bool) -> int:
    if reports and run.format in _PICTURES:
        run.console.write(
            render([figure for report in reports for figure in report.figures], run.format) + "\n"
        )
    elif reports:
        run.console.write(
            ("\n" if run.format == "json" else "\n\n").join(report.text for report in reports) + "\n"
        )
    return 2 if not all_read else 0 if all(report.yes for report in reports) else 1


COMMANDS = (trace, validate)
