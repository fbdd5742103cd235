"""Scores the proposed meanings of a table: either one clearly wins, or the user is asked.

A `Meaning` is one way to read a table: its kind (None for a table of people), and the columns
(`ends`) that name the people. A `Rule` gives it points, and may say that the user must confirm it.
"""

from dataclasses import dataclass

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid
from shapley_gui.formats.meaning.evidence import (
    ends,
    matrices,
    memberships,
    neighbours,
    ties,
    vertices,
)
from shapley_gui.formats.meaning.evidence.rule import Rule
from shapley_gui.formats.meaning.header import find_table
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.profile import TableProfile
from shapley_gui.formats.meaning.proposals import Proposer
from shapley_gui.formats.options import ReadOptions, TableKind
from shapley_gui.formats.outcome import Choice

RULES: dict[TableKind | None, list[Rule]] = {
    TableKind.EDGES: [*ends.RULES, *ties.RULES],
    TableKind.NEIGHBOURS: neighbours.RULES,
    TableKind.MEMBERSHIPS: memberships.RULES,
    TableKind.MATRIX: matrices.OF_PEOPLE,
    TableKind.TWO_MODE: matrices.OF_EVENTS,
    None: vertices.RULES,
}
_ENOUGH_POINTS, _CLEAR_LEAD = 2, 2  # What a meaning needs to be taken without a question.
_PLAUSIBLE_GAP = 3  # A meaning within this many points of the best is offered too.
_MAX_OFFERED, _MAX_DOUBTS = 4, 2  # What fits in the dialog.
_TWO_MODE_KINDS = (TableKind.TWO_MODE, TableKind.MEMBERSHIPS)


class ScoredMeaning:
    """A meaning, with the points from each of the rules that apply to it (`evidence`)."""

    def __init__(self, meaning: Meaning, rules: list[Rule]) -> None:
        self.meaning = meaning
        self.evidence = {rule: rule.points * n for rule in rules if (n := rule.check(meaning))}
        self.points = sum(self.evidence.values())
        self.has_support = any(points > 0 for points in self.evidence.values())
        self.needs_confirming = any(rule.asks for rule in self.evidence)


@dataclass(frozen=True)
class Verdict:
    """The meanings of a table, the best first. If `is_clear`, the user need not be asked."""

    ranked: list[ScoredMeaning]
    is_clear: bool

    @property
    def meaning(self) -> Meaning:
        """The best meaning."""
        return self.ranked[0].meaning

    @property
    def plausible(self) -> list[Meaning]:
        """The best meaning, and those close to it that have something in their favour."""
        best, *others = self.ranked
        least = best.points - _PLAUSIBLE_GAP
        least = min(least, 1) if best.needs_confirming else least
        close = [each.meaning for each in others if each.has_support and each.points >= least]
        if best.points < 0:  # Then also offer the first two ends that no rule speaks against.
            ties = (each for each in others if each.meaning.kind is TableKind.EDGES)
            unopposed = [each.meaning for each in ties if not each.evidence]
            close = [*unopposed[:1], *close]
        return [best.meaning, *close][:_MAX_OFFERED]

    def choices(self, given: ReadOptions) -> tuple[Choice, ...]:
        """Returns the plausible meanings and a table of people, each as a change to `given`."""
        offered = dict.fromkeys([*self.plausible, Meaning(self.meaning.profile, None)])
        return tuple(Choice(each.sentence, each.options(given)) for each in offered)

    @property
    def doubts(self) -> list[str]:
        """The first few sentences for the user on what speaks against the plausible meanings."""
        found = (each.evidence.items() for each in self.ranked if each.meaning in self.plausible)
        against = (rule for each in found for rule, points in each if points < 0 or rule.asks)
        return list(dict.fromkeys(rule.doubt for rule in against if rule.doubt))[:_MAX_DOUBTS]

    @property
    def is_stated(self) -> bool:
        """Whether the table declares its meaning: by headings, matching names or "% bip"."""
        if self.meaning.kind is TableKind.MATRIX:
            return self.meaning.profile.is_labelled_matrix
        return self.meaning.has_named_ends or "% bip" in self.meaning.table.grid.comment_text


def interpret(context: ReadContext, grid: Grid) -> Verdict:
    """Finds a grid's header, profiles its columns, proposes meanings and ranks them."""
    options = context.options
    proposals = Proposer(context, TableProfile(find_table(context, grid))).propose()
    if len(proposals) == 1 and (options.kind or proposals[0].kind is not TableKind.EDGES):
        return Verdict([ScoredMeaning(proposals[0], [])], is_clear=True)
    ranked = []
    for meaning in proposals:
        context.progress.check()
        ranked.append(ScoredMeaning(meaning, RULES[meaning.kind]))
    ranked.sort(key=lambda each: (not each.has_support, -each.points))
    if options.project is not None:  # The user chose a side, so prefer people-by-events kinds.
        close = [each for each in ranked if each.points > ranked[0].points - _CLEAR_LEAD]
        if sided := [each for each in close if each.meaning.kind in _TWO_MODE_KINDS]:
            return Verdict(sided, _has_clear_lead(options, sided))
    is_kind_known = any((options.kind, options.source, options.target, options.within))
    is_strong = ranked[0].points >= _ENOUGH_POINTS and not ranked[0].needs_confirming
    return Verdict(ranked, (is_kind_known or is_strong) and _has_clear_lead(options, ranked))


def _has_clear_lead(options: ReadOptions, ranked: list[ScoredMeaning]) -> bool:
    """Whether no rival comes close to the best meaning, or the user's options rule those out."""
    best, *others = ranked
    is_strength_settled = options.strength or len(best.meaning.answers) > 1
    if options.kind and options.source and options.target and is_strength_settled:
        return True
    close = [each for each in others if each.points > best.points - _CLEAR_LEAD]
    rivals = [each.meaning for each in close if each.has_support or not best.has_support]
    if options.kind and best.meaning.ends[:2] == best.meaning.profile.first_pair:
        rivals = [each for each in rivals if each.ends == best.meaning.ends]
    return not rivals
