"""What was dropped, merged or guessed, said to the user without stopping the work."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum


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


def listing(names: Sequence[str], most: int = 6) -> str:
    """'Ada', 'Ada and Bo', 'Ada, Bo and 3 more'."""
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    comma = "; " if any(", " in name for name in names) else ", "  # As for "Fox, George".
    return f"{comma.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def duration(seconds: float) -> str:
    """A wait, as roughly as it can be foreseen."""
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 1.5 * length:
            return counted(round(seconds / length), unit)
    return counted(max(1, round(seconds)), "second")
