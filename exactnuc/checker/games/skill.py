"""A skill game: tasks that need skills, and players who have them."""

from dataclasses import dataclass
from fractions import Fraction

from ..reading import Field
from ..vectors import Additive, Coalition, present
from .game import Rule
from .values_file import Sources


@dataclass(frozen=True)
class Skill(Rule):
    """Each player has `skills`. Each task has its `needs` and its value."""

    skills: tuple[frozenset[str], ...]
    needs: tuple[frozenset[str], ...]
    task_values: Additive

    def value(self, coalition: Coalition) -> Fraction:
        """The value of the tasks whose needs S covers."""
        covered = {skill for player in present(coalition) for skill in self.skills[player]}
        done = [task for task, needs in enumerate(self.needs) if needs <= covered]
        return self.task_values(done)


def read_skill(game: Field, n: int, sources: Sources) -> Skill:
    """Skills are strings. Every task needs at least one, and its value is not negative."""
    tasks = game["tasks"].each(may_be_empty=True)
    skills = tuple(
        frozenset(skill.text() for skill in player.each(may_be_empty=True))
        for player in game["skills"].each(n)
    )
    needs = tuple(frozenset(skill.text() for skill in task["needs"].each()) for task in tasks)
    return Skill(skills, needs, Additive.of([task["value"].amount() for task in tasks]))
