"""One three-player game, whose values differ from each other, as people save it."""

import re
import warnings
import zipfile
from fractions import Fraction

import pytest
from openpyxl import Workbook

from exactnuc.base.errors import ExactnucWarning, InputError
from exactnuc.formats.games import load_game

BINARY = [Fraction(text) for text in ("1", "2.5", "7", "0.25", "4", "5.75", "12")]
BY_SIZE = ["1", "2.5", "0.25", "7", "4", "5.75", "12"]
MEMBERS = [(0,), (1,), (2,), (0, 1), (0, 2), (1, 2), (0, 1, 2)]
VALUES = [float(value) for value in BY_SIZE]
TOWNS = ("Åby", "Mill End", "Cork")
LABELS = ["+".join(TOWNS[k] for k in members) for members in MEMBERS]
FLAGS = [[int(k in members) for k in range(3)] for members in MEMBERS]


def rows(template, names="123", joiner=",", values=BY_SIZE):
    """A line for each coalition, with S for its label and V for its value."""
    return "".join(
        template.replace("V", "\0").replace("S", joiner.join(names[k] for k in members))
        .replace("\0", value) + "\n"
        for members, value in zip(MEMBERS, values, strict=True)
    )  # fmt: skip


def flags(template, separator=",", yes="1", no="0", values=BY_SIZE):
    return "".join(
        template.replace("V", value).replace(
            "F", separator.join(yes if k in members else no for k in range(3))
        )
        + "\n"
        for members, value in zip(MEMBERS, values, strict=True)
    )


def saved(folder, content, name="game.txt"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def loaded(folder, content, **options):
    return load_game(saved(folder, content), **options)


def values_of(game):
    return [game.characteristic.value(mask) for mask in range(1, 1 << len(game.players))]


def workbook(folder, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, cells in sheets.items():
        page = book.create_sheet(title)
        for row in cells:
            page.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(re.search(old, part) for part in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, re.sub(old, new, part))
    return path


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as raised:
        read(*arguments, **options)
    return str(raised.value)


def heard(read, *arguments, **options):
    """What is read, and the warnings on the way, as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ExactnucWarning)
        result = read(*arguments, **options)
    return result, "\n".join(str(each.message) for each in caught)


def silently(read, *arguments, **options):
    result, warned = heard(read, *arguments, **options)
    assert not warned
    return result
