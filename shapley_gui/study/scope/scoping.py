"""Sets the scope, names it, and words the notices about it.

The scope is the query, such as "date: 2024-02", that decides which people and records count. A term
is one "column: wanted" of a query. A scenario is an immutable state of the people and records, and
`scenario.in_scope` is what its scope matches. A notice is a message that does not stop the work.
"""

import re
from dataclasses import replace
from datetime import date

from shapley_gui.errors import ShapleyError, UnclearDates
from shapley_gui.formats.options import DateOrder
from shapley_gui.formats.syntax.dates import read_period
from shapley_gui.formats.syntax.names import examples_of
from shapley_gui.formats.syntax.numbers import is_missing
from shapley_gui.notices import Notice, Topic, counted
from shapley_gui.records import PERIOD
from shapley_gui.study.query.searchable import Ambiguity, QueryResult
from shapley_gui.study.query.syntax import Side, parse, titles_called
from shapley_gui.study.scenario import Scenario, Scope
from shapley_gui.study.timeline import ORDERS, is_dated, spans_of, start_and_end

OUTSIDE_THE_SCOPE = (
    "It lies outside the scope, and so neither shows nor counts until you widen that."
)

_MONTHS = (  # noqa: SIM905
    "January February March April May June July August September October November December"
).split()
_MAX_LISTED = 1000
"""The most cells that a notice's details list."""


def with_scope(scenario: Scenario, scope: Scope) -> Scenario:
    """Returns the scenario with this scope.

    Raises ShapleyError if the scope is not understood or matches nobody, and UnclearDates if what
    it matches depends on an unknown order of day and month.
    """
    scoped = replace(scenario, scope=scope)
    found = scoped.in_scope
    if found.refusal:
        raise ShapleyError(found.refusal)
    if found.ambiguous_date:
        raise UnclearDates(found.ambiguous_date)
    if scope and not found.people.any():
        undecided = (notice.text for notice in uncompared_notices(found))
        raise ShapleyError(
            " ".join(
                [f"Nothing matches “{scope}”.", *undecided, _column_contents_hint(scoped)]
            ).strip()
        )
    return scoped


def with_date_order(scenario: Scenario, order: DateOrder) -> Scenario:
    """Returns the scenario with this order of day and month for dates such as 03/04/2024.

    Raises ShapleyError if some dates prove the other order, while no column proves this one or is
    ambiguous.
    """
    # Parsed without a chosen order, each column's `orders` are those that its own cells prove.
    columns, case = scenario.records.columns, replace(scenario.searchable, order=None)
    dated = {
        title: case.of_records[title]().dates
        for title in columns
        if is_dated(title, columns[title])
    }
    if not any(each.ambiguous_example or order in each.orders for each in dated.values()):
        for title in (title for title, each in dated.items() if each.orders):
            # Each text's first day in each order, or 0. The example reads only in the other order.
            spans = spans_of(title, columns[title])[:, :, 0]
            example = columns[title].texts[
                int((spans.any(axis=1) & (spans[:, ORDERS.index(order)] == 0)).argmax())
            ]
            first = "day" if order is DateOrder.DAY_FIRST else "month"
            raise ShapleyError(
                f"{title} holds “{example}”, so the {first} cannot come first. Leave the order "
                "to the dates themselves."
            )
    return replace(scenario, date_order=order)


def _column_contents_hint(scenario: Scenario) -> str:
    """Returns a sentence on the dates or values in the column that the scope names.

    It helps when the scope matches nothing. Returns "" unless the scope has exactly one term.
    """
    case = scenario.searchable
    _, terms = parse(str(scenario.scope), case.titles)
    columns = {**case.of_people, **case.of_records}
    titles = titles_called(terms[0].column, columns) if len(terms) == 1 else []
    if not titles:
        return ""
    cells = columns[titles[0]]()
    # Where the order of day and month is unknown, the first reading takes the day first.
    if is_dated(cells.title, cells.column) and (days := cells.dates.readings[0].first).any():
        first, last = (date.fromordinal(int(day)) for day in (days[days > 0].min(), days.max()))
        return f"The dates run from {first} to {last}."
    return f"{titles[0]} holds {examples_of(cells.column.distinct(), 5) or 'nothing'}."


def scope_title(scenario: Scenario) -> str:
    """Returns the scope's name for the user, or "" if there is no scope."""
    parts = filter(None, (scenario.scope.query, scenario.scope.period))
    return ", ".join(_title(scenario, part) for part in parts)


def _title(scenario: Scenario, query: str) -> str:
    """Returns a title such as "February 2024" if a query only picks a period, else the query."""
    columns = scenario.records.columns
    text, terms = parse(query, scenario.searchable.titles)
    if text or len(terms) != 1 or terms[0].is_excluded or terms[0].side is Side.PEOPLE:
        return query
    dated = [title for title, column in columns.items() if is_dated(title, column)]
    is_the_date = len(dated) == 1 and titles_called(terms[0].column, columns) == dated
    ends = terms[0].wanted.split("..")
    if not (is_the_date or terms[0].column == PERIOD) or len(ends) > 2:
        return query
    # Each end of the range must be a date or empty. `read_period` gives day 0 for no date.
    if not any(ends) or not all(read_period(end)[0][0] for end in ends if end):
        return query
    first, last = period_title(ends[0]), period_title(ends[-1])
    if len(ends) == 1:
        return first
    return f"{first} to {last}" if first and last else f"From {first}" if first else f"Up to {last}"


def period_title(key: str) -> str:
    """Writes 2024-02 as "February 2024", 2024-02-03 as "3 February 2024", and 2024-q1 as 2024-Q1.

    A week gets its capital too. Any other key is returned unchanged.
    """
    found = re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?", key)
    if not found:
        return key.upper() if re.fullmatch(r"\d{4}-[qw]\d+", key) else key
    day = f"{int(found[3])} " if found[3] else ""
    return f"{day}{_MONTHS[int(found[2]) - 1]} {found[1]}"


def scope_notices(scenario: Scenario) -> list[Notice]:
    """Returns the warnings about the scope.

    They cover an unknown column, an ambiguous date or column name, cells that could not be
    compared, and a query that names only one of a start and an end column.
    """
    found, notices = scenario.in_scope, []
    if found.refusal:
        notices.append(Notice(f"The scope matches nothing. {found.refusal}", Topic.SCOPE))
    if found.ambiguous_date:
        text = f"{UnclearDates(found.ambiguous_date)} The scope leaves out what depends on that."
        notices.append(Notice(text, Topic.SCOPE))
    notices += uncompared_notices(found)
    notices += [Notice(describe_ambiguity(each), Topic.SCOPE) for each in found.ambiguities]
    if scenario.scope and (span := start_and_end(scenario.records.columns)):
        terms = parse(str(scenario.scope), scenario.searchable.titles)[1]
        if len({title for term in terms for title in titles_called(term.column, span)}) == 1:
            text = (
                f"The scope looks at one of {span[0]} and {span[1]} alone. For all records that "
                f"last into a period, write “{PERIOD}:” before it."
            )
            notices.append(Notice(text, Topic.SCOPE))
    return notices


def uncompared_notices(found: QueryResult) -> list[Notice]:
    """Returns a notice for each column with cells that a query could not compare."""
    notices = []
    for title, (count, texts) in (found.uncompared or {}).items():
        written = [text for text in texts[:_MAX_LISTED] if not is_missing(text)]
        what = (
            f"no date or number that can be compared ({examples_of(written)})"
            if written
            else "nothing"
        )
        text = f"Left out {counted(count, 'row')} in which {title} holds {what}."
        notices.append(Notice(text, Topic.SCOPE, tuple(written)))
    return notices


def describe_ambiguity(ambiguity: Ambiguity) -> str:
    """Says whether a name was taken for a column of people or of records, and how to switch."""
    other = Side.PEOPLE if ambiguity.taken is Side.RECORDS else Side.RECORDS
    return (
        f"“{ambiguity.word}” was taken for a column of the {ambiguity.taken}. "
        f"For that of the {other}, write “{other}.{ambiguity.word}:”."
    )
