"""The library: what it assumes, what its definitions mean, and that its searches are exact."""

import random
import re
from fractions import Fraction
from importlib import resources
from pathlib import Path

from exactnuc.report.coq import library
from tests.report.coq.running import NO_AXIOMS

FILES = [
    file.name[:-2]
    for file in resources.files("exactnuc.report.coq").iterdir()
    if file.name[-2:] == ".v"
]


def test_only_the_reals_are_left_out_of_an_exported_file():
    assert sorted(FILES) == sorted([library.DEFINITIONS, *library.PROOFS, "RealNumbers"])


def test_nothing_is_admitted_and_no_check_is_off():
    forbidden = r"\b(Admitted|admit|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b|no_check"
    assert [name for name in FILES if re.search(forbidden, library.source(name))] == []


def test_no_theorem_or_oracle_has_an_axiom(coq):
    names = [
        f"@{module}.{name}"
        for module in library.PROOFS
        for name in re.findall(
            r"(?:Theorem|Corollary|Definition(?= \w+_oracle)) (\w+)", library.source(module)
        )
    ]
    assert {"@NucleolusChecker.check_proof_sound", "@Votes.voting_oracle"} <= set(names)
    assert (
        coq.output(f"Definition all := ({', '.join(names)}). Print Assumptions all.") == NO_AXIOMS
    )


def test_the_reals_are_an_ordered_field(coq):
    text = library.source("RealNumbers").replace("From Exactnuc Require Import", "Import")
    assert "Q2R" in coq.output(f"{text}\nCheck nucleolus_among_reals.")


def test_games_worked_by_hand(coq):
    coq.output(Path(__file__).with_name("Examples.v").read_text())


def listed(entries):
    return "[" + "; ".join(map(str, entries)) + "]"


def part(vector, coalition):
    return sum(entry for player, entry in enumerate(vector) if coalition >> player & 1)


def random_game(generator, size):
    """Its term, its oracle, its sign, and its values from the definition."""

    def amounts():
        return [Fraction(generator.randint(0, 6), generator.randint(1, 2)) for _ in range(size)]

    numbers, kind = amounts(), generator.choice(["voting", "voting", "bankruptcy", "airport"])
    if kind == "airport":
        values = [max(c * (s >> i & 1) for i, c in enumerate(numbers)) for s in range(1 << size)]
        return f"airport {listed(numbers)}", "airport_oracle _", -1, values, numbers
    if kind == "bankruptcy":
        estate = sum(numbers) * Fraction(generator.randint(0, 4), 4)
        values = [max(0, estate - part(numbers, ~s)) for s in range(1 << size)]
        return (
            f"bankruptcy ({estate}) {listed(numbers)}",
            "bankruptcy_oracle _ _",
            1,
            values,
            numbers,
        )
    alternatives = [
        [(amounts(), generator.randint(1, 2 * size)) for _ in range(generator.randint(1, 2))]
        for _ in range(generator.randint(1, 3))
    ]
    values = [
        int(any(all(part(w, s) >= quota for w, quota in rules) for rules in alternatives))
        for s in range(1 << size)
    ]
    term = listed(
        listed(f"{{| weights := {listed(w)}; quota := {quota} |}}" for w, quota in rules)
        for rules in alternatives
    )
    return f"voting {size} {term}", "voting_oracle _ _", 1, values, alternatives[0][0][0]


def test_each_oracle_affirms_the_largest_excess_and_nothing_less(coq):
    """Soundness is proved. This shows that the oracles also say yes whenever they should."""
    generator, goals = random.Random(0), []
    for _ in range(150):
        size = generator.randint(1, 6)
        game, oracle, sign, values, numbers = random_game(generator, size)
        # Pay in proportion to the votes, or nearly, is what the bound for large weights settles.
        noise = generator.choice([0, 1, 9])
        payoff = [(a + generator.randint(-noise, noise)) / (1 + sum(numbers)) for a in numbers]
        normal = [generator.choice([0, 0, 1, -1, 2]) for _ in range(size - 1)] + [1]
        generator.shuffle(normal)
        worst = max(sign * (v - part(payoff, s)) for s, v in enumerate(values) if part(normal, s))
        for ceiling, answer in [(worst, "true"), (worst - Fraction(1, 10**6), "false")]:
            question = f"{{| normal := {listed(normal)}%Z; ceiling := {ceiling} |}}"
            goals.append(
                f"Goal affirms ({oracle} : oracle ({game}) _) (as_fractions {listed(payoff)}) "
                f"[{question}] = {answer}. vm_compute. reflexivity. Qed."
            )
    imports = (
        "List List.ListNotations QArith Definitions Vectors Excesses Votes Bankruptcies Airports"
    )
    coq.output("\n".join([f"Import {imports}.", *goals]))
