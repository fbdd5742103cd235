"""Decides which of the names typed into a list of edges stand for the same vertex.

It merges "2.0" with "2", the spellings of one telephone number, and names that differ only in
letter case or spaces. Throughout, `names` are the distinct texts, the empty one first, and
`cells[column, row]` is the index in `names` of that cell's text.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, count

import numpy as np

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.names import examples_of, fold_case, quoted, whole_number_spellings
from shapley_gui.formats.syntax.telephones import preferred_spelling, telephone_keys
from shapley_gui.formats.tables.damaged_ids import note_rounding
from shapley_gui.network import Ints
from shapley_gui.notices import Notice, Topic, counted


def unify_names(
    context: ReadContext, *columns: list[str], headings: Sequence[str] = ()
) -> tuple[list[str], Ints]:
    """Returns (the vertices' names in order of appearance, each cell's vertex).

    The array is indexed by [column, row], with -1 for an empty cell. The columns' `headings` help
    to recognise telephone numbers. Adds notices of merged spellings and of rounded numbers.
    """
    names, cells = _numbered(context, columns)
    note_rounding(context, names)
    wholes: dict[str, str] = {}
    for column in cells:
        used = np.flatnonzero(np.bincount(column)).tolist()
        wholes |= whole_number_spellings(names[at] for at in context.cancellable(used))
    if wholes:
        names, cells = _merged(
            context, [wholes.get(name, name) for name in context.cancellable(names)], cells
        )
    if usual := _telephone_spellings(context, names, headings):
        names, cells = _merged(context, usual, cells)
    if usual := _case_spellings(context, names, cells):
        names, cells = _merged(context, usual, cells)
    return names[1:], cells - 1


def _numbered(context: ReadContext, columns: tuple[list[str], ...]) -> tuple[list[str], Ints]:
    """Returns (names, cells) for these columns, with names in order of appearance, row by row."""
    numbers: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
    cells = np.empty((len(columns[0]), len(columns)), dtype=np.int64)
    for batch in context.batches(range(len(cells))):
        span = slice(batch[0], batch[-1] + 1)
        names = chain.from_iterable(zip(*(column[span] for column in columns), strict=True))
        cells[span] = np.fromiter(map(numbers.__getitem__, names), np.int64).reshape(
            -1, len(columns)
        )
        context.check_limit(len(numbers) - 1, "vertices")
    return list(numbers), cells.T


def _merged(context: ReadContext, names: list[str], cells: Ints) -> tuple[list[str], Ints]:
    """Returns (names, cells) with duplicates merged. `names` gives each old name's new spelling."""
    distinct, (numbers,) = _numbered(context, (names,))
    return distinct, numbers[cells]


def _telephone_spellings(
    context: ReadContext, names: list[str], headings: Sequence[str]
) -> list[str] | None:
    """Returns `names` with each telephone number in its preferred spelling, and adds a notice.

    Returns None if no number is spelt in two ways.
    """
    spellings = defaultdict(list)
    keys = telephone_keys(names[1:], headings, context.options.telephones) or []
    for key, name in context.cancellable(zip(keys, names[1:], strict=False)):
        spellings[key].append(name)
    several = {preferred_spelling(each): each for each in spellings.values() if len(each) > 1}
    if not several:
        return None
    lines = [" = ".join(sorted(several[usual], key=usual.__ne__)) for usual in sorted(several)]
    example = " and ".join(map(quoted, lines[0].split(" = ")[:2]))
    text = (
        f"Took {sum(map(len, several.values())):,} spellings, such as {example}, for "
        f"{counted(len(several), 'telephone')}."
    )
    context.notices.append(Notice(text, Topic.TELEPHONES, tuple(lines)))
    usual_of = {name: usual for usual, alike in several.items() for name in alike}
    return [usual_of.get(name, name) for name in names]


def _case_spellings(context: ReadContext, names: list[str], cells: Ints) -> list[str] | None:
    """Returns `names` with each replaced by the first that differs only in letter case or spaces.

    Returns None if there are no such variants, or if the file seems to tell them apart: two of them
    share a row, or one is a single letter. Adds a notice whenever there are variants.
    """
    first: dict[str, str] = {}
    usual = [first.setdefault(fold_case(name), name) for name in context.cancellable(names)]
    if len(first) == len(names):
        return None
    variants = {
        name: earlier for name, earlier in zip(names, usual, strict=True) if name != earlier
    }
    pairs = [f"{earlier} / {name}" for name, earlier in variants.items()]
    found = (
        f"Found {counted(len(pairs), 'name')} that another matches but for letter case or spaces "
        f"({examples_of(pairs)})."
    )
    merged = _merged(context, usual, cells)[1]
    are_tied = ((merged[0] == merged[-1]) & (cells[0] != cells[-1])).any()
    if are_tied or any(len(name) == 1 for name in variants):
        context.note(f"{found} They stay separate, as the file seems to tell them apart.", pairs)
        return None
    context.note(f"{found} Each pair was taken to be one person.", pairs)
    return usual
