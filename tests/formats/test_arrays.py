import io
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc.base.errors import InputError
from exactnuc.formats.arrays import long_lists
from exactnuc.formats.arrays.npy import NPY
from exactnuc.formats.contents import InputFile, ReadContext, Scaled
from exactnuc.formats.games import load_game
from tests.formats.samples import BINARY, loaded, values_of


@pytest.fixture(scope="module", autouse=True)
def small_blocks():
    """So that short lists take the fast path, and cross the ends of blocks."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(long_lists, "MIN_BYTES", 1)
        patch.setattr(long_lists, "_BLOCK_BYTES", 40)
        yield


def fast(text):
    numbers = long_lists.long_list(text.encode(), ReadContext("test"))
    if isinstance(numbers, Scaled):
        return [Fraction(int(x), numbers.denominator) for x in numbers.numerators]
    return None if numbers is None else [Fraction(repr(x)) for x in numbers.numbers.tolist()]


TOKENS = st.builds(
    "{}{}{}".format,
    st.integers(-9, 9) | st.integers(-(10**20), 10**20),
    st.just("")
    | st.builds(
        lambda lead, digits, trail: f".{'0' * lead}{digits}{'0' * trail}",
        st.integers(0, 20),
        st.integers(0, 10**18),
        st.integers(0, 9),
    ),
    st.just("") | st.integers(-400, 400).map("e{}".format),
) | st.floats(allow_nan=False, allow_infinity=False).map(repr)


@settings(max_examples=200)
@given(st.lists(TOKENS, min_size=1, max_size=4), st.sampled_from(["\n", "\r\n", " ", ",", ", "]))
def test_the_fast_path_is_exact_or_declines(tokens, separator):
    assert fast(separator.join(tokens)) in (None, list(map(Fraction, tokens)))


@pytest.mark.parametrize(
    "tokens",
    [
        ["9223372036854775807", "-9007199254740993", "0"],
        ["0.123456789012345", "123456789012345e-30", "1.000000000000000000e+02"],
        ["0.30000000000000004", "1e-300", "5e-324"],
        ["0.10000000000000001", "-2.5", "3"],
        ["9007199254740993", "0.5", "-.25"],
    ],
)
@pytest.mark.parametrize("form", ["{}\n", "value\n{}", "# note\nv <- c({})\n", "[{}]"])
def test_the_fast_path_takes_these(tmp_path, tokens, form):
    text = form.format((",\n" if form.endswith((")\n", "]")) else "\n").join(tokens * 5))
    assert fast(text) == list(map(Fraction, tokens * 5))
    assert values_of(loaded(tmp_path, text, order="binary").game) == list(map(Fraction, tokens * 5))


@pytest.mark.parametrize(
    "text",
    [
        "9223372036854775808\n1\n2",
        "1e-400\n1\n2",
        "1e400\n1\n2",
        "4.9e-324\n1\n2",
        "1\n2,5\n3",
        "1 2\n2 3\n12 9",
        "1,,2,3",
        "1,2 3,4",
        "1,000,2",
        "1-2\n3\n4",
        "1.2.3\n0.10000000000000001\n1",
        "NaN\n1\n2\n0",
        "[3; 2, 1]",
    ],
)
def test_the_fast_path_declines_these(text):
    assert fast(text) is None


def test_the_fast_path_keeps_a_cost_heading(tmp_path):
    with pytest.raises(InputError, match="--cost"):
        loaded(tmp_path, "cost\n1\n2\n3", order="binary")


def test_long_decimals_in_another_order(tmp_path):
    game = loaded(tmp_path, "0\n1\n0.10000000000000001\n2", order="dictionary").game
    assert values_of(game) == [1, 2, Fraction("0.10000000000000001")]


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4"])
@pytest.mark.parametrize("shape", [(8,), (1, 8), (8, 1)])
def test_npy_from_a_file_or_a_pipe(tmp_path, monkeypatch, dtype, shape):
    np.save(tmp_path / "v.npy", np.array([0, *BINARY], dtype=dtype).reshape(shape))
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO((tmp_path / "v.npy").read_bytes()))
    )
    for source in (tmp_path / "v.npy", "-"):
        assert values_of(load_game(source, order="binary").game) == BINARY


def test_npy_is_mapped_read_only(tmp_path):
    np.save(tmp_path / "v.npy", np.arange(8))
    array = NPY.read(InputFile(tmp_path / "v.npy"), ReadContext("test")).numbers
    assert isinstance(array, np.memmap) and not array.flags.writeable


class Trap:
    def __reduce__(self):
        return pytest.fail, ("the file was unpickled",)


@pytest.mark.parametrize(
    "array",
    [np.array([Trap()]), np.ones((2, 4)), np.array([1j]), np.array(["1"]), np.array([np.nan])],
)
def test_other_arrays_are_refused(tmp_path, array):
    np.save(tmp_path / "v.npy", array)
    with pytest.raises(InputError, match=r"v\.npy"):
        load_game(tmp_path / "v.npy", order="binary")


def test_a_short_npy_is_refused(tmp_path):
    np.save(tmp_path / "v.npy", np.arange(8))
    with pytest.raises(InputError, match="damaged"):
        loaded(tmp_path, (tmp_path / "v.npy").read_bytes()[:-8], order="binary")
