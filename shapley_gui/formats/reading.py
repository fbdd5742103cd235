"""Recognises a file's format and reads the network in it."""

import re

from shapley_gui.formats.draft import Draft
from shapley_gui.formats.job import Job
from shapley_gui.formats.options import GUESS_ALL, ReadOptions
from shapley_gui.formats.outcome import Reading, UnclearTable, VertexTableOnly
from shapley_gui.formats.pace import read_pace
from shapley_gui.formats.source import Source
from shapley_gui.formats.tables.delimited import split_text
from shapley_gui.formats.tables.vocabulary import STRENGTHS, find, named_ends
from shapley_gui.formats.text import decode, unpacked
from shapley_gui.progress import SILENT, Progress

__all__ = ["Reading", "UnclearTable", "VertexTableOnly", "read_network"]


def read_network(
    source: Source, options: ReadOptions = GUESS_ALL, progress: Progress = SILENT
) -> Reading:
    job = unpacked(Job(source, options, progress))
    text, encoding = decode(job)
    is_table = not re.search(r"^(p \w+ \d|SECTION)", text, re.MULTILINE)
    draft = _read_edge_list(job, text, encoding) if is_table else read_pace(job, text)
    network = draft.finish()
    name = "Edge list" if is_table else "PACE"
    return Reading(network, tuple(job.notices), name, is_table, draft.decomposition)


def _read_edge_list(job: Job, text: str, encoding: str) -> Draft:
    grid = split_text(job, text, encoding)
    draft = Draft(job)
    ends = named_ends(grid.rows[0])
    tail, head = ends or (0, 1)
    strength = find(grid.rows[0], STRENGTHS) if ends else None
    for at in range(1 if ends else 0, len(grid.rows)):
        row = grid.rows[at]
        if len(row) <= max(tail, head, strength or 0):
            raise job.cut_short(grid.place(at), "The row has too few cells.")
        value = 1.0 if strength is None else job.number(row[strength], "strength", grid.place(at))
        draft.ties.add(draft.vertex(row[tail]), draft.vertex(row[head]), value)
    return draft
