"""Parses and writes queries: those of the find box, and the scope, which limits what is ranked.

    fox                   any text, in any column
    role: courier         that value; failing it, those whole words, so "male" is not "female"
    role: "a | b"         that whole value, whatever signs it holds
    type: call | meeting  either
    type: <>call          any other; also !=, "not" and -type: call
    age: >30              also <, >=, <= and 30..40
    date: 2003-01..2003-06
    2003_1:               any value but 0
    people.2003:          the people's column, where the records have one of that name too
    near: Ada             Ada and her contacts

Several terms must all hold, and terms about records must hold in one and the same record.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from shapley_gui.formats.syntax.names import fold_accents

NEAR = "near"

_QUOTED = r'"(?:[^"]|"")*"'
_NEEDS_QUOTES = re.compile(r'[|":<>*]|\.\.|^!=|^not |^[,;]|[,;]$', re.IGNORECASE)


class Side(StrEnum):
    """Whose columns a term is about."""

    PEOPLE = "people"
    RECORDS = "records"


@dataclass(frozen=True)
class Term:
    """One "column: wanted" of a query, as in "role: courier".

    `side` is set by a prefix such as "people.", and `is_excluded` by a leading "-", which negates.
    """

    column: str
    wanted: str
    side: Side | None = None
    is_excluded: bool = False

    def __str__(self) -> str:
        """Writes the term in the syntax of a query."""
        side = f"{self.side}." if self.side else ""
        return f"{'-' * self.is_excluded}{side}{self.column}: {self.wanted}".strip()


def parse(query: str, titles: Iterable[str]) -> tuple[str, list[Term]]:
    """Returns a query's leading free text and its terms, all without letter case and accents.

    `titles` are the columns that exist.
    """
    query = fold_accents(query)
    known = {NEAR, *(name for title in titles for name in names_of(title))}
    names = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    # Only known names start a term, and none does so inside quotes.
    # The groups are 1: the "-" that excludes, 2: the side, 3: the column's name.
    pattern = rf"{_QUOTED}|(?<![^\s,;])(-??)(?:(people|records)\.)??({names}) ?:"
    starts = [found for found in re.finditer(pattern, query) if found[3]]
    ends = [found.start() for found in starts] + [len(query)]
    terms = [
        Term(
            found[3],
            query[found.end() : end].strip(" ,;"),
            Side(found[2]) if found[2] else None,
            bool(found[1]),
        )
        for found, end in zip(starts, ends[1:], strict=True)
    ]
    return query[: ends[0]].strip(" ,;"), terms


def names_of(title: str) -> list[str]:
    """Returns the names by which a query can refer to a column, without case and accents.

    These are its title and each run of its first words: "2003_1" gives ["2003", "2003_1"].
    """
    name = fold_accents(title)
    return [name[: gap.start()] for gap in re.finditer(r"(?<=[^\W_])[\W_]", name)] + [name]


def titles_called(name: str, titles: Iterable[str]) -> list[str]:
    """Returns the titles that equal the lower-case `name`, or else those whose first words do."""
    starting = [title for title in titles if name in names_of(title)]
    return [title for title in starting if fold_accents(title) == name] or starting


def alternatives(wanted: str) -> list[str]:
    """Splits a term's value at each "|" outside quotes. An empty value gives [""]."""
    parts = (part.strip() for part in re.findall(rf"(?:{_QUOTED}|[^|])+", wanted))
    return [part for part in parts if part] or [""]


def unquoted(wanted: str) -> str | None:
    """Returns the text inside the quotes if the whole value is quoted, and otherwise None."""
    return wanted[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, wanted) else None


def quoted_if_needed(value: str) -> str:
    """Returns a value for a term, quoted if it holds query syntax such as "|", ".." or "<"."""
    return in_quotes(value) if _NEEDS_QUOTES.search(fold_accents(value)) else value


def in_quotes(value: str) -> str:
    """Returns the value in double quotes, with each quote inside it doubled."""
    return '"' + value.replace('"', '""') + '"'


def limits(wanted: str) -> list[tuple[str, str]]:
    """Parses ">30" or "30..40" into comparisons (sign, limit). A plain value gives none."""
    if ".." in wanted and unquoted(wanted) is None:
        low, high = (each.strip() for each in wanted.split("..", 1))
        return [(sign, limit) for sign, limit in ((">=", low), ("<=", high)) if limit]
    found = re.fullmatch(r"([<>]=?) ?(.*)", wanted)
    return [(found[1], found[2])] if found else []
