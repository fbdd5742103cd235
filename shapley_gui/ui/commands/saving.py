"""Saves the study as a project file, and asks before unsaved work is lost."""

from pathlib import Path

from shapley_gui.formats.saving import save_bytes
from shapley_gui.study.files.opening import UNTITLED
from shapley_gui.study.project import SUFFIX
from shapley_gui.study.project.writing import write_project
from shapley_gui.ui.dialogs.basics import Button, ask, choose_to_save, confirm
from shapley_gui.ui.state.app_state import AppState


class Saver:
    """The commands that save. Each returns whether the project was written."""

    def __init__(self, app: AppState) -> None:
        self._app = app
        self._document = app.document

    def may_discard(self, loss: str = "") -> bool:
        """Whether the document may be replaced or closed. Offers to save any unsaved work first.

        `loss` is a sentence about edits that the user may not expect to lose. If it is given, the
        user is asked even when everything is saved.
        """
        if not self._document.has_unsaved_work:
            stays = f"{loss} They stay in {self._document.title}."
            return not loss or confirm(
                self._app.window, "Go on without your edits?", stays, "&Go on"
            )
        answer = ask(
            self._app.window,
            f"Save your changes to {self._document.title}?",
            f"{loss} They are lost unless you save them as a project.".strip(),
            {Button.Save: "&Save", Button.Discard: "&Don't save", Button.Cancel: "Cancel"},
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def save(self) -> bool:
        """Saves to the document's project file, or asks for one if it has none."""
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        stem, kinds = Path(self._document.title).stem, {"Shapley GUI project": SUFFIX}
        chosen = choose_to_save(self._app, "Save the project", stem, kinds)
        return chosen is not None and self._save_to(chosen[0])

    def _save_to(self, path: Path) -> bool:
        """Writes the project to `path`, and returns True; or shows the error, and returns False.

        An untitled study takes the file's name. This runs on the GUI thread, because closing and
        opening must know that it worked.
        """
        with self._app.messages.reporting():
            if self._document.study.name == UNTITLED:
                self._document.set_without_undo(name=path.name)
            save_bytes(path, write_project(self._document.study))
            self._document.mark_saved(path)
            self._app.settings.remember_file(path)
            self._app.messages.confirm(f"Saved {path.name}")
            return True
        return False  # Reached when `reporting` has shown and swallowed an error.
