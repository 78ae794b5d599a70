"""Running a command with no shell, within a time and an output limit, and leaving nothing alive."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted

MAX_OUTPUT_BYTES = 1 << 20
MAX_LOG_BYTES = 16 << 20
_KEPT_LOG_BYTES = 4096
_POLL_SECONDS = 0.01


@dataclass(frozen=True)
class Run:
    """What a command did. `status` is None if it had to be stopped."""

    status: int | None
    flooded: bool
    output: bytes
    log_tail: bytes


def run_command(command: Sequence[str], text: str, seconds: float) -> Run:
    """Give `text` to the command on its standard input."""
    # With files for pipes, no child can block us by not reading, or by holding its end open.
    with (
        _fatal_signals_held() as signals,
        TemporaryDirectory(prefix="exactnuc-", ignore_cleanup_errors=True) as folder,
        Path(folder, "input").open("w+b") as given,
        Path(folder, "output").open("w+b") as output,
        Path(folder, "log").open("w+b") as log,
    ):
        given.write(text.encode())
        given.seek(0)

        def flooded() -> bool:
            return _length(output) > MAX_OUTPUT_BYTES or _length(log) > MAX_LOG_BYTES

        status = None
        with _started(command, given, output, log) as process:
            deadline = time.monotonic() + seconds
            while status is None and time.monotonic() < deadline and not (signals or flooded()):
                with suppress(subprocess.TimeoutExpired):
                    status = process.wait(_POLL_SECONDS)
        output.seek(0)
        log.seek(max(0, _length(log) - _KEPT_LOG_BYTES))
        return Run(status, flooded(), output.read(MAX_OUTPUT_BYTES), log.read(_KEPT_LOG_BYTES))


def _length(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


@contextmanager
def _started(
    command: Sequence[str], given: IO[bytes], output: IO[bytes], log: IO[bytes]
) -> Iterator[subprocess.Popen[bytes]]:
    import psutil

    earlier = set(psutil.pids())
    try:
        process = subprocess.Popen(
            command, stdin=given, stdout=output, stderr=log, start_new_session=True
        )
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        hint = "; no shell is run, so give each word apart" if " " in command[0] else ""
        raise InputError(f"cannot start {quoted(command[0], 200)}: {cause}{hint}") from error
    try:
        yield process
    finally:
        _kill_offspring(
            process.pid, {os.path.realpath(file.name) for file in (given, output, log)}, earlier
        )
        process.kill()
        process.wait()


def _kill_offspring(leader: int, streams: set[str], earlier: set[int]) -> None:
    if sys.platform == "win32":
        return
    killed: set[int] = set()
    # Look before killing, while children still have their parents; and again, as one may fork.
    while found := set(_offspring(leader, streams, earlier)) - killed:
        killed |= found
        for pid in found:
            with suppress(OSError):
                os.kill(pid, signal.SIGKILL)
    with suppress(OSError):
        os.killpg(leader, signal.SIGKILL)


def _offspring(leader: int, streams: set[str], earlier: set[int]) -> Iterator[int]:
    """The leader's session, whoever inherited its streams, and their descendants."""
    import psutil

    for pid in psutil.pids():
        with suppress(OSError, psutil.Error):
            # Earlier processes inherited nothing, and their files could hang on a stale mount.
            if os.getsid(pid) == leader or (
                pid not in earlier
                and any(f.fd <= 2 and f.path in streams for f in psutil.Process(pid).open_files())
            ):
                yield pid
                yield from (child.pid for child in psutil.Process(pid).children(recursive=True))


@contextmanager
def _fatal_signals_held() -> Iterator[list[int]]:
    """List the signals that would end us, and let them act only after the block.

    They do not reach the command, and one that struck as it started would leave it running.
    """
    held: list[int] = []
    previous = {}
    if sys.platform != "win32" and threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                previous[number] = signal.signal(number, lambda caught, _: held.append(caught))
    try:
        yield held
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])
