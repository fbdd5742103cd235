"""`ReadContext`, which every reader is given: the file, the options, progress, and the notices.

It also makes the errors, so that each names the file, the place, the cause and the remedy. A notice
tells the user what was dropped, merged or guessed, without stopping the reading.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import TypeVar

from shapley_gui.errors import InputError
from shapley_gui.formats.limits import MAX_CELLS, MAX_LINES, MAX_NESTING, MAX_TIES, MAX_VERTICES
from shapley_gui.formats.options import GUESS_ALL, ReadOptions
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.names import examples_of, fold_case, made_unique, quoted
from shapley_gui.formats.syntax.numbers import count_or_none, number_or_none
from shapley_gui.notices import Notice, Topic
from shapley_gui.progress import SILENT, Progress

Item = TypeVar("Item")
Place = int | str
"""A line number, or a place in words; 0 or "" for the file as a whole."""

ENDS_EARLY = "The file ends before the network does."
UNCLOSED_QUOTE = "A quotation mark opens here and is not closed."
_USUAL_REMEDY = "Correct it there, or export the file again from the program that made it."
_LIMITS = {
    "vertices": MAX_VERTICES,
    "ties": MAX_TIES,
    "cells": MAX_CELLS,
    "lines": MAX_LINES,
    "levels of nesting": MAX_NESTING,
}
_BATCH = 10_000
_ITEMS_PER_CHECK = 1000
_CHOICES_SHOWN = 12


@dataclass(frozen=True)
class ReadContext:
    """The state of one reading of one file. Its copies share the list of notices."""

    source: Source
    options: ReadOptions = GUESS_ALL
    progress: Progress = SILENT
    notices: list[Notice] = field(default_factory=list)

    def with_own_notices(self) -> "ReadContext":
        """Returns a copy with its own list of notices, for a trial whose result may be dropped."""
        return replace(self, notices=[])

    def part(self, start: float, end: float) -> "ReadContext":
        """Returns a copy for a step that takes the progress from the share `start` to `end`."""
        return replace(self, progress=self.progress.part(start, end))

    def report(self, done: float) -> None:
        """Reports the share of this step that is done, 0 to 1. Raises `Cancelled` on Cancel."""
        self.progress.report("Reading the file", done)

    def batches(self, items: Sequence[Item], size: int = _BATCH) -> Iterator[Sequence[Item]]:
        """Yields the items in slices, and checks for Cancel between them."""
        for start in range(0, len(items), size):
            self.progress.check()
            yield items[start : start + size]

    def cancellable(self, items: Iterable[Item]) -> Iterator[Item]:
        """Yields the items, and raises `Cancelled` on Cancel, which it checks every thousand."""
        rest = iter(items)

        def runs() -> Iterator[Iterable[Item]]:
            """Yields the items in runs, which `chain` joins without Python code for each item."""
            for first in rest:
                self.progress.check()
                yield from ((first,), islice(rest, _ITEMS_PER_CHECK - 1))

        return chain.from_iterable(runs())

    def with_progress(self, items: Sequence[Item]) -> Iterator[Item]:
        """Yields the items, and reports the share that is done every thousand."""
        for start in range(0, len(items), _ITEMS_PER_CHECK):
            self.report(start / len(items))
            yield from items[start : start + _ITEMS_PER_CHECK]

    def note(self, text: str, details: Iterable[str] = ()) -> None:
        """Adds a notice. `details` is the whole list where the text gives a few examples."""
        self.notices.append(Notice(text, Topic.GENERAL, tuple(details)))

    def note_housekeeping(self, text: str, details: Iterable[str] = ()) -> None:
        """Adds a low-priority notice about routine cleaning, such as dropping loops."""
        self.notices.append(Notice(text, details=tuple(details), is_housekeeping=True))

    def note_choice(self, text: str, details: Iterable[str] = ()) -> None:
        """Adds a notice about something that a reading option can change."""
        self.notices.append(Notice(text, Topic.IMPORT, tuple(details)))

    def error(
        self, place: Place, cause: str, remedy: str = _USUAL_REMEDY, options: tuple[str, ...] = ()
    ) -> InputError:
        """Returns an error to raise. `options` names the reading options that could help."""
        where = f"line {place}" if isinstance(place, int) and place else place or ""
        return InputError(self.source.name, str(where), cause, remedy, options)

    def truncated(self, place: Place, cause: str) -> InputError:
        """Returns the error for a file that seems to be cut short or damaged."""
        return self.error(place, cause, "It may be cut short or damaged: copy or export it again.")

    def check_limit(self, amount: float, what: str, place: Place = 0) -> None:
        """Raises `InputError` if `amount` exceeds the limit for `what`, a key of `_LIMITS`."""
        if amount > _LIMITS[what]:
            cause = f"The file has or announces more than the limit of {_LIMITS[what]:,} {what}."
            remedy = "Check that it is not damaged, and save only the part that you need."
            raise self.error(place, cause, remedy)

    def parse_count(self, text: str, what: str, place: Place) -> int:
        """Parses the number of `what`, such as "vertices", that the file announces.

        Raises `InputError` unless it is plain digits, and within the limit if `what` has one.
        """
        value = count_or_none(text)
        if value is None:
            raise self.error(place, f"{quoted(text)} should be the number of {what}.")
        if what in _LIMITS:
            self.check_limit(value, what, place)
        return value

    def parse_index(self, text: str, size: int, place: Place, what: str = "vertex") -> int:
        """Parses a number from 1 to `size` and returns it less 1; raises `InputError` otherwise.

        `what` names the numbered thing in the error, such as "vertex" or "bag".
        """
        value = count_or_none(text)
        if value is None or not 1 <= value <= size:
            raise self.error(place, f"{quoted(text)} is not a {what} number from 1 to {size:,}.")
        return value - 1

    def parse_number(self, text: str, what: str, place: Place) -> float:
        """Parses a number with the chosen decimal mark, or raises `InputError`.

        `what` names it in the error, such as "strength" or "weight".
        """
        value = number_or_none(text, self.options.decimal)
        if value is None:
            raise self.not_a_number(text, what, place)
        return value

    def not_a_number(
        self, text: str, what: str, place: Place, options: tuple[str, ...] = ()
    ) -> InputError:
        """Returns the error to raise because `text`, given as the `what`, is no usable number."""
        cause = f"The {what} {quoted(text)} is not a number that can be used."
        return self.error(place, cause, "Write a number such as 2 or 0.5 there.", options)

    def choose(self, option: str, names: Sequence[str], what: str = "") -> int:
        """Returns the index in `names` that the reading option `option` selects; 0 if it is unset.

        The option may hold a name, in any letter case, or a number from 1. If nothing matches, it
        raises an `InputError` that calls the missing thing `what`, or else `option`.
        """
        wanted: str | None = getattr(self.options, option)
        if wanted is None:
            return 0
        if wanted in names:
            return names.index(wanted)
        for position, name in enumerate(names):
            if fold_case(name) == fold_case(wanted):
                return position
        number = count_or_none(wanted.strip())
        if number is not None and 1 <= number <= len(names):
            return number - 1
        offer = f"Choose among {examples_of(names, _CHOICES_SHOWN)}." if names else "It has none."
        raise self.error(0, f"The file has no {what or option} {quoted(wanted)}.", offer, (option,))

    def choose_network(self, titles: Sequence[str]) -> tuple[int, tuple[str, ...]]:
        """Returns (the index of the network to read, all their names, or () if there is only one).

        `titles` are the file's own names, which may be empty or repeated. If there are several and
        the option `network` is unset, the first is chosen and a notice is added.
        """
        names = made_unique([title or str(at) for at, title in enumerate(titles, start=1)])
        if len(names) > 1 and self.options.network is None:
            held = f"The file holds {len(names):,} networks."
            self.note_choice(f"{held} The first, {quoted(names[0])}, was read.", names)
        return self.choose("network", names), tuple(names) if len(names) > 1 else ()
