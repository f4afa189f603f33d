"""Results as text for other programs."""

from collections.abc import Iterable

from popstack_sat import automata, formats
from popstack_sat.errors import InputError, excerpt
from popstack_sat.figures.pictures import draw
from popstack_sat.formats import algebra, catalog_json, catalog_text, documents, function_json
from popstack_sat.plans.group import Catalog
from popstack_sat.series.rational import GeneratingFunction

FUNCTION_FORMATS = ("sage", "maple", "mathematica", "pari", "latex", "recurrence")
CATALOG_FORMATS = ("svg", "tikz")
AUTOMATON_FORMATS = ("popstacks", "dot", "att")


def export(subject: "GeneratingFunction | Catalog | automata.dfa.DFA", format: str) -> str:
    """A function, catalog or automaton as its command writes it, in "json" or another of its formats.

    >>> from popstack_sat import generating_function
    >>> print(export(generating_function(1), "pari"), end="")
    P1 = (1 - x)/(1 - 2*x);
    """
    return "".join(parts(subject, format))


def parts(
    subject: "GeneratingFunction | Catalog | automata.dfa.DFA", format: str, engine: str | None = None
) -> Iterable[str]:
    """`export` a piece at a time. An automaton's JSON can name its `engine`."""
    if isinstance(subject, GeneratingFunction):
        if _chosen(format, FUNCTION_FORMATS) == "json":
            return [documents.dumps(function_json.document(subject) | {"function": str(subject)})]
        return [getattr(algebra, format)(subject), "\n"]
    if isinstance(subject, Catalog):
        if _chosen(format, ("text", *CATALOG_FORMATS)) == "text":
            return catalog_text.lines(subject)
        return [catalog_json.dumps(subject)] if format == "json" else [draw(subject, format), "\n"]
    if not isinstance(subject, automata.dfa.DFA):
        raise InputError(f"cannot export {excerpt(subject)}")
    if _chosen(format, AUTOMATON_FORMATS) == "json":
        return [formats.automaton_json.dumps(subject, engine)]
    writers = {"popstacks": formats.popstacks.lines, "dot": formats.graphs.dot, "att": formats.graphs.att}
    return writers[format](subject)


def _chosen(format: str, offered: tuple[str, ...]) -> str:
    if format != "json" and format not in offered:
        raise InputError(f"unknown format {excerpt(format)}; choose from json, {', '.join(offered)}")
    return format
