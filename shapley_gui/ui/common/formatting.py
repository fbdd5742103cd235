"""Turns numbers, ranks and names into the text that the window shows.

A measure is a game together with an index, Shapley or Banzhaf. A column holds one measure's values
and ranks, by vertex; rank 0 means unranked, and `shown` has Banzhaf values divided by the largest.
An estimate is a value found by sampling. A comparison holds a column before and after the user's
edits, with each vertex's change of rank (`moves`) and of value (`gains`).
"""

import html
import math
from collections.abc import Iterable, Sequence

import numpy as np
from PySide6.QtCore import QLocale

from shapley_gui.decomposition.nice import NiceNode
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.engine.request import Measure
from shapley_gui.formats.syntax.numbers import number_as_text
from shapley_gui.game_words import GAME_MEANINGS, GAME_NAMES
from shapley_gui.games import Index
from shapley_gui.network import Floats, Network
from shapley_gui.notices import bidi_isolated, counted, tie_between
from shapley_gui.questions.over_time import RankedPeriod
from shapley_gui.ranking.centrality import Centrality
from shapley_gui.ranking.column import MeasureColumn
from shapley_gui.ranking.comparison import Comparison
from shapley_gui.study.edits.typed_numbers import typed_number, typed_strength
from shapley_gui.study.scenario import Scenario

_MAX_DECIMALS = 10
_TOP_VALUES = 10
"""How many of the highest values a column tries to tell apart by showing more decimals."""

CENTRALITY_MEANINGS = {
    Centrality.DEGREE: "The number of ties.",
    Centrality.BETWEENNESS: "The share of shortest paths between others that pass through here.",
    Centrality.CLOSENESS: "One divided by the average distance to the others.",
}


def measure_name(measure: Measure) -> str:
    """Returns a measure's short name, such as "Connectivity (Banzhaf)"."""
    name = GAME_NAMES[measure.game]
    return name if measure.index is Index.SHAPLEY else f"{name} (Banzhaf)"


def column_name(measure: Measure) -> str:
    """Returns the title for a column of the measure's values."""
    return measure_name(measure).replace("(Banzhaf)", "(relative Banzhaf)")


def measure_title(measure: Measure) -> str:
    """Returns a measure's name in full, such as "Shapley value, connectivity"."""
    kind = "Shapley value" if measure.index is Index.SHAPLEY else "Relative Banzhaf value"
    return f"{kind}, {GAME_NAMES[measure.game].lower()}"


def measure_tip(measure: Measure) -> str:
    """Returns a tooltip that says what the measure means."""
    relative = " Shown relative to the largest." if measure.index is Index.BANZHAF else ""
    return (
        f"<qt>{measure.index.title()} value of v<sup>{measure.game}</sup>. "
        f"{GAME_MEANINGS[measure.game]}{relative}</qt>"
    )


def localised(number_text: str) -> str:
    """Returns a number's text with the decimal point of the user's locale."""
    return number_text.replace(".", QLocale().decimalPoint())


def parse_weight(text: str) -> float:
    """Parses a typed number with a decimal point or comma. Raises ShapleyError if it is none."""
    return typed_number(text, localised("."))


def parse_strength(text: str) -> float:
    """Parses a tie's strength as `parse_weight` does, but also refuses one that is not above 0."""
    return typed_strength(text, localised("."))


def full_number(number: float) -> str:
    """Returns a weight or a strength with all its digits."""
    return localised(number_as_text(number))


def rounded(value: float, decimals: int | None = None) -> str:
    """Returns a number with four significant digits, or with `decimals` decimals. NaN gives "".

    Uses scientific notation for a huge number, or if `decimals` would show under two of its digits.
    """
    if math.isnan(value):
        return ""
    size = abs(value)
    if decimals is None:
        text = f"{value:.0f}" if 1e4 <= size < 1e7 else f"{value:.4g}"
    else:
        shows_two_digits = size >= min(1, 10.0 ** (1 - decimals))
        fits = shows_two_digits and size < 1e9 and decimals <= _MAX_DECIMALS
        text = f"{value:.{min(decimals, _MAX_DECIMALS)}f}" if fits or not size else f"{value:.2e}"
    return localised(text).replace("-", "−")


def decimals_for(values: Floats) -> int:
    """Returns how many decimals a column of values needs, which is at least 2.

    That gives the largest value five significant digits, or up to nine if the `_TOP_VALUES` highest
    would otherwise look equal.
    """
    known = values[np.isfinite(values)]
    largest = float(np.abs(known).max(initial=0))
    if not largest:
        return 2
    usual = max(2, 4 - math.floor(math.log10(largest) + 1e-6))  # 0.9999999 will show as 1.
    gaps = np.diff(np.unique(known)[-_TOP_VALUES:] / 2)  # Halved, so that no gap overflows.
    # The decimals at which the smallest gap shows.
    needed = -math.floor(math.log10(2 * float(gaps.min()))) if gaps.all() and len(gaps) else 0
    return max(usual, min(needed, usual + 4, _MAX_DECIMALS))


def value_text(column: MeasureColumn, vertex: int, decimals: int | None = None) -> str:
    """Returns a vertex's value, as `rounded` writes it with `decimals`.

    An estimate is "value ± error" instead, with the decimals that show two digits of the error.
    """
    value, error = float(column.shown[vertex]), float(column.shown_errors[vertex])
    if error:
        decimals = max(0, 1 - math.floor(math.log10(error)))
        if decimals <= _MAX_DECIMALS:
            return localised(f"{value:.{decimals}f} ± {error:.{decimals}f}").replace("-", "−")
        return f"{rounded(value)} ± {rounded(error, decimals)}"
    return rounded(value, decimals)


def rank_text(column: MeasureColumn, vertex: int) -> str:
    """Returns "3", or "3 (2–5)" where estimates leave the rank open, or a dash for no rank."""
    rank, best, worst = column.ranks[vertex], column.best_ranks[vertex], column.worst_ranks[vertex]
    if rank == 0:
        return "–"
    return f"{rank}" if best == worst else f"{rank} ({best}–{worst})"


def rank_in_period(period: RankedPeriod, vertex: int) -> str:
    """Returns a vertex's rank in a period of time, or "not seen" if it does not occur in it.

    An estimated rank gets "≈", even where sampling leaves no range open.
    """
    if not period.is_seen[vertex]:
        return "not seen"
    is_estimate = period.column.is_estimate and period.column.ranks[vertex]
    return f"{'≈ ' if is_estimate else ''}{rank_text(period.column, vertex)}"


def move_text(comparison: Comparison, vertex: int) -> str:
    """Returns the places risen or fallen, such as "▲ 2"; "=" for none, and "" if not comparable.

    An estimate shows only the places that are certain, as "▲ 2+", and "≈" if none is.
    """
    move = comparison.moves[vertex]
    if math.isnan(move):
        return ""
    if move == 0:
        return "≈" if comparison.is_estimate else "="
    return f"{'▲' if move > 0 else '▼'} {abs(move):.0f}{'+' * comparison.is_estimate}"


def places_meaning(comparison: Comparison) -> str:
    """Returns sentences that say how the places risen or fallen were counted."""
    doubt = " A move within the error of the estimates shows as ≈." * comparison.is_estimate
    scale = " Both values are relative to the largest now." * comparison.now.is_relative
    same = ", and were neither merged nor split" * comparison.is_regrouped
    return f"Places are counted among those who are ranked both times{same}.{doubt}{scale}"


def before_and_now(comparison: Comparison, vertex: int) -> tuple[str, str]:
    """Returns a vertex's old and new value, with as many digits as tell the two apart."""
    before, now = comparison.before, comparison.now
    decimals = decimals_for(now.shown)
    if gain := abs(comparison.gains[vertex]):
        decimals = max(decimals, 1 - math.floor(math.log10(gain)))
    return value_text(before, vertex, decimals), value_text(now, vertex, decimals)


def centrality_text(kind: Centrality, value: float) -> str:
    """Returns a degree as a whole number, and any other centrality with four decimals."""
    return rounded(value, 0 if kind is Centrality.DEGREE else 4)


def tie_name(network: Network, row: int) -> str:
    """Returns the name of the tie `network.ties[row]`, made of the names of its two people."""
    one, other = network.ties[row]
    return tie_between(network.labels[one], network.labels[other])


def step_name(step: NiceNode, names: Sequence[str]) -> str:
    """Returns the name of a node in a nice decomposition, such as "Forget Ada"."""
    kind = step.kind.value.title()
    return kind if step.vertex is None else f"{kind} {bidi_isolated(names[step.vertex])}"


def node_name(picture: TreePicture, node: int, names: Sequence[str]) -> str:
    """Returns the name of a node in the picture of the tree decomposition.

    That is its `step_name` if the nice form is shown, and otherwise such as "Bag of 3 people".
    """
    if picture.nice is not None:
        return step_name(picture.nice.nodes[node], names)
    return f"Bag of {counted(len(picture.bags[node]), 'person', 'people')}"


def rough_count(logarithm: float) -> str:
    """Writes the count 10**logarithm to two digits or, from 10⁷ on, as a power of ten."""
    if logarithm < 7:
        return QLocale().toString(round(float(f"{10**logarithm:.2g}")))
    return "10" + str(round(logarithm)).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def elide(text: str, most: int = 40) -> str:
    """Returns the text on one line, cut to `most` characters with an ellipsis."""
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"


def name_list(names: Sequence[str], most: int) -> str:
    """Returns the first `most` names with dots between them, and a count of the rest."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return " · ".join(map(bidi_isolated, names[:most])) + rest


def tooltip(heading: str, lines: Iterable[str] = ()) -> str:
    """Returns a rich-text tooltip: a bold heading and then `lines`, all with HTML escaped."""
    rest = "".join(f"<br>{html.escape(line)}" for line in lines)
    return f"<qt><b>{html.escape(heading)}</b>{rest}</qt>"


def vertex_tip(
    scenario: Scenario, column: MeasureColumn | None, vertex: int, is_stale: bool
) -> str:
    """Returns the tooltip for a vertex: its name, weight, number of ties, value and rank.

    `column` is None if there is no ranking yet. `is_stale` marks the rank as out of date.
    """
    network = scenario.active
    lines = [
        f"Weight {full_number(network.weights[vertex])}, {counted(network.degrees[vertex], 'tie')}"
    ]
    if vertex in scenario.removed_vertices:
        lines = ["Removed"]
    elif column is not None and column.ranks[vertex] == 0:
        lines.append("Outside the ranked group")
    elif column is not None:
        lines.append(f"{column_name(column.measure)}: {value_text(column, vertex)}")
        lines.append(f"Rank {rank_text(column, vertex)}{' (out of date)' * is_stale}")
    return tooltip(network.labels[vertex], lines)


def menu_text(text: str) -> str:
    """Returns text for a menu entry: shortened, with "&" doubled so that it marks no shortcut."""
    return elide(text, 70).replace("&", "&&")
