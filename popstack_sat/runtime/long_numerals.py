"""The part of `numerals` that loads FLINT."""

from flint import fmpz


def decimal(number: int) -> str:
    return str(fmpz(number))


def integer(text: str) -> int:
    return int(fmpz(text))
