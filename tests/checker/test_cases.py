"""Version 2's ranges and cases. The samples are frozen, and each forgery breaks one condition."""

import pytest

from exactnuc.checker import Invalid, Unreadable, fingerprint, polyhedra, validate
from tests.checker.forging import DROP, forged, step
from tests.checker.test_reading import fits_schema

CASES, HULL, REFUTED = (f"../v2/family-{name}" for name in ("cases", "cases-hull", "where-refuted"))
ZERO, ONE, A, B = (text.split() for text in ("0 0 0", "1 0 0", "0 1 0", "0 0 1"))


@pytest.mark.parametrize("name", [CASES, HULL, REFUTED])
def test_a_sample_needs_version_2(name):
    assert validate(forged(name)) and fits_schema(forged(name))
    with pytest.raises(Invalid, match="needs version 2"):
        validate(forged(name, {"version": 1}))
    assert not fits_schema(forged(name, {"version": 1}))


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        (CASES, {"cases/1": DROP}, "cases do not cover"),
        (CASES, {"cases/1/where": [[["1/1000", "0", "1"], A]]}, "cases do not cover"),
        (CASES, {"cases/0/where": [[A, B], [B, ["999", "0", "0"]]]}, "cases do not cover"),
        (CASES, {"cases/0/pieces/0/where": [[A, ONE]]}, "case 1: the pieces do not cover"),
        (CASES, {"cases/0/pieces/0/where": [[A, B], [B, A]]}, "case 1: the pieces do not cover"),
        (HULL, {"cases/3/pieces/1": DROP}, "case 4: the pieces do not cover"),
        (CASES, {"cases/0/where": []}, "case 1: piece 1: no one term"),
        (CASES, {"cases/1/payoff": [A, ZERO]}, "case 2: piece 1: step 1"),
        (CASES, {"game/where/2": DROP}, "case 2: piece 1: the payoff breaks"),
        (CASES, {"game/where/2": [ONE, ZERO]}, "no point meets"),
        (CASES, {"game/where": [[ZERO, A], [ONE, ZERO]]}, "no point meets"),  # but a ray does
        (CASES, {"game/corners": [["0", "0"]]}, "unknown key"),
        (CASES, {"payoff": None}, "unknown key"),
        (CASES, {"cases": DROP, "cuts": [], "pieces": [], "payoff": None}, "needs `cases`"),
        (REFUTED, {"at": ["5", "0"]}, "outside the range"),
        (REFUTED, {"mixture": ["1", "0", "0"]}, "unknown key"),
    ],
)
def test_forgeries(name, changes, message):
    with pytest.raises(Invalid, match=message):
        validate(forged(name, changes))


def on_unit_interval(values, payoff, steps, kind="profit"):
    size = len(payoff)
    game = {"type": "family", "kind": kind, "players": list("abc"[:size]), "order": "binary"}
    game |= {"parameters": ["t"], "corners": [["0"], ["1"]], "rays": [], "values": values}
    case = {"where": [], "payoff": payoff, "pieces": [{"where": [], "steps": steps}]}
    return forged(CASES, {"game": game, "cases": [case]})


def kink(pick, height):
    """Its two terms are `height` at one end each, and cross between them."""
    return {pick: [[str(height), str(-2)], [str(height - 2), str(2)]]}


NOTHING, UNIT = ["0", "0"], ["1", "0"]
SINGLES = [step(["-1", "0"], [[1], [2], [3]], "1 1 1")]


@pytest.mark.parametrize(
    ("changes", "is_valid"),
    [
        ({2: kink("max", 1)}, True),
        ({2: {"min": [["1", "9"], ["10", "-9"]]}}, False),  # {1, 2} is worth 11/2 in the middle
        ({0: kink("max", 0)}, False),
        ({6: kink("max", 3)}, False),
    ],
    ids=["held down", "concave", "in a step", "N"],
)
def test_which_values_need_one_term(changes, is_valid):
    values = [changes.get(k, NOTHING if k < 6 else ["3", "0"]) for k in range(7)]
    document = on_unit_interval(values, [UNIT] * 3, SINGLES)
    if is_valid:
        assert validate(document)
    else:
        with pytest.raises(Invalid, match="no one term"):
            validate(document)


def test_in_a_cost_game_a_max_needs_one_term():
    # {1, 2} costs 1 at both ends, where its excess is as low as the step's, but less between.
    values = [["2", "0"]] * 2 + [kink("max", 3), ["2", "0"]] + [["3", "0"]] * 3
    with pytest.raises(Invalid, match="no one term"):
        validate(on_unit_interval(values, [UNIT] * 3, SINGLES, "cost"))


def test_a_weighted_bound_needs_one_term():
    # Player 3's bound is tight at both ends, and slack between them.
    steps = [
        step(["8", "0"], [[1, 2]], "1", {"3": "1"}),
        step(["-1", "0"], [[1], [2]], "1/2 1/2 1/2", {"3": "1"}),
    ]
    values = [NOTHING, NOTHING, ["10", "0"], NOTHING, NOTHING, NOTHING, ["2", "0"]]
    assert validate(on_unit_interval(values, [UNIT, UNIT, NOTHING], steps))
    values[3] = kink("max", 0)
    with pytest.raises(Invalid, match="no one term"):
        validate(on_unit_interval(values, [UNIT, UNIT, NOTHING], steps))


def test_the_fingerprint_has_the_inequalities():
    game = forged(CASES)["game"]
    assert fingerprint(game) == fingerprint(forged(CASES, {"game/where/1/1/0": "8/2"})["game"])
    assert fingerprint(game) != fingerprint(forged(CASES, {"game/where/1/1/0": "5"})["game"])


@pytest.mark.parametrize("name", ["MAX_GENERATORS", "MAX_CELLS"])
def test_past_a_limit_there_is_no_verdict(name, monkeypatch):
    monkeypatch.setattr(polyhedra, name, 0)
    with pytest.raises(Unreadable):
        validate(forged(CASES))


REFUTED_CASE = "../v3/family-case-refuted"


def test_a_refuted_case_needs_version_3():
    assert "range where 5 <= t" in validate(forged(REFUTED_CASE))
    assert fits_schema(forged(REFUTED_CASE))
    for version in (1, 2):
        with pytest.raises(Invalid, match="needs version 3"):
            validate(forged(REFUTED_CASE, {"version": version}))
        assert not fits_schema(forged(REFUTED_CASE, {"version": version}))


@pytest.mark.parametrize("where", [[], [[["10", "0"], ["0", "1"]]]], ids=["empty", "boundary"])
def test_what_a_refuted_case_allows(where):
    document = forged(REFUTED_CASE, {"where": where})
    assert validate(document) and fits_schema(document)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"where": [[["0", "1"], ["5", "0"]]]}, "outside the case"),
        ({"where/0/0/0": "10001/1000"}, "outside the case"),
        ({"where": [[["5", "0"], ["0", "1"]], [["0", "1"], ["9", "0"]]]}, "outside the case"),
        ({"at": ["11"], "mixture": ["-1/10", "11/10"]}, "in the range"),
        ({"at": ["5"], "mixture": ["1/2", "1/2"]}, "violation"),  # the case is right there
        ({"where/0/0": ["5"]}, "must have 2 entries"),
        ({"where": None}, "must be a list"),
    ],
)
def test_a_forged_case(changes, message):
    with pytest.raises(Invalid, match=message):
        validate(forged(REFUTED_CASE, changes))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        (CASES, {"version": 3, "where": []}),
        ("family", {"version": 3, "where": []}),
        ("refuted", {"version": 3, "where": []}),
        (CASES, {"game/counts": [1, 1]}),
        (CASES, {"cases/0/payoff": None}),
    ],
)
def test_what_neither_the_checker_nor_the_schema_allows(name, changes):
    with pytest.raises(Invalid, match=r"unknown key|must be a list"):
        validate(forged(name, changes))
    assert not fits_schema(forged(name, changes))


def test_a_bound_weight_of_0_ends_the_exemption():
    # Player 3's bound is tight at both ends, and {3} is in no step.
    def document(bounds):
        steps = [step(["0", "0"], [[1, 2], [1, 3], [2, 3]], "1/2 1/2 1/2", bounds)]
        values = [NOTHING, NOTHING, ["2", "0"], kink("max", 1), ["2", "0"], ["2", "0"], ["3", "0"]]
        return on_unit_interval(values, [UNIT] * 3, steps)

    assert validate(document({}))
    with pytest.raises(Invalid, match="no one term"):
        validate(document({"3": "0"}))


def test_a_proof_without_cases_has_no_exemption():
    values = [NOTHING, NOTHING, kink("max", 1), *[NOTHING] * 3, ["3", "0"]]
    document = on_unit_interval(values, [UNIT] * 3, SINGLES)
    assert validate(document)
    del document["cases"]
    piece = {"corners": [["0"], ["1"]], "rays": [], "payoff": [UNIT] * 3, "steps": SINGLES}
    with pytest.raises(Invalid, match="no one term"):
        validate(document | {"payoff": None, "cuts": [], "pieces": [piece]})
