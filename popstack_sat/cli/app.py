"""The command group, and the one place where errors become messages and exit codes."""

import errno
import re
import sys
from contextlib import suppress

import click

from popstack_sat import __version__
from popstack_sat.cli import arrays, cache, checking, counting, stages
from popstack_sat.cli.console import Console
from popstack_sat.errors import GaveUpError, InputError, MissingExtraError


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    commands=[
        command for module in (stages, counting, arrays, checking, cache) for command in module.COMMANDS
    ],
    epilog="\b\nExample:\n  popstack-sat gf 6",
)
@click.version_option(__version__, prog_name="popstack-sat", message="%(prog)s %(version)s")
def app() -> None:
    """Count the permutations of length N that K passes through a pop-stack sort.

    Exit codes: 0 done or yes, 1 a verdict of no, 2 bad input or a limit, 3 gave up, 130 interrupted.
    """


def run(arguments: list[str], console: Console) -> int:
    try:
        with app.make_context("popstack-sat", arguments or ["--help"], obj=console) as context:
            return app.invoke(context) or 0
    except click.exceptions.Exit as done:
        return done.exit_code
    except BrokenPipeError:
        return 0
    except Exception as error:
        message, code = _explained(error)
        console.complain(message)
        return code
    finally:
        with suppress(OSError):
            sys.stdout.flush()


def _explained(error: Exception) -> tuple[str, int]:
    if isinstance(error, click.NoSuchOption) and re.match(r"-[0-9.]", error.option_name):
        return "a negative number was given; orders, lengths and values start at 0", 2
    if isinstance(error, click.ClickException):
        return error.format_message(), 2
    if isinstance(error, InputError | MissingExtraError):
        return str(error), 2
    if isinstance(error, MemoryError):
        return "unknown: out of memory", 3
    if isinstance(error, GaveUpError):
        return f"unknown: {error}", 3
    if isinstance(error, OSError) and error.strerror:
        exhausted = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.ENOMEM, errno.EAGAIN, errno.EFBIG)
        return (
            f"{error.strerror}: {error.filename}" if error.filename else error.strerror,
            3 if exhausted else 2,
        )
    return f"internal error, so there is no answer; please report it: {type(error).__name__}: {error}", 3
