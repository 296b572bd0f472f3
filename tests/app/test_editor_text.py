"""The editor's changes to a design's text, its form, and the designs that it starts from."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gearwright
from gearwright.design_file import examples
from gearwright.editor import starts, trials
from gearwright.editor.design_text import changed
from gearwright.editor.form import field_text, field_texts, fields_of, given_values
from gearwright.editor.holding import completed
from gearwright.kinds import KINDS
from gearwright.overrides import read_value, set_key
from gearwright.sizing.core.design import dotted
from gearwright.sizing.inputs.validation import key_paths
from support.examples import sized

TEXT = """\
# Winch drive
kind = "gearbox"
Centre-Distance = 100   # the frame's holes

# From the motor's plate.
[duty]
speed = "1450 rpm"      # at 50 Hz
power = 3

# Quiet first.
[[stages]]
type = "helical"
rating.quality = 6

[[stages]]
"""


def comments(text):
    return re.findall(r"# [^#\n]*$", text, re.MULTILINE)


def test_a_change_touches_only_its_own_line_whatever_the_spelling():
    assert changed(TEXT, {"center_distance": 110}) == TEXT.replace("100", "110")
    assert changed(TEXT, {"duty.speed": 960}) == TEXT.replace('"1450 rpm"', "960")


def test_a_new_key_stays_above_the_comment_on_the_next_table():
    new = changed(TEXT, {"ratio": 12, "duty.life": 500, "stages.2.pinion.teeth": 19, "housing.wall": 4})
    assert "holes\nratio = 12\n\n# From" in new and "power = 3\nlife = 500\n\n# Quiet" in new
    assert new.endswith("[[stages]]\npinion = {teeth = 19}\n\n[housing]\nwall = 4\n")


def test_a_line_that_is_left_out_keeps_its_comment():
    new = changed(TEXT, {"center_distance": None, "duty.power": None, "stages.1": None})
    assert "# Centre-Distance = 100   # the frame's holes" in new and "power" not in new
    assert tomllib.loads(new)["stages"] == [{}] and "# Quiet first." in new
    assert "stages" not in tomllib.loads(changed(new, {"stages.1": None}))


KEYS = st.sampled_from(
    [
        "ratio",
        "duty.life",
        "rating.pinion.size_factor",
        "stages.1.rating.method",
        "stages.2.wheel.teeth",
        "shafts.3.end",
        "housing.style",
        "pinion.hub.length",
        "gear_material",
        "cost.currency",
    ]
)
VALUES = st.integers(-9, 99) | st.floats(-9, 9) | st.text(max_size=8) | st.booleans() | st.just([1, 2.5])


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.sampled_from(["baja", "robot", "gear-pair", "cvt-drive"]), st.dictionaries(KEYS, VALUES, max_size=3)
)
def test_any_change_reads_back_and_keeps_every_comment_in_order(example, changes):
    text = examples()[example].read_text(encoding="utf-8")
    wanted = tomllib.loads(text)
    for key, value in changes.items():
        set_key(wanted, key, value)
    new = changed(text, changes)
    assert tomllib.loads(new) == wanted
    lines = iter(comments(new))
    assert all(any(own.endswith(comment) for own in lines) for comment in comments(text))


@given(VALUES)
def test_a_fields_text_reads_back_as_its_value(value):
    assert read_value("key", field_text(value)) == value


@pytest.mark.parametrize("kind", KINDS)
def test_the_form_has_every_key_and_leads_with_few(kind):
    def paths(fields):
        for field in fields:
            yield (field["name"],)
            yield from ((field["name"], *inner) for inner in paths(field["fields"] or ()))

    offered = set(paths(fields_of(kind)))
    assert offered == set(key_paths(KINDS[kind].design_model())) - {("format",), ("kind",)}
    assert sum(field["first"] for field in fields_of(kind)) <= 10


def test_given_values_are_in_the_documented_spelling():
    values = dotted(given_values(TEXT)["given"])
    assert (values["center_distance"], values["duty.speed"]) == ("100", "1450 rpm")


def test_an_example_with_a_table_beside_it_stands_alone():
    alone = gearwright.size(gearwright.load(tomllib.loads(starts.example_text("radiator"))))
    assert alone.findings.values == gearwright.size(gearwright.load("radiator")).findings.values


def test_answers_give_a_drive_that_does_what_they_ask():
    answers = {"layout": "chain", "speed": "300", "output_speed": "100", "output_torque": "50 lbf*ft"}
    result = gearwright.size(gearwright.load(tomllib.loads(starts.answered_text(answers))))
    assert result.ok and result.findings.output == pytest.approx((67.8, 100), rel=0.03)
    with pytest.raises(gearwright.DesignError, match="output_speed: missing"):
        starts.answered_text(answers | {"output_speed": " "})


def test_answers_may_ask_for_a_timing_belt_but_not_for_a_corner_cut_from_sheet():
    answers = {"speed": "600", "output_speed": "120", "output_torque": "1", "process": "print"}
    text = starts.answered_text(answers | {"layout": "timing-belt"})
    result = gearwright.size(gearwright.load(tomllib.loads(text)))
    assert result.ok and "timing belt" in result.findings.values["designation"]
    with pytest.raises(gearwright.DesignError, match="process: flat gears"):
        starts.answered_text(answers | {"layout": "right-angle", "process": "laser"})


def test_every_example_has_its_picture():
    pictures = Path(starts.__file__).parent / "static" / "pictures"
    assert {path.stem for path in pictures.iterdir()} == set(examples())


@pytest.mark.parametrize("kind", KINDS)
def test_a_number_whose_help_names_its_unit_shows_it_in_its_field(kind):
    def without_unit(fields):
        for field in fields:
            yield from without_unit(field["fields"] or ())
            if field["takes"].startswith("number") and not field["unit"] and "factor" not in field["name"]:
                yield field

    units = re.compile(r"°C|µm|m²|mm³|MPa|mrad|^Seconds|^In modules")
    assert [field["name"] for field in without_unit(fields_of(kind)) if units.search(field["help"])] == []


@pytest.mark.parametrize(
    ("example", "key"),
    [
        ("rack-pinion", "rack.length"),
        pytest.param("worm-reducer", "shafts.2.bearing", marks=pytest.mark.slow),
        pytest.param("worm-reducer", "shafts.2.second_bearing", marks=pytest.mark.slow),
        pytest.param("printed-joint", "stages.1.module", marks=pytest.mark.slow),
        pytest.param("printed-joint", "shafts.3.bearing", marks=pytest.mark.slow),
    ],
)
def test_holding_a_sized_value_keeps_the_machine(example, key):
    text, before = starts.example_text(example), sized(example)
    shown = field_texts(before.resolved.model_dump(mode="json", by_alias=True, exclude_none=True))
    changes = completed({key: read_value(key, dotted(shown)[key])}, tomllib.loads(text), shown)
    held = tomllib.loads(changed(text, changes))
    after = gearwright.size(gearwright.load(held))
    assert key in dotted(held) and after.ok
    assert after.report["mass"] == pytest.approx(before.report["mass"], rel=0.05)


def test_a_list_left_to_sizing_is_written_out_with_the_types_that_were_chosen():
    shown = {"stages": [{"type": "planetary"}, {"type": "spur"}, {"type": "spur"}]}
    text = changed("", completed({"stages.2.module": 2}, {}, shown))
    assert tomllib.loads(text) == {"stages": [{"type": "planetary"}, {"module": 2}, {}]}
    chosen = {"stages.1.type": "wolfrom"}
    assert completed(chosen, {"stages": [{"type": "auto"}]}, {"stages": shown["stages"][:1]}) == chosen


def test_a_runner_up_can_be_picked_where_one_auto_stage_became_several():
    path = examples()["printed-joint"]
    text = path.read_text(encoding="utf-8")
    _, (label, changes), *_ = trials.other_choices(text, sized("printed-joint"))
    picked = trials.candidate(text, path, label, changes)
    tables = tomllib.loads(picked["text"])
    assert picked["ok"]
    assert [stage["type"] for stage in tables["stages"]] == ["planetary"] * 2
    assert [shaft.get("end") for shaft in tables["shafts"]][1:] == [None, "flange"]
