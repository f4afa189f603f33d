"""The transfer matrix applied modulo several primes at once, one in each lane of a vector.

Each prime is 2^bits - c with c at most 2^28, so that reducing takes a shift and one narrow product.
LLVM turns the vector type into the widest instructions that the processor has.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from popstack_sat.automata.minimise import Array
from popstack_sat.compiled import kernel
from popstack_sat.series.primes import LANES

_VECTOR = ir.VectorType(ir.IntType(64), LANES)


class _Lanes(types.Type):  # type: ignore[misc]
    """numba's name for the vector type."""


_lanes = _Lanes(name=f"popstack_sat.lanes{LANES}")
register_model(_Lanes)(lambda manager, numba_type: models.PrimitiveModel(manager, numba_type, _VECTOR))


def _address(context: Any, builder: Any, array_type: Any, array: Any, row: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [row])


@intrinsic  # type: ignore[untyped-decorator]
def _load(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature.args[0], *arguments), align=8)

    return _lanes(array, types.int64), emit


@intrinsic  # type: ignore[untyped-decorator]
def _store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature.args[0], *arguments[:2]), align=8)

    return types.void(array, types.int64, _lanes), emit


@intrinsic  # type: ignore[untyped-decorator]
def _add(_: Any, left: Any, right: Any) -> Any:
    return _lanes(_lanes, _lanes), lambda context, builder, signature, arguments: builder.add(*arguments)


@intrinsic  # type: ignore[untyped-decorator]
def _fold(_: Any, value: Any, bits: Any, mask: Any, excess: Any) -> Any:
    """low + 2^bits * high becomes low + c * high: the same residue, and barely over 2^bits."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, bits, mask, excess = arguments
        # The masks change nothing, but let LLVM use a 32-bit multiplication.
        narrow = ir.Constant(_VECTOR, [0xFFFFFFFF] * LANES)
        high = builder.and_(builder.lshr(value, bits), narrow)
        return builder.add(builder.and_(value, mask), builder.mul(high, builder.and_(excess, narrow)))

    return _lanes(_lanes, _lanes, _lanes, _lanes), emit


@kernel("void(int32[::1], int32[:, ::1], uint64[:, :, ::1], uint64[:, ::1], int64, uint64[:, ::1])")
def walk(degrees: Array, targets: Array, vectors: Array, constants: Array, start: int, terms: Array) -> None:
    """Multiply `vectors[0]` by the matrix once for each row of `terms`, and record there the entry `start`.

    States go four at a time, as in `transfer.Layout`; `constants` has the rows bits, 2^bits - 1 and c.
    """
    bits, mask, excess = _load(constants, 0), _load(constants, 1), _load(constants, 2)
    for step in range(len(terms)):
        old, new = vectors[step & 1], vectors[~step & 1]
        edge = types.uint64(0)  # unsigned, to spare numba's test for negative indices
        for quad in range(len(degrees)):
            a, b = _load(old, targets[edge, 0]), _load(old, targets[edge, 1])
            c, d = _load(old, targets[edge, 2]), _load(old, targets[edge, 3])
            stop = edge + types.uint64(degrees[quad])
            edge += types.uint64(1)
            while edge < stop:
                a, b = _add(a, _load(old, targets[edge, 0])), _add(b, _load(old, targets[edge, 1]))
                c, d = _add(c, _load(old, targets[edge, 2])), _add(d, _load(old, targets[edge, 3]))
                edge += types.uint64(1)
            _store(new, 4 * quad, _fold(a, bits, mask, excess))
            _store(new, 4 * quad + 1, _fold(b, bits, mask, excess))
            _store(new, 4 * quad + 2, _fold(c, bits, mask, excess))
            _store(new, 4 * quad + 3, _fold(d, bits, mask, excess))
        _store(terms, step, _load(new, start))
