"""The options that commands share, so that each is spelt and explained once."""

import glob
import os
import re
import sys
from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict, dataclass, fields
from functools import wraps
from typing import Any

import click

from exactnuc.base.errors import InputError
from exactnuc.formats.layouts import PAYOFF_LAYOUTS
from exactnuc.games.orders import ORDERS, require_order
from exactnuc.games.players import Kind

Handler = Callable[..., int]

_NEGATIVE = re.compile(r"-[0-9.(]|-[^-o].*[,;/*]")
_SHIELD = "\0"  # no real argument can hold it
_SHELL_LEAVES_WILDCARDS = sys.platform == "win32"
pre_option = click.option("--pre", is_flag=True, help="The prenucleolus, which has no bounds.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
check_option = click.option("--no-check", is_flag=True, help="Skip the independent checker.")

# No typed game, payoff or formula ends in a star or in a file's extension.
_FILE_ENDING = re.compile(r"(\*|\.[A-Za-z][A-Za-z0-9?]*)$")


class Command(click.Command):
    """A command whose arguments may start with a minus sign, as in -1/3,2/3.

    It refuses an option that is given twice, where click would drop the first value.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        takes_value = {
            name
            for option in self.params
            if isinstance(option, click.Option) and not option.is_flag
            for name in option.opts
        }
        if _SHELL_LEAVES_WILDCARDS and self.name != "stress":  # its arguments are another program's
            args = expand_wildcards(args, takes_value)
        end = args.index("--") if "--" in args else len(args)
        shielded = [
            _SHIELD + word if _NEGATIVE.match(word) and before not in takes_value else word
            for before, word in zip(["", *args], args[:end], strict=False)
        ]
        given = self.make_parser(ctx).parse_args(shielded + args[end:])[2]
        for option in given:
            if takes_value.intersection(option.opts) and given.count(option) > 1:
                raise click.UsageError(f"{option.opts[-1]} is given more than once.", ctx)
        rest = super().parse_args(ctx, shielded + args[end:])
        ctx.params = {name: _unshielded(value) for name, value in ctx.params.items()}
        return rest


def _unshielded(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_unshielded, value))
    return value.removeprefix(_SHIELD) if isinstance(value, str) else value


@dataclass(frozen=True)
class ReadingOptions:
    """How to read a game file. The fields are keywords of `load_game`."""

    order: str | None = None
    kind: Kind | None = None
    sheet: str | None = None
    missing: str | None = None
    range: str | None = None
    column: str | None = None
    key: str | None = None
    round_values: int | None = None
    quota: str | None = None


@dataclass(frozen=True)
class PayoffOptions:
    """How to read a payoff file. The fields are keywords of `load_payoff`."""

    layout: str | None = None
    sheet: str | None = None
    range: str | None = None
    column: str | None = None
    key: str | None = None

    def refuse(self, reason: str) -> None:
        for name, given in asdict(self).items():
            if given is not None:
                raise InputError(f"--payoff-{name} {reason}")


@dataclass(frozen=True)
class ProofOptions:
    """What to prove, and how. `excess_weights` is still the name of a file."""

    pre: bool
    per_capita: bool
    excess_weights: str | None
    algorithm: int | None
    check: bool


class OrderChoice(click.Choice[str]):
    """A wrong order is answered with the first coalitions of each right one."""

    def __init__(self) -> None:
        super().__init__(ORDERS)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            return require_order(value)
        except InputError as error:
            raise InputError(f"{param.opts[0] if param else 'the order'}: {error}") from error


order_option = click.option(
    "--order",
    type=OrderChoice(),
    help="The order of the coalitions in a bare list of values.",
)


def reading_options(handler: Handler) -> Handler:
    """Gives the command `reading: ReadingOptions`."""

    @order_option
    @click.option("--cost", is_flag=True, help="The values are costs.")
    @click.option("--profit", is_flag=True, help="The values are profits, whatever a heading says.")
    @click.option("--sheet", metavar="NAME", help="The workbook's sheet that holds the game.")
    @click.option(
        "--missing",
        metavar="VALUE",
        help="The value of each coalition left out; or skip, so that only those listed count.",
    )
    @click.option("--range", "cells", metavar="A1:E17", help="The cells that hold the game.")
    @click.option("--column", metavar="NAME", help="The column of values, by heading or number.")
    @click.option("--key", metavar="A.B", help="The JSON member or the array that holds the game.")
    @click.option("--round-values", metavar="D", type=int, help="Round the values to D decimals.")
    @click.option("--quota", metavar="Q", help="Read seats, of which 316, 65% or majority wins.")
    @wraps(handler)
    def bundled(
        order: str | None,
        cost: bool,
        profit: bool,
        sheet: str | None,
        missing: str | None,
        cells: str | None,
        column: str | None,
        key: str | None,
        round_values: int | None,
        quota: str | None,
        **others: Any,
    ) -> int:
        if cost and profit:
            raise InputError("--cost and --profit exclude each other")
        kind: Kind | None = "cost" if cost else "profit" if profit else None
        reading = ReadingOptions(
            order, kind, sheet, missing, cells, column, key, round_values, quota
        )
        return handler(reading=reading, **others)

    return bundled


def payoff_options(handler: Handler) -> Handler:
    """Gives the command `payoff_reading: PayoffOptions`."""

    @click.option(
        "--payoff-layout",
        type=click.Choice(PAYOFF_LAYOUTS),
        help="Read PAYOFF as the results.txt of Benedek et al.'s solvers.",
    )
    @click.option("--payoff-sheet", metavar="NAME", help="As --sheet, for PAYOFF.")
    @click.option("--payoff-range", metavar="A1:E17", help="As --range, for PAYOFF.")
    @click.option("--payoff-column", metavar="NAME", help="As --column, for PAYOFF.")
    @click.option("--payoff-key", metavar="A.B", help="As --key, for PAYOFF.")
    @wraps(handler)
    def bundled(**others: Any) -> int:
        given = {field.name: others.pop(f"payoff_{field.name}") for field in fields(PayoffOptions)}
        return handler(payoff_reading=PayoffOptions(**given), **others)

    return bundled


def proof_options(handler: Handler) -> Handler:
    """Gives the command `options: ProofOptions`."""

    @pre_option
    @click.option("--per-capita", is_flag=True, help="Divide each excess by the coalition's size.")
    @click.option(
        "--excess-weights",
        metavar="FILE",
        help="Divide each excess by the coalition's positive value in this game file.",
    )
    @click.option(
        "--algorithm",
        type=click.Choice(["1", "2", "4"]),
        help="Prove by this algorithm of the paper, not by the default method.",
    )
    @check_option
    @wraps(handler)
    def bundled(
        pre: bool,
        per_capita: bool,
        excess_weights: str | None,
        algorithm: str | None,
        no_check: bool,
        **others: Any,
    ) -> int:
        number = None if algorithm is None else int(algorithm)
        return handler(
            options=ProofOptions(pre, per_capita, excess_weights, number, not no_check), **others
        )

    return bundled


error_option = click.option(
    "--error",
    metavar="E",
    help="Each value may be off by E, or by a percentage of itself, such as 1%.",
)


def output_options(handler: Handler) -> Handler:
    """Gives the command `output: str | None` and `as_json: bool`."""
    save = click.option("-o", "--output", metavar="CERT", help="Save the certificate.")
    return save(json_option(handler))


def expand_wildcards(words: Sequence[str], takes_value: Collection[str]) -> list[str]:
    """Put the files that a pattern matches in its place, but in no option and not after --."""
    end = words.index("--") if "--" in words else len(words)
    expanded: list[str] = []
    for before, word in zip(["", *words], words[:end], strict=False):
        is_argument = before not in takes_value and not word.startswith("-")
        expanded += (is_argument and _matches(word)) or [word]
    return [*expanded, *words[end:]]


def _matches(word: str) -> list[str]:
    if not {"*", "?"}.intersection(word) or not _FILE_ENDING.search(word):
        return []
    # On Windows, brackets are ordinary characters of a name.
    paths = sorted(filter(os.path.isfile, glob.glob(word.replace("[", "[[]"))))
    # A file's name must not pass for an option.
    return [os.path.join(os.curdir, path) if path.startswith("-") else path for path in paths]
