"""Kohlberg's criterion as a proof uses it, and why it is enough."""

from collections.abc import Sequence
from dataclasses import replace

from exactnuc.base.document import Block, Paragraph
from exactnuc.report.proofs.setting import is_standard
from exactnuc.solver.problem import Problem


def criterion(problem: Problem) -> list[Block]:
    """What the steps must show, and why that is enough."""
    paragraphs = _criterion([problem], str(problem.size), f"the {problem.name}")
    if not is_standard(problem):
        return list(paragraphs)
    return [replace(each, role="lemma") for each in paragraphs]


def lemma(games: Sequence[Problem]) -> list[Block]:
    """The same, once for several games."""
    opening, *conditions, why = _criterion(games, "$|N|$", "the solution")
    statement = (
        "Let $x$ be feasible, and let there be such steps, of which the last has a span of "
        "dimension $|N|$. Then $x$ is the solution: the feasible payoff whose list is "
        "lexicographically least."
    )
    return [
        replace(opening, lead=""),
        *conditions,
        Paragraph(statement, lead="Lemma."),
        replace(why, lead="Proof.", ends_proof=True),
    ]


def _criterion(games: Sequence[Problem], size: str, solution: str) -> list[Paragraph]:
    kinds = {problem.sign for problem in games}
    constrained = {problem.sign for problem in games if problem.game.constraints}
    change = "$y = z - x$" if 1 in kinds else "$y = x - z$"
    change += ", or $y = x - z$ in a game of costs" * (len(kinds) > 1)
    negated = "if" if 1 in constrained else "unless"
    in_costs = ", and negated once more in a game of costs" * (len(constrained) > 1)
    also, signs, total = "", "", "$e(N)$"
    if any(problem.has_bounds for problem in games):
        also += "," if constrained else ", and"
        also += r" with non-negative weights on $e(\{i\})$ for players $i$ whose bound is tight"
        signs += r" A tight bound gives $y_i \ge 0$, as $z$ is feasible."
    if constrained:
        total = (
            "a multiple of $e(N)$. A constraint's normal is its vector of coefficients, negated "
            rf"{negated} its sign is $\le${in_costs}"
        )
        also += (
            ", and with weights on the normals $u_j$ of tight constraints, non-negative except on "
            "equations"
        )
        signs += (
            r" A tight constraint gives $u_j \cdot y \ge 0$, and an equation $u_j \cdot y = 0$."
        )
    wording = games[0].coalitions.wording  # several games share a lemma only if all are standard
    rival = "a feasible payoff whose list is lexicographically no larger,"
    if wording.symmetry:
        rival = f"{solution}, whose list is lexicographically no larger,"
    if also:
        total += ". Tight means met with equality at $x$"
    return [
        Paragraph(
            "We use Kohlberg's (1971) criterion, in the form that passes over linearly dependent "
            f"coalitions (Nguyen, 2016). Let $e(S)$ be the {wording.vector} of $S$, and $L_0$ "
            "the line through $e(N)$. Step $k$ names some coalitions and a number "
            r"$\varepsilon_k$, and $L_k$ is the linear span of $L_{k-1}$ and those coalitions' "
            "vectors. We say that $S$ lies in $L_k$ if $e(S)$ does. Each step has three "
            "properties.",
            lead="Proof.",
        ),
        Paragraph(r"Its coalitions have the excess $\varepsilon_k$ at $x$.", lead="(a)"),
        Paragraph(
            f"No {wording.coalition} outside $L_{{k-1}}$ has a larger excess at $x$.", lead="(b)"
        ),
        Paragraph(
            "With positive weights on the coalitions of this and all earlier steps"
            f"{also}, the vectors add up to {total}.",
            lead="(c)",
        ),
        Paragraph(
            f"Let $x$ be feasible, let $z$ be {rival} "
            f"and put {change}. Then $y(N) = 0$, so "
            "$y$ is orthogonal to $L_0$. Suppose that it is orthogonal to $L_{k-1}$. A coalition "
            "in $L_{k-1}$ then has the same excess at $z$ as at $x$. So such coalitions need "
            "no look: striking the same numbers from both lists keeps their order. By (b), no "
            r"other coalition has an excess above $\varepsilon_k$ at $z$. So by (a), $y(S) \ge 0$ "
            f"for the coalitions of step $k$, while $y(S) = 0$ for those of earlier steps.{signs} "
            "The inner product of (c) with $y$ is thus a sum of non-negative terms that equals 0. "
            "The coalitions' weights are positive, so each $y(S)$ is 0, and $y$ is orthogonal to "
            f"$L_k$. Once $L_k$ has dimension {size}, this leaves $y = 0$: so $z = x$, and "
            f"$x$ is {solution}.",
            lead="Why this is enough.",
        ),
    ]
