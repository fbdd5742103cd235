"""How things are named and numbers are written in the window."""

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
from shapley_gui.notices import counted, isolated, tie_between
from shapley_gui.questions.over_time import RankedPeriod
from shapley_gui.ranking.centrality import Centrality
from shapley_gui.ranking.column import Column
from shapley_gui.ranking.comparison import Comparison
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.typed_numbers import typed_number, typed_strength

_MOST_DECIMALS = 10

CENTRALITY_MEANINGS = {
    Centrality.DEGREE: "The number of ties.",
    Centrality.BETWEENNESS: "The share of shortest paths between others that pass through here.",
    Centrality.CLOSENESS: "One divided by the average distance to the others.",
}


def measure_name(measure: Measure) -> str:
    name = GAME_NAMES[measure.game]
    return name if measure.index is Index.SHAPLEY else f"{name} (Banzhaf)"


def column_name(measure: Measure) -> str:
    return measure_name(measure).replace("(Banzhaf)", "(relative Banzhaf)")


def measure_title(measure: Measure) -> str:
    kind = "Shapley value" if measure.index is Index.SHAPLEY else "Relative Banzhaf value"
    return f"{kind}, {GAME_NAMES[measure.game].lower()}"


def measure_tip(measure: Measure) -> str:
    relative = " Shown relative to the largest." if measure.index is Index.BANZHAF else ""
    return (
        f"<qt>{measure.index.title()} value of v<sup>{measure.game}</sup>. "
        f"{GAME_MEANINGS[measure.game]}{relative}</qt>"
    )


def localised(number_text: str) -> str:
    return number_text.replace(".", QLocale().decimalPoint())


def parse_weight(text: str) -> float:
    return typed_number(text, localised("."))


def parse_strength(text: str) -> float:
    return typed_strength(text, localised("."))


def full_number(number: float) -> str:
    """A weight or a strength, in full."""
    return localised(number_as_text(number))


def rounded(value: float, decimals: int | None = None) -> str:
    """With four digits, or with a column's decimals as long as two digits of it then show."""
    if math.isnan(value):
        return ""
    if decimals is None:
        text = f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value:.4g}"
    elif value == 0 or (
        min(1, 10.0 ** (1 - decimals)) <= abs(value) < 1e9 and decimals <= _MOST_DECIMALS
    ):
        text = f"{value:.{min(decimals, _MOST_DECIMALS)}f}"
    else:
        text = f"{value:.2e}"
    return localised(text).replace("-", "−")


def decimals_for(values: Floats) -> int:
    """Five digits for the largest value, or up to nine where the top ranks differ only there."""
    known = values[np.isfinite(values)]
    largest = float(np.abs(known).max(initial=0))
    if not largest:
        return 2
    usual = max(2, 4 - math.floor(math.log10(largest) + 1e-6))  # 0.9999999 will show as 1.
    gaps = np.diff(np.unique(known)[-10:] / 2)
    needed = -math.floor(math.log10(2 * float(gaps.min()))) if gaps.all() and len(gaps) else 0
    return max(usual, min(needed, usual + 4, _MOST_DECIMALS))


def value_text(column: Column, vertex: int, decimals: int | None = None) -> str:
    value, error = float(column.shown[vertex]), float(column.shown_errors[vertex])
    if error:
        decimals = max(0, 1 - math.floor(math.log10(error)))
        if decimals <= _MOST_DECIMALS:
            return localised(f"{value:.{decimals}f} ± {error:.{decimals}f}").replace("-", "−")
        return f"{rounded(value)} ± {rounded(error, decimals)}"
    return rounded(value, decimals)


def rank_text(column: Column, vertex: int) -> str:
    rank, best, worst = column.ranks[vertex], column.best_ranks[vertex], column.worst_ranks[vertex]
    if rank == 0:
        return "–"
    return f"{rank}" if best == worst else f"{rank} ({best}–{worst})"


def rank_in_period(period: RankedPeriod, vertex: int) -> str:
    """An estimate is marked even where its rank is sure."""
    if not period.is_seen[vertex]:
        return "not seen"
    is_estimate = period.column.is_estimate and period.column.ranks[vertex]
    return f"{'≈ ' * bool(is_estimate)}{rank_text(period.column, vertex)}"


def move_text(comparison: Comparison, vertex: int) -> str:
    """An estimate shows only the places that are sure, and "≈" where none is."""
    move = comparison.moves[vertex]
    if math.isnan(move):
        return ""
    if move == 0:
        return "≈" if comparison.is_estimate else "="
    return f"{'▲' if move > 0 else '▼'} {abs(move):.0f}{'+' * comparison.is_estimate}"


def places_meaning(comparison: Comparison) -> str:
    doubt = " A move within the error of the estimates shows as ≈." * comparison.is_estimate
    scale = " Both values are relative to the largest now." * comparison.now.is_relative
    same = ", and were neither merged nor split" * comparison.is_regrouped
    return f"Places are counted among those who are ranked both times{same}.{doubt}{scale}"


def before_and_now(comparison: Comparison, vertex: int) -> tuple[str, str]:
    """With as many digits as it takes to tell the two apart."""
    before, now = comparison.before, comparison.now
    decimals = decimals_for(now.shown)
    if gain := abs(comparison.gains[vertex]):
        decimals = max(decimals, 1 - math.floor(math.log10(gain)))
    return value_text(before, vertex, decimals), value_text(now, vertex, decimals)


def centrality_text(kind: Centrality, value: float) -> str:
    return rounded(value, 0 if kind is Centrality.DEGREE else 4)


def tie_name(network: Network, row: int) -> str:
    one, other = network.ties[row]
    return tie_between(network.labels[one], network.labels[other])


def step_name(step: NiceNode, names: Sequence[str]) -> str:
    kind = step.kind.value.title()
    return kind if step.vertex is None else f"{kind} {isolated(names[step.vertex])}"


def node_name(picture: TreePicture, node: int, names: Sequence[str]) -> str:
    if picture.nice is not None:
        return step_name(picture.nice.nodes[node], names)
    return f"Bag of {counted(len(picture.bags[node]), 'person', 'people')}"


def rough_count(logarithm: float) -> str:
    """A rough count, which may be far beyond the range of a float."""
    if logarithm < 7:
        return QLocale().toString(round(float(f"{10**logarithm:.2g}")))
    return "10" + str(round(logarithm)).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def elide(text: str, most: int = 40) -> str:
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1]}…"


def name_list(names: Sequence[str], most: int) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return " · ".join(map(isolated, names[:most])) + rest


def tooltip(heading: str, lines: Iterable[str] = ()) -> str:
    """Qt reads markup in any tooltip, so the user's text is escaped."""
    rest = "".join(f"<br>{html.escape(line)}" for line in lines)
    return f"<qt><b>{html.escape(heading)}</b>{rest}</qt>"


def vertex_tip(scenario: Scenario, column: Column | None, vertex: int, is_stale: bool) -> str:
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
    """An ampersand would otherwise mark a shortcut."""
    return elide(text, 70).replace("&", "&&")
