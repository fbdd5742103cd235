"""Finds where a table starts in a grid of cells: below any titles, with or without a header.

Rows are given by their index in the `Grid`, whose first `comments` rows are comment lines. Many
functions here try a row as the header, and test the `Table` that results, whose `used` columns are
the filled ones and whose `sample` is its first data rows. `top` is the first row below the titles.
`names` are the lower-case names of known vertices, so a row that holds one is data. A "word" is a
cell that is no number, yes, no or blank, so that its `cell_value` is None.
"""

import re
from collections import Counter
from collections.abc import Container
from itertools import chain, islice

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import Grid, Row, cell, filled_columns
from shapley_gui.formats.meaning.cells import cell_value, is_time
from shapley_gui.formats.meaning.matrix_shape import heads_bare_matrix, heads_labelled_matrix
from shapley_gui.formats.meaning.name_lists import ALL_MARKS
from shapley_gui.formats.meaning.table import Table
from shapley_gui.formats.syntax import vocabulary
from shapley_gui.formats.syntax.names import fold_case, quoted
from shapley_gui.formats.syntax.numbers import is_missing, is_number
from shapley_gui.formats.syntax.vocabulary import is_known, means, mentions, named_ends
from shapley_gui.notices import counted

# Header words that stand above lists of people or events, and above the ends of ties.
_LIST_WORDS = vocabulary.CONTACTS | vocabulary.PERSONS | vocabulary.OCCASIONS
_END_WORDS = _LIST_WORDS | vocabulary.VERTICES | {"from", "source", "party", "account"}
_MAX_TITLE_ROWS, _SHARE_OF_TITLES = 20, 1 / 3  # At most, as rows and as a share of the sample.
_COLUMNS_COMPARED, _ROWS_COMPARED = 30, 100  # For speed.
_MIN_ROWS_TO_JUDGE = 6  # Above fewer rows, a first one may differ by chance.
_SURELY_HEADER_WORDS = 4  # This many usual words make a header, whatever stands below.
_SHORTEST_WORD = 3  # Shorter ones may be initials.
_CELLS_OF_A_LIST = 4  # A wider table is a log, whose columns of codes help to find the header.
_MAX_FORMS = 2  # Among more text patterns than this, a new one in the first row is no evidence.
_CODE, _WORD = re.compile(r"[\d@]"), re.compile(r"[^\W\d_]+")  # A code has a digit or an @.


def find_table(context: ReadContext, grid: Grid, names: Container[str] = ()) -> Table:
    """Returns the table under the header that the user chose, or else under a guessed one or none.

    The option `header_row` is a line number, 0 for no header, or None to guess. Raises if that line
    is empty. Skipped title rows get a notice.
    """
    chosen = context.options.header_row
    if chosen:
        if chosen not in grid.numbers:
            cause = f"Row {chosen} is empty or lies outside the table, so it cannot be the header."
            remedy = "Choose the row that names the columns, or 0 if there is none."
            raise context.error(grid.title, cause, remedy, ("header_row",))
        return _with_header(grid, grid.numbers.index(chosen))
    top = _first_row_below_titles(grid, names)
    if chosen == 0:
        table = _without_header(grid, top)
    else:
        table = _find_sure_header(context, grid, top, names) or _guess_header(
            context, grid, top, names
        )
    first = table.body.start if table.header is None else table.header
    if titles := [_as_text(row) for row in grid.rows[grid.comments : first]]:
        skipped = f"Skipped {counted(len(titles), 'title row')} above the table"
        context.note_choice(f"{skipped}, starting with {quoted(titles[0])}.", titles)
    return table


def _as_text(row: Row) -> str:
    """Returns the start of a row as text for a notice."""
    return ", ".join(text for text in row[:_COLUMNS_COMPARED] if text)


def _without_header(grid: Grid, top: int) -> Table:
    """Returns the table that starts at `top` and has no header."""
    return Table(grid, None, (), range(top, len(grid.rows)))


def _with_header(grid: Grid, header: int) -> Table:
    """Returns the table with the row `header` as its header, less any comment mark."""
    row = grid.rows[header]
    if header < grid.comments:
        row = (row[0].lstrip("#%/ "), *row[1:])
        row = row if row[0] else row[1:]
    table = Table(grid, header, row, range(max(header + 1, grid.comments), len(grid.rows)))
    return Table(grid, header, ("", *row), table.body) if _lacks_corner(table) else table


def _lacks_corner(table: Table) -> bool:
    """Whether the header has no cell above the names of the rows, as when R writes a table."""
    headers, rows = table.headers, table.sample
    if not rows or len(headers) < 2:
        return False
    pairs = zip(headers, rows, strict=False)  # In a matrix, these are the same names.
    if len(rows) > 1 and all(fold_case(name) == fold_case(row[0]) for name, row in pairs):
        return max(map(len, rows)) == len(headers) + 1
    are_longer = all(len(row) == len(headers) + 1 and row[-1] for row in rows)
    if not are_longer or len({row[0] for row in rows}) < len(rows):
        return False
    numbered = all(row[0] == str(number) for number, row in enumerate(rows, start=1))
    if named_ends(headers):
        return numbered and not is_number(rows[0][1])
    if any(cell_value(text) is not None for text in headers) and not numbered:
        return False
    return not is_known(headers[0]) and all(cell_value(row[1]) is not None for row in rows)


def _first_row_below_titles(grid: Grid, names: Container[str]) -> int:
    """Returns the position of the first row after the comments, any preamble, and the titles."""
    top = grid.comments
    last = min(len(grid.rows) - 1, top + _MAX_TITLE_ROWS)
    for at in range(top, last):
        if grid.numbers[at + 1] > grid.numbers[at] + 1 and _is_preamble(grid, top, at + 1, names):
            top = at + 1
    while top < last and _is_title(grid, top, names):
        top += 1
    return top


def _is_preamble(grid: Grid, start: int, end: int, names: Container[str]) -> bool:
    """Whether the rows `start` to `end` - 1 are narrow details above the table: "Author, Ada"."""
    below = _without_header(grid, end)
    header_follows = _differs_in_type(_with_header(grid, end))
    width = len(filled_columns(below.sample[0])) + header_follows
    rows = grid.rows[start:end]
    if any(cell_value(row[filled_columns(row)[0]]) is not None for row in rows):
        return False
    are_narrower = all(len(filled_columns(row)) < width for row in rows)
    # Whether each row belongs to the table, as data or as its header.
    are_part = (_occurs_below(row[:1], below, names) or named_ends(row) for row in rows)
    return len(below.body) > 1 and are_narrower and not any(are_part)


def _is_title(grid: Grid, at: int, names: Container[str]) -> bool:
    """Whether row `at` is a lone cell, a "Label:" and its value, a banner or a sentence."""
    row, below = grid.rows[at], _without_header(grid, at + 1)
    filled = filled_columns(row)
    first, last = row[filled[0]], row[filled[-1]]
    if cell_value(first) is not None or fold_case(first) in names or len(below.used) < 2:
        return False
    if len(filled) == 1:
        heads_second_column = filled == below.used[1:] or means(first, vocabulary.WEIGHTS)
        return bool(row[0]) or not heads_second_column
    if first.endswith(":") and not last.endswith(":"):
        return True
    if _occurs_below(row, below, names) or named_ends(row):
        return False
    spans_columns = len(filled) * 2 <= len(filled_columns(grid.rows[at + 1])) and row[0]
    is_above_header = spans_columns and _words_above_values(_with_header(grid, at + 1))
    return bool(is_above_header) or _is_split_sentence(row, below)


def _is_split_sentence(row: Row, below: Table) -> bool:
    """Whether punctuation, or a length unlike the rows `below`, shows a title split into cells."""
    if below.grid.separator == " " and any(text.endswith((",", ":")) for text in row):
        return True
    lengths = {len(other) for other in below.sample[int(len(below.sample) * _SHARE_OF_TITLES) :]}
    if len(lengths) > 1 or len(row) in lengths or not row[0] or means(row[0], vocabulary.VERTICES):
        return False
    # One cell short may be a tie without a strength, or a header without a corner.
    return len(row) + 1 not in lengths or len(" ".join(row).split()) == len(row) + 1


def _occurs_below(row: Row, below: Table, names: Container[str] = ()) -> bool:
    """Whether a word of the row is among `names` or in the sample of `below`, and so is data."""
    words = {fold_case(text) for text in row[:_COLUMNS_COMPARED] if cell_value(text) is None}
    if not words:
        return False
    others = (other[:_COLUMNS_COMPARED] for other in below.sample if other != row)
    texts = set(chain.from_iterable(others))
    return any(word in names for word in words) or not words.isdisjoint(map(fold_case, texts))


def _find_sure_header(
    context: ReadContext, grid: Grid, top: int, names: Container[str]
) -> Table | None:
    """Returns the table under the first row near `top` that can only be a header, or None."""
    if grid.comments and top == grid.comments:  # The last comment may be "# From To".
        table = _with_header(grid, top - 1)
        if len(table.headers) == len(grid.rows[top]) and named_ends(table.headers):
            return None if named_ends(grid.rows[top]) else table
    follows_data = False  # Below what may be data, only words like "From" and "To" make a header.
    for at in range(top, min(top + _MAX_TITLE_ROWS, len(grid.rows))):
        context.progress.check()
        table, row = _with_header(grid, at), grid.rows[at]
        if _names_ends(table, top) or (not follows_data and _names_columns(table, names)):
            return table
        values = [cell_value(text) is not None for text in row[:_COLUMNS_COMPARED] if text]
        if all(values) or (at > top and any(values)):
            break  # The data have begun.
        is_full = len(filled_columns(row)) == max(len(table.used), _SURELY_HEADER_WORDS)
        follows_data = follows_data or (at == top and is_full and _heads_lists(table))
        follows_data = follows_data or (bool(row[0]) and _occurs_below(row[:2], table))
    return None


def _names_ends(table: Table, top: int) -> bool:
    """Whether the header has words like "From" and "To" that are not also names in the data."""
    ends = named_ends(table.headers)
    if ends is None:
        return False
    pair = tuple(table.headers[column] for column in ends)
    if table.header == top and len(pair[0]) > 1 and _unnumbered(pair[0]) != _unnumbered(pair[1]):
        return True  # On the first row, two clearly different words are enough.
    if table.header != top and len(pair[0]) == 1:
        return False  # Further down, single letters are names.
    others = [row for row in _without_header(table.grid, top).sample if row != table.headers]
    # "v1, v2" above "v3, v4" is a tie.
    stems = {_unnumbered(text) for text in pair}
    return not any(_unnumbered(cell(row, column)) in stems for row in others for column in ends)


def _unnumbered(name: str) -> str:
    """Returns "person" for "Person 1" or "Person A", and any other name in lower case."""
    words = vocabulary.header_words(name)
    is_numbered = len(words) == 2 and (len(words[1]) == 1 or words[1].isdigit())
    return words[0] if is_numbered else fold_case(name)


def _names_columns(table: Table, names: Container[str]) -> bool:
    """Whether the header has several of the usual words, or names the columns of a matrix."""
    headings = dict.fromkeys(table.headers[:_COLUMNS_COMPARED])
    known = tuple(text for text in headings if is_known(text))
    if len(known) >= _SURELY_HEADER_WORDS or (
        len(known) > 1 and not _occurs_below(known, table, names)
    ):
        return True
    return heads_labelled_matrix(table) or heads_bare_matrix(table)


def _guess_header(context: ReadContext, grid: Grid, top: int, names: Container[str]) -> Table:
    """Returns the table with the row `top` as its header if it looks like one, or else as data."""
    table, row = _with_header(grid, top), grid.rows[top]
    if _occurs_below(row, table, names) and _words_above_values(table) < 2:
        return _without_header(grid, top)
    is_usual = any(is_known(text) and cell_value(text) is None for text in row[:_COLUMNS_COMPARED])
    has_empty_corner = not row[0] and len(table.body) > 2 and all(each[0] for each in table.sample)
    if is_usual or has_empty_corner or _differs_in_type(table) or _heads_lists(table):
        return table
    if _header_is_isolated(context, table):
        context.note_choice(
            f"Guessed that 1 row, {quoted(_as_text(row))}, is a header and not a tie, "
            "because its words occur nowhere else."
        )
        return table
    return _without_header(grid, top)


def _words_above_values(table: Table) -> int:
    """Returns in how many columns the heading is a word above only values, dates or codes."""
    count = 0
    is_log = len(table.used) > _CELLS_OF_A_LIST and len(table.body) >= _MIN_ROWS_TO_JUDGE
    for column in table.used[:_COLUMNS_COMPARED]:
        heading, texts = table.heading(column), set(table.sampled(column))
        if all(map(is_missing, texts)) or cell_value(heading) is not None:
            continue
        may_be_names = not (table.has_further_columns or any(map(is_number, texts)))  # As x and y.
        are_values = None not in map(cell_value, texts) and not may_be_names
        are_codes = is_log and not _CODE.search(heading) and all(map(_CODE.search, texts))
        count += are_values or are_codes or (not is_time(heading) and all(map(is_time, texts)))
    return count


def _heads_lists(table: Table) -> bool:
    """Whether the header is like "Who, Friends" or "Wer, Wahl 1, Wahl 2", unlike the rows below."""
    headings = table.headers[:_COLUMNS_COMPARED]
    stems = [vocabulary.stem(text) for text in headings if vocabulary.stem(text)]
    is_series = len(set(stems)) < len(stems)
    is_known_word = any(means(text, _LIST_WORDS) for text in headings)
    if not (is_series or is_known_word or sum(mentions(text, _END_WORDS) for text in headings) > 1):
        return False
    texts = (text for row in table.sample[:_ROWS_COMPARED] for text in row[:_COLUMNS_COMPARED])
    below = {word for text in texts for word in vocabulary.stem(text)}
    return bool(table.body) and not any(
        below.issuperset(each) or below & _END_WORDS & {*each} for each in stems
    )


def _differs_in_type(table: Table) -> bool:
    """Whether the header differs in type from the rows below it."""
    if not table.body:
        return False
    if _words_above_values(table):
        return True
    first, *others = table.used[:_COLUMNS_COMPARED]
    values = {at: set(map(cell_value, set(table.sampled(at)))) for at in (first, *others)}
    if len(others) < 2 or not all(map(table.heading, others)):
        return False
    if not table.heading(first) and values[first] - {0.0, 1.0}:
        return True  # An empty corner above the rows' names.
    if len(table.used) == len(table.body) + 1 and is_number(table.heading(first)):
        return False  # A bare matrix.
    above = {cell_value(table.heading(column)) for column in others}
    are_distinct = len(others) > 2 and len(above) == len(others)
    return are_distinct and all(values[column] <= {0, 1} for column in others)


def _form(text: str) -> str:
    """Returns a text's pattern: 'a a' for 'Ada Lind', and 'A0' for 'P12' or 'PQ7'."""
    letters = _WORD.sub(lambda word: "a" if len(word[0]) >= _SHORTEST_WORD else "A", text)
    return re.sub(r"\d+", "0", letters)


def _header_is_isolated(context: ReadContext, table: Table) -> bool:
    """Whether the header's first two cells, if read as a tie, would be a suspiciously isolated one.

    Neither may occur again in the first two columns. In addition, either no other sampled row is
    isolated like that, or the two have another `_form` than the names below.
    """
    columns = table.used[:2]
    words = {fold_case(table.heading(column)) for column in columns}
    is_short = len(table.body) < _MIN_ROWS_TO_JUDGE or min(map(len, words)) < _SHORTEST_WORD
    if is_short or any(map(is_number, words)):
        return False
    pairs = [[fold_case(cell(row, column)) for column in columns] for row in table.sample]
    if not any(len(ALL_MARKS.split(word)) > 1 for word in words):  # Cells may list names.
        pairs = [[name for text in two for name in ALL_MARKS.split(text) or [""]] for two in pairs]
    counts = Counter(name for pair in pairs for name in pair)
    forms = {_form(text) for column in columns for text in table.sampled(column)}
    own_forms = {_form(table.heading(at)) for at in columns}
    looks_different = len(forms) <= _MAX_FORMS and forms.isdisjoint(own_forms)
    if not looks_different and any(all(counts[name] == 1 for name in pair) for pair in pairs):
        return False
    stems = {_unnumbered(word) for word in words}
    if any(_unnumbered(name) in stems for name in islice(counts, _ROWS_COMPARED)):
        return False
    cells = chain.from_iterable(table.grid.column(context, at, table.body) for at in columns)
    return words.isdisjoint(map(fold_case, context.cancellable(cells)))
