"""Kohlberg's criterion as a proof uses it, and why it is enough."""

from exactnuc.document import Block, Paragraph
from exactnuc.report.allocations import Rules


def criterion(rules: Rules) -> list[Block]:
    """What the steps must show, and why that is enough."""
    also, signs, total = "", "", "$e(N)$"
    if rules.bounded:
        also += "," if rules.constraints else ", and"
        also += r" with non-negative weights on $e(\{i\})$ for players $i$ whose bound is tight"
        signs += r" A tight bound gives $y_i \ge 0$, as $z$ is feasible."
    if rules.constraints:
        total = (
            "a multiple of $e(N)$. A constraint's normal is its vector of coefficients, negated "
            rf"{'if' if rules.sign > 0 else 'unless'} its sign is $\le$"
        )
        also += (
            ", and with weights on the normals $u_j$ of tight constraints, non-negative except on "
            "equations"
        )
        signs += (
            r" A tight constraint gives $u_j \cdot y \ge 0$, and an equation $u_j \cdot y = 0$."
        )
    if also:
        total += ". Tight means met with equality at $x$"
    return [
        Paragraph(
            "We use Kohlberg's (1971) criterion, in the form that passes over linearly dependent "
            "coalitions (Nguyen, 2016). Let $e(S)$ be the 0/1 vector of $S$, and $L_0$ the line "
            r"through $e(N)$. Step $k$ names some coalitions and a number $\varepsilon_k$, and "
            "$L_k$ is the linear span of $L_{k-1}$ and those coalitions' vectors. We say that $S$ "
            "lies in $L_k$ if $e(S)$ does. Each step has three properties.",
            lead="Proof.",
        ),
        Paragraph(r"Its coalitions have the excess $\varepsilon_k$ at $x$.", lead="(a)"),
        Paragraph("No coalition outside $L_{k-1}$ has a larger excess at $x$.", lead="(b)"),
        Paragraph(
            "With positive weights on the coalitions of this and all earlier steps"
            f"{also}, the vectors add up to {total}.",
            lead="(c)",
        ),
        Paragraph(
            "Let $x$ be feasible, let $z$ be a feasible payoff whose list is lexicographically no "
            f"larger, and put $y = {'z - x' if rules.sign > 0 else 'x - z'}$. Then $y(N) = 0$, so "
            "$y$ is orthogonal to $L_0$. Suppose that it is orthogonal to $L_{k-1}$. A coalition "
            "in $L_{k-1}$ then has the same excess at $z$ as at $x$. So such coalitions need "
            "no look: striking the same numbers from both lists keeps their order. By (b), no "
            r"other coalition has an excess above $\varepsilon_k$ at $z$. So by (a), $y(S) \ge 0$ "
            f"for the coalitions of step $k$, while $y(S) = 0$ for those of earlier steps.{signs} "
            "The inner product of (c) with $y$ is thus a sum of non-negative terms that equals 0. "
            "The coalitions' weights are positive, so each $y(S)$ is 0, and $y$ is orthogonal to "
            f"$L_k$. Once $L_k$ has dimension {rules.size}, this leaves $y = 0$: so $z = x$, and "
            f"$x$ is the {rules.solution}.",
            lead="Why this is enough.",
        ),
    ]
