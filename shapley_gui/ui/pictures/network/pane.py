"""The pane that shows the document's network, and turns what is drawn in it into edits."""

from dataclasses import replace

from shapley_gui.drawing.colouring import AttributeColours, colour_by_attribute, colour_by_group
from shapley_gui.errors import ShapleyError
from shapley_gui.network import Floats
from shapley_gui.study.scope.scoping import OUTSIDE_THE_SCOPE
from shapley_gui.study.study import BY_SUBGROUP
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.change_detector import ChangeDetector
from shapley_gui.ui.common.widgets import ChoiceBox, accessible, plain_label, tool_button
from shapley_gui.ui.pictures.network.canvas import NetworkCanvas
from shapley_gui.ui.pictures.network.scene import Highlight, NetworkScene
from shapley_gui.ui.pictures.pane import PicturePane
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.app_state import AppState

_SUBGROUPS = "Subgroups"
_COLOUR_BOX_CHARACTERS, _SCROLL_BAR_WIDTH = len(_SUBGROUPS), 24
_HOW_TO_BEGIN = (
    "Nobody is here yet.\nChoose Edit > Add a person, or Edit > Add a tie and type two names."
)
_TIE_TIP = "Draw ties: drag from one person to another. Holding Shift does the same."


class NetworkPane(PicturePane):
    """The network's canvas, with the choice of colours and the switch for drawing ties."""

    def __init__(self, app: AppState) -> None:
        canvas, box = NetworkCanvas(), accessible(ChoiceBox[str | None]({}), "Colour by")
        box.setMinimumContentsLength(_COLOUR_BOX_CHARACTERS)
        box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        switch = tool_button("Draw ties", lambda: None, "tie")
        switch.setCheckable(True)
        switch.setToolTip(_TIE_TIP)
        super().__init__("Network", canvas, plain_label("Colour by"), box, switch)
        self.canvas, self.colour_by, self.tie_switch = canvas, box, switch
        self._app, self._document = app, app.document
        self._colouring: AttributeColours | None = None
        self._colouring_inputs, self._attribute_changes = ChangeDetector(), ChangeDetector()
        self._fill_colour_choices([], None)
        box.activated.connect(self._choose_colours)
        self.tie_switch.toggled.connect(self.canvas.set_draws_ties)
        self.canvas.picked.connect(app.document.select)
        self.canvas.moved.connect(self._move)
        self.canvas.tie_drawn.connect(self._add_tie)
        app.document.opened.connect(self._reset)
        app.document.selection_changed.connect(self._show_selection)
        app.document.reveal_requested.connect(self._reveal_selection)
        app.tree.changed.connect(self._show_selection)
        app.answers.changed.connect(self._show_answers)  # Also whenever the results change.
        app.filter.changed.connect(self._refresh)

    def _reset(self) -> None:
        self.tie_switch.setChecked(False)
        self.canvas.show_scene(None)
        self._refresh()

    def _refresh(self) -> None:
        """Builds the scene from the document, and shows it if it has changed."""
        study, results, shown = self._document.study, self._app.results, self.canvas.shown
        self._fill_colour_choices(list(study.network.attributes), study.display.colour_by)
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
        if scene is None or shown is None or not scene.has_same_inputs(shown):
            self.canvas.show_scene(scene)
            self._show_selection()

    def _fill_colour_choices(self, attributes: list[str], chosen: str | None) -> None:
        """Lists the value, the subgroups and these attributes under "Colour by"."""
        if self._attribute_changes.changed(attributes):
            choices: dict[str | None, str] = {None: "Value", BY_SUBGROUP: _SUBGROUPS}
            choices.update((name, formatting.elide(name)) for name in attributes)
            self.colour_by.set_choices(choices)
            view = self.colour_by.view()  # The open list may be wider than the box.
            view.setMinimumWidth(view.sizeHintForColumn(0) + _SCROLL_BAR_WIDTH)
        self.colour_by.value = chosen

    def _choose_colours(self) -> None:
        display = replace(self._document.study.display, colour_by=self.colour_by.value)
        self._document.set_without_undo(display=display)

    def _current_colouring(self) -> AttributeColours | None:
        """Returns the chosen colouring, or None to colour by value. The last one is cached."""
        study, subgroups = self._document.study, self._app.answers.subgroups
        attribute = study.display.colour_by
        if self._colouring_inputs.changed(attribute, study.scenario, subgroups):
            self._colouring = None
            if attribute == BY_SUBGROUP and subgroups is not None:
                self._colouring = colour_by_group(_SUBGROUPS, subgroups.numbers)
            elif attribute is not None and attribute in study.network.attributes:
                column = study.network.attributes[attribute]
                self._colouring = colour_by_attribute(attribute, column, study.scenario.listed)
        return self._colouring

    def _show_answers(self) -> None:
        """Refreshes the scene, and the highlight too if the go-betweens have changed."""
        self._refresh()
        if self.canvas.highlight.go_betweens != self._go_betweens():
            self._show_selection()

    def _go_betweens(self) -> tuple[int, ...]:
        """Returns the few people who matter most for connecting the two who are selected.

        They are ranked by their Shapley value in that game. Empty until a background job has found
        it.
        """
        link = self._app.answers.link
        return link.foremost if link else ()

    def _show_selection(self) -> None:
        """Highlights a bag or a cut with the parts that it separates, or a plain selection."""
        chosen, picture = self._document.selection, self._app.tree.picture
        if chosen.node is not None and picture is not None:
            bag, parts = frozenset(picture.bags[chosen.node]), picture.separated_by(chosen.node)
            highlight = Highlight(bag, is_bag=True, parts=parts if len(parts) > 1 else ())
        elif chosen.is_cut:
            parts = self._document.study.scenario.removing(chosen.vertices).groups
            highlight = Highlight(chosen.vertices, chosen.ties, parts=parts)
        else:
            highlight = Highlight(chosen.vertices, chosen.ties, go_betweens=self._go_betweens())
        self.canvas.show_highlight(highlight)

    def _reveal_selection(self) -> None:
        """Scrolls to the selected person, or to the first of several."""
        if self.canvas.shown is not None and self._document.selection.vertices:
            self.canvas.reveal(self.canvas.shown.positions[min(self._document.selection.vertices)])

    def _move(self, vertex: int, positions: Floats) -> None:
        study = self._document.study
        text = f"Move {study.network.labels[vertex]}"
        self._document.edit(text, replace(study, positions=positions))

    def _add_tie(self, one: int, other: int) -> None:
        """Adds the tie that was drawn. A tie that was removed comes back as strong as it was.

        Tells the user if the scope, such as a period, hides the new tie.
        """
        scenario = self._document.study.scenario
        row = scenario.find_tie(one, other)
        strength = 1.0 if row is None else float(scenario.network.strengths[row])
        with self._app.messages.reporting():
            edits.add_tie(self._document, one, other, strength)
            if self._document.study.scenario.find_tie(one, other) is None:
                raise ShapleyError(f"The tie was added, with no date or type. {OUTSIDE_THE_SCOPE}")
