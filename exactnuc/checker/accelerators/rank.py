"""Full rank, shown in small numbers where exact elimination would need very long ones.

A last step with over 50 dimensions to fill is first eliminated modulo a prime. A minor that is not
0 there is not 0, which proves the rank. Any other outcome decides nothing, and exact elimination
runs.
"""

from collections.abc import Sequence

from ..coalitions import Coalition, Span

PRIME = 32749


def fills_space(span: Span, coalitions: Sequence[Coalition]) -> bool:
    """True only if the span and the coalitions have rank n. False decides nothing.

    They do if the matrix of z(S), with a column for each z of the null basis, has full column rank.
    A minor that is not 0 modulo a prime is not 0.
    """
    rows = [[z_sum % PRIME for z_sum in span.totals(coalition)] for coalition in coalitions]
    for _ in span.null_basis:
        pivot = next((row for row in rows if row[-1] != 0), None)
        if pivot is None:
            return False
        rows.remove(pivot)
        inverse = pow(pivot.pop(), -1, PRIME)
        for row in rows:
            factor = row.pop() * inverse % PRIME
            if factor != 0:
                row[:] = [(a - factor * b) % PRIME for a, b in zip(row, pivot, strict=True)]
    return True
