"""What a run of `stress` found."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal, get_args

from exactnuc.base.text import counted
from exactnuc.testing.failures import StressFailure
from exactnuc.testing.solvers import SolverFault

MOST_TIMEOUTS = 3
_LISTED_FAULTS = 10

TrialOutcome = Literal["passed", SolverFault]


@dataclass(frozen=True)
class Trial:
    """One game's fate: its name, its number of players, its outcome and one line on it."""

    name: str
    size: int
    outcome: TrialOutcome
    detail: str


@dataclass(frozen=True, repr=False)
class StressReport:
    """What `stress` found. It is true if every game passed, and `str` describes it.

    Attributes:
        trials: For each game run, its `name`, `size`, `outcome` and `detail`. An outcome is
            "passed", "wrong", "crash", "timeout" or "unreadable".
        failure: One failure, shrunk: a wrong answer if there was any. None if all passed.
        interrupted: Whether Ctrl-C cut the run short. The report is then false.
    """

    trials: tuple[Trial, ...]
    failure: StressFailure | None
    interrupted: bool = False

    @property
    def counts(self) -> dict[TrialOutcome, int]:
        """The number of games with each outcome."""
        found = Counter(trial.outcome for trial in self.trials)
        return {outcome: found[outcome] for outcome in get_args(TrialOutcome)}

    def __bool__(self) -> bool:
        return self.failure is None and not self.interrupted

    def __repr__(self) -> str:
        return f"<StressReport: {self._verdict()}>"

    def _verdict(self) -> str:
        games, counts = counted(len(self.trials), "game"), self.counts
        failed = len(self.trials) - counts.pop("passed")
        kinds = ", ".join(f"{number} {outcome}" for outcome, number in counts.items() if number)
        if failed:
            return f"FAILED on {failed} of {games}: {kinds}"
        return (
            f"INTERRUPTED after {games}, with no failure" if self.interrupted else f"PASSED {games}"
        )

    def __str__(self) -> str:
        lines = [f"{self._verdict()}."]
        if self.failure is None:
            return lines[0]
        if self.counts["timeout"] == MOST_TIMEOUTS:
            lines.append(f"The run stopped after {MOST_TIMEOUTS} time-outs.")
        if self.interrupted:
            lines.append("The run was interrupted, so the game below may not be the smallest.")
        faults = [trial for trial in self.trials if trial.outcome != "passed"]
        shown = faults[:_LISTED_FAULTS]
        width = max(len(trial.name) for trial in shown)
        lines += [f"  {trial.name:<{width}}  {trial.outcome}: {trial.detail}" for trial in shown]
        if len(faults) > len(shown):
            lines.append(f"  and {len(faults) - len(shown)} more")
        return "\n".join([*lines, "", str(self.failure)])


class StressInterrupt(KeyboardInterrupt):
    """Ctrl-C during `stress`, with what was found until then."""

    def __init__(self, report: StressReport) -> None:
        super().__init__(str(report))
        self.report = report
