"""What was dropped, merged or guessed, said to the user without stopping the work."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

_ISOLATES = "\u2068", "\u2069"
_RIGHT_TO_LEFT = frozenset({"R", "AL", "AN", "RLE", "RLO", "RLI"})


class Topic(StrEnum):
    """What a notice is about, which tells the window where the user can change it."""

    GENERAL = "general"
    IMPORT = "import"
    VERTEX_TABLE = "vertex table"
    MORE_TIES = "more ties"
    FILTER = "filter"
    REPEATS = "repeats"
    NAMESAKES = "namesakes"
    TELEPHONES = "telephones"
    SCOPE = "scope"
    COMPONENTS = "components"
    METHOD = "method"


@dataclass(frozen=True)
class Notice:
    text: str
    topic: Topic = Topic.GENERAL
    details: tuple[str, ...] = ()
    """The whole list, where the text gives a count and a few examples."""


def counted(count: int, singular: str, plural: str = "") -> str:
    """'1 tie', '1,200 ties'."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def isolated(name: str) -> str:
    """A name as it must stand in a sentence.

    One that runs from right to left would change places with its neighbours, so it goes between
    Unicode's marks for that. Any other stays as it is.
    """
    if name.isascii() or _ISOLATES[0] in name:
        return name
    if not any(unicodedata.bidirectional(letter) in _RIGHT_TO_LEFT for letter in name):
        return name
    return name.replace(_ISOLATES[1], "").join(_ISOLATES)


def tie_between(one: str, other: str) -> str:
    return f"{isolated(one)} – {isolated(other)}"


def listing(names: Sequence[str], most: int = 6) -> str:
    """'Ada', 'Ada and Bo', 'Ada, Bo and 3 more'."""
    more = [f"{len(names) - most:,} more"] if len(names) > most else []
    names = [*map(isolated, names[:most]), *more]
    comma = "; " if any(", " in name for name in names) else ", "  # As for "Fox, George".
    return f"{comma.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def duration(seconds: float) -> str:
    """A wait, as roughly as it can be foreseen."""
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 1.5 * length:
            return counted(round(seconds / length), unit)
    return counted(max(1, round(seconds)), "second")
