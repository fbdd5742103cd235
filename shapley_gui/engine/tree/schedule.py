"""Decides in which order the tables of a dynamic programme on a tree decomposition are joined.

A table's scope is the set of vertices that it ranges over, as bits. The vertices take turns, in the
order of their elimination. In its turn a vertex joins the tables that were handed to it with its
own inputs (absent or present), and is forgotten: it leaves the scope. The table that remains ranges
over its separator, its neighbours at its elimination, and goes to the member of the separator whose
turn comes first: its parent. For the path a - b - c, eliminated from the left:

    turn   left          right                       forgets   leaves a table over
    a      the constant  a's inputs, with b as new   a         b
    b      a's table     b's inputs, with c as new   b         c
    c      b's table     c's inputs                  c         nothing
"""

from bisect import insort_left
from collections import deque
from typing import NamedTuple

import numpy as np

from shapley_gui.decomposition.colouring import Colouring
from shapley_gui.kernels import inlined
from shapley_gui.network import Ints
from shapley_gui.progress import Progress

TURN, _LEFT, _RIGHT, LEFT_SCOPE, _RIGHT_SCOPE, FORGETS = range(6)  # The columns of a schedule.
OWN = -1
"""In place of a step: on the left the constant 1, on the right the inputs of the turn's vertex."""
_MAX_SCOPES_TO_COMPARE = 64  # Keeps the choice of a partner from being quadratic at a hub.

_Table = tuple[int, int]  # (scope, the step that makes it)


class JoinStep(NamedTuple):
    """One row of a schedule: the join of a left and a right table."""

    turn: int
    left: int  # The step that makes the left table, or OWN.
    right: int
    left_scope: int
    shared: int  # The vertices in both scopes.
    fresh: int  # Those in the right scope only.
    forgets: int  # The bit of the vertex that is forgotten, or 0.


@inlined
def step_at(schedule: Ints, number: int) -> JoinStep:
    """Returns row `number` of the schedule as a `JoinStep`."""
    row = schedule[number]
    scope, other = row[LEFT_SCOPE], row[_RIGHT_SCOPE]
    return JoinStep(
        row[TURN], row[_LEFT], row[_RIGHT], scope, scope & other, other & ~scope, row[FORGETS]
    )


def make_schedule(colouring: Colouring, progress: Progress) -> Ints:
    """Returns one row for each step, with the columns TURN to FORGETS.

    `colouring` gives each turn's bit and separator. The last steps join the tables of the network's
    components into one.
    """
    size = len(colouring.colour)
    has_parent = colouring.separator != 0
    parents = np.full(size, size)
    parents[has_parent] = colouring.members[colouring.starts[:-1][has_parent]]
    schedule = _Schedule()
    handed: dict[int, list[_Table]] = {}
    turns = _depth_first(parents.tolist())
    columns = (turns, parents[turns], 1 << colouring.colour[turns], colouring.separator[turns])
    for turn, parent, bit, separator in zip(*(each.tolist() for each in columns), strict=True):
        progress.check()
        schedule.turn = turn
        step = schedule.eliminate(bit, separator, handed.pop(turn, []))
        handed.setdefault(parent, []).append((separator, step))
    schedule.join_in_pairs(handed[size])
    return np.array(schedule.cells, dtype=np.int64).reshape(-1, FORGETS + 1)


def _depth_first(parents: list[int]) -> Ints:
    """Returns the turns in post-order, so that a table is read while it is still in the cache.

    parents[turn] is a later turn, or len(parents) for a root.
    """
    # below[turn] counts its descendants, and offsets[turn] the turns that go before its subtree.
    below = [0] * (len(parents) + 1)
    offsets = []
    for turn, parent in enumerate(parents):
        offsets.append(below[parent])
        below[parent] += below[turn] + 1
    offsets.append(0)
    for turn in reversed(range(len(parents))):
        offsets[turn] += offsets[parents[turn]]
    return np.argsort(np.add(offsets, below)[:-1])


class _Schedule:
    """A schedule under construction, with its rows end to end in `cells`."""

    def __init__(self) -> None:
        self.cells: list[int] = []
        self.turn = self.steps = 0

    def join(self, left: _Table, right: _Table) -> _Table:
        """Adds a step and returns its table. It runs fastest with the larger table on the left."""
        self.cells += (self.turn, left[1], right[1], left[0], right[0], 0)
        self.steps += 1
        return left[0] | right[0], self.steps - 1

    def eliminate(self, bit: int, separator: int, tables: list[_Table]) -> int:
        """Adds the steps that join a vertex's inputs with the `tables` handed to it.

        `bit` is the vertex's bit. Members of the separator that no table covers enter the scope
        along with the inputs. Returns the number of the last step, which forgets the vertex.
        """
        uncovered = separator
        for scope, _ in tables:
            uncovered &= ~scope
        inputs = bit | uncovered, OWN
        if len(tables) <= 1:
            _, step = self.join(tables[0] if tables else (0, OWN), inputs)
        else:
            tables.sort(key=_size)
            if (tables[0][0] | uncovered).bit_count() <= _size(tables[-1]):
                # The inputs go into the smallest table, which spares the largest a step.
                tables[0] = self.join(tables[0], inputs)
                _, step = self._join_all(tables)
            else:
                _, step = self.join(self._join_all(tables), inputs)
        self.cells[-1] = bit  # The last row's FORGETS.
        return step

    def join_in_pairs(self, tables: list[_Table]) -> _Table:
        """Joins the tables in a balanced tree: a chain would pile up rounding errors at a hub."""
        if len(tables) == 1:
            return tables[0]
        waiting = deque(tables)
        while len(waiting) > 1:
            waiting.append(self.join(waiting.popleft(), waiting.popleft()))
        return waiting[0]

    def _join_all(self, tables: list[_Table]) -> _Table:
        """Joins the tables into one and returns it.

        Equal scopes are joined first. Then the smallest table is joined, again and again, with the
        one that gives the smallest joint scope.
        """
        if len(tables) == 2:
            one, other = tables
            return self.join(one, other) if _size(one) > _size(other) else self.join(other, one)
        by_scope: dict[int, list[_Table]] = {}
        for table in tables:
            by_scope.setdefault(table[0], []).append(table)
        waiting = sorted(map(self.join_in_pairs, by_scope.values()), key=_size)
        while len(waiting) > 1:
            smallest = waiting.pop(0)
            near = waiting[:_MAX_SCOPES_TO_COMPARE]
            joint_sizes = [(scope | smallest[0]).bit_count() for scope, _ in near]
            partner = waiting.pop(joint_sizes.index(min(joint_sizes)))
            insort_left(waiting, self.join(partner, smallest), key=_size)
        return waiting[0]


def _size(table: _Table) -> int:
    """Returns the number of vertices in the table's scope."""
    return table[0].bit_count()
