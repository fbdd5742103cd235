"""Small jobs that together call every kernel, and so get it compiled; the most needed first.

They call the same functions as the user's jobs, so the kernels get the same argument types. A test
names any kernel that no step reaches.
"""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from shapley_gui.drawing.network_layout import compute_layout
from shapley_gui.drawing.tree_picture import tree_picture
from shapley_gui.engine.request import Method
from shapley_gui.errors import ShapleyError
from shapley_gui.games import Game, Index
from shapley_gui.network import Network
from shapley_gui.progress import SILENT
from shapley_gui.questions.break_up import best_group
from shapley_gui.ranking.centrality import centralities
from shapley_gui.ranking.cut_vertices import cut_vertices
from shapley_gui.ranking.partition import Partition
from shapley_gui.ranking.ranker import Ranker
from shapley_gui.study.options import Options
from shapley_gui.study.study import Study


def _study(size: int, spans: tuple[int, ...]) -> Study:
    """Returns a ring of vertices, each tied to those at these distances, with unequal weights."""
    ring = Network.numbered(size, [(v, (v + span) % size) for span in spans for v in range(size)])
    weights, strengths = (np.linspace(1, 2, count) for count in (size, len(ring.ties)))
    return Study.of("ring", replace(ring, weights=weights, strengths=strengths))


_NARROW = _study(10, (1, 2))
_WIDE = _study(26, (1, 5, 8))


def _rank(study: Study, options: Options) -> None:
    """Ranks a study with these options, and discards the result."""
    with suppress(ShapleyError):  # Not every method takes every game.
        deque(Ranker().rank(replace(study, options=options), SILENT), maxlen=0)


def _partition() -> Partition:
    return Ranker().partition(_NARROW, SILENT)


STEPS: list[Callable[[], object]] = [
    partial(_rank, _NARROW, Options()),
    partial(compute_layout, _NARROW.network, SILENT),
    lambda: centralities(_partition(), SILENT),
    lambda: tree_picture(_partition(), False, SILENT),
    partial(_rank, _NARROW, Options(game=Game.PAIRS)),
    partial(cut_vertices, _NARROW.network),
    partial(_rank, _WIDE, Options(method=Method.SWEEP)),
    partial(_rank, _NARROW, Options(method=Method.STRUCTURED, samples=64)),
    lambda: deque(best_group(_NARROW, SILENT), maxlen=0),
    *(
        partial(_rank, _NARROW, Options(game=game, index=index, method=method, samples=64))
        for index, method, game in product(Index, Method, Game)
    ),
]
