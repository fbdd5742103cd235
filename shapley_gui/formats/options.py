"""The choices that a user can make about how a file is read.

A tie is an edge, its ends are its two vertices, and its strength is the edge's weight.
"""

from dataclasses import dataclass
from enum import StrEnum

NO_COLUMN = "none"
"""As `strength` or `weight_column`: take no column for it. As the `source` of memberships: each
row is an event."""
EACH_COLUMN = "each"
"""As `within`: each of the two ends has numbers of its own, so account 3 is not branch 3."""
MIXED = "mixed"
"""As `separator`: tabs, commas and semicolons all separate columns."""
ANY_COUNTRY, EXACT = "auto", "exact"
"""As `telephones`: find the country, if any, in the numbers; or keep all spellings apart."""
MEANING_OPTIONS = ("kind", "source", "target", "strength", "within", "project")
"""The fields of `ReadOptions` that together say what a table means."""


class TableKind(StrEnum):
    """The ways in which a table can hold a network."""

    EDGES = "edges"  # One tie a row.
    NEIGHBOURS = "neighbours"  # A person and all their contacts in a row.
    MATRIX = "matrix"  # People by people.
    TWO_MODE = "two-mode"  # People by events.
    MEMBERSHIPS = "memberships"  # A list of who took part in what.


LISTS = (TableKind.EDGES, TableKind.NEIGHBOURS, TableKind.MEMBERSHIPS)
"""The kinds of table in which some columns hold the ends of ties."""


class TwoModeSide(StrEnum):
    """Which side of two-mode data are the people. In a list, `ROWS` is the source column."""

    ROWS = "rows"
    COLUMNS = "columns"


class Repeats(StrEnum):
    """The strength of a tie that is listed several times."""

    LARGEST = "largest"
    SUM = "sum"
    COUNT = "count"


class DateOrder(StrEnum):
    """What comes first in a date such as 03/04/2024."""

    DAY_FIRST = "dmy"
    MONTH_FIRST = "mdy"


@dataclass(frozen=True)
class ReadOptions:
    """All choices about reading one file. None means "guess".

    A column, sheet, network or relation is given by its name or by its number from 1.
    """

    encoding: str | None = None
    separator: str | None = None
    """One character, or `MIXED`. A space stands for any white space."""
    decimal: str | None = None
    header_row: int | None = None
    """From 1, as the user sees it in the file or sheet; 0 where there is no header."""
    sheet: str | None = None
    kind: TableKind | None = None
    source: str | None = None
    target: str | None = None
    """With `source`, the columns that hold the ends of the ties."""
    strength: str | None = None
    project: TwoModeSide | None = None
    network: str | None = None
    relation: str | None = None
    """None takes all the relations."""
    id_column: str | None = None
    weight_column: str | None = None
    """With `id_column`, the columns to take from a table of vertices."""
    repeats: Repeats | None = None
    """None takes the largest strength."""
    within: str | None = None
    """A column for each of whose values the vertices are numbered anew, as in ego networks."""
    date: str | None = None
    """The column of a list that holds its dates, whatever its heading."""
    dates: DateOrder | None = None
    """Needed only where the dates themselves do not tell."""
    telephones: str | None = None
    """`ANY_COUNTRY`, `EXACT`, or the country of the numbers that name none, such as GB or 44."""


GUESS_ALL = ReadOptions()
