"""Finding the nucleolus. Floats propose it; whatever they do, only a proved payoff is returned."""

from exactnuc.errors import InternalError, NoImputationError
from exactnuc.exact.rationals import rational_text
from exactnuc.kohlberg.refutation import require_feasible_constraints
from exactnuc.kohlberg.verification import prove_or_refute, require_algorithm
from exactnuc.problem import Problem
from exactnuc.results import Result
from exactnuc.solver.exact_route import exact_nucleolus
from exactnuc.solver.float_route import propose_rounds
from exactnuc.solver.rounds import payoff_from


def find_nucleolus(problem: Problem, algorithm: int | None = None) -> Result:
    """The nucleolus with its proof. The checker has not seen the result yet."""
    require_algorithm(algorithm, problem.size)
    require_feasible_constraints(problem)
    if problem.lacks_imputation:
        raise NoImputationError(no_imputation_message(problem))
    rounds, seeds = propose_rounds(problem)
    if rounds is not None and (payoff := payoff_from(problem, rounds)) is not None:
        hints = [found.coalitions for found in rounds]
        if result := prove_or_refute(problem, problem.signed(payoff), algorithm, hints):
            return result
    payoff, rounds = exact_nucleolus(problem, seeds)
    hints = [found.coalitions for found in rounds]
    if result := prove_or_refute(problem, problem.signed(payoff), algorithm, hints):
        return result
    raise InternalError("the exact solver's payoff fails Kohlberg's criterion")


def no_imputation_message(problem: Problem) -> str:
    alone = sum(inequality.floor for inequality in problem.inequalities if inequality.is_bound)
    word, side = ("values", "more") if problem.sign == 1 else ("costs", "less")
    return (
        f"the game has no imputation, and so no nucleolus: the players' own {word} add up to "
        f"{rational_text(problem.sign * alone)}, {side} than the grand coalition's "
        f"{rational_text(problem.sign * problem.total)}. Ask for the prenucleolus with --pre "
        "(pre=True in Python)"
    )
