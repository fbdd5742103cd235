"""Reads projects of format versions 1 and 2. Version 1 is first rewritten as version 2.

A project holds three scenarios: the data as it was opened, a baseline that the user may have
pinned, and the data as edited. Version 2 stored ties with their strengths, and under `tie_records`
the rows of the imported list. Today the rows are records, and the ties are derived from them.

A record names a row in `records.pairs`, the distinct pairs of identifiers, to which `with_pairs`
adds. Merging people makes some identifiers aliases of another, their owner. A tie is known by the
row of its two owners' pair, and `tie_of_pair` gives that for every pair, or -1 within one person.
"""

from dataclasses import asdict, replace

import numpy as np

from shapley_gui.formats.limits import MAX_TIES, MAX_VERTICES
from shapley_gui.network import Ints, Network, both_ends
from shapley_gui.notices import Topic
from shapley_gui.records import Certainty, Records, TextColumn
from shapley_gui.study.people import OTHER_IDS, OTHER_NAMES, WEIGHT, People
from shapley_gui.study.project.entries import (
    Json,
    columns_at,
    entry,
    numbers_at,
    numbers_below,
    optional_entry,
    pairs_at,
    require,
    texts_at,
)
from shapley_gui.study.question_settings import Perturbation
from shapley_gui.study.scenario import Scenario

# Version 1 kept no topics. Only a vertex table's notices must be recognised, since the next
# table replaces them; these phrases are how that release worded them.
_VERTEX_TABLE_PHRASES = (
    "to the network as a table of vertices.",
    " about a vertex that already had one ",
    " matched nobody: ",
    " got no row and stayed as before: ",
    "The weight is empty in ",
)


def from_version_1(content: Json) -> Json:
    """Returns the JSON of version 1 as version 2, with defaults for what that added.

    That is topics, the ties' further columns, and the settings of How sure ("shaking"), Break up
    ("removal") and the display ("looks"). New kinds of edit need no default: a missing list is
    empty.
    """
    notices = []
    for notice in entry(content, "notices", list):
        text = entry(notice, "text", str)
        is_of_table = any(phrase in text for phrase in _VERTEX_TABLE_PHRASES)
        notices.append({**notice, "topic": Topic.VERTEX_TABLE if is_of_table else Topic.GENERAL})
    return {
        **content,
        "version": 2,
        "network": {**entry(content, "network", dict), "tie_records": {"ends": [], "columns": {}}},
        "notices": notices,
        "shaking": asdict(Perturbation()),
        "removal": {"size": 3, "among": None},
        "looks": {"colour_by": None, "hidden_vertex_columns": [], "hidden_tie_columns": []},
    }


_LISTS_OF_EDITS = (
    "added_ids",
    "added_ties",
    "removed_vertices",
    "removed_ties",
    "merged",
    "certain_ties",
    "doubtful_ties",
)


def scenarios_of_version_2(content: Json) -> tuple[Scenario, Scenario | None, Scenario]:
    """Returns the opened, the pinned (if any) and the current scenario of version 2.

    Each is built on the one before it, so that a record has the same index in all three.
    """
    stored = {**{name: [] for name in _LISTS_OF_EDITS}, **entry(content, "network", dict)}
    empty = Scenario.of(Network.numbered(0, []))
    opened, earlier_ends = _upgraded(
        stored, empty, empty.records.pairs, entry(content, "name", str)
    )
    pinned = None
    if (edits := optional_entry(content, "pinned", dict)) is not None:
        pinned, earlier_ends = _upgraded({**stored, **edits}, opened, earlier_ends, "")
    edits = entry(content, "edits", dict)
    return opened, pinned, _upgraded({**stored, **edits}, pinned or opened, earlier_ends, "")[0]


def _upgraded(
    stored: Json, earlier: Scenario, earlier_ends: Ints, file: str
) -> tuple[Scenario, Ints]:
    """Builds one scenario on `earlier`. Returns it, and the two ends of each of its stored rows.

    `earlier_ends` are those of the earlier one's rows, which are records already. `file` is the
    name that new records show as their source.
    """
    people = _people(stored)
    ties = _ascending_pairs(
        {"ties": entry(stored, "ties", list) + entry(stored, "added_ties", list)},
        "ties",
        people.size,
    )
    require(len(np.unique(ties[:, 0] * people.size + ties[:, 1])) == len(ties) <= MAX_TIES, "ties")
    require(earlier.people.ids == people.ids[: earlier.people.size], "pinned")
    notes = entry(stored, "tie_records", dict)
    ends = _ascending_pairs(notes, "ends", people.size)
    # Merging dropped the rows between two aliases. The other earlier rows come first: skip them.
    surviving_rows = int(np.not_equal(*people.owners[earlier_ends].T).sum())
    columns = {
        title: TextColumn.of(texts[surviving_rows:])
        for title, texts in columns_at(notes, "columns", len(ends)).items()
    }
    new_records = Records.listed(
        ends[surviving_rows:], np.full(len(ends[surviving_rows:]), np.nan), columns, file
    )
    records = earlier.records.with_pairs(ties).followed_by(new_records, np.arange(people.size))
    scenario = Scenario(people, records.with_pairs(people.owners[records.pairs]))
    return _with_ties_as_saved(scenario, stored, ties, len(earlier.records), file), ends


def _people(stored: Json) -> People:
    """Builds the people.

    Version 2 wrote a merged person's combined weight and attributes into their own row. So every
    cell of an alias is marked as overruled, which keeps it from being combined again.
    """
    ids = texts_at({"ids": entry(stored, "ids", list) + entry(stored, "added_ids", list)}, "ids")
    size = len(ids)
    require(len(set(ids)) == size <= MAX_VERTICES, "ids")
    merged = dict(pairs_at(stored, "merged", size).tolist())
    require(merged.keys().isdisjoint(merged.values()), "merged")
    attributes = columns_at(stored, "attributes", size)
    names = (WEIGHT, OTHER_NAMES, OTHER_IDS, *attributes)
    return People(
        ids,
        texts_at(stored, "labels", size),
        numbers_at(stored, "weights", (size,)),
        attributes,
        merged=merged,
        overruled=frozenset((alias, name) for alias in merged for name in names),
    )


def _with_ties_as_saved(
    scenario: Scenario, stored: Json, ties: Ints, first_new: int, file: str
) -> Scenario:
    """Gives each saved tie a record if it has none, and its strength, certainty and removal.

    `ties` holds the ends of the saved ties. The records from `first_new` on came with this
    scenario.
    """
    people, saved = scenario.people, numbers_at(stored, "strengths", (len(ties),))
    rows, has_both_people = scenario.records.rows_of(ties), both_ends(people.exists, ties)
    lacks_record = has_both_people & ~scenario.listed_ties[rows]
    stand_ins = Records.of(
        Network((), (), np.empty(0), ties[lacks_record], saved[lacks_record]), file
    )
    records = scenario.records.followed_by(stand_ins, np.arange(people.size))
    # A tie's only record takes its saved strength. The + 1 makes room for the tie -1.
    tie_of_record, saved_by_pair = (
        scenario.tie_of_pair[records.pair],
        np.full(len(records.pairs), np.nan),
    )
    saved_by_pair[rows] = saved
    is_only_record = (np.bincount(tie_of_record + 1)[tie_of_record + 1] == 1) & (
        np.arange(len(tie_of_record)) >= first_new
    )
    strengths = np.where(is_only_record, saved_by_pair[tie_of_record], records.strengths)
    marks = TextColumn.filled("", len(records))
    for mark in Certainty:
        marked = rows[numbers_below(stored[f"{mark}_ties"], f"{mark}_ties", len(ties))]
        marks = marks.with_cells(
            dict.fromkeys(np.flatnonzero(np.isin(tie_of_record, marked)).tolist(), mark)
        )
    scenario = Scenario(people, replace(records, strengths=strengths, marks=marks))
    # Where the records do not give the saved strength, it counts as typed over the tie.
    differs = has_both_people & (scenario.network.strengths[rows] != saved)
    scenario = scenario.with_strengths(
        dict(zip(rows[differs].tolist(), saved[differs].tolist(), strict=True))
    )
    removed = numbers_below(stored["removed_ties"], "removed_ties", len(ties))
    return scenario.removing(
        numbers_below(stored["removed_vertices"], "removed_vertices", people.size),
        [int(rows[row]) for row in removed if has_both_people[row]],
    )


def _ascending_pairs(stored: Json, name: str, size: int) -> Ints:
    """Returns the pairs of vertices under `name`, each of which must have its lower one first."""
    pairs = pairs_at(stored, name, size)
    require(bool((pairs[:, 0] < pairs[:, 1]).all()), name)
    return pairs
