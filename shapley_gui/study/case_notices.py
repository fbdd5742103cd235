"""The notices (messages to the user) that edits can change. They are derived, and never stored.

A scenario is the people and records after the user's edits, and its scope is the query that limits
which of them count. Repeats are several records between the same two people, which are combined
into one tie by the rule `scenario.repeats`.
"""

from weakref import WeakKeyDictionary

import numpy as np

from shapley_gui.formats.building.repeats import count_unequal, repeats_notice
from shapley_gui.formats.options import Repeats
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.notices import Notice, Topic, counted
from shapley_gui.study.edits.merging import NAME, sharing_a_value
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.scope.scoping import scope_notices
from shapley_gui.study.ties import Ties

DERIVED_TOPICS = (Topic.REPEATS, Topic.NAMESAKES, Topic.SCOPE)
"""The topics of these notices."""

_repeats_notices: WeakKeyDictionary[Ties, Notice | None] = WeakKeyDictionary()
"""A cache of the notice about repeats, which looks at every record."""


def case_notices(scenario: Scenario) -> tuple[Notice, ...]:
    """Returns the notices about the scope, about people who share a name, and about repeats."""
    notices, found = scope_notices(scenario), scenario.in_scope
    if names := list(sharing_a_value(scenario, NAME)):
        text = (
            f"Found {counted(len(names), 'duplicate name')} ({examples_of(names)}). Those who "
            f"share a "
            "name, as two telephones of one subscriber do, count as separate people until merged."
        )
        notices.append(Notice(text, Topic.NAMESAKES, tuple(names)))
    if scenario.ties not in _repeats_notices:
        has_strengths = scenario.repeats is Repeats.LARGEST and not np.isnan(found.strengths).all()
        counts = scenario.ties.record_counts
        unequal = 0  # Ties whose records differ in strength; only counted if the largest is taken.
        if has_strengths and counts.max(initial=0) > 1:
            rows = slice(None) if found.records.all() else np.flatnonzero(found.records)
            ties = scenario.tie_of_pair.take(scenario.records.pair[rows])
            unequal = count_unequal(ties, found.strengths[rows])
        _repeats_notices[scenario.ties] = repeats_notice(scenario.repeats, counts, unequal)
    return (*notices, *filter(None, [_repeats_notices[scenario.ties]]))
