"""Trim, minimise and number an automaton. Large ones go to the kernels, which give the same table."""

from popstack_sat import automata
from popstack_sat.automata.table import Table
from popstack_sat.runtime.threads import ONE_THREAD, Threads

# Within these, plain Python is done before numba would be loaded.
_SMALL_EDGES = 100_000
_FEW_ROUNDS = 60
_DEAD = 0


def minimise(table: Table, threads: Threads = ONE_THREAD) -> Table:
    """The canonical table: trimmed, minimal, numbered breadth first with letters ascending."""
    if len(table.targets) <= _SMALL_EDGES:
        rows, accepting = [list(row.items()) for row in table.rows()], table.accepting.tolist()
        # Moore's refinement. After r rounds, a colour stands for the accepted words of under r letters.
        colours, known = [_DEAD] * table.states, 1
        for _ in range(_FEW_ROUNDS):
            numbers: dict[object, int] = {(False,): _DEAD}
            colours = [
                numbers.setdefault((final, *[(a, colours[to]) for a, to in row if colours[to]]), len(numbers))
                for final, row in zip(accepting, rows, strict=True)
            ]
            if len(numbers) == known:
                return _quotient(rows, accepting, colours)
            known = len(numbers)
    return automata.minimise_kernel.minimise(table, threads)


def _quotient(rows: list[list[tuple[int, int]]], accepting: list[bool], colours: list[int]) -> Table:
    numbers, members = {colours[0]: 0}, [0]
    offsets, letters, targets = [0], [], []
    for state in members:
        for letter, target in rows[state]:
            if colours[target] != _DEAD:
                letters.append(letter)
                targets.append(numbers.setdefault(colours[target], len(members)))
                if targets[-1] == len(members):
                    members.append(target)
        offsets.append(len(targets))
    return Table.of(offsets, letters, targets, [accepting[state] for state in members])
