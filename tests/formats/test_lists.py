from fractions import Fraction

import pytest

from exactnuc.base.errors import InputError
from tests.formats.samples import BINARY, BY_SIZE, loaded, values_of

LISTS = {
    "lines": "\n".join(BY_SIZE),
    "commas": ",".join(BY_SIZE),
    "commas and spaces": ", ".join(BY_SIZE) + ",\n",
    "spaces": " ".join(BY_SIZE),
    "tabs": "\t".join(BY_SIZE),
    "semicolons": ";".join(BY_SIZE),
    "quoted": ",".join(f'"{value}"' for value in BY_SIZE),
    "a line for each size": "1 2.5 0.25\n7 4 5.75\n12\n",
    "a line for each size, commas": "1,2.5,0.25\n7,4,5.75\n12\n",
    "wrapped": "0, 1, 2.5, 0.25,\n7, 4, 5.75, 12\n",
    "two full lines": "0 1 2.5 0.25\n7 4 5.75 12\n",
    "empty set first": "0 1 2.5 0.25 7 4 5.75 12",
    "empty set last": "1 2.5 0.25 7 4 5.75 12 0",
    "fractions": "1 5/2 1 / 4 7 4 23/4 12",
    "title and blanks": "Savings, 2024\n\nvalue\n" + "\n\n".join(BY_SIZE),
    "a count above": "n = 3\n" + "\n".join(BY_SIZE),
    "comments": "# by size\n1 2.5 0.25 # singles\n7 4 5.75 % pairs\n12\n",
    "fenced": "```text\n" + "\n".join(BY_SIZE) + "\n```\n",
    "named": "v = 1 2.5 0.25 7 4 5.75 12",
    "decimal commas": "1\n2,5\n0,25\n7\n4\n5,75\n12\n",
    "fixed decimal commas": "0,00\n1,00\n2,50\n0,25\n7,00\n4,00\n5,75\n12,00\n",
    "decimal commas, semicolons": "1;2,5;0,25;7;4;5,75;12",
    "decimal commas, spaces": "1 2,5 0,25 7 4 5,75 12",
    "currency": "$1.00\n$2.50\n$0.25\n$7.00\n$4.00\n$5.75\n$12.00\n",
    "euros": "1,00 €\n2,50 €\n0,25 €\n7,00 €\n4,00 €\n5,75 €\n12,00 €\n",
    "savetxt": "\n".join(f"{float(value):.18e}" for value in BY_SIZE),
    "R": "v <- c(1, 2.5, .25,\n  7L, rep(4, times = 1), c(23/4, 12)) # done",
    "R rep": "v = c(rep(0, 1), 1, 2.5, 0.25, rep(c(7, 4), 1), numeric(0), 5.75, 12)",
    "R console": "> v\n[1]  1.00  2.50  0.25  7.00\n[5]  4.00  5.75 12.00\n> ",
    "R console, one line": "[1]  1.00  2.50  0.25  7.00  4.00  5.75 12.00",
    "knitr": "## [1]  1.00  2.50  0.25  7.00\n## [5]  4.00  5.75 12.00\n",
    "R column": "     [,1]\n" + "".join(f"[{k},] {x}\n" for k, x in enumerate(BY_SIZE, 1)),
    "write.csv": '"","x"\n' + "".join(f'"{k}",{x}\n' for k, x in enumerate(BY_SIZE, 1)),
    "MATLAB": "% game\nv = [1 2.5 0.25 ...\n 7 4 5.75 12]';",
    "MATLAB column": "v = [zeros(1,1); ones(1, 1); 2.5; 0.25; 7; 4; 5.75; 12];",
    "MATLAB console": ">> v\n\nv =\n\n    1.0000    2.5000    0.2500    7.0000 4 5.75 12\n",
    "MATLAB columns": "ans =\n  1.0e+01 *\n Columns 1 through 6\n 0.1 0.25 0.025 0.7 0.4 0.575\n"
    " Column 7\n 1.2000\n",
    "MATLAB live": "v = 1×7\n    1.0000    2.5000    0.2500    7.0000 4 5.75 12\n",
    "Octave": "v =\n\n Columns 1 through 5:\n\n 1 2.5 0.25 7 4\n\n Columns 6 and 7:\n\n 5.75 12\n",
    "Mathematica": "(* game *)\nOut[3]= {0, 1, 2.5`, 25*^-2, 7., 4, Rational[23, 4], 12}",
    "Julia": "v = Rational{Int64}[1//1, 5//2, 1//4, 7, 4, 23//4, 12]",
    "Julia console": "julia> v\n7-element Vector{Float64}:\n" + "\n".join(BY_SIZE),
    "Python": "values = (1, Fraction(5, 2), Decimal('0.25'), np.float64(7.0), '4', 5.75, 12,)",
    "numpy str": "[ 1.    2.5   0.25  7.\n  4.    5.75 12.  ]",
    "numpy repr": "array([ 1.  ,  2.5 ,  0.25,  7.  ,  4.  ,\n  5.75, 12.  ], dtype=float32)",
    "numpy row": "v = np.array([[1, 2.5, 0.25, 7, 4, 5.75, 12]])",
    "pandas": "".join(f"{k}    {x}\n" for k, x in enumerate(BY_SIZE)) + "dtype: float64\n",
    "Series.to_csv": ",0\n" + "".join(f"{k},{x}\n" for k, x in enumerate(BY_SIZE)),
    "JSON": '[1, 2.5, "1/4", 7, 4, 575e-2, 12]',
    "title above brackets": "The game\n[1, 2.5, 0.25, 7, 4, 5.75, 12]\n",
}


@pytest.mark.parametrize("form", LISTS)
def test_each_list_gives_the_same_game(tmp_path, form):
    result = loaded(tmp_path, LISTS[form], order="size")
    assert values_of(result.game) == BINARY
    assert (result.game.players, result.game.kind) == (("1", "2", "3"), "profit")
    assert "size order" in result.summary


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1,234.50\n−2\n1,234,567", ["1234.5", "-2", "1234567"]),
        ("1.234,50\n-2\n1.234.567", ["1234.5", "-2", "1234567"]),
        ("1 234\n2\n1\u202f234\u202f567", ["1234", "2", "1234567"]),
        ("1'234\n–2\n12,34,567", ["1234", "-2", "1234567"]),
        ("$1,234\n($2)\n-$3", ["1234", "-2", "-3"]),
        ("1.234\n2.000\n１２", ["1.234", "2", "12"]),
        ("0,125\n2,250\n3", ["1/8", "9/4", "3"]),
        ("1,5E+03\n2\n3", ["1500", "2", "3"]),
        ("0.10000000000000001 1e-30 1e400", ["0.10000000000000001", "1e-30", "1e400"]),
        ("c(rep(c(1, 2), each = 2), rep(0, 3))", [1, 1, 2, 2, 0, 0, 0]),
        ("0,5\t1,5\n2,75", ["0.5", "1.5", "2.75"]),
        ("0,1,1\n1,1,1\n0", [0, 1, 1, 1, 1, 1, 0]),
        ("[1 -2 3]", [1, -2, 3]),
        ("5", [5]),
    ],
)
def test_numbers_mean_what_is_printed(tmp_path, text, values):
    assert values_of(loaded(tmp_path, text, order="binary").game) == list(map(Fraction, values))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1. 2. 3. ... 5. 6. 7.]", "cut short"),
        ("array([1, 2, 3, ..., 5, 6, 7], shape=(2047,))", "cut short"),
        ("1, 2, …, 7", "cut short"),
        ('[1] 1 2 3\n [ reached getOption("max.print") -- omitted 4 entries ]', "cut short"),
        ("7-element Vector{Int64}:\n 1\n 2\n ⋮\n 7", "cut short"),
        ("7-element Vector{Int64}:\n 1\n 2\n 7", "3 of its 7"),
        ("{1, 2, <<4>>, 7}", "cut short"),
        ("[1] 1 2\n[7] 3", "starts at entry 7"),
        ("Columns 1 through 7\n1 2 3", "3 of its 7"),
        ("v = [1 2; 3 0]", "one row or one column"),
        ("v = [[1, 2], [3, 0]]", "one row or one column"),
        ("[[1, 2], [3, 0]]", "is not a number"),
        ("c(1, 2 3)", "mixes its separators"),
        ("v = [1 - 2]", "'1 - 2' is arithmetic"),
        ("c(1, 2, 3) * 2", "follows the end"),
        ("c(1, 2, 3)\nc(4, 5, 6)", "line 2"),
        ("c(1, system('ls'), 3)", "'system' is not run"),
        ("c(1, 2, 3", "not closed"),
        ("c(1, 2,, 3)", "empty"),
        ("1,2,,3", "empty"),
        ("1,2, 3, 4", "may be decimal ones"),
        ('Player1: 4.5\n"', "line 2"),
        ("1\t2\t\t3", "empty"),
        ("0\n#N/A\n2\n3", "line 2: '#N/A' is not a number"),
        ("NaN\n1\n2\n0", "line 1: 'NaN' is not a number"),
        ("1\n2\n3 approx", "line 3"),
        ("50 %\n30 %\n20 %", "line 1"),
        ("1\n2²\n3", "line 2"),
        ("1,234\n2\n3", "may be 1234 or 1.234"),
        ("1.5\n2,5\n3", "different decimal marks"),
        ("$1\n£2\n$3", "different currencies"),
        ("100,200,300\n400,500,600\n700", "one number or several"),
        ("1,000,2,000,3,500,4", "'000' looks like part of a number"),
        ("1\n2/0\n3", "line 2: '2/0' divides by zero"),
        ("1 2 3 4 5", "found 5"),
        ("1 2 3 4", "empty set"),
        ("", "no values"),
    ],
)
def test_a_doubtful_list_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(InputError) as refusal:
        loaded(tmp_path, text, order="binary")
    assert message in str(refusal.value)
    assert "game.txt" in str(refusal.value)


def test_a_list_needs_its_order_unless_all_agree(tmp_path):
    with pytest.raises(InputError, match="size-binary"):
        loaded(tmp_path, LISTS["lines"])
    assert values_of(loaded(tmp_path, "2 2 2").game) == [2, 2, 2]
