"""A rebuild redoes what changed, and gives the same files as a build from nothing."""

import os
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import gearwright
from gearwright import modelling, store
from gearwright.sizing.core.quantities import kg, mm
from gearwright.sizing.parts.shapes import Step
from gearwright.store import Store, digest_of
from gearwright.workers import Workers

PAIR = {
    "kind": "gear-pair",
    "module": 1,
    "face_width": 5,
    "pinion": {"teeth": 18, "bore": 5},
    "wheel": {"teeth": 21, "bore": 6},
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("GEARWRIGHT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def built(folder, remember=True, **changes):
    workers, redone = Workers(remember=remember), set()

    def progress(stage, name):
        redone.add((stage, name))

    result = gearwright.build(gearwright.load(PAIR, changes), workers=workers, progress=progress)
    files = result.export(folder, ["step", "stl", "dxf"], workers=workers, progress=progress)
    return {each for each in redone if each[1]}, {
        path.relative_to(folder): path.read_bytes() for path in files
    }


def test_only_the_part_that_changed_is_redone_and_dated_anew(cache, tmp_path):
    out = tmp_path / "out"
    assert ("Modelling", "pinion") in built(out)[0]
    before = {name: (out / "parts" / f"{name}.step").stat().st_mtime_ns for name in ("pinion", "wheel")}
    redone, files = built(out, **{"wheel.bore": 8})
    assert redone == {("Modelling", "wheel"), ("Writing files", "wheel"), ("Writing files", "assembly")}
    assert files == built(tmp_path / "fresh", remember=False, **{"wheel.bore": 8})[1]
    same = [
        name for name, time in before.items() if (out / "parts" / f"{name}.step").stat().st_mtime_ns == time
    ]
    assert same == ["pinion"]


def test_an_unchanged_machine_is_not_checked_again_and_a_changed_one_is(cache, tmp_path, monkeypatch):
    checked, inspect = [], modelling.inspect_machine
    monkeypatch.setattr(modelling, "inspect_machine", lambda *given: checked.append(1) or inspect(*given))
    first, again = (built(tmp_path / "out")[1] for _ in range(2))
    assert (len(checked), again) == (1, first)
    built(tmp_path / "out", center_distance=19.6)
    assert len(checked) == 2


def test_a_damaged_result_is_made_again_and_a_folder_that_takes_none_does_no_harm(cache, monkeypatch):
    def run():
        redone = []
        return Workers(remember=True).run(
            {"a": partial(np.sort, [2, 1])} | tasks, redone.append, True
        ), redone

    tasks = {"b": partial(modelling._effort, gearwright.build(gearwright.load(PAIR)).parts["wheel"])}
    assert (run()[1], run()[1]) == (["a", "b"], ["a"])
    (path,) = cache.iterdir()
    path.write_bytes(path.read_bytes()[:-1])
    assert run()[1] == ["a", "b"]
    monkeypatch.setenv("GEARWRIGHT_CACHE", str(path / "under a file"))
    assert run()[0]["b"][0] is True


def test_arguments_that_differ_at_all_are_filed_apart():
    step = Step(10.0, 5.0)
    values = [
        *(1, 1.0, True, "1", mm(1), kg(1), 1 + 1e-15, None, (1,), [1], ((1,), 2), (1, (2,)), {1: 2}, {2: 1}),
        *(step, replace(step, fit="h6"), np.zeros(4000), np.eye(1, 4000, 2000)[0], np.zeros((2, 2000))),
    ]
    digests = [digest_of(partial(store.recalled, value)) for value in values]
    assert None not in digests and len(set(digests)) == len(values)
    assert digest_of(partial(store.recalled, Step(10.0, 5.0))) == digests[values.index(step)]
    assert digest_of(partial(store.recalled, object())) is None and digest_of(lambda: 1) is None


def test_the_store_keeps_within_its_limit_and_keeps_what_was_last_used(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "_MOST_BYTES", 2500)
    first, second, third = (tmp_path / f"{name}.result" for name in "abc")
    for time, place in enumerate((first, second, third)):
        store.remember(place, bytes(1000))
        os.utime(place, (time, time))
    assert store.recalled(first) == bytes(1000)
    Store(tmp_path).trim()
    assert set(tmp_path.iterdir()) == {first, third}
