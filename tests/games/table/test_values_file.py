"""Which encoding a values file gets, and what is read from each."""

import hashlib
import json
import struct
from fractions import Fraction

import numpy as np
import pytest

from exactnuc import Game, InputError, read_game, solve, verify
from exactnuc.games.description import game_from_description
from exactnuc.games.game import game_difference
from tests.benchmarks.games import table


def refutation(game):
    return verify(game, [-1] * len(game.players), check=False).certificate


def encoding_and_version(certificate):
    return certificate["game"]["values_file"]["encoding"], certificate["version"]


@pytest.mark.parametrize(
    ("size", "least", "largest", "encoding", "version"),
    [
        (19, 0, 1, "int64", 1),
        (20, -128, 127, "int8", 2),
        (20, 0, 128, "int16", 2),
        (20, -129, 1, "int16", 2),
        (20, -(2**15), 2**15 - 1, "int16", 2),
        (20, 0, 2**15, "int32", 2),
        (20, -(2**31), 2**31 - 1, "int32", 2),
        (20, 0, 2**31, "int64", 1),
        (20, -(2**31) - 1, 1, "int64", 1),
    ],
)
def test_integers_take_the_narrowest_encoding(size, least, largest, encoding, version, tmp_path):
    values = np.zeros(2**size - 1, np.int64)
    values[2], values[-1] = least, largest
    game = Game.from_values(values, order="binary")
    certificate = refutation(game)
    assert encoding_and_version(certificate) == (encoding, version)
    certificate.save(tmp_path / "proof.json")
    content, width = next(tmp_path.glob("*.values")).read_bytes(), int(encoding[3:]) // 8
    assert len(content) == width * len(values)
    assert content[2 * width : 3 * width] == least.to_bytes(width, "little", signed=True)
    assert game_difference(read_game(tmp_path / "proof.json"), game) is None


def test_floats_need_version_2_only_in_a_values_file():
    assert refutation(Game.from_values(table(8, 16), order="binary"))["version"] == 1
    values = table(8, 17)
    certificate = refutation(Game.from_values(values, order="binary"))
    assert encoding_and_version(certificate) == ("float64", 2)
    whole = json.loads(certificate.text())
    assert whole["version"] == 1
    assert whole["game"]["values"][::99] == [str(Fraction(repr(x))) for x in values.tolist()[::99]]


@pytest.mark.parametrize(
    ("last", "expected"),
    [(1000, ("float64", 2)), (Fraction(1, 3), ("text", 1)), (10**400, ("text", 1))],
    ids=["whole", "a third", "past floats"],
)
def test_floats_among_other_numbers(last, expected):
    values = [*[repr(1e-9 / 7), repr(1e3 / 7)] * (2**16 - 1), last]
    game = Game.from_values(values, order="binary")
    assert encoding_and_version(refutation(game)) == expected
    assert (game.value([1]), game.value(range(1, 18))) == (Fraction(values[0]), last)


def test_a_function_is_not_called_to_choose_the_encoding():
    calls = []

    def squares(masks):
        calls.append(len(masks))
        return np.bitwise_count(masks).astype(int) ** 2

    game = Game.from_function(squares, 20, vectorised=True)
    first = refutation(game)
    assert sum(calls) < 2**20 // 4
    assert encoding_and_version(solve(game, check=False).certificate) == ("int16", 2)
    assert refutation(game) == first


def test_a_function_that_outgrows_its_encoding_is_not_wrapped_round(tmp_path):
    factor = [1]
    game = Game.from_function(
        lambda masks: factor[0] * np.bitwise_count(masks).astype(int), 20, vectorised=True
    )
    certificate = verify(game, [1] * 20, check=False).certificate
    factor[0] = 257
    with pytest.raises(InputError, match="changed"):
        certificate.save(tmp_path / "proof.json")


def filed(folder, content, encoding, **changes):
    (folder / "v").write_bytes(content)
    file = {"name": "v", "sha256": hashlib.sha256(content).hexdigest(), "encoding": encoding}
    return game_from_description({"values_file": file | {"denominator": "1"} | changes}, folder)


@pytest.mark.parametrize(
    ("encoding", "content", "denominator", "values"),
    [
        ("int8", b"\xff\x02\x7f", "2", ["-1/2", "1", "127/2"]),
        ("int16", struct.pack("<3h", -300, 0, 1), "1", ["-300", "0", "1"]),
        ("int32", struct.pack("<3i", 1, -70000, 3), "3", ["1/3", "-70000/3", "1"]),
        ("float64", struct.pack("<3d", 0.1, -0.0, 1e23), "1", ["1/10", "0", "1e23"]),
    ],
)
def test_each_encoding_is_read(encoding, content, denominator, values, tmp_path):
    game = filed(tmp_path, content, encoding, denominator=denominator)
    assert list(game.characteristic.values()) == list(map(Fraction, values))


@pytest.mark.parametrize(
    ("encoding", "content", "changes", "message"),
    [
        ("float64", struct.pack("<3d", 1, np.nan, 1), {}, "entry 2"),
        ("float64", struct.pack("<3d", 1, 1, -np.inf), {}, "entry 3"),
        ("float64", bytes(24), {"denominator": "2"}, "denominator"),
        ("float32", bytes(12), {}, "encoding"),
        (["int8"], bytes(3), {}, "encoding"),
        ("int16", bytes(7), {}, "does not hold"),
        ("int8", bytes(4), {}, "does not hold"),
        ("int8", b"", {}, "does not hold"),
        ("int8", bytes(3), {"sha256": "0" * 64}, "SHA-256"),
    ],
)
def test_a_wrong_values_file_is_refused(encoding, content, changes, message, tmp_path):
    with pytest.raises(InputError, match=message):
        filed(tmp_path, content, encoding, **changes)
