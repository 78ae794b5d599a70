"""The exceptions that exactnuc raises, and its warning."""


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


class LookalikeWarning(UserWarning):
    """Different names in the input look the same."""
