"""Workers fork only from a process with one thread, so most of these tests start their own."""

import os
import re
import subprocess
import sys
import threading

import pytest

import gearwright
from gearwright.exporters.report import report_json
from gearwright.sizing.search.side_by_side import first_found, searches_run_by
from gearwright.workers import Workers, usable_cores

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="workers are forked on Linux only")

RUN = """
import os
from functools import partial
from gearwright import DesignError
from gearwright.workers import Workers

def refuse():
    raise DesignError("bore", "too large", "Give less")

with Workers(2) as workers:
    try:
        found = workers.run(dict.fromkeys("abcdef", os.getpid) | {{"last": {task}}}, str)
        print(os.getpid() in found.values(), found["last"])
    except Exception as error:
        print(type(error).__name__, error)
"""


def printed(script, *arguments, seed="0"):
    command, settings = [sys.executable, "-c", script, *arguments], os.environ | {"PYTHONHASHSEED": seed}
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", timeout=300, check=True, env=settings
    ).stdout


@pytest.mark.parametrize(
    ("task", "expected"),
    [
        ("partial(pow, 2, 5)", "False 32"),
        ("refuse", "DesignError bore: too large. Give less."),
        ("partial(os._exit, 1)", "BrokenProcessPool"),
    ],
)
def test_a_workers_result_error_or_death_reaches_its_parent(task, expected):
    assert printed(RUN.format(task=task)).startswith(expected)


def test_a_process_with_threads_does_the_work_itself():
    done, announced = threading.Event(), []
    threading.Thread(target=done.wait, daemon=True).start()
    with Workers(2) as workers:
        found = workers.run(dict.fromkeys("abcdef", os.getpid), announced.append)
    done.set()
    assert found == dict.fromkeys("abcdef", os.getpid())
    assert announced == list("abcdef")


def timeless(folder):
    """Each file's bytes; of a STEP file, which holds its time of writing, the points and directions."""
    found = {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*") if path.is_file()}
    for path in found:
        if path.suffix == ".step":
            lists = re.findall(rb"(?:CARTESIAN_POINT|DIRECTION)\('',\s*\(([^)]*)", found[path])
            found[path] = [round(float(number), 9) for one in lists for number in one.split(b",")]
            assert found[path]
    return {path: content for path, content in found.items() if path.suffix not in (".dxf", ".pdf")}


@pytest.mark.slow
def test_the_output_is_the_same_whatever_the_workers_and_the_hash_seed(tmp_path):
    script = """
import os, sys
from gearwright import command_line, workers
workers._FEWEST_TASKS, count = 1, int(sys.argv.pop())
command_line.usable_cores = lambda: count
os.register_at_fork(after_in_parent=lambda: print("forked"))
command_line.main()
"""
    for count, forks in (("1", 0), ("3", 4)):
        shown = printed(script, "build", "rack-pinion", "-o", tmp_path / count, count, seed=count)
        assert shown.count("forked") == forks
    alone, shared = timeless(tmp_path / "1"), timeless(tmp_path / "3")
    assert alone.keys() == shared.keys()
    assert [path for path in alone if alone[path] != shared[path]] == []


@pytest.mark.slow
def test_searches_end_alike_whatever_the_hash_seed():
    script = """
import gearwright
for name in ("gear-pair", "shaft", "bearing-housing", "gearbox", "wrench"):
    result = gearwright.size(gearwright.load(name))
    print(result.report, result.resolved.model_dump_json())
"""
    assert printed(script, seed="1").splitlines() == printed(script, seed="2").splitlines()


def test_the_command_starts_before_numpy_whose_threads_would_rule_out_workers():
    assert printed("import sys, gearwright.command_line; print('numpy' in sys.modules)") == "False\n"


SHARED = """
import os
from gearwright import DesignError
from gearwright.workers import on_all_cores, usable_cores

def refuse():
    raise DesignError("bore", "too large", "Give less")

here, other, last = on_all_cores([os.getpid, os.getpid, lambda: "closure"])
print(here == os.getpid(), (other != here) == (usable_cores() > 1), last)
try:
    on_all_cores([os.getpid, refuse])
except DesignError as error:
    print(error.key)
"""


def test_forks_run_closures_and_hand_back_their_results_and_refusals():
    assert printed(SHARED).split() == ["True", "True", "closure", "bore"]


def test_the_first_result_is_the_same_with_a_runner_and_without_one_later_tasks_are_spared():
    ran = []
    tasks = [lambda each=each: ran.append(each) or each for each in (None, 0, 5)]
    assert first_found(tasks) == 0 and ran == [None, 0]
    with searches_run_by(lambda given: [task() for task in given]):
        assert first_found(tasks) == 0 and ran[2:] == [None, 0, 5]


FORKS_END = """
import multiprocessing, os, time
from gearwright.workers import on_all_cores

print(on_all_cores([lambda n=n: n for n in range(9)]) == [*range(9)])
for first, second in (lambda: 1 / 0, lambda: None), (lambda: None, lambda: os._exit(1)):
    try:
        on_all_cores([first, second, lambda: time.sleep(30) or os.write(1, b"late ")])
    except Exception as error:
        print(type(error).__name__, len(multiprocessing.active_children()))
"""


@pytest.mark.skipif(usable_cores() == 1, reason="one core forks nothing")
def test_results_keep_their_order_and_no_fork_outlasts_a_failure():
    assert printed(FORKS_END).split() == ["True", "ZeroDivisionError", "0", "BrokenProcessPool", "0"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["robot", "race-baja"])  # The robot's train is found by a fork.
def test_a_search_on_all_cores_gives_the_report_that_it_gives_on_one(name):
    marking = "import os; os.register_at_fork(after_in_parent=lambda: os.write(1, b'!'))"
    marked = printed(f"{marking}; from gearwright.command_line import run; run()", "size", name, "--json")
    shared = marked.lstrip("!")
    assert (shared != marked) == (usable_cores() > 1)
    assert shared == report_json(gearwright.size(gearwright.load(name)).report)
