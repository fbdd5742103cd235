"""Shows the selected vertex, tie or bag; with nothing selected, what the edits did."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from shapley_gui.ui.common.rich_text import RichText
from shapley_gui.ui.common.widgets import Pane
from shapley_gui.ui.details import descriptions
from shapley_gui.ui.details.about_bag import about_node
from shapley_gui.ui.details.contribution import ContributionView
from shapley_gui.ui.details.node_table import NodeTable
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection

_NARROW_DIGITS = 58
_TALL_LINES = 20


class DetailsPane(Pane):
    def __init__(self, app: AppState) -> None:
        super().__init__("Details")
        self._document, self._results = app.document, app.results
        self._tree, self._answers = app.tree, app.answers
        self._described = Selection()
        self.text = RichText("Details")
        self.text.vertex_clicked.connect(app.document.select_vertex)
        self.text.link_clicked.connect(lambda _: app.results.find_fractions())
        self.contribution = ContributionView(app)
        self.node_table = NodeTable(app)
        sheet = QWidget()
        sheet.setBackgroundRole(QPalette.ColorRole.Base)
        sheet.setAutoFillBackground(True)
        self._row = row = QHBoxLayout(sheet)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        for widget, share in ((self.text, 12), (self.contribution, 10), (self.node_table, 24)):
            row.addWidget(widget, share)
        sheet.setMinimumSize(220, 60)  # Or the layout would keep the pane from getting narrow.
        self.header.setContentsMargins(8, 4, 2, 4)
        self.body.addWidget(sheet, 1)
        app.document.selection_changed.connect(self._refresh)
        app.answers.changed.connect(self._refresh)  # Also whenever the results change.
        app.tree.changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        direction = QHBoxLayout.Direction
        self._row.setDirection(direction.TopToBottom if self._is_narrow else direction.LeftToRight)
        self._show_contribution()

    @property
    def _is_narrow(self) -> bool:
        """Beside the plot, the text would have no room for a word."""
        return self.width() < self.fontMetrics().horizontalAdvance("0") * _NARROW_DIGITS

    def _refresh(self) -> None:
        study, results, selection = self._document.study, self._results, self._document.selection
        picture, node = self._tree.picture, selection.node
        if picture is not None and node is not None:
            self._write(about_node(study, picture, node))
        elif len(selection.vertices) == 1:
            self._write(descriptions.about_vertex(study, results, min(selection.vertices)))
        elif selection.vertices:
            self._write(
                descriptions.about_vertices(study, results, self._answers, selection.vertices)
            )
        elif selection.ties or selection.records:
            self._write(descriptions.about_ties(study, selection))
        else:
            self._write(descriptions.overview(study, results))
        self._show_contribution()
        self._show_node_table()

    def _show_contribution(self) -> None:
        ranking, column = self._results.ranking, self._results.column
        chosen = self._document.selection.vertices
        is_one = len(chosen) == 1 and self._results.is_current
        has_room = not self._is_narrow or self.height() > self.fontMetrics().height() * _TALL_LINES
        if is_one and has_room and ranking and column and column.ranks[min(chosen)]:
            self.contribution.show_vertex(ranking, column.measure, min(chosen))
        else:
            self.contribution.forget()

    def _show_node_table(self) -> None:
        study, picture = self._document.study, self._tree.picture
        node = self._document.selection.node
        if picture is not None and node is not None and picture.division.suits(study):
            self.node_table.show_node(picture, study.scenario, node)
            self.node_table.show()
        else:
            self.node_table.forget()
            self.node_table.hide()

    def _write(self, body: str) -> None:
        self.text.show_html(body, keeps_place=self._described == self._document.selection)
        self._described = self._document.selection
