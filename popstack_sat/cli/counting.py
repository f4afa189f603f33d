"""The command that counts."""

from collections.abc import Iterable, Iterator
from typing import Any

import click

import popstack_sat
from popstack_sat import api
from popstack_sat.api import program
from popstack_sat.api.program import decimal, oeis, table
from popstack_sat.cli import options
from popstack_sat.cli.options import Document, Run, as_range, command
from popstack_sat.cli.tables import write_table
from popstack_sat.errors import InputError


@command("count", "count 1..6 1..10 --format latex", formats=("bfile", "oeis", "csv", "latex"))
@options.orders_argument
@options.lengths_argument
@click.option(
    "--method", type=click.Choice(program.METHODS), help="Default: automaton, or SAT for a restriction."
)
@click.option("--by", type=click.Choice(["ascents"]), help="Refine each count.")
@options.avoid_option
@options.involutions_option
@options.exactly_option
@options.type_option
@options.encoding_option
@options.counter_command_option
@options.prove_option
def count(
    run: Run, orders: int | range, lengths: int | range, by: str | None, method: str | None, **asked: Any
) -> None:
    """Count the permutations of length N that K passes sort.

    A..B gives each length from A to B, and J..K a table with a row for each order.
    """
    asked["method"], lengths = method or "automaton", as_range(lengths)
    question = program.Question(**asked)
    if method == "automaton" != question.method:
        raise InputError("--method automaton does not go with --avoid, --involutions or --counter-command")
    if question.encoding is not None and question.method not in program.SAT_METHODS:
        raise InputError("--encoding needs --method enumerate or --method model-count")
    is_plain = not (question.is_restricted or question.exactly) and question.type == "A"
    head: Document = {"method": question.method, "type": question.type} | options.restrictions(question)
    if question.method != "automaton":
        if question.prove:
            run.console.note(f"--prove has no effect: the method {question.method} gives no proof")
        if run.options["engine"] and question.encoding != "automaton" and not question.counter_command:
            run.console.note(f"--engine has no effect: the method {question.method} uses no automaton")
    if by:
        if not is_plain:
            raise InputError("--by ascents does not go with --avoid, --involutions, --exactly or --type")
        if (
            isinstance(orders, range)
            or question.method != "automaton"
            or run.format not in ("text", "json", "csv")
        ):
            raise InputError(
                "--by ascents needs one order, the method automaton, and the format text, json or csv"
            )
        head = {"order": orders, **head, "engine": run.engine(orders)}
        _by_ascents(run, head, popstack_sat.counts_by_ascents(orders, lengths, **run.options))
    elif isinstance(orders, range) or run.format == "latex":
        if run.format in ("bfile", "oeis"):
            raise InputError(f"the format {run.format} holds one sequence; give one order, not a range")
        found = popstack_sat.count_table(as_range(orders), lengths, **asked, **run.options)
        _note_evidence(run, found.evidence)
        entries = ", ".join(
            f"{oeis.BY_ORDER[k]} (order {k})" for k in found.rows if is_plain and k in oeis.BY_ORDER
        )
        write_table(run, head, found, entries)
    else:
        counts = popstack_sat.iter_counts(orders, lengths, **asked, **run.options)
        _note_evidence(run, counts.evidence)
        if run.format == "text" and len(lengths) > 1 and is_plain and orders in oeis.BY_ORDER:
            run.console.note(f"this is {oeis.BY_ORDER[orders]} in the OEIS")
        run.console.write(_written(run, {"order": orders, **head}, counts, len(lengths) == 1))


def _note_evidence(run: Run, evidence: str | None) -> None:
    if evidence == "estimate" and run.format not in ("text", "json"):
        raise InputError(
            f"the counter gives estimates, and the format {run.format} could not say so; use text or json"
        )
    run.note_evidence(evidence)


def _written(run: Run, head: Document, counts: "popstack_sat.Counts", single: bool) -> Iterable[str]:
    if run.format == "json":
        labels = {key: value for key in ("engine", "evidence") if (value := getattr(counts, key))}
        key = "estimates" if counts.evidence == "estimate" else "counts"
        return [
            program.json_text(head | labels | {key: {length: decimal(value) for length, value in counts}})
        ]
    if run.format == "csv":
        return _csv(run, ("n", "count"), counts)
    if run.format == "oeis":
        return oeis.data_line(value for _, value in counts)
    if run.format == "bfile":
        return oeis.b_file(counts, run.console.note)
    label = " (estimate)" * (counts.evidence == "estimate")
    return (f"{length} " * (not single) + f"{decimal(value)}{label}\n" for length, value in counts)


def _csv(run: Run, head: tuple[str, ...], rows: Iterable[tuple[int, ...]]) -> Iterator[str]:
    yield ",".join(head) + "\n"
    largest = 0
    for row in rows:
        largest = max(largest, *row)
        yield ",".join(map(decimal, row)) + "\n"
    if largest >= 10**api.exports.SPREADSHEET_DIGITS:
        run.console.note(api.exports.SPREADSHEET_NOTE)


def _by_ascents(run: Run, head: Document, rows: dict[int, list[int]]) -> None:
    names, cells = (
        ("n", "ascents", "count"),
        [(n, j, value) for n, row in rows.items() for j, value in enumerate(row)],
    )
    if run.format == "csv":
        run.console.write(_csv(run, names, cells))
        return
    totals = {n: decimal(sum(row)) for n, row in rows.items()}
    refined = {n: [decimal(value) for value in row] for n, row in rows.items()}
    document = head | {"evidence": "proved", "counts": totals, "by_ascents": refined}
    run.report(document, lambda: table([names, *([*map(decimal, cell)] for cell in cells)]))


COMMANDS = (count,)
