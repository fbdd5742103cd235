"""Merges several people into one, and finds those who may be one because they share a value.

A scenario is the people and records after the user's edits. People are indices into its table of
identifiers (names, numbers or accounts). Merging makes the others aliases of the one who is kept,
whose pooled weight and attributes then combine all of theirs. The scope is the user's filter.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.building.repeats import RULE_DESCRIPTIONS
from shapley_gui.formats.syntax.names import fold_accents, fold_case
from shapley_gui.formats.syntax.numbers import is_missing, number_as_text
from shapley_gui.notices import bidi_isolated, counted, listing
from shapley_gui.study.people import OTHER_IDS, OTHER_NAMES
from shapley_gui.study.scenario import Scenario

NAME = "Name"

_MAX_COLUMNS_NAMED = 12
_PLACEHOLDERS = frozenset(
    "unknown|withheld|anonymous|prepaid|pre-paid|unregistered|not known|not registered|no name|"  # noqa: SIM905
    "no subscriber|pay as you go|payg|private|nn|n.n.|unbekannt|onbekend|inconnu|desconocido|"
    "sconosciuto".split("|")
)
"""Placeholders for a name. Two telephones whose subscriber is "unknown" are not one person."""


@dataclass(frozen=True, eq=False)
class Merger:
    """The scenario after a merger, with a description of it."""

    scenario: Scenario
    account: str
    """What became of the weights, the ties and the attributes, in plain sentences."""


def merge(scenario: Scenario, people: Collection[int], kept: int, weight: float) -> Merger:
    """Merges `people` into `kept`, one of them, who keeps their name and gets `weight`.

    Returns the new scenario with a description of what changed.
    """
    network, aliases = scenario.network, sorted(set(people) - {kept})
    merged = scenario.merging([[kept, *aliases]])
    if merged.people.pooled_weights[kept] != weight:
        merged = merged.with_weights({kept: weight})
    weights = listing([number_as_text(network.weights[each]) for each in (kept, *aliases)])
    sentences = [
        f"Merged {listing([network.labels[alias] for alias in aliases])} into "
        f"{bidi_isolated(network.labels[kept])}, who has the weight "
        f"{number_as_text(weight)} (was {weights})",
        _describe_ties(scenario, merged, [kept, *aliases]),
    ]
    differing = [
        name
        for name, column in network.attributes.items()
        if len({fold_case(column[each]) for each in people} - {""}) > 1
        and name not in (OTHER_NAMES, OTHER_IDS)
    ]
    if differing:
        sentences.append(f"They differ in {listing(differing)}: every value is kept")
    return Merger(merged, ". ".join(sentences) + ".")


def _describe_ties(before: Scenario, after: Scenario, people: list[int]) -> str:
    """Says what merging did to the ties of `people`, the first of whom was kept."""
    ends_among_them = np.isin(before.active.ties, people).sum(axis=1)
    outward, inward = (int((ends_among_them == count).sum()) for count in (1, 2))
    left = int(after.active.degrees[people[0]])
    text = f"Their {counted(outward, 'tie')} to others became {left:,}"
    if left < outward:
        text += f", and a tie's strength is {RULE_DESCRIPTIONS[after.repeats]}"
    elif outward:
        text = f"Their {counted(outward, 'tie')} to others stayed"
    else:
        text = "They had no ties to others"
    return text + (f". Left out {counted(inward, 'tie')} between them" if inward else "")


def columns_to_merge_by(scenario: Scenario) -> Mapping[str, Sequence[str]]:
    """Returns the name column and each attribute by title, with one text per identifier."""
    people = scenario.people
    return {NAME: people.labels, **people.pooled_attributes}


def column_called(scenario: Scenario, name: str) -> str:
    """Returns the title in `columns_to_merge_by` that `name` means, ignoring case and accents.

    "label" and the file's own heading for names mean NAME. Raises ShapleyError if nothing matches.
    """
    titles = {fold_accents(scenario.people.name_title): NAME, "label": NAME}
    titles |= {fold_accents(title): title for title in columns_to_merge_by(scenario)}
    if not name.strip() or fold_accents(name) not in titles:
        raise ShapleyError(
            f"The people have no column called “{name}”. "
            f"There {'are' if scenario.people.attributes else 'is'} "
            f"{listing(list(columns_to_merge_by(scenario)), _MAX_COLUMNS_NAMED)}."
        )
    return titles[fold_accents(name)]


def sharing_a_value(scenario: Scenario, title: str) -> dict[str, list[int]]:
    """Returns each value in a column that several people share, with those people.

    The scope is ignored, and removed people are left out. Each list is sorted by id, so that its
    first, who is kept in a merger, does not depend on the order of the rows.
    """
    people, column = scenario.people, columns_to_merge_by(scenario)[title]
    groups = (
        [each for each in rows if people.exists[each] and each not in scenario.removed_people]
        for rows in _rows_by_repeated_value(tuple(column))
    )
    found = [sorted(group, key=people.ids.__getitem__) for group in groups if len(group) > 1]
    return {column[group[0]]: group for group in found}


@lru_cache(maxsize=4)
def _rows_by_repeated_value(column: tuple[str, ...]) -> list[list[int]]:
    """Returns the rows of each value that occurs more than once, ignoring case, sorted by value.

    Missing values and placeholders are skipped. Cached, since it is called after every edit.
    """
    rows = defaultdict(list)
    for row, cell in enumerate(column):
        rows[fold_case(cell)].append(row)
    return [
        group
        for value, group in sorted(each for each in rows.items() if len(each[1]) > 1)
        if not is_missing(value) and value.strip("()[]?") not in _PLACEHOLDERS
    ]


def merge_groups(scenario: Scenario, groups: Mapping[str, Sequence[int]]) -> Scenario:
    """Merges each group from `sharing_a_value` into its first member.

    If that member's name has no letter (a telephone number, say) and the shared value has one, the
    value becomes their name.
    """
    merged, labels = scenario.merging(list(groups.values())), scenario.people.labels
    names = {
        group[0]: value
        for value, group in groups.items()
        if not any(map(str.isalpha, labels[group[0]])) and any(map(str.isalpha, value))
    }
    return merged.changed(people=merged.people.with_labels(names))
