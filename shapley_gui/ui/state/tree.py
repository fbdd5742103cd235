"""Keeps the picture of the tree decomposition in step with the document.

A `TreePicture` is the decomposition, rooted and ready to draw. Its nodes are bags or, in the nice
form, steps that each introduce or forget one vertex, join two branches, or are a leaf.
"""

from functools import partial

from PySide6.QtCore import QObject, Signal

from shapley_gui.drawing.tree_picture import TreePicture, tree_picture
from shapley_gui.progress import Progress
from shapley_gui.ranking.partition import partition_inputs
from shapley_gui.ranking.ranker import Ranker
from shapley_gui.study.study import Study
from shapley_gui.ui.state.cached_job import CachedJob
from shapley_gui.ui.state.document import Document, Selection
from shapley_gui.ui.state.jobs import Jobs
from shapley_gui.ui.state.results import Results


class TreeState(QObject):
    """Computes the picture in the background, in the compact form or the nice form."""

    changed = Signal()

    def __init__(self, document: Document, results: Results, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._results = document, results
        # Two, so that switching back from the nice form needs no computing.
        self._picture = CachedJob[TreePicture | None](jobs.new_runner(), self._update, cache_size=2)
        self._shown: TreePicture | None = None
        self.shows_nice_form = False
        document.opened.connect(self._reset)
        document.changed.connect(self._update)

    @property
    def picture(self) -> TreePicture | None:
        """The latest picture, which may be out of date."""
        return self._if_usable(self._shown)

    def _if_usable(self, picture: TreePicture | None) -> TreePicture | None:
        """Returns the picture, or None if it holds a vertex that the document lacks."""
        size = self._document.study.network.size
        return picture if picture and picture.partition.scenario.network.size <= size else None

    @property
    def is_current(self) -> bool:
        """Whether `picture` is for the network as it is now, and for the form that was chosen."""
        return self._picture.is_current

    @property
    def is_computing(self) -> bool:
        return self._picture.runner.is_busy

    def show_nice_form(self, is_nice: bool) -> None:
        """Switches between the nice and the compact form, computing the picture if need be."""
        self.shows_nice_form = is_nice
        self._update()

    def _reset(self) -> None:
        self._picture.clear()
        self._update()

    def _update(self) -> None:
        """Starts computing the picture if it is out of date, and emits `changed`.

        When the picture is replaced, the selection moves to the node with the same bag in the new
        one, or is cleared if there is none.
        """
        study = self._document.study
        self._picture.set_inputs(
            (partition_inputs(study), self.shows_nice_form),
            partial(_picture_of, self._results.ranker, study, self.shows_nice_form),
            autostart=self._document.is_open,
        )
        before, self._shown = self._shown, self._if_usable(self._picture.latest)
        node = self._document.selection.node
        if self._shown is not before and node is not None:
            kept = before.counterpart(node, self._shown) if before and self._shown else None
            self._document.select(Selection(node=kept))
        self.changed.emit()


def _picture_of(
    ranker: Ranker, study: Study, in_nice_form: bool, progress: Progress
) -> TreePicture | None:
    """Returns the picture for the study's ranked components, or None if nothing is ranked."""
    return tree_picture(ranker.partition(study, progress), in_nice_form, progress)
