"""The lists of partial solutions in the proof of the best group to remove (proof.py).

That proof is a dynamic programme that minimises the pairs: the sum of w(u)·w(v) over all two
vertices that stay connected. Each of its states has some components, and a list of entries. An
entry is a run of floats, and is known by the index of its first. It counts only the vertices that
the programme is done with, and the weight of those that are attached to each component:

    PAIRS  REMOVED  LEFT  RIGHT  WEIGHTS...
    7      2        40    96     3  0         7 pairs, 2 removed, made of the entries at 40 and 96;
                                              3 on the first component, and none on the next

While a step runs, its entries are drafts, in one linked list for each state and number removed.
When it ends, those that no other dominates are stored, each state's together, by number removed.

X dominates Y if it does at least as well however the rest of the network is decided. That is so if
X removes no more, and has enough fewer pairs to make up for its heavier components. Let these
exceed Y's by e in all, and let no component of a solution within the bound weigh more than R. Then
the excess forms at most e·R pairs with the components that it ends up in, and e²/2 with itself.
"""

from typing import NamedTuple

from shapley_gui.engine.indexing import Int32s, u64
from shapley_gui.kernels import inlined
from shapley_gui.network import Floats, Ints

PAIRS, REMOVED, LEFT, RIGHT, WEIGHTS = range(5)
NONE = -1
_ROUNDING = 1e-14  # The relative error allowed for in a sum of pairs: some fifty roundings.
_NEXT = REMOVED  # A draft's list tells how many it removes, so this cell links it to the next.
DRAFTED, STORED, WORK = range(3)  # The counters: floats used in `drafts` and `stored`, and work.


class Entries(NamedTuple):
    """The entries of all finished states, and the drafts of the current step."""

    stored: Floats
    starts: Ints  # The entries of state s are stored[starts[s]:starts[s + 1]].
    drafts: Floats
    lists: Int32s  # [state within its table, number removed]: the first draft, or NONE.
    counters: Ints
    heaviest_component: float  # R, as above.
    lightest_pair: float  # The square of the smallest positive weight.


@inlined
def rounding_margin(entries: Entries, pairs: float) -> float:
    """Returns how far rounding may have moved a sum of `pairs`; 0 if by less than one pair.

    It is above 0 only with very unequal weights. Entries within the margin are all kept, for the
    caller to tell apart in exact arithmetic.
    """
    return _ROUNDING * pairs if _ROUNDING * pairs > entries.lightest_pair else 0.0


@inlined
def _dominates(entries: Entries, floats: Floats, one: int, other: int, components: int) -> bool:
    """Whether the entry at index `one` of `floats` dominates the entry at `other`.

    Both have `components` weights. The caller ensures that `one` removes no more vertices.
    """
    pairs = floats[u64(other + PAIRS)]
    lead = pairs - floats[u64(one + PAIRS)] - rounding_margin(entries, pairs)
    if lead < 0:
        return False
    excess = 0.0
    for cell in range(WEIGHTS, WEIGHTS + components):
        excess += max(floats[u64(one + cell)] - floats[u64(other + cell)], 0.0)
    return bool(excess * (entries.heaviest_component + excess / 2) <= lead)


@inlined
def offer_draft(entries: Entries, row: int, removed: int, components: int) -> None:
    """Adds a new draft to its list unless it is dominated, and unlinks the drafts it dominates.

    The caller has written it at drafts[counters[DRAFTED]], with `components` weights. `row` is its
    state's number within the current table, and `removed` the number of vertices that it removes.
    """
    drafts, new = entries.drafts, entries.counters[DRAFTED]
    previous, other, compared = NONE, int(entries.lists[u64(row), u64(removed)]), 1
    while other != NONE and not _dominates(entries, drafts, other, new, components):
        following = int(drafts[u64(other + _NEXT)])
        if not _dominates(entries, drafts, new, other, components):
            previous = other
        elif previous == NONE:
            entries.lists[u64(row), u64(removed)] = following
        else:
            drafts[u64(previous + _NEXT)] = following
        other, compared = following, compared + 1
    entries.counters[WORK] += compared
    if other == NONE:
        drafts[u64(new + _NEXT)] = entries.lists[u64(row), u64(removed)]
        entries.lists[u64(row), u64(removed)] = new
        entries.counters[DRAFTED] += WEIGHTS + components


@inlined
def store_drafts(entries: Entries, state: int, row: int, components: int) -> None:
    """Appends a state's drafts to `stored`, except those dominated by one that removes fewer.

    `state` is its number among all states, `row` its number within the current table, and
    `components` its number of components. Also sets where the state's entries end in `starts`.
    """
    stored, length = entries.stored, WEIGHTS + components
    first = end = entries.counters[STORED]
    for removed in range(entries.lists.shape[1]):
        draft, last_with_fewer = int(entries.lists[u64(row), u64(removed)]), end - length
        while draft != NONE:
            for cell in range(length):
                stored[u64(end + cell)] = entries.drafts[u64(draft + cell)]
            stored[u64(end + REMOVED)] = removed
            other = last_with_fewer
            while other >= first and not _dominates(entries, stored, other, end, components):
                other -= length
            entries.counters[WORK] += 2 + (last_with_fewer - other) // (2 * length)
            end += length if other < first else 0
            draft = int(entries.drafts[u64(draft + _NEXT)])
    entries.counters[STORED] = entries.starts[state + 1] = end
