"""A restricted game: only the listed coalitions count, and N is one of them."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import cached_property

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import rational_texts
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Capability, Coalitions
from exactnuc.games.listed.listing import Listing, ListOracle
from exactnuc.games.masks import coalition_text, grand_coalition, player_numbers
from exactnuc.games.oracle import ExcessOracle, ExcessWeights
from exactnuc.games.wording import Wording, of_listed


class ListedCoalitions(Coalitions):
    """Some sets of the players, as bit masks, with N last."""

    format_version = 3

    def __init__(self, size: int, masks: Sequence[int]) -> None:
        super().__init__(size)
        self._masks, self._known = masks, frozenset(masks)
        self.number = len(masks)
        self.capabilities = frozenset({Capability.SINGLE_PLAYERS})
        if self._known.issuperset(self.singletons()):
            self.capabilities |= {Capability.OWN_VALUES}

    def __contains__(self, coalition: int) -> bool:
        return coalition in self._known

    def refusal(self, job: str) -> InputError:
        return InputError(f"{job} cannot be used with a restricted game")

    @cached_property
    def wording(self) -> Wording:
        return of_listed(self.size, self.number)

    def difference(self, other: Coalitions) -> str | None:
        if not isinstance(other, ListedCoalitions):
            return "only one of the two is a restricted game"
        return None if self._known == set(other.every()) else "they list different coalitions"

    def every(self) -> Sequence[int]:
        return self._masks

    def box(self) -> list[int]:
        """Those of the usual ones that are listed. All the singletons bound a payoff too."""
        return [coalition for coalition in super().box() if coalition in self]


class Restricted(CharacteristicFunction):
    """`values` has N, and with two players or more, some other coalition."""

    name = "restricted"
    lists_values = True
    coalitions: ListedCoalitions

    def __init__(self, size: int, values: Mapping[int, Fraction]) -> None:
        grand = grand_coalition(size)
        others = {coalition: value for coalition, value in values.items() if coalition != grand}
        self.size = size
        self.listing = Listing(size, others | {grand: values[grand]})
        self.coalitions = ListedCoalitions(size, self.listing.masks)

    def value(self, coalition: int) -> Fraction:
        return self.evaluate(coalition)

    def evaluate(self, coalition: int) -> Fraction:
        if coalition and coalition not in self.coalitions:
            members = coalition_text(map(str, player_numbers(coalition)))
            raise InputError(f"this restricted game does not list the players at {members}")
        return self.listing.worths.get(coalition, Fraction(0))

    def magnitude(self, executor: Executor | None = None) -> Fraction:
        return self.listing.magnitude

    def keys(self) -> dict[str, object]:
        return self.listing.keys()

    def description(self) -> dict[str, object]:
        values = rational_texts(self.listing.worths.values())
        return {"type": self.name} | self.keys() | {"values": values}

    def with_values(self, values: Sequence[Fraction]) -> "Restricted":
        return Restricted(self.size, dict(zip(self.listing.masks, values, strict=True)))

    def oracle(
        self, sign: int, weights: ExcessWeights | None, executor: Executor | None
    ) -> ExcessOracle:
        return ListOracle(self, self.listing, sign, weights)
