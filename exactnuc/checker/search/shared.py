"""A search that several certificates share. A single certificate never comes here."""

from dataclasses import dataclass, field
from fractions import Fraction

from ..vectors import Coalition
from . import Search
from .questions import Answers, Question, Request

Key = tuple[tuple[int, ...], int, tuple[int, ...], Fraction | None, bool]


def key_of(question: Question) -> Key:
    """Equal questions have equal keys."""
    x = question.x
    return x.numerators, x.denominator, question.z, question.floor, question.asks_all_but_n


@dataclass(frozen=True)
class SharedSearch(Search):
    """Every request is about the same game, so what is answered once stays answered."""

    values: dict[Coalition, Fraction] = field(default_factory=dict)
    worst: dict[Key, Fraction] = field(default_factory=dict)

    def answer(self, request: Request) -> Answers:
        """Only the answers about unweighted excesses are kept."""
        concept = request.problem.concept
        if concept.is_per_capita or concept.listed_weights is not None:
            return super().answer(request)
        keys = [key_of(question) for question in request.questions]
        if request.wanted <= self.values.keys() and set(keys) <= self.worst.keys():
            return Answers(self.values, [self.worst[key] for key in keys], "an earlier search")
        answers = super().answer(request)
        self.values.update(answers.values)
        self.worst.update(zip(keys, answers.worst, strict=True))
        return answers
