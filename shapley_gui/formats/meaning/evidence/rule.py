"""A scoring rule: one piece of evidence for or against a `Meaning`, a way to read a table.

1 point is weak evidence, 3 good, and 6 or more explicit. Negative points count against. For each
rule, `tests/formats/meaning/test_rules.py` has a table whose interpretation depends on it.
"""

from collections.abc import Callable
from typing import NamedTuple

from shapley_gui.formats.meaning.meanings import Meaning

Check = Callable[[Meaning], int]
"""Returns how many times a rule's points count for a meaning. Most return only True or False."""


class Rule(NamedTuple):
    """A named check, and the points that it gives."""

    name: str
    check: Check
    points: int
    doubt: str  # What the user is told if the rule counts against a plausible meaning.
    asks: bool  # Whether a meaning that the rule applies to needs the user's confirmation.


class RuleSet(list[Rule]):
    """The rules for one kind of table."""

    def add(self, points: int, doubt: str = "", *, asks: bool = False) -> Callable[[Check], Check]:
        """Returns a decorator that adds a function as a rule, under the function's name."""

        def register(check: Check) -> Check:
            self.append(Rule(check.__name__, check, points, doubt, asks))
            return check

        return register
