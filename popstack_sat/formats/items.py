"""The first step of reading a list: find its items, by lines, table cells and brackets.

A `Kind` says what its items look like, and reads each one. Whatever is left out is named in a note.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from popstack_sat.errors import InputError, excerpt
from popstack_sat.formats import brackets, columns
from popstack_sat.formats.brackets import Piece
from popstack_sat.plans.notation import NAME

Note = Callable[[str], None]
_DEEPEST = 8
_MOST_RUNS = 20

# Each is skipped wherever it stands: rules, LaTeX's frame, and what data frames and R print around a table.
_FRAME = re.compile(
    r"[-=+|:_ \u2500-\u257f]{3,}|\\(hline|toprule|midrule|bottomrule|centering)|sep=.|```\w*|\\[\[\]]|\$\$"
    r"|\\(begin|end)\{(tabular|table|center|itemize|enumerate|equation|align)\*?\}(\{[^{}]*\}|\[\w*\])?"
    r"|\[\d+ rows x \d+ columns\]|(Name: .*|Length: .*)?dtype: \w+|\[\[\d+\]\]"
)
_PROMPT = re.compile(r"(sage:|gap>|julia>|>>>|In ?\[\d+\] ?:=?|\?) ")
_OUTPUT = re.compile(r"Out ?\[\d+\] ?[:=] *|%\d+ = ")
_LABEL = re.compile(r"(\d{1,9}[.):]|\(\d{1,9}\)(?!\s*\()|\[\d{1,9}\]|[-•‣]|\\item)\s+(?=\S)")
_LINE_END = re.compile(r"\\\\( *\\hline)?$")


class Item(NamedTuple):
    line: int
    text: str
    fault: InputError | None = None  # if even finding it failed


class Kind(columns.Kind, Protocol):
    def is_prose(self, text: str) -> bool:
        """Whether a line that cannot be read is a title, and not an item with a slip in it."""

    def are_one(self, whole: str, parts: Sequence[str]) -> bool:
        """Whether these parts, though they look like items, make one together. May refuse as ambiguous."""


def found(lines: Iterable[tuple[int, str]], kind: Kind, note: Note) -> list[Item]:
    records = list(brackets.records([Piece(*line) for line in lines]))
    records = list(_without_frame(records, note))
    titles, records = _titles(records, kind)
    records = _without_labels(records, kind, note)
    try:
        table = columns.read(titles[-1] if titles else None, records, kind, note)
    except InputError as error:
        return [Item(records[0].line, "", error)]
    for title in titles:
        note(f"line {title.line} was skipped as a title or header: {excerpt(title.text.strip())}")
    return [item for piece in table for item in _expanded(piece, kind, bare=True)]


def line_numbers(lines: Sequence[int]) -> str:
    """
    >>> line_numbers([1, 2, 3, 7]), line_numbers([4])
    ('lines 1-3, 7', 'line 4')
    """
    runs: list[list[int]] = []
    for line in dict.fromkeys(lines):
        if runs and runs[-1][1] + 1 == line:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    named = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs[:_MOST_RUNS])
    more = sum(last - first + 1 for first, last in runs[_MOST_RUNS:])
    return f"line{'s' * (len(set(lines)) > 1)} {named}" + f" and {more:,} more" * bool(more)


def all_read(items: Iterable[Item], read: Callable[[Item], Any]) -> list[Any]:
    """For a caller that wants all the items or none."""
    results = []
    for item in items:
        try:
            results.append(read(item))
        except InputError as error:
            raise type(error)(f"line {item.line}: {error}") from None
    return results


def _without_frame(records: list[Piece], note: Note) -> Iterator[Piece]:
    typed = [bool(_PROMPT.match(text.lstrip())) for _, text in records]
    skipped = []
    for (line, text), is_typed in zip(records, typed, strict=True):
        bare = text.strip()
        if is_typed and (all(typed[:1] + typed[-1:]) or len(records) == 1):
            yield Piece(line, _PROMPT.sub("", bare, count=1))
        elif is_typed or (len(records) > 1 and _FRAME.fullmatch(bare)):
            skipped.append(line)
        elif output := _OUTPUT.match(bare):
            yield from [Piece(line, bare[output.end() :])] * (output.end() < len(bare))
        else:
            yield Piece(line, _LINE_END.sub("", text))
    if skipped:
        note(f"skipped as a prompt or the frame of a table: {line_numbers(skipped)}")


def _titles(records: list[Piece], kind: Kind) -> tuple[list[Piece], list[Piece]]:
    """Prose before the first item.

    Later prose is a title only if it ends with a colon, or is like one before.
    """
    titles: list[Piece] = []
    rest: list[Piece] = []
    shapes = set()
    for record in records:
        shape = re.sub(r"\d+", "0", record.text.strip())
        titular = not rest or shape.endswith(":") or shape in shapes
        if titular and kind.is_prose(record.text) and not kind.reads(record.text):
            titles.insert(0 if rest else len(titles), record)
            shapes.add(shape)
        else:
            rest.append(record)
    return (titles, rest) if rest else ([], records)


def _without_labels(records: list[Piece], kind: Kind, note: Note) -> list[Piece]:
    """Drop a number or a bullet in front of a line, and what FindStat puts behind it."""
    kept: list[Piece] = []
    labelled, valued = [], []
    for line, text in records:
        text, arrow, _ = text.partition("=>") if "\n" not in text else (text, "", "")
        valued += [line] * bool(arrow)
        label = _LABEL.match(text.lstrip())
        # NumPy writes whole numbers as 3. 1. 2.
        if label and not (label[1].endswith(".") and re.match(r"\d+\.(\s|$)", text.lstrip()[label.end() :])):
            text = text.lstrip()[label.end() :]
            labelled.append(line)
            # R breaks a long vector into lines, each headed by the place of its first entry.
            if kept and label[1] == f"[{len(kept[-1].text.split()) + 1}]" and not kind.reads(text):
                text, line = f"{kept[-1].text} {text}", kept.pop().line
        kept.append(Piece(line, text))
    if labelled:
        note(f"the label in front was skipped in {line_numbers(labelled)}")
    if valued:
        note(f"the value after => was skipped in {line_numbers(valued)}")
    return kept


def _expanded(piece: Piece, kind: Kind, *, bare: bool = False, depth: int = 0) -> list[Item]:
    """The items of a list, at any depth; or else the piece itself. A `bare` list needs no brackets."""
    itself = [Item(piece.line, piece.text.strip())]
    unnamed = Piece(piece.line, NAME.sub("", piece.text, count=1).strip())
    inner = brackets.inside(unnamed)
    if depth > _DEEPEST or not (inner or bare):
        return itself
    parts = [part for part in brackets.cells(inner or unnamed) if part.text]
    try:
        if not (inner or len(parts) > 1) or 2 * sum(kind.is_whole(part.text) for part in parts) < max(
            len(parts), 1
        ):
            return itself
        if kind.are_one(unnamed.text, [part.text for part in parts]):
            return itself
    except InputError as error:
        return [Item(piece.line, piece.text, error)]
    return [item for part in parts for item in _expanded(part, kind, depth=depth + 1)]
