"""Several written proofs as one, with what they share stated once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from exactnuc.base.document import Block, Heading, Paragraph
from exactnuc.report.proofs.criterion import lemma
from exactnuc.report.proofs.reliance import WriteUp
from exactnuc.solver.problem import Problem


def appendix(write_ups: Sequence[WriteUp], fingerprints: Sequence[str | None]) -> list[Block]:
    """The definition of the nucleolus and the lemma, and then a numbered section for each."""
    blocks: list[Block] = []
    if defined := _problems_with("definition", write_ups):
        blocks += [Heading("Definitions"), _definition(defined)]
    if proved := _problems_with("lemma", write_ups):
        blocks += [Heading("The criterion"), *lemma(proved)]
    stated: dict[Paragraph, int] = {}
    games = list(zip(fingerprints, map(_game_of, write_ups), strict=True))
    for number, (write_up, game) in enumerate(zip(write_ups, games, strict=True), 1):
        # The text alone does not tell two large tables apart.
        fingerprint, statement = game
        if fingerprint and (first := games.index(game) + 1) < number:
            reference = Paragraph(f"The game is that of section {first}.")
            rest = write_up.blocks[len(statement) :]
            write_up = write_up._replace(blocks=[statement[0], reference, *rest])
        blocks += [Heading(f"{number}. {write_up.title}"), *_section(write_up, number, stated)]
    return blocks


def _game_of(write_up: WriteUp) -> list[Block]:
    """The first heading and what follows it, up to a definition or the next heading."""
    heading, *rest = write_up.blocks
    return [heading, *takewhile(_states_the_game, rest)]


def _states_the_game(block: Block) -> bool:
    return not isinstance(block, Heading) and not (isinstance(block, Paragraph) and block.role)


def _problems_with(role: str, write_ups: Sequence[WriteUp]) -> list[Problem]:
    return [
        each.problem
        for each in write_ups
        if each.problem and any(isinstance(b, Paragraph) and b.role == role for b in each.blocks)
    ]


def _section(write_up: WriteUp, number: int, stated: dict[Paragraph, int]) -> Iterator[Block]:
    """`stated` has each general paragraph so far, with the number of its section."""
    references = []
    for block in write_up.blocks:
        if isinstance(block, Heading):
            yield replace(block, is_minor=True)
        elif not isinstance(block, Paragraph):
            yield block
        elif block.role == "definition":
            if write_up.problem and write_up.problem.game.constraints:
                yield Paragraph("The game has these constraints.")
        elif block.role == "lemma":
            if block.lead == "Proof.":
                yield Paragraph("We give the steps that the lemma asks for.", lead=block.lead)
        elif block.role == "general" and stated.setdefault(block, number) != number:
            subject = "This is" if block.lead else "The terms are"
            reference = Paragraph(f"{subject} as in section {stated[block]}.", lead=block.lead)
            if reference not in references:
                references.append(reference)
                yield reference
        elif block.lead == "Proposition.":
            yield replace(block, lead=f"Proposition {number}.")
        else:
            yield block


def _definition(games: Sequence[Problem]) -> Paragraph:
    """It has only the variants that some game needs."""
    kinds = []
    if any(problem.sign > 0 for problem in games):
        kinds.append(
            r"In a game of values $v(S)$, the excess of $S$ at $x$ is "
            r"$\mathrm{ex}(S,x) = v(S) - x(S)$, player $i$'s bound is $x_i \ge v(\{i\})$, and $x$ "
            "is efficient if $x(N) = v(N)$."
        )
    if any(problem.sign < 0 for problem in games):
        kinds.append(
            r"In a game of costs $c(S)$, the excess of $S$ at $x$ is "
            r"$\mathrm{ex}(S,x) = x(S) - c(S)$, player $i$'s bound is $x_i \le c(\{i\})$, and $x$ "
            "is efficient if $x(N) = c(N)$."
        )
    text = (
        "A payoff $x$ assigns $x_i$ to each player $i$ in $N$, and $x(S)$ is its sum over a "
        f"coalition $S$. {' '.join(kinds)} A payoff is feasible if it is efficient and every bound "
        "holds. Its list is the excesses of all coalitions but $N$, in decreasing order. The "
        "nucleolus (Schmeidler, 1969) is the feasible payoff whose list is lexicographically least."
    )
    if not all(problem.has_bounds for problem in games):
        text += " The prenucleolus is defined in the same way, but with no bounds."
    if any(problem.concept.weights for problem in games):
        text += (
            " For a weighted one, each excess is divided by a positive $w(S)$. For the per-capita "
            "one, $w(S)$ is the number of players in $S$."
        )
    if any(problem.game.constraints for problem in games):
        text += " Where a game has constraints, a feasible payoff must meet them too."
    return Paragraph(text)
