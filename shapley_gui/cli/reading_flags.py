"""The flags that say how a file is read. Like all flags, they are a promise."""

import argparse
from collections.abc import Iterable

from shapley_gui.cli.flag_types import add_choice, whole_number
from shapley_gui.errors import InputError
from shapley_gui.formats.options import (
    ANY_COUNTRY,
    EXACT,
    MEANING_OPTIONS,
    DateOrder,
    ReadOptions,
    Repeats,
    Side,
    TableKind,
)
from shapley_gui.formats.syntax.telephones import region_of

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}


def _use_flags(options: Iterable[str]) -> str:
    flags = [f"--{name.replace('_', '-')}" for name in options]
    return f" Use {', '.join(flags)}." if flags else ""


def flag_advice_for(error: InputError) -> str:
    """What to add to a message about a file: the flags that could put it right."""
    from shapley_gui.formats.outcome import UnclearTable  # Not sooner, so that --help is instant.

    if not isinstance(error, UnclearTable):
        return _use_flags(error.options)
    lines = [f"\n  {each.sentence}\n    {_flags_of(each.options)}" for each in error.choices]
    return _use_flags(error.options) + "".join(lines)


def _flags_of(options: ReadOptions) -> str:
    if options.kind is None:
        return "(give it to --people or --weights, beside a network)"
    values = {name: getattr(options, name) for name in MEANING_OPTIONS}
    return " ".join(f"--{name} {value}" for name, value in values.items() if value is not None)


def add_reading_flags(group: argparse._ActionsContainer) -> None:
    add = group.add_argument
    add("--encoding", metavar="NAME", help="such as utf-8, cp1252 or cp1251")
    add("--separator", type=_separator, metavar="CHAR", help="or comma, semicolon, tab, space")
    add("--decimal", choices=[".", ","], metavar="MARK", help="a point or a comma")
    add("--header-row", type=whole_number(0, 10**9), metavar="N", help="from 1; 0 for no header")
    add("--sheet", metavar="NAME", help="a sheet's name, or its number from 1")
    add_choice(group, "--kind", TableKind, "what the table holds")
    add("--source", metavar="COLUMN", help="one end of a tie: a header, or a number from 1")
    add("--target", metavar="COLUMN", help="the other end")
    add("--strength", metavar="COLUMN", help="the tie strengths, or none")
    add(
        "--within",
        metavar="COLUMN",
        help="the ego or case for which people are numbered anew, or each for each end",
    )
    add_choice(group, "--repeats", Repeats, "the strength of a tie that is listed several times")
    add("--date", metavar="COLUMN", help="the dates of a list, whatever their heading")
    add_choice(group, "--dates", DateOrder, "day or month first, where the dates do not tell")
    add(
        "--telephones",
        type=_telephones,
        metavar="auto|exact|COUNTRY",
        help="exact keeps the spellings of a number apart; a country is given as GB or 44",
    )
    add_choice(group, "--project", Side, "the side of a two-mode table that becomes the people")
    add("--network", metavar="NAME", help="one of several networks, by name or number")
    add("--relation", metavar="NAME", help="one of several relations, by name or number")
    add("--id-column", metavar="COLUMN", help="the ids or names in --weights")
    add("--weight-column", metavar="COLUMN", help="the weights in --weights")
    add("--weights-sheet", metavar="NAME", help="the sheet of --weights")
    add("--weights-encoding", metavar="NAME", help="the encoding of --weights")
    add("--weights-separator", type=_separator, metavar="CHAR", help="the separator of --weights")
    add("--weights-decimal", choices=[".", ","], metavar="MARK", help="its decimal mark")
    add("--weights-header-row", type=whole_number(0, 10**9), metavar="N", help="its header row")


def _separator(text: str) -> str:
    separator = _SEPARATORS.get(text.lower(), text)
    if len(separator) != 1:
        raise argparse.ArgumentTypeError("give one character, or comma, semicolon, tab or space")
    return separator


def _telephones(text: str) -> str:
    if text.lower() in (ANY_COUNTRY, EXACT):
        return text.lower()
    if (region := region_of(text)) is None:
        raise argparse.ArgumentTypeError("give auto, exact, or a country such as GB or 44")
    return region
