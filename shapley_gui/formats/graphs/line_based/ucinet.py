"""Reads the data of UCINET's DL language: full and half matrices, edge lists and node lists.

A tie is an edge from a tail (a row) to a head (a column), and its strength is its weight. A file
may hold several matrices, or "levels", each a relation: a kind of tie. Labels are "embedded" if
they are among the data, and not in the header. A format that ends in 2 is two-mode: its rows are
people, say, and its columns events. It is projected: people are tied when they share an event.
"""

from collections.abc import Iterator
from itertools import islice

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.matrix_names import match_names
from shapley_gui.formats.building.projection import project_two_mode
from shapley_gui.formats.building.ties import Direction, TieList
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.line_based.ucinet_header import DlHeader, read_header
from shapley_gui.formats.limits import MAX_TIES
from shapley_gui.formats.syntax.lines import (
    last_line,
    numbered_lines,
    split_long_line,
    split_words_and_commas,
)
from shapley_gui.formats.syntax.names import fold_case, made_unique, quoted
from shapley_gui.formats.syntax.numbers import is_missing
from shapley_gui.notices import counted

_Lines = Iterator[tuple[int, list[str]]]
"""The number and the words of each line."""
_NEXT_MATRIX = (["!"], ["|"])
"""The lines that separate one matrix or list from the next."""


def read_ucinet(context: ReadContext, text: str) -> NetworkDraft:
    """Reads a DL file.

    Two-mode data are projected; otherwise columns are matched to rows by label.
    """
    header = read_header(context, text)
    data = _DataReader(context, header, last_line(text))
    is_list = header.format.startswith(("edge", "node"))
    numbered = numbered_lines(context, text[header.data_start :], may_be_long=not is_list)
    # An overlong line of a matrix is cut into pieces, which keep its line number.
    lines = (
        (number + header.data_line - 1, fields)
        for number, line in numbered
        for piece in ((line,) if is_list or len(line) < MAX_TIES else split_long_line(line))
        if (fields := split_words_and_commas(piece))
    )
    if is_list:
        data.read_lists(lines)
    else:
        data.read_matrices(lines)
    rows, columns = data.rows.all_names(), data.columns.all_names()
    if data.is_two_mode:
        return project_two_mode(context, rows, columns, data.ties)
    draft = NetworkDraft(context)
    draft.ties = data.ties
    if data.rows.names and data.columns.names and rows != columns:
        rows, _, vertices = match_names(context, rows, columns)
        draft.ties.renumber_heads(vertices)
    draft.add_named(rows if data.rows.names else columns)
    return draft


class _Axis:
    """The rows (`side` is "row") or the columns ("col") of the data, with their labels.

    `size` is 0 if it is not known, as in a list whose embedded labels are collected while reading.
    """

    def __init__(self, context: ReadContext, header: DlHeader, side: str) -> None:
        self.context = context
        self.names = list(header.labels.get(side, ()))
        self.is_embedded = side in header.embedded
        self.size = header.size(side) or (0 if self.is_embedded else len(self.names))
        grows_as_read = self.is_embedded and "list" in header.format
        if not (self.size or header.sizes or grows_as_read):
            raise context.error(1, 'The header does not give the number of vertices, as in "N=5".')
        self._by_name = {fold_case(name): at for at, name in reversed([*enumerate(self.names)])}

    def position(self, text: str, line: int) -> int:
        """Returns the index, from 0, of the row or column that `text` names by label or number.

        Numbers count from 1. A new embedded label is added. Raises if the index is past the size.
        """
        if not self.is_embedded and (text.isdigit() or fold_case(text) not in self._by_name):
            return self.context.parse_index(text, self.size, line)
        at = self._by_name.setdefault(fold_case(text), len(self.names))
        if at == len(self.names):
            if self.size and at == self.size:
                cause = f"{quoted(text)} is one name more than the {self.size:,} announced."
                raise self.context.error(line, cause)
            self.names.append(text)
            self.context.check_limit(len(self.names), "vertices", line)
        return at

    def all_names(self) -> list[str]:
        """Returns the labels, and a number for each row or column that has none."""
        return [*self.names, *map(str, range(len(self.names) + 1, self.size + 1))]


class _DataReader:
    """Reads what follows "DATA:" into `ties`, which lead from rows to columns.

    `last` is the number of the file's last line, for the error that it is cut short.
    """

    def __init__(self, context: ReadContext, header: DlHeader, last: int) -> None:
        self.context, self.header, self.last = context, header, last
        self.rows = _Axis(context, header, "row")
        is_one_mode_list = header.format.endswith(("1", "1b")) and "nc" not in header.sizes
        self.columns = self.rows if is_one_mode_list else _Axis(context, header, "col")
        self.ties = TieList(context)
        self.matrices = max(header.size("level"), 1)
        self._levels = made_unique(header.labels.get("level", []))

    @property
    def is_two_mode(self) -> bool:
        """Whether the format, the sizes or the labels say that the columns are not the rows."""
        rows, columns = self.rows, self.columns
        if self.header.format.endswith("2") or rows.size != columns.size:
            return True
        if not rows.names or not columns.names or self.header.format.endswith("half"):
            return False
        return set(map(fold_case, rows.names)).isdisjoint(map(fold_case, columns.names))

    def _relation(self, matrix: int) -> str:
        """Registers the relation of the matrix with this index, from 0, and returns its name.

        The name is its label in the header, or else its number from 1.
        """
        name = self._levels[matrix] if matrix < len(self._levels) else str(matrix + 1)
        self.ties.relation(name)
        return name

    def _value(self, text: str, line: int) -> float:
        """Returns the strength in a cell: 0, which is no tie, if it is missing."""
        return 0.0 if is_missing(text) else self.context.parse_number(text, "strength", line)

    def read_lists(self, lines: _Lines) -> None:
        """Adds the ties of an edge list or a node list (a vertex and its neighbours a line).

        Adds a notice if the embedded labels name fewer vertices than the header announces.
        """
        matrix, row, relation = 0, 0, self._relation(0)
        for number, fields in lines:
            if fields in _NEXT_MATRIX:
                matrix, row, relation = matrix + 1, 0, ""
                continue
            relation = relation or self._relation(matrix)
            if self.header.format.startswith("edge"):
                self._read_pair(fields, relation, number)
                continue
            row += 1
            # In nodelist1b the lines go in order, and each starts with its count of neighbours.
            first = str(row) if self.header.format == "nodelist1b" else fields[0]
            tail = self.rows.position(first, number)
            for text in fields[1:]:
                head = self.columns.position(text, number)
                self.ties.add(tail, head, 1.0, Direction.DIRECTED, relation)
        unnamed = self.rows.size - len(self.rows.names)
        if self.rows.is_embedded and unnamed > 0:
            self.context.note(
                f"The header announces {counted(unnamed, 'person', 'people')} more than the "
                "data name. They were kept without ties, and go by their numbers."
            )

    def _read_pair(self, fields: list[str], relation: str, line: int) -> None:
        """Adds the tie "TAIL HEAD [STRENGTH]" of an edge list, unless its strength is 0.

        A lone embedded label only adds a vertex. A line of an edge array has a strength for each
        relation, and so adds several ties.
        """
        tail = self.rows.position(fields[0], line)
        if len(fields) == 1:
            if self.rows.is_embedded:
                return
            raise self.context.truncated(line, "A tie needs two people.")
        head = self.columns.position(fields[1], line)
        if self.header.format == "edgearray1":
            for matrix, text in enumerate(fields[2:]):
                if value := self._value(text, line):
                    self.ties.add(tail, head, value, Direction.DIRECTED, self._relation(matrix))
            return
        if len(fields) > 3:
            raise self.context.error(line, "A tie has two people and at most one strength.")
        strength = self._value(fields[2], line) if len(fields) > 2 else 1.0
        self.ties.add_unless_zero(tail, head, strength, Direction.DIRECTED, relation)

    def read_matrices(self, lines: _Lines) -> None:
        """Reads all the matrices, wherever their lines break, and refuses anything left over."""
        cells = self.matrices * max(self.rows.size, 1) * max(self.columns.size, 1)
        self.context.check_limit(cells, "cells", 1)
        entries = self._entries(lines)
        for matrix in range(self.matrices):
            self._read_matrix(entries, self._relation(matrix))
        for number, text in entries:
            cause = f"{quoted(text)} comes after the last cell that the header announces."
            raise self.context.error(number, cause)

    def _entries(self, lines: _Lines) -> Iterator[tuple[int, str]]:
        """Yields the line and the text of each cell and embedded label."""
        for number, fields in lines:
            fills_a_row = len(fields) == 1 and len(fields[0]) == self.columns.size
            if fills_a_row and self.columns.size > 2 and not fields[0].strip("01"):
                fields = list(fields[0])  # A row of 0 and 1 without spaces.
            if fields not in _NEXT_MATRIX:
                yield from ((number, text) for text in fields)

    def _take(self, entries: Iterator[tuple[int, str]], count: int) -> list[tuple[int, str]]:
        """Returns the next `count` entries, and refuses a file that has fewer."""
        self.context.progress.check()
        taken = list(islice(entries, count))
        if len(taken) < count:
            cause = "The matrix has fewer cells than the header announces."
            raise self.context.truncated(self.last, cause)
        return taken

    def _read_matrix(self, entries: Iterator[tuple[int, str]], relation: str) -> None:
        """Adds a tie for each cell of the next matrix that is not 0."""
        direction = Direction.CELL if self.header.format == "fullmatrix" else Direction.UNDIRECTED
        heads = list(range(self.columns.size))
        if self.columns.is_embedded:
            heads = _embedded_positions(self.columns, self._take(entries, self.columns.size), 0)
        for row in range(self.rows.size):
            tail = row
            if self.rows.is_embedded:
                (tail,) = _embedded_positions(self.rows, self._take(entries, 1), row)
            columns = self._columns_of(row)
            cells = self._take(entries, len(columns))
            for column, (number, text) in zip(columns, cells, strict=True):
                if text != "0" and (value := self._value(text, number)):
                    self.ties.add(tail, heads[column], value, direction, relation)

    def _columns_of(self, row: int) -> list[int]:
        """Returns the columns for which this row lists a cell: all, or those of a half matrix.

        The diagonal is left out if the header says that it is absent.
        """
        form, size = self.header.format, self.columns.size
        before = [] if form == "upperhalf" else range(min(row, size))
        after = [] if form == "lowerhalf" else range(row + 1, size)
        return [*before, *([row] if self.header.has_diagonal and row < size else []), *after]


def _embedded_positions(side: _Axis, labels: list[tuple[int, str]], start: int) -> list[int]:
    """Returns the index on `side` of each embedded label of a matrix, and adds the new labels.

    `labels` has the line and the text of consecutive rows or columns, from the index `start` on. In
    the first matrix, a repeated label is a separate vertex. Later ones may be in another order.
    """
    positions = []
    for at, (line, label) in enumerate(labels, start=start):
        # `position` adds a new label. For a repeated one it returns the earlier index.
        if at == len(side.names) and side.position(label, line) != at:
            side.names.append(label)
        positions.append(at if side.names[at : at + 1] == [label] else side.position(label, line))
    return positions
