"""Finds the numbers in an xlsx sheet that their cell's format shows with leading zeros."""

import re

_FORMAT = re.compile(rb'<numFmt numFmtId="(\d+)" formatCode="(0(?:\\?[ -]|0){1,40}0)"')
_CELL_STYLES = re.compile(rb"<cellXfs\b.*?</cellXfs>", re.DOTALL)
_STYLE = re.compile(rb"<xf\b(?:[^<>]*?\bnumFmtId=\"(\d+)\")?")
_STYLED_NUMBER = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})" s="(\d{1,9})"(?: t="n")?>')


def padded_styles(styles: bytes) -> dict[bytes, int]:
    """For the number of each style whose format is like 00000, how many digits it shows."""
    digits = {number: code.count(b"0") for number, code in _FORMAT.findall(styles)}
    listed = _CELL_STYLES.search(styles) if digits else None
    formats = _STYLE.findall(listed[0]) if listed else []
    return {b"%d" % at: digits[number] for at, number in enumerate(formats) if number in digits}


def padded_cells(sheet: bytes, styles: dict[bytes, int]) -> list[tuple[bytes, int, int]]:
    """The column's letters, the row's number and the digits shown, of each cell in such a style."""
    found = _STYLED_NUMBER.findall(sheet) if styles else []
    return [(letters, int(row), styles[style]) for letters, row, style in found if style in styles]
