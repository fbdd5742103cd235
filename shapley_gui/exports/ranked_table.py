"""The ranking as a table, for the CSV and the workbook.

The CSV's column names and places are a promise: add to them, never change them.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from shapley_gui.engine.request import Measure
from shapley_gui.formats.syntax.numbers import number_as_text, number_or_none
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle, NumberText, rows_as_text
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.games import Index
from shapley_gui.network import Floats, Ints
from shapley_gui.questions.between import Link
from shapley_gui.questions.how_sure import Robustness
from shapley_gui.questions.over_time import OverTime
from shapley_gui.questions.subgroups import Subgroups
from shapley_gui.ranking.advice import Advice
from shapley_gui.ranking.centrality import Centrality, Scores
from shapley_gui.ranking.column import Column
from shapley_gui.ranking.inspection import Fractions
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.options import MAIN_GAMES

FILE_ENCODING = "utf-8-sig"  # Excel reads UTF-8 only after a byte-order mark.
_SMALLEST_IDENTIFIER = 1e11
"""From twelve digits on, Excel shows a number as 3.56938E+14."""


@dataclass(frozen=True)
class Extras:
    """What a table may hold besides the ranking."""

    fractions: Fractions | None = None
    robustness: Robustness | None = None
    scores: Mapping[Centrality, Scores] | None = None
    """With the centralities come the attributes."""
    baseline: Column | None = None
    advice: Sequence[Advice] = ()
    subgroups: Subgroups | None = None
    link: Link | None = None
    period: str | None = None
    """The one that the ranking is of."""
    over_time: OverTime | None = None


@dataclass(frozen=True)
class TableColumn:
    name: str
    """For programs, in the CSV."""
    heading: str
    """For people, in the workbook."""
    cell: Callable[[int], str]
    """A `NumberText` where it is one."""


NO_EXTRAS = Extras()


def ranked_csv(
    ranking: Ranking, measure: Measure, style: CsvStyle = CsvStyle.COMMA, extras: Extras = NO_EXTRAS
) -> str:
    columns = table_columns(ranking, measure, extras)
    rows = [[column.name for column in columns], *table_rows(ranking, measure, columns)]
    return rows_as_text(rows, style.separator, style.decimal_mark)


def table_rows(
    ranking: Ranking, measure: Measure, columns: list[TableColumn]
) -> Iterator[list[str]]:
    order = ranking.order(measure)
    for vertex in order[ranking.scenario.listed[order]].tolist():
        yield [column.cell(vertex) for column in columns]


def table_columns(ranking: Ranking, measure: Measure, extras: Extras) -> list[TableColumn]:
    network, ranks = ranking.scenario.network, ranking.columns[measure].ranks
    methods = ["+".join(ranking.methods(measure, part)) for part in range(len(ranking.solutions))]
    groups = np.where(ranking.scenario.present, ranking.group_numbers + 1, np.nan)

    def if_ranked(name: str, heading: str, cell: Callable[[int], str]) -> TableColumn:
        return TableColumn(name, heading, lambda vertex: cell(vertex) if ranks[vertex] else "")

    columns = [
        _rank_column("rank", "Rank", ranks),
        TableColumn("id", "Id", network.ids.__getitem__),
        TableColumn("label", "Name", network.labels.__getitem__),
        TableColumn(
            "weight", "Weight", lambda each: NumberText(number_as_text(network.weights[each]))
        ),
        *(if_ranked(*each) for each in _value_columns(ranking, extras.fractions)),
        _number_column("component", "Connected group", groups),
        if_ranked("method", "Method", lambda vertex: methods[ranking.part_numbers[vertex]]),
        TableColumn("note", "Note", partial(_note, ranking, ranks)),
    ]
    if (robustness := extras.robustness) is not None:
        shares = np.where(robustness.low > 0, robustness.top_share, np.nan)
        columns += [
            _rank_column("rank_low", "Best likely rank", robustness.low),
            _rank_column("rank_high", "Worst likely rank", robustness.high),
            _number_column(
                "top_share", f"Share of runs in the top {robustness.perturbation.top}", shares
            ),
        ]
    if extras.scores is not None:
        columns += [
            _number_column(kind, kind.title(), each.values) for kind, each in extras.scores.items()
        ]
    if (before := extras.baseline) is not None:
        columns += _baseline_columns(before)
    if extras.subgroups is not None:
        columns.append(_rank_column("subgroup", "Subgroup", extras.subgroups.numbers))
    if (link := extras.link) is not None:
        is_other = ranking.scenario.present & ~np.isin(np.arange(network.size), link.ends)
        columns.append(
            _number_column(
                "between_share", "Share in the link", np.where(is_other, link.shares, np.nan)
            )
        )
        if link.errors is not None:
            errors = np.where(is_other, link.errors, np.nan)
            columns.append(_number_column("between_share_error", "± Share in the link", errors))
    if (period := extras.period) is not None:
        columns.append(TableColumn("period", "Period", lambda _: period))
    if extras.scores is not None:
        for name, texts in network.attributes.items():
            columns.append(user_column(name, texts.__getitem__, set(texts), columns))
    return columns


def _value_columns(
    ranking: Ranking, fractions: Fractions | None
) -> Iterator[tuple[str, str, Callable[[int], str]]]:
    for measure, column in ranking.columns.items():
        yield measure.column, _heading(measure), _as_number(column.true_value)
    for measure, column in ranking.columns.items():
        if column.is_relative:
            heading = f"{_heading(measure)}, relative to the largest"
            yield f"{measure.column}_relative", heading, partial(_number_cell, column.shown)
        if column.is_estimate:
            yield f"{measure.column}_error", f"± {_heading(measure)}", _as_number(column.true_error)
    if fractions is None:
        return
    for game in MAIN_GAMES:
        measure = Measure(Index.SHAPLEY, game)
        fraction = partial(_fraction, fractions, measure)
        yield f"{measure.column}_fraction", f"{_heading(measure)}, as a fraction", fraction


def _baseline_columns(before: Column) -> list[TableColumn]:
    def if_ranked(text: Callable[[int], str]) -> Callable[[int], str]:
        return lambda vertex: NumberText(text(vertex) if before.ranks[vertex] else "")

    columns = [
        TableColumn("baseline_value", "Value in the baseline", if_ranked(before.true_value)),
        _rank_column("baseline_rank", "Rank in the baseline", before.ranks),
    ]
    if before.is_estimate:
        error = if_ranked(before.true_error)
        columns.append(TableColumn("baseline_value_error", "± Value in the baseline", error))
    return columns


def user_column(
    name: str, cell: Callable[[int], str], texts: Iterable[str], others: list[TableColumn]
) -> TableColumn:
    """A column of the user's, which holds `texts`, under a title that `others` do not have.

    Its cells are numbers only if nothing is lost by that, as the zeros of 007 would be, and if
    none is so long that it must be an identifier.
    """

    def free(title: str, taken: set[str]) -> str:
        while title in taken:
            title += " (yours)"
        return title

    is_numeric = all(
        (number := number_or_none(text)) is not None
        and f"{number:.15g}" == text
        and abs(number) < _SMALLEST_IDENTIFIER
        for text in texts
        if text
    )
    return TableColumn(
        free(name, {other.name for other in others}),
        free(name, {other.heading for other in others}),
        _as_number(cell) if is_numeric else cell,
    )


def _heading(measure: Measure) -> str:
    return f"{GAME_NAMES[measure.game]} ({measure.index.title()} value)"


def _as_number(text: Callable[[int], str]) -> Callable[[int], str]:
    return lambda vertex: NumberText(text(vertex))


def _number_column(name: str, heading: str, values: Floats) -> TableColumn:
    return TableColumn(name, heading, partial(_number_cell, values))


def _rank_column(name: str, heading: str, ranks: Ints) -> TableColumn:
    return _number_column(name, heading, np.where(ranks > 0, ranks, np.nan))


def _number_cell(values: Floats, vertex: int) -> str:
    return "" if np.isnan(values[vertex]) else NumberText(f"{values[vertex]:.15g}")


def _fraction(fractions: Fractions, measure: Measure, vertex: int) -> str:
    return NumberText(fractions[measure.game][vertex])


def _note(ranking: Ranking, ranks: Ints, vertex: int) -> str:
    if not ranks[vertex]:
        return ranking.why_unranked(vertex)
    samples = ranking.solutions[ranking.part_numbers[vertex]].samples
    return f"estimated from {samples} samples with seed {ranking.request.seed}" if samples else ""
