"""A skill game: tasks that need skills, and players who have them."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..reading import Field
from ..text import Column, Lines, number_text, number_texts, paragraph, set_text, table
from ..vectors import Additive, Coalition, present
from .digests import Canonical
from .game import Rule
from .values_file import Sources


@dataclass(frozen=True)
class Skill(Rule):
    """Each player has `skills`. Each task has its `needs` and its value."""

    type_name = "skill"
    skills: tuple[frozenset[str], ...]
    needs: tuple[frozenset[str], ...]
    task_values: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The value of the tasks whose needs S covers."""
        covered = {skill for player in present(coalition) for skill in self.skills[player]}
        done = [task for task, needs in enumerate(self.needs) if needs <= covered]
        return self.task_values(done)

    def canonical(self, n: int) -> Canonical:
        """Each set of skills is sorted, with no repeats."""
        tasks = [
            {"needs": sorted(needs), "value": number_text(value)}
            for needs, value in zip(self.needs, self.task_values.entries(), strict=True)
        ]
        return {"skills": [sorted(skills) for skills in self.skills], "tasks": tasks}

    def player_columns(self) -> list[Column]:
        """The skills."""
        return [("skills", [set_text(sorted(skills)) for skills in self.skills])]

    def describe(self, players: Sequence[str], beside: Sequence[Column]) -> Lines:
        """The tasks."""
        rule = "A skill game: a coalition is worth the tasks whose needs its members cover."
        needs = [set_text(sorted(needs)) for needs in self.needs]
        values = number_texts(self.task_values.entries())
        return [*paragraph(rule), "", *table([("task needs", needs), ("value", values)])]


def read_skill(game: Field, n: int, sources: Sources) -> Skill:
    """Skills are strings. Every task needs at least one, and its value is not negative."""
    tasks = game["tasks"].each(may_be_empty=True)
    skills = tuple(
        frozenset(skill.text() for skill in player.each(may_be_empty=True))
        for player in game["skills"].each(n)
    )
    needs = tuple(frozenset(skill.text() for skill in task["needs"].each()) for task in tasks)
    return Skill(skills, needs, Additive.of([task["value"].amount() for task in tasks]))
