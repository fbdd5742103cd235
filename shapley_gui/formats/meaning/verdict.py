"""Weighs the proposed meanings of a table: either one clearly wins, or the user is asked."""

from dataclasses import dataclass

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.meaning.evidence import RULES
from shapley_gui.formats.meaning.evidence.rule import Rule
from shapley_gui.formats.meaning.header import find_table
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.profile import TableProfile
from shapley_gui.formats.meaning.proposals import propose
from shapley_gui.formats.options import ReadOptions, TableKind
from shapley_gui.formats.outcome import Choice

_ENOUGH_POINTS = 2
_CLEAR_LEAD = 2
_PLAUSIBLE_GAP = 3
"""A meaning so close to the best is offered beside it."""
_MOST_OFFERED = 4
_DOUBTS_TOLD = 2
_HAVE_SIDES = (TableKind.TWO_MODE, TableKind.MEMBERSHIPS)


@dataclass(frozen=True)
class ScoredMeaning:
    meaning: Meaning
    evidence: dict[Rule, int]
    """The points that each rule gave, of those that hold."""

    @property
    def points(self) -> int:
        return sum(self.evidence.values())

    @property
    def has_support(self) -> bool:
        return any(points > 0 for points in self.evidence.values())

    @property
    def needs_confirming(self) -> bool:
        return any(rule.asks for rule in self.evidence)


@dataclass(frozen=True)
class Verdict:
    ranked: list[ScoredMeaning]
    """The best first."""
    is_clear: bool

    @property
    def meaning(self) -> Meaning:
        return self.ranked[0].meaning

    @property
    def plausible(self) -> list[Meaning]:
        """The best meaning, and those close to it that have something in their favour."""
        best, *others = self.ranked
        least = best.points - _PLAUSIBLE_GAP
        least = min(least, 1) if best.needs_confirming else least
        close = [each.meaning for each in others if each.has_support and each.points >= least]
        return [best.meaning, *close][:_MOST_OFFERED]

    def choices(self, given: ReadOptions) -> tuple[Choice, ...]:
        """The plausible meanings, and always a table of people."""
        offered = dict.fromkeys([*self.plausible, Meaning(self.meaning.profile, None)])
        return tuple(Choice(each.sentence, each.options(given)) for each in offered)

    @property
    def doubts(self) -> list[str]:
        """The first things that speak against the plausible meanings."""
        found = (each.evidence.items() for each in self.ranked if each.meaning in self.plausible)
        against = (rule for each in found for rule, points in each if points < 0 or rule.asks)
        doubts = dict.fromkeys(rule.doubt for rule in against if rule.doubt)
        return list(doubts)[:_DOUBTS_TOLD]

    @property
    def is_stated(self) -> bool:
        """Whether the table itself says what it is, by its header or in a comment."""
        meaning, profile = self.meaning, self.meaning.profile
        if meaning.kind is TableKind.MATRIX:
            return profile.is_labelled_matrix
        return meaning.has_named_ends or "% bip" in profile.table.grid.comment_text


def interpret(context: ReadContext, grid: Grid) -> Verdict:
    profile = TableProfile(find_table(context, grid))
    proposals = propose(context, profile)
    if len(proposals) == 1 and (context.options.kind or proposals[0].kind is not TableKind.EDGES):
        return Verdict([ScoredMeaning(proposals[0], {})], is_clear=True)
    ranked = []
    for meaning in proposals:
        context.progress.check()
        counts = {rule: rule.weigh(meaning) for rule in RULES[meaning.kind]}
        ranked.append(ScoredMeaning(meaning, {r: r.points * n for r, n in counts.items() if n}))
    ranked.sort(key=lambda each: (not each.has_support, -each.points))
    if context.options.project is not None:  # The user speaks of a table with two sides.
        close = [each for each in ranked if each.points > ranked[0].points - _CLEAR_LEAD]
        if sided := [each for each in close if each.meaning.kind in _HAVE_SIDES]:
            return Verdict(sided, _is_clear(context.options, sided, is_kind_known=True))
    options = context.options
    is_kind_known = any((options.kind, options.source, options.target, options.within))
    return Verdict(ranked, _is_clear(context.options, ranked, is_kind_known=is_kind_known))


def _is_clear(options: ReadOptions, ranked: list[ScoredMeaning], *, is_kind_known: bool) -> bool:
    best, *others = ranked
    is_pinned = options.strength or len(best.meaning.answers) > 1 or not others
    if options.kind and options.source and options.target and is_pinned:
        return True
    is_weak = best.points < _ENOUGH_POINTS or best.needs_confirming
    if is_weak and not is_kind_known:
        return False
    close = [each for each in others if each.points > best.points - _CLEAR_LEAD]
    rivals = [each.meaning for each in close if each.has_support or not best.has_support]
    if options.kind and best.meaning.ends[:2] == best.meaning.profile.first_pair:
        rivals = [each for each in rivals if each.ends == best.meaning.ends]
    return not rivals
