"""Reads the tables that list ties (edges), each person's neighbours, or memberships.

A `Meaning` says what each column holds: `ends` name the people, `strength` is the tie's weight, and
`answers` say whether a listed pair is tied at all. A pair is two names from one row; a row of a
wide table can give several. `tails` and `heads` give the two vertices of each pair, or -1 for a
missing name, and `chosen` holds the indexes of some of the pairs.

A relation is a kind of tie, such as "friend". Further columns are those with none of the above
uses; they become attributes. A `NetworkDraft` is a network being built, and `context.note` adds a
notice for the user.
"""

from collections.abc import Sequence

import numpy as np

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.projection import project_two_mode
from shapley_gui.formats.building.ties import Direction, TieList
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.meaning.cells import mark_value
from shapley_gui.formats.meaning.meanings import Meaning
from shapley_gui.formats.options import TableKind
from shapley_gui.formats.syntax import vocabulary as words
from shapley_gui.formats.syntax.dates import is_date_heading
from shapley_gui.formats.syntax.names import examples_of, fold_case, made_unique
from shapley_gui.formats.syntax.numbers import is_missing, seconds_or_none
from shapley_gui.formats.tables.decimals import numbers_by_text, with_decimal_points
from shapley_gui.formats.tables.pairs import listed_pairs
from shapley_gui.formats.tables.row_checks import rows_of_data
from shapley_gui.formats.tables.spellings import unify_names
from shapley_gui.network import Floats, Ints
from shapley_gui.notices import counted

_DIRECTIONS = frozenset({"directed", "undirected", "mixed", "mutual", ""})


def read_ties(context: ReadContext, meaning: Meaning) -> NetworkDraft:
    """Returns the network in a list of ties or of neighbours."""
    listing = _ListReader(context, meaning)
    context.report(0.2)
    names, (tails, heads) = unify_names(
        context, listing.pairs.firsts, listing.pairs.seconds, headings=listing.end_titles
    )
    context.report(0.5)
    draft = NetworkDraft(context)
    for name in context.cancellable(names):
        draft.vertex(name)
    listing.fill(draft.ties, tails, heads)
    if meaning.has_a_row_a_person:
        listing.describe_people(draft, tails)
    return draft


def read_memberships(context: ReadContext, meaning: Meaning) -> NetworkDraft:
    """Returns the network of the people who share an event in a list of who took part in what."""
    listing = _ListReader(context, meaning)
    firsts, (tails,) = unify_names(context, listing.pairs.firsts, headings=listing.end_titles[:1])
    seconds, (heads,) = unify_names(context, listing.pairs.seconds, headings=listing.end_titles[1:])
    memberships = TieList(context)
    listing.fill(memberships, tails, heads)
    return project_two_mode(context, firsts, seconds, memberships, meaning.side)


class _ListReader:
    """The pairs of a list, and what the other cells in their rows say about them."""

    def __init__(self, context: ReadContext, meaning: Meaning) -> None:
        self.context, self.meaning, self.table = context, meaning, meaning.table
        if meaning.ends[0] == meaning.ends[1]:
            raise context.error(
                self.table.grid.title,
                "Both ends of the ties are to come from the same column.",
                "Choose two different columns.",
                ("source", "target"),
            )
        self.end_titles = tuple(self.table.heading(at) for at in meaning.ends[:2])
        self._date = self.table.chosen_column(context, "date")
        self.body = rows_of_data(context, meaning)
        self.pairs = listed_pairs(context, meaning, self.body)

    def _cells(self, column: int, chosen: Ints) -> list[str]:
        """Returns this column's cell in the row of each chosen pair."""
        cells = self.table.grid.column(self.context, column, self.body)
        rows = self.pairs.rows[chosen]
        if np.array_equal(rows, np.arange(len(cells))):
            return cells
        return [cells[row] for row in self.context.cancellable(rows.tolist())]

    def _place(self, pair: int) -> str:
        """Returns the line or row of a pair, for a message."""
        return self.table.grid.place(self.body[self.pairs.rows[pair]])

    def fill(self, ties: TieList, tails: Ints, heads: Ints) -> None:
        """Adds the pairs with both names to `ties`, with strengths, relations and further cells.

        Also sets the column titles of `ties`, and adds notices of the rows that gave no tie.
        """
        meaning = self.meaning
        self._note_incomplete_rows(tails, heads)
        chosen = np.flatnonzero((tails >= 0) & (heads >= 0))
        relations = self._relations_by_column(chosen)
        if meaning.answers:
            chosen, strengths, relations = self._answered_yes(chosen)
        else:
            strengths = self._strengths(chosen)
        further = self._further_columns(chosen) if not meaning.has_a_row_a_person else {}
        types = [cells for name, cells in further.items() if words.means(name, words.RELATIONS)]
        directions = self._directions(types)
        further = {name: cells for name, cells in further.items() if _is_informative(cells)}
        if relations:
            further[made_unique([*further, "Relation"])[-1]] = relations
        ties.end_titles = self.end_titles
        if meaning.strength is not None:
            ties.strength_title = self.table.heading(meaning.strength)
            ties.has_strengths = bool(meaning.profile[meaning.strength].texts)
        relations = relations or next(filter(_is_informative, types), [])
        numbers = _numbered_relations(self.context, ties, relations)
        ties.add_many(tails[chosen], heads[chosen], strengths, directions, numbers, further)

    def _note_incomplete_rows(self, tails: Ints, heads: Ints) -> None:
        """Adds notices that count the rows in which a missing name prevented a tie."""
        if self.meaning.kind is TableKind.NEIGHBOURS or self.meaning.is_wide:
            cases = [((tails < 0) & (heads >= 0), "Found {} without a first name, and made no tie")]
        else:
            cases = [
                ((tails < 0) != (heads < 0), "Found {} with one name only, kept without a tie"),
                ((tails < 0) & (heads < 0), "Skipped {} that named nobody"),
            ]
        for applies, text in cases:
            if len(pairs := np.flatnonzero(applies)):
                rows = counted(len(np.unique(self.pairs.rows[pairs])), "row")
                self.context.note(f"{text.format(rows)} (the first is {self._place(pairs[0])}).")

    def _values(self, column: int, chosen: Ints, *, are_answers: bool) -> Floats:
        """Returns the number in this column for each chosen pair, or NaN for a missing value.

        With `are_answers`, yes is 1 and no is 0, and in a column of words any other word is 1.
        Without it, a duration such as 1:35 gives its seconds. Any other text raises `InputError`.
        """
        context, cells = self.context, self._cells(column, chosen)
        values: dict[str, float] = {}
        for text, value in context.cancellable(
            numbers_by_text(context, self.table.grid, cells).items()
        ):
            if value is None and is_missing(text):
                value = np.nan
            elif value is None and are_answers:
                value = mark_value(text)
                if value is None and self.meaning.profile[column].holds_names:
                    value = 1.0  # The kind of tie, such as "friend".
            elif value is None:
                value = seconds_or_none(text)
            if value is None:
                place = self._place(chosen[cells.index(text)])
                raise context.not_a_number(text, "strength", place, ("strength",))
            values[text] = value
        return np.fromiter(map(values.__getitem__, context.cancellable(cells)), np.float64)

    def _strengths(self, chosen: Ints) -> Floats:
        """Returns the strength of each chosen pair, or 1 where none is given."""
        if self.meaning.strength is None:
            return np.ones(len(chosen))
        strengths = self._values(self.meaning.strength, chosen, are_answers=False)
        if 0 < (missing := int(np.isnan(strengths).sum())) < len(strengths):
            self.context.note(f"No strength is given for {counted(missing, 'tie')}; 1 was taken.")
        return np.nan_to_num(strengths, nan=1.0)

    def _answered_yes(self, chosen: Ints) -> tuple[Ints, Floats, list[str]]:
        """Returns (pair indexes, strengths, relations), with an entry for each non-zero answer.

        A pair appears once for each column that says yes. Its strength is that answer's value, and
        its relation the column's heading; the relations are empty if there is only one such column.
        Adds a notice that counts the pairs without a yes.
        """
        answers = self.meaning.answers
        values = np.nan_to_num([self._values(at, chosen, are_answers=True) for at in answers]).T
        names = made_unique([self.table.title(at) for at in answers])
        self.context.note_choice(
            f"Left out {counted(int((~values.any(axis=1)).sum()), 'listed pair')} for which "
            f"{examples_of(names)} {'says' if len(names) == 1 else 'all say'} no, 0 or nothing."
        )
        pairs, questions = np.nonzero(values)
        relations = [names[at] for at in questions] if len(names) > 1 else []
        return chosen[pairs], values[pairs, questions], relations

    def _relations_by_column(self, chosen: Ints) -> list[str]:
        """Returns each chosen pair's relation, from the heading of the column of its second name.

        The list is empty unless those headings differ by more than numbering, as "Friend" and
        "Boss" do.
        """
        stems = {at: " ".join(words.stem(self.table.heading(at))) for at in self.meaning.ends[1:]}
        if self.pairs.columns is None or len(set(stems.values()) - {""}) < 2:
            return []
        return [stems.get(at, "") for at in self.pairs.columns[chosen].tolist()]

    def _further_columns(self, chosen: Ints) -> dict[str, list[str]]:
        """Maps the title of each further column to its cells for the chosen pairs.

        Answers given in words are included. The ends' first names are not, nor row numbers: a
        column "id", or one without a heading before the ends.
        """
        table, meaning = self.table, self.meaning
        worded = [at for at in meaning.answers if meaning.profile[at].holds_names]
        taken = {*meaning.ends, *meaning.answers, meaning.strength} - {*worded}
        taken |= {table.first_names.get(at) for at in meaning.ends}
        spare = [
            at
            for at in table.used
            if at not in taken
            and fold_case(table.heading(at)) != "id"
            and (table.heading(at) or not table.headers or at > min(meaning.ends))
        ]
        self.context.check_limit(len(spare) * len(chosen), "cells")
        return {
            name: with_decimal_points(self.context, table, at, self._cells(at, chosen))
            for at, name in zip(spare, made_unique([*map(self._title, spare)]), strict=True)
        }

    def _title(self, column: int) -> str:
        """Returns a further column's title, which says "date" if the user chose it as the dates."""
        name = self.table.title(column)
        if column != self._date or is_date_heading(name):
            return name
        return f"{name} (date)" if self.table.heading(column) else "Date"

    def describe_people(self, draft: NetworkDraft, tails: Ints) -> None:
        """Sets the attributes of each row's own person in `draft` from the row's further cells."""
        firsts = np.flatnonzero((np.diff(self.pairs.rows, prepend=-1) > 0) & (tails >= 0))
        if columns := self._further_columns(firsts):
            for at, pair in self.context.cancellable(enumerate(firsts.tolist())):
                values = {name: cells[at] for name, cells in columns.items()}
                draft.describe(int(tails[pair]), values, self._place(pair))

    def _directions(self, types: list[list[str]]) -> Ints:
        """Returns the `Direction` of each pair, or a single one for all if `types` is empty.

        `types` holds the cells of the columns headed "Type" or the like. A pair is directed if its
        cell says "directed", or if a comment in the file says that all are.
        """
        comments = self.table.grid.comment_text
        # KONECT and SNAP say so in a comment, and Gephi in a column "Type".
        directed = np.array("% asym" in comments or "# directed" in comments)
        for cells in types:
            says_so = [text.lower() == "directed" for text in self.context.cancellable(cells)]
            directed = directed | np.array(says_so, bool)
        return np.where(directed, Direction.DIRECTED, Direction.UNDIRECTED)


def _is_informative(cells: Sequence[str]) -> bool:
    """Whether a column holds anything but empty cells and the directions of ties."""
    return not _DIRECTIONS.issuperset(map(str.lower, cells))


def _numbered_relations(context: ReadContext, ties: TieList, names: list[str]) -> Ints | int:
    """Returns the number in `ties` of each relation in `names`, registering the new ones.

    Letter case is ignored. For no names, returns the single number of the unnamed relation.
    """
    if not names:
        return ties.relation("")
    spellings: dict[str, str] = {}
    numbers = {
        text: ties.relation(spellings.setdefault(fold_case(text), text))
        for text in dict.fromkeys(names)
    }
    return np.fromiter(map(numbers.__getitem__, context.cancellable(names)), np.int64)
