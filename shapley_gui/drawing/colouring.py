"""Sorts the vertices into classes, one for each colour: categories, or the steps of a ramp."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from shapley_gui.formats.syntax.numbers import number_or_none
from shapley_gui.network import Bools, Ints

MAX_CATEGORIES = 7  # More colours than this cannot be told apart by everyone.
_RAMP_STEPS = 12
_MIN_NUMERIC_SHARE = 0.8  # A column of years is still numeric where a few cells say "unknown".


@dataclass(frozen=True)
class ColourClass:
    """The vertices of one colour. A class with neither `category` nor `share` is grey."""

    name: str  # For the legend; empty for a step of a continuous ramp.
    category: int | None = None  # The index of a categorical colour.
    share: float | None = None  # The position on the ramp, from 0 to 1.
    is_blank: bool = False  # Whether these vertices lack the attribute.


@dataclass(frozen=True, eq=False)
class AttributeColours:
    """The colour classes, and for each vertex the index of its class."""

    attribute: str
    classes: tuple[ColourClass, ...]
    class_of: Ints
    ends: tuple[float, float] | None = None  # The lowest and highest number of a continuous ramp.


def colour_by_attribute(attribute: str, column: Sequence[str], listed: Bools) -> AttributeColours:
    """Returns colour classes for the text values in `column`, which has one for each vertex.

    A mostly numeric column with over two distinct numbers gets a ramp. Otherwise the commonest
    values get a category each. The remaining values share a grey class, and blanks get another.
    Only the vertices in the mask `listed`, those that are shown, decide what the classes are.
    """
    cells = _normalise_spelling(column, listed)
    counts = Counter(compress(cells, listed))
    blanks = counts.pop("", 0)
    numbers = {cell: number for cell in counts if (number := number_or_none(cell)) is not None}
    is_numeric = sum(counts[cell] for cell in numbers) >= _MIN_NUMERIC_SHARE * counts.total()
    ends = None
    if is_numeric and len(set(numbers.values())) > 2:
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
    return AttributeColours(attribute, tuple(classes), of_vertices, ends)


def colour_by_group(title: str, numbers: Ints) -> AttributeColours:
    """Returns colour classes for groups. `numbers` has each vertex's group, 1 being the largest.

    Groups of one, and those past `MAX_CATEGORIES`, share a grey class. `title` heads the legend.
    """
    sizes = np.bincount(numbers)[1:]
    count = int(min((sizes > 1).sum(), MAX_CATEGORIES))
    classes = [ColourClass(str(at + 1), category=at) for at in range(count)]
    if (others := len(sizes) - count) or not classes:
        classes.append(ColourClass(f"{others:,} more"))
    return AttributeColours(title, tuple(classes), (numbers - 1).clip(0, len(classes) - 1))


def _normalise_spelling(column: Sequence[str], listed: Bools) -> list[str]:
    """Returns the column with one spelling for all cells that differ only in case or spacing.

    The spelling is that of the first such cell in the mask `listed`.
    """
    keys = {cell: " ".join(cell.split()).casefold() for cell in set(column)}
    spellings: dict[str, str] = {}
    for cell in dict.fromkeys(compress(column, listed)):
        spellings.setdefault(keys[cell], cell.strip())
    return [spellings.get(keys[cell], cell) for cell in column]


def _ramp(
    numbers: dict[str, float],
) -> tuple[list[ColourClass], dict[str, int], tuple[float, float] | None]:
    """Returns (the classes, each cell's class index, the lowest and highest number or None).

    `numbers` maps each cell's text to its number. A few distinct numbers may be codes, so each then
    gets a named class, evenly spaced on the ramp, and the third item is None.
    """
    names = {number: cell for cell, number in numbers.items()}
    distinct = sorted(names)
    if len(distinct) <= MAX_CATEGORIES:
        last = len(distinct) - 1
        classes = [ColourClass(names[each], share=at / last) for at, each in enumerate(distinct)]
        return classes, {cell: distinct.index(number) for cell, number in numbers.items()}, None
    low, high, last = distinct[0], distinct[-1], _RAMP_STEPS - 1
    span = high / 2 - low / 2  # Halved, since the whole could overflow.
    steps = {cell: round((number / 2 - low / 2) / span * last) for cell, number in numbers.items()}
    return [ColourClass("", share=step / last) for step in range(_RAMP_STEPS)], steps, (low, high)
