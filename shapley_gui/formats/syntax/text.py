"""Turns a file's bytes into text: unpacks gzip, finds the encoding, and normalises the result.

A `ReadContext` holds the file (`source`) and the user's options. Its `error` and `truncated` build
an `InputError` for a line number (0 for the whole file), and `note_choice` adds a notice for the
user.
"""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from dataclasses import replace

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_FILE_BYTES
from shapley_gui.formats.source import file_too_large
from shapley_gui.formats.syntax.lines import line_chunks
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
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,20}[^\x00-\x7f][^\s,;\"<>]{0,30}")
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte)
    for byte in range(128, 256)
}
"""The Windows-1252 letter for each byte that "surrogateescape" could not decode."""
_ASCII = bytes(range(128))
_SAMPLE_LENGTH = 2000
"""How much of a file's start is searched for signs that it is binary, or UTF-16."""
_SEARCHED_FOR_EXAMPLE = 1 << 18
_GZIP_CHUNK = 1 << 20
"""How many bytes are unpacked between two checks of the size."""


def gunzip(context: ReadContext) -> ReadContext:
    """Returns a context with the file decompressed if it is gzip, and else the same context.

    The SNAP collection publishes networks as gzip. Raises `InputError` if it is damaged or too
    large.
    """
    data = context.source.data
    if len(data) > MAX_FILE_BYTES:
        raise file_too_large(context.source.name)
    if not data.startswith(b"\x1f\x8b"):
        return context
    stream, pieces, size = gzip.GzipFile(fileobj=io.BytesIO(data)), [], 0
    try:
        while piece := stream.read(_GZIP_CHUNK):
            context.progress.check()
            pieces.append(piece)
            if (size := size + len(piece)) > MAX_FILE_BYTES:
                raise file_too_large(context.source.name)
    except (zlib.error, gzip.BadGzipFile) as error:
        raise context.truncated(0, "The packed file cannot be unpacked.") from error
    except EOFError as error:
        raise context.truncated(0, "The packed file does not end where it should.") from error
    return replace(context, source=replace(context.source, data=b"".join(pieces)))


def decode(context: ReadContext) -> tuple[str, str]:
    """Returns (the file's text, normalised and with LF line ends; the name of its encoding).

    The encoding is the user's choice, or is guessed. Raises `InputError` for a file that is empty,
    binary or not in that encoding.
    """
    if (encoding := context.options.encoding) is None:
        text, encoding = _decode_by_guess(context)
    else:
        text = _decode_as(context, encoding)
    context.progress.check()
    text = text.rstrip("\0\x1a")  # Padding, and the end-of-file mark of DOS.
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = "".join(normalize(chunk) for chunk in line_chunks(context.part(0, 0), text))
    if not text or text.isspace():
        remedy = "Choose another file, or export this one again."
        raise context.error(0, "The file is empty.", remedy)
    start = text[:_SAMPLE_LENGTH]
    max_controls = 2 + len(start) // 50  # Text has a stray one; random bytes have one in ten.
    if "\0" in text or len(_CONTROL.findall(start)) > max_controls:
        raise context.error(
            text.count("\n", 0, text.find("\0") + 1) + 1,
            "This is not text, nor a kind of workbook that can be read.",
            "Export the network from the program that made it, for example as CSV or GraphML.",
        )
    return text, encoding


def normalize(text: str) -> str:
    """Composes accents (NFC), drops invisible characters, and makes no-break spaces plain."""
    for character in _INVISIBLE:
        text = text.replace(character, "")
    return unicodedata.normalize("NFC", text.replace("\u00a0", " "))


def _decode_as(context: ReadContext, encoding: str) -> str:
    """Decodes the file strictly. An error names the line at which the encoding does not fit."""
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
        cause = f"{quoted(encoding)} is not a known text encoding."
        remedy = "Choose one such as utf-8 or cp1252."
        raise context.error(0, cause, remedy, ("encoding",)) from error


def _decode_by_guess(context: ReadContext) -> tuple[str, str]:
    """Returns the text and its encoding.

    Tries a byte-order mark, the look of UTF-16, strict UTF-8, what XML declares, and Windows-1252.
    """
    data = context.source.data
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding := marked or _unmarked_utf16(data[:_SAMPLE_LENGTH]):
        return _decode_as(context, encoding), encoding
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        declared = _XML_ENCODING.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        # As in browsers, Latin-1 is taken to mean Windows-1252.
        encoding = "cp1252" if declared[1].lower() == b"iso-8859-1" else declared[1].decode()
        return _decode_as(context, encoding), encoding
    return _decode_legacy(context), "cp1252"


def _unmarked_utf16(start: bytes) -> str | None:
    """Returns "utf-16-le" or "utf-16-be" for UTF-16 without a byte-order mark, or else None.

    The sign is that at least one byte in 20 is zero, and nearly all of those at odd, or even,
    offsets.
    """
    even, odd = start[::2].count(0), start[1::2].count(0)
    has_many_zeros = max(even, odd) >= max(2, len(start) // 20)
    if not has_many_zeros or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_legacy(context: ReadContext) -> str:
    """Decodes a file that is not valid UTF-8 as Windows-1252, and adds a notice of that guess.

    If most of its non-ASCII bytes are valid UTF-8, only the others are read as Windows-1252.
    """
    data = context.source.data
    non_ascii = len(data.translate(None, _ASCII))
    stray = len(data) - len(data.decode("utf-8", errors="ignore").encode())
    mixed = stray * 3 <= non_ascii  # At least two in three of the non-ASCII bytes are UTF-8.
    text = data.decode("utf-8" if mixed else "ascii", errors="surrogateescape")
    text = "".join(chunk.translate(_STRAY_BYTES) for chunk in line_chunks(context.part(0, 0), text))
    example = _FOREIGN_WORD.search(text, 0, _SEARCHED_FOR_EXAMPLE)
    context.note_choice(
        "The file does not say how its letters are encoded, so "
        f"{counted(stray if mixed else non_ascii, 'special letter')} had to be guessed as Western "
        f"European (Windows-1252){', as in ' + quoted(example[0]) if example else ''}. "
        "If names look wrong, choose another encoding."
    )
    return text
