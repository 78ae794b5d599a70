"""Code and print-outs that look like a list of the right length."""

import pytest

from exactnuc.formats.payoffs import payoff_from_text
from tests.formats.samples import BINARY, BY_SIZE, loaded, refusal, rows, values_of


@pytest.mark.parametrize(
    ("text", "quote"),
    [
        ("v = [0 2.5 0.25 8-1 4 5.75 12];", "8-1"),
        ("v = [0 2.5 0.25 6+1 4 5.75 12];", "6+1"),
        ("v = [0; 2.5; 0.25; 8-1; 4; 5.75; 12];", "8-1"),
        ("v = [0 2.5 0.25 (8)-1 4 5.75 12];", "(8)-1"),
        ("v = [0 2.5 0.25 1(7) 4 5.75 12];", "1(7"),
        ("v = [zeros(1,3)+1 7 4 5.75 12];", "zeros(1,3)+1"),
        ("v = [0 2.5 0.25 2*3.5 4 5.75 12];", "2*3.5"),
        ("v = [0 2.5 0.25 1e1-3 4 5.75 12];", "1e1-3"),
        ("[0 2.5 0.25 8−1 4 5.75 12]", "8-1"),
        ("v <- c(0, 2.5, 0.25, 8\n  -1, 4, 5.75, 12)", "8 -1"),
        ("v <- c(0\n +1, 2.5, 0.25, 7, 4, 5.75, 12)", "0 +1"),
        ("v <- c(0, 2.5, 0.25, 8 -\n  1, 4, 5.75, 12)", "8 - 1"),
        ("> v <- c(0, 2.5, 0.25, 8\n+ -1, 4, 5.75, 12)", "8 -1"),
        ("v = [0\n +1, 2.5, 0.25, 7, 4, 5.75, 12]", "0 +1"),
        ("v = {0, 2.5, 0.25, 7, 4, 5.75, 13\n -1}", "13 -1"),
        ("v = [0, 2.5, 0.25, Fraction(8, 1)-1, 4, 5.75, 12]", "8/1-1"),
        ("v = 2 * ...\n[0 2.5 0.25 7 4 5.75 12]", "2 * ..."),
        ("v <- 1 -\n c(0, 2.5, 0.25, 7, 4, 5.75, 12)", "1 -"),
    ],
)
def test_arithmetic_is_refused_and_quoted(tmp_path, text, quote):
    message = refusal(loaded, tmp_path, text, order="size")
    assert quote in message and "arithmetic" in message


@pytest.mark.parametrize(
    "text",
    [
        "V = -[-1,-2.5,-0.25,-7,-4,-5.75,-12]",
        "-c(0, -1, -2.5, -0.25, -7, -4, -5.75, -12)",
        "v = [4 10 1 28 16 23 48]/4;",
        "v = [1 2.5 0.25 ... % singles\n 7 4 5.75 12]",
        "v = -np.array([-4, -10, -1, -28, -16, -23, -48]) / 4",
        "v = [4 10 1 28 16 23 48] ./ 4",
        "> v <- c(1, 2.5, 0.25,\n+ 7, 4, 5.75,\n+ 12)",
        ">>> v = [1, 2.5, 0.25,\n...      7, 4, 5.75, 12]",
        "In [3]: v = [1, 2.5, 0.25,\n   ...:      7, 4, 5.75, 12]",
        "v = [ # by size\n1, 2.5, 0.25, /* pairs */ 7, 4, 5.75, 12]",
        "In[2]:= Values[game] // InputForm\n\nOut[2]//InputForm=\n{1, 5/2, 1/4, 7, 4, 23/4, 12}",
        "julia> v'\n1×7 adjoint(::Vector{Float64}) with eltype Float64:\n " + "  ".join(BY_SIZE),
        "1×7 Matrix{Float64}:\n " + "  ".join(BY_SIZE),
        "7×1 Matrix{Float64}:\n " + "\n ".join(BY_SIZE),
        '[1] "Values"\n[1] ' + " ".join(BY_SIZE),
        '"","V1","V2","V3","V4","V5","V6","V7"\n"1",' + ",".join(BY_SIZE),
        "X1,X2,X3,X4,X5,X6,X7\n" + ",".join(BY_SIZE),
        ",0,1,2,3,4,5,6\n0," + ",".join(BY_SIZE),
        "0,1,2,3,4,5,6,7\n0," + ",".join(BY_SIZE),
        "0\n1\n2.5\n0.25\n\n7\n4\n5.75\n\n12",
        "1\n2.5\n\n0.25\n7\n4\n5.75\n12",
        "1\n2.5\n# the smallest\n0.25\n7\n4\n5.75\n12",
    ],
)
def test_lists(tmp_path, text):
    assert values_of(loaded(tmp_path, text, order="size").game) == BINARY


def wrapped(labels, values, width):
    return "".join(
        "".join(f"{cell:>9} " for cell in line[start : start + width]) + "\n"
        for start in range(0, len(labels), width)
        for line in (labels, values)
    )


@pytest.mark.parametrize("width", [3, 4, 5, 7])
@pytest.mark.parametrize(
    "labels",
    ["0 1 2 3 12 13 23 123", "{} {1} {2} {3} {1,2} {1,3} {2,3} {1,2,3}", "none A B C AB AC BC ABC"],
)
def test_a_wrapped_named_vector_keeps_its_names_apart(tmp_path, labels, width):
    text = "> v\n" + wrapped(labels.split(), ["0", *BY_SIZE], width)
    assert values_of(loaded(tmp_path, text).game) == BINARY
    assert "--order has no meaning" in refusal(loaded, tmp_path, text, order="size")


@pytest.mark.parametrize(
    "text",
    [
        ">>> v = {\n" + rows("... (S,): V,") + "... }",
        "v = Dict( # week: 3\n" + rows("  [S] => V,") + ")",
        "Dict{Vector{Int64}, Float64} with 8 entries:\n  Int64[] => 0.0\n" + rows("  [S] => V"),
        '"n": 3\n' + rows("S: V"),
    ],
)
def test_dictionaries(tmp_path, text):
    assert values_of(loaded(tmp_path, text).game) == BINARY


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0\n1\n\n0.25\n7\n4\n5.75\n12", "line 3: the list has a blank"),
        ("value,\n0,\n1,\n2.5,\n0.25,\n,\n4,\n5.75,\n12,", "line 6: the list has a blank"),
        ("\n".join(["0", "1.5", "", *["2.5"] * (2**15 - 3)]), "line 3: the list has a blank"),
        ("\n".join(map(str, [*range(15), 105])), "sum of the others"),
        ("- [1, 2.5, 0.25, 7, 4, 5.75, 12]", "line 1"),
        ("2×4 Matrix{Int64}:\n 0 2 1 4\n 3 7 5 9", "matrix"),
        ("v = 2×4\n 0 2 1 4\n 3 7 5 9", "matrix"),
        ("1×15 Matrix{Float64}:\n " + "  ".join(BY_SIZE), "7 of its 15"),
        ("n = 4\n" + "\n".join(BY_SIZE), "4 players"),
        (wrapped([0, 1, 2, 3, 12, 13, 23, 123], ["0", "NA", *BY_SIZE[1:]], 5), "'NA'"),
    ],
    ids=lambda text: text[:20],
)
def test_a_lost_or_extra_entry_is_refused(tmp_path, text, message):
    assert message in refusal(loaded, tmp_path, text, order="size")


@pytest.mark.parametrize(
    ("text", "shares"),
    [
        ("(6,11,7)/2", ("3", "11/2", "7/2")),
        ("Out[3]//InputForm=\n{3, 11/2, 7/2}", ("3", "11/2", "7/2")),
        ('[1] "(3, 5.5, 3.5)"', ("3", "5.5", "3.5")),
        ('[1] "Result"\n 1   2   3\n 3 5.5 3.5', ("3", "5.5", "3.5")),
        ("     1   2   3\n[1,] 3 5.5 3.5", ("3", "5.5", "3.5")),
        (
            "  v(S) x(S)    Ei\n1 1.00  3.0 -2.00\n2 2.50  5.5 -3.00\n3 0.25  3.5 -3.25",
            ("3.0", "5.5", "3.5"),
        ),
        ("   own  result\n0  1.0  3\n1  2.5  5.5\n2  0.25  3.5", ("3", "5.5", "3.5")),
    ],
)
def test_printed_payoffs(text, shares):
    assert payoff_from_text(text, ("1", "2", "3"), 12) == shares


def test_rounded_decimals_are_not_made_exact_by_a_denominator():
    assert "whole numbers" in refusal(payoff_from_text, "(3.33, 6.67)/2", ("1", "2"))
