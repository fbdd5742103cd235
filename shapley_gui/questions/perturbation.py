"""Makes random copies of a network as it might really be, given doubts about the data.

A copy drops some ties, scales the weights, and adds ties between open pairs: people who share a
contact and have no tie. A pair (u, v) is stored as the code u * size + v.

`false_ties` is the chance that a tie is dropped, `missing_ties` the number added as a share of all
ties, and `weight_spread` the most by which a weight's factor differs from 1. `scenario.active` is
the network after the user's edits; the listed ties also include those that the user removed.
"""

import numpy as np

from shapley_gui.network import Ints, Network
from shapley_gui.records import Certainty
from shapley_gui.study.question_settings import DOUBTFUL_CHANCE, Perturbation
from shapley_gui.study.scenario import Scenario

_MAX_PATHS_TO_LIST = 5_000_000
"""With more paths of length 2 than this, open pairs are drawn by rejection and not listed."""
_MAX_DRAWS_PER_TIE = 200  # Ends the drawing where hardly any pair is open.


class Perturber:
    """Makes the perturbed copies of one scenario. It is thread-safe."""

    def __init__(self, scenario: Scenario, perturbation: Perturbation) -> None:
        """Computes each tie's chance of being dropped, and lists the open pairs if they are few."""
        self._scenario, self._perturbation = scenario, perturbation
        network = scenario.active
        chances = np.full(len(scenario.network.ties), perturbation.false_ties)
        for row, mark in scenario.certainty.items():
            is_certain = mark is Certainty.CERTAIN
            chances[row] = 0 if is_certain else max(DOUBTFUL_CHANCE, perturbation.false_ties)
        self._drop_chances = chances[scenario.active_ties]
        # A tie that the user removed is known to be absent, so it is never added.
        self._listed = np.sort(_codes(scenario.network.ties[scenario.listed_ties], network.size))
        self._paths = network.degrees * (network.degrees - 1) // 2
        self._open_pairs: Ints | None = None
        if perturbation.missing_ties and self._paths.sum() <= _MAX_PATHS_TO_LIST:
            self._open_pairs = np.setdiff1d(_ends_of_paths(network), self._listed)

    def copy(self, seed: int, run: int) -> Network:
        """Returns the copy for this seed and run; the network itself if nothing changed."""
        random, perturbation = np.random.default_rng([seed, run]), self._perturbation
        network = self._scenario.active
        kept = random.random(len(network.ties)) >= self._drop_chances
        # Round at random, so that 0.2 ties means one tie in a fifth of the runs.
        count = int(perturbation.missing_ties * len(network.ties) + random.random())
        added = np.column_stack(np.divmod(self._draw_pairs(count, random), network.size))
        if kept.all() and not len(added) and not perturbation.weight_spread:
            return network
        factors = 1 + (perturbation.weight_spread or 0) * random.uniform(-1, 1, network.size)
        # A tie that went unnoticed is taken to be as weak as the weakest that is known.
        weakest = np.full(len(added), network.strengths.min(initial=np.inf))
        return Network(
            network.ids,
            network.labels,
            network.weights * factors,
            np.vstack([network.ties[kept], added]),
            np.concatenate([network.strengths[kept], weakest]),
        )

    def _draw_pairs(self, count: int, random: np.random.Generator) -> Ints:
        """Returns the codes of `count` distinct open pairs, drawn uniformly.

        It returns fewer if there are not that many, or if rejection sampling runs out of draws.
        """
        if not count:
            return np.empty(0, np.int64)
        if self._open_pairs is not None:
            return random.choice(self._open_pairs, min(count, len(self._open_pairs)), replace=False)
        network, drawn = self._scenario.active, dict[int, None]()
        paths_up_to = np.cumsum(self._paths)
        for _ in range(_MAX_DRAWS_PER_TIE * count):
            # Draw a path of length 2 uniformly: first its middle vertex, then its two ends.
            middle = int(paths_up_to.searchsorted(random.integers(paths_up_to[-1]), side="right"))
            one, other = np.sort(random.choice(network.neighbours(middle), 2, replace=False))
            code = int(one * network.size + other)
            place = min(int(self._listed.searchsorted(code)), len(self._listed) - 1)
            if self._listed[place] == code:
                continue
            # A pair with three common contacts comes up three times as often, so keep a third.
            common = np.intersect1d(network.neighbours(one), network.neighbours(other), True)
            if random.random() * len(common) < 1:
                drawn[code] = None
            if len(drawn) == count:
                break
        return np.array(list(drawn), dtype=np.int64)


def _codes(pairs: Ints, size: int) -> Ints:
    """Returns one number for each pair (u, v): u * size + v."""
    return pairs[:, 0] * size + pairs[:, 1]


def _ends_of_paths(network: Network) -> Ints:
    """Returns the codes of the pairs who share a contact, once for each such contact."""
    codes = [np.empty(0, np.int64)]
    for middle in np.flatnonzero(network.degrees > 1).tolist():
        contacts = network.neighbours(middle)
        pairs = contacts[np.column_stack(np.triu_indices(len(contacts), 1))]
        codes.append(_codes(pairs, network.size))
    return np.concatenate(codes)
