"""The exactnuc command: its subcommands and exit codes."""

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from exactnuc import __version__
from exactnuc.base.errors import InputError
from exactnuc.cli.output import BAD_INPUT, FAILURE, complain, plain_warnings, progress_bars, say

_COMMANDS = (
    "verify",
    "solve",
    "audit",
    "core",
    "compare",
    "check",
    "balanced",
    "proof",
    "plot",
    "convert",
    "stress",
    "corpus",
)
_INTERRUPTED = 130
_BROKEN_PIPE = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"exactnuc.cli.{cmd_name}").command
        return command


def _show_version(context: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if wanted:
        from exactnuc.base.exact.engine import ENGINE

        say(f"exactnuc, version {__version__}")
        say(f"exact LP engine: {ENGINE}")
        context.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the exact LP engine, and exit.",
)
def _exactnuc() -> None:
    """Prove or refute a nucleolus in rational arithmetic, with a certificate.

    Exit codes: 0 proved, valid, passed, non-empty or inside; 1 their opposites; 2 bad input; 3 a
    fault of exactnuc; 4 undecided.

    \b
    Example:
      exactnuc verify 1,1,1,7,4,5,12 4,5,3 --order size
    """


def program() -> int:
    """The command as a process of its own."""
    # Treated as Ctrl-C, a request to stop removes draft files and ends child processes.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Collecting the imports' objects again and again, and once more at exit, is a tenth of a run.
    gc.set_threshold(100_000)
    code = main()
    gc.freeze()
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the shell
            setattr(sys, name, io.StringIO())
    # click's own main() exits 1 on Ctrl-C and on a closed pipe, and here 1 means "refuted".
    try:
        listed = list(sys.argv[1:] if arguments is None else arguments)
        with (
            _exactnuc.make_context("exactnuc", listed) as context,
            progress_bars(),
            plain_warnings(),
        ):
            code = int(_exactnuc.invoke(context) or 0)
        sys.stdout.flush()
        return code
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        for line in error.format_message().split("\n"):
            say(line, error=True)
        return BAD_INPUT
    except click.ClickException as error:
        where = getattr(error, "ctx", None)
        hint = f" See '{where.command_path} --help'." if where else ""
        complain(error.format_message() + hint)
        return BAD_INPUT
    except InputError as error:
        complain(str(error))
        return BAD_INPUT
    except (KeyboardInterrupt, click.Abort):
        complain("interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        # Python would otherwise fail again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except Exception as error:
        if os.environ.get("EXACTNUC_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        complain(
            f"internal failure, and no verdict: {type(error).__name__}: {error}\n"
            "Please report it. EXACTNUC_TRACEBACK=1 shows where it happened."
        )
        return FAILURE
