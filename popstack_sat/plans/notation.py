"""Permutations as people write them, in one-line or cycle notation."""

import re
import unicodedata
from typing import NamedTuple

from popstack_sat import limits
from popstack_sat.errors import InputError, LimitError, excerpt

_EMPTY = {"ε", "ϵ", "∅", r"\epsilon", r"\varepsilon", r"\emptyset"}
_BRACKETS = {"[": "]", "{": "}", "(": ")", "<": ">", "⟨": "⟩", '"': '"', "'": "'"}
_LATEX_SPACE = re.compile(r"\\[,;:! ]|\\q?quad\b|\\left\b|\\right\b|~|&")
_CALL = re.compile(r"(Perm|Permutation|Cycles)\s*(\(.*\)|\[.*\])", re.DOTALL)
_NAME = re.compile(r"^\s*\\?[^\W\d]\w*(_\{\w+\})?'?\s*:?=")  # as in \pi = 3142
_NESTED = re.compile(r"[\[{(]\s*[\[{(]\s*\d")
_PARENTHESISED = re.compile(r"\(([^()]*)\)")


class Reading(NamedTuple):
    """One-based values, and what the reader had to decide on the way."""

    values: tuple[int, ...]
    notes: tuple[str, ...] = ()


def read_one_line(text: str) -> Reading:
    """Read one-line notation, 1-based or 0-based.

    >>> read_one_line("Perm((2, 0, 3, 1))").values
    (3, 1, 4, 2)
    """
    body, call = _plain(text)
    if body in _EMPTY:
        return Reading(())
    if not body:
        raise InputError("no permutation given; the empty one is written [] or ε")
    notes: tuple[str, ...] = ()
    parts = _PARENTHESISED.findall(body)
    if call == "Cycles" or (
        call == "Permutation" and not re.fullmatch(r"\(\s*(\[.*\]|['\"].*['\"]|)\s*\)", body)
    ):
        # SymPy prints Permutation(0, 2, 3, 1) for a cycle, and Permutation([2, 0, 3, 1]) for a list.
        raise _cycle_notation(text)
    if not call and _NESTED.match(body):
        raise InputError(
            f"{excerpt(text.strip())} is a list of cycles, which --cycles reads, or of permutations, "
            "which go one to a line or argument"
        )
    if len(parts) > 1:
        # Permuta puts each value in parentheses once a permutation is longer than ten.
        if _PARENTHESISED.sub("", body).strip() or not all(part.strip().isdecimal() for part in parts):
            raise _cycle_notation(text)
        if len(parts) < 10 and any(len(part.strip()) > 1 for part in parts):
            raise _cycle_notation(text)
        numbers = _numbers(" ".join(parts))
    else:
        if body.startswith("(") and not call and parts and len(parts[0].strip()) > 1:
            notes = (f"read {excerpt(text.strip())} as one-line notation; --cycles reads it as a cycle",)
        numbers = _entries(_unwrapped(body))
    reading = one_based(numbers)
    return Reading(reading.values, notes + reading.notes)


def read_cycles(text: str) -> Reading:
    """Read a product of disjoint cycles. The largest value is the length, so `(1 3)(5)` has length 5.

    >>> read_cycles("(1 3)(2 4)").values
    (3, 4, 1, 2)
    """
    body, _ = _plain(text)
    if body in _EMPTY:
        return Reading(())
    if re.search(r"[\[{]\s*\d", body) and not re.search(r"[\[{]\s*[\[{]", body):
        raise InputError(f"{excerpt(text.strip())} is one-line notation; read it without --cycles")
    body = body.translate(str.maketrans("[{]}", "(())"))
    parts = _PARENTHESISED.findall(body)
    rest = _PARENTHESISED.sub("", body)
    if not parts or rest.strip("(), '\"") or rest.count("(") != rest.count(")"):
        raise InputError(f"{excerpt(text.strip())} is not in cycle notation, such as (1 3)(2 4)")
    # (12) is a transposition, unless it is one of (1)(2)...(12), where every value is a fixed point.
    separated = any(re.search(r"\d\D+\d", part) for part in parts) or {"1", "10"} <= set(parts)
    cycles = [_numbers(part if separated else " ".join(part)) for part in parts]
    moved = [value for cycle in cycles for value in cycle]
    if not separated and 0 in moved[1:] and any("10" in part for part in parts):
        raise InputError(f"cannot split {excerpt(text.strip())} into values; separate them with spaces")
    _refuse_repeats(moved)
    base = 0 if 0 in moved else 1
    values = list(range(1, _bounded(max(moved, default=0) + 1 - base) + 1))
    for cycle in cycles:
        for value, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            values[value - base] = image + 1 - base
    return Reading(tuple(values), () if base else ("read as 0-based; the output is 1-based",))


def one_based(numbers: list[int]) -> Reading:
    """Check that `numbers` are 1..n or 0..n-1, and give them as 1..n."""
    if 0 not in numbers:
        check_values(numbers, 1)
        return Reading(tuple(numbers))
    check_values(numbers, 0)
    return Reading(tuple(number + 1 for number in numbers), ("read as 0-based; the output is 1-based",))


def check_values(numbers: list[int], base: int) -> None:
    """Name the first value that keeps `numbers` from being a permutation that starts at `base`."""
    length = _bounded(len(numbers))
    wanted = range(base, base + length)
    present = set(numbers)
    missing = next((value for value in wanted if value not in present), None)
    if missing is not None:
        _refuse_repeats(numbers, f" and {missing} is missing")
        stray = next(number for number in numbers if number not in wanted)
        raise InputError(
            f"not a permutation of {base}..{wanted[-1]}: {missing} is missing "
            f"and {excerpt(stray)} is out of range"
        )


def plain_text(text: str) -> str:
    """Undo what word processors do: odd spaces, invisible marks, curly quotes, wide digits."""
    if text.isascii():
        return text
    text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    # Superscripts and fractions would turn into digits that nobody typed.
    text = "".join(
        char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char) for char in text
    )
    return text.translate(str.maketrans("“”‘’−", "\"\"''-"))


def _plain(text: str) -> tuple[str, str]:
    """Strip LaTeX and a constructor's name; return the rest and that name."""
    body = _LATEX_SPACE.sub(" ", plain_text(text)).replace(r"\{", "{").replace(r"\}", "}")
    body = _NAME.sub("", re.sub(r"\$|\\[()\[\]]", " ", body)).strip().rstrip(".,; \t")
    call = _CALL.fullmatch(body)
    return (call[2], call[1]) if call else (body, "")


def _unwrapped(body: str) -> str:
    while len(body) > 1 and _BRACKETS.get(body[0]) == body[-1]:
        body = body[1:-1].strip()
    return body


def _entries(body: str) -> list[int]:
    """Split at separators, or between digits when there is no separator."""
    if not (body.isdecimal() and body.isascii()):
        return _numbers(body)
    if len(body) > 10 or (len(body) == 10 and len(set(body)) < 10):
        raise InputError(f"cannot split {excerpt(body)} into values; separate them with spaces or commas")
    return [int(digit) for digit in body]


def _numbers(body: str) -> list[int]:
    words = [word for word in re.split(r'[\s,;"]+', body) if word]
    _bounded(len(words))
    for word in words:
        if not re.fullmatch(r"[0-9]{1,12}", word):
            raise InputError(f"not a permutation: {excerpt(word)} is not one of its values")
    return [int(word) for word in words]


def _bounded(length: int) -> int:
    if length > limits.PERMUTATION_LENGTH:
        raise LimitError(
            f"the length of a permutation is limited to {limits.PERMUTATION_LENGTH:,}; got {length:,}"
        )
    return length


def _refuse_repeats(numbers: list[int], more: str = "") -> None:
    seen: set[int] = set()
    for number in numbers:
        if number in seen:
            raise InputError(f"not a permutation: {excerpt(number)} is repeated{more}")
        seen.add(number)


def _cycle_notation(text: str) -> InputError:
    return InputError(
        f"{excerpt(text.strip())} is cycle notation; read it with --cycles (in Python, cycles=True)"
    )
