"""Where both engines start an order: the first k - 1 rows of a plan are a plan, and so are the last k - 1."""

from collections.abc import Iterator

from popstack_sat import automata
from popstack_sat.automata.dfa import DFA, explore, minimal, rows_of, table_of
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.runtime.threads import ONE_THREAD, Threads

_SMALL_EDGES = 5_000


def first_order(length: int | None = None) -> DFA:
    """The arrays of order 1, which are all plans: those of one length, or of any."""
    if length is None:
        return DFA(1, [(0, 0, 1), (1, 0, 1), (1, 1, 2), (2, 0, 1), (2, 1, 2)], [1])
    bars = [(column, 0, column + 1) for column in range(length + 1)]
    return DFA(1, bars + [(column, 1, column + 1) for column in range(1, length)], [length + 1])


def two_copies(lower: DFA, threads: Threads = ONE_THREAD, progress: Progress = silent) -> DFA:
    """The arrays of one more row that `lower` accepts without their last row, and without their first."""
    if lower.order == 0:
        return first_order()
    order = lower.order + 1
    if lower.edges > _SMALL_EDGES:
        stage = f"order {order}: two copies, states"
        product = automata.two_copies_kernel.product(
            lower.order, table_of(lower), threads, lambda done: progress(stage, done, None)
        )
        progress(f"order {order}: minimising {product.states:,} states", 0, None)
        return minimal(order, product, threads)
    rows, final = rows_of(lower), set(lower.accepting)

    def moves(pair: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
        for upper_rows, target in rows[pair[0]].items():
            for column in (2 * upper_rows, 2 * upper_rows + 1):
                if (other := rows[pair[1]].get(column % 2**lower.order)) is not None:
                    yield column, (target, other)

    return minimal(order, explore((0, 0), moves, final.issuperset))
