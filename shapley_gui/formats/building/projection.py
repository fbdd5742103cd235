"""Projects two-mode data (who took part in what) onto ties between those who share an event.

A `TieList` holds edges as a file lists them. A `TextColumn` is a column of text, stored as codes
into its distinct values.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.ties import Direction, TieList
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_TIES
from shapley_gui.formats.options import Repeats, TwoModeSide
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.network import Ints
from shapley_gui.notices import counted
from shapley_gui.records import TextColumn


def project_two_mode(
    context: ReadContext,
    rows: Sequence[str],
    columns: Sequence[str],
    cells: TieList,
    side: TwoModeSide | None = None,
) -> NetworkDraft:
    """Returns a draft network of one side of a two-mode table, and adds a notice saying so.

    `rows` and `columns` name the two sides, and `cells` has an edge (row index, column index) for
    each membership. `side` is the side that becomes the people, by default that of the reading
    options, or else the rows. The other side is the events.

    If further columns describe the events, such as by a date, then each event that two people share
    is kept as a separate record of their tie, so that it can be filtered.
    """
    onto_columns = (side or context.options.project) == TwoModeSide.COLUMNS
    kept, shared = (columns, rows) if onto_columns else (rows, columns)
    memberships = cells.chosen()[0][:, :2]
    memberships = memberships[:, ::-1] if onto_columns else memberships
    event_columns = _event_columns(cells.further_columns(), memberships[:, 1], len(shared))
    if event_columns:
        title = cells.end_titles[not onto_columns] or "Event"
        event_columns = {title: TextColumn.of(shared), **event_columns}
        context = replace(context, options=replace(context.options, repeats=Repeats.SUM))
    draft = NetworkDraft(context)
    draft.add_named(kept)
    draft.relations = cells.relations
    draft.ties = shared_memberships(context, memberships, event_columns)
    context.note_choice(
        f"Read as two-mode data: {counted(len(kept), 'name')} ({examples_of(kept, 2)}), "
        f"tied when they share one of {counted(len(shared), 'other entry', 'other entries')} "
        f"({examples_of(shared, 2)}). A tie's strength is the number that they share."
    )
    return draft


def _event_columns(
    columns: Mapping[str, TextColumn], events: Ints, count: int
) -> dict[str, TextColumn]:
    """Returns those `columns` that describe events, reduced to one cell for each event.

    A column describes events if its non-empty cells agree within each event. `events` has the event
    of each row, and `count` is the number of events.
    """
    event_columns = {}
    for title, column in columns.items():
        is_given = column.where(bool)
        codes = np.full(count, len(column.texts), np.int32)
        codes[events[is_given]] = column.codes[is_given]
        if (codes[events] == column.codes)[is_given].all():
            event_columns[title] = TextColumn((*column.texts, ""), codes)
    return event_columns


def shared_memberships(
    context: ReadContext, memberships: Ints, about_events: Mapping[str, TextColumn] | None = None
) -> TieList:
    """Returns the ties between members who share an event, from rows (member, event) of indices.

    A tie's strength is the number of shared events. With `about_events`, columns with one cell per
    event, each shared event is instead listed as a tie of strength 1 with those cells. Raises
    `InputError` if there would be more than MAX_TIES.
    """
    # Each key packs (event, member). Sorted and distinct, an event's members stand together.
    keys = np.sort(memberships[:, 1] << 32 | memberships[:, 0])
    keys = keys[np.diff(keys, prepend=-1) != 0]
    events, members = keys >> 32, keys & 0xFFFFFFFF
    # Each member is paired with the later ones of its event. For the events [7, 7, 7, 9, 9],
    # later = [2, 1, 0, 1, 0], first = [0, 0, 1, 3] and second = [1, 2, 2, 4].
    later = np.searchsorted(events, events, side="right") - np.arange(len(keys)) - 1
    total = int(later.sum())
    if total > MAX_TIES:
        raise context.error(
            0,
            f"Tying all who share an event would make {total:,} ties, "
            f"more than the limit of {MAX_TIES:,}.",
            "Leave out the largest events, or make the other side the people.",
            ("project", "kind"),
        )
    context.progress.check()
    first = np.repeat(np.arange(len(keys)), later)
    second = first + 1 + np.arange(total) - np.repeat(np.cumsum(later) - later, later)
    ties = TieList(replace(context, options=replace(context.options, relation=None)))
    if about_events:
        columns = {title: each.cells(events[first]) for title, each in about_events.items()}
        ties.add_many(
            members[first], members[second], np.ones(total), Direction.UNDIRECTED, 0, columns
        )
        ties.are_events = True
    else:
        pairs, counts = np.unique(members[first] << 32 | members[second], return_counts=True)
        ties.add_many(
            pairs >> 32, pairs & 0xFFFFFFFF, counts.astype(float), Direction.UNDIRECTED, 0
        )
    return ties
