"""Takes values out of a project's JSON, trusting none of them."""

import base64
import zlib
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from shapley_gui.network import Floats, Ints

Json = Mapping[str, Any]
_Value = TypeVar("_Value")

WHOLE, REAL, FLAG = "<i4", "<f8", "u1"
"""The types of the arrays that have an entry for each record."""


class Damaged(Exception):
    """Carries the name of the entry that is wrong."""


def require(condition: bool, name: str) -> None:
    if not condition:
        raise Damaged(name)


def entry(stored: object, name: str, kind: type[_Value]) -> _Value:
    value = stored.get(name) if isinstance(stored, dict) else None
    if not isinstance(value, kind):
        raise Damaged(name)
    return value


def texts_at(stored: object, name: str, count: int | None = None) -> tuple[str, ...]:
    texts = entry(stored, name, list)
    require(count in (None, len(texts)) and all(isinstance(text, str) for text in texts), name)
    return tuple(texts)


def numbers_below(values: Any, name: str, limit: int) -> list[int]:
    require(isinstance(values, list), name)
    require(all(type(value) is int and 0 <= value < limit for value in values), name)
    return list(values)


def _flat_pairs(stored: Json, name: str) -> list[Any]:
    rows = entry(stored, name, list)
    require(all(isinstance(row, list) and len(row) == 2 for row in rows), name)
    return [value for row in rows for value in row]


def pairs_at(stored: Json, name: str, limit: int) -> Ints:
    return np.array(numbers_below(_flat_pairs(stored, name), name, limit), np.int64).reshape(-1, 2)


def numbers_at(stored: Json, name: str, shape: tuple[int, ...]) -> Floats:
    values = _flat_pairs(stored, name) if len(shape) == 2 else entry(stored, name, list)
    largest = float(np.finfo(np.float64).max)
    require(len(values) == np.prod(shape), name)
    require(all(type(value) in (int, float) and abs(value) <= largest for value in values), name)
    return np.array(values, dtype=np.float64).reshape(shape)


def columns_at(stored: Json, name: str, length: int) -> dict[str, tuple[str, ...]]:
    columns = entry(stored, name, dict)
    return {title: texts_at(columns, title, length) for title in columns}


def packed(array: NDArray[Any]) -> str:
    """Its bytes, compressed by zlib and written in base64. A million numbers are slow as JSON."""
    return base64.b64encode(zlib.compress(array.tobytes(), 1)).decode()


def unpacked(stored: Json, name: str, kind: str, count: int, limit: int = 0) -> NDArray[Any]:
    """An array that `packed` wrote. Whole numbers must lie from 0 to below `limit`."""
    size = count * np.dtype(kind).itemsize
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(entry(stored, name, str)), size + 1)
    except (ValueError, zlib.error):
        raise Damaged(name) from None
    require(len(data) == size, name)
    array = np.frombuffer(data, kind)
    is_fine = ~np.isinf(array) if kind == REAL else (array >= 0) & (array < limit)
    require(bool(is_fine.all()), name)
    return array
