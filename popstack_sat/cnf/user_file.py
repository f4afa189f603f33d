"""A user's encoding: a Python file whose function `encode(formula)` fills in a `PlanFormula`."""

import operator
import runpy
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from popstack_sat.cnf.formula import Clause, require_size
from popstack_sat.cnf.window import Window
from popstack_sat.errors import InputError, LimitError, PopStackError, excerpt

BuiltIn = Callable[[str, int, int], Window]


class PlanFormula:
    """A formula that starts with the bars and no clause.

    Its models, on the bars, should be the sorting plans.

    A variable is a positive number, and a literal is a variable or its negative.
    """

    def __init__(self, window: Window, built_in: BuiltIn) -> None:
        self._window, self._built_in = window, built_in
        self.order, self.length = window.order, window.length
        self.rows, self.columns, self.cells = window.rows, window.columns, window.cells

    def bar(self, row: int, column: int) -> int:
        """The variable that is true when this row has a bar at this column."""
        if row not in self.rows or column not in self.columns:
            raise InputError(
                f"there is no bar({excerpt(row)}, {excerpt(column)}): "
                f"rows run from 1 to {self.order}, and columns from 0 to {self.length}"
            )
        return self._window.bar(int(row), int(column))

    def variable(self, name: str, *indices: int | str) -> int:
        """The variable with this name and these indices. It is made when first asked for."""
        if name == "bar":
            return self.bar(*indices)  # type: ignore[arg-type]
        if not isinstance(name, str):
            raise InputError(f"a variable's name must be a string, not {excerpt(name)}")
        return self._window.formula.variable(name, *indices)

    def add(self, axiom: str, clauses: Iterable[Iterable[int]]) -> None:
        """Add clauses, each a list of literals, under the name of the axiom that they state."""
        if not isinstance(axiom, str):
            raise InputError(f"an axiom's name must be a string, not {excerpt(axiom)}")
        self._window.formula.add(axiom, self._checked(axiom, clauses))

    def include(self, encoding: str) -> None:
        """Add the clauses of a built-in encoding.

        Its variables keep their names, so `variable` finds them.
        """
        other = self._built_in(encoding, self.order, self.length)
        self._window.formula.conjoin(other.formula, len(other.bars))

    def _checked(self, axiom: str, clauses: Iterable[Iterable[int]]) -> Iterator[Clause]:
        """Without repeated literals, and without clauses that always hold: some readers refuse either."""
        formula = self._window.formula
        for number, clause in enumerate(clauses, len(formula.clauses) + 1):
            require_size(number, "the formula")
            if not isinstance(clause, Iterable):
                raise InputError(
                    f"the axiom {excerpt(axiom)} has {excerpt(clause)} where a list of literals belongs"
                )
            literals: dict[int, None] = {}
            for literal in clause:
                whole = hasattr(literal, "__index__") and not isinstance(literal, bool)
                if not whole or not 0 < abs(literal) <= formula.variables:
                    raise InputError(
                        f"the axiom {excerpt(axiom)} has {excerpt(literal)}, which is not a literal"
                    )
                literals[operator.index(literal)] = None
            if not any(-literal in literals for literal in literals):
                yield list(literals)


class Encoding:
    """Stands in for the module of a built-in encoding. The file is run as code, once for each formula."""

    def __init__(self, path: Path, built_in: BuiltIn) -> None:
        if not path.is_file():
            raise InputError(f"cannot read the encoding {path}: there is no such file")
        self._path, self._built_in = path, built_in

    def estimated_clauses(self, order: int, length: int) -> int:
        """Unknown; the limit holds as the clauses come."""
        return order * length

    def encode(self, order: int, length: int, _: None) -> Window:
        window = Window(order, length)
        with self._faults():
            names = runpy.run_path(str(self._path), run_name="popstack_sat_encoding")
            if not callable(names.get("encode")):
                raise InputError("it defines no function encode(formula)")
            # A generator's body would never run, and leave a formula without clauses.
            if (
                result := names["encode"](PlanFormula(window, self._built_in))
            ) is not None and not isinstance(result, PlanFormula):
                raise InputError(
                    f"encode gave {excerpt(result)}; it should call formula.add, and return nothing"
                )
        return window

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            lines = [
                frame.lineno
                for frame in traceback.extract_tb(error.__traceback__)
                if frame.filename == str(self._path)
            ]
            lines += [error.lineno] if isinstance(error, SyntaxError) else []
            place = f"{self._path}" + (f", line {lines[-1]}" if lines else "")
            cause = error.msg if isinstance(error, SyntaxError) else error
            kind = "" if isinstance(error, PopStackError) else f"{type(error).__name__}: "
            raise (LimitError if isinstance(error, LimitError) else InputError)(
                f"{place}: {kind}{cause}"
            ) from error
