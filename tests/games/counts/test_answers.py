"""A game with counts has the answers of the same game written out, and of the closed forms."""

import random
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, NoImputationError, check, core, solve, verify
from exactnuc.claims.registry import read_claim
from exactnuc.games.concept import Concept
from exactnuc.games.counts.rule import bundles_of
from exactnuc.games.description import game_from_description
from exactnuc.games.profiles import Profiles
from exactnuc.games.rules import automaton
from exactnuc.solver.lp.exact import exact_nucleolus
from exactnuc.solver.nucleolus import proposals
from exactnuc.solver.problem import Problem
from exactnuc.testing import listed_values
from tests.games.counts.examples import (
    TYPES,
    descriptions,
    profiles,
    repeated,
    us_federal,
    written_out,
)
from tests.oracles import sorted_excesses

_concepts = st.fixed_dictionaries({"pre": st.booleans(), "per_capita": st.booleans()})
_fewer = settings(max_examples=settings().max_examples // 2)


@pytest.mark.parametrize("name", TYPES)
@_fewer
@given(data=st.data(), concept=_concepts)
def test_the_nucleolus_is_that_of_the_game_written_out(name, data, concept):
    description = data.draw(descriptions(name))
    game, full = game_from_description(description), written_out(description)
    try:
        result = solve(game, **concept)
    except NoImputationError:
        with pytest.raises(NoImputationError):
            solve(full, **concept)
        return
    assert verify(full, repeated(result.payoff, game.counts), algorithm=1, **concept)
    assert result.least_core_value == core(full).least_core_value
    problem = Problem(game, Concept.of(game.players, excess_weights=None, **concept))
    assert problem.signed(exact_nucleolus(problem)[0]) == result.payoff


@pytest.mark.parametrize("name", TYPES)
@_fewer
@given(data=st.data(), per_capita=st.booleans())
def test_a_verdict_on_profiles_holds_in_the_game_written_out(name, data, per_capita):
    description = data.draw(descriptions(name))
    game, full, counts = (
        game_from_description(description),
        written_out(description),
        description["counts"],
    )
    payoff = list(solve(game, pre=True, per_capita=per_capita).payoff)
    moved = data.draw(st.fractions(-2, 2, max_denominator=3).filter(bool))
    payoff[0] += moved / counts[0]
    payoff[-1] -= moved / counts[-1]
    everyone = repeated(payoff, counts)

    place, full_place = core(game, payoff), core(full, everyone)
    assert (place.verdict, place.largest_excess) == (full_place.verdict, full_place.largest_excess)
    result = verify(game, payoff, pre=True, per_capita=per_capita)
    assert bool(result) == (len(counts) == 1)
    if not result:
        sign = 1 if game.kind == "profit" else -1
        values = [sign * value for value in listed_values(full)]
        sizes = [mask.bit_count() for mask in range(1, len(values) + 1)] if per_capita else None
        better = repeated(result.violation.better_payoff, counts)
        before, after = ([sign * x for x in shares] for shares in (everyone, better))
        assert sum(after) == values[-1]
        assert sorted_excesses(values, after, sizes) < sorted_excesses(values, before, sizes)


def littlechild(costs, counts):
    """Littlechild (1974), for costs that rise."""
    shares, paid = [], 0
    while len(shares) < len(costs):
        first = len(shares)
        rates = [
            Fraction(costs[last] - paid, sum(counts[first : last + 1]) + (last + 1 < len(costs)))
            for last in range(first, len(costs))
        ]
        block = rates.index(min(rates)) + 1
        shares += [min(rates)] * block
        paid += min(rates) * sum(counts[first : first + block])
    return tuple(shares)


def talmud(estate, claims, counts):
    """Aumann and Maschler (1985), for claims that rise."""
    total = sum(claim * count for claim, count in zip(claims, counts, strict=True))
    if 2 * estate > total:
        losses = talmud(total - estate, claims, counts)
        return tuple(claim - loss for claim, loss in zip(claims, losses, strict=True))
    shares = []
    for place, claim in enumerate(claims):
        shares.append(min(Fraction(claim, 2), Fraction(estate, sum(counts[place:]))))
        estate -= shares[-1] * counts[place]
    return tuple(shares)


def by_programmes(game):
    """With no closed form to propose it."""
    problem = Problem(game, Concept())
    return problem.signed(exact_nucleolus(problem)[0])


_rising = st.lists(st.integers(1, 10**5), min_size=2, max_size=4, unique=True).map(sorted)
_large = st.sampled_from([1, 2, 77, 9555, 10**6, 10**8 + 7])


@settings(max_examples=settings().max_examples // 5)
@given(amounts=_rising, data=st.data())
def test_large_counts_agree_with_littlechild_and_the_talmud(amounts, data):
    counts = [data.draw(_large) for _ in amounts]
    airport = Game.airport(amounts, counts=counts)
    assert solve(airport).payoff == by_programmes(airport) == littlechild(amounts, counts)
    claimed = sum(claim * count for claim, count in zip(amounts, counts, strict=True))
    estate = data.draw(st.integers(0, 20)) * claimed // 20
    bankruptcy = Game.bankruptcy(estate, amounts, counts=counts)
    assert solve(bankruptcy).payoff == by_programmes(bankruptcy) == talmud(estate, amounts, counts)
    for game in airport, bankruptcy:
        problem = Problem(game, Concept())
        assert problem.signed(next(proposals(problem))[0]) == solve(game, check=False).payoff


def test_the_us_federal_system():
    result = solve(us_federal())
    assert result.payoff == (Fraction(4, 29), Fraction(1, 116), 0)
    assert result.counts == (1, 100, 435)
    assert result.totals == (Fraction(4, 29), Fraction(25, 29), 0)
    step = result.steps[0]
    for profile, names in zip(step.profiles, step.coalitions, strict=True):
        assert 1 - Fraction(16 * profile[0] + profile[1], 116) == step.excess
        assert f"{profile[1]} of Senator" in names


@pytest.mark.parametrize("quota", ["majority", "99.99%"])
def test_counts_lose_no_proof_by_a_bound(quota, monkeypatch):
    monkeypatch.setattr(automaton, "MAX_STATES", 1000)
    weights, counts = random.Random(1).sample(range(10**4, 10**5), 40), [3, 2, 1, 1] * 10
    game = Game.voting(weights, quota, counts=counts)
    result = solve(game)
    # A near-unanimous vote gives everyone a veto.
    shares = weights if quota == "majority" else [1] * 40
    assert result.payoff == tuple(Fraction(x, sum(repeated(shares, counts))) for x in shares)
    refuted = verify(game, [Fraction(1, 3), *[0] * 39])
    assert refuted.violation.reason == "unbalanced"
    assert read_claim(refuted.certificate).violation == refuted.claim.violation


def test_a_rule_and_its_table_per_capita():
    """All 40 small planes have x − 3/40 each, and all but one plane have −x/64. These balance."""
    counts, costs = [40, 25], [3, 10]
    small = Fraction(3, 40) * Fraction(64, 65)
    expected = (small, (10 - 40 * small) / 25)
    table = Game.from_function(lambda k: 10 if k[1] else 3, counts=counts, kind="cost")
    by_rule = solve(Game.airport(costs, counts=counts), per_capita=True)
    assert by_rule.payoff == expected
    assert solve(table, per_capita=True).payoff == expected
    assert by_rule.certificate["game"]["type"] == "airport"


def test_one_type_shares_equally_and_has_a_least_core():
    result = solve(Game.voting([1], 500_001, counts=[10**6]))
    assert (result.payoff, result.steps) == ((Fraction(1, 10**6),), ())
    assert result.least_core_value == Fraction(499_999, 10**6)


def test_a_miniature_of_all_can_empty_the_core():
    """No step looks at half of each type, whose excess no efficient payoff changes."""
    game = Game.from_mapping({(1, 1): 9, (2, 2): 10}, counts=[2, 2], missing=0)
    result = solve(game)
    assert result.steps[0].excess < 0
    assert result.least_core_value == 4
    assert (core(game).verdict, core(game).weights) == ("empty", (2,))
    assert core(game, result.payoff).verdict == "outside"


def test_a_game_may_have_more_bundles_than_it_could_have_players():
    counts = [2**25 + extra for extra in range(21)]
    result = verify(Game.airport([1] * 21, counts=counts), [Fraction(1, sum(counts))] * 21)
    assert len(bundles_of(counts)) > 500
    assert check(result.certificate)
    assert result


@pytest.mark.parametrize("count", range(1, 20))
def test_bundles_make_every_number_of_members(count):
    game = Game.bankruptcy(count, [1], counts=[count])
    assert [game.value({1: k}) for k in range(count + 1)] == list(range(count + 1))


@pytest.mark.parametrize("counts", [(2, 3, 4), (3, 4, 5), (1, 6, 7), (5, 2, 9, 2)])
def test_the_packed_normal_is_zero_only_in_the_span(counts):
    normal = Profiles(counts).grand_span().null_basis.packed(counts)
    for profile in profiles(counts):
        is_inside = len({Fraction(k, count) for k, count in zip(profile, counts, strict=True)}) == 1
        assert (sum(k * z for k, z in zip(profile, normal, strict=True)) == 0) == is_inside
