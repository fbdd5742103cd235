"""Analysis options: the expert choices, in one place."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QSpinBox

from shapley_gui.engine.request import Method
from shapley_gui.formats.options import DateOrder, Repeats
from shapley_gui.game_words import GAME_MEANINGS, GAME_NAMES
from shapley_gui.games import Index
from shapley_gui.study.options import MAX_SAMPLES, MAX_SEED, Components, Lone, Options
from shapley_gui.ui.common.widgets import MutedLabel
from shapley_gui.ui.dialogs.basics import FormDialog, choice_box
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
    def __init__(self, app: AppState) -> None:
        super().__init__(app.window, "Analysis options")
        self._document = app.document
        self.game = choice_box(GAME_NAMES)
        self.index = choice_box(_INDICES)
        self.components = choice_box(_COMPONENTS)
        self.lone = choice_box(_LONE)
        self.method = choice_box(_METHODS)
        self.exact_only = QCheckBox("&Wait for exact values, however long they take")
        self.seed = QSpinBox(maximum=MAX_SEED)
        self.samples = QSpinBox(maximum=MAX_SAMPLES, singleStep=1000)
        self.samples.setSpecialValueText("Automatic")
        self._meaning = MutedLabel()
        self._meaning.setMinimumHeight(2 * self.fontMetrics().height())
        self.form.addRow("&Game", self.game)
        self.form.addRow("", self._meaning)
        self.form.addRow("&Index", self.index)
        self.form.addRow("If &disconnected", self.components)
        self.form.addRow("Someone &alone", self.lone)
        scenario = app.document.study.scenario
        self.repeats, self.dates = choice_box(_REPEATS), choice_box(_DATES)
        self.repeats.setCurrentText(_REPEATS[scenario.repeats])
        self.dates.setCurrentText(_DATES[scenario.date_order or DateOrder.DAY_FIRST])
        self.form.addRow("&Repeated records", self.repeats)
        self.form.addRow("An unclear &03/04", self.dates)
        self.form.setRowVisible(self.dates, scenario.date_order is not None)
        self.form.addRow("&Method", self.method)
        self.form.addRow("", self.exact_only)
        self.form.addRow("&Samples", self.samples)
        self.form.addRow("S&eed", self.seed)
        defaults = self.buttons.addButton(QDialogButtonBox.StandardButton.RestoreDefaults)
        defaults.clicked.connect(self._restore_defaults)
        self.game.currentIndexChanged.connect(self._explain)
        self.method.currentIndexChanged.connect(self._explain)
        self._show(app.document.study.options)
        self.game.setFocus()

    def _restore_defaults(self) -> None:
        self._show(Options())

    def _show(self, options: Options) -> None:
        self.game.setCurrentText(GAME_NAMES[options.game])
        self.index.setCurrentText(_INDICES[options.index])
        self.components.setCurrentText(_COMPONENTS[options.components])
        self.lone.setCurrentText(_LONE[options.lone])
        self.method.setCurrentText(_METHODS[options.method])
        self.exact_only.setChecked(options.exact_only)
        self.seed.setValue(options.seed)
        self.samples.setValue(options.samples or 0)
        self._explain()

    def _explain(self) -> None:
        options = self._options()
        self._meaning.setText(GAME_MEANINGS[options.game])
        self.exact_only.setEnabled(options.method is Method.AUTO)

    def _options(self) -> Options:
        method = list(_METHODS)[self.method.currentIndex()]
        return Options(
            list(GAME_NAMES)[self.game.currentIndex()],
            list(_INDICES)[self.index.currentIndex()],
            list(_LONE)[self.lone.currentIndex()],
            list(_COMPONENTS)[self.components.currentIndex()],
            method,
            self.seed.value(),
            self.samples.value() or None,
            self.exact_only.isChecked() and method is Method.AUTO,
        )

    def apply(self) -> None:
        study = self._document.study
        scenario, rule = study.scenario, list(_REPEATS)[self.repeats.currentIndex()]
        order = scenario.date_order and list(_DATES)[self.dates.currentIndex()]
        if (rule, order) != (scenario.repeats, scenario.date_order):
            study = replace(study, scenario=replace(scenario, date_order=order).with_repeats(rule))
        if self._options() != study.options:
            study = replace(study, options=self._options())
        self._document.edit("Change the analysis options", study)
