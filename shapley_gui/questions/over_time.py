"""Over time: ranks each period of a case by itself, and says who leads when.

A study holds the scenario (the people and records after the user's edits) and the settings;
`study.splitting` says which column and step make the periods. A scope selects the records in use: a
search query, and a term for the period. Someone is seen in a period if they are within its scope. A
part is a set of people ranked together, and part 0 is the largest. Rank 0 means unranked.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from shapley_gui.engine.request import Measure
from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.numbers import is_number
from shapley_gui.network import Bools, Ints
from shapley_gui.notices import bidi_isolated, counted, listing
from shapley_gui.progress import Progress
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.ranking.findings import is_inconclusive
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.scenario import Scenario, Scope
from shapley_gui.study.scope.periods import Periods, Step, columns_to_split_by, periods_of
from shapley_gui.study.study import Study

WHAT_IT_NEEDS = (
    "To follow a network over time, its ties need a column of dates, a column with few values "
    "such as a phase or a type, a column for each period, or Pajek's time marks."
)
HOW_TO_READ = (
    "Each period is ranked by itself, so values of different periods are not on one scale. A "
    "period with few records looks like a broken network. Someone who is not seen has no record "
    "in it."
)
_MAX_LEADERS_NAMED, _MAX_RUNS_NAMED = 5, 4


@dataclass(frozen=True, eq=False)
class RankedPeriod:
    """What is kept of one period's ranking."""

    column: MeasureColumn  # Everyone's value and rank.
    is_seen: Bools
    people: int  # How many are seen and not removed.
    ties: int
    first: tuple[int, ...]
    """Whoever is first in the largest part, or may be within the error of the estimates.

    Empty if no estimate is clearly above 0.
    """

    @property
    def leader(self) -> int | None:
        """The person who alone is first, or None if there is no clear one."""
        return self.first[0] if len(self.first) == 1 else None


@dataclass(frozen=True, eq=False)
class OverTime:
    """The rankings of the periods so far. If cumulative, each includes all earlier periods."""

    scenario: Scenario
    periods: Periods
    is_cumulative: bool
    measure: Measure
    ranked: tuple[RankedPeriod, ...]
    left_out: int = 0  # The records that fall in no period; known once all are ranked.

    def scope(self, at: int) -> Scope:
        """Returns the scope that selects the period with index `at`."""
        return _scope(self.scenario, self.periods, at, self.is_cumulative)

    @cached_property
    def order(self) -> Ints:
        """Everyone seen in some period, by descending sum of 1 / rank over the periods."""
        size = self.scenario.people.size
        merit, is_seen = np.zeros(size), np.zeros(size, bool)
        for each in self.ranked:
            ranks = each.column.ranks
            merit += np.where(ranks > 0, 1 / ranks.clip(1), 0)
            is_seen |= each.is_seen
        order = np.argsort(-merit, kind="stable")
        return order[is_seen[order]]

    @cached_property
    def titles(self) -> list[str]:
        """The periods' titles; without the year, where all have the same."""
        titles = [period.title for period in self.periods.each]
        is_one_year = len({period.key[:4] for period in self.periods.each}) == 1
        if self.periods.step in (Step.MONTH, Step.DAY) and is_one_year:
            return [title.rsplit(" ", 1)[0] for title in titles]
        return titles


def over_time_inputs(study: Study) -> tuple[object, ...]:
    """Returns the key under which the answer is cached. The period in view is no part of it."""
    case, people = study.scenario, study.scenario.people
    # A query may ask about anything that is known of the people.
    who = (
        people
        if case.scope.query
        else (people.pooled_weights.tobytes(), people.merged, people.deleted)
    )
    rules = case.scope.query, case.repeats, case.date_order
    what_if = case.removed_people, case.removed_pairs, case.typed_strengths
    return who, case.records, rules, what_if, study.options, study.splitting


def periods_in(study: Study) -> Periods:
    """Returns the periods of the chosen column, or of the first that can split the records.

    Raises ShapleyError if there is no such column.
    """
    scenario = replace(study.scenario, scope=Scope(study.scenario.scope.query))
    column = study.splitting.column or next(iter(columns_to_split_by(scenario)), None)
    if column is None:
        raise ShapleyError(WHAT_IT_NEEDS)
    return periods_of(scenario, column, study.splitting.step)


def each_period(study: Study, periods: Periods) -> Iterator[Study]:
    """Yields the study with each period in turn as its scope."""
    for at in range(len(periods.each)):
        scope = _scope(study.scenario, periods, at, study.splitting.is_cumulative)
        yield replace(study, scenario=replace(study.scenario, scope=scope))


def _scope(scenario: Scenario, periods: Periods, at: int, is_cumulative: bool) -> Scope:
    """Returns the scenario's query with the term for period `at`, or 0 to `at` if cumulative."""
    return Scope(scenario.scope.query, periods.term(0 if is_cumulative else at, at))


def over_time(study: Study, progress: Progress) -> Iterator[OverTime]:
    """Ranks the periods in turn, and yields the result so far after each."""
    periods, measure = periods_in(study), study.options.measure
    found = OverTime(study.scenario, periods, study.splitting.is_cumulative, measure, ())
    count = len(periods.each)
    for at, period_study in enumerate(each_period(study, periods)):
        share = progress.part(at / count, (at + 1) / count)
        found = with_period(found, last(Ranker().rank(period_study, share, only=measure)))
        yield found


def with_period(found: OverTime, ranking: Ranking) -> OverTime:
    """Returns `found` with the next period's ranking added. The last one also sets `left_out`."""
    scenario, column = ranking.scenario, ranking.columns[found.measure]
    first = np.flatnonzero((column.best_ranks == 1) & (ranking.part_numbers == 0))
    period = RankedPeriod(
        column,
        scenario.listed,
        int(scenario.present.sum()),
        len(scenario.active.ties),
        () if is_inconclusive(ranking, found.measure) else tuple(first.tolist()),
    )
    found = replace(found, ranked=(*found.ranked, period))
    if len(found.ranked) < len(found.periods.each):
        return found
    query, every = scenario.scope.query, found.periods.term(0, len(found.ranked) - 1)
    whole, placed = (
        replace(scenario, scope=Scope(query, term)).in_scope.records for term in ("", every)
    )
    return replace(found, left_out=int((whole & ~placed).sum()))


def what_changed(found: OverTime, labels: Sequence[str]) -> str:
    """Says who leads when: Ada leads in January, Bo in February, Cy in March."""
    periods_by_leader: dict[int | None, list[int]] = defaultdict(list)
    for at, period in enumerate(found.ranked):
        if period.people:
            periods_by_leader[period.leader].append(at)
    undecided = periods_by_leader.pop(None, [])
    named_leaders = sorted(periods_by_leader, key=lambda leader: -len(periods_by_leader[leader]))[
        :_MAX_LEADERS_NAMED
    ]
    clauses = [
        f"{bidi_isolated(labels[leader])}{' leads' * (not number)} "
        f"{_describe_periods(found, periods_by_leader[leader])}"
        for number, leader in enumerate(
            each for each in periods_by_leader if each in named_leaders and each is not None
        )
    ]
    if others := sum(
        len(periods) for leader, periods in periods_by_leader.items() if leader not in named_leaders
    ):
        clauses.append(f"others in {counted(others, 'period')}")
    separator = "; " if any(", " in each for each in clauses) else ", "
    sentences = [f"{separator.join(clauses)}."] if clauses else []
    if undecided:
        sentences.append(f"Nobody is clearly first {_describe_periods(found, undecided)}.")
    if (done := len(found.ranked)) < len(found.periods.each):
        sentences.append(f"So far, {done:,} of {len(found.periods.each):,} periods are ranked.")
    if found.left_out:
        sentences.append(f"Left out, as in no period: {counted(found.left_out, 'record')}.")
    return " ".join(sentences)


def _describe_periods(found: OverTime, indices: list[int]) -> str:
    """Names the periods with these ascending indices: "in January and March to May".

    If they are too scattered it counts them: "in 9 periods".
    """
    names, titles = [], found.titles
    for _, run in groupby(enumerate(indices), lambda each: each[1] - each[0]):  # Consecutive ones.
        each = [bidi_isolated(titles[at]) for _, at in run]
        is_range = len(each) > 2 and found.periods.is_ordered
        names += [f"{each[0]} to {each[-1]}"] if is_range else each
    if len(names) > _MAX_RUNS_NAMED:
        return f"in {counted(len(indices), 'period')}"
    is_numbered = found.periods.step is None and is_number(titles[0])
    kind = f"{bidi_isolated(found.periods.column)} " * is_numbered
    return f"{'up to' if found.is_cumulative else 'in'} {kind}{listing(names)}"
