"""The ranking as an Excel workbook, with a sheet on how it was found and one of the ties.

A study is the open data with its options. `Extras` holds the optional analyses, such as robustness,
subgroups and a ranking for each period. Cells are strings, and a `NumberText` is one that should be
written as a number.
"""

import io
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from shapley_gui.errors import ShapleyError
from shapley_gui.exports.provenance import WHAT_IT_DOES_NOT_PROVE, all_notices, provenance_rows
from shapley_gui.exports.ranked_table import Extras, table_columns, table_rows
from shapley_gui.exports.ties_table import tie_columns
from shapley_gui.formats.syntax.spreadsheet_text import NumberText
from shapley_gui.progress import Progress
from shapley_gui.questions.between import about_the_link
from shapley_gui.questions.how_sure_sentences import assumptions, what_doubt_means, who_stays
from shapley_gui.questions.over_time import HOW_TO_READ, OverTime, what_changed
from shapley_gui.questions.subgroups import about_the_pattern
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.difference import edits_between
from shapley_gui.study.people import People
from shapley_gui.study.study import Study

SUFFIX = ".xlsx"

_MAX_ROWS, _MAX_COLUMNS = 1_048_576, 16_384  # The size of an Excel sheet.
_OVER_TIME_HEADINGS = ("Period", "Id", "Name", "Rank", "Value", "±")
_OVER_TIME_COUNTS = ("People in the period", "Ties in the period")
_MAX_TEXT_WIDTH, _MAX_NUMBER_WIDTH = 40, 13  # In characters.
_FILTER_BUTTON_WIDTH = 4  # In characters.
_TITLE_WIDTH, _PARAGRAPH_WIDTH = 16, 100  # The columns of "How it was found", in characters.
_HEADING_HEIGHT = 48  # In points.
_ROWS_PER_REPORT = 1000
_MIN_MAGNITUDE = 1e-307
"""Excel reads anything nearer to 0 as 0."""


def ranked_workbook(study: Study, ranking: Ranking, extras: Extras, progress: Progress) -> bytes:
    """Returns the xlsx file: the ranking, how it was found, the ties, and any ranks by period.

    Raises ShapleyError if the ranking or the periods do not fit a sheet. If the ties do not fit,
    their sheet says so instead.
    """
    from xlsxwriter import Workbook  # Slow to import.

    file = io.BytesIO()
    # In memory, since its temporary files would leave the user's data on the disk.
    book = Workbook(file, {"in_memory": True})
    measure, scenario = study.options.measure, study.scenario
    columns = table_columns(ranking, measure, extras)
    count = int(scenario.listed.sum())
    if count >= _MAX_ROWS or len(columns) > _MAX_COLUMNS:
        raise ShapleyError("This ranking is larger than an Excel sheet. Export it as CSV.")
    rows = table_rows(ranking, measure, columns)
    headings = [each.heading for each in columns]
    _write_table(book, "Ranking", headings, rows, count, progress.part(0, 0.5))
    _write_provenance(book, study, ranking, extras)
    ties, columns = np.flatnonzero(scenario.active_ties).tolist(), tie_columns(scenario)
    if len(ties) < _MAX_ROWS and len(columns) <= _MAX_COLUMNS:
        rows = ([column.cell(tie) for column in columns] for tie in ties)
        headings = [each.heading for each in columns]
        _write_table(book, "Ties", headings, rows, len(ties), progress.part(0.5, 1))
    else:
        text = f"The {len(ties):,} ties do not fit an Excel sheet. Export for Gephi holds them all."
        book.add_worksheet("Ties").write_string(0, 0, text)
    if (over_time := extras.over_time) is not None:
        count = sum(int(each.is_seen.sum()) for each in over_time.ranked)
        if count >= _MAX_ROWS:
            raise ShapleyError("Over time has more rows than an Excel sheet. Take a coarser step.")
        rows = _over_time_rows(over_time, scenario.people)
        headings = [*_OVER_TIME_HEADINGS, *_OVER_TIME_COUNTS]
        _write_table(book, "Over time", headings, rows, count, progress.part(1, 1))
    book.close()
    return file.getvalue()


def _over_time_rows(over_time: OverTime, people: People) -> Iterator[list[str]]:
    """Yields the rows of the sheet "Over time": one for each period and person who appears in it.

    Within a period they are sorted by rank, with the unranked last.
    """
    for period, ranked in zip(over_time.periods.each, over_time.ranked, strict=False):
        column, seen = ranked.column, np.flatnonzero(ranked.is_seen)
        ranks = column.ranks[seen]
        for person in seen[np.lexsort((ranks, ranks == 0))].tolist():
            figures = ["", "", ""]
            if column.ranks[person]:
                error = column.true_error(person) if column.is_estimate else ""
                figures = [str(column.ranks[person]), column.true_value(person), error]
            figures += [str(ranked.people), str(ranked.ties)]
            yield [period.key, people.ids[person], people.labels[person], *map(NumberText, figures)]


def _write_table(
    book: Any,
    name: str,
    headings: Sequence[str],
    rows: Iterable[list[str]],
    count: int,
    progress: Progress,
) -> None:
    """Adds a sheet of `count` rows, with frozen headings and a filter, to an XlsxWriter book."""
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
    text = book.add_format({"num_format": "@"})  # So that editing the cell leaves it text.
    # A heading wraps, so a column needs room for its longest word and the filter's button.
    widths = [max(map(len, title.split()), default=1) + _FILTER_BUTTON_WIDTH for title in headings]
    for column_number, title in enumerate(headings):
        _write_text(sheet, 0, column_number, title, heading)
    for row, cells in enumerate(rows, 1):
        if row % _ROWS_PER_REPORT == 0:
            progress.report("Exporting", row / count)
        for column_number, cell in enumerate(cells):
            if (number := _excel_number(cell)) is not None:
                sheet.write_number(row, column_number, number)
            elif cell:
                _write_text(sheet, row, column_number, cell, text)
            max_width = _MAX_TEXT_WIDTH if number is None else _MAX_NUMBER_WIDTH
            widths[column_number] = max(widths[column_number], min(len(cell), max_width) + 1)
    for column_number, width in enumerate(widths):
        sheet.set_column(column_number, column_number, width)
    sheet.set_row(0, _HEADING_HEIGHT)
    sheet.freeze_panes(1, 2 if name == "Ties" else 3)  # The headings, and the columns up to names.
    sheet.autofilter(0, 0, count, len(headings) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_text(sheet: Any, row: int, column_number: int, text: str, style: Any) -> None:
    """Writes a string to a cell literally, never as a formula, a number or markup.

    XlsxWriter treats a string of the form <r>…</r> as markup, so that is written in pieces.
    """
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column_number, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column_number, text, style)


def _excel_number(cell: str) -> float | None:
    """Returns a cell's value; None for text, a fraction, or a figure beyond Excel's range."""
    if not isinstance(cell, NumberText) or not cell or "/" in cell:
        return None
    number = float(cell)
    is_zero = not cell.split("e")[0].strip("-0.")
    return number if is_zero or _MIN_MAGNITUDE < abs(number) < math.inf else None


def _write_provenance(book: Any, study: Study, ranking: Ranking, extras: Extras) -> None:
    """Adds the sheet "How it was found": data, method, summaries of `extras` and notices."""
    rows = provenance_rows(study, ranking)
    if extras.baseline is not None:
        since = edits_between(study.baseline, study.scenario)
        rows.append(("Baseline", f"Compared with {study.baseline_name}. {since}"))
    if (robustness := extras.robustness) is not None:
        likely = "The likely ranks are the 5th and the 95th percentile."
        rows.append(("How sure", f"{who_stays(robustness, study.network.labels)} {likely}"))
        rows.append(("Assumptions", f"{assumptions(robustness)} {what_doubt_means(robustness)}"))
    if (over_time := extras.over_time) is not None:
        rows.append(("Over time", f"{what_changed(over_time, study.network.labels)} {HOW_TO_READ}"))
    if extras.subgroups is not None:
        rows.append(("Subgroups", about_the_pattern(extras.subgroups)))
    if extras.link is not None:
        rows.append(("The link", about_the_link(extras.link, study.network.labels)))
    rows += [("Notice", text) for text in all_notices(study, ranking, extras.advice)]
    rows.append(("Limits", WHAT_IT_DOES_NOT_PROVE))
    sheet = book.add_worksheet("How it was found")
    heading = book.add_format({"bold": True, "valign": "top"})
    text = book.add_format({"text_wrap": True, "valign": "top"})
    sheet.set_column(0, 0, _TITLE_WIDTH)
    sheet.set_column(1, 1, _PARAGRAPH_WIDTH)
    for row, (title, words) in enumerate(rows):
        _write_text(sheet, row, 0, title, heading)
        _write_text(sheet, row, 1, words, text)
