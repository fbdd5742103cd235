"""Saves the subgroups as an attribute of the people, which can then be edited and exported."""

from dataclasses import replace
from functools import partial

from shapley_gui.notices import Notice
from shapley_gui.questions.subgroups import ATTRIBUTE, Subgroups, about_the_pattern, find_subgroups
from shapley_gui.ui.state.app_state import AppState


class SubgroupKeeper:
    """The command that finds the subgroups (communities), and stores each person's number."""

    def __init__(self, app: AppState) -> None:
        self._document, self._runner = app.document, app.jobs.new_editing_runner()
        app.document.opened.connect(self._runner.cancel)

    def keep(self) -> None:
        """Starts to find the subgroups in the background."""
        study = self._document.study
        work = partial(find_subgroups, study.scenario, study.options.seed)
        self._runner.run(work, partial(self._store, study.scenario.structure_digest))

    def _store(self, structure: bytes, found: Subgroups) -> None:
        """Sets the attribute, colours by it, and adds a notice on how clear the subgroups are.

        Searches again instead if the ties' hash is not `structure` any more. Someone in no subgroup
        has the number 0, and gets an empty cell.
        """
        study = self._document.study
        if study.scenario.structure_digest != structure:  # Edited meanwhile.
            self.keep()
            return
        people = study.scenario.people.exists.nonzero()[0].tolist()
        # With a word before it, a number is coloured as a category and not on a gradient.
        texts = {at: f"no. {found.numbers[at]}" if found.numbers[at] else "" for at in people}
        notice = Notice(
            f"When they were kept as the attribute {ATTRIBUTE}: {about_the_pattern(found)}"
        )
        kept = replace(
            study,
            scenario=study.scenario.with_attribute(ATTRIBUTE, texts),
            display=replace(study.display, colour_by=ATTRIBUTE),
            notices=(notice, *study.notices),
        )
        self._document.edit("Keep the subgroups", kept)
