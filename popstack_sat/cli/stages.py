"""The commands that print a stage of the main job: catalog, automaton and gf."""

from collections.abc import Iterator

import click

from popstack_sat import api, figures
from popstack_sat.cli.options import SAT_STAGES, Run, command, labelled, order_argument, prove_option
from popstack_sat.errors import InputError
from popstack_sat.formats import algebra, catalog_json, documents, function_json
from popstack_sat.formats.files import load_catalog
from popstack_sat.pipeline import Pipeline
from popstack_sat.plans.group import KINDS, Catalog

_EXPORTS = ("sage", "maple", "mathematica", "pari", "latex", "recurrence")
_EVIDENCE = {
    "proved": "proved by exact arithmetic",
    "checked": "checked modulo random primes (--prove proves it)",
}


@command("gf", "gf 4 --format latex", formats=_EXPORTS)
@order_argument
@prove_option
def gf(run: Run, order: int, prove: bool) -> None:
    """The generating function P_K(x), in lowest terms."""
    function = api.generating_function(order, prove=prove, **run.options)
    run.console.progress("writing the function", 0, None)
    if run.format == "json":
        run.console.write(documents.dumps(function_json.document(function) | {"function": str(function)}))
    elif run.format in _EXPORTS:
        run.note_evidence(function.evidence)
        run.console.write(getattr(algebra, run.format)(function) + "\n")
    else:
        facts = labelled(
            degree=function.degree,
            growth_rate=function.growth_rate,
            engine=function.engine,
            catalog=None if function.groups is None else f"{function.groups} groups",
            automaton=f"{function.states} states, {function.edges} edges",
            evidence=_EVIDENCE[function.evidence],
        )
        run.console.write(f"P_{order}(x) = {function}\n\n{facts}\n")


@command("catalog", "catalog 3 --prune", shared=SAT_STAGES, formats=("svg", "tikz"))
@order_argument
@click.option(
    "--kind",
    type=click.Choice(KINDS),
    default="reduced",
    help="Shrunk groups (default), or the paper's T_{a,b}.",
)
@click.option("--prune", is_flag=True, help="Leave only groups that are needed.")
def catalog(run: Run, order: int, kind: str, prune: bool) -> None:
    """The forbidden groups of order K, found by SAT."""
    found = api.catalog(order, kind=kind, prune=prune, **run.options)
    if run.format == "text":
        run.console.write(_catalog_text(found))
    else:
        run.console.write(
            catalog_json.dumps(found) if run.format == "json" else figures.draw(found, run.format) + "\n"
        )


def _catalog_text(found: Catalog) -> Iterator[str]:
    bounded = ", and blocks of at most 3 cells below row 1" if found.kind == "paper" else ""
    yield f"# {found.kind} catalog of order {found.order}: {len(found)} groups{bounded}\n"
    if found.groups:
        yield "# a (│) is a bar, d (○) is no bar, and * (·) is either\n"
    for index, group in enumerate(found, 1):
        yield f"\ngroup {index}: {group}\n{figures.draw(group)}\n"


@command("automaton", "automaton 2 --format dot", formats=("popstacks", "dot", "att"))
@order_argument
@click.option("--catalog", "path", metavar="FILE", help="Build from this catalog, in JSON.")
def automaton(run: Run, order: int, path: str | None) -> None:
    """The minimal automaton of the sorting plans of order K."""
    if path is not None and run.options.get("engine"):
        raise InputError("--catalog takes the place of an engine; drop --engine")
    engine = Pipeline(**run.options).engine(order) if path is None else "supplied catalog"
    found = api.automaton(order if path is None else load_catalog(path, order), **run.options)
    from popstack_sat.formats import automaton_json, graphs, popstacks

    run.console.progress("writing the automaton", 0, None)
    if run.format == "text":
        run.console.write(labelled(order=order, engine=engine, states=found.states, edges=found.edges) + "\n")
    elif run.format == "json":
        run.console.write(automaton_json.dumps(found, engine))
    else:
        run.console.write(
            {"popstacks": popstacks.lines, "dot": graphs.dot, "att": graphs.att}[run.format](found)
        )


COMMANDS = (gf, catalog, automaton)
