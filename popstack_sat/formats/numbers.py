"""Integers of any size as decimal text. Python refuses those of over 4,300 digits; FLINT does not."""

import re

from popstack_sat.errors import InputError, excerpt

_SHORT_DIGITS = 600  # below the lowest limit that Python can be set to


def decimal(number: int) -> str:
    if number.bit_length() < 3 * _SHORT_DIGITS:
        return str(number)
    from flint import fmpz

    return str(fmpz(number))


def integer(text: object) -> int:
    if not isinstance(text, str) or not re.fullmatch(r"-?[0-9]+", text):
        raise InputError(f"expected an integer as a decimal string, not {excerpt(text)}")
    if len(text) < _SHORT_DIGITS:
        return int(text)
    from flint import fmpz

    return int(fmpz(text))
