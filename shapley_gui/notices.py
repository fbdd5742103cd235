"""What was dropped, merged or guessed, said to the user without stopping the work."""

from dataclasses import dataclass
from enum import StrEnum


class Topic(StrEnum):
    """What a notice is about, which tells the window where the user can change it."""

    GENERAL = "general"
    IMPORT = "import"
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
