"""Advice for when the chosen game cannot answer the user's question, with a game that can.

A game says what a coalition of people is worth, and a measure is an index (Shapley or Banzhaf) in
one game. Connected pairs is the game that tells cut vertices apart by how many people depend on
them. A second opinion is a quick ranking by that game: its `order` is best first, and its
`contenders` may be first. A part is a set of people who are ranked together, and a scenario is the
network after the user's edits.
"""

from dataclasses import dataclass, replace

import numpy as np

from shapley_gui.engine.request import Measure
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.games import Game, Index
from shapley_gui.network import Bools, Ints
from shapley_gui.notices import counted, listing
from shapley_gui.ranking.comparison import connected_pairs
from shapley_gui.ranking.findings import is_inconclusive, percent
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ranking.second_opinion import SecondOpinion
from shapley_gui.study.options import Lone, Options
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study

CROWDED = "people lead with almost equal values"

_CLOSE_SHARE = 0.05
"""A value within this share of the highest is close to it."""
_MIN_CLOSE_LEADERS = 8
"""The fewest close leaders that get advice. The 9/11 network has six, and is still readable."""
_LEADERS_REMOVED = 5
"""How many leaders of each game are removed, to compare the damage."""
_MIN_DAMAGE_GAP = 0.1
"""The share of all connected pairs by which one game's first few must outdo the other's."""


@dataclass(frozen=True)
class Advice:
    """A warning about a ranking, with the game to offer instead, if there is one."""

    text: str
    better_game: Game | None = None
    is_about_leaders: bool = False
    """Whether it qualifies who leads, and so belongs among a report's findings."""


def close_leaders(ranking: Ranking, measure: Measure) -> Ints:
    """Returns those whose value is close to the highest in the largest part.

    The array is empty if they are few, or if the highest value is not clearly above 0.
    """
    vertices = (
        ranking.partition.parts[0].vertices if ranking.partition.parts else np.empty(0, np.int64)
    )
    column = ranking.columns[measure]
    values, errors = column.shown[vertices], column.shown_errors[vertices]
    top = values.max(initial=0)
    close: Ints = vertices[values >= (1 - _CLOSE_SHARE) * top]
    # Estimates that are all within their error of 0 say nothing about the leaders yet.
    is_top_above_error = top > 0 and errors[values.argmax()] < top
    return close if is_top_above_error and len(close) >= _MIN_CLOSE_LEADERS else close[:0]


def advice_on(study: Study, ranking: Ranking, opinion: SecondOpinion | None) -> list[Advice]:
    """Returns what the user should know before trusting the ranking, the most important first."""
    scenario, options = study.scenario, study.options
    on_leaders = leaders_advice(ranking, options.measure, opinion) if opinion else None
    if is_inconclusive(ranking, options.measure):
        remedy = "Take the Shapley value" if options.index is Index.BANZHAF else "Sample more"
        on_leaders = Advice(
            f"The estimates say nothing about who leads: none is clearly above 0. {remedy}."
        )
    found = (
        _weak_ties_advice(scenario, options),
        on_leaders,
        _ignored_strengths_advice(scenario, options.game),
    )
    return [each for each in found if each is not None]


def leaders_advice(ranking: Ranking, measure: Measure, opinion: SecondOpinion) -> Advice | None:
    """Returns advice if many leaders are almost equal or Connected pairs has others; else None."""
    leaders, others = close_leaders(ranking, measure), _other_leaders(ranking, measure, opinion)
    crowded = (
        close_leaders_advice(leaders, measure.game, opinion.is_cut_vertex) if len(leaders) else None
    )
    if not others:
        return crowded and replace(crowded, is_about_leaders=True)
    return Advice(
        f"{crowded.text} {others}" if crowded else others, Game.PAIRS, is_about_leaders=True
    )


def close_leaders_advice(leaders: Ints, game: Game, is_cut_vertex: Bools) -> Advice:
    """Says that many leaders have almost equal values, and whether they are cut vertices.

    It offers Connected pairs if most of them are, and the game values only connected coalitions.
    """
    text = f"{len(leaders):,} {CROWDED}"
    cut_count = int(is_cut_vertex[leaders].sum())
    if game.needs_connection and 2 * cut_count > len(leaders):
        who = "each is" if cut_count == len(leaders) else f"{cut_count:,} of them are"
        return Advice(
            f"{text}: {who} someone's only link, and this game hardly minds for how many.",
            Game.PAIRS,
        )
    if not cut_count:
        return Advice(f"{text}: there is a way round each of them.")
    return Advice(f"{text}, so their order in this game says little.")


def _other_leaders(ranking: Ranking, measure: Measure, opinion: SecondOpinion) -> str:
    """Returns text on how the leaders by Connected pairs differ, or "" if they hardly do.

    They differ if someone else is first, or if removing them disconnects far more pairs.
    """
    if not len(opinion.order):
        return ""
    scenario, column = ranking.scenario, ranking.columns[measure]
    ours, theirs = (
        ranking.order(measure)[: len(opinion.order)][:_LEADERS_REMOVED],
        opinion.order[:_LEADERS_REMOVED],
    )
    pairs = connected_pairs(scenario) or 1
    left, left_by_pairs = (
        connected_pairs(scenario.removing(each.tolist())) / pairs for each in (ours, theirs)
    )
    is_other_first = not (column.best_ranks[opinion.contenders] == 1).any()
    matter_more = left - left_by_pairs >= _MIN_DAMAGE_GAP
    if not (is_other_first or matter_more):
        return ""
    first = listing([scenario.network.labels[each] for each in opinion.contenders.tolist()], 3)
    whose = "lies between" if len(opinion.contenders) > 1 else "goes to"
    text = f"Who leads depends on the game. By connected pairs, first place {whose} {first}."
    if matter_more:
        text += (
            f" Removing its first {len(theirs)} leaves {percent(left_by_pairs)} of the connected "
            f"pairs, and removing the first {len(ours)} of this ranking {percent(left)}."
        )
    return text


def _weak_ties_advice(scenario: Scenario, options: Options) -> Advice | None:
    """Warns if two tied people are worth less than one of them alone, in Game.MONOTONIC."""
    if options.game is not Game.MONOTONIC or options.lone is Lone.ZERO:
        return None
    weights = scenario.active.weights[scenario.active.ties]
    together = weights.sum(axis=1) * scenario.active.strengths
    if not (count := int((together < weights.max(axis=1, initial=0)).sum())):
        return None
    return Advice(
        f"{count:,} of {counted(len(weights), 'tie')} {'is' if count == 1 else 'are'} so weak that "
        "the two are worth less together than one of them alone, so having such ties lowers a "
        "person's value. Multiply all strengths until the least is 1, or let someone alone be "
        "worth nothing in the analysis options.",
        is_about_leaders=True,
    )


def _ignored_strengths_advice(scenario: Scenario, game: Game) -> Advice | None:
    """Warns if the ties differ in strength and the game ignores that.

    It offers a game that uses strengths, provided that all are positive.
    """
    strengths = scenario.active.strengths
    if game.uses_strengths or not len(strengths) or strengths.min() == strengths.max():
        return None
    better = Game.WCONN3 if game.uses_weights else Game.WCONN1
    text = f"{GAME_NAMES[game]} ignores the strengths of ties: a strong one counts as a weak one."
    return Advice(text, better if strengths.min() > 0 else None)


def ignored_weights(before: Scenario, after: Scenario, game: Game) -> Advice | None:
    """Warns if an edit changed only weights and the game ignores them."""
    if (
        game.uses_weights
        or before.structure_digest != after.structure_digest
        or before.weights_digest == after.weights_digest
    ):
        return None
    better = Game.WCONN3 if game.uses_strengths else Game.WCONN2
    return Advice(
        f"{GAME_NAMES[game]} ignores the weights, so changing them moved no rank. "
        f"{GAME_NAMES[better]} uses them.",
        better,
    )
