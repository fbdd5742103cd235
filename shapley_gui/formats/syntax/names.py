"""Normalises names so that their spellings compare equal, and quotes names in messages."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from shapley_gui.notices import bidi_isolated

_WHOLE = re.compile(
    r"-?\d+|(?P<before_zeros>-?(?:0|[1-9]\d*))[.,]0+"
    r"|(?P<scientific>\d(?:\.\d{6,})?e\+0\d|\d(?:\.\d+)?E\+0[0-2])",
    re.ASCII,
)
_MAX_QUOTED_CHARS = 60
_EXAMPLES = 3


def fold_case(name: str) -> str:
    """Returns the name in lower case and NFKC form, with white space trimmed and collapsed."""
    plain = name if name.isascii() else unicodedata.normalize("NFKC", name)
    return " ".join(plain.lower().split())


def fold_accents(text: str) -> str:
    """Returns the text case-folded, without accents, and with white space trimmed and collapsed."""
    letters = " ".join(text.casefold().split())
    if letters.isascii():
        return letters
    bare = (c for c in unicodedata.normalize("NFKD", letters) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(bare))


def as_whole_number(name: str) -> str | None:
    """Returns '2' for '2' and for '2.0', '007' for '007'; None for anything but a whole number."""
    match = _WHOLE.fullmatch(name)
    if match and match["scientific"]:  # As numpy and R save whole numbers, and Excel small ones.
        return str(int(float(name))) if float(name).is_integer() else None
    return (match["before_zeros"] or name) if match else None


def name_key(name: str) -> str:
    """Returns a key that two spellings of a name share, such as 'Ada' and 'ADA', '2' and '2.0'."""
    return as_whole_number(name) or fold_case(name)


def numbered_names(count: int) -> list[str]:
    """Returns the names "1", "2" and so on up to `count`."""
    return [str(number) for number in range(1, count + 1)]


def whole_number_spellings(names: Iterable[str]) -> dict[str, str]:
    """Maps each name such as '2.0' to its plain form '2'.

    Names that are empty or only digits are left out. The map is empty if any name is no whole
    number.
    """
    spellings = {}
    for name in names:
        if name and not name.isdigit():
            whole = as_whole_number(name)
            if whole is None:
                return {}
            spellings[name] = whole
    return spellings


def made_unique(names: Sequence[str]) -> list[str]:
    """Returns the names with repeats numbered: the second 'Ada' becomes 'Ada (2)'."""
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
    """Returns a user's text for a message: in quotation marks, printable, and cut short if long."""
    shown = "".join(c if c.isprintable() else " " for c in text[:_MAX_QUOTED_CHARS])
    return f'"{bidi_isolated(shown)}{"…" * (len(text) > _MAX_QUOTED_CHARS)}"'


def examples_of(names: Sequence[str], most: int = _EXAMPLES) -> str:
    """Returns the first few names for a message: "Ada", "Bo", "Cy" and 4 more."""
    shown = ", ".join(map(quoted, names[:most]))
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown
