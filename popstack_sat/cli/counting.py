"""The questions that the automaton answers: count, passes, list, sample, growth and plot."""

import json
import secrets
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import click

import popstack_sat
from popstack_sat import api
from popstack_sat.api import program
from popstack_sat.api.program import decimal, labelled, table
from popstack_sat.cli import options
from popstack_sat.cli.options import Document, Run, command, length_argument, number, order_argument
from popstack_sat.errors import InputError


@command("count", "count 3 0..10 --format bfile", formats=("bfile", "csv"))
@order_argument
@click.argument("lengths", metavar="N|A..B", callback=options.lengths)
@click.option("--method", type=click.Choice(program.METHODS), default="automaton", help="Default: automaton.")
@click.option("--by", type=click.Choice(["ascents"]), help="Refine each count.")
@options.encoding_option
@options.prove_option
def count(
    run: Run, order: int, lengths: range, method: str, by: str | None, encoding: str | None, prove: bool
) -> None:
    """Count the permutations of length N that K passes sort.

    A..B gives each length from A to B.
    """
    if encoding is not None and method not in ("enumerate", "model-count"):
        raise InputError("--encoding needs --method enumerate or --method model-count")
    head: Document = {"order": order, "method": method}
    if method == "automaton":
        head["engine"] = run.engine(order)
    if by:
        if method != "automaton" or run.format == "bfile":
            raise InputError("--by ascents needs the method automaton, and the format text, json or csv")
        _count_by_ascents(run, head, popstack_sat.counts_by_ascents(order, lengths, **run.options))
        return
    found = popstack_sat.iter_counts(
        order, lengths, method=method, encoding=encoding, prove=prove, **run.options
    )
    evidence = found.evidence
    run.note_evidence(evidence)
    pairs = ((length, decimal(value)) for length, value in found)
    if run.format == "json":
        run.console.write(
            program.json_text(head | ({"evidence": evidence} if evidence else {}) | {"counts": dict(pairs)})
        )
    elif run.format == "csv":
        run.console.write(chain(["n,count\n"], (f"{n},{value}\n" for n, value in pairs)))
    elif run.format == "text" and len(lengths) == 1:
        run.console.write(f"{value}\n" for _, value in pairs)
    else:
        run.console.write(f"{n} {value}\n" for n, value in pairs)


def _count_by_ascents(run: Run, head: Document, rows: dict[int, list[int]]) -> None:
    cells = [
        ("n", "ascents", "count"),
        *((n, j, decimal(value)) for n, row in rows.items() for j, value in enumerate(row)),
    ]
    if run.format == "csv":
        run.console.write(",".join(map(str, cell)) + "\n" for cell in cells)
        return
    totals = {n: decimal(sum(row)) for n, row in rows.items()}
    refined = {n: [decimal(value) for value in row] for n, row in rows.items()}
    run.report(head | {"evidence": "proved", "counts": totals, "by_ascents": refined}, lambda: table(cells))


@command("passes", "passes 8")
@length_argument
@click.option(
    "--up-to", metavar="K", callback=number, help="The last column. Default: 10, or 7 past length 100."
)
def passes(run: Run, length: int, up_to: int | None) -> None:
    """Count the permutations of length N by the passes they need."""
    found = popstack_sat.passes(length, up_to=up_to, **run.options)
    run.note_evidence(found.evidence, remedy="")
    counts, remainder = [decimal(value) for value in found.counts], decimal(found.remainder)
    beyond = [(f"over {len(counts) - 1}", remainder)] if found.remainder else []
    document = {
        "length": length,
        "engine": found.engine,
        "evidence": found.evidence,
        "counts": counts,
        "remainder": remainder,
    }
    run.report(document, lambda: table([("passes", "permutations"), *enumerate(counts), *beyond]))


@command("list", "list 2 4")
@order_argument
@length_argument
@click.option("--count", "most", metavar="C", callback=number, help="Stop after this many.")
def list_(run: Run, order: int, length: int, most: int | None) -> None:
    """List the permutations of length N that K passes sort.

    They come in the order of their plans' column codes.
    """
    found = islice(
        popstack_sat.sortable(order, length, **run.options), None if most is None else min(most, 2**62)
    )

    def reported() -> Iterator[popstack_sat.Permutation]:
        for done, permutation in enumerate(found):
            run.console.progress("listing", done, most)
            yield permutation

    _write_permutations(run, {"order": order, "length": length}, reported())


@command("sample", "sample 6 30 --count 3 --seed 1")
@order_argument
@length_argument
@click.option("--count", "draws", metavar="C", default="1", callback=number, help="How many. Default: 1.")
@click.option("--seed", metavar="S", callback=number, help="Default: a random one, given in a note.")
def sample(run: Run, order: int, length: int, draws: int, seed: int | None) -> None:
    """Draw uniformly from the permutations that K passes sort."""
    chosen = secrets.randbits(32) if seed is None else seed
    found = popstack_sat.sample(order, length, draws, seed=chosen, **run.options)
    if seed is None:
        run.console.note(f"--seed {chosen} repeats this sample")
    _write_permutations(run, {"order": order, "length": length, "seed": chosen}, found)


def _write_permutations(run: Run, head: Document, found: Iterable[popstack_sat.Permutation]) -> None:
    def as_json() -> Iterator[str]:
        yield json.dumps(head)[:-1] + ', "permutations": ['
        yield from (
            f"{',' if index else ''}\n  {list(permutation)}" for index, permutation in enumerate(found)
        )
        yield "\n]}\n"

    run.console.write(as_json() if run.format == "json" else (f"{permutation}\n" for permutation in found))


@command("growth", "growth 6 --digits 30")
@order_argument
@click.option("--digits", metavar="D", default="20", callback=number, help="Certified digits. Default: 20.")
def growth(run: Run, order: int, digits: int) -> None:
    """The rate and the constant in p_n ~ constant * rate^n.

    Both are correctly rounded: the rate to D decimal places, the constant to D significant digits.
    """
    engine = run.engine(order)
    found = popstack_sat.growth(order, digits=digits, **run.options)
    facts = {"order": order, "engine": engine, "digits": digits}
    facts |= {"growth_rate": f"{found.rate:f}", "constant": f"{found.constant:f}"}
    run.report(facts, lambda: labelled(**facts))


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
    rates, degrees = api.counting.rates_and_degrees(order, degrees_up_to, **run.options)
    picture.write(program.growth_plot(rates, degrees, format))
    rows = [(k, f"{rate:.4f}", degrees.get(k, "")) for k, rate in rates.items()]
    document = {"growth_rates": rates, "degrees": degrees}
    run.report(document, lambda: table([("order", "growth rate", "degree"), *rows]))


COMMANDS = (count, passes, list_, sample, growth, plot)
