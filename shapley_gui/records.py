"""The records of a case, such as calls or payments, from which the ties are derived.

A record links two identifiers: names, numbers or accounts, each known by its index. A log has many
rows and few distinct values, so each column is kept as integer codes into its distinct texts, and a
record's two ends as an index into the distinct pairs. Records and pairs are only ever appended, so
each keeps its index.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shapley_gui.network import Bools, Floats, Ints, Network

Codes = NDArray[np.int32]

PERIOD = "period"
"""The column that holds Pajek's time marks, and the name for periods that no one column holds."""


class Certainty(StrEnum):
    """How far the user trusts a record. Most have no mark."""

    CERTAIN = "certain"
    DOUBTFUL = "doubtful"


@dataclass(frozen=True, eq=False)
class TextColumn:
    """A dictionary-encoded column: row r holds `texts[codes[r]]`. Some texts may be unused."""

    texts: tuple[str, ...]
    codes: Codes
    _read: dict[object, NDArray[Any]] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, cells: Iterable[str]) -> "TextColumn":
        """Encodes these cells, one for each row."""
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(numbers.__getitem__, cells), np.int32)
        return cls(tuple(numbers), codes)

    @classmethod
    def filled(cls, text: str, rows: int) -> "TextColumn":
        """Returns a column with the same text in every row."""
        return cls((text,), np.zeros(rows, np.int32))

    def __getitem__(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    def cells(self, rows: Ints | Bools | slice = slice(None)) -> list[str]:
        """Returns the text of each of these rows; by default of all."""
        return list(map(self.texts.__getitem__, self.codes[rows].tolist()))

    def distinct(self, rows: Ints | Bools | slice = slice(None)) -> list[str]:
        """Returns the texts in these rows, each once and without the empty one."""
        is_used = np.zeros(len(self.texts), np.bool_)
        is_used[self.codes[rows]] = True
        used = np.flatnonzero(is_used).tolist()
        return list(dict.fromkeys(filter(None, map(self.texts.__getitem__, used))))

    def where(self, predicate: Callable[[str], object]) -> Bools:
        """Returns a mask of the rows whose text passes a test. Each text is tested once."""
        return np.fromiter(map(predicate, self.texts), np.bool_, len(self.texts))[self.codes]

    def read(self, key: object, read: Callable[[Sequence[str]], NDArray[Any]]) -> NDArray[Any]:
        """Returns `read(texts)`, cached under `key`: one result per entry of `texts`, not per row.

        `read` must convert each text independently, since after an edit it gets only the new ones.
        """
        known = self._read.get(key)
        if known is None:
            known = read(self.texts)
        elif len(known) < len(self.texts):
            known = np.concatenate([known, read(self.texts[len(known) :])])
        self._read[key] = known
        return known

    def with_cells(self, cells: Mapping[int, str]) -> "TextColumn":
        """Returns a copy with other texts in the given rows."""
        new, codes = TextColumn.of(cells.values()), self.codes.copy()
        codes[list(cells)] = new.codes + len(self.texts)
        return TextColumn(self.texts + new.texts, codes, dict(self._read))

    def followed_by(self, more: "TextColumn") -> "TextColumn":
        """Returns a copy with the rows of `more` appended."""
        codes = np.concatenate([self.codes, more.codes + len(self.texts)])
        return TextColumn(self.texts + more.texts, codes, dict(self._read))

    def only(self, rows: Ints | Bools) -> "TextColumn":
        """Returns a column of just these rows."""
        return TextColumn(self.texts, self.codes[rows], self._read)


@dataclass(frozen=True, eq=False)
class Records:
    """A table of records. Apart from `pairs`, each array and column has one entry per record."""

    pairs: Ints
    """Distinct rows (u, v) of identifiers, with u < v. Some may have no record."""
    pair: Ints
    """Each record's row in `pairs`."""
    is_reversed: Bools
    """Whether the record names v first, as the caller or the payer."""
    strengths: Floats
    """NaN where none was given."""
    columns: Mapping[str, TextColumn]
    """The further columns, such as type and date. "" is missing; numbers use a decimal point."""
    files: TextColumn
    """The file that each came from; empty for one that was typed."""
    marks: TextColumn
    """A `Certainty`, or empty."""
    is_deleted: Bools
    end_titles: tuple[str, ...] = ()
    strength_title: str = ""
    """The headings that the first file had above the ends and the strengths, if any."""
    are_events: bool = False
    """Whether each record is an event that two people shared, so that a tie sums its records."""

    @classmethod
    def listed(
        cls, ends: Ints, strengths: Floats, columns: Mapping[str, TextColumn], file: str = ""
    ) -> "Records":
        """Builds one record for each row (first identifier, second identifier) of `ends`.

        The two must differ. `file` names the source, and the resulting `pairs` are sorted.
        """
        codes, pair = np.unique(_pair_keys(ends), return_inverse=True)
        pairs = np.column_stack([codes >> 32, codes & 0xFFFFFFFF])
        return cls._new(pairs, pair, ends[:, 0] > ends[:, 1], strengths, columns, file)

    @classmethod
    def of(cls, network: Network, file: str = "") -> "Records":
        """Returns one record for each tie of a network."""
        rows = np.arange(len(network.ties))
        return cls._new(network.ties, rows, rows < 0, network.strengths, {}, file)

    @classmethod
    def _new(
        cls,
        pairs: Ints,
        pair: Ints,
        is_reversed: Bools,
        strengths: Floats,
        columns: Mapping[str, TextColumn],
        file: str,
    ) -> "Records":
        """Returns records from one file, none of them marked or deleted."""
        files, marks = TextColumn.filled(file, len(pair)), TextColumn.filled("", len(pair))
        return cls(pairs, pair, is_reversed, strengths, columns, files, marks, pair < 0)

    def __len__(self) -> int:
        return len(self.pair)

    def has_records(self, size: int) -> Bools:
        """Returns a mask of the pairs with an undeleted record, padded with False to `size`."""
        return np.append(self._has_records, np.zeros(size - len(self.pairs), np.bool_))

    @cached_property
    def _has_records(self) -> Bools:
        has = np.zeros(len(self.pairs), np.bool_)
        has[self.pair[~self.is_deleted] if self.is_deleted.any() else self.pair] = True
        return has

    def ends(self, records: Ints | Bools | slice = slice(None)) -> Ints:
        """Returns a row (first identifier, second identifier) for each of these records."""
        ends = self.pairs[self.pair[records]]
        return np.where(self.is_reversed[records][:, None], ends[:, ::-1], ends)

    def rows_of(self, ends: Ints) -> Ints:
        """Returns the row in `pairs` of each pair in `ends`, in either order; -1 if it has none."""
        if not len(self.pairs) or not len(ends):
            return np.full(len(ends), -1)
        known, wanted = self.pairs[:, 0] << 32 | self.pairs[:, 1], _pair_keys(ends)
        order = np.argsort(known, kind="stable")
        rows = order[np.searchsorted(known[order], wanted).clip(max=len(known) - 1)]
        return np.where(known[rows] == wanted, rows, -1)

    def with_pairs(self, ends: Ints) -> "Records":
        """Returns the records with each new pair in `ends` appended to `pairs`, except loops."""
        new = ends[(self.rows_of(ends) < 0) & (ends[:, 0] != ends[:, 1])]
        firsts = np.sort(np.unique(_pair_keys(new), return_index=True)[1])
        pairs = np.vstack([self.pairs, np.sort(new[firsts], axis=1)])
        return replace(self, pairs=pairs) if len(new) else self

    def only(self, kept: Bools) -> "Records":
        """Returns the records that the mask `kept` marks, renumbered. `pairs` is unchanged."""
        return replace(
            self,
            pair=self.pair[kept],
            is_reversed=self.is_reversed[kept],
            strengths=self.strengths[kept],
            columns={name: column.only(kept) for name, column in self.columns.items()},
            files=self.files.only(kept),
            marks=self.marks.only(kept),
            is_deleted=self.is_deleted[kept],
        )

    def followed_by(self, more: "Records", identifiers: Ints) -> "Records":
        """Returns a copy with the records of `more` appended.

        `identifiers[i]` is the index here of identifier i of `more`. A record whose two ends become
        the same identifier is dropped. A column that one side lacks is filled with empty texts.
        """
        ends = identifiers[more.pairs]
        more = more.only((ends[:, 0] != ends[:, 1])[more.pair])
        grown = self.with_pairs(ends[np.unique(more.pair)])
        is_reversed = more.is_reversed ^ (ends[:, 0] > ends[:, 1])[more.pair]
        return replace(
            grown,
            pair=np.concatenate([self.pair, grown.rows_of(ends)[more.pair]]),
            is_reversed=np.concatenate([self.is_reversed, is_reversed]),
            strengths=np.concatenate([self.strengths, more.strengths]),
            columns={
                name: self.column(name).followed_by(more.column(name))
                for name in dict.fromkeys([*self.columns, *more.columns])
            },
            files=self.files.followed_by(more.files),
            marks=self.marks.followed_by(more.marks),
            is_deleted=np.concatenate([self.is_deleted, more.is_deleted]),
        )

    def column(self, name: str) -> TextColumn:
        """Returns the column of that name, or an empty column if there is none."""
        return self.columns.get(name) or TextColumn.filled("", len(self))


def _pair_keys(ends: Ints) -> Ints:
    """Packs each pair into one integer, smaller << 32 | larger, the same in either order."""
    low, high = np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1])
    return np.asarray(low << 32 | high)
