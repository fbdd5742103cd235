"""Gives a network's vertices the names, weights, attributes and positions in a table.

A grid is a sheet or text file as cells, and a table is a grid whose header is known. A row is an
index, from 0, into the table's body (its rows of data), and `row_of` maps a vertex to the row that
describes it. A tie is an edge. `context.note` adds a notice for the user, and to refuse is to raise
`InputError`. A heading `means` a set of words if it is one of them.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shapley_gui.formats.building.draft import note_duplicate_names, usable_positions
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.meaning.header import find_table
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import (
    examples_of,
    fold_case,
    made_unique,
    quoted,
    whole_number_spellings,
)
from shapley_gui.formats.syntax.spreadsheet_text import unescape_formula
from shapley_gui.formats.tables.damaged_ids import note_rounding, rounding_warning
from shapley_gui.formats.tables.decimals import mostly_numbers, numbers_by_text, with_decimal_points
from shapley_gui.formats.tables.matching import VertexMatcher
from shapley_gui.formats.tables.row_checks import check_formulas
from shapley_gui.formats.tables.vertex_rows import (
    further_candidates,
    id_candidates,
    name_column,
    read_weights,
    weight_column,
)
from shapley_gui.network import Floats, Network
from shapley_gui.notices import counted

_NOT_A_NAME = re.compile(r".*[\d@].*")
"""A number, a code or an address."""
_RESULT_PREFIXES = ("shapley_", "banzhaf_")
"""How the headings of the result columns start in a ranking that this program exported."""


class _KeyMatch(NamedTuple):
    """A column that may identify the vertices, and what its cells match."""

    column: int
    cells: list[str]
    vertices: list[int | None]
    """The vertex that each row matches, or None."""


class MatchedTable:
    """A table of vertices whose rows have been matched to a network's vertices.

    The constructor picks as `id_column` the column that matches most vertices, unless the user
    chose one. `names` holds each row's cell in it, and `vertices` each row's vertex or None.
    `aliases` maps further spellings of names to their vertices.
    """

    def __init__(
        self,
        context: ReadContext,
        grid: Grid,
        network: Network,
        aliases: Mapping[str, int] | None = None,
    ) -> None:
        self.context, self.network = context, network
        matcher = VertexMatcher(context, network, aliases or {})
        self.table = table = find_table(context, grid, matcher.names)
        headers = [fold_case(text) for text in table.headers]
        has_results = any(heading.startswith(_RESULT_PREFIXES) for heading in headers)
        self.is_own_export = "rank" in headers and has_results
        found = [self._match(matcher, at) for at in id_candidates(context, table)]
        best = max(found, key=self._score)
        # Small numbers match by chance, so a less likely column must do twice as well.
        enough = 2 * self._score(best)[0]
        if context.options.id_column is None and enough < min(len(table.body), network.size):
            further = set(further_candidates(table)) - {each.column for each in found}
            found = [self._match(matcher, at) for at in sorted(further)]
            best = max([best, *(m for m in found if self._score(m)[0] > enough)], key=self._score)
        self.id_column, self.vertices = best.column, best.vertices
        self.names = [unescape_formula(text) for text in context.cancellable(best.cells)]

    def _match(self, matcher: VertexMatcher, column: int) -> _KeyMatch:
        """Returns the vertices that one column's cells match.

        Last names are tried both with their first names and alone, and the better match is
        returned.
        """
        table, heading = self.table, self.table.heading(column)
        tried = [self._column(column)]
        if column in table.first_names:
            tried.insert(0, table.all_names(self.context, column, table.body))
        is_label = words.means(heading, words.LABELS)
        found = (
            _KeyMatch(column, cells, matcher.match(cells, labels_first=is_label, heading=heading))
            for cells in tried
        )
        return max(found, key=self._score)

    def _column(self, column: int) -> list[str]:
        """Returns the column's cell in each row."""
        return self.table.grid.column(self.context, column, self.table.body)

    def _score(self, match: _KeyMatch) -> tuple[int, bool]:
        """Returns a sort key: (the number of vertices matched, whether by distinct words).

        Words win a draw, since numbers match by chance more easily. Our own export is exempt from
        that.
        """
        column, _, matches = match
        is_worded = not self.is_own_export and not mostly_numbers(self.table.sampled(column))
        has_namesakes = len(set(self.table.sampled(column))) < len(self.table.sample)
        return len(set(matches) - {None}), is_worded and not has_namesakes

    @property
    def matched(self) -> int:
        """The number of vertices that have a row."""
        return len(set(self.vertices) - {None})

    def attach(self, *, need_weights: bool, add_missing: bool) -> tuple[Network, bool]:
        """Returns (a copy of the network with the table's data, whether any weight was read).

        With `need_weights`, a table without a column of weights is refused. With `add_missing`, a
        row that matches nobody becomes a vertex without ties. Of a ranking that this program
        exported, no names, positions or attributes are taken. Adds notices of whatever did not
        match.
        """
        context, table = self.context, self.table
        self._check_is_vertex_table()
        weights_at = weight_column(context, table, self.id_column, needed=need_weights)
        check_formulas(context, table, {self.id_column, weights_at})
        if weights_at is None and need_weights:
            raise context.error(
                table.grid.title,
                "It is not clear which column holds the weights.",
                'Choose one, or head it "weight".',
                ("weight_column",),
            )
        rows = [row for row, name in enumerate(self.names) if name and not self._is_total(row)]
        weights = {} if weights_at is None else read_weights(context, table, weights_at, rows)
        network = self._with_unmatched(rows) if add_missing else self.network
        row_of = self._rows_by_vertex(rows, weights)
        self._note_id_column()
        self._note_unmatched(rows, row_of)
        if weights_at is not None:
            network = self._with_weights(network, row_of, weights)
        if not self.is_own_export:
            network = self._with_attributes(network, row_of, {self.id_column, weights_at})
        return network, bool(weights)

    def _note_id_column(self) -> None:
        """Notes an unexpected column of ids, and ids that a spreadsheet has rounded."""
        context, table, column = self.context, self.table, self.id_column
        is_expected = column == table.used[0] or words.means(table.heading(column), words.VERTICES)
        if not is_expected and context.options.id_column is None:
            context.note_choice(f"Matched the rows to people by {table.column_name(column)}.")
        note_rounding(context, dict.fromkeys(self.names))

    def _is_total(self, row: int) -> bool:
        """Whether this is a last row called "Total" or the like."""
        is_last = row == len(self.names) - 1
        return is_last and self.vertices[row] is None and words.means(self.names[row], words.TOTALS)

    def _check_is_vertex_table(self) -> None:
        """Refuses a list of ties, and a table in which no row matches."""
        context, table = self.context, self.table
        ends = words.named_ends(table.headers)
        if ends and self.id_column in ends and context.options.id_column is None:
            raise context.error(
                table.grid.title,
                "This table lists ties, not people.",
                "Open it as a network, or choose the column that names the people.",
                ("id_column",),
            )
        if not self.matched and (self.network.size or not self.names):
            names = [name for name in self.names if name]
            damage = rounding_warning({text for row in table.sample for text in row})
            raise context.error(
                table.grid.title,
                f"No row matches a person in the network: {table.column_name(self.id_column)} "
                f"holds {examples_of(names) or 'nothing'}.{f' {damage.text}' if damage else ''}",
                "Check that the table belongs to this network, or choose its column of names.",
                ("id_column",),
            )

    def _with_unmatched(self, rows: list[int]) -> Network:
        """Returns the network with a new vertex for each of `rows` that matches nobody.

        If there are any, it also enters them in `self.vertices`, adds a notice and drops the
        positions.
        """
        old = self.network
        unmatched = [row for row in rows if self.vertices[row] is None]
        if not unmatched:
            return old
        self.context.check_limit(old.size + len(unmatched), "vertices")
        spellings = whole_number_spellings(self.names)
        names = [spellings.get(self.names[row], self.names[row]) for row in unmatched]
        for vertex, row in enumerate(unmatched, start=old.size):
            self.vertices[row] = vertex
        self.context.note(
            f"Added {counted(len(names), 'person', 'people')} without ties "
            f"from the table of people ({examples_of(names)}).",
            names,
        )
        return replace(
            old,
            ids=tuple(made_unique([*old.ids, *names])),
            labels=(*old.labels, *names),
            weights=np.concatenate([old.weights, np.ones(len(names))]),
            attributes={key: column + ("",) * len(names) for key, column in old.attributes.items()},
            positions=None,
        )

    def _rows_by_vertex(self, rows: list[int], weights: dict[int, float]) -> dict[int, int]:
        """Maps each matched vertex to its first row among `rows`. `weights` are by row.

        A later row for the same vertex is skipped with a notice, or refused if its weight differs.
        """
        row_of: dict[int, int] = {}
        repeated = []
        for row in self.context.cancellable(rows):
            vertex = self.vertices[row]
            if vertex is None or (first := row_of.setdefault(vertex, row)) == row:
                continue
            if weights.get(row) != weights.get(first):
                grid, body = self.table.grid, self.table.body
                raise self.context.error(
                    grid.place(body[row]),
                    f"{quoted(self.names[row])} has another weight in {grid.place(body[first])}.",
                    "Keep one of the two rows.",
                )
            repeated.append(self.names[row])
        if repeated:
            self.context.note(
                f"Skipped {counted(len(repeated), 'row')} about a person who already had one "
                f"({examples_of(repeated)}).",
                repeated,
            )
        return row_of

    def _note_unmatched(self, rows: list[int], row_of: dict[int, int]) -> None:
        """Notes the rows without a vertex, and the vertices without a row."""
        if unmatched := [self.names[row] for row in rows if self.vertices[row] is None]:
            found = counted(len(unmatched), "row")
            self.context.note(f"{found} matched nobody: {examples_of(unmatched)}.", unmatched)
        if nameless := self.names.count(""):
            self.context.note(f"Skipped {counted(nameless, 'row')} without a name.")
        if left := [label for at, label in enumerate(self.network.labels) if at not in row_of]:
            found = counted(len(left), "person", "people")
            self.context.note(
                f"{found} got no row and stayed as before: {examples_of(left)}.", left
            )

    def _with_weights(
        self, network: Network, row_of: dict[int, int], by_row: dict[int, float]
    ) -> Network:
        """Returns the network with each vertex given the weight of its row in `by_row`.

        A vertex whose row has none keeps its weight, with a notice.
        """
        weights = network.weights.copy()
        given = {vertex: by_row[row] for vertex, row in row_of.items() if row in by_row}
        weights[list(given)] = list(given.values())
        if blank := [network.labels[vertex] for vertex in row_of if vertex not in given]:
            self.context.note(
                f"The weight is missing in {counted(len(blank), 'row')} and stayed as before: "
                f"{examples_of(blank)}.",
                blank,
            )
        return replace(network, weights=weights)

    def _with_attributes(
        self, network: Network, row_of: dict[int, int], taken: set[int | None]
    ) -> Network:
        """Returns the network with names, positions and attributes from columns not `taken`."""
        context, table = self.context, self.table
        headings = made_unique([table.title(at) for at in table.used])
        spare = {at: name for at, name in zip(table.used, headings, strict=True) if at not in taken}
        context.check_limit(network.size * len(spare), "cells")
        network = self._with_labels(network, row_of, spare)
        axes = [at for axis in "xy" for at in spare if fold_case(spare[at]) == axis]
        positions = self._positions(axes, row_of, network.size) if len(axes) == 2 else None
        if positions is not None:
            network = replace(network, positions=positions)
            spare = {at: name for at, name in spare.items() if at not in axes}
        attributes = dict(network.attributes)
        for at, name in spare.items():
            before = attributes.get(name, ("",) * network.size)
            cells = with_decimal_points(context, table, at, self._column(at))
            if any(column := self._overlaid(before, cells, row_of)):
                attributes[name] = column
        return replace(network, attributes=attributes)

    def _with_labels(
        self, network: Network, row_of: dict[int, int], spare: dict[int, str]
    ) -> Network:
        """Returns the network with its labels taken from a column of names, if `spare` has one.

        `spare` maps the unused columns to their titles. If the column is headed just "Name" or the
        like, it is removed from `spare`, so that it does not become an attribute too. Nothing
        changes if the rows were matched by such a column.
        """
        context, table = self.context, self.table
        are_numbers = all(_NOT_A_NAME.fullmatch(network.labels[vertex]) for vertex in row_of)
        at = name_column(table, list(spare), by_content=are_numbers)
        if at is None or words.means(table.heading(self.id_column), words.LABELS):
            return network
        if at not in table.first_names and words.means(table.heading(at), words.LABELS):
            del spare[at]
        elif at not in table.first_names:
            context.note(f"Took the names from {table.column_name(at)}.")
        labels = self._overlaid(network.labels, table.all_names(context, at, table.body), row_of)
        if labels != network.labels:
            note_duplicate_names(context, labels)
        return replace(network, labels=labels, name_title="" if at in spare else table.heading(at))

    def _overlaid(
        self, before: tuple[str, ...], cells: list[str], row_of: dict[int, int]
    ) -> tuple[str, ...]:
        """Returns for each vertex the cell in its row, or its value in `before` if that is empty.

        `cells` is indexed by row and `before` by vertex. A vertex without a row keeps its value
        too.
        """
        return tuple(
            (vertex in row_of and unescape_formula(str(cells[row_of[vertex]]))) or old
            for vertex, old in self.context.cancellable(enumerate(before))
        )

    def _positions(self, axes: list[int], row_of: dict[int, int], size: int) -> Floats | None:
        """Returns (x, y) for each of the `size` vertices, from the two columns `axes`.

        Returns None if any vertex lacks a coordinate, or if all lie on one spot.
        """
        if len(row_of) < size:
            return None
        columns = [self._column(at) for at in axes]
        values = numbers_by_text(
            self.context.with_own_notices(), self.table.grid, columns[0] + columns[1]
        )
        positions = np.array(
            [
                [values[cells[row_of[at]]] for cells in columns]
                for at in self.context.cancellable(range(size))
            ],
            dtype=np.float64,
        )
        return None if np.isnan(positions).any() else usable_positions(positions)
