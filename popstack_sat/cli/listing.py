"""The commands that print permutations: list and sample."""

import json
import secrets
from collections.abc import Iterable, Iterator
from itertools import islice

import click

import popstack_sat
from popstack_sat.cli.options import Document, Run, command, length_argument, number, order_argument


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


COMMANDS = (list_, sample)
