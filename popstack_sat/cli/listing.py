"""The commands that print permutations: list and sample."""

import json
import secrets
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import click

import popstack_sat
from popstack_sat.api.program import Question
from popstack_sat.cli import options
from popstack_sat.cli.options import Document, Run, command, length_argument, number, order_argument


@command("list", "list 2 4")
@order_argument
@length_argument
@click.option("--count", "most", metavar="C", callback=number, help="Stop after this many.")
@options.avoid_option
@options.involutions_option
@options.exactly_option
def list_(run: Run, order: int, length: int, most: int | None, **asked: Any) -> None:
    """List the permutations of length N that K passes sort.

    They come in the order of their plans' column codes.
    """
    every = popstack_sat.iter_sortable(order, length, **asked, **run.options)
    found = islice(every, None if most is None else min(most, 2**62))
    head = {"order": order, "length": length} | options.restrictions(Question(**asked))

    def reported() -> Iterator[popstack_sat.Permutation]:
        for done, permutation in enumerate(found):
            run.console.progress("listing", done, most)
            yield permutation

    _write_permutations(run, head, reported())


@command("sample", "sample 6 30 --count 3 --seed 1")
@order_argument
@length_argument
@click.option("--count", "draws", metavar="C", default="1", callback=number, help="How many. Default: 1.")
@click.option("--seed", metavar="S", callback=number, help="Default: a random one, given in a note.")
@options.exactly_option
def sample(run: Run, order: int, length: int, draws: int, seed: int | None, exactly: bool) -> None:
    """Draw uniformly from the permutations that K passes sort."""
    chosen = secrets.randbits(32) if seed is None else seed
    found = popstack_sat.sample(order, length, draws, seed=chosen, exactly=exactly, **run.options)
    if seed is None:
        run.console.note(f"--seed {chosen} repeats this sample")
    _write_permutations(
        run,
        {"order": order, "length": length, "seed": chosen} | options.restrictions(Question(exactly=exactly)),
        found,
    )


def _write_permutations(run: Run, head: Document, found: Iterable[popstack_sat.Permutation]) -> None:
    def as_json() -> Iterator[str]:
        yield json.dumps(head)[:-1] + ', "permutations": ['
        yield from (
            f"{',' if index else ''}\n  {list(permutation)}" for index, permutation in enumerate(found)
        )
        yield "\n]}\n"

    run.console.write(as_json() if run.format == "json" else (f"{permutation}\n" for permutation in found))


COMMANDS = (list_, sample)
