"""The installed command, Ctrl-C and the GIL, each in a process of its own."""

import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import tway

COMMAND = Path(sysconfig.get_path("scripts"), "tway")
unix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def hear_ctrl_c():
    # A job that a script starts in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def run(*args):
    before = None if sys.platform == "win32" else hear_ctrl_c
    return subprocess.run(args, capture_output=True, text=True, timeout=100, preexec_fn=before)


def test_the_command_prints_the_suite_that_the_call_returns(repository):
    path = repository / "examples/shop.pict"
    header, *rows = (
        line.split("\t") for line in run(COMMAND, "generate", path).stdout.splitlines()
    )
    assert [dict(zip(header, row, strict=True)) for row in rows] == tway.generate(path)


def test_the_command_has_the_packages_version_and_its_own_exit_codes():
    assert run(sys.executable, "-m", "tway", "--version").stdout == f"tway {tway.__version__}\n"
    assert run(COMMAND, "generate", "missing.pict").returncode == 2


@unix_only
def test_the_command_answers_ctrl_c():
    result = run(COMMAND, "run", "--levels", "2", "--", "sh", "-c", "kill -INT $PPID; sleep 200")
    assert result.returncode == 130
    assert "Traceback" not in result.stderr


@unix_only
def test_ctrl_c_ends_the_command_while_it_waits_for_input(tmp_path):
    os.mkfifo(pipe := tmp_path / "model")
    process = subprocess.Popen([COMMAND, "generate", pipe], preexec_fn=hear_ctrl_c)
    # This returns once the command has opened the other end.
    with pipe.open("w"):
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=100) == -signal.SIGINT


@unix_only
@pytest.mark.parametrize("executor", ["None", "ThreadPoolExecutor(1)"])
def test_another_thread_runs_during_a_search_and_its_ctrl_c_ends_it(executor):
    script = f"""
import signal, threading, tway
from concurrent.futures import ThreadPoolExecutor
threading.Timer(0.5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
try:
    tway.generate({{f"p{{i}}": range(6) for i in range(20)}}, time=1000, executor={executor})
except KeyboardInterrupt:
    print("interrupted")
"""
    assert run(sys.executable, "-c", script).stdout == "interrupted\n"
