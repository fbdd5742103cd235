"""Matches each sentence that the program writes about a case with a check in plain networkx.

The checks are in the `about_*` modules. `verify` fails on a sentence that has none, and
tests/ui/test_claims.py fails on wording that no case brought out. So a new sentence needs a check.
"""

import re
from functools import cache
from importlib import import_module

_SUBJECTS = ("people", "edits", "ranking", "questions")
CHECKS = []
_PARTS = {
    "<n>": r"([\d,]*\d)",
    "<x>": r"(-?[\d.e+]*\d)",
    "<%>": r"((?:under |over )?\d+ %)",
    "<who>": r"(.+?)",
    "<s>": "s?",
    "<people>": "(?:person|people)",
}


def claim(*patterns):
    """Registers a check. It gets the facts, and the parts of the sentence in <> or ()."""

    def register(check):
        for pattern in patterns:
            for mark, part in _PARTS.items():
                pattern = pattern.replace(mark, part)
            CHECKS.append((re.compile(pattern), check))
        return check

    return register


@cache
def _load_checks():
    for subject in _SUBJECTS:
        import_module(f"tests.claims.about_{subject}")


def verify(facts, text):
    """Asserts that each sentence of the text has a check, and that the first to match holds."""
    _load_checks()
    for sentence in re.split(r"(?<=[.?]) (?=[A-Z0-9“])|\n", text):
        if sentence := sentence.strip().removesuffix("."):
            found = [(m, check) for pattern, check in CHECKS if (m := pattern.fullmatch(sentence))]
            assert found, f"no check for: {sentence}"
            parts, check = found[0]
            assert check(facts, *map(_as_value, parts.groups())), f"false: {sentence}"


def _as_value(part):
    return int(part.replace(",", "")) if part and re.fullmatch(r"[\d,]+", part) else part


def is_list_of(text, expected):
    """Whether "A, B and 3 more" names some of the expected, and counts the rest."""
    *names, last = re.split(", | and ", str(text))
    more = re.fullmatch(r"([\d,]+) more", last)
    names += [last] * (not more)
    count = len(names) + (_as_value(more[1]) if more else 0)
    return len(set(names)) == len(names) and set(names) <= set(expected) and count == len(expected)


def is_share(text, share):
    """Whether a text such as "12 %" or "under 1 %" is true of the share."""
    if text[0] in "uo":
        return 0 < share < 0.01 if text[0] == "u" else 0.99 < share < 1
    number = int(text[:-2])
    return abs(number - 100 * share) <= 0.5 + 1e-9 and (number not in (0, 100) or share in (0, 1))
