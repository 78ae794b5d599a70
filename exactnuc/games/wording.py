"""The words in which views and written proofs speak of a game's players and coalitions.

Only a game's `Coalitions` knows which coalitions exist, so every sentence about all of them is
taken from its `wording`. Mathematics stands between dollar signs, as in any document.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from exactnuc.base.text import counted


@dataclass(frozen=True)
class Wording:
    """The defaults are for a game in which every set of players is a coalition.

    Attributes:
        population: How many players there are, such as '3 players'.
        every: What follows 'all' where every value is meant, such as '$2^3 - 1$ coalitions'.
        all_but_grand: Every coalition whose excess counts, with their number.
        introduction: A proof's first sentences. `%s` is what a coalition has, such as a cost.
        games: Such games, in a refusal.
        coalition: What one is called in a sentence about all of them, or about none.
        player: What an entry of `players` is called.
        recipient: What stands before that entry's name, in a sentence about its share.
        members: The heading of a column of coalitions.
        symbol: A coalition as mathematics. `%s` is the numbers that a certificate lists.
        vector_symbol: e(S) as mathematics. `%s` is the coalition's symbol.
        vector: What e(S) is.
        payoff: The sentences that define a payoff. `%s` is 'gives' or 'charges'.
        balance: What it means that some weights balance some coalitions.
        uniqueness: Why no step is needed where `players` has one entry.
        symmetry: Why a proof need look only at some payoffs, if so. `%s` is the solution.
        core_symmetry: The same for the least core.
        proviso: What a verdict must add, lest it seem to be about every set of players.
        caveat: The same as a sentence of its own, for a table or a picture.
    """

    population: str
    every: str
    all_but_grand: str
    introduction: str
    games: str = "games"
    coalition: str = "coalition"
    player: str = "player"
    recipient: str = "Player"
    members: str = "members"
    symbol: str = r"\{%s\}"
    vector_symbol: str = "e(%s)"
    vector: str = "0/1 vector"
    payoff: str = "A payoff $x$ %s $x_i$ to player $i$, and $x(S)$ is its sum over $S$."
    balance: str = "For each player, the weights of that player's coalitions add up to 1."
    uniqueness: str = "With one player, no other payoff is feasible."
    symmetry: str = ""
    core_symmetry: str = ""
    proviso: str = ""
    caveat: str = ""

    def qualified(self, sentence: str) -> str:
        """A sentence that gives a verdict, with the proviso before its last mark."""
        return f"{sentence[:-1]}, {self.proviso}{sentence[-1]}" if self.proviso else sentence


def player_set(size: int) -> str:
    members = ",".join(map(str, range(1, size + 1))) if size <= 4 else rf"1,\dots,{size}"
    return rf"$N = \{{{members}\}}$"


def of_every_subset(size: int) -> Wording:
    return Wording(
        population=counted(size, "player"),
        every=f"$2^{{{size}}} - 1$ coalitions",
        all_but_grand=f"all $2^{{{size}}} - 2$ coalitions other than $N$",
        introduction=(
            f"The players are {player_set(size)}. A coalition $S$ is a non-empty set of players, "
            "and %s."
        ),
    )


def of_listed(size: int, number: int) -> Wording:
    """For a restricted game that lists this number of coalitions."""
    return Wording(
        population=counted(size, "player"),
        every=f"{number:,} listed coalitions",
        all_but_grand=f"all {number - 1:,} listed coalitions other than $N$",
        introduction=(
            f"The players are {player_set(size)}. This is a restricted game: it lists {number:,} "
            "sets of players, among them $N$, and only those listed coalitions count. Each listed "
            "coalition $S$ %s."
        ),
        games="restricted games",
        coalition="listed coalition",
        proviso="where only the listed coalitions count",
        caveat="Only the listed coalitions count.",
    )


def of_profiles(counts: Sequence[int], number: int) -> Wording:
    """For players who come in types, and have this number of profiles."""
    types = counted(len(counts), "type")
    return Wording(
        population=f"{counted(sum(counts), 'player')} in {types}",
        every=f"{number:,} profiles",
        all_but_grand="every profile other than that of $N$",
        introduction=(
            f"$N$ is a set of {sum(counts):,} players, of {types}. The table gives the count of "
            "each type $i$. A coalition $S$ is a non-empty set of players, and %s. That depends "
            "only on its profile $e(S)$, the vector of how many members it has of each type. So we "
            r"write a coalition as its profile, and one player of type $i$ as $\{i\}$."
        ),
        games="games with `counts`",
        player="type",
        recipient="Each player of type",
        members="profile",
        symbol="(%s)",
        vector_symbol="%s",
        vector="profile",
        payoff=(
            "A payoff %s an amount to each player, and $x(S)$ is the sum of a payoff $x$ over $S$. "
            "If it treats the players of each type alike, $x_i$ is the amount for each player of "
            r"type $i$, and $x(S) = e(S) \cdot x$."
        ),
        balance="With these weights, the profiles add up to $e(N)$.",
        uniqueness="No other feasible payoff treats all players alike.",
        symmetry=(
            "A swap of two players of one type changes no list, and the %s is unique. So it treats "
            "the players of each type alike, as does every payoff below."
        ),
        core_symmetry=(
            "Averaging a payoff within each type keeps it efficient, and does not raise its "
            "largest excess. So we need only the payoffs that treat the players of each type alike."
        ),
    )
