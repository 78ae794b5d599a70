"""The hashes that make up a fingerprint. No verdict depends on them."""

import hashlib
import json
import struct
from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from ..text import number_text

Canonical = dict[str, object]  # a JSON object whose rationals are in lowest terms


def object_digest(canonical: Canonical) -> str:
    """The SHA-256 of JSON in ASCII, with sorted keys and no spaces."""
    text = json.dumps(canonical, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def text_digest(values: Iterable[Fraction]) -> str:
    """The SHA-256 of some rationals in lowest terms, one a line."""
    digest = hashlib.sha256()
    for value in values:
        digest.update(f"{number_text(value)}\n".encode())
    return digest.hexdigest()


def int64_denominator(values: Iterable[Fraction]) -> int | None:
    """The least common denominator, if it and all the numerators over it fit in int64."""
    denominator = 1
    lowest = highest = 0  # the extreme numerators so far
    for value in values:
        factor = lcm(denominator, value.denominator) // denominator
        denominator *= factor
        numerator = value.numerator * (denominator // value.denominator)
        lowest = min(lowest * factor, numerator)
        highest = max(highest * factor, numerator)
        if lowest < -(2**63) or max(highest, denominator) >= 2**63:
            return None
    return denominator


def int64_digest(values: Iterable[Fraction], denominator: int) -> str:
    """The SHA-256 of the numerators over a common denominator, as int64."""
    digest = hashlib.sha256()
    for value in values:
        digest.update(struct.pack("<q", value.numerator * (denominator // value.denominator)))
    return digest.hexdigest()
