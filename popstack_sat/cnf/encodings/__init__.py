"""Complete encodings of the sorting plans of one order and length.

An encoding is a module of this package, and its name is the file's, with `-` for `_`. It defines

    estimated_clauses(order, length) -> int
    encode(order, length, catalog) -> Window

so that the models, projected on the window's bars, are exactly the plans. `catalog()` gives the
reduced catalog; an encoding that calls it sets USES_CATALOG, which bars it from cross-checks.
"""

import importlib
import pkgutil
from collections.abc import Callable
from types import ModuleType

from popstack_sat.cnf.formula import require_size
from popstack_sat.cnf.window import Window
from popstack_sat.errors import InputError, excerpt, natural
from popstack_sat.plans.array import check_size
from popstack_sat.plans.group import Catalog

CatalogSource = Callable[[], Catalog]
DEFAULT_ENCODING = "inversions"


def names() -> list[str]:
    return sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__))


def module(name: str | None) -> ModuleType:
    name = DEFAULT_ENCODING if name is None else name
    if name not in names():
        raise InputError(f"unknown encoding {excerpt(name)}; choose from {', '.join(names())}")
    return importlib.import_module(f"{__name__}.{name.replace('-', '_')}")


def require_fits(name: str | None, order: int, length: int) -> None:
    order, length = natural(order, "the order"), natural(length, "the length")
    check_size(order, length + 1)
    require_size(module(name).estimated_clauses(order, length) + length, "the formula")


def uses_catalog(name: str | None) -> bool:
    return bool(getattr(module(name), "USES_CATALOG", False))


def encode(name: str | None, order: int, length: int, catalog: Catalog | None = None) -> Window:
    require_fits(name, order, length)
    window: Window = module(name).encode(int(order), int(length), lambda: catalog)
    return window
