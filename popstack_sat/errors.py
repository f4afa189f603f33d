"""The one exception family, and the argument checks that every layer shares."""

import importlib
import operator
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import SupportsIndex


class PopStackError(Exception):
    """Base of every error that the library raises."""


class InputError(PopStackError, ValueError):
    """The input is malformed."""


class LimitError(InputError):
    """The input is past a stated limit."""


class MissingExtraError(PopStackError, ImportError):
    """An optional dependency is not installed."""


class GaveUpError(PopStackError):
    """Time or memory ran out, or a worker was lost. The answer is unknown."""


class InternalError(PopStackError):
    """Two computations that must agree did not, so no answer is given."""


def natural(value: SupportsIndex, name: str, *, least: int = 0, most: int | None = None) -> int:
    """Return `value` as an int, or raise an error that calls it `name`."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise InputError(f"{name} must be a whole number, not {excerpt(value)}")
    number = operator.index(value)
    shown = f"{number:,}" if abs(number) < 10**30 else "a number of over 30 digits"
    if number < least:
        raise InputError(f"{name} must be {least} or more, not {shown}")
    if most is not None and number > most:
        raise LimitError(f"{name} is limited to {most:,}; got {shown}")
    return number


def excerpt(value: object) -> str:
    """Quote a user's text on one short line, with control characters escaped."""
    text = repr(value)
    return text if len(text) <= 48 else f"{text[:44]}...{text[-1]}"


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{module} is not installed; in the popstack-sat clone, run: pip install '.[{extra}]'"
        ) from error


@contextmanager
def located(place: object) -> Iterator[None]:
    """Say where in the input an error arose."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None
