"""For each condition of the format, a certificate that breaks it, and the reason given."""

import re
from fractions import Fraction

import pytest

from exactnuc.checker import Invalid, validate
from tests.checker.forging import DROP, SAMPLES, forged, step


def rejected(name, changes, message):
    with pytest.raises(Invalid, match=re.escape(message)):
        validate(forged(name, changes), folder=SAMPLES)


def constrained(relation, value, steps=2):
    """Adds the constraint x1 RELATION value to the paper's example."""
    row = {"coefficients": ["1", "0", "0"], "relation": relation, "value": value}
    return {"game/constraints": [row]} | {f"steps/{k}/constraint_weights": {} for k in range(steps)}


def moving(direction, distance):
    move = {"reason": "unbalanced", "direction": direction.split(), "distance": distance}
    return {"verdict": "refuted", "steps": [], "violation": move}


BARELY_OVER_TWO = str(2 + Fraction(1, 10**30))
EXTRA_COALITION = {"steps/1/coalitions": [[1, 3], [2, 3], [1]]}
# c = 10, 10, 10 and x1 >= 3: the nucleolus is (5, 5), but (3, 7) passes under the wrong sign.
COST_SIGN = {
    "game/constraints/0/value": "3",
    "payoff": ["3", "7"],
    "steps/0/coalitions": [[2]],
}

PROOFS = [
    ("proved", {"game/values/6": "13"}, "the payoff is not efficient"),
    ("proved", {"game/values/6": "11"}, "the payoff is not efficient"),
    ("prenucleolus", {"concept": "nucleolus"}, "the payoff breaks bound 3"),
    ("proved-cost-game", {"game/values/0": "116233"}, "the payoff breaks bound 1"),
    ("proved", constrained(">=", "9/2"), "the payoff breaks constraint 1"),
    ("proved", constrained("<=", "7/2"), "the payoff breaks constraint 1"),
    ("proved", constrained("=", "7/2"), "the payoff breaks constraint 1"),
    ("proved", constrained("=", "9/2"), "the payoff breaks constraint 1"),
    ("proved", {"steps/0/excess": "-1"}, "step 1, Excess: coalition [1, 2]"),
    ("proved", {"game/values/5": "4"}, "step 2, Excess: coalition [2, 3]"),
    ("proved", {"game/values/5": "6"}, "step 2, Excess: coalition [2, 3]"),
    ("proved", {"excess_weights": "per-capita"}, "step 1, Excess"),
    ("per-capita", {"excess_weights": DROP}, "step 1, Excess"),
    ("proved", {"game/values/0": BARELY_OVER_TWO}, "step 1, Largest"),
    ("proved", {"game/values/1": BARELY_OVER_TWO}, "step 2, Largest"),
    ("proved", {"excess_weights": ["1", "3/2", *"11111"]}, "step 2, Largest"),
    ("proved-cost-game", {"game/values/2": "250000"}, "step 1, Largest"),
    ("per-capita", {"game/values/3": "3/2"}, "step 1, Largest"),
    (
        "proved",
        EXTRA_COALITION | {"steps/1/weights": ["2/3", "1/3", "1/3", "1/3", "0"]},
        "step 2, Signs: a weight is not positive",
    ),
    (
        "proved",
        EXTRA_COALITION | {"steps/1/weights": ["7/10", "3/10", "2/5", "3/10", "-1/10"]},
        "step 2, Signs: a weight is not positive",
    ),
    (
        "proved",
        {
            "payoff": ["9/2", "9/2", "3"],
            "steps/1": step("-5/2", [[2, 3]], "1/2 1/2 1/2", {"1": "1/2"}),
        },
        "step 2, Signs: bound 1 is weighted but not tight",
    ),
    ("proved", {"steps/0/bound_weights": {"1": "0"}}, "bound 1 is weighted but not tight"),
    ("proved-with-tight-bound", {"concept": "prenucleolus"}, "bound 3 is weighted but not tight"),
    (
        "proved",
        {
            "game/values": list("0050502"),
            "payoff": ["0", "1", "1"],
            "steps": [step("4", [[1, 2], [1, 3]], "1 1", {"1": "-1"})],
        },
        "step 1, Signs: bound 1 has a negative weight",
    ),
    ("constraints", {"game/constraints/0/value": "5"}, "constraint 1 is weighted but not tight"),
    ("constraints-cost", COST_SIGN, "step 1, Balance"),
    (
        "constraints-cost",
        COST_SIGN | {"steps/0/constraint_weights/1": "-1"},
        "step 1, Signs: constraint 1 has a negative weight",
    ),
    ("constraints-equal", {"game/constraints/0/relation": "<="}, "step 2, Balance"),
    ("proved", {"steps/1/weights/3": "1/2"}, "step 2, Balance"),
    ("proved", {"steps/0/weights": ["2", "2"]}, "step 1, Balance"),
    ("proved-with-tight-bound", {"steps/0/bound_weights": {}}, "step 1, Balance"),
    ("proved", {"steps/1": DROP}, "have rank 2, not 3"),
    ("proved", {"steps": []}, "have rank 1, not 3"),
    ("proved", {"steps/1": step("-2", [[1, 2], [3]], "1/2 1/2 1/2 1/2")}, "have rank 2, not 3"),
    ("proved", {"steps/0": step("0", [[1, 2, 3]], "1")}, "a coalition is N"),
    ("proved", {"steps/1/coalitions/1": [3, 2, 1]}, "a coalition is N"),
]
REFUTATIONS = [
    (
        "proved-with-tight-bound",
        {
            "game/values/3": "1",
            "verdict": "refuted",
            "steps/1": DROP,
            "violation": {"reason": "out-of-bounds", "player": 3},
        },
        "step 1, Signs: bound 3 is weighted but not tight",
    ),
    ("refuted", {"steps/0/weights/0": "2"}, "step 1, Balance"),
    ("refuted", {"game/values/0": "3"}, "step 1, Largest"),
    ("not-efficient", {"payoff/2": "3"}, "the payoff is efficient"),
    ("out-of-bounds", {"violation/player": 1}, "bound 1 is not broken"),
    ("out-of-bounds", {"payoff": ["5", "1", "6"]}, "bound 2 is not broken"),
    ("out-of-bounds", {"concept": "prenucleolus"}, "bound 2 is not broken"),
    ("out-of-bounds", {"game/kind": "cost"}, "bound 2 is not broken"),
    ("out-of-bounds", {"violation/player": 4}, "player must be a whole number from 1 to 3"),
    ("constraint-broken", {"violation/constraint": 2}, "constraint 2 is not broken"),
    ("constraint-broken", {"game/constraints/0/value": "5"}, "constraint 1 is not broken"),
    ("constraint-broken", {"game/constraints": DROP}, "constraint must be a whole number"),
    ("refuted", moving("-1 1 0", "0"), "the distance is not positive"),
    ("refuted", moving("1 -1 0", "-1/2"), "the distance is not positive"),
    ("refuted", moving("0 0 0", "1"), "the direction is 0"),
    ("proved", moving("1 1 1", "1"), "the moved payoff is not efficient"),
    ("proved-with-tight-bound", moving("1 1 -2", "1"), "the moved payoff breaks bound 3"),
    ("refuted", constrained(">=", "9/2", steps=1), "the moved payoff breaks constraint 1"),
    ("refuted", {"violation/distance": "1"}, "the moved payoff is no better"),
    ("proved", moving("-1 1 0", "1/1000"), "the moved payoff is no better"),
    ("refuted-cost-game", {"violation/direction": ["-1", "1", "0"]}, "is no better"),
    ("voting", moving("-1 0 0 1 0 0", "1/100"), "the moved payoff is no better"),
]
GAMES = [
    ("voting", {"game/weights/5": "-1"}, "weights#6 must not be negative"),
    ("voting", {"game/quota": "0"}, "a quota must be positive"),
    ("voting-rules", {"game/rules/1/quota": "0"}, "a quota must be positive"),
    ("voting-rules", {"game/rules/1/quota": "-1/2"}, "quota must not be negative"),
    ("voting-rules", {"game/quota": "1"}, "unknown key"),
    ("voting", {"game/kind": "cost"}, "kind must be one of ('profit',)"),
    ("airport", {"game/kind": "profit"}, "kind must be one of ('cost',)"),
    ("airport", {"game/costs/0": "-1"}, "must not be negative"),
    ("bankruptcy", {"game/estate": "601"}, "the estate exceeds the claims"),
    ("bankruptcy", {"game/estate": "-1"}, "must not be negative"),
    ("bankruptcy", {"game/claims/0": "-1"}, "must not be negative"),
    ("skill", {"game/tasks/0/needs": []}, "needs must not be empty"),
    ("skill", {"game/tasks/0/value": "-1"}, "must not be negative"),
    ("flow", {"game/sink": "s"}, "the source is the sink"),
    ("flow", {"game/arcs/2/capacity": "-1"}, "must not be negative"),
    ("flow", {"reading_order": [1, 2, 3, 4, 4]}, "reading_order repeats a number"),
    ("flow", {"reading_order": [1, 2, 3, 4]}, "reading_order must have 5 entries"),
    ("airport", {"reading_order": [1, 2, 3]}, "unknown key"),
    ("proved", {"reading_order": [1, 2, 3]}, "unknown key"),
    ("airport", {"excess_weights": ["1"] * 7}, "unknown key"),
    ("proved", {"excess_weights": [*"111111", "0"]}, "excess_weights must be positive"),
    ("proved", {"excess_weights": [*"111111", "-1"]}, "excess_weights must be positive"),
    ("proved", {"game/order": "size"}, "order must be one of"),
    ("proved", {"game/players/0": "2"}, "a name is empty or repeated"),
    ("proved", {"game/players/0": ""}, "a name is empty or repeated"),
    ("proved", {"game/type": "family"}, "type must be one of"),
    ("proved", {"game/constraints": []}, "constraints must not be empty"),
    ("file-text", {"game/values": [*"117145", "12"]}, "unknown key"),
]
COMMON_RULES = [
    ("proved", {"version": 4}, "version"),
    ("proved", {"version": 0}, "version"),
    ("proved", {"claim": "nucleolus"}, "claim must be one of"),
    ("proved", {"violation": {"reason": "not-efficient"}}, "unknown key: ['violation']"),
    ("proved", {"steps/0/constraint_weights": {}}, "unknown key"),
    ("proved", {"steps/0/coalitions/0": [1, 2, 2]}, "repeats a number"),
    ("proved", {"steps/0/coalitions/1": [0]}, "from 1 to 3"),
    ("proved", {"steps/0/coalitions/1": [4]}, "from 1 to 3"),
    ("proved", {"steps/0/coalitions/1": []}, "must not be empty"),
    ("proved", {"steps/0/coalitions": []}, "must not be empty"),
    *(("proved", {"steps/0/bound_weights": {k: "0"}}, "unknown key") for k in ("0", "4", "01")),
    ("constraints", {"steps/0/constraint_weights/3": "0"}, "unknown key"),
    ("not-efficient", {"violation/player": 1}, "unknown key"),
]
BALANCEDNESS = [
    ("balanced", {"t0_weights/2": "0"}, "do not add up to e(N)"),
    ("balanced", {"weights": ["1", "0"], "t0_weights": ["0", "1", "0"]}, "is not positive"),
    (
        "balanced",
        {"weights": ["1", "-1"], "t0": [[3], [1, 3]], "t0_weights": ["1", "1"]},
        "a weight is not positive",
    ),
    ("balanced", {"t0_weights": ["-1/2", "-1/2", "1"]}, "a T0 weight is negative"),
    ("balanced", {"t0_weights/0": "1"}, "do not add up to e(N)"),
    ("balanced", {"weights": ["1", "1"], "t0_weights/2": "1"}, "do not add up to e(N)"),
    ("balanced", {"collection": [], "weights": []}, "must not be empty"),
    ("balanced-refuted", {"direction/0": "3"}, "does not add up to 0"),
    ("balanced-refuted", {"direction/0": "3/2"}, "does not add up to 0"),
    ("balanced-refuted", {"t0": [[2]]}, "negative on a coalition"),
    ("balanced-refuted", {"direction": ["1/3", "1/3", "-2/3"]}, "negative on a coalition"),
    ("balanced-refuted", {"collection": [[1, 2, 3]]}, "0 on the whole collection"),
    ("balanced-refuted", {"direction": ["0", "0", "0"]}, "0 on the whole collection"),
]
# v(1) = max(0, 2t - 1): (1 + t/2, 1 - t/2) is right at t = 0 and at t = 1, and wrong between.
ACROSS_THE_KINK = {
    "pieces/1": DROP,
    "pieces/0/corners": [["0"], ["1"]],
    "pieces/0/payoff": [["1", "1/2"], ["1", "-1/2"]],
    "pieces/0/steps/0/excess": ["-1", "1/2"],
}
NOTHING = {"pieces/0/payoff": None, "pieces/0/steps": []}
EMPTY = "family-no-imputation"
FAMILIES = [
    ("family-refuted", {"mixture": ["3/4", "1/4"]}, "the mixture does not put the point"),
    ("family-cuts", {"pieces/0/rays": [["1", "1"], ["0", "1"]]}, "not the cells that the cuts"),
    ("family", ACROSS_THE_KINK, "piece 1: no one term attains a max or min"),
    ("family", {"pieces/0/rays": [["1"]], "game/rays": [["1"]]}, "piece 1: no one term attains"),
    (EMPTY, {"game/values/1/min/0": ["5", "-1"]}, "piece 2: no one term attains"),
    ("family", {"pieces/1/steps/0/excess": ["-1", "0"]}, "piece 2: step 1, Excess"),
    ("family", {"pieces/1/steps/0/excess": ["-1/2", "0"]}, "piece 2: step 1, Excess"),
    ("family", {"pieces/1/steps": []}, "piece 2: N and the steps' coalitions have rank 1"),
    ("family", {"pieces/1/rays": [["1"]], "game/rays": [["1"]]}, "piece 2: the payoff breaks"),
    ("family", {"payoff": [["1", "0"], ["1", "0"]]}, "piece 2: its payoff is not the claimed"),
    (EMPTY, {"payoff": [["0", "1/2"], ["0", "1/2"]]}, "piece 1: its payoff is not the claimed"),
    ("family", {"pieces/0": DROP}, "the pieces do not start with the range"),
    ("family", {"pieces/0/corners/0": ["-1"]}, "the pieces do not start with the range"),
    ("family", {"game/rays": [["-1"]]}, "the pieces do not start with the range"),
    ("family", {"pieces/1": DROP}, "the pieces do not end with the range"),
    ("family", {"pieces/1/corners/1": ["5/4"]}, "the pieces do not end with the range"),
    ("family", {"game/rays": [["1/2"]]}, "the pieces do not end with the range"),
    ("family", {"pieces/0/corners/1": ["49/100"]}, "the pieces leave a gap"),
    ("family", {"pieces": []}, "pieces must not be empty"),
    ("family", {"pieces/0/corners": []}, "corners must not be empty"),
    ("family", {"cuts": [{"cell": 1, "between": [1, 2], "weights": ["1", "1"]}]}, "no cuts"),
    ("family", {"game/values/0/min": [["0", "0"]]}, "unknown key"),
    ("family", {"game/type": "table"}, "type must be one of"),
    ("family", {"game/constraints": forged("constraints-cost")["game"]["constraints"]}, "unknown"),
    ("family", NOTHING, "piece 1: there is an imputation"),
    (EMPTY, {"game/kind": "cost"}, "piece 1: there is an imputation"),
    (EMPTY, {"pieces/0/corners": [["5/2"]]}, "piece 1: there is an imputation"),
    (EMPTY, {"game/values/2": ["2", "0"]}, "piece 1: there is an imputation"),
    (
        EMPTY,
        {"game/corners": [["2"]], "game/rays": [["-1"]], "pieces/1": DROP},
        "piece 1: a corner has an imputation, but no payoff",
    ),
    (EMPTY, {"concept": "prenucleolus"}, "a null payoff needs"),
    (EMPTY, {"pieces/0/steps": [step(["0", "0"], [[1]], "1")]}, "a null payoff needs"),
    ("family-cuts", NOTHING, "a null payoff needs"),
    ("family-cuts", {"pieces/1": DROP}, "not the cells that the cuts leave"),
    ("family-cuts", {"pieces/1/rays": []}, "not the cells that the cuts leave"),
    ("family-cuts", {"pieces/0/corners/2": ["0", "1"]}, "not the cells that the cuts leave"),
    ("family-cuts", {"cuts": []}, "not the cells that the cuts leave"),
    ("family-cuts", {"cuts/0/weights": ["1", "2"]}, "not the cells that the cuts leave"),
    ("family-cuts", {"cuts/0/weights": ["-2", "-1"]}, "a cut's weights must be positive"),
    ("family-cuts", {"cuts/0/weights": ["0", "1"]}, "a cut's weights must be positive"),
    ("family-cuts", {"cuts/0/between": [2, 2]}, "between repeats a number"),
    ("family-cuts", {"cuts/0/between": [2, 5]}, "from 1 to 4"),
    ("family-cuts", {"cuts/0/cell": 2}, "from 1 to 1"),
    ("family-relation", {"cuts/0/relation": ["0", "1", "1", "0"]}, "a cut's relation must"),
    ("family-relation", {"cuts/0/relation": ["-2", "1", "1", "-1"]}, "a cut's relation must"),
    ("family-relation", {"cuts/0/relation": ["0", "0", "0", "0"]}, "a cut's relation must"),
    ("family-relation", {"cuts/0/relation": ["1", "-1", "-1", "1"]}, "not the cells"),
    (
        "family-relation",
        {"game/rays": [["0", "0"]], "cuts/0/relation": ["0", "0", "0", "0", "-1"]},
        "a cut's relation must",
    ),
    ("family-relation", {"pieces/1": DROP}, "not the cells"),
    ("family-relation", {"cuts/0/between": [1, 2]}, "unknown key"),
    ("family-refuted", {"mixture": ["1/4", "3/4"]}, "the mixture does not put the point"),
    ("family-refuted", {"mixture": ["1", "1/2"]}, "the mixture does not put the point"),
    (
        "family-refuted",
        {"game/corners/0": ["3/4"], "mixture": ["2", "-1"]},
        "the mixture does not put the point",
    ),
    ("family-refuted", {"at": ["1"], "mixture": ["0", "1"]}, "the moved payoff is no better"),
]


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("name", "changes", "message"),
    PROOFS + REFUTATIONS + GAMES + COMMON_RULES + BALANCEDNESS + FAMILIES,
)
def test_a_broken_condition_is_named(name, changes, message):
    rejected(name, changes, message)


def singletons(payoff, excess):
    """The payoff that gives all singletons one excess. They are balanced, and have rank n."""
    n = len(payoff.split())
    steps = [step(excess, [[i + 1] for i in range(n)], "1 " * n)]
    return {"payoff": payoff.split(), "steps": steps}


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("name", "changes", "number"),
    [
        ("voting", singletons("1/6 " * 6, "-1/6"), 1),
        ("voting-rules", singletons("1/5 " * 5, "-1/5"), 1),
        ("bankruptcy", singletons("200/3 " * 3, "-200/3"), 1),
        ("airport", singletons("1/2 7 25/2", "-15/2"), 1),
        ("skill", singletons("2 3 3 2", "-2"), 1),
        ("flow", singletons("4/5 " * 5, "-4/5"), 1),
        ("bankruptcy", {"steps/1": step("-125", [[1, 2], [1, 3]], "1/3 2/3 1/3 1/3")}, 2),
        ("airport", {"steps/1": step("-37/4", [[2], [3]], "1 1/2 1/2 1/2")}, 2),
    ],
)
def test_a_skipped_level(name, changes, number):
    rejected(name, changes, f"step {number}, Largest")
