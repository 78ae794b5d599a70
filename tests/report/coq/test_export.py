"""Exported files: Coq accepts the true ones, and rejects them once they are altered."""

import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Certificate, Game, core, solve, verify
from exactnuc.claims.registry import read_claim
from exactnuc.report.coq.export import coq_text
from exactnuc.report.coq.theorem import OutOfScopeError
from exactnuc.testing import strategies
from tests.report.coq.running import exported, without_library

ROOT = Path(__file__).parents[3]
GALLERY = ROOT / "certificates"

GAMES = st.one_of(
    strategies.table_games(),
    strategies.games_with_tight_bounds(),
    strategies.voting_games(max_players=7),
    strategies.bankruptcy_games(),
    strategies.airport_games(),
)


def gallery(name):
    return Certificate.load(GALLERY / f"{name}.json")


def in_scope(paths):
    files = {}
    for path in sorted(paths):
        try:
            files[path.stem] = exported(Certificate.load(path))
        except OutOfScopeError:
            continue
    return files


def test_the_gallery(coq):
    files = in_scope(GALLERY.glob("*.json"))
    assert {"electoral-college", "lemaire-printed", "imf", "eu-lisbon"} <= set(files)
    assert "claim : Prop := is_the nucleolus " in files["electoral-college"]
    assert ":= map (fun weight => weight / (538)) weights." in files["electoral-college"]
    assert "inverse := Some" in files["electoral-college"]
    assert "claim : Prop := is_not_the nucleolus " in files["lemaire-printed"]
    coq.accepts(list(files.values()))


def test_the_checkers_samples(coq):
    files = in_scope(ROOT.glob("tests/checker/samples/*/*.json"))
    assert {"constraints-cost", "constraint-broken", "weighted", "file-int64"} <= set(files)
    coq.accepts(list(files.values()))


def negated(game):
    values = [-value for value in game.characteristic.table().values()]
    return Game.from_values(
        values, order="binary", kind="cost" if game.kind == "profit" else "profit"
    )


def test_proofs_and_refutations_of_random_games(coq):
    claims = []

    @settings(max_examples=60)
    @given(GAMES, st.data())
    def collect(game, data):
        size = len(game.players)
        vectors = st.lists(st.integers(-2, 2), min_size=size, max_size=size)
        if data.draw(st.integers(0, 3)) == 3:
            game = negated(game)
        options = {"pre": data.draw(st.booleans())}
        weighting = data.draw(st.sampled_from([None, None, "per-capita", "listed"]))
        if weighting == "listed":
            weights = [Fraction(1 + s % 3, 1 + s % 2) for s in range(1, 1 << size)]
            options["excess_weights"] = Game.from_values(weights, order="binary")
        options["per_capita"] = weighting == "per-capita"
        if data.draw(st.booleans()):
            # The plain nucleolus meets the constraint, so some payoff is feasible.
            coefficients = [Fraction(a, 2) for a in data.draw(vectors)]
            side = sum(a * x for a, x in zip(coefficients, solve(game).payoff, strict=True))
            relation = data.draw(st.sampled_from([">=", "<=", "="]))
            game = game.within([(coefficients, relation, side)])
        result = solve(game, **options)
        move = data.draw(vectors)
        moved = [
            x + Fraction(y * size - sum(move), 64) for x, y in zip(result.payoff, move, strict=True)
        ]
        claims.extend(
            read_claim(each.certificate) for each in (result, verify(game, moved, **options))
        )

    collect()
    files = list(map(coq_text, claims))
    for feature in ("Beaten [", ":= Not_feasible", "[Bound ", "[Constraint ", "table Cost 3"):
        assert any(feature in without_library(file) for file in files), feature
    coq.accepts(files)
    # The nucleolus is unique, so no evidence can prove that another payoff is.
    coq.rejects(
        [
            coq_text(
                replace(claim, payoff=(claim.payoff[0] + 1, claim.payoff[1] - 1, *claim.payoff[2:]))
            )
            for claim in claims[:60]
            if claim.violation is None and len(claim.payoff) > 1
        ]
    )


def test_core_claims_about_random_games(coq):
    claims = []

    @settings(max_examples=25)
    @given(GAMES | strategies.games_with_empty_core(), st.integers(0, 1))
    def collect(game, surplus):
        first, *others = solve(game).payoff
        for result in (core(game), core(game, [first + surplus, *others])):
            claims.append(read_claim(result.certificate))

    collect()
    assert {claim.verdict for claim in claims} == {"empty", "non-empty", "inside", "outside"}
    assert {claim.is_blocked for claim in claims if claim.verdict == "outside"} == {True, False}
    coq.accepts(list(map(coq_text, claims)))
    least = [claim for claim in claims if claim.weights]
    misstated = [replace(claim, excess=claim.excess + miss) for claim in least for miss in (-1, 1)]
    blocked = [claim for claim in claims if claim.is_blocked and claim.paid == claim.total]
    called_stable = [replace(claim, excess=0) for claim in blocked]
    coq.rejects(list(map(coq_text, misstated + called_stable)))


def test_tables_in_rows(coq):
    generator = random.Random(0)
    cents = [Fraction(generator.randint(-999, 9999), 100) for _ in range(1023)]
    unlike = [Fraction(generator.randint(1, 999), generator.randint(1, 999)) for _ in range(511)]
    weights = Game.from_values([1 + s % 5 for s in range(511)], order="binary")
    results = [
        solve(Game.from_values(cents, order="binary", kind="cost"), pre=True),
        solve(Game.from_values(unlike, order="binary"), pre=True, excess_weights=weights),
    ]
    coq.accepts([exported(result.certificate) for result in results])


def test_names_stay_inside_comments(coq):
    names = [
        "*) Axiom oops : False. (*",
        "(*",
        '"',
        "a\nb (*)",
        "Ж*",
        "(",
        "{proof} \\",
        "\x1b\0z",
    ]
    games = [
        Game.airport(range(1, 9), players=names),
        Game.from_values(
            [s.bit_count() ** 2 for s in range(1, 256)], order="binary", players=names
        ),
    ]
    files = [exported(solve(game).certificate) for game in games]
    assert all("Axiom oops" in file and "Ж" in file for file in files)
    coq.accepts([f"{file}\nFail Check Given.oops." for file in files])


def test_a_cost_game_opens_with_its_costs():
    file = exported(gallery("tennessee-valley"))
    opening = file[: file.index("Module Definitions")]
    assert "cost game" in opening and "116234" in opening and "([1; 2]%nat, 301607)" in opening
    assert len(opening.splitlines()) < 40


ALTERATIONS = [
    ("paper-example", "([1; 2]%nat, 7)", "([1; 2]%nat, 8)"),
    ("paper-example", "([2]%nat, 1)", "([2]%nat, 3)"),  # in no step, but above the last
    ("paper-example", "  4;  (* player 1 *)", "  5;  (* player 1 *)"),
    ("paper-example", "(1, (of_bits 3 3))", "(2, (of_bits 3 3))"),
    ("paper-example", "table Profit 3", "table Cost 3"),
    ("lemaire-printed", "49875/2;   (* player 2 *)\n  12375 ", "97875/4; 51375/4 "),
    ("lemaire-printed", "(Qmake 97875 4)", "(Qmake 97876 4)"),
    ("electoral-college", "quota : Q := 270", "quota : Q := 269"),
    ("electoral-college", "  54;", "  55;"),
    ("un-security-council", " nucleolus the_game", " prenucleolus the_game"),
]


def test_altered_files_are_rejected(coq):
    files = []
    for name, old, new in ALTERATIONS:
        file = exported(gallery(name))
        assert old in without_library(file), old
        files.append(file.replace(old, new))
    claim = read_claim(gallery("sweden-water"))
    for excess in {step.excess for step in claim.steps}:
        kept = tuple(step for step in claim.steps if step.excess != excess)
        files.append(coq_text(replace(claim, steps=kept)))
    coq.rejects(files)
    done = coq.run(without_library(files[0]) + "Print Assumptions main.")
    assert (done.returncode, done.stdout) == (1, "")


@pytest.mark.parametrize(
    ("sample", "name"),
    [("family", "families"), ("balanced", "balancedness"), ("skill", "skill"), ("flow", "flow")],
)
def test_what_is_out_of_scope_is_named(sample, name):
    with pytest.raises(OutOfScopeError, match=name):
        exported(Certificate.load(ROOT / f"tests/checker/samples/v1/{sample}.json"))
