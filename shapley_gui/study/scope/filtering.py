"""Runs, writes and suggests queries for the find box, which highlights and changes no value.

A scenario is one state of the people and the records (rows of data); all records between two people
make one tie. Its scope is a separate query that limits what is ranked, and `scenario.listed` masks
the people within it.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.names import fold_accents
from shapley_gui.network import Bools
from shapley_gui.study.query.search import search
from shapley_gui.study.query.searchable import QueryResult
from shapley_gui.study.query.syntax import NEAR, in_quotes, quoted_if_needed
from shapley_gui.study.scenario import Scenario

_MAX_SUGGESTED_VALUES = 30


@dataclass(frozen=True, eq=False)
class Matches:
    """Masks of what a query matches within the scope. Removed people and ties can match."""

    vertices: Bools
    ties: Bools
    records: Bools
    everywhere: QueryResult
    """What the query finds among all people and records, whatever the scope."""

    @property
    def is_about_ties(self) -> bool:
        """Whether the query is about records, so that `vertices` are just the people in those."""
        return self.everywhere.is_about_records

    @property
    def is_neighbourhood(self) -> bool:
        """Whether the query is "near: someone".

        The picture then hides the rest instead of dimming it.
        """
        return self.everywhere.is_neighbourhood


def find_matches(scenario: Scenario, query: str) -> Matches:
    """Returns what a query matches within the scope. Raises ShapleyError for an unknown column."""
    everywhere = found = search(scenario.searchable, query)
    if found.refusal:
        raise ShapleyError(found.refusal)
    if scenario.scope:
        # A tie's strength, and who is near whom, are those that the scope shows.
        found = search(replace(scenario.searchable, within=scenario.in_scope), query)
    ties = np.zeros_like(scenario.listed_ties)
    ties[scenario.tie_of_pair[scenario.records.pair[found.records]]] = True
    return Matches(found.people & scenario.listed, ties, found.records, everywhere)


def near_query(scenario: Scenario, vertex: int) -> str:
    """Returns the query for one person and their contacts."""
    _, names = _unambiguous_names(scenario, [vertex])
    return f"{NEAR}: {in_quotes(names[0])}"


def people_query(scenario: Scenario, people: Iterable[int]) -> str:
    """Returns the query that matches just these people."""
    column, names = _unambiguous_names(scenario, sorted(people))
    return f"{column}: {' | '.join(map(in_quotes, names))}"


def _unambiguous_names(scenario: Scenario, chosen: list[int]) -> tuple[str, list[str]]:
    """Returns a column's title and the chosen people's values in it, for a query to find them by.

    That is ("Name", their names), or ("Id", their ids) if any of them shares a name with someone.
    """
    people = scenario.people
    uses = Counter(fold_accents(label) for label in compress(people.labels, people.exists))
    is_shared = any(uses[fold_accents(people.labels[each])] > 1 for each in chosen)
    column, texts = ("Id", people.ids) if is_shared else ("Name", people.labels)
    return column, [texts[each] for each in chosen]


def suggestions(scenario: Scenario) -> list[str]:
    """Returns the find box's completions: the names within the scope, then "column: value" terms.

    Only columns with at most `_MAX_SUGGESTED_VALUES` values within the scope give terms.
    """
    network, counts = scenario.network, scenario.in_scope.records
    terms = sorted(set(compress(network.labels, scenario.listed)))
    columns = [
        (name, set(compress(texts, scenario.listed)) - {""})
        for name, texts in network.attributes.items()
    ] + [
        (name, set(column.distinct(counts)))
        for name, column in scenario.records.columns.items()
        # A quick test on the codes, which skips columns with far too many values.
        if np.count_nonzero(np.bincount(column.codes)) <= 2 * _MAX_SUGGESTED_VALUES
    ]
    # A title that both people and records have needs the prefix "people." to mean the people's.
    shared = {*map(fold_accents, network.attributes)} & {
        *map(fold_accents, scenario.records.columns)
    }
    for at, (name, values) in enumerate(columns):
        side = "people." if at < len(network.attributes) and fold_accents(name) in shared else ""
        if len(values) <= _MAX_SUGGESTED_VALUES:
            terms += [f"{side}{name}: {quoted_if_needed(value)}" for value in sorted(values)]
    return terms
