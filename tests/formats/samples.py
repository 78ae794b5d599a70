"""One three-player game, whose values differ from each other, as people save it."""

from fractions import Fraction

from exactnuc.formats.games import load_game

BINARY = [Fraction(text) for text in ("1", "2.5", "7", "0.25", "4", "5.75", "12")]
BY_SIZE = ["1", "2.5", "0.25", "7", "4", "5.75", "12"]
MEMBERS = [(0,), (1,), (2,), (0, 1), (0, 2), (1, 2), (0, 1, 2)]
TOWNS = ("Åby", "Mill End", "Cork")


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
