"""The written text, read back and checked as a referee would."""

import hashlib
import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from exactnuc import Certificate, Game, InputError, core, read_game, solve, verify
from exactnuc.games.lookalikes import spelt_out
from exactnuc.games.masks import number_ranges
from exactnuc.report import proof_text, write_proof
from exactnuc.report.proofs.notation import affine, as_typed
from tests.report.examples import AWKWARD, BUILDERS, FOREIGN, MARKUP, PAPER, example, family, table


def text_of(certificate):
    text = proof_text(certificate, markup="md")
    return re.sub(r"\\rbrace ?", "}", text.replace(r"\lbrace ", "{").replace(r" \cdot e(", "e("))


def rows_under(text, heading):
    """The heading's cells and the rows of the first table whose heading has this in it."""
    block = next(b for b in text.split("\n\n") if b[0] == "|" and heading in b.split("\n")[0])
    head, _, *rows = [line[2:-2].replace("$", "").split(" | ") for line in block.split("\n")]
    return head, rows


def members(label):
    return [int(player) for player in re.findall(r"\d+", label)]


def vector_sum(side, size, normals):
    total = [Fraction(0)] * size
    side = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", side)
    for sign, factor, name in re.findall(r"(-?) ?([\d/]*)(e\(.*?\)|u_\{\d+\})", side):
        entries = normals.get(name) or [
            name == "e(N)" or i + 1 in members(name) for i in range(size)
        ]
        total = [
            t + Fraction(sign + (factor or "1")) * e for t, e in zip(total, entries, strict=True)
        ]
    return total


@st.composite
def small_games(draw):
    size = draw(st.integers(2, 4))
    count = 2**size - 1
    numbers = st.builds(Fraction, st.integers(0, 9), st.sampled_from([1, 1, 7]))
    values = draw(st.lists(numbers, min_size=count, max_size=count))
    values[-1] += sum(values[2**i - 1] for i in range(size))
    sign = draw(st.sampled_from([1, -1]))
    game = Game.from_values(
        [sign * value for value in values], order="binary", kind="profit" if sign > 0 else "cost"
    )
    if draw(st.booleans()):
        relation = draw(st.sampled_from(["=", "<=" if sign > 0 else ">="]))
        game = game.within([({"1": 2}, relation, 2 * game.value([1]))])
    return game, sign, {"pre": draw(st.booleans()), "per_capita": draw(st.booleans())}


@given(small_games())
def test_a_small_proof_holds_as_printed(drawn):
    game, sign, options = drawn
    result, size = solve(game, **options), len(game.players)
    text = text_of(result)
    head, rows = rows_under(text, "span")
    factor = int(head[1].partition(r" \cdot")[0]) if "cdot" in head[1] else 1
    assert len({row[0] for row in rows}) == 2**size - 2
    for label, value, paid, *_, excess, _ in rows:
        assert Fraction(value) == factor * game.value(members(label))
        assert Fraction(paid) == factor * sum(result.payoff[i - 1] for i in members(label))
        divisor = len(members(label)) if options["per_capita"] else 1
        assert Fraction(excess) * divisor == sign * (Fraction(value) - Fraction(paid))
    levels = re.findall(r"\\varepsilon_\{(\d+)\} = (.*?)\$", text)
    assert len(levels) == len(result.steps)
    for step, level in levels:
        outside = [Fraction(row[-2]) for row in rows if members(row[-1])[0] >= int(step)]
        assert max(outside) == factor * Fraction(level)
    normals = {
        name: list(map(Fraction, entries.split(", ")))
        for name, entries in re.findall(r"normal \$(u_\{\d+\}) = \((.*?)\)", text)
    }
    identities = [f for f in re.findall(r"\$(.*?)\$", text) if "e({" in f and " = " in f]
    assert len(identities) >= len(levels)
    for identity in identities:
        left, right = identity.split(" = ")
        assert vector_sum(left, size, normals) == vector_sum(right, size, normals)


@given(small_games(), st.integers(1, 20))
def test_a_refutation_prints_a_smaller_list(drawn, denominator):
    game, _, options = drawn
    game = Game(game.players, game.kind, game.characteristic)
    options["pre"] = True
    *others, second, last = solve(game, **options).payoff
    shift = Fraction(1, denominator)
    text = text_of(verify(game, [*others, second + shift, last - shift], **options))
    _, rows = rows_under(text, "y(S)")
    before, after = (sorted((Fraction(row[k]) for row in rows), reverse=True) for k in (-2, -1))
    assert len(rows) == 2 ** len(game.players) - 2
    assert after < before
    worst, improved = map(
        Fraction, re.search(r"from \$(.*?)\$.* to \$(.*?)\$, that", text).groups()
    )
    assert improved < worst


@pytest.mark.parametrize(
    ("name", "sentences"),
    {
        "paper": ["$x = (4, 5, 3)$ is the nucleolus", "$e({1,2}) + e({3}) = e(N)$", "Kohlberg (19"],
        "refuted": ["$x = (9/2, 9/2, 3)$ is not the nucleolus", "$y = (-1, 1, 0)$"],
        "inefficient": ["add up to $13$, but $v(N)$ is $12$"],
        "out-of-bounds": ["$x_{1}$ is $0$ and $v({1})$ is $1$"],
        "constraint-broken": [r"constraint 1, $x_{2} \le 4$, since $x_{2} = 5$"],
        "cost": ["= x(S) - c(S)$", r"$x_{i} \le c({i})$", "$y = x - z$"],
        "tight-bound": ["Bound 3 is tight", "the tight bound of player 3"],
        "pre": ["feasible if $x(N) = v(N)$.", "is the prenucleolus"],
        "alone": ["no other payoff is feasible"],
        "constrained-cost": ["$u_{1} = (-1, 0)$", r"negated unless its sign is $\le$"],
        "per-capita": ["(v(S) - x(S))/w(S)$, where $w(S)$ is the number", "per-capita nucleolus"],
        "weighted": ["| ${1,3}$ | $4$ | $2$ |", "weighted nucleolus"],
        "six": ["| ${1}$ | $21.95$ |", "Every line of this proof can be checked by hand."],
        "abridged": ["too many to print", "So do (a), (c) and the rank"],
        "eight-inefficient": ["Every line of this proof can be checked by hand, with the values"],
        "college": ["at least $270$", "| 5 | California | $27/269$ |", "at most $1 - 270/538"],
        "eight": ["(b) of each step, which"],
        "college-refuted": ["One part of this proof rests on the checker", "$2^{51} - 2$"],
        "eight-refuted": ["excess is smaller at $z$ than at $x$. The table only illustrates"],
        "rules": ["quotas are $(4, 3)$", "| 1 | $(3, 1)$ |"],
        "bankruptcy": ["estate of $200$", "$x = (50, 75, 75)$"],
        "airport": ["largest cost of a member", r"$\varepsilon_{1} = -1/2$"],
        "skill": ["| 1 | `C#`, `R_2` | $5$ |"],
        "flow": ["| 1 | s | `a_1` | $2$ |"],
        "balanced": ["$Q$ is balanced.", "| 1, 3 | $1/2$ |"],
        "unbalanced": ["$Q$ is not balanced.", "a contradiction"],
        "talmud": [
            r"| $0 \le t \le 150$ | $(t/3, t/3, t/3)$ |",
            r"| $250 \le t \le 350$ | $(50, 100, t - 150)$ |",
            r"$\max(0, t - 500)$",
        ],
        "formula": [r"$0 \le t \lt \infty$", "the nucleolus is $x = (t/2, t/2)$"],
        "no-imputation": [r"| $-\infty \lt t \lt 3$ | none", "$3 - t$", "the name `my_x_`"],
        "family-cost": [r"\min(", r"$0 \le \alpha \le 8$"],
        "family-large": ["Two parts of this proof rest on the checker", "corners and rays, that"],
        "family-refuted": ["$x = (t/3, t/3, t/3)$ does not give the nucleolus"],
        "cuts": ["**Cut cell 1.**", "The cells are now the pieces"],
    }.items(),
)
def test_each_feature_is_stated(name, sentences):
    text = text_of(example(name))
    for sentence in sentences:
        assert sentence in text


@pytest.mark.parametrize("name", ["eight", "airport", "college"])
def test_a_large_proof_lists_coalitions_that_its_weights_balance(name):
    text, size = text_of(example(name)), len(example(name)["payoff"])
    for label, listed in re.findall(r"^\| \$(S_\{\d+\})\$ \| (.*?) \|", text, flags=re.M):
        runs = [range(members(run)[0], members(run)[-1] + 1) for run in listed.split(", ")]
        text = text.replace(f"e({label})", f"e({[player for run in runs for player in run]})")
    identities = re.findall(r"are those in \$(.*?) = (.*?)\$", text)
    assert len(identities) == len(example(name)["steps"])
    for left, right in identities:
        assert vector_sum(left, size, {}) == vector_sum(right, size, {})


def test_a_direction_from_an_infeasible_payoff_gives_the_plain_reason():
    violation = {"reason": "unbalanced", "direction": ["4", "-4", "0"], "distance": "1"}
    certificate = example("out-of-bounds") | {"violation": violation}
    assert "it breaks the bound" in text_of(certificate)


@pytest.mark.parametrize("name", BUILDERS)
def test_markdown_has_one_proposition_and_whole_formulas(name):
    text = proof_text(example(name), markup="md")
    assert text.count("**Proposition.**") == text.count("**Proof.**") == text.count("∎") == 1
    assert all(line.count("$") % 2 == 0 for line in text.splitlines())
    assert "<em>" not in MarkdownIt().enable("table").render(text)


@pytest.mark.parametrize("names", [AWKWARD, FOREIGN, MARKUP, ["www.a.org", "a\\", ":smile:"]])
def test_names_stay_text_in_markdown(names):
    text = proof_text(solve(table(PAPER, players=names)), markup="md")
    cells = [token for token in MarkdownIt().enable("table").parse(text) if token.type == "inline"]
    first = next(k for k, cell in enumerate(cells) if cell.content == "name") + 2
    for name, cell in zip(names, cells[first::2], strict=False):
        shown = [part for part in cell.children if part.content not in ("<code>", "</code>")]
        assert {part.type for part in shown} <= {"text", "code_inline"}
        assert "".join(part.content for part in shown) == (
            spelt_out(name) if "\n" in name else name
        )


def test_the_hash_is_that_of_the_file_as_it_lies(tmp_path):
    path = tmp_path / "spaced.json"
    path.write_text(json.dumps(example("paper"), indent=7))
    assert hashlib.sha256(path.read_bytes()).hexdigest() in proof_text(path)


@pytest.mark.parametrize("name", ["paper", "values-file"])
def test_the_hash_of_a_certificate_in_memory_is_that_of_its_saved_file(name, tmp_path):
    path = tmp_path / "certificate.json"
    example(name).save(path)
    text = proof_text(example(name))
    assert all(hashlib.sha256(file.read_bytes()).hexdigest() in text for file in tmp_path.iterdir())
    assert proof_text(Certificate.load(path)) == text


def test_bad_arguments_are_refused(tmp_path):
    with pytest.raises(InputError, match="is invalid"):
        write_proof(example("paper") | {"payoff": ["5", "4", "3"]}, tmp_path / "proof.tex")
    with pytest.raises(InputError, match="'tex' or 'md'"):
        proof_text(example("paper"), markup="html")
    with pytest.raises(InputError, match="expected a result"):
        proof_text(table(PAPER))
    assert not list(tmp_path.iterdir())


def test_cuts_follow_the_cells():
    square = [[0, 0], [0, 1], [1, 0], [1, 1]]
    whole = verify(family([0, 0, 2], parameters=["a", "b"], corners=square), [1, 1]).certificate
    low, up, right, high, middle = *([str(x) for x in corner] for corner in square), ["1/2"] * 2
    cells = [[up, right, high], [low, middle, right], [low, up, middle]]
    changes = {
        "game": whole["game"] | {"corners": [low, up, right, high]},
        "cuts": [
            {"cell": 1, "relation": ["1", "-1", "-1", "1"]},
            {"cell": 2, "between": [2, 3], "weights": ["1", "1"]},
        ],
        "pieces": [whole["pieces"][0] | {"corners": cell} for cell in cells],
    }
    text = text_of(whole | changes)
    assert "leave out $(1, 0, 0)$ and $(1, 1, 1)$ in turn, which gives cells 1 and 2" in text
    assert "**Cut cell 2.** Put $(1, 1/2, 1/2) = " in text
    assert "cells 2 and 3." in text


def test_notation():
    half = Fraction(1, 2)
    assert affine([-25, half], ["t"]) == "t/2 - 25"
    assert affine([100, -3 * half, 1], ["a", "b"]) == "100 - 3a/2 + b"
    assert affine([0, 0], ["t"]) == "0"
    assert as_typed([Fraction(-1, 20), Fraction(3)]) == ["-0.05", "3.00"]
    assert as_typed([Fraction(1, 20), Fraction(1, 3)]) == ["1/20", "1/3"]
    assert number_ranges(0b101101111) == "1–4, 6, 7, 9"


def test_weights_of_a_hundred_digits_are_left_to_the_checker():
    gallery = Path(__file__).parents[2] / "certificates"
    least_core = core(read_game(gallery / "games" / "imf.json"))
    for evidence in (gallery / "imf.json", least_core):
        text = proof_text(evidence, markup="md")
        assert "to print" in text and "rest on the checker" in text
        assert not re.search(r"\d{100}", text) and "Every line" not in text
