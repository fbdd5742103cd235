"""Turns bytes into text, and text into lines and words, for every format."""

import codecs
import html
import re
import unicodedata
import zlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_FILE_BYTES, MAX_TIES
from shapley_gui.formats.source import file_too_large
from shapley_gui.formats.syntax.names import quoted
from shapley_gui.notices import counted

ENCODINGS = (
    ("Unicode (UTF-8)", "utf-8"),
    ("Unicode (UTF-16)", "utf-16"),
    ("Western European (Windows-1252)", "cp1252"),
    ("Central European (Windows-1250)", "cp1250"),
    ("Cyrillic (Windows-1251)", "cp1251"),
    ("Greek (Windows-1253)", "cp1253"),
    ("Turkish (Windows-1254)", "cp1254"),
    ("Hebrew (Windows-1255)", "cp1255"),
    ("Arabic (Windows-1256)", "cp1256"),
    ("Baltic (Windows-1257)", "cp1257"),
    ("Western European (Mac)", "mac_roman"),
    ("Western European (DOS)", "cp850"),
    ("Chinese, simplified (GB18030)", "gb18030"),
    ("Chinese, traditional (Big5)", "cp950"),
    ("Japanese (Shift JIS)", "cp932"),
    ("Korean (Windows-949)", "cp949"),
)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,80}?encoding\s*=\s*[\"']([\w.-]{1,30})")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_WORD_BETWEEN_COMMAS = re.compile(r'"([^"]*)"|([^\s,]+)')
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,20}[^\x00-\x7f][^\s,;\"<>]{0,30}")
_REFERENCE = re.compile(r"&#?\w{1,10};")
_GAP, _ANY_GAP = re.compile(r"\s"), re.compile(r"[\s,]")
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte)
    for byte in range(128, 256)
}
_ASCII = bytes(range(128))
_CHUNK = 1 << 16


def gunzip(context: ReadContext) -> ReadContext:
    """The context with what a gzip file holds, as SNAP and others hand out their networks."""
    data = context.source.data
    if len(data) > MAX_FILE_BYTES:
        raise file_too_large(context.source.name)
    if not data.startswith(b"\x1f\x8b"):
        return context
    unpacker = zlib.decompressobj(wbits=31)
    pieces, size = [], 0
    try:
        for start in range(0, len(data), _CHUNK // 4):
            context.progress.check()
            pieces.append(unpacker.decompress(data[start : start + _CHUNK // 4]))
            size += len(pieces[-1])
            if size > MAX_FILE_BYTES:
                raise file_too_large(context.source.name)
    except zlib.error as error:
        raise context.truncated(0, "The packed file cannot be unpacked.") from error
    if not unpacker.eof or unpacker.unused_data.strip(b"\0"):
        raise context.truncated(0, "The packed file does not end where it should.")
    return replace(context, source=replace(context.source, data=b"".join(pieces)))


def decode(context: ReadContext) -> tuple[str, str]:
    """The text, with plain line ends and composed accents, and the encoding that it had."""
    encoding = context.options.encoding
    if encoding is None:
        text, encoding = _decode_by_guess(context)
    else:
        text = _decode_as(context, encoding)
    context.progress.check()
    text = text.rstrip("\0\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = "".join(normalize(chunk) for chunk in line_chunks(context.part(0, 0), text))
    if not text or text.isspace():
        raise context.error(
            0, "The file is empty.", "Choose another file, or export this one again."
        )
    if "\0" in text or len(_CONTROL.findall(text, 0, 2000)) > 2 + min(len(text), 2000) // 50:
        raise context.error(
            text.count("\n", 0, text.find("\0") + 1) + 1,
            "This is not text, nor a kind of workbook that can be read.",
            "Export the network from the program that made it, for example as CSV or GraphML.",
        )
    return text, encoding


def normalize(text: str) -> str:
    """Names that look the same become the same."""
    for character in _INVISIBLE:
        text = text.replace(character, "")
    return unicodedata.normalize("NFC", text.replace("\u00a0", " "))


def _decode_as(context: ReadContext, encoding: str) -> str:
    data = context.source.data
    try:
        return data.decode(encoding).encode("utf-8").decode("utf-8")  # No lone surrogates.
    except UnicodeDecodeError as error:
        raise context.error(
            data.count(b"\n", 0, error.start) + 1,
            f"The text is not in the encoding {encoding}, or the file is cut short.",
            "Choose another encoding, or save the file again as UTF-8.",
            ("encoding",),
        ) from error
    except (LookupError, ValueError) as error:
        raise context.error(
            0,
            f"{quoted(encoding)} is not a known text encoding.",
            "Choose one such as utf-8 or cp1252.",
            ("encoding",),
        ) from error


def _decode_by_guess(context: ReadContext) -> tuple[str, str]:
    data = context.source.data
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding := marked or _unmarked_utf16(data[:2000]):
        return _decode_as(context, encoding), encoding
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        declared = _XML_ENCODING.match(data)
    if declared and not declared[1].lower().startswith((b"utf", b"iso-8859-1")):
        return _decode_as(context, declared[1].decode()), declared[1].decode()
    if declared and declared[1].lower().startswith(b"iso"):
        encoding = "cp1252" if declared[1].lower() == b"iso-8859-1" else declared[1].decode()
        return _decode_as(context, encoding), encoding
    return _decode_legacy(context), "cp1252"


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) < max(2, len(start) // 20) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_legacy(context: ReadContext) -> str:
    """Windows-1252, or UTF-8 into which a few such letters were pasted."""
    data = context.source.data
    foreign = len(data.translate(None, _ASCII))
    stray = len(data) - len(data.decode("utf-8", errors="ignore").encode())
    mixed = stray * 3 <= foreign
    text = data.decode("utf-8" if mixed else "ascii", errors="surrogateescape")
    text = "".join(chunk.translate(_STRAY_BYTES) for chunk in line_chunks(context.part(0, 0), text))
    example = _FOREIGN_WORD.search(text, 0, 4 * _CHUNK)
    context.note_choice(
        "The file does not say how its letters are encoded, so "
        f"{counted(stray if mixed else foreign, 'special letter')} had to be guessed as Western "
        f"European (Windows-1252){', as in ' + quoted(example[0]) if example else ''}. "
        "If names look wrong, choose another encoding."
    )
    return text


def line_chunks(context: ReadContext, text: str) -> Iterator[str]:
    """The text in runs of whole lines, with progress reported between them."""
    start = 0
    while start < len(text):
        context.report(start / len(text))
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        yield text[start:end]
        start = end


def numbered_lines(
    context: ReadContext, text: str, *, may_be_long: bool = False
) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, without outer spaces, each with its number from 1.

    A line with more words than there may be ties is refused, unless the caller sees to that.
    """
    context.check_limit(text.count("\n"), "lines")
    number = 0
    for chunk in line_chunks(context, text):
        is_long = len(chunk) > MAX_TIES and not may_be_long
        for line in chunk.removesuffix("\n").split("\n"):
            number += 1
            if line := line.strip():
                if is_long:
                    check_line_length(context, line, number)
                yield number, line


def check_line_length(context: ReadContext, line: str, number: int) -> None:
    """Refuses a line of too many ties before it is split, which would fill the memory."""
    count = -2  # A vertex and a type may come first.
    for piece in split_long_line(line) if len(line) > MAX_TIES else ():
        context.progress.check()
        context.check_limit(count := count + len(piece.replace(",", " ").split()), "ties", number)


def split_long_line(line: str) -> Iterator[str]:
    """A line in pieces that are short enough to split, cut between words."""
    start = 0
    while start < len(line):
        gap = _GAP.search(line, start + _CHUNK, start + 2 * _CHUNK) or _ANY_GAP.search(
            line, start + _CHUNK
        )
        end = gap.end() if gap else len(line)
        yield line[start:end]
        start = end


def count_ties_ahead(context: ReadContext, text: str, mark: re.Pattern[str]) -> None:
    """Refuses a text with too many of the marks that make a tie, sooner than parsing would."""
    if len(text) > 4 * MAX_TIES:
        context.check_limit(
            sum(1 for _ in context.cancellable(islice(mark.finditer(text), MAX_TIES + 1))), "ties"
        )


def unescape_entities(text: str) -> str:
    """Writes out character references such as &#233; and &amp;."""
    return _REFERENCE.sub(lambda found: html.unescape(found[0]), text) if "&" in text else text


def last_line(text: str) -> int:
    return text.rstrip().count("\n") + 1


def split_words(line: str) -> list[str]:
    """Split at white space, except between double quotes."""
    if '"' not in line:
        return line.split()
    return [bare or inside.strip() for inside, bare in _WORD.findall(line)]


def split_words_and_commas(line: str) -> list[str]:
    """Split at white space and commas, except between double quotes."""
    if '"' not in line:
        return line.replace(",", " ").split()
    return [bare or inside.strip() for inside, bare in _WORD_BETWEEN_COMMAS.findall(line)]
