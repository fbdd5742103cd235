"""The ranking as a table with a row for each person, for the CSV and the workbook.

Other programs rely on the CSV's column names and order: add to them, never change them. A measure
is an index and a game, such as the Shapley value of connectivity. The rank 0 means "not ranked". A
person is a vertex. Listed people pass the user's filter, and present ones are listed and not
removed. A part is a set of people who are ranked among themselves, such as one component.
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
from shapley_gui.network import Bools, Floats, Ints
from shapley_gui.questions.between import Link
from shapley_gui.questions.how_sure import Robustness
from shapley_gui.questions.over_time import OverTime
from shapley_gui.questions.subgroups import Subgroups
from shapley_gui.ranking.advice import Advice
from shapley_gui.ranking.centrality import Centrality, Scores
from shapley_gui.ranking.column import MeasureColumn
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
    """The Shapley values as exact fractions, by game and vertex."""
    robustness: Robustness | None = None
    """The range of each person's rank over randomly perturbed copies of the network."""
    scores: Mapping[Centrality, Scores] | None = None
    """The centralities. Where they are given, the table has the people's attributes too."""
    baseline: MeasureColumn | None = None
    """The values and ranks of an earlier state of the data, for comparison."""
    advice: Sequence[Advice] = ()
    subgroups: Subgroups | None = None
    link: Link | None = None
    """Each person's share in linking two chosen people, its `ends`."""
    period: str | None = None
    """The period that the ranking covers."""
    over_time: OverTime | None = None
    """A ranking for each period. Like `advice`, it is for the workbook and adds no column."""


@dataclass(frozen=True)
class TableColumn:
    """One column of an exported table."""

    name: str
    """The title for programs, in the CSV."""
    heading: str
    """The title for people, in the workbook."""
    cell: Callable[[int], str]
    """Returns the text for a vertex's or a tie's index: a `NumberText` where it is a number."""


NO_EXTRAS = Extras()


def ranked_csv(
    ranking: Ranking, measure: Measure, style: CsvStyle = CsvStyle.COMMA, extras: Extras = NO_EXTRAS
) -> str:
    """Returns the CSV text: a header row, then the listed people in order of rank by `measure`."""
    columns = table_columns(ranking, measure, extras)
    rows = [[column.name for column in columns], *table_rows(ranking, measure, columns)]
    return rows_as_text(rows, style.separator, style.decimal_mark)


def table_rows(
    ranking: Ranking, measure: Measure, columns: list[TableColumn]
) -> Iterator[list[str]]:
    """Yields the cells of each listed person, in the order of their rank by `measure`."""
    order = ranking.order(measure)
    for vertex in order[ranking.scenario.listed[order]].tolist():
        yield [column.cell(vertex) for column in columns]


def table_columns(ranking: Ranking, measure: Measure, extras: Extras) -> list[TableColumn]:
    """Returns all the columns in order. `measure` is the one that gives the ranks."""
    network, ranks = ranking.scenario.network, ranking.columns[measure].ranks
    methods = ["+".join(ranking.methods(measure, part)) for part in range(len(ranking.solutions))]

    def method(vertex: int) -> str:
        """Returns the methods used for the vertex's part, joined by "+"; "" if it is unranked."""
        return methods[ranking.part_numbers[vertex]] if ranks[vertex] else ""

    columns = [
        _number_column("rank", "Rank", ranks, ranks),
        TableColumn("id", "Id", network.ids.__getitem__),
        TableColumn("label", "Name", network.labels.__getitem__),
        TableColumn("weight", "Weight", lambda at: NumberText(number_as_text(network.weights[at]))),
        *_value_columns(ranking, ranks, extras.fractions),
        _number_column(
            "component", "Connected group", ranking.group_numbers + 1, ranking.scenario.present
        ),
        TableColumn("method", "Method", method),
        TableColumn("note", "Note", partial(_note, ranking, ranks)),
        *_extra_columns(ranking, extras),
    ]
    if extras.scores is not None:
        for name, texts in network.attributes.items():
            columns.append(user_column(name, texts.__getitem__, set(texts), columns))
    return columns


def _value_columns(
    ranking: Ranking, ranks: Ints, fractions: Fractions | None
) -> Iterator[TableColumn]:
    """Yields each measure's values, then any relative values and errors, then any fractions."""
    for measure, column in ranking.columns.items():
        yield _formatted_column(measure.column, _heading(measure), column.true_value, ranks)
    for measure, column in ranking.columns.items():
        name, heading = measure.column, _heading(measure)
        if column.is_relative:
            relative = f"{heading}, relative to the largest"
            yield _number_column(f"{name}_relative", relative, column.shown, ranks)
        if column.is_estimate:
            yield _formatted_column(f"{name}_error", f"± {heading}", column.true_error, ranks)
    if fractions is not None:
        for game in MAIN_GAMES:
            measure = Measure(Index.SHAPLEY, game)
            name, heading = f"{measure.column}_fraction", f"{_heading(measure)}, as a fraction"
            yield _formatted_column(name, heading, fractions[game].__getitem__, ranks)


def _extra_columns(ranking: Ranking, extras: Extras) -> Iterator[TableColumn]:
    """Yields the columns of robustness, centralities, baseline, subgroups, link and period."""
    present = ranking.scenario.present
    if (robustness := extras.robustness) is not None:
        yield _number_column("rank_low", "Best likely rank", robustness.low, robustness.low)
        yield _number_column("rank_high", "Worst likely rank", robustness.high, robustness.high)
        heading = f"Share of runs in the top {robustness.perturbation.top}"
        yield _number_column("top_share", heading, robustness.top_share, robustness.low)
    for kind, scores in (extras.scores or {}).items():
        yield _number_column(kind, kind.title(), scores.values, np.ones_like(present))
    if (before := extras.baseline) is not None:
        heading, ranks = "Value in the baseline", before.ranks
        yield _formatted_column("baseline_value", heading, before.true_value, ranks)
        yield _number_column("baseline_rank", "Rank in the baseline", ranks, ranks)
        if before.is_estimate:
            yield _formatted_column(
                "baseline_value_error", f"± {heading}", before.true_error, ranks
            )
    if (subgroups := extras.subgroups) is not None:
        yield _number_column("subgroup", "Subgroup", subgroups.numbers, subgroups.numbers)
    if (link := extras.link) is not None:
        others = present & ~np.isin(np.arange(len(present)), link.ends)
        yield _number_column("between_share", "Share in the link", link.shares, others)
        if link.errors is not None:
            yield _number_column("between_share_error", "± Share in the link", link.errors, others)
    if (period := extras.period) is not None:
        yield TableColumn("period", "Period", lambda _: period)


def user_column(
    name: str, cell: Callable[[int], str], texts: Iterable[str], others: list[TableColumn]
) -> TableColumn:
    """Returns a column of the user's own data, under a title that `others` do not have.

    `cell` gives a row's text, and `texts` are all the column's values. They are exported as numbers
    only if that loses nothing, such as the zeros of 007, and none is so long that it must be an
    identifier.
    """

    def unused_title(title: str, taken: set[str]) -> str:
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
        unused_title(name, {other.name for other in others}),
        unused_title(name, {other.heading for other in others}),
        (lambda row: NumberText(cell(row))) if is_numeric else cell,
    )


def _heading(measure: Measure) -> str:
    return f"{GAME_NAMES[measure.game]} ({measure.index.title()} value)"


def _formatted_column(
    name: str, heading: str, formatted: Callable[[int], object], where: Ints | Bools
) -> TableColumn:
    """Returns a numeric column with formatted(v) for vertex v, empty unless where[v] > 0."""
    return TableColumn(name, heading, lambda at: NumberText(formatted(at)) if where[at] > 0 else "")


def _number_column(
    name: str, heading: str, values: Floats | Ints, where: Ints | Bools
) -> TableColumn:
    """Returns a column of `values` to 15 digits, empty for NaN and unless where[v] > 0."""
    is_given = (where > 0) & ~np.isnan(values)
    return _formatted_column(name, heading, lambda at: f"{values[at]:.15g}", is_given)


def _note(ranking: Ranking, ranks: Ints, vertex: int) -> str:
    """Returns why a person is not ranked, or how their values were sampled; "" if exact."""
    if not ranks[vertex]:
        return ranking.why_unranked(vertex)
    samples = ranking.solutions[ranking.part_numbers[vertex]].samples
    return f"estimated from {samples} samples with seed {ranking.request.seed}" if samples else ""
