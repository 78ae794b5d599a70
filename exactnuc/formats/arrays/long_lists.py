"""Long lists of plain numbers.

A list that is unusual in any way is left to the general readers, which name what is wrong.
"""

import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from exactnuc.base import progress
from exactnuc.base.errors import LimitError
from exactnuc.base.exact.rationals import MAX_DIGITS
from exactnuc.base.text import counted
from exactnuc.formats.contents import Listed, NumberArray, ReadContext, Scaled
from exactnuc.formats.gaps import may_have_lost_one
from exactnuc.formats.numerals import is_title

MIN_BYTES = 1 << 16
MAX_PLAIN_VALUES = 1 << 26

_BLOCK_BYTES = 1 << 18
_HEAD = re.compile(
    rb"(?:\xef\xbb\xbf)?(?P<titles>(?:[#%A-Za-z\"][ -~]{0,200}\r?\n){0,20}?)\s*+"
    rb"(?:(?P<name>[A-Za-z]\w{0,50} ?(?:<-|=) ?)?(?P<opener>c\(|\[|\{)\s*+)?(?=[-+.0-9])"
)
_CLOSERS = {b"c(": b")", b"[": b"]", b"{": b"}"}
_TO_SPACES = bytes.maketrans(b"\r\n\t,", b"    ")
_SEPARATOR = re.compile(rb"(?<=[0-9.])[,\s]++")
_SAFE_DIGITS = 15  # every decimal this short is the shortest decimal of its nearest float64
_Number = TypeVar("_Number", bound=np.integer | np.floating)


def long_list(content: bytes, context: ReadContext) -> Listed | Scaled | None:
    """Exactly the numbers typed, as integers or as floats that mean their shortest decimals."""
    head = _HEAD.match(content) if len(content) >= MIN_BYTES else None
    if head is None:
        return None
    titles = head["titles"].decode().splitlines()
    words = [line for line in titles if not re.match("[#%] ", line)]
    if not all(is_title(line) and not re.search(r"[=:] *[-+.\d]", line) for line in words):
        return None
    tail = content[-100:]
    kept = tail.rstrip(b" \t\r\n;")
    if head["opener"]:
        if not kept.endswith(_CLOSERS[head["opener"]]):
            return None
        kept = kept[:-1].rstrip()
    start, stop = head.end(), len(content) - len(tail) + len(kept)
    commas = content.find(b",", start, stop) >= 0
    # Without brackets, several numbers on each of several lines may be the rows of a table.
    lines = not head["opener"] and content.find(b"\n", start, stop) >= 0
    if lines and commas:
        return None
    if stop - start > 2 * MAX_PLAIN_VALUES:
        _refuse_long(content.count(b"," if commas else b"\n", start, stop), context)
    decimals = any(content.find(mark, start, stop) >= 0 for mark in b".eE")
    numbers: Listed | Scaled | None
    blocks, count = [], 0
    try:
        for block in _parsed(content, start, stop, decimals, lines, commas):
            blocks.append(block)
            count += len(block)
            _refuse_long(count, context)
        numbers = Listed(np.concatenate(blocks))
    except LimitError:
        raise
    except _TooPreciseError:
        numbers = _fixed_point(content, start, stop, lines, commas)
    except ValueError:
        numbers = None
    if numbers is None:
        return None
    entries = numbers.numbers if isinstance(numbers, Listed) else numbers.numerators
    if lines and may_have_lost_one(entries) and content.count(b"\n", start, stop) >= len(entries):
        return None  # a blank line may be a lost value
    context.headings += [*titles, (head["name"] or b"").decode()]
    if words:
        context.notes.append(f"skipped {counted(len(words), 'title line')}")
    return numbers


def _refuse_long(count: int, context: ReadContext) -> None:
    if count > MAX_PLAIN_VALUES:
        raise LimitError(
            f"{context.source}: a text file may have at most {MAX_PLAIN_VALUES:,} values; "
            "save a larger table as .npy"
        )


class _TooPreciseError(ValueError):
    """A float64 would not keep what is typed."""


def _blocks(
    content: bytes, start: int, stop: int, lines: bool, commas: bool
) -> Iterator[tuple[bytes, int | None]]:
    """Runs of whole numbers with spaces between them, and how many each must hold."""
    while start < stop:
        progress.report("Reading", start, stop)
        reach = min(start + _BLOCK_BYTES + MAX_DIGITS, stop)
        cut = _SEPARATOR.search(content, min(start + _BLOCK_BYTES, stop), reach)
        if reach < stop and (not cut or cut.end() == reach):
            raise ValueError
        end = cut.end() if cut else stop
        block = content[start:end]
        if block.translate(None, b"0123456789.eE+-,\r\n\t "):
            raise ValueError
        if lines and (b" " in block or b"\t" in block) and re.search(rb"\S[ \t]++\S", block):
            raise ValueError
        if commas and re.search(rb",\s*+,", block):
            raise ValueError
        spaced = block.translate(_TO_SPACES)
        if not lines and re.search(rb" 0[0-9]", spaced):  # as in 1,000
            raise ValueError
        yield spaced, block.count(b",") + (end == stop) if commas else None
        start = end
    progress.report("Reading", stop, stop)


def _loaded(block: bytes, dtype: type[_Number], count: int | None) -> NDArray[_Number]:
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # older numpy reads an integer too large as a float
        try:
            numbers: NDArray[_Number] = np.loadtxt(
                [block.decode()], dtype=dtype, comments=None, ndmin=1
            )
        except Warning as warning:
            raise ValueError from warning
    if count not in (None, len(numbers)):
        raise ValueError
    return numbers


def _parsed(
    content: bytes, start: int, stop: int, decimals: bool, lines: bool, commas: bool
) -> Iterator[NumberArray]:
    for block, count in _blocks(content, start, stop, lines, commas):
        numbers = _loaded(block, np.float64, count) if decimals else _loaded(block, np.int64, count)
        if decimals and not _surely_short(block):
            tokens = block.decode().split()
            if max(map(len, tokens)) > 999 or re.search(rb"e[+-]?[0-9]{4}", block.lower()):
                raise ValueError
            pairs = zip(tokens, map(repr, numbers.tolist()), strict=True)
            if any(typed != short and Decimal(typed) != Decimal(short) for typed, short in pairs):
                raise _TooPreciseError
        yield numbers


def _surely_short(block: bytes) -> bool:
    """Whether each number has at most 15 significant digits, and lies well within float64's range.

    It does if no non-zero digit has another 15 to 31 places on in its run of digits, no run has 32
    digits, and no exponent has three.
    """
    codes = np.frombuffer(block.replace(b".", b"") + b" " * 64, dtype=np.uint8)
    digit = codes - ord("0") < 10
    exponent = codes[:-5] | 0x20 == ord("e")
    if (exponent & digit[2:-3] & digit[3:-2] & (digit[1:-4] | digit[4:-1])).any():
        return False
    run = digit
    for length in (1, 2, 4, 8):
        run = run[:-length] & run[length:]
    if (run[:-16] & run[16:]).any():
        return False
    non_zero = digit & (codes != ord("0"))
    ends = np.flatnonzero(run & non_zero[: len(run)]) + _SAFE_DIGITS
    while len(ends):
        if non_zero[ends].any():
            return False
        ends = ends[digit[ends + 1]] + 1
    return True


def _fixed_point(content: bytes, start: int, stop: int, lines: bool, commas: bool) -> Scaled | None:
    """Decimals too long for a float may still fit int64 over one power of ten."""
    wholes, places = [], []
    try:
        for block, count in _blocks(content, start, stop, lines, commas):
            if b"e" in block or b"E" in block:
                return None
            _loaded(block, np.float64, count)  # each has one point at most, in its proper place
            wholes.append(_loaded(block.replace(b".", b""), np.int64, count))
            codes = np.frombuffer(block + b" ", dtype=np.uint8)
            ends = np.flatnonzero((codes[:-1] != ord(" ")) & (codes[1:] == ord(" ")))
            points = np.flatnonzero(codes == ord("."))
            owners = np.searchsorted(ends, points)
            places.append(np.zeros(len(ends), dtype=np.int64))
            places[-1][owners] = ends[owners] - points
    except ValueError:
        return None
    numerators, shifts = np.concatenate(wholes), np.concatenate(places)
    most = int(shifts.max())
    if most > 18:
        return None
    factors = 10 ** (most - shifts)
    room = np.iinfo(np.int64).max // factors
    if ((numerators > room) | (numerators < -room)).any():
        return None
    return Scaled(numerators * factors, 10**most)
