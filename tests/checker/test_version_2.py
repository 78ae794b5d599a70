"""Version 2's encodings. The samples are frozen."""

import hashlib
import struct
from math import inf, nan

import pytest

from exactnuc.checker import Invalid, load, validate
from tests.checker.forging import DROP, NAMES, SAMPLES, forged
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
