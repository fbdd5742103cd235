"""Takes values out of a saved project's JSON and validates them. A wrong one raises `Damaged`.

Throughout, `stored` is a JSON object, and `name` is the key to read and to report if it is wrong.
"""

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
"""The numpy types in which large arrays are stored: integers, floats and booleans."""


class Damaged(Exception):
    """An entry of the project is missing or wrong. The message is the entry's name."""


def require(condition: bool, name: str) -> None:
    """Raises Damaged for the entry `name` unless the condition holds."""
    if not condition:
        raise Damaged(name)


def entry(stored: object, name: str, kind: type[_Value]) -> _Value:
    """Returns `stored[name]`, which must be of the type `kind`."""
    value = stored.get(name) if isinstance(stored, dict) else None
    if not isinstance(value, kind):
        raise Damaged(name)
    return value


def optional_entry(stored: Json, name: str, kind: type[_Value]) -> _Value | None:
    """As `entry`, but returns None if the value is missing or null."""
    return None if stored.get(name) is None else entry(stored, name, kind)


def texts_at(stored: object, name: str, count: int | None = None) -> tuple[str, ...]:
    """Returns the list of strings under `name`, which must be `count` long if that is given."""
    texts = entry(stored, name, list)
    require(count in (None, len(texts)) and all(isinstance(text, str) for text in texts), name)
    return tuple(texts)


def numbers_below(values: Any, name: str, limit: int) -> list[int]:
    """Returns `values`, which must be a list of integers from 0 to below `limit`."""
    require(isinstance(values, list), name)
    require(all(type(value) is int and 0 <= value < limit for value in values), name)
    return list(values)


def couples_at(stored: Json, name: str) -> list[list[Any]]:
    """Returns the list under `name`, each item of which must be a list of two."""
    rows = entry(stored, name, list)
    require(all(isinstance(row, list) and len(row) == 2 for row in rows), name)
    return rows


def _flat_pairs(stored: Json, name: str) -> list[Any]:
    """Returns the items of the two-item lists under `name` as one flat list."""
    return [value for row in couples_at(stored, name) for value in row]


def pairs_at(stored: Json, name: str, limit: int) -> Ints:
    """Returns the pairs of integers under `name`, each from 0 to below `limit`."""
    return np.array(numbers_below(_flat_pairs(stored, name), name, limit), np.int64).reshape(-1, 2)


def numbers_at(stored: Json, name: str, shape: tuple[int, ...]) -> Floats:
    """Returns the finite numbers under `name`, which must have the shape (n,) or (n, 2)."""
    values = _flat_pairs(stored, name) if len(shape) == 2 else entry(stored, name, list)
    largest = float(np.finfo(np.float64).max)
    require(len(values) == np.prod(shape), name)
    require(all(type(value) in (int, float) and abs(value) <= largest for value in values), name)
    return np.array(values, dtype=np.float64).reshape(shape)


def columns_at(stored: Json, name: str, length: int) -> dict[str, tuple[str, ...]]:
    """Returns the columns of strings under `name` by title, which must all have this length."""
    columns = entry(stored, name, dict)
    return {title: texts_at(columns, title, length) for title in columns}


def packed(array: NDArray[Any]) -> str:
    """Returns an array's bytes in zlib and base64, since a million numbers are slow as JSON."""
    return base64.b64encode(zlib.compress(array.tobytes(), 1)).decode()


def unpacked(stored: Json, name: str, kind: str, count: int, limit: int = 0) -> NDArray[Any]:
    """Reads `count` values of the numpy type `kind` that `packed` wrote under `name`.

    Integers must lie from 0 to below `limit`, and floats must not be infinite.
    """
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
