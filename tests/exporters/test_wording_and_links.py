"""How the report's page words its checks, and what it links them to."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearwright.checks.pairing import none_of
from gearwright.design_file import examples
from gearwright.exporters.page import wording
from gearwright.exporters.page.links import rated_parts
from gearwright.pipeline import assembled
from gearwright.sizing.core.quantities import pure
from gearwright.sizing.core.results import Check, Findings
from support.examples import built, sized


@pytest.mark.parametrize(
    ("value", "sense", "text"),
    [
        *((2.5, "min", "+25.0 %"), (1.5, "min", "−25.0 %"), (7, "min", "3.5 × limit"), (90, "min", "ample")),
        *((math.inf, "min", "ample"), (0, "min", "far out"), (0, "max", "ample"), (5, "max", "2.5 × limit")),
    ],
)
def test_a_margin_is_worded_by_its_size(value, sense, text):
    assert wording.margin(Check("safety", pure(value), 2, sense, "")) == text


@given(st.floats(), st.floats(-1e6, 1e6), st.sampled_from(["min", "max"]))
def test_no_margin_runs_past_a_hundred_per_cent_or_belies_the_result(value, limit, sense):
    check = Check("safety", pure(value), limit, sense, "")
    text = wording.margin(check)
    assert not text.endswith("%") or float(text[1:-1]) <= 100
    assert text != ("far out" if check.ok else "ample")


def test_a_check_that_counts_faults_is_a_yes_or_no():
    clear, fouled = (none_of("making.access", found, "", "", "making.access") for found in ("", "ab"))
    assert wording.check_title(clear) == "Tools reach every feature"
    assert (wording.value_and_limit(clear), wording.value_and_limit(fouled)[0]) == (
        ("yes", ""),
        "no: 2 found",
    )


def test_a_gearboxs_answer_has_the_torque_that_its_shaft_gives():
    report = sized("gearbox").report
    lines = wording.answer_lines(report, ("output.torque", "efficiency"))
    at_input = 3000 / (1450 * math.pi / 30)
    wanted = at_input * report["values"]["ratio"] * float(lines["Efficiency"][:-1]) / 100
    assert float(lines["Output torque"].removesuffix(" N·m")) == pytest.approx(wanted, rel=0.002)


def test_a_check_leads_to_the_part_that_it_rates():
    result = sized("gearbox")
    rated = rated_parts(result.findings, assembled(result.resolved, result.record).parts.values())
    assert rated["stages.2.wheel.bending_safety"] == ["wheel-2"]
    assert result.findings.values["shafts.2.pinion-2.held"] == "cut on the shaft"
    assert rated["stages.2.pinion.bending_safety"] == rated["shafts.2.fatigue_safety"] == ["shaft-2"]
    designation = result.report["values"]["shafts.1.bearings.1.designation"]
    assert rated["shafts.1.bearings.1.life"] == [f"bearing-{designation.lower()}"]
    assert rated["ratio_error"] == []


def test_every_link_of_a_page_leads_somewhere(tmp_path):
    built("planetary").export(tmp_path, "html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    targets = set(re.findall(r'<a href="#([^"]+)"', page))
    assert {"part-sun", "sheet-sun", "model"} <= targets and any(each[:6] == "check-" for each in targets)
    assert targets <= set(re.findall(r' id="([^"]+)"', page))


@pytest.mark.parametrize(
    ("name", "code", "title"),
    [
        ("housing.oil.starved_bearings", "oil.bearings", "Oil reaches every bearing that needs it"),
        ("laser.flat", "laser.flat", "Every part for the laser is flat"),
        ("loose_screws", "", "No loose screws"),
    ],
)
def test_a_yes_never_answers_the_name_of_a_fault(name, code, title):
    assert wording.check_title(none_of(name, "", "", "", code)) == title


def test_an_unrated_material_is_a_no_and_a_sliding_speed_is_a_number():
    worded = {
        check.name.rpartition(".")[2]: (wording.value_and_limit(check)[0], wording.margin(check))
        for example in ("wrench-published", "worm-set")
        for check in sized(example).findings.checks
        if check.code == "worm.material"
    }
    assert worded["rated_material"] == ("no", "") and worded["sliding_speed"][0].endswith("m/s")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("room.limiter_inside", "Room inside the limiter"),
        ("shafts.2.room.low_chain_hub", "Shaft 2: room for low chain hub"),
        ("housing.oil.air", "Housing air space over the oil"),
        ("stages.1.pin.pv", "Stage 1 pin pressure × sliding speed"),
        ("freewheels.cvt.torque", "Freewheels CVT torque"),
    ],
)
def test_a_name_is_put_in_words(name, words):
    assert wording.heading(name) == words


def test_a_size_says_when_it_leaves_out_the_motor():
    assert "Size without motors" in wording.answer_lines(sized("printed-nema17").report, ())
    assert "Size" in wording.answer_lines(sized("gear-pair").report, ())


def rated_in(example):
    result = sized(example)
    return rated_parts(result.findings, assembled(result.resolved, result.record).parts.values())


@pytest.mark.parametrize(
    ("example", "check", "parts"),
    [
        ("gear-pair", "scuffing_safety", ["pinion", "wheel"]),
        ("planetary", "ring_mesh.contact_ratio", ["ring", "planet"]),
        ("belt-drive", "rated_power", ["belt"]),
        ("gearbox", "shafts.3.wheel-2.spline.shear_safety", ["wheel-2"]),
        ("gearbox", "room.shafts.1.2.gap", ["shaft-1", "shaft-2"]),
        ("wrench", "worm_shaft.fatigue_safety", ["worm"]),
        ("cvt-drive", "shafts.3.supports.2.housing.base_safety", ["block-3b"]),
        pytest.param("baja", "stages.3.wheel.bending_safety", ["wheel-3"], marks=pytest.mark.slow),
    ],
)
def test_a_check_of_any_kind_leads_to_its_own_parts(example, check, parts):
    assert rated_in(example)[check] == parts


@pytest.mark.slow
@pytest.mark.parametrize("example", examples())
def test_every_check_of_teeth_shafts_bearings_and_their_like_leads_to_a_part(example):
    of_parts = ("gear", "cycloid", "shaft", "bearing", "bush", "key", "spline", "belt", "chain", "freewheel")
    rated = rated_in(example)
    checks = [check for check in sized(example).findings.checks if check.code.split(".")[0] in of_parts]
    assert [check.name for check in checks if not rated[check.name]] == []


def test_a_chain_of_sizes_leads_to_the_parts_of_its_links():
    result = sized("gear-pair")
    findings = Findings(checks=(Check("chains.play", pure(1), 0, "min", "", code="assembly.chain"),))
    chains = [{"name": "play", "links": [{"part": "wheel"}, {"part": "your frame"}]}]
    parts = assembled(result.resolved, result.record).parts.values()
    assert rated_parts(findings, parts, chains) == {"chains.play": ["wheel"]}
