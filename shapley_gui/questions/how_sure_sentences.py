"""Writes the answer of How sure: how the ranks hold up in many perturbed copies of a network.

The window, the command line and the report share these sentences. A run ranks one copy. `top_share`
is each person's share of runs within the first `top` ranks, and `rivals` marks who competes for
them: everyone, or the largest component. `labels` are the names by vertex.
"""

from shapley_gui.notices import bidi_isolated, counted, listing
from shapley_gui.questions.how_sure import SMALL_NOISE, Robustness
from shapley_gui.ranking.findings import percent
from shapley_gui.records import Certainty
from shapley_gui.study.question_settings import DOUBTFUL_CHANCE

_STAYING_SHARE = 0.9  # To "stay" in the top is to be there in more than this share of the runs.
_MAX_NAMED = 8
_LESS_NOISY = " Connected pairs needs far fewer samples."


def who_stays(robustness: Robustness, labels: tuple[str, ...]) -> str:
    """Says who stays in the top places in nearly all runs, or else who comes closest."""
    top, shares, leaders = robustness.perturbation.top, robustness.top_share, robustness.leaders()
    often = (
        f"in the top {top:,} in over {percent(_STAYING_SHARE)} of {counted(robustness.runs, 'run')}"
    )
    often += "" if robustness.rivals.all() else ", within the largest group"
    sure = [labels[vertex] for vertex in leaders[shares[leaders] > _STAYING_SHARE].tolist()]
    if not sure:
        best = int(leaders[shares[leaders].argmax()])
        name = bidi_isolated(labels[best])
        return f"Nobody stays {often}; {name} comes closest, with {percent(shares[best])}."
    text = f"{listing(sure, _MAX_NAMED)} {'stays' if len(sure) == 1 else 'stay'} {often}"
    others = min(top, len(leaders)) - len(sure)
    if others <= 0:
        return f"{text}{', since some share a rank' * (len(sure) > top)}."
    return f"{text}; the other {'place is' if others == 1 else f'{others:,} places are'} open."


def assumptions(robustness: Robustness) -> str:
    """Says how the copies were perturbed."""
    perturbation, scenario = robustness.perturbation, robustness.scenario
    weights = "the weights stay as they are"
    if perturbation.weight_spread:
        weights = f"every weight is off by up to {100 * perturbation.weight_spread:g} %"
    text = (
        f"In each run, every tie is dropped with a chance of {100 * perturbation.false_ties:g} %, "
        f"{100 * perturbation.missing_ties:g} % more ties are added between people who share a "
        f"contact, "
        f"and {weights}."
    )
    marks = [mark for row, mark in scenario.certainty.items() if scenario.active_ties[row]]
    if certain := marks.count(Certainty.CERTAIN):
        text += f" Marked as certain, and never dropped: {counted(certain, 'tie')}."
    if doubtful := marks.count(Certainty.DOUBTFUL):
        chance = percent(max(DOUBTFUL_CHANCE, perturbation.false_ties))
        text += f" Marked as doubtful, and dropped in {chance} of runs: {counted(doubtful, 'tie')}."
    return f"{text} Whoever is cut off from the ranked group counts as last."


def what_doubt_means(robustness: Robustness | None) -> str:
    """Says that the ranges of ranks reflect doubt about the data, and how much sampling adds.

    With None, as before there is a result, it says only the former.
    """
    text = "This is doubt about the data under these assumptions, not the ± of sampling."
    if robustness is None or not robustness.sampled_runs:
        return text
    which = (
        "The"
        if robustness.sampled_runs == robustness.runs
        else f"{robustness.sampled_runs:,} of the"
    )
    text += f" {which} copies had to be sampled ({robustness.samples:,} samples each)"
    if robustness.noise > SMALL_NOISE:
        suggests_pairs = robustness.measure.game.needs_connection
        return f"{text}, and that noise widens the ranges." + _LESS_NOISY * suggests_pairs
    return text + (", which adds little noise." if robustness.noise else ".")
