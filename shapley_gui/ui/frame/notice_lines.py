"""Works out what was dropped, merged, guessed or refused, each with the way to change it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from hashlib import sha256

from PySide6.QtWidgets import (
    QPlainTextEdit,
)

from shapley_gui.engine.request import Method
from shapley_gui.errors import UnclearDates
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.notices import Concern, Notice, Topic, counted, duration
from shapley_gui.questions.subgroups import about_the_pattern
from shapley_gui.ranking.advice import CROWDED, Advice, ignored_weights
from shapley_gui.ranking.division import division_notices
from shapley_gui.study.filtering import Matches
from shapley_gui.study.options import MAX_SAMPLES
from shapley_gui.study.scenario import Scenario, Scope
from shapley_gui.study.scoping import unread_notices, which_side
from shapley_gui.study.study import BY_SUBGROUP
from shapley_gui.ui.common.widgets import plain_label
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.dialogs.periods import ask_about_dates, set_scope
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.messages import Remedy

_WAYS_TO_CHANGE = {Topic.NAMESAKES: "Merge them…", Topic.TELEPHONES: "Keep them apart"}


@dataclass(frozen=True)
class NoticeLine:
    text: str
    buttons: tuple[str, ...] = ()
    is_problem: bool = False
    acts: tuple[Callable[[], object], ...] = field(default=(), compare=False)
    is_filter: bool = False
    importance: tuple[Concern, int] = (Concern.VALUES, 0)
    folded: tuple["NoticeLine", ...] = ()
    """The housekeeping that this line stands for."""

    @property
    def form(self) -> tuple[object, ...]:
        """A row of the same form only gets a new text, so that a click on it is not lost."""
        return self.buttons, self.is_problem, self.is_filter

    @property
    def key(self) -> str:
        """The line on close leaders stays dismissed though its count moves as estimates refine."""
        text = CROWDED if CROWDED in self.text else self.text
        return sha256(text.encode(errors="replace")).hexdigest()[:12]

    @classmethod
    def of(
        cls,
        text: str,
        *remedies: Remedy | None,
        is_problem: bool = False,
        concern: Concern = Concern.VALUES,
    ) -> "NoticeLine":
        given = [remedy for remedy in remedies if remedy is not None]
        labels, acts = tuple(each.label for each in given), tuple(each.callback for each in given)
        return cls(text, labels, is_problem, acts, importance=(concern, 0))


class NoticeLines:
    def __init__(self, app: AppState) -> None:
        self._app = app
        self.remedy_for: Callable[[Topic], Callable[[], None] | None] = lambda _: None
        self.reset()

    def reset(self) -> None:
        self._last_study = self._app.document.study
        self._ignored_edit: Advice | None = None

    def current(self) -> list[NoticeLine]:
        """A refusal, the filter, and then by importance all that the user has not closed."""
        study, results, problem = (
            self._app.document.study,
            self._app.results,
            self._app.messages.problem,
        )
        notices = list(study.all_notices)
        if results.ranking is not None and results.is_current:
            notices = [*results.ranking.notices, *notices]
        if results.division is not None and study.network.size:
            notices = [*division_notices(study, results.division), *notices]
        lines = [*map(self._line, notices), *self._advice(), *self._about_the_values()]
        lines = [line for line in lines if line.key not in study.display.closed_notices]
        lines = [*self._about_the_filter(), *sorted(lines, key=lambda line: line.importance)]
        if problem is not None:
            remedy = problem.remedy or self._remedy_for(problem.topic)
            lines.insert(0, NoticeLine.of(problem.text, remedy, is_problem=True))
        return lines

    def _remedy_for(self, topic: Topic) -> Remedy | None:
        change = self.remedy_for(topic)
        return None if change is None else Remedy(_WAYS_TO_CHANGE.get(topic, "Change…"), change)

    def _advice(self) -> list[NoticeLine]:
        document, results = self._app.document, self._app.results
        before, study = self._last_study, document.study
        if (before.scenario, before.options) != (study.scenario, study.options):
            is_same_case = before.opened is study.opened and before.options == study.options
            ignored = ignored_weights(before.scenario, study.scenario, study.options.game)
            self._last_study, self._ignored_edit = study, ignored if is_same_case else None
        lines = []
        for advice in filter(None, (self._ignored_edit, *results.advice)):
            switch = None
            if (game := advice.better_game) is not None:
                name = GAME_NAMES[game].lower()
                switch = Remedy(f"Rank by {name}", partial(edits.rank_by, document, game))
            concern = Concern.RESPONSE if advice is self._ignored_edit else Concern.VALUES
            lines.append(NoticeLine.of(advice.text, switch, concern=concern))
        if study.display.colour_by == BY_SUBGROUP and (subgroups := self._app.answers.subgroups):
            lines.append(NoticeLine.of(about_the_pattern(subgroups), concern=Concern.RESPONSE))
        return lines

    def _about_the_filter(self) -> list[NoticeLine]:
        document, found = self._app.document, self._app.filter
        if (matches := found.matches) is None:
            return [NoticeLine(found.error, is_filter=True)] if found.error else []
        everywhere = matches.everywhere

        def analyse() -> None:
            set_scope(self._app, Scope(found.query.strip()))
            found.clear()

        said = [_what_shows(document.study.scenario, matches, found.query.strip())]
        said += [notice.text for notice in unread_notices(everywhere)]
        remedies = []
        if matches.vertices.any():
            remedies.append(Remedy("Select", lambda: document.select(found.matching, reveal=True)))
        if everywhere.open_date:
            said.append(str(UnclearDates(everywhere.open_date)))
            remedies.append(self._way_to_settle(everywhere.open_date))
        for ambiguity in everywhere.ambiguities[:1]:
            said.append(which_side(ambiguity))
            remedies.append(Remedy("Switch", partial(found.set_query, ambiguity.switched)))
        if everywhere.people.any() and everywhere.records.any():
            remedies.append(Remedy("Analyse only these", analyse))
        return [replace(NoticeLine.of(" ".join(said), *remedies), is_filter=True)]

    def _way_to_settle(self, example: str) -> Remedy:
        return Remedy("Say which…", partial(ask_about_dates, self._app, example))

    def _line(self, notice: Notice) -> NoticeLine:
        found = self._app.document.study.scenario.in_scope
        remedy = self._remedy_for(notice.topic)
        for ambiguity in found.ambiguities:
            if notice.text == which_side(ambiguity):
                remedy = Remedy("Switch", partial(set_scope, self._app, Scope(ambiguity.switched)))
        if found.open_date and notice.text.startswith(str(UnclearDates(found.open_date))):
            remedy = self._way_to_settle(found.open_date)
        listed = Remedy("List…", partial(self._list, notice)) if notice.details else None
        return replace(NoticeLine.of(notice.text, listed, remedy), importance=notice.importance)

    def _about_the_values(self) -> list[NoticeLine]:
        results, options = self._app.results, self._app.document.study.options
        ranking, is_computing = results.ranking, results.ranking_runner.is_busy
        if not self._app.document.is_open:
            return []
        if ranking is None or not results.is_current:
            if is_computing or self._app.messages.problem is not None:
                return []
            text = "The values are out of date." if ranking else "No values have been computed."
            return [
                NoticeLine.of(
                    text, Remedy("Recompute", results.recompute), concern=Concern.RESPONSE
                )
            ]
        if not ranking.is_estimate:
            return []
        exact = more = None
        if (seconds := ranking.exact_seconds) is not None:
            exactly = partial(self._ask_for, method=Method.AUTO, exact_only=True)
            exact = Remedy(f"Compute exactly (about {duration(seconds)})", exactly)
        if not is_computing:
            samples = min(MAX_SAMPLES, 10 * max(ranking.samples, options.samples or 0))
            more = Remedy("Sample more", partial(self._ask_for, samples=samples))
        text = "These are estimates: ± is the 95 % interval, and ranks in brackets are still open."
        return [NoticeLine.of(text, exact, more)]

    def _ask_for(self, **choices: object) -> None:
        study = self._app.document.study
        options = replace(study.options, **choices)  # type: ignore[arg-type]
        self._app.document.edit("Change the analysis options", replace(study, options=options))

    def _list(self, notice: Notice) -> None:
        dialog = FormDialog(self._app.window, "The whole list")
        names = QPlainTextEdit(readOnly=True)
        names.setPlainText("\n".join(notice.details))
        dialog.form.addRow(plain_label(notice.text, wraps=True))
        dialog.form.addRow(names)
        dialog.buttons.setStandardButtons(dialog.buttons.StandardButton.Close)
        dialog.run()


def _what_shows(scenario: Scenario, matches: Matches, query: str) -> str:
    if not matches.vertices.any():
        is_elsewhere = matches.everywhere.people.any()
        return f"Nothing {'within the scope ' * bool(is_elsewhere)}matches “{query}”."
    shown, listed, in_force = matches.vertices, scenario.listed, scenario.present
    kind = ("person", "people")
    if matches.is_about_ties:
        shown, listed, in_force = matches.ties, scenario.listed_ties, scenario.ties_in_force
        kind = ("tie", "ties")
    gone = int((shown & ~in_force).sum())
    return (
        f"The filter shows {shown.sum():,} of {counted(int(listed.sum()), *kind)}"
        f"{f' ({gone:,} removed)' * bool(gone)}, and changes no value."
    )
