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
@click.option("--method", type=click.Choice(program.METHODS), default="automaton", help="Default: automaton.")
@click.option("--by", type=click.Choice(["ascents"]), help="Refine each count.")
@options.encoding_option
@options.prove_option
def count(run: Run, orders: int | range, lengths: int | range, by: str | None, **question: Any) -> None:
    """Count the permutations of length N that K passes sort.

    A..B gives each length from A to B, and J..K a table with a row for each order.
    """
    method, lengths = question["method"], as_range(lengths)
    if question["encoding"] is not None and method not in ("enumerate", "model-count"):
        raise InputError("--encoding needs --method enumerate or --method model-count")
    if by and (
        isinstance(orders, range) or method != "automaton" or run.format not in ("text", "json", "csv")
    ):
        raise InputError(
            "--by ascents needs one order, the method automaton, and the format text, json or csv"
        )
    if isinstance(orders, range) or run.format == "latex":
        if run.format in ("bfile", "oeis"):
            raise InputError(f"the format {run.format} holds one sequence; give one order")
        found = popstack_sat.count_table(as_range(orders), lengths, **question, **run.options)
        run.note_evidence(found.evidence)
        entries = ", ".join(f"{oeis.BY_ORDER[k]} (order {k})" for k in found.rows if k in oeis.BY_ORDER)
        write_table(run, {"method": method}, found, entries)
        return
    head: Document = {"order": orders, "method": method}
    if method == "automaton":
        head["engine"] = run.engine(orders)
    if by:
        _by_ascents(run, head, popstack_sat.counts_by_ascents(orders, lengths, **run.options))
        return
    counts = popstack_sat.iter_counts(orders, lengths, **question, **run.options)
    run.note_evidence(counts.evidence)
    if run.format == "text" and len(lengths) > 1 and orders in oeis.BY_ORDER:
        run.console.note(f"this is {oeis.BY_ORDER[orders]} in the OEIS")
    run.console.write(_written(run, head, counts, len(lengths) == 1))


def _written(run: Run, head: Document, counts: "popstack_sat.Counts", single: bool) -> Iterable[str]:
    if run.format == "json":
        body = {"counts": {length: decimal(value) for length, value in counts}}
        return [program.json_text(head | ({"evidence": counts.evidence} if counts.evidence else {}) | body)]
    if run.format == "csv":
        return _csv(run, ("n", "count"), counts)
    if run.format == "oeis":
        return oeis.data_line(value for _, value in counts)
    if run.format == "bfile":
        return oeis.b_file(counts, run.console.note)
    return (f"{length} " * (not single) + f"{decimal(value)}\n" for length, value in counts)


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
