"""Parses weights and strengths that are typed, pasted or taken from an attribute."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.syntax.numbers import is_ambiguous, is_number, parse_number
from shapley_gui.network import Network
from shapley_gui.notices import counted

_Cell = TypeVar("_Cell")
_MAX_QUOTED_CHARACTERS = 40


def numeric_attributes(network: Network) -> list[str]:
    """Returns the attributes that hold only numbers, and so could serve as weights."""
    return [
        name
        for name, column in network.attributes.items()
        if any(column) and all(is_number(text) for text in set(column) if text)
    ]


def attribute_weights(network: Network, name: str) -> dict[int, float]:
    """Returns an attribute's values as numbers by vertex, leaving out the empty ones."""
    column = network.attributes[name]
    return {vertex: parse_number(text) for vertex, text in enumerate(column) if text}


def typed_number(text: str, usual_mark: str = ".") -> float:
    """Parses a number with either decimal mark. `usual_mark` is that of the user's locale.

    Raises ShapleyError if it is no number, or is one such as "1,500" in which a mark other than the
    usual one could be grouping thousands.
    """
    if is_ambiguous(stripped := text.strip()) and usual_mark not in stripped:
        whole, part = stripped[:-4], stripped[-3:]
        raise ShapleyError(
            f"“{stripped}” can be read in two ways. "
            f"Write {whole}{part} or {whole}{usual_mark}{part}."
        )
    try:
        return parse_number(text)
    except ValueError:
        shown = f"“{text.strip()[:_MAX_QUOTED_CHARACTERS]}”" if text.strip() else "An empty cell"
        raise ShapleyError(
            f"{shown} is not a number. Use a number such as 2, 1.5 or 1,5."
        ) from None


def typed_strength(text: str, usual_mark: str = ".") -> float:
    """Parses a tie's strength, which must be above 0."""
    strength = typed_number(text, usual_mark)
    if strength <= 0:
        raise ShapleyError("A tie's strength must be above 0. To drop a tie, remove it.")
    return strength


def pasted_column(
    text: str, selected: Sequence[int], from_here_down: Sequence[int], parse: Callable[[str], _Cell]
) -> dict[int, _Cell]:
    """Returns {row: parsed value} for the rows that the pasted `text` fills, one cell per line.

    As in a spreadsheet, one cell fills all `selected` rows. Several fill the selection if it is as
    long, and otherwise `from_here_down`, the rows from the current one on. Raises ShapleyError if
    `parse` refuses a line, or if there are more cells than rows.
    """
    cells = []
    for line, cell in enumerate(text.rstrip("\r\n").splitlines() or [""], 1):
        try:
            cells.append(parse(cell))
        except ShapleyError as refusal:
            raise ShapleyError(f"Nothing was pasted. Clipboard, line {line}: {refusal}") from None
    if len(cells) == 1:
        return dict.fromkeys(selected, cells[0])
    rows = selected if len(selected) == len(cells) else from_here_down
    if len(cells) > len(rows):
        raise ShapleyError(
            f"Nothing was pasted: the clipboard holds {len(cells):,} rows, but the table has "
            f"{counted(len(rows), 'row')} from the selected one down. Select a higher row, or copy "
            "the names along with them."
        )
    return dict(zip(rows, cells, strict=False))
