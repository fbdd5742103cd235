"""Takes the pairs of names out of a list of ties (edges), whether a row holds one pair or many.

A `Meaning` says how the table is read: `ends` are the columns of names, and the first is paired
with each of the others. It `is_wide` if a row can hold several pairs, and `runs_to_the_end` if all
cells after the last of `ends` are names too. `within` is a column of owners, such as a survey's
respondents, for each of whom the ids restart at 1; or `EACH_END` if each end has its own ids.
`body` holds the positions of the rows of data in `grid.rows`. The helpers that return None change
`pairs` in place.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Row
from shapley_gui.formats.limits import MAX_TIES
from shapley_gui.formats.meaning.meanings import EACH_END, Meaning
from shapley_gui.formats.syntax.names import examples_of, made_unique
from shapley_gui.network import Ints
from shapley_gui.notices import counted

_NEVER_NAMES = frozenset({"-", "--", "–", "—", "?", "??", "???", ".", "n/a", "N/A", "#N/A", "<NA>"})
_PERHAPS_NAMES = frozenset(
    spelling
    for word in ("na", "null", "none", "nan", "unknown", "withheld", "anonymous", "nobody")
    for spelling in (word, word.upper(), word.title(), "NaN")
)
_NUMERAL = re.compile(r"[\d+(][\d ()./-]*")
"""An id or a telephone number."""
_MIN_NUMERALS = 3
"""Where all other names are numerals, and at least this many, a word names nobody."""


@dataclass(frozen=True)
class Pairs:
    """The pairs of names in a table, as parallel lists. A name is empty where it is missing."""

    firsts: list[str]
    seconds: list[str]
    rows: Ints
    """For each pair, its row's place among the rows of data."""
    columns: Ints | None = None
    """For each pair, the column of its second name. None if every row holds just one pair."""


def listed_pairs(context: ReadContext, meaning: Meaning, body: range) -> Pairs:
    """Returns the pairs of names in the rows `body`.

    Repeated headers and placeholders such as "n/a" become empty names. If `meaning.within` is set,
    each id is qualified by its owner or its heading, so that equal ids of different people differ.
    """
    table = meaning.table
    firsts = table.all_names(context, meaning.ends[0], body)
    if meaning.is_wide or meaning.runs_to_the_end:
        pairs = _pairs_of_wide_rows(context, meaning, body, firsts)
    else:
        pairs = Pairs(firsts, table.all_names(context, meaning.ends[1], body), np.arange(len(body)))
    _blank_repeated_headers(context, meaning, body, pairs)
    _blank_placeholders(context, meaning, pairs)
    if meaning.within == EACH_END:
        _prefix_headings(context, meaning, pairs)
    elif meaning.within is not None:
        _append_owners(context, meaning, table.grid.column(context, meaning.within, body), pairs)
    return pairs


def _pairs_of_wide_rows(
    context: ReadContext, meaning: Meaning, body: range, keys: list[str]
) -> Pairs:
    """Returns a pair of each row's first name, given in `keys`, with each further name in the row.

    A row without further names gives one pair with an empty second name.
    """
    whole_names = set(keys)
    rows: list[int] = []
    seconds: list[str] = []
    columns: list[int] = []
    for at, row in context.cancellable(enumerate(meaning.table.grid.rows[body.start : body.stop])):
        for column, names in _names_in(meaning, row, whole_names):
            seconds += names
            columns += [column] * len(names)
        if len(seconds) == len(rows):
            seconds.append("")
            columns.append(meaning.ends[1])
        rows += [at] * (len(seconds) - len(rows))
        if len(rows) - at > MAX_TIES:
            context.check_limit(len(rows), "ties", meaning.table.grid.place(body[at]))
    return Pairs([keys[at] for at in rows], seconds, np.array(rows, np.int64), np.array(columns))


def _names_in(meaning: Meaning, row: Row, whole_names: set[str]) -> Iterator[tuple[int, list[str]]]:
    """Yields (column, the names in it) for a row's further cells. `whole_names` stay unsplit."""
    beyond = range(meaning.ends[-1] + 1, len(row)) if meaning.runs_to_the_end else ()
    for column in chain(meaning.ends[1:], beyond):
        if column >= len(row):
            return
        if not (text := row[column]):
            continue
        if meaning.name_list is None or text in _NEVER_NAMES:
            yield column, [text]
        else:
            yield column, meaning.name_list.split(text, whole_names)


def _blank_repeated_headers(
    context: ReadContext, meaning: Meaning, body: range, pairs: Pairs
) -> None:
    """Empties the pairs from rows that repeat the header, as files joined end to end do."""
    table = meaning.table
    if meaning.first.heading and meaning.second.heading and meaning.first.heading in pairs.firsts:
        for at, row in context.cancellable(enumerate(pairs.rows.tolist())):
            if table.grid.rows[body[row]] == table.headers:
                pairs.firsts[at] = pairs.seconds[at] = ""


def _blank_placeholders(context: ReadContext, meaning: Meaning, pairs: Pairs) -> None:
    """Empties placeholders such as "n/a", which would otherwise become the best connected vertex.

    Adds notices of those that were emptied, and of possible ones that were kept as names.
    """
    marks = _NEVER_NAMES | _PERHAPS_NAMES
    found: set[str] = set()
    for batch in chain(context.batches(pairs.firsts), context.batches(pairs.seconds)):
        found.update(marks.intersection(batch))
    missing = {text for text in found if _is_placeholder(meaning, pairs, text)}
    if meaning.is_padded_with_zeros and "0" not in pairs.firsts:
        missing.add("0")
    if kept := sorted(found - missing):
        context.note(
            f"Took {examples_of(kept)} for {'names' if len(kept) > 1 else 'a name'}. "
            "If that stands for a missing name, empty those cells."
        )
    if not missing:
        return
    count = 0
    for names in (pairs.firsts, pairs.seconds):
        places = [at for at, name in context.cancellable(enumerate(names)) if name in missing]
        count += len(places)
        for at in places:
            names[at] = ""
    context.note(
        f"Took {examples_of(sorted(missing))} to stand for a missing name in "
        f"{counted(count, 'cell')}, "
        "and made no tie there."
    )


def _is_placeholder(meaning: Meaning, pairs: Pairs, text: str) -> bool:
    """Whether a word such as "NA" or "unknown" stands for a missing name in this table.

    It does if it is never a name, or is R's unquoted NA. Otherwise, in a wide table it must have no
    row of its own, and in any other all the other names must be numerals.
    """
    if text in _NEVER_NAMES or (text == "NA" and meaning.table.grid.has_bare_na):
        return True
    if meaning.is_wide:
        return text not in pairs.firsts
    others = {*meaning.first.texts, *meaning.second.texts} - _NEVER_NAMES - _PERHAPS_NAMES
    return len(others) >= _MIN_NUMERALS and all(map(_NUMERAL.fullmatch, others))


def _prefix_headings(context: ReadContext, meaning: Meaning, pairs: Pairs) -> None:
    """Puts each name's heading before it: the 3 under "Account" becomes "Account 3"."""
    titles = made_unique([*map(meaning.table.title, meaning.ends)])
    for title, names in zip(titles, (pairs.firsts, pairs.seconds), strict=False):
        names[:] = [name and f"{title} {name}" for name in context.cancellable(names)]


def _append_owners(context: ReadContext, meaning: Meaning, owners: list[str], pairs: Pairs) -> None:
    """Puts the row's owner after each name: contact 2 of respondent 7 becomes "2 of 7".

    `owners` has one cell for each row of data. The owners' own column is left as it is.
    """
    for column, names in zip(meaning.ends, (pairs.firsts, pairs.seconds), strict=False):
        if column != meaning.within:
            owned = context.cancellable(zip(names, pairs.rows.tolist(), strict=True))
            names[:] = [name and f"{name} of {owners[row]}" for name, row in owned]
