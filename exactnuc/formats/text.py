"""The bytes of a file or of standard input, and the text that they spell."""

import codecs
import os
import re
import sys
from typing import BinaryIO

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.files import StrPath, require_path
from exactnuc.base.text import printable

MAX_NESTING = 50


MAX_FILE_BYTES = 512 << 20

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CODE_PAGES = ("cp1250", "cp1251", "cp1252", "cp1253", "cp932", "gb18030", "cp950", "cp949")
# Western text has accents here and there; other scripts have long runs of high bytes.
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}|(?<![A-Za-z])[\x81-\x9f\xc0-\xff]{2,3}(?![A-Za-z])")
_RARER_CODE_PAGES = (
    *("cp1254", "cp1255", "cp1256", "cp1257", "cp874", "cp850", "cp852", "cp866"),
    *("koi8_r", "iso8859_2", "iso8859_5", "euc_jp", "mac_roman", "mac_cyrillic"),
)
_SAMPLE_BYTES = 1 << 16


def place_of(source: StrPath) -> str:
    """What a message calls a file. A name that no file can have is refused."""
    require_path(source)
    return "standard input" if source == "-" else printable(os.fspath(source))


def read_text(source: StrPath) -> str:
    """The text of a file, or of standard input for "-", with line feeds for line ends."""
    return decode(read_bytes(source), place_of(source))[0]


def read_bytes(source: StrPath) -> bytes:
    place = place_of(source)
    try:
        if source != "-":
            with open(source, "rb") as stream:
                _refuse_large(os.fstat(stream.fileno()).st_size, place)
                return _drained(stream, place)
        if sys.stdin is None:
            raise InputError("cannot read standard input: it is closed")
        if not hasattr(sys.stdin, "buffer"):
            return sys.stdin.read().encode()
        return _drained(sys.stdin.buffer, place)
    except OSError as error:
        raise InputError(f"cannot read {place}: {error.strerror}") from error


def _drained(stream: BinaryIO, place: str) -> bytes:
    """A pipe has no size to ask for, so count while reading."""
    blocks, size = [], 0
    while block := stream.read(1 << 24):
        size += len(block)
        _refuse_large(size, place)
        blocks.append(block)
    return b"".join(blocks)


def _refuse_large(size: int, place: str) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(
            f"{place}: a file may have at most {MAX_FILE_BYTES >> 20} MiB; "
            "save a larger table as .npy"
        )


def decode(content: bytes, place: str) -> tuple[str, str | None]:
    """The text, and the name of its code page if that had to be guessed."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(content) or "UTF-8"
    guessed = None
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding).count("\n") + 1
        if marked or encoding != "UTF-8" or not (guessed := _code_page(content)):
            raise InputError(
                f"{place}, line {line}: this is not {encoding} text; save the file as UTF-8"
            ) from error
        text = content.decode(guessed)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (nul := text.find("\0")) >= 0:
        line = text.count("\n", 0, nul) + 1
        raise InputError(f"{place}, line {line}: there is a NUL character, so this is not text")
    # DOS ends a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a"), guessed


def other_readings(text: str, guessed: str | None) -> list[str]:
    """What the same bytes say in each code page, in case the guess was wrong."""
    if guessed is None or text.isascii():
        return []
    content = text.encode(guessed, errors="replace")
    return [content.decode(name, errors="replace") for name in _CODE_PAGES + _RARER_CODE_PAGES]


def _unmarked_utf16(content: bytes) -> str | None:
    """Digits and separators in UTF-16 have a zero in every other byte."""
    even, odd = content[0:400:2], content[1:400:2]
    if 2 * odd.count(0) > len(odd) > 4 * even.count(0):
        return "UTF-16-LE"
    if 2 * even.count(0) > len(even) > 4 * odd.count(0):
        return "UTF-16-BE"
    return None


def _code_page(content: bytes) -> str | None:
    """A legacy code page that fits. All agree on digits, so a wrong one only misspells names."""
    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start() if first else 0) + 1
    sample = content[start : start + _SAMPLE_BYTES]
    if len(sample) == _SAMPLE_BYTES:
        sample = sample.rpartition(b"\n")[0] or sample
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if b"\0" in sample or sum(not character.isascii() for character in as_utf8) >= 2 * broken:
        return None  # binary, or UTF-8 with stray bytes
    if not _OTHER_SCRIPT.search(sample) and _fits(content, "cp1252"):
        return "cp1252"
    from charset_normalizer import from_bytes

    # Digits and separators are the same in every code page, and only drown the evidence.
    words = re.findall(rb"[A-Za-z\x80-\xff][@-\xff]*+", sample)
    prose = b" ".join(word for word in words if not word.isascii())
    matches = from_bytes(prose, cp_isolation=list(_CODE_PAGES), preemptive_behaviour=False)
    candidates = [*(match.encoding for match in matches), "cp1252"]
    return next((name for name in candidates if _fits(content, name)), None)


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def too_deep(place: str) -> LimitError:
    return LimitError(f"{place}: brackets may be nested at most {MAX_NESTING} deep")
