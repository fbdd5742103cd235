"""Sorts the vertices into classes by an attribute, one class for each colour."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from shapley_gui.formats.syntax.numbers import number_or_none
from shapley_gui.network import Bools, Ints

MAX_CATEGORIES = 7
"""No more colours can be told apart by everyone."""
RAMP_STEPS = 12
_MOSTLY = 0.8
"""A column of years is still one of numbers where a few cells say "unknown"."""


@dataclass(frozen=True)
class ColourClass:
    name: str
    """For the legend; empty for a step of the ramp."""
    category: int | None = None
    share: float | None = None
    """The place on the ramp, from 0 to 1. A class with neither this nor a category is grey."""
    is_blank: bool = False


@dataclass(frozen=True, eq=False)
class Colouring:
    attribute: str
    classes: tuple[ColourClass, ...]
    class_of: Ints
    ends: tuple[float, float] | None = None
    """The lowest and the highest number, where there are too many to list."""


def colour_by_attribute(attribute: str, column: Sequence[str], listed: Bools) -> Colouring:
    """The classes of one attribute. Only the listed vertices decide what they are."""
    cells = _in_one_spelling(column, listed)
    counts = Counter(cell for cell, is_listed in zip(cells, listed, strict=True) if is_listed)
    blanks = counts.pop("", 0)
    numbers = {cell: number for cell in counts if (number := number_or_none(cell)) is not None}
    ends = None
    if (
        len(set(numbers.values())) > 2
        and sum(map(counts.__getitem__, numbers)) >= _MOSTLY * counts.total()
    ):
        classes, class_of, ends = _ramp(numbers)
    else:
        # In the order of the file, so that an edit which changes the counts swaps no colours.
        commonest = {cell for cell, _ in counts.most_common(MAX_CATEGORIES)}
        class_of = {cell: at for at, cell in enumerate(c for c in counts if c in commonest)}
        classes = [ColourClass(cell, category=at) for cell, at in class_of.items()]
    if others := [cell for cell in counts if cell not in class_of]:
        class_of |= dict.fromkeys(others, len(classes))
        classes.append(ColourClass(others[0] if len(others) == 1 else f"{len(others):,} others"))
    if blanks or not classes:
        class_of[""] = len(classes)
        classes.append(ColourClass("not given", is_blank=True))
    of_vertices = np.array([class_of.get(cell, 0) for cell in cells], np.int64)
    return Colouring(attribute, tuple(classes), of_vertices, ends)


def colour_by_group(title: str, numbers: Ints) -> Colouring:
    """For groups that are numbered from 1 by size. Someone alone gets no colour of their own."""
    sizes = np.bincount(numbers)[1:]
    count = int(min((sizes > 1).sum(), MAX_CATEGORIES))
    classes = [ColourClass(str(at + 1), category=at) for at in range(count)]
    if (others := len(sizes) - count) or not classes:
        classes.append(ColourClass(f"{others:,} more"))
    return Colouring(title, tuple(classes), (numbers - 1).clip(0, len(classes) - 1))


def _in_one_spelling(column: Sequence[str], listed: Bools) -> list[str]:
    """Gives cells that differ only in case or spacing the first spelling that is listed."""
    keys = {cell: " ".join(cell.split()).casefold() for cell in set(column)}
    spellings: dict[str, str] = {}
    for cell in dict.fromkeys(compress(column, listed)):
        spellings.setdefault(keys[cell], cell.strip())
    return [spellings.get(keys[cell], cell) for cell in column]


def _ramp(
    numbers: dict[str, float],
) -> tuple[list[ColourClass], dict[str, int], tuple[float, float] | None]:
    """A few numbers may be codes, so each is then a class with a name, spaced evenly."""
    names = {number: cell for cell, number in numbers.items()}
    distinct = sorted(names)
    if len(distinct) <= MAX_CATEGORIES:
        last = len(distinct) - 1
        classes = [ColourClass(names[each], share=at / last) for at, each in enumerate(distinct)]
        return classes, {cell: distinct.index(number) for cell, number in numbers.items()}, None
    low, high, last = distinct[0], distinct[-1], RAMP_STEPS - 1
    span = high / 2 - low / 2  # Halved, since the whole could overflow.
    steps = {cell: round((number / 2 - low / 2) / span * last) for cell, number in numbers.items()}
    return [ColourClass("", share=step / last) for step in range(RAMP_STEPS)], steps, (low, high)
