"""Writing a certificate. Nothing here is trusted: the result is verified before it gets its place."""

import shutil
from collections.abc import Iterator
from functools import partial
from importlib import metadata
from pathlib import Path

from popstack_sat import __version__, limits
from popstack_sat.certificate import layout
from popstack_sat.certificate.checkers import checker
from popstack_sat.certificate.verify import Verification, verified
from popstack_sat.cnf import obligations
from popstack_sat.cnf.formula import Formula
from popstack_sat.errors import InputError, InternalError, natural
from popstack_sat.formats import automaton_json, catalog_json, dimacs, function_json
from popstack_sat.pipeline import Pipeline
from popstack_sat.plans.group import Catalog
from popstack_sat.sat.proofs import refutation
from popstack_sat.series.rational import RationalFunction

_STAGING = "unfinished-certificate"
_SMALL_ORDER = 4


def certify(
    pipeline: Pipeline, order: int, folder: Path, prover: str, program: str | None = None
) -> Verification:
    order = natural(order, "the order of a certificate", most=limits.CERTIFICATE_ORDER)
    checker(program)
    _require_ours(folder)
    staging = folder / _STAGING
    try:
        staging.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    windows: dict[int, int] = {}
    hashes = {}
    for name, text in _files(order, pipeline, prover, windows):
        (staging / name).write_bytes(text.encode())
        hashes[name] = layout.digest(text.encode())
    tools = {"popstack-sat": __version__, "python-sat": metadata.version("python-sat"), "prover": prover}
    tools["checker"] = Path(program).name if program else f"dratify {metadata.version('dratify')}"
    (staging / layout.MANIFEST).write_text(layout.Manifest(order, windows, hashes).dumps(tools))
    verification = verified(staging, program, pipeline.workers, pipeline.progress)
    if not verification:
        (staging / layout.MANIFEST).unlink()
        failed = verification.links[-1]
        raise InternalError(f"the new certificate fails at {failed.name}: {failed.detail}")
    # The manifest goes first and comes last, so a directory that has one is whole.
    _require_ours(folder)
    for name in (layout.MANIFEST, *layout.file_names(limits.CERTIFICATE_ORDER)):
        (folder / name).unlink(missing_ok=True)
    for name in (*hashes, layout.MANIFEST):
        (staging / name).replace(folder / name)
    shutil.rmtree(staging)
    return verification


def _require_ours(folder: Path) -> None:
    """Allow a new or empty directory, an earlier certificate, or an unfinished one."""
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder} is not a directory")
    ours = {layout.MANIFEST, *layout.file_names(limits.CERTIFICATE_ORDER)}
    staging = folder / _STAGING
    unfinished = staging.is_dir() and not staging.is_symlink()
    paths = [path for path in folder.iterdir() if not (unfinished and path == staging)]
    if not unfinished and paths:
        try:
            ours = {layout.MANIFEST, *layout.Manifest.read(folder).sha256}
        except InputError:
            ours = set()
    for path in sorted([*paths, *(staging.iterdir() if unfinished else ())]):
        if path.name not in ours or path.is_symlink() or not path.is_file():
            raise InputError(
                f"{folder} holds something other than a certificate ({path.name}); choose a new directory"
            )


def _files(order: int, pipeline: Pipeline, prover: str, windows: dict[int, int]) -> Iterator[tuple[str, str]]:
    catalogs = [pipeline.catalog(k) for k in range(order + 1)]
    for catalog in catalogs:
        yield layout.catalog_name(catalog.order), catalog_json.dumps(catalog)
    claims = [(k, claim) for k in range(order, 1, -1) for claim in layout.CLAIMS]
    tasks = (partial(_prove, claim, catalogs[k - 1], catalogs[k], prover) for k, claim in claims)
    pipeline.progress("proving", 0, len(claims))
    for done, ((k, claim), (length, formula, proof)) in enumerate(
        zip(claims, pipeline.workers.run(tasks, small=order <= _SMALL_ORDER, apart=True), strict=True)
    ):
        pipeline.progress("proving", done + 1, len(claims))
        if claim == "soundness":
            windows[k] = length
        yield layout.claim_name(k, claim, "cnf"), formula
        yield layout.claim_name(k, claim, "drat"), proof
    yield layout.AUTOMATON, automaton_json.dumps(pipeline.automaton(order, "sat"))
    # Only what `verify` checks goes in, so no growth rate.
    function = pipeline.function(order, engine="sat")
    yield layout.FUNCTION, function_json.dumps(RationalFunction(function.numerator, function.denominator))


def _prove(claim: str, lower: Catalog, catalog: Catalog, prover: str) -> tuple[int, str, str]:
    """The window's length, the formula and its refutation."""
    for length, formula in _attempts(claim, lower, catalog):
        if (proof := refutation(formula, prover)) is not None:
            return (
                length,
                "".join(dimacs.lines(formula, [f"{claim} of the catalog of order {catalog.order}"])),
                proof,
            )
    raise InternalError(f"the {claim} formula of order {catalog.order} is satisfiable")


def _attempts(claim: str, lower: Catalog, catalog: Catalog) -> Iterator[tuple[int, Formula]]:
    if claim == "completeness":
        yield 0, obligations.completeness(catalog)
        return
    # The search refuted each group somewhere in a window; at the centre it may need a wider one.
    widest = max(group.width for group in catalog)
    for length in (
        *range(widest + 3, layout.widest_window(catalog.order), 4),
        layout.widest_window(catalog.order),
    ):
        yield length, obligations.soundness(catalog.order, catalog.beyond(lower), length)
