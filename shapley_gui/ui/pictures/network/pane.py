"""The pane that shows the document's network."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox

from shapley_gui.drawing.colouring import Colouring, colour_by_attribute, colour_by_group
from shapley_gui.errors import ShapleyError
from shapley_gui.network import Floats, Ints
from shapley_gui.study.scoping import OUTSIDE_THE_SCOPE
from shapley_gui.study.study import BY_SUBGROUP
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.widgets import Pane, plain_label, tool_button
from shapley_gui.ui.pictures.network.canvas import NetworkCanvas
from shapley_gui.ui.pictures.network.scene import Highlight, NetworkScene
from shapley_gui.ui.pictures.pane import add_canvas
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState

_SUBGROUPS = "Subgroups"
_HOW_TO_BEGIN = (
    "Nobody is here yet.\nChoose Edit > Add a person, or Edit > Add a tie and type two names."
)


class NetworkPane(Pane):
    def __init__(self, app: AppState) -> None:
        super().__init__("Network")
        self._app, self._document = app, app.document
        self._choices: list[str | None] = []
        self._coloured_from: tuple[object, ...] = ()
        self._colouring: Colouring | None = None
        self.canvas = NetworkCanvas()
        self._colour_label, self.colour_by = plain_label("Colour by"), QComboBox()
        self.colour_by.setAccessibleName("Colour by")
        self.colour_by.setMinimumContentsLength(9)
        self.colour_by.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.colour_by.activated.connect(self._choose_colours)
        self.tie_switch = tool_button("Draw ties", lambda: None, "tie")
        self.tie_switch.setCheckable(True)
        self.tie_switch.setToolTip(
            "Draw ties: drag from one person to another. Holding Shift does the same."
        )
        self.tie_switch.toggled.connect(self.canvas.set_draws_ties)
        for widget in (self._colour_label, self.colour_by, self.tie_switch):
            self.header.addWidget(widget)
        add_canvas(self, self.canvas)
        self._offer_attributes([], None)
        self.canvas.picked.connect(app.document.select)
        self.canvas.moved.connect(self._move)
        self.canvas.tie_drawn.connect(self._add_tie)
        app.document.opened.connect(self._start_afresh)
        app.document.selection_changed.connect(self._show_selection)
        app.document.reveal_requested.connect(self._reveal)
        app.tree.changed.connect(self._show_selection)
        app.answers.changed.connect(self._show_answers)  # Also whenever the results change.
        app.filter.changed.connect(self._show)

    def _start_afresh(self) -> None:
        self.tie_switch.setChecked(False)
        self.canvas.show_scene(None)
        self._show()

    def _show(self) -> None:
        study, results = self._document.study, self._app.results
        self._offer_attributes(list(study.network.attributes), study.display.colour_by)
        scene = None
        if study.positions is not None and study.network.size:
            scene = NetworkScene(
                study.scenario,
                study.positions,
                study.baseline,
                results.column,
                results.column is not None and not results.is_current,
                self._current_colouring(),
                self._app.filter.matches,
                self._app.filter.query,
            )
        waiting = "Laying out the network…" if study.network.size else _HOW_TO_BEGIN
        self.canvas.placeholder = "" if scene else waiting
        self.tie_switch.setEnabled(int(study.scenario.present.sum()) > 1)
        if scene is None or self.canvas.shown is None or not scene.is_like(self.canvas.shown):
            self.canvas.show_scene(scene)
            self._show_selection()

    def _offer_attributes(self, attributes: list[str], chosen: str | None) -> None:
        choices = [None, BY_SUBGROUP, *attributes]
        if choices != self._choices:
            self._choices = choices
            self.colour_by.clear()
            self.colour_by.addItems(["Value", _SUBGROUPS, *map(formatting.elide, attributes)])
            view = self.colour_by.view()
            view.setMinimumWidth(view.sizeHintForColumn(0) + 24)
        self.colour_by.setCurrentIndex(choices.index(chosen) if chosen in choices else 0)

    def _choose_colours(self, index: int) -> None:
        looks = replace(self._document.study.display, colour_by=self._choices[index])
        self._document.set_without_undo(display=looks)

    def _current_colouring(self) -> Colouring | None:
        study, subgroups = self._document.study, self._app.answers.subgroups
        attribute = study.display.colour_by
        if (attribute, study.scenario, subgroups) != self._coloured_from:
            self._coloured_from, self._colouring = (attribute, study.scenario, subgroups), None
            if attribute == BY_SUBGROUP and subgroups is not None:
                self._colouring = colour_by_group(_SUBGROUPS, subgroups.numbers)
            elif attribute is not None and attribute in study.network.attributes:
                column = study.network.attributes[attribute]
                self._colouring = colour_by_attribute(attribute, column, study.scenario.listed)
        return self._colouring

    def _show_answers(self) -> None:
        self._show()
        link = self._app.answers.link
        if self.canvas.highlight.go_betweens != (link.foremost if link else ()):
            self._show_selection()

    def _show_selection(self) -> None:
        selection, picture = self._document.selection, self._app.tree.picture
        if selection.node is None or picture is None:
            scenario, parts = self._document.study.scenario, tuple[Ints, ...]()
            if selection.is_cut:
                parts = scenario.removing(selection.vertices).groups
            link = None if selection.is_cut else self._app.answers.link
            lit = link.foremost if link else ()
            self.canvas.show_highlight(
                Highlight(selection.vertices, selection.ties, False, parts, lit)
            )
        else:
            bag, parts = picture.bags[selection.node], picture.separated_by(selection.node)
            separated = parts if len(parts) > 1 else ()
            self.canvas.show_highlight(Highlight(frozenset(bag), is_bag=True, parts=separated))

    def _reveal(self) -> None:
        if self.canvas.shown is not None and self._document.selection.vertices:
            self.canvas.reveal(self.canvas.shown.positions[min(self._document.selection.vertices)])

    def _move(self, vertex: int, positions: Floats) -> None:
        study = self._document.study
        text = f"Move {study.network.labels[vertex]}"
        self._document.edit(text, replace(study, positions=positions))

    def _add_tie(self, one: int, other: int) -> None:
        """A tie that was removed comes back as strong as it was."""
        scenario = self._document.study.scenario
        row = scenario.find_tie(one, other)
        strength = 1.0 if row is None else float(scenario.network.strengths[row])
        with self._app.messages.reporting():
            edits.add_tie(self._document, one, other, strength)
            if self._document.study.scenario.find_tie(one, other) is None:
                raise ShapleyError(f"The tie was added, with no date or type. {OUTSIDE_THE_SCOPE}")
