"""The import dialog's controls: one for each reading option, shown only where it applies.

Each control is keyed by the name of its field of `ReadOptions`, in which None means "guess". A
column is identified by its 1-based number, as a string. A tie is an edge, and its ends are its two
people. `LISTS` are the kinds of table in which columns hold those ends.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from shapley_gui.formats.options import (
    EACH_COLUMN,
    EXACT,
    LISTS,
    MIXED,
    NO_COLUMN,
    ReadOptions,
    Repeats,
    TableKind,
    TwoModeSide,
)
from shapley_gui.formats.preview import ENCODINGS, TablePreview
from shapley_gui.formats.reading import Reading

_Choices = Sequence[tuple[str, object]]
"""The entries of a combo box, as (text shown, option value)."""
_TITLES = {
    "sheet": "S&heet",
    "kind": "The table ho&lds",
    "source": "&From",
    "target": "&To",
    "strength": "&Strength",
    "date": "&Date",
    "within": "N&umbered anew for",
    "repeats": "Repeats &give",
    "project": "The pe&ople are",
    "id_column": "&Ids or names",
    "weight_column": "&Weights",
    "telephones": "Tele&phones",
    "network": "&Network",
    "relation": "&Relation",
    "header_row": "Header ro&w",
    "decimal": "De&cimal mark",
    "separator": "Sep&arator",
    "encoding": "&Encoding",
}
_SEPARATORS = (
    ("Comma", ","),
    ("Semicolon", ";"),
    ("Tab", "\t"),
    ("Spaces", " "),
    ("Bar |", "|"),
    ("Tab, comma and semicolon", MIXED),
)
_DECIMALS = (("Point: 1.5", "."), ("Comma: 1,5", ","))
_KINDS = (
    ("One tie a row", TableKind.EDGES),
    ("A person and their contacts", TableKind.NEIGHBOURS),
    ("A matrix of people by people", TableKind.MATRIX),
    ("A matrix of people by events", TableKind.TWO_MODE),
    ("Who took part in what", TableKind.MEMBERSHIPS),
    ("A table of people", None),
)
_REPEATS = (
    ("The largest strength", None),
    ("The sum of the strengths", Repeats.SUM),
    ("The number of rows", Repeats.COUNT),
)
_SIDES: dict[TableKind | None, _Choices] = {
    TableKind.TWO_MODE: (("The rows", TwoModeSide.ROWS), ("The columns", TwoModeSide.COLUMNS)),
    TableKind.MEMBERSHIPS: (
        ("Those in “From”", TwoModeSide.ROWS),
        ("Those in “To”", TwoModeSide.COLUMNS),
    ),
}
_AUTOMATIC = ("Automatic", None)
_MAX_HEADER_ROW = 100_000
_CONTROL_WIDTH = 210  # In pixels.


def title_of(option: str) -> str:
    """Returns an option's label without the mark for its keyboard shortcut."""
    return _TITLES[option].replace("&", "")


class ImportForm(QFormLayout):
    """The form of options. `is_for_people` is True for a table of people's attributes."""

    chosen = Signal(str, object)
    """Carries the name of a field of `ReadOptions`, and its new value."""

    def __init__(self, *, is_for_people: bool) -> None:
        super().__init__()
        self._is_for_people = is_for_people
        self._options = ReadOptions()
        self._values: dict[str, list[object]] = {}
        self.controls: dict[str, QWidget] = {}
        for name in _TITLES:
            self._add_control(name)

    def _add_control(self, name: str) -> None:
        """Adds the hidden row for one option."""
        control: QSpinBox | QComboBox
        if name == "header_row":
            control = QSpinBox(maximum=_MAX_HEADER_ROW)
            control.setSpecialValueText("No header")
            control.valueChanged.connect(partial(self.chosen.emit, name))
        else:
            control = QComboBox()
            control.activated.connect(lambda at: self.chosen.emit(name, self._values[name][at]))
        control.setFixedWidth(_CONTROL_WIDTH)
        self.controls[name] = control
        self.addRow(_TITLES[name], control)
        self.setRowVisible(control, False)

    def show_table(self, preview: TablePreview) -> None:
        """Shows the options that apply to this table, set to what was chosen or guessed."""
        self._options = options = preview.options
        kind, is_text = options.kind, not preview.sheets
        columns = [(name, str(number)) for number, name in enumerate(preview.columns, 1)]
        optional = [("None", NO_COLUMN), *columns]
        has_ends = kind in LISTS
        self._offer("sheet", [(name, name) for name in preview.sheets])
        self._offer("encoding", [_AUTOMATIC, *ENCODINGS] if is_text else ())
        self._offer("separator", _SEPARATORS if is_text else ())
        self._offer("decimal", _DECIMALS if is_text else ())
        self._offer("kind", () if self._is_for_people else _KINDS)
        each_row = [("Each row is an event", NO_COLUMN)] * (kind is TableKind.MEMBERSHIPS)
        self._offer("source", [*columns, *each_row] if has_ends else ())
        self._offer("target", columns if has_ends else ())
        any_column = [("Any column that says yes", None)] * (options.strength is None)
        has_strength = kind is TableKind.EDGES or (has_ends and options.strength != NO_COLUMN)
        self._offer("strength", [*any_column, *optional] if has_strength else ())
        has_records = has_ends and kind is not TableKind.MEMBERSHIPS and len(columns) > 2
        self._offer("date", [_AUTOMATIC, *columns] if has_records else ())
        # "within" names a column for each of whose values the people are numbered separately.
        has_local_numbers = any(
            each.within for each in (options, *(c.options for c in preview.choices))
        )
        within_choices = [("Nothing", None), ("Each of the two ends", EACH_COLUMN), *columns]
        self._offer("within", within_choices if has_local_numbers and has_ends else ())
        self._offer("project", _SIDES.get(kind, ()))  # Which side of two-mode data is the people.
        self._offer("id_column", columns if self._is_for_people else ())
        self._offer("weight_column", optional if self._is_for_people else ())
        self._offer("telephones", _telephone_choices(preview.countries))
        header = self.controls["header_row"]
        header.blockSignals(True)
        header.setProperty("value", options.header_row or 0)
        header.blockSignals(False)
        self.setRowVisible(header, True)

    def show_file(self, reading: Reading, options: ReadOptions) -> None:
        """Shows the options that are known only once the whole file has been read.

        They are: which of its networks, which relation (kind of tie), how repeated ties are
        combined, and the encoding of a file that is not a table.
        """

        def numbered(names: tuple[str, ...]) -> _Choices:
            return [(name, str(at)) for at, name in enumerate(names, 1)] if len(names) > 1 else []

        self._options = options
        self._offer("network", numbered(reading.networks))
        relations = numbered(reading.relations)
        self._offer("relation", [("All", None), *relations] if relations else ())
        self._offer("repeats", _REPEATS if reading.has_repeats or options.repeats else ())
        if not reading.is_table:
            self._offer("encoding", [_AUTOMATIC, *ENCODINGS])

    def show_unreadable(self, options: ReadOptions) -> None:
        """Offers the encoding and the separator after a failed read, if the form is still empty."""
        if not self._values:
            self._options = options
            self._offer("encoding", [_AUTOMATIC, *ENCODINGS])
            self._offer("separator", [_AUTOMATIC, *_SEPARATORS])

    def offers(self, name: str) -> bool:
        """Whether this option's combo box has entries, and so is visible."""
        return bool(self._values.get(name))

    def _offer(self, name: str, choices: _Choices) -> None:
        """Fills an option's combo box and selects the current value. Empty `choices` hide it.

        A current value that is not among the choices is appended to them.
        """
        box, current = self.controls[name], getattr(self._options, name)
        assert isinstance(box, QComboBox)
        if choices and current is not None and current not in [value for _, value in choices]:
            choices = [*choices, (str(current), current)]
        self._values[name] = values = [value for _, value in choices]
        texts = [text for text, _ in choices]
        # Refilled only on a change, since that resets the box's search by keyboard.
        if texts != [box.itemText(at) for at in range(box.count())]:
            box.clear()
            box.addItems(texts)
        box.setCurrentIndex(values.index(current) if current in values else 0)
        self.setRowVisible(box, bool(choices))


def _telephone_choices(countries: Sequence[tuple[str, int]]) -> _Choices:
    """Returns the choices of default country for telephone numbers; none if `countries` is empty.

    Each country is given as (two-letter code, calling code), such as ("GB", 44).
    """
    named = (
        (f"{QLocale.territoryToString(territory)} (+{code})", letters)
        for letters, code in countries
        if (territory := QLocale.codeToTerritory(letters)) != QLocale.Country.AnyTerritory
    )
    return [_AUTOMATIC, ("Keep spellings apart", EXACT), *sorted(named)] if countries else ()
