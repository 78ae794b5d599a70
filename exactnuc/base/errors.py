"""The exceptions that exactnuc raises, and its warnings."""

import inspect
import warnings


class ExactnucError(Exception):
    """The base of every exception that exactnuc raises on purpose."""


class InputError(ExactnucError, ValueError):
    """The input is wrong or ambiguous. The message names the cause and the place."""


class LimitError(InputError):
    """The input is past a stated limit."""


class NoImputationError(InputError):
    """The game has no imputation, and so no nucleolus."""


class InternalError(ExactnucError):
    """A fault of exactnuc itself, such as a result that its own checker rejects."""


class ExactnucWarning(UserWarning):
    """The answer is proved, but the input may not mean what it was taken to mean.

    To stop at one instead, use `warnings.simplefilter("error", exactnuc.ExactnucWarning)`.
    """


class LookalikeWarning(ExactnucWarning):
    """Different names in the input look the same."""


def warn(message: str, category: type[ExactnucWarning] = ExactnucWarning) -> None:
    """Raise a warning at the nearest line outside this package.

    A command prints it above the verdict, and lists it in its JSON. Like an error's message, it
    starts in lower case, and names the cause and the place.
    """
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "exactnuc":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
