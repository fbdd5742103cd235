"""Turns plain functions into machine code that releases the GIL and is cached on disk."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    return cast(Callable[Arguments, Result], numba.njit(nogil=True, cache=True)(function))
