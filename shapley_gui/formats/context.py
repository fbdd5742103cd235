"""One reading of one file: what every reader is given, and how it complains."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from shapley_gui.errors import InputError
from shapley_gui.formats.limits import MAX_CELLS, MAX_LINES, MAX_NESTING, MAX_TIES, MAX_VERTICES
from shapley_gui.formats.options import GUESS_ALL, ReadOptions
from shapley_gui.formats.source import Source
from shapley_gui.formats.syntax.names import examples_of, fold_case, quoted
from shapley_gui.formats.syntax.numbers import count_or_none, number_or_none
from shapley_gui.notices import Notice, Topic
from shapley_gui.progress import SILENT, Progress

Item = TypeVar("Item")
Place = int | str
"""A line number, or a place in words; 0 or "" for the file as a whole."""

_USUAL_REMEDY = "Correct it there, or export the file again from the program that made it."
GET_A_WHOLE_COPY = "It may be cut short or damaged: copy or export it again."
_LIMITS = {
    "vertices": MAX_VERTICES,
    "ties": MAX_TIES,
    "cells": MAX_CELLS,
    "lines": MAX_LINES,
    "levels of nesting": MAX_NESTING,
}
_BATCH = 10_000
_CHOICES_SHOWN = 12


@dataclass(frozen=True)
class ReadContext:
    source: Source
    options: ReadOptions = GUESS_ALL
    progress: Progress = SILENT
    notices: list[Notice] = field(default_factory=list)

    def with_own_notices(self) -> "ReadContext":
        """The same context with notices of its own, for a trial whose result may be dropped."""
        return replace(self, notices=[])

    def part(self, start: float, end: float) -> "ReadContext":
        return replace(self, progress=self.progress.part(start, end))

    def report(self, done: float) -> None:
        self.progress.report("Reading the file", done)

    def batches(self, items: Sequence[Item], size: int = _BATCH) -> Iterator[Sequence[Item]]:
        """Slices short enough that Cancel is noticed between them."""
        for start in range(0, len(items), size):
            self.progress.check()
            yield items[start : start + size]

    def cancellable(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a look at Cancel now and then."""
        for count, item in enumerate(items):
            if not count % 1000:
                self.progress.check()
            yield item

    def note(self, text: str, details: Iterable[str] = ()) -> None:
        self.notices.append(Notice(text, Topic.GENERAL, tuple(details)))

    def note_housekeeping(self, text: str, details: Iterable[str] = ()) -> None:
        """A notice about what is always done, and is no reason to doubt the answer."""
        self.notices.append(Notice(text, details=tuple(details), is_housekeeping=True))

    def note_choice(self, text: str, details: Iterable[str] = ()) -> None:
        """A notice about something that a reading option can change."""
        self.notices.append(Notice(text, Topic.IMPORT, tuple(details)))

    def error(
        self, place: Place, cause: str, remedy: str = _USUAL_REMEDY, options: tuple[str, ...] = ()
    ) -> InputError:
        where = f"line {place}" if isinstance(place, int) and place else place or ""
        return InputError(self.source.name, str(where), cause, remedy, options)

    def truncated(self, place: Place, cause: str) -> InputError:
        return self.error(place, cause, GET_A_WHOLE_COPY)

    def check_limit(self, amount: float, what: str, place: Place = 0) -> None:
        if amount > _LIMITS[what]:
            raise self.error(
                place,
                f"The file has or announces more than the limit of {_LIMITS[what]:,} {what}.",
                "Check that it is not damaged, and save only the part that you need.",
            )

    def parse_count(self, text: str, what: str, place: Place) -> int:
        """A number of vertices, ties or the like that the file announces."""
        value = count_or_none(text)
        if value is None:
            raise self.error(place, f"{quoted(text)} should be the number of {what}.")
        if what in _LIMITS:
            self.check_limit(value, what, place)
        return value

    def parse_index(self, text: str, size: int, place: Place, what: str = "vertex") -> int:
        """The position of the vertex or bag that the file numbers from 1."""
        value = count_or_none(text)
        if value is None or not 1 <= value <= size:
            raise self.error(place, f"{quoted(text)} is not a {what} number from 1 to {size:,}.")
        return value - 1

    def parse_number(self, text: str, what: str, place: Place) -> float:
        value = number_or_none(text, self.options.decimal)
        if value is None:
            raise self.not_a_number(text, what, place)
        return value

    def not_a_number(
        self, text: str, what: str, place: Place, options: tuple[str, ...] = ()
    ) -> InputError:
        cause = f"The {what} {quoted(text)} is not a number that can be used."
        return self.error(place, cause, "Write a number such as 2 or 0.5 there.", options)

    def choose(self, option: str, names: Sequence[str], what: str = "") -> int:
        """The position among `names` that this option asks for by name or number; else 0."""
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

    def choose_network(self, names: Sequence[str]) -> int:
        chosen = self.choose("network", names)
        if len(names) > 1 and self.options.network is None:
            self.note_choice(
                f"The file holds {len(names):,} networks. The first, {quoted(names[0])}, was read.",
                names,
            )
        return chosen
