"""A piece of evidence for or against a meaning.

Points run from 1 (a hint) over 3 (a good sign) to 6 or more (the table says so itself). A meaning
is taken without a question when it has at least 2 points and leads every other by 2.
"""

from collections.abc import Callable
from dataclasses import dataclass

from shapley_gui.formats.meaning.meanings import Meaning

Check = Callable[[Meaning], int]
"""How many times a rule's points count for a meaning. Most checks say only yes or no."""


@dataclass(frozen=True)
class Rule:
    name: str
    points: int
    example: str
    """A table and its verdict, which would be another without this rule; the tests check both.

    In "Ada,Bo / Bo,Cy => edges 1 2", a slash ends a row, and the numbers are the columns of the
    ends. A question is written "edges 1 2 or vertices?".
    """
    doubt: str
    """What the user is told when the rule counts against a plausible meaning."""
    weigh: Check
    asks: bool = False


class RuleSet(list[Rule]):
    def add(self, points: int, example: str, doubt: str = "") -> Callable[[Check], Check]:
        """A decorator that makes a function a rule, under the function's name."""
        return lambda check: self._added(Rule(check.__name__, points, example, doubt, check))

    def ask(self, points: int, example: str, doubt: str) -> Callable[[Check], Check]:
        """As `add`, for a rule that makes a meaning need the user's word."""
        return lambda check: self._added(Rule(check.__name__, points, example, doubt, check, True))

    def _added(self, rule: Rule) -> Check:
        self.append(rule)
        return rule.weigh
