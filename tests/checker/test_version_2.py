"""Version 2's encodings and witnesses. The samples are frozen."""

import hashlib
import struct
from fractions import Fraction
from math import inf, nan

import pytest

from exactnuc.checker import Invalid, load, validate
from tests.checker.forging import DROP, NAMES, SAMPLES, forged, step
from tests.checker.test_reading import fits_schema

FOLDER = SAMPLES.parent / "v2"
ENCODINGS = ["int8", "int16", "int32", "float64"]


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_an_encoding_needs_version_2(encoding):
    document = load(FOLDER / f"file-{encoding}.json")
    assert "is the nucleolus" in validate(document, folder=FOLDER)
    assert fits_schema(document)
    document["version"] = 1
    with pytest.raises(Invalid, match="needs version 2"):
        validate(document, folder=FOLDER)
    assert not fits_schema(document)


@pytest.mark.parametrize("name", NAMES)
def test_version_2_holds_all_that_version_1_does(name):
    document = forged(name, {"version": 2})
    assert validate(document, folder=SAMPLES) == validate(forged(name), folder=SAMPLES)
    assert fits_schema(document)


def with_first_float(entry, folder):
    content = struct.pack("<d", entry) + (FOLDER / "float64.values").read_bytes()[8:]
    (folder / "float64.values").write_bytes(content)
    document = load(FOLDER / "file-float64.json")
    document["game"]["values_file"]["sha256"] = hashlib.sha256(content).hexdigest()
    return document


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("entry", "message"),
    [(nan, "finite"), (inf, "finite"), (-inf, "finite"), (0.20000000000000004, "step 1, Largest")],
)
def test_a_forged_float(entry, message, tmp_path):
    with pytest.raises(Invalid, match=message):
        validate(with_first_float(entry, tmp_path), folder=tmp_path)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize("entry", [-0.0, 5e-324, 0.1, -1.7976931348623157e308])
def test_any_finite_float_is_read(entry, tmp_path):
    assert validate(with_first_float(entry, tmp_path), folder=tmp_path)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize("entry", [nan, inf, -inf])
def test_a_float_that_no_condition_needs_must_be_finite(entry):
    file = {"encoding": "float64", "denominator": "1"}
    changes = {"version": 2, "game/values": DROP, "game/values_file": file}
    content = struct.pack("<7d", 1, 1, entry, 1, 4, 5, 12)
    with pytest.raises(Invalid, match="finite"):
        validate(forged("not-efficient", changes), table=lambda: [content])


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("entry", "decimal"),
    [
        (2**50 + 0.25, 2**50 + Fraction(2, 10)),
        (2**50 + 0.75, 2**50 + Fraction(8, 10)),
        (float(10**23 - 2**23), 10**23),
        (float(10**23 + 2**23), 10**23 + 10**7),
    ],
)
def test_ties_in_the_shortest_decimal_go_to_the_even_side(entry, decimal):
    game = {"type": "table", "kind": "profit", "players": ["1", "2"], "order": "binary"}
    game["values_file"] = {"encoding": "float64", "denominator": "1"}
    half = Fraction(decimal) / 2
    changes = {"game": game, "payoff": [str(half)] * 2}
    proof = changes | {"version": 2, "steps": [step(str(-half), [[1], [2]], "1 1")]}
    for document in forged("proved", proof), forged("../v2/shapley", changes):
        assert validate(document, table=lambda: [struct.pack("<3d", 0, 0, entry)])


def witness(coalition, ceiling):
    return {"version": 2, "violation/witness": {"coalition": coalition, "ceiling": ceiling}}


@pytest.mark.usefixtures("each_method")
def test_a_witness_may_stand_in_the_refutation_of_a_family():
    # At t = 10, the move takes (5/2, 15/2) to (5, 5).
    document = forged("../v3/family-case-refuted", witness([1], "-5") | {"where": DROP})
    assert validate(document) and fits_schema(document)


@pytest.mark.usefixtures("each_method")
def test_a_witness_may_be_n_only_if_the_payoff_is_not_efficient():
    def document(payoff, direction):
        move = {"reason": "unbalanced", "direction": direction, "distance": "1"}
        return forged("refuted", {"payoff": payoff, "violation": move, "steps": []} | at_n)

    at_n = witness([1, 2, 3], "0")
    short = document(["3", "5", "3"], ["1", "0", "0"])
    assert validate(short) and fits_schema(short)
    with pytest.raises(Invalid, match="witness is not moved"):
        validate(document(["3", "6", "3"], ["1", "-1", "0"]))
