"""Lists of permutations as people paste them, and as `list`, `sample` and `trace` print them."""

import json
import re
from collections.abc import Iterator, Sequence

from popstack_sat.errors import InputError
from popstack_sat.formats import columns, documents, items
from popstack_sat.formats.items import Item, Note
from popstack_sat.formats.text import content_lines
from popstack_sat.plans import notation
from popstack_sat.plans.permutation import Permutation

_PRINTED = re.compile(r"(?:permutation|top row): (.*)")
_OUR_KEYS = ("permutations", "permutation", "top_row")


class Reader:
    """An `items.Kind`. It gathers what it had to decide, for `conclude` to say once."""

    def __init__(self, cycles: bool, note: Note, *, signed: bool = False) -> None:
        self._read = (
            notation.read_signed if signed else notation.read_cycles if cycles else notation.read_one_line
        )
        self._cycles, self._note = cycles, note
        self._lines: dict[str, list[int]] = {}
        self._count = 0

    def find(self, text: str) -> list[Item]:
        if documents.is_json(text):
            return list(_json_items(text))
        lines = list(content_lines(text, indented=True))
        if any(line.startswith("encoding: ") for _, line in lines):
            return self._printed(lines)
        values = [line.strip() for _, line in lines]
        if len(values) > 2 and all(map(str.isdecimal, values)) and self.reads(" ".join(values)):
            self._note("one value a line was read as one permutation")
            return [Item(lines[0][0], " ".join(values))]
        return items.found(lines, self, self._note)

    def read(self, item: Item) -> Permutation:
        if item.fault:
            raise item.fault
        reading = self._read(item.text)
        self._count += 1
        for note in reading.notes:
            self._lines.setdefault(note, []).append(item.line)
        return Permutation(reading.values)

    def conclude(self) -> None:
        for note, lines in self._lines.items():
            self._note(note if len(lines) == self._count else f"only in {items.line_numbers(lines)}: {note}")

    def reads(self, text: str) -> bool:
        try:
            self._read(text)
        except InputError:
            return False
        return True

    def is_whole(self, text: str) -> bool:
        bare = text.strip("\"'$").replace("-", "")
        if notation.whole_number(bare) is None and not re.fullmatch(
            r"[A-Z]|\(\d\d+\)|np\.\w+\([\d.]+\)", bare
        ):
            return bool(re.search(r"\d.*\d|[\[({]|^ε$", bare, re.DOTALL)) and not re.fullmatch(
                r"\[\d+,\]|[-\d.]+", bare
            )
        digits = bare.partition(".")[0]
        return len(digits) > 1 and "".join(sorted(digits)) in (
            "123456789"[: len(digits)],
            "0123456789"[: len(digits)],
        )

    def is_prose(self, text: str) -> bool:
        """As many words as numbers, and no permutation among them; or positions and an index."""
        tokens = re.findall(r"[^\s,;|&\"]+", text)
        numbers = [token for token in tokens if re.fullmatch(r"[-\[({]*[\d.]+[\])}]*", token)]
        words = [
            token for token in tokens if re.search(r"[^\W\d]", token) and not re.search(r"\d{3}|#", token)
        ]
        if not words or re.search(r"[\[({][\s\[({]*\d+[\s,]+\d", text):
            return False
        if len(tokens) == 2 and any(map(self.is_whole, numbers)):  # a name and its permutation
            return False
        positions = numbers in (list(map(str, range(base, base + len(numbers)))) for base in (0, 1))
        return len(words) >= len(numbers) or (positions and all(map(columns.is_not_a_value, words)))

    def goes_with(self, positions: list[str], rows: Sequence[list[str]]) -> bool:
        return notation.whole_number(positions[0]) == 1 or any(
            0 in map(notation.whole_number, row) for row in rows
        )

    def are_one(self, whole: str, parts: Sequence[str]) -> bool:
        """Two permutations share a value. Parts that share none are cycles, or pieces of one line."""
        if self._cycles:
            products = any(re.match(r"[\[{]\s*[\[({]|\([^()]*\)\s*\(|[A-Z]", part) for part in parts)
            return not products and self.reads(whole)
        if len(parts) == 1:
            self._require_no_cycle(whole, parts[0])
            return False
        values = [re.findall(r"\d+" if re.search(r"\d\D+\d", part) else r"\d", part) for part in parts]
        flat = [value for part in values for value in set(part)]
        disjoint = sum(map(bool, values)) > 1 and len(set(flat)) == len(flat)
        return (disjoint and not all(map(self.reads, parts))) or (whole.startswith("(") and self.reads(whole))

    def _require_no_cycle(self, whole: str, part: str) -> None:
        """Systems print a cycle from its least value. Only Sage's lists are both square and 1-based."""
        start = re.match(r"([\[({])\s*([01])\s*,\s*\d", part)
        if start and start.groups() != ("[", "1") and whole[0] in "[({" and self.reads(part):
            raise notation.ambiguity(
                whole,
                f"a list of the one permutation {notation.shown(self._read(part).values)}",
                f"a list of cycles, which is {notation.shown(notation.read_cycles(whole).values)}",
                "drop the outer brackets for the first, or give --cycles for the second",
            )

    def _printed(self, lines: list[tuple[int, str]]) -> list[Item]:
        """The text of `trace` and `validate`."""
        found = [Item(number, match[1]) for number, line in lines if (match := _PRINTED.fullmatch(line))]
        self._note("only the lines that begin with 'permutation:' or 'top row:' were read")
        return found


def _json_items(text: str) -> Iterator[Item]:
    for line, document in documents.each(text):
        key = next((key for key in _OUR_KEYS if document.get(key) is not None), None)
        if key is None:
            yield Item(line, "", InputError("the JSON has no key 'permutations' or 'permutation'"))
            continue
        values = documents.field(document, key, list) if key == "permutations" else [document[key]]
        yield from (
            Item(line + (at + 1) * (key == "permutations"), json.dumps(value))
            for at, value in enumerate(values)
        )
