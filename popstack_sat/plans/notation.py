"""One permutation as people and programs write it: in one-line, two-line or cycle notation."""

import re
import unicodedata
from typing import NamedTuple

from popstack_sat import limits
from popstack_sat.errors import InputError, LimitError, excerpt

ZERO_BASED = "read as 0-based; the output is 1-based"
NAME = re.compile(r"^\s*\\?[^\W\d]\w{0,40}(_\{\w{1,9}\})?'?\s*(:?=(?!>)|<-)")  # as in \pi = 3142

_EMPTY = {"ε", "ϵ", "∅", r"\epsilon", r"\varepsilon", r"\emptyset"}
_BRACKETS = {"[": "]", "{": "}", "(": ")", "<": ">", "⟨": "⟩", '"': '"', "'": "'"}
_LATEX_SPACE = re.compile(r"\\[,;:! ]|\\q?quad\b|\\left\b|\\right\b|~|&")
_MATRIX = re.compile(r"[(\s]*\\begin\{(\w*matrix|array)\}(\{[clr| ]*\})?(.*)\\end\{\1\}[)\s]*", re.DOTALL)
_BINOMIAL = re.compile(r"\\[dt]?binom\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
_CALL = re.compile(r"(?:\w{1,20}\.)*([A-Za-z]{1,20}) ?(\(.*\)|\[.*\])", re.DOTALL)
_LISTS = {"Perm", "PermList", "Vecsmall", "Vector", "vector", "array", "c", "list", "tensor"}
_CYCLES = {"Permutation", "Cycle", "Cycles", "PermutationGroupElement"}
_NESTED = re.compile(r"[\[{(]\s*[\[{(]\s*\d")
_PARENTHESISED = re.compile(r"\(([^()]*)\)")
_BARRED = re.compile(r"\\(?:bar|overline) ?(?:\{ ?(\d+) ?\}|(\d))|(\d)[\u0304\u0305]")
_WORD = re.compile(r"(?:[0-9A-Za-z]|\([0-9]{1,7}\))+")
_WHOLE_NUMBER = re.compile(r"([0-9]{1,12})(?:\.0*|L)?|([0-9])\.?([0-9]{0,30})[eE]\+?([0-9]{1,2})")


class CycleNotationError(InputError):
    """Its message advises --cycles, which not every caller has."""


class Reading(NamedTuple):
    """One-based values, and what the reader had to decide on the way."""

    values: tuple[int, ...]
    notes: tuple[str, ...] = ()


def read_one_line(text: str) -> Reading:
    """Read one-line notation, 1-based or 0-based, and any other that says what it is.

    >>> read_one_line("Perm((2, 0, 3, 1))").values, read_one_line('Permutation("(1,3,2)")').values
    ((3, 1, 4, 2), (3, 1, 2))
    """
    body, call = _plain(text)
    if body in _EMPTY:
        return Reading(())
    if not body:
        raise InputError("no permutation given; the empty one is written [] or ε")
    if named := _named_cycles(text, body, call) or _two_lines(body):
        return named
    if _NESTED.match(body) and not call:
        raise CycleNotationError(
            f"{excerpt(text.strip())} is a list of cycles, which --cycles reads, or of permutations, "
            "where one permutation was expected"
        )
    notes: tuple[str, ...] = ()
    parts = _PARENTHESISED.findall(body)
    if len(parts) > 1 and not _PARENTHESISED.sub("", body).strip(", \n"):
        # Permuta puts each value in parentheses once a permutation is longer than ten.
        if not all(
            part.strip().isdecimal() and (len(parts) >= 10 or len(part.strip()) == 1) for part in parts
        ):
            raise CycleNotationError(
                f"{excerpt(text.strip())} is cycle notation; read it with --cycles (in Python, cycles=True)"
            )
        numbers = _numbers(" ".join(parts))
    else:
        if (
            body.startswith("(")
            and not call
            and len(parts) == 1
            and len(parts[0].strip()) > 1
            and body[-1] == ")"
        ):
            notes = ("values in parentheses were read as one-line notation; --cycles reads them as a cycle",)
        numbers = _entries(_unwrapped(body))
    reading = one_based(numbers)
    return Reading(reading.values, notes + reading.notes)


def read_cycles(text: str) -> Reading:
    """Read a product of disjoint cycles. The largest value is the length, so `(1 3)(5)` has length 5.

    >>> read_cycles("(1 3)(2 4)").values
    (3, 4, 1, 2)
    """
    body, call = _plain(text)
    if body in _EMPTY:
        return Reading(())
    if named := _named_cycles(text, body, call):
        return named
    if re.search(r"[\[{]\s*\d", body) and not re.search(r"[\[{]\s*[\[{]", body):
        raise InputError(f"{excerpt(text.strip())} is one-line notation; read it without --cycles")
    cycles = _cycles(text, body)
    moved = [value for cycle in cycles for value in cycle]
    if (
        len(cycles) > 1
        and cycles[0] == [max(moved, default=0)]
        and min(map(len, cycles[1:])) > 1
        and 0 not in moved
    ):
        raise ambiguity(
            text,
            f"{shown(_product(cycles, 1).values)} as written",
            f"{shown(_product(cycles, 0).values)} as SymPy prints it, from 0",
            f"put ({cycles[0][0]}) last for the first, or Permutation in front for the second",
        )
    return _product(cycles, 0 if 0 in moved else 1)


def read_signed(text: str) -> Reading:
    r"""Read w_1 ... w_n, signed by a minus or a bar, and give -w_n ... -w_1 w_1 ... w_n as 1..2n.

    >>> read_signed("-2 1").values, read_signed(r"\bar{2}1").values
    ((2, 4, 1, 3), (2, 4, 1, 3))
    """
    text = _BARRED.sub(r"-\1\2\3", text)
    body = _unwrapped(_plain(text.replace("–", "-").replace("SignedPermutation", "list"))[0])
    if re.fullmatch(r"(-?[0-9])+", body):
        body = " ".join(re.findall(r"-?[0-9]", body))
    words = [] if body in _EMPTY else [word for word in re.split(r"[\s,;]+", body) if word]
    if not (words or text.strip()):
        raise InputError("no permutation given; the empty one is written [] or ε")
    if stray := next((word for word in words if not whole_number(word.removeprefix("-"))), None):
        raise InputError(f"not a signed permutation: {excerpt(stray)} is not one of its values")
    sizes = _numbers(" ".join(word.removeprefix("-") for word in words))
    return Reading(
        doubled([-size if word[0] == "-" else size for word, size in zip(words, sizes, strict=True)])
    )


def doubled(signed: list[int]) -> tuple[int, ...]:
    check_values([abs(value) for value in signed], 1)
    return tuple(
        value + len(signed) + (value < 0) for value in (*(-value for value in reversed(signed)), *signed)
    )


def undoubled(values: tuple[int, ...]) -> tuple[int, ...]:
    """The whole word -w_n ... w_n again."""
    rank = len(values) // 2
    return tuple(value - rank - (value <= rank) for value in values)


def ambiguity(text: str, one: str, other: str, remedy: str) -> InputError:
    return InputError(f"{excerpt(text.strip())} can be read in two ways: {one}, or {other}; {remedy}")


def shown(values: tuple[int, ...]) -> str:
    return " ".join(map(str, values[:12])) + " ..." * (len(values) > 12)


def whole_number(word: str) -> int | None:
    """Also as a spreadsheet, NumPy or R writes one: 2.0, 2., 2.00e+00 or 2L."""
    if not (found := _WHOLE_NUMBER.fullmatch(word)):
        return None
    if found[1]:
        return int(found[1])
    number, rest = divmod(int(found[2] + found[3]) * 10 ** int(found[4]), 10 ** len(found[3]))
    return None if rest else int(number)


def one_based(numbers: list[int]) -> Reading:
    """Check that `numbers` are 1..n or 0..n-1, and give them as 1..n."""
    if 0 not in numbers:
        check_values(numbers, 1)
        return Reading(tuple(numbers))
    check_values(numbers, 0)
    return Reading(tuple(number + 1 for number in numbers), (ZERO_BASED,))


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
    body = plain_text(text).replace("\\\\", "\n").replace(r"\cr", "\n")
    body = _LATEX_SPACE.sub(" ", body).replace(r"\{", "{").replace(r"\}", "}")
    body = re.sub(r"\b(?:np|numpy)\.\w{1,9}\(([0-9.]{1,20})\)", r"\1", re.sub(r"\$|\\[()\[\]]", " ", body))
    body = NAME.sub("", re.sub(r", ?dtype=[\w.]+", "", body)).strip().rstrip(".,; \t\n")
    call = _CALL.fullmatch(body) or _CALL.fullmatch(_unwrapped(body, "\"'").replace('""', '"'))
    return (call[2], call[1]) if call and call[1] in _LISTS | _CYCLES else (body, "")


def _named_cycles(text: str, body: str, call: str) -> Reading | None:
    """What a constructor makes of anything but one list of values."""
    body, _, size = body.partition("size=")
    inside = body[1:].removesuffix(")").strip(", \n")
    if call not in _CYCLES and not (call == "Perm" and re.match(r"\[\s*\[", inside)):
        return None
    if size and (length := whole_number(size.removesuffix(")").strip())) is None:
        raise InputError(f"{excerpt(text.strip())} has a size that is not a whole number")
    body, least = f"({inside})" if size else body, _bounded(length or 0) if size else 0
    if call == "Permutation" and re.fullmatch(r"\[[^\[\]()]*\]|(['\"])[^()]*\1|", inside):
        if not size:
            return None
        values = one_based(_numbers(_unwrapped(inside))).values
        return Reading((*values, *range(len(values) + 1, least + 1)), (ZERO_BASED,))
    # Only SymPy takes bare numbers, and it counts from 0. Sage takes a string or tuples, and counts from 1.
    from_sympy = bool(size) or (call in ("Permutation", "Cycle") and bool(re.match(r"\d|$|\[\s*\[", inside)))
    cycles = _cycles(text, body, separated=from_sympy or call != "Permutation" or "," in body)
    return _product(cycles, 0 if from_sympy or any(0 in cycle for cycle in cycles) else 1, least)


def _two_lines(body: str) -> Reading | None:
    """Two-line notation, as a LaTeX matrix, or in one pair of parentheses."""
    if matrix := _MATRIX.fullmatch(body):
        rows = matrix[3].strip().split("\n")
    elif binomial := _BINOMIAL.fullmatch(body):
        rows = list(binomial.groups())
    elif re.fullmatch(r"\([^()]*\)", body):
        rows = re.split("[\n/;]", body[1:-1])
    else:
        return None
    rows = [row.strip() for row in rows if row.strip()]
    if matrix and len(rows) == 1:
        return one_based(_entries(rows[0]))
    if len(rows) != 2 and not matrix:
        return None
    if len(rows) != 2:
        raise InputError(f"two-line notation has two rows, and this matrix has {len(rows)}")
    top, bottom = map(_entries, rows)
    if not (matrix or binomial or set(top) == set(bottom)):
        return None
    if sorted(top) != sorted(bottom):
        one_based(bottom)
        raise InputError("the two rows of two-line notation must hold the same values")
    reading = one_based([image for _, image in sorted(zip(top, bottom, strict=True))])
    if top != sorted(top):
        raise ambiguity(
            body,
            f"{shown(reading.values)} in two-line notation",
            "a list of two permutations",
            "sort the columns by the top row, or give one permutation a line",
        )
    return reading


def _cycles(text: str, body: str, *, separated: bool = False) -> list[list[int]]:
    body = body.translate(str.maketrans("[{]}", "(())"))
    parts = _PARENTHESISED.findall(body)
    rest = _PARENTHESISED.sub("", body)
    if not parts or rest.strip("(), '\"\n") or rest.count("(") != rest.count(")"):
        raise InputError(f"{excerpt(text.strip())} is not in cycle notation, such as (1 3)(2 4)")
    # (12) is a transposition, unless it is one of (1)(2)...(12), where every value is a fixed point.
    separated |= any(re.search(r"\d\D+\d", part) for part in parts) or {"1", "10"} <= set(parts)
    cycles = [_numbers(part if separated else " ".join(part)) for part in parts]
    moved = [value for cycle in cycles for value in cycle]
    if not separated and 0 in moved[1:] and any("10" in part for part in parts):
        raise InputError(f"cannot split {excerpt(text.strip())} into values; separate them with spaces")
    _refuse_repeats(moved)
    return cycles


def _product(cycles: list[list[int]], base: int, least: int = 0) -> Reading:
    largest = max((value for cycle in cycles for value in cycle), default=base - 1)
    values = list(range(1, _bounded(max(largest + 1 - base, least)) + 1))
    for cycle in cycles:
        for value, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            values[value - base] = image + 1 - base
    return Reading(tuple(values), () if base else (ZERO_BASED,))


def _unwrapped(body: str, openers: str = "".join(_BRACKETS)) -> str:
    for _ in range(8):
        if (
            len(body) > 1
            and body[0] in openers
            and _BRACKETS[body[0]] == body[-1]
            and not _has_long_values(body)
        ):
            body = body[1:-1].strip()
    return body


def _has_long_values(body: str) -> bool:
    """As (11)123456789(10) has: its outer parentheses are not a pair."""
    return body.count("(") > 1 and bool(_WORD.fullmatch(body.replace(" ", "")))


def _entries(body: str) -> list[int]:
    """Split at separators, or between digits when there is no separator.

    From 10 on those are A, B or (10).
    """
    if span := re.fullmatch(r"([01]) ?\.\. ?([0-9]{1,7})", body):  # GAP's identity
        return list(range(int(span[1]), _bounded(int(span[2])) + 1))
    body = re.sub(r"^([0-9]{2,10})\.0+$", r"\1", body)
    if not _WORD.fullmatch(body) or not (body.isdecimal() or set("123456789") <= set(body)):
        return _numbers(body)
    if body.isdecimal() and (len(body) > 10 or (len(body) == 10 and len(set(body)) < 10)):
        raise InputError(f"cannot split {excerpt(body)} into values; separate them with spaces or commas")
    return [int(long or short, 10 if long else 36) for long, short in re.findall(r"\((\d+)\)|(.)", body)]


def _numbers(body: str) -> list[int]:
    words = [word for word in re.split(r"""[\s,;"'|]+""", body) if word]
    _bounded(len(words))
    numbers = []
    for word in words:
        number = int(word) if word.isascii() and word.isdecimal() and len(word) < 13 else whole_number(word)
        if number is None and len(words) > 9 and (long := re.fullmatch(r"([A-Z])|\(([0-9]{2,7})\)", word)):
            number = int(long[1], 36) if long[1] else int(long[2])
        if number is None:
            raise InputError(f"not a permutation: {excerpt(word)} is not one of its values")
        numbers.append(number)
    return numbers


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
