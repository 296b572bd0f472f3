"""`gearwright compare`."""

import json

import pytest
from typer.testing import CliRunner

import gearwright
from gearwright.command_line import app


def compare(*arguments):
    return CliRunner().invoke(app, ["compare", *arguments])


def test_each_value_of_a_key_is_sized_as_it_would_be_alone():
    result = compare("gear-pair", "--vary", "face_width=2,24,1 in", "--json")
    rows = json.loads(result.stdout)
    assert [row["name"] for row in rows] == ["face_width=2", "face_width=24", "face_width=1 in"]
    assert [row["ok"] for row in rows] == [False, True, True] and result.exit_code == 1
    assert rows[0]["tightest"]["name"] == rows[0]["failing"][0]
    assert rows[1]["mass"] / rows[0]["mass"] == pytest.approx(12, rel=0.02)
    alone = gearwright.size(gearwright.load("gear-pair", {"face_width": 25.4})).report
    assert (rows[2]["mass"], rows[2]["cost"]) == pytest.approx((alone["mass"], alone["cost"]))


def test_files_stand_side_by_side_and_those_of_one_name_are_told_apart(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for teeth in (20, 30):
        text = f'kind = "gear"\nname = "idler"\nmodule = 2\nteeth = {teeth}'
        (tmp_path / f"z{teeth}.toml").write_text(text)
    result = compare("z20.toml", "z30.toml")
    lines = [line.split() for line in result.stdout.splitlines()]
    assert result.exit_code == 0 and ["z20.toml", "z30.toml"] in lines
    assert ["gear", "tip", "diameter", "44", "mm", "64", "mm"] in lines


def test_the_table_is_worded_as_the_editor_is_and_a_key_varied_twice_keeps_all_its_values():
    result = compare("gear-pair", "--vary", "face_width=5", "--vary", "face_width=24")
    lines = [line.split() for line in result.stdout.splitlines()]
    assert ["face_width=5", "face_width=24"] in lines and ["efficiency", "99.0", "%", "99.0", "%"] in lines
    assert ["tightest", "check", "Pinion", "pitting", "safety", "Contact", "ratio"] in lines


def test_two_keys_give_every_combination_and_a_table_keeps_its_commas():
    hubs = "hub={diameter = 40, length = 9},{diameter = 42, length = 9}"
    rows = json.loads(compare("gear", "--vary", hubs, "--vary", "teeth=60,61", "--json").stdout)
    varied = [(row["varied"]["hub"]["diameter"], row["values"]["gear.teeth"]) for row in rows]
    assert varied == [(40, 60), (40, 61), (42, 60), (42, 61)]


def test_a_value_that_sizing_refuses_does_not_stop_the_others():
    result = compare("gear-pair", "--vary", "pinion.bore=12,60", "--json")
    good, refused = json.loads(result.stdout)
    assert good["ok"] and not refused["ok"] and refused["mass"] is None
    assert "pinion.bore" in refused["error"] and "pinion.bore=60" in result.stderr


@pytest.mark.parametrize(
    ("vary", "words"),
    [("teeth", "--vary key=a,b,c"), ("teth=1,2", "Try teeth"), (f"teeth={'20,' * 101}", "limit of 100")],
)
def test_a_slip_is_named_before_anything_is_sized(vary, words):
    result = compare("gear", "--vary", vary)
    assert result.exit_code == 2 and words in result.stderr and not result.stdout
