"""The tab Break up: the best group to remove, what it leaves, and how other choices compare.

The best group leaves the fewest pairs of people connected. An answer is "proved" if no group of its
size does better, and "current" if it is for the data and settings as they are now. `study.removal`
holds the settings: the group's `size`, and the people to choose it `among` (None for everyone).
`self.question` is the background search with its cached answer.
"""

from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

from PySide6.QtWidgets import QGridLayout, QPushButton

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
from shapley_gui.ui.common.widgets import ChoiceBox, accessible, hbox
from shapley_gui.ui.questions.curves_chart import CurvesChart
from shapley_gui.ui.questions.tab import NumberForm, QuestionTab, set_quietly
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection

_INVITATION = (
    "<b>Whose removal would leave the fewest people able to reach each other?</b>"
    "<p>The best few together are seldom the top few of the ranking, because two leaders often "
    "guard the same bridge.</p>"
)
_EFFORT_FACTOR = 4  # "Search longer" multiplies the search's budget of work by this.
_FORM_STRETCH, _CHART_STRETCH = 9, 10  # Their relative widths.
_LONGER_TIP = (
    f"Goes on from this group, with up to {_EFFORT_FACTOR} times the work of the last search"
)


class BreakUpTab(QuestionTab):
    """Finds whose removal leaves the fewest connected pairs, and offers to remove them."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, app.answers.break_up, "Find the best group")
        form = NumberForm()
        self.count = form.add_box("People to remove", 1, MAX_PEOPLE)
        self.count.valueChanged.connect(lambda size: self._change_settings(size=int(size)))
        self.among = accessible(ChoiceBox[frozenset[int] | None]({}), "Choose among")
        self.among.activated.connect(lambda: self._change_settings(among=self.among.value))
        self.remove = QPushButton("Remove them")
        self.remove.setToolTip("As an ordinary what-if, which Undo takes back")
        self.remove.clicked.connect(self._remove)
        self.text, self.chart = RichText("Best group"), CurvesChart()
        self.text.vertex_clicked.connect(app.document.select_vertex)
        self.text.document().setDocumentMargin(1)
        grid = QGridLayout()
        grid.setContentsMargins(8, 6, 0, 0)
        grid.setVerticalSpacing(3)
        grid.addLayout(form, 0, 0)
        grid.addWidget(self.among, 0, 1)
        grid.addWidget(self.button, 1, 0)
        grid.addWidget(self.remove, 1, 1)
        grid.addWidget(self.text, 2, 0, 1, 2)
        self.setLayout(row := hbox(margins=0))
        row.addLayout(grid, _FORM_STRETCH)
        row.addWidget(self.chart, _CHART_STRETCH)
        self.question.runner.ended.connect(self._select_group)

    @property
    def _removable_count(self) -> int:
        """How many of the people to choose among are in the analysed network and not removed."""
        study = self.document.study
        return int(removable_people(study.scenario, study.removal).sum())

    def can_ask(self) -> bool:
        """Whether there are enough removable people for a group of the chosen size."""
        return self.document.study.removal.size <= self._removable_count

    def start_or_stop(self) -> None:
        """Starts or stops the search. After an unproved answer, it resumes from that answer.

        It resumes with more effort, unless the user had stopped the last search early.
        """
        if (found := self._improvable_answer) is not None:
            was_stopped = Strategy.BEST not in found.curves
            effort = found.effort if was_stopped else min(_EFFORT_FACTOR * found.effort, MAX_EFFORT)
            study = self.document.study
            longer = partial(best_group_with_curves, study, effort=effort, earlier=found)
            self.question.set_inputs(break_up_inputs(study), longer, autostart=False)
        super().start_or_stop()

    @property
    def _improvable_answer(self) -> BreakUp | None:
        """The current answer, if it is not proved and no search is running."""
        found: BreakUp | None = self.question.current
        return None if found is None or found.is_proved or self.question.runner.is_busy else found

    def show_answer(self) -> None:
        """Updates the controls, the text and the chart from the settings and the latest answer."""
        study, found = self.document.study, self.app.answers.best_group
        set_quietly(self.count, study.removal.size)
        self._list_candidates()
        self.remove.setEnabled(self.question.is_current)
        self.button.setToolTip(_LONGER_TIP if self._improvable_answer else "")
        if self._improvable_answer:
            self.button.setText("Search longer")
        text = _INVITATION if found is None else self._answer_html(found)
        if not self.can_ask():
            people = counted(self._removable_count, "person", "people")
            text = remark(f"There is no group of {study.removal.size:,} among {people}.") + text
        self.text.show_html(text)
        plotted = found if found and found.curves else None
        self.chart.display(plotted, study.network.labels, is_stale=not self.question.is_current)

    def _answer_html(self, found: BreakUp) -> str:
        """Describes the group, what its removal leaves, and whether it is proved best."""
        study, state = self.document.study, ""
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
        """Fills the "Among" list: everyone, the people chosen earlier, and the selected people."""
        chosen, selected = self.document.study.removal.among, self.document.selection
        titles: dict[frozenset[int] | None, str] = {None: "Among everyone"}
        if chosen is not None:
            titles[chosen] = f"Among the {len(chosen):,} chosen"
        # A selection with `is_cut` is a group that the search found, not the user's choice.
        if len(selected.vertices) > 1 and not selected.is_cut:
            titles[selected.vertices] = f"Among the {len(selected.vertices):,} selected"
        self.among.set_choices(titles)
        self.among.value = chosen

    def _change_settings(self, **changes: Any) -> None:
        """Replaces fields of `study.removal`, without a step of Undo."""
        self.document.set_without_undo(removal=replace(self.document.study.removal, **changes))

    def _select_group(self) -> None:
        """Selects the group found, so that the network shows the components that it would leave."""
        found = self.question.current
        if found is not None and self.isVisible():
            self.document.select(Selection(frozenset(found.after.group), is_cut=True))

    def _remove(self) -> None:
        """Removes the current answer's group from the network, as an edit that can be undone."""
        if (found := self.question.current) is not None:
            edits.remove_group(self.document, found.after.group)
