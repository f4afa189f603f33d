"""A binary LRAT proof as text, for checkers that read LRAT only so, or that read DRAT."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

import numpy as np

from popstack_sat.certificate import lrat
from popstack_sat.errors import InputError

_ADD, _DELETE = -(lrat.ADD // 2), lrat.DELETE // 2  # read as if they were literals


def as_drat(clauses: Sequence[Sequence[int]], proof: BinaryIO, size: int) -> Iterator[str]:
    """The same steps without their hints."""
    lines: dict[int, str] = {}
    for step in _steps(proof, size):
        if step[0] == _ADD:
            lines[step[1]] = _line(step[2 : step.index(0) + 1])
            yield lines[step[1]]
            continue
        for number in step[1:-1]:
            line = _line([*clauses[number - 1], 0]) if 0 < number <= len(clauses) else lines.pop(number, "")
            if line.count(" ") > 1:  # checkers ignore the deletion of a unit, with a warning
                yield f"d {line}"


def as_text(clauses: Sequence[Sequence[int]], proof: BinaryIO, size: int) -> Iterator[str]:
    last = len(clauses)
    for step in _steps(proof, size):
        last = step[1] if step[0] == _ADD else last
        yield _line(step[1:]) if step[0] == _ADD else f"{last} d {_line(step[1:])}"


def _line(numbers: Sequence[int]) -> str:
    return " ".join(map(str, numbers)) + "\n"


def _steps(proof: BinaryIO, size: int) -> Iterator[list[int]]:
    step: list[int] = []
    ended = 0
    for values in lrat.numbers(proof, size):
        signed, at = np.where(values & 1, -(values >> 1), values >> 1).tolist(), 0
        for end in np.flatnonzero(values >> 1 == 0).tolist():
            step += signed[at : end + 1]
            at, ended = end + 1, ended + 1
            if step[0] not in (_ADD, _DELETE):
                raise InputError("it is not binary LRAT")
            if ended == 1 + (step[0] == _ADD):
                yield step
                step, ended = [], 0
        step += signed[at:]
    if step:
        raise InputError("it is cut inside a step")
