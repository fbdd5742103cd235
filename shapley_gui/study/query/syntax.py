"""Takes a query apart, and writes one.

    fox                   any text, in any column
    role: courier         that value; failing it, those whole words, so "male" is not "female"
    role: "a | b"         exactly that value, whatever it holds
    type: call | meeting  either
    type: <>call          any other; also != and "not"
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
    column: str
    wanted: str
    side: Side | None = None
    is_excluded: bool = False

    def __str__(self) -> str:
        side = f"{self.side}." if self.side else ""
        return f"{'-' * self.is_excluded}{side}{self.column}: {self.wanted}".strip()


def parse(query: str, titles: Iterable[str]) -> tuple[str, list[Term]]:
    """The free text that comes first, and the terms; all without letter case and accents."""
    query = fold_accents(query)
    known = {NEAR, *(name for title in titles for name in names_of(title))}
    names = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    # Only known names start a term, and none does so inside quotes.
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
    """A column also answers to its first words: "2003" means "2003_1" and "2003_2"."""
    name = fold_accents(title)
    return [name[: gap.start()] for gap in re.finditer(r"(?<=[^\W_])[\W_]", name)] + [name]


def titles_called(name: str, titles: Iterable[str]) -> list[str]:
    """The columns of that name, or else those whose titles start with it."""
    starting = [title for title in titles if name in names_of(title)]
    return [title for title in starting if fold_accents(title) == name] or starting


def alternatives(wanted: str) -> list[str]:
    """The parts between the bars that are not inside quotes."""
    parts = (part.strip() for part in re.findall(rf"(?:{_QUOTED}|[^|])+", wanted))
    return [part for part in parts if part] or [""]


def unquoted(wanted: str) -> str | None:
    """What stands inside the quotes, if all of it does."""
    return wanted[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, wanted) else None


def quoted_if_needed(value: str) -> str:
    """A value as a term must give it to mean just that value."""
    return in_quotes(value) if _NEEDS_QUOTES.search(fold_accents(value)) else value


def in_quotes(value: str) -> str:
    return '"' + value.replace('"', '""') + '"'


def limits(wanted: str) -> list[tuple[str, str]]:
    """The comparisons in ">30" or "30..40", each a sign and a limit; none for a plain value."""
    if ".." in wanted and unquoted(wanted) is None:
        low, high = (each.strip() for each in wanted.split("..", 1))
        return [(sign, limit) for sign, limit in ((">=", low), ("<=", high)) if limit]
    found = re.fullmatch(r"([<>]=?) ?(.*)", wanted)
    return [(found[1], found[2])] if found else []
