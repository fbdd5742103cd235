"""The study: everything that the user has opened and decided, which a project file holds.

A case is people and records, and a `Scenario` is one immutable state of it. A scenario's scope is a
query, such as "date: 2024-03", that limits which people and records count.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar
from weakref import WeakKeyDictionary

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.source import Source
from shapley_gui.network import Floats, Network
from shapley_gui.notices import Notice
from shapley_gui.study.case_notices import DERIVED_TOPICS, case_notices
from shapley_gui.study.options import Options
from shapley_gui.study.people import People
from shapley_gui.study.query.searchable import QueryResult
from shapley_gui.study.question_settings import BreakUpSettings, Perturbation
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.scope.periods import Splitting
from shapley_gui.study.scope.scoping import scope_title

BY_SUBGROUP = ""
"""The value of `colour_by` that colours by subgroup. No attribute has this name."""

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class TableImport:
    """An imported table of people's weights or attributes, and the people before and after it.

    It is kept so that the table can be read again with other options.
    """

    source: Source
    options: ReadOptions
    before: People
    after: People


@dataclass(frozen=True)
class DisplayOptions:
    """Choices of display, which change no value."""

    colour_by: str | None = None
    """An attribute, or `BY_SUBGROUP`; None colours by the value."""
    hidden_vertex_columns: frozenset[str] = frozenset()
    hidden_tie_columns: frozenset[str] = frozenset()
    closed_notices: frozenset[str] = frozenset()
    """A digest of each notice that the user closed."""


@dataclass(frozen=True, eq=False)
class Study:
    """Three states of a case, with the options and settings that go with them.

    `opened` is the case as it was read, `scenario` as it is now, and `pinned` a state that the user
    chose to compare with.
    """

    name: str
    opened: Scenario
    scenario: Scenario
    pinned: Scenario | None = None
    options: Options = field(default_factory=Options)
    decomposition: TreeDecomposition | None = None
    """A tree decomposition of the whole network, if the user or the file supplied one."""
    positions: Floats | None = None
    """The (x, y) of each vertex in the picture, once there is a layout."""
    notices: tuple[Notice, ...] = ()
    """The notices from reading the files."""
    table: TableImport | None = None
    """The vertex table that was attached last. A project file does not keep it."""
    perturbation: Perturbation = field(default_factory=Perturbation)
    removal: BreakUpSettings = field(default_factory=BreakUpSettings)
    display: DisplayOptions = field(default_factory=DisplayOptions)
    splitting: Splitting = field(default_factory=Splitting)

    @classmethod
    def of(cls, name: str, network: Network, notices: tuple[Notice, ...] = ()) -> "Study":
        """Returns an unedited study of a network."""
        scenario = Scenario.of(network)
        return cls(name, scenario, scenario, positions=network.positions, notices=notices)

    @property
    def network(self) -> Network:
        """The current scenario's network, including whatever is removed or outside the scope."""
        return self.scenario.network

    @property
    def baseline(self) -> Scenario:
        """The scenario that changes of rank are measured against.

        That is the pinned one, or else the opened one within the current scope.
        """
        return self.pinned or _as_opened(self.opened, self.scenario)

    @property
    def baseline_name(self) -> str:
        """The baseline in words, such as "the network as opened (March 2024)"."""
        title = scope_title(self.baseline)
        if self.pinned is None:
            return f"the network as opened{f' ({title})' * bool(title)}"
        return f"{title} (pinned)" if title else "the pinned baseline"

    @property
    def all_notices(self) -> tuple[Notice, ...]:
        """The messages to the user, the most important first.

        They are the stored `notices`, and those derived afresh from the current scenario.
        """
        stored = (notice for notice in self.notices if notice.topic not in DERIVED_TOPICS)
        notices = (*_cached_notices(self.scenario), *stored)
        return tuple(sorted(notices, key=lambda notice: notice.importance))


def _cached_weakly(compute: Callable[[_Key], _Value]) -> Callable[[_Key], _Value]:
    """Wraps a function so that its result is cached for as long as the argument lives."""
    cached: WeakKeyDictionary[_Key, _Value] = WeakKeyDictionary()
    return lambda each: cached[each] if each in cached else cached.setdefault(each, compute(each))


_cached_notices = _cached_weakly(case_notices)
_baselines: Callable[[QueryResult], dict[Scenario, Scenario]] = _cached_weakly(lambda _: {})
"""Returns the cache for one result of a scope, from an opened scenario to its baseline."""


def _as_opened(opened: Scenario, now: Scenario) -> Scenario:
    """Returns `opened` with the scope, the rule for repeated ties and the date order of `now`.

    The result is cached for as long as `now.in_scope` lives, so that the baseline is ranked once.
    """
    has_same_rules = (opened.repeats, opened.date_order) == (now.repeats, now.date_order)
    if has_same_rules and opened.scope == now.scope and not now.scope:
        return opened
    known = _baselines(now.in_scope)
    return known[opened] if opened in known else known.setdefault(opened, opened.with_scope_of(now))
