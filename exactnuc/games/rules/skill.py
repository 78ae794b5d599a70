"""Coalitional skill games: a coalition earns each task whose needs it covers."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from operator import or_

import numpy as np

from exactnuc.base.document import Column, Paragraph, Tabular, formulas, name_list
from exactnuc.base.errors import InputError
from exactnuc.games.characteristic import RuleInWords
from exactnuc.games.masks import picked
from exactnuc.games.rules.automaton import Automaton, Moves
from exactnuc.games.rules.fields import (
    Names,
    amount,
    entries,
    in_whole_units,
    player_entries,
    record,
)
from exactnuc.games.table.encodings import Array, integer_type

_WORD = 63


class Skill(Automaton):
    """The state has a bit for each needed skill that is covered so far, 63 to an entry.

    A task is earned by the player who completes it. A skill is forgotten once no unread player can
    help with any task that needs it.
    """

    name = "skill"
    kind = "profit"
    shared_keys = ("skills",)

    def __init__(self, keys: Mapping[str, object]) -> None:
        skills, tasks = record(keys, ("skills", "tasks"), "a skill game")
        names = Names()
        self._skills = [names.several(*entry) for entry in player_entries(skills, "skills")]
        self._tasks = [_task(task, place, names) for task, place in entries(tasks, "tasks")]
        names.warn_of_lookalikes("skills")
        self.size = len(self._skills)

        needed = dict.fromkeys(skill for needs, _ in self._tasks for skill in needs)
        positions = {skill: position for position, skill in enumerate(needed)}

        def bits(listed: Iterable[str]) -> int:
            return sum(1 << positions[skill] for skill in listed if skill in positions)

        self._covers = [bits(listed) for listed in self._skills]
        values, self.denominator = in_whole_units([value for _, value in self._tasks], "tasks")
        self._rewards = [
            (bits(needs), value) for (needs, _), value in zip(self._tasks, values, strict=True)
        ]
        self._total = sum(values)
        self._skill_count = len(set(needed).union(*self._skills))
        self._word_starts = range(0, len(needed) or 1, _WORD)
        self.largest_entry = (1 << min(len(needed), _WORD)) - 1

    def evaluate(self, coalition: int) -> Fraction:
        covered = reduce(or_, picked(coalition, self._covers), 0)
        earned = sum(value for needs, value in self._rewards if needs & covered == needs)
        return Fraction(earned, self.denominator)

    def keys(self) -> dict[str, object]:
        tasks = [{"needs": needs, "value": value} for needs, value in self._tasks]
        return {"skills": self._skills, "tasks": tasks}

    def in_words(self) -> RuleInWords:
        sentence = (
            "This is a skill game: $v(S)$ is the total value of the tasks for which the members of "
            "$S$ together have every skill needed."
        )
        skills = Column("skills", list(map(name_list, self._skills)), flush_left=True)
        columns = [
            Column("task", [str(task) for task in range(1, len(self._tasks) + 1)]),
            Column("needs", [name_list(needs) for needs, _ in self._tasks], flush_left=True),
            Column("value", formulas(value for _, value in self._tasks)),
        ]
        tasks = Tabular(columns) if self._tasks else Paragraph("There are no tasks.")
        return RuleInWords(sentence, [skills], [tasks])

    def width(self, layer: int) -> int:
        return len(self._word_starts)

    def state_cost(self, layer: int) -> int:
        return 1 + len(self._tasks) // 100 + (self._total.bit_length() + self._skill_count) // 512

    def advance(self, states: Array, layer: int) -> Moves:
        joined = states | self._words(self._covers[layer])
        bonuses: Array = np.zeros(len(states), integer_type(self._total))
        for needs, value in self._rewards:
            if needs & self._covers[layer]:
                bonuses[self._meet(joined, needs) & ~self._meet(states, needs)] += value
        unread = reduce(or_, self._covers[layer + 1 :], 0)
        kept = self._words(reduce(or_, (needs for needs, _ in self._rewards if needs & unread), 0))
        return Moves(states & kept, joined & kept, bonuses)

    def _meet(self, states: Array, needs: int) -> Array:
        words = self._words(needs)
        used = words != 0
        met: Array = np.all(states[:, used] & words[used] == words[used], axis=1)
        return met

    def _words(self, bits: int) -> Array:
        words = [bits >> start & (1 << _WORD) - 1 for start in self._word_starts]
        return np.array(words, integer_type(self.largest_entry))


def _task(given: object, place: str, names: Names) -> tuple[tuple[str, ...], Fraction]:
    listed, value = record(given, ("needs", "value"), place)
    needs = names.several(listed, f"{place}, needs")
    if not needs:
        raise InputError(f"{place}: a task must need a skill, or the empty coalition earns it")
    return needs, amount(value, f"{place}, value")
