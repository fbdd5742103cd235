"""The example networks that come with the program.

A study is an open document: a network with its edits, options and notices (messages to the user).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from shapley_gui.bundled import RESOURCES
from shapley_gui.formats.options import GUESS_ALL, ReadOptions, Repeats
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from shapley_gui.notices import Notice
from shapley_gui.progress import SILENT
from shapley_gui.study.files.from_networkx import from_networkx
from shapley_gui.study.files.opening import open_study
from shapley_gui.study.files.people_table import with_vertex_table
from shapley_gui.study.study import Study


@dataclass(frozen=True)
class Example:
    """One bundled example. `credit` says where its data is from, and `make` loads it."""

    title: str
    summary: str
    credit: str
    make: Callable[[], Network | Study]

    def study(self) -> Study:
        """Builds the example as an unedited study, with its credit as the only notice."""
        made = self.make()
        study = made if isinstance(made, Study) else Study.of(self.title, made)
        notices = (Notice(self.credit),)
        return replace(study, name=self.title, opened=study.scenario, notices=notices, table=None)


def _open_invented(ties: str, people: str, options: ReadOptions = GUESS_ALL) -> Study:
    """Opens the bundled invented_{ties}.csv, and attaches invented_{people}.csv as its people."""
    first, second = (
        Source.from_path(RESOURCES / "examples" / f"invented_{name}.csv") for name in (ties, people)
    )
    return with_vertex_table(open_study(first, options, SILENT)[0], second, GUESS_ALL, SILENT)


def _networkx_graph(generator: str) -> Network:
    """Returns the graph of the networkx function of that name, with edge weights as strengths."""
    import networkx as nx  # Slow to import, and needed for nothing else.

    return from_networkx(getattr(nx, generator)(), None, "weight")


def _karate_club() -> Network:
    """Returns the karate club, with its members numbered from 1 as Zachary numbered them."""
    network = _networkx_graph("karate_club_graph")
    numbers = tuple(str(int(name) + 1) for name in network.ids)
    return replace(network, ids=numbers, labels=numbers)


EXAMPLES = (
    Example(
        "Covert cell (invented)",
        "23 roles, with weights and tie strengths",
        "This example is invented: its roles, ties and weights describe no real people.",
        partial(_open_invented, "cell_ties", "cell_members"),
    ),
    Example(
        "Log of calls (invented)",
        "32 telephones, 900 dated calls, and their subscribers",
        "This example is invented: its numbers, names and calls are those of no real people.",
        partial(_open_invented, "calls", "subscribers", ReadOptions(repeats=Repeats.COUNT)),
    ),
    Example(
        "Florentine families",
        "15 families and their marriages",
        "Data: R. L. Breiger and P. E. Pattison, “Cumulated social roles”, Social Networks 8 "
        "(1986), as provided by networkx.",
        partial(_networkx_graph, "florentine_families_graph"),
    ),
    Example(
        "Karate club",
        "34 members of a club that split",
        "Data: W. W. Zachary, “An information flow model for conflict and fission in small "
        "groups”, Journal of Anthropological Research 33 (1977), as provided by networkx.",
        _karate_club,
    ),
    Example(
        "Les Misérables",
        "77 characters who appear together",
        "Data: D. E. Knuth, The Stanford GraphBase (1993), as provided by networkx.",
        partial(_networkx_graph, "les_miserables_graph"),
    ),
)
