"""Combines records into ties.

A record is a row of data that links a pair of identifiers (names or numbers). A pair feeds the tie
between the people, or owners, whom the two belong to: if Al is an alias of Ada, the pairs Al–Cy and
Ada–Cy both feed the tie Ada–Cy. A pair is known by its row in `records.pairs`, and a tie by the row
of its people's own pair. The array `tie_of_pair` gives that row for every pair.

What-ifs (a removal, a strength typed over a tie) are noted on the pairs that feed the tie, so they
outlast merging and splitting.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shapley_gui.formats.building.repeats import combine_strengths
from shapley_gui.formats.options import Repeats
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.records import Records

TypedStrengths = Mapping[tuple[int, ...], float]
"""The strengths that the user typed, oldest first, keyed by the pairs that fed the tie then."""


@dataclass(frozen=True, eq=False)
class Ties:
    """The ties of a scenario, with one entry for each pair. A row without records is no tie."""

    record_counts: Ints
    strengths: Floats
    is_removed: Bools
    """Whether every pair that feeds the tie is removed."""
    is_typed: Bools
    """Whether a strength that the user typed overrides that of the records."""


def ties_of_pairs(records: Records, owners: Ints) -> Ints:
    """Returns the tie that each pair feeds, or -1 if both its identifiers have the same owner."""
    ties, ends = np.arange(len(records.pairs)), owners[records.pairs]
    moved = np.flatnonzero((ends != records.pairs).any(axis=1))
    ties[moved] = records.rows_of(ends[moved])
    return ties


def combine_records(
    pairs: Ints,
    strengths: Floats,
    tie_of_pair: Ints,
    rule: Repeats,
    removed: frozenset[int],
    typed: TypedStrengths,
) -> Ties:
    """Returns the ties that some records make, given each record's pair and strength.

    `rule` (largest, sum or count) combines first each pair's records, and then each tie's pairs.
    A record without a strength has NaN. `removed` holds the removed pairs, and `typed` the
    strengths that replace those of the records.
    """
    size = len(tie_of_pair)
    counts = np.bincount(pairs, minlength=size)
    is_given = ~np.isnan(strengths)
    if rule is Repeats.COUNT or (rule is Repeats.SUM and not is_given.any()):
        of_pairs = counts.astype(np.float64)
    elif rule is Repeats.SUM:
        of_pairs = combine_strengths(rule, pairs, strengths, size)
    else:  # A pair with no strength gets NaN, since a default of 1 would beat a real 0.5.
        of_pairs = np.full(size, -np.inf)
        np.maximum.at(of_pairs, pairs[is_given], strengths[is_given])
        of_pairs[np.isinf(of_pairs)] = np.nan
    has_tie = (counts > 0) & (tie_of_pair >= 0)
    is_kept = has_tie.copy()
    is_kept[list(removed)] = False
    record_counts = np.bincount(tie_of_pair[has_tie], counts[has_tie], size).astype(np.int64)
    is_removed = (record_counts > 0) & (np.bincount(tie_of_pair[is_kept], minlength=size) == 0)
    # A removed tie still shows the strength that it would have.
    adds = is_kept | (has_tie & is_removed[tie_of_pair])
    is_typed = np.zeros(size, np.bool_)
    # A typed strength counts once: its first pair carries it, and its other pairs add nothing.
    for covered, strength in typed.items():
        if adding := [pair for pair in covered if adds[pair]]:
            adds[adding[1:]] = False
            of_pairs[adding[0]], is_typed[tie_of_pair[adding[0]]] = strength, True
    among_pairs = Repeats.LARGEST if rule is Repeats.LARGEST else Repeats.SUM
    of_ties = combine_strengths(among_pairs, tie_of_pair[adds], of_pairs[adds], size)
    return Ties(record_counts, np.where(record_counts > 0, of_ties, 1), is_removed, is_typed)


def typed_after_split(typed: TypedStrengths, tie_of_pair: Ints, records: Records) -> TypedStrengths:
    """Returns the typed strengths whose records still feed one tie after people were split."""
    has_records, kept = records.has_records(len(tie_of_pair)), {}
    for pairs, strength in typed.items():
        used = tuple(pair for pair in pairs if has_records[pair])
        if len({tie_of_pair[pair] for pair in used}) == 1:
            kept[used] = strength
    return kept


def removed_with_new_pairs(
    removed: frozenset[int], tie_of_pair: Ints, had: Bools, has: Bools
) -> frozenset[int]:
    """Returns the removed pairs after an edit: the old, and new ones that feed a removed tie.

    The masks `had` and `has` say which pairs have records before the edit and after it.
    """
    is_removed = np.isin(np.arange(len(tie_of_pair)), list(removed))
    # A tie was removed if it had a removed pair with records, and no other pair with records.
    feeds_removed = np.isin(tie_of_pair, tie_of_pair[had & is_removed]) & ~np.isin(
        tie_of_pair, tie_of_pair[had & ~is_removed]
    )
    return frozenset(
        np.flatnonzero(has & np.where(had, is_removed, feeds_removed & (tie_of_pair >= 0))).tolist()
    )


def typed_with_new_pairs(
    typed: TypedStrengths, tie_of_pair: Ints, had: Bools, has: Bools
) -> TypedStrengths:
    """Returns the typed strengths after an edit, each extended to the new pairs of its tie.

    A strength is dropped once all its records are deleted. The masks `had` and `has` say which
    pairs have records before the edit and after it.
    """
    joining: dict[int, list[int]] = {}
    for pair in np.flatnonzero(has & ~had).tolist() if typed else ():
        joining.setdefault(int(tie_of_pair[pair]), []).append(pair)
    return {
        tuple(dict.fromkeys([*pairs, *joining.pop(int(tie_of_pair[pairs[0]]), [])])): strength
        for pairs, strength in typed.items()
        if any(had[pair] and has[pair] for pair in pairs)
    }
