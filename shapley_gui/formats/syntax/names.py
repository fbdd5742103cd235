"""Compares names as people mean them, and quotes them in messages."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from shapley_gui.notices import isolated

_WHOLE = re.compile(
    r"-?\d+|(-?(?:0|[1-9]\d*))[.,]0+|(\d(?:\.\d{6,})?e\+0\d|\d(?:\.\d+)?E\+0[0-2])", re.ASCII
)
_LONGEST_QUOTE = 60
_EXAMPLES = 3


def fold_case(name: str) -> str:
    """Without letter case, stray spaces and full-width forms."""
    plain = name if name.isascii() else unicodedata.normalize("NFKC", name)
    return " ".join(plain.lower().split())


def fold_accents(text: str) -> str:
    """Without letter case, accents and stray spaces, which the user may not know."""
    letters = " ".join(text.casefold().split())
    if letters.isascii():
        return letters
    bare = (c for c in unicodedata.normalize("NFKD", letters) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(bare))


def as_whole_number(name: str) -> str | None:
    """'2' for '2' and for '2.0', '007' for '007'; None for anything but a whole number."""
    match = _WHOLE.fullmatch(name)
    if match and match[2]:  # As numpy and R save whole numbers, and Excel small ones.
        return str(int(float(name))) if float(name).is_integer() else None
    return (match[1] or name) if match else None


def name_key(name: str) -> str:
    """Equal for two spellings of a row's or a column's name."""
    return as_whole_number(name) or fold_case(name)


def numbered_names(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def whole_number_spellings(names: Iterable[str]) -> dict[str, str]:
    """Maps '2.0' to '2', provided that all the names are whole numbers."""
    spellings = {}
    for name in names:
        if name and not name.isdigit():
            whole = as_whole_number(name)
            if whole is None:
                return {}
            spellings[name] = whole
    return spellings


def made_unique(names: Sequence[str]) -> list[str]:
    """The second 'Ada' becomes 'Ada (2)'."""
    taken = set(names)
    if len(taken) == len(names):
        return list(names)
    seen: Counter[str] = Counter()
    unique = []
    for name in names:
        seen[name] += 1
        if seen[name] == 1:
            unique.append(name)
            continue
        while (numbered := f"{name} ({seen[name]})") in taken:
            seen[name] += 1
        taken.add(numbered)
        unique.append(numbered)
    return unique


def quoted(text: str) -> str:
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_QUOTE])
    return f'"{isolated(shown)}{"…" * (len(text) > _LONGEST_QUOTE)}"'


def examples_of(names: Sequence[str], most: int = _EXAMPLES) -> str:
    """'"Ada", "Bo", "Cy" and 4 more'."""
    shown = ", ".join(map(quoted, names[:most]))
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown
