"""The tab Break up: the best group to remove, what it leaves, and how other choices compare."""

from dataclasses import replace
from functools import partial
from html import escape

from PySide6.QtWidgets import QComboBox, QGridLayout, QPushButton

from shapley_gui.notices import counted
from shapley_gui.questions.break_up import (
    BreakUp,
    Strategy,
    best_group_with_curves,
    break_up_inputs,
    removable_people,
)
from shapley_gui.questions.break_up_sentences import (
    REPAIR_CAVEAT,
    components_left,
    how_good,
    other_choices,
    verdict,
    what_is_left,
)
from shapley_gui.study.question_settings import MAX_EFFORT, MAX_PEOPLE
from shapley_gui.ui.common.rich_text import RichText, links, muted, remark
from shapley_gui.ui.questions.curves_chart import CurvesChart
from shapley_gui.ui.questions.tab import QuestionTab
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection

_INVITATION = (
    "<b>Whose removal would leave the fewest people able to reach each other?</b>"
    "<p>The best few together are seldom the top few of the ranking, because two leaders often "
    "guard the same bridge.</p>"
)
_LONGER = 4
_LONGER_TIP = f"Goes on from this group, with up to {_LONGER} times the work of the last search"


class BreakUpTab(QuestionTab):
    def __init__(self, app: AppState) -> None:
        super().__init__(app, app.answers.break_up, "Find the best group")
        self.count = self.number_box("People to remove", 1, MAX_PEOPLE)
        self.count.valueChanged.connect(self._choose_size)
        self.among = QComboBox()
        self.among.setAccessibleName("Choose among")
        self.among.activated.connect(self._choose_candidates)
        self._candidates: list[frozenset[int] | None] = []
        self.remove = QPushButton("Remove them")
        self.remove.setToolTip("As an ordinary what-if, which Undo takes back")
        self.remove.clicked.connect(self._remove)
        self.text, self.chart = RichText("Best group"), CurvesChart()
        self.text.vertex_clicked.connect(app.document.select_vertex)
        self.text.document().setDocumentMargin(1)
        grid = QGridLayout()
        grid.setContentsMargins(8, 6, 0, 0)
        grid.setVerticalSpacing(3)
        grid.addLayout(self.form, 0, 0)
        grid.addWidget(self.among, 0, 1)
        grid.addWidget(self.button, 1, 0)
        grid.addWidget(self.remove, 1, 1)
        grid.addWidget(self.text, 2, 0, 1, 2)
        self.row.addLayout(grid, 9)
        self.row.addWidget(self.chart, 10)
        self.question.runner.ended.connect(self._show_in_the_network)

    def can_ask(self) -> bool:
        study = self.app.document.study
        return study.removal.size <= int(removable_people(study.scenario, study.removal).sum())

    def start_or_stop(self) -> None:
        if (found := self._improvable) is not None:
            was_stopped = Strategy.BEST not in found.curves
            effort = found.effort if was_stopped else min(_LONGER * found.effort, MAX_EFFORT)
            study = self.app.document.study
            longer = partial(best_group_with_curves, study, effort=effort, earlier=found)
            self.app.answers.break_up.set_inputs(break_up_inputs(study), longer, autostart=False)
        super().start_or_stop()

    @property
    def _improvable(self) -> BreakUp | None:
        """The current answer, if it is not proved and no search is running."""
        found = self.app.answers.break_up.current
        return None if found is None or found.is_proved or self.question.runner.is_busy else found

    def show_answer(self) -> None:
        study, found = self.app.document.study, self.app.answers.best_group
        self.set_quietly(self.count, study.removal.size)
        self._list_candidates()
        self.remove.setEnabled(self.question.is_current)
        self.button.setToolTip(_LONGER_TIP if self._improvable else "")
        if self._improvable:
            self.button.setText("Search longer")
        text = _INVITATION if found is None else self._described(found)
        if not self.can_ask():
            people = counted(
                int(removable_people(study.scenario, study.removal).sum()), "person", "people"
            )
            text = remark(f"There is no group of {study.removal.size:,} among {people}.") + text
        self.text.show_html(text)
        self.chart.show_break_up(found, study.network.labels, is_stale=not self.question.is_current)

    def _described(self, found: BreakUp) -> str:
        study, state = self.app.document.study, ""
        if study.scenario.removed_vertices.issuperset(found.after.group):
            state = remark("Now removed. Undo brings them back.")
        elif not self.question.is_current:
            state = remark("Out of date")
        effect = escape(what_is_left(found) + other_choices(found, study.network.labels))
        return (
            f"{state}<b>{verdict(found)}:</b> {links(study, found.after.group)}"
            f"<p>{effect} {components_left(found)} {how_good(found)} {muted(REPAIR_CAVEAT)}</p>"
        )

    def _list_candidates(self) -> None:
        document = self.app.document
        chosen, selected = document.study.removal.among, document.selection
        titles: dict[frozenset[int] | None, str] = {None: "Among everyone"}
        if chosen is not None:
            titles[chosen] = f"Among the {len(chosen):,} chosen"
        if len(selected.vertices) > 1 and not selected.is_cut:
            titles[selected.vertices] = f"Among the {len(selected.vertices):,} selected"
        if list(titles.values()) != [self.among.itemText(at) for at in range(self.among.count())]:
            self.among.clear()
            self.among.addItems(list(titles.values()))
        self._candidates = list(titles)
        self.among.setCurrentIndex(self._candidates.index(chosen))

    def _choose_size(self, size: float) -> None:
        self.app.document.set_without_undo(
            removal=replace(self.app.document.study.removal, size=int(size))
        )

    def _choose_candidates(self, place: int) -> None:
        document = self.app.document
        document.set_without_undo(
            removal=replace(document.study.removal, among=self._candidates[place])
        )

    def _show_in_the_network(self) -> None:
        found = self.app.answers.break_up.current
        if found is not None and self.isVisible():
            self.app.document.select(Selection(frozenset(found.after.group), is_cut=True))

    def _remove(self) -> None:
        if (found := self.app.answers.break_up.current) is not None:
            edits.remove_group(self.app.document, found.after.group)
