"""The flags of `shapley-rank`. They are a promise: add to them, never change them."""

import argparse
from pathlib import Path

from shapley_gui.cli.flag_types import add_choice, factor, share, whole_number
from shapley_gui.cli.reading_flags import add_reading_flags
from shapley_gui.engine.request import Method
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


def parser() -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(
        prog="shapley-rank",
        description="Rank the people of a network by Shapley value, and print the ranking as CSV.",
        allow_abbrev=False,  # A flag added later would break an abbreviation that worked.
    )
    add = result.add_argument
    add("file", type=Path, metavar="FILE", help="a network, or a .shapley project")
    add("--weights", type=Path, metavar="FILE", help="a table of people with a weight column")
    add("--people", type=Path, metavar="FILE", help="a table of people, which needs no weights")
    add("--merge-by", metavar="COLUMN", help="merge the people who share a value, such as Name")
    add("--where", metavar="QUERY", help='analyse only what matches, such as "Date: 2024-02"')
    add("--decomposition", type=Path, metavar="FILE", help="a PACE .td to use")
    add("-o", "--output", type=Path, metavar="FILE", help="write here; .xlsx gives a workbook")
    add("--details", action="store_true", help="add degree, betweenness, closeness and attributes")
    add_choice(
        result, "--csv-style", CsvStyle, "semicolon also gives decimal commas (default: comma)"
    )
    add("--describe", action="store_true", help="print sizes and notices as JSON; compute nothing")
    add("--version", action="version", version=f"%(prog)s {__version__}")
    _add_analysis_flags(result.add_argument_group("analysis (these override a project's options)"))
    _add_question_flags(result.add_argument_group("further questions"))
    add_reading_flags(result.add_argument_group("reading (guessed where left out)"))
    return result


def _add_analysis_flags(group: argparse._ActionsContainer) -> None:
    add = group.add_argument
    add_choice(group, "--game", Game, "the game to rank by (default: wconn2)")
    add_choice(group, "--index", Index, "the index to rank by (default: shapley)")
    add_choice(group, "--lone", Lone, "the worth of someone alone (default: weight)")
    add_choice(group, "--components", Components, "what to rank if disconnected (default: largest)")
    add_choice(group, "--method", Method, "how to compute (default: auto)")
    add(
        "--exact",
        dest="exact_only",
        action="store_const",
        const=True,
        help="wait for exact values, and refuse rather than estimate",
    )
    add(
        "--seed",
        type=whole_number(0, MAX_SEED),
        metavar="N",
        help="for all that is random (default: 0)",
    )
    add(
        "--samples", type=whole_number(1, MAX_SAMPLES), metavar="N", help="how many samples to draw"
    )
    add("--fractions", action="store_true", help="add conn and wconn2 as exact fractions")


def _add_question_flags(group: argparse._ActionsContainer) -> None:
    add, usual = group.add_argument, Perturbation()
    add(
        "--robustness",
        dest="runs",
        type=whole_number(1, MAX_RUNS),
        metavar="RUNS",
        help="rank this many shaken copies; add rank_low, rank_high and top_share",
    )
    add(
        "--top",
        type=whole_number(1, MAX_PEOPLE),
        metavar="K",
        help=f"for top_share (default: {usual.top})",
    )
    for flag, most, text, default in (
        ("--false-ties", 1, "the chance that a tie is dropped", usual.false_ties),
        ("--missing-ties", MAX_MISSING_TIES, "ties added, as a share of all", usual.missing_ties),
        ("--weight-spread", 1, "how far off a weight may be", f"{USUAL_SPREAD}; 0 if all are 1"),
    ):
        add(flag, type=share(most), metavar="SHARE", help=f"{text} (default: {default})")
    add(
        "--best-group",
        type=whole_number(1, MAX_PEOPLE),
        metavar="K",
        help="print as JSON the K whose removal leaves the fewest connected pairs",
    )
    add(
        "--effort",
        type=factor(MAX_EFFORT),
        metavar="FACTOR",
        help="let --best-group work this many times as long (default: 1)",
    )
    add("--over", metavar="COLUMN", help="rank each period of this column; add period")
    add("--step", choices=_STEPS, metavar="|".join(_STEPS), help="for a column of dates")
    add("--cumulative", action="store_true", help="rank everything up to each period")
    add("--between", nargs=2, metavar="ID", help="add between_share: who links these two")
    add("--subgroups", action="store_true", help="add subgroup, numbered from the largest")
