"""Strict reading: the format's common rules, and the two ways in which a check can fail."""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from os import PathLike

LATEST_VERSION = 3
MAX_BYTES = 2**28
MAX_DIGITS = 200_000
MAX_PLAYERS = 500

RATIONAL = re.compile(r"-?[0-9]+(?:/0*[1-9][0-9]*+)?")


class Invalid(Exception):
    """The certificate breaks a condition of the format."""


class Unreadable(Exception):
    """No verdict: a file cannot be read, or is past a limit."""


def require(holds: bool, otherwise: str) -> None:
    """A condition of the format."""
    if not holds:
        raise Invalid(otherwise)


def limit(amount: int, most: int, what: str) -> None:
    """A limit of this checker, which is no part of the format."""
    if amount > most:
        raise Unreadable(f"past the checker's limit of {most:,} {what}")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the place before the message of any condition that fails inside."""
    try:
        yield
    except Invalid as error:
        raise Invalid(f"{place} {error}") from None


def _without_duplicates(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """A JSON object, none of whose keys may repeat."""
    members = dict(pairs)
    require(len(members) == len(pairs), "an object has a duplicate key")
    return members


def _refuse_float(text: str) -> None:
    """A certificate has no JSON floats."""
    raise Invalid(f"{text:.40} is a JSON float; a rational is a string")


def load(path: str | PathLike[str]) -> object:
    """Read a file of JSON in UTF-8 that has no floats and no duplicate keys."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
        limit(len(data), MAX_BYTES, "bytes of JSON")
        return json.loads(
            data.decode("utf-8"),
            object_pairs_hook=_without_duplicates,
            parse_float=_refuse_float,
            parse_constant=_refuse_float,
        )
    except OSError as error:
        raise Unreadable(f"cannot be read as JSON: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        cause = str(error).partition("; use sys.")[0]  # Python's advice is for programmers.
        raise Unreadable(f"cannot be read as JSON: {cause}") from None


def _integer(text: str) -> int:
    """The integer with these digits. int() alone may refuse more than 640 of them."""
    if len(text) <= 640:
        return int(text)
    limit(len(text.lstrip("-")), MAX_DIGITS, "digits")
    return int(Decimal(text))


def rational(text: object, place: str) -> Fraction:
    """A rational is a string, -?digits or -?digits/digits, with a denominator that is not 0."""
    if not isinstance(text, str) or not RATIONAL.fullmatch(text):
        raise Invalid(f"{place}: not a rational")
    numerator, _, denominator = text.partition("/")
    if not denominator:
        return Fraction(_integer(numerator))
    return Fraction(_integer(numerator), _integer(denominator))


@dataclass
class Document:
    """A certificate as it is read: its version, and by place the keys that are still unread."""

    version: int = LATEST_VERSION
    unread: dict[str, set[str]] = field(default_factory=dict)

    def require_all_read(self) -> None:
        """A key that nothing has read is unknown, or belongs to another kind of certificate."""
        for place, keys in self.unread.items():
            if keys:
                raise Invalid(f"{place} has an unknown key: {sorted(map(str, keys))!a:.200}")


@dataclass
class Field:
    """A JSON value and its place. Each method returns it as one type, or raises Invalid."""

    value: object
    place: str
    document: Document

    def _members(self) -> dict[str, object]:
        """An object, all of whose keys must be read in the end."""
        if not isinstance(self.value, dict):
            raise Invalid(f"{self.place} must be an object")
        if self.place not in self.document.unread:
            self.document.unread[self.place] = set(self.value)
        return self.value

    def __contains__(self, key: str) -> bool:
        """Whether an object has an optional key."""
        return key in self._members()

    def __getitem__(self, key: str) -> "Field":
        """A key that an object must have."""
        members = self._members()
        if key not in members:
            raise Invalid(f"{self.place} lacks the key {key!r}")
        self.document.unread[self.place].discard(key)
        return Field(members[key], f"{self.place}.{key}", self.document)

    def needs(self, feature: str, version: int) -> None:
        """A certificate that uses a feature must state the version that brought it, or a later."""
        require(self.document.version >= version, f"{feature} needs version {version}")

    def listed(self, length: int | None = None, *, may_be_empty: bool = False) -> list[object]:
        """A list, of this length if one is given."""
        if not isinstance(self.value, list):
            raise Invalid(f"{self.place} must be a list")
        if length is not None and len(self.value) != length:
            raise Invalid(f"{self.place} must have {length} entries")
        if not self.value and not may_be_empty:
            raise Invalid(f"{self.place} must not be empty")
        return self.value

    def each(self, length: int | None = None, *, may_be_empty: bool = False) -> list["Field"]:
        """The entries of a list. Their places count from 1."""
        entries = enumerate(self.listed(length, may_be_empty=may_be_empty), 1)
        return [Field(entry, f"{self.place}#{number}", self.document) for number, entry in entries]

    def text(self) -> str:
        """A string."""
        if not isinstance(self.value, str):
            raise Invalid(f"{self.place} must be a string")
        return self.value

    def one_of(self, words: Collection[str]) -> str:
        """One of these strings."""
        if self.text() not in words:
            raise Invalid(f"{self.place} must be one of {tuple(words)}")
        return self.text()

    def names(self) -> tuple[str, ...]:
        """A non-empty list of distinct, non-empty strings."""
        names = tuple(name.text() for name in self.each())
        are_distinct = len(set(names)) == len(names)
        require(are_distinct and "" not in names, f"{self.place}: a name is empty or repeated")
        limit(len(names), MAX_PLAYERS, "players or parameters")
        return names

    def rational(self) -> Fraction:
        """A rational."""
        return rational(self.value, self.place)

    def amount(self) -> Fraction:
        """A rational that is not negative."""
        amount = self.rational()
        require(amount >= 0, f"{self.place} must not be negative")
        return amount

    def vector(self, length: int) -> tuple[Fraction, ...]:
        """A list of so many rationals."""
        entries = self.listed(length, may_be_empty=True)
        return tuple([rational(entry, self.place) for entry in entries])

    def amounts(self, length: int) -> tuple[Fraction, ...]:
        """A list of so many rationals, none negative."""
        return tuple(entry.amount() for entry in self.each(length))

    def index(self, count: int) -> int:
        """A JSON integer from 1 to `count`, less 1. A boolean is not an integer."""
        if type(self.value) is not int or not 1 <= self.value <= count:
            raise Invalid(f"{self.place} must be a whole number from 1 to {count}")
        return self.value - 1

    def indices(self, count: int, length: int | None = None) -> tuple[int, ...]:
        """A non-empty list of indices with no repeats, in the order written."""
        indices = tuple([entry.index(count) for entry in self.each(length)])
        require(len(set(indices)) == len(indices), f"{self.place} repeats a number")
        return indices


def is_proved(certificate: Field) -> bool:
    """`verdict` is "proved" or "refuted"."""
    return certificate["verdict"].one_of(["proved", "refuted"]) == "proved"
