"""Ranks a study: the one route that the window, the command line and Python share.

A study holds the options and the scenario, which is the network after the user's edits. It is
partitioned into parts that are ranked separately (usually just its largest component), each with
its own solver. A measure is an index (Shapley or Banzhaf) in one game.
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
from shapley_gui.ranking.partition import Part, Partition, partition_inputs, partition_study
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.study import Study

_Result = TypeVar("_Result")


def ranking_inputs(study: Study) -> tuple[object, ...]:
    """Returns all that a ranking depends on, as a cache key. Names and attributes are not in it."""
    scenario, request = study.scenario, study.options.request
    uses_strengths = any(measure.game.uses_strengths for measure in request.measures)
    strengths = scenario.strengths_digest if uses_strengths else None
    return partition_inputs(study), scenario.weights_digest, strengths, request


class Ranker:
    """Ranks studies, and caches the last few partitions with their solvers.

    Compiling a solver is costly, and the cache spares that after a change of weights or an Undo.
    """

    def __init__(self) -> None:
        self._partitions: deque[Partition] = deque(maxlen=3)
        self._lock = Lock()

    def partition(self, study: Study, progress: Progress) -> Partition:
        """Returns the study's parts with their solvers, from the cache if they are there."""
        with self._lock:
            known = next((each for each in self._partitions if each.is_current_for(study)), None)
            if known is not None:
                self._partitions.remove(known)
            self._partitions.append(known or partition_study(study, progress))
            return self._partitions[-1]

    def rank(
        self, study: Study, progress: Progress, only: Measure | None = None
    ) -> Iterator[Ranking]:
        """Yields an exact ranking once, or estimates that get better and better.

        `only` limits the work to one measure.
        """
        request = study.options.request
        if only is not None:
            request = replace(request, measures=(only,))
        partition = self.partition(study, progress)
        for solutions in _solve_parts(study, partition, request, progress):
            columns = {
                measure: gather_column(
                    measure, partition, [solution.measures[measure] for solution in solutions]
                )
                for measure in request.measures
            }
            yield Ranking(study.scenario, request, partition, tuple(solutions), columns)


def _solve_parts(
    study: Study, partition: Partition, request: Request, progress: Progress
) -> Iterator[Sequence[Solution]]:
    """Yields the newest solution of every part, again whenever a sampled one improves.

    The first sampled part decides how many samples are drawn, and the others draw as many. So
    passing that one count as `request.samples` reproduces the run. The list is updated in place.
    """
    network = study.scenario.active

    def solve(part: Part, samples: int | None, share: Progress) -> Iterator[Solution]:
        weights, strengths = network.weights[part.vertices], network.strengths[part.tie_rows]
        return part.solver.solve(weights, strengths, replace(request, samples=samples), share)

    solutions: list[Solution] = []
    first_sampled, refining = 0, None
    for part, share in partition.parts_with_progress(progress):
        if refining is not None:
            solutions.append(last(solve(part, solutions[first_sampled].samples, share)))
            continue
        run = solve(part, request.samples, share)
        solutions.append(next(run))
        if solutions[-1].samples:
            first_sampled, refining = len(solutions) - 1, run
    yield solutions
    for better in refining or ():
        solutions[first_sampled] = better
        yield solutions
    # Bring the other sampled parts up to the final number of samples.
    for number, (part, share) in enumerate(partition.parts_with_progress(progress)):
        if 0 < solutions[number].samples < solutions[first_sampled].samples:
            solutions[number] = last(solve(part, solutions[first_sampled].samples, share))
            yield solutions


def last(results: Iterable[_Result]) -> _Result:
    """Exhausts an iterable, such as one of improving results, and returns its last item."""
    return deque(results, maxlen=1)[0]
