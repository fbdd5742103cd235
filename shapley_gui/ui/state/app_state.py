"""The objects that every view and command works with."""

from PySide6.QtWidgets import QWidget

from shapley_gui.ui.state.answers import Answers
from shapley_gui.ui.state.document import Document
from shapley_gui.ui.state.filter import Filter
from shapley_gui.ui.state.jobs import Jobs
from shapley_gui.ui.state.messages import Messages
from shapley_gui.ui.state.results import Results
from shapley_gui.ui.state.settings import Settings
from shapley_gui.ui.state.tree import TreeState


class AppState:
    """The state of one window: its document, what is computed from that, and the running jobs."""

    def __init__(self, window: QWidget) -> None:
        self.window = window
        self.settings = Settings()
        self.messages = Messages(window)
        self.jobs = Jobs(self.messages, window)
        self.document = Document(window)
        # The filter connects to the document first, so no view applies an old query to a new file.
        self.filter = Filter(self.document)
        self.results = Results(self.document, self.jobs)
        self.tree = TreeState(self.document, self.results, self.jobs)
        self.answers = Answers(self.document, self.results, self.jobs)
