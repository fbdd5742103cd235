"""The result of reading a network, and the two errors that the window offers a way out of.

A tie is an edge, and its strength is the edge's weight.
"""

from dataclasses import dataclass

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.errors import InputError
from shapley_gui.formats.options import MEANING_OPTIONS, ReadOptions
from shapley_gui.network import Network
from shapley_gui.notices import Notice
from shapley_gui.records import Records


@dataclass(frozen=True)
class Reading:
    """The network in a file, with notices for the user and what else the file offers."""

    network: Network
    notices: tuple[Notice, ...]
    format: str
    is_table: bool
    decomposition: TreeDecomposition | None = None
    """The tree decomposition in the file, if it has one. It is not validated."""
    networks: tuple[str, ...] = ()
    """The names of the file's networks, if it has several."""
    relations: tuple[str, ...] = ()
    """The names of its kinds of tie, if it has several."""
    has_strengths: bool = False
    """Whether the file gave the strengths. If not, every tie has strength 1."""
    has_repeats: bool = False
    """Whether some pair was listed more than once, so that `ReadOptions.repeats` matters."""
    records: Records | None = None
    """The rows, such as calls, that the ties were merged from; None if there are none."""


@dataclass(frozen=True)
class Choice:
    """One plausible way to read a table, and the options that lead to it."""

    sentence: str
    options: ReadOptions
    """Their `kind` is None if the choice is to read the table as one of vertices."""

    def is_made_by(self, options: ReadOptions) -> bool:
        """Whether `options` select this choice: they agree with it in all of `MEANING_OPTIONS`."""
        return all(
            getattr(options, name) == getattr(self.options, name) for name in MEANING_OPTIONS
        )


class UnclearTable(InputError):
    """The table can be read in several ways, which `choices` lists for the user.

    `place` says where in the file, and `options` names the fields of `ReadOptions` that settle it.
    """

    def __init__(
        self,
        file: str,
        place: str,
        cause: str,
        options: tuple[str, ...],
        choices: tuple[Choice, ...],
    ) -> None:
        super().__init__(file, place, cause, "Choose how it is meant.", options)
        self.choices = choices


class VertexTableOnly(InputError):
    """The table describes vertices and holds no ties."""
