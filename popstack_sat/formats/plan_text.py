"""Arrays as people type them, and as `trace`, `validate` and `catalog` print them."""

import re
from collections.abc import Iterator
from itertools import pairwise

from popstack_sat.errors import InputError, excerpt, natural
from popstack_sat.formats import catalog_json, documents
from popstack_sat.formats.text import content_lines
from popstack_sat.plans.array import OperationArray, PartialArray, check_size, checked_rows
from popstack_sat.plans.notation import plain_text

Rows = tuple[str, ...]
_LABELLED = re.compile(r"(rows|encoding|order)\s*:\s*(.*)")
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
        yield from _printed_items(lines)
        return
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
    if body.startswith("group "):
        # A group is matched with solid columns around it, so that is the array it stands for.
        rows = tuple(f"a{row}a" for row in _rows(body.removeprefix("group ")))
    elif re.search("[0-9]", body) and not _LETTERS.match(body):
        return _from_codes(body, order)
    else:
        rows = _rows(body)
    _agreed(order, len(rows))
    return PartialArray(rows) if any("*" in row for row in rows) else OperationArray.from_rows(rows)


def guesses_order(item: str) -> bool:
    """Whether the item is bare column codes, which do not show solid rows at the top."""
    return not _LETTERS.search(item)


def _is_single_row(line: str) -> bool:
    return bool(re.match(r"[\"']?[a-zA-Z*]", line)) and "/" not in line and len(_words(line)) == 1


def _words(body: str) -> list[str]:
    words = [word for word in re.split(r"[\s,;]+", _DECORATION.sub(" ", body)) if word]
    # Letters set apart, as in `a d d a`, are one row.
    return ["".join(words)] if all(len(word) == 1 for word in words) else words


def _rows(body: str) -> Rows:
    parts = body.strip("/ ").split("/")
    return checked_rows([row for part in parts for row in _words(part)], "ad*")


def _from_codes(body: str, order: int | None) -> OperationArray:
    words = [word for word in re.split(r"[\s,;]+", body.rstrip(".")) if word]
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


def _printed_items(lines: list[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Our own text output: pictures are skipped, and labelled lines are read."""
    labelled = [
        (number, found[1], found[2]) for number, line in lines if (found := _LABELLED.fullmatch(line))
    ]
    for (_, before, order), (number, label, value) in pairwise([(0, "", ""), *labelled]):
        if label == "encoding":
            yield number, f"{value} at order {order}" if before == "order" else value
        elif label == "rows" and before != "encoding":
            yield number, value
    yield from (
        (number, f"group {found[1]}") for number, line in lines if (found := _GROUP_HEADING.fullmatch(line))
    )


def _json_items(text: str) -> Iterator[tuple[int, str]]:
    """A catalog, one result, or one result a line. Groups go by their number in the catalog."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    one_a_line = all(line.strip().startswith("{") and line.strip().endswith("}") for _, line in lines)
    for number, part in lines if one_a_line else [(1, text)]:
        document = documents.typed(documents.parse(part), "the JSON", dict)
        if "groups" in document:
            yield from enumerate((f"group {group}" for group in catalog_json.loads(part)), 1)
        elif document.get("rows"):
            yield number, "/".join(checked_rows(documents.field(document, "rows", list), "adAD*"))
        else:
            listed = " ".join(map(str, documents.field(document, "encoding", list)))
            yield number, f"{listed} at order {document['order']}" if "order" in document else listed
