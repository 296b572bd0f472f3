"""The editor's server, started by these tests on its own port and folder."""

import io
import json
import os
import re
import signal
import subprocess
import sys
import time
import tomllib
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from typer.testing import CliRunner

import gearwright
from gearwright.command_line import app
from gearwright.editor.starts import example_text
from gearwright.workers import usable_cores
from support.editor import PAIR, served

pytestmark = pytest.mark.slow

SEARCHED = 'kind = "gear-pair"\nratio = 3\n\n[duty]\npower = 2\nspeed = 1400\n'


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    outer = tmp_path_factory.mktemp("editor")
    (outer / "own").mkdir()
    (outer / "beside.toml").write_text(PAIR)
    (outer / "beside.csv").write_text("torque,share\n5,1\n")
    (outer / "own" / "link").symlink_to(outer)
    with served(outer / "own") as started:
        yield started


def sized(text):
    return gearwright.size(gearwright.load(tomllib.loads(text)))


def named(events, name):
    return [event[name] for event in events if name in event]


def children(pid):
    return [int(each) for each in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def kernels(editor):
    """The server's own children that have loaded the kernel."""
    return [each for each in children(editor.process.pid) if "OCP" in Path(f"/proc/{each}/maps").read_text()]


def awaited(look):
    deadline = time.monotonic() + 30
    while not (found := look()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


def test_it_prints_its_address_and_listens_on_loopback_alone(editor):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{20,}/", editor.address)
    port = f":{urlsplit(editor.address).port:04X}"
    rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
    assert [row[1] for row in rows if row[1].endswith(port) and row[3] == "0A"] == [f"0100007F{port}"]
    with editor.request("") as page:
        assert page.status == 200 and "default-src 'none'" in page.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("save", {"Host": "gears.example"}, 403),
        ("save", {"Origin": "https://gears.example"}, 403),
        ("save", {"Origin": "null"}, 403),
        ("save", {"Content-Type": "text/plain"}, 415),
        ("save", {"Content-Length": "3000000"}, 413),
        ("/save", {}, 405),
    ],
)
def test_only_its_own_page_may_ask(editor, path, headers, status):
    with editor.request(path, {"name": "foreign.toml", "text": PAIR}, **headers) as response:
        assert response.status == status
    assert not (editor.folder / "foreign.toml").exists()


@pytest.mark.parametrize("body", [b"{", b"[]", b'{"text": 5}', b'{"text": "", "changes": {"a..b": "1"}}'])
def test_a_garbled_request_is_refused_in_words(editor, body):
    with editor.request("edit", body) as response:
        assert response.status == 400 and json.load(response)["error"]["text"]


@pytest.mark.parametrize("name", ["../beside.toml", "link/beside.toml", "{outer}/beside.toml", "../new.toml"])
def test_no_design_outside_its_folder_is_read_or_written(editor, name):
    outer = editor.folder.parent
    for path in ("read", "save", "size"):
        assert "outside" in editor.ask(path, name=name.format(outer=outer), text="x = 1")["error"]["text"]
    assert (outer / "beside.toml").read_text() == PAIR and not (outer / "new.toml").exists()
    with editor.request("start") as response:
        assert "link/beside.toml" not in json.load(response)["designs"]


def test_a_design_names_no_table_outside_it(editor):
    (editor.folder / "within.csv").write_text("torque,share\n5,1\n")
    text = PAIR.replace("power = 0.75", 'spectrum = "{}"')
    for name in ("../beside.csv", "link/beside.csv"):
        assert "outside" in editor.ask("size", text=text.format(name))["error"]["text"]
    assert editor.events("size", text=text.format("within.csv"))[0]["result"]["ok"]
    assert ".toml" in editor.ask("read", name="within.csv")["error"]["text"]


def test_a_build_goes_through_no_link_out_of_it(editor):
    (editor.folder / "output").mkdir(exist_ok=True)
    (editor.folder / "output" / "away").symlink_to(editor.folder.parent)
    assert "outside" in editor.ask("build", text=PAIR, name="away.toml")["error"]["text"]


def test_saving_keeps_line_ends_and_never_overwrites_a_newer_file(editor):
    path = editor.folder / "pair.toml"
    path.write_bytes(PAIR.replace("\n", "\r\n").encode())
    first = editor.ask("read", name="pair.toml")
    text = editor.ask("edit", text=first["text"], changes={"module": "2.5"})["text"]
    second = editor.ask("save", name="pair.toml", text=text, version=first["version"])
    assert path.read_bytes() == PAIR.replace("= 2  ", "= 2.5  ").replace("\n", "\r\n").encode()
    path.write_text("# theirs\n" + PAIR)
    for version in (second["version"], None):
        assert (
            editor.ask("save", name="pair.toml", text=text, version=version)["conflict"]["text"][:8]
            == "# theirs"
        )
    assert path.read_text() == "# theirs\n" + PAIR


def test_each_remedy_that_is_offered_works(editor):
    events = editor.events("size", text=PAIR.replace("face_width = 20", "face_width = 3"))
    failing = {check["name"] for check in events[0]["result"]["failing"]}
    assert len(failing) >= 2 and {each["check"] for each in named(events, "remedy")} == failing
    for remedy in named(events, "remedy"):
        still = {check.name for check in sized(remedy["text"]).findings.checks if not check.ok}
        assert still <= failing - {remedy["check"]} and "# the cutter that we have" in remedy["text"]


def test_a_check_without_cures_is_offered_a_dimension_to_leave_out(editor):
    text = PAIR.replace("face_width = 20", "face_width = 20\nratio = 2")
    offered = named(editor.events("size", text=text), "remedy")
    assert offered and all(
        each["label"].startswith("leave out") and "ratio = 2" in each["text"] for each in offered
    )
    assert sized(offered[0]["text"]).report["values"]["ratio"] == pytest.approx(2, rel=0.03)


def test_each_runner_up_is_plotted_as_it_sizes(editor):
    events = editor.events("size", text=SEARCHED)
    events += editor.events("candidates", text=SEARCHED, choices=events[-1]["choices"])
    candidates = named(events, "candidate")
    assert len(candidates) >= 4 and candidates[0]["text"] == SEARCHED
    for each in candidates:
        report = sized(each["text"]).report
        assert (each["mass"], each["cost"], each["ok"]) == (report["mass"], report["cost"], report["ok"])


def test_a_draft_is_given_only_while_the_last_gears_pass(editor):
    first = editor.events("size", text=SEARCHED)[0]["result"]
    (lighter,) = editor.events("draft", text=SEARCHED.replace("= 2", "= 1.5"), holds=first["holds"])
    assert lighter["draft"]["answer"]["Mass"] == first["answer"]["Mass"]
    assert lighter["draft"]["answer"]["Output torque"] != first["answer"]["Output torque"]
    assert editor.events("draft", text=SEARCHED.replace("= 2", "= 9"), holds=first["holds"]) == []


def test_only_the_parts_that_changed_are_modelled_again(editor):
    assert len(named(editor.events("model", text=PAIR), "progress")) == 2
    events = editor.events("model", text=PAIR.replace("teeth = 44", "teeth = 44\nbore = 20"))
    assert named(events, "progress") == ["Modelling wheel (1 of 1)"] and named(events, "view")


def test_hanging_up_cancels_the_work_and_keeps_the_kernel_warm(editor):
    text = example_text("wrench")
    with editor.request("model", {"text": text}) as response:
        count = int(re.search(r"of (\d+)", json.loads(response.readline())["progress"])[1])
        warm = kernels(editor)
    assert named(editor.events("model", text=PAIR), "view") and kernels(editor) == warm
    with editor.request("model", {"text": text}) as response:
        assert int(re.search(r"of (\d+)", json.loads(response.readline())["progress"])[1]) > count / 2


@pytest.mark.skipif(usable_cores() == 1, reason="one core forks nothing")
@pytest.mark.parametrize("waiting", [False, True], ids=["at its own share", "waiting for a fork"])
def test_hanging_up_on_a_shared_search_ends_its_forks_and_keeps_the_sizer(editor, waiting):
    def forked():
        return [(worker, fork) for worker in children(editor.process.pid) for fork in children(worker)]

    text = example_text("gearbox").replace("power = 3", f"power = {3.1 + waiting / 10}")
    with editor.request("size", {"text": text}):
        sizer, fork = awaited(forked)[0]
        os.kill(fork, signal.SIGSTOP)  # It would never end by itself.
        if waiting:
            awaited(lambda: "(sleeping)" in Path(f"/proc/{sizer}/status").read_text())
    try:
        assert editor.events("size", text=PAIR)[0]["result"]["ok"]
        assert sizer in children(editor.process.pid) and not children(sizer)
    except AssertionError:
        os.kill(fork, signal.SIGKILL)
        raise
    assert not Path(f"/proc/{fork}").exists()


def test_the_model_gives_way_to_the_search(editor):
    editor.events("model", text=PAIR)
    own = os.getpriority(os.PRIO_PROCESS, editor.process.pid)
    assert any(os.getpriority(os.PRIO_PROCESS, each) > own for each in kernels(editor))


def test_the_first_gearbox_finds_its_modules_loaded():
    script = """
import sys
from gearwright.editor import results, starts
results.warm_up()
loaded = set(sys.modules)
results._shown(results.sized(starts.example_text("gearbox"), results.Path("gearbox.toml")))
print([name for name in set(sys.modules) - loaded if name.startswith("gearwright")])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


def test_it_survives_a_crash_of_the_kernel(editor):
    with editor.request("model", {"text": example_text("wrench")}) as response:
        response.readline()
        (kernel,) = kernels(editor)
        os.kill(kernel, signal.SIGKILL)
        assert "stopped" in json.loads(response.readlines()[-1])["error"]["text"]
    assert editor.events("size", text=PAIR)[0]["result"]["ok"]
    assert named(editor.events("model", text=PAIR), "view")


def test_any_file_of_a_build_or_all_can_be_downloaded(editor):
    built = editor.ask("build", text=PAIR, name="feed drive.toml")["built"]
    folder = editor.folder / "output" / "feed drive"
    assert built["ok"] and built["files"]["parts/wheel.step"] == (folder / "parts/wheel.step").stat().st_size
    with editor.request("download?name=feed+drive&file=parts/wheel.step") as response:
        assert response.read() == (folder / "parts/wheel.step").read_bytes()
    with editor.request("download?name=feed+drive") as response:
        archive = zipfile.ZipFile(io.BytesIO(response.read()))
    assert {"feed drive/report.html", "feed drive/drawings/all-sheets.pdf"} <= set(archive.namelist())
    with editor.request("download?name=feed+drive&file=../../../beside.toml") as response:
        assert response.status == 400


def test_a_port_in_use_or_a_design_elsewhere_is_bad_input(editor, monkeypatch):
    monkeypatch.chdir(editor.folder)
    taken = str(urlsplit(editor.address).port)
    for arguments, words in (
        (["--port", taken], "--port"),
        (["../beside.toml"], "outside"),
        (["gearbx"], "gearbox"),
    ):
        result = CliRunner().invoke(app, ["serve", "--no-browser", *arguments])
        assert result.exit_code == 2 and words in result.stderr


def test_no_other_command_loads_the_editors_libraries():
    script = """
import sys
from gearwright.command_line import app
for arguments in (["--help"], ["serve", "--help"], ["size", "gear"]):
    app(arguments, standalone_mode=False)
assert not {"aiohttp", "tomlkit"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
