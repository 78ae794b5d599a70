"""What a written proof rests on: which parts need the checker, and whose results it uses."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from exactnuc.base.document import Block
from exactnuc.claims.steps import AnyStep, Violation
from exactnuc.report.proofs.setting import is_small
from exactnuc.report.proofs.steps import is_abridged
from exactnuc.solver.problem import Problem

BY_HAND = "Every line of this proof can be checked by hand."
BY_THE_BOUND = (
    "The bound gives property (b), and can be checked by hand. Properties (a) and (c), and the "
    "rank, rest on the checker."
)

_KOHLBERG = (
    "E. Kohlberg (1971). On the nucleolus of a characteristic function game. SIAM Journal on "
    "Applied Mathematics 20(1), 62–66."
)
_NGUYEN = (
    "T.-D. Nguyen (2016). Simplifying the Kohlberg criterion on the nucleolus. arXiv:1606.05987."
)
_SCHMEIDLER = (
    "D. Schmeidler (1969). The nucleolus of a characteristic function game. SIAM Journal on "
    "Applied Mathematics 17(6), 1163–1170."
)


class WriteUp(NamedTuple):
    """What one claim brings to a written proof.

    Attributes:
        problem: Those of a claim about a nucleolus, for an appendix's shared definition and lemma.
        in_full: If the blocks leave out some pieces, it writes them all.
    """

    title: str
    blocks: Sequence[Block]
    reliance: str
    references: Sequence[str] = ()
    problem: Problem | None = None
    in_full: "Callable[[], WriteUp] | None" = None


def proof_of(problem: Problem, subject: str, blocks: list[Block], reliance: str) -> WriteUp:
    cited = [_KOHLBERG, _NGUYEN, _SCHMEIDLER] if problem.size > 1 else [_SCHMEIDLER]
    return WriteUp(f"The {problem.name} of {subject}", blocks, reliance, cited, problem)


def refutation_of(problem: Problem, noun: str, blocks: list[Block], reliance: str) -> WriteUp:
    title = f"A {noun} that is not the {problem.name}"
    return WriteUp(title, blocks, reliance, [_SCHMEIDLER], problem)


def _by_hand(part: str, is_listed: bool) -> str:
    values = ", with the values in the certificate" if is_listed else ""
    return f"{part} can be checked by hand{values}."


def of_refutation(problem: Problem, is_listed: bool, violation: Violation) -> str:
    if is_small(problem):
        return BY_HAND
    if not violation.is_move:
        return _by_hand("Every line of this proof", is_listed)
    return (
        r"One part of this proof rests on the checker: that the largest excess among the "
        r"coalitions with $y(S) \ne 0$ is smaller at $z$ than at $x$. That covers "
        f"{problem.coalitions.wording.all_but_grand}. "
        f"{_by_hand('The rest of the argument', is_listed)}"
    )


def of_largest_excess(problem: Problem, is_listed: bool) -> str:
    if is_small(problem):
        return BY_HAND
    return (
        "One part of this proof rests on the checker: that no excess is larger than the one shown, "
        f"which covers {problem.coalitions.wording.all_but_grand}. "
        f"{_by_hand('The rest', is_listed)}"
    )


def of_long_collection(problem: Problem) -> str:
    return (
        "Two parts of this proof rest on the checker: that no excess is larger than the one shown, "
        f"which covers {problem.coalitions.wording.all_but_grand}, and the balancing weights."
    )


def of_proof(
    problem: Problem, is_listed: bool, proofs: Iterable[Sequence[AnyStep]], *, has_pieces: bool
) -> str:
    if is_small(problem):
        return BY_HAND
    everything, rest = problem.coalitions.wording.all_but_grand, _by_hand("The rest", is_listed)
    if any(is_abridged(problem, steps) for steps in proofs):
        if has_pieces:
            rest = f"So does the fact that one term wins each maximum or minimum on a piece. {rest}"
        return (
            f"Property (b), which covers {everything}, rests on the checker. So do (a), (c) and "
            f"the rank, where the steps are too long to print. {rest}"
        )
    if has_pieces:
        return (
            "Two parts of this proof rest on the checker: that one term wins each maximum or "
            f"minimum on each piece, and property (b) of each step. They cover {everything}. {rest}"
        )
    return (
        "One part of this proof rests on the checker: property (b) of each step, which covers "
        f"{everything}. {rest}"
    )
