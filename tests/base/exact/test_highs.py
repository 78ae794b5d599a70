"""HiGHS keeps its number of threads from the first run on, so each case needs a new process."""

import os
import subprocess
import sys

import numpy as np
import pytest

from exactnuc.base.exact.highs import FloatProgramme, call_aside

SCRIPT = """
import sys
import highspy
import numpy as np
from exactnuc.base.exact.highs import FloatProgramme

def theirs(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVar(1, 2)
    highs.changeColCost(0, 1)
    highs.run()
    return highs.getModelStatus().name == "kOptimal"

def ours():
    with FloatProgramme(1) as programme:
        programme.add(np.array([[2.0]]), np.array([6.0]))
        first = programme.solve()
        programme.add(np.array([[1.0]]), np.array([4.0]))
        return [*first, *programme.solve()] == [3, 4]

print([ours() if step == "ours" else theirs(int(step)) for step in sys.argv[1:]])
"""


@pytest.mark.parametrize(
    ("steps", "solved"),
    [
        ("ours 3 ours 3", [True, True, True, True]),
        ("ours ours 1 ours 1", [True, True, True, True, True]),
        # HiGHS refuses the 2, which shows that the scheduler of 3 threads was left alone.
        ("3 ours 2 3", [True, True, False, True]),
    ],
)
def test_the_users_highs_chooses_its_own_threads(steps, solved):
    command = [sys.executable, "-c", SCRIPT, *steps.split()]
    assert subprocess.check_output(command, text=True).strip() == str(solved)


def test_an_error_on_the_side_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        call_aside(lambda: 1 / 0)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_process_still_solves():
    script = (
        SCRIPT + "import os, signal\nif os.fork(): os.wait()\nelse: signal.alarm(20); print(ours())"
    )
    output = subprocess.check_output([sys.executable, "-u", "-c", script, "ours"], text=True)
    assert output.split() == ["[True]", "True"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_fork_finds_no_thread_of_ours_and_the_parent_still_solves():
    script = SCRIPT + (
        "import os, threading\n"
        "if not os.fork(): os._exit(0)\n"
        "print(threading.active_count(), ours())"
    )
    command = [sys.executable, "-W", "error", "-c", script, "ours"]
    done = subprocess.run(command, text=True, capture_output=True)
    assert (done.stdout.split(), done.stderr) == (["[True]", "1", "True"], "")


def test_rows_that_highs_refuses_leave_no_solution():
    with FloatProgramme(1) as programme:
        programme.add(np.array([[1.0]]), np.array([1.0]))
        programme.add(np.array([[1e16]]), np.array([2e16]))
        assert programme.solve() is None


def test_a_game_is_solved_where_highs_cannot_be_loaded():
    script = (
        "import sys; sys.modules['highspy'] = None\n"
        "from exactnuc import Game, solve\n"
        "print(*set(solve(Game.bankruptcy(6, range(10, 22))).payoff))\n"
        "print(*solve(Game.from_values(range(1, 512), order='binary')).payoff)"
    )
    done = subprocess.run([sys.executable, "-c", script], text=True, capture_output=True)
    assert done.stdout.splitlines() == ["1/2", "1 2 4 8 16 32 64 128 256"]
    assert done.stderr.count("HiGHS cannot be loaded") == 1
