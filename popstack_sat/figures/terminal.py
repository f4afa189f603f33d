"""Pictures made of box-drawing characters. A dot is a wildcard."""

from collections.abc import Iterator, Sequence

from popstack_sat.figures.figure import Figure

_WALLS = {"a": "│", "d": " ", "*": "·"}
# By whether a bar goes up, and down, from the junction; then at the left end, inside, at the right end, alone.
_JUNCTIONS = {(False, False): "────", (True, False): "└┴┘╵", (False, True): "┌┬┐╷", (True, True): "├┼┤│"}
ASCII = str.maketrans(
    {"│": "|", "─": "-", "·": ":", "ε": "[]", "═": "=", **dict.fromkeys("└┴┘╵┌┬┐╷├┼┤╘╛", "+")}
)


def draw(figure: Figure) -> str:
    """
    >>> print(draw(Figure(["ada"], [(2, 1), (1, 2)])))
    ┌───────┐
    │ 2   1 │
    └───────┘
      1   2
    """
    return "\n".join(line.rstrip() for line in _lines(figure))


def _lines(figure: Figure) -> Iterator[str]:
    width = figure.digits + 2
    gaps = "d" * (figure.length + 1)
    for index, (above, below) in enumerate(zip([gaps, *figure.rows], [*figure.rows, gaps], strict=True)):
        if figure.rows:
            yield ("─" * width).join(_junction(above, below, column) for column in range(figure.length + 1))
        if figure.levels or index < len(figure.rows):
            cells = _cells(figure, figure.levels[index]) if figure.levels else [" " * width] * figure.length
            yield "".join(_WALLS[letter] + cell for letter, cell in zip(below, [*cells, ""], strict=True))
    if figure.segment and figure.pair:
        first, last = figure.segment
        bracket = "╘" + "═" * ((last - first) * (width + 1) - 1) + "╛"
        yield f"{' ' * first * (width + 1)}{bracket} T_{{{figure.pair[0]},{figure.pair[1]}}}"


def _junction(above: str, below: str, column: int) -> str:
    place = 3 if len(above) == 1 else 0 if column == 0 else 2 if column == len(above) - 1 else 1
    return _JUNCTIONS[above[column] == "a", below[column] == "a"][place]


def _cells(figure: Figure, level: Sequence[int]) -> list[str]:
    digits, marked = figure.digits, figure.pair or ()
    return [(f"({value})" if value in marked else f"{value} ").rjust(digits + 2) for value in level]
