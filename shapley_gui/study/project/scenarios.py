"""Reads and validates the three scenarios of a project: as opened, as pinned and as it is now.

A scenario is one state of the data; the pinned one is a state that the user kept to compare with.
The last two are stored as just the entries that differ from the first.

An identifier is a name or number in the data. Merged identifiers are one person, their owner. A
pair is two identifiers, and a record is a row of data about one pair.

Each function that takes `stored` builds one part of a scenario from its JSON object. Like `require`
and the other imported checks, it raises `Damaged` with the name of a bad entry.
"""

from dataclasses import replace

import numpy as np

from shapley_gui.formats.limits import MAX_TIES, MAX_VERTICES
from shapley_gui.formats.options import DateOrder, Repeats
from shapley_gui.network import both_ends
from shapley_gui.records import Certainty, Records, TextColumn
from shapley_gui.study.people import People
from shapley_gui.study.project.entries import (
    FLAG,
    REAL,
    WHOLE,
    Json,
    couples_at,
    entry,
    numbers_at,
    numbers_below,
    optional_entry,
    pairs_at,
    require,
    texts_at,
    unpacked,
)
from shapley_gui.study.scenario import Scenario, Scope

_MAX_PAIRS = 10 * MAX_TIES
"""Pairs can outnumber records, since every merger can add some."""


def scenarios_of(content: Json) -> tuple[Scenario, Scenario | None, Scenario]:
    """Returns (opened, pinned or None, current) from the JSON object of a whole project."""
    stored = entry(content, "opened", dict)
    opened = _scenario(stored)

    def edited(name: str, earlier: Scenario) -> Scenario:
        """Reads the scenario under `name`, and checks that it extends `earlier`.

        It must start with the same identifiers and pairs, and have at least as many records.
        """
        edits = entry(content, name, dict)
        scenario = _scenario({**stored, **edits}) if edits else opened
        old, new = earlier.records, scenario.records
        require(earlier.people.ids == scenario.people.ids[: earlier.people.size], name)
        require(
            len(old) <= len(new) and np.array_equal(old.pairs, new.pairs[: len(old.pairs)]), name
        )
        return scenario

    pinned = None if content.get("pinned") is None else edited("pinned", opened)
    return opened, pinned, edited("edits", pinned or opened)


def _scenario(stored: Json) -> Scenario:
    """Builds one scenario, and checks that its people and its records agree."""
    people = _people(stored)
    records = _records(stored, people.size)
    # The owners of each pair must be a pair too: `with_pairs` then has nothing to add.
    require(records.with_pairs(people.owners[records.pairs]) is records, "pairs")
    # The records of a deleted person must be deleted too.
    has_deleted_person = ~both_ends(people.exists[people.owners], records.pairs)
    require(bool(records.is_deleted[has_deleted_person[records.pair]].all()), "deleted")
    scope, order = entry(stored, "scope", dict), stored.get("date_order")
    require(stored.get("repeats") in list(Repeats), "repeats")
    require(order in [None, *DateOrder], "date_order")
    removed = numbers_below(stored.get("removed_people"), "removed_people", people.size)
    size = len(records.pairs)
    return Scenario(
        people,
        records,
        Scope(entry(scope, "query", str), entry(scope, "period", str)),
        Repeats(stored["repeats"]),
        order and DateOrder(order),
        optional_entry(stored, "telephones", str),
        frozenset(removed),
        frozenset(numbers_below(stored.get("removed_pairs"), "removed_pairs", size)),
        _typed_strengths(stored, size),
    )


def _typed_strengths(stored: Json, size: int) -> dict[tuple[int, ...], float]:
    """Builds the strengths that the user set by hand, keyed by the indices of each tie's pairs.

    `size` is the number of pairs in the scenario.
    """
    name = "typed_strengths"
    rows = couples_at(stored, name)
    strengths = numbers_at({name: [strength for _, strength in rows]}, name, (len(rows),))
    covered = [tuple(numbers_below(pairs, name, size)) for pairs, _ in rows]
    require(all(covered), name)
    return dict(zip(covered, strengths.tolist(), strict=True))


def _people(stored: Json) -> People:
    """Builds the table of identifiers, with their labels, weights, attributes and mergers."""
    ids = texts_at(stored, "ids")
    size = len(ids)
    require(len(set(ids)) == size <= MAX_VERTICES, "ids")
    merged = dict(pairs_at(stored, "merged", size).tolist())
    require(merged.keys().isdisjoint(merged.values()), "merged")  # No owner is merged in turn.
    # An overruled cell, (identifier, attribute), is left out of a merged person's values.
    columns, cells = couples_at(stored, "attributes"), couples_at(stored, "overruled")
    titles = texts_at({"attributes": [title for title, _ in columns]}, "attributes")
    return People(
        ids,
        texts_at(stored, "labels", size),
        numbers_at(stored, "weights", (size,)),
        {
            title: texts_at({title: texts}, title, size)
            for title, (_, texts) in zip(titles, columns, strict=True)
        },
        entry(stored, "name_title", str),
        merged,
        frozenset(numbers_below(stored.get("deleted"), "deleted", size)),
        frozenset(
            zip(
                numbers_below([identifier for identifier, _ in cells], "overruled", size),
                texts_at({"overruled": [name for _, name in cells]}, "overruled"),
                strict=True,
            )
        ),
    )


def _records(stored: Json, people: int) -> Records:
    """Builds the records, whose identifiers must be indices below `people`."""
    count, size = entry(stored, "record_count", int), entry(stored, "pair_count", int)
    require(0 <= count <= MAX_TIES and 0 <= size <= _MAX_PAIRS, "record_count")
    pairs = unpacked(stored, "pairs", WHOLE, 2 * size, people).astype(np.int64).reshape(-1, 2)
    # Each pair has its lower identifier first, and no pair occurs twice.
    require(bool((pairs[:, 0] < pairs[:, 1]).all()), "pairs")
    require(bool(np.diff(np.sort(pairs[:, 0] * people + pairs[:, 1])).all()), "pairs")

    def column(name: str) -> TextColumn:
        """Reads a column stored as its distinct texts and, for each record, an index into them."""
        coded = entry(stored, name, dict)
        texts = texts_at(coded, "texts")
        return TextColumn(texts, unpacked(coded, "codes", WHOLE, count, len(texts)))

    records = Records(
        pairs,
        unpacked(stored, "pair", WHOLE, count, size).astype(np.int64),
        unpacked(stored, "is_reversed", FLAG, count, 2).astype(np.bool_),
        unpacked(stored, "strengths", REAL, count),
        {title: column(f"column {title}") for title in texts_at(stored, "columns")},
        column("files"),
        column("marks"),
        unpacked(stored, "is_deleted", FLAG, count, 2).astype(np.bool_),
    )
    require(set(records.marks.texts) <= {"", *Certainty}, "marks")
    titles = texts_at(stored, "end_titles"), entry(stored, "strength_title", str)
    return replace(records, end_titles=titles[0], strength_title=titles[1])
