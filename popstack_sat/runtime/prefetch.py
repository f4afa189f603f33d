"""Asking for memory ahead of its use. Large automata are read all over, and waiting is most of their time."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

AHEAD = 48  # edges


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_: Any, array: Any, row: Any) -> Any:
    """Start to read array[row]. This changes no result, and any row is safe."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        made, number = context.make_array(array)(context, builder, arguments[0]), ir.IntType(32)
        offset = builder.mul(arguments[1], builder.extract_value(made.strides, 0))
        address = builder.gep(builder.bitcast(made.data, cgutils.voidptr_t), [offset])
        kind = ir.FunctionType(ir.VoidType(), [address.type, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, number(0), number(3), number(1)])  # to read, into every cache, data

    return types.void(array, types.int64), generate
