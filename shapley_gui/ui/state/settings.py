"""What is remembered between runs. Later releases read these keys, so they never change meaning."""

from pathlib import Path

import platformdirs
from PySide6.QtCore import QByteArray, QLocale, QSettings

from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle

_MAX_RECENT_FILES = 8


def settings_file() -> Path:
    return platformdirs.user_config_path("shapley-gui", appauthor=False) / "settings.ini"


class Settings:
    """The user's settings file. Where it cannot be written, the settings hold for this run."""

    def __init__(self) -> None:
        self._store = QSettings(str(settings_file()), QSettings.Format.IniFormat)

    @property
    def recent_files(self) -> list[Path]:
        """The recently used files, the newest first."""
        stored = self._store.value("files/recent")
        names = stored if isinstance(stored, list) else [stored]  # A list of one is stored bare.
        return [Path(name) for name in names if isinstance(name, str) and name]

    def remember_file(self, path: Path) -> None:
        """Puts a file first among the recent files, and remembers its folder."""
        recent = list(dict.fromkeys([path.absolute(), *self.recent_files]))[:_MAX_RECENT_FILES]
        self._set("files/recent", [str(each) for each in recent])
        self.remember_folder(path)

    def forget_files(self) -> None:
        """Empties the list of recent files."""
        self._set("files/recent", "")

    @property
    def folder(self) -> str:
        """The folder in which file dialogs start."""
        return str(self._store.value("files/folder", ""))

    def remember_folder(self, file: Path) -> None:
        """Makes file dialogs start in the folder that holds `file`."""
        self._set("files/folder", str(file.absolute().parent))

    @property
    def csv_style(self) -> CsvStyle:
        """The style of CSV that was exported last, or else the one Excel expects in this locale."""
        stored = self._store.value("export/csv_style")
        if stored in list(CsvStyle):
            return CsvStyle(str(stored))
        return CsvStyle.SEMICOLON if QLocale().decimalPoint() == "," else CsvStyle.COMMA

    @csv_style.setter
    def csv_style(self, style: CsvStyle) -> None:
        self._set("export/csv_style", style.value)

    def layout(self, name: str) -> QByteArray:
        """Returns the stored geometry of the window, or the state of a splitter. Empty if none."""
        stored = self._store.value(f"window/{name}")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def remember_layout(self, name: str, state: QByteArray) -> None:
        self._set(f"window/{name}", state)

    def _set(self, key: str, value: object) -> None:
        self._store.setValue(key, value)
        self._store.sync()
