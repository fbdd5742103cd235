"""Decides which of the names typed into a list stand for the same vertex."""

from collections.abc import Sequence

from shapley_gui.formats.job import Job
from shapley_gui.formats.names import folded, some_of, whole_number_spellings
from shapley_gui.notices import counted


def unified(job: Job, *columns: list[str]) -> tuple[list[str], list[list[int]]]:
    """The distinct names in order of appearance, and each cell's position among them or -1."""
    columns = tuple(_with_whole_numbers(job, column) for column in columns)
    spellings: dict[str, None] = {}
    for batch in job.batches(range(len(columns[0]))):
        rows = zip(*(column[batch[0] : batch[-1] + 1] for column in columns), strict=True)
        spellings.update(dict.fromkeys(name for row in rows for name in row))
        job.limit(len(spellings) - 1, "vertices")
    spellings.pop("", None)
    usual = _usual_spellings(job, list(spellings), columns)
    positions = {"": -1}
    names: list[str] = []
    for name in job.each(spellings):
        if name in usual:
            positions[name] = positions[usual[name]]
        else:
            positions[name] = len(names)
            names.append(name)
    return names, [_looked_up(job, column, positions) for column in columns]


def _looked_up(job: Job, column: list[str], positions: dict[str, int]) -> list[int]:
    return [at for batch in job.batches(column) for at in map(positions.__getitem__, batch)]


def _with_whole_numbers(job: Job, column: list[str]) -> list[str]:
    spellings = whole_number_spellings(job.each(column))
    return [spellings.get(name, name) for name in job.each(column)] if spellings else column


def _usual_spellings(job: Job, names: list[str], columns: Sequence[list[str]]) -> dict[str, str]:
    """Maps a name to an earlier one that differs only in letter case or spaces."""
    first: dict[str, str] = {}
    usual = {
        name: earlier
        for name in job.each(names)
        if (earlier := first.setdefault(folded(name), name)) != name
    }
    if not usual:
        return {}
    pairs = [f"{earlier} / {name}" for name, earlier in usual.items()]
    found = (
        f"Found {counted(len(pairs), 'name')} that another matches but for letter case or spaces "
        f"({some_of(pairs)})."
    )
    if _case_matters(job, usual, columns):
        job.note(f"{found} They stay separate, as the file seems to tell them apart.", pairs)
        return {}
    job.note(f"{found} Each pair was taken to be one vertex.", pairs)
    return usual


def _case_matters(job: Job, usual: dict[str, str], columns: Sequence[list[str]]) -> bool:
    """It does for single letters, and where two spellings are tied to each other."""
    return any(len(name) == 1 for name in usual) or any(
        one != other and usual.get(one, one) == usual.get(other, other)
        for one, other in job.each(zip(columns[0], columns[-1], strict=True))
    )
