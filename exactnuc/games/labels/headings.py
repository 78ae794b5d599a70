"""What headings say: which column holds the values, and whether they are costs."""

import re
from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.errors import InputError, warn
from exactnuc.base.text import quoted
from exactnuc.games.characteristic import CharacteristicFunction
from exactnuc.games.coalitions import Capability

_COST_WORDS = (
    r"costs?|kosten|co[uû]ts?|cost[eoi]s?|custos?|koszty?|kostnad(?:er)?|expenses?|expenditures?"
    r"|omkostning(?:er)?|kustannus|kustannukset|n[aá]klady|költség(?:ek)?|maliyet|biaya|chi phí"
    r"|стоимость|затраты|издержки|расходы|вартість|витрати|κ[όο]στος|هزینه|(?:ال)?تكلفة|עלות"
)
# These scripts put no spaces between words.
_COST_SIGNS = r"成本|費用|费用|コスト|原価|비용|ต้นทุน"
_COST_SYMBOL = r"c ?(?:\(\w\)|\[\w\]|_\{?s\}?)"
GAIN_WORDS = (
    r"profits?|savings?|saved|gains?|surplus|benefits?|revenues?|avoid(?:ed|able|ance)|reductions?"
    r"|net of|gewinn|\w*(?:ersparnis|einsparung(?:en)?)|économies?|ahorros?"
)
_NEUTRAL_WORDS = r"values?|worth|wert|valeur|valor|amount"
_PAYOFF_WORDS = r"payoffs?|shares?|allocations?|(?:pre)?nucleolus"


def among_words(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])", re.I)


LABEL_HEADING = re.compile(
    r"(?:[ck]oali\w+|members|players?|subsets?|sets?|groups?|names?|agents?|s)(?: \(?\w{1,6}\)?)?",
    re.I,
)
VALUE_HEADING = re.compile(
    rf"(?:.{{0,60}}[\W_])?(?:{_NEUTRAL_WORDS}|profits?|savings?|{_PAYOFF_WORDS}|{_COST_WORDS}"
    rf"|{_COST_SIGNS})(?:[\W_].{{0,60}})?|[vwcx](?:\(\w\)|_s)?",
    re.I,
)
MASK_HEADING = re.compile(r"(?:.{0,60}[\W_])?(?:bit ?)?masks?(?:[\W_].{0,60})?", re.I)
#: A column that describes a coalition, and so is never taken for its value.
BOOKKEEPING_HEADING = re.compile(
    r"(?:coalition[ _])?(?:size|cardinality|(?:bit)?mask|index|id)"
    r"|\|s\||n(?:um)?_(?:players|members)",
    re.I,
)
COUNT_HEADING = re.compile(
    r"n|(?:n|num|no|number[ _]of|#)?[ _]?(?:players|agents)|player_count", re.I
)
_SAYS_COST = among_words(_COST_WORDS)
_SAYS_GAIN = among_words(GAIN_WORDS)
_DERIVED = among_words(
    r"per|over|shares?|ratio|pct|percent(?:age)?|avg|average|mean|normali[sz]ed|marginal|excess(?:es)?"
    r"|fraction|allocations?|allocated|(?:pre)?nucleolus|shapley|rank|x|dividends?|m[oö]e?bius"
)


def _spaced(heading: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading.strip())


def says_cost(heading: str) -> bool:
    text = _spaced(heading)
    return bool(
        _SAYS_COST.search(text)
        or re.search(rf"{_COST_SIGNS}|kosten\b|^{_COST_SYMBOL}$", text, re.I)
    )


def kind_said(heading: str) -> str | None:
    """A cost that is saved or avoided is a gain."""
    if _SAYS_GAIN.search(_spaced(heading)):
        return "profit"
    return "cost" if says_cost(heading) else None


def is_derived(heading: str) -> bool:
    """Whether it heads figures that follow from a game's values."""
    return "%" in heading or bool(_DERIVED.search(_spaced(heading)))


def names_values(heading: str) -> bool:
    return bool(VALUE_HEADING.fullmatch(_spaced(heading))) and not is_derived(heading)


def surplus_of(function: CharacteristicFunction) -> Fraction | None:
    """v(N) less what the players have alone: positive for most profits, negative for costs.

    It is None unless the user has listed those values.
    """
    among = function.coalitions
    if not (function.lists_values and among.offers(Capability.OWN_VALUES)):
        return None
    own = [function.value(alone) for alone in among.singletons()]
    return function.value(among.grand) - among.whole(own)


def require_profits(
    headings: Sequence[str], surplus: Fraction | int | None, source: str, file_name: str = ""
) -> None:
    """Ask for the kind, or warn, where values of no stated kind may be costs.

    A file's name counts for less than a heading, since a study of costs may well list savings.
    """
    heading = next(filter(says_cost, headings), None)
    if heading is None and not says_cost(file_name):
        return
    says_gain = "profit" in map(kind_said, [*headings, file_name])
    if says_gain and surplus is not None and surplus > 0:
        return
    advice = "give --cost if the values are costs, or --profit if they are gains (kind= in Python)"
    if heading is not None and not (says_gain and surplus == 0):
        raise InputError(f"{source} says {quoted(heading.strip())}; {advice}")
    if not says_gain and surplus is not None and surplus < 0:
        raise InputError(
            f"{source}: its name speaks of costs, and as profits its values have no imputation; "
            + advice
        )
    warn(f"{source} speaks of costs, but is read as a profit game; {advice}")


def game_column(headings: Sequence[str], kind: str | None) -> int | None:
    """Which of several columns of numbers holds the values, if the headings leave no doubt."""
    if len(headings) == 1:
        return 0
    named = [k for k, heading in enumerate(headings) if names_values(heading)]
    exact = [k for k in named if headings[k].casefold() in ("value", "values")]
    if len(exact) == 1:
        may_be_costs = kind != "profit" and any(says_cost(headings[k]) for k in named)
        return None if may_be_costs else exact[0]
    if len(named) == 1 and kind == "cost" and says_cost(headings[named[0]]):
        return named[0]  # even an avoidable cost is one, if the user says so
    agreeing = [k for k in named if kind_said(headings[k]) in (None, kind or "profit")]
    return agreeing[0] if len(agreeing) == 1 and (kind or len(named) == 1) else None


def named_column(name: str, headings: Sequence[str], numbers: Sequence[int]) -> int | None:
    """The column with this heading, or else with this number."""
    for matches in (
        [k for k, heading in enumerate(headings) if heading == name],
        [k for k, heading in enumerate(headings) if heading.casefold() == name.casefold()],
        [k for k, number in enumerate(numbers) if name in (str(number), f"#{number}")],
    ):
        if matches:
            return matches[0] if len(matches) == 1 else None
    return None


def column_choices(headings: Sequence[str], numbers: Sequence[int]) -> str:
    """Each column as `named_column` would find it."""
    choices = [
        quoted(heading, 200) if heading and headings.count(heading) == 1 else f"'#{number}'"
        for heading, number in zip(headings[:20], numbers, strict=False)
    ]
    return ", ".join(choices) + (", …" if len(headings) > 20 else "")
