"""Tells the user what was guessed about a table, or asks what it means.

A `Meaning` is one way to read the table. Its `kind` is the layout (None for a table of people), and
its `ends` are the columns that name the two people of a tie (edge). `strength` is the column of
edge weights, `answers` are columns that say whether a listed pair is tied, and `unread` are the
unused ones. A `Verdict` ranks the meanings. It `is_clear` if one wins, and `is_stated` if the
table's own header or comment says so.
"""

from shapley_gui.errors import InputError
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.grid import cell
from shapley_gui.formats.meaning.columns import ColumnProfile
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.meaning.parties import holds_moments
from shapley_gui.formats.meaning.verdict import Verdict
from shapley_gui.formats.options import LISTS, TableKind
from shapley_gui.formats.outcome import UnclearTable, VertexTableOnly
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.names import examples_of, quoted
from shapley_gui.formats.tables.damaged_ids import rounding_warning
from shapley_gui.network import Network
from shapley_gui.notices import Notice, Topic, counted


def confirmed_kind(context: ReadContext, verdict: Verdict) -> TableKind:
    """Returns the kind of the winning meaning.

    Raises `UnclearTable` if none wins clearly, and another `InputError` if the table lists no ties.
    """
    table, kind = verdict.meaning.table, verdict.meaning.kind
    place = table.grid.place(table.body.start if table.header is None else table.header)
    if not verdict.is_clear:
        raise _unclear_table_error(context, verdict, place)
    if kind is None:
        raise _no_ties_error(context, verdict.meaning, place)
    return kind


def _unclear_table_error(context: ReadContext, verdict: Verdict, place: str) -> UnclearTable:
    """Returns the error that offers the plausible meanings and names the options to settle it."""
    plausible = verdict.plausible
    choices = verdict.choices(context.options)
    start = (
        "This table can be read in several ways."
        if len(plausible) > 1
        else "It is not clear what this table holds."
    )
    options = ("kind", "source", "target") if any(each.ends for each in plausible) else ("kind",)
    # Several meanings with the same kind and ends differ only in a further option.
    if len({(each.kind, each.ends) for each in plausible}) == 1 < len(plausible):
        options = (
            ("within",) if any(each.within is not None for each in plausible) else ("strength",)
        )
    profile = verdict.meaning.profile
    damage = rounding_warning({text: None for column in profile.parties for text in column.texts})
    cause = " ".join([start, *([damage.text] if damage else verdict.doubts)])
    return UnclearTable(context.source.name, place, cause, options, choices)


def _no_ties_error(context: ReadContext, meaning: Meaning, place: str) -> InputError:
    """Returns the error for a table of people, or for a file that has only one column."""
    table = meaning.table
    if len(table.used) < 2 and not words.means(
        table.heading(min(table.used, default=0)), words.VERTICES
    ):
        first = next(text for text in table.grid.rows[table.grid.comments] if text)
        return context.error(
            place,
            f"This is not a network: it has only one column, {quoted(first)}.",
            "A list of ties needs two names a row. If it has them, choose their separator.",
            ("separator",),
        )
    return VertexTableOnly(
        context.source.name,
        place,
        f"This is a table of people, not a network: it has {counted(len(table.body), 'row')} "
        "and lists no ties.",
        "Open the network first and attach this to it. If it does hold ties, choose their ends.",
        ("source", "target"),
    )


def note_guesses(context: ReadContext, verdict: Verdict, network: Network) -> None:
    """Adds a notice of what was guessed: the header, the columns of the ends, and the strengths.

    What the header states or the user chose is left out. A notice of guessed ends goes before all
    others.
    """
    meaning, options = verdict.meaning, context.options
    table = meaning.table
    if meaning.kind is TableKind.MATRIX and table.header is None and options.kind is None:
        rows = len(meaning.profile.block.rows)
        context.note_choice(f"Found no header, and read the {rows:,} rows as a matrix.")
    if meaning.kind not in LISTS:
        return
    is_plain = verdict.is_stated and meaning.kind is TableKind.EDGES
    are_ends_guessed = not is_plain and (options.source is None or options.target is None)
    sentences = [_with_example_tie(meaning.sentence, network)] if are_ends_guessed else []
    if table.header is None and options.header_row is None and not is_plain and table.body:
        first = ", ".join(cell(table.sample[0], at) for at in meaning.ends[:2] if at >= 0)
        sentences.append(
            f"Found no header, so all {counted(len(table.body), 'row')} were read as data, "
            f"starting with {quoted(first)}."
        )
    elif are_ends_guessed and table.header is not None and options.header_row is None:
        sentences.append(f"Took {table.grid.place(table.header)} as the header.")
    if options.strength is None and meaning.kind is not TableKind.MEMBERSHIPS:
        sentences += _about_strengths(meaning)
    if sentences:
        notice = Notice(" ".join(sentences), Topic.IMPORT, names_ends=are_ends_guessed)
        context.notices.insert(0 if are_ends_guessed else len(context.notices), notice)


def _with_example_tie(sentence: str, network: Network) -> str:
    """Returns the sentence with the network's first tie added as an example."""
    for one, other in network.ties[:1].tolist():
        ends = quoted(network.labels[one]), quoted(network.labels[other])
        return f"{sentence.removesuffix('.')}, such as {ends[0]} – {ends[1]}."
    return sentence


def _about_strengths(meaning: Meaning) -> list[str]:
    """Returns sentences on where the strengths came from, and on later columns left unused."""
    table, later = (
        meaning.table,
        [each for each in meaning.unread if each.index > max(meaning.ends)],
    )
    sentences = []
    if meaning.strength is not None and not meaning.profile[meaning.strength].means(
        words.STRENGTHS
    ):
        sentences.append(f"The strengths were taken from {table.column_name(meaning.strength)}.")
    if meaning.strength is None and not meaning.answers and not meaning.has_a_row_a_person:
        numbers = [each for each in later if _could_be_strengths(each)]
        if numbers and "unweighted" not in table.grid.comment_text:
            names = [each.heading or f"column {each.index + 1}" for each in numbers]
            sentences.append(
                f"No strengths were read: {counted(len(names), 'column')} of numbers "
                f"went unused ({examples_of(names)})."
            )
    if table.header is None and (worded := [each for each in later if each.holds_names]):
        sentences.append(
            f"The words in column {worded[0].index + 1} were taken to describe the ties."
        )
    return sentences


def _could_be_strengths(column: ColumnProfile) -> bool:
    """Whether the column holds numbers that are neither ids nor dates."""
    is_date = column.means(words.MOMENTS - {"time"}) or holds_moments(column)
    return column.holds_numbers and not (is_date or column.means(words.IDS))
