"""Checks the values of flags."""

import argparse
from collections.abc import Callable
from enum import StrEnum

from shapley_gui.formats.syntax.numbers import number_or_none


def add_choice(
    group: argparse._ActionsContainer, flag: str, kind: type[StrEnum], text: str
) -> None:
    def convert(name: str) -> StrEnum:
        if name not in list(kind):
            raise argparse.ArgumentTypeError(f"choose from {', '.join(kind)}, not {name!r}")
        return kind(name)

    group.add_argument(flag, type=convert, metavar="|".join(kind), help=text)


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return convert


def factor(most: int) -> Callable[[str], float]:
    def convert(text: str) -> float:
        number = number_or_none(text)
        if number is None or not 0 < number <= most:
            raise argparse.ArgumentTypeError(f"give a number above 0, up to {most}")
        return number

    return convert


def share(most: float) -> Callable[[str], float]:
    def convert(text: str) -> float:
        number = number_or_none(text)
        if number is None or not 0 <= number <= most:
            raise argparse.ArgumentTypeError(f"give a number from 0 to {most:g}; 0.05 means 5 %")
        return number

    return convert
