"""Terminal output. Users' text is never markup, and control characters are spelt out."""

import errno
import json
import os
import shutil
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

from exactnuc.base.errors import ExactnucWarning, InputError
from exactnuc.base.files import is_same_file
from exactnuc.base.progress import Bar, listening
from exactnuc.base.text import aligned, hanging, printable

if TYPE_CHECKING:
    from exactnuc.base.document import Document

YES, NO, BAD_INPUT, FAILURE, UNDECIDED = range(5)

_bar = Bar()


@contextmanager
def progress_bars() -> Iterator[None]:
    """Show the progress reported inside the block, if standard error is a terminal."""
    try:
        with listening(_bar if sys.stderr.isatty() else None):
            yield
    finally:
        _bar.hide()


_warnings: list[str] = []  # those of the command that is running
_not_yet_above_verdict: list[str] = []


@contextmanager
def caught_warnings(hear: Callable[[str], None]) -> Iterator[None]:
    """Pass each of exactnuc's own warnings inside the block to `hear`, once."""
    caught: set[str] = set()
    show_other = warnings.showwarning

    def show_warning(message: Warning | str, category: type[Warning], *place: Any) -> None:
        if not issubclass(category, ExactnucWarning):
            show_other(message, category, *place)
        elif str(message) not in caught:
            caught.add(str(message))
            hear(str(message))

    with warnings.catch_warnings(action="always", category=ExactnucWarning):
        warnings.showwarning = show_warning  # type: ignore[assignment]
        yield


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Print each warning as a line on standard error, at once, and keep it for the answer."""

    def hear(message: str) -> None:
        complain(f"warning: {message}")
        _warnings.append(message)
        _not_yet_above_verdict.append(message)

    _warnings.clear()
    _not_yet_above_verdict.clear()
    with caught_warnings(hear):
        yield


def warnings_json() -> dict[str, object]:
    return {"warnings": list(_warnings)}


def repeat_warnings() -> None:
    """A verdict that is saved or piped must not lose the warnings that went to standard error."""
    if _not_yet_above_verdict and not _has_one_output():
        for message in _not_yet_above_verdict:
            say(f"Warning: {message}", "yellow")
    _not_yet_above_verdict.clear()


def _has_one_output() -> bool:
    try:
        return is_same_file(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):  # a stream in memory
        return False


def _write(text: str, stream: TextIO) -> None:
    _bar.hide()
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError as error:
        # Python would otherwise fail again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stderr:  # a lost message must not change the exit code
            return
        if isinstance(error, BrokenPipeError):
            raise
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # its word for a closed pipe
            raise BrokenPipeError from error
        raise InputError(f"cannot write to standard output: {error.strerror}") from error


def _styled(line: str, style: str) -> str:
    from rich.console import Console
    from rich.text import Text

    console = Console(highlight=False)
    with console.capture() as capture:
        console.print(Text(line, style), end="", soft_wrap=True)
    return capture.get()


def say(line: str = "", style: str | None = None, *, error: bool = False) -> None:
    """Print one line, to standard error if `error`.

    On a terminal it gets the rich style, and is folded: a terminal would break it even in a number.
    """
    stream, lines = sys.stderr if error else sys.stdout, [printable(line)]
    if stream.isatty():
        lines = hanging(lines[0], _terminal_width())
        if style and not error:
            lines = [_styled(each, style) for each in lines]
    _write("".join(f"{each}\n" for each in lines), stream)


def say_verdict(line: str, is_yes: bool | None) -> None:
    """Print a verdict, below any warnings. None means that it is undecided."""
    repeat_warnings()
    say(line, {True: "bold green", False: "bold red", None: "bold yellow"}[is_yes])


def show(view: "Document") -> None:
    """Print the view of a result."""
    from exactnuc.display.screen import Grid, Screen

    title, reason, parts = Screen.of(view)
    say_verdict(title, view.answer)
    if reason:
        say(reason)
    for part in parts:
        if isinstance(part, Grid):
            print_table(*part)
        else:
            for line in ["", *part]:
                say(line)


def exit_code(answer: bool | None) -> int:
    return UNDECIDED if answer is None else YES if answer else NO


def complain(message: str) -> None:
    for line in f"exactnuc: {message}".split("\n"):
        say(line, error=True)


def print_json(document: object) -> None:
    _write(json.dumps(document) + "\n", sys.stdout)


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a table after a blank line. No cell is ever cut short."""
    lines = [list(map(printable, line)) for line in (headings, *rows)]
    if sys.stdout.isatty():
        from exactnuc.display.screen import folded_table

        _write("\n" + folded_table(lines, _terminal_width()), sys.stdout)
    else:
        _write("\n" + aligned(lines), sys.stdout)


def _terminal_width() -> int:
    return shutil.get_terminal_size().columns
