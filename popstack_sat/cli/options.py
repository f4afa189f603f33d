"""Argument types, and the options that commands share."""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import click

from popstack_sat.api.program import ENGINES, SOLVERS, TYPES, Question, chosen_engine, json_text
from popstack_sat.cli.console import Console
from popstack_sat.cli.suffixes import chosen_format
from popstack_sat.errors import InputError, duration, excerpt

Document = dict[str, Any]


def whole_number(text: str, name: str) -> int:
    if not re.fullmatch(r"\+?[0-9]+", text.strip()):
        raise InputError(f"{name} must be a whole number, 0 or more, not {excerpt(text)}")
    if len(text) > 100:
        raise InputError(f"{name} is far too large")
    return int(text)


def number(_: click.Context, parameter: click.Parameter, text: str | None) -> int | None:
    name = parameter.metavar if isinstance(parameter, click.Argument) else parameter.opts[-1]
    return None if text is None else whole_number(text, str(name))


def number_or_range(_: click.Context, parameter: click.Parameter, text: str) -> int | range:
    first, dots, last = text.partition("..")
    name = str(parameter.metavar)[0]
    if not dots:
        return whole_number(text, name)
    start, end = whole_number(first, name), whole_number(last, name)
    if start > end:
        raise InputError(f"the range {text} is reversed; write {end}..{start}")
    return range(start, end + 1)


def restrictions(question: Question) -> Document:
    """Those that were asked for, as keys of a JSON result."""
    asked = {
        "avoid": [pattern.values for pattern in question.avoid],
        "involutions": question.involutions,
        "exactly": question.exactly,
    }
    return {key: value for key, value in asked.items() if value}


def as_range(given: int | range) -> range:
    return given if isinstance(given, range) else range(given, given + 1)


def seconds(_: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    return duration(value, parameter.opts[-1])


def printing_option(*names: str, text: Callable[[click.Context], str], help: str) -> Callable[[Any], Any]:
    """A flag that prints and exits. Unlike click's own, it writes as every result is written."""

    def callback(context: click.Context, _: click.Parameter, given: bool) -> None:
        if given:
            context.obj.write(text(context) + "\n")
            context.exit()

    return click.option(*names, is_flag=True, is_eager=True, expose_value=False, callback=callback, help=help)


help_option = printing_option("-h", "--help", text=click.Context.get_help, help="Show this message and exit.")
order_argument = click.argument("order", metavar="K", callback=number)
length_argument = click.argument("length", metavar="N", callback=number)
orders_argument = click.argument("orders", metavar="K|J..K", callback=number_or_range)
lengths_argument = click.argument("lengths", metavar="N|A..B", callback=number_or_range)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="inversions (default), one-hot, order, catalog, automaton, or PATH.py."
)
avoid_option = click.option(
    "--avoid", metavar="PATTERN", multiple=True, help="Only those that avoid it. Repeatable."
)
involutions_option = click.option("--involutions", is_flag=True, help="Only involutions.")
exactly_option = click.option("--exactly", is_flag=True, help="Only those that need exactly K passes.")
type_option = click.option(
    "--type",
    type=click.Choice(TYPES, case_sensitive=False),
    default="A",
    help="B: signed, by rank. affine: by window.",
)
solver_command_option = click.option(
    "--solver-command", metavar="CMD", help="A SAT solver that reads DIMACS."
)
counter_command_option = click.option(
    "--counter-command", metavar="CMD", help="A model counter that reads DIMACS."
)
prove_option = click.option(
    "--prove", is_flag=True, help="Prove P_K(x) above order 8 too, where it is only checked."
)

_SHARED = {
    "engine": click.option(
        "--engine", type=click.Choice(ENGINES), help="Default: sat up to order 7, scan above."
    ),
    "solver": click.option("--solver", metavar="NAME", help=f"One of {', '.join(SOLVERS)}."),
    "jobs": click.option(
        "--jobs", "-j", metavar="J", callback=number, help="Local workers. Default: all cores."
    ),
    "scheduler": click.option(
        "--scheduler", metavar="ADDRESS", help="Run independent tasks on this Dask cluster."
    ),
    "no_cache": click.option("--no-cache", is_flag=True, help="Neither read nor write the cache."),
}
EVERY_STAGE = tuple(_SHARED)
SAT_STAGES = ("solver", "jobs", "scheduler", "no_cache")


@dataclass(frozen=True)
class Run:
    """What the shared options came to."""

    console: Console
    format: str
    options: dict[str, Any]

    def report(self, document: Document, text: Callable[[], str]) -> None:
        self.console.write(json_text(document) if self.format == "json" else text() + "\n")

    def engine(self, order: int) -> str:
        return chosen_engine(order, self.options.get("engine"))

    def note_evidence(self, evidence: str | None, remedy: str = "; --prove proves it") -> None:
        if evidence == "checked":
            self.console.note(f"the generating function is checked modulo random primes, not proved{remedy}")


def command(
    name: str,
    example: str,
    *,
    shared: Sequence[str] = EVERY_STAGE,
    formats: Sequence[str] = (),
    output: bool = True,
    negative_numbers: bool = False,
) -> Callable[[Callable[..., int | None]], click.Command]:
    """Make a command whose function takes a Run and its own parameters, and may return an exit code."""

    def decorate(function: Callable[..., int | None]) -> click.Command:
        choices = click.Choice(("text", "json", *formats))

        @functools.wraps(function)
        def callback(
            format: str | None, quiet: bool, timeout: float | None, output: str | None = None, **given: Any
        ) -> Any:
            console = click.get_current_context().obj
            console.configure(output, quiet, timeout)
            format = chosen_format(output, format, choices.choices, console.note)
            options: dict[str, Any] = {"progress": console.progress, "note": console.note}
            options["cache"] = not given.pop("no_cache", False)
            options.update({key: given.pop(key) for key in shared if key in given})
            return function(Run(console, format, options), **given)

        settings = {"ignore_unknown_options": negative_numbers}
        made = click.command(
            name, context_settings=settings, epilog=f"\b\nExample:\n  popstack-sat {example}"
        )(callback)
        for option in (
            click.option("--format", type=choices, help="Default: the output file's suffix, or text."),
            *[click.option("-o", "--output", metavar="FILE", help="Write the result to this file.")] * output,
            *(_SHARED[key] for key in shared),
            click.option(
                "--timeout",
                type=float,
                metavar="SECONDS",
                callback=seconds,
                help="Give up, with exit code 3.",
            ),
            click.option("--quiet", "-q", is_flag=True, help="No progress and no notes."),
            help_option,
        ):
            option(made)
        return made

    return decorate
