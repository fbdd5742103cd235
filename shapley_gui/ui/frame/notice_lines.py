"""Works out the lines of the notice bar: what was dropped, merged, guessed or refused.

Each line has remedies: buttons that change what it reports. The filter is the query in the find
box, which only hides rows. The scope is a query that limits what is analysed. The study is the
whole document: its options, and its scenario, which is the network with the user's edits. A game is
the measure of connectivity that people are ranked by. A query's ambiguity is a word that names both
a column of people and one of records; `switched` is the query with the other meaning.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from hashlib import sha256
from typing import Any

from PySide6.QtWidgets import QPlainTextEdit

from shapley_gui.engine.request import Method
from shapley_gui.errors import UnclearDates
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.notices import Notice, Priority, Topic, counted, duration
from shapley_gui.questions.subgroups import about_the_pattern
from shapley_gui.ranking.advice import CROWDED, Advice, ignored_weights
from shapley_gui.ranking.partition import partition_notices
from shapley_gui.study.options import MAX_SAMPLES
from shapley_gui.study.scenario import Scenario, Scope
from shapley_gui.study.scope.filtering import Matches
from shapley_gui.study.scope.scoping import describe_ambiguity, uncompared_notices
from shapley_gui.study.study import BY_SUBGROUP
from shapley_gui.ui.commands.opening import Opener
from shapley_gui.ui.common.widgets import plain_label
from shapley_gui.ui.dialogs.basics import FormButton, FormDialog
from shapley_gui.ui.dialogs.merging import MergeByValueDialog
from shapley_gui.ui.dialogs.options import OptionsDialog
from shapley_gui.ui.dialogs.periods import ask_about_dates, set_scope
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.messages import Remedy

_RESPONSE = (Priority.RESPONSE, 0)
"""The importance of a line that answers what the user has just done."""
_MORE_SAMPLES = 10
"""The factor by which Sample more raises their number, which cuts the error to about a third."""


@dataclass(frozen=True)
class NoticeLine:
    """One line of the notice bar: a text, and the buttons beside it."""

    text: str
    remedies: Sequence[Remedy] = ()
    importance: tuple[Priority, int] = (Priority.VALUES, 0)
    """The sort key, lowest first: a priority, and minus the number of details that it lists."""
    is_problem: bool = False
    is_filter: bool = False
    folded: Sequence["NoticeLine"] = ()
    """The minor lines that this one sums up."""

    @property
    def buttons(self) -> list[str]:
        """The labels of the line's buttons."""
        return [remedy.label for remedy in self.remedies]

    @property
    def key(self) -> str:
        """A digest of the text, by which the project remembers that the line was dismissed."""
        # The line about nearly equal leaders has a count that changes as estimates are refined.
        # Only its fixed phrase is hashed, so that it stays dismissed.
        text = CROWDED if CROWDED in self.text else self.text
        return sha256(text.encode(errors="replace")).hexdigest()[:12]


class NoticeLines:
    """Collects the lines from the study, the results, the filter and the last error."""

    def __init__(self, app: AppState, opener: Opener) -> None:
        self._app, self._opener = app, opener
        self.reset()

    def reset(self) -> None:
        """Forgets the last edit, when another document is opened."""
        self._last_study = self._app.document.study
        self._ignored_edit: Advice | None = None

    def current(self) -> list[NoticeLine]:
        """Returns the last error, the filter's line, and the undismissed lines by importance."""
        study, results = self._app.document.study, self._app.results
        notices = list(study.all_notices)
        if results.ranking is not None and results.is_current:
            notices = [*results.ranking.notices, *notices]
        if results.partition is not None and study.network.size:
            notices = [*partition_notices(study, results.partition), *notices]
        lines = [*map(self._line_for, notices), *self._advice(), *self._values_lines()]
        lines = [line for line in lines if line.key not in study.display.closed_notices]
        lines = [*self._filter_lines(), *sorted(lines, key=lambda line: line.importance)]
        if (problem := self._app.messages.problem) is not None:
            remedies = [problem.remedy] if problem.remedy else self._remedies_for(problem.topic)
            lines.insert(0, NoticeLine(problem.text, remedies, is_problem=True))
        return lines

    def _remedies_for(self, topic: Topic) -> list[Remedy]:
        """Returns at most one button, which changes what a notice on this topic reports."""
        app, opener = self._app, self._opener
        has_file = app.document.origin is not None  # None for a project: its file is gone.
        if topic in (Topic.COMPONENTS, Topic.METHOD, Topic.REPEATS):
            return [Remedy("Change…", lambda: OptionsDialog(app).run())]
        if topic is Topic.NAMESAKES:
            return [Remedy("Merge them…", lambda: MergeByValueDialog(app).run())]
        if topic is Topic.TELEPHONES and has_file:
            return [Remedy("Keep them apart", opener.keep_spellings_apart)]
        if topic is Topic.IMPORT and has_file:
            return [Remedy("Change…", opener.reopen_with_options)]
        # Re-reads the last table of people or file of ties, for a notice about that.
        read_again = opener.adder.remedy_for(topic)
        return [Remedy("Change…", read_again)] if read_again else []

    def _advice(self) -> list[NoticeLine]:
        """Returns advice on the ranking, on edited weights that the game ignores, and subgroups.

        It also remembers the study, in order to detect the next edit.
        """
        document, results = self._app.document, self._app.results
        before, study = self._last_study, document.study
        if (before.scenario, before.options) != (study.scenario, study.options):
            is_same_case = before.opened is study.opened and before.options == study.options
            ignored = ignored_weights(before.scenario, study.scenario, study.options.game)
            self._last_study, self._ignored_edit = study, ignored if is_same_case else None
        lines = []
        for advice in filter(None, (self._ignored_edit, *results.advice)):
            remedies = []
            if (game := advice.better_game) is not None:
                switch = partial(edits.rank_by, document, game)
                remedies.append(Remedy(f"Rank by {GAME_NAMES[game].lower()}", switch))
            priority = Priority.RESPONSE if advice is self._ignored_edit else Priority.VALUES
            lines.append(NoticeLine(advice.text, remedies, (priority, 0)))
        if study.display.colour_by == BY_SUBGROUP and (subgroups := self._app.answers.subgroups):
            lines.append(NoticeLine(about_the_pattern(subgroups), importance=_RESPONSE))
        return lines

    def _filter_lines(self) -> list[NoticeLine]:
        """Returns one line on the filter's matches or its error, or none without a filter."""
        document, found = self._app.document, self._app.filter
        if (matches := found.matches) is None:
            return [NoticeLine(found.error, is_filter=True)] if found.error else []
        everywhere = matches.everywhere  # The query's result, ignoring the scope.

        def analyse() -> None:
            """Makes the filter's query the scope, and clears the filter."""
            set_scope(self._app, Scope(found.query.strip()))
            found.clear()

        sentences = [_describe_matches(document.study.scenario, matches, found.query.strip())]
        sentences += [notice.text for notice in uncompared_notices(everywhere)]
        remedies = []
        if matches.vertices.any():
            remedies.append(Remedy("Select", lambda: document.select(found.matching, reveal=True)))
        if everywhere.ambiguous_date:
            sentences.append(str(UnclearDates(everywhere.ambiguous_date)))
            remedies.append(self._date_remedy(everywhere.ambiguous_date))
        for ambiguity in everywhere.ambiguities[:1]:
            sentences.append(describe_ambiguity(ambiguity))
            remedies.append(Remedy("Switch", partial(found.set_query, ambiguity.switched)))
        if everywhere.people.any() and everywhere.records.any():
            remedies.append(Remedy("Analyse only these", analyse))
        return [NoticeLine(" ".join(sentences), remedies, is_filter=True)]

    def _date_remedy(self, example: str) -> Remedy:
        """Returns the button that asks whether the day or the month comes first in `example`."""
        return Remedy("Say which…", partial(ask_about_dates, self._app, example))

    def _line_for(self, notice: Notice) -> NoticeLine:
        """Returns a notice's line, with a List button if it has details, and any remedy for it."""
        scope = self._app.document.study.scenario.in_scope
        remedies = self._remedies_for(notice.topic)
        for ambiguity in scope.ambiguities:
            if notice.text == describe_ambiguity(ambiguity):
                switch = partial(set_scope, self._app, Scope(ambiguity.switched))
                remedies = [Remedy("Switch", switch)]
        if scope.ambiguous_date and notice.text.startswith(str(UnclearDates(scope.ambiguous_date))):
            remedies = [self._date_remedy(scope.ambiguous_date)]
        if notice.details:
            remedies.insert(0, Remedy("List…", partial(self._show_details, notice)))
        return NoticeLine(notice.text, remedies, notice.importance)

    def _values_lines(self) -> list[NoticeLine]:
        """Returns one line if the values are missing, out of date or estimates, and otherwise none.

        Missing or outdated values get no line while they are being computed or an error is shown.
        """
        results, options = self._app.results, self._app.document.study.options
        ranking, is_computing = results.ranking, results.ranking_runner.is_busy
        if not self._app.document.is_open:
            return []
        if ranking is None or not results.is_current:
            if is_computing or self._app.messages.problem is not None:
                return []
            text = "The values are out of date." if ranking else "No values have been computed."
            return [NoticeLine(text, [Remedy("Recompute", results.recompute)], _RESPONSE)]
        if not ranking.is_estimate:
            return []
        remedies = []
        if (seconds := ranking.exact_seconds) is not None:
            exactly = partial(self._change_options, method=Method.AUTO, exact_only=True)
            remedies.append(Remedy(f"Compute exactly (about {duration(seconds)})", exactly))
        if not is_computing:
            samples = min(MAX_SAMPLES, _MORE_SAMPLES * max(ranking.samples, options.samples or 0))
            remedies.append(Remedy("Sample more", partial(self._change_options, samples=samples)))
        text = "These are estimates: ± is the 95 % interval, and ranks in brackets are still open."
        return [NoticeLine(text, remedies)]

    def _change_options(self, **choices: Any) -> None:
        """Sets these fields of the analysis options, as one undoable edit."""
        study = self._app.document.study
        options = replace(study.options, **choices)
        self._app.document.edit("Change the analysis options", replace(study, options=options))

    def _show_details(self, notice: Notice) -> None:
        """Shows a notice's whole list in a dialog."""
        dialog = FormDialog(self._app, "The whole list")
        names = QPlainTextEdit(readOnly=True)
        names.setPlainText("\n".join(notice.details))
        dialog.form.addRow(plain_label(notice.text, wraps=True))
        dialog.form.addRow(names)
        dialog.buttons.setStandardButtons(FormButton.Close)
        dialog.run()


def _describe_matches(scenario: Scenario, matches: Matches, query: str) -> str:
    """Returns a sentence on how many people, or ties, match the filter, and how many are removed.

    "Listed" means within the scope. "Present" people and "active" ties are listed and not removed.
    """
    if not matches.vertices.any():
        is_elsewhere = matches.everywhere.people.any()
        return f"Nothing {'within the scope ' * bool(is_elsewhere)}matches “{query}”."
    shown, listed, not_removed = matches.vertices, scenario.listed, scenario.present
    kind = ("person", "people")
    if matches.is_about_ties:
        shown, listed, not_removed = matches.ties, scenario.listed_ties, scenario.active_ties
        kind = ("tie", "ties")
    removed_count = int((shown & ~not_removed).sum())
    return (
        f"The filter shows {shown.sum():,} of {counted(int(listed.sum()), *kind)}"
        f"{f' ({removed_count:,} removed)' * bool(removed_count)}, and changes no value."
    )
