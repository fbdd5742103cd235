"""Finds the numbers in an xlsx sheet that their cell's format shows with leading zeros.

A cell has the index of a style, as in <c r="B7" s="3">, and a style has the id of a number format.
"""

import re

_FORMAT = re.compile(rb'<numFmt numFmtId="(\d+)" formatCode="(0(?:\\?[ -]|0){1,40}0)"')
_CELL_STYLES = re.compile(rb"<cellXfs\b.*?</cellXfs>", re.DOTALL)
_STYLE = re.compile(rb"<xf\b(?:[^<>]*?\bnumFmtId=\"(\d+)\")?")
_STYLED_NUMBER = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})" s="(\d{1,9})"(?: t="n")?>')


def padded_styles(styles: bytes) -> dict[bytes, int]:
    """Returns how many digits each style shows, for the styles with a format like 00000.

    `styles` is the XML of styles.xml. A key is a style's index as cells spell it, such as b"3".
    """
    digits = {number: code.count(b"0") for number, code in _FORMAT.findall(styles)}
    listed = _CELL_STYLES.search(styles) if digits else None
    formats = _STYLE.findall(listed[0]) if listed else []
    return {b"%d" % at: digits[number] for at, number in enumerate(formats) if number in digits}


def padded_cells(sheet: bytes, styles: dict[bytes, int]) -> list[tuple[bytes, int, int]]:
    """Returns (column letters, row from 1, digits shown) for each number in one of the `styles`.

    `sheet` is some of a sheet's XML, and `styles` is the result of `padded_styles`.
    """
    found = _STYLED_NUMBER.findall(sheet) if styles else []
    return [(letters, int(row), styles[style]) for letters, row, style in found if style in styles]
