"""The anti-nucleolus and the proportional nucleolus, which options already give."""

import json
from fractions import Fraction
from itertools import product

VALUES = [6, 4, 9, 5, 8, 7, 10]  # in binary order
SAVINGS = [1, 2, 4, 1, 3, 3, 8]


def best_on_a_grid(total, steps, key):
    heads = product(range(total * steps + 1), repeat=2)
    grid = [[Fraction(k, steps) for k in (*head, total * steps - sum(head))] for head in heads]
    return min(grid, key=key)


def excesses(values, payoff):
    paid = [sum(x for k, x in enumerate(payoff) if s >> k & 1) for s in range(1, 7)]
    return [value - amount for value, amount in zip(values, paid, strict=False)]


def solved(run, values, *options):
    done = run("solve", ",".join(map(str, values)), "--order", "binary", "--json", *options)
    return list(map(Fraction, json.loads(done.out)["payoff"]))


def test_cost_gives_the_anti_nucleolus(run):
    """Its excesses, in increasing order, are lexicographically greatest."""
    best = best_on_a_grid(10, 6, lambda x: [-each for each in sorted(excesses(VALUES, x))])
    assert solved(run, VALUES, "--cost") == solved(run, VALUES, "--cost", "--pre") == best


def test_a_game_as_its_own_weights_gives_the_proportional_nucleolus(run, tmp_path):
    def proportions(payoff):
        return sorted(map(Fraction, excesses(SAVINGS, payoff), SAVINGS), reverse=True)

    (tmp_path / "w.json").write_text(json.dumps({"order": "binary", "values": SAVINGS}))
    found = solved(run, SAVINGS, "--excess-weights", tmp_path / "w.json")
    assert found == best_on_a_grid(8, 5, proportions) != solved(run, SAVINGS)
