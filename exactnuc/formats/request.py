"""What the user asks of a game's file, and what the file turns out to say for itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number
from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.formats.json.facts import Facts
from exactnuc.formats.text import other_readings
from exactnuc.games.game import Game
from exactnuc.games.labels.headings import require_profits, says_cost, surplus_of
from exactnuc.games.orders import require_order
from exactnuc.games.players import Kind, to_kind

BY_COALITION = "with each coalition named"


@dataclass
class Request:
    """The user's options. What the file itself says is filled in as it is read."""

    context: ReadContext
    folder: Path | None
    order: str | None
    kind: str | None
    missing: Number | None
    quota: Number | None
    file_name: str = ""
    form: str = ""
    values_file: Path | None = None
    facts: Facts = field(default_factory=Facts)

    def __post_init__(self) -> None:
        if self.kind is not None:
            to_kind(self.kind)
        if self.order is not None:
            require_order(self.order)
        self.context.kind = self.kind
        self.context.sparse = self.missing is not None
        self.context.seats = self.quota is not None
        self.context.ordered = self.order is not None

    def adopt(self, *, kind: Any = None, order: Any = None) -> None:
        """Take the file's own kind and order, unless an option contradicts them."""
        source = self.context.source
        if None not in (kind, self.kind) and kind != self.kind:
            raise InputError(f"--{self.kind} contradicts {source}, whose kind is {quoted(kind)}")
        if None not in (order, self.order) and order != self.order:
            raise InputError(
                f"--order {self.order} contradicts {source}, whose order is {quoted(order)}"
            )
        self.kind = self.context.kind = self.kind if kind is None else kind
        self.order = self.order if order is None else order

    def refuse(self, option: Literal["order", "missing"], holds: str) -> None:
        if getattr(self, option) is not None:
            raise InputError(f"--{option} has no meaning here: {self.context.source} {holds}")

    @property
    def game_kind(self) -> Kind:
        return to_kind(self.kind or "profit")

    @property
    def may_be_costs(self) -> bool:
        words = [*self.context.headings, self.file_name]
        return self.kind == "cost" or (self.kind is None and any(map(says_cost, words)))

    def require_kind(self, game: object) -> None:
        """A game of no stated kind was read as profits. Its words and numbers must allow that."""
        if self.kind is not None:
            return
        headings, code_page = self.context.headings, self.context.code_page
        headings = [text for each in headings for text in (each, *other_readings(each, code_page))]
        surplus = surplus_of(game.characteristic) if isinstance(game, Game) else None
        require_profits(headings, surplus, self.context.source, self.file_name)

    @contextmanager
    def naming_the_source(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise type(error)(f"{self.context.source}: {error}") from error


def order_text(order: str | None) -> str:
    return f"in {order} order" if order else "the same in every order that starts with player 1"
