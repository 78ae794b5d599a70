"""The shares as bars: a group for each player, and a colour for each column of their table."""

from fractions import Fraction

from matplotlib.figure import Figure

from exactnuc.display.notation import amount_texts, suit_fractions
from exactnuc.display.shares import UP_TO_ROUNDING, ShareColumn, ShareTable
from exactnuc.games.coalitions import Capability
from exactnuc.report.pictures.style import (
    COLOURS,
    Scale,
    canvas,
    labels,
    player_labels,
    short,
)

_MOST_LABELLED_BARS = 64
_HATCHES = ("", "////", "\\" * 4, "xxxx")
_OWN_VALUE = "#C8C8C8"
_TALLEST = 60  # inches


def draw_bars(table: ShareTable) -> Figure:
    players = table.game.players
    columns = [column for column in table.columns if column.is_drawn]
    scale = Scale([Fraction(0), *(number for column in columns for number in column.numbers)])
    is_labelled = len(players) * len(columns) <= _MOST_LABELLED_BARS
    group = (0.115 if is_labelled else 0.06) * len(columns) + 0.07
    figure, axes = canvas(5.4, min(_TALLEST, 0.8 + group * len(players)))
    thickness = 0.8 / len(columns)
    has_own = columns[0].is_own
    for position, (column, name) in enumerate(zip(columns, _legend(columns), strict=True)):
        style = position - has_own
        bars = axes.barh(
            [row - 0.4 + (position + 0.5) * thickness for row in range(len(players))],
            list(map(scale, column.numbers)),
            thickness,
            color=_OWN_VALUE if column.is_own else COLOURS[style % len(COLOURS)],
            hatch="" if column.is_own else _HATCHES[style % len(_HATCHES)],
            edgecolor="white",
            linewidth=0.3,
            label=name,
        )
        if is_labelled:
            axes.bar_label(bars, _bar_labels(column), padding=2, fontsize=6.5)
    axes.axvline(0, color="black", lw=0.8)
    names, quantity = player_labels(players), "cost" if table.game.kind == "cost" else "share"
    if not table.game.coalitions.offers(Capability.SINGLE_PLAYERS):
        names = [
            f"{name} (×{count:,})"
            for name, count in zip(labels(players), table.game.counts, strict=True)
        ]
        quantity += " of one member"
    axes.set_yticks(range(len(players)), names)
    axes.set_ylim(len(players) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.margins(x=0.16)
    axes.grid(axis="x", color="#E8E8E8", lw=0.5)
    axes.set_axisbelow(True)
    axes.set_xlabel(scale.title(quantity))
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.3)
    return figure


def _bar_labels(column: ShareColumn) -> list[str]:
    if suit_fractions(column.numbers) and not column.is_reference:
        return list(map(short, column.numbers))
    texts = amount_texts(column.numbers, digits=4)
    return [
        ("" if Fraction(text) == number else "≈") + text.replace("-", "−")
        for text, number in zip(texts, column.numbers, strict=True)
    ]


def _legend(columns: list[ShareColumn]) -> list[str]:
    names = labels([column.heading for column in columns], 48)
    # A label that begins with an underscore would be left out.
    return [f" {name}{core_remark(column)}" for column, name in zip(columns, names, strict=True)]


def core_remark(column: ShareColumn) -> str:
    """What a legend adds to a payoff's name."""
    if column.only_rounding:
        return f", in the core {UP_TO_ROUNDING}"
    return ", not in the core" if column.standing and not column.standing.in_core else ""
