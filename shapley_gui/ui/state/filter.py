"""The query in the find box, and what matches it. A filter hides rows, and changes no value.

The scenario is the data as now edited, and is replaced by every edit. `Matches` has a boolean mask
each for the vertices (people), the ties (edges) and the records (the rows of data behind the ties).
"""

import numpy as np
from PySide6.QtCore import QObject, Signal

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.study.scope.filtering import Matches, find_matches
from shapley_gui.ui.state.document import Document, Selection


class Filter(QObject):
    """The query, with its matches cached until the query or the scenario changes."""

    changed = Signal()
    """The query has changed. The matches also change with the document."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.query = ""
        self._document = document
        self._cache_key: tuple[object, ...] = ()
        self._cached: Matches | ShapleyError | None = None
        document.opened.connect(self._reset)
        document.changed.connect(self._on_edit)

    def _reset(self) -> None:
        self.query = ""  # No signal: every view resets itself when a document is opened.

    def clear(self) -> None:
        self.set_query("")

    def set_query(self, query: str) -> None:
        """Sets the query. If it is new, emits `changed` and deselects whatever does not match."""
        if query != self.query:
            self.query = query
            self.changed.emit()
            self._deselect_hidden()

    def _on_edit(self) -> None:
        """Deselects what no longer matches, if the scenario has changed since the last search."""
        if self.query and self._cache_key[1:] != (self._document.study.scenario,):
            self._deselect_hidden()

    def _deselect_hidden(self) -> None:
        """Deselects what does not match, or Delete would remove someone who is not shown."""
        chosen, matches = self._document.selection, self.matches
        if matches is not None:
            vertices = frozenset(each for each in chosen.vertices if matches.vertices[each])
            ties = frozenset(each for each in chosen.ties if matches.ties[each])
            records = frozenset(each for each in chosen.records if matches.records[each])
            if (vertices, ties, records) != (chosen.vertices, chosen.ties, chosen.records):
                self._document.select(Selection(vertices, ties, records=records))

    @property
    def matches(self) -> Matches | None:
        """What the query matches. None for no query, or one that cannot be understood."""
        found = self._search()
        return found if isinstance(found, Matches) else None

    @property
    def error(self) -> str:
        """Why the query cannot be understood, or an empty string."""
        found = self._search()
        return str(found) if isinstance(found, ShapleyError) else ""

    @property
    def matching(self) -> Selection:
        """The matches as a selection: ties where ties were asked for, and otherwise vertices."""
        matches = self.matches
        if matches is None:
            return Selection()
        if matches.is_about_ties:
            return Selection(ties=frozenset(np.flatnonzero(matches.ties).tolist()))
        return Selection(frozenset(np.flatnonzero(matches.vertices).tolist()))

    def select(self) -> None:
        """Selects the matches, if any, and scrolls to them.

        If the query is someone's whole name, it leaves out those whose names merely contain it.
        """
        matching, labels = self.matching, self._document.study.network.labels
        wanted = fold_accents(self.query)
        exact = frozenset(
            each for each in matching.vertices if fold_accents(labels[each]) == wanted
        )
        if matching != Selection():
            self._document.select(Selection(exact) if exact else matching, reveal=True)

    def _search(self) -> Matches | ShapleyError | None:
        """Returns the matches, or the error that the query raises, or None for an empty query."""
        scenario = self._document.study.scenario
        if (self.query, scenario) != self._cache_key:
            self._cache_key = self.query, scenario
            try:
                self._cached = find_matches(scenario, self.query) if self.query.strip() else None
            except ShapleyError as error:
                self._cached = error
        return self._cached
