"""Says what a ranking shows. The window, the command line and the report share these sentences.

A connected pair is two people who can reach each other. A part is a set of people who are ranked
together; part 0 is the largest, and usually the largest connected group. A measure is an index
(Shapley or Banzhaf) in one game. A scenario is the network after the user's edits and filter (the
scope), and a comparison holds the changes since an earlier one. `labels` are the names by vertex.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from shapley_gui.engine.request import BRUTE_FORCE, Measure, Method
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.games import Game
from shapley_gui.network import Floats, Ints
from shapley_gui.notices import bidi_isolated, counted, listing
from shapley_gui.ranking.comparison import Comparison, connected_pairs
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.scenario import Scenario

_MAX_NAMED = 5  # In a list of changes; the rest are counted.
_LAST_LEADING_RANK = 3  # The sentence on the leaders names those down to this rank.
_NOTABLE_RANK = 10
"""Someone who is cut off is named with their earlier rank, if that was this good."""

METHOD_NAMES: dict[str, str] = {
    Method.TREE: "the tree",
    Method.SWEEP: "the sweep",
    Method.ENUMERATE: "enumeration",
    Method.RANDOM: "random sampling",
    Method.STRUCTURED: "structured sampling",
    BRUTE_FORCE: "brute force",
}


def percent(share: float) -> str:
    """Formats a fraction as a whole percentage, with "under 1 %" and "over 99 %" near the ends."""
    if 0 < share < 0.01:
        return "under 1 %"
    return "over 99 %" if 0.99 < share < 1 else f"{share * 100:.0f} %"


def describe_changes(comparison: Comparison, labels: tuple[str, ...]) -> list[str]:
    """Says what an edit did to the network: who was cut off or linked, and the pairs lost."""
    ranks, sentences = comparison.before.ranks, []
    if len(comparison.cut_off):
        names = [
            bidi_isolated(labels[vertex])
            + f" (was rank {ranks[vertex]})" * bool(0 < ranks[vertex] <= _NOTABLE_RANK)
            for vertex in comparison.cut_off.tolist()
        ]
        sentences.append(f"Cut off from the main group: {listing(names, _MAX_NAMED)}.")
    if len(comparison.linked):
        names = [labels[vertex] for vertex in comparison.linked.tolist()]
        sentences.append(f"Now linked to the main group: {listing(names, _MAX_NAMED)}.")
    if len(comparison.not_seen):
        names = [labels[vertex] for vertex in comparison.not_seen.tolist()]
        sentences.append(f"Not seen within the scope: {listing(names, _MAX_NAMED)}.")
    return sentences + _describe_pairs(comparison)


def _describe_pairs(comparison: Comparison) -> list[str]:
    """Says how the number of connected pairs changed."""
    before, now, kept = comparison.pairs_before, comparison.pairs_now, comparison.pairs_kept
    if kept < before:
        lost = percent(1 - kept / before)
        text = f"Of the connected pairs, {lost} are lost: {kept:,} of {before:,} are left."
        start = "With people merged or split" if comparison.is_regrouped else "In all"
        return [text] + [f"{start}, the network now has {counted(now, 'connected pair')}."] * (
            now != kept
        )
    if now > before:
        return [f"The connected pairs grew from {before:,} to {now:,}."]
    if comparison.is_regrouped:
        return [f"No pair has lost touch, and the {before:,} connected pairs are now {now:,}."]
    return ["Everyone can reach the same people as before."]


def gainers_and_losers(comparison: Comparison, most: int) -> tuple[Ints, Ints]:
    """Returns (gainers, losers) of value: up to `most` vertices each, the largest change first."""
    gains: Floats = np.nan_to_num(comparison.gains)

    def largest_positive(amounts: Floats) -> Ints:
        order = np.lexsort((comparison.now.ranks, -amounts))[:most]
        return order[amounts[order] > 0]

    return largest_positive(gains), largest_positive(-gains)


def describe_selection(scenario: Scenario, people: Sequence[int]) -> str:
    """Says how many ties `people` have, and what share of the others' pairs depend on them."""
    ends = np.isin(scenario.active.ties, people).sum(axis=1)
    text = (
        f"They have {counted(int((ends == 2).sum()), 'tie')} among them and {(ends == 1).sum():,} "
        "to others."
    )
    is_other = ~np.isin(np.arange(scenario.network.size), people)
    before = connected_pairs(scenario, is_other)
    lost = before - connected_pairs(scenario.removing(people))
    if not lost:
        return text + " Nobody else needs them to reach anyone." * bool(before)
    return f"{text} Without them, {percent(lost / before)} of the others' pairs lose touch."


def is_inconclusive(ranking: Ranking, measure: Measure) -> bool:
    """Whether the largest part's values are estimates, none of them clearly above 0."""
    if not ranking.solutions or ranking.solutions[0].measures[measure].errors is None:
        return False
    column, part = ranking.columns[measure], ranking.partition.parts[0].vertices
    return not (column.values[part] > column.errors[part]).any()


def describe_leaders(ranking: Ranking, measure: Measure) -> str:
    """Says who ranks first and who follows.

    Those who share a rank are named or counted together.
    """
    column, labels = ranking.columns[measure], ranking.scenario.network.labels
    order = ranking.order(measure)
    order = order[ranking.part_numbers[order] == 0]
    first = order[column.ranks[order] == 1]
    ahead = order[column.ranks[order] <= _LAST_LEADING_RANK]
    start = f"By {GAME_NAMES[measure.game].lower()}"
    if len(ranking.partition.parts) > 1:
        start += ", in the largest group"

    def named(vertices: Ints) -> str:
        return listing([labels[vertex] for vertex in vertices.tolist()])

    if is_inconclusive(ranking, measure):
        return f"{start}, the estimates say nothing about who leads: none is clearly above 0."
    contenders = order[column.best_ranks[order] == 1]
    # Estimates that came out equal may differ in truth.
    if len(contenders) > 1 and (len(contenders) > len(first) or column.errors[first].any()):
        return f"{start}, the estimates leave first place open between {named(contenders)}."
    if len(first) > 1:
        return f"{start}, {named(first)} share first place."
    following = f", followed by {named(ahead[1:])}" if len(ahead) > 1 else ""
    is_open = (column.worst_ranks[ahead] > column.best_ranks[ahead]).any()
    doubt = ", though the estimates leave the places after the first open" * bool(is_open)
    return f"{start}, {named(first)} ranks first{following}{doubt}."


def explain_value(scenario: Scenario, game: Game, vertex: int) -> str:
    """Says why a vertex has its value: its position, and its weight or strength if they count."""
    network = scenario.active
    text = _describe_position(scenario, vertex)
    weights, weight = network.weights[scenario.present], network.weights[vertex]
    median = float(np.median(weights))
    if game.uses_weights and weight != median:
        side = "more" if weight > median else "less"
        text += f" Weighs {weight:g}, {side} than the usual {median:g}."
    own = network.strengths[(network.ties == vertex).any(axis=1)]
    strongest = network.strengths.max(initial=0)
    if game.uses_strengths and own.max(initial=0) == strongest > network.strengths.min(initial=inf):
        text += " Holds a tie of the greatest strength."
    return text


def _describe_position(scenario: Scenario, vertex: int) -> str:
    """Describes a vertex's place in the network: isolated, a leaf, a cut vertex or a go-between."""
    network = scenario.active
    contacts = network.neighbours(vertex)

    def named(vertices: Ints) -> str:
        """Lists up to three names, highest degree first. Of more, it names two and counts."""
        by_ties = vertices[np.argsort(-network.degrees[vertices], kind="stable")]
        return listing(
            [network.labels[each] for each in by_ties.tolist()], 2 + (len(vertices) == 3)
        )

    if len(contacts) < 2:
        if not len(contacts):
            return "Has no ties, and so holds nobody together."
        return f"Hangs on one tie, to {named(contacts)}, and links nobody else."
    is_contact = np.isin(np.arange(network.size), contacts)
    pieces = [piece for piece in scenario.removing([vertex]).groups if is_contact[piece].any()]
    ties = counted(len(contacts), "tie")
    if len(pieces) > 1:
        # Where no piece is the main one, all depend on this vertex alike.
        if len(pieces[0]) > len(pieces[1]):
            return f"The only link for {named(np.concatenate(pieces[1:]))}. Has {ties}."
        return f"The only link between {counted(len(pieces), 'part')} of the network. Has {ties}."
    if len(with_two := contacts[network.degrees[contacts] == 2]):
        return f"One of the only two contacts of {named(with_two)}. Has {ties}."
    pairs = len(contacts) * (len(contacts) - 1) // 2
    apart = pairs - int(np.isin(network.ties, contacts).all(axis=1).sum())
    if not apart:
        return f"Has {ties}, but all these contacts are tied to each other, and need no go-between."
    return (
        f"Has {ties}, and is a go-between for {counted(apart, 'pair')} of contacts with no tie "
        "of their own, though other routes exist."
    )
