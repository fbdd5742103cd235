"""Pairs the rows of an adjacency matrix with its columns by their names."""

from collections import Counter

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.syntax.names import examples_of, name_key
from shapley_gui.notices import counted


def match_names(
    context: ReadContext, down: list[str], across: list[str]
) -> tuple[list[str], list[int], list[int]]:
    """Returns (the vertices' names, the vertex of each row, the vertex of each column).

    `down` names the rows and `across` the columns, and a vertex is an index into the returned
    names. If both have the same length and order, a column with an unknown name is taken to be
    misspelt. Otherwise it becomes a vertex of its own. Either case adds a notice for the user to
    `context`.
    """
    row_keys, column_keys = _numbered_keys(down), _numbered_keys(across)
    vertices = {key: at for at, key in enumerate(row_keys)}
    unmatched = [name for name, key in zip(across, column_keys, strict=True) if key not in vertices]
    is_same_order = all(vertices.get(key, at) == at for at, key in enumerate(column_keys))
    if len(down) == len(across) and (is_same_order or _columns_extend_rows(row_keys, column_keys)):
        if unmatched:
            context.note(
                f"Found {counted(len(unmatched), 'column')} named unlike the row in the same "
                f"place ({examples_of(unmatched)}). Each was taken to be that row's person.",
                unmatched,
            )
        return down, [*range(len(down))], [*range(len(down))]
    columns = [vertices.setdefault(key, len(vertices)) for key in column_keys]
    if unpaired := [down[at] for at in sorted(set(range(len(down))) - set(columns))] + unmatched:
        context.note_choice(
            f"Found {counted(len(unpaired), 'name')} with only a row or only a column "
            f"({examples_of(unpaired)}). Each is a person.",
            unpaired,
        )
    return down + unmatched, [*range(len(down))], columns


def _columns_extend_rows(rows: list[tuple[str, int]], columns: list[tuple[str, int]]) -> bool:
    """Whether each column's name starts with its row's, as when R renames a second Ali to Ali.1.

    Both lists come from `_numbered_keys`.
    """
    return all(other.startswith(one) for (one, _), (other, _) in zip(rows, columns, strict=True))


def _numbered_keys(names: list[str]) -> list[tuple[str, int]]:
    """Returns (key, occurrence number from 1) for each name, so that repeats match in order.

    The second row "Ali" thus matches the second column "Ali". A key ignores letter case and treats
    "2.0" as "2", unless that would merge two different names; then all keys are the exact names.
    """
    keys = list(map(name_key, names))
    if len(set(keys)) < len(set(names)):
        keys = names
    seen: Counter[str] = Counter()
    numbered = []
    for key in keys:
        seen[key] += 1
        numbered.append((key, seen[key]))
    return numbered
