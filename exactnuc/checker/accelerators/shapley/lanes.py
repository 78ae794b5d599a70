"""The margins of a table of integers, each block of which is the lanes of one long integer."""

import struct
from collections.abc import Iterable

from ...coalitions import Vector
from ..blocks import IntegerBlock
from ..lanes import TOP_BIT_FLIPPED
from .margins import both_shares

SPARE_BYTES = 2  # Up to 30 players, no sum has more than 2^16 terms.


def sums_by_size(lanes: int, bits: int, width: int) -> list[int]:
    """Fold the lanes in half for each player. The upper half's coalitions are one larger."""
    by_size = [lanes]
    for player in reversed(range(bits)):
        half = 8 * width << player
        mask = (1 << half) - 1
        lower = [each & mask for each in by_size]
        upper = [each >> half for each in by_size]
        by_size = [a + b for a, b in zip([*lower, 0], [0, *upper], strict=True)]
    return by_size


def unpacked(lanes: int, count: int, width: int) -> list[int]:
    """Each lane's number."""
    data = lanes.to_bytes(count * width, "little")
    return [int.from_bytes(data[k : k + width], "little") for k in range(0, len(data), width)]


def unsigned_lanes(block: IntegerBlock, entry_width: int) -> int:
    """Each entry plus half its range, which flips its top bit."""
    width = entry_width + SPARE_BYTES
    buffer = bytearray(len(block.data) // entry_width * width)
    for k in range(entry_width):
        plane = block.data[k::entry_width]
        buffer[k::width] = plane.translate(TOP_BIT_FLIPPED) if k == entry_width - 1 else plane
    return int.from_bytes(buffer, "little")


def integer_shares(blocks: Iterable[IntegerBlock], letter: str, n: int, bits: int) -> Vector:
    """A constant added to every entry, the empty set's too, changes no v(S ∪ {i}) − v(S)."""
    entry_width = struct.calcsize(f"<{letter}")
    width = entry_width + SPARE_BYTES
    columns = [0] * (n - bits + 1)
    rows = []
    for number, block in enumerate(blocks):
        lanes = unsigned_lanes(block, entry_width)
        columns[number.bit_count()] += lanes
        rows.append(sums_by_size(lanes, bits, width))
    return both_shares([unpacked(each, 2**bits, width) for each in columns], rows, 1)
