"""The commands on whole distributions and orders: passes, growth and plot."""

from pathlib import Path
from typing import Any

import click

import popstack_sat
from popstack_sat import api
from popstack_sat.api import program
from popstack_sat.api.program import decimal, labelled, table
from popstack_sat.cli.options import (
    Document,
    Run,
    as_range,
    command,
    lengths_argument,
    number,
    order_argument,
    orders_argument,
    type_option,
)
from popstack_sat.errors import InputError


def write_table(run: Run, head: Document, found: "popstack_sat.Table", entries: str | None) -> None:
    """`entries` names the OEIS's."""
    if run.format == "json":
        labels = {key: value for key in ("engine", "evidence") if (value := getattr(found, key))}
        run.console.write(program.json_text(head | labels | {"table": program.tables.document(found)}))
    else:
        last = "these are estimates" if found.evidence == "estimate" else entries and f"OEIS: {entries}"
        footer = [f"\n{last}\n"] if last and run.format == "text" else []
        run.console.write([*api.exports.parts(found, run.format, run.console.note), *footer])


@command("passes", "passes 1..8 --all", formats=("csv", "latex", "bfile", "oeis"))
@lengths_argument
@click.option(
    "--up-to", metavar="K", callback=number, help="The last column. Default: 10, or 7 past length 100."
)
@click.option("--all", "whole", is_flag=True, help="Every column, and the mean.")
def passes(run: Run, lengths: int | range, up_to: int | None, whole: bool) -> None:
    """Count the permutations of length N by the passes they need.

    A..B gives a table. Its b-file is the triangle by rows, which starts with row 1 at index 1.
    """
    if whole and up_to is not None:
        raise InputError("give --all or --up-to, not both")
    if isinstance(lengths, int) and run.format in ("text", "json"):
        _one_row(run, popstack_sat.passes(lengths, up_to=up_to, all=whole, **run.options), whole)
        return
    rows = as_range(lengths)
    as_terms = run.format in ("bfile", "oeis")
    if as_terms and not rows.start:
        raise InputError("the triangle has no row 0; start at length 1 or later")
    if as_terms and not whole and rows[-1] - 1 > (10 if up_to is None else up_to):
        raise InputError("the triangle has whole rows; give --all")
    found = popstack_sat.passes_table(rows, up_to=up_to, all=whole, **run.options)
    run.note_evidence(found.evidence, remedy="")
    if not as_terms:
        write_table(run, {}, found, program.oeis.TRIANGLE)
        return
    terms: list[Any] = [found[length][passes] for length in rows for passes in range(length)]
    indexed = enumerate(terms, rows.start * (rows.start - 1) // 2 + 1)
    run.console.write(
        program.oeis.data_line(terms)
        if run.format == "oeis"
        else program.oeis.b_file(indexed, run.console.note)
    )


def _one_row(run: Run, found: "popstack_sat.PassDistribution", whole: bool) -> None:
    run.note_evidence(found.evidence, remedy="")
    counts, remainder = [decimal(value) for value in found.counts], decimal(found.remainder)
    beyond = [(f"over {len(counts) - 1}", remainder)] if found.remainder else []
    text = table([("passes", "permutations"), *enumerate(counts), *beyond])
    document = {"length": found.length, "engine": found.engine, "evidence": found.evidence}
    document |= {"counts": counts, "remainder": remainder}
    facts = {}
    if whole and found.mean is not None:
        document["mean"] = program.tables.text_of(found.mean)
        facts["mean"] = f"{document['mean']}, about {float(found.mean):.6f}"
    if found.length:
        text += "\n\n" + labelled(**facts, OEIS=f"row {found.length} of {program.oeis.TRIANGLE}")
    run.report(document, lambda: text)


@command("growth", "growth 1..6 --digits 30", formats=("csv", "latex"))
@orders_argument
@click.option("--digits", metavar="D", default="20", callback=number, help="Certified digits. Default: 20.")
@type_option
def growth(run: Run, orders: int | range, digits: int, type: str) -> None:
    """The rate and the constant in p_n ~ constant * rate^n.

    Both are correctly rounded: the rate to D decimal places, the constant to D significant digits.
    J..K gives a table.
    """
    if isinstance(orders, range) or run.format not in ("text", "json"):
        rates = popstack_sat.growth_table(as_range(orders), digits=digits, type=type, **run.options)
        write_table(run, {"type": type, "digits": digits}, rates, None)
        return
    engine = run.engine(orders)
    found = popstack_sat.growth(orders, digits=digits, type=type, **run.options)
    facts = {"order": orders, "engine": engine, "digits": digits}
    facts |= {"growth_rate": f"{found.rate:f}", "constant": f"{found.constant:f}"}
    run.report(facts | {"type": type}, lambda: labelled(type=None if type == "A" else type, **facts))


@command("plot", "plot 6 -o growth.svg", output=False)
@order_argument
@click.option(
    "-o", "--output", "path", metavar="FILE", required=True, help="The picture: .svg, .png or .pdf."
)
@click.option(
    "--degrees-up-to", metavar="K", default="8", callback=number, help="Degrees need P_K(x). Default: 8."
)
def plot(run: Run, order: int, path: str, degrees_up_to: int) -> None:
    """Plot growth rate and degree for the orders from 1 to K."""
    format = Path(path).suffix.lower().lstrip(".")
    if format not in program.PLOT_FORMATS:
        raise InputError("the picture's name must end in .svg, .png or .pdf")
    program.require_plots()
    picture = run.console.redirected(path)
    rates, degrees = api.tables.rates_and_degrees(order, degrees_up_to, **run.options)
    picture.write(program.growth_plot(rates, degrees, format))
    rows = [(k, f"{rate:.4f}", degrees.get(k, "")) for k, rate in rates.items()]
    document = {"growth_rates": rates, "degrees": degrees}
    run.report(document, lambda: table([("order", "growth rate", "degree"), *rows]))


COMMANDS = (passes, growth, plot)
