"""Solvers that are commands, well-behaved and otherwise."""

import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

from exactnuc import Game, InputError
from exactnuc.testing.solvers import to_solver

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the solvers are shell scripts")
GAME = Game.from_values([1, "1e-9", "1e21"], order="binary")


def ask(script, seconds=30):
    return to_solver(["sh", "-c", script], "binary", seconds).ask(GAME)


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def is_gone(pid_file):
    try:  # an orphan may wait long to be reaped
        return psutil.Process(int(pid_file.read_text())).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_it_gets_one_plain_decimal_a_line():
    assert ask("cat").output == "1\n0.000000001\n1000000000000000000000\n"


@pytest.mark.parametrize("printed", ["1 2.5", "[1.0, 2.5]", "[1] 1.0 2.5", "1\n5/2", "1e0,25e-1"])
def test_shares_are_read_as_people_print_them(printed):
    assert ask(f"echo '{printed}'; echo chatter >&2").shares == (1, 2.5)


@pytest.mark.parametrize(
    ("script", "fault", "cause"),
    [
        ("echo 1 2; echo oops >&2; exit 7", "crash", "exit code 7, after 'oops'"),
        ("kill -9 $$", "crash", "signal 9"),
        ("true", "unreadable", ""),
        ("echo 1 2 3", "unreadable", "3"),
        ("echo NaN NaN", "unreadable", "NaN"),
        (r"printf '\377\033[2J'", "unreadable", ""),
        ("yes", "unreadable", "MiB"),
        ("yes >&2", "unreadable", "MiB"),
    ],
)
def test_faults_are_told_apart(script, fault, cause):
    reply = ask(script)
    assert (reply.shares, reply.fault) == (None, fault)
    assert cause in reply.cause
    assert reply.cause.isprintable()


def test_no_shell_reads_the_words():
    assert to_solver(["echo", "$HOME;", "*"], "binary", 30).ask(GAME).output == "$HOME; *\n"


def test_a_command_that_cannot_start_is_bad_input(tmp_path):
    (tmp_path / "plain").write_text("not executable")
    for name in ("absent", "plain"):
        with pytest.raises(InputError, match="cannot start"):
            to_solver([tmp_path / name], "binary", 30).ask(GAME)


@pytest.mark.parametrize(("ending", "fault"), [("wait", "timeout"), ("echo 1 2", None)])
def test_no_child_outlives_the_run(ending, fault, tmp_path):
    reply = ask(f"sleep 600 & echo $! > '{tmp_path}/pid'; {ending}", 1 if fault else 30)
    assert reply.fault == fault
    assert wait_for(lambda: is_gone(tmp_path / "pid"))


@pytest.mark.skipif(not shutil.which("timeout"), reason="needs timeout")
def test_nor_does_one_in_another_process_group(tmp_path):
    pid = f"'{tmp_path}/pid'"
    ask(f"timeout 600 sleep 600 & sleep 0.3; echo $! > {pid}")
    assert wait_for(lambda: is_gone(tmp_path / "pid"))


@pytest.mark.skipif(not shutil.which("setsid"), reason="needs setsid")
@pytest.mark.parametrize(
    ("streams", "ending"), [("", "echo 1 2"), ("</dev/null >/dev/null 2>&1", "wait")]
)
def test_nor_one_in_a_session_of_its_own(streams, ending, tmp_path):
    script = f"setsid sleep 40 {streams} & echo $! > '{tmp_path}/pid'; sleep 0.3; {ending}"
    with subprocess.Popen(["sleep", "40"]) as bystander:
        ask(script, 1)
        assert bystander.poll() is None
        bystander.kill()
    assert wait_for(lambda: is_gone(tmp_path / "pid"))


@pytest.mark.parametrize(
    ("ending", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGHUP, -1)]
)
def test_nor_when_stress_itself_is_ended(ending, code, tmp_path):
    script = "sleep 600 & echo $! > draft; mv draft pid; wait"
    command = [sys.executable, "-m", "exactnuc", "stress", "--", "sh", "-c", script]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(tmp_path)},
        # A test run in the background would hand down ignored signals.
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),
    ) as process:
        assert wait_for((tmp_path / "pid").exists)
        process.send_signal(ending)
        assert process.wait(30) == code
    assert wait_for(lambda: is_gone(tmp_path / "pid"))
    assert [path.name for path in tmp_path.iterdir()] == ["pid"]
