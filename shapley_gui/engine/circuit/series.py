"""Truncated power series in ε, in SIMD vectors: the numbers that the exact methods run on.

Give a chosen vertex of weight w the factor 1 + εw. The product over a set of vertices is then

    1 + ε·(its weight) + ε²·(the sum of w(u)·w(v) over its pairs) + ...

so a series carries a chance and, along with it, the weight and the pairs to be expected. Powers of
ε that the game does not need are cut off. `powers` is (0, 1) or (0, 1, 2): numba compiles a kernel
once for each length of that tuple. A coefficient is a vector of BATCH independent numbers.

The operations at the end of this file exist only inside kernels. Each is a numba intrinsic: a
function that gets the types of the arguments, and returns (a signature, `emit`), where `emit`
generates the LLVM code. Their docstrings describe the operation as a kernel sees it.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NewType

import numpy as np
from llvmlite import ir

from shapley_gui.kernels import instruction
from shapley_gui.network import Floats

BATCH = 8  # The number of quadrature points that one run serves.
_CACHE_LINE = 64
BYTES_PER_POWER = BATCH * 8
_NEGLIGIBLE = 2.0**-480
"""The product of two larger numbers is never denormal: many processors stall on those."""

Series = NewType("Series", object)
Powers = tuple[int, ...]

_VECTOR = ir.VectorType(ir.DoubleType(), BATCH)
_ZERO = ir.Constant(_VECTOR, [0.0] * BATCH)
_FUSED = ("contract",)  # Lets LLVM fuse a multiplication and an addition.


@cache
def _series_type(count: int) -> Any:
    """Returns numba's type for `count` coefficients. numba is imported late, since that is slow."""
    from numba import types
    from numba.extending import models, register_model

    class SeriesType(types.Type):  # type: ignore[misc]
        def __len__(self) -> int:
            return count

    class SeriesModel(models.PrimitiveModel):  # type: ignore[misc]
        def __init__(self, manager: Any, numba_type: Any) -> None:
            super().__init__(manager, numba_type, ir.LiteralStructType([_VECTOR] * count))

    register_model(SeriesType)(SeriesModel)
    return SeriesType(f"Series{count}")


def allocate(count: int, powers: Powers) -> Floats:
    """Returns room for `count` series, aligned to cache lines, as [series, power, lane]."""
    length = count * len(powers) * BATCH
    raw = np.empty(length + BATCH)
    offset = -raw.ctypes.data % _CACHE_LINE // raw.itemsize
    return raw[offset : offset + length].reshape(count, len(powers), BATCH)


def _addresses(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """Emits a pointer to each coefficient of array[index], for an intrinsic's `arguments`.

    Those are (array, index, powers or a series). The length of the third is the number of pointers.
    """
    from numba import int64

    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], signature.args[1], int64)
    count = len(signature.args[2])
    first = builder.mul(index, index.type(count))
    vectors = builder.bitcast(array.data, _VECTOR.as_pointer())
    return [builder.gep(vectors, [builder.add(first, index.type(at))]) for at in range(count)]


def _pack(builder: Any, coefficients: list[Any]) -> Any:
    """Emits a series made of these coefficients."""
    series = ir.Constant(ir.LiteralStructType([_VECTOR] * len(coefficients)), ir.Undefined)
    for power, coefficient in enumerate(coefficients):
        series = builder.insert_value(series, coefficient, power)
    return series


def _unpack(builder: Any, series: Any) -> list[Any]:
    """Emits the coefficients of a series, as a list of LLVM vectors."""
    return [builder.extract_value(series, power) for power in range(len(series.type.elements))]


def _load(_typing: Any, array: Any, index: Any, powers: Any) -> Any:
    """Reads the series array[index]."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        addresses = _addresses(context, builder, signature, arguments)
        return _pack(builder, [builder.load(address, align=8) for address in addresses])

    return _series_type(len(powers))(array, index, powers), emit


def _store(_typing: Any, array: Any, index: Any, series: Any) -> Any:
    """Writes the series to array[index]."""
    from numba import void

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        addresses = _addresses(context, builder, signature, arguments)
        for address, coefficient in zip(addresses, _unpack(builder, arguments[2]), strict=True):
            builder.store(coefficient, address, align=8)

    return void(array, index, series), emit


def _prefetch(_typing: Any, array: Any, index: Any, powers: Any) -> Any:
    """Starts to fetch array[index] into the cache, without waiting for it."""
    from numba import void

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        number, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        prefetch = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        for_reading, into_every_cache, as_data = number(0), number(3), number(1)
        for address in _addresses(context, builder, signature, arguments):
            line = builder.bitcast(address, pointer)
            builder.call(prefetch, [line, for_reading, into_every_cache, as_data])

    return void(array, index, powers), emit


def _zero(_typing: Any, powers: Any) -> Any:
    """Gives a series of zeros, with a coefficient for each of the `powers`."""

    def emit(_context: Any, builder: Any, _signature: Any, _arguments: Any) -> Any:
        return _pack(builder, [_ZERO] * len(powers))

    return _series_type(len(powers))(powers), emit


def _flushed(_typing: Any, series: Any) -> Any:
    """Gives the series with every number up to `_NEGLIGIBLE` set to 0.

    It must hold no negatives.
    """

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        least = ir.Constant(_VECTOR, [_NEGLIGIBLE] * BATCH)
        kept = [
            builder.select(builder.fcmp_ordered(">", coefficient, least), coefficient, _ZERO)
            for coefficient in _unpack(builder, arguments[0])
        ]
        return _pack(builder, kept)

    return series(series), emit


def _plus_product(_typing: Any, total: Any, left: Any, right: Any) -> Any:
    """Gives total + left * right, dropping the powers of ε that the series does not hold."""

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        sums, ones, others = (_unpack(builder, series) for series in arguments)
        for power in range(len(sums)):
            for part in range(power + 1):
                term = builder.fmul(ones[part], others[power - part], flags=_FUSED)
                sums[power] = builder.fadd(sums[power], term, flags=_FUSED)
        return _pack(builder, sums)

    return total(total, left, right), emit


load: Callable[[Floats, int, Powers], Series] = instruction(_load)
store: Callable[[Floats, int, Series], None] = instruction(_store)
prefetch: Callable[[Floats, int, Powers], None] = instruction(_prefetch)
zero: Callable[[Powers], Series] = instruction(_zero)
flushed: Callable[[Series], Series] = instruction(_flushed)
plus_product: Callable[[Series, Series, Series], Series] = instruction(_plus_product)
