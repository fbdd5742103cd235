"""Converters for argparse, which check the value of a flag and say what it should be."""

import argparse
from collections.abc import Callable
from enum import StrEnum

from shapley_gui.formats.options import ANY_COUNTRY, EXACT, MIXED
from shapley_gui.formats.syntax.numbers import number_or_none
from shapley_gui.formats.syntax.telephones import region_of

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}


def one_of(kind: type[StrEnum]) -> Callable[[str], StrEnum]:
    """Returns a converter from a string to the member of the enum `kind` with that value."""

    def convert(name: str) -> StrEnum:
        if name not in list(kind):
            raise argparse.ArgumentTypeError(f"choose from {', '.join(kind)}, not {name!r}")
        return kind(name)

    return convert


def whole_number(least: int, most: int) -> Callable[[str], int]:
    """Returns a converter for an integer from `least` to `most`, inclusive."""

    def convert(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return convert


def factor(most: int) -> Callable[[str], float]:
    """Returns a converter for a number above 0, up to `most`."""

    def convert(text: str) -> float:
        number = number_or_none(text)
        if number is None or not 0 < number <= most:
            raise argparse.ArgumentTypeError(f"give a number above 0, up to {most}")
        return number

    return convert


def share(most: float) -> Callable[[str], float]:
    """Returns a converter for a number from 0 to `most`."""

    def convert(text: str) -> float:
        number = number_or_none(text)
        if number is None or not 0 <= number <= most:
            raise argparse.ArgumentTypeError(f"give a number from 0 to {most:g}; 0.05 means 5 %")
        return number

    return convert


def separator(text: str) -> str:
    """Returns the column separator, given as a character or by a name such as "tab", or "mixed"."""
    character = _SEPARATORS.get(text.lower(), text)
    if len(character) != 1 and character != MIXED:
        raise argparse.ArgumentTypeError("give one character, or comma, semicolon, tab or space")
    return character


def telephones(text: str) -> str:
    """Parses --telephones.

    Returns "auto", "exact", or the ISO code of a country given as GB or 44.
    """
    if text.lower() in (ANY_COUNTRY, EXACT):
        return text.lower()
    if (region := region_of(text)) is None:
        raise argparse.ArgumentTypeError("give auto, exact, or a country such as GB or 44")
    return region
