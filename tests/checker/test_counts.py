"""Games with `counts`: the frozen samples, a forgery for each condition, and the searches."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc.checker import Invalid, Unreadable, accelerators, fingerprint, validate
from exactnuc.checker.coalitions import Additive, Span, all_profiles
from exactnuc.checker.games.values_file import Sources
from exactnuc.checker.problem import Concept, Problem, Question, Request, read_game
from exactnuc.checker.reading import Document, Field
from exactnuc.checker.search import plain_loop
from exactnuc.games.description import describe, game_from_description
from tests.checker.forging import DROP, forged, step
from tests.checker.test_reading import fits_schema
from tests.games.counts.examples import TYPES, descriptions, profiles

CAP = [{"coefficients": ["1", "0"], "relation": "<=", "value": "9"}]


def sample(name, changes=None):
    return forged(f"../v2/counts-{name}", changes)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("table", "player count share each total 1 2 1 2 2 3 0 0"),
        ("per-capita", "(4/15, 8/5) is the per-capita nucleolus"),
        ("refuted", "is not the prenucleolus"),
        ("core", "is empty. Its least-core value is 4,"),
    ],
)
def test_a_sample_is_valid(name, words):
    assert words in " ".join(validate(sample(name)).split())
    assert fits_schema(sample(name))


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("table", {"version": 1}, "needs version 2"),
        ("table", {"game/counts": [0, 11]}, "at least 1"),
        ("table", {"game/counts": [True, 5]}, "at least 1"),
        ("table", {"game/counts": ["2", "3"]}, "at least 1"),
        ("table", {"game/constraints": CAP}, "no constraints"),
        ("table", {"excess_weights": ["1"] * 11}, "excess_weights"),
        ("table", {"excess_weights": ["1"] * 3}, "excess_weights"),
        ("table", {"steps/0/coalitions/0": [0, 0]}, "no member"),
        ("table", {"steps/0/coalitions/0": [-1, 2]}, "at least 0"),
        ("core", {"coalitions/0": [0, 0]}, "no member"),
        ("per-capita", {"game/counts": DROP, "steps": []}, "unknown key"),
        ("flow", {"version": 2, "game/counts": [1] * 5}, "no counts"),
    ],
)
def test_a_misshapen_certificate_is_rejected(name, changes, message):
    document = forged(name, changes) if name == "flow" else sample(name, changes)
    with pytest.raises(Invalid, match=message):
        validate(document)
    assert not fits_schema(document)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("table", {"game/counts": [2, 3, 1]}, "2 entries"),
        ("table", {"game/counts": [2, 4]}, "14 entries"),
        ("table", {"steps/0/coalitions/1": [0, 4]}, "more members"),
        ("table", {"steps/0/coalitions/1": [2]}, "2 entries"),
        ("table", {"steps/0/coalitions/1": [2, 3]}, "is N"),
        ("table", {"payoff": ["2", "0"]}, "not efficient"),  # the total of one member of each
        ("table", {"payoff": ["-1/2", "1"]}, "breaks bound 1"),
        ("table", {"game/values/0": "2"}, "breaks bound 1"),  # that of one member alone
        ("table", {"steps/0/coalitions/0": [2, 1]}, "Excess"),
        ("table", {"game/values/6": "3/2"}, "Largest"),
        ("table", {"steps": [step("0", [[2, 2]], "1/2")]}, "Balance"),  # adds up to (1, 1)
        ("table", {"steps": []}, "rank 1"),
        ("per-capita", {"excess_weights": DROP}, "Excess"),
        (
            "per-capita",
            {"payoff": ["1/3", "3/2"], "steps": [step("-1/12", [[2, 2]], "1")]},
            "Largest",
        ),
        ("refuted", {"game/estate": "43"}, "exceeds the claims"),
        ("refuted", {"violation/direction": ["-1", "1"]}, "not efficient"),
        ("refuted", {"violation/distance": "5"}, "no better"),
        ("core", {"weights": ["1"]}, "Balance"),
    ],
)
def test_a_forgery_is_rejected(name, changes, message):
    with pytest.raises(Invalid, match=message):
        validate(sample(name, changes))


@pytest.mark.usefixtures("each_method")
def test_no_coalition_hides_behind_a_carry(monkeypatch):
    """The null vectors of (2, 3, 4) give (1, 2, 0) the digits −1 and 8: 0 in base 3 + 4 + 1."""
    counts = [2, 3, 4]
    worths = {(1, 2, 0): "100", (2, 3, 4): "9"}
    changes = {
        "game/players": ["a", "b", "c"],
        "game/counts": counts,
        "game/values": [worths.get(profile, "0") for profile in profiles(counts)[1:]],
        "payoff": ["1", "1", "1"],
        "steps": [step("-1", [[1, 0, 0], [0, 1, 0], [0, 0, 1]], "2 3 4")],
    }
    with pytest.raises(Invalid, match="Largest"):
        validate(sample("table", changes))
    packed = Span.packed
    monkeypatch.setattr(Span, "packed", lambda span: packed(Span((1, 1, 1), span.null_basis)))
    assert "is the nucleolus" in validate(sample("table", changes))


@pytest.mark.usefixtures("each_method")
def test_no_coalition_hides_from_the_core_in_the_span_of_n():
    changes = {"verdict": "inside", "excess": "-5/2", "coalitions": [[1, 0]], "weights": DROP}
    with pytest.raises(Invalid, match="Largest"):
        validate(sample("core", changes))
    assert "is inside" in validate(sample("core", changes | {"game/values/3": "0"}))
    majority = {"type": "voting", "kind": "profit", "players": ["a"], "counts": [999]}
    changes = {
        "game": majority | {"weights": ["1"], "quota": "500"},
        "payoff": ["1/999"],
        "excess": "-1/999",
        "coalitions": [[1]],
    }
    with pytest.raises(Invalid, match="Largest"):
        validate(sample("core", changes | {"verdict": "inside", "weights": DROP}))


def test_a_shapley_claim_never_takes_a_type_for_a_player():
    game = sample("per-capita")["game"]
    claim = {"claim": "shapley", "game": game, "payoff": ["1/2", "7/2"], "verdict": "proved"}
    document = {"format": "exactnuc-certificate", "version": 2} | claim
    with pytest.raises(Invalid, match="no counts"):
        validate(document)
    assert not fits_schema(document)
    del game["counts"]
    assert "is the Shapley value" in validate(document)


def test_counts_are_in_the_fingerprint_and_have_a_limit():
    games = [sample("per-capita", {"game/counts": each})["game"] for each in ([3, 2], [2, 3])]
    assert fingerprint(games[0]) != fingerprint(games[1])
    with pytest.raises(Unreadable, match="limit"):
        validate(sample("per-capita", {"game/counts": [10**9, 2]}))
    with pytest.raises(Unreadable, match="plain loop"):
        validate(sample("per-capita", {"game/counts": [10**5, 10**5]}), plain=True)


@pytest.mark.parametrize("name", TYPES)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data(), is_per_capita=st.booleans())
def test_each_search_agrees_with_the_plain_loop(name, data, is_per_capita):
    description = describe(game_from_description(data.draw(descriptions(name, 12))))
    game = read_game(Field(description, "game", Document()), Sources(None, None))

    def vector(entries):
        return data.draw(st.tuples(*[entries] * game.size).filter(any))

    shares = st.fractions(-3, 3, max_denominator=4)
    questions = [
        Question(Additive.of(vector(shares)), vector(st.integers(-2, 2)), floor)
        for floor in (None, data.draw(shares))
    ]
    z = Span.of_grand_coalition(game.coalitions.counts).packed()
    questions.append(Question(questions[0].x, z, Fraction(-99), asks_all_but_n=True))
    request = Request(Problem(game, Concept(True, is_per_capita)), set(game.coalitions), questions)
    quick, slow = (way(request, lambda *_: None) for way in (accelerators.answer, plain_loop))
    assert (quick.values, quick.worst) == (slow.values, slow.worst)


def test_a_table_with_counts_has_no_values_file():
    file = {"name": "a.values", "sha256": "0" * 64, "encoding": "text", "denominator": "1"}
    for changes in ({"game/values_file": file}, {"game/values_file": file, "game/values": DROP}):
        with pytest.raises(Invalid, match=r"unknown key|lacks the key 'values'"):
            validate(sample("table", changes))
        assert not fits_schema(sample("table", changes))


def test_one_type_of_a_billion_players_with_no_accelerator():
    game = {"type": "bankruptcy", "kind": "profit", "players": ["A"], "counts": [10**9]}
    game |= {"estate": "7", "claims": ["2"]}
    changes = {"version": 2, "game": game, "payoff": [f"7/{10**9}"], "steps": []}
    assert "is the nucleolus" in validate(forged("bankruptcy", changes), plain=True)
    with pytest.raises(Invalid, match="not efficient"):
        validate(forged("bankruptcy", changes | {"payoff": [f"8/{10**9}"]}), plain=True)


def test_profiles_are_made_one_at_a_time():
    assert next(all_profiles((10**9,))).numbers == (1,)
    listed = [profile.numbers for profile in all_profiles((2, 1))]
    assert listed == [(1, 0), (2, 0), (0, 1), (1, 1), (2, 1)]
