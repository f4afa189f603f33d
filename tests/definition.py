"""The paper's definitions, written out naively. Nothing here imports the product."""

from functools import cache
from itertools import combinations, pairwise, permutations, product


def word(values):
    return "a" + "".join("ad"[x > y] for x, y in pairwise(values)) + "a" * bool(values)


def blocks(row):
    return list(pairwise(column for column, letter in enumerate(row) if letter == "a"))


def reversal(values, row):
    return tuple(value for first, stop in blocks(row) for value in values[first:stop][::-1])


def pop_stack(values):
    output, stack = [], []
    for value in values:
        if stack and stack[-1] < value:
            output.extend(reversed(stack))
            stack = []
        stack.append(value)
    return (*output, *reversed(stack))


@cache
def passes_needed(length):
    """For every permutation of this length, the passes that sort it."""
    known = {tuple(range(1, length + 1)): 0}

    def needed(values):
        if values not in known:
            known[values] = needed(pop_stack(values)) + 1
        return known[values]

    for values in permutations(range(1, length + 1)):
        needed(values)
    return known


def sortable(order, length):
    return {values for values, needed in passes_needed(length).items() if needed <= order}


def sorts(order, values):
    for _ in range(order):
        values = pop_stack(values)
    return list(values) == sorted(values)


def plan_rows(values, order):
    rows = []
    for _ in range(order):
        rows.append(word(values))
        values = pop_stack(values)
    return tuple(rows)


def codes(rows):
    return tuple(
        int("".join("01"[letter == "d"] for letter in column), 2) for column in zip(*rows, strict=True)
    )


@cache
def plans(order, length):
    """The rows of every sorting plan, for an order from 1 on."""
    return frozenset(plan_rows(values, order) for values in sortable(order, length))


def levels(rows):
    found = [tuple(range(1, len(rows[0])))]
    for row in reversed(rows):
        found.insert(0, reversal(found[0], row))
    return found


def is_plan(rows):
    return plan_rows(levels(rows)[0], len(rows)) == tuple(rows)


def all_arrays(order, length):
    words = ["a" + "".join(inner) + "a" for inner in product("ad", repeat=length - 1)] if length else ["a"]
    return product(words, repeat=order)


def fits(pattern, rows):
    return all(p in ("*", letter) for p, letter in zip("".join(pattern), "".join(rows), strict=True))


def occurs(group, rows):
    """Whether the group fits somewhere in the array, once that is padded with solid columns."""
    width = len(group[0])
    padded = ["a" * width + row + "a" * width for row in rows]
    return any(
        fits(group, [row[at : at + width] for row in padded]) for at in range(len(padded[0]) - width + 1)
    )


def random_plan(generator, order, length):
    """Disorder the identity by random short moves, for as long as `order` passes still sort it."""
    values = list(range(1, length + 1))
    for _ in range(3 * order * length):
        moved, at = values.copy(), generator.randrange(length)
        moved.insert(max(0, at + generator.randint(-3, 3)), moved.pop(at))
        result = moved
        for _ in range(order):
            result = pop_stack(result)
        if list(result) == sorted(result):
            values = moved
    return plan_rows(values, order)


def near_plans(generator, order, length, count):
    """Arrays within two flips of a plan. Arrays drawn at large would nearly all be trivially invalid."""
    for drawn in range(count):
        if drawn % 20 == 0:
            plan = random_plan(generator, order, length)
        rows = [list(row) for row in plan]
        for _ in range(generator.choice((0, 1, 1, 1, 2))):
            row, column = generator.randrange(order), generator.randrange(1, length)
            rows[row][column] = "ad"[rows[row][column] == "a"]
        yield tuple("".join(row) for row in rows)


def walks(automaton, terms):
    """The accepted words of 1, 2, ... letters, counted forwards."""
    edges, ways, counts = list(automaton.transitions()), {0: 1}, []
    for _ in range(terms):
        ways, before = {}, ways
        for source, _letter, target in edges:
            ways[target] = ways.get(target, 0) + before.get(source, 0)
        counts.append(sum(ways.get(state, 0) for state in automaton.accepting))
    return counts


def contains(values, pattern):
    return any(
        [sorted(chosen).index(value) + 1 for value in chosen] == list(pattern)
        for chosen in combinations(values, len(pattern))
    )


def is_involution(values):
    return all(values[value - 1] == place for place, value in enumerate(values, 1))


def signed_sortable(order, rank):
    """How many signed permutations w have -w_n ... -w_1 w_1 ... w_n sorted by so many passes."""
    words = (
        [sign * value for sign, value in zip(signs, values, strict=True)]
        for values in permutations(range(1, rank + 1))
        for signs in product((1, -1), repeat=rank)
    )
    return sum(sorts(order, (*(-value for value in reversed(word)), *word)) for word in words)


def _unrolled(window):
    return tuple(value + shift * len(window) for shift in range(-2, 3) for value in window)


def affine_pop_stack(window):
    """No run is longer than the window, so the middle one of five periods does not feel the ends."""
    return pop_stack(_unrolled(window))[2 * len(window) : 3 * len(window)]


@cache
def affine_sortable(order, size):
    """The windows that so many passes sort. A pass reverses blocks, so each is found from its image."""
    if not order:
        return {tuple(range(1, size + 1))}
    found = set()
    for image in affine_sortable(order - 1, size):
        for row in product("ad", repeat=size):
            if "a" in row:
                window = reversal(_unrolled(image), "a" + "".join(row * 5)[1:] + "a")[2 * size : 3 * size]
                found |= {window} if affine_pop_stack(window) == image else set()
    return found


def bars(rows):
    """By the documented numbering: bar(row, column) is column * order + row."""
    return [
        (column * len(rows) + row) * (1 if letter == "a" else -1)
        for row, word in enumerate(rows, 1)
        for column, letter in enumerate(word)
    ]
