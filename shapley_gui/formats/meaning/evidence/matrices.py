"""Evidence that the cells are a matrix: of people by people, or of people by events."""

from shapley_gui.formats.meaning.cells import is_time
from shapley_gui.formats.meaning.columns import Content
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.matrix_shape import heads_bare_matrix, triangle_direction
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import are_properties, is_property
from shapley_gui.formats.syntax import vocabulary as words

OF_PEOPLE, OF_EVENTS = RuleSet(), RuleSet()
_SMALL, _MIDDLING, _LARGE = 3, 4, 12
"""Sizes of a square of numbers. The larger, the less likely that it is a list of ties."""
_HEADINGS_TRIED = 100
_FEWEST_COUNTED, _MANY_EVENTS = 3, 20
_MOST_TRAITS = 4


def _is_bare(meaning: Meaning) -> bool:
    return meaning.profile.block.name_column is None


def _size(meaning: Meaning) -> int:
    """Of a square block of nothing but cells; else 0."""
    block = meaning.profile.block
    return len(block.columns) if block.is_square and not block.beside else 0


def _headings(meaning: Meaning) -> list[str]:
    return [meaning.table.heading(at) for at in meaning.profile.block.columns[:_HEADINGS_TRIED]]


_CUT_SHORT = ",Ada,Bo,Cy / Ada,0,1,0 / Bo,1,0,1 => matrix or two-mode or edges 2 3?"


@OF_PEOPLE.ask(4, _CUT_SHORT, "The rows and the columns differ, so the matrix may be cut short.")
@OF_EVENTS.add(4, _CUT_SHORT)
def some_names_come_again_down_the_side(meaning: Meaning) -> bool:
    """Where all do, nothing but a matrix is proposed."""
    return meaning.profile.is_labelled_matrix


@OF_PEOPLE.add(16, "u,v,w / 0,1,0 / 1,0,1 / 0,1,0 => matrix")
def header_names_a_symmetric_block(meaning: Meaning) -> bool:
    is_headed = len(meaning.table.headers) >= _SMALL and heads_bare_matrix(meaning.table)
    return is_headed and meaning.profile.block.is_symmetric()


@OF_PEOPLE.add(9, "2 / 3 1 / 1 2 4 => matrix")
def is_a_triangle(meaning: Meaning) -> bool:
    block, rows = meaning.profile.block, meaning.table.sample
    if meaning.profile.has_header or len(block.rows) < _SMALL or not triangle_direction(block):
        return False
    return block.is_binary() or rows[0][1:] != rows[1]  # As a clique's neighbours are listed.


@OF_PEOPLE.add(9, "0,1,0 / ,0,1 / ,,0 => matrix")
def is_square_like_a_network(meaning: Meaning) -> bool:
    """With two of three signs: no names, an empty diagonal, symmetry. Tiny blocks need more."""
    block, size, is_bare = meaning.profile.block, _size(meaning), _is_bare(meaning)
    if size < 2 or meaning.profile.is_labelled_matrix:
        return False
    if block.has_empty_diagonal() and ((is_bare and size >= _SMALL) or block.is_symmetric()):
        return True
    return is_bare and (
        block.is_symmetric() if size > _SMALL else block.is_binary() and size == _SMALL
    )


@OF_PEOPLE.add(5, "1 2 0 3 1 / 2 1 2 0 0 / 3 3 1 1 0 / 3 1 0 1 2 / 1 3 0 2 1 => matrix")
def is_square_and_bare(meaning: Meaning) -> int:
    """Counts twice where the first columns could not be the ends of as many ties."""
    profile, size = meaning.profile, _size(meaning)
    is_large = size > _MIDDLING or (size == _MIDDLING and profile.block.is_binary())
    if profile.has_header or not _is_bare(meaning) or not is_large:
        return 0
    first, second = (profile[at] for at in profile.block.columns[:2])
    ties = {pair for pair in zip(first.keys, second.keys, strict=True) if pair[0] != pair[1]}
    can_be_ends = first.can_name_vertices and second.can_name_vertices
    return 1 + (size > _LARGE or len(ties) < size or not can_be_ends)


@OF_PEOPLE.ask(
    6,
    ",K1,K2,K3 / Ada,0,1,1 / Bo,0,0,1 / Cy,1,0,0 => two-mode or matrix?",
    "The block is square, but its rows and columns have different names.",
)
def is_square_with_other_names(meaning: Meaning) -> bool:
    block = meaning.profile.block
    if _size(meaning) < _SMALL or _is_bare(meaning) or meaning.profile.is_labelled_matrix:
        return False
    return block.has_empty_diagonal() != block.is_symmetric()


@OF_PEOPLE.add(-9, ",Male,Armed / Ada,0,1 / Bo,1,0 => vertices")
def columns_are_headed_otherwise(meaning: Meaning) -> bool:
    profile, headings = meaning.profile, _headings(meaning)
    is_headed = bool(profile.named_ends) or sum(map(is_property, headings)) * 2 > len(headings)
    return is_headed and not profile.is_labelled_matrix


def _has_a_row_a_person(meaning: Meaning) -> bool:
    profile, names = meaning.profile, meaning.profile.block.name_column
    has_cells = len(profile.block.columns) >= max(2, len(profile.block.beside))
    return (
        names is not None
        and profile[names].is_unique
        and has_cells
        and not profile.is_labelled_matrix
    )


def _events(meaning: Meaning) -> int:
    """How many columns are headed as events, by a date or a number, or as a series."""
    headings = _headings(meaning)
    stems = [words.stem(heading) for heading in headings]
    return sum(
        words.mentions(heading, words.OCCASIONS)
        or is_time(heading)
        or not stem
        or stems.count(stem) > 1
        for heading, stem in zip(headings, stems, strict=True)
        if not is_property(heading)
    )


@OF_EVENTS.add(7, ",Camp,Trial / Ada,x, / Bo,x,x / Cy,,x => two-mode")
def names_beside_yes_and_no(meaning: Meaning) -> bool:
    return _has_a_row_a_person(meaning) and meaning.profile.block.is_binary()


@OF_EVENTS.ask(
    4,
    "Name,Mill,Port,Fair / Ada,3,0,1 / Bo,0,2,0 => two-mode or vertices or edges 2 3?",
    "The cells hold numbers other than 0 and 1.",
)
def names_beside_counts(meaning: Meaning) -> bool:
    block = meaning.profile.block
    if (
        not _has_a_row_a_person(meaning)
        or block.is_binary()
        or len(block.columns) < _FEWEST_COUNTED
    ):
        return False
    columns = [set(column) for column in zip(*block.corner, strict=True)]
    return sum(0 in column for column in columns) * 2 > len(columns) or len(columns) > _MANY_EVENTS


@OF_EVENTS.add(1, "0 1 0 0 / 1 0 1 0 / 0 1 0 1 => two-mode or edges 1 2?")
def bare_but_not_square(meaning: Meaning) -> bool:
    block = meaning.profile.block
    is_oblong = len(block.columns) >= _SMALL and not block.is_square
    return _is_bare(meaning) and is_oblong and block.is_binary()


@OF_EVENTS.add(-4, "Id,Male,Armed / Ada,0,1 / Bo,1,0 => vertices", "The headers name traits.")
def headed_as_properties(meaning: Meaning) -> bool:
    return are_properties(_headings(meaning))


@OF_EVENTS.add(
    -2,
    "Name,Harbour,Mill / Ada,yes,no / Bo,yes,yes / Cy,no,yes => two-mode or vertices?",
    "Some columns may say what people are, and not what they took part in.",
)
def may_be_traits(meaning: Meaning) -> int:
    """Words for yes and no, or other columns beside. Those count for it among plain events."""
    block, events = meaning.profile.block, _events(meaning)
    if block.beside and events * 2 >= len(_headings(meaning)) and names_beside_yes_and_no(meaning):
        return -1
    first = meaning.profile[block.columns[0]]
    is_worded = first.content is Content.YES_AND_NO and max(map(len, first.texts)) > 1
    return bool(block.beside) + (is_worded and len(block.columns) <= _MOST_TRAITS and not events)
