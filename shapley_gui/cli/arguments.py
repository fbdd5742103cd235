"""The flags of `shapley-rank`. Scripts depend on them: add new ones, but never change one.

A flag sets the field of its name in `Options`, `Perturbation` or `ReadOptions`, if there is one.
"""

import argparse
from enum import StrEnum
from pathlib import Path
from typing import Any

from shapley_gui.cli.flag_types import factor, one_of, separator, share, telephones, whole_number
from shapley_gui.engine.request import Method
from shapley_gui.formats.options import DateOrder, Repeats, TableKind, TwoModeSide
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle
from shapley_gui.games import Game, Index
from shapley_gui.study.options import MAX_SAMPLES, MAX_SEED, Components, Lone
from shapley_gui.study.question_settings import (
    MAX_EFFORT,
    MAX_MISSING_TIES,
    MAX_PEOPLE,
    MAX_RUNS,
    USUAL_SPREAD,
    Perturbation,
)
from shapley_gui.version import __version__

_STEPS = ("year", "quarter", "month", "week", "day")


class _Flags:
    """Adds flags to a parser, or to one of its groups."""

    def __init__(self, group: argparse._ActionsContainer) -> None:
        self._add = group.add_argument

    def value(self, flag: str, metavar: str, text: str, convert: Any = str, **more: Any) -> None:
        """Adds an argument whose value `convert` parses.

        `text` is the help; `more` goes to argparse.
        """
        self._add(flag, metavar=metavar, help=text, type=convert, **more)

    def choice(self, flag: str, kind: type[StrEnum], text: str) -> None:
        """Adds a flag whose value is a member of the enum `kind`."""
        self.value(flag, "|".join(kind), text, one_of(kind))

    def switch(self, flag: str, text: str, **more: Any) -> None:
        """Adds a flag that takes no value, and is True if given."""
        self._add(flag, action="store_true", help=text, **more)


def parser() -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(
        prog="shapley-rank",
        description="Rank the people of a network by Shapley value, and print the ranking as CSV.",
        allow_abbrev=False,  # A flag added later would break an abbreviation that worked.
    )
    add = _Flags(result)
    add.value("file", "FILE", "a network, or a .shapley project", Path)
    add.value("--weights", "FILE", "a table of people with a weight column", Path)
    add.value("--people", "FILE", "a table of people, which needs no weights", Path)
    add.value("--merge-by", "COLUMN", "merge the people who share a value, such as Name")
    add.value("--where", "QUERY", 'analyse only what matches, such as "Date: 2024-02"')
    add.value("--decomposition", "FILE", "a PACE .td to use", Path)
    result.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write here; .xlsx gives a workbook"
    )
    add.switch("--details", "add degree, betweenness, closeness and attributes")
    add.choice("--csv-style", CsvStyle, "semicolon also gives decimal commas (default: comma)")
    add.switch("--describe", "print sizes and notices as JSON; compute nothing")
    result.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    group = result.add_argument_group
    _add_analysis_flags(_Flags(group("analysis (these override a project's options)")))
    _add_question_flags(_Flags(group("further questions")))
    _add_reading_flags(_Flags(group("reading (guessed where left out)")))
    return result


def _add_analysis_flags(add: _Flags) -> None:
    """Adds the flags that say which values are computed, and by what method."""
    add.choice("--game", Game, "the game to rank by (default: wconn2)")
    add.choice("--index", Index, "the index to rank by (default: shapley)")
    add.choice("--lone", Lone, "the worth of someone alone (default: weight)")
    add.choice("--components", Components, "what to rank if disconnected (default: largest)")
    add.choice("--method", Method, "how to compute (default: auto)")
    text = "wait for exact values, and refuse rather than estimate"
    add.switch("--exact", text, dest="exact_only", default=None)  # None keeps a project's choice.
    add.value("--seed", "N", "for all that is random (default: 0)", whole_number(0, MAX_SEED))
    add.value("--samples", "N", "how many samples to draw", whole_number(1, MAX_SAMPLES))
    add.switch("--fractions", "add conn and wconn2 as exact fractions")


def _add_question_flags(add: _Flags) -> None:
    """Adds the flags for analyses beyond the ranking: robustness, removal, periods, subgroups."""
    usual, people = Perturbation(), whole_number(1, MAX_PEOPLE)
    text = "rank this many shaken copies; add rank_low, rank_high and top_share"
    add.value("--robustness", "RUNS", text, whole_number(1, MAX_RUNS), dest="runs")
    add.value("--top", "K", f"for top_share (default: {usual.top})", people)
    for flag, most, text, default in (
        ("--false-ties", 1, "the chance that a tie is dropped", usual.false_ties),
        ("--missing-ties", MAX_MISSING_TIES, "ties added, as a share of all", usual.missing_ties),
        ("--weight-spread", 1, "how far off a weight may be", f"{USUAL_SPREAD}; 0 if all are 1"),
    ):
        add.value(flag, "SHARE", f"{text} (default: {default})", share(most))
    text = "print as JSON the K whose removal leaves the fewest connected pairs"
    add.value("--best-group", "K", text, people)
    text = "let --best-group work this many times as long (default: 1)"
    add.value("--effort", "FACTOR", text, factor(MAX_EFFORT))
    add.value("--over", "COLUMN", "rank each period of this column; add period")
    add.value("--step", "|".join(_STEPS), "for a column of dates", choices=_STEPS)
    add.switch("--cumulative", "rank everything up to each period")
    add.value("--between", "ID", "add between_share: who links these two", nargs=2)
    add.switch("--subgroups", "add subgroup, numbered from the largest")


def _add_reading_flags(add: _Flags) -> None:
    """Adds the flags that say how the input files are parsed."""
    row_number = whole_number(0, 10**9)
    add.value("--encoding", "NAME", "such as utf-8, cp1252 or cp1251")
    add.value("--separator", "CHAR", "or comma, semicolon, tab, space, mixed", separator)
    add.value("--decimal", "MARK", "a point or a comma", choices=[".", ","])
    add.value("--header-row", "N", "from 1; 0 for no header", row_number)
    add.value("--sheet", "NAME", "a sheet's name, or its number from 1")
    add.choice("--kind", TableKind, "what the table holds")
    add.value("--source", "COLUMN", "one end of a tie: a header, or a number from 1")
    add.value("--target", "COLUMN", "the other end")
    add.value("--strength", "COLUMN", "the tie strengths, or none")
    text = "the ego or case for which people are numbered anew, or each for each end"
    add.value("--within", "COLUMN", text)
    add.choice("--repeats", Repeats, "the strength of a tie that is listed several times")
    add.value("--date", "COLUMN", "the dates of a list, whatever their heading")
    add.choice("--dates", DateOrder, "day or month first, where the dates do not tell")
    text = "exact keeps the spellings of a number apart; a country is given as GB or 44"
    add.value("--telephones", "auto|exact|COUNTRY", text, telephones)
    add.choice("--project", TwoModeSide, "the side of a two-mode table that becomes the people")
    add.value("--network", "NAME", "one of several networks, by name or number")
    add.value("--relation", "NAME", "one of several relations, by name or number")
    add.value("--id-column", "COLUMN", "the ids or names in --weights")
    add.value("--weight-column", "COLUMN", "the weights in --weights")
    add.value("--weights-sheet", "NAME", "the sheet of --weights")
    add.value("--weights-encoding", "NAME", "the encoding of --weights")
    add.value("--weights-separator", "CHAR", "the separator of --weights", separator)
    add.value("--weights-decimal", "MARK", "its decimal mark", choices=[".", ","])
    add.value("--weights-header-row", "N", "its header row", row_number)
