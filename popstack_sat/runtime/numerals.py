"""Integers of any size as decimal text. Python refuses those of over 4,300 digits; FLINT does not."""

import dataclasses
import re
from typing import Any

from popstack_sat import runtime
from popstack_sat.errors import InputError, excerpt

_SHORT_DIGITS = 600  # below the lowest limit that Python can be set to


def decimal(number: int) -> str:
    return (
        int.__repr__(number)
        if number.bit_length() < 3 * _SHORT_DIGITS
        else runtime.long_numerals.decimal(number)
    )


def integer(text: object) -> int:
    if not isinstance(text, str) or not re.fullmatch(r"-?[0-9]+", text):
        raise InputError(f"expected an integer as a decimal string, not {excerpt(text)}")
    return int(text) if len(text) < _SHORT_DIGITS else runtime.long_numerals.integer(text)


def long_repr(record: Any) -> str:
    """The `repr` of a dataclass whose integers may be long."""
    fields = (f"{field.name}={_shown(getattr(record, field.name))}" for field in dataclasses.fields(record))
    return f"{type(record).__name__}({', '.join(fields)})"


def _shown(value: Any) -> str:
    if type(value) is int:
        return decimal(value)
    if type(value) is tuple:
        return f"({', '.join(map(_shown, value))}{',' * (len(value) == 1)})"
    if type(value) is dict:
        return "{" + ", ".join(f"{key!r}: {_shown(item)}" for key, item in value.items()) + "}"
    return repr(value)
