"""Ctrl-C and threads. The work that is interrupted would take days, so a test that ends has been stopped."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from support import QUICKSTART, SMALL, Climber, fronts_bytes, run, zdt1, zdt1_problem

import gridfront as gf

ENDLESS = 10**12
ENDLESS_STUDY = {"problem": "zdt1", "algorithms": ["nsga2"], "seeds": 1, "budget": {"evaluations": ENDLESS}}


@contextmanager
def ctrl_c_when(condition):
    """The signal comes from a Python thread, which can run only if the call has released the GIL."""

    def press():
        while not condition():
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
    presser = threading.Thread(target=press, daemon=True)
    try:
        with pytest.raises(KeyboardInterrupt):
            presser.start()
            yield
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert len(gf.optimize(zdt1_problem(), evaluations=100).objectives) > 0
    assert [thread for thread in threading.enumerate() if thread.name == "gridfront" and not thread.has_ended] == []


def after_cpu_time(seconds):
    end = time.process_time() + seconds
    return lambda: time.process_time() > end


def test_ctrl_c_stops_optimize():
    problem = gf.problem({"type": "zdt1"})
    with ctrl_c_when(after_cpu_time(0.2)):
        gf.optimize(problem, evaluations=ENDLESS)


def test_ctrl_c_stops_evaluate():
    problem = gf.problem(QUICKSTART, overrides={"problem.hours": 87600}, quiet=True)
    x = np.tile(problem.lower, (200_000, 1))
    x[-1] = np.nan  # Reaching the end is an InputError.
    with ctrl_c_when(after_cpu_time(0.3)):
        problem.evaluate(x, threads=1)


def test_ctrl_c_reaches_a_function_that_hangs():
    has_begun = threading.Event()

    def hanging(x):
        has_begun.set()
        while True:
            time.sleep(1)

    with ctrl_c_when(has_begun.is_set):
        run({"problem": zdt1_problem(hanging)})


def test_ctrl_c_stops_a_baseline():
    with ctrl_c_when(lambda: Path("out/manifest.json").exists()):
        run(QUICKSTART, out="out", overrides={"problem.hours": 17520}, baseline_only=True)
    assert not Path("out/exact.csv").exists()


def test_ctrl_c_saves_a_checkpoint():
    with ctrl_c_when(lambda: Path("out/manifest.json").exists() and not time.sleep(0.5)):
        run(ENDLESS_STUDY, out="out")
    assert Path("out/state/base.nsga2.s1.checkpoint").exists()
    assert "unfinished" in repr(gf.open("out"))


def test_a_study_resumes_after_ctrl_c_with_the_same_bytes():
    study = ENDLESS_STUDY | {"seeds": 12, "budget": {"evaluations": 20000}}
    with ctrl_c_when(lambda: any(Path("resumed/state").glob("*.result"))):
        run(study, out="resumed", threads=1)
    assert not Path("resumed/fronts.csv").exists()
    run(study, out="resumed")
    run(study, out="whole")
    assert fronts_bytes("resumed") == fronts_bytes("whole")


@pytest.mark.parametrize("cpu_s", np.linspace(0, 0.1, 12))
def test_ctrl_c_at_any_moment_between_python_and_the_library(cpu_s):
    gf.register_algorithm("own", Climber)
    has_passed, has_begun = after_cpu_time(cpu_s), threading.Event()
    with ctrl_c_when(lambda: has_begun.is_set() and has_passed()):
        has_begun.set()
        run(ENDLESS_STUDY | {"problem": zdt1_problem(), "algorithms": ["own"]})


def test_threads_at_once_give_what_they_give_alone():
    gf.register_algorithm("own", Climber)
    shared = gf.problem(QUICKSTART, overrides={"problem.hours": 48}, quiet=True)
    x = np.random.default_rng(1).uniform(shared.lower, shared.upper, (500, len(shared.lower)))
    jobs = [
        lambda: run(QUICKSTART, overrides=SMALL).fronts.to_csv(),
        lambda: run(QUICKSTART, overrides=SMALL | {"algorithms": ["own"]}).fronts.to_csv(),
        lambda: gf.optimize(zdt1_problem(), "own", evaluations=4000).objectives.tolist(),
        lambda: gf.optimize(shared, evaluations=2000).objectives.tolist(),
        lambda: shared.evaluate(x)[0].tolist(),
    ]
    alone = [job() for job in jobs]
    with ThreadPoolExecutor(2 * len(jobs)) as pool:
        assert list(pool.map(lambda job: job(), 2 * jobs)) == 2 * alone


def test_a_failure_in_one_thread_leaves_the_other_running():
    both_are_running = threading.Barrier(2)

    def search(fails):
        waits = [both_are_running.wait]

        def function(x):
            if waits:
                waits.pop()()
            return zdt1(x) + 1 // (not fails)

        return gf.optimize(zdt1_problem(function), evaluations=3000)

    with ThreadPoolExecutor(2) as pool:
        failing, working = pool.submit(search, True), pool.submit(search, False)
    assert isinstance(failing.exception(), ZeroDivisionError)
    assert len(working.result().objectives) > 10


@pytest.mark.parametrize(
    "work",
    [f"gf.optimize(own, evaluations={ENDLESS})", "own.evaluate([0]); built_in.evaluate(np.zeros((2000, 30)))"],
)
def test_python_ends_while_a_daemon_thread_works(work):
    script = f"""
import threading, time, numpy as np, gridfront as gf
has_begun = threading.Event()
own, built_in = gf.Problem(lambda x: has_begun.set() or x, 0, 1), gf.problem({{"type": "zdt1"}})
def work():
    while True:
        {work}
threading.Thread(target=work, daemon=True).start()
has_begun.wait()
time.sleep(0.1)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
