"""What the scans of xlsx and ods share: both are zip archives of XML files, called parts.

A scan measures a workbook before the library calamine parses it, to refuse one that would fill the
memory, and finds what calamine omits.
"""

import html
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.prescan.errors import damaged
from shapley_gui.formats.limits import MAX_FILE_BYTES
from shapley_gui.formats.source import file_too_large
from shapley_gui.formats.syntax.numbers import count_or_none

ZIP_START = b"PK\x03\x04"
CHUNK = 1 << 18
MOST_TEXT_BYTES = 4 * MAX_FILE_BYTES
"""The most text that a workbook may hold once every shared or repeated text is written out."""

Merged = tuple[tuple[int, int], tuple[int, int]]
"""The row and column, from 0, of the first and the last cell of a merged range."""


@dataclass
class SheetFacts:
    """What calamine does not tell about a sheet. Row numbers count from 1, and columns from 0."""

    cells: int = 0
    """The area from A1 to the last row and column that hold a value."""
    uncalculated: list[tuple[int, int]] = field(default_factory=list)
    """The row's number and the column of each formula that has no stored result."""
    merged: list[Merged] = field(default_factory=list)
    padded: list[tuple[int, int, int]] = field(default_factory=list)
    """The row's number, the column and the digits shown, of each number with leading zeros."""


class Archive:
    """An opened xlsx or ods file.

    Raises for any other zip archive, a damaged one, and one that unpacks to more than the limit.
    """

    def __init__(self, context: ReadContext) -> None:
        self.context = context
        self.zip = zipfile.ZipFile(io.BytesIO(context.source.data))
        members = self.zip.infolist()
        if sum(member.file_size for member in members) > MAX_FILE_BYTES:
            raise file_too_large(context.source.name)
        self.parts = {member.filename.lower().replace("\\", "/"): member for member in members}
        """By their names in lower case, as calamine finds them."""
        self.is_ods = "content.xml" in self.parts
        is_xlsx = any(name.endswith("workbook.xml") for name in self.parts)
        if not (self.is_ods or is_xlsx):
            raise context.error(
                0,
                "This is a zip archive, or a kind of document that cannot be read.",
                "Unpack it, or save it as xlsx, CSV or GraphML in the program that made it.",
            )
        # In an ambiguous file, calamine might read another part than the one that was scanned.
        is_ambiguous = (self.is_ods and is_xlsx) or len(self.parts) < len(members)
        methods = {member.compress_type for member in members}
        if is_ambiguous or not methods <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise damaged(context)

    def pieces(self, name: str) -> Iterator[bytes]:
        """Yields the XML of the part `name` in pieces of about `CHUNK` bytes, and reports progress.

        A piece is cut before a closing tag if it has one. Raises if the XML declares an entity.
        """
        member, rest = self.parts[name], b""
        with self.zip.open(member) as stream:
            while chunk := stream.read(CHUNK):
                self.context.report(stream.tell() / member.file_size)
                piece = rest + chunk
                if b"<!ENTITY" in piece:
                    raise damaged(self.context)
                end = piece.rfind(b"</")
                # Failing that, cuts before the last tag, holding back at most half a chunk.
                end = end if end > 0 else max(piece.rfind(b"<"), len(piece) - CHUNK // 2)
                yield piece[:end]
                rest = piece[end:]
        yield rest

    def with_parts(self, replaced: Mapping[str, bytes]) -> bytes:
        """Returns the bytes of the zip file with new contents for the parts named in `replaced`."""
        if not replaced:
            return self.context.source.data
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as copy:
            for name, member in self.parts.items():
                copy.writestr(member.filename, replaced.get(name) or self.zip.read(member))
        return packed.getvalue()


def xml_attribute(tag: bytes, name: bytes) -> str:
    """Returns the value of an attribute in the text of a tag; empty if it has none."""
    found = re.search(rb"[\s:]" + name + rb"""\s*=\s*(["'])(.*?)\1""", tag)
    return html.unescape(found[2].decode(errors="replace")) if found else ""


def parse_digits(digits: bytes) -> int:
    """Returns the value of a string of digits, or 0 if it is not one.

    Only 18 significant digits are read, which is enough to exceed every limit.
    """
    return count_or_none(digits.decode()) or 0
