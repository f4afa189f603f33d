"""Arrays as people type them, and as `trace`, `validate` and `catalog` print them."""

import re
from collections.abc import Iterator
from itertools import pairwise

from popstack_sat.errors import InputError, excerpt, natural
from popstack_sat.formats import catalog_json, documents
from popstack_sat.formats.text import content_lines, split_words
from popstack_sat.plans.array import OperationArray, PartialArray, check_size, checked_rows
from popstack_sat.plans.notation import plain_text

Rows = tuple[str, ...]
_LABELS = ("order", "encoding", "rows")  # as they are printed
_LABELLED = re.compile(rf"({'|'.join(_LABELS)})\s*:\s*(.*)")
_PROSE = re.compile(r"(permutation|passes|sorted|valid|invalid|top row|to blame):|pair \(\d+,\d+\) violates ")
# A picture's values start at 1, so a line with a 0 is column codes.
_PICTURE = re.compile(r"(?!.*\b0\b)[-+|=:o·○─-╿\d() ]+(T_\{\d+,\d+\})?")
_GROUP_HEADING = re.compile(r"group \d+: *(\S+)")
_LETTERS = re.compile(r"[ad*]", re.IGNORECASE)
_DECORATION = re.compile(r"\\[,;: ]|[$\[\](){}\"']")


def read_array(text: str, order: int | None = None) -> OperationArray | PartialArray:
    """One array. Column codes without an order get the least that fits them."""
    items = list(split_items(text))
    if len(items) != 1:
        raise InputError(f"expected one array, but found {len(items)}")
    return read_item(items[0][1], order)


def split_items(text: str) -> Iterator[tuple[int, str]]:
    """Cut a file into arrays, each with its line number.

    A line of codes, or of rows joined by `/`, is an array. Lines of one row each run together,
    up to a blank line.
    """
    if re.match(r'\s*\{\s*"', text):
        yield from _json_items(text)
        return
    lines = list(content_lines(text))
    if any(_LABELLED.fullmatch(line) or _GROUP_HEADING.fullmatch(line) for _, line in lines):
        lines = list(_without_printing(lines))
    raw = text.split("\n")
    block: list[tuple[int, str]] = []
    for number, line in lines:
        single = _is_single_row(line)
        if block and not (single and all("#" in skipped for skipped in raw[block[-1][0] : number - 1])):
            yield block[0][0], "/".join(row for _, row in block)
            block = []
        if single:
            block.append((number, line))
        else:
            yield number, line
    if block:
        yield block[0][0], "/".join(row for _, row in block)


def read_item(item: str, order: int | None = None) -> OperationArray | PartialArray:
    body = _DECORATION.sub(" ", plain_text(item)).strip().lower()
    if stated := re.fullmatch(r"(.*) at order ([0-9]{1,9})", body):
        body, order = stated[1], _agreed(order, int(stated[2]))
    body, _, codes = body.partition(" encoded ")
    if body.startswith("group "):
        # A group is matched with solid columns around it, so that is the array it stands for.
        rows = tuple(f"a{row}a" for row in _rows(body.removeprefix("group ")))
    elif re.search("[0-9]", body) and not _LETTERS.match(body):
        return _from_codes(body, order)
    else:
        rows = _rows(body)
    _agreed(order, len(rows))
    if codes and _from_codes(codes, len(rows)).rows != rows:
        raise InputError("the rows and the encoding disagree; keep only the one that you mean")
    return PartialArray(rows) if any("*" in row for row in rows) else OperationArray.from_rows(rows)


def guesses_order(item: str) -> bool:
    """Whether the item is bare column codes, which do not show solid rows at the top."""
    return not _LETTERS.search(item)


def _is_single_row(line: str) -> bool:
    return bool(re.match(r"[\"']?[a-zA-Z*]", line)) and "/" not in line and len(_words(line)) == 1


def _words(body: str) -> list[str]:
    words = split_words(_DECORATION.sub(" ", body))
    # Letters set apart, as in `a d d a`, are one row.
    return ["".join(words)] if all(len(word) == 1 for word in words) else words


def _rows(body: str) -> Rows:
    parts = body.strip("/ ").split("/")
    return checked_rows([row for part in parts for row in _words(part)], "ad*")


def _from_codes(body: str, order: int | None) -> OperationArray:
    words = split_words(body.rstrip("."))
    check_size(1, len(words))
    for column, word in enumerate(words):
        if not re.fullmatch("[0-9]{1,4000}", word):
            raise InputError(f"column {column}: {excerpt(word)} is not a column code")
    if len(words) == 1 and len(words[0]) > 1:
        raise InputError(
            f"cannot split {excerpt(words[0])} into column codes; separate them with spaces or commas"
        )
    codes = tuple(map(int, words))
    return OperationArray(max(codes).bit_length() if order is None else order, codes)


def _agreed(given: int | None, found: int) -> int:
    if given is not None and natural(given, "the order") != found:
        raise InputError(f"the array has {found} rows, but the order given is {given}")
    return found


def _without_printing(lines: list[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Reduce our own text output to one line an array. Every other line is kept, to be read or refused."""
    ours = 0  # the number of the last line that we printed
    facts: dict[str, str] = {}
    for (number, line), (_, following) in pairwise([*lines, (0, "")]):
        if found := _LABELLED.fullmatch(line):
            facts[found[1]] = found[2]
            ahead = _LABELLED.fullmatch(following)
            if not ahead or _LABELS.index(ahead[1]) <= _LABELS.index(found[1]):
                yield number, _stated(*map(facts.get, _LABELS))
                facts = {}
        elif found := _GROUP_HEADING.fullmatch(line):
            yield number, f"group {found[1]}"
        elif not (_PROSE.match(line) or (number == ours + 1 and _PICTURE.fullmatch(line))):
            yield number, line
            continue
        ours = number


def _stated(order: object, encoding: str | None, rows: str | None) -> str:
    """One item that keeps all three, so that `read_item` sees if they disagree."""
    array = " encoded ".join(part for part in (rows, encoding) if part)
    return array if order is None else f"{array} at order {order}"


def _json_items(text: str) -> Iterator[tuple[int, str]]:
    """A catalog, one result, or one result a line. Groups go by their number in the catalog."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    one_a_line = all(line.strip().startswith("{") and line.strip().endswith("}") for _, line in lines)
    for number, part in lines if one_a_line else [(1, text)]:
        document = documents.typed(documents.parse(part), "the JSON", dict)
        if "groups" in document:
            if not (groups := catalog_json.loads(part).groups):
                raise InputError("the catalog has no groups")
            yield from enumerate((f"group {group}" for group in groups), 1)
            continue
        rows = encoding = None
        if document.get("rows"):
            rows = "/".join(checked_rows(documents.field(document, "rows", list), "adAD*"))
        if not rows or document.get("encoding") is not None:
            encoding = " ".join(map(str, documents.field(document, "encoding", list)))
        yield number, _stated(document.get("order"), encoding, rows)
