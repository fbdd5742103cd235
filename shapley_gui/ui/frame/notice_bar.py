"""Says what was dropped, merged, guessed or refused, each with the way to change it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from hashlib import sha256
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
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
from shapley_gui.ui.common import words
from shapley_gui.ui.common.icons import icon
from shapley_gui.ui.common.theme import Theme, blend
from shapley_gui.ui.common.widgets import plain_label, tool_button
from shapley_gui.ui.dialogs.basics import FormDialog
from shapley_gui.ui.dialogs.periods import ask_about_dates, set_scope
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.messages import Remedy
from shapley_gui.ui.state.workbench import Workbench

_SHOWN_AT_FIRST = 2
_LONGEST_TEXT = 900
_LONGEST_SUMMARY = 150
_WAYS_TO_CHANGE = {Topic.NAMESAKES: "Merge them…", Topic.TELEPHONES: "Keep them apart"}


@dataclass(frozen=True)
class Line:
    text: str
    buttons: tuple[str, ...] = ()
    is_problem: bool = False
    acts: tuple[Callable[[], object], ...] = field(default=(), compare=False)
    is_filter: bool = False
    importance: tuple[Concern, int] = (Concern.VALUES, 0)
    folded: tuple["Line", ...] = ()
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
    ) -> "Line":
        given = [remedy for remedy in remedies if remedy is not None]
        labels, acts = tuple(each.label for each in given), tuple(each.act for each in given)
        return cls(text, labels, is_problem, acts, importance=(concern, 0))


class NoticeBar(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.setAccessibleName("Notices")
        self.way_to_change: Callable[[Topic], Callable[[], None] | None] = lambda _: None
        self._seen = bench.document.study
        self._ignored_edit: Advice | None = None
        self.lines: list[Line] = []
        self._bench = bench
        self._labels: list[QLabel] = []
        self.shown: list[Line] = []
        self.comes_after: QWidget | None = None
        """The find box: Tab goes on from it to the buttons, and its list drops over the bar."""
        self._toggle_text = ""
        self._shows_all = self._shows_housekeeping = False
        self._rows = QVBoxLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setSpacing(1)
        bench.document.opened.connect(self._start_afresh)
        bench.answers.changed.connect(self._refresh)  # Also whenever the results change.
        bench.filter.changed.connect(self._refresh)
        bench.messages.problem_changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._rebuild()

    def _start_afresh(self) -> None:
        self._shows_all = self._shows_housekeeping = False
        self._seen, self._ignored_edit = self._bench.document.study, None
        self._refresh()

    def _refresh(self) -> None:
        study, results, problem = (
            self._bench.document.study,
            self._bench.results,
            self._bench.messages.problem,
        )
        notices = list(study.all_notices)
        if results.ranking is not None and results.is_current:
            notices = [*results.ranking.notices, *notices]
        if results.division is not None and study.network.size:
            notices = [*division_notices(study, results.division), *notices]
        lines = [*map(self._line, notices), *self._advice(), *self._about_the_values()]
        lines = [line for line in lines if line.key not in study.looks.closed_notices]
        lines = [*self._about_the_filter(), *sorted(lines, key=lambda line: line.importance)]
        if problem is not None:
            remedy = problem.remedy or self._way_to_change(problem.topic)
            lines.insert(0, Line.of(problem.text, remedy, is_problem=True))
        self.lines = lines
        self._show_lines()

    def _show_lines(self) -> None:
        """At first two lines show. Housekeeping is one, and shows only where it is all there is."""
        minor = [line for line in self.lines if line.importance[0] is Concern.HOUSEKEEPING]
        major = self.lines[: len(self.lines) - len(minor)]
        if len(minor) > 1 and not self._shows_housekeeping:
            summary = words.short(" · ".join(_gist(line.text) for line in minor), _LONGEST_SUMMARY)
            minor = [replace(Line.of(summary, Remedy("Show each", self._unfold)), folded=(*minor,))]
        at_first = major[:_SHOWN_AT_FIRST] or minor[:1]
        more = len(major) + len(minor) - len(at_first)
        toggle = "" if not more else "Show fewer" if self._shows_all else f"{more} more"
        before = [line.form for line in self.shown], self._toggle_text
        self.shown, self._toggle_text = major + minor if self._shows_all else at_first, toggle
        if ([line.form for line in self.shown], toggle) != before:
            self._rebuild()
        for label, line in zip(self._labels, self.shown, strict=True):
            label.setText(words.short(line.text, _LONGEST_TEXT))

    def _way_to_change(self, topic: Topic) -> Remedy | None:
        change = self.way_to_change(topic)
        return None if change is None else Remedy(_WAYS_TO_CHANGE.get(topic, "Change…"), change)

    def _advice(self) -> list[Line]:
        document, results = self._bench.document, self._bench.results
        before, study = self._seen, document.study
        if (before.scenario, before.options) != (study.scenario, study.options):
            is_same_case = before.opened is study.opened and before.options == study.options
            ignored = ignored_weights(before.scenario, study.scenario, study.options.game)
            self._seen, self._ignored_edit = study, ignored if is_same_case else None
        lines = []
        for advice in filter(None, (self._ignored_edit, *results.advice)):
            switch = None
            if (game := advice.better_game) is not None:
                name = GAME_NAMES[game].lower()
                switch = Remedy(f"Rank by {name}", partial(edits.rank_by, document, game))
            concern = Concern.RESPONSE if advice is self._ignored_edit else Concern.VALUES
            lines.append(Line.of(advice.text, switch, concern=concern))
        if study.looks.colour_by == BY_SUBGROUP and (subgroups := self._bench.answers.subgroups):
            lines.append(Line.of(about_the_pattern(subgroups), concern=Concern.RESPONSE))
        return lines

    def _about_the_filter(self) -> list[Line]:
        document, found = self._bench.document, self._bench.filter
        if (matches := found.matches) is None:
            return [Line(found.refusal, is_filter=True)] if found.refusal else []
        everywhere = matches.everywhere

        def analyse() -> None:
            set_scope(self._bench, Scope(found.query.strip()))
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
        return [replace(Line.of(" ".join(said), *remedies), is_filter=True)]

    def _way_to_settle(self, example: str) -> Remedy:
        return Remedy("Say which…", partial(ask_about_dates, self._bench, example))

    def _line(self, notice: Notice) -> Line:
        found = self._bench.document.study.scenario.in_scope
        remedy = self._way_to_change(notice.topic)
        for ambiguity in found.ambiguities:
            if notice.text == which_side(ambiguity):
                remedy = Remedy(
                    "Switch", partial(set_scope, self._bench, Scope(ambiguity.switched))
                )
        if found.open_date and notice.text.startswith(str(UnclearDates(found.open_date))):
            remedy = self._way_to_settle(found.open_date)
        listed = Remedy("List…", partial(self._list, notice)) if notice.details else None
        return replace(Line.of(notice.text, listed, remedy), importance=notice.importance)

    def _about_the_values(self) -> list[Line]:
        results, options = self._bench.results, self._bench.document.study.options
        ranking, is_computing = results.ranking, results.ranking_lane.is_busy
        if not self._bench.document.is_open:
            return []
        if ranking is None or not results.is_current:
            if is_computing or self._bench.messages.problem is not None:
                return []
            text = "The values are out of date." if ranking else "No values have been computed."
            return [Line.of(text, Remedy("Recompute", results.recompute), concern=Concern.RESPONSE)]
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
        return [Line.of(text, exact, more)]

    def _ask_for(self, **choices: object) -> None:
        study = self._bench.document.study
        options = replace(study.options, **choices)  # type: ignore[arg-type]
        self._bench.document.edit("Change the analysis options", replace(study, options=options))

    def _rebuild(self) -> None:
        """Makes the rows anew. The focus stays on the button of the same name, if there is one."""
        focused = next((each.text() for each in self._buttons() if each.hasFocus()), None)
        self._labels = []
        for row in self.findChildren(QFrame, options=Qt.FindChildOption.FindDirectChildrenOnly):
            self._rows.removeWidget(row)
            row.hide()
            row.deleteLater()
        for number in range(len(self.shown)):
            row = self._row(number)
            self._rows.addWidget(row)
            row.show()
        buttons = self._buttons()
        for one, following in pairwise(filter(None, [self.comes_after, *buttons])):
            self.setTabOrder(one, following)
        if focused is not None and buttons:
            same = (each for each in buttons if each.text() == focused)
            next(same, buttons[0]).setFocus(Qt.FocusReason.TabFocusReason)

    def _buttons(self) -> list[QToolButton]:
        return [each for each in self.findChildren(QToolButton) if each.isVisibleTo(self)]

    def take_focus(self) -> None:
        for button in self._buttons()[:1]:
            button.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses a button, as Space does."""
        button = self.focusWidget()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(button, QToolButton):
            button.click()
        else:
            super().keyPressEvent(event)

    def _row(self, number: int) -> QFrame:
        line, theme, row = self.shown[number], Theme.current(), QFrame()
        palette = row.palette()
        tint = blend(theme.paper, theme.alarm if line.is_problem else theme.negative, 0.14)
        palette.setColor(QPalette.ColorRole.Window, tint)
        row.setPalette(palette)
        row.setAutoFillBackground(True)
        sign = QLabel()
        sign.setPixmap(icon("problem" if line.is_problem else "notice").pixmap(16, 16))
        label = plain_label(words.short(line.text, _LONGEST_TEXT), wraps=True)
        self._labels.append(label)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(row)
        layout.setContentsMargins(8, 1, 2, 1)
        layout.addWidget(sign)
        layout.addWidget(label, 1)
        for at, name in enumerate(line.buttons):
            layout.addWidget(tool_button(name, partial(self._act, number, at)))
        if number == len(self.shown) - 1 and self._toggle_text:
            layout.addWidget(tool_button(self._toggle_text, self._toggle))
        if line.is_filter and self.comes_after is not None:  # Keeps clear of the suggestions.
            layout.addSpacing(self.comes_after.maximumWidth())
        layout.addWidget(tool_button("Dismiss", partial(self._dismiss, number), "close"))
        return row

    def _act(self, number: int, button: int) -> None:
        with self._bench.messages.reporting():
            self.shown[number].acts[button]()

    def _toggle(self) -> None:
        self._shows_all, self._shows_housekeeping = not self._shows_all, False
        self._show_lines()

    def _unfold(self) -> None:
        self._shows_all = self._shows_housekeeping = True
        self._show_lines()

    def _dismiss(self, number: int) -> None:
        line, closed = self.shown[number], self._bench.document.study.looks.closed_notices
        if line.is_problem:
            self._bench.messages.clear()
        elif line.is_filter:
            self._bench.filter.clear()
        else:
            self._set_closed(closed | {each.key for each in line.folded or [line]})

    def _set_closed(self, keys: frozenset[str]) -> None:
        document = self._bench.document
        document.adjust(looks=replace(document.study.looks, closed_notices=keys))

    def show_dismissed(self) -> None:
        self._shows_all = self._shows_housekeeping = True
        self._set_closed(frozenset())
        if not self.lines:
            self._bench.messages.confirm("There are no notices.")

    def _list(self, notice: Notice) -> None:
        dialog = FormDialog(self._bench.window, "The whole list")
        names = QPlainTextEdit(readOnly=True)
        names.setPlainText("\n".join(notice.details))
        dialog.form.addRow(plain_label(notice.text, wraps=True))
        dialog.form.addRow(names)
        dialog.buttons.setStandardButtons(dialog.buttons.StandardButton.Close)
        dialog.run()


def _gist(text: str) -> str:
    """A notice up to its first aside or full stop."""
    return re.split(r": (?![A-Z])|, | \(|\.(?: |$)", text, maxsplit=1)[0]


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
