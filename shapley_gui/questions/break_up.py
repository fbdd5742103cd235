"""Break up: finds the group of people whose removal leaves the fewest connected pairs.

This is the critical node problem. A curve shows what is left as more and more people are removed,
and compares the best groups with simpler strategies.

People are vertex indices. A scenario is the network after the user's edits; its `present` mask
marks who is neither removed nor filtered out. A study holds the scenario and the settings:
`study.removal` gives the group's size, and optionally whom to choose `among`. A group is proved if
it is known to be optimal.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.network import Bools, Floats
from shapley_gui.notices import counted
from shapley_gui.progress import Progress
from shapley_gui.questions.group_finder import ChosenGroup, GroupFinder, Proof
from shapley_gui.questions.pair_count import PairCounter, Remains
from shapley_gui.ranking.centrality import betweenness
from shapley_gui.study.question_settings import BreakUpSettings
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study

_MAX_BETWEENNESS_STEPS = 5_000_000_000  # Visits to a vertex or tie, for the whole curve.
_SCORE_TOLERANCE = 1e-12  # Scores within this share of each other differ only by rounding.


class Strategy(StrEnum):
    """A way to choose whom to remove."""

    BEST = "Best group"
    RANKING = "This ranking"
    BETWEENNESS = "Betweenness"
    DEGREE = "Degree"


_GREEDY = Strategy.DEGREE, Strategy.BETWEENNESS

Curve = tuple[Remains, ...]  # What is left with nobody removed, with one, with two, and so on.


@dataclass(frozen=True, eq=False)
class BreakUp:
    """The best group found so far, which is `after.group`, and what its removal does."""

    scenario: Scenario
    removal: BreakUpSettings
    effort: float  # The factor on the work budget with which it was found.
    before: Remains  # With nobody removed.
    after: Remains
    proof: Proof | None
    spare: tuple[int, ...]  # Members who can all be dropped from the group with no loss.
    replaceable: tuple[int, ...]  # Other members, for each of whom some outsider would do as well.
    curves: Mapping[Strategy, Curve] = field(default_factory=dict)
    proved_sizes: frozenset[int] = frozenset()  # The sizes at which the BEST curve is optimal.

    @property
    def is_proved(self) -> bool:
        """Whether no other group of this size leaves fewer pairs."""
        return self.proof is not None

    @property
    def is_weighted(self) -> bool:
        """Whether anyone present has a weight other than 1, so that pairs count by weight."""
        return bool((self.scenario.network.weights[self.scenario.present] != 1).any())

    def as_dict(self, ids: Sequence[object]) -> dict[str, Any]:
        """Returns the answer for the command line and the Python API. The keys must never change.

        `ids` gives each vertex's identifier.
        """
        return {
            "ids": [ids[vertex] for vertex in self.after.group],
            "pairs_before": _int_if_whole(self.before.pairs),
            "pairs_left": _int_if_whole(self.after.pairs),
            "largest_left": max(self.after.component_sizes, default=0),
            "proved": self.is_proved,
        }


def _int_if_whole(number: float) -> float:
    """Returns the number as an int if it is whole and small enough to be exact in a float."""
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def break_up_inputs(study: Study) -> tuple[object, ...]:
    """Returns all that the answer depends on, as the key under which it is cached."""
    return (
        study.scenario.structure_digest,
        study.scenario.weights_digest,
        study.removal,
        study.options.seed,
    )


def removable_people(scenario: Scenario, removal: BreakUpSettings) -> Bools:
    """Returns, for each person, whether they may be chosen for removal."""
    if removal.among is None:
        return scenario.present
    return scenario.present & np.isin(np.arange(scenario.network.size), list(removal.among))


def curve_of(scenario: Scenario, order: Sequence[int], progress: Progress) -> Curve:
    """Returns what is left as these people are removed one after another."""
    groups = [order[:count] for count in range(len(order) + 1)]
    return _curve(PairCounter(scenario), groups, progress)


def best_group(study: Study, progress: Progress, effort: float = 1.0) -> Iterator[BreakUp]:
    """Yields successively better groups. The last carries a proof if the budget allows one.

    `effort` multiplies the work budget of the search and the proofs.
    """
    finder = _finder(study, effort)
    for found in finder.improving_groups((), study.removal.size, progress):
        yield _answer(study, finder, found)


def best_group_with_curves(
    study: Study, progress: Progress, effort: float = 1.0, earlier: BreakUp | None = None
) -> Iterator[BreakUp]:
    """Yields successively better groups, then the answer again as each curve is added.

    The curve of Strategy.RANKING is left to the caller: it changes with the game, and these do not.
    Given an `earlier` answer to the same question, it starts from that group and reuses its curves.
    """
    finder = _finder(study, effort)
    known = dict(earlier.curves) if earlier else {}
    greedy_curves = {each: known[each] for each in _GREEDY if each in known}
    start = earlier.after.group if earlier else ()
    for found in finder.improving_groups(start, study.removal.size, progress.part(0, 0.7)):
        yield (answer := replace(_answer(study, finder, found), curves=dict(greedy_curves)))
    for strategy, share in zip(_GREEDY, ((0.7, 0.72), (0.72, 0.8)), strict=True):
        part = progress.part(*share)
        if (
            strategy not in greedy_curves
            and (order := _greedy_order(study, strategy, part)) is not None
        ):
            greedy_curves[strategy] = curve_of(study.scenario, order, part)
            yield replace(answer, curves=dict(greedy_curves))
    curves = [[point.group for point in curve] for curve in (known | greedy_curves).values()]
    groups, proved = finder.best_of_each_size(found.group, curves, progress.part(0.8, 1))
    if groups[-1] != found.group:  # Another way of choosing has done better than the search.
        answer = _answer(study, finder, finder.settled(groups[-1], progress))
    best = (*_curve(finder.counter, groups[:-1], progress), answer.after)
    proved |= {study.removal.size} if answer.is_proved else set()
    yield replace(
        answer, curves={Strategy.BEST: best, **greedy_curves}, proved_sizes=frozenset(proved)
    )


def _finder(study: Study, effort: float) -> GroupFinder:
    """Returns the study's GroupFinder. Raises ShapleyError if too few people are removable."""
    candidates, size = removable_people(study.scenario, study.removal), study.removal.size
    if size > candidates.sum():
        raise ShapleyError(
            f"A group of {size:,} cannot be chosen among "
            f"{counted(int(candidates.sum()), 'person', 'people')}. Ask for a smaller group."
        )
    return GroupFinder(PairCounter(study.scenario), candidates, study.options.seed, effort)


def _answer(study: Study, finder: GroupFinder, found: ChosenGroup) -> BreakUp:
    """Builds a group's BreakUp: what its removal leaves, and the members it does not need."""
    return BreakUp(
        study.scenario,
        study.removal,
        finder.effort,
        finder.counter.remains(()),
        finder.counter.remains(found.group),
        found.proof,
        tuple(each for each in found.group if each in found.spare),
        tuple(each for each in found.group if each in found.replaceable),
    )


def _curve(counter: PairCounter, groups: Sequence[Sequence[int]], progress: Progress) -> Curve:
    """Returns what the removal of each group leaves."""
    points = []
    for group in groups:
        progress.check()
        points.append(counter.remains(group))
    return tuple(points)


def _greedy_order(study: Study, strategy: Strategy, progress: Progress) -> list[int] | None:
    """Returns the people chosen by repeatedly removing the one of highest degree or betweenness.

    Scores are recomputed after each removal, and of equal ones the lowest index wins. Returns None
    if betweenness would be too slow.
    """
    scenario, size = study.scenario, study.removal.size
    steps = size * scenario.network.size * (scenario.network.size + 2 * len(scenario.active.ties))
    if strategy is Strategy.BETWEENNESS and steps > _MAX_BETWEENNESS_STEPS:
        return None
    order: list[int] = []
    for _, share in progress.split(range(size)):
        progress.check()
        left = scenario.removing(order)
        if strategy is Strategy.DEGREE:
            scores: Floats | None = left.active.degrees.astype(np.float64)
        else:
            scores = betweenness(left.active, share)
        if scores is None:
            return None
        scores = np.where(removable_people(left, study.removal), scores, -1)
        order.append(int(np.argmax(scores >= scores.max() * (1 - _SCORE_TOLERANCE))))
    return order
