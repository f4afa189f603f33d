"""How many permutations of length n are sorted by k passes through a pop-stack?

The names in `__all__`, and the module `popstack_sat.automata.paper`, are the public API.
They load on first use, so that the command line starts quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

__all__ = [
    "DFA",
    "Catalog",
    "Crosscheck",
    "Entry",
    "GaveUpError",
    "GeneratingFunction",
    "Group",
    "Growth",
    "InputError",
    "InternalError",
    "LimitError",
    "MissingExtraError",
    "OperationArray",
    "OperationSequence",
    "PartialArray",
    "PassDistribution",
    "Permutation",
    "PopStackError",
    "RationalFunction",
    "Segment",
    "Semitrace",
    "SortablePermutations",
    "Trace",
    "Validation",
    "Verification",
    "Violation",
    "automaton",
    "catalog",
    "certify",
    "count",
    "count_by_ascents",
    "counts",
    "crosscheck",
    "dimacs",
    "draw",
    "generating_function",
    "growth",
    "is_forbidden",
    "load_automaton",
    "load_catalog",
    "passes",
    "sortable",
    "validate",
    "verify",
]

if TYPE_CHECKING:
    from popstack_sat.api import (
        PassDistribution,
        automaton,
        catalog,
        certify,
        count,
        count_by_ascents,
        counts,
        crosscheck,
        dimacs,
        generating_function,
        growth,
        is_forbidden,
        passes,
        sortable,
        validate,
        verify,
    )
    from popstack_sat.automata.dfa import DFA
    from popstack_sat.automata.ranking import SortablePermutations
    from popstack_sat.certificate.verify import Verification
    from popstack_sat.comparison import Crosscheck
    from popstack_sat.errors import (
        GaveUpError,
        InputError,
        InternalError,
        LimitError,
        MissingExtraError,
        PopStackError,
    )
    from popstack_sat.figures import draw
    from popstack_sat.formats.files import load_automaton, load_catalog
    from popstack_sat.plans.array import Entry, OperationArray, PartialArray, Segment
    from popstack_sat.plans.group import Catalog, Group
    from popstack_sat.plans.permutation import OperationSequence, Permutation
    from popstack_sat.plans.trace import Semitrace, Trace, Violation
    from popstack_sat.sat.validation import Validation
    from popstack_sat.series.growth import Growth
    from popstack_sat.series.rational import GeneratingFunction, RationalFunction
else:
    # Light modules first, so that finding a name imports no heavy library before it is needed.
    _HOMES = (
        "errors", "plans.trace", "plans.group", "plans.array", "plans.permutation", "figures",
        "formats.files", "api", "series.rational", "sat.validation", "automata.ranking", "series.growth",
        "comparison", "certificate.verify",
    )  # fmt: skip

    def __getattr__(name: str) -> Any:
        for home in _HOMES if name in __all__ else ():
            module = importlib.import_module(f"{__name__}.{home}")
            if hasattr(module, name):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
