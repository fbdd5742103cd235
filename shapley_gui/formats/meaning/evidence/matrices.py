"""Scoring rules for reading a table as a matrix: of people by people, or of people by events.

A rule's result multiplies its points. The `block` is where the cells would lie, and is bare if no
column names its rows. Its `square_size` is 0 unless it is square with no other columns `beside` it.
A matrix is labelled if the names in its header recur as the names of its rows.
"""

from shapley_gui.formats.meaning.cells import is_time
from shapley_gui.formats.meaning.evidence.rule import RuleSet
from shapley_gui.formats.meaning.matrix_shape import heads_bare_matrix, triangle_direction
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import are_properties, is_property
from shapley_gui.formats.syntax import vocabulary as words

OF_PEOPLE, OF_EVENTS = RuleSet(), RuleSet()
_SMALL, _MEDIUM, _LARGE = 3, 4, 12  # The larger a square, the less likely it lists ties.
_MIN_COUNT_COLUMNS, _MANY_EVENTS = 3, 20  # Columns of counts. Many need no zeros to be events.
_MAX_TRAITS = 4  # More columns of yes and no than this are likelier events.


@OF_PEOPLE.add(4, "The rows and the columns differ, so the matrix may be cut short.", asks=True)
@OF_EVENTS.add(4)
def some_names_come_again_down_the_side(meaning: Meaning) -> bool:
    """Whether the matrix is labelled. A complete labelled matrix is accepted without scoring."""
    return meaning.profile.is_labelled_matrix


@OF_PEOPLE.add(16)
def header_names_a_symmetric_block(meaning: Meaning) -> bool:
    """Whether the header names the people of a symmetric matrix whose rows have no names."""
    is_headed = len(meaning.table.headers) >= _SMALL and heads_bare_matrix(meaning.table)
    return is_headed and meaning.profile.block.is_symmetric()


@OF_PEOPLE.add(9)
def is_a_triangle(meaning: Meaning) -> bool:
    """Whether there is no header, and each row is one cell longer, or shorter, than the last."""
    block, rows = meaning.profile.block, meaning.table.sample
    if meaning.profile.has_header or len(block.rows) < _SMALL or not triangle_direction(block):
        return False
    return block.is_binary() or rows[0][1:] != rows[1]  # Not the adjacency lists of a clique.


@OF_PEOPLE.add(9)
def is_square_like_a_network(meaning: Meaning) -> bool:
    """Whether an unlabelled square has two of three signs: bare, an empty diagonal, symmetry."""
    block, size = meaning.profile.block, meaning.profile.block.square_size
    if size < 2 or meaning.profile.is_labelled_matrix:
        return False
    if block.has_empty_diagonal() and ((block.is_bare and size >= _SMALL) or block.is_symmetric()):
        return True
    is_small_and_binary = size == _SMALL and block.is_binary()
    return block.is_bare and (is_small_and_binary or (size > _SMALL and block.is_symmetric()))


@OF_PEOPLE.add(5)
def is_square_and_bare(meaning: Meaning) -> int:
    """Returns 1 for a square of some size with no names, 2 if it cannot list ties, and else 0."""
    block, size = meaning.profile.block, meaning.profile.block.square_size
    is_large = size > _MEDIUM or (size == _MEDIUM and block.is_binary())
    if meaning.profile.has_header or not block.is_bare or not is_large:
        return 0
    first, second = (meaning.profile[at] for at in block.columns[:2])
    ties = {pair for pair in zip(first.keys, second.keys, strict=True) if pair[0] != pair[1]}
    can_be_ends = first.can_name_vertices and second.can_name_vertices
    return 1 + (size > _LARGE or len(ties) < size or not can_be_ends)


@OF_PEOPLE.add(6, "The block is square, but its rows and columns have different names.", asks=True)
def is_square_with_other_names(meaning: Meaning) -> bool:
    """Whether an unlabelled square with names has an empty diagonal or symmetry, but not both."""
    block = meaning.profile.block
    if block.square_size < _SMALL or block.is_bare or meaning.profile.is_labelled_matrix:
        return False
    return block.has_empty_diagonal() != block.is_symmetric()


@OF_PEOPLE.add(-9)
def columns_are_headed_otherwise(meaning: Meaning) -> bool:
    """Whether the header names the ends of ties, or mostly properties such as "Age"."""
    profile, headings = meaning.profile, meaning.profile.block.headings
    is_headed = bool(profile.named_ends) or sum(map(is_property, headings)) * 2 > len(headings)
    return is_headed and not profile.is_labelled_matrix


def _has_one_row_per_person(meaning: Meaning) -> bool:
    """Whether each row has a name of its own and several cells, and the matrix is not labelled."""
    profile, block = meaning.profile, meaning.profile.block
    has_names = block.name_column is not None and profile[block.name_column].is_unique
    has_cells = len(block.columns) >= max(2, len(block.beside))
    return has_names and has_cells and not profile.is_labelled_matrix


@OF_EVENTS.add(7)
def names_beside_yes_and_no(meaning: Meaning) -> bool:
    """Whether each row has a name of its own, followed by cells that are all yes or no (1 or 0)."""
    return _has_one_row_per_person(meaning) and meaning.profile.block.is_binary()


@OF_EVENTS.add(4, "The cells hold numbers other than 0 and 1.", asks=True)
def names_beside_counts(meaning: Meaning) -> bool:
    """Whether each row has its own name, then counts: most columns with a 0, or very many."""
    block = meaning.profile.block
    are_counts = len(block.columns) >= _MIN_COUNT_COLUMNS and not block.is_binary()
    has_zero = [0 in column for column in zip(*block.corner, strict=True)]
    are_events = sum(has_zero) * 2 > len(has_zero) or len(has_zero) > _MANY_EVENTS
    return are_counts and are_events and _has_one_row_per_person(meaning)


@OF_EVENTS.add(1)
def bare_but_not_square(meaning: Meaning) -> bool:
    """Whether the block is bare, not square, at least three columns wide, and only 0 and 1."""
    block = meaning.profile.block
    is_oblong = len(block.columns) >= _SMALL and not block.is_square
    return block.is_bare and is_oblong and block.is_binary()


@OF_EVENTS.add(-4, "The headers name traits.")
def headed_as_properties(meaning: Meaning) -> bool:
    """Whether a good share of the block's headings name properties of people, and not events."""
    return are_properties(meaning.profile.block.headings)


@OF_EVENTS.add(-2, "Some columns may say what people are, and not what they took part in.")
def may_be_traits(meaning: Meaning) -> int:
    """Returns the number of signs, up to 2, that the columns are traits; -1 if plainly events."""
    block = meaning.profile.block
    events = _count_event_headings(block.headings)
    if block.beside and events * 2 >= len(block.headings) and names_beside_yes_and_no(meaning):
        return -1
    first = meaning.profile[block.columns[0]]
    is_worded = first.holds_marks and max(map(len, first.texts)) > 1
    return bool(block.beside) + (is_worded and len(block.columns) <= _MAX_TRAITS and not events)


def _count_event_headings(headings: list[str]) -> int:
    """Returns how many headings are a word for an event, a date, a number, or one of a series."""
    stems = [words.stem(heading) for heading in headings]
    return sum(
        words.mentions(text, words.OCCASIONS) or is_time(text) or not stem or stems.count(stem) > 1
        for text, stem in zip(headings, stems, strict=True)
        if not is_property(text)
    )
