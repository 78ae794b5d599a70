"""A game from the values that a reader has found: rows by coalition, or a bare list."""

import re
from collections.abc import Sequence
from dataclasses import replace

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import to_rational
from exactnuc.base.text import quoted
from exactnuc.formats.contents import Labelled, Listed, Numbers, Scaled
from exactnuc.formats.gaps import refuse_total
from exactnuc.formats.label_sets import in_counted_order
from exactnuc.formats.request import BY_COALITION, Request, order_text
from exactnuc.formats.seats import SUGGESTION, may_be_seats
from exactnuc.games.game import Game
from exactnuc.games.labels.labels import are_numbered, is_whole_game, read_labels, split_labels
from exactnuc.games.labels.rows import Listing, cost_function, given_players, listing_of
from exactnuc.games.labels.strays import label_text
from exactnuc.games.masks import player_numbers
from exactnuc.games.orders import ORDERS, in_binary_order, listed_coalitions, order_choices
from exactnuc.games.players import player_names
from exactnuc.games.table.listing import table_from_integers, table_from_list, without_empty_set

_COUNT_LINE = re.compile(r"""["']?(?:n|players)["']? ?[=:] ?([0-9]{1,9})[;,]?""")
# The comment that `convert` writes above a list.
_DECLARATION = re.compile(rf"[#%] (profit|cost) game, ({'|'.join(ORDERS)}) order")


def game_from_values(values: Labelled | Listed | Scaled, request: Request) -> Game:
    if isinstance(values, Labelled):
        values = _by_number(values, request) or _unmasked(values)
    game = (
        _from_rows(values, request) if isinstance(values, Labelled) else _from_list(values, request)
    )
    _require_stated_count(len(game.players), request)
    with request.naming_the_source():
        return game.within(request.facts.constraints or ())


def _require_stated_count(size: int, request: Request) -> None:
    """In a file's own words, n is the number of players, or else of values."""
    lines = (_COUNT_LINE.fullmatch(heading) for heading in request.context.headings)
    for count in (request.facts.count, *(int(line[1]) for line in lines if line)):
        if count not in (None, size, (1 << size) - 1, 1 << size):
            raise InputError(
                f"{request.context.source} says that there are {count:,} players, but its values "
                f"are those of {size}"
            )


def _by_number(rows: Labelled, request: Request) -> Listed | None:
    """Labels that only count 1, 2, 3, … are bit masks, or say no more than a bare list does."""
    counted_rows = in_counted_order(rows)
    if counted_rows is None:
        return None
    first, numbers = counted_rows
    if rows.are_masks and request.order not in (None, "binary-msb"):
        request.adopt(order="binary")
    if request.order is not None:
        request.context.notes.append("labels taken as row numbers")
    elif rows.are_masks and (first + len(numbers)).bit_count() == 1:
        request.context.notes.append("labels taken as bit masks")
        request.order = "binary"
        if first == 0 and to_rational(numbers[0], request.context.source) == 0:
            return Listed(numbers[1:])
        if first == 0:
            raise request.context.error(
                "mask 0", f"the empty coalition is worth 0, not {quoted(numbers[0])}"
            )
    else:
        raise InputError(
            f"{request.context.source}: the labels only count the rows. Name every coalition, "
            f"as in 1,2 or A+B, or give the rows' order with --order:\n{order_choices(4)}"
        )
    return Listed(numbers)


def _unmasked(rows: Labelled) -> Labelled:
    """Bit masks as coalitions, where some are left out. 011 does not say where player 1 is."""
    masks = list(map(label_text, rows.labels)) if rows.are_masks else []
    if not masks or not are_numbered(masks) or {*"".join(masks)} <= {"0", "1"}:
        return rows
    if is_whole_game(split_labels(masks)):  # such as 1, 2 and 12
        return rows
    return replace(rows, labels=[tuple(map(str, player_numbers(int(mask)))) for mask in masks])


def listed_rows(rows: Labelled, players: object, request: Request) -> Listing:
    context = request.context
    with request.naming_the_source():
        named = given_players(players)
    context.headings += cost_function(rows.labels)
    try:
        listing = listing_of(
            rows.labels,
            rows.numbers,
            named or rows.players,
            request.missing,
            context.source,
            rows.place,
            unread=context.unread,
            are_costs=request.may_be_costs,
        )
    except InputError as error:
        if request.may_be_costs or not may_be_seats(rows, context):
            raise
        raise type(error)(f"{error}\n{SUGGESTION}") from error
    context.notes += listing.notes
    return listing


def _from_rows(rows: Labelled, request: Request) -> Game:
    listing = listed_rows(rows, request.facts.players, request)
    request.refuse("order", "names each coalition")
    request.form = BY_COALITION
    return Game(
        player_names(listing.players, listing.function.size), request.game_kind, listing.function
    )


def _commented_labels(count: int, comments: Sequence[str]) -> list[str] | None:
    """The coalitions of a list of this length, if comments such as "# v(1,2)" name them all."""
    count -= count.bit_count() == 1  # the empty set's entry may have no comment, or any
    texts = [re.sub(r"^[#%/]+|^[(/]\*|\*[)/]$", "", text).strip() for text in comments if text]
    joined = " ".join(texts)
    groups = re.findall(r"\{[^{}]*\}|\([^()]*\)|\[[^\[\]]*\]", joined)
    last_words = [text.rpartition(" ")[2] for text in texts]
    for labels in (groups, texts, last_words, re.findall(r"[^\s,;]+", joined)):
        for last in (labels[-count:], labels[-count - 1 : -1]):
            if len(last) == count > 3 and is_whole_game(split_labels(last)):
                return last
    return None


def _follow_comments(numbers: Numbers, request: Request) -> None:
    """Take the order that the comments show, and refuse an option that gives another game."""
    labels = _commented_labels(len(numbers), request.context.headings)
    if labels is None:
        return
    names, masks = read_labels(labels, None, str)
    if request.order == "binary-msb" and not are_numbered(names):
        _, masks = read_labels(labels, names[::-1], str)  # the last player comes first
    orders = {order: listed_coalitions(order, len(names)).tolist() for order in ORDERS}
    shown = next((order for order in ORDERS if orders[order] == masks), None)
    request.order = request.order or shown
    values = list(table_from_list(numbers, "binary").values())
    listed = orders[request.order or "binary"]
    if dict(zip(masks, values, strict=True)) != dict(zip(listed, values, strict=True)):
        raise InputError(
            f"its comments name the coalitions in {shown} order, not in {request.order} order"
            if shown
            else "its comments name the coalitions in no known order; write them as labels instead"
        )


def _from_list(listed: Listed | Scaled, request: Request) -> Game:
    for heading in request.context.headings:
        if declared := _DECLARATION.fullmatch(heading):
            request.adopt(kind=declared[1], order=declared[2])
    request.refuse("missing", "is a list, with no coalitions to leave out")
    with request.naming_the_source():
        if isinstance(listed, Listed):
            _follow_comments(listed.numbers, request)
            table = table_from_list(listed.numbers, request.order)
        else:
            size = table_from_list(numerators := listed.numerators, "binary").size
            if len(numerators) == 1 << size:
                numerators = without_empty_set(numerators)
            arranged = in_binary_order(numerators, request.order, size)
            table = table_from_integers(arranged, listed.denominator)
        players = player_names(request.facts.players, table.size)
    if isinstance(listed, Listed):
        refuse_total(listed.numbers, request.context)
    request.form = order_text(request.order)
    return Game(players, request.game_kind, table)
