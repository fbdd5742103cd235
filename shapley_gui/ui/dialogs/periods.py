"""Choosing a period to analyse, and asking whether the day or the month comes first in dates.

The scope is a query that limits what is analysed, such as "Date: 2024-02". A scenario is the
network with the user's edits, and its records are the rows of data behind the ties. A `Step` is the
length of a period, such as a month.
"""

from collections.abc import Callable
from datetime import date
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from shapley_gui.errors import ShapleyError, UnclearDates
from shapley_gui.formats.options import DateOrder
from shapley_gui.formats.syntax.dates import read_dates
from shapley_gui.notices import counted
from shapley_gui.study.scenario import Scope
from shapley_gui.study.scope.periods import Periods, Step, columns_to_split_by, periods_of
from shapley_gui.study.scope.scoping import period_title
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import ChoiceBox, MutedLabel, accessible
from shapley_gui.ui.dialogs.basics import Button, FormDialog, ask
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState

_Result = TypeVar("_Result")


def ask_about_dates(app: AppState, example: str) -> bool:
    """Asks whether the day or the month comes first in `example`, such as "03/04/2024".

    Stores the answer in the document, for all dates. Returns False if the user cancels.
    """
    days = read_dates([example], "")[0, :, 0].tolist()  # Ordinals, if day first and if month first.
    day_first, month_first = (period_title(date.fromordinal(day).isoformat()) for day in days)
    answer = ask(
        app.window,
        f"Which day is “{example}”?",
        "None of the dates shows whether the day or the month comes first. Your answer holds for "
        "all of them, and can be changed in the analysis options.",
        {Button.Yes: day_first, Button.No: month_first, Button.Cancel: "Cancel"},
    )
    if answer != Button.Cancel:
        order = DateOrder.DAY_FIRST if answer == Button.Yes else DateOrder.MONTH_FIRST
        edits.set_rules(app.document, app.document.study.scenario.repeats, order)
    return answer != Button.Cancel


def with_clear_dates(app: AppState, callback: Callable[[], _Result]) -> _Result:
    """Returns `callback()`. If that raises UnclearDates, asks for the date order and retries.

    The error is raised again if the user cancels.
    """
    try:
        return callback()
    except UnclearDates as unclear:
        if not ask_about_dates(app, unclear.example):
            raise
    return callback()


def set_scope(app: AppState, scope: Scope) -> None:
    """Sets the scope, and asks about the dates first if it depends on how they are read."""
    with_clear_dates(app, lambda: edits.set_scope(app.document, scope))


class PeriodDialog(FormDialog):
    """Sets the scope to one period, or to several consecutive ones."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Choose a period")
        self._periods: Periods | None = None
        titles = columns_to_split_by(app.document.study.scenario)
        self.column = ChoiceBox({title: formatting.elide(title) for title in titles})
        self.step = ChoiceBox({step: step.title() for step in Step})
        self.list = accessible(QListWidget(), "Periods")
        self.list.setSelectionMode(QListWidget.SelectionMode.ContiguousSelection)
        self.form.addRow("&By", self.column)
        self.form.addRow("&Step", self.step)
        self.form.addRow(self.list)
        self.form.addRow(MutedLabel("Only its records count. Hold Shift to choose several."))
        self.form.setRowVisible(self.column, len(titles) > 1)
        self.column.activated.connect(lambda: self.show_periods(None))
        self.step.activated.connect(lambda: self.show_periods(self.step.value))
        self.list.itemDoubleClicked.connect(self.accept)
        self.list.setFocus()

    def run(self) -> None:
        """Lists the periods, and shows the dialog until it is closed."""
        self.show_periods(None)
        super().run()

    def show_periods(self, step: Step | None) -> None:
        """Lists the periods of the chosen column. If `step` is None, a suitable one is chosen.

        Empty periods are disabled, and the one that is the current scope is selected. This may ask
        for the date order; an error is shown in the dialog.
        """

        def find() -> Periods:
            return periods_of(self.document.study.scenario.unscoped, self.column.value, step)

        self.list.clear()
        try:
            self._periods = periods = with_clear_dates(self.app, find)
        except ShapleyError as error:
            self._periods = None
            self.show_problem(str(error))
            return
        self.show_problem("")
        self.form.setRowVisible(self.step, periods.step is not None)
        self.step.value = periods.step or Step.YEAR
        scope = str(self.document.study.scenario.scope)
        for at, period in enumerate(periods.each):
            size = "" if period.records is None else f"  ({counted(period.records, 'record')})"
            item = QListWidgetItem(formatting.elide(period.title) + size, self.list)
            if period.records == 0:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
            if periods.term(at, at) == scope:  # `term` is the query for a range of periods.
                self.list.setCurrentItem(item)

    def apply(self) -> None:
        """Sets the scope to the selected periods. Raises ShapleyError if none is selected."""
        rows = [self.list.row(item) for item in self.list.selectedItems()]
        if self._periods is None or not rows:
            raise ShapleyError("Click a period in the list.")
        set_scope(self.app, Scope(self._periods.term(min(rows), max(rows))))
