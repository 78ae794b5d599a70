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
from exactnuc.games.labels.headings import says_cost, unstated_kind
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

    def settled_kind(self) -> Kind:
        """A profit game, unless the user says otherwise or the file hints at costs."""
        if self.kind is None:
            for heading in self.context.headings:
                readings = (heading, *other_readings(heading, self.context.code_page))
                if said := next(filter(says_cost, readings), None):
                    raise unstated_kind(self.context.source, said)
        return to_kind(self.kind or "profit")

    @contextmanager
    def naming_the_source(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise type(error)(f"{self.context.source}: {error}") from error


def order_text(order: str | None) -> str:
    return f"in {order} order" if order else "the same in every order that starts with player 1"
