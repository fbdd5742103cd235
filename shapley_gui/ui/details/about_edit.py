"""What Details says about the edits since the baseline."""

from html import escape

from shapley_gui.network import Ints
from shapley_gui.ranking.comparison import Comparison
from shapley_gui.ranking.findings import gainers_and_losers, what_happened
from shapley_gui.study.study import Study
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.rich_text import heading, link, muted, remark, table
from shapley_gui.ui.common.theme import Theme

_MAX_LISTED = 3


def about_edit(study: Study, comparison: Comparison) -> str:
    happened = escape(" ".join(what_happened(comparison, study.network.labels)))
    text = f"{heading(f'Against {study.baseline_name}')}<p>{happened}</p>"
    gainers, losers = gainers_and_losers(comparison, _MAX_LISTED)
    rows = _rows(study, comparison, "Gained most", gainers)
    rows += _rows(study, comparison, "Lost most", losers)
    if rows:
        return text + table(rows) + remark(formatting.places_meaning(comparison))
    beyond = " by more than the error of the estimates" * comparison.is_estimate
    same = " and neither merged nor split" * comparison.is_regrouped
    return f"{text}<p>Of those ranked both times{same}, nobody's value changed{beyond}.</p>"


def _rows(
    study: Study, comparison: Comparison, title: str, vertices: Ints
) -> list[tuple[str, ...]]:
    if not len(vertices):
        return []
    rows: list[tuple[str, ...]] = [(f"<b>{title}</b>", *map(muted, ("Before", "Now", "Places")))]
    for vertex in vertices.tolist():
        colour = Theme.current().move_colour(comparison.moves[vertex]).name()
        move = f"<span style='color:{colour}'>{formatting.move_text(comparison, vertex)}</span>"
        rows.append((link(study, vertex), *formatting.before_and_now(comparison, vertex), move))
    return rows
