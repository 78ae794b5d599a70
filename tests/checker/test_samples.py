"""What the checker accepts, and says. The samples are frozen: version 1 accepts them for ever."""

import pytest

from exactnuc.checker import load, validate, validation
from tests.checker.forging import DROP, NAMES, SAMPLES, forged, step


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize("name", NAMES)
def test_every_sample_is_valid(name):
    document = load(SAMPLES / f"{name}.json")
    assert (" is not " in validate(document, folder=SAMPLES)) == (document["verdict"] == "refuted")
    assert document == forged(name)


ALONE = {"game/players": ["me"], "steps": []}
AFTER_FULL_RANK = [*forged("bankruptcy")["steps"], step("-125", [[1, 2]], "1/2 1/4 1/4 3/4 1/2")]
CELLS = forged("family-cuts")["pieces"]
PIECES = forged("family")["pieces"]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("proved", ALONE | {"game/values": ["-7/2"], "payoff": ["-7/2"]}),
        ("airport", ALONE | {"game/costs": ["2"], "payoff": ["2"]}),
        ("proved", {"payoff": ["8/2", "005", "3/01"], "game/values/0": "03/03"}),
        ("proved", {"steps/0/coalitions/0": [2, 1], "game/values/1": "-0"}),
        ("proved", {"game/values/1": "2"}),  # A tie with the level is not a larger excess.
        ("proved", {"excess_weights": [*"111111", "1/2"]}),
        ("proved-with-tight-bound", {"steps/1/bound_weights": {"3": "0"}}),
        ("bankruptcy", {"steps": AFTER_FULL_RANK}),
        (
            "bankruptcy",
            {
                "game/estate": "600",
                "payoff": ["100", "200", "300"],
                "steps": [step("0", [[1], [2], [3]], "1 1 1")],
            },
        ),
        ("flow", {"reading_order": DROP}),
        ("flow", {"reading_order": [3, 5, 1, 4, 2]}),
        ("not-efficient", {"payoff/2": "2"}),
        ("refuted", {"violation/direction": ["-1/3", "1/3", "0"], "violation/distance": "2"}),
        # The weights may add up to a multiple of e(N) that is 0 or negative.
        (
            "constraints-cost",
            {
                "game/constraints/0/coefficients": ["3", "2"],
                "game/constraints/0/value": "27",
            },
        ),
        (
            "constraints-equal",
            {
                "game/constraints/0/coefficients": ["-1", "1", "0"],
                "steps/1/constraint_weights/1": "-1/3",
            },
        ),
        ("balanced", {"collection": [[1, 2, 3]], "weights": ["1"], "t0": [], "t0_weights": []}),
        ("balanced-refuted", {"direction": ["1", "0", "-1"], "t0": []}),
        ("family", {"game/rays": [["0"]], "excess_weights": "per-capita"}),
        ("family", {"pieces": [PIECES[1], PIECES[0], PIECES[0] | {"corners": [["1/4"]]}]}),
        (
            "family-no-imputation",
            {"game/rays": [["-1"]], "pieces/1": DROP, "pieces/0/corners": [["0"]]},
        ),
        (
            "family-no-imputation",
            {"game/corners": [["2"]], "game/rays": [["-1"]], "pieces/1/rays": []},
        ),
        # The corner that has an imputation may lie anywhere in a piece that has a payoff.
        (
            "family-no-imputation",
            {
                "game/values/2": ["4", "-1"],
                "pieces/0/rays": [["1"]],
                "pieces/1/rays": [["-1"]],
                "pieces/1/payoff": [["2", "-1/2"], ["2", "-1/2"]],
                "pieces/1/steps/0/excess": ["-1", "1/2"],
            },
        ),
        (
            "family-no-imputation",
            {"game/values/2": ["1", "0"], "pieces/0/rays": [["-1"], ["1"]], "pieces/1": DROP},
        ),
        ("family-refuted", {"game/corners/0": ["1/2"], "mixture": ["1", "0"]}),
        (
            "family-cuts",
            {"cuts/0/weights": ["1/2", "1/4"], "pieces/0/rays": [["1", "1"], ["0", "0"]]},
        ),
        ("family-cuts", {"game/rays": [["1", "1"], ["0", "0"]]}),
        (
            "family-relation",
            {
                "game/corners": [["0", "0"], ["1", "0"], ["0", "1"], ["1", "1"], ["1/2", "1/2"]],
                "cuts": [
                    {"cell": 1, "relation": ["-1/2", "1/2", "1/2", "-1/2", "0"]},
                    {"cell": 2, "relation": ["-1", "0", "-1", "2"]},
                ],
                "pieces/0/corners": [["0", "0"], ["0", "1"], ["1", "1"], ["1/2", "1/2"]],
            },
        ),
        # A cut between opposite rays leaves the zero generator, which does not count.
        (
            "family-cuts",
            {
                "game/corners": [["0", "0"]],
                "game/rays": [["1", "0"], ["-1", "0"]],
                "concept": "prenucleolus",
                "cuts/0/weights": ["1", "1"],
                "pieces/0": CELLS[0] | {"corners": [["0", "0"]], "rays": [["-1", "0"]]},
                "pieces/1": CELLS[1] | {"corners": [["0", "0"]], "rays": [["1", "0"]]},
            },
        ),
        (
            "family-cuts",
            {
                "game/corners": [["0", "0"]],
                "game/rays": [["1", "0"], ["0", "1"]],
                "concept": "prenucleolus",
                "cuts/0/weights": ["2", "2"],
                "pieces/0": CELLS[0] | {"corners": [["0", "0"]], "rays": [["2", "2"], ["0", "1"]]},
                "pieces/1": CELLS[1] | {"corners": [["0", "0"]], "rays": [["1", "0"], ["2", "2"]]},
            },
        ),
    ],
)
def test_what_the_format_allows(name, changes):
    document = forged(name, changes)
    assert (" is not " in validate(document)) == (document["verdict"] == "refuted")


def test_numbers_of_a_hundred_thousand_digits():
    long = "1" + "0" * 99_999
    changes = {"game/values/6": long, "payoff": ["4", "5", f"7/{long}"]}
    assert f"7/{long}" in validate(forged("not-efficient", changes))


def test_five_hundred_players():
    n = 500
    game = {"game/players": list(map(str, range(n))), "game/claims": ["1"] * n, "game/estate": "1"}
    steps = [step(f"-1/{n}", [[i + 1] for i in range(n)], "1 " * n)]
    document = forged("bankruptcy", game | {"payoff": [f"1/{n}"] * n, "steps": steps})
    assert "is the nucleolus" in validate(document)


@pytest.mark.parametrize(("name", "calls"), [("proved", [(8, 8)]), ("airport", [(8, 8)])])
def test_progress(name, calls):
    seen = []
    validate(forged(name), progress=lambda done, total: seen.append((done, total)))
    assert seen == calls


def test_progress_of_the_dynamic_programme(monkeypatch):
    monkeypatch.setattr(validation, "PLAIN_PLAYERS_TO_VALIDATE", 0)
    seen = []
    validate(forged("airport"), progress=lambda done, total: seen.append((done, total)))
    assert seen == [(1, 2), (2, 2)]
