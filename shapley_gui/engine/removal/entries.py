"""The lists of partial solutions in the proof of the best group to remove (proof.py).

That proof is a dynamic programme. Each of its states has some components, and a list of entries. An
entry is a run of floats, and is known by the place of its first. It counts only the vertices that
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
DRAFTED, STORED, WORK = range(3)  # The counters: floats in use, and steps taken.


class Entries(NamedTuple):
    stored: Floats
    starts: Ints  # The entries of state s are stored[starts[s]:starts[s + 1]].
    drafts: Floats
    lists: Int32s  # [state within its table, number removed]: the first draft, or NONE.
    counters: Ints
    heaviest_component: float  # R, as above.
    lightest_pair: float


@inlined
def rounding_margin(entries: Entries, pairs: float) -> float:
    """Returns how far rounding may move this sum; 0 unless that could hide a whole pair.

    That takes very unequal weights. Entries within the margin are all kept, for the caller to tell
    apart in exact arithmetic.
    """
    return _ROUNDING * pairs if _ROUNDING * pairs > entries.lightest_pair else 0.0


@inlined
def _dominates(entries: Entries, floats: Floats, one: int, other: int, components: int) -> bool:
    """Whether `one` does as well as `other`, given that it removes no more."""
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
    """Lists the entry written behind the drafts, unless dominated; drops those it dominates."""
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
    """Stores a state's drafts, but for those that one with fewer removed dominates."""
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
