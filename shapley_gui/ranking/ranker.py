"""Ranks a study: the one route that the window, the command line and Python share.

The network is partitioned into parts (usually its largest component), each with its own solver.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from threading import Lock
from typing import TypeVar

from shapley_gui.engine.request import Measure, Request
from shapley_gui.engine.solution import Solution
from shapley_gui.progress import Progress
from shapley_gui.ranking.column import gather_column
from shapley_gui.ranking.division import Division, Part, divide, division_inputs
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.study import Study

_Result = TypeVar("_Result")


def ranking_inputs(study: Study) -> tuple[object, ...]:
    """Returns all that a ranking depends on, as a cache key. Names and attributes are not in it."""
    scenario, request = study.scenario, study.options.request
    uses_strengths = any(measure.game.uses_strengths for measure in request.measures)
    strengths = scenario.tie_strengths if uses_strengths else None
    return division_inputs(study), scenario.weighting, strengths, request


class Ranker:
    """Ranks studies. It caches the last few partitions, so new weights and Undo compile nothing."""

    def __init__(self) -> None:
        self._divisions: deque[Division] = deque(maxlen=3)
        self._lock = Lock()

    def division(self, study: Study, progress: Progress) -> Division:
        """Returns the study's parts with their solvers, from the cache if they are there."""
        with self._lock:
            known = next((each for each in self._divisions if each.suits(study)), None)
            if known is not None:
                self._divisions.remove(known)
            self._divisions.append(known or divide(study, progress))
            return self._divisions[-1]

    def rank(
        self, study: Study, progress: Progress, only: Measure | None = None
    ) -> Iterator[Ranking]:
        """Yields an exact ranking once, or estimates that get better and better.

        `only` limits the work to one measure.
        """
        request = study.options.request
        if only is not None:
            request = replace(request, measures=(only,))
        division = self.division(study, progress)
        for solutions in _solve_parts(study, division, request, progress):
            columns = {
                measure: gather_column(
                    measure, division, [solution.measures[measure] for solution in solutions]
                )
                for measure in request.measures
            }
            yield Ranking(study.scenario, request, division, tuple(solutions), columns)


def _solve_parts(
    study: Study, division: Division, request: Request, progress: Progress
) -> Iterator[Sequence[Solution]]:
    """Yields the newest solution of every part, again whenever a sampled one improves.

    The first sampled part decides how many samples are drawn, and the others draw as many. So one
    count, given as `samples`, repeats the whole run.
    """
    network = study.scenario.active

    def solve(part: Part, samples: int | None, share: Progress) -> Iterator[Solution]:
        weights, strengths = network.weights[part.vertices], network.strengths[part.tie_rows]
        return part.solver.solve(weights, strengths, replace(request, samples=samples), share)

    solutions: list[Solution] = []
    leader, refining = 0, None
    for part, share in division.shares(progress):
        if refining is not None:
            solutions.append(last(solve(part, solutions[leader].samples, share)))
            continue
        run = solve(part, request.samples, share)
        solutions.append(next(run))
        if solutions[-1].samples:
            leader, refining = len(solutions) - 1, run
    yield solutions
    for better in refining or ():
        solutions[leader] = better
        yield solutions
    for number, (part, share) in enumerate(division.shares(progress)):
        if 0 < solutions[number].samples < solutions[leader].samples:
            solutions[number] = last(solve(part, solutions[leader].samples, share))
            yield solutions


def last(results: Iterable[_Result]) -> _Result:
    """Runs through ever better results, and returns the final one."""
    return deque(results, maxlen=1)[0]
