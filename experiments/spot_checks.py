"""Check orders and rows that no certificate reaches against a pop-stack that is written out here.

For an order: uniform samples really sort, and random permutations are accepted exactly if they sort, as are
their mirrored arrays. For a row: the passes of random permutations have the row's distribution.
"""

import random
from collections import Counter
from itertools import pairwise

import click

import popstack_sat

_LENGTH = 20
_MOST_DEVIATIONS = 5


def _one_pass(values: list[int]) -> list[int]:
    output: list[int] = []
    stack: list[int] = []
    for value in values:
        if stack and stack[-1] < value:
            output, stack = output + stack[::-1], []
        stack.append(value)
    return output + stack[::-1]


def _levels(values: list[int]) -> list[list[int]]:
    """Before each pass that is needed."""
    levels = []
    while values != sorted(values):
        levels.append(values)
        values = _one_pass(values)
    return levels


def _codes(levels: list[list[int]], order: int) -> list[int]:
    """The column codes of these passes, over solid rows if they are fewer than `order`."""
    rows = [[0, *(int(x > y) for x, y in pairwise(level)), 0] for level in levels]
    return [
        sum(bit << (order - row) for row, bit in enumerate(column, 1)) for column in zip(*rows, strict=True)
    ]


def _is_plan(codes: list[int], order: int) -> bool:
    """Undo the rows from the identity upwards, and see whether the passes on the result give them back."""
    values = list(range(len(codes) - 1))
    for bit in range(order):
        bars = [column for column, code in enumerate(codes) if not code >> bit & 1]
        values = [value for first, stop in pairwise(bars) for value in values[first:stop][::-1]]
    levels = _levels(values)
    return len(levels) <= order and (_codes(levels, order) if levels else [0] * len(codes)) == codes


def _order(order: int, draws: int, generator: random.Random) -> str:
    plans, accepted = popstack_sat.automaton(order), 0
    sampled = list(popstack_sat.sample(order, _LENGTH, draws, seed=0))
    wrong = sum(len(_levels(list(draw))) > order for draw in sampled)
    for _ in range(draws):
        length = generator.randint(order + 2, 4 * order)
        # The last passes of any permutation are a plan. One changed entry mostly makes it none, but not
        # always.
        codes = _codes(_levels(generator.sample(range(length), length))[-order:], order) or [0] * (length + 1)
        changed = codes.copy()
        changed[generator.randrange(1, length)] ^= 1 << generator.randrange(order)
        wrong += not (plans.accepts(codes) and plans.accepts(codes[::-1]))
        accepted += (verdict := _is_plan(changed, order))
        wrong += plans.accepts(changed) != verdict or plans.accepts(changed[::-1]) != verdict
    if wrong:
        raise click.ClickException(f"order {order} fails {wrong} checks")
    return (
        f"order {order}: {draws} uniform samples of length {_LENGTH} sort; "
        f"{draws} plans of random permutations and their mirror images are accepted; "
        f"with one entry changed, exactly the {accepted} that are still plans are"
    )


def _row(length: int, draws: int, generator: random.Random) -> str:
    counts = popstack_sat.passes(length, all=True).counts
    seen = Counter(len(_levels(generator.sample(range(length), length))) for _ in range(draws))
    shares = {
        passes: count / sum(counts) for passes, count in enumerate(counts) if draws * count > 20 * sum(counts)
    }
    worst = max(
        abs(seen[passes] - draws * share) / (draws * share * (1 - share)) ** 0.5
        for passes, share in shares.items()
    )
    if worst > _MOST_DEVIATIONS:
        raise click.ClickException(f"row {length} is {worst:.1f} standard deviations from a random sample")
    agreement = f"{len(shares)} entries are within {worst:.1f} standard deviations"
    return f"row {length}: {agreement} of {draws} random permutations"


@click.command(help=__doc__)
@click.option("--order", "orders", type=click.IntRange(1), multiple=True)
@click.option("--row", "rows", type=click.IntRange(3), multiple=True)
@click.option(
    "--draws", type=click.IntRange(10), default=3_000, show_default=True, help="For a row, 50 times as many."
)
def main(orders: tuple[int, ...], rows: tuple[int, ...], draws: int) -> None:
    generator = random.Random(0)
    for order in orders:
        click.echo(_order(order, draws, generator))
    for length in rows:
        click.echo(_row(length, 50 * draws, generator))


if __name__ == "__main__":
    main()
