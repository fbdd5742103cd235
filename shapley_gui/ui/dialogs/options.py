"""Analysis options: the expert choices, in one place."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QSpinBox

from shapley_gui.engine.request import Method
from shapley_gui.formats.options import DateOrder, Repeats
from shapley_gui.game_words import GAME_MEANINGS, GAME_NAMES
from shapley_gui.games import Index
from shapley_gui.study.options import MAX_SAMPLES, MAX_SEED, Components, Lone, Options
from shapley_gui.ui.common.widgets import ChoiceBox, MutedLabel
from shapley_gui.ui.dialogs.basics import FormButton, FormDialog
from shapley_gui.ui.state.app_state import AppState

_INDICES = {Index.SHAPLEY: "Shapley value", Index.BANZHAF: "Banzhaf value"}
_COMPONENTS = {
    Components.LARGEST: "Rank the largest connected group",
    Components.EACH: "Rank each group by itself",
    Components.WHOLE: "Rank the whole network as one",
}
_LONE = {Lone.WEIGHT: "Is worth its weight", Lone.ZERO: "Is worth nothing"}
_REPEATS = {
    Repeats.LARGEST: "Give a tie the largest of their strengths",
    Repeats.SUM: "Have their strengths added up",
    Repeats.COUNT: "Are counted, and that is the strength",
}
_DATES = {DateOrder.DAY_FIRST: "Is 3 April", DateOrder.MONTH_FIRST: "Is 4 March"}
_METHODS = {
    Method.AUTO: "Automatic: exact wherever that is quick",
    Method.TREE: "Tree decomposition (exact)",
    Method.SWEEP: "Sweep, for dense networks (exact)",
    Method.ENUMERATE: "Enumerate, for small networks (exact)",
    Method.RANDOM: "Random sampling (estimate)",
    Method.STRUCTURED: "Structured sampling (estimate)",
}


class OptionsDialog(FormDialog):
    """Sets the game, the index and the method, and the rules for repeated records and dates."""

    def __init__(self, app: AppState) -> None:
        super().__init__(app, "Analysis options")
        self.game, self.index = ChoiceBox(GAME_NAMES), ChoiceBox(_INDICES)
        self.components, self.lone = ChoiceBox(_COMPONENTS), ChoiceBox(_LONE)
        self.repeats, self.dates = ChoiceBox(_REPEATS), ChoiceBox(_DATES)
        self.method = ChoiceBox(_METHODS)
        self.exact_only = QCheckBox("&Wait for exact values, however long they take")
        self.seed = QSpinBox(maximum=MAX_SEED)
        self.samples = QSpinBox(maximum=MAX_SAMPLES, singleStep=1000)
        self.samples.setSpecialValueText("Automatic")
        self._meaning = MutedLabel(lines=2)
        self.form.addRow("&Game", self.game)
        self.form.addRow("", self._meaning)
        self.form.addRow("&Index", self.index)
        self.form.addRow("If &disconnected", self.components)
        self.form.addRow("Someone &alone", self.lone)
        self.form.addRow("&Repeated records", self.repeats)
        self.form.addRow("An unclear &03/04", self.dates)
        self.form.addRow("&Method", self.method)
        self.form.addRow("", self.exact_only)
        self.form.addRow("&Samples", self.samples)
        self.form.addRow("S&eed", self.seed)
        scenario = app.document.study.scenario
        self.repeats.value = scenario.repeats
        self.dates.value = scenario.date_order or DateOrder.DAY_FIRST
        self.form.setRowVisible(self.dates, scenario.date_order is not None)
        defaults = self.buttons.addButton(FormButton.RestoreDefaults)
        defaults.clicked.connect(lambda: self._show(Options()))
        self.game.currentIndexChanged.connect(self._update_dependent_fields)
        self.method.currentIndexChanged.connect(self._update_dependent_fields)
        self._show(app.document.study.options)
        self.game.setFocus()

    def _show(self, options: Options) -> None:
        """Fills in the options. The rules for records and dates belong to the data, and stay."""
        self.game.value, self.index.value = options.game, options.index
        self.components.value, self.lone.value = options.components, options.lone
        self.method.value = options.method
        self.exact_only.setChecked(options.exact_only)
        self.seed.setValue(options.seed)
        self.samples.setValue(options.samples or 0)
        self._update_dependent_fields()

    def _update_dependent_fields(self) -> None:
        self._meaning.setText(GAME_MEANINGS[self.game.value])
        self.exact_only.setEnabled(self.method.value is Method.AUTO)

    def apply(self) -> None:
        study, scenario = self.document.study, self.document.study.scenario
        rule, order = self.repeats.value, scenario.date_order and self.dates.value
        if (rule, order) != (scenario.repeats, scenario.date_order):
            study = replace(study, scenario=replace(scenario, date_order=order).with_repeats(rule))
        options = Options(
            self.game.value,
            self.index.value,
            self.lone.value,
            self.components.value,
            self.method.value,
            self.seed.value(),
            self.samples.value() or None,
            self.exact_only.isChecked() and self.method.value is Method.AUTO,
        )
        if options != study.options:
            study = replace(study, options=options)
        self.document.edit("Change the analysis options", study)
