"""Notices, which tell the user what was dropped, merged or guessed, and helpers for wording."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum

_ISOLATES = "\u2068", "\u2069"
_RIGHT_TO_LEFT = frozenset({"R", "AL", "AN", "RLE", "RLO", "RLI"})


class Topic(StrEnum):
    """What a notice is about, which tells the window where the user can change it."""

    GENERAL = "general"
    IMPORT = "import"
    VERTEX_TABLE = "vertex table"
    MORE_TIES = "more ties"
    FILTER = "filter"
    REPEATS = "repeats"  # Several records between the same two people.
    NAMESAKES = "namesakes"  # Several people with the same name.
    TELEPHONES = "telephones"
    SCOPE = "scope"  # The query that limits which people and records count.
    COMPONENTS = "components"
    METHOD = "method"


class Priority(IntEnum):
    """The priority of a notice: lower ones are shown first."""

    RESPONSE = 0
    """An answer to what the user has just done."""
    MEANING = 1
    """A guess at what a table's columns mean, on which everything else depends."""
    DATA = 2
    """People or ties may be missing, left out or mixed up."""
    READING = 3
    """A choice in reading a file, which the user can change."""
    VALUES = 4
    """A limit on how far the values can be trusted."""
    HOUSEKEEPING = 5


@dataclass(frozen=True)
class Notice:
    """A message that is shown without stopping the work."""

    text: str
    topic: Topic = Topic.GENERAL
    details: tuple[str, ...] = ()
    """The whole list, where the text gives a count and a few examples."""
    is_housekeeping: bool = False
    """Whether it only says what is always done, such as that directions are ignored."""
    names_ends: bool = False
    """Whether it says which columns were guessed to hold the two vertices of each tie."""

    @property
    def importance(self) -> tuple[Priority, int]:
        """A sort key that puts first the notices that could change the ranking most.

        Within a priority, those with more details come first.
        """
        if self.names_ends:
            return Priority.MEANING, 0
        if self.is_housekeeping or self.topic in (Topic.REPEATS, Topic.METHOD):
            return Priority.HOUSEKEEPING, 0
        is_choice = self.topic in (Topic.IMPORT, Topic.TELEPHONES)
        return Priority.READING if is_choice else Priority.DATA, -len(self.details)


def counted(count: int, singular: str, plural: str = "") -> str:
    """Returns a count with its noun: '1 tie', '1,200 ties'."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def bidi_isolated(name: str) -> str:
    """Returns a name that is safe to put in a sentence, whatever its writing direction.

    A right-to-left name would change places with the words around it, so it is wrapped in Unicode's
    bidirectional isolates. Any other, or one already wrapped, is returned unchanged.
    """
    if name.isascii() or _ISOLATES[0] in name:
        return name
    if not any(unicodedata.bidirectional(letter) in _RIGHT_TO_LEFT for letter in name):
        return name
    return name.replace(_ISOLATES[1], "").join(_ISOLATES)


def tie_between(one: str, other: str) -> str:
    """Returns the name of a tie: 'Ada – Bo'."""
    return f"{bidi_isolated(one)} – {bidi_isolated(other)}"


def listing(names: Sequence[str], most: int = 6) -> str:
    """Joins up to `most` names and counts the rest: 'Ada and Bo', 'Ada, Bo and 3 more'."""
    more = [f"{len(names) - most:,} more"] if len(names) > most else []
    names = [*map(bidi_isolated, names[:most]), *more]
    comma = "; " if any(", " in name for name in names) else ", "  # As for "Fox, George".
    return f"{comma.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def duration(seconds: float) -> str:
    """Describes a forecast of time roughly: '40 seconds', '3 hours'."""
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 1.5 * length:
            return counted(round(seconds / length), unit)
    return counted(max(1, round(seconds)), "second")
