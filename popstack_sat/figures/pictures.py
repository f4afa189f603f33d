"""From the paper's objects to a picture in any of the three formats."""

from collections.abc import Callable, Sequence
from typing import Any

from popstack_sat.errors import InputError, excerpt
from popstack_sat.figures import svg, terminal, tikz
from popstack_sat.figures.figure import Figure
from popstack_sat.figures.scene import legend, scene
from popstack_sat.plans.array import PartialArray, Segment
from popstack_sat.plans.group import Catalog, Group
from popstack_sat.plans.trace import Semitrace, Violation
from popstack_sat.runtime.progress import silent

Drawable = Semitrace | Violation | Segment | PartialArray | Group | Catalog


class Picture(str):
    """A picture's text. A notebook shows the picture."""

    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        return str(self) if self.startswith("<svg") else None

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text("<SVG picture>" if self.startswith("<svg") else str(self))


def draw(subject: Drawable, format: str = "text") -> str:
    """A picture as `text`, `svg` or `tikz`. A violation is shown in its semitrace, with T_{a,b}.

    >>> print(draw(Group(("aaa", "*d*"))))
    ─┬─┬─┬─
     │ │ │
    ─┴─┴─┴─
     · ○ ·
    ───────
    """
    if isinstance(subject, Semitrace):
        figures = [Figure.of(subject)]
    elif isinstance(subject, Violation):
        figures = [Figure.of(Semitrace(subject.array), subject)]
    elif isinstance(subject, Catalog):
        figures = [Figure(group.rows, pattern=True, number=number) for number, group in enumerate(subject, 1)]
    elif isinstance(subject, Segment | PartialArray | Group):
        figures = [Figure(subject.rows, pattern=not isinstance(subject, Segment))]
    else:
        raise InputError(f"cannot draw {excerpt(subject)}")
    return Picture(render(figures, format, with_legend=isinstance(subject, Catalog)))


def render(
    figures: Sequence[Figure], format: str, note: Callable[[str], None] = silent, *, with_legend: bool = False
) -> str:
    if format == "text":
        return "\n\n".join(map(terminal.draw, figures))
    if format not in ("svg", "tikz"):
        raise InputError(f"unknown picture format {excerpt(format)}; choose from text, svg, tikz")
    scenes = list(map(scene, figures))
    if format == "tikz" and tikz.exceeds_pdflatex(scenes):
        note("this picture is too large for pdflatex's memory; lualatex takes it")
    return (svg.draw if format == "svg" else tikz.draw)(scenes, legend() if with_legend else None)
