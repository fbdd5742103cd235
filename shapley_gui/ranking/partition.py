"""Partitions a scenario (the edited data) into the parts that are ranked, each with its own solver.

A group is a connected component. An option decides whether the parts are the largest group, each
group, or everyone as a single part. A scenario's `listed` people and ties are those within its
scope. `present` and `active` leave out what the user has removed from those.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from shapley_gui.decomposition.find import find_decomposition
from shapley_gui.decomposition.reshape import combine, restrict
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.decomposition.validate import find_flaw
from shapley_gui.engine.solver import Solver
from shapley_gui.games import Combine, Game
from shapley_gui.network import Ints, Network, group_numbers
from shapley_gui.notices import Notice, Topic, counted
from shapley_gui.progress import Progress
from shapley_gui.study.options import Components
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study

_WORTH_ACROSS_GROUPS = {
    Combine.ONLY: "nothing",
    Combine.BEST: "as much as its best connected part",
    Combine.SUM: "the sum of its connected parts",
}
"""In words, what a coalition across two groups is worth in each kind of game."""


@dataclass(frozen=True, eq=False)
class Part:
    """A set of vertices that is ranked by itself."""

    vertices: Ints
    tie_rows: Ints
    """Rows of the scenario's active ties."""
    solver: Solver

    def network(self, scenario: Scenario) -> Network:
        """Returns the part as a network of its own, with a scenario's weights and strengths."""
        return _subnetwork(scenario.active, self.vertices, self.tie_rows)


@dataclass(frozen=True, eq=False)
class Partition:
    """The parts of a scenario. It ignores weights and strengths, so new ones reuse its solvers."""

    scenario: Scenario
    components: Components
    supplied: TreeDecomposition | None
    """The tree decomposition that the user or the file gave, if any."""
    supplied_fits: bool
    groups: tuple[Ints, ...]
    """All connected groups, ranked or not, the largest first."""
    parts: tuple[Part, ...]

    @property
    def inputs(self) -> tuple[object, ...]:
        return self.scenario.structure_digest, self.components, self.supplied

    def is_current_for(self, study: Study) -> bool:
        """Whether this was made from the same ties and options as the study has."""
        return self.inputs == partition_inputs(study)

    @property
    def ranked(self) -> Ints:
        """The vertices of all parts, in ascending order."""
        members = [np.empty(0, np.int64), *(part.vertices for part in self.parts)]
        return np.sort(np.concatenate(members))

    def part_of(self, vertex: int) -> Part | None:
        return next((part for part in self.parts if vertex in part.vertices), None)

    def parts_with_progress(self, progress: Progress) -> Iterator[tuple[Part, Progress]]:
        """Yields each part with a stretch of the progress in proportion to its size."""
        total, done = sum(len(part.vertices) for part in self.parts), 0
        for part in self.parts:
            progress.check()
            yield part, progress.part(done / total, (done + len(part.vertices)) / total)
            done += len(part.vertices)

    def decomposition(self, progress: Progress) -> TreeDecomposition:
        """Returns one tree decomposition of all ranked vertices."""
        return combine(self._trees(progress))

    def whole_decomposition(self, progress: Progress) -> TreeDecomposition:
        """Returns one tree decomposition of all vertices, ranked or not, as a .td file needs."""
        network = self.scenario.active
        others = np.setdiff1d(np.arange(network.size), self.ranked)
        trees = self._trees(progress)
        if len(others):
            trees.append((others, find_decomposition(network.induced(others), progress)))
        return combine(trees)

    def _trees(self, progress: Progress) -> list[tuple[Ints, TreeDecomposition]]:
        """Returns each part's vertices and its tree decomposition."""
        return [
            (part.vertices, part.solver.decomposition(share))
            for part, share in self.parts_with_progress(progress)
        ]


def partition_inputs(study: Study) -> tuple[object, ...]:
    """Returns all that a study's partition depends on, for use as a cache key."""
    return study.scenario.structure_digest, study.options.components, study.decomposition


def partition_study(study: Study, progress: Progress) -> Partition:
    """Finds the study's parts.

    Their solvers use the supplied decomposition if it is still valid.
    """
    scenario, components, supplied = study.scenario, study.options.components, study.decomposition
    network = scenario.active
    progress.report("Finding the connected groups")
    groups = scenario.groups
    if components is Components.WHOLE and groups:
        chosen: Sequence[Ints] = [np.flatnonzero(scenario.present)]
    else:
        chosen = groups if components is Components.EACH else groups[:1]
    valid_tree = supplied if supplied and find_flaw(network, supplied) is None else None
    parts = []
    for vertices, tie_rows in zip(chosen, _tie_rows(network, chosen), strict=True):
        progress.check()
        tree = restrict(valid_tree, vertices) if valid_tree and len(vertices) > 1 else None
        parts.append(
            Part(vertices, tie_rows, Solver(_subnetwork(network, vertices, tie_rows), tree))
        )
    return Partition(scenario, components, supplied, valid_tree is not None, groups, tuple(parts))


def partition_notices(study: Study, partition: Partition) -> tuple[Notice, ...]:
    """Returns notices on a network that is empty or split, and on a decomposition that is unfit."""
    notices = []
    if not partition.groups:
        notices.append(Notice("There are no people to rank."))
    if len(partition.groups) > 1:
        text = (
            f"{_describe_split(study.scenario)} {_describe_ranked(partition, study.options.game)}"
        )
        notices.append(Notice(text, Topic.COMPONENTS, _unranked_names(study, partition)))
    if partition.supplied and not partition.supplied_fits:
        notices.append(
            Notice("The loaded decomposition does not hold every tie now, so a new one was found.")
        )
    return tuple(notices)


def _describe_split(scenario: Scenario) -> str:
    """Says how many groups there are, and blames the removals if there were fewer without them."""
    groups, network = len(scenario.groups), scenario.network
    has_removals = scenario.removed_vertices or scenario.removed_ties
    before_removals = replace(network, ties=network.ties[scenario.listed_ties])
    if has_removals and groups > len(before_removals.components_among(scenario.listed)):
        return f"The removals split the network: it now has {groups:,} separate groups."
    return f"The network has {groups:,} separate groups."


def _describe_ranked(partition: Partition, game: Game) -> str:
    """Says which of several groups are ranked, and what that means for the values."""
    if partition.components is Components.EACH:
        return "Each is ranked by itself, so values compare only within a group."
    if partition.components is Components.WHOLE:
        worth = _WORTH_ACROSS_GROUPS[game.rules.combine]
        return f"They are ranked as one, so a coalition that spans two of them is worth {worth}."
    largest, total = len(partition.groups[0]), sum(map(len, partition.groups))
    equals = sum(len(group) == largest for group in partition.groups)
    which = "the largest connected group" if equals == 1 else f"one of the {equals:,} largest"
    how = " It was chosen by most ties, and then by the first id." * (equals > 1)
    return f"Ranking {which}: {largest:,} of {counted(total, 'person', 'people')}.{how}"


def _unranked_names(study: Study, partition: Partition) -> tuple[str, ...]:
    """Returns the names of those who are left out because only the largest group is ranked."""
    if partition.components is not Components.LARGEST:
        return ()
    labels = study.network.labels
    return tuple(labels[vertex] for group in partition.groups[1:] for vertex in group.tolist())


def _tie_rows(network: Network, groups: Sequence[Ints]) -> list[Ints]:
    """Returns the rows of each group's ties, in one pass: one for each group would be quadratic."""
    owners = group_numbers(groups, network.size)[network.ties[:, 0]]
    ends = np.cumsum(np.bincount(owners, minlength=len(groups) + 1))
    return np.split(np.argsort(owners, kind="stable"), ends)[: len(groups)]


def _subnetwork(network: Network, vertices: Ints, tie_rows: Ints) -> Network:
    """Returns the network of these vertices and ties, renumbered from 0."""
    kept = vertices.tolist()
    return Network(
        tuple(network.ids[vertex] for vertex in kept),
        tuple(network.labels[vertex] for vertex in kept),
        network.weights[vertices],
        np.searchsorted(vertices, network.ties[tie_rows]).astype(np.int64),
        network.strengths[tie_rows],
    )
