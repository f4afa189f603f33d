"""The commands that print a stage of the main job: catalog, automaton and gf."""

import click

import popstack_sat
from popstack_sat.api import exports
from popstack_sat.api.program import KINDS, labelled, oeis
from popstack_sat.cli.options import SAT_STAGES, Run, command, order_argument, prove_option, type_option
from popstack_sat.errors import InputError

_MANY_PAGES, _SHOWN = 20_000, 600  # characters
_EVIDENCE = {
    "proved": "proved by exact arithmetic",
    "checked": "checked modulo random primes (--prove proves it)",
}


@command("gf", "gf 4 --format latex", formats=exports.FUNCTION_FORMATS)
@order_argument
@prove_option
@type_option
def gf(run: Run, order: int, prove: bool, type: str) -> None:
    """The generating function P_K(x), in lowest terms."""
    function = popstack_sat.generating_function(order, prove=prove, type=type, **run.options)
    run.console.progress("writing the function", 0, None)
    if run.format == "text":
        name = "P" if type == "A" else f"P^{type}"
        facts = labelled(
            degree=function.degree,
            growth_rate=function.growth_rate,
            engine=function.engine,
            catalog=None if function.groups is None else f"{function.groups} groups",
            automaton=f"{function.states} states, {function.edges} edges",
            evidence=_EVIDENCE[function.evidence],
            OEIS=oeis.BY_ORDER.get(order) if type == "A" else None,
        )
        run.console.write(f"{_fitted(run, f'{name}_{order}(x) = {function}')}\n\n{facts}\n")
    else:
        run.note_evidence(None if run.format == "json" else function.evidence)
        text = "".join(exports.parts(function, run.format, run.console.note))
        run.console.write(_fitted(run, text.removesuffix("\n")) + "\n")


def _fitted(run: Run, text: str) -> str:
    if len(text) <= _MANY_PAGES or not run.console.is_watched:
        return text
    # Cut at spaces, so that no number is shown in part.
    head, tail = text[:_SHOWN].rpartition(" ")[0], text[-_SHOWN:].partition(" ")[2]
    left_out = len(text) - len(head) - len(tail)
    return f"{head}\n[... {left_out:,} characters are left out; -o FILE or a pipe gets them all ...]\n{tail}"


@command("catalog", "catalog 3 --prune", shared=SAT_STAGES, formats=exports.CATALOG_FORMATS)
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
    found = popstack_sat.catalog(order, kind=kind, prune=prune, **run.options)
    run.console.write(exports.parts(found, run.format, run.console.note))


@command("automaton", "automaton 2 --format dot", formats=exports.AUTOMATON_FORMATS)
@order_argument
@click.option("--catalog", "path", metavar="FILE", help="Build from this catalog, in JSON.")
def automaton(run: Run, order: int, path: str | None) -> None:
    """The minimal automaton of the sorting plans of order K."""
    if path is not None and run.options.get("engine"):
        raise InputError("--catalog takes the place of an engine; drop --engine")
    engine = run.engine(order) if path is None else "supplied catalog"
    found = popstack_sat.automaton(
        order if path is None else popstack_sat.load_catalog(path, order), **run.options
    )
    run.console.progress("writing the automaton", 0, None)
    if run.format == "text":
        run.console.write(labelled(order=order, engine=engine, states=found.states, edges=found.edges) + "\n")
    else:
        run.console.write(exports.parts(found, run.format, run.console.note, engine))


COMMANDS = (gf, catalog, automaton)
