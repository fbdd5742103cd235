"""The Details pane, which describes the selection or, without one, the effect of the edits.

The selection is people, ties, or a node (a bag) of the tree decomposition. `results` holds the
ranking, `answers` the further analyses such as subgroups, and `tree` the decomposition's picture.
"""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from shapley_gui.ui.common.rich_text import RichText
from shapley_gui.ui.common.widgets import Pane, hbox
from shapley_gui.ui.details import descriptions
from shapley_gui.ui.details.contribution import ContributionView
from shapley_gui.ui.details.node_table import NodeTable
from shapley_gui.ui.state.app_state import AppState
from shapley_gui.ui.state.document import Selection

_NARROW_DIGITS = 58  # In widths of a digit. A narrower pane has no room for text beside the plot.
_TALL_LINES = 20  # A narrow pane must be higher than this to have the plot under the text.


class DetailsPane(Pane):
    """A text, with a plot beside it for one person, or a table for a node of the decomposition."""

    def __init__(self, app: AppState) -> None:
        super().__init__("Details")
        self._document, self._results = app.document, app.results
        self._tree, self._answers = app.tree, app.answers
        self._described = Selection()  # The selection that the text is about.
        self.text = RichText("Details")
        self.text.vertex_clicked.connect(app.document.select_vertex)
        # The only link that is not a person's is "Show as exact fractions".
        self.text.link_clicked.connect(lambda _: app.results.find_fractions())
        self.contribution = ContributionView(app)
        self.node_table = NodeTable(app)
        sheet = QWidget()
        sheet.setBackgroundRole(QPalette.ColorRole.Base)
        sheet.setAutoFillBackground(True)
        self._row = hbox(margins=0, spacing=0)
        sheet.setLayout(self._row)
        for widget, stretch in ((self.text, 12), (self.contribution, 10), (self.node_table, 24)):
            self._row.addWidget(widget, stretch)
        sheet.setMinimumSize(220, 60)  # Or the layout would keep the pane from getting narrow.
        self.header.setContentsMargins(8, 4, 2, 4)
        self.body.addWidget(sheet, 1)
        app.document.selection_changed.connect(self._refresh)
        app.answers.changed.connect(self._refresh)  # Also whenever the results change.
        app.tree.changed.connect(self._refresh)

    def changeEvent(self, event: QEvent) -> None:
        """Rebuilds the text in the new colours when the palette changes."""
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Stacks the parts vertically in a narrow pane, and shows or hides the plot to fit."""
        direction = QHBoxLayout.Direction
        self._row.setDirection(direction.TopToBottom if self._is_narrow else direction.LeftToRight)
        self._show_contribution()

    @property
    def _is_narrow(self) -> bool:
        return self.width() < self.fontMetrics().horizontalAdvance("0") * _NARROW_DIGITS

    def _refresh(self) -> None:
        """Updates the text, plot and table.

        The text keeps its scroll position for the same selection.
        """
        study, results, selection = self._document.study, self._results, self._document.selection
        picture, node = self._tree.picture, selection.node
        if picture is not None and node is not None:
            html = descriptions.about_node(study, picture, node)
        elif len(selection.vertices) == 1:
            html = descriptions.about_vertex(study, results, min(selection.vertices))
        elif selection.vertices:
            html = descriptions.about_vertices(study, results, self._answers, selection.vertices)
        elif selection.ties or selection.records:
            html = descriptions.about_ties(study, selection)
        else:
            html = descriptions.overview(study, results)
        self.text.show_html(html, keeps_place=self._described == selection)
        self._described = selection
        self._show_contribution()
        self._show_node_table()

    def _show_contribution(self) -> None:
        """Shows the plot if one ranked person is selected and there is room, and else hides it."""
        ranking, column = self._results.ranking, self._results.column
        chosen = self._document.selection.vertices
        is_one = len(chosen) == 1 and self._results.is_current
        has_room = not self._is_narrow or self.height() > self.fontMetrics().height() * _TALL_LINES
        if is_one and has_room and ranking and column and column.ranks[min(chosen)]:
            self.contribution.show_vertex(ranking, column.measure, min(chosen))
        else:
            self.contribution.clear()

    def _show_node_table(self) -> None:
        """Shows the table if a node of a current decomposition is selected, and else hides it."""
        study, picture = self._document.study, self._tree.picture
        node = self._document.selection.node
        if picture is not None and node is not None and picture.partition.is_current_for(study):
            self.node_table.show_node(picture, study.scenario, node)
            self.node_table.show()
        else:
            self.node_table.clear()
            self.node_table.hide()
