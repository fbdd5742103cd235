"""Writes the answer of Break up: the group whose removal leaves the fewest connected pairs.

A connected pair is two people who can reach each other. `answer.before` and `answer.after` describe
the network without and with the removal, and `answer.removal` holds the settings. The window, the
command line and the report share these sentences.
"""

from shapley_gui.notices import counted, listing
from shapley_gui.questions.break_up import BreakUp
from shapley_gui.questions.group_finder import Proof
from shapley_gui.ranking.findings import percent

REPAIR_CAVEAT = "Real networks mend themselves: others step in, and new ties form."
_MAX_SIZES_LISTED, _LARGEST_SIZES_LISTED = 6, 3  # Of more components, only the largest are listed.
_REASONS = {
    Proof.NO_PAIRS: "no pair that counts is left",
    Proof.TREE: "that is proved on a tree decomposition",
    Proof.EVERY_GROUP: "all that could were tried",
}


def verdict(answer: BreakUp) -> str:
    """Returns the heading: the group's size, and whether it is the best possible."""
    among = "" if answer.removal.among is None else " among those chosen"
    how_good = "best possible" if answer.is_proved else "best found"
    return f"Group of {answer.removal.size:,} to remove ({how_good}{among})"


def what_is_left(answer: BreakUp) -> str:
    """Says how many connected pairs the removal leaves."""
    before, after = answer.before.pairs, answer.after.pairs
    pairs = "connected pairs" + ", counted by weight" * answer.is_weighted
    text = f"leaves {pairs_text(after)} of {pairs_text(before)} {pairs}"
    if 0 <= after <= before and before > 0:
        text += f" ({percent(after / before)})"
    return f"Removing {'them' if answer.removal.size > 1 else 'this person'} {text}."


def other_choices(answer: BreakUp, labels: tuple[str, ...]) -> str:
    """Names the members who add nothing or could be replaced, so that none is singled out.

    Each sentence starts with a space, for appending. Returns "" if there are no such members.
    """
    text = ""
    if answer.spare:
        names = listing([labels[vertex] for vertex in answer.spare])
        text = f" Fewer would do: removing {names} adds nothing."
    if answer.replaceable:
        names = listing([labels[vertex] for vertex in answer.replaceable])
        text += f" Someone else would do just as well in place of {names}."
    return text


def components_left(answer: BreakUp) -> str:
    """Says how large the connected components are that the removal leaves."""
    sizes = [f"{size:,}" for size in answer.after.component_sizes if size > 1]
    alone = len(answer.after.component_sizes) - len(sizes)
    parts = [f"{counted(alone, 'person', 'people')} with no tie"] if alone else []
    if len(sizes) > _MAX_SIZES_LISTED:
        largest = listing(sizes[:_LARGEST_SIZES_LISTED])
        parts.insert(0, f"{len(sizes):,} pieces, the largest of {largest} people")
    elif sizes:
        parts.insert(0, f"{counted(len(sizes), 'piece')} of {listing(sizes)} people")
    return f"What remains: {', and '.join(parts) or 'nobody'}."


def how_good(answer: BreakUp) -> str:
    """Says whether the group is proved to be the best, and by which method."""
    if answer.proof is None:
        return "A better group may exist: this one comes from a search."
    among = "" if answer.removal.among is None else " among those chosen"
    return f"No group does better at this size{among}: {_REASONS[answer.proof]}."


def pairs_text(pairs: float) -> str:
    """Formats a count of pairs: as a whole number from 1,000 to 1e15, else to four digits."""
    is_plain = 1000 <= abs(pairs) < 1e15
    return f"{pairs:,.0f}" if is_plain else f"{pairs:.4g}"
