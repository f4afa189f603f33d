"""A command's items, from arguments, a file or standard input. A bad item does not stop the others."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import click

from popstack_sat.api.program import read_file, read_stream
from popstack_sat.cli.options import Run
from popstack_sat.errors import InputError, located

Result = TypeVar("Result")
Item = tuple[str, str]
"""Where it came from, and its text."""

file_option = click.option(
    "--file", "path", metavar="FILE", help="Read one a line from this file, or - for stdin."
)


def gather(
    arguments: Sequence[str],
    path: str | None,
    from_arguments: Callable[[Sequence[str]], Sequence[str]],
    from_text: Callable[[str], Iterable[tuple[int, str]]],
) -> list[Item]:
    if path is not None and arguments:
        raise InputError("give arguments or --file, not both")
    if path is None and not arguments:
        raise InputError("nothing to read; give an argument, --file FILE, or - for standard input")
    if path is None and list(arguments) != ["-"]:
        texts = from_arguments(arguments)
        return [(f"argument {index}" if len(texts) > 1 else "", text) for index, text in enumerate(texts, 1)]
    name = "standard input" if path in (None, "-") else str(path)
    if path in (None, "-") and sys.stdin is None:
        raise InputError("standard input is closed")
    text = read_stream(sys.stdin.buffer, name) if path in (None, "-") else read_file(name)
    with located(name):
        items = [(f"{name}, line {line}", item) for line, item in from_text(text)]
    if not items:
        raise InputError(f"{name} has nothing but blank lines and comments")
    return items


def process(run: Run, items: Sequence[Item], work: Callable[[str], Result]) -> tuple[list[Result], bool]:
    """The results of the good items, and whether all were good."""
    results = []
    for done, (place, text) in enumerate(items):
        if len(items) > 1:
            run.console.progress("working", done, len(items))
        try:
            results.append(work(text))
        except InputError as error:
            damaged = "; the text is not UTF-8 or UTF-16" if "\ufffd" in text else ""
            run.console.complain(f"{place}: {error}{damaged}" if place else str(error))
    return results, len(results) == len(items)
