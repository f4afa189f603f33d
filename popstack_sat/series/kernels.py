"""The two hot loops of the series stage, compiled from kernels.ll for this processor at import.

They use numba's back end directly: importing numba itself takes as long as computing P_8.
"""

import ctypes
from pathlib import Path
from typing import Any

import numpy as np
from llvmlite import binding as llvm

from popstack_sat.automata.minimise import Array
from popstack_sat.series.primes import LANES

_WORD = 1 << 64


def _compiled() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot read them on every system; the processor's name still says most
        features = ""
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        llvm.get_host_cpu_name(), features, jit=True
    )
    module = llvm.parse_assembly(Path(__file__).with_name("kernels.ll").read_text())
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    passes = llvm.create_new_module_pass_manager()
    passes.add_always_inliner_pass()
    passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    engine = llvm.create_mcjit_compiler(module, machine)
    engine.finalize_object()
    return engine


_ENGINE = _compiled()


def _call(name: str, *arguments: int | Array) -> int:
    """Every argument is a word: a number, or the address of a contiguous array."""
    words = [value if isinstance(value, int) else value.ctypes.data for value in arguments]
    prototype = ctypes.CFUNCTYPE(ctypes.c_uint64, *[ctypes.c_uint64] * len(words))
    return int(prototype(_ENGINE.get_function_address(name))(*words))


def walk(
    degrees: Array, targets: Array, accepting: Array, start: int, primes: tuple[int, ...], terms: int
) -> Array:
    """Row i holds the first `terms` counts modulo prime i. The matrix is a `transfer.Layout`."""
    memory = np.zeros((2 * len(accepting) + 1) * LANES, np.uint64)
    skip = -memory.ctypes.data % (8 * LANES) // 8  # so that no state straddles two cache lines
    vectors = memory[skip : skip - LANES].reshape(2, -1, LANES)
    vectors[0] = accepting[:, None]
    bits = primes[0].bit_length()
    constants = np.array(
        [[bits] * LANES, [(1 << bits) - 1] * LANES, [(1 << bits) - prime for prime in primes]], np.uint64
    )
    counts = np.empty((max(terms, 1), LANES), np.uint64)
    matrix = (np.ascontiguousarray(array, np.int32) for array in (degrees, targets))
    _call("walk", len(degrees), *matrix, *vectors, constants, start, len(counts), counts)
    residues: Array = (counts[:terms] % np.array(primes, np.uint64)).T
    return residues


def shortest_recurrence(prime: int, terms: Array) -> Array:
    """The L + 1 coefficients of D, from D(0) = 1 up, for the least L such that D * terms has degree below L.

    This is Berlekamp and Massey's quadratic algorithm. FLINT's `minpoly` is quasi-linear, but slower up to
    the degree of P_9, and beyond that the walk takes most of the time.
    """
    polynomials = np.zeros((3, len(terms) + 2), np.uint64)
    polynomials[:, 0] = 1
    constants = prime, pow(prime, -1, _WORD), _WORD % prime, _WORD**2 % prime
    size, terms = len(terms), np.ascontiguousarray(terms, np.uint64)
    length = _call("berlekamp_massey", terms, size, *polynomials, *constants) if size else 0
    return polynomials[0, : length + 1].copy()
