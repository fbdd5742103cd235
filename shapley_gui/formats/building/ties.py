"""Collects ties (edges) as a file lists them, with loops and repeats, and makes records of them.

A tie runs from its tail to its head, which are vertex positions, and its strength is its weight. A
relation is a kind of tie, such as "kin"; the reading options may choose one to keep. A record is
one listed tie with its further values, such as a date, and a pair is two vertices with one or more
records. A notice is a message for the user. Exceeding a size limit raises `InputError`.
"""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from shapley_gui.formats.building.repeats import (
    SUM_TOO_LARGE,
    combine_strengths,
    count_unequal,
    repeats_notice,
)
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_TIES
from shapley_gui.formats.options import Repeats
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.notices import counted
from shapley_gui.records import PERIOD, Records, TextColumn

_UNNAMED_RELATION = "(unnamed)"


class Direction(IntEnum):
    """How the file gives a tie."""

    UNDIRECTED = 0
    DIRECTED = 1
    CELL = 2
    """In a square matrix, where the mirror cell is expected to say the same."""


class TieList:
    """The ties of one file in their order, in compact arrays."""

    def __init__(self, context: ReadContext) -> None:
        self._context = context
        self._rows = array("q")
        """Four numbers a tie: tail, head, direction, relation."""
        self._strengths = array("d")
        self._relations: dict[str, int] = {}
        self._columns: dict[str, list[str]] = {}
        """The further values, one text a tie. A column ends with the last tie that has a value."""
        self._coded: dict[str, TextColumn] = {}
        """The same, where a table gave whole columns."""
        self.end_titles: tuple[str, ...] = ()
        """The headings of the two columns that named the ends, if a table did."""
        self.strength_title = ""
        """The heading of the column of strengths, likewise."""
        self.are_events = False
        """Whether each tie stands for an event that its two ends shared."""
        self.zeros_left_out = 0
        self.has_strengths = False
        """Whether the file gives strengths. A reader may set it; `records` does if any is not 1."""
        self.has_repeats = False
        """Whether some pair has several records. Set by `records`."""

    def __len__(self) -> int:
        return len(self._strengths)

    @property
    def relations(self) -> tuple[str, ...]:
        """The names of the relations, or nothing if there are not several to choose from."""
        names = tuple(name or _UNNAMED_RELATION for name in self._relations)
        return names if len(names) > 1 else ()

    def relation(self, name: str) -> int:
        """Returns the number of this relation, which is added if it is new."""
        return self._relations.setdefault(name, len(self._relations))

    def add(
        self,
        tail: int,
        head: int,
        strength: float = 1.0,
        direction: Direction = Direction.UNDIRECTED,
        relation: str = "",
    ) -> None:
        """Appends one tie, even a loop or one of strength 0, and registers its relation if new."""
        number = self._relations.setdefault(relation, len(self._relations))
        self._rows.fromlist([tail, head, direction, number])
        self._strengths.append(strength)
        if len(self._strengths) > MAX_TIES:
            self._context.check_limit(len(self), "ties")

    def describe_last(self, values: Mapping[str, str]) -> None:
        """Keeps further values, such as a date, of the tie that was just added."""
        row = len(self._strengths) - 1
        for name, text in values.items():
            if text:
                column = self._columns.setdefault(name, [])
                if len(column) < row:
                    self._context.check_limit(row * len(self._columns), "cells")
                    column += [""] * (row - len(column))
                column.append(text)

    def add_unless_zero(
        self, tail: int, head: int, strength: float, direction: Direction, relation: str = ""
    ) -> None:
        """Adds an entry of a sparse matrix, or counts it as left out if it is 0."""
        if strength:
            self.add(tail, head, strength, direction, relation)
        else:
            self.zeros_left_out += 1

    def add_many(
        self,
        tails: Ints,
        heads: Ints,
        strengths: Floats,
        directions: ArrayLike,
        relations: ArrayLike,
        columns: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        """Adds a tie for each strength that is not 0, with its cell of each of `columns`.

        `directions` and `relations` each hold one value for all ties, or one per tie. Relations are
        numbers that `relation` returned. Zeros are counted in `zeros_left_out`.
        """
        present = strengths != 0
        for name, texts in (columns or {}).items():
            self._context.progress.check()
            column = TextColumn.of(texts).only(present)
            self._coded[name] = TextColumn.filled("", len(self)).followed_by(column)
        self.zeros_left_out += int((~present).sum())
        self._context.check_limit(len(self) + int(present.sum()), "ties")
        self._context.progress.check()
        rows = np.column_stack(np.broadcast_arrays(tails, heads, directions, relations))
        self._context.progress.check()
        self._rows.frombytes(rows[present].astype(np.int64, copy=False).tobytes())
        self._strengths.frombytes(strengths[present].tobytes())

    def renumber_heads(self, vertices: list[int]) -> None:
        """Replaces each head `h` by `vertices[h]`."""
        heads = np.frombuffer(self._rows, dtype=np.int64)[1::4]
        heads[:] = np.array(vertices, dtype=np.int64)[heads]

    def chosen(self) -> tuple[Ints, Floats]:
        """Returns (rows, strengths) of the ties in the chosen relation; of all if there is none.

        A row is (tail, head, direction, relation). Each call adds notices about any zeros that were
        left out, and about several relations being read together.
        """
        rows = self._all_rows()
        strengths = np.array(self._strengths, dtype=np.float64)
        context, names = self._context, self.relations
        if self.zeros_left_out:
            context.note_choice(
                f"Left out {counted(self.zeros_left_out, 'listed tie')} of strength 0, "
                "which means no tie."
            )
        if context.options.relation is not None:
            wanted = self._in_chosen_relation()
            return rows[wanted], strengths[wanted]
        if names:
            context.note_choice(
                f"The file has {len(names):,} relations ({examples_of(names)}). "
                "A tie in any of them counts.",
                names,
            )
        return rows, strengths

    def _all_rows(self) -> Ints:
        """Returns a view of all ties as rows (tail, head, direction, relation)."""
        return np.frombuffer(self._rows, dtype=np.int64).reshape(-1, 4)

    def _in_chosen_relation(self) -> Bools:
        """For each tie, whether it is in the chosen relation. All are if none is chosen."""
        if self._context.options.relation is None:
            return np.ones(len(self), bool)
        offered = [name or _UNNAMED_RELATION for name in self._relations]
        return np.equal(self._all_rows()[:, 3], self._context.choose("relation", offered))

    def records(self) -> Records:
        """Returns a record for each tie in the chosen relation, without loops.

        A matrix cell and its mirror cell make one record. Strengths are NaN if the file gives none.
        Also sets `has_strengths` and `has_repeats`, and adds notices about what was dropped or
        merged.
        """
        context = self._context
        rows, strengths = self.chosen()
        places = np.flatnonzero(self._in_chosen_relation())
        is_kept = rows[:, 0] != rows[:, 1]
        if count := int((~is_kept).sum()):
            context.note_housekeeping(
                f"Left out {counted(count, 'loop')} (a tie from someone to themselves)."
            )
        if count := int((is_kept & (rows[:, 2] == Direction.DIRECTED)).sum()):
            context.note_housekeeping(
                f"Ignored the direction of {counted(count, 'tie')}: every tie runs both ways."
            )
        context.progress.check()
        if len(cells := np.flatnonzero(is_kept & (rows[:, 2] == Direction.CELL))):
            firsts, largest = _merge_cells(context, rows[cells], strengths[cells])
            is_kept[cells] = False
            is_kept[cells[firsts]], strengths[cells[firsts]] = True, largest
        self.has_strengths |= bool((strengths[is_kept] != 1).any())
        strengths = np.where(self.has_strengths, strengths[is_kept], np.nan)
        columns = self._columns_at(places[is_kept])
        context.progress.check()
        records = Records.listed(rows[is_kept, :2], strengths, columns, context.source.name)
        self.has_repeats = len(records.pairs) < len(records)
        return replace(
            records,
            end_titles=self.end_titles,
            strength_title=self.strength_title,
            are_events=self.are_events,
        )

    def further_columns(self) -> dict[str, TextColumn]:
        """Returns the columns given to `add_many`, with a cell for each row of `chosen`."""
        return {
            name: column.only(self._in_chosen_relation()) for name, column in self._coded.items()
        }

    def _columns_at(self, places: Ints) -> dict[str, TextColumn]:
        """Returns the further columns for the ties at the indices `places`, without empty columns.

        A column "Relation" is added if the file has several relations and no further column but the
        period.
        """
        columns = dict(self._coded)
        self._context.check_limit(len(self) * (len(columns) + len(self._columns)), "cells")
        for name, texts in self._columns.items():
            self._context.progress.check()
            columns[name] = TextColumn.of(texts + [""] * (len(self) - len(texts)))
        if self.relations and columns.keys() <= {PERIOD}:
            columns["Relation"] = TextColumn(self.relations, self._all_rows()[:, 3].astype("i4"))
        kept = {name: column.only(places) for name, column in columns.items()}
        return {name: column for name, column in kept.items() if column.where(bool).any()}


def tie_strengths(context: ReadContext, records: Records) -> Floats:
    """Returns the strength of each of `records.pairs`, merged by the option for repeats.

    The default is the largest. Adds notices about repeats and strengths of 0 or less, and raises
    `InputError` if a sum overflows.
    """
    rule = context.options.repeats or Repeats.LARGEST
    strengths = combine_strengths(rule, records.pair, records.strengths, len(records.pairs))
    if not np.isfinite(strengths).all():
        raise context.error(0, SUM_TOO_LARGE, "Take the largest, or count them.", ("repeats",))
    unequal = count_unequal(records.pair, records.strengths) if len(records) > len(strengths) else 0
    if notice := repeats_notice(rule, np.bincount(records.pair), unequal):
        context.notices.append(notice)
    if count := int((strengths <= 0).sum()):
        context.note(
            f"Kept {counted(count, 'tie')} with a strength of 0 or less. "
            "The games that use strengths need positive ones."
        )
    return strengths


def _merge_cells(context: ReadContext, rows: Ints, strengths: Floats) -> tuple[Ints, Floats]:
    """Merges each cell of a matrix with its mirror cell, and adds notices where they disagree.

    `rows` are (tail, head, direction, relation). Returns two arrays with an entry for each pair in
    each relation: the index in `rows` of its first cell, and its largest strength.
    """
    low, high = np.minimum(rows[:, 0], rows[:, 1]), np.maximum(rows[:, 0], rows[:, 1])
    pair_numbers = np.unique(low << 32 | high, return_inverse=True)[1]
    context.progress.check()
    keys = rows[:, 3] << 32 | pair_numbers
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    context.progress.check()
    largest = np.maximum.reduceat(strengths[order], starts)
    above = rows[:, 0] < rows[:, 1]
    if one_sided := int((np.diff(starts, append=len(keys)) == 1).sum()):
        half = (
            "Only one half of the matrix is filled in. " if above.all() or not above.any() else ""
        )
        context.note_housekeeping(
            f"{half}Found {counted(one_sided, 'one-sided cell')}, whose mirror cell is empty or 0. "
            "A cell in either direction counts as a tie."
        )
    if count := int((largest != np.minimum.reduceat(strengths[order], starts)).sum()):
        context.note(
            f"Found {counted(count, 'pair')} with unequal cells in the matrix; "
            "the largest strength was kept."
        )
    return np.minimum.reduceat(order, starts), largest
