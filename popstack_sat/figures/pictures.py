"""From the paper's objects to a picture in any of the three formats."""

from collections.abc import Sequence

from popstack_sat.errors import InputError, excerpt
from popstack_sat.figures import svg, terminal, tikz
from popstack_sat.figures.figure import Figure
from popstack_sat.figures.scene import scene
from popstack_sat.plans.array import PartialArray, Segment
from popstack_sat.plans.group import Catalog, Group
from popstack_sat.plans.trace import Semitrace, Violation

Drawable = Semitrace | Violation | Segment | PartialArray | Group | Catalog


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
        figures = [Figure(group.rows, pattern=True) for group in subject]
    elif isinstance(subject, Segment | PartialArray | Group):
        figures = [Figure(subject.rows, pattern=not isinstance(subject, Segment))]
    else:
        raise InputError(f"cannot draw {excerpt(subject)}")
    return render(figures, format)


def render(figures: Sequence[Figure], format: str) -> str:
    if format == "text":
        return "\n\n".join(map(terminal.draw, figures))
    if format not in ("svg", "tikz"):
        raise InputError(f"unknown picture format {excerpt(format)}; choose from text, svg, tikz")
    return (svg.draw if format == "svg" else tikz.draw)([scene(figure) for figure in figures])
