"""What the command line needs beside the public functions. These names are not public."""

from collections.abc import Mapping

from popstack_sat import figures
from popstack_sat.counting import METHODS
from popstack_sat.errors import require_extra
from popstack_sat.figures.pictures import render
from popstack_sat.figures.terminal import ASCII
from popstack_sat.formats import plan_text
from popstack_sat.formats.documents import dumps as json_text
from popstack_sat.formats.layout import labelled, table
from popstack_sat.formats.reports import Report, trace_report, validation_report
from popstack_sat.formats.text import content_lines, read_file, read_stream
from popstack_sat.pipeline import ENGINES, chosen_engine
from popstack_sat.plans import notation
from popstack_sat.plans.group import KINDS
from popstack_sat.runtime.display import ProgressBar
from popstack_sat.runtime.files import write_atomically
from popstack_sat.runtime.numerals import decimal
from popstack_sat.runtime.store import Store, default_folder
from popstack_sat.runtime.system import STOP_SIGNALS, exit_of_a_library_means, hear_of_children
from popstack_sat.runtime.tidying import abandon
from popstack_sat.sat.names import SOLVERS, solver_name

__all__ = [
    "ASCII", "ENGINES", "KINDS", "METHODS", "SOLVERS", "STOP_SIGNALS", "ProgressBar", "Report", "abandon",
    "chosen_engine", "content_lines", "decimal", "exit_of_a_library_means", "hear_of_children", "json_text",
    "labelled", "notation", "plan_text", "read_file", "read_stream", "render", "solver_name", "table",
    "trace_report", "validation_report", "write_atomically",
]  # fmt: skip

PLOT_FORMATS = ("svg", "png", "pdf")


def cache() -> Store:
    return Store(default_folder())


def require_plots() -> None:
    require_extra("matplotlib", "plots")


def growth_plot(rates: Mapping[int, float], degrees: Mapping[int, int], format: str) -> bytes:
    return figures.plot.growth_and_degree(rates, degrees, format)
