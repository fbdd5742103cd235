"""The objects that every view and command works with."""

from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from shapley_gui.ui.state.answers import Answers
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.state.filter import Filter
from shapley_gui.ui.state.jobs import Jobs
from shapley_gui.ui.state.messages import Messages
from shapley_gui.ui.state.results import Results
from shapley_gui.ui.state.settings import Settings
from shapley_gui.ui.state.tree import TreeState


@dataclass(frozen=True)
class AppState:
    window: QWidget
    messages: Messages
    jobs: Jobs
    document: Document
    results: Results
    tree: TreeState
    answers: Answers
    filter: Filter
    settings: Settings

    @classmethod
    def of(cls, window: QWidget) -> "AppState":
        messages = Messages(window)
        jobs = Jobs(messages, window)
        document = Document(window)
        filtering = Filter(
            document
        )  # First, so that no view shows a new file through an old filter.
        results = Results(document, jobs)
        tree = TreeState(document, results, jobs)
        answers = Answers(document, results, jobs)
        return cls(window, messages, jobs, document, results, tree, answers, filtering, Settings())
