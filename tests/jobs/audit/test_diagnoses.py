import re
from fractions import Fraction as F
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, InputError, audit, check
from exactnuc.games.orders import ORDERS
from exactnuc.games.parametric.description import family_from_description
from tests.oracles import textbook_nucleolus

# Nguyen, Simplifying the Kohlberg Criterion on the Nucleolus. The nucleolus is (4, 5, 3).
PAPER_VALUES = [1, 1, 1, 7, 4, 5, 12]
PAPER = Game.from_values(PAPER_VALUES, order="size")
# Lemaire's insurance game, through the tests of github.com/matsu7874/coopgame.
LEMAIRE = Game.from_values([46125, 17437.5, 69187.5, 5812.5, 53812.5, 30750, 90000], order="binary")
# {1, 2} has excess 8 + x₃, so the nucleolus is (1, 1, 0); the prenucleolus is (3, 3, −4).
TIGHT = Game.from_values([0, 0, 0, 10, 0, 0, 2], order="size")
EQUAL = Game.from_values([0, 0, 0, 0, 0, 0, 100], order="size")


def found(game, payoff, **options):
    result = audit(game, payoff, **options)
    assert result.verdict == "wrong"
    assert result.refutation.verdict == "refuted"
    return {diagnosis.code: diagnosis for diagnosis in result.diagnoses}


def test_evidence_is_accepted_by_the_checker():
    result = audit(LEMAIRE, ["52687.5", "24937.5", "12375.0"])
    assert result.exact == (F("52687.5"), F("24468.75"), F("12843.75"))
    assert result.errors == (0, F("468.75"), F("-468.75"))
    assert check(result.proof.certificate).valid
    assert check(result.refutation.certificate).valid


@pytest.mark.parametrize("algorithm", [None, 1, 2, 4])
def test_the_level_is_the_same_for_every_algorithm(algorithm):
    (loss,) = found(LEMAIRE, ["52687.5", "24937.5", "12375.0"], algorithm=algorithm).values()
    assert (loss.code, loss.level, loss.coalitions) == ("loses-at-level", 2, (("3",),))
    assert "It is in the least core and first loses at level 2" in loss.message


def test_noise_within_the_tolerance_does_not_move_the_level():
    loss = found(PAPER, [4.5000001, 4.5, 2.9999998])["loses-at-level"]
    assert (loss.level, loss.message[:20]) == (2, "Within the tolerance")
    assert found(PAPER, ["4.501", "4.500", "2.999"])["loses-at-level"].level == 1


def test_a_loss_at_the_first_level_is_not_called_least_core():
    loss = found(PAPER, [3, 4, 5])["loses-at-level"]
    assert (loss.level, loss.coalitions) == (1, (("1", "2"),))
    assert "least core" not in loss.message


def test_a_first_level_above_the_least_core_value_is_named_so():
    message = found(TIGHT, [2, 0, 0])["loses-at-level"].message
    assert "(8, where the least-core value is 4)" in message


def test_the_sum_is_judged_within_the_tolerance():
    assert "not-efficient" not in found(PAPER, ["4.5", "4.5", "3.1"])
    diagnoses = found(PAPER, ["4.5", "4.5", "3.2"])
    assert set(diagnoses) == {"not-efficient"}
    assert "add up to 12.2" in diagnoses["not-efficient"].message


def test_bounds_are_judged_within_the_tolerance_and_in_the_users_signs():
    assert "out-of-bounds" not in found(PAPER, [0.9999999, 8.0, 3.0])
    assert "1 gets 0, below their own value of 1" in str(audit(PAPER, [0, 9, 3]))
    assert "out-of-bounds" not in found(PAPER, [0, 9, 3], pre=True)
    costs = Game.from_values([5, 5, 8], order="binary", kind="cost")
    assert "2 pays 6, above their own cost of 5" in str(audit(costs, [2, 6]))
    assert found(costs, [3, 5])["loses-at-level"].coalitions == (("2",),)


def test_the_other_concept():
    assert {"prenucleolus", "out-of-bounds"} <= set(found(TIGHT, ["3.00", "3.00", "-4.00"]))
    assert "nucleolus" in found(TIGHT, [1, 1, 0], pre=True)
    assert "prenucleolus" not in found(TIGHT, [4, 2, -4])


def test_weights_dropped_or_added():
    # Young, Okada and Hashimoto (1982), through the tests of github.com/matsu7874/coopgame.
    towns = Game.from_values([0, 0, 0, "0.4", 0, "0.4", "1.6"], order="size")
    assert "per-capita" in found(towns, ["0.40", "0.80", "0.40"])
    assert "unweighted" in found(towns, ["8/15"] * 3, per_capita=True)
    assert audit(towns, ["0.4", "0.8", "0.4"], per_capita=True).verdict == "exact"
    sizes = Game.from_function(len, 3)
    assert "unweighted" in found(towns, ["8/15"] * 3, excess_weights=sizes)


def test_constraints():
    capped = PAPER.within([({"2": 1}, "<=", 4)])
    assert {"unconstrained", "breaks-constraint"} <= set(found(capped, [4, 5, 3]))
    assert "breaks-constraint" not in found(capped, [7.0, 4.0000001, 1.0])
    assert found(capped, [7, 4, 1])["loses-at-level"].level == 1
    with pytest.raises(InputError):
        audit(capped.within([({"2": 1}, ">=", 5)]), [4, 5, 3], pre=True)


def test_shares_held_to_zero_or_more():
    assert "non-negative" in found(TIGHT, [1, 1, 0], pre=True)
    assert "non-negative" not in found(TIGHT, [2, 0, 0], pre=True)


def test_reversed_and_negated():
    assert "players-reversed" in found(PAPER, [3, 5, 4])
    assert "negated" in found(PAPER, [-4.0, -5.0, -3.0])


def test_cost_and_profit_readings():
    values = [6, 7, 9, 8, 11, 10, 13]
    as_cost = [-share for share in textbook_nucleolus([-value for value in values])]
    as_profit = textbook_nucleolus(values, pre=True)
    costs = Game.from_values(values, order="binary", kind="cost")
    assert "prenucleolus of the same values read as a profit" in str(audit(costs, as_profit))
    assert "other-kind" in found(Game.from_values(values, order="binary"), as_cost)
    assert "savings" in found(costs, [own - x for own, x in zip([6, 7, 8], as_cost, strict=True)])


@pytest.mark.parametrize(("written", "read"), list(permutations(ORDERS, 2)))
def test_every_pair_of_orders_is_named(written, read):
    values = [1, 2, 4, 3, 31, 17, 23, 5, 29, 13, 37, 43, 19, 47, 71]
    misread = Game.from_values(values, order=read)
    answer = textbook_nucleolus(list(misread.characteristic.values()), pre=True)
    message = found(Game.from_values(values, order=written), answer, pre=True)[
        "other-order"
    ].message
    named = re.search(rf"written in {written} order and read in (.*?) order", message)
    assert read in re.split(", | or ", named[1])


@pytest.mark.parametrize(
    ("game", "payoff", "code"),
    [
        (Game.from_values([0, 0, 5], order="size"), [2, 3], "coarser-rounding"),
        (EQUAL, ["33.300", "33.300", "33.300"], "coarser-rounding"),
        (EQUAL, [33.33, 33.33, 33.33], "coarser-rounding"),
        (EQUAL, ["33.4", "33.3", "33.3"], "coarser-rounding"),
        (EQUAL, ["33.333339123", "33.333331456", "33.333329421"], "small-error"),
        (
            Game.from_values([1000, 0, "3001/3"], order="binary"),
            [1000.0, 0.1667],
            "coarser-rounding",
        ),
        (Game.from_values([0, 0, "2e-9"], order="binary"), ["0.0", "0.0"], "coarser-rounding"),
    ],
)
def test_the_suggested_tolerance_is_enough(game, payoff, code):
    suggested = re.search(r"--tolerance (\S+)", found(game, payoff)[code].message)[1]
    assert audit(game, payoff, tolerance=suggested).verdict == "rounded"


def test_rounding_is_not_blamed_for_a_real_error():
    assert "--tolerance" not in str(audit(EQUAL, ["33.5", "33.3", "33.2"]))
    assert "--tolerance" not in str(audit(PAPER, [5, 4, 3]))


def test_no_imputation():
    game = Game.from_values([3, 1, 2], order="binary")
    result = audit(game, [2, 0])
    assert (result.verdict, result.exact, result.errors, result.proof) == ("wrong", *[None] * 3)
    assert [each.code for each in result.diagnoses][:2] == ["no-imputation", "prenucleolus"]
    assert check(result.refutation.certificate).valid
    assert "add up to 4, which is 2 more than the grand coalition's 2" in str(result)
    assert "prenucleolus" not in found(game, [1, 1])


def test_a_game_too_large_to_list():
    # Every claim is above twice the equal share, so the Talmud rule divides equally.
    game = Game.bankruptcy(100, range(10, 70))
    assert audit(game, ["1.667"] * 60).verdict == "rounded"
    loss = found(game, ["1.567", "1.767"] + ["1.667"] * 58)["loses-at-level"]
    assert (loss.level, loss.coalitions) == (1, (("1",),))


def test_a_family_is_refused():
    family = family_from_description(
        {"parameters": ["t"], "corners": [[0], [1]], "order": "binary", "values": [0, 0, "t"]}
    )
    with pytest.raises(InputError, match="family"):
        audit(family, [0, 0])


def test_names_stay_text():
    game = Game.from_values([1, 1, 4], order="binary", players=["\x1b[2J", "<b>"])
    for payoff in ([0, 4], [1, 3]):
        assert "\x1b" not in str(audit(game, payoff))
        assert "<b>" not in audit(game, payoff)._repr_html_()


@settings(max_examples=25)
@given(
    st.lists(st.integers(0, 4), min_size=14, max_size=14),
    st.permutations(range(4)),
    st.sampled_from([F(1, 50), F(1, 2)]),
)
def test_a_named_coalition_is_worse_off_than_at_the_nucleolus(values, players, amount):
    values = [*values, 8]
    true = textbook_nucleolus(values, pre=True)
    moved = list(true)
    moved[players[0]] -= amount
    moved[players[1]] += amount
    loss = found(Game.from_values(values, order="binary"), moved, pre=True)["loses-at-level"]

    def largest_excess(payoff):
        return max(
            values[mask - 1] - sum(x for i, x in enumerate(payoff) if mask >> i & 1)
            for mask in range(1, 15)
        )

    assert (loss.level == 1) == (largest_excess(moved) > largest_excess(true))
    assert loss.coalitions
    for coalition in loss.coalitions:
        assert str(players[0] + 1) in coalition
        assert str(players[1] + 1) not in coalition


@pytest.mark.parametrize(
    ("payoff", "words"),
    [
        (["33.3", "41.7", "25.0"], "per cents of the total: multiply each share by 0.12."),
        ([33, 42, 25], "per cents"),
        (["1/3", "5/12", "1/4"], "fractions of the total: multiply each share by 12."),
        ([4000, 5000, 3000], "times 1000,"),
        ([-8, -10, -6], "times -2,"),
        (["4/7", "5/7", "3/7"], "times 0.1428571"),
        ([0.004, 0.005, 0.003], "times 0.001,"),
    ],
)
def test_a_multiple_of_the_answer(payoff, words):
    assert words in found(PAPER, payoff)["multiple"].message


@pytest.mark.parametrize(
    ("game", "payoff"),
    [
        (PAPER, [40, 50, 31]),
        (PAPER, [0, 0, 0]),
        (PAPER, [-4, -5, -3]),
        (EQUAL, ["33.300"] * 3),
        (Game.from_values([-1, -1, 0], order="size"), [5, 5]),
    ],
)
def test_what_is_not_called_a_multiple(game, payoff):
    assert "multiple" not in found(game, payoff)


def test_a_diagnosis_does_not_call_a_constrained_answer_the_nucleolus():
    game = Game.from_values([0, 0, 10], order="size").within([([1, 0], "<=", 2)])
    assert "nucleolus within the constraints" in found(game, [8, 2])["players-reversed"].message


def test_a_misreading_is_found_in_shares_that_are_only_the_nearest():
    # The Shapley value is (2/3, 1/6, 1/6) times 20, and these shares add up to 19.
    game = Game.from_values([0, 0, 0, 20, 20, 0, 20], order="size")
    assert "shapley" in found(game, [13, 3, 3])
