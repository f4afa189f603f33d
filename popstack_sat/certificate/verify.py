"""Checking a certificate, link by link. No solver runs. docs/certificates.md says what this proves."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from flint import fmpz_poly

from popstack_sat import limits
from popstack_sat.automata.avoid import extended
from popstack_sat.automata.dfa import solid_columns
from popstack_sat.automata.walks import exact_counts
from popstack_sat.certificate import layout
from popstack_sat.certificate.checkers import Checker, checker
from popstack_sat.cnf import obligations
from popstack_sat.cnf.formula import Formula
from popstack_sat.errors import InputError, excerpt, natural
from popstack_sat.formats import automaton_json, catalog_json, dimacs, documents, function_json
from popstack_sat.formats.text import decode
from popstack_sat.plans.group import Catalog, seed_groups
from popstack_sat.runtime.progress import Progress, silent
from popstack_sat.runtime.tasks import tell
from popstack_sat.runtime.workers import Workers


@dataclass(frozen=True)
class Link:
    name: str
    holds: bool
    detail: str


@dataclass(frozen=True)
class Verification:
    """The links that were checked, up to and including the first that fails."""

    order: int
    links: tuple[Link, ...]

    @property
    def verified(self) -> bool:
        return all(link.holds for link in self.links)

    def __bool__(self) -> bool:
        return self.verified


class _Broken(Exception):
    """A link does not hold."""


def verified(folder: Path, program: str | None, workers: Workers, progress: Progress) -> Verification:
    """`verify` in a worker, since checkers and FLINT cannot be interrupted."""
    small = program is None and layout.Manifest.read(folder).order <= 4
    return workers.call(partial(verify, folder, program, tell), progress, small=small)


def verify(folder: Path, program: str | None = None, progress: Progress = silent) -> Verification:
    manifest = layout.Manifest.read(folder)
    # A missing or oversized file is bad input and not a verdict, so all are looked at first.
    for name in layout.file_names(manifest.order):
        layout.require_readable(folder, name)
    links = []
    for name, check in _Chain(folder, manifest, checker(program), progress).links():
        progress(f"verifying {name}", 0, None)
        try:
            links.append(Link(name, True, check()))
        except (documents.NewerVersionError, layout.UnreadableError):
            raise
        except (_Broken, InputError) as error:
            links.append(Link(name, False, str(error)))
            break
    return Verification(manifest.order, tuple(links))


class _Chain:
    """Each method checks one link, and says what it found or raises _Broken."""

    def __init__(self, folder: Path, manifest: layout.Manifest, check: Checker, progress: Progress) -> None:
        self.folder, self.manifest, self.check, self.progress = folder, manifest, check, progress
        self.catalogs: list[Catalog] = []
        self.plans = solid_columns()

    def links(self) -> Iterator[tuple[str, Callable[[], str]]]:
        yield "hashes", self.hashes
        for order in range(self.manifest.order + 1):
            yield f"order {order} catalog", partial(self.catalog, order)
            if order >= 2:
                yield f"order {order} soundness", partial(self.soundness, order)
                yield f"order {order} completeness", partial(self.completeness, order)
        yield "automaton", self.automaton
        yield "function", self.function

    def hashes(self) -> str:
        for name, expected in self.manifest.sha256.items():
            if layout.digest(layout.read(self.folder, name)) != expected:
                raise _Broken(f"{name} does not have the hash in the manifest")
        return f"{len(self.manifest.sha256)} files match the manifest"

    def catalog(self, order: int) -> str:
        catalog = catalog_json.loads(self._text(layout.catalog_name(order)))
        natural(len(catalog), "the number of groups", most=limits.CERTIFICATE_GROUPS)
        if (catalog.order, catalog.kind) != (order, "reduced"):
            raise _Broken(f"it is not a reduced catalog of order {order}")
        self.catalogs.append(catalog)
        if order < 2:
            if catalog.groups:
                raise _Broken("it has groups, but every array of this order is a plan")
            return "empty: every array of this order is a plan"
        present = set(catalog)
        for group in (*seed_groups(order), *(group.padded(above=1) for group in self.catalogs[-2])):
            if group not in present:
                raise _Broken(f"it lacks {group}, which is a seed or comes from order {order - 1}")
        return f"{len(catalog)} groups, with the two seeds and all of order {order - 1}"

    def soundness(self, order: int) -> str:
        groups = self.catalogs[order].beyond(self.catalogs[order - 1])
        self._refuted(order, "soundness", obligations.soundness(order, groups, self.manifest.windows[order]))
        return f"no plan has any of the {len(groups)} new groups"

    def completeness(self, order: int) -> str:
        self._refuted(order, "completeness", obligations.completeness(self.catalogs[order]))
        return "every violation has a group"

    def automaton(self) -> str:
        for lower, catalog in zip(self.catalogs, self.catalogs[1:], strict=False):
            self.plans = extended(self.plans, catalog.beyond(lower), self.progress)
        if automaton_json.loads(self._text(layout.AUTOMATON)) != self.plans:
            raise _Broken("it is not the automaton of the catalog")
        self._says_no_more(layout.AUTOMATON, automaton_json.dumps(self.plans))
        return f"rebuilt from the catalog: {self.plans.states} states, {self.plans.edges} edges"

    def function(self) -> str:
        function = function_json.loads(self._text(layout.FUNCTION))
        if function.degree > self.plans.states:
            raise _Broken("its degree exceeds the number of states")
        terms, counts = self.plans.states + function.degree + 1, []
        for count in islice(exact_counts(self.plans), terms):
            counts.append(count)
            self.progress("verifying function: counting walks", len(counts), terms)
        numerator, denominator = fmpz_poly(list(function.numerator)), fmpz_poly(list(function.denominator))
        if (denominator * fmpz_poly(counts)).truncate(terms) != numerator:
            raise _Broken("its series is not the automaton's")
        if numerator.gcd(denominator).degree() > 0:
            raise _Broken("it is not in lowest terms")
        self._says_no_more(layout.FUNCTION, function_json.dumps(function))
        return f"degree {function.degree}, in lowest terms, proved by {terms} exact terms"

    def _refuted(self, order: int, claim: str, rebuilt: Formula) -> None:
        formula_name, proof_name = (layout.claim_name(order, claim, end) for end in ("cnf", "drat"))
        stored = [
            line for line in self._text(formula_name).splitlines(keepends=True) if not line.startswith("c")
        ]
        if stored != [line for line in dimacs.lines(rebuilt) if not line.startswith("c")]:
            raise _Broken(f"{formula_name} is not the formula that the catalog gives")
        proof = self._text(proof_name)
        # Checkers pass any proof, even an empty one, of a formula that propagation alone refutes.
        if proof.rstrip().rpartition("\n")[2].strip() != "0":
            raise _Broken(f"{proof_name} does not end with the empty clause")
        if re.search(r"[^-0-9d \t\n]|[0-9]{9}", proof):
            raise _Broken(f"{proof_name} is not plain text DRAT")
        if (objection := self.check(rebuilt, proof)) is not None:
            raise _Broken(f"the checker rejects {proof_name}: {objection}")

    def _says_no_more(self, name: str, checked: str) -> None:
        """A reader takes every key of a verified file as true."""
        expected = documents.parse(checked)
        for key, value in documents.parse(self._text(name)).items():
            if key not in expected or value != expected[key]:
                raise _Broken(f"{name} states {excerpt(key)}, which is not what was checked")

    def _text(self, name: str) -> str:
        return decode(layout.read(self.folder, name), name)
